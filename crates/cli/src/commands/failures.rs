use std::path::PathBuf;

use contraflow_core::{Failure as Loss, Hop, Impact, Network, Outcome, Reliability};
use contraflow_figures::{tables, words};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::{files, output};

#[derive(clap::Args)]
pub struct Args {
    /// A plan file, as `plan --json` prints it
    plan: PathBuf,
    /// List what one failure does to each demand: a link as A,B, or the name of a risk group or node
    #[arg(long, value_name = "WHAT", conflicts_with_all = ["json", "km_years_per_cut", "repair_hours"])]
    cut: Option<String>,
    /// A link is cut once for every so many km and years
    #[arg(long, value_name = "N", allow_hyphen_values = true, default_value_t = Reliability::default().km_years_per_cut)]
    km_years_per_cut: f64,
    /// The time that it takes to mend a cut
    #[arg(long, value_name = "H", allow_hyphen_values = true, default_value_t = Reliability::default().repair_hours)]
    repair_hours: f64,
    /// Print JSON in place of a table, with every demand's availability
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let reliability = Reliability::new(self.km_years_per_cut, self.repair_hours)?;
        let outcome = files::outcome(&self.plan)?;
        let impacts = outcome.impacts();
        if let Some(name) = &self.cut {
            return show_cut(&outcome, &impacts, name);
        }
        let demands = outcome.availability(reliability);
        let worst = demands.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0));
        let mean = demands.iter().map(|(_, availability)| availability).sum::<f64>()
            / demands.len().max(1) as f64;
        if self.json {
            let demand = |&(place, availability): &(usize, f64)| {
                let [source, target] = ends(&outcome, place);
                json!({"lightpath": place + 1, "source": source, "target": target, "availability": availability})
            };
            let report = json!({
                "failures": Vec::from_iter(impacts.iter().map(|impact| entry(&outcome.plan.network, impact))),
                "worst_availability": worst.1,
                "mean_availability": mean,
                "demands": Vec::from_iter(demands.iter().map(demand)),
            });
            return output::print(&format!("{report}\n"));
        }
        output::columns(&tables::failures(&outcome, &impacts))?;
        output::print("\n")?;
        let mut rows = vec![
            ("worst cut", words::worst_cut(&outcome)),
            (
                "least available",
                format!(
                    "{}: {}",
                    ends(&outcome, worst.0).join(" → "),
                    words::availability(worst.1)
                ),
            ),
            ("on average", words::availability(mean)),
            ("assuming", words::reliability(&outcome, reliability)),
        ];
        rows.extend(super::plan::left_out(&outcome));
        output::table(&rows)
    }
}

fn ends(Outcome { plan, .. }: &Outcome, lightpath: usize) -> [&str; 2] {
    let lightpath = &plan.lightpaths[lightpath];
    [lightpath.source, lightpath.target].map(|node| plan.network.name(node))
}

fn link_ends(network: &Network, link: usize) -> [&str; 2] {
    let (a, b) = network.ends(Hop::new(link, true));
    [network.name(a), network.name(b)]
}

fn entry(network: &Network, impact: &Impact) -> Value {
    let numbers = |places: &[usize]| Vec::from_iter(places.iter().map(|place| place + 1));
    let mut entry = json!({
        "links": Vec::from_iter(impact.links.iter().map(|&link| link_ends(network, link))),
        "lost_demands": impact.lost.len(),
        "lost_share": impact.lost_share,
        "moved_demands": impact.moved.len(),
        "moved_share": impact.moved_share,
        "lost_lightpaths": numbers(&impact.lost),
        "moved_lightpaths": numbers(&impact.moved),
    });
    match &impact.failure {
        Loss::Risk(group) => entry["risk"] = json!(group),
        Loss::Node(node) => entry["node"] = json!(network.name(*node)),
        _ => {}
    }
    entry
}

fn show_cut(outcome: &Outcome, impacts: &[Impact], name: &str) -> Result<(), Failure> {
    let network = &outcome.plan.network;
    let is_named = |impact: &&Impact| match &impact.failure {
        Loss::Link(link) => {
            let [a, b] = link_ends(network, *link);
            [",", ", ", "–", "-"]
                .iter()
                .any(|mark| name == [a, b].join(mark) || name == [b, a].join(mark))
        }
        Loss::Risk(group) => group == name,
        Loss::Node(node) => network.name(*node) == name,
        _ => false,
    };
    let impact = impacts.iter().find(is_named).ok_or_else(|| {
        Failure::BadInput(format!(
            "The plan has no link, risk group or failing node \"{name:.80}\". Give --cut a link, such as {}, or a risk group; or a node, if the plan was made with --disjoint nodes.",
            link_ends(network, 0).join(",")
        ))
    })?;
    output::print(&format!("{}\n", output::plain(&words::impact(outcome, impact))))?;
    let table = tables::cut(outcome, impact);
    if table.rows.is_empty() { Ok(()) } else { output::columns(&table) }
}
