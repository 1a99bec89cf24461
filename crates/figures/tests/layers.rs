//! The working code stands apart from the released interface, both this crate's and the core's.

use std::fs;
use std::path::{Path, PathBuf};

const RELEASED_MODULES: [&str; 8] =
    ["released", "layout", "lesson", "link", "plots", "tables", "topology", "words"];
const CORE_LAYERS: [&str; 6] = ["model", "assess", "planning", "sweeps", "simulation", "teaching"];

fn working_sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.ends_with("released") && !path.ends_with("lib.rs"));
    paths.flat_map(|path| if path.is_dir() { working_sources(&path) } else { vec![path] }).collect()
}

/// The first name of each path that follows `root`, which may open a list in braces.
fn names_after<'a>(root: &str, code: &'a str) -> Vec<&'a str> {
    let first_name = |path: &'a str| {
        path.trim_start().split(|letter: char| !letter.is_alphanumeric()).next().unwrap()
    };
    let paths = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').collect(),
        None => vec![rest],
    };
    code.split(root).skip(1).flat_map(paths).map(first_name).collect()
}

#[test]
fn the_working_code_uses_nothing_released() {
    let sources = working_sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    assert!(sources.len() > 30);
    for file in sources {
        let text = fs::read_to_string(&file).unwrap();
        let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        let (code, file) = (Vec::from_iter(lines).join("\n"), file.display());
        assert!(!code.contains("released"), "{file}");
        for name in names_after("crate::", &code) {
            assert!(!RELEASED_MODULES.contains(&name), "{file} uses crate::{name}");
        }
        for name in names_after("contraflow_core::", &code) {
            assert!(CORE_LAYERS.contains(&name), "{file} uses contraflow_core::{name}");
        }
    }
}
