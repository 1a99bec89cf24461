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
}

/// A [`ReadError`] without the file's name, which readers and checks need not carry around.
pub(crate) struct Flaw {
    place: Option<String>,
    message: String,
    pub doubt: Option<Box<Preview>>,
}

pub(crate) type Result<T, E = Flaw> = std::result::Result<T, E>;

impl Flaw {
    pub fn new(message: impl Into<String>) -> Self {
        Self { place: None, message: message.into(), doubt: None }
    }

    pub fn at(place: impl Into<String>, message: impl Into<String>) -> Self {
        Self { place: Some(place.into()).filter(|place| !place.is_empty()), ..Self::new(message) }
    }

    /// Adds to the place the name of the link or demand that stands there, if it has one.
    pub fn naming(mut self, noun: &str, name: Option<&str>) -> Self {
        if let Some((place, name)) = self.place.as_mut().zip(name) {
            *place += &format!(", {noun} \"{name:.80}\"");
        }
        self
    }

    pub fn place(&self) -> Option<&str> {
        self.place.as_deref()
    }

    /// Proposes a reading, for the user to confirm or change.
    pub fn proposing(self, preview: Preview) -> Self {
        Self { doubt: Some(Box::new(preview)), ..self }
    }

    pub fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.into(), place: self.place, message: self.message, doubt: self.doubt }
    }
}
