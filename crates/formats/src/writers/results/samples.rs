//! A simulation's runs, one a row.

use contraflow_core::model::settings::{self, Entries, Kind, Section, Setting, live};
use contraflow_core::model::{Directions, Mode};
use contraflow_core::simulation::{Cause, Counts, Curve, Policy, REVISION, Sample, Simulation};
use serde::{Deserialize, Serialize};

use super::fingerprint;
use super::rows::{read_rows, write_rows};
use crate::input::ReadError;
use crate::readers::table::escape::{escape, unescape};
use crate::writers::settings::{argument, in_words};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SampleRecord {
    load: f64,
    mode: Mode,
    directions: Directions,
    policy: Policy,
    seed: u64,
    fibres: u32,
    blocking: f64,
    bandwidth_blocking: f64,
    requests: u64,
    blocked_spectrum: u64,
    blocked_crosstalk: u64,
    blocked_reach: u64,
    bandwidth: f64,
    bandwidth_spectrum: f64,
    bandwidth_crosstalk: f64,
    bandwidth_reach: f64,
    network: String,
    /// The options of the command line that have no column.
    options: String,
    /// The run's number, counting from 1.
    pub run: usize,
    pub runs: usize,
    /// A hash that the runs of one simulation share, whatever its number of seeds, and no others.
    pub simulation: String,
    revision: u32,
}

/// What all rows of a simulation say about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heading {
    network: String,
    options: String,
    runs: usize,
    fingerprint: String,
    revision: u32,
}

impl Heading {
    /// The heading of a simulation. `network` and `arguments` make its project again on the command line.
    #[doc(hidden)]
    pub fn of(simulation: &Simulation, network: &str, arguments: Vec<String>) -> Self {
        let columns = [&live::LOAD, &live::DIRECTIONS, &live::SEEDS];
        let own = simulation.live().changed().into_iter().filter(|(it, _)| !columns.contains(it));
        let own = own.filter_map(|(setting, text)| argument(setting, &text));
        Self {
            network: network.into(),
            // Each begins with a space, which keeps a spreadsheet from taking the dashes for a formula.
            options: arguments.into_iter().chain(own).map(|option| format!(" {option}")).collect(),
            runs: simulation.runs(),
            revision: REVISION,
            fingerprint: fingerprint::of_simulation(simulation),
        }
    }

    /// The arguments for the entries that bear on a simulation and have no column, except files.
    pub fn arguments(entries: &Entries) -> Vec<String> {
        let counts = |(setting, _): &(&Setting, _)| {
            let is_of_files =
                matches!(setting.kind, Kind::Table) || setting.section == Section::Listed;
            **setting != settings::SEED && !is_of_files && !Simulation::ignores(setting)
        };
        entries
            .iter()
            .filter(counts)
            .filter_map(|(setting, text)| argument(setting, text))
            .collect()
    }

    pub fn record(&self, &Sample { run, curve, load, seed, counts, .. }: &Sample) -> SampleRecord {
        let [blocked_spectrum, blocked_crosstalk, blocked_reach] = counts.blocked;
        let [bandwidth_spectrum, bandwidth_crosstalk, bandwidth_reach] = counts.blocked_bandwidth;
        SampleRecord {
            load,
            mode: curve.mode,
            directions: curve.directions,
            policy: curve.policy,
            seed,
            fibres: curve.fibres,
            blocking: counts.blocking(Cause::ALL),
            bandwidth_blocking: counts.bandwidth_blocking(Cause::ALL),
            requests: counts.requests,
            blocked_spectrum,
            blocked_crosstalk,
            blocked_reach,
            bandwidth: counts.bandwidth,
            bandwidth_spectrum,
            bandwidth_crosstalk,
            bandwidth_reach,
            network: escape(&self.network).into(),
            options: self.options.clone(),
            run: run + 1,
            runs: self.runs,
            simulation: self.fingerprint.clone(),
            revision: self.revision,
        }
    }

    pub fn has(&self, record: &SampleRecord) -> bool {
        record.simulation == self.fingerprint && (1..=self.runs).contains(&record.run)
    }

    pub fn network(&self) -> &str {
        &self.network
    }

    pub fn runs(&self) -> usize {
        self.runs
    }

    /// Whether both give the same counts, though perhaps for other numbers of seeds.
    pub fn agrees_with(&self, other: &Self) -> bool {
        (&self.fingerprint, self.revision) == (&other.fingerprint, other.revision)
    }

    /// Whether this simulator would still give the record's counts.
    pub fn is_current(&self) -> bool {
        self.revision == REVISION
    }

    /// The settings that all runs of this simulation share, in words.
    pub fn caption(&self) -> String {
        // The page puts a plan's arguments in brackets after the name of its network.
        let (network, planned) = match self.network.split_once(" (--") {
            Some((name, rest)) => (name, format!("--{}", rest.strip_suffix(')').unwrap_or(rest))),
            None => (&self.network[..], String::new()),
        };
        let settings = in_words(&(planned + &self.options));
        let colon = if settings.is_empty() { "" } else { ": " };
        format!("{network}{colon}{settings}. Bands are 95 % confidence intervals over seeds.")
    }
}

impl SampleRecord {
    pub fn sample(&self) -> Sample {
        let mut counts = Counts::default();
        counts.requests = self.requests;
        counts.blocked = [self.blocked_spectrum, self.blocked_crosstalk, self.blocked_reach];
        counts.bandwidth = self.bandwidth;
        counts.blocked_bandwidth =
            [self.bandwidth_spectrum, self.bandwidth_crosstalk, self.bandwidth_reach];
        let curve = Curve::new(self.mode, self.directions, self.policy, self.fibres);
        Sample::new(self.run.saturating_sub(1), curve, self.load, self.seed, counts)
    }

    pub fn heading(&self) -> Heading {
        Heading {
            network: unescape(&self.network).into(),
            options: self.options.clone(),
            runs: self.runs,
            fingerprint: self.simulation.clone(),
            revision: self.revision,
        }
    }

    /// Whether a file begins as those of a simulation do.
    pub fn are_in(bytes: &[u8]) -> bool {
        bytes
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(bytes)
            .starts_with(b"load,mode,directions,")
    }

    pub fn write(records: &[Self], with_header: bool) -> String {
        write_rows(records, with_header)
    }

    /// Reads a simulation's runs, leaving out a last line that was cut short.
    pub fn read(file: &str, bytes: &[u8]) -> Result<Vec<Self>, ReadError> {
        let refusal = |reason| {
            let cure = "Give a file as `simulate --csv` wrote it.";
            ReadError::new(file, format!("These are not a simulation's runs ({reason}). {cure}"))
        };
        let records: Vec<Self> = read_rows(bytes).map_err(|error| refusal(error.to_string()))?;
        match records.iter().find(|record| !record.is_sound()) {
            Some(record) => Err(refusal(format!("the counts of run {} cannot be", record.run))),
            None => Ok(records),
        }
    }

    fn is_sound(&self) -> bool {
        let Counts { requests, blocked, bandwidth, blocked_bandwidth, .. } = self.sample().counts;
        let is_part = |part: f64| (0.0..=bandwidth).contains(&part);
        self.load.is_normal()
            && self.load > 0.0
            && bandwidth.is_finite()
            && blocked_bandwidth.into_iter().all(is_part)
            && requests < 1 << 40
            && blocked.into_iter().fold(0, u64::saturating_add) <= requests
    }
}
