//! The heuristic under a crosstalk limit.
//!
//! The rule is the paper's, but a core is eligible only where this link alone keeps everybody within
//! their thresholds. If the best choice still fails along its whole route, its core on the loudest
//! link is ruled out, and it is ranked anew. New fibres disturb nobody, so some choice always works.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::physics::{Cell, Core, Ledger};
use crate::solution::{Placement, Solution};
use crate::{Hop, Method, Mode, Problem, Score};

const BARRED: u64 = u64::MAX;

/// For one hop: each core with room, and its cost in every window.
type Offers = Vec<(usize, Vec<u64>)>;

struct Builder<'a> {
    problem: &'a Problem,
    ledger: Ledger<'a>,
    solution: Solution,
}

/// Gives up once the score is worse than the bar.
pub(super) fn pass(problem: &Problem, sequence: &[usize], bar: Option<Score>) -> Option<Solution> {
    let mut builder = Builder::new(problem);
    for &index in sequence {
        builder.place(index);
        bar.is_none_or(|bar| builder.solution.score <= bar).then_some(())?;
    }
    Some(builder.solution)
}

pub(super) fn keeps_limit(problem: &Problem, solution: &Solution) -> bool {
    let mut ledger = Ledger::new(problem);
    solution.placements.iter().all(|placement| ledger.light(placement).is_ok())
}

/// Keeps the placements that the limit allows, and places the others anew, while `may_go_on`.
pub(crate) fn repair(
    problem: &Problem,
    solution: &Solution,
    mut may_go_on: impl FnMut() -> bool,
) -> Option<Solution> {
    let mut builder = Builder::new(problem);
    let mut waiting = Vec::from_iter(0..solution.placements.len());
    // Long and wide lightpaths are the hardest to place again.
    waiting.sort_by_key(|&index| {
        Reverse(solution.placements[index].route.len() * solution.placements[index].width)
    });
    waiting.retain(|&index| builder.light(index, solution.placements[index].clone()).is_err());
    for index in waiting {
        may_go_on().then(|| builder.place(index))?;
    }
    builder.solution.drop_dark_fibres(problem);
    Some(builder.solution)
}

impl<'a> Builder<'a> {
    fn new(problem: &'a Problem) -> Self {
        let placements = vec![Placement::default(); problem.connections.len()];
        Self {
            problem,
            ledger: Ledger::new(problem),
            solution: Solution { score: Score::default(), placements },
        }
    }

    fn place(&mut self, index: usize) {
        let (problem, connection) = (self.problem, &self.problem.connections[index]);
        let (routes, widths) = (problem.routes(connection), problem.widths(connection));
        let offers = |(route, &width): (&Vec<Hop>, &usize)| {
            let allowance = self.ledger.allowance(route);
            Vec::from_iter(
                route.iter().map(|&hop| self.offers(problem.channel(hop), width, allowance)),
            )
        };
        let mut offers = Vec::from_iter(routes.iter().zip(widths).map(offers));
        let is_first_fit = problem.settings().method == Method::FirstFit;
        let rank = |offers: &[Vec<Offers>], route: usize, first: usize| {
            let costs = offers[route].iter().map(|hop| cheapest(hop, first).map(|(cost, _)| cost));
            let (new_fibres, cost) = costs.fold((0, 0), |(new, sum), cost| {
                (new + usize::from(cost.is_none()), sum + cost.unwrap_or(ENTER_UNUSED.into()))
            });
            Reverse((new_fibres, if is_first_fit { 0 } else { cost }, route, first))
        };
        let choices = (0..routes.len()).flat_map(|route| {
            (0..=problem.slots() - widths[route]).map(move |first| (route, first))
        });
        let mut queue =
            BinaryHeap::from_iter(choices.map(|(route, first)| rank(&offers, route, first)));
        while let Some(Reverse((.., route, first))) = queue.pop() {
            let core = |(hop, offers): (&Hop, &Offers)| {
                cheapest(offers, first)
                    .map_or(self.ledger.cores[hop.link()].len(), |(_, place)| offers[place].0)
            };
            let cores = routes[route].iter().zip(&offers[route]).map(core).collect();
            let Err(step) = self.light(
                index,
                Placement {
                    route: routes[route].clone(),
                    first_slot: first,
                    width: widths[route],
                    cores,
                },
            ) else {
                return;
            };
            if let Some((_, place)) = cheapest(&offers[route][step], first) {
                offers[route][step][place].1[first] = BARRED;
                queue.push(rank(&offers, route, first));
            }
        }
    }

    fn offers(&self, channel: Hop, width: usize, allowance: i128) -> Offers {
        let (cores, size) = (&self.ledger.cores[channel.link()], self.problem.fibre.cores());
        let allows = |core: &Core| core.direction.is_none_or(|way| way == channel);
        let may_run = |number: usize| match self.problem.settings().mode {
            Mode::OneWay => cores[number / size * size..][..size].iter().all(allows),
            Mode::Counter | Mode::Co => allows(&cores[number]),
        };
        let roomy =
            (0..cores.len()).filter(|&number| cores[number].widest_gap >= width && may_run(number));
        roomy
            .filter_map(|number| Some((number, self.costs(channel, number, width, allowance)?)))
            .collect()
    }

    /// A core's cost in every window; none if all are barred.
    fn costs(
        &self,
        channel: Hop,
        number: usize,
        width: usize,
        allowance: i128,
    ) -> Option<Vec<u64>> {
        let (core, lit) =
            (&self.ledger.cores[channel.link()][number], width - self.problem.guard());
        let entry = u64::from(if core.direction.is_some() { ENTER_USED } else { ENTER_UNUSED });
        let (neighbours, siblings) =
            (self.ledger.neighbours(channel, number), self.siblings(channel, number));
        let (mut costs, mut start, mut sums) = (None, 0, vec![0]);
        for gap in core.cells.split(|&cell| cell != Cell::Free) {
            // The running sum of crosstalk, since the last slot where light is forbidden.
            sums.truncate(1);
            for slot in (start..start + (gap.len() + lit).saturating_sub(width))
                .filter(|_| gap.len() >= width)
            {
                if self.ledger.forbids(&neighbours, slot, allowance) {
                    sums.truncate(1);
                    continue;
                }
                let sum = sums[sums.len() - 1] + exposure(&siblings, slot);
                sums.push(sum);
                if let Some(before) = sums.len().checked_sub(lit + 1) {
                    let costs: &mut Vec<_> =
                        costs.get_or_insert_with(|| vec![BARRED; self.problem.slots()]);
                    costs[slot + 1 - lit] =
                        u64::from(CROSSTALK_UNIT) * (sum - sums[before]) + entry;
                }
            }
            start += gap.len() + 1;
        }
        costs
    }

    /// The cells of the cores that run the same way in this core's fibre, each with its weight.
    fn siblings(&self, channel: Hop, number: usize) -> Vec<(&[Cell], u64)> {
        let (fibre, own) = (&self.problem.fibre, number % self.problem.fibre.cores());
        let cores =
            self.ledger.cores[channel.link()][number - own..][..fibre.cores()].iter().enumerate();
        let same_way = cores.filter(|(_, core)| core.direction == Some(channel));
        same_way.map(|(other, core)| (&core.cells[..], fibre.weight(own, other).into())).collect()
    }

    fn light(&mut self, index: usize, placement: Placement) -> Result<(), usize> {
        let (problem, copies) = (self.problem, self.problem.settings().mode.copies());
        let laid = |ledger: &Ledger| {
            placement
                .route
                .iter()
                .map(|hop| ledger.cores[hop.link()].len() / problem.fibre.cores())
                .sum::<usize>()
        };
        let before = laid(&self.ledger);
        self.ledger.light(&placement)?;
        self.solution.score.fibres += copies * (laid(&self.ledger) - before) as u32;
        for (&hop, &core) in placement.route.iter().zip(&placement.cores) {
            let slots =
                placement.first_slot..placement.first_slot + placement.width - problem.guard();
            let siblings = self.siblings(problem.channel(hop), core);
            let factor: u64 = slots.map(|slot| exposure(&siblings, slot)).sum();
            self.solution.score.crosstalk += 2 * u64::from(copies) * factor;
        }
        self.solution.placements[index] = placement;
        Ok(())
    }
}

/// The paper's crosstalk factor for light in one slot.
#[inline]
fn exposure(siblings: &[(&[Cell], u64)], slot: usize) -> u64 {
    siblings
        .iter()
        .map(|&(cells, weight)| weight * u64::from(matches!(cells[slot], Cell::Lit(_))))
        .sum()
}

/// The cost and the place of the cheapest offer for a window.
fn cheapest(offers: &Offers, first: usize) -> Option<(u64, usize)> {
    offers.iter().map(|(_, costs)| costs[first]).zip(0..).min().filter(|&(cost, _)| cost != BARRED)
}

#[cfg(test)]
mod tests {
    use super::super::{sequence_of, tuned};
    use super::*;
    use crate::{Demands, Scenario, Settings, Traffic, builtin};

    #[test]
    fn a_slack_limit_gives_the_plain_pass() {
        let methods = [Method::FirstFit, Method::LeastCost];
        for (&mode, method) in Mode::ALL.iter().flat_map(|mode| methods.map(|each| (mode, each))) {
            for (cores, guard, in_gbps) in
                [(2, 0, false), (4, 2, false), (7, 1, true), (12, 0, true)]
            {
                let mut settings =
                    Settings { mode, method, cores, guard, slots: 30, ..Settings::default() };
                let physics = &mut settings.physics;
                (physics.in_gbps, physics.skip_unreachable) = (in_gbps, true);
                (physics.coupling, physics.threshold_db) = (1e-18, Some(-10.0));
                let x = if in_gbps { 100 } else { 8 };
                let scenario = Scenario {
                    network: builtin::network("n6s8").unwrap().into(),
                    demands: Demands::Generated(Traffic { requests: 120, x, ..Traffic::default() }),
                    settings,
                };
                let problem = Problem::new(&scenario).unwrap();
                let order = sequence_of(&problem, 1);
                let plain = tuned::planner(&problem)(&order, None);
                assert!(pass(&problem, &order, None) == plain, "{mode}, {method}, {cores} cores");
            }
        }
    }
}
