//! Draws requests from the seed alone, so that every design and policy meets the same ones.

use crate::model::settings::live::SIZES;
use crate::model::settings::{SLOTS, X};
use crate::model::{
    Arrivals, Cure, Demand, Demands, Diagnostic, Live, Mode, NodeId, NodePairs, Optics, Project,
    Question, Random, Request, Sizes, Traffic, check_asymmetry, limits, pair_up,
};
use crate::routing::sift;

/// What requests are drawn from.
#[derive(Clone)]
pub(super) struct Generator {
    pool: Pool,
    arrivals: Arrivals,
    ar: Option<f64>,
    /// The amount of one slot or Gb/s.
    pub unit: u32,
}

#[derive(Clone)]
enum Pool {
    AnyPair(NodePairs, Sizes),
    /// Listed requests, and perhaps the sizes that replace their own.
    Listed(Vec<Request>, Option<Sizes>),
}

impl Generator {
    /// Checks the project, and lists what can be drawn from it.
    pub fn new(project: &Project, live: &Live) -> Result<Self, Diagnostic> {
        let Question { network, demands, rules, .. } = &project.question;
        let listed = with_any_sizes(project, live.sizes).demands()?;
        let (pool, ar) = match *demands {
            Demands::Generated(traffic) => {
                let sizes = live.sizes.unwrap_or_else(|| traffic.sizes());
                (Pool::AnyPair(NodePairs::of(network)?, sizes), traffic.ar)
            }
            Demands::Listed(_) => (Pool::Listed(requests(&listed, live), live.sizes), None),
            Demands::Reshaped { ar, .. } => (Pool::Listed(requests(&listed, live), live.sizes), ar),
        };
        let unit = rules.unit.amount();
        let generator = Self { pool, arrivals: live.arrivals, ar, unit };
        generator.check_sizes(project, live)?;
        // Some demands may be beyond reach, but not all.
        sift(&project.with(|it| it.question.rules.skip_unreachable = true).question, listed)?;
        Ok(generator)
    }

    fn check_sizes(&self, project: &Project, live: &Live) -> Result<(), Diagnostic> {
        let Question { network, catalogue, rules, .. } = &project.question;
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
                let sizes = list.iter().flat_map(|request| request.sizes);
                (sizes.max().unwrap_or(0).into(), Cure::Do("split that demand".into()))
            }
        };
        let optics = Optics::new(network, catalogue, rules);
        let is_countable = largest <= 2 * unit * u64::from(limits::GBPS);
        // If no format reaches at all, `sift` says so.
        let held = is_countable.then(|| optics.slots_held(largest as u32, 0).unwrap_or(0));
        if held.is_some_and(|held| held <= rules.slots.into()) {
            return Ok(());
        }
        let size = largest as f64 / unit as f64;
        let cause = match (unit, rules.guard) {
            (1, 0) => format!("No core can hold a demand of {size} slots"),
            (1, _) => format!("No core can hold a demand of {size} slots and its guard band"),
            _ => format!("Even in the densest format, no core can hold a demand of {size} Gb/s"),
        };
        let culprit = lower.setting().unwrap_or(&SLOTS);
        let cause = format!("{cause}: a core has {} slots.", rules.slots);
        Err(Diagnostic::new(cause, [lower, Cure::Raise(&SLOTS)]).about(culprit))
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> Request {
        match &self.pool {
            Pool::AnyPair(pairs, sizes) => self.sized(pairs.draw(random), *sizes, random),
            Pool::Listed(list, None) => random.pick(list),
            Pool::Listed(list, Some(sizes)) => {
                let Request { source, target, .. } = random.pick(list);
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
        let request = match (self.arrivals, self.ar) {
            (Arrivals::Connections, ar) => sizes.connection(ends, ar, random),
            (Arrivals::Demands, None) => Request { source, target, sizes: [sizes.draw(random), 0] },
            (Arrivals::Demands, ar) => {
                let both = sizes.connection(ends, ar, random);
                if source < target { both.reversed() } else { both }.one_way()
            }
        };
        Request { sizes: request.sizes.map(|size| size * self.unit), ..request }
    }
}

fn requests(demands: &[Demand], live: &Live) -> Vec<Request> {
    let pairing = if live.arrivals == Arrivals::Connections { Mode::Co } else { Mode::Counter };
    pair_up(demands, pairing).into_iter().map(|partners| partners.request(demands)).collect()
}

/// The project with demands of size 1 if `sizes` replaces theirs, so that unused sizes are not refused.
fn with_any_sizes(project: &Project, sizes: Option<Sizes>) -> Project {
    let mut project = project.clone();
    let size = project.question.rules.unit.size(1);
    let demands = &mut project.question.demands;
    *demands = match &*demands {
        _ if sizes.is_none() => return project,
        Demands::Generated(_) => {
            Demands::Generated(Traffic { x: 1, min_slots: 1, ..Traffic::default() })
        }
        Demands::Listed(list) | Demands::Reshaped { list, .. } => {
            Demands::Listed(list.iter().map(|demand| Demand { size, ..demand.clone() }).collect())
        }
    };
    project
}
