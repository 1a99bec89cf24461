//! Running other programs.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// A command from words that hold no spaces.
pub fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let program = words.next().unwrap_or_default();
    // On Windows, `Command` alone does not find scripts such as npm.cmd.
    let mut command = Command::new(which::which(program).unwrap_or_else(|_| program.into()));
    command.args(words);
    command
}

/// Cargo's target folder. This program lies in it, wherever the user has put it.
pub fn target_folder() -> Result<PathBuf> {
    let xtask = env::current_exe()?;
    Ok(xtask.ancestors().nth(2).context("Cannot find Cargo's target folder")?.into())
}

pub trait Run {
    /// Shows the command, and runs it in the user's sight.
    fn run(&mut self) -> Result<()>;
    /// Runs the command silently, and gives its output if it succeeds.
    fn answer(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let words = [self.get_program()].into_iter().chain(self.get_args());
        let line = Vec::from_iter(words.map(|word| word.to_string_lossy())).join(" ");
        eprintln!("$ {line}");
        let status = self.status().with_context(|| format!("Cannot start `{line}`"))?;
        ensure!(status.success(), "`{line}` failed ({status})");
        Ok(())
    }

    fn answer(&mut self) -> Option<String> {
        let output = self.output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().into())
    }
}
