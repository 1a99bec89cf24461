//! One file to write.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use atomic_write_file::AtomicWriteFile;
use contraflow::Error;
use same_file::Handle;

use crate::output;

/// The longest chain of symbolic links that is followed.
const MOST_LINKS: usize = 40;

pub struct Destination {
    pub path: PathBuf,
    /// When the file was last changed, as the command began.
    changed: Option<SystemTime>,
}

impl Destination {
    pub fn new(path: PathBuf) -> Self {
        Self { changed: last_change(&path), path }
    }

    /// Finds out whether the file can be written, and leaves it as it is.
    pub(super) fn check(&self) -> Result<(), Error> {
        if self.is_stream() {
            return Ok(());
        }
        self.lock()?;
        self.draft("").map(drop).map_err(|error| self.failure(&error))
    }

    /// As [`Self::write`], but first keeps a copy of any content that is not `replaceable`.
    pub fn write_results(
        &self,
        text: &str,
        replaceable: impl Fn(&str) -> bool,
    ) -> Result<(), Error> {
        if !self.is_stream() && self.path.is_file() && last_change(&self.path) == self.changed {
            let old = self.content()?;
            if !old.is_empty() && !replaceable(&String::from_utf8_lossy(&old)) {
                self.keep_copy("other results", &old)?;
            }
        }
        self.write(text)
    }

    /// Replaces the file. What another program has put there since the command began is kept beside it.
    pub fn write(&self, text: &str) -> Result<(), Error> {
        if self.is_stream() {
            return self.add_to_stream(text);
        }
        let _lock = self.lock()?;
        if self.path.exists() && last_change(&self.path) != self.changed {
            self.keep_copy("what another run has just written", &self.content()?)?;
        }
        self.draft(text).and_then(AtomicWriteFile::commit).map_err(|error| self.failure(&error))
    }

    /// Whether the path leads to a device, a pipe or the standard output, which cannot be replaced.
    pub(super) fn is_stream(&self) -> bool {
        let is_printed_to =
            || Handle::stdout().is_ok_and(|it| super::handle(&self.path) == Some(it));
        fs::metadata(&self.path).is_ok_and(|it| !it.is_dir() && (!it.is_file() || is_printed_to()))
    }

    fn add_to_stream(&self, text: &str) -> Result<(), Error> {
        let stream = OpenOptions::new().append(true).open(&self.path);
        stream
            .and_then(|mut it| it.write_all(text.as_bytes()))
            .map_err(|error| self.failure(&error))
    }

    /// The new content, which takes the file's place when it is committed, and else vanishes.
    pub(super) fn draft(&self, text: &str) -> io::Result<AtomicWriteFile> {
        let mut draft = AtomicWriteFile::open(behind_links(&self.path))?;
        draft.write_all(text.as_bytes()).map(|()| draft)
    }

    /// Opens the file, if there is one, and keeps other runs from it until the result is dropped.
    pub(super) fn lock(&self) -> Result<Option<File>, Error> {
        loop {
            let file = match OpenOptions::new().read(true).write(true).open(&self.path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
                file => file.map_err(|error| self.failure(&error))?,
            };
            // Any other error means that the file system has no locks.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(Error::bad_input(format!(
                    "{}: Another run is writing this file. Wait for it to end, or give each run a file of its own; `merge` joins the files of shards.",
                    self.path.display()
                )));
            }
            // The run that held the lock may have replaced the file just before.
            let locked = file.try_clone().and_then(Handle::from_file).ok();
            if locked.is_none() || locked == super::handle(&self.path) {
                return Ok(Some(file));
            }
        }
    }

    fn content(&self) -> Result<Vec<u8>, Error> {
        fs::read(&self.path).map_err(|error| self.failure(&error))
    }

    /// Saves what the file holds under a new name, and tells the user `what` that is.
    pub fn keep_copy(&self, what: &str, content: &[u8]) -> Result<(), Error> {
        let name = self.path.display();
        let mut names = (1..).map(|number| format!("{name}.old{number}"));
        let copy = names.find(|name| fs::symlink_metadata(name).is_err()).unwrap_or_default();
        let written = AtomicWriteFile::open(&copy)
            .and_then(|mut draft| draft.write_all(content).and_then(|()| draft.commit()));
        written.map_err(|error| {
            Error::bad_input(format!(
                "{copy}: Cannot keep a copy here: {error}. Choose another file."
            ))
        })?;
        output::note(&format!("{name} held {what}, now kept in {copy}."));
        Ok(())
    }

    pub(super) fn failure(&self, error: &io::Error) -> Error {
        let cure = match error.kind() {
            io::ErrorKind::StorageFull
            | io::ErrorKind::QuotaExceeded
            | io::ErrorKind::FileTooLarge => "Make room, or choose another disk",
            _ => "Check the path",
        };
        Error::bad_input(format!(
            "{}: Cannot write the file: {error}. {cure}.",
            self.path.display()
        ))
    }
}

fn last_change(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}

/// Where a symbolic link leads, even if there is no file yet. The link itself must stay.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    path
}
