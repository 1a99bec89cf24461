//! What a user gives: files, and settings by name.

pub mod assembly;
pub mod files;
mod hints;
mod posing;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

pub use self::posing::Posed;
use crate::{Error, Note};

/// A network, with settings and further files by name. Nothing is read or checked until a
/// [`Job`](crate::Job) is made of it.
#[derive(Clone, Debug)]
pub struct Input {
    network: PathBuf,
    options: BTreeMap<String, OsString>,
    attached: BTreeMap<PathBuf, Vec<u8>>,
}

impl Input {
    /// `network` is the path of a file, or a built-in name: `n6s8`, `nsfnet` or `cost239`.
    pub fn new(network: impl AsRef<Path>) -> Self {
        let (options, attached) = Default::default();
        Self { network: network.as_ref().into(), options, attached }
    }

    /// Gives a setting the value that the command line's flag of that name would take. A flag that
    /// takes no value takes `true` here, or `false` for leaving it out. A list has commas between its
    /// items.
    #[must_use]
    pub fn set(self, name: &str, value: impl Display) -> Self {
        self.set_path(name, value.to_string())
    }

    /// As [`Self::set`], for a setting that names a file, such as `demands` or `keep`.
    #[must_use]
    pub fn set_path(mut self, name: &str, path: impl AsRef<Path>) -> Self {
        self.options.insert(name.replace('_', "-"), path.as_ref().into());
        self
    }

    /// Lets these bytes stand for the file at `path`, which then need not exist.
    #[must_use]
    pub fn attach(mut self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) -> Self {
        self.attached.insert(path.as_ref().into(), bytes.into());
        self
    }

    /// Reads the input with `read`, and gives the notes with the result or with the error.
    #[doc(hidden)]
    pub fn read<'a, T>(
        &'a self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<T, Error>,
    ) -> Result<(T, Vec<Note>), Error> {
        let mut reader = Reader { input: self, unread: self.options.clone(), notes: Vec::new() };
        match read(&mut reader) {
            Ok(value) => Ok((value, reader.notes)),
            Err(error) => Err(error.after(reader.notes)),
        }
    }
}

/// An input that is being read. Each option is taken once, so whatever is left at the end is unknown.
pub struct Reader<'a> {
    input: &'a Input,
    unread: BTreeMap<String, OsString>,
    pub(crate) notes: Vec<Note>,
}

impl Reader<'_> {
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(Note::new(text));
    }

    fn take_path(&mut self, name: &str) -> Option<PathBuf> {
        self.unread.remove(name).map(Into::into)
    }

    fn take_text(&mut self, name: &str) -> Option<String> {
        self.unread.remove(name).map(|text| text.to_string_lossy().into())
    }

    pub fn take<T: FromStr<Err: Display>>(&mut self, name: &str) -> Result<Option<T>, Error> {
        self.take_text(name).map(|text| parse(name, &text)).transpose()
    }

    pub(crate) fn take_list<T: FromStr<Err: Display>>(
        &mut self,
        name: &str,
    ) -> Result<Option<Vec<T>>, Error> {
        let parse_all = |text: String| text.split(',').map(|item| parse(name, item)).collect();
        self.take_text(name).map(parse_all).transpose()
    }

    /// Refuses any option that has not been taken.
    fn check_all_taken(&self) -> Result<(), Error> {
        self.unread.keys().next().map_or(Ok(()), |name| {
            Err(Error::bad_input(format!(
                "This kind of job has no setting \"{name:.80}\". Use the name of one of its flags on the command line, without the dashes in front."
            )))
        })
    }
}

fn parse<T: FromStr<Err: Display>>(name: &str, text: &str) -> Result<T, Error> {
    text.trim().parse().map_err(|reason| {
        Error::bad_input(format!("--{name} cannot be \"{text:.80}\": {reason:.300}."))
    })
}
