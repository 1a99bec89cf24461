//! The Studies view: its form, and the charts and tables of the study.

use contraflow_core::run::Run;
use contraflow_core::study::paper::{self, Findings};
use contraflow_core::study::{Measure, Sweep, Variable};
use contraflow_core::{Method, Mode, builtin};
use contraflow_figures::words::counted;
use contraflow_figures::{Target, plots, tables};
use contraflow_formats::results::Sheet;
use contraflow_worker::Export;
use web_sys::Event;

use crate::alert::{self, Alert};
use crate::app::{self, App};
use crate::figure::{self, Handlers};
use crate::pool::{Job, Owner, State};
use crate::study::{Origin, Study, Subject, Sweeping};
use crate::{controls, dom, download, fields, link};

const QUICK_ORDERS: u32 = 10;
const FULL_ORDERS: u32 = 1000;
const PAPER_SEEDS: u32 = 3;
/// The one without a measure shows the saving.
const CHARTS: [(&str, Option<Measure>); 4] = [
    ("study-fibres", Some(Measure::Fibres)),
    ("study-crosstalk", Some(Measure::AverageCrosstalk)),
    ("study-saving", None),
    ("study-wasted", Some(Measure::WastedSlots)),
];

pub fn bind() {
    CHARTS
        .iter()
        .for_each(|(id, _)| _ = figure::bind(id, Handlers { pick: open_point, ..Handlers::NONE }));
    figure::bind("study-layouts", Handlers::NONE);
    dom::on("over", "input", |_| {
        dom::set_value("values", usual_values(dom::value("over").parse().unwrap_or(Variable::X)))
    });
    dom::on("sweep-form", "input", |_| {});
    dom::listen(&dom::get("sweep-form"), "submit", |event: Event| {
        event.prevent_default();
        app::update(|app| start_sweep(app).unwrap_or_else(|alert| alert.show()));
    });
    let figures = paper::FIGURES.iter().map(|figure| (figure.name, figure.title()));
    for (name, title) in figures.chain([("14", "Cores of the link N5–N9".into())]) {
        let button = dom::add(&dom::get("paper-figures"), "button", name);
        dom::set(&button, "id", format!("paper-{name}"));
        dom::set(&button, "title", &title);
        dom::set(&button, "aria-label", format!("Figure {name}: {title}"));
        // Figure 14 is four runs, and with few orders its link may get no fibre.
        let orders = if name == "14" { FULL_ORDERS } else { QUICK_ORDERS };
        dom::on(&button.id(), "click", move |app| start_paper(app, name, orders));
    }
    dom::on("study-full", "click", |app| {
        app.study
            .as_ref()
            .and_then(Study::paper_name)
            .inspect(|name| start_paper(app, name, FULL_ORDERS));
    });
    dom::on("study-stop", "click", |app| app.pool.stop(Owner::Study));
    dom::on("study-csv", "click", |app| {
        if let Some(Sweeping { sheet, results, .. }) = app.study.as_ref().and_then(Study::sweeping)
        {
            let runs = Export::Runs(sheet.clone(), results.rows().cloned().collect());
            download::export(app, "runs.csv".into(), &runs);
        }
    });
}

fn usual_values(over: Variable) -> &'static str {
    match over {
        Variable::X => "10, 20, 30, 40, 50, 60",
        Variable::Ar => "1, 2, 3, 4, 6, 8",
        Variable::Cores => "7, 19, 37",
        Variable::Coupling => "1e-10, 3e-10, 1e-9, 3e-9, 1e-8, 3e-8",
        Variable::Requests => "200, 500, 1000, 2000",
    }
}

fn start_paper(app: &mut App, name: &str, orders: u32) {
    app.study = Some(Study::of_paper(&mut app.pool, name, orders, PAPER_SEEDS));
}

fn start_sweep(app: &mut App) -> Result<(), Alert> {
    let blame = |message: String| Alert::about("values", message);
    let number = |word: &str| {
        word.parse().map_err(|_| {
            blame(format!("“{word}” is not a number. List numbers, such as 1, 2.5, 4."))
        })
    };
    let values = dom::value("values")
        .split([',', ';', ' '])
        .filter(|word| !word.is_empty())
        .map(number)
        .collect::<Result<_, _>>()?;
    let is_ticked = |name: &str| dom::input(&format!("with-{name}")).checked();
    let modes = Vec::from_iter(Mode::ALL.iter().copied().filter(|mode| is_ticked(mode.name())));
    let methods =
        Vec::from_iter(Method::ALL.iter().copied().filter(|method| is_ticked(method.name())));
    let mut base = controls::scenario(&app.inputs)?;
    base.settings.switch_to(Method::LeastCost);
    base.settings.orders = controls::whole("sweep-orders")?;
    base.settings.time_limit = controls::optional("sweep-seconds", true, controls::NUMBER)?;
    let (over, seeds) =
        (dom::value("over").parse().unwrap_or(Variable::X), controls::whole("seeds")?);
    let sweep = Sweep { base, over, values, seeds, designs: Sweep::designs(&modes, &methods) };
    sweep.check().map_err(|error| blame(error.to_string()))?;
    alert::clear();
    let origin = Origin::Controls(link::fragment(app));
    let (network, demands, options) =
        fields::as_arguments(&app.inputs, &sweep.base.settings.physics);
    app.study =
        Some(Study::sweep(&mut app.pool, Sheet { sweep, network, demands, options }, origin));
    Ok(())
}

/// Shows a point's plan, for its first seed, in the Plan view.
fn open_point(app: &mut App, target: Target) {
    let (Target::Datum(number), Some(Sweeping { sheet, results, origin })) =
        (target, app.study.as_ref().and_then(Study::sweeping))
    else {
        return;
    };
    let case = sheet.sweep.case(number);
    let mut fields = fields::fields_of(&sheet.sweep.scenario(case));
    for &mode in Mode::ALL {
        let steps = results
            .row((mode, case.design.1), case.value, case.seed)
            .and_then(|row| row.replay.clone());
        fields.push((link::steps_field(mode), steps.unwrap_or_default()));
    }
    fields.push(("view".into(), "plan".into()));
    match origin {
        Origin::Paper(figure) => link::go(&format!("#v=1&network={}", figure.network), &fields),
        Origin::Controls(fragment) => link::go(fragment, &fields),
    }
}

pub fn render(app: &App) {
    let is_ticked = |id| dom::input(id).checked();
    dom::show("sweep-seconds-field", is_ticked("with-search") || is_ticked("with-exact"));
    let (Some(study), Some(job)) = (&app.study, app.pool.job(Owner::Study)) else { return };
    dom::show("study-panel", true);
    dom::show("study-stop", job.is_working());
    dom::show("study-progress", job.is_working());
    dom::show("study-full", study.paper_name().is_some() && study.orders < FULL_ORDERS);
    dom::set(&dom::get("study-progress"), "value", job.batch.progress());
    let is_old = study.sweeping().is_some_and(|sweeping| matches!(&sweeping.origin, Origin::Controls(then) if !link::has_same_controls(app, then)));
    dom::set_class(&dom::get("study-panel"), "old", is_old);
    dom::set_text(
        "study-status",
        &(status(study, job)
            + if is_old { " The settings have changed since this sweep began." } else { "" }),
    );
    ["study-charts", "study-csv", "study-means"]
        .iter()
        .for_each(|id| dom::show(id, study.sweeping().is_some()));
    dom::show("study-layouts", study.sweeping().is_none());
    match &study.subject {
        Subject::Sweep(sweeping) => render_sweep(sweeping, job),
        Subject::Layouts(link) => {
            let runs = job.batch.runs();
            dom::set_text("study-title", "Figure 14: the cores of NSFNET’s link N5–N9");
            dom::set_text(
                "study-caption",
                &format!(
                    "1000 requests, X = 20, least cost, best of {}, seed 1.",
                    counted(study.orders, "order")
                ),
            );
            dom::show("study-claims", false);
            let key = (job.number, runs.iter().map(|run| run.history().len()).sum::<usize>());
            figure::draw("study-layouts", key, |width| {
                plots::layouts(*link, runs.iter().filter_map(Run::plan).map(|plan| &**plan), width)
            });
        }
    }
}

fn render_sweep(Sweeping { sheet, results, origin }: &Sweeping, job: &Job) {
    let key = (job.number, results.rows().len());
    for (id, measure) in CHARTS {
        let chart = || {
            measure.map_or_else(|| plots::saving(results), |measure| plots::sweep(results, measure))
        };
        figure::draw(id, key, |width| chart().scene(width, 330.0));
    }
    let (panel, stamp) = (dom::get("study-panel"), format!("{key:?}"));
    if panel.get_attribute("data-drawn").as_ref() == Some(&stamp) {
        return;
    }
    dom::set(&panel, "data-drawn", stamp);
    let figure = if let Origin::Paper(figure) = origin { Some(figure) } else { None };
    let title = figure.map(|figure| format!("Figure {}: {}", figure.name, figure.title()));
    dom::set_text(
        "study-title",
        &title.unwrap_or_else(|| {
            format!(
                "Your sweep of {}",
                builtin::network(&sheet.network)
                    .map_or(sheet.network.clone(), |_| builtin::title(&sheet.network))
            )
        }),
    );
    dom::set_text("study-caption", &sheet.caption(results.seeds().len()));
    dom::set_table(&dom::get("study-table"), &tables::sweep(results), 500);
    let claims = paper::claims(&Findings::from_iter(figure.map(|figure| (figure.name, results))));
    dom::show("study-claims", !claims.is_empty());
    dom::set_table(&dom::get("study-claims-table"), &tables::claims(&claims), usize::MAX);
}

fn status(study: &Study, job: &Job) -> String {
    let (runs, progress) = (job.batch.runs(), job.batch.progress());
    let done = format!(
        "{} of {}",
        runs.iter().filter(|run| run.is_finished()).count(),
        counted(runs.len(), "run")
    );
    let seconds_left = study.started.elapsed().as_secs_f64() * (1.0 - progress) / progress;
    match &job.state {
        State::Failed(reason) => reason.clone(),
        State::Stopped => format!("Stopped after {done}."),
        State::Running if !job.is_working() && study.sweeping().is_none() => {
            format!("Finished {done}.")
        }
        State::Running if !job.is_working() => {
            format!("Finished {done}. Click a point to open its plan.")
        }
        State::Running if progress == 0.0 => "Starting…".into(),
        State::Running if seconds_left < 90.0 => format!("{done}, about {seconds_left:.0} s left…"),
        State::Running => format!("{done}, about {:.0} min left…", seconds_left / 60.0),
    }
}
