//! Refuses integer programs that are too large to build.

use std::collections::HashSet;

use crate::model::{
    Demand, Mode, Optics, Partners, Project, Question, Reach, Refusal, Rules, pair_up,
};

/// An LP file of this many variables takes a few hundred megabytes.
const MOST_VARIABLES: u64 = 3_000_000;

/// Refuses a project whose exact model is too large, by an estimate that needs no routes.
pub(crate) fn check_size(project: &Project, demands: &[Demand]) -> Result<(), Refusal> {
    let question @ Question { network, catalogue, rules, .. } = &project.question;
    let connections = pair_up(demands, rules.mode);
    // A bit rate counts as narrow as it can be: in the densest format.
    let optics = Optics::new(network, catalogue, &Rules { reach: Reach::Table, ..*rules });
    let narrowest = |each: &Partners| {
        let [out, back] = each.request(demands).sizes;
        optics.slots_held(out.max(back), 0)
    };
    let held = connections.iter().filter_map(narrowest).map(|held| held.min(rules.slots.into()));
    let widths: HashSet<_> = held.clone().collect();
    let load: u64 = held.sum();
    let fibres = load.div_ceil(u64::from(catalogue.fibre.cores * rules.slots));
    let ways = network.links.len() as u64 * if rules.mode == Mode::Co { 1 } else { 2 };
    let starts = connections.len() as u64 * u64::from(project.solver.routes * rules.slots);
    check(starts + ways * fibres * fibre_variables(question, widths.len()))
}

/// The variables of one direction of one fibre that lightpaths of this many widths may use.
pub(super) fn fibre_variables(Question { catalogue, rules, .. }: &Question, widths: usize) -> u64 {
    let cores = u64::from(catalogue.fibre.cores);
    let states = 1 + u64::from(rules.guard > 0);
    u64::from(rules.slots) * (cores * (widths as u64 + states) + cores * (cores - 1) / 2)
}

pub(super) fn check(variables: u64) -> Result<(), Refusal> {
    if variables > MOST_VARIABLES {
        return Err(Refusal::ModelTooLarge { variables, most: MOST_VARIABLES });
    }
    Ok(())
}
