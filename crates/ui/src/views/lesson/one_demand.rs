//! Step 3: one demand through the heuristic.

use contraflow_core::lesson::{Combination, Decision, Story};
use contraflow_core::{Hop, Method, Network, NodeId, Plan};
use contraflow_figures::topology::{Topology, Viewport};
use contraflow_figures::words::{counted, rounded};
use contraflow_figures::{Point, Target, lesson};

use super::{number, set_slider};
use crate::app::App;
use crate::dom;
use crate::figure::{self, Handlers};

/// How far to look for a demand that is worth showing first.
const MOST_TRIED: usize = 100;

#[derive(Default)]
pub struct State {
    /// The story's stamp and the step; its decision; and the plan before it.
    worked: Option<((u64, usize), Decision, Plan)>,
}

pub fn bind() {
    ["demand-map", "demand-window", "demand-graph"]
        .into_iter()
        .for_each(|id| _ = figure::bind(id, Handlers::NONE));
    let pick = |_: &mut App, target| {
        if let Target::Datum(place) = target {
            dom::set_value("choice", place);
        }
    };
    figure::bind("demand-choices", Handlers { pick, ..Handlers::NONE });
    dom::on("demand", "input", |_| dom::set_value("choice", ""));
    for id in ["demand-route", "demand-slot"] {
        dom::on(id, "input", |app| {
            let wanted = |id| dom::value(id).parse::<usize>().unwrap_or(0);
            let (route, slot) = (wanted("demand-route"), wanted("demand-slot"));
            choose(app, |decision| {
                decision
                    .combinations
                    .iter()
                    .rposition(|each| each.route == route && each.window.start < slot)
            });
        });
    }
    dom::on("show-ff", "click", |app| choose(app, |decision| Some(decision.first_fit)));
    dom::on("show-lc", "click", |app| choose(app, |decision| Some(decision.least_cost)));
}

fn choose(app: &App, find: impl FnOnce(&Decision) -> Option<usize>) {
    app.lesson
        .one_demand
        .worked
        .as_ref()
        .and_then(|(_, decision, _)| find(decision))
        .inspect(|place| dom::set_value("choice", place));
}

/// The first demand of two hops or more on which the rules part, and some windows need a fibre.
fn telling_step(story: &Story) -> usize {
    let tells = |decision: Decision| {
        let (ff, lc) = (
            &decision.combinations[decision.first_fit],
            &decision.combinations[decision.least_cost],
        );
        let varies = decision
            .combinations
            .iter()
            .any(|each| each.route == lc.route && each.new_fibres > lc.new_fibres);
        ff.cost > lc.cost && varies && decision.routes[lc.route].len() > 1
    };
    let is_small = story.plan.settings.slots <= 32 && story.plan.network.links.len() <= 32;
    (0..story.steps().min(if is_small { MOST_TRIED } else { 0 }))
        .find(|&step| story.explain(step).is_ok_and(tells))
        .unwrap_or(story.steps() / 2)
}

fn nodes(network: &Network, route: &[Hop]) -> Vec<NodeId> {
    route
        .first()
        .map(|&hop| network.ends(hop).0)
        .into_iter()
        .chain(route.iter().map(|&hop| network.ends(hop).1))
        .collect()
}

pub fn render(state: &mut State, story: &Story, stamp: u64, places: &[Point]) {
    let step = number("demand", 1..=story.steps(), || {
        state
            .worked
            .as_ref()
            .filter(|(key, ..)| key.0 == stamp)
            .map_or_else(|| telling_step(story), |(key, ..)| key.1)
            + 1
    }) - 1;
    let network = &story.plan.network;
    if state.worked.as_ref().is_none_or(|(key, ..)| *key != (stamp, step)) {
        state.worked =
            story.explain(step).ok().map(|decision| ((stamp, step), decision, story.after(step)));
        if dom::value("demand").is_empty() {
            dom::set_value("demand", step + 1);
        }
        state.worked.iter().for_each(|(_, decision, _)| introduce(story, step, decision));
    }
    let Some((_, decision, before)) = &state.worked else { return };
    let shown =
        number("choice", 0..=decision.combinations.len() - 1, || decision.taken.unwrap_or(0));
    let Combination { route, window, new_fibres, cost } = &decision.combinations[shown];
    if dom::value("demand-route") != route.to_string() {
        dom::set_value("demand-route", route);
    }
    set_slider(
        "demand-slot",
        1,
        story.plan.settings.slots as usize + 1 - window.len(),
        window.start + 1,
    );
    let words = format!(
        "Slots {}–{}: {}, cost {}.",
        window.start + 1,
        window.end,
        counted(*new_fibres, "new fibre"),
        lesson::cost(*cost)
    );
    dom::set_text("demand-slot-words", &words);
    let (key, hops) = ((stamp, step, shown), &decision.routes[*route]);
    figure::draw("demand-map", (stamp, step, route), |width| {
        let (fibres, others) = (
            before.fibres_by_link(),
            Vec::from_iter(decision.routes.iter().map(|route| nodes(network, route))),
        );
        let fibres = &[(before.settings.mode, &fibres[..])];
        let map = Topology {
            network,
            places,
            fibres,
            chosen: None,
            route: &others[*route],
            other_routes: &others,
            viewport: Viewport::default(),
        };
        map.scene(width, (0.52 * width).min(340.0).round())
    });
    figure::draw("demand-window", key, |width| {
        lesson::window(before, hops, &decision.graph(shown), window.clone(), width)
    });
    figure::draw("demand-choices", key, |width| lesson::choices(decision, shown, width));
    figure::draw("demand-graph", key, |width| {
        lesson::auxiliary_graph(before, hops, &decision.graph(shown), width)
    });
}

/// The words that stay the same while the window slides.
fn introduce(story: &Story, step: usize, decision: &Decision) {
    let (network, lightpath) = (&story.plan.network, &story.plan.lightpaths[story.lightpath(step)]);
    let (from, to, slots) = (
        network.name(lightpath.source),
        network.name(lightpath.target),
        counted(lightpath.reserved, "slot"),
    );
    dom::set(&dom::get("demand"), "max", story.steps());
    dom::set_text("demand-words", &format!("of {}: {from} → {to}, {slots}", story.steps()));
    let option = |(place, route): (usize, &Vec<Hop>)| {
        let names =
            Vec::from_iter(nodes(network, route).into_iter().map(|node| network.name(node)));
        (
            place,
            format!(
                "{}: {} km by {}",
                place + 1,
                rounded(network.metres(route.iter().copied()) as f64 / 1000.0),
                names.join(", ")
            ),
        )
    };
    dom::set_options("demand-route", decision.routes.iter().enumerate().map(option));
    for (id, name, place) in [
        ("show-ff", "First fit", decision.first_fit),
        ("show-lc", "Least cost", decision.least_cost),
    ] {
        let Combination { route, window, cost, .. } = &decision.combinations[place];
        dom::set_text(
            id,
            &format!(
                "{name}: route {}, slots {}–{}, cost {}",
                route + 1,
                window.start + 1,
                window.end,
                lesson::cost(*cost)
            ),
        );
    }
    let rule =
        if story.plan.settings.method == Method::FirstFit { "first fit" } else { "least cost" };
    let parting = if decision.first_fit == decision.least_cost {
        "Here the two rules agree."
    } else {
        "Here the two rules part."
    };
    let outcome = match decision.is_by_the_rule {
        true => format!("This plan follows {rule}."),
        false if story.plan.settings.physics.crosstalk_limit => format!(
            "The crosstalk limit overruled {rule}: the plan has slots {} up, and perhaps other cores.",
            lightpath.first_slot + 1
        ),
        false => format!("This plan departs from {rule} here, so it may have been edited."),
    };
    dom::set_text("demand-outcome", &format!("{parting} {outcome}"));
}
