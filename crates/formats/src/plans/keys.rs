//! The keys of a plan file that this version does not know.
//!
//! A later version may add keys without raising the file's version, so these are only named. One
//! that is all but a known key is refused, as a check that it was meant to ask for would be skipped.

use contraflow_core::verify::Fault;
use serde_ignored::Path;
use serde_json::Value;

const MOST_NAMED: usize = 20;

#[derive(Default)]
pub(super) struct UnknownKeys {
    /// Such as `lightpaths.colour`, each once.
    names: Vec<String>,
    are_there_more: bool,
}

impl UnknownKeys {
    /// Compares what the file has at `place` with what was understood of it, which shows the known
    /// keys that an unknown one may be meant as.
    pub fn add_surplus(&mut self, place: &str, given: &Value, known: &Value) -> Result<(), Fault> {
        if let (Value::Array(given), Value::Array(known)) = (given, known) {
            let mut pairs = given.iter().zip(known);
            return pairs.try_for_each(|(given, known)| self.add_surplus(place, given, known));
        }
        let (Value::Object(given), Value::Object(known)) = (given, known) else { return Ok(()) };
        for (key, value) in given {
            let name = format!("{place}.{key:.80}");
            if let Some(known) = known.get(key) {
                self.add_surplus(&name, value, known)?;
            } else if let Some(meant) = known.keys().find(|known| is_slip(key, known)) {
                return Err(Fault(format!(
                    "it has the unknown key {name}, which may be meant as {meant}"
                )));
            } else {
                self.add(name);
            }
        }
        Ok(())
    }

    pub fn add(&mut self, name: String) {
        if self.names.contains(&name) {
            return;
        }
        if self.names.len() < MOST_NAMED {
            self.names.push(name)
        } else {
            self.are_there_more = true
        }
    }

    /// The end of a sentence about a fault, which a mistyped key may have caused.
    pub fn suspects(&self) -> String {
        match self.names.join(", ") {
            names if names.is_empty() => names,
            names => format!(", and it has unknown keys: {names}"),
        }
    }

    pub fn note(&self) -> Option<String> {
        let more = if self.are_there_more { " and more" } else { "" };
        let names = self.names.join(", ");
        (!names.is_empty())
            .then(|| format!("Unknown keys, neither used nor checked: {names}{more}."))
    }
}

/// Whether one or two slips of the pen turn the known key into this one.
fn is_slip(key: &str, known: &str) -> bool {
    let most = (known.len() / 4).min(2);
    key.len().abs_diff(known.len()) <= most
        && strsim::osa_distance(&key.to_lowercase(), known) <= most
}

/// The name of a key, without the places in lists.
pub(super) fn dotted(path: &Path) -> String {
    match path {
        Path::Root => String::new(),
        Path::Map { parent: Path::Root, key } => format!("{key:.80}"),
        Path::Map { parent, key } => format!("{}.{key:.80}", dotted(parent)),
        Path::Seq { parent, .. }
        | Path::Some { parent }
        | Path::NewtypeStruct { parent }
        | Path::NewtypeVariant { parent } => dotted(parent),
    }
}
