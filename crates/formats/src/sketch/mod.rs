//! What any reader gives: a file's content, before it is cleaned.

pub(crate) mod ducts;
pub(crate) mod geometry;
pub(crate) mod names;
pub(crate) mod notes;

use contraflow_core::{Duct, Node};
use serde::{Deserialize, Serialize};

use self::geometry::Point;
pub use self::geometry::metres_between;
use crate::input::{Preview, units};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sketch {
    pub format: String,
    /// In the order listed. Ids may repeat or be empty.
    pub nodes: Vec<Node>,
    pub links: Vec<LinkEntry>,
    pub demands: Vec<DemandRow>,
    pub unit: DemandUnit,
    pub notes: Vec<String>,
    pub preview: Option<Preview>,
    /// The demands name nodes by their position from 0, as in a matrix without names.
    pub by_position: bool,
    /// The ids are only the file's bookkeeping, and people know the nodes by their labels.
    pub known_by_label: bool,
    /// Other names by which demands may know a node, each with its id.
    pub aliases: Vec<(String, String)>,
    /// The coordinates are bare, in a format where those are often degrees.
    pub may_be_degrees: bool,
    /// That of the least sure of the links' lengths.
    pub unit_basis: UnitBasis,
}

/// On what grounds a number is taken for so many km, the surest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum UnitBasis {
    /// The file names the unit.
    #[default]
    Stated,
    /// The user has named it.
    Chosen,
    /// It is called a length, but has no unit.
    Assumed,
    /// It has no name, or one such as `weight`.
    Vague,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LinkEntry {
    /// Where the file has it: "line 7", "Links!B9".
    pub place: String,
    pub a: String,
    pub b: String,
    pub km: Option<f64>,
    /// How many it has, if its length is said to be that of one. Otherwise 0.
    pub spans: usize,
    /// Measured along the line that the file draws for it.
    pub route_km: Option<f64>,
    pub route_ends: Option<[Point; 2]>,
    pub duct: Duct,
    /// As the file words it, such as `planned`.
    pub status: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DemandRow {
    pub place: String,
    pub source: String,
    pub target: String,
    pub size: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum DemandUnit {
    #[default]
    Slots,
    Gbps,
    /// As the file calls it; empty for bare weights.
    Other(String),
}

impl DemandUnit {
    /// The Gb/s in one of it, if it is a bit rate.
    pub(crate) fn gbps(&self) -> Option<f64> {
        match self {
            Self::Slots => None,
            Self::Gbps => Some(1.0),
            Self::Other(name) => units::gbps_in(name),
        }
    }
}

impl Sketch {
    pub fn of(format: &str) -> Self {
        Self { format: format.into(), ..Self::default() }
    }
}

impl LinkEntry {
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
    pub fn ends(&self) -> [&str; 2] {
        [&self.source, &self.target]
    }

    pub fn ends_mut(&mut self) -> [&mut String; 2] {
        [&mut self.source, &mut self.target]
    }
}
