//! Carries out the runs of a simulation. Each thread or worker has a simulator of its own.

use super::operator::Operator;
use super::routes::RouteBook;
use super::{Cause, Counts, Sample, Simulation, loads};
use crate::model::{Optics, Project, Random, Stream, Tariff};
use crate::state::NetworkState;

pub struct Simulator {
    simulation: Simulation,
    optics: Optics,
    benches: Vec<Bench>,
}

/// What the runs of one curve share.
struct Bench {
    /// In the curve's mode.
    project: Project,
    tariff: Tariff,
    book: RouteBook,
    loads: Option<Vec<f64>>,
}

impl Simulator {
    pub fn new(simulation: &Simulation) -> Self {
        let Simulation { project, live, curves, .. } = simulation;
        let (network, settings) = (&project.scenario.network, &project.scenario.settings);
        let optics = Optics::new(network, settings, &project.rules);
        let mut benches = Vec::new();
        for (curve, fibres) in curves {
            let project = project.with(|settings| settings.mode = curve.mode);
            let routes = curve.policy.routes((settings.routes as usize, live.route_order));
            let is_open = |hop| fibres.serve(hop, curve.mode);
            let book = RouteBook::new(network.clone(), routes, &optics, is_open);
            benches.push(Bench {
                tariff: Tariff::new(&project),
                project,
                book,
                loads: live.loads.clone(),
            });
        }
        Self { simulation: simulation.clone(), optics, benches }
    }

    /// The run of this number, whose counts do not depend on those that came before.
    pub fn run(&mut self, run: usize) -> Sample {
        let Simulation { project, curves, .. } = &self.simulation;
        let (place, point) = (run % curves.len(), run / curves.len());
        let (curve, _) = curves[place];
        let loads = self.simulation.loads_of_a_curve();
        let seed = project.scenario.settings.seed + (point / loads) as u64;
        let load = self.loads(place)[point % loads];
        let live = &self.simulation.live;
        let counts = self.count(place, load, seed, [live.warm_up_at(load), live.requests]);
        Sample { run, curve, load, seed, counts }
    }

    /// Those of the curve at this place.
    fn loads(&mut self, place: usize) -> &[f64] {
        let seed = self.simulation.project.scenario.settings.seed;
        let loads = self.benches[place].loads.take().unwrap_or_else(|| {
            loads::where_blocking_begins(|load, requests| self.count(place, load, seed, requests))
        });
        self.benches[place].loads.insert(loads)
    }

    fn count(
        &mut self,
        place: usize,
        load: f64,
        seed: u64,
        [warm_up, requests]: [u64; 2],
    ) -> Counts {
        let physics = &self.simulation.project.scenario.settings.physics;
        let skips_unreachable = physics.in_gbps && physics.skip_unreachable;
        let source = self.simulation.source.clone();
        let mut operator = self.operator(place);
        let mut random = Random::new(seed, Stream::Arrivals);
        let mut counts = Counts::default();
        for arrival in 0..warm_up + requests {
            operator.await_arrival(load, &mut random);
            let request @ [out, back] = source.draw(&mut random);
            let result = operator.serve(request).map(drop);
            if arrival >= warm_up && !(skips_unreachable && result == Err(Cause::Reach)) {
                counts.add(f64::from(out.size) + f64::from(back.size), result);
            }
        }
        // Whole sizes add up exactly.
        for bandwidth in counts.blocked_bandwidth.iter_mut().chain([&mut counts.bandwidth]) {
            *bandwidth /= f64::from(source.unit);
        }
        counts
    }

    /// The empty network of the curve at this place.
    pub(crate) fn operator(&mut self, place: usize) -> Operator<'_> {
        let Bench { project: Project { scenario, .. }, tariff, book, .. } =
            &mut self.benches[place];
        let (curve, fibres) = &self.simulation.curves[place];
        let mut state = NetworkState::new(scenario, &self.simulation.fibre, tariff, &self.optics);
        state.spare_occupants();
        fibres.lay_in(&mut state);
        let placer = curve.policy.placer(scenario, &state);
        Operator::new(state, *curve, &scenario.settings, &self.optics, book, placer)
    }
}
