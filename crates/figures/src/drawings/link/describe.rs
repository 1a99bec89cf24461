//! Describes a lightpath in a few lines of text.

use contraflow_core::model::{Hop, Lightpath, Network, Plan, Segment, Service};

use crate::text::words::{self, counted, quality, rounded, shortened};

/// Describes a working lightpath together with its backup, or a backup with its working route.
pub fn describe(plan: &Plan, lightpath: Lightpath) -> String {
    let Service { working, backup, .. } = &plan.services[lightpath.service];
    let (network, own) = (&plan.network, describe_alone(plan, lightpath));
    let obstacle = || plan.assessment.unprotected.iter().find(|it| it.0 == lightpath.service);
    let text = match backup {
        _ if lightpath.is_backup => {
            format!("Backup of {own}\nWorking route {}", route(network, &working.route()))
        }
        Some(backup) => {
            let (route, slots) = (route(network, &backup.route()), slots(backup.first()));
            format!("{own}\nBackup {route}, in slots {slots}")
        }
        None => match obstacle() {
            Some((_, obstacle)) => format!("{own}\nNo backup: {}", network.reason(obstacle)),
            None => own,
        },
    };
    match plan.quality(lightpath.segment, None) {
        Some(signal) => format!("{text}\nBefore crosstalk: {}", quality(&signal)),
        None => text,
    }
}

fn describe_alone(plan: &Plan, Lightpath { demand, segment, .. }: Lightpath) -> String {
    let signal = segment.format.map_or(String::new(), |format| {
        format!(", {} in {}", words::size(demand.size), plan.catalogue.formats[format].name)
    });
    let spare = match segment.reserved - plan.rules.guard - segment.slots {
        0 => String::new(),
        spare => format!(", {spare} of them held but not asked for"),
    };
    format!(
        "{}: {}{signal}\nSlots {}{spare}\nRoute {}",
        demand.label(&plan.network),
        counted(segment.slots, "slot"),
        slots(segment),
        route(&plan.network, &segment.route())
    )
}

fn slots(segment: &Segment) -> String {
    format!("{}–{}", segment.window().start + 1, segment.window().end)
}

fn route(network: &Network, route: &[Hop]) -> String {
    let stops = shortened(&words::stops(network, route).join(", "), 120);
    let length = network.length(route);
    format!("{stops} ({} km, {} ms)", rounded(length.km()), rounded(length.delay_ms()))
}
