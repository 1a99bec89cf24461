//! A study's CSV file as a journal: each finished run is there at once, and is not done again.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use contraflow_figures::words::counted;
use contraflow_formats::ReadError;
use contraflow_formats::results::{Record, SampleRecord, read_runs, write_runs};

use crate::failure::Failure;
use crate::output::{self, Destination};

/// The row of one run.
pub trait Entry: Clone {
    /// What its study is called.
    const STUDY: &str;

    /// Its number, which counts from 1, and how many runs its study has.
    fn place(&self) -> (usize, usize);
    /// That of its study.
    fn fingerprint(&self) -> &str;
    /// Whether this program would still give it.
    fn is_current(&self) -> bool;
    fn read(file: &str, bytes: &[u8]) -> Result<Vec<Self>, ReadError>;
    fn write(entries: &[Self], with_header: bool) -> String;
}

impl Entry for Record {
    const STUDY: &str = "sweep";

    fn place(&self) -> (usize, usize) {
        (self.run, self.runs)
    }

    fn fingerprint(&self) -> &str {
        &self.sweep
    }

    fn is_current(&self) -> bool {
        self.is_current()
    }

    fn read(file: &str, bytes: &[u8]) -> Result<Vec<Self>, ReadError> {
        read_runs(file, bytes)
    }

    fn write(entries: &[Self], with_header: bool) -> String {
        write_runs(entries, with_header)
    }
}

impl Entry for SampleRecord {
    const STUDY: &str = "simulation";

    fn place(&self) -> (usize, usize) {
        (self.run, self.runs)
    }

    fn fingerprint(&self) -> &str {
        &self.simulation
    }

    fn is_current(&self) -> bool {
        self.heading().is_current()
    }

    fn read(file: &str, bytes: &[u8]) -> Result<Vec<Self>, ReadError> {
        Self::read(file, bytes)
    }

    fn write(entries: &[Self], with_header: bool) -> String {
        Self::write(entries, with_header)
    }
}

pub struct Journal<E> {
    file: Option<Destination>,
    entries: BTreeMap<usize, E>,
    /// The first failure to write, which is told at the end so that no work is lost.
    written: Result<(), Failure>,
}

impl<E: Entry> Journal<E> {
    /// `renew` gives an entry of the file as it would be written now, if it is wanted.
    pub fn open(file: Option<&Path>, renew: impl Fn(&E) -> Option<E>) -> Result<Self, Failure> {
        let destination = Destination::of(file.map(Into::into))?;
        let found = file.map_or(Ok(Vec::new()), |file| recover(file, renew))?;
        let entries = found.into_iter().map(|entry| (entry.place().0, entry)).collect();
        let journal = Self { file: destination, entries, written: Ok(()) };
        journal.save()?;
        Ok(journal)
    }

    /// Whether it has the run of this number, counting from 0.
    pub fn has(&self, run: usize) -> bool {
        self.entries.contains_key(&(run + 1))
    }

    pub fn add(&mut self, entry: E) {
        if let Some(file) = self.file.as_ref().filter(|_| self.written.is_ok()) {
            self.written =
                file.append(&E::write(std::slice::from_ref(&entry), self.entries.is_empty()));
        }
        self.entries.insert(entry.place().0, entry);
    }

    /// Puts the file in order, and gives all entries.
    pub fn close(mut self) -> Result<Vec<E>, Failure> {
        std::mem::replace(&mut self.written, Ok(()))?;
        self.save()
    }

    fn save(&self) -> Result<Vec<E>, Failure> {
        let entries = Vec::from_iter(self.entries.values().cloned());
        if let Some(file) = &self.file {
            file.replace(&E::write(&entries, true))?;
        }
        Ok(entries)
    }
}

/// The wanted runs of a file that this program would still give. If it holds anything else, a copy
/// of it is kept.
fn recover<E: Entry>(file: &Path, renew: impl Fn(&E) -> Option<E>) -> Result<Vec<E>, Failure> {
    let name = file.display();
    let bytes = if file.is_file() { fs::read(file).unwrap_or_default() } else { Vec::new() };
    let all = E::read("", &bytes).unwrap_or_default();
    let stale = all.iter().filter(|entry| !entry.is_current()).filter_map(&renew).count();
    let kept = Vec::from_iter(all.iter().filter(|entry| entry.is_current()).filter_map(&renew));
    if stale > 0 {
        let runs = counted(stale, "run");
        output::note(&format!("Redoing {runs} of {name}, made by another version of the method."));
    }
    if !bytes.is_empty() && (kept.is_empty() || kept.len() < all.len()) {
        let copy = keep_copy(file)?;
        output::note(&format!("{name} held other results, which are now in {copy}."));
    }
    if !kept.is_empty() {
        output::note(&format!("Resuming: {name} holds {}.", counted(kept.len(), "finished run")));
    }
    Ok(kept)
}

fn keep_copy(file: &Path) -> Result<String, Failure> {
    let mut names = (1..).map(|number| format!("{}.old{number}", file.display()));
    let copy = names.find(|name| !Path::new(name).exists()).unwrap_or_default();
    fs::copy(file, &copy).map_err(|error| {
        Failure::BadInput(format!("{copy}: Cannot keep a copy here: {error}. Choose another file."))
    })?;
    Ok(copy)
}
