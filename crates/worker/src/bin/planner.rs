//! The worker that carries out tasks.

use std::collections::VecDeque;

use contraflow_core::{Error, Problem};
use contraflow_worker::{Packed, PlannerReply, PlannerRequest, serve};

/// The page plans several modes side by side, and finding routes is worth doing once for each.
const PROBLEMS_KEPT: usize = 4;

fn main() {
    let mut known: VecDeque<(Vec<u8>, Problem)> = VecDeque::new();
    serve(move |PlannerRequest { scenario, task }, reply| {
        let place = known.iter().position(|(bytes, _)| bytes == scenario.bytes());
        let problem = match place.and_then(|place| known.remove(place)) {
            Some((_, problem)) => Ok(problem),
            None => Problem::new(&scenario.unpack()),
        };
        let outcome = problem.map(|problem| {
            known.truncate(PROBLEMS_KEPT - 1);
            task.unpack()
                .execute(&problem, &mut |report| reply(PlannerReply::Report(Packed::new(&report))));
            known.push_front((scenario.bytes().to_vec(), problem));
        });
        let refusal = |error: Error| PlannerReply::Refused {
            option: error.option().map(Into::into),
            message: error.to_string(),
        };
        reply(outcome.map_or_else(refusal, |()| PlannerReply::Done));
    });
}
