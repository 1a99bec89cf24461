use contraflow_core::Plan;
use contraflow_core::run::Batch;
use contraflow_formats::plan_file;

use crate::failure::Failure;
use crate::input::ScenarioArgs;
use crate::output;
use crate::threads::Threads;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scenario: ScenarioArgs,
    #[command(flatten)]
    threads: Threads,
    /// Print the plan file in place of a table
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let scenario = self.scenario.scenario()?;
        let batch = self.threads.finish(Batch::together(&[scenario]), |_| {})?;
        let plan =
            batch.runs()[0].result().map_err(|error| Failure::Rejected(error.to_string()))?;
        if self.json { output::print(&plan_file::write(plan)) } else { output::table(&rows(plan)) }
    }
}

fn rows(plan: &Plan) -> Vec<(&'static str, String)> {
    let (settings, summary) = (&plan.settings, &plan.summary);
    vec![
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
        ("method", format!("{}, best of {} orders", settings.method, settings.orders)),
        ("fibres", summary.fibres.to_string()),
        ("crosstalk", summary.crosstalk.to_string()),
        ("average crosstalk", format!("{:.2}", summary.average_crosstalk)),
        ("wasted slots", plan.wasted_slots().to_string()),
    ]
}
