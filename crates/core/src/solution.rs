use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::routes::Route;
use crate::{CoreRef, Hop, Lightpath, Mode, Plan, Problem, Score, Signal, Slots, Summary};

/// Where one connection lies.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placement {
    pub route: Route,
    pub first_slot: usize,
    /// The slots held, guard included.
    pub width: usize,
    /// For each hop, fibre × cores of a fibre + core. In the conventional mode the fibre is a pair.
    pub cores: Vec<usize>,
}

/// A method's answer in its own terms: a placement for each connection.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Solution {
    pub score: Score,
    pub placements: Vec<Placement>,
}

impl Solution {
    /// Numbers the fibres of each link without gaps, and counts them.
    pub fn drop_dark_fibres(&mut self, problem: &Problem) {
        let (size, mut lit) = (problem.fibre.cores(), vec![BTreeSet::new(); problem.links()]);
        for Placement { route, cores, .. } in &self.placements {
            route.iter().zip(cores).for_each(|(hop, core)| _ = lit[hop.link()].insert(core / size));
        }
        for Placement { route, cores, .. } in &mut self.placements {
            route.iter().zip(cores).for_each(|(hop, core)| {
                *core = lit[hop.link()].range(..*core / size).count() * size + *core % size
            });
        }
        self.score.fibres =
            problem.settings().mode.copies() * lit.iter().map(BTreeSet::len).sum::<usize>() as u32;
    }

    pub fn to_plan(&self, problem: &Problem) -> Plan {
        let paired = problem.settings().mode == Mode::Co;
        let core_ref = |hop: Hop, index: usize| {
            let (fibre, core) =
                ((index / problem.fibre.cores()) as u32, (index % problem.fibre.cores()) as u32);
            CoreRef {
                hop,
                fibre: if paired { 2 * fibre + u32::from(!hop.is_forward()) } else { fibre },
                core,
            }
        };
        let mut numbered = Vec::new();
        for (connection, placement) in problem.connections.iter().zip(&self.placements) {
            let steps = placement.route.iter().zip(&placement.cores);
            let mut add = |demand: Option<usize>, source, target, cores| {
                let size = demand.map_or(0, |demand| problem.demands[demand].size);
                let modulation = problem.modulation(&placement.route);
                let slots = modulation.map_or(size, |place| {
                    problem.settings().physics.modulations[place].slots(size)
                });
                let (reserved, first_slot) =
                    (placement.width as Slots, placement.first_slot as Slots);
                let signal = modulation.map(|modulation| Signal { mbps: size, modulation });
                numbered.push((
                    demand.unwrap_or(usize::MAX),
                    Lightpath { source, target, slots, reserved, first_slot, cores, signal },
                ));
            };
            let out = steps.clone().map(|(&hop, &index)| core_ref(hop, index));
            add(Some(connection.demand), connection.source, connection.target, out.collect());
            if paired {
                let back = steps.rev().map(|(hop, &index)| core_ref(hop.reversed(), index));
                add(connection.partner, connection.target, connection.source, back.collect());
            }
        }
        numbered.sort_by_key(|&(demand, _)| demand);
        Plan {
            settings: problem.settings().clone(),
            traffic: problem.scenario.demands.traffic(),
            network: problem.scenario.network.clone(),
            summary: Summary::new(
                self.score,
                numbered.iter().map(|(_, lightpath)| u64::from(lightpath.slots)).sum(),
            ),
            lightpaths: numbered.into_iter().map(|(_, lightpath)| lightpath).collect(),
            unserved: problem.unserved.clone(),
        }
    }
}
