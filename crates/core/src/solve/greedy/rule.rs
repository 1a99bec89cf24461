//! The order in which the greedy rule prefers its choices, for one route and for a route with its backup.

use crate::model::{Outlay, Route};
use crate::solve::{Connection, Problem};

/// A route and a window. The lesser is the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    /// The price of the fibres that the choice lays. In the paper that is their number.
    pub price: Outlay,
    /// The cost in the auxiliary graph; 0 for first fit.
    pub cost: u64,
    /// The route's place among the candidates.
    pub route: usize,
    pub first_slot: usize,
}

/// Finds the best choice among some routes, each with its width.
pub(super) trait Chooser<'p> {
    /// The best choice. If the routes are backups, `working` is the route that they protect.
    fn best(&mut self, routes: &'p [Route], widths: &'p [usize], working: Option<&Route>)
    -> Choice;
}

/// Among the routes whose new fibres cost least together with those of their backup: the best route,
/// and then its best backup. The two share no link, so neither changes what the other meets.
#[inline(always)]
pub(super) fn choose<'p>(
    problem: &'p Problem,
    connection: &'p Connection,
    chooser: &mut impl Chooser<'p>,
) -> (Choice, Option<Choice>) {
    let routes = problem.routes(connection);
    let widths = problem.widths(connection);
    let first = chooser.best(routes, widths, None);
    let Some((backups, backup_widths)) = problem.backups(connection, first.route) else {
        return (first, None);
    };
    let backup = chooser.best(backups, backup_widths, Some(&routes[first.route]));
    let mut best = (first.price + backup.price, first, backup);
    // Mostly the backup needs no new fibre, and then no other route can do better.
    for route in (0..routes.len()).filter(|&route| route != first.route && backup.price > 0) {
        let working =
            Choice { route, ..chooser.best(&routes[route..=route], &widths[route..=route], None) };
        if let Some((backups, widths)) =
            problem.backups(connection, route).filter(|_| working.price <= best.0)
        {
            let backup = chooser.best(backups, widths, Some(&routes[route]));
            best = best.min((working.price + backup.price, working, backup));
        }
    }
    (best.1, Some(best.2))
}
