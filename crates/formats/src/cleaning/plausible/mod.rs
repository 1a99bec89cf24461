//! Checks that a sketch is plausible. A certain fault is corrected with a note, and a possible one
//! is put to the user.

pub(crate) mod lengths;
pub(crate) mod service;
pub(crate) mod shape;

use contraflow_core::model::{Node, limits};

use self::lengths::{LengthCheck, Verdict};
use super::geography;
use crate::input::{Choices, Flaw, Preview, Result};
use crate::sketch::names::Directory;
use crate::sketch::notes::tally;
use crate::sketch::{LinkEntry, Sketch, UnitBasis, distance};

/// A route cannot be whole if its nodes are this many times as far apart as it is long.
const SHORT_ROUTE: f64 = 1.05;

/// Reconciles the positions and the lengths. Returns whether the lengths' unit is in doubt.
pub(crate) fn settle_lengths(
    sketch: &mut Sketch,
    nodes: &mut [Node],
    directory: &Directory,
    choices: &Choices,
    notes: &mut Vec<String>,
) -> Result<bool> {
    let are_degrees_guessed = sketch.may_be_degrees && geography::guess_degrees(nodes);
    notes.extend(are_degrees_guessed.then(|| geography::GUESS_NOTE.into()));
    geography::drop_unusable(nodes, notes);
    geography::drop_origin(nodes, are_degrees_guessed, notes);
    let straight_km = |nodes: &[Node], link: &LinkEntry| {
        let [a, b] = link.ends().map(|end| directory.find(end).map(|at| &nodes[at]));
        Some(distance(a?, b?)?.km())
    };
    let on_map = |link: &LinkEntry| link.route_km.or_else(|| straight_km(nodes, link));
    let name = |link: &LinkEntry| {
        let own = link.name.as_ref().map(|name| format!(" \"{name:.30}\"")).unwrap_or_default();
        format!("{:.30}–{:.30}{own}", link.a, link.b)
    };
    let mut check = LengthCheck {
        names: sketch.links.iter().map(name).collect(),
        lengths: sketch.links.iter().map(|link| link.km).collect(),
        on_map: sketch.links.iter().map(on_map).collect(),
        unit_basis: sketch.unit_basis,
        are_degrees_guessed,
        chosen: choices.length_unit,
    };
    let in_unit = |length_unit| Preview {
        length_unit,
        ..sketch.preview.clone().unwrap_or_else(|| Preview::of_rows(Vec::new()))
    };
    let verdict = check.review(notes);
    match &verdict {
        Verdict::Plausible => {}
        Verdict::Remarked(unit) => sketch.preview = Some(in_unit(*unit)),
        Verdict::NotDegrees => {
            geography::flatten(nodes);
            notes.retain(|note| note != geography::GUESS_NOTE);
        }
        Verdict::Doubt { cause, likeliest } => {
            let is_of_use = likeliest.to_km(check.longest()) <= limits::LINK_KM;
            let flaw = Flaw::new(cause);
            return Err(if is_of_use { flaw.proposing(in_unit(*likeliest)) } else { flaw });
        }
    }
    let (mut routed, mut short, mut is_overruled) = (Vec::new(), Vec::new(), false);
    for (link, km) in sketch.links.iter_mut().zip(check.lengths) {
        // A length in a known unit includes the slack that no map shows.
        let km = km.filter(|_| link.route_km.is_none() || sketch.unit_basis <= UnitBasis::Chosen);
        is_overruled |= link.km != km;
        link.km = km.or(link.route_km);
        let Some(route_km) = link.route_km.filter(|_| km.is_none()) else { continue };
        match straight_km(nodes, link)
            .filter(|&it| it > SHORT_ROUTE * route_km && !choices.as_released)
        {
            Some(km) => {
                link.km = Some(km);
                short.push(&link.place);
            }
            None => routed.push(&link.place),
        }
    }
    if is_overruled {
        notes.retain(|note| !note.ends_with(" in km."));
    }
    let instead = if is_overruled { ", as their lengths name no unit" } else { "" };
    tally(notes, &format!("Links measured along their routes{instead}"), &routed);
    tally(
        notes,
        "Links whose routes have gaps or stop short, measured straight from node to node",
        &short,
    );
    Ok(matches!(verdict, Verdict::Remarked(_)))
}
