//! Programs from crates.io, compiled once into the user's cache.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, command};

/// The cache's folder, outside target/ so that `cargo clean` does not cost minutes of compiling.
pub fn folder() -> Result<PathBuf> {
    Ok(dirs::cache_dir().context("There is no cache folder. Set HOME")?.join("contraflow"))
}

/// A program of one exact version.
pub struct Tool<'a> {
    pub program: &'a str,
    pub package: &'a str,
    pub version: &'a str,
    pub options: &'a [&'a str],
}

impl Tool<'_> {
    /// Finds the program as Trunk will, in the cache and then on the PATH, or else installs it.
    pub fn provide(&self) -> Result<PathBuf> {
        let cache = folder()?;
        let Self { program, package, version, options } = *self;
        let cached = cache.join("bin").join(program);
        let found = which::which(&cached).or_else(|_| which::which(program)).ok();
        if let Some(path) = found.filter(|path| self.is_at(path)) {
            return Ok(path);
        }
        eprintln!("note: Compiling {program} {version} into {}, once.", cache.display());
        // Optimising these takes far longer than it ever saves.
        command(&format!("cargo install {package}@{version} --bin {program} --debug --force"))
            .env("CARGO_PROFILE_DEV_DEBUG", "false")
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
