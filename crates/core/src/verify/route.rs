//! The rules of one path.

use std::collections::HashSet;

use super::fault::{Fault, require};
use crate::model::{Demand, Mode, Path, Plan, Rules, Segment};

pub(super) fn check(plan: &Plan, demand: &Demand, path: &Path) -> Result<(), Fault> {
    let Plan { network, rules, .. } = plan;
    let cores = plan.catalogue.fibre.cores;
    let mut here = demand.source;
    let mut visited = HashSet::from([demand.source]);
    for at in path.cores() {
        require!(at.hop.link() < network.links.len(), "uses a link that the network lacks");
        let (from, to) = network.ends(at.hop);
        require!(from == here, "has a route that does not lead on from its source");
        require!(visited.insert(to), "passes {} twice", network.name(to));
        require!(at.core < cores, "uses core {}, but a fibre has {cores}", u64::from(at.core) + 1);
        if rules.mode == Mode::Co {
            require!(
                (at.fibre % 2 == 0) == at.hop.is_forward(),
                "runs against its fibre in {}",
                network.link_name(at.hop.link())
            );
        }
        here = to;
    }
    require!(
        here == demand.target && visited.len() > 1,
        "has a route that does not reach its target"
    );
    path.segments().iter().try_for_each(|segment| check_window(rules, segment))
}

fn check_window(rules: &Rules, segment: &Segment) -> Result<(), Fault> {
    let &Segment { slots, reserved, first_slot, .. } = segment;
    require!(slots > 0 || rules.mode == Mode::Co, "asks for no slots");
    let needed = u64::from(slots.max(1)) + u64::from(rules.guard);
    require!(u64::from(reserved) >= needed, "holds {reserved} slots, but needs {needed}");
    let end = u64::from(first_slot) + u64::from(reserved);
    require!(end <= rules.slots.into(), "ends at slot {end}, but a core has {}", rules.slots);
    Ok(())
}
