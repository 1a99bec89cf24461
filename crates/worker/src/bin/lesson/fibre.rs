//! The step in which the user sets the cores of one fibre.

use contraflow_core::teaching::Sandbox;
use contraflow_figures::Point;
use contraflow_figures::drawings::lesson;
use contraflow_figures::text::words::grouped;
use contraflow_worker::lesson::{Facts, Pattern, StepView};

use crate::tools::fitted;

/// The cached pattern with the least crosstalk, for the latest number of cores.
pub type Quietest = Option<Sandbox>;

pub fn view(
    pattern: Pattern,
    shows_best: bool,
    quietest: &mut Quietest,
    size: Point,
) -> Option<StepView> {
    let cores = pattern.0.len();
    if quietest.as_ref().is_none_or(|best| best.fibre.cores() != cores) {
        *quietest = Sandbox::least_crosstalk(cores as u32).ok();
    }
    let best = quietest.as_ref()?;
    let mut own = best.clone();
    (own.directions, own.lit) = pattern.0.iter().copied().unzip();
    let [crosstalk, least] = [&own, best].map(Sandbox::crosstalk);
    let challenge = match own.is_full() {
        true if crosstalk == least && cores == 7 => {
            "You have it: no pattern is quieter. Now try 19 cores.".into()
        }
        true if crosstalk == least => "You have it: no pattern is quieter.".into(),
        true => format!("Challenge: keep every slot lit, and get down to {}.", grouped(least)),
        false => "For the challenge, light everything again.".into(),
    };
    let mut view = StepView::default();
    view.set_text("sandbox-crosstalk", grouped(if shows_best { least } else { crosstalk }));
    view.set_text("sandbox-challenge", challenge);
    view.scenes
        .push(fitted(size, |width| lesson::sandbox(if shows_best { best } else { &own }, width)));
    let best = Pattern(best.directions.iter().copied().zip(best.lit.iter().copied()).collect());
    view.facts = Facts::Fibre { pattern, crosstalk, is_full: own.is_full(), best, least };
    Some(view)
}
