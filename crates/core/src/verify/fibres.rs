//! The rules of cores and slots, and the count of fibres and crosstalk.

use std::collections::BTreeMap;
use std::ops::Range;

use super::fault::{Fault, Light, require};
use crate::model::{CoreRef, FailureSet, Fibre, Hop, LinkId, Mode, Plan, Score, Slots, Summary};

struct LitCore<'a> {
    hop: Hop,
    runs: Vec<Run<'a>>,
}

#[derive(Clone)]
struct Run<'a> {
    slots: Range<Slots>,
    /// For a shared backup, the failures that wake it.
    waking: Option<&'a FailureSet>,
}

/// The lit cores of every fibre, by link and fibre number.
type Fibres<'a> = BTreeMap<(LinkId, u32), BTreeMap<u32, LitCore<'a>>>;

/// The summary that sound lightpaths add up to, unless two of them clash. If backups may share
/// slots, `shared` has the failures that wake each.
pub(super) fn count(light: &Light, shared: &[FailureSet], fibre: &Fibre) -> Result<Summary, Fault> {
    let plan = &light.all;
    let working = light.working();
    let mut fibres = Fibres::new();
    for (index, lightpath) in plan.lightpaths.iter().enumerate() {
        let run = Run {
            slots: lightpath.first_slot..lightpath.first_slot + lightpath.reserved,
            waking: index.checked_sub(working.len()).and_then(|backup| shared.get(backup)),
        };
        for at in &lightpath.cores {
            hold(plan, &mut fibres, run.clone(), at).map_err(|fault| light.blame(index, fault))?;
        }
    }
    let crosstalk = fibres.values().map(|cores| crosstalk(fibre, cores, plan.settings.guard)).sum();
    let asked = working.iter().map(|lightpath| u64::from(lightpath.slots)).sum();
    Ok(Summary::new(Score { fibres: fibres.len() as u32, crosstalk }, asked))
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
        one_way || plan.settings.mode == Mode::Counter,
        "runs against the rest of its fibre in {}",
        place()
    );
    let core = cores.entry(at.core).or_insert(LitCore { hop: at.hop, runs: Vec::new() });
    require!(core.hop == at.hop, "runs against another lightpath in {}", place());
    for other in core.runs.iter().filter(|other| overlap(&other.slots, &run.slots) > 0) {
        let Some((ours, theirs)) = run.waking.zip(other.waking) else {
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

fn overlap(a: &Range<Slots>, b: &Range<Slots>) -> u64 {
    a.end.min(b.end).saturating_sub(a.start.max(b.start)).into()
}

/// The slots that a core lights, each in one run only.
fn lit_runs(core: &LitCore, guard: Slots) -> Vec<Range<Slots>> {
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

fn crosstalk(fibre: &Fibre, cores: &BTreeMap<u32, LitCore>, guard: Slots) -> u64 {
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
