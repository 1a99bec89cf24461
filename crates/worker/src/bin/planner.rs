//! The worker for the paper's methods. The first plan waits for this program, so it is kept small.

use contraflow_core::planning::Task;
use contraflow_core::solve::Problem;

fn main() {
    contraflow_worker::serve_plans(
        |project| Problem::for_tuned_pass(project).ok_or(None),
        Task::execute_tuned,
    );
}
