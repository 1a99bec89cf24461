//! The files that a command writes. None replaces an input or another output, and each is written
//! whole or not at all.

mod destination;
mod journal;

use std::fs;
use std::path::{Path, PathBuf};

use contraflow::Error;
use same_file::Handle;

pub use self::destination::Destination;
pub use self::journal::Journal;
use crate::output;

/// The files that a command has claimed so far, each with the words that name it in an error.
#[derive(Default)]
pub struct Files {
    claimed: Vec<(String, PathBuf)>,
    prints_results: bool,
}

impl Files {
    pub fn reading(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        let claim = |path: PathBuf| (format!("the input {}", path.display()), path);
        Self { claimed: inputs.into_iter().map(claim).collect(), prints_results: false }
    }

    /// Says that results go to standard output, which the shell may have led to a file.
    pub fn printing(self) -> Self {
        Self { prints_results: true, ..self }
    }

    /// Claims the file of a flag. It must be writable, so that long work is not lost to a mistyped path.
    pub fn output(&mut self, flag: &str, path: PathBuf) -> Result<Destination, Error> {
        let file = self.claim(flag, path)?;
        file.check().map(|()| file)
    }

    /// Claims the file of `--svg`. The results do not depend on it, so they are worked out even if it
    /// cannot be written.
    pub fn chart(&mut self, path: Option<PathBuf>) -> Result<Option<Destination>, Error> {
        let file = path.map(|path| self.claim("--svg", path)).transpose()?;
        if let Some(Err(error)) = file.as_ref().map(Destination::check) {
            output::aside("warning", &format!("{error} The results will come without the chart."));
        }
        Ok(file)
    }

    fn claim(&mut self, flag: &str, path: PathBuf) -> Result<Destination, Error> {
        if let Some(rival) = self.rival_of(&path) {
            return Err(Error::bad_input(format!(
                "{flag} {} would replace {rival}. Choose another file.",
                path.display()
            )));
        }
        self.claimed.push((format!("the output of {flag}"), path.clone()));
        Ok(Destination::new(path))
    }

    /// What else uses this file, under any of its names. Only the file system knows those, so a new
    /// file is made for the while.
    fn rival_of(&self, path: &Path) -> Option<&str> {
        let is_new = !path.exists() && fs::File::create(path).is_ok();
        let own = handle(path)?;
        let mut claimed = self.claimed.iter();
        let rival = claimed.find(|(_, other)| handle(other).as_ref() == Some(&own));
        let is_printed_to = self.prints_results && Handle::stdout().is_ok_and(|it| it == own);
        drop(own);
        if is_new {
            _ = fs::canonicalize(path).and_then(fs::remove_file);
        }
        rival.map(|(name, _)| &name[..]).or(is_printed_to.then_some("the standard output"))
    }
}

/// Devices and pipes have no content to lose, and opening one may block.
fn handle(path: &Path) -> Option<Handle> {
    Handle::from_path(Some(path).filter(|path| path.is_file())?).ok()
}
