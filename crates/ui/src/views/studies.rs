//! The Studies view: the buttons that start a study, and its charts and tables.

use contraflow_core::model::{LinkId, builtin};
use contraflow_core::planning::Run;
use contraflow_core::sweeps::paper::{self, Findings};
use contraflow_core::sweeps::{Measure, Results, Variable};
use contraflow_figures::Target;
use contraflow_figures::chart::Chart;
use contraflow_figures::drawings::plots;
use contraflow_figures::text::tables;
use contraflow_figures::text::words::counted;
use web_sys::Event;

use crate::platform::{app, dom, download};
use crate::state::edit::{self, Edit};
use crate::state::jobs::{Job, Owner};
use crate::state::page::State;
use crate::state::study::{self, Study, Subject, SweepStudy};
use crate::state::{alert, layouts, saving, wording};
use crate::views::figure::{self, Handlers};
use crate::views::memo;

type Plot = fn(&Results) -> Chart;
const CHARTS: [(&str, Plot); 4] = [
    ("study-fibres", |results| plots::sweep(results, results.aim)),
    ("study-crosstalk", |results| plots::sweep(results, Measure::AverageCrosstalk)),
    ("study-saving", plots::saving),
    ("study-wasted", |results| plots::sweep(results, Measure::WastedSlots)),
];

pub fn bind() {
    for (id, _) in CHARTS {
        figure::bind(id, Handlers { pick: open_run, ..Handlers::NONE });
    }
    figure::bind("study-layouts", Handlers::NONE);
    dom::on_submit(&dom::get("sweep-form"), |_| start(Edit::Sweep));
    let describe = |figure: &paper::Figure| {
        let over =
            if figure.over == Variable::X { "As demands grow" } else { "As asymmetry grows" };
        (figure.name, over, format!("{}, {} cores", builtin::title(figure.network), figure.cores))
    };
    let layouts = (layouts::KEY, "Inside one link", "NSFNET, 7 and 19 cores".into());
    for (name, what, case) in paper::FIGURES.iter().map(describe).chain([layouts]) {
        let id = format!("paper-{name}");
        let button = dom::add_with(&dom::get("paper-figures"), "button", "", &[("id", &id)]);
        dom::add(&button, "b", what);
        dom::add(&button, "small", &format!("{case}. Figure\u{a0}{name}"));
        dom::listen(&button, "click", move |_: Event| start(Edit::Study(name.into())));
    }
    app::on("study-full", "click", |state| {
        if let Some((figure, _)) = study::paper_figure(state.values().get("study")) {
            edit::update(state, Edit::Study(study::full_key(figure)));
        }
    });
    app::on("study-stop", "click", |state| state.jobs.stop(Owner::Study));
    app::on("study-resume", "click", |state| state.follow_study(true));
    app::on("study-settings", "click", |state| {
        edit::update(state, Edit::Revisit(state.values().get("study").into()));
    });
    app::on("study-csv", "click", |state| download::export(saving::runs(state)));
}

/// The study opens below its form, so the page scrolls to it.
fn start(edit: Edit) {
    app::edit(edit);
    dom::after(0, || {
        app::read(|state| {
            if state.study.is_some() && state.complaint.is_none() {
                show_panel(true);
                dom::get("study-panel").scroll_into_view();
            }
        });
    });
}

/// Shows or hides the study's panel, for which the form makes room.
fn show_panel(is_shown: bool) {
    dom::set_class(&dom::get("studies-view"), "begun", is_shown);
    dom::show("study-panel", is_shown);
}

/// Shows a point's plan, for its first seed, in the Plan view.
fn open_run(state: &mut State, target: Target) {
    if let Target::Datum(number) = target {
        edit::update(state, Edit::OpenRun(number));
    }
}

pub fn draw(state: &State) {
    show_panel(state.study.is_some());
    let Some(study) = &state.study else { return };
    let job = state.jobs.of(Owner::Study);
    let is_working = job.is_some_and(Job::is_working);
    let sweep = study.as_sweep();
    let (done, runs) = progress(study, job);
    let may_run = sweep.is_none_or(|it| it.setup.is_some());
    let is_old = sweep.is_some_and(|sweep| sweep.is_outdated);
    dom::show("study-stop", is_working);
    let is_older = is_of_older_methods(study);
    dom::show("study-resume", !is_working && may_run && (done < runs || is_older));
    dom::show("study-settings", is_old);
    dom::show("study-progress", is_working);
    dom::show("study-full", study::paper_figure(&study.key).is_some_and(|(_, is_full)| !is_full));
    dom::show("study-csv", sweep.is_some() && may_run);
    dom::set(&dom::get("study-progress"), "value", done as f64 / runs.max(1) as f64);
    dom::set_class(&dom::get("study-panel"), "old", is_old);
    let notes = [
        &missing_runs(study).unwrap_or_default()[..],
        if is_old { " The settings have changed since this sweep began." } else { "" },
        if is_older { " An earlier version of a method made these runs." } else { "" },
        state.run_store.warning(),
    ];
    dom::set_text("study-status", &(status(study, job) + &notes.concat()));
    for id in ["study-charts", "study-means"] {
        dom::show(id, sweep.is_some_and(|it| is_working || it.results.trials().len() > 0));
    }
    dom::show("study-layouts", sweep.is_none());
    match (&study.subject, job) {
        (Subject::Sweep(sweep), _) => draw_sweep(study, sweep),
        (Subject::Layouts(link), Some(job)) => draw_layouts(*link, job),
        (Subject::Layouts(_), None) => {}
    }
}

/// The number of finished runs, and of all runs.
fn progress(study: &Study, job: Option<&Job>) -> (usize, usize) {
    let runs = job.map_or(&[][..], |job| job.schedule.runs());
    match study.as_sweep() {
        Some(sweep) => (sweep.finished_runs(), sweep.metadata.runs),
        None => {
            (runs.iter().filter(|run| layouts::tried(run) >= layouts::ORDERS).count(), runs.len())
        }
    }
}

fn is_of_older_methods(study: &Study) -> bool {
    study.as_sweep().is_some_and(|SweepStudy { metadata, results, .. }| {
        results.designs().iter().any(|&(_, method)| !metadata.is_current_for(method))
    })
}

fn draw_layouts(link: LinkId, job: &Job) {
    let runs = job.schedule.runs();
    let tries = wording::tries(runs.iter().map(layouts::tried).min().unwrap_or(0));
    let extent = match runs.iter().all(|run| layouts::tried(run) >= layouts::ORDERS) {
        true => format!("best of {tries}"),
        false => format!("not finished: best of at least {tries}"),
    };
    let caption = format!("1000 demands, X = 20, seed 1, least cost, {extent}.");
    dom::set_text("study-title", layouts::TITLE);
    dom::set_text("study-caption", &caption);
    dom::show("study-claims", false);
    dom::show("study-unjudged", false);
    let key = (job.number, runs.iter().map(|run| run.history().len()).sum::<usize>());
    figure::draw("study-layouts", key, |width| {
        plots::layouts(link, runs.iter().filter_map(Run::plan), width)
    });
}

fn draw_sweep(study: &Study, sweep @ SweepStudy { metadata, results, .. }: &SweepStudy) {
    let key = (study.started, sweep.finished_runs());
    for (id, plot) in CHARTS {
        figure::draw(id, key, |width| plot(results).scene(width, 330.0));
    }
    if !memo::is_new("study", key) {
        return;
    }
    dom::set_text("study-title", &metadata.title);
    let seeds = results.seeds().len();
    let caption = sweep.setup.as_ref().map(|setup| setup.experiment.caption(seeds));
    let (done, runs) = (sweep.finished_runs(), counted(metadata.runs, "run"));
    let extent =
        (!sweep.is_whole()).then(|| format!(" It is not finished: it has {done} of {runs}."));
    let caption = caption.unwrap_or_else(|| metadata.caption.clone()) + &extent.unwrap_or_default();
    dom::set_text("study-caption", &caption);
    dom::set_table(&dom::get("study-table"), &tables::sweep(results), 500);
    let figure = study::paper_figure(&study.key).map(|(figure, _)| (figure.name, results));
    // A claim is about the whole sweep, and a part of it cannot bear a verdict.
    let mut findings = Findings::new();
    findings.extend(figure.filter(|_| sweep.is_whole()));
    let claims = paper::judgements(&findings);
    dom::show("study-claims", !claims.is_empty());
    dom::show("study-unjudged", figure.is_some() && !sweep.is_whole());
    dom::set_table(&dom::get("study-claims-table"), &tables::claims(&claims), usize::MAX);
}

fn missing_runs(study: &Study) -> Option<String> {
    let refusals = &study.as_sweep()?.refusals;
    let first = alert::worded(refusals.first()?);
    Some(format!(" The charts lack {}. {first}", counted(refusals.len(), "run")))
}

fn status(study: &Study, job: Option<&Job>) -> String {
    let (finished, runs) = progress(study, job);
    let done = format!("{finished} of {}", counted(runs, "run"));
    let Some(job) = job.filter(|job| job.is_working()) else {
        return match job.and_then(Job::fault) {
            Some(alert) => alert.message.clone(),
            _ if finished < runs => format!("Stopped after {done}."),
            _ if study.as_sweep().is_some_and(|it| it.setup.is_some()) => {
                format!("Finished {done}. Click a point to open its plan.")
            }
            _ => format!("Finished {done}."),
        };
    };
    let progress = job.schedule.progress();
    match study.started.elapsed().as_secs_f64() * (1.0 - progress) / progress {
        _ if progress == 0.0 && finished == 0 => "Starting…".into(),
        _ if progress == 0.0 => format!("{done}…"),
        seconds @ ..90.0 => format!("{done}, about {seconds:.0} s left…"),
        seconds => format!("{done}, about {:.0} min left…", seconds / 60.0),
    }
}
