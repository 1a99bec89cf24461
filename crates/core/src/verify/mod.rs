//! Checks a plan from its lightpaths alone. It shares no state with any method.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;

use crate::{CoreRef, Fibre, Hop, Lightpath, LinkId, Mode, Plan, Score, Slots, Summary};

/// A rule of the model that a plan breaks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Fault(pub String);

mod physics;

macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(Fault(format!($($message)+)));
        }
    };
}

use require;

struct LitCore {
    hop: Hop,
    runs: Vec<Range<Slots>>,
}

/// The lit cores of every fibre, by link and fibre number.
type Fibres = BTreeMap<(LinkId, u32), BTreeMap<u32, LitCore>>;

/// Checks every rule of the model, and that the summary tells the truth.
pub fn verify(plan: &Plan) -> Result<(), Fault> {
    let as_fault = |error: crate::Error| Fault(error.to_string());
    plan.settings.validate().and_then(|()| plan.network.validate()).map_err(as_fault)?;
    let fibre = plan.settings.fibre().map_err(as_fault)?;
    for (index, lightpath) in plan.lightpaths.iter().enumerate() {
        check_lightpath(plan, lightpath).map_err(|fault| blame(plan, index, fault))?;
    }
    let fibres = light_fibres(plan)?;
    if plan.settings.mode == Mode::Co {
        check_mirrors(plan)?;
    }
    if plan.traffic.is_some() {
        let (mut asked, mut served) =
            (plan.scenario().checked_demands().map_err(as_fault)?, plan.demands());
        asked.sort();
        served.sort();
        require!(
            asked == served,
            "the lightpaths are not the demands that the traffic settings generate"
        );
    }
    physics::check(plan)?;
    check_summary(plan, summary(plan, &fibre, &fibres))
}

/// The summary that a plan's lightpaths add up to.
pub(crate) fn recount(plan: &Plan) -> Option<Summary> {
    Some(summary(plan, &plan.settings.fibre().ok()?, &light_fibres(plan).ok()?))
}

fn summary(plan: &Plan, fibre: &Fibre, fibres: &Fibres) -> Summary {
    let crosstalk = fibres.values().map(|cores| crosstalk(fibre, cores, plan.settings.guard)).sum();
    let asked = plan.lightpaths.iter().map(|lightpath| u64::from(lightpath.slots)).sum();
    Summary::new(Score { fibres: fibres.len() as u32, crosstalk }, asked)
}

fn blame(plan: &Plan, index: usize, Fault(reason): Fault) -> Fault {
    let name = |node: usize| plan.network.nodes.get(node).map_or("?", |node| &node.id);
    let Lightpath { source, target, .. } = plan.lightpaths[index];
    Fault(format!("lightpath {} ({} → {}) {reason}", index + 1, name(source), name(target)))
}

fn check_lightpath(plan: &Plan, lightpath: &Lightpath) -> Result<(), Fault> {
    let (network, settings) = (&plan.network, &plan.settings);
    let &Lightpath { slots, reserved, first_slot, .. } = lightpath;
    let (mut here, mut visited) = (lightpath.source, HashSet::from([lightpath.source]));
    for at in &lightpath.cores {
        require!(at.hop.link() < network.links.len(), "uses a link that the network lacks");
        let (from, to) = network.ends(at.hop);
        require!(from == here, "has a route that does not lead on from its source");
        require!(visited.insert(to), "passes {} twice", network.name(to));
        require!(
            at.core < settings.cores,
            "uses core {}, but a fibre has {}",
            u64::from(at.core) + 1,
            settings.cores
        );
        if settings.mode == Mode::Co {
            require!(
                (at.fibre % 2 == 0) == at.hop.is_forward(),
                "runs against its fibre in {}",
                network.link_name(at.hop.link())
            );
        }
        here = to;
    }
    require!(
        here == lightpath.target && !lightpath.cores.is_empty(),
        "has a route that does not reach its target"
    );
    require!(slots > 0 || settings.mode == Mode::Co, "asks for no slots");
    let needed = u64::from(slots.max(1)) + u64::from(settings.guard);
    require!(u64::from(reserved) >= needed, "holds {reserved} slots, but needs {needed}");
    let end = u64::from(first_slot) + u64::from(reserved);
    require!(end <= settings.slots.into(), "ends at slot {end}, but a core has {}", settings.slots);
    Ok(())
}

fn light_fibres(plan: &Plan) -> Result<Fibres, Fault> {
    let mut fibres = Fibres::new();
    for (index, lightpath) in plan.lightpaths.iter().enumerate() {
        for at in &lightpath.cores {
            light(plan, &mut fibres, lightpath, at).map_err(|fault| blame(plan, index, fault))?;
        }
    }
    Ok(fibres)
}

fn light(
    plan: &Plan,
    fibres: &mut Fibres,
    lightpath: &Lightpath,
    at: &CoreRef,
) -> Result<(), Fault> {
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
    let run = lightpath.first_slot..lightpath.first_slot + lightpath.reserved;
    require!(
        core.runs.iter().all(|other| overlap(other, &run) == 0),
        "shares a slot with another lightpath in {}",
        place()
    );
    core.runs.push(run);
    Ok(())
}

fn check_mirrors(plan: &Plan) -> Result<(), Fault> {
    let by_start: HashMap<_, _> =
        plan.lightpaths.iter().map(|path| ((path.cores[0], path.first_slot), path)).collect();
    let check = |lightpath: &Lightpath| {
        let flip =
            |at: &CoreRef| CoreRef { hop: at.hop.reversed(), fibre: at.fibre ^ 1, core: at.core };
        let image: Vec<_> = lightpath.cores.iter().rev().map(flip).collect();
        let mirror =
            by_start.get(&(image[0], lightpath.first_slot)).filter(|mirror| mirror.cores == image);
        let mirror =
            mirror.ok_or_else(|| Fault("has no mirror image in the opposite fibres".into()))?;
        let larger = lightpath.slots.max(mirror.slots) + plan.settings.guard;
        require!(
            lightpath.reserved == larger,
            "holds {} slots, but its larger direction needs {larger}",
            lightpath.reserved
        );
        Ok(())
    };
    plan.lightpaths
        .iter()
        .enumerate()
        .try_for_each(|(index, path)| check(path).map_err(|fault| blame(plan, index, fault)))
}

fn overlap(a: &Range<Slots>, b: &Range<Slots>) -> u64 {
    a.end.min(b.end).saturating_sub(a.start.max(b.start)).into()
}

fn crosstalk(fibre: &Fibre, cores: &BTreeMap<u32, LitCore>, guard: Slots) -> u64 {
    let lit = move |run: &Range<Slots>| run.start..run.end - guard;
    let mut total = 0;
    for (&i, first) in cores {
        for (&j, second) in cores.range(..i).filter(|(_, second)| second.hop == first.hop) {
            let shared: u64 = first
                .runs
                .iter()
                .flat_map(|a| second.runs.iter().map(move |b| overlap(&lit(a), &lit(b))))
                .sum();
            total += 2 * u64::from(fibre.weight(i as usize, j as usize)) * shared;
        }
    }
    total
}

fn check_summary(plan: &Plan, real: Summary) -> Result<(), Fault> {
    let said = &plan.summary;
    require!(
        said.fibres == real.fibres,
        "the summary says {} fibres, but the lightpaths use {}",
        said.fibres,
        real.fibres
    );
    require!(
        said.crosstalk == real.crosstalk,
        "the summary says crosstalk {}, but it is {}",
        said.crosstalk,
        real.crosstalk
    );
    let is_sound = said.lower_bound.is_none_or(|bound| bound <= real.fibres)
        && said.crosstalk_bound.is_none_or(|bound| {
            bound <= real.crosstalk
                || plan.settings.max_fibres.is_some_and(|most| most < real.fibres)
        });
    require!(is_sound, "the summary gives a lower bound that the plan itself beats");
    let (said, real) = (said.average_crosstalk, real.average_crosstalk);
    require!(
        (said - real).abs() < 0.01,
        "the summary says average crosstalk {said}, but it is {real:.2}"
    );
    Ok(())
}
