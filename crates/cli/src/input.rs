//! Turns files and options into a scenario.

use std::path::PathBuf;

use contraflow_core::physics::GBPS_LIKE_A_SLOT;
use contraflow_core::study::Sweep;
use contraflow_core::{Demands, Method, Mode, Scenario, Settings, Traffic};
use contraflow_formats::results::Sheet;
use contraflow_formats::{Choices, Column, DemandList, DemandUnit, Import, TableKind};

use crate::failure::Failure;
use crate::files::{self, FileArgs};
use crate::output;
use crate::physics::PhysicsArgs;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct ScenarioArgs {
    /// A file, or a built-in name: n6s8, nsfnet, cost239
    network: PathBuf,
    #[command(flatten)]
    reading: FileArgs,
    /// A file of demands, in place of the network's own or generated ones; --x and --ar reshape it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["requests", "min_slots"])]
    demands: Option<PathBuf>,
    /// What the columns of the file of demands hold, as for --columns
    #[arg(long, value_name = "LIST", requires = "demands", value_delimiter = ',')]
    demand_columns: Option<Vec<Column>>,
    /// Slots (with --gbps, Gb/s) for each unit of a listed demand [default: 1 for slots, else a mean of about 20 slots]
    #[arg(long, value_name = "SLOTS_PER_UNIT")]
    scale: Option<f64>,
    /// Each listed demand also runs the other way
    #[arg(long)]
    both_ways: bool,
    /// Demands to generate, two for each connection [default: 1000]
    #[arg(long, value_name = "N")]
    requests: Option<u32>,
    /// Mean demand size in slots: of one direction or, with --ar, of both together [default: 20, or 200 Gb/s]
    #[arg(long)]
    x: Option<u32>,
    /// Asymmetry: split each connection 1 : AR
    #[arg(long)]
    ar: Option<f64>,
    /// Least size of a generated demand [default: 5, or 50 Gb/s]
    #[arg(long, value_name = "M")]
    min_slots: Option<u32>,
    /// Cores of a fibre: 2, 4, 7, 12, 19 or 37
    #[arg(long, default_value_t = Settings::default().cores)]
    cores: u32,
    /// Frequency slots of a core
    #[arg(long, default_value_t = Settings::default().slots)]
    slots: u32,
    /// Candidate routes of a demand
    #[arg(long, default_value_t = Settings::default().routes)]
    routes: u32,
    /// Demand orders to try; the first is the order given
    #[arg(long, default_value_t = Settings::default().orders)]
    orders: u32,
    /// Drives both the traffic and the shuffles
    #[arg(long, default_value_t = Settings::default().seed)]
    seed: u64,
    /// Keep the best plan found in this time [default: a fixed amount of work]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// For search and exact: find the least crosstalk with at most N fibres
    #[arg(long, value_name = "N")]
    max_fibres: Option<u32>,
    /// For exact: minimise fibres + ALPHA × crosstalk
    #[arg(long, conflicts_with = "max_fibres")]
    alpha: Option<f64>,
    /// For search: take just these steps, from "replay" in a plan file
    #[arg(long, value_name = "STEPS")]
    replay: Option<String>,
    #[command(flatten)]
    physics: PhysicsArgs,
}

impl ScenarioArgs {
    pub fn scenario(&self, mode: Mode, method: Method) -> Result<Scenario, Failure> {
        let Self { cores, slots, routes, orders, seed, .. } = *self;
        let import = files::noted(self.reading.import(&self.network)?);
        let network = files::network(&import)?;
        let list = self.listed(&import)?;
        let in_gbps = self.physics.gbps
            || self.scale.is_none()
                && list.as_ref().is_some_and(|list| list.unit == DemandUnit::Gbps);
        let physics = self.physics.physics(in_gbps)?;
        let demands = match list {
            Some(list) => {
                let scale = list.scale(self.scale, in_gbps, slots);
                let demands = list.resolve(network, scale, self.both_ways)?;
                if !in_gbps {
                    self.note_scale(&list, scale);
                }
                Demands::Listed(demands.into()).reshaped(self.x, self.ar)
            }
            None if self.scale.is_some() || self.both_ways => {
                let message = "--scale and --both-ways are for listed demands, and these are generated. Leave them out, or give --demands.";
                return Err(Failure::BadInput(message.into()));
            }
            None => Demands::Generated(self.traffic()),
        };
        Ok(Scenario {
            network: network.clone().into(),
            demands,
            settings: Settings {
                mode,
                method,
                cores: physics.cores().unwrap_or(cores),
                slots,
                routes,
                orders,
                seed,
                time_limit: self.time_limit,
                max_fibres: self.max_fibres,
                alpha: self.alpha,
                replay: self.replay.clone(),
                guard: self.physics.guard.unwrap_or(physics.usual_guard()),
                physics,
            },
        })
    }

    /// A sweep, with the arguments that make its runs again.
    pub fn sheet(&self, sweep: Sweep) -> Sheet {
        let name = |path: &PathBuf| path.display().to_string();
        let demands = sweep
            .base
            .demands
            .traffic()
            .is_none()
            .then(|| name(self.demands.as_ref().unwrap_or(&self.network)));
        let mut options = self.reading.options();
        options.extend(
            self.demand_columns
                .as_deref()
                .map(|columns| format!("--demand-columns {}", files::listed(columns))),
        );
        options.extend(self.scale.map(|scale| format!("--scale {scale}")));
        options.extend(self.both_ways.then(|| "--both-ways".into()));
        options.extend(self.physics.file_options());
        Sheet { sweep, network: name(&self.network), demands, options: options.join(" ") }
    }

    fn asks_for_traffic(&self) -> bool {
        self.requests.or(self.x).or(self.min_slots).is_some() || self.ar.is_some()
    }

    fn traffic(&self) -> Traffic {
        let (usual, factor) =
            (Traffic::default(), if self.physics.gbps { GBPS_LIKE_A_SLOT } else { 1 });
        Traffic {
            requests: self.requests.unwrap_or(usual.requests),
            x: self.x.unwrap_or(factor * usual.x),
            ar: self.ar,
            min_slots: self.min_slots.unwrap_or(factor * usual.min_slots),
        }
    }

    /// The demands of `--demands` or else, unless traffic is asked for, the network's own.
    fn listed(&self, network: &Import) -> Result<Option<DemandList>, Failure> {
        let is_replaced = self.demands.is_some() || self.asks_for_traffic();
        if let Some(own) = &network.demands {
            let (count, file) = (own.count(), &own.file);
            let fate = if is_replaced {
                "are set aside"
            } else {
                "are used; --requests generates traffic in their place"
            };
            output::aside("note", &format!("The {count} demands of {file} {fate}."));
        }
        let Some(path) = &self.demands else {
            return Ok(network.demands.clone().filter(|_| !is_replaced));
        };
        let choices = Choices {
            kind: Some(TableKind::Demands),
            columns: self.demand_columns.clone(),
            ..Choices::default()
        };
        let import = files::noted(files::import(path, &choices)?.named_as_in(network));
        let lack = || files::lacks(&import.file, "demands", "source,target,slots");
        import.demands.clone().ok_or_else(lack).map(Some)
    }

    fn note_scale(&self, list: &DemandList, scale: f64) {
        if scale == 1.0 && list.unit == DemandUnit::Slots {
            return;
        }
        let unit = match &list.unit {
            DemandUnit::Gbps => "Gb/s",
            DemandUnit::Other(unit) if !unit.is_empty() => unit,
            _ => "the file's unit",
        };
        let ways = if self.both_ways { "both ways" } else { "one way (see --both-ways)" };
        let note = format!(
            "The scale is {scale}: slots = {scale} × demand in {unit}, rounded up (see --scale). Each demand runs {ways}."
        );
        output::aside("note", &note);
    }
}
