//! General graph formats leave attributes to the writer. These are the names in common use.

use std::collections::BTreeSet;

use contraflow_core::{Node, Position};

use super::record::Record;
use crate::sketch::Sketch;
use crate::{Choices, ReadError, geography};

const MILE: f64 = 1.609344;
/// Names of a length, the clearest first, with the km in a unit where the name tells.
const LENGTHS: &[(&[&str], Option<f64>)] = &[
    (&["km", "length_km", "distance_km", "dist_km", "lengthkm", "lengthinkm"], Some(1.0)),
    (&["length_m", "distance_m", "metres", "meters"], Some(0.001)),
    (&["miles", "length_mi", "distance_mi", "length_miles", "distance_miles"], Some(MILE)),
    (&["length", "distance", "dist", "len", "weight"], None),
];

pub(super) struct Graph {
    pub sketch: Sketch,
    /// The km in a unit that the file does not name, if the user has said.
    unit: Option<f64>,
    assumed: BTreeSet<&'static str>,
}

impl Graph {
    pub fn new(format: &str, choices: &Choices) -> Self {
        Self {
            sketch: Sketch { known_by_label: true, ..Sketch::of(format) },
            unit: choices.length_unit.map(|unit| unit.km()),
            assumed: BTreeSet::new(),
        }
    }

    pub fn add_node(&mut self, id: String, record: &Record) -> Result<(), ReadError> {
        let position =
            match record.pair(&["longitude", "lon", "lng", "long"], &["latitude", "lat"])? {
                Some((lon, lat)) => Some(Position::Globe { lat, lon }),
                None => record.pair(&["x"], &["y"])?.map(|(x, y)| Position::Plane { x, y }),
            };
        self.sketch.nodes.push(Node {
            id,
            label: record.text(&["label", "name", "city"]),
            position,
        });
        Ok(())
    }

    pub fn add_link(&mut self, ends: [&str; 2], record: &Record) -> Result<(), ReadError> {
        let km = self.length(record)?;
        self.sketch.links.push(record.link(ends, km)?);
        Ok(())
    }

    fn length(&mut self, record: &Record) -> Result<Option<f64>, ReadError> {
        let found = LENGTHS.iter().find_map(|(keys, unit)| Some((record.find(keys)?.0, *unit)));
        let Some((key, unit)) = found else { return Ok(None) };
        let unit = unit.or(self.unit).unwrap_or_else(|| {
            self.assumed.insert(key);
            1.0
        });
        Ok(record.number(&[key])?.map(|length| length * unit))
    }

    /// For formats whose bare coordinates are often degrees.
    pub fn guess_degrees(&mut self) {
        geography::guess_degrees(&mut self.sketch.nodes, &mut self.sketch.notes);
    }

    pub fn finish(mut self) -> Sketch {
        let note = |key| format!("The links' \"{key}\" was taken as their length in km.");
        self.sketch.notes.extend(self.assumed.into_iter().map(note));
        self.sketch
    }
}
