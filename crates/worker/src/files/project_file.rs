//! The project file: a link, its files, a plan file for each design, and stored runs.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use contraflow_formats::input::{Choices, decode, names_format};
use contraflow_formats::{import, plans};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::{File, SavedProject, StoredRuns};

const FORMAT: &str = "contraflow-project";
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Header {
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Document {
    format: String,
    version: u64,
    link: String,
    files: String,
    plans: Vec<Box<RawValue>>,
    #[serde(rename = "notebooks")]
    stored_runs: Vec<StoredRuns>,
}

pub fn is_one(bytes: &[u8]) -> bool {
    names_format(bytes, FORMAT)
}

pub fn write(SavedProject { link, bundle, plans, stored_runs }: SavedProject) -> String {
    let as_json = |plan| RawValue::from_string(plans::write(plan)).ok();
    let document = Document {
        format: FORMAT.into(),
        version: VERSION,
        link,
        files: BASE64.encode(bundle),
        plans: plans.iter().filter_map(as_json).collect(),
        stored_runs,
    };
    // Writing plain fields to memory cannot fail.
    serde_json::to_string(&document).unwrap_or_default() + "\n"
}

pub fn read(File { name, bytes }: &File) -> Result<SavedProject, String> {
    let damaged = |error: &dyn std::fmt::Display| {
        format!("{name}: This project file is damaged ({error}). Open it as it was saved.")
    };
    let (text, _) = decode(name, bytes).map_err(|error| error.to_string())?;
    let Header { version } = serde_json::from_str(&text).map_err(|error| damaged(&error))?;
    if version > VERSION {
        return Err(format!(
            "{name}: This project is of version {version}, from a newer Contraflow. Open it there; this one reads version {VERSION}."
        ));
    }
    let document: Document = serde_json::from_str(&text).map_err(|error| damaged(&error))?;
    let mut plans = Vec::new();
    for plan in &document.plans {
        let import = import::read(name, plan.get().as_bytes(), &Choices::default());
        let plan = import.map_err(|error| error.to_string())?.plan;
        plans.push(plan.ok_or_else(|| damaged(&"one of its plans is no plan"))?);
    }
    let bundle = BASE64.decode(&document.files).map_err(|error| damaged(&error))?;
    Ok(SavedProject { link: document.link, bundle, plans, stored_runs: document.stored_runs })
}
