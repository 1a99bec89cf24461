//! The worker that reads and writes files.

use contraflow_worker::{files, serve};

fn main() {
    serve(|request, reply| reply(files::answer(request)));
}
