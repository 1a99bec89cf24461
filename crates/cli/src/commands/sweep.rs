use contraflow_core::study::{Case, Sweep, Variable};
use contraflow_core::{Method, Mode};
use contraflow_figures::tables;
use contraflow_figures::words::counted;
use contraflow_formats::results::Record;

use crate::failure::Failure;
use crate::flags::StudyArgs;
use crate::input::ProjectArgs;
use crate::output::{self, Destination};
use crate::sweeping::{self, Finished};
use crate::threads::Threads;
use crate::wording::worded;

#[derive(clap::Args)]
pub struct Args {
    /// x, ar, cores, requests, or coupling under the crosstalk limit
    #[arg(long, value_name = "WHAT")]
    over: Variable,
    #[arg(
        long,
        value_name = "1,2,3",
        value_delimiter = ',',
        required = true,
        allow_hyphen_values = true
    )]
    values: Vec<f64>,
    /// Repeat with this many seeds, from --seed up
    #[arg(long, value_name = "N", default_value_t = 5)]
    seeds: u32,
    /// One or more of counter, co and one-way
    #[arg(long = "mode", alias = "modes", value_delimiter = ',', default_value = "counter,co")]
    modes: Vec<Mode>,
    /// One or more of ff, lc, search and exact
    #[arg(long = "method", alias = "methods", value_delimiter = ',', default_value = "ff,lc")]
    methods: Vec<Method>,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    threads: Threads,
    /// Print the runs as JSON in place of a table of means
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let designs = Sweep::designs(&self.modes, &self.methods);
        let lanes = designs.len();
        let input = self.project.read()?;
        let sweep = Sweep {
            base: input.project.scenario.clone(),
            over: self.over,
            values: self.values,
            seeds: self.seeds,
            designs,
        };
        let experiment = self.project.experiment(sweep, &input.project);
        experiment.check()?;
        input.note_idle(|setting, options| experiment.sheet.sweep.idle(setting, options));
        let chart = Destination::of(self.study.svg)?;
        let (share, shares) = self.study.shard;
        // A shard takes all designs of a point, as they differ much in cost.
        let Finished { records, failed } = sweeping::run(
            &experiment,
            |case| case.number / lanes % shares + 1 == share,
            self.study.csv.as_deref(),
            &self.threads,
        )?;
        show(&records, chart, self.json)?;
        let count = counted(failed.len(), "run");
        failed.into_iter().next().map_or(Ok(()), |(number, refusal)| {
            let Case { value, seed, design: (mode, method), .. } = experiment.sheet.sweep.case(number);
            Err(Failure::Rejected(format!(
                "The result lacks {count}. The first is {} {value}, seed {seed}, {mode} by {method}. {}",
                self.over,
                worded(&refusal.into())
            )))
        })
    }
}

pub fn show(records: &[Record], chart: Option<Destination>, json: bool) -> Result<(), Failure> {
    if let Some((file, drawing)) = chart.zip(sweeping::charts(records)) {
        file.write(&drawing)?;
    }
    let unprotected = records.iter().filter_map(|record| Some(record.trial().digest?.unprotected));
    if let Some(most @ 1..) = unprotected.max() {
        output::note(&format!(
            "Up to {} of a run can have no backup; `plan` names them.",
            counted(most, "demand")
        ));
    }
    if json {
        return output::print(&format!("{:#}\n", serde_json::json!({ "runs": records })));
    }
    output::print(
        &sweeping::results(records)
            .map(|results| tables::sweep(&results).aligned())
            .unwrap_or_default(),
    )
}
