//! The finished runs of studies, frontiers and simulations, which outlast a reload.

use std::collections::BTreeSet;

use contraflow_core::model::Method;
use contraflow_core::simulation::Sample;
use contraflow_core::sweeps::Trial;
use contraflow_figures::text::words::counted;
use contraflow_worker::{Metadata, StoredRuns, fingerprint};

use crate::state::draft::Draft;
use crate::state::drawing;
use crate::state::fields::{self, Part};

const MOST_KEPT: usize = 24;

/// A storage key, which is the same for the same project and further fields in any browser and release.
pub fn key<'a>(
    kind: &str,
    draft: &'a Draft,
    further: impl Iterator<Item = (&'static str, &'a str)>,
) -> String {
    let counts = |&(name, text): &(&str, &str)| {
        fields::named(name).is_some_and(|field| field.default != text)
            && (draft.is_drawn() || !drawing::FIELDS.contains(&name))
    };
    let given = draft.values.of_part(Part::Project).chain(further).filter(counts);
    // A sum, so that the order of the fields does not matter.
    let of_fields = given.map(|(name, text)| fingerprint(format!("{name}={text}").as_bytes()));
    let of_files = if draft.uses_files() { draft.files.fingerprint() } else { 0 };
    format!("{kind}-{:x}", of_fields.fold(of_files, u64::wrapping_add))
}

pub fn present_revisions() -> Vec<(Method, u32)> {
    Method::ALL.iter().map(|&method| (method, method.revision())).collect()
}

/// The mark in the key of runs that were set aside: their old key, this mark, and a number.
const SET_ASIDE: char = '~';

struct Entry {
    stored: StoredRuns,
    /// The numbers of the runs that storage lacks. None if even the metadata is saved.
    unsaved: Option<BTreeSet<usize>>,
}

/// A change that storage must make. Changes apply in the order given.
pub enum Change<'a> {
    Delete(&'a str),
    /// Writes the metadata, and each of these runs under its number. Other runs stay, as another tab
    /// may have written them.
    Write(&'a Metadata, Vec<&'a Trial>, Vec<&'a Sample>),
}

#[derive(Default)]
pub struct RunStore {
    /// The entries, oldest first.
    entries: Vec<Entry>,
    /// The keys that storage has yet to delete.
    deleted: Vec<String>,
    /// What the user has yet to be told.
    pub notes: Vec<String>,
    /// Whether storage has been read. Until then, a study that is missing here may be there.
    pub are_fetched: bool,
    /// Whether the wait for storage has timed out.
    pub are_overdue: bool,
    /// Whether storage is full or forbidden.
    pub is_refused: bool,
}

impl RunStore {
    pub fn get(&self, key: &str) -> Option<&StoredRuns> {
        self.all().find(|stored| stored.metadata.key == key)
    }

    /// Whether runs should wait, as storage may have them already.
    pub fn are_awaited(&self) -> bool {
        !self.are_fetched && !self.are_overdue
    }

    pub fn warning(&self) -> &'static str {
        if self.is_refused {
            " This browser will not store the runs, so a reload loses them. Save the project to keep them."
        } else if self.are_overdue && !self.are_fetched {
            " This browser’s storage has not answered, so earlier runs are missing and a reload loses new ones. Save the project to keep them."
        } else {
            ""
        }
    }

    /// The runs under each key, newest first.
    pub fn all(&self) -> impl Iterator<Item = &StoredRuns> {
        self.entries.iter().rev().map(|entry| &entry.stored)
    }

    fn take(&mut self, key: &str) -> Option<StoredRuns> {
        let place = self.entries.iter().position(|entry| entry.stored.metadata.key == key)?;
        Some(self.entries.remove(place).stored)
    }

    fn push(&mut self, stored: StoredRuns) {
        self.entries.push(Entry { unsaved: Some(stored.numbers()), stored });
        while self.entries.len() > MOST_KEPT {
            let Metadata { key, title, .. } = self.entries.remove(0).stored.metadata;
            self.notes.push(format!(
                "This browser keeps the runs of {MOST_KEPT} studies, so it has dropped the oldest, “{title}”."
            ));
            self.deleted.push(key);
        }
    }

    /// Adds runs to any that their key already has. No run is lost: old runs that disagree with the new
    /// ones are set aside under another key.
    pub fn merge(&mut self, mut new: StoredRuns) {
        match self.take(&new.metadata.key) {
            Some(old) if old.agrees_with(&new) => {
                let given = new.finished_runs();
                new.add_missing(&old);
                if given > 0 && new.finished_runs() > given {
                    let (title, more) = (&old.metadata.title, new.finished_runs() - given);
                    let more = counted(more, "further run");
                    self.notes
                        .push(format!("This browser has {more} of “{title}”, and shows them too."));
                }
                if old.metadata.runs > new.metadata.runs {
                    new.metadata = old.metadata;
                }
            }
            Some(old) => {
                let title = &old.metadata.title;
                self.notes.push(format!(
                    "This browser had other runs of “{title}”. They are kept, and listed under Studies."
                ));
                self.set_aside(old);
            }
            None => {}
        }
        self.push(new);
    }

    fn set_aside(&mut self, mut stored: StoredRuns) {
        let key = stored.metadata.key.clone();
        let mut keys = (1..).map(|number| format!("{key}{SET_ASIDE}{number}"));
        stored.metadata.key = keys.find(|key| self.get(key).is_none()).unwrap_or_default();
        self.deleted.push(key);
        self.push(stored);
    }

    /// Swaps runs that were set aside with those now under their original key, and returns that key.
    pub fn bring_back(&mut self, key: &str) -> String {
        let Some((own, _)) = key.split_once(SET_ASIDE) else { return key.into() };
        if let Some(mut stored) = self.take(key) {
            self.deleted.push(key.into());
            if let Some(other) = self.take(own) {
                self.set_aside(other);
            }
            stored.metadata.key = own.into();
            self.push(stored);
        }
        own.into()
    }

    /// Adds runs loaded from storage, where an earlier release may have left a run twice.
    pub fn restore(&mut self, loaded: &StoredRuns) {
        match self.entry(&loaded.metadata.key) {
            Some(Entry { stored, .. }) if stored.agrees_with(loaded) => stored.add_missing(loaded),
            Some(_) => self.set_aside(loaded.clone()),
            None => {
                let mut stored = StoredRuns::of_trials(loaded.metadata.clone(), Vec::new());
                stored.add_missing(loaded);
                self.entries.insert(0, Entry { stored, unsaved: None });
            }
        }
    }

    /// Replaces a key's metadata, and keeps the trials that the present methods would still give.
    pub fn reopen(&mut self, metadata: Metadata) {
        let Some(old) = self.take(&metadata.key) else {
            return self.push(StoredRuns::of_trials(metadata, Vec::new()));
        };
        let is_current = |trial: &&Trial| old.metadata.is_current_for(trial.case.design.1);
        let trials = Vec::from_iter(old.trials.iter().filter(is_current).cloned());
        if trials.len() < old.trials.len() {
            self.set_aside(old);
        }
        self.push(StoredRuns::of_trials(metadata, trials));
    }

    /// Drops a key's runs, as the user has asked to make them again.
    pub fn begin_anew(&mut self, metadata: Metadata) {
        self.take(&metadata.key);
        self.deleted.push(metadata.key.clone());
        self.push(StoredRuns::of_trials(metadata, Vec::new()));
    }

    fn entry(&mut self, key: &str) -> Option<&mut Entry> {
        self.entries.iter_mut().find(|entry| entry.stored.metadata.key == key)
    }

    /// Changes an entry and marks it unsaved. `run` is the number of the changed run, if any.
    fn change(&mut self, key: &str, run: Option<usize>, change: impl FnOnce(&mut StoredRuns)) {
        if let Some(entry) = self.entry(key) {
            change(&mut entry.stored);
            entry.unsaved.get_or_insert_default().extend(run);
        }
    }

    pub fn change_metadata(&mut self, key: &str, change: impl FnOnce(&mut Metadata)) {
        self.change(key, None, |stored| change(&mut stored.metadata));
    }

    /// Adds a trial, in place of any with the same number.
    pub fn add_trial(&mut self, key: &str, trial: Trial) {
        let number = trial.case.number;
        self.change(key, Some(number), |StoredRuns { trials, .. }| {
            trials.retain(|other| other.case.number != number);
            trials.push(trial);
        });
    }

    pub fn add_sample(&mut self, key: &str, sample: Sample) {
        self.change(key, Some(sample.run), |StoredRuns { samples, .. }| {
            samples.retain(|other| other.run != sample.run);
            samples.push(sample);
        });
    }

    pub fn stop(&mut self, key: &str) {
        if self.get(key).is_some_and(|stored| !stored.metadata.is_stopped) {
            self.change_metadata(key, |metadata| metadata.is_stopped = true);
        }
    }

    /// Hands over what has changed since the last call. Nothing is written before storage has been read.
    pub fn save(&mut self, mut store: impl FnMut(Change)) {
        if !self.are_fetched {
            return;
        }
        self.deleted.drain(..).for_each(|key| store(Change::Delete(&key)));
        for Entry { stored: StoredRuns { metadata, trials, samples }, unsaved } in &mut self.entries
        {
            if let Some(numbers) = unsaved.take() {
                let trials = trials.iter().filter(|trial| numbers.contains(&trial.case.number));
                let samples = samples.iter().filter(|sample| numbers.contains(&sample.run));
                store(Change::Write(metadata, trials.collect(), samples.collect()));
            }
        }
    }
}

/// Whether the runs may resume unasked: they were not stopped, and no method has changed since.
pub fn is_under_way(StoredRuns { metadata, .. }: &StoredRuns) -> bool {
    !metadata.is_stopped && Method::ALL.iter().all(|&method| metadata.is_current_for(method))
}
