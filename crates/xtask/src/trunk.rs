//! The build by Trunk, which must give the same site as our own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::cached::{self, Tool};
use crate::shell::{Run, target_folder};
use crate::stamp::{entries, files_under};
use crate::wasm::Toolchain;
use crate::{node, shrink, site};

/// Later versions need a newer Rust than the project does.
const TRUNK_VERSION: &str = "0.21.14";

/// Finishes the site that Trunk has staged.
pub fn hook() -> Result<()> {
    let staged = env::var_os("TRUNK_STAGING_DIR").context("This command is for Trunk to run")?;
    let staged = Path::new(&staged);
    node::set_up()?;
    let mut modules = entries(staged)?;
    modules.retain(|file| file.extension() == Some("wasm".as_ref()));
    modules.iter().try_for_each(|module| shrink::module(module))?;
    site::finish(staged)
}

/// Builds the site both ways, and compares them.
pub fn check() -> Result<()> {
    site::build()?;
    let theirs = target_folder()?.join("trunk");
    build(&theirs)?;
    let [ours, theirs] = [Path::new(site::DIST), &theirs].map(outline);
    let (ours, theirs) = (ours?, theirs?);
    let differences = Vec::from_iter(ours.symmetric_difference(&theirs));
    ensure!(differences.is_empty(), "Only one of the two sites has these: {differences:#?}");
    Ok(())
}

fn build(site: &Path) -> Result<()> {
    let trunk = Tool {
        program: "trunk",
        package: "trunk",
        version: TRUNK_VERSION,
        options: &["--locked", "--no-default-features"],
    }
    .provide()?;
    let lock = fs::read_to_string("Cargo.lock").context("Cannot read Cargo.lock")?;
    Tool {
        program: "wasm-bindgen",
        package: "wasm-bindgen-cli",
        version: locked_version(&lock, "wasm-bindgen").context("Cargo.lock lacks wasm-bindgen")?,
        options: &[],
    }
    .provide()?;

    let mut trunk = Command::new(trunk);
    trunk.args(["build", "--release", "--config", "Trunkfile.toml", "--dist"]).arg(site);
    if env::var_os("NO_COLOR").is_some() {
        // Trunk refuses the usual value, 1.
        trunk.env("NO_COLOR", "true");
    }
    Toolchain::set_up()?.apply(&mut trunk, Some(cached::folder()?.join("bin")))?.run()
}

/// The names of a site's files and the lines of its markup, without the name of the build's folder.
/// The programs themselves differ in their bytes, as Trunk compiles each alone.
fn outline(site: &Path) -> Result<BTreeSet<String>> {
    let name = |path: PathBuf| path.strip_prefix(site).unwrap_or(&path).display().to_string();
    let mut folders = entries(site)?.into_iter().map(name);
    let build = folders.find(|name| name.starts_with("app-")).context("The site is not stamped")?;
    let html = fs::read_to_string(site.join("index.html"))?;
    let parts = files_under(site)?.into_iter().map(name).chain(html.lines().map(String::from));
    Ok(parts.map(|part| part.replace(&build, "app")).collect())
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}
