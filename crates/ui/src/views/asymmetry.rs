//! The sweep over AR under the main result.

use contraflow_core::run::{Batch, Run};
use contraflow_core::study::Measure;
use contraflow_core::{Method, Mode, Scenario};
use contraflow_figures::chart::{Axis, Chart, Datum, Series, Style};
use contraflow_figures::words;

use crate::app::App;
use crate::dom;
use crate::figure::{self, Handlers};
use crate::pool::{Job, Owner, Pool, State};

const RATIOS: [f64; 8] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0];
/// Few, so that the sweep keeps up with the controls.
const MOST_ORDERS: u32 = 20;

const MODES: [Mode; 2] = [Mode::Counter, Mode::Co];
const CHARTS: [(&str, Measure); 2] =
    [("ar-fibres", Measure::Fibres), ("ar-crosstalk", Measure::AverageCrosstalk)];

pub fn bind() {
    CHARTS.iter().for_each(|(id, ..)| _ = figure::bind(id, Handlers::NONE));
}

/// Starts the sweep, unless it is the one that is already there: moving AR does not change it.
pub fn start(pool: &mut Pool, scenario: &Scenario) {
    let orders = scenario.orders_worth(MOST_ORDERS).min(MOST_ORDERS);
    let method = Some(scenario.settings.method).filter(|method| method.is_greedy());
    let scenario =
        scenario.with(|settings| settings.switch_to(method.unwrap_or(Method::LeastCost)));
    let at = |&ar| {
        let split =
            Scenario { demands: scenario.demands.reshaped(None, Some(ar)), ..scenario.clone() };
        MODES.map(|mode| {
            split.with(|settings| {
                (settings.mode, settings.orders) = (mode, settings.orders.min(orders))
            })
        })
    };
    let scenarios = Vec::from_iter(RATIOS.iter().flat_map(at));
    let is_same = |job: &Job| {
        job.state == State::Running && job.batch.runs().iter().map(Run::scenario).eq(&scenarios)
    };
    if !pool.job(Owner::Asymmetry).is_some_and(is_same) {
        pool.start(Owner::Asymmetry, Batch::in_turn(&scenarios));
    }
}

pub fn render(app: &App) {
    let Some(job) = app.pool.job(Owner::Asymmetry) else { return };
    let runs = job.batch.runs();
    dom::set_text("asymmetry-note", &note(job));
    let finished = runs.iter().filter(|run| run.is_finished()).count();
    for (id, measure) in CHARTS {
        let series = |index: usize| {
            let points = RATIOS.iter().zip(runs.iter().skip(index).step_by(MODES.len()));
            let datum = |(&ar, run): (&f64, &Run)| {
                Some(Datum::at(
                    ar,
                    measure.of(&run.plan().filter(|_| run.is_finished())?.summary, 0),
                ))
            };
            let mode = MODES[index];
            Series {
                name: mode.title().into(),
                style: Style::of_mode(mode),
                data: points.filter_map(datum).collect(),
            }
        };
        figure::draw(id, (job.number, finished), |width| {
            let x = Axis::new("Asymmetry AR (larger ÷ smaller direction)", &RATIOS).whole();
            Chart {
                x,
                y: Axis::new(measure.title(), &[0.0]).whole(),
                series: vec![series(0), series(1)],
            }
            .scene(width, 270.0)
        });
    }
}

fn note(job: &Job) -> String {
    if let State::Failed(reason) = &job.state {
        return format!("The sweep cannot go on. {reason}");
    }
    let Scenario { demands, settings, .. } = job.batch.runs()[0].scenario();
    let traffic = match demands.traffic() {
        Some(traffic) => format!("Connections of X = {} both ways together", traffic.x),
        None => "The file’s connections".into(),
    };
    let method = words::method(settings);
    format!(
        "{traffic}, split 1 : AR. Each point is by {method}, so it may differ from the result above."
    )
}
