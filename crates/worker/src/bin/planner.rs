//! The worker for the paper's methods. The first plan waits for this program, so it is kept small.

use contraflow_core::Problem;
use contraflow_core::run::Task;

fn main() {
    contraflow_worker::serve_tasks(
        |project| Problem::quick(project).ok_or(None),
        Task::execute_quick,
    );
}
