//! Each folder of the crate uses only those that `lib.rs` declares before it.

use std::fs;
use std::path::{Path, PathBuf};

const LAYERS: [&str; 8] =
    ["input", "sketch", "readers", "cleaning", "plans", "import", "writers", "released"];

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn the_crate_declares_only_its_layers() {
    let lib = fs::read_to_string(root().join("lib.rs")).unwrap();
    let lines = lib.lines().map(|line| line.trim_start_matches("pub "));
    let declared = lines.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    assert_eq!(Vec::from_iter(declared), LAYERS);
}

/// A path from the root must begin with a layer, so `crate::Item` and `crate::{…}` fail too.
#[test]
fn no_layer_uses_a_later_one_or_the_root() {
    for (height, layer) in LAYERS.iter().enumerate() {
        for file in sources(&root().join(layer)) {
            let depth = file.strip_prefix(root()).unwrap().iter().count();
            let up_to_root = "super::".repeat(depth - usize::from(file.ends_with("mod.rs")));
            let text = fs::read_to_string(&file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
                for path in line.replace(&up_to_root, "crate::").split("crate::").skip(1) {
                    let used = path.split(|it: char| !it.is_alphabetic() && it != '_').next();
                    let is_allowed = LAYERS[..=height].contains(&used.unwrap());
                    assert!(is_allowed, "{}: {line}", file.display());
                }
            }
        }
    }
}
