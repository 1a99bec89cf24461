use crate::Error;

/// Crosstalk weight of two cores that are 1, 2, and 3 or more neighbour steps apart.
const WEIGHTS: [u32; 3] = [100, 10, 1];
/// Cores this far apart, in pitches, still count as neighbours.
const NEIGHBOUR_DISTANCE: f64 = 1.05;

/// The cross-section of a fibre: where its cores lie and how much each pair disturbs each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Fibre {
    positions: Vec<(f64, f64)>,
    weights: Vec<Vec<u32>>,
}

impl Fibre {
    /// The hexagonal fibre of 7, 19 or 37 cores: the centre first, then ring by ring.
    ///
    /// ```
    /// let fibre = contraflow_core::Fibre::with_cores(19)?;
    /// assert_eq!((fibre.weight(0, 1), fibre.weight(0, 13), fibre.weight(7, 13)), (100, 10, 1));
    /// # Ok::<(), contraflow_core::Error>(())
    /// ```
    pub fn with_cores(cores: u32) -> Result<Self, Error> {
        let rings = match cores {
            7 => 1,
            19 => 2,
            37 => 3,
            _ => return Err(Error::UnknownFibre(cores)),
        };
        Ok(Self::from_positions(hexagon(rings)))
    }

    fn from_positions(positions: Vec<(f64, f64)>) -> Self {
        let cores = 0..positions.len();
        let touch = |i: usize, j: usize| {
            let (dx, dy) = (positions[i].0 - positions[j].0, positions[i].1 - positions[j].1);
            (dx * dx + dy * dy).sqrt() <= NEIGHBOUR_DISTANCE
        };
        let weight = |i, j| match () {
            () if i == j => 0,
            () if touch(i, j) => WEIGHTS[0],
            () if cores.clone().any(|via| touch(i, via) && touch(via, j)) => WEIGHTS[1],
            () => WEIGHTS[2],
        };
        let weights =
            cores.clone().map(|i| cores.clone().map(|j| weight(i, j)).collect()).collect();
        Self { positions, weights }
    }

    pub fn cores(&self) -> usize {
        self.positions.len()
    }

    /// Each core's place, in pitches from the axis.
    pub fn positions(&self) -> &[(f64, f64)] {
        &self.positions
    }

    /// The weight V of two cores; 0 for a core and itself.
    #[inline]
    pub fn weight(&self, i: usize, j: usize) -> u32 {
        self.weights[i][j]
    }

    /// The most crosstalk that one slot of one core can suffer.
    pub(crate) fn worst_exposure(&self) -> u64 {
        self.weights.iter().map(|row| row.iter().copied().map(u64::from).sum()).max().unwrap_or(0)
    }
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
