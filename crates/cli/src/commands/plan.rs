use contraflow_core::{Plan, Problem};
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
        let problem = Problem::new(&self.scenario.scenario()?)?;
        let bar = output::progress_bar();
        let run = self.threads.finish(&problem, |run| {
            let (done, total) = run.progress();
            bar.set_length(total.into());
            bar.set_position(done.into());
            bar.set_message(
                run.plan()
                    .map(|plan| format!("{} fibres", plan.summary.fibres))
                    .unwrap_or_default(),
            );
        });
        bar.finish_and_clear();
        let plan = run.plan().ok_or_else(|| Failure::Rejected("No plan was found.".into()))?;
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
