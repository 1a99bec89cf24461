//! The map: of the result, of a drawing in hand, or of a student's fibres.

mod finder;
mod gestures;

use contraflow_core::model::{Failure, Hop, Mode, Path};
use contraflow_figures::Target;
use contraflow_figures::drawings::topology::{Frame, Map};
use contraflow_figures::text::words::counted;
use web_sys::KeyboardEvent;

use crate::platform::{app, dom, land};
use crate::state::comparison::Comparison;
use crate::state::edit::{self, Edit};
use crate::state::editor::{Editor, Tool};
use crate::state::exercise::{Exercise, Task};
use crate::state::focus::Focus;
use crate::state::page::State;
use crate::views::figure::{self, Handlers};
use crate::views::{designs, memo};

/// A map with more links than this needs the whole height of the screen.
const MOST_LINKS_OF_A_SMALL_MAP: usize = 35;

pub fn bind() {
    gestures::bind(&figure::bind("map", Handlers { pick, ..Handlers::NONE }));
    figure::bind("live-map", Handlers::NONE);
    finder::bind();
    designs::bind("map-mode");
    app::on("widen", "click", |state| widen(state, !state.values().is_ticked("wide")));
    dom::listen(&dom::document(), "keydown", |event: KeyboardEvent| {
        if event.key() == "Escape" && !event.default_prevented() {
            app::update(|state| widen(state, false));
        }
    });
}

fn widen(state: &mut State, is_wide: bool) {
    if is_wide != state.values().is_ticked("wide") {
        edit::update(state, Edit::set("wide", u8::from(is_wide)));
        *state.viewport() = Default::default();
    }
}

fn pick(state: &mut State, target: Target) {
    let exercise = Exercise(state.values());
    match target {
        _ if state.editor.is_some() => edit::draw(state, None, |editor| editor.pick(target)),
        Target::Link(link) if exercise.is_laying() => {
            let links = state.placed_network().map_or(0, |placed| placed.network.links.len());
            let change =
                if state.focus.takes_back { u32::saturating_sub } else { u32::saturating_add };
            let attempt = exercise.with_fibres(links, link, |own| change(own, exercise.step()));
            edit::update(state, Edit::set("attempt", attempt));
        }
        Target::Link(link)
            if state.shown.as_ref().is_some_and(|it| link < it.network().links.len()) =>
        {
            state.focus.choose_link(link);
            state.focus.cut = state.focus.cut.take().and(Some(Failure::Link(link)));
        }
        _ => {}
    }
}

pub fn show(state: &State) {
    let is_wide = state.values().is_ticked("wide") && state.values().get("view") == "plan";
    dom::set_mode("whole-map", is_wide);
    dom::set_text("widen", if is_wide { "Shrink" } else { "Enlarge" });
    let links = state.charted_network().map_or(0, |placed| placed.network.links.len());
    let is_large = links > MOST_LINKS_OF_A_SMALL_MAP;
    dom::set_class(&dom::get("map-panel"), "tall", is_large);
    // The map's tools wait in its menu, unless it has the room to show them.
    let has_room = is_wide || is_large || state.editor.is_some();
    if memo::is_new("view-tools", has_room) {
        let home = dom::all(if has_room { "#map-toolbar" } else { "#map .sheet" });
        home.for_each(|home| _ = home.prepend_with_node_1(&dom::get("view-tools")));
    }
    let Some(placed) = state.charted_network() else { return };
    let nodes = counted(placed.network.nodes.len(), "node");
    let links = counted(links, "link");
    dom::set_text("map-title", &format!("{}: {nodes}, {links}", placed.name));
    let is_a_tool = state.editor.is_some() || Exercise(state.values()).task() == Some(Task::Lay);
    let (prompt, hint) =
        if is_a_tool { (hint(state), String::new()) } else { (String::new(), hint(state)) };
    dom::set_text("map-prompt", &prompt);
    dom::set_text("map-hint", &hint);
    dom::show("map-mode", state.shown.is_some());
    let designs = state.shown.iter().flat_map(|shown| &shown.designs);
    let counts =
        designs.map(|it| format!("{} {}", it.plan.summary.fibres, it.title().to_lowercase()));
    let result = match state.fault() {
        Some(fault) => format!("No plan. {}", fault.message),
        None => format!("Fibres: {}", Vec::from_iter(counts).join(", ")),
    };
    dom::set_text("map-result", state.lack().unwrap_or(&result));
    dom::set_class(&dom::get("map-result"), "refused", state.fault().is_some());
    if let Some(shown) = &state.shown {
        designs::show_with_both("map-mode", shown, &state.focus);
    }
}

fn hint(state: &State) -> String {
    let exercise = Exercise(state.values());
    match &state.editor {
        Some(editor @ Editor { pending_link: Some((node, _)), .. }) => format!(
            "Click another node, or an empty place, to link it with {}.",
            editor.placed_network.network.name(*node)
        ),
        Some(Editor { tool: Tool::Add, .. }) => {
            "Click an empty place for a node. Drag from a node, or click two, for a link.".into()
        }
        Some(_) => "Drag a node to move it. Click a node or a link to change it.".into(),
        None if exercise.is_laying() => {
            let what = if exercise.step() == 1 { "a fibre" } else { "a pair of fibres" };
            let verb = if state.focus.takes_back { "take back" } else { "lay" };
            format!("Click a link to {verb} {what}.")
        }
        None if exercise.task() == Some(Task::Lay) => "This is the best plan.".into(),
        None if exercise.hides_answer() || state.shown.is_none() => String::new(),
        None if state.focus.cut.is_some() => "Click another link to cut it instead.".into(),
        None => "Click a link to look inside.".into(),
    }
}

/// The working route of the lightpath that is lit, and its backup's.
fn lit_routes(shown: &Comparison, focus: &Focus) -> Option<(Vec<Hop>, Option<Vec<Hop>>)> {
    let Target::Lightpath { mode, index } = focus.lit()? else { return None };
    let plan = &shown.design(mode)?.plan;
    let service = &plan.services[plan.lightpath(index)?.service];
    Some((service.working.route(), service.backup.as_ref().map(Path::route)))
}

/// The fibres of each link in each design, the one to draw first.
fn fibres(state: &State, links: usize) -> Vec<(Mode, Vec<u32>)> {
    let exercise = Exercise(state.values());
    if exercise.is_laying()
        && state.placed_network().is_some_and(|placed| placed.network.links.len() == links)
    {
        return Vec::from_iter(
            state.project().map(|project| (exercise.mode(), exercise.all_fibres(project))),
        );
    }
    // A drawing is never dimmed, so it drops the counts that no new plan is about to replace.
    if state.editor.is_some() && state.current().is_none() && !state.is_busy() {
        return Vec::new();
    }
    // While a drawing changes, its last plan may be for other links.
    let shown = state
        .shown
        .iter()
        .filter(|it| it.network().links.len() == links && !exercise.hides_answer());
    let designs = shown.flat_map(|shown| {
        let first = state.focus.design(shown);
        [first].into_iter().chain(shown.designs.iter().filter(|other| other.mode() != first.mode()))
    });
    designs.map(|design| (design.mode(), design.fibres_by_link.clone())).collect()
}

pub fn draw(state: &State) {
    let Some(placed) = state.charted_network() else { return };
    let State { focus, editor, .. } = state;
    let fibres = fibres(state, placed.network.links.len());
    let result = state
        .shown
        .as_ref()
        .filter(|_| editor.is_none() && !Exercise(state.values()).hides_answer());
    let (route, backup) = result.and_then(|shown| lit_routes(shown, focus)).unwrap_or_default();
    let cut = result.and_then(|shown| Some((&focus.design(shown).plan, focus.impact(shown)?)));
    let (viewport, chosen, marked) = match editor {
        Some(editor) => (editor.viewport, editor.picked_link(), editor.picked_node()),
        None => {
            let looks_inside = result.is_some() && Exercise(state.values()).task().is_none();
            (focus.viewport, looks_inside.then_some(focus.link), focus.found)
        }
    };
    let pending_link = editor.as_ref().and_then(|editor| editor.pending_link);
    let tether = pending_link.and_then(|(node, to)| Some((node, to?)));
    let frame = editor
        .as_ref()
        .map_or_else(|| Frame::fitting(&placed.network, &placed.places), |it| it.frame);
    let (width, height) = figure::size("map");
    let size = (width, height - Map::USUAL_KEY);
    state.map_size.set(size);
    let compares = state.shown.as_ref().is_some_and(|shown| focus.compares(shown));
    let make = |width: f64, is_for_print: bool| {
        let mut map = Map {
            fibres: &Vec::from_iter(fibres.iter().map(|(mode, fibres)| (*mode, &fibres[..]))),
            viewport,
            frame,
            land: state.land.as_ref(),
            cut,
            compares,
            tether,
            ..Map::new(&placed.network, &placed.places)
        };
        map.cores = state.shown.as_ref().map_or(map.cores, Comparison::cores);
        let tight = frame.height_for(width).clamp(0.68 * width, 1.25 * width).round();
        if is_for_print {
            let middle = viewport.place_under(&frame, size, (size.0 / 2.0, size.1 / 2.0));
            map.viewport.centre_on(&frame, (width, tight), middle);
        } else {
            (map.route, map.other_routes) = (&route, backup.as_slice());
            (map.chosen, map.marked, map.picks_nodes) = (chosen, marked, editor.is_some());
        }
        if frame.is_on_globe() && (state.shown.is_some() || state.lack().is_some()) {
            land::fetch();
        }
        match editor {
            _ if is_for_print => map.scene(width, tight),
            // A drawing's nodes must stay where the pointer expects them, however long the key.
            Some(_) => map.scene(width, size.1),
            None => map.scene_within(width, height),
        }
    };
    let stamps = (
        state.shown.as_ref().map(|it| it.stamp),
        editor.as_ref().map(|it| it.stamp),
        state.land.is_some(),
    );
    let own = state.shown.is_none().then(|| placed.network.as_ref() as *const _);
    let view = format!("{:?}", (viewport, cut.map(|(_, impact)| &impact.failure), tether, size));
    let key = (stamps, own, &fibres, chosen, marked, &route, &backup, view, compares);
    figure::animate_on("map", (state.shown.as_ref().map(|it| it.job), focus.mode));
    figure::draw_or_print("map", memo::hash(key), &make);
}

/// A plain map of both plans, for a view that builds on them.
pub fn draw_planned(state: &State, id: &str) {
    let Some(shown) = &state.shown else { return };
    let fibres = Vec::from_iter(shown.designs.iter().map(|it| (it.mode(), &it.fibres_by_link[..])));
    let (_, height) = figure::size(id);
    figure::draw(id, (shown.stamp, state.land.is_some(), height as u32), |width| {
        let map = Map {
            fibres: &fibres,
            land: state.land.as_ref(),
            compares: true,
            cores: shown.cores(),
            ..Map::new(shown.network(), &shown.placed_network.places)
        };
        if map.frame.is_on_globe() {
            land::fetch();
        }
        map.scene_within(width, height)
    });
}
