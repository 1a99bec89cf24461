//! Chooses where the fibres go, and how many of their cores run each way, by annealing on the flow.

mod anneal;
mod columns;
mod congestion;
mod dive;
mod exchange_fibres;
mod flow;
mod precedents;
mod projection;
mod relaxation;
mod scout;
mod spare;
mod spending;
mod turn_cores;

use self::columns::ColumnGeneration;
use self::congestion::Congestion;
use self::dive::Diver;
use self::exchange_fibres::exchange_fibres;
use self::flow::Balancer;
pub(super) use self::flow::Flow;
use self::projection::GradientProjection;
use self::spending::Spending;
use self::turn_cores::turn_cores;
use super::Incumbent;
use super::abort::Abort;
use super::meter::Meter;
use super::sites::{Sites, cores_of};
use crate::model::{Dive, Goal, Hop, LinkId, Mode, Random};
use crate::solve::{Problem, RouteSet};
use crate::state::Solution;

/// The weight of crosstalk in a design for quiet.
const CROSSTALK_WEIGHT: f64 = 4.0;
/// Cores no fuller than this are easy to fit.
const COMFORT: f64 = 0.92;
/// A design whose peak utilisation is below this will fit, and needs little annealing.
const EASY_UTILISATION: f64 = 0.87;

pub(super) struct Designer<'a> {
    problem: &'a Problem,
    balancer: Box<dyn Balancer + 'a>,
    sites: Sites<'a>,
    random: &'a mut Random,
    meter: &'a mut Meter,
}

/// Changes a trial design, unless it finds no change to make. Only the flow that results tells its gain.
type Move = fn(&mut Designer, &mut Flow) -> Option<()>;

impl<'a> Designer<'a> {
    /// A flow over fibres within a level of outlay, found from those of a plan or from an earlier draft.
    pub fn design(
        problem: &'a Problem,
        from: &Incumbent,
        level: u32,
        goal: Goal,
        effort: f64,
        random: &'a mut Random,
        meter: &'a mut Meter,
    ) -> Result<Flow, Abort> {
        let crosstalk_weight = if goal == Goal::Crosstalk { CROSSTALK_WEIGHT } else { 0.0 };
        let draft = from.draft.as_ref().filter(|draft| (draft.goal, draft.level) == (goal, level));
        let in_hand =
            || cores_of(problem, from.solution.lightpaths().map(|(_, placement)| placement));
        let cores = draft.map_or_else(in_hand, |draft| draft.cores.clone());
        let mut flow = Flow::new(problem, Congestion::new(problem, cores, crosstalk_weight));
        let balancer = balancer(problem, &from.solution, &mut flow);
        let sites = Sites::new(problem);
        let in_hand = from.solution.tally.outlay;
        let spending = Spending::new(problem, &sites, (goal, level), in_hand, flow.cores());
        let mut designer = Self { problem, balancer, sites, random, meter };
        let flow = designer.improve(flow, spending, goal, effort)?;
        spending.allows(designer.sites.tally(flow.cores())).then_some(flow).ok_or(Abort::Infeasible)
    }

    /// A flow over the fewest fibres that a dive finds, from a solution that has these `cores`.
    pub fn dive(
        problem: &'a Problem,
        solution: &Solution,
        cores: Vec<u32>,
        dive: Dive,
        effort: f64,
        random: &'a mut Random,
        meter: &'a mut Meter,
    ) -> Result<Flow, Abort> {
        let mut flow = Flow::new(problem, Congestion::divided(problem, cores));
        let balancer = balancer(problem, solution, &mut flow);
        let sites = Sites::new(problem);
        let mut designer = Self { problem, balancer, sites, random, meter };
        let mut diver = Diver::new(&mut designer, &mut flow, dive.fill());
        diver.improve(flow, dive.is_afresh, effort)
    }

    fn improve(
        &mut self,
        mut flow: Flow,
        spending: Spending,
        goal: Goal,
        effort: f64,
    ) -> Result<Flow, Abort> {
        self.fit_spending(&mut flow, spending, effort)?;
        self.equilibrate(&mut flow, 2)?;
        let is_easy = goal == Goal::Capacity
            && flow.peak() < EASY_UTILISATION
            && spending.allows(self.sites.tally(flow.cores()));
        let effort = if is_easy { effort / 8.0 } else { effort };
        if self.problem.mode() != Mode::Counter {
            return self.anneal(flow, spending, exchange_fibres, effort);
        }
        flow = self.anneal(flow, spending, exchange_fibres, effort * 0.6)?;
        flow.congestion.is_shared = false;
        for link in 0..self.problem.links() {
            let cores = flow.congestion.link_cores(link);
            self.divide(&mut flow, link, cores);
        }
        if goal == Goal::Crosstalk {
            return self.anneal(flow, spending, turn_or_exchange, 0.0);
        }
        flow = self.anneal(flow, spending, turn_cores, effort * 0.1)?;
        self.relieve(&mut flow)?;
        self.anneal(flow, spending, turn_or_exchange, effort * 0.4)
    }

    /// The price of a slot where these fibres lie.
    fn urgency(&self, flow: &Flow, site: Hop) -> f64 {
        match self.problem.mode() {
            Mode::OneWay => flow.price(site),
            Mode::Counter | Mode::Co => flow.price(site) + flow.price(site.reversed()),
        }
    }

    fn cores_at(&self, flow: &Flow, site: Hop) -> u32 {
        self.sites.sum(flow.cores(), site)
    }

    fn displaced(&self, flow: &Flow, site: Hop) -> f64 {
        self.sites.displaced(flow.cores(), &flow.load, site)
    }

    fn lay(&self, flow: &mut Flow, site: Hop, fibres: i32) {
        let cores =
            self.cores_at(flow, site).saturating_add_signed(fibres * self.sites.size as i32);
        if self.problem.mode() == Mode::Counter && !flow.congestion.is_shared {
            self.divide(flow, site.link(), cores);
        } else {
            flow.congestion.cores[site.index()] = cores;
        }
    }

    /// Gives each direction its share of a link's cores.
    fn divide(&self, flow: &mut Flow, link: LinkId, cores: u32) {
        let comfort = if flow.congestion.crosstalk_weight > 0.0 { COMFORT } else { 0.0 };
        let kept = [0, 1].map(|way| self.sites.kept_cores[2 * link + way]);
        let shares = self.sites.divide(cores, flow.both_ways(link), kept, comfort);
        flow.congestion.cores[2 * link..][..2].copy_from_slice(&shares);
    }

    /// Lets the flow settle for so many sweeps, and returns its cost.
    fn equilibrate(&mut self, flow: &mut Flow, sweeps: usize) -> Result<f64, Abort> {
        (0..sweeps).try_fold(0.0, |_, _| self.balancer.sweep(flow, self.meter))
    }

    /// The lowest ranked of some sites with fibres, drawn at random.
    fn tournament(
        &mut self,
        rivals: usize,
        flow: &Flow,
        rank: impl Fn(&Self, Hop) -> f64,
    ) -> Option<Hop> {
        let drawn = Vec::from_iter((0..rivals).map(|_| self.random.pick(&self.sites.all)));
        let laid = drawn.into_iter().filter(|&site| self.cores_at(flow, site) > 0);
        laid.min_by(|&a, &b| rank(self, a).total_cmp(&rank(self, b)))
    }
}

/// Pours a solution into a flow.
fn balancer<'a>(
    problem: &'a Problem,
    solution: &Solution,
    flow: &mut Flow,
) -> Box<dyn Balancer + 'a> {
    match problem.route_set {
        RouteSet::Lawful => Box::new(ColumnGeneration::new(problem, solution, flow)),
        _ => Box::new(GradientProjection::new(problem, &solution.placements, flow)),
    }
}

/// The flow of a solution, settled in just these cores.
pub(super) fn settled(
    problem: &Problem,
    solution: &Solution,
    cores: &[u32],
    meter: &mut Meter,
) -> Result<Flow, Abort> {
    let mut flow = Flow::new(problem, Congestion::divided(problem, cores.into()));
    let mut balancer = balancer(problem, solution, &mut flow);
    (0..8).try_for_each(|_| balancer.sweep(&mut flow, meter).map(drop))?;
    Ok(flow)
}

/// The moves once a link's cores are divided between its directions.
fn turn_or_exchange(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let chosen: Move = if designer.random.below(2) == 0 { exchange_fibres } else { turn_cores };
    chosen(designer, flow)
}
