//! The page's whole state, and what follows from its present draft.

use std::cell::Cell;
use std::sync::Arc;

use contraflow::internal::Schedule;
use contraflow_core::model::{Mode, Plan, Project};
use contraflow_core::planning::Batch;
use contraflow_figures::Point;
use contraflow_figures::drawings::topology::{Land, Viewport};
use contraflow_worker::PlacedNetwork;

use crate::state::alert::Alert;
use crate::state::asymmetry::{self, Curves};
use crate::state::comparison::{self, Comparison};
use crate::state::design::Design;
use crate::state::draft::Draft;
use crate::state::drawings::Drawings;
use crate::state::editor::Editor;
use crate::state::fields::Values;
use crate::state::files::Ambiguity;
use crate::state::focus::Focus;
use crate::state::history::History;
use crate::state::jobs::{Assignment, JobInputs, Jobs, Owner};
use crate::state::lesson::{self, Lesson};
use crate::state::provenance::{Provenance, Stops};
use crate::state::run_store::RunStore;
use crate::state::study::Study;
use crate::state::{exercise, frontier, idle, live};

#[derive(Default)]
pub struct State {
    /// The drafts, which `edit::update` changes.
    pub(super) history: History,
    /// The present draft's network and its checked project, as far as it has them.
    placed_network: Option<PlacedNetwork>,
    project: Option<Result<Project, Alert>>,
    /// What a half-drawn network still needs before it is a project.
    lack: Option<&'static str>,
    /// The notes on idle settings, cached from `idle`.
    idle_notes: Vec<String>,
    needs_decibels: bool,
    pub jobs: Jobs,
    /// The result on screen. It stays there, dimmed, until there is a newer one.
    pub shown: Option<Comparison>,
    pub curves: Option<Curves>,
    pub study: Option<Study>,
    /// Whether the user has asked for a simulation, which may have to wait for the plans.
    pub is_simulation_asked: bool,
    pub run_store: RunStore,
    pub drawings: Drawings,
    pub focus: Focus,
    pub editor: Option<Editor>,
    pub land: Option<Land>,
    /// The map's size in scene pixels, as it was last drawn.
    pub map_size: Cell<Point>,
    /// The design that Export is set to.
    pub exported: Option<Mode>,
    pub lesson: Lesson,
    /// The number of requests to open files that are in progress.
    pub opening: usize,
    pub ambiguity: Option<Box<Ambiguity>>,
    pub is_reading_closed: bool,
    /// Why the last thing that the user asked for was not done.
    pub complaint: Option<Alert>,
    /// Notes for the user, which last until the project changes.
    pub notes: Vec<String>,
    /// The notice that the user has closed.
    pub closed_notice: String,
    pub is_slider_moving: bool,
}

impl State {
    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn draft(&self) -> &Draft {
        self.history.present()
    }

    pub fn values(&self) -> &Values {
        &self.draft().values
    }

    pub fn placed_network(&self) -> Option<&PlacedNetwork> {
        self.placed_network.as_ref()
    }

    pub fn project(&self) -> Option<&Project> {
        self.project.as_ref()?.as_ref().ok()
    }

    pub fn lack(&self) -> Option<&'static str> {
        self.lack
    }

    pub fn charted_network(&self) -> Option<&PlacedNetwork> {
        let of_result = self.shown.as_ref().map(|shown| &shown.placed_network);
        self.editor
            .as_ref()
            .map(|editor| &editor.placed_network)
            .or(of_result)
            .or(self.placed_network())
    }

    pub fn fit_map(&mut self) {
        self.focus.viewport = Viewport::default();
        if let Some(editor) = &mut self.editor {
            editor.fit(self.history.present());
        }
    }

    /// The viewport in use: the editor's if that is open.
    pub fn viewport(&mut self) -> &mut Viewport {
        self.editor.as_mut().map_or(&mut self.focus.viewport, |editor| &mut editor.viewport)
    }

    /// The result on screen, if it answers the present project.
    pub fn current(&self) -> Option<&Comparison> {
        let job = self.jobs.of(Owner::Comparison)?;
        let placed = self.placed_network()?;
        self.shown
            .as_ref()
            .filter(|shown| shown.job == job.number && shown.placed_network.name == placed.name)
    }

    /// The [current](Self::current) result, once it can no longer change.
    pub fn finished(&self) -> Option<&Comparison> {
        let job = self.jobs.of(Owner::Comparison)?;
        // Until the state has settled, the screen may lag behind a job's last report.
        self.current().filter(|shown| !self.is_busy() && shown.has_newest_plans_of(job))
    }

    /// Whether the curves on screen are those of the present project, or none can be had.
    pub fn are_curves_current(&self) -> bool {
        let job = self.jobs.of(Owner::Asymmetry);
        job.is_none_or(|job| self.curves.as_ref().is_some_and(|curves| curves.job == job.number))
    }

    pub fn is_reading(&self) -> bool {
        self.opening > 0 || self.draft().files.are_awaited()
    }

    pub fn is_busy(&self) -> bool {
        let job = self.jobs.of(Owner::Comparison);
        self.is_reading()
            || job.is_some_and(|job| job.is_working() && !comparison::is_finished(job))
    }

    pub fn alert(&self) -> Option<&Alert> {
        self.complaint.as_ref().or(self.fault())
    }

    /// Why the draft has no plan.
    pub fn fault(&self) -> Option<&Alert> {
        let fault = self.project.as_ref().and_then(|project| project.as_ref().err());
        fault.or_else(|| self.jobs.of(Owner::Comparison)?.fault())
    }

    /// What the user should know beside the result.
    pub fn notice(&self) -> String {
        let remarks = self.jobs.of(Owner::Comparison).into_iter().flat_map(comparison::remarks);
        // The cures are left out: changing any setting drops the steps that the remarks are about.
        let remarks = remarks.map(|(mode, remark)| format!("{}: {}", mode.title(), remark.cause));
        let notes = self.notes.iter().chain(&self.idle_notes).cloned();
        let lapse = self.project().and_then(|project| project.question.lapsed_protection());
        Vec::from_iter(notes.chain(lapse.map(|it| it.cause)).chain(remarks)).join("\n")
    }

    pub fn needs_decibels(&self) -> bool {
        self.needs_decibels
    }

    pub fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
        }
    }

    /// Finds or starts the work that the draft asks for. `given` plans need no run.
    pub(super) fn replan(&mut self, given: &[Plan]) {
        let draft = self.history.present();
        let is_ready = !draft.files.are_awaited();
        self.placed_network = is_ready.then(|| draft.placed_network()).flatten();
        self.lack = draft.lack();
        self.project = (is_ready && self.lack.is_none()).then(|| draft.project());
        self.shown.take_if(|_| self.lack.is_some());
        self.needs_decibels = idle::needs_decibels(draft);
        self.idle_notes.clear();
        let Some(Ok(project)) = &self.project else {
            for owner in [Owner::Comparison, Owner::Attempt, Owner::Frontier, Owner::Asymmetry] {
                self.jobs.retire(owner);
            }
            return;
        };
        self.idle_notes = [idle::notes(draft), idle::warnings(draft, project)].concat();
        let inputs = comparison::inputs(draft, project);
        if !given.is_empty() || !self.jobs.recall(Owner::Comparison, &inputs) {
            let batch = comparison::batch(&inputs, given);
            self.jobs.start(Owner::Comparison, inputs, Schedule::of_batch(batch));
        }
        frontier::recall(&mut self.jobs, &self.run_store, draft, project);
        let inputs = JobInputs::about(asymmetry::projects(draft, project));
        if !self.jobs.recall(Owner::Asymmetry, &inputs) {
            let batch = Batch::side_by_side(&inputs.projects);
            self.jobs.start(Owner::Asymmetry, inputs, Schedule::of_batch(batch));
        }
    }

    /// Starts the search that checks a student's attempt, if one is due.
    pub(super) fn follow_attempt(&mut self) {
        let trial =
            self.project().and_then(|project| exercise::trial_of_attempt(self.draft(), project));
        let Some(trial) = trial else { return self.jobs.retire(Owner::Attempt) };
        let inputs = JobInputs::about(vec![trial]);
        if !self.jobs.recall(Owner::Attempt, &inputs) {
            let batch = Batch::one_by_one(&inputs.projects);
            self.jobs.start(Owner::Attempt, inputs, Schedule::of_batch(batch));
        }
    }

    /// Shows the study that the draft names. A stopped one resumes only if `is_asked`.
    pub fn follow_study(&mut self, is_asked: bool) {
        let draft = self.history.present();
        let key = draft.values.get("study");
        let is_shown = self.study.as_ref().map_or(key.is_empty(), |study| {
            study.key == key && !study.can_regain_setup(&self.run_store, draft)
        });
        let is_ready = !self.run_store.are_awaited() && !draft.files.are_awaited();
        if is_asked || is_ready && !is_shown {
            self.study = Study::open(&mut self.jobs, &mut self.run_store, draft, is_asked);
        }
        if let Some(study) = self.study.as_mut().filter(|_| draft.values.get("view") == "studies") {
            study.follow(draft);
        }
    }

    /// Whether the simulation that the draft names should begin or go on, and has no job yet.
    pub fn is_simulation_due(&self) -> bool {
        self.jobs.of(Owner::Traffic).is_none()
            && live::is_due(self.draft(), &self.run_store, self.is_simulation_asked)
    }

    /// Stores the simulation's new runs, and starts one that is due and has all that it needs.
    pub fn follow_simulation(&mut self) {
        let draft = self.history.present();
        live::record_runs(&mut self.jobs, &mut self.run_store, draft);
        if !self.run_store.are_awaited()
            && self.is_simulation_due()
            && let Some(Ok(project)) = &self.project
            && (self.finished().is_some() || !live::needs_plans(draft))
        {
            let result = self.shown.as_ref();
            let fault = live::start(&mut self.jobs, draft, project, result).err();
            self.is_simulation_asked = false;
            self.history.amend(|draft| draft.values.set(live::FIELD, &live::key(draft)));
            if let Some((job, alert)) = self.jobs.of(Owner::Traffic).zip(fault) {
                self.fail(job.number, alert);
            }
        }
    }

    pub fn stop_simulation(&mut self) {
        self.is_simulation_asked = false;
        self.jobs.stop(Owner::Traffic);
    }

    /// Ends the job of this number. A simulation's fault is shown at its control, as a plan's is.
    pub fn fail(&mut self, job: u64, alert: Alert) {
        if self.jobs.fail(job, alert.clone()) == Some(Owner::Traffic) {
            self.complaint = Some(alert);
        }
    }

    /// Gives the task of a worker that has died one more try.
    pub fn on_death(&mut self, assignment: Option<Assignment>) {
        const TWICE: &str = "Two workers stopped on the same task, or could not be fetched. They may lack memory. Try a smaller job, or reload the page.";
        if let Some(Assignment { job, is_retry: true, .. }) = assignment {
            return self.fail(job, Alert::about_files(TWICE));
        }
        assignment.into_iter().for_each(|assignment| self.jobs.take_back(assignment));
        self.note("A worker stopped unexpectedly. A new one has taken over its work.");
    }

    /// Resumes studies and frontiers once storage has been read.
    pub fn follow_run_store(&mut self) {
        self.run_store.are_fetched = true;
        self.follow_study(false);
        if let Some(Ok(project)) = &self.project {
            frontier::recall(&mut self.jobs, &self.run_store, self.history.present(), project);
        }
    }

    /// Lets runs go on without waiting for storage. Runs that load later are merged in.
    pub fn stop_awaiting_run_store(&mut self) {
        self.run_store.are_overdue = true;
        self.follow_study(false);
    }

    /// Closes the panel on what was read, and gives up any ambiguous table.
    pub fn close_reading(&mut self) {
        if self.ambiguity.take().is_some() {
            self.complaint = None;
        }
        self.is_reading_closed = true;
    }

    pub fn start_frontier(&mut self) {
        if let Some(Ok(project)) = &self.project {
            frontier::start(&mut self.jobs, &mut self.run_store, self.history.present(), project);
        }
    }

    /// Ends the work on the plans, and keeps the best so far.
    pub fn stop(&mut self) {
        self.settle();
        if self.is_busy() {
            self.jobs.stop_at(self.stops_now());
        }
        self.jobs.stop(Owner::Asymmetry);
        self.settle();
    }

    /// Where each design of the result on screen was stopped, or would be now.
    pub fn stops_now(&self) -> Stops {
        let job = self.jobs.of(Owner::Comparison).filter(|_| self.current().is_some());
        job.map(comparison::stops_now).unwrap_or_default()
    }

    pub fn can_run_again(&self) -> bool {
        self.draft().provenance.may_be_cut_short()
            || [Owner::Comparison, Owner::Asymmetry].into_iter().any(|it| self.jobs.is_stopped(it))
    }

    /// Takes in what the jobs have found.
    pub fn settle(&mut self) {
        self.show_newest_plans();
        self.show_newest_curves();
        self.record_provenance();
        if let Some(study) = &mut self.study {
            study.record_runs(&mut self.jobs, &mut self.run_store);
        }
        frontier::record_runs(&self.jobs, &mut self.run_store, self.history.present());
        for note in std::mem::take(&mut self.run_store.notes) {
            self.note(&note);
        }
        let is_in_lesson = self.values().get("view") == "lesson";
        self.lesson.was_visited |= is_in_lesson;
        self.lesson.is_playing &= is_in_lesson && lesson::played_field(self.values()).is_some();
    }

    fn show_newest_plans(&mut self) {
        let (Some(job), Some(placed)) = (self.jobs.of(Owner::Comparison), &self.placed_network)
        else {
            return;
        };
        if self.current().is_some_and(|shown| shown.has_newest_plans_of(job)) {
            return;
        }
        if let Some(next) = Comparison::of(job, placed, self.shown.as_ref()) {
            self.focus.follow(self.shown.as_ref(), &next);
            self.shown = Some(next);
        }
    }

    fn show_newest_curves(&mut self) {
        match self.jobs.of(Owner::Asymmetry) {
            Some(job)
                if self.curves.as_ref().is_some_and(|it| it.job == job.number && it.is_whole) => {}
            Some(job) => {
                self.curves = Curves::of(job, &self.draft().network_title()).or(self.curves.take());
            }
            None => _ = self.curves.take_if(|_| self.lack.is_some()),
        }
    }

    /// The provenance that repeats `result`, if its runs end at `stops`.
    pub fn provenance_of(&self, result: &Comparison, stops: Stops) -> Provenance {
        let Draft { provenance, files, .. } = self.draft();
        let steps_of = |design: &Design| {
            let (mode, solver) = (design.mode(), &design.plan.solver);
            // A plan from a file needs no steps, as the link carries the file.
            let is_in_file =
                files.plans().iter().any(|it| Arc::ptr_eq(&it.services, &design.plan.services));
            // Without a time limit, the seed repeats a whole search, unless it followed steps itself.
            let is_needed = solver.time_limit.is_some() && !is_in_file
                || stops.get(mode).is_some()
                || provenance.steps.get(mode).is_some();
            Some((mode, solver.replay.clone().filter(|_| is_needed)?))
        };
        let steps = result.designs.iter().filter_map(steps_of).collect();
        Provenance { steps, stops, saved: provenance.saved.clone() }
    }

    fn record_provenance(&mut self) {
        const UNREPEATED: &str = "These plans had been stopped early, and could not be made again up to that point. They were planned afresh, to the end.";
        let Some(finished) = self.finished() else { return };
        let stops = finished.designs.iter().filter_map(|it| Some((it.mode(), it.stop?))).collect();
        let provenance = self.provenance_of(finished, stops);
        if provenance.stops.len() < self.draft().provenance.stops.len() {
            self.note(UNREPEATED);
            self.jobs.stop_at(provenance.stops.clone());
        }
        self.history.amend(|draft| draft.provenance = provenance);
    }
}
