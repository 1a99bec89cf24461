//! Carries out tasks, in a worker.

use std::collections::VecDeque;

use contraflow_core::model::{Diagnostic, Project};
use contraflow_core::planning::{Report, Task};
use contraflow_core::solve::Problem;

use crate::{Packed, PlannerReply, PlannerRequest, serve};

/// The page plans several modes side by side, and finding routes is worth doing once for each.
const PROBLEMS_KEPT: usize = 4;

/// If `pose` refuses a project without a reason, that is left to the optimiser.
pub fn serve_tasks(
    pose: fn(&Project) -> Result<Problem, Option<Packed<Diagnostic>>>,
    execute: fn(Task, &Problem, &mut dyn FnMut(Report)),
) {
    let mut known: VecDeque<(Vec<u8>, Problem)> = VecDeque::new();
    serve(move |PlannerRequest { project, task }, reply| {
        let place = known.iter().position(|(bytes, _)| bytes == project.bytes());
        let problem = match place.and_then(|place| known.remove(place)) {
            Some((_, problem)) => Ok(problem),
            None => pose(&project.unpack()),
        };
        let executed = problem.map(|problem| {
            known.truncate(PROBLEMS_KEPT - 1);
            execute(task.unpack(), &problem, &mut |report| {
                reply(PlannerReply::Report(Packed::new(&report)))
            });
            known.push_front((project.bytes().to_vec(), problem));
        });
        reply(match executed {
            Ok(()) => PlannerReply::Done,
            Err(reason) => PlannerReply::Refused(reason),
        });
    });
}
