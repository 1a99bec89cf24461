//! The step that follows one demand through the heuristic.

use contraflow_core::model::{Hop, Method, Mode, Network};
use contraflow_core::teaching::{Combination, Decision, Edge, Story};
use contraflow_figures::Point;
use contraflow_figures::drawings::lesson;
use contraflow_figures::drawings::topology::Map;
use contraflow_figures::text::words::{RouteWriter, counted, grouped, rounded};
use contraflow_worker::lesson::{Choices, Facts, StepView};

use crate::tools::{Walkthrough, WorkedDemand, fitted};

/// The most demands to examine for an instructive one.
const MOST_TRIED: usize = 100;

/// `demand` counts from 1, and `choice` indexes the demand's combinations of route and window.
pub fn view(
    Walkthrough { story, places, worked }: &mut Walkthrough,
    demand: Option<usize>,
    choice: Option<usize>,
    sizes: &[Point],
) -> Option<StepView> {
    let before = worked.as_ref().map(|worked| worked.step);
    let chosen = demand.map(|demand| demand.saturating_sub(1)).or(before);
    let step = chosen.unwrap_or_else(|| instructive_step(story)).min(story.steps().checked_sub(1)?);
    if before != Some(step) {
        let decision = story.explain(step).ok()?;
        *worked = Some(WorkedDemand { step, decision, before: story.after(step) });
    }
    let WorkedDemand { decision, before, .. } = worked.as_ref()?;
    let network = &*story.plan.network;
    let shown = choice.or(decision.taken).unwrap_or(0).min(decision.combinations.len() - 1);
    let Combination { route, window, new_fibres, cost } = &decision.combinations[shown];
    let (hops, graph) = (&decision.routes[*route], decision.graph(shown));

    let mut view = StepView::default();
    introduce(&mut view, story, step, decision);
    let needs = counted(*new_fibres, "new fibre");
    let slots = format!("{}–{}", window.start + 1, window.end);
    view.set_text(
        "demand-slot-words",
        format!("Slots {slots}: {needs}, cost {}.", lesson::cost(*cost)),
    );
    view.set_text("demand-cost", cost_in_parts(&graph));

    let map = Map {
        fibres: &[(before.rules.mode, &before.fibres_by_link())],
        route: hops,
        other_routes: &decision.routes,
        route_names: &["the chosen route", "its other routes"],
        ..Map::new(network, places)
    };
    let height = (0.8 * sizes[0].0).min(sizes[0].1 - 44.0).round();
    view.scenes = vec![
        fitted(sizes[0], |width| map.scene(width, height)),
        fitted(sizes[1], |width| {
            lesson::window(before, hops, &graph, window.clone(), (width, sizes[1].1))
        }),
        fitted(sizes[2], |width| lesson::choices(decision, shown, width)),
        fitted(sizes[3], |width| lesson::auxiliary_graph(before, hops, &graph, width)),
    ];
    view.facts = Facts::OneDemand(Choices {
        demand: step + 1,
        demands: story.steps(),
        routes: route_words(network, &decision.routes),
        combinations: decision.combinations.iter().map(|it| (it.route, it.window.start)).collect(),
        shown,
        first_fit: decision.first_fit,
        least_cost: decision.least_cost,
    });
    Some(view)
}

fn route_words(network: &Network, routes: &[Vec<Hop>]) -> Vec<String> {
    let writer = RouteWriter::new(network);
    let words = |(number, route): (usize, &Vec<Hop>)| {
        format!(
            "{number}: {} km by {}",
            rounded(network.length(route).km()),
            writer.write(route, ", ")
        )
    };
    (1..).zip(routes).map(words).collect()
}

/// The cost in words: "Cost 10,500: 1 unused core at 10,000, and 500 of new crosstalk."
fn cost_in_parts(graph: &[Vec<Edge>]) -> String {
    let path = Vec::from_iter(graph.iter().flatten().filter(|edge| edge.is_cheapest));
    let mut entries = Vec::from_iter(path.iter().map(|edge| edge.entry));
    entries.sort_by(|a, b| b.cmp(a));
    let part = |alike: &[u64]| {
        let cores = counted(alike.len(), if alike[0] > 1 { "unused core" } else { "used core" });
        format!("{cores} at {}, ", lesson::cost(alike[0]))
    };
    format!(
        "Cost {}: {}and {} of new crosstalk.",
        lesson::cost(path.iter().map(|edge| edge.cost()).sum()),
        String::from_iter(entries.chunk_by(u64::eq).map(part)),
        grouped(path.iter().map(|edge| edge.crosstalk).sum())
    )
}

/// Writes the texts that stay the same while the user slides the window.
fn introduce(view: &mut StepView, story: &Story, step: usize, decision: &Decision) {
    let network = &story.plan.network;
    let service = &story.plan.services[story.lightpath(step)];
    let (label, segment) = (service.demand.label(network), service.working.first());
    let (from, to, slots) = (&label.from, &label.to, counted(segment.reserved, "slot"));
    view.set_text("demand-words", format!("of {}: {label}, {slots}", story.steps()));
    let pair = match story.plan.rules.mode {
        Mode::Co => format!(
            "The conventional design places {from} → {to} and {to} → {from} together, as a pair: both take the same route and the larger one’s slots."
        ),
        _ => String::new(),
    };
    view.set_text("demand-pair", pair);
    for (id, name, place) in [
        ("show-ff", "First fit", decision.first_fit),
        ("show-lc", "Least cost", decision.least_cost),
    ] {
        let Combination { route, window, cost, .. } = &decision.combinations[place];
        let slots = format!("{}–{}", window.start + 1, window.end);
        let cost = lesson::cost(*cost);
        view.set_text(id, format!("{name}: route {}, slots {slots}, cost {cost}", route + 1));
    }
    let rule =
        if story.plan.solver.method == Method::FirstFit { "first fit" } else { "least cost" };
    let parting = if decision.first_fit == decision.least_cost {
        "Here the two rules agree."
    } else {
        "Here the two rules part."
    };
    let verdict = match decision.is_by_the_rule {
        true => format!("This plan follows {rule}."),
        false if story.plan.rules.crosstalk_limit => format!(
            "The crosstalk limit overruled {rule}: the plan has slots {} up, and perhaps other cores.",
            segment.first_slot + 1
        ),
        false => format!("This plan departs from {rule} here, so it may have been edited."),
    };
    view.set_text("demand-outcome", format!("{parting} {verdict}"));
}

/// The first demand of two hops or more on which first fit and least cost differ, and for which some
/// windows need an extra fibre.
fn instructive_step(story: &Story) -> usize {
    let is_instructive = |decision: Decision| {
        let ff = &decision.combinations[decision.first_fit];
        let lc = &decision.combinations[decision.least_cost];
        let varies = decision
            .combinations
            .iter()
            .any(|each| each.route == lc.route && each.new_fibres > lc.new_fibres);
        ff.cost > lc.cost && varies && decision.routes[lc.route].len() > 1
    };
    let is_small = story.plan.rules.slots <= 32 && story.plan.network.links.len() <= 32;
    (0..story.steps().min(if is_small { MOST_TRIED } else { 0 }))
        .find(|&step| story.explain(step).is_ok_and(is_instructive))
        .unwrap_or(story.steps() / 2)
}
