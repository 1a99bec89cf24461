//! The finished runs of studies, frontiers and simulations, which outlast a reload.

use contraflow_core::Method;
use contraflow_core::simulate::Sample;
use contraflow_core::study::Trial;
use contraflow_worker::{Cover, Notebook, fingerprint};

use crate::state::draft::Draft;
use crate::state::drawing;
use crate::state::fields::{self, Part};

/// Storage keeps as many.
const MOST_KEPT: usize = 24;

/// The same for the same project and further fields, in any browser and any release.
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

struct Kept {
    notebook: Notebook,
    /// So many of its runs are in storage.
    stored: usize,
    is_unsaved: bool,
}

/// What storage lacks of a notebook.
pub struct Addition<'a> {
    pub cover: &'a Cover,
    /// The place of the first of these runs, which are all of one kind.
    pub from: usize,
    pub trials: &'a [Trial],
    pub samples: &'a [Sample],
}

#[derive(Default)]
pub struct Notebooks {
    /// The oldest first.
    kept: Vec<Kept>,
    /// Until storage has answered, a study that is not here may be there.
    pub are_fetched: bool,
    /// Storage is full or forbidden.
    pub is_refused: bool,
}

impl Notebooks {
    pub fn get(&self, key: &str) -> Option<&Notebook> {
        self.all().find(|notebook| notebook.cover.key == key)
    }

    pub fn warning(&self) -> &'static str {
        match self.is_refused {
            true => {
                " This browser will not store the runs, so a reload loses them. Save the project to keep them."
            }
            false => "",
        }
    }

    /// The newest first.
    pub fn all(&self) -> impl Iterator<Item = &Notebook> {
        self.kept.iter().rev().map(|kept| &kept.notebook)
    }

    /// In place of any with its key.
    pub fn put(&mut self, notebook: Notebook) {
        self.kept.retain(|kept| kept.notebook.cover.key != notebook.cover.key);
        self.kept.push(Kept { notebook, stored: 0, is_unsaved: true });
        self.kept.drain(..self.kept.len().saturating_sub(MOST_KEPT));
    }

    /// One from storage, unless it has been begun anew meanwhile.
    pub fn restore(&mut self, notebook: Notebook) {
        if self.get(&notebook.cover.key).is_none() {
            self.kept
                .insert(0, Kept { stored: notebook.finished_runs(), notebook, is_unsaved: false });
        }
    }

    /// Gives a notebook this cover. It keeps those of its trials that the methods would still give.
    pub fn reopen(&mut self, cover: Cover) {
        let old = self.get(&cover.key);
        let is_current = |trial: &&Trial| {
            old.is_some_and(|old| old.cover.is_current_for(trial.row.case.design.1))
        };
        let trials = old.iter().flat_map(|old| &old.trials).filter(is_current).cloned().collect();
        self.put(Notebook::of_trials(cover, trials));
    }

    pub fn change(&mut self, key: &str, change: impl FnOnce(&mut Notebook)) {
        if let Some(kept) = self.kept.iter_mut().find(|kept| kept.notebook.cover.key == key) {
            change(&mut kept.notebook);
            kept.is_unsaved = true;
        }
    }

    pub fn add(&mut self, key: &str, trial: Trial) {
        self.change(key, |notebook| notebook.trials.push(trial));
    }

    pub fn stop(&mut self, key: &str) {
        if self.get(key).is_some_and(|notebook| !notebook.cover.is_stopped) {
            self.change(key, |notebook| notebook.cover.is_stopped = true);
        }
    }

    /// Hands over what has changed since the last call.
    pub fn save(&mut self, mut store: impl FnMut(Addition)) {
        for Kept { notebook, stored, is_unsaved } in &mut self.kept {
            if std::mem::take(is_unsaved) {
                let from = std::mem::replace(stored, notebook.finished_runs());
                let trials = notebook.trials.get(from..).unwrap_or_default();
                let samples = notebook.samples.get(from..).unwrap_or_default();
                store(Addition { cover: &notebook.cover, from, trials, samples });
            }
        }
    }
}

/// Whether it may go on without being asked: it was not stopped, and no method has changed since.
pub fn is_under_way(Notebook { cover, .. }: &Notebook) -> bool {
    !cover.is_stopped && Method::ALL.iter().all(|&method| cover.is_current_for(method))
}
