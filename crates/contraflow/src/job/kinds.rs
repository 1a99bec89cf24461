//! Makes each kind of job from an input.

use contraflow_core::model::settings::{Options, live};
use contraflow_core::model::{Method, Mode};
use contraflow_core::planning::{Batch, frontier};
use contraflow_core::simulation::Policy;
use contraflow_core::sweeps::Sweep;
use contraflow_formats::writers::results::{Experiment, Heading};
use contraflow_formats::writers::settings::file_argument;

use super::schedule::Schedule;
use super::study::{Shard, Study};
use super::task::{TrafficSetup, TrafficWorker};
use super::{Job, Kind};
use crate::input::{Posed, Reader};
use crate::{Error, Input, Note};

const USUAL_SEEDS: u32 = 5;

impl Job {
    /// Gives every demand a route, spectrum and cores. It takes the flags of `contraflow plan`.
    pub fn plan(input: &Input) -> Result<Self, Error> {
        Self::read(input, |reader| {
            let posed = reader.pose()?;
            posed.project.check()?;
            reader.note_idle(&posed, Options::idle);
            Ok(Self::of_batch(Batch::side_by_side(&[posed.project])))
        })
    }

    /// Finds the least crosstalk for each number of fibres, or for each cost. It takes the flags of
    /// `contraflow frontier`.
    pub fn frontier(input: &Input) -> Result<Self, Error> {
        Self::read(input, |reader| {
            if reader.take::<String>("method")?.is_some() {
                return Err(Error::bad_input(
                    "A frontier chooses its own methods. Leave --method out.",
                ));
            }
            let posed = reader.pose()?;
            let project = posed.project.with(|project| project.solver.method = Method::Search);
            project.check()?;
            let rules = &project.question.rules;
            if rules.max_fibres.is_some()
                || rules.max_cost.is_some()
                || project.solver.replay.is_some()
            {
                return Err(Error::bad_input(
                    "A frontier chooses its own --max-fibres, --max-cost and steps. Leave those options out, or use `plan`.",
                ));
            }
            reader.note_idle(&posed, |options, setting| frontier::idle(setting, options));
            Ok(Self { kind: Kind::Frontier, ..Self::of_batch(frontier::batch(&project)) })
        })
    }

    /// Plans over a range of values and seeds. It takes the flags of `contraflow sweep`, of which it
    /// needs `over` and `values`.
    pub fn sweep(input: &Input) -> Result<Self, Error> {
        Self::read(input, |reader| {
            let (Some(over), Some(values)) = (reader.take("over")?, reader.take_list("values")?)
            else {
                return Err(Error::bad_input(
                    "A sweep needs --over and --values, such as x and 10,20,30.",
                ));
            };
            let modes = reader.take_list("mode")?.unwrap_or(vec![Mode::Counter, Mode::Co]);
            let methods =
                reader.take_list("method")?.unwrap_or(vec![Method::FirstFit, Method::LeastCost]);
            let seeds = reader.take("seeds")?.unwrap_or(USUAL_SEEDS);
            let shard = reader.take("shard")?.unwrap_or(Shard::WHOLE);
            let posed = reader.pose()?;
            let designs = Sweep::designs(&modes, &methods);
            let sweep = Sweep { base: posed.project.clone(), over, values, seeds, designs };
            sweep.check()?;
            reader.note_idle(&posed, |options, setting| sweep.idle(setting, options));
            let Posed { network, demands, arguments, .. } = posed;
            let is_listed = sweep.base.question.demands.traffic().is_none();
            let demands = is_listed.then(|| demands.unwrap_or_else(|| network.clone()));
            let experiment = Experiment { sweep, network, demands, options: arguments.join(" ") };
            Ok(Self::of_study(Study::sweep(experiment, shard)))
        })
    }

    /// Lets traffic come and go, and counts what is blocked. It takes the flags of
    /// `contraflow simulate`, and a plan file in place of a network.
    pub fn simulation(input: &Input) -> Result<Self, Error> {
        Self::read(input, |reader| {
            let modes = reader.take_list("mode")?;
            let policies = reader.take_list("policy")?.unwrap_or(vec![Policy::Priced]);
            let shard = reader.take("shard")?.unwrap_or(Shard::WHOLE);
            let (posed, plan) = reader.pose_for_simulation()?;
            let mut arguments = Heading::arguments(&posed.entries);
            arguments.extend(posed.arguments.iter().cloned());
            arguments.extend(posed.demands.as_ref().map(|file| file_argument("demands", file)));
            let setup = TrafficSetup {
                project: posed.project.clone(),
                modes: modes
                    .unwrap_or(vec![plan.as_ref().map_or(Mode::Counter, |it| it.rules.mode)]),
                plans: plan.into_iter().collect(),
                policies,
                entries: posed.entries.clone(),
                network: posed.network.clone(),
                arguments,
            };
            let checked = TrafficWorker::new(&setup)?;
            reader.note_idle(&posed, |options, setting| checked.simulation.idle(setting, options));
            let live = checked.simulation.live();
            if setup.plans.is_empty() && live.fibres.is_none() {
                reader.note(format!(
                    "Each link has 2 fibres; --{} changes that.",
                    live::FIBRES.flag()
                ));
            }
            let short_warm_up = live.short_warm_up(live.loads.iter().flatten().copied());
            reader.notes.extend(short_warm_up.as_ref().map(Note::warning));
            Ok(Self::of_study(Study::simulation(setup, checked, shard)))
        })
    }

    /// A job for some checked projects.
    #[doc(hidden)]
    pub fn of_batch(batch: Batch) -> Self {
        Self::new(Kind::Plan, Schedule::of_batch(batch))
    }

    /// A job for a checked sweep.
    #[doc(hidden)]
    pub fn of_experiment(experiment: Experiment) -> Self {
        Self::of_study(Study::sweep(experiment, Shard::WHOLE))
    }

    fn of_study(study: Study) -> Self {
        let schedule = study.schedule();
        Self::new(Kind::Study(study), schedule)
    }

    fn read(
        input: &Input,
        make: impl FnOnce(&mut Reader) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let read = |reader: &mut Reader| {
            let threads = reader.take("threads")?;
            Ok(make(reader)?.on_threads(threads))
        };
        input.read(read).map(|(job, notes)| Self { notes, ..job })
    }
}
