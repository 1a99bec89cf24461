//! The line beside the result, and the caption of its figures.

use contraflow_figures::words::grouped;

use crate::state::jobs::{Job, Owner};
use crate::state::page::State;
use crate::state::wording::{making, method, tries};
use crate::state::{alert, comparison};

/// The line beside the result.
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
        refusals if refusals.is_empty() => format!("Planned {}.", making(result)),
        refusals => format!("{refusals}This is the nearest plan {}.", making(result)),
    }
}

fn progress(job: &Job) -> String {
    let settings = &job.question.projects[0].scenario.settings;
    let share = job.batch.progress();
    if !settings.method.is_greedy() {
        return format!("{}: {} %", method(settings), (100.0 * share) as u32);
    }
    let done = grouped((share * f64::from(settings.orders)).max(1.0) as u64);
    format!("{}: {done} of {}", settings.method.title(), tries(settings.orders))
}

/// The caption of a saved figure of the plans.
pub fn caption(state: &State) -> String {
    match (state.finished(), state.jobs.of(Owner::Comparison)) {
        (Some(result), _) => format!("{}, planned {}.", result.site.name, making(result)),
        (None, Some(job)) if state.current().is_some() => format!(
            "{}: the best plans so far, not final, by {}.",
            state.draft().network_title(),
            progress(job)
        ),
        _ => String::new(),
    }
}
