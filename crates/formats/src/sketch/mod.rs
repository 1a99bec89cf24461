//! What any reader gives: a file's content, before it is cleaned.

pub(crate) mod ducts;
pub(crate) mod geometry;
pub(crate) mod lines;
pub(crate) mod names;
pub(crate) mod networks;
pub(crate) mod notes;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::sync::Arc;

use contraflow_core::model::{Duct, Node, OpticalLine};
use serde::{Deserialize, Serialize};

use self::geometry::Point;
pub use self::geometry::distance;
pub use self::lines::LineField;
use crate::input::{Flaw, Preview, units};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sketch {
    pub format: String,
    /// The nodes in the file's order. Ids may repeat or be empty.
    pub nodes: Vec<Node>,
    pub links: Vec<LinkEntry>,
    pub listing: Listing,
    pub demands: Vec<DemandRow>,
    pub unit: DemandUnit,
    pub notes: Vec<String>,
    /// The notes that almost every file of the format gets.
    pub routine: Vec<String>,
    pub preview: Option<Preview>,
    /// The demands name nodes by their position from 0, as in a matrix without names.
    pub by_position: bool,
    /// The ids are only the file's bookkeeping, and people know the nodes by their labels.
    pub known_by_label: bool,
    /// Other names by which demands may know a node, each with its id.
    pub aliases: Vec<(String, String)>,
    /// The coordinates have no unit, in a format where they are often degrees.
    pub may_be_degrees: bool,
    /// The least certain basis among the links' lengths.
    pub unit_basis: UnitBasis,
}

/// What a format says about its entries for links, from the least that one may be to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Listing {
    /// Each entry is one direction of a link, whatever the other direction says.
    OneWay,
    /// An entry may be a whole link, or one of its directions.
    #[default]
    Unknown,
    /// Each entry runs both ways, but may repeat another.
    Undirected,
    /// Each entry is a link of its own, as in a file that we wrote.
    Exact,
}

/// How the unit of a length is known, from the most certain to the least.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum UnitBasis {
    /// The file names the unit.
    #[default]
    Stated,
    /// The format's standard gives the unit, though some files do not keep to it.
    Standard,
    /// The user has chosen the unit.
    Chosen,
    /// The number is called a length, but has no unit.
    Assumed,
    /// The number has no name, or one such as `weight`.
    Vague,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LinkEntry {
    /// The entry's place in the file: "line 7", "Links!B9".
    pub place: String,
    pub a: String,
    pub b: String,
    pub name: Option<String>,
    pub km: Option<f64>,
    /// The number of spans, if `km` is the length of one span. Otherwise 0.
    pub spans: usize,
    /// The length of the route that the file draws.
    pub route_km: Option<f64>,
    pub route_ends: Option<[Point; 2]>,
    pub duct: Duct,
    pub line: OpticalLine,
    /// The texts that give the line, which can be judged only once the lengths are settled.
    pub line_texts: Vec<(LineField, String)>,
    /// The status in the file's words, such as `planned`.
    pub status: String,
    /// What carries the link, in the file's words, such as `microwave`.
    pub medium: String,
    /// For a row of a list, which of the file's tables it is in.
    pub table: Option<usize>,
    /// The same number for all entries that are the segments of one drawn route.
    pub drawn_route: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DemandRow {
    pub place: String,
    pub source: String,
    pub target: String,
    pub size: f64,
    #[serde(default)]
    pub name: Option<Arc<str>>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum DemandUnit {
    #[default]
    Slots,
    Gbps,
    /// The unit's name in the file; empty for bare weights.
    Other(String),
}

impl DemandUnit {
    /// The Gb/s in one of this unit, if it is a bit rate.
    pub(crate) fn gbps(&self) -> Option<f64> {
        match self {
            Self::Slots => None,
            Self::Gbps => Some(1.0),
            Self::Other(name) => units::unit(name.trim())?.gbps(),
        }
    }
}

impl Sketch {
    pub fn of(format: &str) -> Self {
        Self { format: format.into(), ..Self::default() }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Names what the file holds and nothing reads, if there is any. `what` is such as `the sheets`.
    pub fn note_unused(&mut self, what: &str, names: impl IntoIterator<Item: Display + Ord>) {
        let names = BTreeSet::from_iter(names);
        if !names.is_empty() {
            self.routine.push(format!("Not used: {what} {}.", notes::quoted(names)));
        }
    }

    pub fn tally(&mut self, what: &str, cases: impl IntoIterator<Item: Display>) {
        notes::tally(&mut self.notes, what, cases);
    }
}

impl LinkEntry {
    pub fn new(place: String, a: impl Into<String>, b: impl Into<String>) -> Self {
        Self { place, a: a.into(), b: b.into(), ..Self::default() }
    }

    pub fn error(&self, message: impl Into<String>) -> Flaw {
        Flaw::at(&self.place, message).naming("link", self.name.as_deref())
    }

    /// The ends in the order of their names.
    pub fn pair(&self) -> [&str; 2] {
        let [a, b] = self.ends();
        [a.min(b), a.max(b)]
    }

    pub fn ends(&self) -> [&str; 2] {
        [&self.a, &self.b]
    }

    pub fn ends_mut(&mut self) -> [&mut String; 2] {
        [&mut self.a, &mut self.b]
    }
}

impl DemandRow {
    pub fn error(&self, message: impl Into<String>) -> Flaw {
        Flaw::at(&self.place, message).naming("demand", self.name.as_deref())
    }

    /// The same demand the other way, under the same name.
    pub fn reversed(&self) -> Self {
        Self { source: self.target.clone(), target: self.source.clone(), ..self.clone() }
    }

    pub fn ends(&self) -> [&str; 2] {
        [&self.source, &self.target]
    }

    pub fn ends_mut(&mut self) -> [&mut String; 2] {
        [&mut self.source, &mut self.target]
    }
}
