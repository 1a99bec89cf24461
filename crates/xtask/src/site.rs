//! Builds the page with Trunk.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::cached::{self, Tool};
use crate::shell::Run;
use crate::shrink::shrink;
use crate::stamp::stamp;
use crate::wasm::Toolchain;
use crate::{land, manual, node};

pub const DIST: &str = "dist";

/// Later versions need a newer Rust than the project does.
const TRUNK_VERSION: &str = "0.21.14";

pub fn build() -> Result<()> {
    node::set_up()?;
    let toolchain = Toolchain::set_up()?;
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
    trunk.args(["build", "--release", "--config", "Trunkfile.toml"]);
    if env::var_os("NO_COLOR").is_some() {
        // Trunk refuses the usual value, 1.
        trunk.env("NO_COLOR", "true");
    }
    toolchain.apply(&mut trunk, Some(cached::folder()?.join("bin")))?.run()?;
    shrink(Path::new(DIST))?;
    fs::write(Path::new(DIST).join("land.bin"), land::outlines()?)?;
    manual::write(Path::new(DIST)).context("Cannot write the manual")?;
    stamp(Path::new(DIST)).context("Cannot stamp dist/")
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}
