use serde::{Deserialize, Serialize};

/// Why a file cannot be used: the file, the place in it, and the cause with its cure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{file}{}: {message}", place.as_ref().map(|place| format!(", {place}")).unwrap_or_default())]
pub struct ReadError {
    pub file: String,
    pub place: Option<String>,
    pub message: String,
}

impl ReadError {
    pub(crate) fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), place: None, message: message.into() }
    }

    pub(crate) fn on_line(file: &str, line: u64, message: impl Into<String>) -> Self {
        Self { place: Some(format!("line {line}")), ..Self::new(file, message) }
    }
}
