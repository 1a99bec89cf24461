//! Builds the page with Trunk.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result};

use crate::names::without_names;
use crate::shell::{Run, command};
use crate::stamp::{entries, stamp};
use crate::wasm::Toolchain;

pub const DIST: &str = "dist";

/// Later versions need a newer Rust than the project does.
const TRUNK_VERSION: &str = "0.21.14";

pub fn build() -> Result<()> {
    let toolchain = Toolchain::set_up()?;
    // Outside target/, so that `cargo clean` does not cost minutes of compiling.
    let cache = dirs::cache_dir().context("There is no cache folder. Set HOME")?.join("contraflow");
    let trunk = Tool {
        program: "trunk",
        package: "trunk",
        version: TRUNK_VERSION,
        options: &["--locked", "--no-default-features"],
    }
    .provide(&cache)?;
    let lock = fs::read_to_string("Cargo.lock").context("Cannot read Cargo.lock")?;
    Tool {
        program: "wasm-bindgen",
        package: "wasm-bindgen-cli",
        version: locked_version(&lock, "wasm-bindgen").context("Cargo.lock lacks wasm-bindgen")?,
        options: &[],
    }
    .provide(&cache)?;

    let mut trunk = Command::new(trunk);
    trunk.args(["build", "--release", "--config", "Trunkfile.toml"]);
    if env::var_os("NO_COLOR").is_some() {
        // Trunk refuses the usual value, 1.
        trunk.env("NO_COLOR", "true");
    }
    toolchain.apply(&mut trunk, Some(cache.join("bin")))?.run()?;
    for module in
        entries(Path::new(DIST))?.iter().filter(|file| file.extension() == Some("wasm".as_ref()))
    {
        fs::write(module, without_names(&fs::read(module)?).context("A module is cut short")?)?;
    }
    stamp(Path::new(DIST)).context("Cannot stamp dist/")
}

/// A program from crates.io, of one exact version.
struct Tool<'a> {
    program: &'a str,
    package: &'a str,
    version: &'a str,
    options: &'a [&'a str],
}

impl Tool<'_> {
    /// Finds the program as Trunk will, in the cache and then on the PATH, or else installs it.
    fn provide(&self, cache: &Path) -> Result<PathBuf> {
        let Self { program, package, version, options } = *self;
        let cached = cache.join("bin").join(program);
        let found = which::which(&cached).or_else(|_| which::which(program)).ok();
        if let Some(path) = found.filter(|path| self.is_at(path)) {
            return Ok(path);
        }
        eprintln!("note: Compiling {program} {version} into {}, once.", cache.display());
        // Optimising these takes far longer than it ever saves.
        command(&format!("cargo install {package}@{version} --bin {program} --debug --force"))
            .args(options)
            .arg("--root")
            .arg(cache)
            .run()?;
        Ok(cached)
    }

    fn is_at(&self, path: &Path) -> bool {
        let answer = Command::new(path).arg("--version").answer().unwrap_or_default();
        answer.split_whitespace().nth(1) == Some(self.version)
    }
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let name = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != name).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}
