//! Holds the public items of the libraries to what was released.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::cached::Tool;
use crate::shell::{Run, command};

const RELEASES: &[&str] = &["59c7e19", "220abd5"];
const LIBRARIES: [&str; 3] = ["contraflow-core", "contraflow-formats", "contraflow-figures"];
/// The checker reads rustdoc's JSON, which changes with Rust, so it needs a newer Rust than the project.
const LEAST_RUST: u32 = 93;

pub fn check() -> Result<()> {
    let rust = command("rustc --version").answer().unwrap_or_default();
    let minor = rust.split('.').nth(1).and_then(|minor| minor.parse().ok());
    ensure!(
        minor.is_none_or(|minor: u32| minor >= LEAST_RUST),
        "`compat` needs Rust 1.{LEAST_RUST} or later, and this is {rust}. Run `rustup update`"
    );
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
