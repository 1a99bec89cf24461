use std::path::PathBuf;

use contraflow::Error;
use contraflow_core::assess::{Impact, Reliability};
use contraflow_core::model::{DemandLabel, Failure, LinkId, Network, Plan};
use contraflow_figures::text::{tables, words};
use serde_json::{Value, json};

use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// A plan file, as `plan --json` prints it
    plan: PathBuf,
    /// List what one failure does to each demand: a link as A,B or A,B#2, or the name of a link, risk group or node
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
    pub fn run(self) -> Result<(), Error> {
        let reliability = Reliability::checked(self.km_years_per_cut, self.repair_hours)?;
        let plan = super::read_plan(&self.plan)?;
        let impacts = plan.impacts();
        if let Some(name) = &self.cut {
            return show_cut(&plan, &impacts, name);
        }
        let demands = plan.availability(reliability);
        let worst = demands.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0));
        let mean = demands.iter().map(|(_, availability)| availability).sum::<f64>()
            / demands.len().max(1) as f64;
        let label = |place: usize| plan.services[place].demand.label(&plan.network);
        if self.json {
            let demand = |&(place, availability): &(usize, f64)| {
                let DemandLabel { from, to, name } = label(place);
                let mut demand = json!({"lightpath": place + 1, "source": from, "target": to, "availability": availability});
                if let Some(name) = name {
                    demand["name"] = json!(name);
                }
                demand
            };
            let has_parallel_links = plan.network.first_parallel_link().is_some();
            let report = json!({
                "failures": Vec::from_iter(impacts.iter().map(|impact| entry(&plan.network, has_parallel_links, impact))),
                "worst_availability": worst.1,
                "mean_availability": mean,
                "demands": Vec::from_iter(demands.iter().map(demand)),
            });
            return output::print(&format!("{report}\n"));
        }
        output::columns(&tables::failures(&plan, &impacts))?;
        output::print("\n")?;
        let mut rows = vec![
            ("worst cut", words::worst_cut(&plan)),
            ("least available", format!("{}: {}", label(worst.0), words::availability(worst.1))),
            ("on average", words::availability(mean)),
            ("assuming", words::reliability(&plan, reliability)),
        ];
        rows.extend(super::plan::left_out(&plan));
        output::table(&rows)
    }
}

fn link_ends(network: &Network, link: LinkId) -> [&str; 2] {
    network.links[link].ends().map(|node| network.name(node))
}

fn entry(network: &Network, has_parallel_links: bool, impact: &Impact) -> Value {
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
    if has_parallel_links {
        entry["link_numbers"] = json!(numbers(&impact.links));
    }
    match &impact.failure {
        Failure::Link(link) if network.links[*link].name.is_some() => {
            entry["name"] = json!(network.links[*link].name)
        }
        Failure::Risk(group) => entry["risk"] = json!(group),
        Failure::Node(node) => entry["node"] = json!(network.name(*node)),
        _ => {}
    }
    entry
}

fn show_cut(plan: &Plan, impacts: &[Impact], name: &str) -> Result<(), Error> {
    let network = &plan.network;
    let (names, by_ends) = (network.link_names(), network.links_by_ends());
    let is_named = |impact: &&Impact| match &impact.failure {
        &Failure::Link(id) => {
            let (link, [a, b]) = (&network.links[id], link_ends(network, id));
            let number = by_ends[&link.ends()].partition_point(|&other| other <= id);
            let ends = name.strip_suffix(&format!("#{number}")).map_or(name, str::trim_end);
            let marks = [",", ", ", "–", "-"];
            link.name.as_deref() == Some(name)
                || names[id] == name
                || marks.iter().any(|mark| ends == [a, b].join(mark) || ends == [b, a].join(mark))
        }
        Failure::Risk(group) => group == name,
        Failure::Node(node) => network.name(*node) == name,
        _ => false,
    };
    let found = Vec::from_iter(impacts.iter().filter(is_named));
    // A risk group or a node goes before links that only share its name.
    let impact = match (found.iter().find(|it| !matches!(it.failure, Failure::Link(_))), &found[..])
    {
        (Some(impact), _) | (None, [impact]) => impact,
        (None, []) => {
            return Err(Error::bad_input(format!(
                "The plan has no link, risk group or failing node \"{name:.80}\". Give --cut a link by its name or its ends, such as {}, or a risk group; or a node, if the plan was made with --disjoint nodes.",
                link_ends(network, 0).join(",")
            )));
        }
        (None, several) => {
            let links = Vec::from_iter(several.iter().take(10).map(|it| &names[it.links[0]][..]));
            return Err(Error::bad_input(format!(
                "\"{name:.80}\" fits {} links: {}. Give --cut one of them as it is written here, or by its own name.",
                several.len(),
                links.join(", ")
            )));
        }
    };
    output::print(&format!("{}\n", output::plain(&words::impact(plan, impact))))?;
    let table = tables::cut(plan, impact);
    if table.rows.is_empty() { Ok(()) } else { output::columns(&table) }
}
