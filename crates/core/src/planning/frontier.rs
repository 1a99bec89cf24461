//! The trade-off: the least crosstalk for each number of fibres, or for each cost.

use super::{Batch, Run};
use crate::model::settings::{Options, Setting, TIME_LIMIT};
use crate::model::{Aim, Cure, Diagnostic, Method, Mode, Plan, Project};

/// The time for one point, if the project has no time limit.
const SECONDS: f64 = 1.0;
/// Finding the least outlay gets the time of this many points.
const FIRST_POINT_SHARES: f64 = 5.0;
/// The paper's methods get as long, but at least this many seconds.
const LEAST_SECONDS_OF_A_MARK: f64 = 0.3;
/// A longer range of fibres is thinned out to about this many points.
const MOST_POINTS: u32 = 48;
/// A range of costs is divided into this many points.
const COST_POINTS: u32 = 24;

/// The runs of a frontier: first the least outlay and the paper's methods, then a search for each
/// limit from that outlay up to the conventional least-cost plan's. The time limit is per point.
pub fn batch(project: &Project) -> Batch {
    let mode = project.question.rules.mode;
    let by = |method, mode, seconds| {
        project.with(|project| {
            project.question.rules.mode = mode;
            project.switch_to(method);
            project.solver.time_limit = seconds;
        })
    };
    let limit = project.solver.time_limit;
    let for_least = FIRST_POINT_SHARES * limit.unwrap_or(SECONDS);
    let for_a_mark = limit.map(|_| for_least.max(LEAST_SECONDS_OF_A_MARK));
    let mut survey = vec![
        by(Method::Search, mode, Some(for_least)),
        by(Method::FirstFit, mode, for_a_mark),
        by(Method::LeastCost, mode, for_a_mark),
    ];
    // A kept plan fixes the mode.
    survey.extend(
        (mode != Mode::Co && project.question.kept.is_none())
            .then(|| by(Method::LeastCost, Mode::Co, for_a_mark)),
    );
    Batch::one_by_one(&survey).followed_by(points)
}

/// The note for a user who has given this setting, if it has no effect on a frontier.
pub fn idle(setting: &'static Setting, options: &Options) -> Option<Diagnostic> {
    let by = |method| {
        let mut options = options.clone();
        options.solver.method = method;
        options.idle_in_counts(setting)
    };
    by(Method::LeastCost).and(by(Method::Search))
}

/// The notes for a user whose time limit has proved too short.
pub fn remarks(batch: &Batch) -> Vec<Diagnostic> {
    let causes = [overrun(batch), unimproved_points(batch), shortened_marks(batch)];
    let note = |cause| Diagnostic::new(cause, [Cure::Raise(&TIME_LIMIT)]).about(&TIME_LIMIT);
    causes.into_iter().flatten().map(note).collect()
}

fn overrun(batch: &Batch) -> Option<String> {
    let first_plan_came_late =
        |run: &Run| Some(run.history().first()?.seconds > run.project().solver.time_limit? + 1.0);
    let is_late = |run: &Run| run.lateness().is_some() || first_plan_came_late(run) == Some(true);
    searches(batch).any(is_late).then(|| "Points take longer than their time limit, as the routes and the first pass of each cannot be cut short.".into())
}

fn unimproved_points(batch: &Batch) -> Option<String> {
    let has_crosstalk = |run: &&Run| run.plan().is_some_and(|plan| plan.summary.crosstalk > 0);
    let count = searches(batch)
        .filter(|run| run.is_finished() && run.remark().is_some())
        .filter(has_crosstalk)
        .count();
    (count > 0).then(|| format!("For {count} of the points the search found nothing better than its first pass, so the curve may lie far too high."))
}

fn searches(batch: &Batch) -> impl Iterator<Item = &Run> {
    batch.runs().iter().filter(|run| !run.project().solver.method.is_greedy())
}

fn shortened_marks(batch: &Batch) -> Option<String> {
    let counts = |run: &Run| Some((run.plan()?.solver.orders, run.project().solver.orders));
    let marks = batch.runs().iter().filter(|run| run.is_finished()).filter_map(counts);
    let (tried, asked) = marks.filter(|(tried, asked)| tried < asked).min()?;
    Some(format!(
        "In the time limit, the paper's methods tried as few as {tried} of their {asked} orders, so their marks may lie too high."
    ))
}

fn points(survey: &[Run]) -> Vec<Project> {
    let first = survey[0].project().with(|Project { solver, .. }| {
        solver.time_limit = solver.time_limit.map(|limit| limit / FIRST_POINT_SHARES);
    });
    let (Ok(least), Some(most)) = (survey[0].result(), survey.last().and_then(Run::plan)) else {
        return Vec::new();
    };
    if first.question.rules.minimise == Aim::Cost {
        if least.summary.crosstalk == 0 {
            return Vec::new();
        }
        let [least, most] = [least, most].map(|plan| plan.assessment.cost);
        let mut costs = Vec::from_iter((1..=COST_POINTS).map(|point| {
            // Four digits are enough to tell the points apart, and easy to type again.
            let cost = least + (most - least) * f64::from(point) / f64::from(COST_POINTS);
            format!("{cost:.3e}").parse().unwrap_or(cost)
        }));
        costs.dedup();
        let point = |cost| first.with(|point| point.question.rules.max_cost = Some(cost));
        return costs.into_iter().filter(|&cost| cost > least).map(point).collect();
    }
    let [fewest, most] = [least, most].map(|plan| plan.summary.fibres);
    let copies = first.question.rules.mode.copies();
    let step = copies * most.saturating_sub(fewest).div_ceil(copies * MOST_POINTS).max(1);
    let counts = Vec::from_iter((fewest + 1..=most).rev().step_by(step as usize));
    counts
        .into_iter()
        .rev()
        .map(|count| first.with(|point| point.question.rules.max_fibres = Some(count)))
        .collect()
}

/// A frontier, as far as its batch has come.
pub struct Frontier {
    pub aim: Aim,
    /// Each limit on the fibres or the cost, with the plan of the least crosstalk that keeps it.
    pub points: Vec<(f64, Plan)>,
    /// The plans of the paper's methods.
    pub marks: Vec<Plan>,
}

impl Frontier {
    pub fn of(batch: &Batch) -> Self {
        let aim =
            batch.runs().first().map_or(Aim::Fibres, |run| run.project().question.rules.minimise);
        let runs = batch.runs().iter().filter(|run| run.is_finished() && run.fits_ducts());
        let (marks, found): (Vec<_>, Vec<_>) =
            runs.filter_map(Run::plan).cloned().partition(|plan| plan.solver.method.is_greedy());
        let limit = |plan: &Plan| {
            plan.rules.max_cost.or(plan.rules.max_fibres.map(f64::from)).unwrap_or(plan.outlay())
        };
        let mut limits = Vec::from_iter(found.iter().map(limit));
        limits.sort_by(f64::total_cmp);
        limits.dedup();
        let least_crosstalk = |limit: f64| {
            let allowed = found.iter().filter(|plan| plan.outlay() <= limit);
            let best = allowed.min_by_key(|plan| (plan.summary.crosstalk, plan.outlay().to_bits()));
            Some((limit, best?.clone()))
        };
        Self { aim, points: limits.into_iter().filter_map(least_crosstalk).collect(), marks }
    }

    /// The plans of the points, and then the marks.
    pub fn plans(&self) -> impl Iterator<Item = &Plan> {
        self.points.iter().map(|(_, plan)| plan).chain(&self.marks)
    }
}
