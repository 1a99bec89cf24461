//! Chooses where the fibres go, and how many of their cores run each way, by annealing on the flow.

mod bargain;
mod columns;
mod congestion;
mod dive;
mod exchange_fibres;
mod flow;
mod precedents;
mod projection;
mod relaxation;
mod relocate_fibre;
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
use self::relocate_fibre::relocate_fibre;
use self::spending::Spending;
use self::turn_cores::turn_cores;
use super::Incumbent;
use super::meter::Meter;
use super::sites::{Sites, cores_of};
use crate::model::{Dive, Goal, Hop, LinkId, Mode, Random};
use crate::solve::{Problem, RouteSet};
use crate::state::Solution;

/// The weight of crosstalk in a design for quiet.
const CROSSTALK_WEIGHT: f64 = 4.0;
/// Cores no fuller than this are easy to fit.
const COMFORT: f64 = 0.92;

pub(super) struct Designer<'a> {
    problem: &'a Problem,
    balancer: Box<dyn Balancer + 'a>,
    /// None in the paper's problem, where all fibres are alike and their number is fixed.
    spending: Option<Spending>,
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
    ) -> Option<Flow> {
        let crosstalk_weight = if goal == Goal::Crosstalk { CROSSTALK_WEIGHT } else { 0.0 };
        let draft = from.draft.as_ref().filter(|draft| (draft.goal, draft.level) == (goal, level));
        let in_hand =
            || cores_of(problem, from.solution.lightpaths().map(|(_, placement)| placement));
        let cores = draft.map_or_else(in_hand, |draft| draft.cores.clone());
        let mut flow = Flow::new(problem, Congestion::new(problem, cores, crosstalk_weight));
        let balancer = balancer(problem, &from.solution, &mut flow);
        let sites = Sites::new(problem);
        let spending = (!problem.project.is_the_papers()).then(|| {
            Spending::new(problem, &sites, (goal, level), from.solution.tally.outlay, flow.cores())
        });
        let mut designer = Self { problem, balancer, spending, sites, random, meter };
        designer.improve(flow, level, goal, effort).filter(|flow| designer.is_allowed(flow))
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
    ) -> Option<Flow> {
        let mut flow = Flow::new(problem, Congestion::divided(problem, cores));
        let balancer = balancer(problem, solution, &mut flow);
        let sites = Sites::new(problem);
        let mut designer = Self { problem, balancer, spending: None, sites, random, meter };
        let mut diver = Diver::new(&mut designer, &mut flow, dive.fill());
        diver.improve(flow, dive.is_afresh, effort)
    }

    fn improve(&mut self, mut flow: Flow, level: u32, goal: Goal, effort: f64) -> Option<Flow> {
        let mode = self.problem.mode();
        match self.spending {
            Some(spending) => self.fit_spending(&mut flow, spending, effort)?,
            None => self.resize(&mut flow, level / mode.copies(), effort)?,
        }
        self.equilibrate(&mut flow, 2)?;
        // So much room needs no finer design.
        let is_roomy = goal == Goal::Capacity && flow.peak() < 0.87 && self.is_allowed(&flow);
        let effort = if is_roomy { effort / 8.0 } else { effort };
        if mode != Mode::Counter {
            return self.anneal(flow, move_fibres, effort);
        }
        flow = self.anneal(flow, move_fibres, effort * 0.6)?;
        flow.congestion.is_shared = false;
        for link in 0..self.problem.links() {
            let cores = flow.congestion.link_cores(link);
            self.divide(&mut flow, link, cores);
        }
        if self.spending.is_some() && goal == Goal::Capacity {
            flow = self.anneal(flow, turn_cores, effort * 0.1)?;
            self.relieve(&mut flow)?;
        }
        self.anneal(
            flow,
            turn_or_relocate,
            if goal == Goal::Crosstalk { 0.0 } else { effort * 0.4 },
        )
    }

    /// Takes the least needed fibres away, or adds the most needed, until there are `wanted`.
    fn resize(&mut self, flow: &mut Flow, wanted: u32, effort: f64) -> Option<()> {
        let count = |flow: &Flow| flow.congestion.cores.iter().sum::<u32>() / self.sites.size;
        let had = count(flow);
        let allowance = self.meter.allow(effort);
        let mut spare = self.sites.all.clone();
        let mut backup = flow.clone();
        for _ in 0..3 {
            self.balancer.sweep(flow, self.meter)?;
        }
        for _ in had..wanted.min(2 * had) {
            self.meter.spend(10 * self.sites.all.len())?;
            let site = self.dearest(flow)?;
            self.lay(flow, site, 1);
        }
        let mut surplus = had.saturating_sub(wanted);
        while surplus > 0 {
            self.meter.spend(10 * spare.len())?;
            // Closing a link takes a sweep, and a large network has no time for hundreds of them.
            let is_hurried = surplus > 8 && self.meter.left(allowance).is_none();
            spare.retain(|&site| {
                self.cores_at(flow, site) > if is_hurried { self.sites.size } else { 0 }
            });
            let displaced = |place: &usize| self.displaced(flow, spare[*place]);
            let Some(place) = (0..spare.len()).min_by(|a, b| displaced(a).total_cmp(&displaced(b)))
            else {
                self.meter.left(allowance)?;
                self.wander(flow, &mut backup);
                spare.clone_from(&self.sites.all);
                continue;
            };
            let closes = self.cores_at(flow, spare[place]) == self.sites.size;
            backup.assign(flow);
            self.lay(flow, spare[place], -1);
            if (closes || self.meter.left(allowance).is_some())
                && self.balancer.sweep(flow, self.meter).is_none()
            {
                self.meter.spend(0)?;
                flow.assign(&backup);
                spare.remove(place);
            } else {
                surplus -= 1;
            }
        }
        Some(())
    }

    /// Where every fibre is some pair's only way, moves a few at random in the hope of freeing one.
    fn wander(&mut self, flow: &mut Flow, trial: &mut Flow) {
        for _ in 0..self.sites.all.len() {
            trial.assign(flow);
            if relocate_fibre(self, trial)
                .and_then(|()| self.balancer.sweep(trial, self.meter))
                .is_some()
            {
                std::mem::swap(flow, trial);
            }
        }
    }

    fn dearest(&self, flow: &Flow) -> Option<Hop> {
        let open = self.sites.all.iter().copied().filter(|&site| self.cores_at(flow, site) > 0);
        open.max_by(|&a, &b| self.urgency(flow, a).total_cmp(&self.urgency(flow, b)))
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

    fn anneal(&mut self, mut flow: Flow, change: Move, effort: f64) -> Option<Flow> {
        if self.spending.is_some() && flow.congestion.crosstalk_weight == 0.0 {
            return self.bargain(flow, change, effort);
        }
        let allowance = self.meter.allow(effort);
        let mut cost = self.equilibrate(&mut flow, 6)? * self.factor(&flow);
        let mut best = flow.clone();
        let mut least = if self.is_allowed(&flow) { cost } else { f64::INFINITY };
        let mut trial = flow.clone();
        // Crosstalk is a gentler cost than crowding.
        let heat = self.heat() / if flow.congestion.crosstalk_weight > 0.0 { 6.0 } else { 1.0 };
        while let Some(left) = self.meter.left(allowance) {
            self.meter.spend(100 + self.sites.all.len())?;
            trial.assign(&flow);
            let cutoff = cost * (1.0 + heat * left * self.random.exponential());
            if change(self, &mut trial).is_none() {
                continue;
            }
            let factor = self.factor(&trial);
            let settled = self.balancer.settle(&mut trial, cutoff / factor, self.meter);
            if settled.is_some_and(|settled| settled * factor < cutoff) {
                std::mem::swap(&mut flow, &mut trial);
                cost = self.equilibrate(&mut flow, 2)? * factor;
                if cost < least && self.is_allowed(&flow) {
                    least = cost;
                    best.assign(&flow);
                }
            }
        }
        self.equilibrate(&mut best, 8)?;
        self.is_allowed(&best).then_some(best)
    }

    /// No one heat suits all networks.
    fn heat(&mut self) -> f64 {
        self.random.pick(&[0.3, 0.6, 1.5, 4.0]) / self.sites.all.len() as f64
    }

    fn is_allowed(&self, flow: &Flow) -> bool {
        self.spending.is_none_or(|spending| spending.allows(self.sites.tally(flow.cores())))
    }

    /// By what the cost of a flow is multiplied, to weigh it against what its fibres take.
    fn factor(&self, flow: &Flow) -> f64 {
        self.spending.map_or(1.0, |spending| spending.factor(self.sites.tally(flow.cores())))
    }

    /// Lets the flow settle for so many sweeps, and returns its cost.
    fn equilibrate(&mut self, flow: &mut Flow, sweeps: usize) -> Option<f64> {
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
) -> Option<Flow> {
    let mut flow = Flow::new(problem, Congestion::divided(problem, cores.into()));
    let mut balancer = balancer(problem, solution, &mut flow);
    (0..8).try_for_each(|_| balancer.sweep(&mut flow, meter).map(drop))?;
    Some(flow)
}

fn move_fibres(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let chosen: Move = if designer.spending.is_some() { exchange_fibres } else { relocate_fibre };
    chosen(designer, flow)
}

/// The moves once a link's cores are divided between its directions.
fn turn_or_relocate(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let odds = if designer.spending.is_some() { 2 } else { 5 };
    let chosen: Move = if designer.random.below(odds) == 0 { move_fibres } else { turn_cores };
    chosen(designer, flow)
}
