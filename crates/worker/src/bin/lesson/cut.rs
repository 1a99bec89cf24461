//! The step in which a cable is cut, with and without backups.

use contraflow_core::{Failure, LinkId, Mode, Project, Protection, Rules, lesson};
use contraflow_figures::topology::{Map, Topology, Viewport};
use contraflow_figures::words::{self, counted};
use contraflow_figures::{Point, layout};
use contraflow_worker::lesson::StepView;

use crate::tools::{fitted, plan};

/// Cuts `link` or, if none is given, the link whose failure loses most.
pub fn view(link: Option<LinkId>, has_backups: bool, size: Point) -> Option<StepView> {
    let example = lesson::example().ok()?.scenario();
    let planned = |mode, protect| {
        let mut rules = Rules::default();
        rules.protect = protect;
        plan(&Project::new(example.with(|settings| settings.mode = mode), rules))
    };
    let mut view = StepView::default();
    let mut outcomes = Vec::new();
    for protect in [Protection::None, Protection::Dedicated] {
        for mode in [Mode::Counter, Mode::Co] {
            let outcome = planned(mode, protect)?;
            let fibres = counted(outcome.plan.summary.fibres, "fibre");
            view.set_text(&format!("severed-{protect}-{mode}"), fibres);
            outcomes.extend((mode == Mode::Counter).then_some(outcome));
        }
    }
    let network = &*example.network;
    let chosen = link.filter(|&link| link < network.links.len()).map(Failure::Link);
    let failure = chosen.or(outcomes[0].assessment.worst_failure.clone())?;
    let outcome = &outcomes[usize::from(has_backups)];
    let impact = outcome.impacts().into_iter().find(|impact| impact.failure == failure)?;
    view.set_text("severed-words", words::impact(outcome, &impact).replace(" %", "\u{a0}%"));
    let topology = Topology {
        network,
        places: &layout::places(network),
        fibres: &[],
        chosen: None,
        route: &[],
        other_routes: &[],
        viewport: Viewport::default(),
    };
    let mut map = Map::of(&topology);
    map.cut = Some((outcome, &impact));
    let height = (0.55 * size.0).min(size.1 - 44.0).round();
    view.scenes.push(fitted(size, |width| map.scene(width, height)));
    Some(view)
}
