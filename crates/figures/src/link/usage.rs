//! What a plan puts in the fibres of one link.

use std::collections::BTreeMap;

use contraflow_core::{Fibre, Hop, Lightpath, LinkId, Plan};

#[derive(Clone, Default)]
pub(crate) struct CoreUse<'a> {
    pub direction: Option<Hop>,
    /// With their places in the plan, from the lowest slot up.
    pub lightpaths: Vec<(usize, &'a Lightpath)>,
}

impl CoreUse<'_> {
    pub fn load(&self) -> u32 {
        self.lightpaths.iter().map(|(_, lightpath)| lightpath.reserved).sum()
    }

    fn shared_slots(&self, other: &Self, guard: u32) -> u64 {
        let pairs =
            self.lightpaths.iter().flat_map(|a| other.lightpaths.iter().map(move |b| (a.1, b.1)));
        let shared = |(a, b): (&Lightpath, &Lightpath)| {
            let end = a.lit(guard).end.min(b.lit(guard).end);
            u64::from(end.saturating_sub(a.first_slot.max(b.first_slot)))
        };
        pairs.map(shared).sum()
    }
}

/// The cores of each fibre, by the fibre's number.
pub(crate) fn fibres_of<'a>(
    plan: &'a Plan,
    link: LinkId,
    cores: usize,
) -> BTreeMap<u32, Vec<CoreUse<'a>>> {
    let mut fibres = BTreeMap::new();
    for (index, lightpath) in plan.lightpaths.iter().enumerate() {
        if let Some(at) = lightpath.cores.iter().find(|at| at.hop.link() == link) {
            let fibre = fibres.entry(at.fibre).or_insert_with(|| vec![CoreUse::default(); cores]);
            fibre[at.core as usize].direction = Some(at.hop);
            fibre[at.core as usize].lightpaths.push((index, lightpath));
        }
    }
    for core in fibres.values_mut().flatten() {
        core.lightpaths.sort_by_key(|(_, lightpath)| lightpath.first_slot);
    }
    fibres
}

/// The cores that disturb `core`, each with its crosstalk factor, the worst first.
pub(crate) fn disturbers(
    fibre: &Fibre,
    cores: &[CoreUse],
    core: usize,
    guard: u32,
) -> Vec<(usize, u64)> {
    let same_way =
        (0..cores.len()).filter(|&other| cores[other].direction == cores[core].direction);
    let factor = |other| {
        u64::from(fibre.weight(core, other)) * cores[core].shared_slots(&cores[other], guard)
    };
    let mut found = Vec::from_iter(same_way.map(|other| (other, factor(other))));
    found.retain(|&(_, factor)| factor > 0);
    found.sort_by_key(|&(_, factor)| u64::MAX - factor);
    found
}
