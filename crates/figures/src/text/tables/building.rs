//! Tables of the equipment to buy and the effects of failures.

use std::collections::BTreeMap;

use contraflow_core::physics::delay;
use contraflow_core::{Impact, Items, Lightpath, Outcome};

use crate::Table;
use crate::text::words::{self, grouped, rounded, share};

/// The bill, with a row for each link that has any fibre, and then the totals.
pub fn bill(outcome: &Outcome) -> Table {
    let network = &outcome.plan.network;
    let row = |name: String, km: String, items: &Items| {
        let counts =
            [items.fibres, items.installed, items.new_fibres].map(|count| grouped(count.into()));
        let lengths = [items.fibre_km, items.new_km].map(rounded);
        let rest = [grouped(items.amplifier_sites.into()), rounded(items.cost)];
        [name, km].into_iter().chain(counts).chain(lengths).chain(rest).collect()
    };
    let bill = outcome.bill();
    let used =
        || bill.links.iter().enumerate().filter(|(_, items)| items.fibres.max(items.installed) > 0);
    let links = used()
        .map(|(id, items)| row(network.link_name(id), rounded(network.links[id].km()), items));
    let km = used().map(|(id, _)| network.links[id].km()).sum();
    Table {
        rows: links.chain([row("Total".into(), rounded(km), &bill.total)]).collect(),
        ..Table::headed(&[
            "Link",
            "km",
            "Fibres lit",
            "Installed",
            "New",
            "Fibre-km",
            "New fibre-km",
            "Amplifier sites",
            "Cost",
        ])
    }
}

/// The table of failures and their effects, the worst first.
pub fn failures(outcome: &Outcome, impacts: &[Impact]) -> Table {
    let mut ranked = Vec::from_iter(impacts);
    ranked.sort_by(|a, b| {
        b.lost_share.total_cmp(&a.lost_share).then(b.moved_share.total_cmp(&a.moved_share))
    });
    ranked.sort_by_key(|impact| outcome.assessment.worst_failure.as_ref() != Some(&impact.failure));
    let row = |impact: &Impact| {
        vec![
            impact.failure.name(&outcome.plan.network).trim_start_matches("the ").into(),
            grouped(impact.lost.len() as u64),
            share(impact.lost_share),
            grouped(impact.moved.len() as u64),
            share(impact.moved_share),
        ]
    };
    Table {
        rows: ranked.into_iter().map(row).collect(),
        ..Table::headed(&[
            "Failure",
            "Demands lost",
            "Traffic lost",
            "Demands moved",
            "Traffic moved",
        ])
    }
}

/// The table of the demands that a failure breaks and where each moves, the lost ones first.
pub fn cut(outcome: &Outcome, impact: &Impact) -> Table {
    let plan = &outcome.plan;
    let row = |&place: &usize| {
        let lightpath = &plan.lightpaths[place];
        let milliseconds =
            |lightpath: &Lightpath| rounded(delay(plan.network.metres(lightpath.route())));
        let (moves_to, delay) = match outcome.backup(place) {
            Some(backup) => (
                words::route(plan, backup),
                format!("{} → {}", milliseconds(lightpath), milliseconds(backup)),
            ),
            None => ("lost".into(), "–".into()),
        };
        vec![
            (place + 1).to_string(),
            words::size(lightpath),
            words::route(plan, lightpath),
            moves_to,
            delay,
        ]
    };
    Table {
        rows: impact.lost.iter().chain(&impact.moved).map(row).collect(),
        ..Table::headed(&["Lightpath", "Size", "Route", "Moves to", "Delay (ms)"])
    }
}

/// The demands that lack the backup asked for, counted by their ends and the reason.
pub fn unprotected(outcome: &Outcome) -> Table {
    let network = &outcome.plan.network;
    let mut counts = BTreeMap::<_, u64>::new();
    for (place, obstacle) in outcome.assessment.unprotected.iter() {
        let lightpath = &outcome.plan.lightpaths[*place];
        *counts
            .entry((lightpath.source, lightpath.target, obstacle.reason(network)))
            .or_default() += 1;
    }
    let row = |((source, target, reason), count)| {
        vec![network.name(source).into(), network.name(target).into(), grouped(count), reason]
    };
    Table {
        rows: counts.into_iter().map(row).collect(),
        ..Table::headed(&["From", "To", "Demands", "Why it has no backup"])
    }
}
