//! Turns files and options into a scenario.

use std::fs;
use std::path::{Path, PathBuf};

use contraflow_core::{Demands, Method, Mode, Network, Scenario, Settings, Traffic, builtin};
use contraflow_formats::Import;

use crate::failure::Failure;
use crate::output;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct ScenarioArgs {
    /// A file, or a built-in name: n6s8, nsfnet, cost239
    network: PathBuf,
    /// A file of demands, in place of generated traffic
    #[arg(long, value_name = "FILE", conflicts_with_all = ["requests", "x", "ar", "min_slots"])]
    demands: Option<PathBuf>,
    /// Demands to generate, two for each connection
    #[arg(long, value_name = "N", default_value_t = Traffic::default().requests)]
    requests: u32,
    /// Mean demand size in slots: of one direction or, with --ar, of both together
    #[arg(long, default_value_t = Traffic::default().x)]
    x: u32,
    /// Asymmetry: split each connection 1 : AR
    #[arg(long)]
    ar: Option<f64>,
    /// Least size of a generated demand
    #[arg(long, value_name = "M", default_value_t = Traffic::default().min_slots)]
    min_slots: u32,
    /// Cores of a fibre: 7, 19 or 37
    #[arg(long, default_value_t = Settings::default().cores)]
    cores: u32,
    /// Frequency slots of a core
    #[arg(long, default_value_t = Settings::default().slots)]
    slots: u32,
    /// counter, co (conventional pairs) or one-way
    #[arg(long, default_value_t = Settings::default().mode)]
    mode: Mode,
    /// ff (first fit), lc (least cost), search (the optimiser) or exact
    #[arg(long, default_value_t = Settings::default().method)]
    method: Method,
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
}

impl ScenarioArgs {
    pub fn scenario(&self) -> Result<Scenario, Failure> {
        let Self {
            requests,
            x,
            ar,
            min_slots,
            cores,
            slots,
            mode,
            method,
            routes,
            orders,
            seed,
            ..
        } = *self;
        let network = noted(&self.network)?
            .network
            .ok_or_else(|| lacks(&self.network, "network", "source,target,km"))?;
        let demands = match &self.demands {
            Some(path) => listed_demands(path, &network)?,
            None => Demands::Generated(Traffic { requests, x, ar, min_slots }),
        };
        Ok(Scenario {
            network: network.into(),
            demands,
            settings: Settings {
                mode,
                method,
                cores,
                slots,
                routes,
                orders,
                seed,
                time_limit: self.time_limit,
                max_fibres: self.max_fibres,
                alpha: self.alpha,
                replay: self.replay.clone(),
            },
        })
    }
}

fn listed_demands(path: &Path, network: &Network) -> Result<Demands, Failure> {
    let list = noted(path)?.demands.ok_or_else(|| lacks(path, "demands", "source,target,slots"))?;
    Ok(Demands::Listed(list.resolve(network)?.into()))
}

fn lacks(path: &Path, what: &str, header: &str) -> Failure {
    Failure::BadInput(format!(
        "{}: The file holds no {what}. Give one with the columns {header}.",
        path.display()
    ))
}

fn noted(path: &Path) -> Result<Import, Failure> {
    let import = import(path)?;
    import.notes.iter().for_each(|note| output::aside("note", note));
    Ok(import)
}

/// Reads a file or, if there is none, the built-in network of that name.
pub fn import(path: &Path) -> Result<Import, Failure> {
    let name = path.to_string_lossy();
    match builtin::network(&name) {
        Some(network) if !path.is_file() => {
            Ok(Import { format: "built-in".into(), network: Some(network), ..Import::default() })
        }
        _ => Ok(contraflow_formats::read(&name, &bytes(path)?)?),
    }
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let hint = if path.extension().is_none() {
        format!(" The built-in networks are {}.", builtin::NAMES.join(", "))
    } else {
        String::new()
    };
    fs::read(path).map_err(|error| {
        Failure::BadInput(format!(
            "{}: Cannot read the file: {error}. Check the path.{hint}",
            path.display()
        ))
    })
}
