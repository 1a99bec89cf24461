//! The worker that simulates live traffic.

use contraflow::internal::TrafficWorker;
use contraflow_worker::{Packed, serve_tasks};

fn main() {
    serve_tasks(
        |setup| TrafficWorker::new(setup).map_err(|fault| Some(Packed::new(&fault))),
        |work, worker, report| worker.execute(&work).into_iter().for_each(report),
    );
}
