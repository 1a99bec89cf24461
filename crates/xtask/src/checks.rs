//! Tests, linters and benchmarks.

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{Run, command, target_folder};
use crate::stamp::entries;
use crate::tools::{OTHER_BROWSERS, Tests};
use crate::wasm::Toolchain;
use crate::{node, programs, site, tools};

/// Runs the tests that this machine can, and names the others. Under CI none may be skipped.
pub fn test() -> Result<()> {
    let (tools, mut lacking) = tools::set_up()?;
    let mut files = entries(Path::new("tests/browser"))?;
    files.retain(|file| file.to_string_lossy().ends_with(".test.js"));
    if let Err(error) = node::check().and_then(|()| Toolchain::set_up()) {
        let all = OTHER_BROWSERS.map(Tests::BrowserFile).into_iter().chain([Tests::Browser]);
        lacking.extend(all.map(|tests| (tests, format!("{error:#}"))));
    }
    let skipped =
        String::from_iter(lacking.iter().map(|(tests, cure)| format!("\n  {tests}. {cure}.")));
    let is_ci = env::var("CI").is_ok_and(|value| !["", "0", "false"].contains(&&*value));
    ensure!(
        !is_ci || skipped.is_empty(),
        "Under CI no test may be skipped, but these cannot run:{skipped}"
    );

    let mut cargo = command("cargo test --workspace --");
    for (tests, _) in &lacking {
        if let Tests::Rust(name) = tests {
            cargo.args(["--skip", name]);
        }
    }
    let result = cargo.envs(tools.clone()).run().and_then(|()| {
        files.retain(|file| lacking.iter().all(|(tests, _)| *tests != Tests::of_file(file)));
        if files.is_empty() {
            return Ok(());
        }
        // One file at a time, as the page takes every processor core.
        node_with_product(Profile::Debug, tools)?
            .args(["--test", "--test-concurrency=1"])
            .args(files)
            .run()
    });
    if !skipped.is_empty() {
        eprintln!("note: These tests were skipped:{skipped}");
    }
    result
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
    node_with_product(Profile::Release, tools::set_up()?.0)?.arg("tests/browser/bench.js").run()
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
