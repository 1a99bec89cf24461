//! The worker for every method.

use contraflow_core::planning::Task;
use contraflow_core::solve::Problem;
use contraflow_worker::{Packed, serve_plans};

fn main() {
    serve_plans(
        |project| Problem::new(project).map_err(|refusal| Some(Packed::new(&refusal.into()))),
        Task::execute,
    );
}
