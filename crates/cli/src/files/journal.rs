//! A CSV file that gains a row as each run of a study finishes.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};

use contraflow::Error;

use super::Destination;

pub struct Journal {
    pub file: Destination,
    /// The file, open and locked for as long as the study runs. A stream has no lock, and gets all
    /// its rows at the end.
    open: Option<File>,
}

impl Journal {
    /// Gives the journal with what its file holds.
    pub fn open(file: Destination) -> Result<(Self, Vec<u8>), Error> {
        let (mut open, mut content) = (None, Vec::new());
        if !file.is_stream() {
            let failure = |error| file.failure(&error);
            OpenOptions::new().create(true).append(true).open(&file.path).map_err(failure)?;
            open = file.lock()?;
            open.as_mut().map_or(Ok(0), |open| open.read_to_end(&mut content)).map_err(failure)?;
        }
        Ok((Self { file, open }, content))
    }

    /// Replaces the rows. The new file is locked before it takes the place of the old.
    pub fn rewrite(&mut self, text: &str) -> Result<(), Error> {
        let Some(open) = &mut self.open else { return Ok(()) };
        let mut replace = || {
            let draft = self.file.draft(text)?;
            let new = draft.as_file().try_clone()?;
            _ = new.try_lock();
            draft.commit().map(|()| *open = new)
        };
        replace().map_err(|error| self.file.failure(&error))
    }

    /// Adds whole rows, or nothing.
    pub fn append(&mut self, text: &str) -> io::Result<()> {
        let Some(open) = &mut self.open else { return Ok(()) };
        let length = open.seek(SeekFrom::End(0))?;
        open.write_all(text.as_bytes()).inspect_err(|_| _ = open.set_len(length))
    }

    pub fn close(mut self, text: &str) -> Result<(), Error> {
        if self.open.is_some() { self.rewrite(text) } else { self.file.write(text) }
    }
}
