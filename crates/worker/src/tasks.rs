//! The one protocol of the programs that carry out tasks.

use std::collections::VecDeque;

use contraflow::internal::{Report, Work};
use contraflow_core::model::{Diagnostic, Project};
use contraflow_core::planning;
use contraflow_core::solve::Problem;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Packed, serve};

/// The page plans several modes side by side, and finding routes is worth doing once for each.
const SUBJECTS_KEPT: usize = 4;

#[derive(Serialize, Deserialize)]
pub struct TaskRequest<Subject> {
    /// A project or a simulation's setup; none if it is the subject of the worker's last task.
    #[serde(bound = "")]
    pub subject: Option<Packed<Subject>>,
    pub work: Packed<Work>,
}

#[derive(Serialize, Deserialize)]
pub enum TaskReply {
    /// `is_last` repeats [`Report::is_last`], so that a stale report need not be unpacked.
    Report { report: Packed<Report>, is_last: bool },
    /// The task could not begin. No reason means that it needs the optimiser.
    Refused(Option<Packed<Diagnostic>>),
}

type Refusal = Option<Packed<Diagnostic>>;

/// Carries out tasks. Each subject is prepared once, and kept for the next tasks.
pub fn serve_tasks<Subject: Serialize + DeserializeOwned + 'static, Prepared: 'static>(
    prepare: fn(&Subject) -> Result<Prepared, Refusal>,
    execute: impl Fn(Work, &mut Prepared, &mut dyn FnMut(Report)) + 'static,
) {
    // The subject of the last task comes first.
    let mut kept: VecDeque<(Packed<Subject>, Prepared)> = VecDeque::new();
    serve(move |TaskRequest::<Subject> { subject, work }, reply| {
        if let Some(subject) = subject {
            let place = kept.iter().position(|(known, _)| known.bytes() == subject.bytes());
            let known = place.and_then(|place| kept.remove(place)).map(|(_, prepared)| prepared);
            kept.truncate(SUBJECTS_KEPT - 1);
            match known.map_or_else(|| prepare(&subject.unpack()), Ok) {
                Ok(prepared) => kept.push_front((subject, prepared)),
                Err(reason) => return reply(TaskReply::Refused(reason)),
            }
        }
        execute(work.unpack(), &mut kept[0].1, &mut |report| {
            reply(TaskReply::Report { report: Packed::new(&report), is_last: report.is_last() })
        });
    });
}

/// [`serve_tasks`] for a program that makes plans.
pub fn serve_plans(
    prepare: fn(&Project) -> Result<Problem, Refusal>,
    execute: fn(planning::Task, &Problem, &mut dyn FnMut(planning::Report)),
) {
    serve_tasks(prepare, move |work, problem, report| {
        if let Work::Plan(task) = work {
            execute(task, problem, &mut |news| report(Report::Plan(news.into())));
        }
    });
}
