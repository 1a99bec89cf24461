//! The rules of cores and slots, and the count of fibres and crosstalk.

use std::collections::BTreeMap;
use std::ops::Range;

use super::fault::{Fault, blame_lightpath, require};
use crate::model::{CoreRef, FailureSet, Fibre, Hop, LinkId, Mode, Plan, Summary};

struct LitCore<'a> {
    hop: Hop,
    runs: Vec<Run<'a>>,
}

#[derive(Clone)]
struct Run<'a> {
    slots: Range<u32>,
    /// The failures that activate a shared backup.
    triggers: Option<&'a FailureSet>,
}

/// The lit cores of every fibre, by link and fibre number.
type Fibres<'a> = BTreeMap<(LinkId, u32), BTreeMap<u32, LitCore<'a>>>;

/// The summary that sound lightpaths add up to, unless two of them clash. If backups may share
/// slots, `shared` has for each service the failures that call for its backup.
pub(super) fn count(plan: &Plan, shared: &[FailureSet], fibre: &Fibre) -> Result<Summary, Fault> {
    let mut fibres = Fibres::new();
    for lightpath in plan.lightpaths() {
        let triggers = shared.get(lightpath.service).filter(|_| lightpath.is_backup);
        let run = Run { slots: lightpath.segment.window(), triggers };
        for at in &lightpath.segment.cores {
            hold(plan, &mut fibres, run.clone(), at)
                .map_err(|it| blame_lightpath(plan, lightpath, it))?;
        }
    }
    let crosstalk = fibres.values().map(|cores| crosstalk(fibre, cores, plan.rules.guard)).sum();
    Ok(Summary::new(fibres.len() as u32, crosstalk, &plan.services))
}

fn hold<'a>(plan: &Plan, fibres: &mut Fibres<'a>, run: Run<'a>, at: &CoreRef) -> Result<(), Fault> {
    let place = || {
        format!(
            "{}, fibre {}, core {}",
            plan.network.link_name(at.hop.link()),
            u64::from(at.fibre) + 1,
            at.core + 1
        )
    };
    let cores = fibres.entry((at.hop.link(), at.fibre)).or_default();
    let one_way = cores.values().all(|core| core.hop == at.hop);
    require!(
        one_way || plan.rules.mode == Mode::Counter,
        "runs against the rest of its fibre in {}",
        place()
    );
    let core = cores.entry(at.core).or_insert(LitCore { hop: at.hop, runs: Vec::new() });
    require!(core.hop == at.hop, "runs against another lightpath in {}", place());
    for other in core.runs.iter().filter(|other| overlap(&other.slots, &run.slots) > 0) {
        let Some((ours, theirs)) = run.triggers.zip(other.triggers) else {
            return Err(Fault(format!("shares a slot with another lightpath in {}", place())));
        };
        require!(
            ours.iter().all(|failure| !theirs.contains(failure)),
            "shares a slot in {} with a backup that the same failure wakes",
            place()
        );
    }
    core.runs.push(run);
    Ok(())
}

fn overlap(a: &Range<u32>, b: &Range<u32>) -> u64 {
    a.end.min(b.end).saturating_sub(a.start.max(b.start)).into()
}

/// The slots that a core lights, each in one run only.
fn lit_runs(core: &LitCore, guard: u32) -> Vec<Range<u32>> {
    let mut runs =
        Vec::from_iter(core.runs.iter().map(|run| run.slots.start..run.slots.end - guard));
    runs.sort_by_key(|run| run.start);
    let mut counted = 0;
    for run in &mut runs {
        run.start = run.start.max(counted);
        counted = counted.max(run.end);
    }
    runs
}

fn crosstalk(fibre: &Fibre, cores: &BTreeMap<u32, LitCore>, guard: u32) -> u64 {
    let lit = Vec::from_iter(
        cores.iter().map(|(&number, core)| (number, core.hop, lit_runs(core, guard))),
    );
    let mut total = 0;
    for (place, (i, hop, ours)) in lit.iter().enumerate() {
        for (j, _, theirs) in lit[..place].iter().filter(|(_, other, _)| other == hop) {
            let shared: u64 =
                ours.iter().flat_map(|a| theirs.iter().map(move |b| overlap(a, b))).sum();
            total += 2 * u64::from(fibre.weight(*i as usize, *j as usize)) * shared;
        }
    }
    total
}
