//! The trade-off: the least crosstalk for each number of fibres, or for each cost.

use std::sync::Arc;

use super::{Batch, Run};
use crate::model::settings::{Options, Setting};
use crate::model::{Aim, Diagnostic, Method, Mode, Outcome, Plan, Project, Scenario};

/// For one point, if the project has no time limit.
const SECONDS: f64 = 1.0;
/// Finding the least outlay gets the time of this many points.
const FIRST_POINT_SHARES: f64 = 5.0;
/// A longer range of fibres is thinned out to about this many.
const MOST_POINTS: u32 = 48;
/// A range of costs is divided into this many.
const COST_POINTS: u32 = 24;

/// First the least outlay and the paper's methods; then a search for each limit from that outlay
/// up to the conventional design's by least cost. The time limit is that of one point.
pub fn batch_of(project: &Project) -> Batch {
    let settings = &project.scenario.settings;
    let by = |method, mode| {
        let mut project = project.with(|settings| settings.mode = mode);
        project.switch_to(method);
        project
    };
    let mut least = by(Method::Search, settings.mode);
    least.scenario.settings.time_limit =
        Some(FIRST_POINT_SHARES * settings.time_limit.unwrap_or(SECONDS));
    let mut survey =
        vec![least, by(Method::FirstFit, settings.mode), by(Method::LeastCost, settings.mode)];
    // A kept plan has its mode.
    survey.extend(
        (settings.mode != Mode::Co && project.kept.is_none())
            .then(|| by(Method::LeastCost, Mode::Co)),
    );
    Batch::one_by_one(&survey).followed_by(points)
}

/// The note for a user who has given this setting, if it has no effect on a frontier.
pub fn idle(setting: &'static Setting, options: &Options) -> Option<Diagnostic> {
    let by = |method| {
        let mut options = options.clone();
        options.settings.method = method;
        setting.idle(&options).or_else(|| setting.idle_without_decibels(&options))
    };
    by(Method::LeastCost).and(by(Method::Search))
}

fn points(survey: &[Run]) -> Vec<Project> {
    let first = survey[0].project().with(|settings| {
        settings.time_limit = settings.time_limit.map(|limit| limit / FIRST_POINT_SHARES);
    });
    let (Ok(least), Some(most)) = (survey[0].verdict(), survey.last().and_then(Run::outcome))
    else {
        return Vec::new();
    };
    if first.rules.minimise == Aim::Cost {
        if least.plan.summary.crosstalk == 0 {
            return Vec::new();
        }
        let [least, most] = [least, most].map(|outcome| outcome.assessment.cost);
        let mut costs = Vec::from_iter((1..=COST_POINTS).map(|point| {
            // Four digits are enough to tell the points apart, and easy to type again.
            let cost = least + (most - least) * f64::from(point) / f64::from(COST_POINTS);
            format!("{cost:.3e}").parse().unwrap_or(cost)
        }));
        costs.dedup();
        let point = |cost| {
            let mut point = first.clone();
            point.rules.max_cost = Some(cost);
            point
        };
        return costs.into_iter().filter(|&cost| cost > least).map(point).collect();
    }
    let [fewest, most] = [least, most].map(|outcome| outcome.plan.summary.fibres);
    let copies = first.scenario.settings.mode.copies();
    let step = copies * most.saturating_sub(fewest).div_ceil(copies * MOST_POINTS).max(1);
    let counts = Vec::from_iter((fewest + 1..=most).rev().step_by(step as usize));
    counts
        .into_iter()
        .rev()
        .map(|count| first.with(|settings| settings.max_fibres = Some(count)))
        .collect()
}

/// A frontier, as far as its batch has come.
#[non_exhaustive]
pub struct TradeOff {
    pub aim: Aim,
    /// Each limit on the fibres or the cost, with the quietest plan found that keeps it.
    pub points: Vec<(f64, Outcome)>,
    /// The plans of the paper's methods.
    pub marks: Vec<Outcome>,
}

impl TradeOff {
    pub fn of(batch: &Batch) -> Self {
        let aim = batch.runs().first().map_or(Aim::Fibres, |run| run.project().rules.minimise);
        let runs = batch.runs().iter().filter(|run| run.is_finished() && run.fits_ducts());
        let (marks, found): (Vec<_>, Vec<_>) = runs
            .filter_map(Run::outcome)
            .cloned()
            .partition(|outcome| outcome.plan.settings.method.is_greedy());
        let limit = |outcome: &Outcome| {
            outcome
                .rules
                .max_cost
                .or(outcome.plan.settings.max_fibres.map(f64::from))
                .unwrap_or(outcome.outlay())
        };
        let mut limits = Vec::from_iter(found.iter().map(limit));
        limits.sort_by(f64::total_cmp);
        limits.dedup();
        let quietest = |limit: f64| {
            let allowed = found.iter().filter(|outcome| outcome.outlay() <= limit);
            let best = allowed
                .min_by_key(|outcome| (outcome.plan.summary.crosstalk, outcome.outlay().to_bits()));
            Some((limit, best?.clone()))
        };
        Self { aim, points: limits.into_iter().filter_map(quietest).collect(), marks }
    }

    /// Those of the points, and then the marks.
    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.points.iter().map(|(_, outcome)| outcome).chain(&self.marks)
    }
}

// What follows was released for the paper's problem, and the product no longer uses it.

/// As [`batch_of`].
pub fn batch(scenario: &Scenario) -> Batch {
    batch_of(&scenario.clone().into())
}

/// As [`TradeOff`].
pub struct Frontier {
    /// Each number of fibres, with the quietest plan found that has no more.
    pub points: Vec<(u32, Arc<Plan>)>,
    /// The plans of the paper's methods.
    pub marks: Vec<Arc<Plan>>,
}

impl Frontier {
    pub fn of(batch: &Batch) -> Self {
        let TradeOff { points, marks, .. } = TradeOff::of(batch);
        Self {
            points: points
                .into_iter()
                .map(|(fibres, outcome)| (fibres as u32, outcome.plan))
                .collect(),
            marks: marks.into_iter().map(|outcome| outcome.plan).collect(),
        }
    }

    /// The plans of the points, and then the marks.
    pub fn plans(&self) -> impl Iterator<Item = &Arc<Plan>> {
        self.points.iter().map(|(_, plan)| plan).chain(&self.marks)
    }
}

impl From<&Frontier> for TradeOff {
    fn from(Frontier { points, marks }: &Frontier) -> Self {
        Self {
            aim: Aim::Fibres,
            points: points
                .iter()
                .map(|(fibres, plan)| ((*fibres).into(), plan.clone().into()))
                .collect(),
            marks: marks.iter().cloned().map(Outcome::from).collect(),
        }
    }
}
