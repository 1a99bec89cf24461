//! Tables of the equipment to buy and the effects of failures.

use std::collections::BTreeMap;

use contraflow_core::assess::{Impact, Items};
use contraflow_core::model::{Demand, Failure, Obstacle, Plan, Service};

use super::of_demands;
use crate::Table;
use crate::text::words::{self, RouteWriter, grouped, rounded, share};

/// The bill, with a row for each link that has any fibre, and then the totals.
pub fn bill(plan: &Plan) -> Table {
    let network = &plan.network;
    let row = |name: String, km: String, items: &Items| {
        let counts =
            [items.fibres, items.installed, items.new_fibres].map(|count| grouped(count.into()));
        let lengths = [items.fibre_km, items.new_km].map(rounded);
        let rest = [grouped(items.amplifier_sites.into()), rounded(items.cost)];
        [name, km].into_iter().chain(counts).chain(lengths).chain(rest).collect()
    };
    let (bill, names) = (plan.bill(), network.link_names());
    let used =
        || bill.links.iter().enumerate().filter(|(_, items)| items.fibres.max(items.installed) > 0);
    let links = used()
        .map(|(id, items)| row(names[id].clone(), rounded(network.links[id].length.km()), items));
    let km = used().map(|(id, _)| network.links[id].length.km()).sum();
    let head = [
        "Link",
        "km",
        "Fibres lit",
        "Installed",
        "New",
        "Fibre-km",
        "New fibre-km",
        "Amplifier sites",
        "Cost",
    ];
    Table::of(&head, links.chain([row("Total".into(), rounded(km), &bill.total)]))
}

/// The table of failures and their effects, the worst first.
pub fn failures(plan: &Plan, impacts: &[Impact]) -> Table {
    let mut ranked = Vec::from_iter(impacts);
    ranked.sort_by(|a, b| {
        b.lost_share.total_cmp(&a.lost_share).then(b.moved_share.total_cmp(&a.moved_share))
    });
    ranked.sort_by_key(|impact| plan.assessment.worst_failure.as_ref() != Some(&impact.failure));
    let names = plan.network.link_names();
    let row = |impact: &Impact| {
        let failure = match &impact.failure {
            Failure::Link(link) => format!("link {}", names[*link]),
            other => plan.network.failure_name(other).trim_start_matches("the ").into(),
        };
        vec![
            failure,
            grouped(impact.lost.len() as u64),
            share(impact.lost_share),
            grouped(impact.moved.len() as u64),
            share(impact.moved_share),
        ]
    };
    let head = ["Failure", "Demands lost", "Traffic lost", "Demands moved", "Traffic moved"];
    Table::of(&head, ranked.into_iter().map(row))
}

/// The table of the demands that a failure breaks and where each moves, the lost ones first.
pub fn cut(plan: &Plan, impact: &Impact) -> Table {
    let network = &plan.network;
    let writer = RouteWriter::new(network);
    let milliseconds = |route: &[_]| rounded(network.length(route).delay_ms());
    let row = |&place: &usize| {
        let Service { demand, working, backup } = &plan.services[place];
        let route = working.route();
        let (moves_to, delay) = match backup.as_ref().map(|backup| backup.route()) {
            Some(backup) => (
                writer.write(&backup, " → "),
                format!("{} → {}", milliseconds(&route), milliseconds(&backup)),
            ),
            None => ("lost".into(), "–".into()),
        };
        let (size, route) = (words::size(demand.size), writer.write(&route, " → "));
        (vec![(place + 1).to_string(), size, route, moves_to, delay], demand.name.as_deref())
    };
    let rows = impact.lost.iter().chain(&impact.moved).map(row);
    of_demands(&["Lightpath", "Size", "Route", "Moves to", "Delay (ms)"], rows)
}

/// The demands that lack the backup asked for, counted by their ends, the reason and their name.
pub fn unprotected(plan: &Plan) -> Table {
    let network = &plan.network;
    // Naming a link takes a pass over all links, and one link may stand in the way of many demands.
    let mut reasons = BTreeMap::new();
    let mut counts = BTreeMap::<_, u64>::new();
    for (place, obstacle) in plan.assessment.unprotected.iter() {
        let write = || network.reason(obstacle);
        let reason = match obstacle {
            Obstacle::Unavoidable(failure) => reasons.entry(failure).or_insert_with(write).clone(),
            _ => write(),
        };
        let Demand { source, target, name, .. } = &plan.services[*place].demand;
        *counts.entry((*source, *target, reason, name.as_deref())).or_default() += 1;
    }
    let row = |((source, target, reason, name), count)| {
        let [from, to] = [source, target].map(|node| network.name(node).into());
        (vec![from, to, grouped(count), reason], name)
    };
    of_demands(&["From", "To", "Demands", "Why it has no backup"], counts.into_iter().map(row))
}
