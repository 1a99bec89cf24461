//! The routes that pass the same nodes by different parallel links.

use crate::model::{Hop, Route};

/// The choices multiply from hop to hop, so this many at most are combined in every way.
const MOST_COMBINED: usize = 16;
/// The most routes that combinations add to one list. Each route of a list may have a list of backups.
const MOST_ADDED: usize = 48;

/// A sequence of nodes, given by the hops that can make each of its steps, shortest first.
pub(super) type Choices = Vec<Vec<Hop>>;

/// For each sequence of nodes: its shortest route, other combinations while there is room, and the route of
/// the cheapest hops.
pub(super) fn routes_along<P: Ord>(sequences: &[Choices], price: impl Fn(Hop) -> P) -> Vec<Route> {
    let mut routes = Vec::new();
    for (place, choices) in sequences.iter().enumerate() {
        let room = MOST_ADDED + place + 1 - routes.len();
        routes.extend(combinations(choices).take(room));
    }
    let cheapest = |hops: &Vec<Hop>| hops.iter().copied().min_by_key(|&hop| price(hop));
    routes.extend(sequences.iter().map(|choices| choices.iter().filter_map(cheapest).collect()));
    routes
}

/// Roughly how many routes combinations add to `sequences` whose steps have these numbers of links.
pub(crate) fn added_routes(sequences: usize, links: impl Iterator<Item = usize>) -> usize {
    (sequences * (links.fold(1, |count, links| (count * links).min(MOST_ADDED)) - 1))
        .min(MOST_ADDED)
}

/// Routes that take one of the `choices` at each step, beginning with all the first choices.
///
/// The routes count through the choices like the digits of a number. Where that would give too many,
/// the next step begins a new number, so that every link is still on some route.
fn combinations(choices: &[Vec<Hop>]) -> impl Iterator<Item = Route> {
    let (mut weights, mut weight, mut count) = (Vec::new(), 1, 1);
    for hops in choices {
        if weight * hops.len() > MOST_COMBINED {
            weight = 1;
        }
        weights.push(weight);
        weight *= hops.len();
        count = count.max(weight);
    }
    (0..count).map(move |number| {
        let digit = |(hops, weight): (&Vec<Hop>, _)| hops[number / weight % hops.len()];
        choices.iter().zip(weights.iter().copied()).map(digit).collect()
    })
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn steps(links: &[usize]) -> Vec<Vec<Hop>> {
        let hops = |(step, &count)| (0..count).map(|at| Hop::new(100 * step + at, true)).collect();
        links.iter().enumerate().map(hops).collect()
    }

    #[test]
    fn few_choices_are_combined_in_every_way() {
        for links in [&[1, 1][..], &[2, 1, 2, 2, 1, 2], &[3, 5], &[40]] {
            let routes = HashSet::<Route>::from_iter(combinations(&steps(links)));
            assert_eq!(routes.len(), links.iter().product(), "{links:?}");
        }
    }

    #[test]
    fn a_long_list_is_cut_but_keeps_the_shortest_and_the_cheapest_route_of_each_sequence() {
        let sequences = [steps(&[300]), steps(&[5, 5]), steps(&[2; 9])];
        let price = |hop: Hop| (hop.link() / 100 + hop.link()) % 2;
        let routes = routes_along(&sequences, price);
        assert_eq!(routes.len(), MOST_ADDED + 2 * sequences.len());
        for choices in &sequences {
            let shortest = choices.iter().map(|hops| hops[0]).collect();
            let cheapest = choices.iter().zip(0..).map(|(hops, step)| hops[step % 2]).collect();
            assert!(routes.contains(&shortest) && routes.contains(&cheapest));
        }
    }

    #[test]
    fn many_choices_give_few_routes_that_differ_and_use_every_link() {
        for links in [&[2; 30][..], &[3, 3, 3, 1, 2, 4, 5], &[2, 20, 1, 2]] {
            let choices = steps(links);
            let routes = Vec::from_iter(combinations(&choices));
            assert!(routes.len() <= links.iter().copied().fold(MOST_COMBINED, usize::max));
            assert_eq!(HashSet::<&Route>::from_iter(&routes).len(), routes.len(), "{links:?}");
            assert_eq!(routes[0], Route::from_iter(choices.iter().map(|hops| hops[0])));
            let used = HashSet::<Hop>::from_iter(routes.concat());
            assert_eq!(used.len(), links.iter().sum(), "{links:?}");
        }
    }
}
