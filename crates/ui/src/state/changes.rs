//! How each kind of edit changes the draft and its history.

use contraflow_core::model::{Aim, Method, Plan, Protection, settings};
use contraflow_core::planning::frontier::Frontier;
use contraflow_worker::SavedProject;

use crate::state::alert::Alert;
use crate::state::draft::{Draft, LIST_FIELDS};
use crate::state::fields::Part;
use crate::state::files::{Ambiguity, Files, prompt};
use crate::state::history::History;
use crate::state::jobs::Owner;
use crate::state::link::{self, Link};
use crate::state::page::State;
use crate::state::provenance::Provenance;
use crate::state::{baseline, form, frontier, layouts, live, study, sweep};

/// What an edit brings beside a new draft.
#[derive(Default)]
pub struct Effects {
    /// Plans that already answer the new draft, and so need no run.
    pub given: Vec<Plan>,
    pub notes: Vec<String>,
    pub complaint: Option<Alert>,
    pub starts_study: bool,
}

impl Effects {
    pub fn refusal(alert: Alert) -> Self {
        Self { complaint: Some(alert), ..Self::default() }
    }

    fn noting(note: Option<String>) -> Self {
        Self { notes: Vec::from_iter(note), ..Self::default() }
    }
}

/// Sets a field as its control does, with all that follows from it.
pub fn enter(state: &mut State, name: &'static str, text: &str) -> Effects {
    let before = state.history.present();
    let mut draft = before.clone();
    if name != "network" || state.drawings.recall(text, &mut draft).is_none() {
        form::enter(&mut draft.values, name, text);
    }
    let mut note = None;
    match name {
        "network" => draft.follow_network(before),
        "unit" => draft.follow_unit(before),
        "keep" if draft.keeps() => note = draft.choose_added_demands(),
        "keep" => draft.stop_growing(before),
        "over" if before.values.get("values") != form::usual_values(&before.values) => {
            note =
                Some("These are the usual values. Undo (Ctrl+Z or Back) brings yours back.".into());
        }
        _ => {}
    }
    commit(&mut state.history, draft, Some(name));
    Effects::noting(note)
}

/// Opens files. `grows` means that they hold the present plans, which are to be kept.
pub fn open(history: &mut History, files: Files, grows: bool) -> Result<Effects, Alert> {
    let before = history.present();
    let mut draft = before.with_opened(files)?;
    let mut notes = Vec::new();
    if form::in_gbps(&before.values) && !form::in_gbps(&draft.values) {
        notes.push("The file’s demands are in slots, so the page no longer plans in Gb/s.".into());
    }
    let mut readings = draft.files.readings().iter();
    if draft.values.get("view") != "plan" && readings.any(|it| !it.notes().0.is_empty()) {
        notes.push("There are notes on what was read. The Plan view shows them.".into());
    }
    if grows {
        draft.values.set("keep", "1");
        notes.extend(draft.choose_added_demands());
    }
    let [old, new] = [before, &draft].map(|draft| draft.files.list().map(|list| &list.file));
    let is_shaped = |name: &&str| !["", "0"].contains(&draft.values.get(name));
    let shaping = Vec::from_iter(LIST_FIELDS.into_iter().filter(is_shaped).map(baseline::label));
    if old.is_some() && old != new && draft.file_list().is_some() && !shaping.is_empty() {
        notes.push(format!(
            "These settings apply to the new demands too: “{}”.",
            shaping.join("”, “")
        ));
    }
    commit(history, draft, None);
    Ok(Effects { notes, ..Effects::default() })
}

/// Starts the sweep that the fields describe, or goes on with it.
pub fn start_sweep(state: &mut State) -> Result<Effects, Alert> {
    let mut draft = state.draft().clone();
    let note = sweep::supply_threshold(&mut draft.values);
    let key = study::prepare_sweep(state.study.as_ref(), &mut state.run_store, &draft)?;
    draft.values.set("study", &key);
    commit(&mut state.history, draft, None);
    state.complaint = None;
    Ok(Effects { starts_study: true, ..Effects::noting(note) })
}

/// Plans afresh what was stopped, or came from a project file. Undo brings the earlier plans back.
pub fn run_again(state: &mut State) {
    if state.draft().provenance.may_be_cut_short() {
        let draft = Draft { provenance: Provenance::default(), ..state.draft().clone() };
        state.history.record(draft, None);
    }
    state.replan(&[]);
}

/// Makes `draft` the present one, with an undo step if the project or the page has changed.
pub fn commit(history: &mut History, mut draft: Draft, gesture: Option<&'static str>) {
    let present = history.present();
    let is_new_project = !draft.has_same_project(present);
    if is_new_project {
        draft.provenance = Provenance::default();
    }
    if is_new_project || !draft.values.of_part(Part::Page).eq(present.values.of_part(Part::Page)) {
        history.record(draft, gesture);
    } else {
        history.amend(|present| *present = draft);
    }
}

/// Reports that files were not read, in a view that has room for the message.
pub fn refuse(state: &mut State, mut reason: String, ambiguity: Option<Box<Ambiguity>>) -> Alert {
    let mut draft = state.draft().clone();
    if ambiguity.is_some() || draft.values.get("view") == "lesson" {
        draft.values.reset("view");
        state.history.record(draft, None);
    }
    if let Some(ambiguity) = ambiguity {
        reason += &format!(" Answer under “{}”", prompt(&ambiguity.preview));
        state.ambiguity = Some(ambiguity);
    }
    Alert::about_files(reason)
}

/// Drops a link's unavailable files, and keeps its settings for when the user opens them.
pub fn lose(history: &mut History, files: &Files, reason: String) -> Result<(), Alert> {
    let is_present = history.present().files == *files;
    history.amend_all(|draft| {
        if draft.files == *files {
            draft.files = Files::default();
            draft.provenance = Provenance::default();
            draft.values.reset("demands");
            draft.values.reset("keep");
            if draft.uses_files() {
                draft.values.reset("network");
            }
        }
    });
    if is_present { Err(Alert::about_files(reason)) } else { Ok(()) }
}

pub fn follow(history: &mut History, place: Option<u32>, fragment: &str) -> Result<Effects, Alert> {
    let present = history.present();
    let (mut draft, effects) = match link::read(fragment) {
        Ok(Link { draft, notes }) => (draft, Effects { notes, ..Effects::default() }),
        Err(reason) => (present.clone(), Effects::refusal(Alert::about_files(reason))),
    };
    if may_keep_files(present, &draft) {
        draft.files = present.files.clone();
    }
    match place {
        Some(place) => history.go_to(place, draft),
        None => history.branch(draft),
    }
    Ok(effects)
}

/// Goes to `place` in the history or, without a place, to a new link.
pub fn travel(history: &mut History, place: Option<u32>, link: &str) -> Result<Effects, Alert> {
    let Some(place) = place else { return follow(history, None, link) };
    let left = history.present().values.clone();
    let mut effects = Effects::default();
    match history.at(place) {
        Some(known) => history.go_to(place, known.clone()),
        None => effects = follow(history, Some(place), link)?,
    }
    for (name, text) in left.of_part(Part::Window) {
        history.amend(|draft| draft.values.set(name, text));
    }
    Ok(effects)
}

/// Whether the open files can stay: the link needs none, or names the same ones.
fn may_keep_files(present: &Draft, linked: &Draft) -> bool {
    let is_same = match &linked.files.storage_key {
        Some(_) => linked.files.storage_key == present.files.storage_key,
        None => linked.files.bundle == present.files.bundle,
    };
    // The names in a list of demands are read against the chosen network.
    let has_same_network = linked.values.get("network") == present.values.get("network");
    let needs_none = !linked.uses_files() && !linked.files.are_awaited();
    needs_none || is_same && has_same_network
}

pub fn protect(history: &mut History) {
    let mut draft = history.present().clone();
    draft.values.set(settings::PROTECT.name, Protection::Dedicated.name());
    for limit in [&settings::MAX_FIBRES, &settings::MAX_COST, &settings::ALPHA] {
        draft.values.reset(limit.name);
    }
    if !draft.options().applies(&settings::PROTECT) {
        draft.values.set(settings::METHOD.name, Method::Search.name());
    }
    commit(history, draft, None);
}

pub fn open_point(state: &mut State, number: usize) -> Option<Effects> {
    let found = Frontier::of(state.jobs.of(Owner::Frontier)?.schedule.batch()?);
    let plan = found.plans().nth(number)?.clone();
    let method = plan.solver.method;
    let allowed = found.points.get(number).map(|(allowed, _)| allowed.to_string());
    // The other designs are the same at every point.
    let others = state.finished().into_iter().flat_map(|finished| &finished.designs[1..]);
    let others = others
        .filter(|it| it.is_within_limits && it.stop.is_none() && it.plan.solver.method == method);
    let mut given = Vec::from_iter(others.map(|design| design.plan.clone()));
    let (mode, steps) = (plan.rules.mode, plan.solver.replay.clone());
    let is_outline = frontier::is_outline(&plan);
    given.extend((!is_outline).then_some(plan));
    let mut draft = state.draft().clone();
    draft.values.set(settings::METHOD.name, method.name());
    draft.values.reset(settings::MAX_FIBRES.name);
    let limit = if found.aim == Aim::Cost { &settings::MAX_COST } else { &settings::MAX_FIBRES };
    draft.values.set(limit.name, &allowed.unwrap_or_default());
    // The point is another plan, even if the settings already name its limit.
    draft.provenance = Provenance::default();
    draft.provenance.steps.set(mode, steps.filter(|_| is_outline));
    state.history.record(draft, None);
    Some(Effects { given, ..Effects::default() })
}

pub fn simulate(state: &mut State, field: Option<(&str, &str)>) {
    let mut draft = state.draft().clone();
    for (name, text) in field.into_iter().chain([("view", "traffic")]) {
        draft.values.set(name, text);
    }
    draft.values.set(live::FIELD, &live::key(&draft));
    commit(&mut state.history, draft, None);
    state.complaint = None;
    state.jobs.take(Owner::Traffic);
    state.is_simulation_asked = true;
}

/// Returns to the project and the form that made the stored runs of `key`. The pin and all else stay.
pub fn revisit(state: &mut State, key: &str) -> Result<Effects, Alert> {
    let own = state.run_store.bring_back(key);
    let Some(metadata) = state.run_store.get(&own).map(|it| it.metadata.clone()) else {
        return Ok(Effects::default());
    };
    if own != key {
        forget_runs_on_screen(state);
    }
    let (view, field) = match (&metadata.heading, metadata.over) {
        (Some(_), _) => ("traffic", Some(live::FIELD)),
        _ if metadata.over.is_some() || own == layouts::KEY => ("studies", Some("study")),
        _ => ("plan", None),
    };
    let present = state.history.present();
    let (mut draft, mut notes) = (present.clone(), Vec::new());
    if !metadata.link.is_empty() {
        let mut origin = link::read(&metadata.link).map_err(Alert::about_files)?;
        if may_keep_files(present, &origin.draft) {
            origin.draft.files = present.files.clone();
        }
        (draft, notes) = (present.with_project_of(&origin.draft), origin.notes);
        let is_of_form = |name: &str| match view {
            "traffic" => name.starts_with("live-"),
            "studies" => name == "seeds" || sweep::is_own_field(name),
            _ => false,
        };
        for (name, text) in origin.draft.values.of_part(Part::Page).filter(|it| is_of_form(it.0)) {
            draft.values.set(name, text);
        }
    }
    draft.values.set("view", view);
    field.into_iter().for_each(|field| draft.values.set(field, &own));
    state.history.record(draft, None);
    Ok(Effects { notes, ..Effects::default() })
}

/// Drops the runs on screen, so that they are read again from the changed store.
pub fn forget_runs_on_screen(state: &mut State) {
    state.study = None;
    state.jobs.take(Owner::Traffic);
    state.jobs.take(Owner::Study);
    state.jobs.take(Owner::Frontier);
}

pub fn open_project(state: &mut State, project: SavedProject) -> Result<Effects, Alert> {
    let Link { mut draft, notes } = link::read(&project.link).map_err(Alert::about_files)?;
    draft.files = Files { bundle: project.bundle.into(), ..Files::default() };
    draft.provenance.saved = project.plans.into();
    for stored in project.stored_runs {
        state.run_store.merge(stored);
    }
    forget_runs_on_screen(state);
    state.history.record(draft, None);
    Ok(Effects { notes, ..Effects::default() })
}
