//! Chooses a *design*: where the fibres go, and how many of their cores run each way. Designs are
//! found by [`dive`] or [`anneal`], and judged by a [`Flow`], in which traffic may split freely.

mod anneal;
mod columns;
mod congestion;
mod cuts;
mod dive;
mod flow;
mod moves;
mod pricing;
mod projection;
mod relaxation;
mod spare;
mod target;

use self::columns::ColumnGeneration;
use self::congestion::Congestion;
use self::dive::Diver;
use self::flow::Balancer;
pub(super) use self::flow::Flow;
use self::moves::{exchange_fibres, turn_cores, turn_or_exchange};
use self::projection::GradientProjection;
use self::target::Target;
use super::Incumbent;
use super::abort::{Abort, Result};
use super::meter::Meter;
use super::sites::{Sites, cores_of};
use crate::model::{Dive, Goal, Hop, LinkId, Mode, Random, RouteSet};
use crate::solve::Problem;
use crate::state::Solution;

/// The weight of crosstalk against congestion, when crosstalk is the goal.
const CROSSTALK_WEIGHT: f64 = 4.0;
/// A design for less crosstalk splits a link's cores evenly up to this utilisation.
const EVEN_SPLIT_UTILISATION: f64 = 0.92;
/// A design whose peak utilisation is below this will fit, and needs little annealing.
const EASY_UTILISATION: f64 = 0.87;

pub(super) struct Designer<'a> {
    problem: &'a Problem,
    balancer: Box<dyn Balancer + 'a>,
    sites: Sites<'a>,
    random: &'a mut Random,
    meter: &'a mut Meter,
}

impl<'a> Designer<'a> {
    /// Anneals a design within a level of outlay, from the incumbent's pending design or fibres.
    pub fn design(
        problem: &'a Problem,
        from: &Incumbent,
        level: u32,
        goal: Goal,
        effort: f64,
        random: &'a mut Random,
        meter: &'a mut Meter,
    ) -> Result<Flow> {
        let crosstalk_weight = if goal == Goal::Crosstalk { CROSSTALK_WEIGHT } else { 0.0 };
        let pending = from
            .pending_design
            .as_ref()
            .filter(|pending| (pending.goal, pending.level) == (goal, level));
        let laid = || cores_of(problem, from.solution.lightpaths().map(|(_, placement)| placement));
        let cores = pending.map_or_else(laid, |pending| pending.cores.clone());
        let mut flow = Flow::new(problem, Congestion::new(problem, cores, crosstalk_weight));
        let balancer = balancer(problem, &from.solution, &mut flow);
        let sites = Sites::new(problem);
        let outlay = from.solution.tally.outlay;
        let target = Target::new(problem, &sites, (goal, level), outlay, flow.cores());
        let mut designer = Self { problem, balancer, sites, random, meter };
        let flow = designer.improve(flow, target, goal, effort)?;
        target.allows(designer.sites.tally(flow.cores())).then_some(flow).ok_or(Abort::Infeasible)
    }

    /// Dives for a design of little outlay, starting from the incumbent's cores.
    pub fn dive(
        problem: &'a Problem,
        from: &Incumbent,
        dive: Dive,
        effort: f64,
        random: &'a mut Random,
        meter: &'a mut Meter,
    ) -> Result<Flow> {
        let mut flow = Flow::new(problem, Congestion::of_solution(problem, &from.solution));
        let balancer = balancer(problem, &from.solution, &mut flow);
        let mut designer = Self { problem, balancer, sites: Sites::new(problem), random, meter };
        Diver::new(&mut designer, &mut flow, dive.fill()).improve(flow, dive.is_afresh, effort)
    }

    fn improve(&mut self, mut flow: Flow, target: Target, goal: Goal, effort: f64) -> Result<Flow> {
        self.approach_target(&mut flow, target, effort)?;
        self.balance(&mut flow, 2)?;
        let is_easy = goal == Goal::Capacity
            && flow.peak_utilisation() < EASY_UTILISATION
            && target.allows(self.sites.tally(flow.cores()));
        let effort = if is_easy { effort / 8.0 } else { effort };
        if self.problem.mode() != Mode::Counter {
            return self.anneal(flow, target, exchange_fibres, effort);
        }
        // First place the fibres as if any core could serve either direction, and then divide the cores.
        flow = self.anneal(flow, target, exchange_fibres, effort * 0.6)?;
        flow.congestion.pools_directions = false;
        for &site in &self.sites.all {
            let cores = self.cores_at(&flow, site);
            self.divide(&mut flow, site.link(), cores);
        }
        if goal == Goal::Crosstalk {
            return self.anneal(flow, target, turn_or_exchange, 0.0);
        }
        flow = self.anneal(flow, target, turn_cores, effort * 0.1)?;
        self.add_capacity(&mut flow)?;
        self.anneal(flow, target, turn_or_exchange, effort * 0.4)
    }

    /// The price of a slot at a site, summed over the directions that the site serves.
    fn site_price(&self, flow: &Flow, site: Hop) -> f64 {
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

    /// Lays fibres at a site or, if `fibres` is negative, removes them.
    fn lay(&self, flow: &mut Flow, site: Hop, fibres: i32) {
        let cores =
            self.cores_at(flow, site).saturating_add_signed(fibres * self.sites.fibre_cores as i32);
        if self.problem.mode() == Mode::Counter && !flow.congestion.pools_directions {
            self.divide(flow, site.link(), cores);
        } else {
            flow.congestion.cores[site.index()] = cores;
        }
    }

    fn divide(&self, flow: &mut Flow, link: LinkId, cores: u32) {
        let even_below =
            if flow.congestion.crosstalk_weight > 0.0 { EVEN_SPLIT_UTILISATION } else { 0.0 };
        let kept = [0, 1].map(|way| self.sites.kept_cores[2 * link + way]);
        let shares = self.sites.divide(cores, flow.both_ways(link), kept, even_below);
        flow.congestion.cores[2 * link..][..2].copy_from_slice(&shares);
    }

    /// Runs some sweeps of the balancer, and returns the flow's cost.
    fn balance(&mut self, flow: &mut Flow, sweeps: usize) -> Result<f64> {
        (0..sweeps).try_fold(0.0, |_, _| self.balancer.sweep(flow, self.meter))
    }

    /// Draws `rivals` sites at random, and returns the lowest ranked of those that have fibres.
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

/// Loads a solution into a flow, and returns the balancer that can keep the rules on routes.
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

/// The flow of a solution, balanced over the solution's own cores.
pub(super) fn balanced_flow(
    problem: &Problem,
    solution: &Solution,
    meter: &mut Meter,
) -> Result<Flow> {
    let mut flow = Flow::new(problem, Congestion::of_solution(problem, solution));
    let mut balancer = balancer(problem, solution, &mut flow);
    (0..8).try_for_each(|_| balancer.sweep(&mut flow, meter).map(drop))?;
    Ok(flow)
}
