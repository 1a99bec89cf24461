//! An exercise that a link sets: its question, what it locks and hides, and the student's attempt.

use std::sync::Arc;

use contraflow_core::model::{Aim, Link, LinkId, Method, Mode, Project, Question};

use crate::state::alert::Alert;
use crate::state::comparison::Comparison;
use crate::state::draft::Draft;
use crate::state::fields::Values;

/// The fields that set an exercise or answer it.
pub const FIELDS: [&str; 8] =
    ["question", "task", "task-mode", "lock", "free", "hide", "attempt", "checked"];
/// The fields that hold the student's work.
pub const ANSWERS: [&str; 3] = ["attempt", "pattern", "checked"];

/// What the student hands in.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Task {
    /// A number of fibres for each link.
    Lay,
    /// The fibres, or the cost, of the best plan.
    Guess,
    /// The directions of the cores in the lesson's one fibre.
    Pattern,
}

#[derive(Clone, Copy)]
pub struct Exercise<'a>(pub &'a Values);

impl<'a> Exercise<'a> {
    pub fn is_set(self) -> bool {
        !self.0.get("question").is_empty()
            || self.task().is_some()
            || self.hides_answer()
            || !self.0.get("lock").is_empty()
    }

    pub fn task(self) -> Option<Task> {
        match self.0.get("task") {
            "lay" => Some(Task::Lay),
            "guess" => Some(Task::Guess),
            "pattern" => Some(Task::Pattern),
            _ => None,
        }
    }

    pub fn hides_answer(self) -> bool {
        self.0.is_ticked("hide")
    }

    /// Whether the map shows the student's fibres, in place of a plan's.
    pub fn is_laying(self) -> bool {
        self.task() == Some(Task::Lay) && self.hides_answer()
    }

    pub fn shows_best_pattern(self) -> bool {
        self.task() == Some(Task::Pattern) && !self.hides_answer()
    }

    /// The design that the exercise asks about.
    pub fn mode(self) -> Mode {
        self.0.get("task-mode").parse().unwrap_or(Mode::Counter)
    }

    /// Whether a field is locked. `lock` lists fields, or is `all`; `free` lists the exceptions.
    pub fn locks(self, field: &str) -> bool {
        let lists =
            |list, name| self.0.get(list).split(',').any(|listed: &str| listed.trim() == name);
        (lists("lock", "all") || lists("lock", field)) && !lists("free", field)
    }

    pub fn attempt(self) -> &'a str {
        self.0.get(if self.task() == Some(Task::Pattern) { "pattern" } else { "attempt" })
    }

    /// Whether the student has asked for the score of this very attempt.
    pub fn is_checked(self) -> bool {
        !self.attempt().is_empty() && self.0.get("checked") == self.attempt()
    }

    /// The student's fibres on each link, in an attempt at [`Task::Lay`].
    pub fn fibres(self, links: usize) -> Vec<u32> {
        let mut counts = self.attempt().split('.').map(|count| count.parse().unwrap_or(0));
        (0..links).map(|_| counts.next().unwrap_or(0).min(9999)).collect()
    }

    /// The student's fibres on each link, plus the installed ones.
    pub fn all_fibres(self, project: &Project) -> Vec<u32> {
        let fibres = self.fibres(project.question.network.links.len()).into_iter().enumerate();
        fibres.map(|(link, count)| count.saturating_add(given_fibres(project, link))).collect()
    }

    /// The number of fibres that one click lays.
    pub fn step(self) -> u32 {
        if self.mode() == Mode::Co { 2 } else { 1 }
    }

    /// The attempt with another count of fibres in one link.
    pub fn with_fibres(self, links: usize, link: LinkId, change: impl Fn(u32) -> u32) -> String {
        let mut fibres = self.fibres(links);
        if let Some(own) = fibres.get_mut(link) {
            *own = change(*own);
        }
        Vec::from_iter(fibres.iter().map(u32::to_string)).join(".")
    }
}

/// Why an exercise on this design has no answer to score against.
pub fn obstacle(fault: Option<&Alert>, result: Option<&Comparison>, mode: Mode) -> Option<String> {
    let of_result = || match result?.design(mode) {
        Some(design) if design.is_within_limits => None,
        Some(_) => Some("No plan was found that keeps to the limits on fibres and cost.".into()),
        None => Some("The plan that is grown is of another design.".into()),
    };
    fault.map(|fault| fault.message.clone()).or_else(of_result)
}

/// The installed fibres that the student need not lay. If the aim is fibres, every lit one counts.
pub fn given_fibres(project: &Project, link: LinkId) -> u32 {
    let Question { network, rules, .. } = &project.question;
    network.links[link].duct.installed.filter(|_| rules.minimise == Aim::Cost).unwrap_or(0)
}

/// The search that tells whether the fibres which the student has laid carry the traffic.
pub fn trial_of_attempt(draft: &Draft, project: &Project) -> Option<Project> {
    let exercise = Exercise(&draft.values);
    (exercise.task() == Some(Task::Lay) && exercise.is_checked()).then_some(())?;
    let mut trial = draft.design(project, exercise.mode());
    trial.switch_to(Method::Search);
    let links = &mut Arc::make_mut(&mut trial.question.network).links;
    for (Link { duct, .. }, fibres) in links.iter_mut().zip(exercise.all_fibres(project)) {
        duct.max_fibres = Some(fibres.min(duct.max_fibres.unwrap_or(u32::MAX)));
        duct.installed = duct.installed.min(duct.max_fibres);
    }
    Some(trial)
}
