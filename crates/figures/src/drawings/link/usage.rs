//! What a plan puts in the fibres of one link.

use std::collections::BTreeMap;
use std::ops::Range;

use contraflow_core::model::{Fibre, Hop, Lightpath, LinkId, Plan};

#[derive(Clone, Default)]
pub(crate) struct CoreUse<'a> {
    pub direction: Option<Hop>,
    /// The core's lightpaths, each with its place in the plan, from the lowest slot up.
    pub lightpaths: Vec<(usize, Lightpath<'a>)>,
}

impl CoreUse<'_> {
    pub fn load(&self) -> u32 {
        self.lit(0).map(|slots| slots.end - slots.start).sum()
    }

    /// The number of slots that carry traffic. The rest of the core's load is reserved but empty.
    pub fn traffic(&self) -> u32 {
        self.lightpaths.iter().map(|(_, it)| it.segment.slots).sum::<u32>().min(self.load())
    }

    /// The core's lit slots as disjoint ranges, so that a slot shared by backups counts once.
    fn lit(&self, guard: u32) -> impl Iterator<Item = Range<u32>> {
        let mut counted = 0;
        self.lightpaths.iter().filter_map(move |(_, lightpath)| {
            let lit = lightpath.segment.lit(guard);
            let start = lit.start.max(counted);
            counted = counted.max(lit.end);
            (start < lit.end).then_some(start..lit.end)
        })
    }
}

/// The cores of each fibre, by the fibre's number.
pub(crate) fn fibres_of<'a>(
    plan: &'a Plan,
    link: LinkId,
    cores: usize,
) -> BTreeMap<u32, Vec<CoreUse<'a>>> {
    let mut fibres = BTreeMap::new();
    for (index, lightpath) in plan.lightpaths().enumerate() {
        if let Some(at) = lightpath.segment.cores.iter().find(|at| at.hop.link() == link) {
            let fibre = fibres.entry(at.fibre).or_insert_with(|| vec![CoreUse::default(); cores]);
            fibre[at.core as usize].direction = Some(at.hop);
            fibre[at.core as usize].lightpaths.push((index, lightpath));
        }
    }
    for core in fibres.values_mut().flatten() {
        core.lightpaths.sort_by_key(|(_, lightpath)| lightpath.segment.first_slot);
    }
    fibres
}

/// The cores that disturb `core`, each with its crosstalk factor, the worst first.
pub(crate) fn crosstalk_sources(
    fibre: &Fibre,
    cores: &[CoreUse],
    core: usize,
    guard: u32,
) -> Vec<(usize, u64)> {
    let same_way =
        (0..cores.len()).filter(|&other| cores[other].direction == cores[core].direction);
    let factor = |other: usize| {
        fibre.crosstalk_factor([core, other], [core, other].map(|core| cores[core].lit(guard)))
    };
    let mut found = Vec::from_iter(same_way.map(|other| (other, factor(other))));
    found.retain(|&(_, factor)| factor > 0);
    found.sort_by_key(|&(_, factor)| u64::MAX - factor);
    found
}
