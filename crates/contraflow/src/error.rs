//! What the library has to tell its user. Both errors and notes name a setting by its flag.

use std::fmt;

use contraflow_core::model::{Cure, Diagnostic, Refusal};
use contraflow_formats::import::Import;
use contraflow_formats::input::ReadError;
use contraflow_formats::plans::PlanError;

/// Why there is no result. Its text names the cause and, where there is one, the cure.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    notes: Vec<Note>,
}

/// Whether the input was at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or a setting cannot be used. The command line exits with 2.
    BadInput,
    /// The input was understood, and the answer is no. The command line exits with 1.
    Rejected,
}

/// Something that was assumed, merged or left out, or that has no effect.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    text: String,
    weight: Weight,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Weight {
    Routine,
    Usual,
    Warning,
}

impl Error {
    /// Whether the input was at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The notes that came before the error, which may explain it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    #[doc(hidden)]
    pub fn bad_input(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::BadInput, message: message.into(), notes: Vec::new() }
    }

    #[doc(hidden)]
    pub fn rejected(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Rejected, ..Self::bad_input(message) }
    }

    pub(crate) fn after(self, notes: Vec<Note>) -> Self {
        Self { notes, ..self }
    }
}

impl Note {
    /// Whether the result may mislead a user who ignores the note.
    pub fn is_warning(&self) -> bool {
        self.weight == Weight::Warning
    }

    /// Whether the note only records how a file was read, as for most files of its kind.
    pub fn is_routine(&self) -> bool {
        self.weight == Weight::Routine
    }

    /// The notes of a file that was read.
    #[doc(hidden)]
    pub fn on_import(import: &Import) -> Vec<Self> {
        let routine =
            import.routine.iter().map(|text| Self { weight: Weight::Routine, ..Self::new(text) });
        routine.chain(import.notes.iter().map(Self::new)).collect()
    }

    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), weight: Weight::Usual }
    }

    pub(crate) fn of(diagnostic: &Diagnostic) -> Self {
        Self::new(worded(diagnostic))
    }

    pub(crate) fn warning(diagnostic: &Diagnostic) -> Self {
        Self { weight: Weight::Warning, ..Self::of(diagnostic) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl std::error::Error for Error {}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::bad_input(worded(&diagnostic))
    }
}

#[doc(hidden)]
impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Diagnostic::from(refusal).into()
    }
}

#[doc(hidden)]
impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::bad_input(error.to_string())
    }
}

#[doc(hidden)]
impl From<PlanError> for Error {
    fn from(error: PlanError) -> Self {
        match error {
            PlanError::Unreadable(error) => error.into(),
            PlanError::Invalid { .. } => Self::rejected(error.to_string()),
        }
    }
}

/// A diagnostic whose cures name their flags.
pub fn worded(diagnostic: &Diagnostic) -> String {
    diagnostic.worded(|cure| match (cure, cure.setting()) {
        (Cure::TurnOn(setting), _) => format!("add --{}", setting.flag()),
        (Cure::LeaveOut(setting), _) => format!("leave out --{}", setting.flag()),
        (Cure::Set(setting, value), _) => format!("give --{} {value}", setting.flag()),
        (_, Some(setting)) => format!("{cure} (--{})", setting.flag()),
        (_, None) => cure.to_string(),
    })
}

/// The note for a flag that has no effect, and is not in the table of settings.
pub fn idle_flag(flag: &str, reason: &str) -> String {
    format!("{flag} has no effect: {reason}. Leave it out.")
}
