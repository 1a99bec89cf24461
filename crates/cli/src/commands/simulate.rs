use contraflow::{Error, Input, Job};
use contraflow_core::model::Mode;
use contraflow_core::simulation::Policy;

use crate::files::Files;
use crate::flags::{self, LIVE, StudyArgs};

#[derive(clap::Args)]
#[command(args = own_flags(), args = flags::for_simulation())]
pub struct Args {
    #[command(flatten)]
    study: StudyArgs,
    /// Print the results as JSON in place of tables
    #[arg(long)]
    json: bool,
}

fn own_flags() -> [clap::Arg; 2] {
    let policies = Vec::from_iter(Policy::ALL.iter().map(|policy| policy.name())).join(", ");
    [
        flags::list::<Mode>("mode", "MODES")
            .alias("modes")
            .help("One or more of counter, co and one-way [default: the plan's, or counter]"),
        flags::list::<Policy>("policy", "POLICIES")
            .alias("policies")
            .default_value("priced")
            .help(format!("Where a lightpath goes: one or more of {policies}")),
    ]
    .map(|flag| flag.help_heading(LIVE))
}

impl Args {
    pub fn run(self, input: &Input, files: Files) -> Result<(), Error> {
        super::sweep::run_study(Job::simulation(input), files, self.study, self.json)
    }
}
