//! How each kind of edit changes the draft and its history.

use contraflow_core::frontier::TradeOff;
use contraflow_core::{Aim, Method, Outcome, Protection, settings};
use contraflow_worker::{Notebook, SavedProject};

use crate::state::alert::Alert;
use crate::state::draft::Draft;
use crate::state::fields::Part;
use crate::state::files::{Doubt, Files, question};
use crate::state::history::History;
use crate::state::jobs::Owner;
use crate::state::link::{self, Link};
use crate::state::page::State;
use crate::state::{form, frontier, live};

/// What an edit brings beside a new draft.
#[derive(Default)]
pub struct Effects {
    /// Outcomes that answer it already.
    pub given: Vec<Outcome>,
    pub notes: Vec<String>,
    pub complaint: Option<Alert>,
    pub starts_study: bool,
}

impl Effects {
    pub fn refusal(alert: Alert) -> Self {
        Self { complaint: Some(alert), ..Self::default() }
    }
}

pub fn enter(history: &mut History, name: &'static str, text: &str) {
    let mut draft = history.present().clone();
    form::enter(&mut draft.values, name, text);
    if name == "keep" {
        draft.set_kept_demands_aside();
    }
    commit(history, draft, Some(name));
}

/// Makes a changed copy of the present draft the present.
pub fn commit(history: &mut History, mut draft: Draft, gesture: Option<&'static str>) {
    let present = history.present();
    let is_new_project = !draft.has_same_project(present);
    if is_new_project {
        draft.steps.clear();
    }
    if is_new_project || !draft.values.of_part(Part::Page).eq(present.values.of_part(Part::Page)) {
        history.record(draft, gesture);
    } else {
        history.amend(|present| *present = draft);
    }
}

/// Turns to a view that has room for the message.
pub fn refuse(state: &mut State, mut reason: String, doubt: Option<Box<Doubt>>) -> Alert {
    let mut draft = state.draft().clone();
    if doubt.is_some() || draft.values.get("view") == "lesson" {
        draft.values.reset("view");
        state.history.record(draft, None);
    }
    if let Some(doubt) = doubt {
        reason += &format!(" Answer under “{}”", question(&doubt.preview));
        state.doubt = Some(doubt);
    }
    Alert::about_files(reason)
}

/// Leaves the link's settings on the first example's network, ready for the files to be opened.
pub fn lose(history: &mut History, files: &Files, reason: String) -> Result<(), Alert> {
    let is_present = history.present().files == *files;
    history.amend_all(|draft| {
        if draft.files == *files {
            draft.files = Files::default();
            draft.steps.clear();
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

/// By Back or Forward or, without a place, to a new link.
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

/// Open files stay if the link has no use for any, or names the same.
fn may_keep_files(present: &Draft, linked: &Draft) -> bool {
    let is_same = match &linked.files.shelf {
        Some(_) => linked.files.shelf == present.files.shelf,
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
    if !settings::PROTECT.applies(&draft.options()) {
        draft.values.set(settings::METHOD.name, Method::Search.name());
    }
    commit(history, draft, None);
}

pub fn open_point(state: &mut State, number: usize) -> Option<Effects> {
    let trade_off = TradeOff::of(&state.jobs.of(Owner::Frontier)?.batch);
    let outcome = trade_off.outcomes().nth(number)?.clone();
    let method = outcome.plan.settings.method;
    let allowed = trade_off.points.get(number).map(|(allowed, _)| allowed.to_string());
    // The other designs are the same at every point.
    let others = state.finished().into_iter().flat_map(|finished| &finished.designs[1..]);
    let others = others.filter(|it| it.is_within_limits && it.plan().settings.method == method);
    let mut given = Vec::from_iter(others.map(|design| design.outcome.clone()));
    let steps =
        outcome.plan.settings.replay.clone().map(|steps| (outcome.plan.settings.mode, steps));
    let is_outline = frontier::is_outline(&outcome);
    given.extend((!is_outline).then_some(outcome));
    let mut draft = state.draft().clone();
    draft.values.set(settings::METHOD.name, method.name());
    draft.values.reset(settings::MAX_FIBRES.name);
    let limit =
        if trade_off.aim == Aim::Cost { &settings::MAX_COST } else { &settings::MAX_FIBRES };
    draft.values.set(limit.name, &allowed.unwrap_or_default());
    commit(&mut state.history, draft, None);
    if is_outline {
        state.history.amend(|draft| draft.steps.extend(steps));
    }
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
    state.live.job = None;
    state.live.is_asked = true;
}

pub fn revisit(state: &mut State, key: &str) -> Result<Effects, Alert> {
    let Some(Notebook { cover, .. }) = state.notebooks.get(key) else {
        return Ok(Effects::default());
    };
    let effects = match cover.link.as_str() {
        "" => Effects::default(),
        link => follow(&mut state.history, None, link)?,
    };
    let mut draft = state.history.present().clone();
    let (view, field) = match (&cover.heading, cover.over) {
        (Some(_), _) => ("traffic", Some(live::FIELD)),
        (_, Some(_)) => ("studies", Some("study")),
        _ => ("plan", None),
    };
    draft.values.set("view", view);
    if let Some(field) = field {
        draft.values.set(field, key);
    }
    if cover.link.is_empty() {
        state.history.record(draft, None);
    } else {
        state.history.amend(|present| *present = draft);
    }
    Ok(effects)
}

pub fn open_project(state: &mut State, project: SavedProject) -> Result<Effects, Alert> {
    let Link { mut draft, notes } = link::read(&project.link).map_err(Alert::about_files)?;
    draft.files = Files { bundle: project.bundle.into(), ..Files::default() };
    state.saved_outcomes = project.outcomes;
    for notebook in project.notebooks {
        state.notebooks.put(notebook);
    }
    state.study = None;
    state.live.job = None;
    state.jobs.take(Owner::Study);
    state.jobs.take(Owner::Frontier);
    state.history.record(draft, None);
    Ok(Effects { notes, ..Effects::default() })
}
