//! The headline numbers of each design, and how they compare.

use contraflow_core::model::{Aim, Assessment, Mode, Protection, Summary};
use contraflow_figures::text::tables;
use contraflow_figures::text::words::{self, counted, rounded, share};

use crate::platform::dom;
use crate::state::comparison::Comparison;
use crate::state::design::Design;
use crate::state::wording::change;

pub fn clear() {
    for mode in Mode::ALL {
        for part in ["fibres", "cost"] {
            dom::set_text(&format!("{part}-{mode}"), "");
        }
    }
}

/// Shows the numbers. With a physical layer, crosstalk is in dB, as on the rest of the page.
pub fn show(shown: &Comparison, in_decibels: bool) {
    for &mode in Mode::ALL {
        for part in ["design", "statistics"] {
            dom::show(&format!("{part}-{mode}"), shown.design(mode).is_some());
        }
        // Scripts read these two, hidden or not.
        for part in ["fibres", "cost"].into_iter().filter(|_| shown.design(mode).is_none()) {
            dom::set_text(&format!("{part}-{mode}"), "");
        }
    }
    shown.designs.iter().for_each(|design| show_design(design, in_decibels));
    let first = &shown.designs[0].plan;
    dom::set_class(&dom::get("verdict"), "by-cost", first.rules.minimise == Aim::Cost);
    dom::set_mode("one-core", shown.cores() == 1);
    let flaws = Vec::from_iter(
        unserved(shown).into_iter().chain(in_decibels.then(|| failing(shown)).flatten()),
    );
    let but = if flaws.is_empty() { "" } else { ", but " };
    dom::set_text("gain", &format!("{}{but}{}", gain(shown, in_decibels), flaws.join(", and ")));
    dom::show("crosstalk-factor", !in_decibels);
    dom::show("crosstalk-level", in_decibels);
    let is_fragile = first.assessment.worst_failure.is_some();
    dom::set_text("worst-cut", &capitalised(format!("{}.", words::worst_cut(first))));
    dom::show("protect-now", is_fragile && first.rules.protect == Protection::None);
    show_unprotected(shown);
}

fn show_design(design: &Design, in_decibels: bool) {
    let plan = &design.plan;
    let set_text = |part, text: &str| dom::set_text(&format!("{part}-{}", design.mode()), text);
    let Summary { fibres, average_crosstalk, .. } = plan.summary;
    set_text("title", design.title());
    set_text("heading", design.title());
    set_text("meaning", &meaning(design));
    set_text("fibres", &fibres.to_string());
    set_text("unit", if fibres == 1 { "fibre" } else { "fibres" });
    set_text("cost", &rounded(design.plan.assessment.cost));
    let proof =
        if design.is_within_limits { design.proof() } else { Some("not within its limits".into()) };
    set_text("proof", &capitalised(proof.unwrap_or_default()));
    let wasted = counted(plan.wasted_slots(), "slot");
    let has_neighbours = plan.catalogue.fibre.cores > 1;
    let score =
        format!("Average crosstalk {} (a score: lower is better)\n", rounded(average_crosstalk));
    let mut detail = format!("{}{wasted} wasted", if has_neighbours { &score } else { "" });
    let worst =
        (in_decibels && has_neighbours).then(|| format!("Worst crosstalk: {}", level(design)));
    set_text("level", &worst.unwrap_or_default());
    if !plan.unserved.is_empty() {
        detail += &format!("\n{} unserved", counted(plan.unserved.len(), "demand"));
    }
    set_text("detail", &detail);
    set_text("facts", &facts(design));
}

fn meaning(design: &Design) -> String {
    if design.plan.kept > 0 {
        return format!("{} of them new", design.plan.assessment.new_fibres);
    }
    let words = match (design.mode(), design.plan.catalogue.fibre.cores) {
        (Mode::Counter, 1) => "each laid for the way it is needed",
        (Mode::Co, 1) => "always laid two at a time",
        (Mode::Counter, _) => "a fibre’s cores run both ways",
        (Mode::Co, _) => "pairs of fibres, one for each way",
        (Mode::OneWay, _) => "each way has what it needs",
    };
    words.into()
}

fn facts(Design { plan, .. }: &Design) -> String {
    let Assessment { new_fibres, fibre_km, max_stretch, worst_cut, .. } = plan.assessment;
    let has_old_fibres = new_fibres != plan.summary.fibres;
    let lines = [
        (plan.kept > 0).then(|| format!("{} kept", counted(plan.kept, "lightpath"))),
        has_old_fibres.then(|| counted(new_fibres, "new fibre")),
        Some(format!("{} fibre-km", rounded(fibre_km))),
        Some(format!("Longest detour {}\u{a0}× the shortest route", rounded(max_stretch))),
        Some(format!("Worst cut loses {} of the traffic", share(worst_cut).replace(' ', "\u{a0}"))),
    ];
    Vec::from_iter(lines.into_iter().flatten()).join("\n")
}

/// Lists the demands without a backup, for the design that has most of them.
fn show_unprotected(shown: &Comparison) {
    let count = |design: &&Design| design.plan.assessment.unprotected.len();
    let worst = shown.designs.iter().rev().max_by_key(count).filter(|design| count(design) > 0);
    dom::show("unprotected", worst.is_some());
    if let Some(design) = worst {
        dom::set_text(
            "unprotected-title",
            &format!("{} can have no backup", counted(count(&design), "demand")),
        );
        dom::set_table(&dom::get("unprotected-table"), &tables::unprotected(&design.plan), 500);
    }
}

fn worst_level(design: &Design) -> Option<f64> {
    design.decibels()[design.loudest_lightpath()?]
}

fn level(design: &Design) -> String {
    worst_level(design).map_or("none".into(), |level| words::decibels(level).replace(' ', "\u{a0}"))
}

fn unserved(shown: &Comparison) -> Option<String> {
    let plan = shown
        .plans()
        .max_by_key(|plan| plan.unserved.len())
        .filter(|plan| !plan.unserved.is_empty())?;
    let part =
        share(plan.unserved.len() as f64 / plan.demands().count() as f64).replace(' ', "\u{a0}");
    Some(format!("{part} of the demands are unserved"))
}

fn failing(shown: &Comparison) -> Option<String> {
    let is_failing = |design: &&Design| words::failing(&design.plan, design.decibels()) > 0;
    let designs = match Vec::from_iter(shown.designs.iter().filter(is_failing))[..] {
        [] => return None,
        [design] => format!("the {} design", design.mode().title().to_lowercase()),
        _ => "each design".into(),
    };
    Some(format!("some lightpaths of {designs} fail unless you limit the crosstalk"))
}

fn gain(shown: &Comparison, in_decibels: bool) -> String {
    let Some((counter, co)) = shown.design(Mode::Counter).zip(shown.design(Mode::Co)) else {
        return "A kept plan grows in its own design".into();
    };
    if (counter.plan.kept > 0) != (co.plan.kept > 0) {
        return "One plan was grown and the other made afresh, so they do not compare".into();
    }
    match (counter.is_within_limits, co.is_within_limits) {
        (true, true) => {}
        (true, false) => return "Only the counter-propagating plan is within its limits".into(),
        (false, true) => return "Only the conventional plan is within its limits".into(),
        (false, false) => return "Neither plan is within its limits".into(),
    }
    let [new, old] = [counter, co].map(|design| &design.plan);
    let outlay = match new.rules.minimise {
        Aim::Cost => change(new.outlay(), old.outlay(), "less", "cost"),
        _ => change(new.outlay(), old.outlay(), "fewer", "fibres"),
    };
    if new.catalogue.fibre.cores == 1 {
        // One core has no neighbour to run against, or to disturb.
        return format!("Single fibres in place of pairs: {outlay}");
    }
    if in_decibels {
        let [new, old] = [counter, co].map(level);
        let more = if worst_level(counter) > worst_level(co) { "more" } else { "less" };
        let is_limited = counter.plan.rules.crosstalk_limit;
        let outlay = outlay + if is_limited { " under the crosstalk limit" } else { "" };
        return match new == old {
            true => format!("Counter-propagation: {outlay}, the same crosstalk at worst"),
            false => format!(
                "Counter-propagation: {outlay}, {more} crosstalk at worst ({new} against {old})"
            ),
        };
    }
    let [new, old] = [new, old].map(|plan| plan.summary.average_crosstalk);
    format!("Counter-propagation: {outlay}, {}", change(new, old, "less", "crosstalk"))
}

fn capitalised(mut text: String) -> String {
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_uppercase();
    }
    text
}
