//! The heuristic that runs. An entry edge's cost does not depend on the core before it, so the
//! cheapest path is the cheapest core of each link, and no graph is needed.

mod channel;
mod choose;
mod gaps;
mod links;
mod shortcut;

use multiversion::multiversion;

use self::choose::{Tables, choose};
use self::links::Links;
use super::rule::{self, Choice, Chooser};
use super::{CROSSTALK_UNIT, Cutoff, ENTER_UNUSED};
use crate::model::{Route, Tally};
use crate::solve::{Connection, Problem};
use crate::state::lanes::Lane;
use crate::state::{Placement, Solution};

/// Places the connections in a given sequence, unless the cutoff ends the pass.
type Pass<'a> = Box<dyn FnMut(&[usize], Cutoff) -> Option<Solution> + 'a>;

/// A pass that keeps its buffers from one order to the next, in the narrowest lanes that are exact.
pub(super) fn planner(problem: &Problem) -> Pass<'_> {
    let mut widest = 0;
    let mut longest = 0;
    for connection in &problem.connections {
        let backups = (0..).map_while(|place| problem.backups(connection, place));
        for (routes, widths) in
            backups.chain([(problem.routes(connection), problem.widths(connection))])
        {
            widest = widths.iter().copied().fold(widest, usize::max);
            longest = routes.iter().map(Vec::len).fold(longest, usize::max);
        }
    }
    let window = problem.fibre.worst_exposure() * widest as u64;
    let route = (window * u64::from(CROSSTALK_UNIT) + u64::from(ENTER_UNUSED)) * longest as u64;
    if window < u16::MAX.into() && route < u32::MAX.into() {
        in_lanes::<u16>(problem)
    } else {
        in_lanes::<u32>(problem)
    }
}

fn in_lanes<L: Lane>(problem: &Problem) -> Pass<'_> {
    let mut links = Links::<L>::new(problem);
    let mut tables = Tables::new(problem);
    let mut decisions = Decisions::default();
    Box::new(move |sequence, cutoff| {
        let tally = pass(&mut links, &mut tables, &mut decisions, sequence, cutoff)?;
        Some(decisions.solution(problem, sequence, tally))
    })
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn pass<L: Lane>(
    links: &mut Links<L>,
    tables: &mut Tables<L>,
    decisions: &mut Decisions,
    sequence: &[usize],
    cutoff: Cutoff,
) -> Option<Tally> {
    let problem = links.problem;
    links.clear();
    decisions.choices.clear();
    decisions.cores.clear();
    for &index in sequence {
        let connection = &problem.connections[index];
        let choices = rule::choose(problem, connection, &mut Lookup { links, tables });
        decisions.choices.push(choices);
        for (route, first_slot, width) in chosen(problem, connection, choices).into_iter().flatten()
        {
            links.place(route, first_slot, width, &mut decisions.cores);
        }
        if !cutoff.admits(links.tally) {
            return None;
        }
    }
    Some(links.tally)
}

struct Lookup<'a, 'p, L: Lane> {
    links: &'a Links<'p, L>,
    tables: &'a mut Tables<L>,
}

impl<L: Lane> Chooser<'_> for Lookup<'_, '_, L> {
    #[inline(always)]
    fn best(&mut self, routes: &[Route], widths: &[usize], _: Option<&Route>) -> Choice {
        choose(self.tables, self.links, routes, widths)
    }
}

/// The route, first slot and width of a lightpath, and of its backup.
#[inline(always)]
fn chosen<'p>(
    problem: &'p Problem,
    connection: &'p Connection,
    (working, backup): (Choice, Option<Choice>),
) -> [Option<(&'p Route, usize, usize)>; 2] {
    let among = |choice: Choice, (routes, widths): (&'p [Route], &[usize])| {
        (&routes[choice.route], choice.first_slot, widths[choice.route])
    };
    let own = (problem.routes(connection), problem.widths(connection));
    let backup =
        backup.and_then(|backup| Some(among(backup, problem.backups(connection, working.route)?)));
    [Some(among(working, own)), backup]
}

/// The decisions of one pass, kept flat so that the loop allocates nothing.
#[derive(Default)]
struct Decisions {
    choices: Vec<(Choice, Option<Choice>)>,
    cores: Vec<usize>,
}

impl Decisions {
    fn solution(&self, problem: &Problem, sequence: &[usize], tally: Tally) -> Solution {
        let mut placements = Vec::new();
        placements.resize_with(problem.connections.len(), Placement::default);
        let mut backups = Vec::new();
        let mut cores = &self.cores[..];
        let mut placement = |(route, first_slot, width): (&Route, usize, usize)| {
            let own;
            (own, cores) = cores.split_at(route.len());
            Placement { route: route.clone(), first_slot, width, cores: own.to_vec(), format: None }
        };
        for (&index, &choices) in sequence.iter().zip(&self.choices) {
            let [working, backup] = chosen(problem, &problem.connections[index], choices);
            if let Some(working) = working {
                placements[index] = placement(working);
            }
            if let Some(backup) = backup {
                backups.resize(placements.len(), None);
                backups[index] = Some(placement(backup));
            }
        }
        Solution { tally, placements, backups }
    }
}
