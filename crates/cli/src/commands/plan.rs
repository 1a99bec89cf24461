use std::path::PathBuf;

use contraflow_core::run::Batch;
use contraflow_core::{Method, Mode, Plan, Problem, exact};
use contraflow_figures::{tables, words};
use contraflow_formats::plan_file;

use crate::failure::Failure;
use crate::input::ScenarioArgs;
use crate::output::{self, Destination};
use crate::threads::Threads;

#[derive(clap::Args)]
pub struct Args {
    /// counter, co (conventional pairs) or one-way
    #[arg(long, default_value_t = Mode::Counter)]
    mode: Mode,
    /// ff (first fit), lc (least cost), search (the optimiser) or exact
    #[arg(long, default_value_t = Method::LeastCost)]
    method: Method,
    #[command(flatten)]
    threads: Threads,
    /// Print the plan file in place of a table
    #[arg(long)]
    json: bool,
    /// Write the exact model to this LP file, for another solver, in place of planning
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    lp: Option<PathBuf>,
    #[command(flatten)]
    scenario: ScenarioArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let scenario = self.scenario.scenario(self.mode, self.method)?;
        if let Some(file) = Destination::of(self.lp)? {
            let problem = Problem::new(&scenario.with(|settings| settings.method = Method::Exact))?;
            return file.write(&exact::lp_file(&problem)?);
        }
        let batch = self.threads.finish(Batch::together(&[scenario]), |_| {})?;
        let plan =
            batch.runs()[0].result().map_err(|error| Failure::Rejected(error.to_string()))?;
        if self.json { output::print(&plan_file::write(plan)) } else { output::table(&rows(plan)) }
    }
}

fn rows(plan: &Plan) -> Vec<(&'static str, String)> {
    let (settings, summary) = (&plan.settings, &plan.summary);
    let mut rows = vec![
        (
            "network",
            format!(
                "{} nodes, {} links, {} demands",
                plan.network.nodes.len(),
                plan.network.links.len(),
                plan.demands().len()
            ),
        ),
        ("fibre", format!("{} cores of {} slots", settings.cores, settings.slots)),
        ("mode", settings.mode.to_string()),
        ("method", words::method(settings)),
        ("fibres", summary.fibres.to_string()),
        ("crosstalk", summary.crosstalk.to_string()),
        ("average crosstalk", format!("{:.2}", summary.average_crosstalk)),
        ("wasted slots", plan.wasted_slots().to_string()),
    ];
    rows.push(("in dB", words::worst_crosstalk(plan, &plan.decibels())));
    let unserved = tables::unserved(plan).rows.into_iter();
    rows.extend(
        unserved.map(|row| ("unserved", format!("{} → {}, {} Gb/s", row[0], row[1], row[2]))),
    );
    rows.extend(words::proof(plan).map(|proof| ("proved", proof)));
    rows
}
