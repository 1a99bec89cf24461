//! The finished runs of a sweep or a simulation, as the rows of its CSV file.

use std::collections::BTreeSet;

use contraflow_core::simulation::{Curves, Sample};
use contraflow_core::sweeps::Results;
use contraflow_figures::drawings::plots;
use contraflow_figures::svg;
use contraflow_figures::text::words::counted;
use contraflow_formats::writers::results::{Record, SampleRecord, read_runs, write_runs};

use super::simulation_json::simulation_json;
use crate::{Error, Note};

#[derive(Clone)]
pub enum Rows {
    Sweep(Vec<Record>),
    Simulation(Vec<SampleRecord>),
}

/// Evaluates one expression for either kind of rows.
macro_rules! for_either {
    ($rows:expr, $records:ident => $body:expr) => {
        match $rows {
            Rows::Sweep($records) => $body,
            Rows::Simulation($records) => $body,
        }
    };
}

impl Rows {
    /// Joins the files of some shards, each with its name. They must hold all runs of one study.
    pub fn merge(shards: &[(String, Vec<u8>)]) -> Result<Self, Error> {
        let is_simulation = shards.iter().any(|(_, bytes)| SampleRecord::are_in(bytes));
        let (mut rows, kind) = match is_simulation {
            true => (Self::Simulation(Vec::new()), "simulation"),
            false => (Self::Sweep(Vec::new()), "sweep"),
        };
        for (name, bytes) in shards {
            let studies = match &mut rows {
                Self::Sweep(records) => {
                    records.extend(read_runs(name, bytes)?);
                    BTreeSet::from_iter(records.iter().map(|it| (&it.sweep, it.runs))).len()
                }
                Self::Simulation(records) => {
                    records.extend(SampleRecord::read(name, bytes)?);
                    BTreeSet::from_iter(records.iter().map(|it| (&it.simulation, it.runs))).len()
                }
            };
            if studies > 1 {
                return Err(Error::bad_input(format!(
                    "{name}: This holds runs of another {kind}. Give all shards the same options."
                )));
            }
        }
        if let Some(maker) = rows.maker_of_two_revisions() {
            return Err(Error::bad_input(format!(
                "The runs come from two versions of {maker}. Run each shard's command again, which redoes the stale ones."
            )));
        }
        rows.sort();
        let numbers = rows.numbers();
        let runs = for_either!(&rows, records => records.first().map_or(1, |first| first.runs));
        match (0..runs).find(|run| !numbers.contains(run)) {
            Some(missing) => Err(Error::bad_input(format!(
                "Run {} is in none of the files, which hold {} runs. Add the missing shards, or let them finish.",
                missing + 1,
                numbers.len()
            ))),
            None => Ok(rows),
        }
    }

    /// A line of a chart must come from one revision of its method, or of the simulator.
    fn maker_of_two_revisions(&self) -> Option<String> {
        match self {
            Self::Sweep(records) => {
                let makers = Vec::from_iter(BTreeSet::from_iter(records.iter().map(Record::maker)));
                let pair = makers.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
                Some(format!("the method {}", pair[0].0))
            }
            Self::Simulation(records) => {
                let differs = |it: &SampleRecord| !it.heading().agrees_with(&records[0].heading());
                records.iter().any(differs).then(|| "the simulator".into())
            }
        }
    }

    pub fn count(&self) -> usize {
        for_either!(self, records => records.len())
    }

    /// The numbers of the runs, counting from 0.
    pub(super) fn numbers(&self) -> BTreeSet<usize> {
        for_either!(self, records => records.iter().filter_map(|it| it.run.checked_sub(1)).collect())
    }

    /// Puts the rows in the order of their runs, with each run once.
    pub(super) fn sort(&mut self) {
        for_either!(self, records => {
            records.sort_by_key(|record| record.run);
            records.dedup_by_key(|record| record.run);
        });
    }

    /// The rows from this place on as CSV. The header comes with the first row.
    pub fn csv_from(&self, first: usize) -> String {
        match self {
            Self::Sweep(records) => write_runs(&records[first..], first == 0),
            Self::Simulation(records) => SampleRecord::write(&records[first..], first == 0),
        }
    }

    pub fn json(&self) -> String {
        let json = match self {
            Self::Sweep(records) => serde_json::json!({ "runs": records }),
            Self::Simulation(_) => simulation_json(&self.samples()),
        };
        format!("{json:#}\n")
    }

    /// The charts, with the settings that made them; none if there are no rows.
    pub fn svg(&self) -> Option<String> {
        Some(svg(&match self {
            Self::Sweep(records) => {
                let results = self.results()?;
                plots::sweep_sheet(&results).captioned(&records[0].caption(results.seeds().len()))
            }
            Self::Simulation(records) => {
                let caption = records.first()?.heading().caption();
                plots::blocking_sheet(&Curves::of(&self.samples())).captioned(&caption)
            }
        }))
    }

    /// The note for a sweep in which some demands can have no backup.
    pub fn unprotected_note(&self) -> Option<Note> {
        let most =
            self.results()?.trials().filter_map(|trial| Some(trial.digest?.unprotected)).max()?;
        let demands = counted(most, "demand");
        (most > 0).then(|| {
            Note::new(format!("Up to {demands} of a run can have no backup; `plan` names them."))
        })
    }

    /// The results of a sweep that has any rows.
    pub fn results(&self) -> Option<Results> {
        let Self::Sweep(records) = self else { return None };
        let first = records.first()?;
        let trials = records.iter().map(Record::to_trial);
        Some(Results::new(first.over(), first.in_gbps(), first.aim(), trials))
    }

    /// The samples of a simulation.
    pub fn samples(&self) -> Vec<Sample> {
        let Self::Simulation(records) = self else { return Vec::new() };
        records.iter().map(SampleRecord::sample).collect()
    }
}
