//! The notices that the licences of other people's work ask the site to carry.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::programs::PACKAGES;
use crate::shell::{Run, command};
use crate::stamp::entries;
use crate::wasm::TARGET;

pub const FILE: &str = "third-party-licences.txt";

const INTRODUCTION: &str = "\
Contraflow's site holds the work of others, which is listed here with its licences.

The outlines of the land are from Natural Earth, which is in the public domain, by way of the package
world-atlas. The programs hold parts of Rust's standard library, by the Rust Project Contributors,
under the MIT licence or the Apache licence 2.0.
";
const NODE_PACKAGES: [&str; 2] = ["world-atlas", "@fontsource-variable/source-sans-3"];
/// How the names of files with notices begin.
const NOTICES: [&str; 6] = ["licen", "copying", "copyright", "notice", "unlicense", "authors"];

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    version: String,
    license: Option<String>,
    #[serde(default)]
    authors: Vec<String>,
    /// Our own crates have no source.
    source: Option<String>,
    #[serde(default)]
    manifest_path: PathBuf,
}

/// A list of the works, and then each text once, under the works that carry it.
pub fn notices() -> Result<String> {
    let (mut list, mut texts) = (String::new(), BTreeMap::<_, BTreeSet<_>>::new());
    for package in crates()?.into_iter().chain(node_packages()?) {
        let title = format!("{} {}", package.name, package.version);
        let licence = package.license.with_context(|| format!("{title} states no licence"))?;
        list += &format!("{title}: {licence}");
        let own = texts_in(package.manifest_path.parent().unwrap_or(Path::new("")))?;
        if own.is_empty() {
            let names = package.authors.iter().filter_map(|it| it.split(" <").next());
            let by = String::from_iter(names.map(|name| format!(", by {name}")));
            list += &format!("{by}. Its package has no text of that licence; others below have.");
        }
        list.push('\n');
        own.into_iter().for_each(|text| _ = texts.entry(text).or_default().insert(title.clone()));
    }
    let section = |(text, titles): (String, BTreeSet<String>)| {
        format!("\n{}\n{}\n\n{text}\n", "=".repeat(80), Vec::from_iter(titles).join(", "))
    };
    let sections = String::from_iter(texts.into_iter().map(section));
    // The mark tells a browser the encoding, which few hosts state for plain text.
    Ok(format!("\u{feff}{INTRODUCTION}\n{list}{sections}"))
}

/// The crates that the page and its workers depend on.
fn crates() -> Result<Vec<Package>> {
    let mut tree = command("cargo tree --locked --edges normal --prefix none --target");
    let tree = tree.arg(TARGET).args(PACKAGES).answer().context("`cargo tree` failed")?;
    let used = BTreeSet::from_iter(tree.lines().filter_map(|line| line.split(" (").next()));
    let mut metadata = command("cargo metadata --locked --format-version 1 --filter-platform");
    let metadata = metadata.arg(TARGET).answer().context("`cargo metadata` failed")?;
    let Metadata { mut packages } = serde_json::from_str(&metadata)?;
    packages.retain(|it| {
        it.source.is_some() && used.contains(&*format!("{} v{}", it.name, it.version))
    });
    Ok(packages)
}

fn node_packages() -> Result<Vec<Package>> {
    let read = |name| {
        let manifest_path = Path::new("node_modules").join(name).join("package.json");
        let package: Package = serde_json::from_slice(&fs::read(&manifest_path)?)?;
        Ok(Package { manifest_path, ..package })
    };
    NODE_PACKAGES.into_iter().map(read).collect()
}

fn texts_in(folder: &Path) -> Result<Vec<String>> {
    let is_notice = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        file.is_file() && NOTICES.iter().any(|start| name.starts_with(start))
    };
    let text =
        |file| Ok(String::from_utf8_lossy(&fs::read(file)?).replace('\r', "").trim_end().into());
    entries(folder)?.into_iter().filter(is_notice).map(text).collect()
}
