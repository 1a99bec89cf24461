//! Packages the library and the command line, and tries both outside the checkout: from the packages,
//! and from the address of this repository.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command};

const LIBRARIES: [&str; 4] =
    ["contraflow-core", "contraflow-formats", "contraflow-figures", "contraflow"];
const COMMAND_LINE: &str = "contraflow-cli";
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A program that must print what the command line prints for [`ARGUMENTS`].
const PROGRAM: &str = r#"fn main() -> Result<(), contraflow::Error> {
    let mut job = contraflow::Job::plan(&contraflow::Input::new("n6s8").set("orders", 1))?;
    job.run()?;
    print!("{}", job.to_json()?);
    Ok(())
}"#;
const ARGUMENTS: [&str; 5] = ["plan", "n6s8", "--orders", "1", "--json"];

pub fn check() -> Result<()> {
    let root = env::current_dir()?;
    let target = root.join("target/packaging");
    let crates = || LIBRARIES.into_iter().chain([COMMAND_LINE]);
    // The builds below verify the packages, and share their dependencies.
    command("cargo package --allow-dirty --no-verify --target-dir")
        .arg(&target)
        .args(crates().flat_map(|name| ["--package", name]))
        .run()?;
    let outside = env::temp_dir().join(format!("contraflow-packages-{}", std::process::id()));
    let folder = &outside.join("packages");
    // Cargo takes a crate from git to be unchanged, and would reuse its build from an earlier commit.
    let ours = crates().flat_map(|name| ["-p", name]);
    command("cargo clean --quiet --target-dir").arg(&target).args(ours).run()?;
    fs::create_dir_all(folder)?;
    for name in crates() {
        let package = target.join(format!("package/{name}-{VERSION}.crate"));
        command("tar -xzf").arg(package).current_dir(folder).run()?;
    }
    let patches = LIBRARIES.map(|name| format!("{name} = {{ path = \"{name}-{VERSION}\" }}\n"));
    fs::create_dir(folder.join(".cargo"))?;
    fs::write(
        folder.join(".cargo/config.toml"),
        format!("[patch.crates-io]\n{}", patches.concat()),
    )?;
    let unpacked = format!("{COMMAND_LINE}-{VERSION}");
    try_both(folder, &target, &format!("\"{VERSION}\""), &["--path", &unpacked])?;

    let url = format!("file://{}", root.display());
    let dependency = format!("{{ git = {url:?} }}");
    try_both(&outside.join("git"), &target, &dependency, &["--git", &url, COMMAND_LINE])?;
    Ok(fs::remove_dir_all(outside)?)
}

/// `dependency` is the library's entry in a manifest, and `source` tells `cargo install` where the
/// command line is.
fn try_both(folder: &Path, target: &Path, dependency: &str, source: &[&str]) -> Result<()> {
    let cargo = |line: &str, within: &Path| {
        let mut cargo = command(line);
        cargo
            .current_dir(within)
            .env("CARGO_TARGET_DIR", target)
            .env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo
    };
    let program = folder.join("program");
    fs::create_dir_all(program.join("src"))?;
    fs::write(program.join("src/main.rs"), PROGRAM)?;
    let manifest = format!(
        "[package]\nname = \"program\"\nedition = \"2024\"\nrust-version = \"{}\"\n\n[dependencies]\ncontraflow = {dependency}\n",
        env!("CARGO_PKG_RUST_VERSION")
    );
    fs::write(program.join("Cargo.toml"), manifest)?;
    cargo("cargo build", &program).run()?;
    // The checkout's profile would optimise the core, which takes minutes.
    let unoptimised = ["--config", "profile.dev.package.contraflow-core.opt-level=0"];
    cargo("cargo install --debug --root installed", folder).args(unoptimised).args(source).run()?;
    let by_library =
        Command::new(target.join("debug/program")).answer().context("The program failed")?;
    let by_command = Command::new(folder.join("installed/bin/contraflow")).args(ARGUMENTS).answer();
    ensure!(
        by_command == Some(by_library),
        "The library and the command line give different plans"
    );
    Ok(())
}
