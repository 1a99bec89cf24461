//! Holds the public items of the libraries to what was released.

use std::process::Command;

use anyhow::Result;

use crate::cached::Tool;
use crate::shell::Run;

const RELEASES: &[&str] = &["59c7e19", "220abd5"];
const LIBRARIES: [&str; 3] = ["contraflow-core", "contraflow-formats", "contraflow-figures"];

pub fn check() -> Result<()> {
    let checker = Tool {
        program: "cargo-semver-checks",
        package: "cargo-semver-checks",
        version: "0.51.0",
        options: &["--locked"],
    }
    .provide()?;
    for release in RELEASES {
        Command::new(&checker)
            .args(["semver-checks", "--release-type", "minor", "--baseline-rev", release])
            .args(LIBRARIES.iter().flat_map(|library| ["--package", library]))
            .run()?;
    }
    Ok(())
}
