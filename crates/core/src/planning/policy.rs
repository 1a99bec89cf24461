//! Decides what the optimiser tries next, and for how long.

use super::task::StepReport;
use crate::model::{
    Action, Aim, Dive, Goal, Method, Mode, Project, Protection, Question, Step, Tariff,
};

/// Without a time limit, the effort of a whole search: so much for each demand, within these ends.
const EFFORT_PER_DEMAND: f64 = 8.0;
const EFFORTS: (f64, f64) = (200.0, 16_000.0);
/// Until this share of a search has passed, it tries for less outlay. Costs fall in smaller steps than
/// counts of fibres, and so for longer.
const SHRINKING_ENDS: f64 = 0.75;
const SAVING_ENDS: f64 = 0.85;
/// After this share it only polishes, even with fibres to spare.
const REDESIGNING_ENDS: f64 = 0.8;
/// By then a conventional search is mostly within twice the other's bound, and need not run that.
const MIRROR_WAITS: f64 = 0.5;
/// Without a time limit, this many steps start from the same plan.
pub(super) const STEPS_ABREAST: usize = 2;
/// In thousandths of a core: the fill of the first dive, the most of any, and by how much each moves it.
const FIRST_FILL: u32 = 960;
const MOST_FILL: u32 = 995;
const FILL_STEP: u32 = 8;
/// Annealing a design is as good a bet as diving on a network of so many links, and worse on more.
const LINKS_FOR_ANNEALING: f64 = 40.0;

#[derive(Clone)]
pub(super) struct Policy {
    /// The effort of the whole search, if that is fixed.
    pub budget: Option<f64>,
    effort_spent: f64,
    seconds_spent: f64,
    steps: u32,
    /// How many units to drop at once.
    stride: u32,
    shrink_goal: Goal,
    shrink_effort: f64,
    dive_effort: f64,
    least_effort: f64,
    fill: u32,
    dives: u32,
    /// The ways to less outlay that suit the project.
    savers: Vec<Saver>,
    /// The levels in the least change of outlay: a fibre, a conventional pair, or a step of cost.
    unit: u32,
    is_by_count: bool,
    is_compact_due: bool,
    is_mirror_due: bool,
    has_crosstalk_limit: bool,
    failed_redesigns: u32,
}

/// A way to less outlay. That with the least debt goes next.
#[derive(Clone)]
struct Saver {
    way: Way,
    /// The effort that it has had since it last gained, times its handicap.
    debt: f64,
    handicap: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Way {
    Dive,
    Anneal,
    Trim,
}

/// Where a search stands, in [levels](Tariff::level) of outlay.
pub(super) struct Standing {
    pub level: u32,
    pub bound: u32,
    /// What is there to be spent on less crosstalk.
    pub budget: Option<u32>,
    /// The plan has no crosstalk.
    pub is_silent: bool,
    /// If the plan overfills a duct or has too many fibres for their cost: enough to mend that.
    pub relief: Option<u32>,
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
    /// The plan breaks a limit that more outlay may mend: lay the fibres anew, up to this level.
    Relieve { level: u32 },
    /// The first plan wastes cores, which is the quickest to mend.
    Compact,
    /// The plan has more outlay than it must or may have: round a design of fractional fibres.
    Dive,
    /// A conventional plan may have over twice the fibres of a counter-propagating one.
    Mirror,
    /// The plan has so many more units of outlay than it must or may have: lay less.
    Shrink { surplus: u32 },
    /// The same, by taking fibres from the plan in hand.
    Trim,
    /// The budget has bought all the quiet that there is: seek the same with less outlay.
    Economise { surplus: u32 },
    /// Lay the fibres anew, for less crosstalk.
    Redesign,
    /// Keep the fibres, and anneal.
    Polish,
}

/// What a step that laid fibres has shown.
enum Finding {
    /// It built a plan in the fibres that it aimed at, or at least in fewer than before.
    Progress,
    /// Its traffic fitted, but the crosstalk limit added fibres: a quieter design would need fewer.
    SpoiltByLimit,
    /// It aimed at no fewer fibres, and found no plan in them.
    NoRedesign,
    /// Even one fibre fewer was too hard for its effort.
    TooLittleEffort { has_fitted: bool },
    /// It dropped too many fibres at once.
    TooLongAStride { stride: u32 },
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
        let mut savers = vec![(Way::Dive, 1.0), (Way::Anneal, size * size)];
        if project.is_fitted_by_core() || has_crosstalk_limit {
            savers.push((Way::Trim, 0.5));
        }
        let saver = |(way, handicap): (Way, f64)| Saver {
            way,
            handicap,
            debt: least_effort * (handicap - 1.0).max(0.0),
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
            savers: savers.into_iter().map(saver).collect(),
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
        if self.is_by_count { SHRINKING_ENDS } else { SAVING_ENDS }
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

    /// The effort that one of the steps abreast can still spend.
    fn effort_left(&self, time: Option<Time>) -> f64 {
        let speed = (self.effort_spent + 25.0) / (self.seconds_spent + 0.05);
        let by_clock = time.map_or(f64::MAX, |time| 0.8 * time.left * speed);
        let share = |budget| (budget - self.effort_spent) / STEPS_ABREAST as f64;
        by_clock.min(self.budget.map_or(f64::MAX, share))
    }

    /// None once too little effort is left.
    pub fn next_step(&mut self, standing: &Standing) -> Option<Step> {
        let &Standing { level, budget, time, .. } = standing;
        let left = self.effort_left(time);
        let progress = self.progress(time);
        let tactic = self.tactic(standing, progress);
        if left < self.least_effort.min(20.0) / 2.0 && (time.is_some() || tactic != Tactic::Mirror)
        {
            return None;
        }
        let whole = left / (1.0 - progress).max(0.01);
        self.steps += 1;
        let (action, effort) =
            match tactic {
                Tactic::Relieve { level } => {
                    (Action::Lay(Goal::Capacity, level), self.shrink_effort.min(whole / 6.0))
                }
                Tactic::Compact => {
                    self.is_compact_due = false;
                    (Action::Compact, 1.0)
                }
                Tactic::Dive => (Action::Dive(self.next_dive()), self.dive_effort.min(whole / 4.0)),
                Tactic::Mirror => {
                    self.is_mirror_due = false;
                    // Without a clock it repeats the other search in full.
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
        if let Some(saver) = self.saver(action) {
            saver.debt += saver.handicap * effort;
        }
        Some(Step { number: self.steps, effort: effort as u32, action })
    }

    fn tactic(
        &self,
        &Standing { level, bound, budget, relief, is_silent, .. }: &Standing,
        progress: f64,
    ) -> Tactic {
        let enough = bound.max(budget.unwrap_or(0) / self.unit * self.unit);
        // A plan over its limit is no plan at all, so then it shrinks to the end.
        let may_lay = progress < self.shrinking_ends() || budget.is_some();
        // Each failure makes a redesign rarer.
        let is_turn_to_redesign = (self.steps + 1) % (2 + self.failed_redesigns) < 2;
        let way = self.savers.iter().min_by(|a, b| a.debt.total_cmp(&b.debt)).map(|it| it.way);
        match (relief, way) {
            (Some(_), Some(Way::Dive)) => Tactic::Dive,
            (Some(level), _) => Tactic::Relieve { level },
            _ if level > enough && self.is_compact_due => Tactic::Compact,
            _ if level > enough && self.is_mirror_due && progress > MIRROR_WAITS => Tactic::Mirror,
            (_, Some(way)) if level > enough && may_lay => match way {
                Way::Dive => Tactic::Dive,
                Way::Anneal => Tactic::Shrink { surplus: (level - enough).div_ceil(self.unit) },
                Way::Trim => Tactic::Trim,
            },
            _ if is_silent && budget.is_some() && level >= bound + self.unit => {
                Tactic::Economise { surplus: (level - bound) / self.unit }
            }
            _ if may_lay && is_turn_to_redesign && progress < REDESIGNING_ENDS => Tactic::Redesign,
            _ => Tactic::Polish,
        }
    }

    /// Now and then a dive starts afresh, as the fibres in hand may be a poor local optimum.
    fn next_dive(&mut self) -> Dive {
        self.dives += 1;
        // The first two run abreast, and one of them plays safe.
        let permille =
            if self.dives == 1 { self.fill.saturating_sub(2 * FILL_STEP) } else { self.fill };
        Dive { is_afresh: self.dives <= 2 || self.dives.is_multiple_of(3), permille }
    }

    fn saver(&mut self, action: Action) -> Option<&mut Saver> {
        let way = match action {
            Action::Dive(_) => Way::Dive,
            Action::Lay(goal, _) if goal == self.shrink_goal => Way::Anneal,
            Action::Trim => Way::Trim,
            Action::Lay(..) | Action::Polish | Action::Compact | Action::Mirror => return None,
        };
        self.savers.iter_mut().find(|saver| saver.way == way)
    }

    /// A limit is aimed at directly. The bound may be out of reach, so that way is bisected.
    fn next_stride(&mut self, surplus: u32, has_limit: bool) -> u32 {
        self.stride = self.stride.min(if has_limit { surplus } else { surplus.div_ceil(2) });
        // Steps abreast try different strides.
        if self.steps.is_multiple_of(2) { self.stride.div_ceil(2) } else { self.stride }
    }

    /// The step `built` a plan of this level that fits its ducts, or none.
    pub fn learn(&mut self, report: &StepReport, built: Option<u32>, standing: &Standing) {
        // That is another search, with a budget of its own.
        if report.step.action == Action::Mirror {
            return;
        }
        // Even a step that fails at once must bring the end nearer.
        self.effort_spent += report.effort.max(0.1);
        self.seconds_spent += report.seconds;
        let has_gained = built.is_some_and(|built| built < standing.level);
        if let Some(saver) = self.saver(report.step.action).filter(|_| has_gained) {
            saver.debt /= 4.0;
        }
        match report.step.action {
            Action::Lay(goal, aim) => self.learn_from_design(goal, aim, built, standing),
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
            Action::Polish | Action::Compact | Action::Trim | Action::Mirror => {}
        }
    }

    fn learn_from_design(&mut self, goal: Goal, aim: u32, built: Option<u32>, standing: &Standing) {
        match self.finding(goal, aim, built, standing) {
            Finding::Progress => {}
            Finding::SpoiltByLimit => self.shrink_goal = Goal::Crosstalk,
            Finding::NoRedesign => self.failed_redesigns += u32::from(goal == Goal::Crosstalk),
            Finding::TooLittleEffort { has_fitted } => {
                self.shrink_effort = (self.shrink_effort * 1.4).min(1e7);
                if !has_fitted {
                    self.shrink_goal = Goal::Capacity;
                }
            }
            Finding::TooLongAStride { stride } => self.stride = self.stride.min(stride / 2),
        }
    }

    fn finding(&self, goal: Goal, aim: u32, built: Option<u32>, standing: &Standing) -> Finding {
        let stride = standing.level.saturating_sub(aim) / self.unit;
        match built {
            Some(built) if built <= aim => Finding::Progress,
            Some(_) if stride > 0 && goal == Goal::Capacity && self.has_crosstalk_limit => {
                Finding::SpoiltByLimit
            }
            Some(built) if built < standing.level => Finding::Progress,
            _ if standing.relief.is_some() => Finding::TooLittleEffort { has_fitted: false },
            _ if stride == 0 => Finding::NoRedesign,
            _ if stride == 1 => Finding::TooLittleEffort { has_fitted: built.is_some() },
            _ => Finding::TooLongAStride { stride },
        }
    }
}
