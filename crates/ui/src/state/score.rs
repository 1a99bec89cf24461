//! How good a student's attempt is, against the optimum.

use contraflow_core::model::{Aim, Plan, Refusal};
use contraflow_figures::text::words::{counted, grouped, rounded};
use contraflow_worker::lesson::Facts;

use crate::state::exercise::{Exercise, Task};
use crate::state::jobs::Owner;
use crate::state::page::State;
use crate::state::painter;

pub struct Score {
    /// The points, out of 100.
    pub points: u32,
    pub reason: String,
}

/// The attempt's score, once the student has asked for it and it has been computed.
pub fn of(state: &State) -> Option<Score> {
    let exercise = Exercise(state.values());
    let best = || Some(&state.finished()?.design(exercise.mode())?.plan);
    match exercise.task().filter(|_| exercise.is_checked())? {
        Task::Lay => of_fibres(state, best()?),
        Task::Guess => Some(of_guess(exercise.attempt(), best()?)),
        Task::Pattern => of_pattern(state),
    }
}

/// The answer in words; none while it is hidden, or has yet to be computed.
pub fn answer(state: &State) -> Option<String> {
    let exercise = Some(Exercise(state.values())).filter(|exercise| !exercise.hides_answer())?;
    if exercise.task()? == Task::Pattern {
        let Facts::Fibre { least, .. } = state.lesson.facts()? else { return None };
        return Some(format!(
            "The answer is drawn below, and has a crosstalk of {}. Hide it to return to yours.",
            grouped(*least)
        ));
    }
    let best = &state.finished()?.design(exercise.mode())?.plan;
    Some(format!(
        "The answer: {} has {}, as the map shows.",
        best_name(best),
        outlay_words(best, best.outlay())
    ))
}

/// Full marks are for the optimum alone.
fn points(least: f64, own: f64) -> u32 {
    if own <= least { 100 } else { (100.0 * least / own) as u32 }
}

fn nothing(reason: impl Into<String>) -> Option<Score> {
    Some(Score { points: 0, reason: reason.into() })
}

fn outlay_words(best: &Plan, outlay: f64) -> String {
    match best.rules.minimise {
        Aim::Cost => format!("a cost of {}", rounded(outlay)),
        _ => counted(outlay as u64, "fibre"),
    }
}

fn best_name(best: &Plan) -> &'static str {
    let bound = match best.rules.minimise {
        Aim::Cost => best.summary.cost_bound,
        _ => best.summary.lower_bound.map(f64::from),
    };
    if bound >= Some(best.outlay()) {
        "the optimum"
    } else {
        "the best plan that the page has found"
    }
}

/// The number or the cost of an attempt's fibres, whichever is the aim.
pub fn outlay(best: &Plan, fibres: &[u32]) -> f64 {
    let of_link = |(link, &count): (usize, &u32)| match best.rules.minimise {
        Aim::Cost => f64::from(count) * best.catalogue.price(&best.network.links[link]),
        _ => count.into(),
    };
    fibres.iter().enumerate().map(of_link).fold(0.0, |sum, part| sum + part)
}

pub fn laid_words(best: &Plan, fibres: &[u32]) -> String {
    let count = counted(fibres.iter().map(|&count| u64::from(count)).sum::<u64>(), "fibre");
    match best.rules.minimise {
        Aim::Cost => format!("{count}, at {}", outlay_words(best, outlay(best, fibres))),
        _ => count,
    }
}

fn of_fibres(state: &State, best: &Plan) -> Option<Score> {
    let job = state.jobs.of(Owner::Attempt).filter(|job| !job.is_working())?;
    if let Some(alert) = job.fault() {
        return nothing(format!("Your fibres do not carry the traffic. {}", alert.message));
    }
    match job.schedule.runs()[0].result() {
        Ok(own) if own.assessment.unprotected.len() > best.assessment.unprotected.len() => {
            return nothing("Your fibres leave some demands without a backup.");
        }
        Ok(_) => {}
        Err(Refusal::DuctsFull { links, is_proved, .. }) => {
            let named = links[..links.len().min(6)].join(", ");
            return nothing(match is_proved {
                true => format!(
                    "Your fibres cannot carry the traffic: there is too little room across {named}, taken together."
                ),
                false => format!(
                    "The page found no way to carry the traffic in your fibres. Its nearest try needed more in {named}, though fewer may do."
                ),
            });
        }
        Err(refusal) => return nothing(refusal.to_string()),
    }
    let own = outlay(best, &Exercise(state.values()).fibres(best.network.links.len()));
    let (least, name) = (best.outlay(), best_name(best));
    // Allow for rounding, as the plan sums its prices in another order.
    let own = if (own - least).abs() <= 1e-9 * least { least } else { own };
    let reason = match own {
        _ if own == least => format!("Your fibres carry the traffic, and match {name}."),
        _ if own < least => format!("Your fibres carry the traffic, and beat {name}."),
        _ => format!(
            "Your fibres carry the traffic with {}, where {name} has {}.",
            outlay_words(best, own),
            outlay_words(best, least)
        ),
    };
    Some(Score { points: points(least, own), reason })
}

fn of_guess(guess: &str, best: &Plan) -> Score {
    let Some(guess) = guess.trim().parse().ok().filter(|guess: &f64| *guess >= 0.0) else {
        return Score { points: 0, reason: "Your answer is no number of 0 or more.".into() };
    };
    let (truth, name) = (best.outlay(), best_name(best));
    // The page itself gives a cost to three or four digits, so that many are enough.
    let is_cost = best.rules.minimise == Aim::Cost;
    let guess = if is_cost && rounded(guess) == rounded(truth) { truth } else { guess };
    let reason = match guess {
        _ if guess == truth => format!("Right: {name} has {}.", outlay_words(best, truth)),
        _ if guess < truth => format!("That is less than {name} has."),
        _ => format!("That is more than {name} has."),
    };
    Score { points: points(guess.min(truth), guess.max(truth)), reason }
}

fn of_pattern(state: &State) -> Option<Score> {
    let Facts::Fibre { pattern, crosstalk, is_full, least, .. } = state.lesson.facts()? else {
        return None;
    };
    (*pattern == painter::pattern(state.values())).then_some(())?;
    let reason = match [crosstalk, least].map(|&crosstalk| grouped(crosstalk)) {
        _ if !is_full => {
            return nothing("Every slot of every core must be lit. Press “Light everything”.");
        }
        _ if crosstalk == least => "No pattern is quieter.".into(),
        [own, least] => format!("Your pattern has a crosstalk of {own}, and the optimum {least}."),
    };
    Some(Score { points: points(*least as f64, *crosstalk as f64), reason })
}
