//! Describes a lightpath in a few lines of text.

use contraflow_core::physics::{delay, gbps};
use contraflow_core::{Lightpath, Outcome, Plan};

use crate::text::words::{counted, quality, rounded, shortened};

pub fn describe(plan: &Plan, lightpath: &Lightpath) -> String {
    let name = |node| plan.network.name(node);
    let signal = lightpath.signal.map_or(String::new(), |signal| {
        let format = &plan.settings.physics.modulations[signal.modulation].name;
        format!(", {} Gb/s in {format}", rounded(gbps(signal.mbps)))
    });
    let spare = match lightpath.reserved - plan.settings.guard - lightpath.slots {
        0 => String::new(),
        spare => format!(", {spare} of them held but not asked for"),
    };
    format!(
        "{} → {}: {}{signal}\nSlots {}{spare}\nRoute {}",
        name(lightpath.source),
        name(lightpath.target),
        counted(lightpath.slots, "slot"),
        slots(lightpath),
        route(plan, lightpath)
    )
}

/// Describes a lightpath together with its backup, or a backup with its working route. `index`
/// counts the lightpaths of [`Outcome::with_backups`].
pub fn describe_in(outcome: &Outcome, index: usize) -> Option<String> {
    let plan = &outcome.plan;
    let place = outcome.working_of(index)?;
    let working = &plan.lightpaths[place];
    let obstacle = outcome.assessment.unprotected.iter().find(|(lacking, _)| *lacking == place);
    let own = outcome.backup(place).filter(|_| index != place).unwrap_or(working);
    let signal =
        outcome.quality(own, None).map(|it| format!("\nBefore crosstalk: {}", quality(&it)));
    let text = match (outcome.backup(place), obstacle) {
        (Some(backup), _) if index != place => {
            format!("Backup of {}\nWorking route {}", describe(plan, backup), route(plan, working))
        }
        (Some(backup), _) => {
            format!(
                "{}\nBackup {}, in slots {}",
                describe(plan, working),
                route(plan, backup),
                slots(backup)
            )
        }
        (None, Some((_, obstacle))) => {
            format!("{}\nNo backup: {}", describe(plan, working), obstacle.reason(&plan.network))
        }
        (None, None) => describe(plan, working),
    };
    Some(text + &signal.unwrap_or_default())
}

fn slots(lightpath: &Lightpath) -> String {
    format!("{}–{}", lightpath.first_slot + 1, lightpath.first_slot + lightpath.reserved)
}

fn route(Plan { network, .. }: &Plan, lightpath: &Lightpath) -> String {
    let names = Vec::from_iter(lightpath.path(network).into_iter().map(|node| network.name(node)));
    let metres = network.metres(lightpath.route());
    let km = rounded(metres as f64 / 1000.0);
    format!("{} ({km} km, {} ms)", shortened(&names.join(", "), 120), rounded(delay(metres)))
}
