//! From a method's solution to the plan that users see.

use super::Problem;
use crate::model::{CoreRef, Demand, Hop, Mode, Path, Plan, Segment, Service, Summary};
use crate::state::{Placement, Solution};

/// One direction of a connection.
#[derive(Clone, Copy)]
struct Half {
    connection: usize,
    is_return: bool,
}

impl Problem {
    /// The assessed plan of a solution that has a placement for each connection.
    pub(crate) fn plan(&self, solution: &Solution) -> Plan {
        let halves = self.halves();
        let services =
            halves.iter().enumerate().map(|(place, &half)| self.service(place, half, solution));
        let plan = Plan::unassessed(&self.project, services.collect());
        let pair = |half: &Half| &self.pairs[self.connections[half.connection].pair];
        let asked = halves.iter().enumerate().filter(|&(place, _)| plan.services[place].is_asked());
        let unprotected =
            asked.filter_map(|(place, half)| Some((place, pair(half).obstacle.clone()?))).collect();
        let kept = self.kept_services().len();
        let plan = Plan {
            traffic: self.question().demands.traffic().filter(|_| kept == 0),
            kept,
            unserved: self.unserved.clone(),
            summary: Summary::new(solution.tally.fibres, solution.tally.crosstalk, &plan.services),
            ..plan
        };
        plan.assessed_with(
            &Vec::from_iter(halves.iter().map(|half| pair(half).shortest)),
            unprotected,
        )
    }

    fn kept_services(&self) -> &[Service] {
        self.question().kept.as_ref().map_or(&[], |kept| &kept.plan.services)
    }

    fn service(&self, place: usize, half: Half, solution: &Solution) -> Service {
        let backup = || Some(self.path(half, solution.backups.get(half.connection)?.as_ref()?));
        let kept = self.kept_services();
        if let Some(service) = kept.get(place) {
            return Service { backup: service.backup.clone().or_else(backup), ..service.clone() };
        }
        let connection = &self.connections[half.connection];
        let empty_return =
            || Demand::new(connection.target, connection.source, self.rules().unit.size(0));
        Service {
            demand: self.served.get(place - kept.len()).cloned().unwrap_or_else(empty_return),
            working: self.path(half, &solution.placements[half.connection]),
            backup: backup(),
        }
    }

    /// The halves in the order of the plan's services.
    fn halves(&self) -> Vec<Half> {
        let directions = if self.mode() == Mode::Co { &[false, true][..] } else { &[false] };
        let of_connection =
            |connection| directions.iter().map(move |&is_return| Half { connection, is_return });
        let mut halves = Vec::from_iter((0..self.connections.len()).flat_map(of_connection));
        halves.sort_by_key(|half| {
            self.connections[half.connection].places[usize::from(half.is_return)]
        });
        halves
    }

    fn core_ref(&self, hop: Hop, core: usize) -> CoreRef {
        let (core, size) = (core as u32, self.fibre.cores() as u32);
        let fibre = self.numbering.in_plan(hop.link(), (core / size) as usize);
        let fibre = match self.mode() {
            Mode::Co => 2 * fibre + u32::from(!hop.is_forward()),
            Mode::Counter | Mode::OneWay => fibre,
        };
        CoreRef { hop, fibre, core: core % size }
    }

    fn path(&self, half: Half, placement: &Placement) -> Path {
        let mut cores =
            Vec::from_iter(placement.hops().map(|(hop, core)| self.core_ref(hop, core)));
        if half.is_return {
            cores = cores.into_iter().rev().map(CoreRef::mirrored).collect();
        }
        let size = self.connections[half.connection].sizes[usize::from(half.is_return)];
        let format = placement.format.or_else(|| self.optics.format_on(&placement.route));
        Path::from(Segment {
            cores,
            first_slot: placement.first_slot as u32,
            slots: size.div_ceil(self.optics.rate(format)),
            reserved: placement.width as u32,
            format,
        })
    }
}
