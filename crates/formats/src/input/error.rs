use contraflow_core::model::Diagnostic;
use serde::{Deserialize, Serialize};

use super::Preview;

/// Why a file cannot be used: the file, the place in it, and the cause with its cure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[error("{file}{}: {message}", place.as_ref().map(|place| format!(", {place}")).unwrap_or_default())]
pub struct ReadError {
    pub file: String,
    pub place: Option<String>,
    pub message: String,
    /// The first rows of a table that can be read in two ways, for the user to choose.
    pub doubt: Option<Box<Preview>>,
}

impl From<ReadError> for Diagnostic {
    fn from(error: ReadError) -> Self {
        Self::new(error.to_string(), [])
    }
}

impl ReadError {
    pub fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.into(), place: None, message: message.into(), doubt: None }
    }

    pub fn at(file: &str, place: impl Into<String>, message: impl Into<String>) -> Self {
        Self { place: Some(place.into()), ..Self::new(file, message) }
    }

    /// Adds to the place the name of the link or demand that stands there, if it has one.
    pub(crate) fn naming(mut self, noun: &str, name: Option<&str>) -> Self {
        if let Some((place, name)) = self.place.as_mut().zip(name) {
            *place += &format!(", {noun} \"{name:.80}\"");
        }
        self
    }
}
