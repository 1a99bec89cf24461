//! The fibres that requests meet, and which way their cores run.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::model::settings::live::{DIRECTIONS, FIBRES};
use crate::model::{
    Cure, Diagnostic, Direction, Directions, Fibre, Hop, LinkId, Mode, Network, Plan, Random,
    Stream,
};
use crate::solve::search::pattern::low_crosstalk_pattern;
use crate::state::NetworkState;

/// For each link, for each core of its fibres: whether it runs forward, if that is fixed. A
/// conventional pair has the cores of its forward fibre.
#[derive(Clone, Serialize)]
pub(super) struct Fibres(Vec<Vec<Option<bool>>>);

impl Fibres {
    /// Lays these numbers of fibres in the links. If directions are fixed, half the cores run each way.
    pub fn counted(
        network: &Network,
        counts: &[u32],
        fibre: &Fibre,
        (mode, directions): (Mode, Directions),
    ) -> Result<Self, Diagnostic> {
        let size = fibre.cores();
        let is_fixed = directions == Directions::Fixed;
        if is_fixed
            && let Some(link) = counts.iter().position(|count| count % 2 == 1)
            && (mode != Mode::Counter || size == 1)
        {
            return Err(odd(network, counts, link, mode));
        }
        let pattern = match mode {
            Mode::Counter => {
                low_crosstalk_pattern(fibre, size.div_ceil(2), &mut Random::new(0, Stream::Step(0)))
            }
            Mode::Co | Mode::OneWay => vec![Direction::Forward; size],
        };
        let is_forward = |core: usize| {
            let is_reversed = mode != Mode::Co && core / size % 2 == 1;
            is_fixed.then_some((pattern[core % size] == Direction::Forward) != is_reversed)
        };
        let cores =
            |&count: &u32| (0..size * (count / mode.copies()) as usize).map(is_forward).collect();
        Ok(Self(counts.iter().map(cores).collect()))
    }

    /// The fibres of a plan, with the directions that it gives them.
    pub fn planned(plan: &Plan, fibre: &Fibre) -> Self {
        let size = fibre.cores();
        let mut links = vec![Vec::new(); plan.network.links.len()];
        let mut lit = Vec::from_iter(plan.lit_cores());
        lit.retain(|at| plan.rules.mode != Mode::Co || at.hop.is_forward());
        let fibres =
            Vec::from_iter(BTreeSet::from_iter(lit.iter().map(|at| (at.hop.link(), at.fibre))));
        for at in lit {
            let link = at.hop.link();
            let place = |fibre| fibres.partition_point(|&other| other < (link, fibre));
            let first = size * (place(at.fibre) - place(0));
            let cores: &mut Vec<_> = &mut links[link];
            cores.resize(cores.len().max(first + size), None);
            if plan.rules.mode == Mode::Counter {
                cores[first + at.core as usize] = Some(at.hop.is_forward());
            } else {
                cores[first..first + size].fill(Some(at.hop.is_forward()));
            }
        }
        for cores in links.iter_mut().flat_map(|cores| cores.chunks_mut(size)) {
            direct_dark_cores(cores, fibre);
        }
        Self(links)
    }

    /// The number of cores in the whole network; in the conventional mode, those of one direction.
    pub fn cores(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// The number of cores in one link, counted as in [`Self::cores`].
    pub fn cores_in(&self, link: LinkId) -> usize {
        self.0[link].len()
    }

    /// Whether any core may serve a hop.
    pub fn serve(&self, hop: Hop, mode: Mode) -> bool {
        self.0[hop.link()].contains(&None)
            || self.0[hop.link()].contains(&Some(mode.channel(hop).is_forward()))
    }

    pub fn lay_in(&self, state: &mut NetworkState) {
        for (link, cores) in self.0.iter().enumerate() {
            while state.link(link).cores() < cores.len() {
                state.lay(link);
            }
            for (core, is_forward) in cores.iter().enumerate() {
                if let Some(is_forward) = *is_forward {
                    state.direct(link, core, Hop::new(link, is_forward).direction());
                }
            }
        }
    }
}

/// Gives each core that a plan leaves dark the direction with less crosstalk.
fn direct_dark_cores(cores: &mut [Option<bool>], fibre: &Fibre) {
    for core in 0..cores.len() {
        let weight = |is_forward| {
            let same_way = (0..cores.len()).filter(|&other| cores[other] == Some(is_forward));
            same_way.map(|other| fibre.weight(core, other)).sum::<u32>()
        };
        cores[core] = cores[core].or(Some(weight(true) <= weight(false)));
    }
}

fn odd(network: &Network, counts: &[u32], link: usize, mode: Mode) -> Diagnostic {
    let reason = match mode {
        Mode::Co => "The conventional design lays fibres in pairs",
        Mode::OneWay => "Half of the one-way fibres run each way",
        Mode::Counter => "Half of the fixed fibres of one core run each way",
    };
    let place = if counts.iter().all(|&count| count == counts[link]) {
        "each link".into()
    } else {
        format!("the link {}", network.link_name(link))
    };
    let cause = format!("{reason}, but {place} has {}, an odd number.", counts[link]);
    let even = Cure::Set(&FIBRES, (counts[link] + 1).to_string());
    let free = Cure::Set(&DIRECTIONS, Directions::Free.to_string());
    let cures = [even].into_iter().chain((mode == Mode::Counter).then_some(free));
    Diagnostic::new(cause, cures).about(&FIBRES)
}
