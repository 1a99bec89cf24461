//! Any counter-propagating plan gives a conventional one of twice its fibres: each connection's wider
//! direction stays where it lies, in a fibre that gets a mirror image. So a conventional search that
//! may have done worse runs the other one too.

use super::optimiser::Optimiser;
use super::task::{Event, Report, Task, Work};
use crate::model::{Hop, Mode, Step};
use crate::solve::search::{Incumbent, Taken};
use crate::solve::{Deadline, Problem, bound};
use crate::state::{Placement, Solution};

/// Takes the mirror step, whose effort is the budget of the whole counter-propagating search.
pub(super) fn take(problem: &Problem, step: Step, from: &Incumbent, deadline: Deadline) -> Taken {
    let mut effort = 0.0;
    let mut made = || {
        (problem.mode() == Mode::Co && !problem.has_kept()).then_some(())?;
        let mut project =
            problem.project.with(|project| project.question.rules.mode = Mode::Counter);
        project.switch_to(project.solver.method);
        let counter = Problem::new(&project).ok()?;
        (2 * bound::quick(&counter).outlay < from.solution.tally.outlay).then_some(())?;
        let solution = search(&counter, step.effort.into(), deadline, &mut effort)?;
        Some(doubled(problem, &solution)?.into())
    };
    Taken { made: made(), effort, shortfall: None }
}

fn search(
    problem: &Problem,
    budget: f64,
    deadline: Deadline,
    effort: &mut f64,
) -> Option<Solution> {
    let mut optimiser = Optimiser::new(&problem.project).with_effort(budget);
    let untimed = Deadline::after(None);
    while let Some(Task { work, .. }) = optimiser.next_task(untimed) {
        if let Work::Tighten { .. } = work {
            optimiser.absorb(Event::Tightened, untimed);
            continue;
        }
        let task = Task { work, seconds: deadline.seconds_left() };
        task.execute(problem, &mut |Report(event)| {
            if let Event::Stepped(report) = &event {
                *effort += report.effort;
            }
            optimiser.absorb(event, untimed);
        });
        if deadline.has_passed() {
            return None;
        }
    }
    optimiser.solution().cloned()
}

/// Makes a conventional solution from `counter`, which has a placement for each demand.
fn doubled(problem: &Problem, counter: &Solution) -> Option<Solution> {
    let mut state = problem.empty_state();
    for (index, connection) in problem.connections.iter().enumerate() {
        let is_return_wider = connection.sizes[1] > connection.sizes[0];
        let wider = connection.places[usize::from(is_return_wider)];
        let outward = |placement: &Placement| {
            let mut placement = placement.clone();
            if is_return_wider {
                placement.route = placement.route.into_iter().rev().map(Hop::reversed).collect();
                placement.cores.reverse();
            }
            placement
        };
        problem.light(&mut state, index, outward(&counter.placements[wider])).ok()?;
        if let Some(Some(backup)) = counter.backups.get(wider) {
            problem.light(&mut state, problem.backup_of(index), outward(backup)).ok()?;
        }
    }
    Some(problem.solution(state))
}
