//! The lesson's last step: both designs on NSFNET, over a range of asymmetries.

use contraflow_core::model::{Demands, Mode, Project, Summary, Traffic, builtin};
use contraflow_figures::Point;
use contraflow_figures::chart::{Axis, Chart, Datum, Series, Style};
use contraflow_worker::lesson::StepView;

use crate::tools::{fitted, plan};

const RATIOS: [f64; 6] = [1.0, 2.0, 3.0, 5.0, 7.0, 10.0];
const MODES: [Mode; 2] = [Mode::Counter, Mode::Co];
/// The orders tried for each plan, as in the charts of the first screen.
const ORDERS: u32 = 20;

/// The sweeps made so far, by X. Each has both modes' summaries at each ratio.
pub type Sweeps = Vec<(u32, Vec<[Summary; 2]>)>;

fn sweep(x: u32) -> Option<Vec<[Summary; 2]>> {
    let summary = |ar, mode| {
        let demands = Demands::Generated(Traffic { x, ar: Some(ar), ..Traffic::default() });
        let mut project = Project::new(builtin::network("nsfnet")?, demands);
        (project.question.rules.mode, project.solver.orders) = (mode, ORDERS);
        Some(plan(&project)?.summary)
    };
    RATIOS.into_iter().map(|ar| Some([summary(ar, MODES[0])?, summary(ar, MODES[1])?])).collect()
}

pub fn view(x: u32, sweeps: &mut Sweeps, sizes: &[Point]) -> Option<StepView> {
    let x = x.clamp(10, 80);
    if sweeps.iter().all(|(known, _)| *known != x) {
        sweeps.push((x, sweep(x)?));
    }
    let (_, plans) = sweeps.iter().find(|(known, _)| *known == x)?;
    type Measure = (&'static str, &'static str, fn(&Summary) -> f64);
    let measures: [Measure; 2] = [
        ("fibres", "Fibres", |summary| summary.fibres.into()),
        ("crosstalk", "Crosstalk score", |summary| summary.average_crosstalk),
    ];
    let mut view = StepView::default();
    for ((name, title, measure), &size) in measures.into_iter().zip(sizes) {
        let series = |(place, mode): (usize, Mode)| {
            let datum = |(ar, both): (f64, &[Summary; 2])| Datum::at(ar, measure(&both[place]));
            let data = RATIOS.into_iter().zip(plans).map(datum).collect();
            Series { name: mode.title().into(), style: Style::of_mode(mode), data }
        };
        let chart = Chart {
            x: Axis::new("Asymmetry AR (1 is even)", &RATIOS).whole(),
            y: Axis::new(title, &[0.0]).whole(),
            series: MODES.into_iter().enumerate().map(series).collect(),
        };
        view.scenes.push(fitted(size, |width| chart.scene(width, size.1.min(300.0))));
        for (traffic, [counter, co]) in [("even", plans[0]), ("uneven", plans[RATIOS.len() - 1])] {
            let saving = 100.0 * (1.0 - measure(&counter) / measure(&co));
            let words = format!("{saving:.0}\u{a0}%").replace('-', "−");
            view.set_text(&format!("saved-{traffic}-{name}"), words);
        }
    }
    Some(view)
}
