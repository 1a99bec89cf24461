//! Builds the page and its manual.

use std::path::Path;
use std::{fs, panic, thread};

use anyhow::{Context, Result};

use crate::assets::{self, Assets, Program};
use crate::stamp::stamp;
use crate::wasm::Toolchain;
use crate::{land, licences, manual, node, programs, shrink};

pub const DIST: &str = "dist";

pub fn build() -> Result<()> {
    node::check()?;
    let toolchain = Toolchain::set_up()?;
    let (site, html) = (Path::new(DIST), fs::read_to_string("index.html")?);
    let Assets { programs, files } = Assets::of(&html)?;
    let (fast, small): (Vec<_>, Vec<_>) = programs.iter().partition(|program| program.is_fast);
    let prepare = |program: &Program| shrink::module(&programs::bind(program, site)?);

    // Link-time optimisation has one thread for each program, so other work fills the idle processors.
    side_by_side(|| programs::compile(toolchain, &small, false), node::set_up)?;
    if site.exists() {
        fs::remove_dir_all(site).context("Cannot empty dist/")?;
    }
    let prepare_all = |programs: &[&Program]| programs.iter().copied().try_for_each(prepare);
    side_by_side(|| programs::compile(toolchain, &fast, true), || prepare_all(&small))?;
    let (some, others) = fast.split_at(1.min(fast.len()));
    side_by_side(|| prepare_all(some), || prepare_all(others))?;

    for file in files.into_iter().chain(["index.html"]).map(Path::new) {
        let copy = site.join(file.file_name().unwrap_or_default());
        fs::copy(file, copy).with_context(|| format!("Cannot copy {}", file.display()))?;
    }
    finish(site)
}

/// Adds all that Trunk cannot make to a folder that holds the page's programs and files.
pub fn finish(site: &Path) -> Result<()> {
    let index = site.join("index.html");
    fs::write(&index, assets::without_links(&fs::read_to_string(&index)?))?;
    shrink::scripts_and_styles(site)?;
    fs::copy(manual::typeface(), site.join(manual::TYPEFACE))?;
    fs::write(site.join("land.bin"), land::outlines()?)?;
    manual::write(site).context("Cannot write the manual")?;
    fs::write(site.join(manual::FOLDER).join(licences::FILE), licences::notices()?)?;
    stamp(site).context("Cannot stamp the site")
}

fn side_by_side(
    one: impl FnOnce() -> Result<()>,
    other: impl FnOnce() -> Result<()> + Send,
) -> Result<()> {
    thread::scope(|scope| {
        let other = scope.spawn(other);
        one().and(other.join().unwrap_or_else(|panic| panic::resume_unwind(panic)))
    })
}
