//! Checks that a plan serves the demands asked for, and in the connections of the model.

use std::collections::BTreeMap;

use super::fault::{Fault, refused, require};
use super::mirrors;
use crate::model::{Demand, Demands, Mode, Plan, Request, pair_up};
use crate::routing::sift;

/// Checks against the plan's own word: its recipe of traffic, or else the order of its lightpaths.
pub(super) fn check(plan: &Plan) -> Result<(), Fault> {
    require!(
        plan.kept == 0 || plan.traffic.is_none(),
        "it has kept lightpaths, so its demands are not all generated"
    );
    require!(!plan.services.is_empty(), "it has no lightpaths, so it serves no demand");
    let listed = || Demands::Listed(plan.demands().cloned().collect());
    let project = plan.project_for(plan.traffic.map_or_else(listed, Demands::Generated));
    let asked = project.demands().map_err(refused)?;
    if plan.traffic.is_some() {
        check_counts(plan, &asked).map_err(|Fault(reason)| {
            Fault(format!(
                "the lightpaths are not the demands that the traffic settings generate: {reason}"
            ))
        })?;
    }
    check_partners(plan, &asked[kept_demands(plan).len()..])?;
    if !plan.unserved.is_empty() {
        let beyond =
            sift(&project.question, plan.demands().cloned().collect()).map_err(refused)?.unserved;
        require!(beyond == plan.unserved, "it leaves demands unserved that a format reaches");
    }
    Ok(())
}

/// Checks that a valid plan serves just these demands, but for those that it names as unserved.
/// The demands that it kept from an earlier plan may be left out of the list, or come first in it.
pub fn verify_demands(plan: &Plan, asked: &[Demand]) -> Result<(), Fault> {
    let kept = kept_demands(plan);
    let lists_kept = asked.len() == plan.demands().count();
    let added = if lists_kept { asked.get(kept.len()..).unwrap_or_default() } else { asked };
    check_counts(plan, &if lists_kept { asked.to_vec() } else { [&kept, asked].concat() })?;
    check_partners(plan, added)
}

fn kept_demands(plan: &Plan) -> Vec<Demand> {
    let kept = plan.services[..plan.kept].iter().filter(|service| service.is_asked());
    kept.map(|service| service.demand.clone()).collect()
}

/// `asked` begins with the kept demands.
fn check_counts(plan: &Plan, asked: &[Demand]) -> Result<(), Fault> {
    let planned = Vec::from_iter(plan.demands().cloned());
    let [mut wanted, mut found] = [asked.to_vec(), planned.clone()];
    // Names count only if both sides have them, since an older plan or a bare list has none. The
    // kept demands may come from such a plan while the added ones do not, or the other way round.
    let kept = kept_demands(plan).len();
    let (wanted_kept, wanted_added) = wanted.split_at_mut(kept);
    let (found_kept, found_added) = found.split_at_mut(kept);
    for sides in [[wanted_kept, found_kept], [wanted_added, found_added]] {
        if sides.iter().any(|side| side.iter().all(|demand| demand.name.is_none())) {
            sides.into_iter().flatten().for_each(|demand| demand.name = None);
        }
    }
    let missing = surplus(&wanted, &found);
    if let Some(&first) = missing.first() {
        let count = missing.len();
        let all = asked.len();
        let first = name(plan, &asked[first]);
        let unnamed = |demand: &Demand| Demand { name: None, ..*demand };
        require!(
            !surplus(wanted.iter().map(unnamed), found.iter().map(unnamed)).is_empty(),
            "it has other names for {count} of the {all} demands, such as {first}"
        );
        return Err(Fault(format!("it lacks {count} of the {all} demands, such as {first}")));
    }
    let extra = surplus(&found, &wanted);
    if let Some(&first) = extra.first() {
        let count = extra.len();
        let first = name(plan, &planned[first]);
        return Err(Fault(format!("{count} of its demands were not asked for, such as {first}")));
    }
    Ok(())
}

/// The model pairs the k-th demand a→b with the k-th b→a. Other partners may waste fewer slots, and
/// so beat a bound that is proved for the model's. Kept services have their partners already.
fn check_partners(plan: &Plan, asked: &[Demand]) -> Result<(), Fault> {
    if plan.rules.mode != Mode::Co {
        return Ok(());
    }
    let from_lower_node = |it: Request| it.min(it.reversed());
    let modelled = pair_up(asked, Mode::Co)
        .into_iter()
        .map(|partners| from_lower_node(partners.request(asked)));
    let demand = |place: usize| &plan.services[place].demand;
    let mut mirrored = Vec::from_iter(mirrors::find(plan)?.into_iter().enumerate());
    mirrored.retain(|&(own, mirror)| own < mirror && mirror >= plan.kept);
    let planned = mirrored.iter().map(|&(own, mirror)| {
        let sizes = [own, mirror].map(|place| demand(place).size.amount());
        from_lower_node(Request { source: demand(own).source, target: demand(own).target, sizes })
    });
    let Some(&first) = surplus(planned, modelled).first() else { return Ok(()) };
    let mut partners = <[usize; 2]>::from(mirrored[first]).map(demand);
    partners.sort_by_key(|demand| demand.source);
    let [out, back] = partners.map(|demand| name(plan, demand));
    Err(Fault(format!(
        "it makes partners of {out} and {back}, but the model pairs the k-th demand each way"
    )))
}

/// The places of the `items` that are left once each of `others` has taken away one of its equals.
fn surplus<T: Ord>(
    items: impl IntoIterator<Item = T>,
    others: impl IntoIterator<Item = T>,
) -> Vec<usize> {
    let mut counts = BTreeMap::new();
    for other in others {
        *counts.entry(other).or_insert(0_usize) += 1;
    }
    let mut take =
        |item: &T| counts.get_mut(item).filter(|count| **count > 0).map(|count| *count -= 1);
    let left = items.into_iter().enumerate().filter(|(_, item)| take(item).is_none());
    left.map(|(place, _)| place).collect()
}

fn name(plan: &Plan, demand: &Demand) -> String {
    format!("{} ({})", demand.label(&plan.network), demand.size)
}
