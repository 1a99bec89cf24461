//! Each folder of the crate uses only those that `lib.rs` declares before it, and none uses `released`.

use std::fs;
use std::path::{Path, PathBuf};

const RELEASED: &str = "released";

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// The modules that `lib.rs` declares, in its order.
fn modules() -> Vec<String> {
    let lib = fs::read_to_string(folder("src/lib.rs")).unwrap();
    let declared = lib.lines().map(|line| line.trim_start_matches("pub "));
    declared.filter_map(|line| Some(line.strip_prefix("mod ")?.strip_suffix(';')?.into())).collect()
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|ending| ending == "rs")).collect()
}

/// Fails unless every path that begins with `root` goes on with one of the `allowed` modules.
fn assert_uses_only(file: &Path, code: &str, root: &str, allowed: &[String]) {
    for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
        for path in line.split(&format!("{root}::")).skip(1) {
            let used = path.split(|letter: char| !letter.is_alphabetic()).next().unwrap();
            assert!(allowed.iter().any(|module| module == used), "{}: {line}", file.display());
        }
    }
}

#[test]
fn no_layer_uses_a_later_one() {
    let modules = modules();
    assert_eq!(modules[..3], ["model", "routing", "state"]);
    // Tests are left out, as they check a layer against those above it.
    let is_test = |file: &Path| {
        let within = file.strip_prefix(folder("src")).unwrap().with_extension("");
        within.iter().any(|part| part == "tests")
    };
    for (height, module) in modules.iter().enumerate() {
        for file in sources(&folder("src").join(module)).iter().filter(|file| !is_test(file)) {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            assert_uses_only(file, code, "crate", &modules[..=height]);
        }
    }
}

/// `released` also adds methods to types of the model. No path betrays a call of these, so the
/// compiler must refuse it.
#[test]
fn no_layer_uses_the_released_interface() {
    let mut layers = modules();
    assert_eq!(layers.pop().unwrap(), RELEASED);
    assert!(fs::read_to_string(folder("src/lib.rs")).unwrap().contains("deny(deprecated)"));
    for file in layers.iter().flat_map(|layer| sources(&folder("src").join(layer))) {
        let code = fs::read_to_string(&file).unwrap();
        assert_uses_only(&file, &code, "crate", &layers);
        for banned in ["::released", "released::", "(deprecated)"] {
            assert!(!code.contains(banned), "{}: {banned}", file.display());
        }
    }
}

#[test]
fn only_one_file_of_tests_uses_the_released_interface() {
    let mut layers = modules();
    layers.retain(|module| module != RELEASED);
    for file in sources(&folder("tests")).iter().filter(|it| it.file_stem().unwrap() != RELEASED) {
        assert_uses_only(file, &fs::read_to_string(file).unwrap(), "contraflow_core", &layers);
    }
}
