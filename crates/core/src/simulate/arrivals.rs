//! Draws requests. They follow from the seed alone, so every design and policy meets the same.

use crate::model::physics::GBPS;
use crate::model::settings::live::SIZES;
use crate::model::settings::{SLOTS, X};
use crate::model::{
    Arrivals, Cure, Demand, Demands, Diagnostic, Live, Mode, NodeId, NodePairs, Optics, Partners,
    Project, Random, Scenario, Sizes, Traffic, check_asymmetry, limits, pair_up,
};
use crate::routing::sift;

/// Its demands out and back. The second has the size 0 if nothing comes back.
pub(crate) type Request = [Demand; 2];

/// What requests are drawn from.
#[derive(Clone)]
pub(super) struct Source {
    pool: Pool,
    arrivals: Arrivals,
    ar: Option<f64>,
    /// The size of one slot or Gb/s.
    pub unit: u32,
}

#[derive(Clone)]
enum Pool {
    AnyPair(NodePairs, Sizes),
    /// With the sizes that replace their own.
    Listed(Vec<Request>, Option<Sizes>),
}

impl Source {
    /// It checks the project too.
    pub fn new(project: &Project, live: &Live) -> Result<Self, Diagnostic> {
        let Scenario { network, demands, settings } = &project.scenario;
        let listed = with_any_sizes(project, live.sizes).demands()?;
        let (pool, ar) = match *demands {
            Demands::Generated(traffic) => {
                let sizes = live.sizes.unwrap_or_else(|| traffic.sizes());
                (Pool::AnyPair(NodePairs::of(network)?, sizes), traffic.ar)
            }
            Demands::Listed(_) => (Pool::Listed(requests(&listed, live), live.sizes), None),
            Demands::Reshaped { ar, .. } => (Pool::Listed(requests(&listed, live), live.sizes), ar),
        };
        let unit = if settings.physics.in_gbps { GBPS } else { 1 };
        let source = Self { pool, arrivals: live.arrivals, ar, unit };
        source.check_sizes(project, live)?;
        // Some demands may be beyond reach, but not all.
        sift(&project.with(|settings| settings.physics.skip_unreachable = true), listed)?;
        Ok(source)
    }

    fn check_sizes(&self, project: &Project, live: &Live) -> Result<(), Diagnostic> {
        let Scenario { network, settings, .. } = &project.scenario;
        self.ar.map_or(Ok(()), check_asymmetry)?;
        if self.ar.is_some() && live.sizes.is_some_and(|sizes| sizes.low == 1) {
            let cure = Cure::Choose(&SIZES, "sizes from 2 up".into());
            let cause = "AR cannot split a size of 1 in two directions.";
            return Err(Diagnostic::new(cause, [cure]).about(&SIZES));
        }
        let unit = u64::from(self.unit);
        let (largest, lower) = match &self.pool {
            Pool::AnyPair(_, sizes) | Pool::Listed(_, Some(sizes)) => {
                let culprit = if live.sizes.is_some() { &SIZES } else { &X };
                (unit * sizes.largest(self.ar), Cure::Lower(culprit))
            }
            Pool::Listed(list, None) => {
                let sizes = list.iter().flatten().map(|demand| demand.size);
                (sizes.max().unwrap_or(0).into(), Cure::Do("split that demand".into()))
            }
        };
        let optics = Optics::new(network, settings, &project.rules);
        let is_countable = largest <= 2 * unit * u64::from(limits::GBPS);
        // If no format reaches at all, `sift` says so.
        let held = is_countable.then(|| optics.slots_held(largest as u32, 0).unwrap_or(0));
        if held.is_some_and(|held| held <= settings.slots.into()) {
            return Ok(());
        }
        let size = largest as f64 / unit as f64;
        let cause = match (unit, settings.guard) {
            (1, 0) => format!("No core can hold a demand of {size} slots"),
            (1, _) => format!("No core can hold a demand of {size} slots and its guard band"),
            _ => format!("Even in the densest format, no core can hold a demand of {size} Gb/s"),
        };
        let culprit = lower.setting().unwrap_or(&SLOTS);
        let cause = format!("{cause}: a core has {} slots.", settings.slots);
        Err(Diagnostic::new(cause, [lower, Cure::Raise(&SLOTS)]).about(culprit))
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> Request {
        match &self.pool {
            Pool::AnyPair(pairs, sizes) => self.sized(pairs.draw(random), *sizes, random),
            Pool::Listed(list, None) => random.pick(list),
            Pool::Listed(list, Some(sizes)) => {
                let [Demand { source, target, .. }, _] = random.pick(list);
                self.sized([source, target], *sizes, random)
            }
        }
    }

    #[inline(always)]
    fn sized(
        &self,
        ends @ [source, target]: [NodeId; 2],
        sizes: Sizes,
        random: &mut Random,
    ) -> Request {
        let mut demands = match (self.arrivals, self.ar) {
            (Arrivals::Connections, ar) => sizes.connection(ends, ar, random),
            (Arrivals::Demands, None) => {
                Demand { source, target, size: sizes.draw(random) }.alone()
            }
            (Arrivals::Demands, ar) => {
                sizes.connection(ends, ar, random)[usize::from(source < target)].alone()
            }
        };
        for demand in &mut demands {
            demand.size *= self.unit;
        }
        demands
    }
}

impl Demand {
    /// As a request with nothing coming back.
    #[inline]
    pub(crate) fn alone(self) -> Request {
        [self, Self { source: self.target, target: self.source, size: 0 }]
    }
}

fn requests(demands: &[Demand], live: &Live) -> Vec<Request> {
    let pairing = if live.arrivals == Arrivals::Connections { Mode::Co } else { Mode::Counter };
    let request = |partners: Partners| {
        let [out, none] = demands[partners.leader].alone();
        [out, partners.partner.map_or(none, |partner| demands[partner])]
    };
    pair_up(demands, pairing).into_iter().map(request).collect()
}

/// If other sizes replace those of a project's demands, its own must not be refused.
fn with_any_sizes(project: &Project, sizes: Option<Sizes>) -> Project {
    let mut project = project.clone();
    let demands = &mut project.scenario.demands;
    *demands = match &*demands {
        _ if sizes.is_none() => return project,
        Demands::Generated(_) => {
            Demands::Generated(Traffic { x: 1, min_slots: 1, ..Traffic::default() })
        }
        Demands::Listed(list) | Demands::Reshaped { list, .. } => {
            Demands::Listed(list.iter().map(|&demand| Demand { size: 1, ..demand }).collect())
        }
    };
    project
}
