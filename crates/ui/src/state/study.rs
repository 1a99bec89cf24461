//! The study on screen: a user's sweep, a figure of the paper, or the runs of a file. The field `study`
//! holds the key of its stored runs.

use contraflow::internal::{Finished, Schedule};
use contraflow_core::model::{Diagnostic, LinkId, Mode};
use contraflow_core::sweeps::paper::{self, Figure};
use contraflow_core::sweeps::{Case, Results};
use contraflow_formats::writers::results::Experiment;
use contraflow_worker::{Metadata, StoredRuns};
use web_time::Instant;

use crate::state::alert::Alert;
use crate::state::draft::Draft;
use crate::state::jobs::{JobInputs, Jobs, Owner};
use crate::state::provenance::Provenance;
use crate::state::run_store::{self, RunStore};
use crate::state::{form, layouts, link, sweep};

const QUICK_ORDERS: u32 = 10;
pub const FULL_ORDERS: u32 = 1000;
const PAPER_SEEDS: u32 = 3;

pub struct Study {
    pub key: String,
    pub subject: Subject,
    pub started: Instant,
}

pub enum Subject {
    Sweep(Box<SweepStudy>),
    /// The paper's figure 14.
    Layouts(LinkId),
}

pub struct SweepStudy {
    pub metadata: Metadata,
    pub results: Results,
    /// The refusals of the runs that found no plan within the ducts.
    pub refusals: Vec<Diagnostic>,
    /// What the sweep was made from. Without this, it can be viewed but not run.
    pub setup: Option<SweepSetup>,
    /// Whether this is the user's own sweep, and the present settings would give other runs.
    pub is_outdated: bool,
}

pub struct SweepSetup {
    pub experiment: Experiment,
    /// The draft as it stood when the sweep began.
    pub draft: Draft,
}

/// The key of a figure's run with all the paper's orders. Its name alone is the key of its quick run.
pub fn full_key(figure: Figure) -> String {
    format!("{}-full", figure.name)
}

/// The figure that a key names, and whether it has all the paper's orders.
pub fn paper_figure(key: &str) -> Option<(Figure, bool)> {
    let name = key.strip_suffix("-full").unwrap_or(key);
    Some((*paper::FIGURES.iter().find(|figure| figure.name == name)?, name != key))
}

impl SweepSetup {
    /// The setup of the study of `key`. A user's sweep follows the link that it began with, whatever
    /// the fields hold now, and has no setup while its files are not open.
    fn of(key: &str, run_store: &RunStore, present: &Draft) -> Option<Self> {
        let Some((figure, is_full)) = paper_figure(key) else {
            let origin = run_store.get(key).and_then(|it| link::read(&it.metadata.link).ok());
            let origin = origin.map(|it| Draft { files: present.files.clone(), ..it.draft });
            let draft =
                origin.into_iter().chain([present.clone()]).find(|it| sweep::key(it) == key)?;
            return Some(Self { experiment: sweep::experiment(&draft).ok()?, draft });
        };
        let experiment = Experiment {
            sweep: figure.main_sweep(if is_full { FULL_ORDERS } else { QUICK_ORDERS }, PAPER_SEEDS),
            network: figure.network.into(),
            demands: None,
            options: String::new(),
        };
        let mut draft = Draft::default();
        draft.values.set("network", figure.network);
        Some(Self { experiment, draft })
    }

    /// Whether another draft's settings give the same runs. What the sweep varies does not count.
    fn agrees_with(&self, draft: &Draft) -> bool {
        let first_run = |it: &Experiment| it.sweep.project(it.sweep.case(0));
        let theirs = self.draft.with_project_of(draft);
        sweep::base(&self.draft).has_same_project(&sweep::base(draft))
            || theirs.network_name() == self.draft.network_name()
                && sweep::unchecked_experiment(&theirs)
                    .is_ok_and(|theirs| first_run(&theirs) == first_run(&self.experiment))
    }

    fn metadata(&self, key: &str) -> Metadata {
        let sweep = &self.experiment.sweep;
        let figure = paper_figure(key).map(|(figure, _)| figure);
        let title = match figure {
            Some(figure) => format!("Figure {}: {}", figure.name, figure.title()),
            None => format!("Your sweep of {}", self.draft.network_title()),
        };
        let link = if figure.is_some() { String::new() } else { link::write(&self.draft) };
        Metadata {
            caption: self.experiment.caption(sweep.seeds as usize),
            over: Some(sweep.over),
            in_gbps: sweep.base.question.rules.in_gbps(),
            aim: sweep.base.question.rules.minimise,
            runs: sweep.runs(),
            revisions: run_store::present_revisions(),
            ..Metadata::new(key.into(), title, link)
        }
    }
}

/// Prepares the stored runs of the sweep that the fields describe, and returns their key. The study
/// that is `shown` continues if only the swept setting or the seeds differ.
pub fn prepare_sweep(
    shown: Option<&Study>,
    run_store: &mut RunStore,
    present: &Draft,
) -> Result<String, Alert> {
    let setup = shown.and_then(Study::as_sweep).and_then(|sweep| sweep.setup.as_ref());
    let same = setup.filter(|setup| setup.agrees_with(present));
    let continued = same.map(|setup| present.with_project_of(&setup.draft));
    let is_shown = |draft: &Draft| shown.is_some_and(|study| study.key == sweep::key(draft));
    let draft = continued.filter(is_shown).unwrap_or_else(|| present.clone());
    let key = sweep::key(&draft);
    run_store.reopen(SweepSetup { experiment: sweep::experiment(&draft)?, draft }.metadata(&key));
    Ok(key)
}

impl Study {
    /// Shows the study that the draft names, and resumes it if it was under way or `is_asked`.
    pub fn open(
        jobs: &mut Jobs,
        run_store: &mut RunStore,
        draft: &Draft,
        is_asked: bool,
    ) -> Option<Self> {
        let key = draft.values.get("study");
        jobs.take(Owner::Study);
        let study = |subject| Self { key: key.into(), subject, started: Instant::now() };
        if key == layouts::KEY {
            return Some(study(Subject::Layouts(layouts::start(jobs, run_store, is_asked))));
        }
        let setup = SweepSetup::of(key, run_store, draft);
        let may_run = is_asked || run_store.get(key).is_none_or(run_store::is_under_way);
        let running = setup.as_ref().filter(|_| may_run);
        if let Some(setup) = running {
            run_store.reopen(setup.metadata(key));
        }
        let StoredRuns { metadata, trials, .. } = run_store.get(key)?;
        let trials = trials.iter().filter(|trial| trial.case.number < metadata.runs).cloned();
        let results = Results::new(metadata.over?, metadata.in_gbps, metadata.aim, trials);

        if let Some(SweepSetup { experiment, .. }) = running {
            let is_missing =
                |case: &Case| results.trial(case.design, case.value, case.seed).is_none();
            let schedule = Schedule::of_sweep(&experiment.sweep, is_missing);
            jobs.start(Owner::Study, JobInputs::default(), schedule);
        }
        let metadata = metadata.clone();
        let sweep =
            SweepStudy { metadata, results, refusals: Vec::new(), setup, is_outdated: false };
        Some(study(Subject::Sweep(sweep.into())))
    }

    pub fn as_sweep(&self) -> Option<&SweepStudy> {
        match &self.subject {
            Subject::Sweep(sweep) => Some(sweep),
            Subject::Layouts(_) => None,
        }
    }

    pub fn network_name(&self) -> &str {
        let Some(sweep) = self.as_sweep() else { return "nsfnet" };
        sweep.setup.as_ref().map_or("", |setup| setup.draft.network_name())
    }

    /// Whether the study lacks its setup, and this draft can supply it.
    pub fn can_regain_setup(&self, run_store: &RunStore, draft: &Draft) -> bool {
        self.as_sweep().is_some_and(|it| it.setup.is_none())
            && SweepSetup::of(&self.key, run_store, draft).is_some()
    }

    pub fn follow(&mut self, draft: &Draft) {
        if let Subject::Sweep(sweep) = &mut self.subject {
            sweep.is_outdated = !sweep.metadata.link.is_empty()
                && sweep.setup.as_ref().is_none_or(|setup| !setup.agrees_with(draft));
        }
    }

    /// Stores the figures of finished runs, and drops their plans.
    pub fn record_runs(&mut self, jobs: &mut Jobs, run_store: &mut RunStore) {
        match &mut self.subject {
            Subject::Sweep(sweep) => sweep.record_runs(&self.key, jobs, run_store),
            Subject::Layouts(_) => layouts::record_runs(jobs, run_store),
        }
        if jobs.of(Owner::Study).is_some_and(|job| !job.is_working()) {
            run_store.stop(&self.key);
        }
    }
}

impl SweepStudy {
    pub fn finished_runs(&self) -> usize {
        self.results.trials().len() + self.refusals.len()
    }

    pub fn is_whole(&self) -> bool {
        self.finished_runs() >= self.metadata.runs
    }

    fn record_runs(&mut self, key: &str, jobs: &mut Jobs, run_store: &mut RunStore) {
        let job = jobs.of_mut(Owner::Study);
        for finished in job.into_iter().flat_map(|job| job.schedule.take_finished()) {
            match finished {
                Finished::Trial(trial) => {
                    run_store.add_trial(key, (*trial).clone());
                    self.results.add(*trial);
                }
                Finished::Refused(_, refusal) => self.refusals.push(refusal.into()),
                _ => {}
            }
        }
    }

    /// The draft that plans one of the sweep's runs again.
    pub fn draft_of_run(&self, number: usize) -> Option<Draft> {
        let SweepSetup { experiment, draft } = self.setup.as_ref()?;
        let case = experiment.sweep.case(number);
        let (_, method) = case.design;
        let steps_of = |&mode: &Mode| {
            Some((mode, self.results.trial((mode, method), case.value, case.seed)?.replay.clone()?))
        };
        let mut draft = draft.clone();
        let steps = Mode::ALL.iter().filter_map(steps_of).collect();
        draft.provenance = Provenance { steps, ..Provenance::default() };
        form::describe(&mut draft.values, &experiment.sweep.project(case));
        Some(draft)
    }
}
