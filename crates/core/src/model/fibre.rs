use std::f64::consts::PI;
use std::ops::Range;

use super::{Catalogue, FibreKind, Refusal, limits};

/// Cores this far apart, in pitches, still count as neighbours.
const NEIGHBOUR_DISTANCE: f64 = 1.05;

/// The cross-section of a fibre: where its cores lie and how much each pair disturbs each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Fibre {
    positions: Vec<(f64, f64)>,
    neighbours: Vec<Vec<usize>>,
    weights: Vec<Vec<u32>>,
}

impl Fibre {
    /// A built-in fibre with the paper's weights: 1 core, 2 side by side, 4 in a square, 12 in a ring,
    /// or the hexagons of 7, 19 and 37, which count from the centre, ring by ring.
    #[doc(hidden)]
    pub fn built_in(cores: u32) -> Result<Self, Refusal> {
        Self::of(&FibreKind { cores, ..Catalogue::default().fibre })
    }

    pub(super) fn of(kind @ &FibreKind { cores, .. }: &FibreKind) -> Result<Self, Refusal> {
        let positions = match (&kind.layout, cores) {
            (Some(layout), _) => in_pitches(layout, cores)?,
            (None, 2 | 4 | 12) => ring(cores),
            (None, 1) => hexagon(0),
            (None, 7) => hexagon(1),
            (None, 19) => hexagon(2),
            (None, 37) => hexagon(3),
            _ => return Err(Refusal::UnknownFibre(cores)),
        };
        let cores = 0..positions.len();
        let touching =
            |i: usize| {
                Vec::from_iter(cores.clone().filter(|&j| {
                    i != j && distance(positions[i], positions[j]) <= NEIGHBOUR_DISTANCE
                }))
            };
        let neighbours = Vec::from_iter(cores.clone().map(touching));
        let weight = |i: usize, j| match () {
            () if i == j => 0,
            () if neighbours[i].contains(&j) => kind.weights[0],
            () if neighbours[i].iter().any(|&via| neighbours[via].contains(&j)) => kind.weights[1],
            () => kind.weights[2],
        };
        let weights =
            cores.clone().map(|i| cores.clone().map(|j| weight(i, j)).collect()).collect();
        Ok(Self { positions, neighbours, weights })
    }

    pub fn cores(&self) -> usize {
        self.positions.len()
    }

    /// Each core's place, in pitches from the axis.
    pub fn positions(&self) -> &[(f64, f64)] {
        &self.positions
    }

    /// The cores that are one pitch from this one.
    pub fn neighbours(&self, core: usize) -> &[usize] {
        &self.neighbours[core]
    }

    /// The weight V of two cores; 0 for a core and itself.
    #[inline]
    pub fn weight(&self, i: usize, j: usize) -> u32 {
        self.weights[i][j]
    }

    /// The crosstalk factor of two cores that run the same way: their weight for each slot that both
    /// light. `lit` has each one's runs of lit slots, from the lowest up.
    #[inline]
    pub fn crosstalk_factor(
        &self,
        [i, j]: [usize; 2],
        lit: [impl Iterator<Item = Range<u32>>; 2],
    ) -> u64 {
        let [mut ours, mut theirs] = lit.map(Iterator::peekable);
        let mut shared = 0;
        while let (Some(our), Some(their)) = (ours.peek(), theirs.peek()) {
            shared += our.end.min(their.end).saturating_sub(our.start.max(their.start));
            if our.end < their.end {
                ours.next()
            } else {
                theirs.next()
            };
        }
        u64::from(self.weight(i, j)) * u64::from(shared)
    }

    /// The most crosstalk that one slot of one core can suffer.
    pub(crate) fn worst_exposure(&self) -> u64 {
        self.weights.iter().map(|row| row.iter().copied().map(u64::from).sum()).max().unwrap_or(0)
    }
}

fn distance(a: (f64, f64), b: (f64, f64)) -> f64 {
    libm::hypot(a.0 - b.0, a.1 - b.1)
}

/// Centres a layout, and takes the distance of its closest cores as the pitch.
fn in_pitches(layout: &[(f64, f64)], cores: u32) -> Result<Vec<(f64, f64)>, Refusal> {
    let count = layout.len();
    let bad = |reason| Err(Refusal::BadLayout(reason));
    if !(1..=limits::CORES).contains(&count) {
        return bad(format!("it has {count} cores. Give from 1 to {}", limits::CORES));
    }
    if count != cores as usize {
        return bad(format!(
            "it has {count} cores, but the number of cores is {cores}. Make them agree"
        ));
    }
    if let Some(core) = layout.iter().position(|(x, y)| !(x.abs() < 1e12 && y.abs() < 1e12)) {
        return bad(format!(
            "core {} is at {:?}. Give it ordinary numbers",
            core + 1,
            layout[core]
        ));
    }
    let pairs =
        (0..count).flat_map(|i| (0..i).map(move |j| (distance(layout[i], layout[j]), j, i)));
    let (pitch, first, second) = pairs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((1.0, 0, 0));
    if pitch < 1e-12 {
        return bad(format!(
            "cores {} and {} are in the same place. Move or remove one",
            first + 1,
            second + 1
        ));
    }
    let sum = layout.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x, sum.1 + y));
    Ok(layout
        .iter()
        .map(|(x, y)| ((x - sum.0 / count as f64) / pitch, (y - sum.1 / count as f64) / pitch))
        .collect())
}

fn ring(cores: u32) -> Vec<(f64, f64)> {
    let half_step = PI / f64::from(cores);
    let place = |core| {
        let (sine, cosine) = libm::sincos(f64::from(2 * core + 1) * half_step);
        let radius = 0.5 / libm::sin(half_step);
        (radius * sine, radius * cosine)
    };
    (0..cores).map(place).collect()
}

fn hexagon(rings: i32) -> Vec<(f64, f64)> {
    const RAYS: [(i32, i32); 6] = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
    let mut positions = vec![(0.0, 0.0)];
    for ring in 1..=rings {
        for side in 0..6 {
            let (corner, along) = (RAYS[side], RAYS[(side + 2) % 6]);
            for step in 0..ring {
                let q = f64::from(corner.0 * ring + along.0 * step);
                let r = f64::from(corner.1 * ring + along.1 * step);
                positions.push((q + r / 2.0, r * 0.75_f64.sqrt()));
            }
        }
    }
    positions
}
