//! One fibre under traffic that comes and goes: first mostly one way, and then mostly the other.

use std::ops::Range;

use super::two_nodes;
use crate::model::{
    Demand, Demands, Diagnostic, Direction, Directions, Fibre, Live, Mode, Project, Random,
    Request, Stream, Traffic, Unit,
};
use crate::simulation::{Policy, Simulation, Simulator};

const LOAD: f64 = 17.0;
const SIZES: [u32; 3] = [2, 3, 4];
/// The share of the requests that go with the tide.
const WITH_THE_TIDE: f64 = 0.85;

/// The fibre just after a request has arrived.
#[derive(Clone, Debug)]
pub struct Tide {
    pub fibre: Fibre,
    /// For each core, whether it runs forward; none if it is free to run either way.
    pub directions: Vec<Option<bool>>,
    /// For each core, the windows of its lightpaths.
    pub windows: Vec<Vec<Range<usize>>>,
    /// The last request, with its core and first slot unless it was blocked.
    pub newest: Option<(Demand, Option<(usize, usize)>)>,
    pub blocked: usize,
    /// How often a core has come to run the other way.
    pub turns: usize,
}

impl Tide {
    pub const REQUESTS: usize = 200;
    pub const SLOTS: usize = 12;

    /// Whether the request of this number, counting from 1, comes while most run forward.
    pub fn is_forward_at(request: usize) -> bool {
        request <= Self::REQUESTS / 2
    }

    /// The fibre after some requests, which are the same whatever the directions.
    pub fn after(requests: usize, directions: Directions) -> Result<Self, Diagnostic> {
        let demands = Demands::Generated(Traffic { x: 3, min_slots: 2, ..Traffic::default() });
        let mut project = Project::new(two_nodes(), demands);
        project.question.rules.slots = Self::SLOTS as u32;
        let fibre = project.question.catalogue.cross_section()?;
        let cores = 0..fibre.cores();
        let live = Live { fibres: Some(1), directions: vec![directions], ..Live::default() };
        let simulation = Simulation::new(&project, &[], &[Mode::Counter], &[Policy::Priced], live)?;
        let mut simulator = Simulator::new(&simulation);
        let mut operator = simulator.operator(0);
        let mut random = Random::new(1, Stream::Arrivals);
        let (mut newest, mut blocked, mut turns) = (None, 0, 0);
        let mut last_directions = vec![None; fibre.cores()];
        for request in 1..=requests.min(Self::REQUESTS) {
            operator.await_arrival(LOAD, &mut random);
            let is_forward = (random.fraction() < WITH_THE_TIDE) == Self::is_forward_at(request);
            let [source, target] = if is_forward { [0, 1] } else { [1, 0] };
            let arrival = Request { source, target, sizes: [random.pick(&SIZES), 0] };
            let served = operator.serve(arrival).ok();
            let lit = served.and_then(|id| operator.state.lightpath(id));
            if let Some(lit) = lit {
                turns += usize::from(
                    last_directions[lit.cores[0]].replace(is_forward) == Some(!is_forward),
                );
            }
            blocked += usize::from(lit.is_none());
            newest =
                Some((arrival.demand(Unit::Slots), lit.map(|lit| (lit.cores[0], lit.first_slot))));
        }
        let link = operator.state.link(0);
        let is_forward = |core| Some(link.direction(core)? == Direction::Forward);
        let windows =
            |core| link.occupants(core).iter().map(|occupant| occupant.window()).collect();
        Ok(Self {
            directions: cores.clone().map(is_forward).collect(),
            windows: cores.map(windows).collect(),
            fibre,
            newest,
            blocked,
            turns,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn free_cores_follow_the_tide_and_block_less() {
        let at = |requests, directions| Tide::after(requests, directions).unwrap();
        let forward =
            |tide: &Tide| tide.directions.iter().filter(|&&way| way == Some(true)).count();
        let [fixed, free] = [Directions::Fixed, Directions::Free].map(|it| at(Tide::REQUESTS, it));
        assert_eq!((fixed.turns, forward(&fixed)), (0, 4));
        assert!(forward(&at(Tide::REQUESTS / 2, Directions::Free)) >= 5 && forward(&free) <= 2);
        assert!(free.turns >= 4 && 2 * free.blocked < fixed.blocked, "{free:?} {fixed:?}");
        assert_eq!(fixed.newest.unwrap().0, free.newest.unwrap().0);
    }
}
