//! Generated demands, and the reshaping of listed ones.

use serde::{Deserialize, Serialize};

use super::{Demand, Mode, Network, NodeId, Partners, Random, Refusal, Rules, Sizes, Stream, Unit};
use super::{limits, pair_up, settings};

/// The ends of a connection, and the [amounts](super::Size::amount) that run out and back. The
/// second amount is 0 if nothing comes back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Request {
    pub source: NodeId,
    pub target: NodeId,
    pub sizes: [u32; 2],
}

impl Request {
    /// The request as seen from its target.
    #[inline]
    pub fn reversed(self) -> Self {
        Self { source: self.target, target: self.source, sizes: [self.sizes[1], self.sizes[0]] }
    }

    /// The request with nothing coming back.
    #[inline]
    pub fn one_way(self) -> Self {
        Self { sizes: [self.sizes[0], 0], ..self }
    }

    /// The demand that runs out.
    pub fn demand(self, unit: Unit) -> Demand {
        Demand::new(self.source, self.target, unit.size(self.sizes[0]))
    }
}

/// The recipe for generated demands. Sizes are slots or, if the rules say so, Gb/s.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Traffic {
    /// Directed demands: two for each connection.
    pub requests: u32,
    /// The mean size of one direction or, with `ar`, of both together.
    pub x: u32,
    /// The larger direction of a connection over the smaller.
    pub ar: Option<f64>,
    /// Sizes are drawn from `min_slots ..= 2x − min_slots`.
    pub min_slots: u32,
}

impl Default for Traffic {
    fn default() -> Self {
        Self { requests: 1000, x: 20, ar: None, min_slots: 5 }
    }
}

impl Traffic {
    /// Checks the recipe whatever the seed.
    pub(super) fn check(&self, rules: &Rules) -> Result<(), Refusal> {
        let in_gbps = rules.in_gbps();
        let Self { requests, x, ar, min_slots } = *self;
        settings::REQUESTS.check_within(requests, 2, limits::DEMANDS)?;
        let most = if in_gbps { limits::GBPS } else { limits::SLOTS };
        settings::MIN_SLOTS.check_within(min_slots, 1, most)?;
        if requests % 2 == 1 {
            return Err(Refusal::OddRequests(requests));
        }
        if x < min_slots {
            return Err(Refusal::XBelowLeast { x, least: min_slots });
        }
        ar.map_or(Ok(()), check_asymmetry)?;
        if ar.is_some() && min_slots == 1 {
            return Err(Refusal::UnsplittableSize);
        }
        if in_gbps {
            return settings::X.check_within(x, 1, limits::GBPS);
        }
        let largest = 2 * u64::from(x) - u64::from(min_slots);
        let widest = largest - ar.map_or(0, |ar| smaller_part(largest, ar));
        let slots = rules.slots - rules.guard;
        if widest > slots.into() { Err(Refusal::XTooLarge { x, widest, slots }) } else { Ok(()) }
    }

    /// Draws the demands of a valid recipe.
    pub(super) fn generate(
        &self,
        network: &Network,
        unit: Unit,
        seed: u64,
    ) -> Result<Vec<Demand>, Refusal> {
        let pairs = NodePairs::of(network)?;
        let mut random = Random::new(seed, Stream::Traffic);
        let connection = |_| {
            let ends = pairs.draw(&mut random);
            let mut request = self.sizes().connection(ends, self.ar, &mut random);
            request.sizes = request.sizes.map(|size| size * unit.amount());
            [request.demand(unit), request.reversed().demand(unit)]
        };
        Ok((0..self.requests / 2).flat_map(connection).collect())
    }

    pub(crate) fn sizes(&self) -> Sizes {
        Sizes { low: self.min_slots, high: 2 * self.x - self.min_slots }
    }
}

impl Sizes {
    #[inline]
    pub(crate) fn draw(self, random: &mut Random) -> u32 {
        self.low + random.below((self.high - self.low) as usize + 1) as u32
    }

    /// Draws a connection whose larger direction leaves the higher node. With `ar`, one size is
    /// split between the two directions.
    #[inline]
    pub(crate) fn connection(
        self,
        [a, b]: [NodeId; 2],
        ar: Option<f64>,
        random: &mut Random,
    ) -> Request {
        let first = self.draw(random);
        let (small, large) = match ar {
            Some(ar) => {
                let small = smaller_part(first.into(), ar) as u32;
                (small, first - small)
            }
            None => {
                let second = self.draw(random);
                (first.min(second), first.max(second))
            }
        };
        Request { source: a.max(b), target: a.min(b), sizes: [large, small] }
    }

    /// The largest size that one direction can have.
    pub(crate) fn largest(self, ar: Option<f64>) -> u64 {
        u64::from(self.high) - ar.map_or(0, |ar| smaller_part(self.high.into(), ar))
    }
}

/// The ordered pairs of different nodes that lie within one piece of a network.
#[derive(Clone)]
pub(crate) struct NodePairs {
    pieces: Vec<Vec<NodeId>>,
    /// For each piece, the number of pairs in the pieces before it.
    firsts: Vec<usize>,
    count: usize,
}

impl NodePairs {
    pub fn of(network: &Network) -> Result<Self, Refusal> {
        let mut pairs = Self { pieces: network.pieces(), firsts: Vec::new(), count: 0 };
        for piece in &pairs.pieces {
            pairs.firsts.push(pairs.count);
            pairs.count += piece.len() * (piece.len() - 1);
        }
        if pairs.count == 0 { Err(Refusal::NoLinks) } else { Ok(pairs) }
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> [NodeId; 2] {
        let pair = random.below(self.count);
        let piece = self.firsts.partition_point(|&first| first <= pair) - 1;
        let (nodes, pair) = (&self.pieces[piece], pair - self.firsts[piece]);
        let others = nodes.len() - 1;
        let (first, other) = (pair / others, pair % others);
        [nodes[first], nodes[other + usize::from(other >= first)]]
    }
}

pub(crate) fn check_asymmetry(ar: f64) -> Result<(), Refusal> {
    if ar.is_finite() && ar >= 1.0 { Ok(()) } else { Err(Refusal::BadAsymmetry(ar)) }
}

/// Scales demands to the mean size `x`: of one direction or, with `ar`, of a whole connection.
pub(super) fn reshape(
    demands: &[Demand],
    x: Option<u32>,
    ar: Option<f64>,
) -> Result<Vec<Demand>, Refusal> {
    let mut demands = demands.to_vec();
    if let Some(x) = x {
        let count = if ar.is_some() { pair_up(&demands, Mode::Co).len() } else { demands.len() };
        let total: f64 = demands.iter().map(|demand| f64::from(demand.size.amount())).sum();
        let factor = f64::from(x) * count as f64 / total;
        for demand in &mut demands {
            let size = (factor * f64::from(demand.size.amount())).round().max(1.0);
            let size = u32::try_from(size as u64).map_err(|_| Refusal::ReshapedTooLarge)?;
            demand.size = demand.size.unit().size(size);
        }
    }
    let Some(ar) = ar else { return Ok(demands) };
    check_asymmetry(ar)?;
    split_anew(&demands, ar)
}

/// Splits each connection's total 1 : `ar`, as generated traffic is. A total of 1 stays whole.
fn split_anew(demands: &[Demand], ar: f64) -> Result<Vec<Demand>, Refusal> {
    let split = |partners: Partners| {
        let [out, back] = partners.request(demands).sizes;
        let total = out.checked_add(back).ok_or(Refusal::ReshapedTooLarge)?;
        let small = if total < 2 { 0 } else { smaller_part(total.into(), ar) as u32 };
        let out = demands[partners.leader].clone();
        // A direction that the list lacks takes the name of the other.
        let back = partners.partner.map_or_else(
            || Demand { source: out.target, target: out.source, ..out.clone() },
            |partner| demands[partner].clone(),
        );
        let (down, up) = if out.source > out.target { (out, back) } else { (back, out) };
        let unit = down.size.unit();
        Ok([
            Demand { size: unit.size(total - small), ..down },
            Demand { size: unit.size(small), ..up },
        ])
    };
    let halves: Vec<_> =
        pair_up(demands, Mode::Co).into_iter().map(split).collect::<Result<_, Refusal>>()?;
    Ok(halves.into_iter().flatten().filter(|demand| demand.size.amount() > 0).collect())
}

/// The smaller side of `total` split 1 : `ar`.
fn smaller_part(total: u64, ar: f64) -> u64 {
    // A decimal AR is not exact in binary, and a true half must still round up.
    const NUDGE: f64 = 1e-9;
    ((total as f64 / (1.0 + ar) + NUDGE).round() as u64).min(total / 2).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::builtin;

    fn generate(traffic: Traffic) -> Vec<Demand> {
        traffic.generate(&builtin::network("nsfnet").unwrap(), Unit::Slots, 1).unwrap()
    }

    #[test]
    fn the_small_part_rounds_halves_up_within_its_limits() {
        let parts = [(10, 3.0), (7, 1.0), (5, 20.0), (35, 6.0), (11, 3.4)]
            .map(|(total, ar)| smaller_part(total, ar));
        assert_eq!(parts, [3, 3, 1, 5, 3]);
    }

    #[test]
    fn sizes_cover_their_range_and_the_larger_leaves_the_higher_node() {
        let demands = generate(Traffic::default());
        let sizes = || demands.iter().map(|demand| demand.size.amount());
        assert_eq!((demands.len(), sizes().min(), sizes().max()), (1000, Some(5), Some(35)));
        for pair in demands.chunks(2) {
            assert!(pair[0].source > pair[0].target && pair[0].size >= pair[1].size);
            assert_eq!((pair[0].source, pair[0].target), (pair[1].target, pair[1].source));
        }
    }

    #[test]
    fn a_seed_gives_the_same_pairs_and_totals_at_every_asymmetry() {
        let totals = |ar| -> Vec<_> {
            let demands = generate(Traffic { ar: Some(ar), ..Traffic::default() });
            demands
                .chunks(2)
                .map(|pair| {
                    (pair[0].source, pair[0].target, pair[0].size.amount() + pair[1].size.amount())
                })
                .collect()
        };
        assert_eq!(totals(1.0), totals(6.0));
    }

    #[test]
    fn splitting_listed_demands_anew_matches_generating_them() {
        let at = |ar| generate(Traffic { ar: Some(ar), ..Traffic::default() });
        assert_eq!(split_anew(&at(1.0), 6.0), Ok(at(6.0)));
    }

    #[test]
    fn listed_demands_scale_to_the_mean_of_a_direction_or_of_a_connection() {
        let list = [(1, 0, 2), (0, 1, 6)]
            .map(|(source, target, size)| Demand::new(source, target, Unit::Slots.size(size)));
        let sizes = |ar| {
            Vec::from_iter(
                reshape(&list, Some(20), ar).unwrap().iter().map(|demand| demand.size.amount()),
            )
        };
        assert_eq!((sizes(None), sizes(Some(4.0))), (vec![10, 30], vec![16, 4]));
    }

    #[test]
    fn traffic_stays_within_the_pieces_of_a_network() {
        let mut network = builtin::network("n6s8").unwrap();
        network.links.retain(|link| matches!((link.a, link.b), (0, 2) | (3, 4) | (4, 5)));
        let demands = Traffic::default().generate(&network, Unit::Slots, 1).unwrap();
        let pairs: std::collections::BTreeSet<_> =
            demands.iter().step_by(2).map(|d| (d.target, d.source)).collect();
        assert_eq!(Vec::from_iter(pairs), [(0, 2), (3, 4), (3, 5), (4, 5)]);
    }
}
