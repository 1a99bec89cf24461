//! Compiles the page and its workers to WebAssembly, and writes the scripts that load them.

use std::path::{Path, PathBuf};

use anyhow::Result;
use wasm_bindgen_cli_support::Bindgen;

use crate::assets::Program;
use crate::shell::{Run, command, target_folder};
use crate::wasm::{TARGET, Toolchain};

const PAGE: &str = "contraflow-ui";
/// The packages that the programs are made of.
pub const PACKAGES: [&str; 4] = ["-p", PAGE, "-p", "contraflow-worker"];
/// The packages that the profile `fast` optimises for speed. They are set in the profile `small`
/// here, as two profiles would compile every dependency twice.
const FAST_PACKAGES: [&str; 2] = ["contraflow-core", "contraflow-worker"];

/// Compiles the small programs or the fast ones.
pub fn compile(toolchain: Toolchain, programs: &[&Program], are_fast: bool) -> Result<()> {
    let mut cargo = command(toolchain.cargo());
    cargo.args(["build", "--profile", "small", "--target", TARGET]).args(PACKAGES);
    for package in FAST_PACKAGES.iter().filter(|_| are_fast) {
        cargo.arg(format!("--config=profile.small.package.{package}.opt-level=3"));
    }
    let target =
        |program: &&Program| program.bin.map_or("--lib".into(), |bin| format!("--bin={bin}"));
    toolchain.apply(cargo.args(programs.iter().map(target)), None)?.run()
}

/// Writes a compiled program and its script into the site, and gives the path of its module.
pub fn bind(program: &Program, site: &Path) -> Result<PathBuf> {
    let name = program.bin.unwrap_or(PAGE);
    let compiled = target_folder()?.join(TARGET).join("small").join(name.replace('-', "_"));
    Bindgen::new()
        .input_path(compiled.with_extension("wasm"))
        .out_name(name)
        .web(true)?
        .omit_default_module_path(false)
        .generate(site)?;
    Ok(site.join(format!("{name}_bg.wasm")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_packages_are_those_of_the_profile_that_trunk_uses() {
        let manifest = include_str!("../../../Cargo.toml").replace('\r', "");
        let overrides = manifest.split("[profile.fast.package.").skip(1).map(str::trim_end);
        assert!(overrides.eq(FAST_PACKAGES.map(|package| format!("{package}]\nopt-level = 3"))));
    }
}
