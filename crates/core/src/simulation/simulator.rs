//! Carries out the runs of a simulation. Each thread or worker has a simulator of its own.

use super::operator::Operator;
use super::routes::RouteTable;
use super::{Cause, Counts, Sample, Simulation, loads};
use crate::model::{Optics, Question, Random, Stream, Tariff};
use crate::state::NetworkState;

pub struct Simulator {
    simulation: Simulation,
    optics: Optics,
    setups: Vec<CurveSetup>,
}

/// What the runs of one curve share.
struct CurveSetup {
    /// The question in the curve's mode.
    question: Question,
    tariff: Tariff,
    routes: RouteTable,
    loads: Option<Vec<f64>>,
}

impl Simulator {
    pub fn new(simulation: &Simulation) -> Self {
        let Simulation { project, live, curves, .. } = simulation;
        let Question { network, catalogue, rules, .. } = &project.question;
        let optics = Optics::new(network, catalogue, rules);
        let mut setups = Vec::new();
        for (curve, fibres) in curves {
            let question = project.with(|it| it.question.rules.mode = curve.mode).question;
            let choice = curve.policy.routes((project.solver.routes as usize, live.route_order));
            let is_open = |hop| fibres.serve(hop, curve.mode);
            let routes = RouteTable::new(network.clone(), choice, &optics, is_open);
            setups.push(CurveSetup {
                tariff: Tariff::new(&question),
                question,
                routes,
                loads: live.loads.clone(),
            });
        }
        Self { simulation: simulation.clone(), optics, setups }
    }

    /// The run of this number, whose counts do not depend on those that came before.
    pub fn run(&mut self, run: usize) -> Sample {
        let Simulation { project, curves, .. } = &self.simulation;
        let (place, point) = (run % curves.len(), run / curves.len());
        let (curve, _) = curves[place];
        let loads = self.simulation.loads_of_a_curve();
        let seed = project.solver.seed + (point / loads) as u64;
        let load = self.loads(place)[point % loads];
        let live = &self.simulation.live;
        let counts = self.count(place, load, seed, [live.warm_up_at(load), live.requests]);
        Sample { run, curve, load, seed, counts }
    }

    /// The loads of the curve at this place.
    fn loads(&mut self, place: usize) -> &[f64] {
        let seed = self.simulation.project.solver.seed;
        let loads = self.setups[place].loads.take().unwrap_or_else(|| {
            loads::where_blocking_begins(|load, requests| self.count(place, load, seed, requests))
        });
        self.setups[place].loads.insert(loads)
    }

    fn count(
        &mut self,
        place: usize,
        load: f64,
        seed: u64,
        [warm_up, requests]: [u64; 2],
    ) -> Counts {
        let rules = &self.simulation.project.question.rules;
        let skips_unreachable = rules.in_gbps() && rules.skip_unreachable;
        let generator = self.simulation.generator.clone();
        let mut operator = self.operator(place);
        let mut random = Random::new(seed, Stream::Arrivals);
        let mut counts = Counts::default();
        for arrival in 0..warm_up + requests {
            operator.await_arrival(load, &mut random);
            let request = generator.draw(&mut random);
            let result = operator.serve(request).map(drop);
            if arrival >= warm_up && !(skips_unreachable && result == Err(Cause::Reach)) {
                counts.add(f64::from(request.sizes[0]) + f64::from(request.sizes[1]), result);
            }
        }
        // Whole sizes add up exactly.
        for bandwidth in counts.blocked_bandwidth.iter_mut().chain([&mut counts.bandwidth]) {
            *bandwidth /= f64::from(generator.unit);
        }
        counts
    }

    /// The empty network of the curve at this place.
    pub(crate) fn operator(&mut self, place: usize) -> Operator<'_> {
        let CurveSetup { question, tariff, routes, .. } = &mut self.setups[place];
        let (curve, fibres) = &self.simulation.curves[place];
        let mut state = NetworkState::new(question, &self.simulation.fibre, tariff, &self.optics);
        state.spare_occupants();
        fibres.lay_in(&mut state);
        let placer = curve.policy.placer(question, &state);
        Operator::new(state, *curve, &question.rules, &self.optics, routes, placer)
    }
}
