//! What an exercise tells the student of its project.

use contraflow_core::physics::gbps;
use contraflow_core::{Mode, Project, Protection};
use contraflow_figures::Table;
use contraflow_figures::words::{counted, grouped, rounded};

/// More demands than this are too many to place by hand, and are given as totals.
pub const MOST_LISTED: usize = 30;

pub fn rules(project: &Project, mode: Mode) -> String {
    let settings = &project.scenario.settings;
    let design = match mode {
        Mode::Counter => "Each core may run either way.",
        Mode::Co => {
            "Fibres come in pairs, one for each way, and both hold the larger direction’s slots."
        }
        Mode::OneWay => "All cores of a fibre run one way.",
    };
    let backups = match project.rules.protect {
        Protection::None => "",
        _ => " Every demand also needs a backup on other links.",
    };
    format!(
        "A fibre has {} of {}. {design} A demand takes the same neighbouring slots all along its route, in one core of each link.{backups}",
        counted(settings.cores, "core"),
        counted(settings.slots, "slot")
    )
}

pub fn demands(project: &Project) -> Table {
    let (network, in_gbps) = (&project.scenario.network, project.scenario.settings.physics.in_gbps);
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
        let sizes = alike.iter().map(|it| if in_gbps { gbps(it.size) } else { it.size.into() });
        let ends = format!("{} → {}", network.name(alike[0].source), network.name(alike[0].target));
        let mut row = vec![ends, rounded(sizes.sum())];
        if is_summed {
            row.push(grouped(alike.len() as u64));
        }
        table.rows.push(row);
    }
    table
}
