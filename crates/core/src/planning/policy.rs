//! Decides what the optimiser tries next, and for how long.

use super::task::StepReport;
use crate::model::{
    Action, Aim, Dive, Goal, Method, Mode, Project, Protection, Question, Step, Tariff,
};

/// Without a time limit, a search gets this effort for each demand, clamped to `EFFORTS`.
const EFFORT_PER_DEMAND: f64 = 8.0;
const EFFORTS: (f64, f64) = (200.0, 16_000.0);
/// The number of demands beyond which that effort grows no more.
pub(super) const DEMANDS_AT_MOST_EFFORT: usize = (EFFORTS.1 / EFFORT_PER_DEMAND) as usize;
/// The share of a search that is spent on lowering the outlay. A cost falls in smaller steps than a
/// count of fibres, and so gets the larger share.
const FIBRE_SHRINKING_ENDS: f64 = 0.75;
const COST_SHRINKING_ENDS: f64 = 0.85;
/// After this share of a search no redesign starts, even with fibres to spare.
const REDESIGNING_ENDS: f64 = 0.8;
/// The mirror step waits for this share of a search, by when it has mostly become needless.
const MIRROR_WAITS: f64 = 0.5;
/// Without a time limit, this many steps start from the same plan.
pub(super) const PARALLEL_STEPS: usize = 2;
/// How full a dive makes the cores, in thousandths: at first, at most, and the change after each dive.
const FIRST_FILL: u32 = 960;
const MOST_FILL: u32 = 995;
const FILL_STEP: u32 = 8;
/// Annealing a design pays as well as diving on a network of this many links, and worse on larger ones.
const LINKS_FOR_ANNEALING: f64 = 40.0;

#[derive(Clone)]
pub(super) struct Policy {
    /// The effort of the whole search, if that is fixed.
    pub budget: Option<f64>,
    effort_spent: f64,
    seconds_spent: f64,
    steps: u32,
    /// The most units of outlay that one step tries to drop.
    stride: u32,
    shrink_goal: Goal,
    shrink_effort: f64,
    dive_effort: f64,
    least_effort: f64,
    fill: u32,
    dives: u32,
    /// The strategies for lowering the outlay that suit the project.
    accounts: Vec<StrategyAccount>,
    /// The levels in the least change of outlay: a fibre, a conventional pair, or a step of cost.
    unit: u32,
    is_by_count: bool,
    is_compact_due: bool,
    is_mirror_due: bool,
    has_crosstalk_limit: bool,
    failed_redesigns: u32,
}

/// The effort charged to one strategy for lowering the outlay. The least charged goes next.
#[derive(Clone)]
struct StrategyAccount {
    strategy: Strategy,
    /// The effort given to the strategy, times `weight`. Each success divides the charge by four.
    charge: f64,
    weight: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    Dive,
    Anneal,
    Trim,
}

/// The state of a search, with outlays given as [levels](Tariff::level).
pub(super) struct SearchStatus {
    pub level: u32,
    pub bound: u32,
    /// The outlay that may be spent on lowering the crosstalk.
    pub budget: Option<u32>,
    pub is_crosstalk_free: bool,
    /// A level high enough to repair a plan that overfills a duct or breaks the limit on fibres.
    pub repair_level: Option<u32>,
    pub time: Option<Time>,
}

/// The seconds that a search has.
#[derive(Clone, Copy)]
pub(super) struct Time {
    pub limit: f64,
    pub left: f64,
}

/// What to try next.
#[derive(PartialEq)]
enum Tactic {
    /// Lays the fibres anew, up to this level, as the plan breaks a limit that more outlay may mend.
    Repair { level: u32 },
    /// Packs the first plan into fewer cores, which is the quickest gain.
    Compact,
    /// Rounds a design of fractional fibres, to lower the outlay or to repair the plan.
    Dive,
    /// Doubles a counter-propagating plan, which may take fewer fibres than the conventional one has.
    Mirror,
    /// Anneals a design with less outlay. The plan is `surplus` units above its bound or budget.
    Shrink { surplus: u32 },
    /// Lowers the outlay by removing fibres from the current plan.
    Trim,
    /// Seeks a plan with less outlay that, like the current one, has no crosstalk.
    Economise { surplus: u32 },
    /// Lays the fibres anew, for less crosstalk.
    Redesign,
    /// Keeps the fibres, and anneals the lightpaths.
    Polish,
}

impl Policy {
    pub fn new(project: &Project, tariff: &Tariff) -> Self {
        let (Question { network, demands, rules, kept, .. }, solver) =
            (&project.question, &project.solver);
        let slowness = match rules.protect {
            Protection::None => 1.0,
            Protection::Dedicated => 2.0,
            Protection::Shared => 3.0,
        };
        let demands = demands.count() as f64;
        let is_fixed = solver.time_limit.is_none() || solver.method == Method::Exact;
        let least_effort = (demands * 0.08).clamp(5.0, 500.0) * slowness;
        let has_crosstalk_limit = rules.crosstalk_limit;
        let size = network.links.len() as f64 / LINKS_FOR_ANNEALING;
        let mut accounts = vec![(Strategy::Dive, 1.0), (Strategy::Anneal, size * size)];
        if project.is_fitted_by_core() || has_crosstalk_limit {
            accounts.push((Strategy::Trim, 0.5));
        }
        let account = |(strategy, weight): (Strategy, f64)| StrategyAccount {
            strategy,
            weight,
            charge: least_effort * (weight - 1.0).max(0.0),
        };
        Self {
            budget: is_fixed.then(|| (EFFORT_PER_DEMAND * demands).clamp(EFFORTS.0, EFFORTS.1)),
            effort_spent: 0.0,
            seconds_spent: 0.0,
            steps: 0,
            stride: u32::MAX,
            shrink_goal: Goal::Capacity,
            shrink_effort: least_effort,
            dive_effort: least_effort,
            least_effort,
            fill: FIRST_FILL,
            dives: 0,
            accounts: accounts.into_iter().map(account).collect(),
            unit: tariff.level_stride(),
            is_by_count: tariff.aim() == Aim::Fibres,
            has_crosstalk_limit,
            is_compact_due: !project.is_fitted_by_core(),
            is_mirror_due: rules.mode == Mode::Co
                && solver.method == Method::Search
                && kept.is_none()
                && !has_crosstalk_limit,
            failed_redesigns: 0,
        }
    }

    fn shrinking_ends(&self) -> f64 {
        if self.is_by_count { FIBRE_SHRINKING_ENDS } else { COST_SHRINKING_ENDS }
    }

    /// The share of the search that has passed.
    pub fn progress(&self, time: Option<Time>) -> f64 {
        let by_effort = self.budget.map_or(0.0, |budget| self.effort_spent / budget);
        let by_clock = time.map_or(0.0, |Time { limit, left }| 1.0 - left / limit);
        by_effort.max(by_clock).min(1.0)
    }

    /// Whether fewer fibres have become hard to find.
    pub fn is_struggling(&self) -> bool {
        self.shrink_effort.max(self.dive_effort) > 1.5 * self.least_effort
    }

    /// The effort that one of the parallel steps can still spend.
    fn effort_left(&self, time: Option<Time>) -> f64 {
        let speed = (self.effort_spent + 25.0) / (self.seconds_spent + 0.05);
        let by_clock = time.map_or(f64::MAX, |time| 0.8 * time.left * speed);
        let share = |budget| (budget - self.effort_spent) / PARALLEL_STEPS as f64;
        by_clock.min(self.budget.map_or(f64::MAX, share))
    }

    /// The next step, unless too little effort is left.
    pub fn next_step(&mut self, status: &SearchStatus) -> Option<Step> {
        let &SearchStatus { level, budget, time, .. } = status;
        let left = self.effort_left(time);
        let progress = self.progress(time);
        let tactic = self.tactic(status, progress);
        if left < self.least_effort.min(20.0) / 2.0 && (time.is_some() || tactic != Tactic::Mirror)
        {
            return None;
        }
        let whole = left / (1.0 - progress).max(0.01);
        self.steps += 1;
        let (action, effort) =
            match tactic {
                Tactic::Repair { level } => {
                    (Action::Lay(Goal::Capacity, level), self.shrink_effort.min(whole / 6.0))
                }
                Tactic::Compact => {
                    self.is_compact_due = false;
                    (Action::Compact, 1.0)
                }
                Tactic::Dive => (Action::Dive(self.next_dive()), self.dive_effort.min(whole / 4.0)),
                Tactic::Mirror => {
                    self.is_mirror_due = false;
                    // Without a time limit, the counter-propagating search gets its full budget.
                    let effort = self.budget.filter(|_| time.is_none()).unwrap_or(left / 2.0);
                    let effort = effort.ceil() as u32;
                    return Some(Step { number: self.steps, effort, action: Action::Mirror });
                }
                Tactic::Trim => (Action::Trim, (2.0 * self.shrink_effort).min(whole / 6.0)),
                Tactic::Shrink { surplus } => {
                    let stride = self.next_stride(surplus, budget.is_some());
                    let lower = level - stride * self.unit;
                    (Action::Lay(self.shrink_goal, lower), self.shrink_effort.min(whole / 6.0))
                }
                Tactic::Economise { surplus } => {
                    // Strides long and short take turns, as a miss says little about what can be done.
                    let stride = surplus.div_ceil(2 << (self.steps % 5));
                    (Action::Lay(Goal::Crosstalk, level - stride * self.unit), whole / 16.0)
                }
                Tactic::Redesign => {
                    let allowed = budget.map_or(level, |most| {
                        if self.is_by_count { most.min(2 * level) } else { most }
                    });
                    (Action::Lay(Goal::Crosstalk, allowed), whole * (0.03 + 0.5 * progress))
                }
                // A later step may still lay the fibres anew, and undo this one's work.
                Tactic::Polish if progress < self.shrinking_ends() => {
                    (Action::Polish, whole / 10.0)
                }
                Tactic::Polish => (Action::Polish, left),
            };
        let effort = effort.min(left).ceil();
        if let Some(account) = self.account(action) {
            account.charge += account.weight * effort;
        }
        Some(Step { number: self.steps, effort: effort as u32, action })
    }

    /// The step that tries the orders of least cost from `first` on.
    pub fn step_of_orders(&mut self, first: u32) -> Step {
        self.steps += 1;
        Step { number: self.steps, effort: 1, action: Action::Orders(first) }
    }

    fn tactic(
        &self,
        &SearchStatus { level, bound, budget, repair_level, is_crosstalk_free, .. }: &SearchStatus,
        progress: f64,
    ) -> Tactic {
        let enough = bound.max(budget.unwrap_or(0) / self.unit * self.unit);
        // A plan over its budget is refused, so with a budget the search may shrink to the end.
        let may_lay = progress < self.shrinking_ends() || budget.is_some();
        // Each failure makes a redesign rarer.
        let is_turn_to_redesign = (self.steps + 1) % (2 + self.failed_redesigns) < 2;
        let strategy =
            self.accounts.iter().min_by(|a, b| a.charge.total_cmp(&b.charge)).map(|it| it.strategy);
        match (repair_level, strategy) {
            (Some(_), Some(Strategy::Dive)) => Tactic::Dive,
            (Some(level), _) => Tactic::Repair { level },
            _ if level > enough && self.is_compact_due => Tactic::Compact,
            _ if level > enough && self.is_mirror_due && progress > MIRROR_WAITS => Tactic::Mirror,
            (_, Some(strategy)) if level > enough && may_lay => match strategy {
                Strategy::Dive => Tactic::Dive,
                Strategy::Anneal => {
                    Tactic::Shrink { surplus: (level - enough).div_ceil(self.unit) }
                }
                Strategy::Trim => Tactic::Trim,
            },
            _ if is_crosstalk_free && budget.is_some() && level >= bound + self.unit => {
                Tactic::Economise { surplus: (level - bound) / self.unit }
            }
            _ if may_lay && is_turn_to_redesign && progress < REDESIGNING_ENDS => Tactic::Redesign,
            _ => Tactic::Polish,
        }
    }

    /// The next dive. Some start afresh, as the current fibres may be a poor local optimum.
    fn next_dive(&mut self) -> Dive {
        self.dives += 1;
        // The first two dives run in parallel, and one of them plays safe.
        let permille =
            if self.dives == 1 { self.fill.saturating_sub(2 * FILL_STEP) } else { self.fill };
        Dive { is_afresh: self.dives <= 2 || self.dives.is_multiple_of(3), permille }
    }

    fn account(&mut self, action: Action) -> Option<&mut StrategyAccount> {
        let strategy = match action {
            Action::Dive(_) => Strategy::Dive,
            Action::Lay(goal, _) if goal == self.shrink_goal => Strategy::Anneal,
            Action::Trim => Strategy::Trim,
            Action::Lay(..)
            | Action::Polish
            | Action::Compact
            | Action::Mirror
            | Action::Orders(_) => return None,
        };
        self.accounts.iter_mut().find(|account| account.strategy == strategy)
    }

    /// The units to drop next: straight to a limit, or half way to the bound, which may be out of reach.
    fn next_stride(&mut self, surplus: u32, has_limit: bool) -> u32 {
        self.stride = self.stride.min(if has_limit { surplus } else { surplus.div_ceil(2) });
        // Parallel steps try different strides.
        if self.steps.is_multiple_of(2) { self.stride.div_ceil(2) } else { self.stride }
    }

    /// Adapts to a step's result. `built` is the level of the step's plan, if that fits its ducts.
    pub fn learn(&mut self, report: &StepReport, built: Option<u32>, status: &SearchStatus) {
        // These steps run another method, with a budget of its own.
        if matches!(report.step.action, Action::Mirror | Action::Orders(_)) {
            return;
        }
        // Even a step that fails at once must bring the end nearer.
        self.effort_spent += report.effort.max(0.1);
        self.seconds_spent += report.seconds;
        let has_gained = built.is_some_and(|built| built < status.level);
        if let Some(account) = self.account(report.step.action).filter(|_| has_gained) {
            account.charge /= 4.0;
        }
        match report.step.action {
            Action::Lay(goal, aim) => self.learn_from_design(goal, aim, built, status),
            Action::Dive(Dive { permille, .. }) => {
                self.fill = match report.shortfall {
                    None => (permille + FILL_STEP).max(self.fill).min(MOST_FILL),
                    // The limit may leave half of the slots dark, and small steps would never get there.
                    Some(share) if self.has_crosstalk_limit && share < 0.97 => {
                        (f64::from(permille) * (0.4 + 0.6 * share)) as u32
                    }
                    Some(_) => permille.saturating_sub(FILL_STEP / 2),
                };
                self.dive_effort = (self.dive_effort * 1.5).min(1e7);
            }
            Action::Polish
            | Action::Compact
            | Action::Trim
            | Action::Mirror
            | Action::Orders(_) => {}
        }
    }

    fn learn_from_design(
        &mut self,
        goal: Goal,
        aim: u32,
        built: Option<u32>,
        status: &SearchStatus,
    ) {
        let stride = status.level.saturating_sub(aim) / self.unit;
        let is_repair = status.repair_level.is_some();
        match built {
            Some(built) if built <= aim => {}
            // The traffic fitted, but the crosstalk limit added fibres, so designs should aim at less crosstalk.
            Some(_) if stride > 0 && goal == Goal::Capacity && self.has_crosstalk_limit => {
                self.shrink_goal = Goal::Crosstalk;
            }
            // The step missed its target, but still made progress.
            Some(built) if built < status.level => {}
            // A repair, or dropping even one unit, was too hard for the step's effort.
            _ if is_repair || stride == 1 => {
                self.shrink_effort = (self.shrink_effort * 1.4).min(1e7);
                if is_repair || built.is_none() {
                    self.shrink_goal = Goal::Capacity;
                }
            }
            // The step aimed at no lower level, and found no plan within its target.
            _ if stride == 0 => self.failed_redesigns += u32::from(goal == Goal::Crosstalk),
            // The step dropped too many units at once.
            _ => self.stride = self.stride.min(stride / 2),
        }
    }
}
