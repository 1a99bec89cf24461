//! From a method's solution to the plan that users see.

use std::sync::Arc;

use super::{Connection, Problem};
use crate::model::{
    CoreRef, Hop, Lightpath, Mode, Outcome, Plan, Scenario, Signal, Slots, Summary,
};
use crate::state::{Placement, Solution};

/// One direction of a connection.
#[derive(Clone, Copy)]
struct Half {
    connection: usize,
    is_return: bool,
}

impl Problem {
    /// Without its backups. `solution` has a placement for each connection.
    pub(crate) fn plan(&self, solution: &Solution) -> Plan {
        let kept = self.project.kept.as_ref().map_or(&[][..], |kept| &kept.lightpaths);
        let halves = self.halves();
        let added = halves[kept.len().min(halves.len())..].iter();
        let mut lightpaths = kept.to_vec();
        lightpaths
            .extend(added.map(|&half| self.lightpath(half, &solution.placements[half.connection])));
        let asked = lightpaths.iter().map(|lightpath| u64::from(lightpath.slots)).sum();
        let Scenario { network, demands, settings } = self.scenario();
        Plan {
            settings: settings.clone(),
            traffic: demands.traffic().filter(|_| kept.is_empty()),
            network: network.clone(),
            summary: Summary::new(solution.tally.score(), asked),
            lightpaths,
            unserved: self.unserved.clone(),
        }
    }

    pub(crate) fn outcome(&self, solution: &Solution) -> Outcome {
        let halves = self.halves();
        let kept = self.project.kept.as_ref().map_or(&[][..], |kept| &kept.backups);
        let backup = |(place, &half): (usize, &Half)| {
            let made = || Some(self.lightpath(half, solution.backups[half.connection].as_ref()?));
            kept.get(place).cloned().flatten().or_else(made)
        };
        let has_backups = !solution.backups.is_empty();
        let backups = if has_backups {
            halves.iter().enumerate().map(backup).collect()
        } else {
            Arc::default()
        };
        let pair = |half: &Half| &self.pairs[self.connections[half.connection].pair];
        let served = halves.iter().enumerate().filter(|(_, half)| self.size(**half) > 0);
        let unprotected =
            served.filter_map(|(place, half)| Some((place, pair(half).obstacle.clone()?)));
        let outcome = Outcome {
            rules: self.project.rules.clone(),
            ducts: self.project.ducts_with_kept(),
            backups,
            kept: kept.len(),
            ..Outcome::unassessed(self.plan(solution).into())
        };
        outcome.assessed_with(
            &Vec::from_iter(halves.iter().map(|half| pair(half).shortest)),
            unprotected.collect(),
        )
    }

    /// In the order of the plan's lightpaths.
    fn halves(&self) -> Vec<Half> {
        let directions =
            if self.settings().mode == Mode::Co { &[false, true][..] } else { &[false] };
        let of_connection =
            |connection| directions.iter().map(move |&is_return| Half { connection, is_return });
        let mut halves = Vec::from_iter((0..self.connections.len()).flat_map(of_connection));
        halves.sort_by_key(|half| {
            self.connections[half.connection].places[usize::from(half.is_return)]
        });
        halves
    }

    /// 0 for the return of a conventional connection that has no partner.
    fn size(&self, half: Half) -> u32 {
        self.connections[half.connection].sizes[usize::from(half.is_return)]
    }

    fn core_ref(&self, hop: Hop, core: usize) -> CoreRef {
        let (core, size) = (core as u32, self.fibre.cores() as u32);
        let fibre = self.numbering.in_plan(hop.link(), (core / size) as usize);
        let fibre = match self.settings().mode {
            Mode::Co => 2 * fibre + u32::from(!hop.is_forward()),
            Mode::Counter | Mode::OneWay => fibre,
        };
        CoreRef { hop, fibre, core: core % size }
    }

    fn lightpath(&self, half: Half, placement: &Placement) -> Lightpath {
        let Connection { mut source, mut target, .. } = self.connections[half.connection];
        let mut cores =
            Vec::from_iter(placement.hops().map(|(hop, core)| self.core_ref(hop, core)));
        if half.is_return {
            std::mem::swap(&mut source, &mut target);
            cores = cores.into_iter().rev().map(CoreRef::mirrored).collect();
        }
        let physics = &self.settings().physics;
        let size = self.size(half);
        let modulation = placement.format.or_else(|| self.optics.format_on(&placement.route));
        Lightpath {
            source,
            target,
            slots: modulation.map_or(size, |place| physics.modulations[place].slots(size)),
            reserved: placement.width as Slots,
            first_slot: placement.first_slot as Slots,
            cores,
            signal: modulation.map(|modulation| Signal { mbps: size, modulation }),
        }
    }
}
