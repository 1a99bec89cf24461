//! Describes a lightpath in a few lines of text.

use contraflow_core::model::{Hop, Lightpath, Plan, Segment, Service};

use crate::text::words::{self, RouteWriter, counted, quality, rounded, shortened};

/// Describes a working lightpath together with its backup, or a backup with its working route.
pub fn describe(plan: &Plan, lightpath: Lightpath) -> String {
    describe_with(&RouteWriter::new(&plan.network), plan, lightpath)
}

/// As [`describe`], for a caller that describes many lightpaths.
pub(super) fn describe_with(writer: &RouteWriter, plan: &Plan, lightpath: Lightpath) -> String {
    let Service { working, backup, .. } = &plan.services[lightpath.service];
    let (network, own) = (&plan.network, describe_alone(writer, plan, lightpath));
    let obstacle = || plan.assessment.unprotected.iter().find(|it| it.0 == lightpath.service);
    let text = match backup {
        _ if lightpath.is_backup => {
            format!("Backup of {own}\nWorking route {}", route(writer, plan, &working.route()))
        }
        Some(backup) => {
            let (route, slots) = (route(writer, plan, &backup.route()), slots(backup.first()));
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

fn describe_alone(
    writer: &RouteWriter,
    plan: &Plan,
    Lightpath { demand, segment, .. }: Lightpath,
) -> String {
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
        route(writer, plan, &segment.route())
    )
}

fn slots(segment: &Segment) -> String {
    format!("{}–{}", segment.window().start + 1, segment.window().end)
}

fn route(writer: &RouteWriter, plan: &Plan, route: &[Hop]) -> String {
    let stops = shortened(&writer.write(route, ", "), 120);
    let length = plan.network.length(route);
    format!("{stops} ({} km, {} ms)", rounded(length.km()), rounded(length.delay_ms()))
}
