//! The command line, run as a user would run it.

mod bad_input;
mod building;
mod idle;
mod lines;
mod noise;
mod outputs;
mod parallel;
mod physics;
mod plan;
mod reading;
mod released;
mod search;
mod simulate;
mod sweep;
mod verify;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// A scratch folder to run commands in. `@name` in a command stands for `benchmarks/name.csv`.
struct Folder(tempfile::TempDir);

struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

fn benchmark(name: &str) -> String {
    format!("{}/../../benchmarks/{name}.csv", env!("CARGO_MANIFEST_DIR"))
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn read_json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    fn run(&self, command: &str) -> Outcome {
        let args = command
            .split_whitespace()
            .map(|arg| arg.strip_prefix('@').map_or(arg.into(), benchmark));
        let output = Command::new(env!("CARGO_BIN_EXE_contraflow"))
            .args(args)
            .current_dir(self.path())
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    fn output(&self, command: &str) -> String {
        let outcome = self.run(command);
        assert_eq!(outcome.code, 0, "{command}: {}", outcome.stderr);
        outcome.stdout
    }

    fn json(&self, command: &str) -> Value {
        serde_json::from_str(&self.output(&format!("{command} --json"))).unwrap()
    }

    fn assert_fails(&self, command: &str, code: i32, words: &[&str]) {
        let outcome = self.run(command);
        assert_eq!(
            (outcome.code, outcome.stdout.as_str()),
            (code, ""),
            "{command}: {}",
            outcome.stderr
        );
        for word in words {
            assert!(
                outcome.stderr.contains(word),
                "{command}: no {word:?} in {:?}",
                outcome.stderr
            );
        }
    }
}
