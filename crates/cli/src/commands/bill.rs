use std::path::PathBuf;

use contraflow_figures::text::tables;

use crate::output;
use contraflow::Error;

#[derive(clap::Args)]
pub struct Args {
    /// A plan file; `export --to bill` gives its links as CSV
    plan: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<(), Error> {
        output::columns(&tables::bill(&super::read_plan(&self.plan)?))
    }
}
