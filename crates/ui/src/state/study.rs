//! The study on screen: a user's sweep, a figure of the paper, or the runs of a file. The field
//! `study` holds the key of its notebook.

use contraflow_core::run::Batch;
use contraflow_core::study::paper::{self, Figure};
use contraflow_core::study::{Case, Results, Trial};
use contraflow_core::{Diagnostic, LinkId, Mode, Project};
use contraflow_formats::results::{Experiment, Sheet};
use contraflow_worker::{Cover, Notebook};
use web_time::Instant;

use crate::state::draft::Draft;
use crate::state::jobs::{Jobs, Owner, Question};
use crate::state::notebooks::{self, Notebooks};
use crate::state::{form, link, sweep};

const QUICK_ORDERS: u32 = 10;
pub const FULL_ORDERS: u32 = 1000;
const PAPER_SEEDS: u32 = 3;
/// The paper's figure that is no sweep.
pub const LAYOUTS: &str = "14";

pub struct Study {
    pub key: String,
    pub subject: Subject,
    pub started: Instant,
}

pub enum Subject {
    Sweep(Box<Sweeping>),
    /// The paper's figure 14.
    Layouts(LinkId),
}

pub struct Sweeping {
    pub cover: Cover,
    pub results: Results,
    /// Of the runs that have no plan within their ducts.
    pub refusals: Vec<Diagnostic>,
    /// Without it, the study can only be looked at.
    pub source: Option<Source>,
    /// Those of the job's runs.
    cases: Vec<Case>,
}

pub struct Source {
    pub experiment: Experiment,
    /// As it stood when the sweep began.
    pub draft: Draft,
}

/// A figure's name alone is the key of its quick pass.
pub fn full_key(figure: Figure) -> String {
    format!("{}-full", figure.name)
}

/// The figure that a key names, and whether it has all the paper's orders.
pub fn paper_figure(key: &str) -> Option<(Figure, bool)> {
    let name = key.strip_suffix("-full").unwrap_or(key);
    Some((*paper::FIGURES.iter().find(|figure| figure.name == name)?, name != key))
}

impl Source {
    /// None unless the key is that of a figure of the paper, or of this draft's sweep.
    fn of(key: &str, draft: &Draft) -> Option<Self> {
        let Some((figure, is_full)) = paper_figure(key) else {
            let experiment =
                (sweep::key(draft) == key).then(|| sweep::experiment(draft).ok())??;
            return Some(Self { experiment, draft: draft.clone() });
        };
        let sheet = Sheet {
            sweep: figure.sweep(if is_full { FULL_ORDERS } else { QUICK_ORDERS }, PAPER_SEEDS),
            network: figure.network.into(),
            demands: None,
            options: String::new(),
        };
        let mut draft = Draft::default();
        draft.values.set("network", figure.network);
        Some(Self { experiment: sheet.into(), draft })
    }

    fn cover(&self, key: &str) -> Cover {
        let sweep = &self.experiment.sheet.sweep;
        let figure = paper_figure(key).map(|(figure, _)| figure);
        let title = match figure {
            Some(figure) => format!("Figure {}: {}", figure.name, figure.title()),
            None => format!("Your sweep of {}", self.draft.network_title()),
        };
        Cover {
            key: key.into(),
            title,
            caption: self.experiment.caption(sweep.seeds as usize),
            link: if figure.is_some() { String::new() } else { link::write(&self.draft) },
            over: Some(sweep.over),
            in_gbps: sweep.base.settings.physics.in_gbps,
            aim: self.experiment.base.rules.minimise,
            runs: sweep.runs(),
            is_stopped: false,
            revisions: notebooks::present_revisions(),
            heading: None,
            doubts: Vec::new(),
        }
    }
}

impl Study {
    /// Shows the study that the draft names, and goes on with it if it was under way or `is_asked` to.
    pub fn open(
        jobs: &mut Jobs,
        notebooks: &mut Notebooks,
        draft: &Draft,
        is_asked: bool,
    ) -> Option<Self> {
        let key = draft.values.get("study");
        jobs.take(Owner::Study);
        let study = |subject| Self { key: key.into(), subject, started: Instant::now() };
        if key == LAYOUTS {
            let (link, scenarios) = paper::layouts(FULL_ORDERS);
            let projects = Vec::from_iter(scenarios.into_iter().map(Project::from));
            jobs.start(Owner::Study, Question::default(), Batch::side_by_side(&projects));
            return Some(study(Subject::Layouts(link)));
        }
        let source = Source::of(key, draft);
        let may_run = is_asked || notebooks.get(key).is_none_or(notebooks::is_under_way);
        let running = source.as_ref().filter(|_| may_run);
        if let Some(source) = running {
            notebooks.reopen(source.cover(key));
        }
        let Notebook { cover, trials, .. } = notebooks.get(key)?;
        let mut results = Results::new(cover.over?, cover.in_gbps, []);
        results.aim = cover.aim;
        for trial in trials.iter().filter(|trial| trial.row.case.number < cover.runs) {
            results.add_trial(trial.clone());
        }
        let mut cases = Vec::new();
        if let Some(Source { experiment, .. }) = running {
            let is_missing =
                |case: &Case| results.row(case.design, case.value, case.seed).is_none();
            cases.extend(experiment.sheet.sweep.cases().filter(is_missing));
            let projects = Vec::from_iter(cases.iter().map(|&case| experiment.project(case)));
            jobs.start(Owner::Study, Question::default(), Batch::one_by_one(&projects));
        }
        let sweeping =
            Sweeping { cover: cover.clone(), results, refusals: Vec::new(), source, cases };
        Some(study(Subject::Sweep(sweeping.into())))
    }

    pub fn sweeping(&self) -> Option<&Sweeping> {
        match &self.subject {
            Subject::Sweep(sweeping) => Some(sweeping),
            Subject::Layouts(_) => None,
        }
    }

    pub fn network_name(&self) -> &str {
        let Some(sweeping) = self.sweeping() else { return "nsfnet" };
        sweeping.source.as_ref().map_or("", |source| source.draft.network_name())
    }

    /// Whether it lacks only its source, which this draft has.
    pub fn is_wanting(&self, draft: &Draft) -> bool {
        self.sweeping().is_some_and(|it| it.source.is_none())
            && Source::of(&self.key, draft).is_some()
    }

    /// Keeps the figures of finished runs, and lets their plans go.
    pub fn harvest(&mut self, jobs: &mut Jobs, notebooks: &mut Notebooks) {
        let Subject::Sweep(sweeping) = &mut self.subject else { return };
        for (place, outcome) in jobs.take_outcomes(Owner::Study) {
            match outcome {
                Ok(outcome) => {
                    let trial = Trial::new(sweeping.cases[place], &outcome);
                    notebooks.add(&self.key, trial.clone());
                    sweeping.results.add_trial(trial);
                }
                Err(refusal) => sweeping.refusals.push(refusal.into()),
            }
        }
        if jobs.of(Owner::Study).is_some_and(|job| !job.is_working()) {
            notebooks.stop(&self.key);
        }
    }
}

impl Sweeping {
    pub fn finished_runs(&self) -> usize {
        self.results.rows().len() + self.refusals.len()
    }

    pub fn is_whole(&self) -> bool {
        self.finished_runs() >= self.cover.runs
    }

    /// Whether it is the user's, and the settings that it began with have changed since.
    pub fn is_outdated_by(&self, draft: &Draft) -> bool {
        !self.cover.link.is_empty()
            && self.source.as_ref().is_none_or(|source| {
                !sweep::base(&source.draft).has_same_project(&sweep::base(draft))
            })
    }

    /// The draft that plans one of its runs again.
    pub fn draft_of_run(&self, number: usize) -> Option<Draft> {
        let Source { experiment, draft } = self.source.as_ref()?;
        let case = experiment.sheet.sweep.case(number);
        let (_, method) = case.design;
        let steps_of = |&mode: &Mode| {
            Some((mode, self.results.row((mode, method), case.value, case.seed)?.replay.clone()?))
        };
        let mut draft = draft.clone();
        draft.steps.clear();
        draft.steps.extend(Mode::ALL.iter().filter_map(steps_of));
        form::describe(&mut draft.values, &experiment.project(case));
        Some(draft)
    }
}
