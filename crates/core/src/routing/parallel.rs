//! The routes that pass the same nodes by different parallel links.

use crate::model::{Hop, Route};

/// The choices multiply from hop to hop, so a sequence of nodes gets about this many routes at most.
const MOST_ROUTES: usize = 16;

/// Roughly how many [`combinations`] there are of steps with these numbers of links.
pub(crate) fn count_combinations(links: impl Iterator<Item = usize>) -> usize {
    links.fold(1, |count, links| (count * links).min(MOST_ROUTES).max(count).max(links))
}

/// Routes that take one of the `choices` at each step, beginning with all the first choices.
///
/// The routes count through the choices like the digits of a number. Where that would give too many,
/// the next step begins a new number. So every link is on some route, and nearby steps meet in every
/// combination.
pub(super) fn combinations(choices: &[Vec<Hop>]) -> impl Iterator<Item = Route> {
    let (mut weights, mut weight, mut count) = (Vec::new(), 1, 1);
    for hops in choices {
        if weight * hops.len() > MOST_ROUTES {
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
    fn many_choices_give_few_routes_that_differ_and_use_every_link() {
        for links in [&[2; 30][..], &[3, 3, 3, 1, 2, 4, 5], &[2, 20, 1, 2]] {
            let choices = steps(links);
            let routes = Vec::from_iter(combinations(&choices));
            assert!(routes.len() <= links.iter().copied().fold(MOST_ROUTES, usize::max));
            assert_eq!(HashSet::<&Route>::from_iter(&routes).len(), routes.len(), "{links:?}");
            assert_eq!(routes[0], Route::from_iter(choices.iter().map(|hops| hops[0])));
            let used = HashSet::<Hop>::from_iter(routes.concat());
            assert_eq!(used.len(), links.iter().sum(), "{links:?}");
        }
    }
}
