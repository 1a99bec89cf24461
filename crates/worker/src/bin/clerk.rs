//! The worker that reads and writes files.

use contraflow_worker::{clerk, serve};

fn main() {
    serve(|request, reply| reply(clerk::answer(request)));
}
