//! Takes random edits, stops, saves and reloads through the state, and holds two rules after each:
//! a result says truly what it is, and nothing of the user's goes without a word.

use std::collections::{BTreeMap, BTreeSet};

use contraflow_core::model::{Mode, Position};
use contraflow_core::planning;
use contraflow_worker::{Metadata, StoredRuns};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::state::drawing_edit::DrawingEdit;
use crate::state::edit::Edit;
use crate::state::jobs::Owner;
use crate::state::live::{self, Relation};
use crate::state::page::State;
use crate::state::provenance::Stop;
use crate::state::run_store::Change;
use crate::state::tests::user::{RING, RING_DEMANDS, Score, score, visit, written};
use crate::state::{drawings, link, saving, status};

const START: &str = "#v=1&network=n6s8&x=12&requests=16&slots=24&orders=12&time-limit=&over=ar&values=1,4\
    &seeds=1&sweep-orders=1&with-ff=0&live-load=9&live-seeds=2&live-requests=20&live-warm-up=10&live-policy=ff";
const EXERCISE: &str = "&network=drawn&drawn-nodes=X_0_0*Y_9_0&drawn-links=0_1&question=Why";

#[derive(Clone, Debug)]
enum Action {
    Choose(&'static str, &'static str),
    /// Does up to this number of tasks, and of simulator runs.
    Work(usize),
    Stop,
    RunAgain,
    Pin,
    Open(&'static str, &'static str),
    Draw(u8),
    Sweep,
    Simulate,
    Revisit(usize),
    Save,
    OpenSaved(usize),
    Reload,
    Undo,
    Reset,
    TryExercise,
}

fn action() -> impl Strategy<Value = Action> {
    use Action::*;
    let choices = [
        ("x", "8"),
        ("x", "12"),
        ("ar", "5"),
        ("cores", "4"),
        ("cores", "7"),
        ("method", "ff"),
        ("method", "lc"),
        ("method", "search"),
        ("network", "n6s8"),
        ("network", "file"),
        ("network", "drawn"),
        ("demands", "generated"),
        ("scale", "2"),
        ("seeds", "2"),
    ];
    let files = [
        Open("ring.csv", RING),
        Open("ring.csv", "source,target,km\nA,B,10\nB,C,25\nC,A,15\n"),
        Open("pair.csv", "source,target,km\nX,Y,10\n"),
        Open("load.csv", RING_DEMANDS),
    ];
    let plain = [
        Stop,
        Stop,
        RunAgain,
        Pin,
        Sweep,
        Simulate,
        Simulate,
        Save,
        Reload,
        Reload,
        Undo,
        Reset,
        TryExercise,
    ];
    prop_oneof![
        4 => prop::sample::select(choices.map(|(name, text)| Choose(name, text)).to_vec()),
        5 => prop::sample::select(vec![Work(2), Work(3), Work(usize::MAX)]),
        3 => prop::sample::select(files.to_vec()),
        8 => prop::sample::select(plain.to_vec()),
        1 => (0..2_u8).prop_map(Draw),
        1 => (0..4_usize).prop_map(Revisit),
        1 => (0..4_usize).prop_map(OpenSaved),
    ]
}

/// Each design's plan, and where it was stopped.
type Result = Vec<(Mode, Score, Option<Stop>)>;

fn result(state: &State) -> Option<Result> {
    let designs = state.finished()?.designs.iter();
    Some(designs.map(|it| (it.mode(), score(&it.plan), it.stop)).collect())
}

/// A page with the browser's storage round it, and the files that its user has saved.
struct Browser {
    state: State,
    storage: BTreeMap<String, StoredRuns>,
    saved: Vec<(String, Option<Result>)>,
}

impl Browser {
    fn act(&mut self, action: &Action) {
        let state = &mut self.state;
        match *action {
            Action::Choose(name, text) => state.choose(name, text),
            Action::Work(count) => {
                state.jobs.retire(Owner::Asymmetry);
                for _ in 0..count {
                    let Some(assignment) = state.jobs.next_assignment(false) else { break };
                    state.carry_out(&assignment);
                }
                state.simulate(count);
            }
            Action::Stop => state.stop(),
            Action::RunAgain => state.edit(Edit::RunAgain),
            Action::Pin if state.finished().is_some() => state.pin(),
            Action::Open(name, text) => state.open(name, text),
            Action::Draw(0) => state.edit(Edit::Draw(DrawingEdit::Clear, None)),
            Action::Draw(_) => {
                let count = state.draft().drawing().nodes.len();
                let position = Position::Plane { x: 50.0 * count as f64, y: 9.0 };
                state.edit(Edit::Draw(DrawingEdit::AddNode(position, count.checked_sub(1)), None));
            }
            Action::Sweep => state.edit(Edit::Sweep),
            Action::Simulate => state.edit(Edit::Simulate(None)),
            Action::Revisit(place) => {
                let key = state.run_store.all().nth(place).map(|it| it.metadata.key.clone());
                state.edit(Edit::Revisit(key.unwrap_or_default()));
            }
            Action::Save => self.saved.push((written(saving::project(state)), result(state))),
            Action::OpenSaved(place) if !self.saved.is_empty() => {
                let (text, expected) = &self.saved[place % self.saved.len()];
                state.open("project.json", text);
                assert!(expected.is_none() || result(state) == *expected, "a project changed");
            }
            Action::Reload => self.reload(),
            Action::Undo
                if state.history().at(state.history().place().wrapping_sub(1)).is_some() =>
            {
                state.travel(-1);
            }
            Action::Reset => {
                state.edit(Edit::Reset);
                let notes = state.notes.clone();
                // The first example is slow to plan.
                state.edit(Edit::Travel { place: None, link: START.into() });
                state.notes.extend(notes);
            }
            Action::TryExercise => {
                let link = START.replace("&network=n6s8", EXERCISE);
                state.edit(Edit::Travel { place: None, link });
                state.edit(Edit::EndExercise);
            }
            Action::Pin | Action::OpenSaved(_) | Action::Undo => {}
        }
        self.state.read_awaited();
        self.store();
    }

    /// Stores the changes, as `www/stored-runs.js` does.
    fn store(&mut self) {
        self.state.run_store.save(|change| match change {
            Change::Delete(key) => _ = self.storage.remove(key),
            Change::Write(metadata, trials, samples) => {
                let empty = || StoredRuns::of_trials(metadata.clone(), Vec::new());
                let stored = self.storage.entry(metadata.key.clone()).or_insert_with(empty);
                stored.metadata = Metadata::clone(metadata);
                stored.trials.extend(trials.into_iter().cloned());
                stored.samples.extend(samples);
            }
        });
    }

    fn reload(&mut self) {
        let before = result(&self.state);
        let mut state = State::default();
        state.edit(Edit::Load { place: 0, link: link::write(self.state.draft()) });
        state.drawings.links.clone_from(&self.state.drawings.links);
        self.storage.values().for_each(|stored| state.run_store.restore(stored));
        state.follow_run_store();
        state.read_awaited();
        if before.is_some() {
            state.work_until(|state| state.finished().is_some());
            assert_eq!(result(&state), before, "a reload changed the result");
        }
        self.state = state;
    }
}

/// Asserts that the result is what it claims to be, by planning again without the page's jobs.
fn assert_truthful(state: &State) {
    let Some(finished) = state.finished() else { return };
    for design in &finished.designs {
        let mut project = state.draft().design(state.project().unwrap(), design.mode());

        match design.stop {
            Some(Stop::Orders { tried, .. }) => project.solver.orders = tried,
            Some(Stop::Percent(_)) => project.solver.replay.clone_from(&design.plan.solver.replay),
            None => {}
        }
        let expected = score(&planning::solve(&project).unwrap());
        assert_eq!(score(&design.plan), expected, "{}", status::line(state));
    }
    let is_stopped = finished.designs.iter().any(|design| design.stop.is_some());
    assert_eq!(status::line(state).contains("stopped"), is_stopped);
    assert_eq!(link::write(state.draft()).contains("&stopped-"), is_stopped);
    let simulation = state.run_store.get(state.values().get(live::FIELD));
    let is_own = live::relation(state.draft(), &state.run_store) == Relation::Own;
    for sample in simulation.iter().filter(|_| is_own).flat_map(|stored| &stored.samples) {
        assert_eq!(sample.curve.fibres, state.plan(sample.curve.mode).summary.fibres);
    }
}

/// What the user has made, each with the words that must be said if it goes.
fn belongings(state: &State) -> BTreeSet<(&'static str, String)> {
    let (draft, mut all) = (state.draft(), BTreeSet::new());
    let pin = draft.values.get("baseline");
    all.extend((!pin.is_empty()).then(|| ("pinned", pin.into())));
    all.extend(draft.file_list().map(|list| ("load.csv", list.file.clone())));
    all.extend(
        (draft.file_list().is_some() && draft.values.get("scale") == "2")
            .then(|| ("load.csv|Scale", String::new())),
    );
    let is_drawn_here =
        draft.is_drawn() && !draft.values.get("drawn-nodes").starts_with("X_0_0*Y_9_0");
    let drawings = drawings::link_of(draft).filter(|_| is_drawn_here).into_iter();
    all.extend(drawings.chain(state.drawings.links.clone()).map(|link| ("drawings", link)));
    for StoredRuns { metadata, trials, samples } in state.run_store.all() {
        let key = metadata.key.split('~').next().unwrap();
        all.extend(trials.iter().map(|trial| ("studies", format!("{key} {trial:?}"))));
        all.extend(samples.iter().map(|sample| ("studies", format!("{key} {sample:?}"))));
    }
    all
}

/// Whether the action asks to change the belonging that `words` names.
fn is_meant(action: &Action, words: &str) -> bool {
    match action {
        Action::Undo => words != "studies",
        Action::Pin => words == "pinned",
        Action::Draw(1) => words != "studies" && words != "pinned",
        Action::Choose("demands", _) => words.starts_with("load.csv"),
        _ => false,
    }
}

#[test]
fn no_result_misleads_and_nothing_goes_without_a_word() {
    let config = Config {
        cases: 150,
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let plan = runner.run(&prop::collection::vec(action(), 1..30), |actions| {
        let mut browser =
            Browser { state: visit(START), storage: BTreeMap::new(), saved: Vec::new() };
        let mut checked = None;
        for action in &actions {
            let before = belongings(&browser.state);
            browser.act(action);
            let state = &browser.state;
            for (words, thing) in before.difference(&belongings(state)) {
                let is_told = words.split('|').any(|words| state.notice().contains(words));
                assert!(is_told || is_meant(action, words), "{action:?} dropped {words} {thing}");
            }
            let now = Some((link::write(state.draft()), result(state), before.len()));
            if checked != now {
                assert_truthful(state);
                checked = now;
            }
        }
        Ok(())
    });
    plan.unwrap();
}
