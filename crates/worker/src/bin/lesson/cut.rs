//! The step in which a cable is cut, with and without backups.

use contraflow_core::model::{Failure, LinkId, Mode, Protection};
use contraflow_core::teaching;
use contraflow_figures::Point;
use contraflow_figures::drawings::layout;
use contraflow_figures::drawings::topology::Map;
use contraflow_figures::text::words::{self, counted};
use contraflow_worker::lesson::StepView;

use crate::tools::{fitted, plan};

/// Cuts `link` or, if none is given, the link whose failure loses most.
pub fn view(link: Option<LinkId>, has_backups: bool, size: Point) -> Option<StepView> {
    let mut example = teaching::example().ok()?.project();
    let mut view = StepView::default();
    let mut plans = Vec::new();
    for protect in [Protection::None, Protection::Dedicated] {
        for mode in [Mode::Counter, Mode::Co] {
            (example.question.rules.mode, example.question.rules.protect) = (mode, protect);
            let plan = plan(&example)?;
            let fibres = counted(plan.summary.fibres, "fibre");
            view.set_text(&format!("severed-{protect}-{mode}"), fibres);
            plans.extend((mode == Mode::Counter).then_some(plan));
        }
    }
    let network = &*example.question.network;
    let chosen = link.filter(|&link| link < network.links.len()).map(Failure::Link);
    let failure = chosen.or(plans[0].assessment.worst_failure.clone())?;
    let plan = &plans[usize::from(has_backups)];
    let impact = plan.impacts().into_iter().find(|impact| impact.failure == failure)?;
    view.set_text("severed-words", words::impact(plan, &impact).replace(" %", "\u{a0}%"));
    let places = layout::places(network);
    let map = Map { cut: Some((plan, &impact)), ..Map::new(network, &places) };
    let height = (0.55 * size.0).min(size.1 - 44.0).round();
    view.scenes.push(fitted(size, |width| map.scene(width, height)));
    Some(view)
}
