use contraflow_core::settings::live;
use contraflow_core::simulate::{Carried, Cause, Curve, Curves, Point, Policy, Sample, Simulation};
use contraflow_core::study::Estimate;
use contraflow_core::{Diagnostic, Mode};
use contraflow_figures::{plots, svg, tables};
use contraflow_formats::results::SampleRecord;
use serde_json::{Map, Value, json};

use crate::failure::Failure;
use crate::flags::{self, LIVE, StudyArgs};
use crate::input::ProjectArgs;
use crate::journal::Journal;
use crate::output::{self, Destination};
use crate::threads::Threads;
use crate::wording::worded;

#[derive(clap::Args)]
pub struct Args {
    /// One or more of counter, co and one-way [default: the plan's, or counter]
    #[arg(long = "mode", alias = "modes", value_delimiter = ',', help_heading = LIVE)]
    modes: Vec<Mode>,
    #[arg(long = "policy", alias = "policies", value_delimiter = ',', default_value = "priced")]
    #[arg(help = policy_help(), help_heading = LIVE)]
    policies: Vec<Policy>,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    threads: Threads,
    /// Print the results as JSON in place of tables
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

/// The command with the flags of a simulation.
pub fn with_flags(command: clap::Command) -> clap::Command {
    flags::with_live(command).mut_arg("network", |network| {
        network.help("A plan file, a network's file, or a built-in name: n6s8, nsfnet, cost239")
    })
}

fn policy_help() -> String {
    let names = Vec::from_iter(Policy::ALL.iter().map(|policy| policy.name()));
    format!("Where a lightpath goes: one or more of {}", names.join(", "))
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let live = self.project.entries().read_live()?;
        let (input, plan) = self.project.read_for_simulation()?;
        let usual_mode = plan.as_ref().map_or(Mode::Counter, |outcome| outcome.plan.settings.mode);
        let modes = if self.modes.is_empty() { vec![usual_mode] } else { self.modes };
        let simulation =
            Simulation::new(&input.project, plan.as_slice(), &modes, &self.policies, live)?;
        input.note_idle(|setting, options| simulation.idle(setting, options));
        let live = simulation.live();
        if plan.is_none() && live.fibres.is_none() {
            output::note(&format!(
                "Each link has 2 fibres; --{} changes that.",
                live::FIBRES.flag()
            ));
        }
        let early = live.short_warm_up(live.loads.iter().flatten().copied());
        early.iter().for_each(warn);

        let chart = Destination::of(self.study.svg)?;
        let heading = self.project.heading(&simulation);
        let (share, shares) = self.study.shard;
        let is_wanted = |run| simulation.is_in_shard(run, share - 1, shares);
        let mut journal = Journal::open(self.study.csv.as_deref(), |record: &SampleRecord| {
            (heading.has(record) && is_wanted(record.run - 1))
                .then(|| heading.record(&record.sample()))
        })?;
        let runs = Vec::from_iter(
            (0..simulation.runs()).filter(|&run| is_wanted(run) && !journal.has(run)),
        );
        self.threads.simulate(&simulation, &runs, |sample| journal.add(heading.record(&sample)));
        let records = journal.close()?;
        let doubts = simulation.doubts(&Vec::from_iter(records.iter().map(SampleRecord::sample)));
        let is_told =
            |doubt: &Diagnostic| early.as_ref().is_some_and(|it| it.setting == doubt.setting);
        doubts.iter().filter(|doubt| !is_told(doubt)).for_each(warn);
        if records.is_empty() {
            output::note("This shard has no runs: there are more shards than loads and seeds.");
        }
        show(&records, chart, self.json)
    }
}

fn warn(doubt: &Diagnostic) {
    output::aside("warning", &worded(doubt));
}

pub fn show(
    records: &[SampleRecord],
    chart: Option<Destination>,
    json: bool,
) -> Result<(), Failure> {
    let samples = Vec::from_iter(records.iter().map(SampleRecord::sample));
    let curves = Curves::of(&samples);
    if let Some((file, first)) = chart.zip(records.first()) {
        file.write(&svg(&plots::blocking_sheet(&curves).captioned(&first.heading().caption())))?;
    }
    if json {
        return output::print(&format!("{:#}\n", as_json(&curves, &samples)));
    }
    output::columns(&tables::blocking(&curves))?;
    if curves.iter().any(|(_, points)| points.len() > 1) {
        output::print("\n")?;
        output::columns(&tables::carried(&curves))?;
    }
    Ok(())
}

/// The loads of a curve keep the order of its runs.
fn as_json(curves: &Curves, samples: &[Sample]) -> Value {
    let mut points = Vec::from_iter(&curves.points);
    points.sort_by_cached_key(|point| {
        (
            point.curve,
            samples.iter().position(|it| (it.curve, it.load) == (point.curve, point.load)),
        )
    });
    let curve = |(curve, points): (Curve, &[Point])| {
        let mut object = names(curve);
        for (key, share) in
            ["load_at_1_percent", "load_at_0_1_percent"].into_iter().zip(Curves::MARKS)
        {
            let load = if let Carried::At(load) = Curves::carried(points, share) {
                Some(load)
            } else {
                None
            };
            object.insert(key.into(), load.into());
        }
        object
    };
    json!({
        "points": Vec::from_iter(points.into_iter().map(point)),
        "curves": Vec::from_iter(curves.iter().map(curve)),
    })
}

fn point(point: &Point) -> Map<String, Value> {
    // With nothing blocked, the interval reaches up to the limit.
    let shares = |[requests, bandwidth]: [Estimate; 2]| {
        fields([
            ("blocking", requests.mean.into()),
            ("blocking_ci", point.upper_limit.or(requests.spread).into()),
            ("bandwidth_blocking", bandwidth.mean.into()),
            ("bandwidth_blocking_ci", point.upper_limit.or(bandwidth.spread).into()),
        ])
    };
    let causes = Cause::ALL
        .iter()
        .zip(&point.causes)
        .map(|(cause, &both)| (cause.name(), shares(both).into()));
    let mut object = fields([("load", point.load.into())]);
    object.extend(shares([point.blocking, point.bandwidth_blocking]));
    object.extend(names(point.curve));
    object.extend(fields([
        ("upper_limit", point.upper_limit.into()),
        ("seeds", point.seeds.into()),
        ("requests", point.requests.into()),
        ("causes", fields(causes).into()),
    ]));
    object
}

fn names(Curve { mode, directions, policy, fibres, .. }: Curve) -> Map<String, Value> {
    fields([
        ("mode", mode.name().into()),
        ("directions", directions.name().into()),
        ("policy", policy.name().into()),
        ("fibres", fibres.into()),
    ])
}

fn fields(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Map<String, Value> {
    fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
}
