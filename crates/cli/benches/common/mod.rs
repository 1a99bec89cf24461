//! The command line, as the benchmarks run it.

use std::error::Error;
use std::process::Command;

use contraflow_core::model::Plan;
use contraflow_formats::plans;

/// The verified result of `contraflow plan` by `search` on two threads, in the folder of the demands.
pub fn search(arguments: &str) -> Result<Plan, Box<dyn Error>> {
    let output = Command::new(env!("CARGO_BIN_EXE_contraflow"))
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../benchmarks"))
        .args(["plan", "--method", "search", "--threads", "2", "--json"])
        .args(arguments.split_whitespace())
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(plans::read(arguments, &output.stdout)?.plan)
}
