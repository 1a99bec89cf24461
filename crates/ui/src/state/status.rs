//! The line beside the result, and the caption of its figures.

use contraflow_figures::text::words::{counted, grouped, rounded};

use crate::state::alert;
use crate::state::comparison::{self, Comparison};
use crate::state::jobs::{Job, Owner};
use crate::state::page::State;
use crate::state::wording::{how_made, method, tries};

pub fn line(state: &State) -> String {
    let (job, result) = match (state.jobs.of(Owner::Comparison), state.current()) {
        _ if state.is_reading() => return "Reading…".into(),
        (Some(job), Some(result)) => (job, result),
        (Some(job), None) if job.is_working() => return "Planning…".into(),
        _ if state.shown.is_none() => {
            return state.lack().unwrap_or("There is no plan yet.").into();
        }
        _ => return "This is the previous result. It does not match the settings.".into(),
    };
    if state.is_busy() {
        return format!("Planning by {}…", progress(job));
    }
    let refusals = comparison::refusals(job)
        .map(|(mode, refusal)| format!("{}: {} ", mode.title(), alert::worded(&refusal)));
    match String::from_iter(refusals) {
        refusals if refusals.is_empty() => format!("Planned {}.", how_made(result)),
        refusals => format!("{refusals}This is the nearest plan {}.", how_made(result)),
    }
}

fn progress(job: &Job) -> String {
    let solver = &job.inputs.projects[0].solver;
    let share = job.schedule.progress();
    if !solver.method.is_greedy() {
        return format!("{}: {} %", method(solver), (100.0 * share) as u32);
    }
    let done = grouped((share * f64::from(solver.orders)).max(1.0) as u64);
    format!("{}: {done} of {}", solver.method.title(), tries(solver.orders))
}

/// The caption of a saved figure of the plans.
pub fn caption(state: &State) -> String {
    match (state.finished(), state.jobs.of(Owner::Comparison)) {
        (Some(result), _) => format!("{}, planned {}.", subject(result), how_made(result)),
        (None, Some(job)) => state.current().map_or_else(String::new, |result| {
            format!("{}: the best plans so far, not final, by {}.", subject(result), progress(job))
        }),
        (None, None) => String::new(),
    }
}

/// The case in brief, such as `NSFNET, 7 cores, 1,000 demands, X 40, AR 3, seed 1`.
fn subject(result: &Comparison) -> String {
    let plan = &result.designs[0].plan;
    let mut parts = vec![
        result.placed_network.name.clone(),
        counted(result.cores(), "core"),
        counted(plan.demands().count(), "demand"),
    ];
    parts.extend(plan.traffic.as_ref().map(|traffic| format!("X {}", traffic.x)));
    parts.extend(result.ar.map(|ar| format!("AR {}", rounded(ar))));
    parts.push(format!("seed {}", plan.solver.seed));
    parts.join(", ")
}
