//! Which cores of a fibre run which way.

use crate::model::{Direction, Fibre, Random};

const RESTARTS: usize = 30;

/// Directions for a fibre's cores, `forward` of them forward, with little weight between cores that
/// run the same way. Found by steepest descent over swaps, from random starts.
pub(crate) fn low_crosstalk_pattern(
    fibre: &Fibre,
    forward: usize,
    random: &mut Random,
) -> Vec<Direction> {
    let cores = 0..fibre.cores();
    let descend = |_| {
        let mut pattern = Vec::from_iter(cores.clone().map(|core| core < forward));
        random.shuffle(&mut pattern);
        loop {
            let coupling = |core: usize, other: usize| {
                i64::from(fibre.weight(core, other))
                    * if pattern[core] == pattern[other] { 1 } else { -1 }
            };
            // What turning each core alone would save.
            let gains = Vec::from_iter(
                cores
                    .clone()
                    .map(|core| cores.clone().map(|other| coupling(core, other)).sum::<i64>()),
            );
            let pairs = cores
                .clone()
                .flat_map(|a| (0..a).map(move |b| (a, b)))
                .filter(|&(a, b)| pattern[a] != pattern[b]);
            match pairs.map(|(a, b)| (gains[a] + gains[b] - 2 * coupling(a, b), a, b)).max() {
                Some((gain, a, b)) if gain > 0 => pattern.swap(a, b),
                _ => return (gains.iter().sum::<i64>(), pattern),
            }
        }
    };
    let (_, best) = (0..RESTARTS).map(descend).min().unwrap_or_default();
    let direction = |is_forward| if is_forward { Direction::Forward } else { Direction::Backward };
    best.into_iter().map(direction).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Stream;

    #[test]
    fn hexagonal_fibres_get_their_fewest_same_way_neighbours() {
        for (cores, fewest) in [(7, 3), (19, 12)] {
            let fibre = Fibre::built_in(cores).unwrap();
            let same_way = |forward| {
                let pattern =
                    low_crosstalk_pattern(&fibre, forward, &mut Random::new(1, Stream::Step(0)));
                let pairs = (0..fibre.cores()).flat_map(|a| (0..a).map(move |b| (a, b)));
                pairs
                    .filter(|&(a, b)| pattern[a] == pattern[b] && fibre.weight(a, b) == 100)
                    .count()
            };
            assert_eq!((0..fibre.cores()).map(same_way).min(), Some(fewest));
        }
    }
}
