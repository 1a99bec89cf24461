//! A Rust that compiles to WebAssembly.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::debian;
use crate::shell::{Run, command};

pub const TARGET: &str = "wasm32-unknown-unknown";

const DEBIAN_PACKAGES: &[&str] =
    &["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];

#[derive(Clone, Copy, PartialEq)]
pub enum Toolchain {
    /// The user's own Rust, which has the target.
    Usual,
    /// Debian's Rust, which builds the target's standard library from source.
    Debian,
}

impl Toolchain {
    pub fn set_up() -> Result<Self> {
        if has_target() || (command("rustup target add").arg(TARGET).run().is_ok() && has_target())
        {
            return Ok(Self::Usual);
        }
        eprintln!("note: rustup cannot add {TARGET}, so Debian's Rust will build the WebAssembly.");
        debian::install(DEBIAN_PACKAGES).with_context(|| {
            format!("No Rust here builds WebAssembly. Add the target {TARGET} to yours")
        })?;
        Ok(Self::Debian)
    }

    pub fn cargo(self) -> &'static str {
        match self {
            Self::Usual => "cargo",
            Self::Debian => "/usr/bin/cargo",
        }
    }

    pub fn clippy(self) -> Result<Command> {
        // Not `cargo clippy`, since any Cargo may pick rustup's clippy.
        let mut clippy = command(match self {
            Self::Usual => "cargo clippy",
            Self::Debian => "/usr/bin/cargo-clippy clippy",
        });
        self.apply(&mut clippy, None)?.args(["--target", TARGET]);
        Ok(clippy)
    }

    /// Makes a command, and all that it starts, use this Rust and the programs in `tools`.
    pub fn apply(self, command: &mut Command, tools: Option<PathBuf>) -> Result<&mut Command> {
        let mut folders = Vec::from_iter(tools);
        if self == Self::Debian {
            folders.push("/usr/bin".into());
            command.envs([
                ("CARGO", self.cargo()),
                ("RUSTC", "/usr/bin/rustc"),
                ("RUSTC_BOOTSTRAP", "1"),
                ("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort"),
                ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22"),
            ]);
        }
        folders.extend(env::split_paths(&env::var_os("PATH").unwrap_or_default()));
        Ok(command.env("PATH", env::join_paths(folders)?))
    }
}

fn has_target() -> bool {
    let libraries = command("rustc --print target-libdir --target").arg(TARGET).answer();
    libraries.is_some_and(|folder| Path::new(&folder).is_dir())
}
