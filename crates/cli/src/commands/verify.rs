use std::path::PathBuf;

use contraflow_formats::plan_file;

use crate::failure::Failure;
use crate::{files, output};

#[derive(clap::Args)]
pub struct Args {
    /// A plan file, as `plan --json` prints it
    plan: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let summary =
            plan_file::read(&self.plan.to_string_lossy(), &files::bytes(&self.plan)?)?.summary;
        output::print(&format!(
            "valid: {} fibres, crosstalk {}\n",
            summary.fibres, summary.crosstalk
        ))
    }
}
