//! Tests, linters and benchmarks.

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::shell::{Run, command, target_folder};
use crate::stamp::entries;
use crate::wasm::Toolchain;
use crate::{node, programs, site, tools};

pub fn test() -> Result<()> {
    node::set_up()?;
    let tools = tools::set_up()?;
    command("cargo test --workspace").envs(tools.clone()).run()?;
    let mut files = entries(Path::new("tests/browser"))?;
    files.retain(|file| file.to_string_lossy().ends_with(".test.js"));
    // One file at a time, as the page takes every processor core.
    node_with_product(Profile::Debug, tools)?
        .args(["--test", "--test-concurrency=1"])
        .args(files)
        .run()
}

pub fn lint() -> Result<()> {
    node::set_up()?;
    if ["cargo fmt --version", "cargo clippy --version"]
        .iter()
        .any(|line| command(line).answer().is_none())
    {
        command("rustup component add rustfmt clippy").run()?;
    }
    command("cargo fmt --all --check").run()?;
    command("cargo clippy --workspace --all-targets -- -D warnings").run()?;
    Toolchain::set_up()?.clippy()?.args(programs::PACKAGES).args(["--", "-D", "warnings"]).run()?;
    command("npm run lint").run()
}

pub fn bench_native(name: &str) -> Result<()> {
    command("cargo bench -p contraflow-cli --bench").arg(name).run()
}

pub fn bench_browser() -> Result<()> {
    node::set_up()?;
    node_with_product(Profile::Release, tools::set_up()?)?.arg("tests/browser/bench.js").run()
}

enum Profile {
    Debug,
    Release,
}

/// Builds the page and the command line, and gives a Node that knows where they and the tools are.
fn node_with_product(profile: Profile, tools: tools::Paths) -> Result<Command> {
    let (profile, folder) = match profile {
        Profile::Debug => ("dev", "debug"),
        Profile::Release => ("release", "release"),
    };
    site::build()?;
    command("cargo build -p contraflow-cli --profile").arg(profile).run()?;
    let binary =
        target_folder()?.join(folder).join("contraflow").with_extension(env::consts::EXE_EXTENSION);
    let mut node = command("node");
    node.envs(tools).env("CONTRAFLOW", binary);
    Ok(node)
}
