//! The statement of an exercise: the rules, links and demands that the student is given.

use contraflow_core::model::{
    Aim, DemandLabel, Disjoint, Link, LinkId, Mode, Modulation, Plan, Project, Protection,
    Question, Reach,
};
use contraflow_figures::Table;
use contraflow_figures::text::words::{counted, grouped, rounded};

use crate::state::exercise;

/// More demands than this are too many to place by hand, and are given as totals.
pub const MOST_LISTED: usize = 30;

/// Every rule that an answer must keep.
pub fn rules(project: &Project, mode: Mode) -> String {
    let Question { catalogue, rules, .. } = &project.question;
    let design = match mode {
        Mode::Counter => "Each core may run either way.",
        Mode::Co => {
            "Fibres come in pairs, one for each way, and both hold the larger direction’s slots."
        }
        Mode::OneWay => "All cores of a fibre run one way.",
    };
    let (cores, slots) = (counted(catalogue.fibre.cores, "core"), counted(rules.slots, "slot"));
    let mut said = vec![format!(
        "A fibre has {cores} of {slots}. {design} A demand takes the same neighbouring slots all along its route, in one core of each link."
    )];
    if rules.in_gbps() {
        said.push(formats(project));
    }
    if rules.guard > 0 {
        said.push(format!(
            "Each lightpath also holds a guard band of {}.",
            counted(rules.guard, "slot")
        ));
    }
    if let Some(stretch) = rules.max_stretch {
        said.push(format!(
            "No route may be over {} times as long as the shortest.",
            rounded(stretch)
        ));
    }
    if rules.protect != Protection::None {
        let apart = if rules.disjoint == Disjoint::Nodes { "links and nodes" } else { "links" };
        said.push(format!("Every demand also needs a backup on other {apart}."));
    }
    if rules.protect == Protection::Shared {
        said.push("Backups that no one failure needs together may share slots.".into());
    }
    if rules.crosstalk_limit {
        said.push("No lightpath may have more crosstalk than it bears, so some slots may have to stay dark.".into());
    }
    said.join(" ")
}

fn formats(project: &Project) -> String {
    let by_length = project.question.rules.reach == Reach::Table;
    let format = |it: &Modulation| {
        let reach =
            if by_length { format!(" up to {} km", rounded(it.reach_km)) } else { String::new() };
        format!("{} Gb/s in {}{reach}", rounded(it.gbps_per_slot), it.name)
    };
    let formats = Vec::from_iter(project.question.catalogue.formats.iter().map(format));
    format!("A slot carries {}. A route takes the densest format that reaches.", formats.join(", "))
}

/// What the student must know of one link, such as `300 km; at most 2`.
pub fn link_terms(project: &Project, link: LinkId) -> String {
    let Question { network, catalogue, .. } = &project.question;
    let own @ Link { length, duct, .. } = &network.links[link];
    let mut terms = vec![format!("{} km", rounded(length.km()))];
    if project.question.rules.minimise == Aim::Cost {
        terms.push(format!("{} each", rounded(catalogue.price(own))));
    }
    let laid = exercise::given_fibres(project, link);
    terms.extend((laid > 0).then(|| format!("{laid} laid")));
    terms.extend(duct.max_fibres.map(|most| format!("at most {}", counted(most, "fibre"))));
    let is_protected = project.question.rules.protect != Protection::None;
    terms.extend(duct.risks.iter().filter(|_| is_protected).map(|risk| format!("risk {risk}")));
    terms.join("; ")
}

/// The table of demands. `best`, the plan to score against, gives the slots of each bit rate.
pub fn demands(project: &Project, best: Option<&Plan>) -> Table {
    let (network, in_gbps) = (&project.question.network, project.question.rules.in_gbps());
    let mut demands = project.demands().unwrap_or_default();
    let is_summed = demands.len() > MOST_LISTED;
    let unit = if in_gbps { "Gb/s" } else { "Slots" };
    let mut table = Table { head: vec!["Demand".into(), unit.into()], rows: Vec::new() };
    if is_summed {
        demands.sort();
        table.head = vec!["From → to".into(), format!("{unit} in all"), "Demands".into()];
    }
    for alike in demands.chunk_by(|a, b| is_summed && (a.source, a.target) == (b.source, b.target))
    {
        let sizes = alike.iter().map(|it| it.size.number());
        let label = alike[0].label(network);
        let label = DemandLabel { name: label.name.filter(|_| alike.len() == 1), ..label };
        let mut row = vec![label.to_string(), rounded(sizes.sum())];
        if is_summed {
            row.push(grouped(alike.len() as u64));
        }
        table.rows.push(row);
    }
    if let Some(best) = best.filter(|_| in_gbps && !is_summed) {
        table.head.push("Slots in the best plan".into());
        for (row, demand) in table.rows.iter_mut().zip(&demands) {
            let service = best.services.iter().find(|service| service.demand == *demand);
            let slots = service.map(|service| service.working.first().slots.to_string());
            row.push(slots.unwrap_or_default());
        }
    }
    table
}
