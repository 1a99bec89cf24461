//! The options of the physical layer.

use std::path::{Path, PathBuf};

use contraflow_core::Physics;
use contraflow_formats::{ReadError, decode, physical};

use crate::failure::Failure;
use crate::files;

#[derive(clap::Args)]
#[command(next_help_heading = "Physical layer")]
pub struct PhysicsArgs {
    /// Sizes are bit rates in Gb/s: X, the least size and a file's numbers [default: if the file says so]
    #[arg(long)]
    pub gbps: bool,
    /// Dark slots above each lightpath [default: 0 for slots, 1 for Gb/s]
    #[arg(long, value_name = "N")]
    pub guard: Option<u32>,
    /// A table with the columns format,gbps_per_slot,reach_km,threshold_db
    #[arg(long, value_name = "FILE")]
    modulations: Option<PathBuf>,
    /// Plan the rest if no format reaches some demands, and list those as unserved
    #[arg(long)]
    skip_unreachable: bool,
    /// Keep every lightpath's crosstalk within its format's threshold
    #[arg(long)]
    crosstalk_limit: bool,
    /// The threshold for demands in slots, such as -25
    #[arg(long, value_name = "DB", allow_hyphen_values = true)]
    threshold: Option<f64>,
    /// h: the share of power that passes to a neighbouring core in a metre [default: 1e-10]
    #[arg(long, value_name = "H", allow_hyphen_values = true)]
    coupling: Option<f64>,
    /// r: the share of lost light that is recaptured backwards
    #[arg(long, value_name = "R", default_value_t = Physics::default().backscatter)]
    backscatter: f64,
    #[arg(long, value_name = "DB_PER_KM", default_value_t = Physics::default().loss_db_per_km)]
    loss: f64,
    /// The longest span between amplifiers
    #[arg(long, value_name = "KM", default_value_t = Physics::default().span_km)]
    span: f64,
    /// The paper's weights for cores 1, 2, and 3 or more steps apart
    #[arg(long, value_name = "A,B,C", value_parser = weights, default_value = "100,10,1")]
    weights: [u32; 3],
    /// A table of core coordinates x,y, which overrides --cores
    #[arg(long, value_name = "FILE")]
    layout: Option<PathBuf>,
}

fn weights(text: &str) -> Result<[u32; 3], &'static str> {
    let numbers: Option<Vec<u32>> = text.split(',').map(|word| word.trim().parse().ok()).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("give three whole numbers, such as 100,10,1")
}

fn table<T>(path: &Path, read: fn(&str, &str) -> Result<T, ReadError>) -> Result<T, Failure> {
    let (name, bytes) = (path.to_string_lossy(), files::bytes(path)?);
    Ok(read(&name, &decode(&name, &bytes)?.0)?)
}

impl PhysicsArgs {
    pub fn physics(&self, in_gbps: bool) -> Result<Physics, Failure> {
        let usual = Physics::default();
        Ok(Physics {
            in_gbps,
            modulations: self
                .modulations
                .as_ref()
                .map_or(Ok(usual.modulations), |path| table(path, physical::read_modulations))?,
            skip_unreachable: self.skip_unreachable,
            crosstalk_limit: self.crosstalk_limit,
            threshold_db: self.threshold,
            coupling: self.coupling.unwrap_or(usual.coupling),
            backscatter: self.backscatter,
            loss_db_per_km: self.loss,
            span_km: self.span,
            weights: self.weights,
            layout: self
                .layout
                .as_ref()
                .map(|path| table(path, physical::read_layout))
                .transpose()?,
        })
    }

    /// The options that name files, as they would be typed.
    pub fn file_options(&self) -> impl Iterator<Item = String> {
        let files = [("modulations", &self.modulations), ("layout", &self.layout)];
        files
            .into_iter()
            .filter_map(|(option, path)| Some(format!("--{option} {}", path.as_ref()?.display())))
    }
}
