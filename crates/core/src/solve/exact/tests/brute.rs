//! Tries every route, first slot and core, and shares no reasoning with the solver.

use std::collections::{BTreeMap, HashMap};

use crate::model::Mode;
use crate::solve::Problem;

/// The least crosstalk for each outlay or, within a link, for each number of fibres.
pub type Frontier = BTreeMap<u64, u64>;
/// A lightpath on a link: whether it runs forward, its first slot, and the slot after its last.
type Run = (bool, usize, usize);

pub fn frontier(problem: &Problem) -> Frontier {
    let mut best = Frontier::new();
    let mut links = Links { problem, known: HashMap::new() };
    complete(&mut links, &mut vec![Vec::new(); problem.links()], 0, &mut best);
    best
}

/// Places the connections from `next` on in every way. `plan` has the runs of each link so far.
fn complete(links: &mut Links, plan: &mut [Vec<Run>], next: usize, best: &mut Frontier) {
    let problem = links.problem;
    let Some(connection) = problem.connections.get(next) else {
        let mut sums = Frontier::from([(0, 0)]);
        for (link, runs) in plan.iter().enumerate().filter(|(_, runs)| !runs.is_empty()) {
            let mut runs = runs.clone();
            runs.sort();
            let link = priced(problem, link, links.frontier(runs));
            add_sums(&std::mem::take(&mut sums), &link, &mut sums);
        }
        return sums.into_iter().for_each(|(outlay, crosstalk)| note(best, outlay, crosstalk));
    };
    for (route, width) in problem.routes(connection).iter().zip(problem.widths(connection)) {
        for start in 0..=problem.slots() - width {
            for &hop in route {
                plan[hop.link()].push((problem.channel(hop).is_forward(), start, start + width));
            }
            complete(links, plan, next + 1, best);
            route.iter().for_each(|hop| _ = plan[hop.link()].pop());
        }
    }
}

fn priced(problem: &Problem, link: usize, by_fibres: Frontier) -> Frontier {
    let terms = problem.tariff.terms(link);
    let mut priced = Frontier::new();
    for (&fibres, &crosstalk) in by_fibres.range(..=u64::from(terms.most)) {
        note(&mut priced, terms.price * fibres.saturating_sub(terms.free.into()), crosstalk);
    }
    priced
}

fn note(frontier: &mut Frontier, fibres: u64, crosstalk: u64) {
    frontier.entry(fibres).and_modify(|least| *least = crosstalk.min(*least)).or_insert(crosstalk);
}

fn add_sums(first: &Frontier, second: &Frontier, sums: &mut Frontier) {
    for (fibres, crosstalk) in first {
        second.iter().for_each(|(more, added)| note(sums, fibres + more, crosstalk + added));
    }
}

struct Links<'a> {
    problem: &'a Problem,
    known: HashMap<Vec<Run>, Frontier>,
}

impl Links<'_> {
    /// The runs lie in one fibre, or in two groups of fibres.
    fn frontier(&mut self, runs: Vec<Run>) -> Frontier {
        if runs.is_empty() {
            return Frontier::from([(0, 0)]);
        }
        if let Some(known) = self.known.get(&runs) {
            return known.clone();
        }
        let copies = u64::from(self.problem.mode().copies());
        let alone = self.one_fibre(&runs, &mut Vec::new());
        let mut best = Frontier::from_iter(alone.map(|cost| (copies, cost * copies)));
        for split in 1..1_usize << (runs.len() - 1) {
            let group = |side| (0..runs.len()).filter(move |place| split >> place & 1 == side);
            let [a, b] = [0, 1].map(|side| self.frontier(group(side).map(|i| runs[i]).collect()));
            add_sums(&a, &b, &mut best);
        }
        self.known.insert(runs, best.clone());
        best
    }

    fn one_fibre(&self, runs: &[Run], taken: &mut Vec<usize>) -> Option<u64> {
        let Some(&(way, start, end)) = runs.get(taken.len()) else { return Some(0) };
        let fibre = &self.problem.fibre;
        let mode = self.problem.mode();
        let try_core = |core| {
            let cost = runs.iter().zip(&*taken).try_fold(0, |cost, (other, &at)| {
                if other.0 != way {
                    return (mode == Mode::Counter && at != core).then_some(cost);
                }
                let shared = end.min(other.2).saturating_sub(start.max(other.1)) as u64;
                let dark = self.problem.guard();
                let lit =
                    (start..end - dark).filter(|slot| (other.1..other.2 - dark).contains(slot));
                let added = 2 * lit.count() as u64 * u64::from(fibre.weight(core, at));
                (shared == 0 || at != core).then_some(cost + added)
            })?;
            taken.push(core);
            let rest = self.one_fibre(runs, taken);
            taken.pop();
            Some(cost + rest?)
        };
        (0..fibre.cores()).filter_map(try_core).min()
    }
}
