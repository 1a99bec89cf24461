//! Every way in which the draft changes.

use contraflow_core::model::settings;
use contraflow_worker::{SavedProject, StoredRuns};

use crate::state::alert::Alert;
use crate::state::changes::{
    self, Effects, commit, follow, lose, open_point, open_project, protect, refuse, revisit,
    simulate, travel,
};
use crate::state::draft::{Draft, LIST_FIELDS};
use crate::state::drawing_edit::{self, DrawingEdit};
use crate::state::editor::Editor;
use crate::state::exercise::{self, Exercise};
use crate::state::fields::{self, Part};
use crate::state::files::{Ambiguity, Files};
use crate::state::history::History;
use crate::state::page::State;
use crate::state::study::Study;
use crate::state::{drawings, losses};

pub enum Edit {
    /// A field has this text after a keystroke.
    Type(&'static str, String),
    /// A field's slider, list or tick has moved to this value.
    Move(&'static str, String),
    /// The user has let go of a slider, or finished typing.
    EndGesture,
    /// Sets just these fields, in one step.
    Set(Vec<(&'static str, String)>),
    /// Changes the drawing. The edits of one gesture, such as a drag, make one undo step.
    Draw(DrawingEdit, Option<&'static str>),
    /// Starts the sweep that the fields describe, or goes on with it.
    Sweep,
    /// Starts the study of this key, or goes on with it.
    Study(String),
    /// Sets the given field, if any, and starts or resumes the simulation that the fields describe.
    Simulate(Option<(&'static str, &'static str)>),
    /// Shows the stored study, frontier or simulation of this key, with the settings that made it.
    Revisit(String),
    OpenProject(Box<SavedProject>),
    OpenRuns(Box<StoredRuns>),
    /// Leaves the project as it is, without the exercise.
    EndExercise,
    /// Files have been read at the user's wish.
    Open(Files),
    /// The present plans have been read as files, so that they can be kept and grown.
    Grow(Files),
    /// Files could not be read, or not until the user says how.
    Refuse {
        reason: String,
        ambiguity: Option<Box<Ambiguity>>,
    },
    /// Files have been read or given a storage key, so every draft that has them is updated.
    Complete {
        before: Files,
        after: Files,
    },
    /// The files that a link names cannot be had.
    Lose {
        files: Files,
        reason: String,
    },
    /// Shows the plan of the study's run of this number.
    OpenRun(usize),
    /// Shows the plan of the frontier's point of this number.
    OpenPoint(usize),
    /// Asks for backups, and drops what would stand in their way.
    Protect,
    /// Plans afresh what was stopped.
    RunAgain,
    /// Returns to the first example or, in an exercise, clears the attempt.
    Reset,
    /// The page has loaded, at this place of the history and with this link.
    Load {
        place: u32,
        link: String,
    },
    /// Back or Forward has led to this place. A link that is new to the history has none.
    Travel {
        place: Option<u32>,
        link: String,
    },
}

impl Edit {
    pub fn set(name: &'static str, value: impl ToString) -> Self {
        Self::Set(vec![(name, value.to_string())])
    }

    /// The fields that the user means to change by this edit.
    fn fields(&self) -> Vec<&'static str> {
        match self {
            Self::Type(name, _) | Self::Move(name, _) => vec![*name],
            Self::Set(fields) => fields.iter().map(|(name, _)| *name).collect(),
            Self::Draw(..) | Self::Open(_) => vec!["network"],
            Self::Grow(_) => vec!["keep"],
            Self::OpenRun(_) | Self::OpenPoint(_) => {
                vec![settings::METHOD.name, settings::SEED.name]
            }
            Self::Protect => vec![settings::PROTECT.name],
            _ => Vec::new(),
        }
    }

    /// The fields that the user can expect this edit to change. None if it only returns to an earlier
    /// draft or completes one, and so takes nothing from the user.
    fn intended(&self, before: &Draft) -> Option<Vec<&'static str>> {
        let mut fields = self.fields();
        match self {
            Self::Load { .. } | Self::Travel { place: Some(_), .. } => return None,
            Self::Complete { .. } | Self::Lose { .. } => return None,
            Self::Draw(DrawingEdit::Clear | DrawingEdit::DeleteNode(_), _) => {
                fields.extend(LIST_FIELDS)
            }
            Self::Draw(..) | Self::Grow(_) | Self::Move("keep", _) => {
                fields.extend(LIST_FIELDS.into_iter().chain(["demands"]));
            }
            Self::EndExercise => fields.push("attempt"),
            Self::Reset if Exercise(&before.values).is_set() => fields.push("attempt"),
            _ => {}
        }
        Some(fields)
    }
}

pub fn update(state: &mut State, edit: Edit) {
    let before = state.draft().clone();
    let place = state.history.place();
    let is_afresh = matches!(edit, Edit::Load { .. } | Edit::OpenProject(_) | Edit::Revisit(_));
    let (change, gesture) = match &edit {
        Edit::Draw(change, gesture) => (Some(change.clone()), *gesture),
        _ => (None, None),
    };
    let intended = edit.intended(&before);
    let applied = check_locks(&before, &edit).and_then(|()| apply(state, edit));
    let is_done = applied.is_ok();
    // A name that is refused must not leave behind the part of it that was typed first.
    gesture.into_iter().filter(|_| !is_done).for_each(|gesture| state.history.take_back(gesture));
    let Effects { given, mut notes, complaint, starts_study } =
        applied.unwrap_or_else(Effects::refusal);
    let draft = state.history.present();
    if let Some(intended) = intended.filter(|_| is_done) {
        notes.extend(losses::notes(&before, draft, &intended));
        if leaves_drawing(&before, draft, change.as_ref()) {
            notes.extend(state.drawings.keep(&before));
            let is_cleared = change.is_some() && drawings::link_of(&before).is_some();
            notes.extend(
                is_cleared.then(|| "The list of networks still has your last drawing.".into()),
            );
        }
    }
    if draft.files != before.files {
        state.ambiguity = None;
        state.is_reading_closed = false;
    }
    state.is_reading_closed |= before.uses_files() && !draft.uses_files();
    let is_new_project = !draft.has_same_project(&before);
    if is_new_project || state.history.place() != place || change.is_some() {
        state.complaint = None;
    }
    // A link's notes must outlast the wait for its files.
    if is_new_project && !before.files.are_awaited() {
        state.notes.clear();
    }
    if is_afresh || is_new_project || draft.provenance != before.provenance || !given.is_empty() {
        state.replan(&given);
    }
    state.follow_attempt();
    state.follow_study(starts_study);
    follow_editor(state, is_new_project, change.as_ref().filter(|_| is_done || gesture.is_some()));
    state.complaint = complaint.or(state.complaint.take());
    for note in notes {
        state.note(&note);
    }
}

/// Whether the user's own drawing stops being the network. An exercise's drawing does not count.
fn leaves_drawing(before: &Draft, after: &Draft, change: Option<&DrawingEdit>) -> bool {
    let is_own = |draft: &Draft| draft.is_drawn() && !Exercise(&draft.values).is_set();
    let is_other = || {
        let is_same_unit = before.values.get("unit") == after.values.get("unit");
        let [old, new] = [before, after].map(drawings::link_of);
        old != new && (is_same_unit || before.drawing().nodes != after.drawing().nodes)
    };
    is_own(before)
        && match change {
            Some(change) => matches!(change, DrawingEdit::Clear),
            None => !is_own(after) || is_other(),
        }
}

/// Applies the edit that `make` gets from the editor, if the editor is open.
pub fn draw(
    state: &mut State,
    gesture: Option<&'static str>,
    make: impl FnOnce(&mut Editor) -> Option<DrawingEdit>,
) {
    let Some(editor) = &mut state.editor else { return };
    editor.is_typing = false;
    if let Some(change) = make(editor) {
        update(state, Edit::Draw(change, gesture));
    }
}

fn follow_editor(state: &mut State, is_new_project: bool, change: Option<&DrawingEdit>) {
    let draft = state.history.present();
    let is_open = draft.values.is_ticked("editing") && !Exercise(&draft.values).locks("network");
    match &mut state.editor {
        _ if !is_open || draft.files.are_awaited() => state.editor = None,
        None => state.editor = Some(Editor::of(draft)),
        Some(editor) if is_new_project || change.is_some() => {
            editor.is_typing &= change.is_some();
            editor.follow(draft, change);
        }
        Some(_) => {}
    }
}

/// An exercise may lock settings, whichever way the user would change them.
fn check_locks(draft: &Draft, edit: &Edit) -> Result<(), Alert> {
    let is_of_project =
        |name: &&str| fields::named(name).is_some_and(|field| field.part == Part::Project);
    let mut changed = edit.fields().into_iter().filter(is_of_project);
    if changed.any(|name| Exercise(&draft.values).locks(name)) {
        return Err(Alert::about_files(
            "The exercise locks that. Leave the exercise to change it.",
        ));
    }
    Ok(())
}

fn apply(state: &mut State, edit: Edit) -> Result<Effects, Alert> {
    let history = &mut state.history;
    match edit {
        Edit::Type(name, text) => {
            if !is_typed_on(history.present().values.get(name), &text) {
                history.end_gesture();
            }
            return Ok(changes::enter(state, name, &text));
        }
        Edit::Move(name, text) => return Ok(changes::enter(state, name, &text)),
        Edit::EndGesture => history.end_gesture(),
        Edit::Set(fields) => {
            let mut draft = history.present().clone();
            for (name, text) in fields {
                draft.values.set(name, &text);
            }
            commit(history, draft, None);
        }
        Edit::Draw(change, gesture) => {
            let mut draft = drawing_edit::drawn(history.present(), change)?;
            draft.values.set("editing", "1");
            draft.values.reset("view");
            commit(history, draft, gesture);
        }
        Edit::Sweep => return changes::start_sweep(state),
        Edit::Study(key) => {
            apply(state, Edit::set("study", key))?;
            return Ok(Effects { starts_study: true, ..Effects::default() });
        }
        Edit::Simulate(field) => simulate(state, field),
        Edit::Revisit(key) => return revisit(state, &key),
        Edit::OpenProject(project) => return open_project(state, *project),
        Edit::OpenRuns(stored) => {
            let key = stored.metadata.key.clone();
            state.run_store.merge(*stored);
            state.study = None;
            return revisit(state, &key);
        }
        Edit::EndExercise => {
            let mut draft = history.present().clone();
            exercise::FIELDS.into_iter().for_each(|name| draft.values.reset(name));
            commit(history, draft, None);
        }
        Edit::Open(files) => return changes::open(history, files, false),
        Edit::Grow(files) => return changes::open(history, files, true),
        Edit::Refuse { reason, ambiguity } => return Err(refuse(state, reason, ambiguity)),
        Edit::Complete { before, after } => history.amend_all(|draft| {
            if draft.files == before {
                draft.files = after.clone();
            }
        }),
        Edit::Lose { files, reason } => lose(history, &files, reason)?,
        Edit::OpenRun(number) => {
            let sweep = state.study.as_ref().and_then(Study::as_sweep);
            if let Some(of_run) = sweep.and_then(|sweep| sweep.draft_of_run(number)) {
                let mut draft = history.present().with_project_of(&of_run);
                draft.values.reset("view");
                history.record(draft, None);
            }
        }
        Edit::OpenPoint(number) => return Ok(open_point(state, number).unwrap_or_default()),
        Edit::Protect => protect(history),
        Edit::RunAgain => changes::run_again(state),
        Edit::Reset if Exercise(&history.present().values).is_set() => {
            let mut draft = history.present().clone();
            exercise::ANSWERS.into_iter().for_each(|name| draft.values.reset(name));
            history.record(draft, None);
            state.focus.takes_back = false;
        }
        Edit::Reset => {
            history.record(Draft::first_example(), None);
            state.ambiguity = None;
            state.complaint = None;
            state.notes.clear();
        }
        Edit::Load { place, link } => {
            *history = History::starting_at(place);
            return follow(history, Some(place), &link);
        }
        Edit::Travel { place, link } => return travel(history, place, &link),
    }
    Ok(Effects::default())
}

/// Whether text was only added or only removed. Typing over a value begins a new step.
fn is_typed_on(before: &str, after: &str) -> bool {
    let start = before.bytes().zip(after.bytes()).take_while(|(a, b)| a == b).count();
    let end = before.bytes().rev().zip(after.bytes().rev()).take_while(|(a, b)| a == b).count();
    start + end >= before.len().min(after.len())
}
