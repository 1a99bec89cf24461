//! The heuristic on the network state, which keeps every rule.
//!
//! The rule is the paper's, among the cores that the state offers. New fibres disturb nobody, so
//! some choice always works.

use multiversion::multiversion;

use super::Cutoff;
use super::quotes::Quotes;
use super::rule::{self, Choice, Chooser};
use crate::model::{Outlay, Route};
use crate::solve::Problem;
use crate::state::{Blocked, LightpathId, NetworkState, Placement, Solution};

pub(crate) fn pass(problem: &Problem, sequence: &[usize], cutoff: Cutoff) -> Option<Solution> {
    finish(problem, problem.kept_state(), sequence, cutoff)
}

/// A pass that starts from `free`, which is what it gives without the crosstalk limit. The two agree until the
/// limit first binds. Also gives the number of connections that were taken from `free`.
pub(crate) fn pass_from(
    problem: &Problem,
    sequence: &[usize],
    cutoff: Cutoff,
    free: &Solution,
) -> (usize, Option<Solution>) {
    let mut state = problem.kept_state();
    let agreed = follow(problem, &mut state, sequence, free);
    // A lightpath may be lit without its backup. And a fibre at no price is on offer only where no core
    // is, so the limit may bring a better choice before it blocks one.
    let may_go_on = free.backups.is_empty() && problem.tariff.is_flat();
    if agreed < sequence.len() && !may_go_on {
        return (0, pass(problem, sequence, cutoff));
    }
    (agreed, finish(problem, state, &sequence[agreed..], cutoff))
}

fn finish(
    problem: &Problem,
    mut state: NetworkState,
    rest: &[usize],
    cutoff: Cutoff,
) -> Option<Solution> {
    for &index in rest {
        cutoff.admits(state.tally()).then_some(())?;
        insert(problem, &mut state, index);
    }
    cutoff.admits(state.tally()).then(|| problem.solution(state))
}

/// Lights connections as a solution has them until one is blocked, and returns how many were lit.
fn follow(
    problem: &Problem,
    state: &mut NetworkState,
    sequence: &[usize],
    solution: &Solution,
) -> usize {
    let mut fits = |id, placement: &Placement| light(problem, state, id, placement.clone()).is_ok();
    let is_lit = |&&index: &&usize| {
        let backup = solution.backups.get(index).and_then(Option::as_ref);
        fits(index, &solution.placements[index])
            && backup.is_none_or(|backup| fits(problem.backup_of(index), backup))
    };
    sequence.iter().take_while(is_lit).count()
}

/// Places what a connection lacks, by the rule.
pub(crate) fn insert(problem: &Problem, state: &mut NetworkState, index: usize) {
    let connection = &problem.connections[index];
    let routes = problem.routes(connection);
    let widths = problem.widths(connection);
    if problem.is_settled(connection) {
        return;
    }
    if !problem.is_protected(connection) {
        let quotes = quotes(problem, routes, widths, None);
        return place(problem, state, index, quotes);
    }
    let mut quoter = Quoter { problem, state, given: Vec::new() };
    let route = match connection.kept {
        Some(_) => 0,
        None => rule::choose(problem, connection, &mut quoter).0.route,
    };
    let Some((backups, backup_widths)) = problem.backups(connection, route) else { return };
    let backup = quoter.recall(backups, backup_widths, Some(&routes[route]));
    if connection.kept.is_none() {
        let working = quoter.recall(routes, widths, None).only(route);
        place(problem, state, index, working);
    }
    place(problem, state, problem.backup_of(index), backup);
}

/// The quotes of some routes. If the routes are backups, `working` is the route that they protect.
fn quotes<'p>(
    problem: &Problem,
    routes: &'p [Route],
    widths: &'p [usize],
    working: Option<&Route>,
) -> Quotes<'p> {
    let triggers = working.and_then(|working| problem.triggers(working));
    Quotes::new(problem.project.solver.method, routes, widths, triggers)
}

fn place(problem: &Problem, state: &mut NetworkState, id: LightpathId, quotes: Quotes) {
    quotes.place(state, Outlay::MAX, |state, placement| light(problem, state, id, placement));
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn light(
    problem: &Problem,
    state: &mut NetworkState,
    id: LightpathId,
    placement: Placement,
) -> Result<(), Blocked> {
    problem.light(state, id, placement)
}

/// Quotes for one connection, and keeps what it has worked out.
struct Quoter<'a, 'p> {
    problem: &'p Problem,
    state: &'a NetworkState<'a>,
    given: Vec<Quotes<'p>>,
}

impl<'p> Quoter<'_, 'p> {
    fn recall(
        &mut self,
        routes: &'p [Route],
        widths: &'p [usize],
        working: Option<&Route>,
    ) -> Quotes<'p> {
        match self.given.iter().position(|quotes| std::ptr::eq(quotes.routes, routes)) {
            Some(place) => self.given.swap_remove(place),
            None => quotes(self.problem, routes, widths, working),
        }
    }
}

impl<'p> Chooser<'p> for Quoter<'_, 'p> {
    fn best(
        &mut self,
        routes: &'p [Route],
        widths: &'p [usize],
        working: Option<&Route>,
    ) -> Choice {
        let mut quotes = self.recall(routes, widths, working);
        let best = quotes.best(self.state);
        self.given.push(quotes);
        best
    }
}
