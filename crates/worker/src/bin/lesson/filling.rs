//! The step in which a network fills up, demand by demand.

use contraflow_core::model::LinkId;
use contraflow_figures::drawings::link::{LinkFigure, fibres_per_page};
use contraflow_figures::drawings::topology::Map;
use contraflow_figures::text::words::{counted, grouped};
use contraflow_figures::{Point, Target};
use contraflow_worker::lesson::{Facts, StepView};

use crate::tools::{Walkthrough, fitted};

/// Shows the `watched` link or, by default, the first link of the newest lightpath.
pub fn view(
    Walkthrough { story, places, .. }: &Walkthrough,
    placed: usize,
    watched: Option<LinkId>,
    is_for_print: bool,
    sizes: &[Point],
) -> StepView {
    let steps = story.steps();
    let placed = placed.min(steps);
    let plan = &story.after(placed);
    let (network, mode) = (&*plan.network, plan.rules.mode);
    let newest = placed.checked_sub(1).map(|step| &story.plan.services[story.lightpath(step)]);
    let route = newest.map(|service| service.working.route()).unwrap_or_default();
    let watched = watched.filter(|&link| link < network.links.len());
    let link = watched.or(route.first().map(|hop| hop.link())).unwrap_or(0);
    let mut view = StepView { facts: Facts::Playback { steps }, ..StepView::default() };
    let fibres = counted(plan.summary.fibres, "fibre");
    let crosstalk = grouped(plan.summary.crosstalk);
    view.set_text(
        "filling-words",
        format!("{placed} of {steps} placed: {fibres}, crosstalk score {crosstalk}"),
    );
    view.set_text("filling-link-title", format!("Inside link {}", network.link_name(link)));

    let map = Map {
        fibres: &[(mode, &plan.fibres_by_link())],
        chosen: Some(link).filter(|_| !is_for_print),
        route: &route,
        route_names: &["the newest lightpath"],
        ..Map::new(network, places)
    };
    let height = (0.62 * sizes[0].0).min(sizes[0].1 - 44.0).round();
    view.scenes.push(fitted(sizes[0], |width| map.scene(width, height)));

    let index = plan.services.iter().rposition(|service| Some(service) == newest);
    let lit = index.filter(|_| !is_for_print).map(|index| Target::Lightpath { mode, index });
    let core = newest.and_then(|it| it.working.cores().find(|at| at.hop.link() == link));
    let page = core.map_or(0, |at| at.fibre) / fibres_per_page(plan.catalogue.fibre.cores);
    view.scenes.push(fitted(sizes[1], |width| LinkFigure { plan, link, page, lit }.scene(width)));
    view
}
