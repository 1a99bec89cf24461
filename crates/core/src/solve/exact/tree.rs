//! Branch and bound in three layers: all routes, then the fibres of each link, then all slots.

use std::cmp::Reverse;

use super::cores::{Cores, Interval};
use super::floor::Floor;
use super::link::Link;
use crate::model::{Hop, LinkId, Outlay, Tally};
use crate::solve::budget::{Budget, Unsettled};
use crate::solve::{Connection, Problem};
use crate::state::{Placement, Solution};

type Found<'a> = &'a mut dyn FnMut(Solution);
type Settled = Result<(), Unsettled>;

#[derive(Clone, Copy)]
struct Choice<'a> {
    index: usize,
    connection: &'a Connection,
    /// The route's place among the candidates.
    rank: usize,
    route: &'a [Hop],
    start: usize,
}

/// What a plan may lay, or what is left of that.
#[derive(Clone, Copy, Default)]
pub(super) struct Limit {
    pub outlay: Outlay,
    /// Fibres, or conventional pairs.
    pub laid: usize,
}

pub(super) struct Tree<'a> {
    problem: &'a Problem,
    floor: &'a Floor,
    cores: Cores<'a>,
    budget: Budget,
    /// The kept connections and then the widest first, with those that are alike side by side.
    choices: Vec<Choice<'a>>,
    links: Vec<Link>,
    /// The links that the chosen routes use.
    used: Vec<LinkId>,
    limit: Limit,
    cutoff: u64,
    is_any_enough: bool,
}

impl<'a> Tree<'a> {
    pub fn new(problem: &'a Problem, floor: &'a Floor, budget: Budget) -> Self {
        let choice =
            |(index, connection)| Choice { index, connection, rank: 0, route: &[], start: 0 };
        let mut choices: Vec<_> = problem.connections.iter().enumerate().map(choice).collect();
        choices.sort_by_key(|each| {
            (each.connection.kept.is_none(), Reverse(each.connection.width), each.connection.pair)
        });
        let cores = Cores::new(problem);
        let links = vec![Link::default(); problem.links()];
        Self {
            problem,
            floor,
            cores,
            budget,
            choices,
            links,
            used: Vec::new(),
            limit: Limit::default(),
            cutoff: 0,
            is_any_enough: false,
        }
    }

    /// Finds plans of ever less crosstalk below `cutoff` within a limit, until there is none. After
    /// an error the tree cannot be used again.
    pub fn search(&mut self, limit: Limit, cutoff: u64, found: Found) -> Settled {
        self.limit = limit;
        self.cutoff = cutoff;
        self.choose_route(0, found)
    }

    /// Finds one plan within a limit, if there is any.
    pub fn find_any(&mut self, limit: Limit, found: Found) -> Settled {
        self.is_any_enough = true;
        self.search(limit, u64::MAX, found)?;
        self.is_any_enough = false;
        Ok(())
    }

    /// What is left once a link goes from one number of fibres to another, if it can.
    fn after(&self, spare: Limit, id: LinkId, from: usize, to: usize) -> Option<Limit> {
        let tariff = &self.problem.tariff;
        let outlay = spare.outlay.checked_sub(tariff.outlay(id, to) - tariff.outlay(id, from))?;
        (to <= tariff.capacity(id))
            .then_some(Limit { outlay, laid: spare.laid.checked_sub(to - from)? })
    }

    /// How many more fibres a link can get and use.
    fn most_extra(&self, spare: Limit, id: LinkId) -> usize {
        let link = &self.links[id];
        let useful = link.fibres + 1..=link.loose_count();
        useful.take_while(|&fibres| self.after(spare, id, link.fibres, fibres).is_some()).count()
    }

    fn choose_route(&mut self, next: usize, found: Found) -> Settled {
        self.budget.spend(self.used.len() * self.link_steps())?;
        let mut spare = self.limit;
        for &id in &self.used {
            self.links[id].fibres =
                self.links[id].fewest_fibres(self.problem).max(self.problem.kept_fibres(id));
            let Some(left) = self.after(spare, id, 0, self.links[id].fibres) else { return Ok(()) };
            spare = left;
        }
        if !self.problem.tariff.is_flat() {
            spare.laid =
                spare.laid.min(self.used.iter().map(|&id| self.most_extra(spare, id)).sum());
        }
        self.budget
            .spend(self.used.len() * spare.laid.min(next) * (self.link_steps() + spare.laid))?;
        if self.floor_with_spare(spare) >= self.cutoff {
            return Ok(());
        }
        let Some(&Choice { connection, .. }) = self.choices.get(next) else {
            return self.choose_fibres(0, spare, found);
        };
        let lowest = self.twin(next).map_or(0, |twin| twin.rank);
        for (rank, route) in self.problem.routes(connection).iter().enumerate().skip(lowest) {
            (self.choices[next].rank, self.choices[next].route) = (rank, route);
            let width = self.problem.widths(connection)[rank];
            let used = self.used.len();
            for &hop in route {
                if self.links[hop.link()].loose_count() == 0 {
                    self.used.push(hop.link());
                }
                // The first to be routed is the first to get slots, so it stays last.
                self.links[hop.link()].loose[way(self.problem, hop)].insert(0, width);
            }
            self.choose_route(next + 1, found)?;
            for &hop in route {
                self.links[hop.link()].loose[way(self.problem, hop)].remove(0);
            }
            self.used.truncate(used);
        }
        Ok(())
    }

    /// The least sum of the links' floors over all ways to share out the spare fibres.
    fn floor_with_spare(&self, limit: Limit) -> u64 {
        let spare = limit.laid;
        let mut least = vec![0_u64; spare + 1];
        for &id in &self.used {
            let link = &self.links[id];
            let extras = 0..=self.most_extra(limit, id);
            let floor = |extra| link.floor_with(link.fibres + extra, self.problem, self.floor);
            let floors: Vec<_> = extras.map(|extra| floor(extra).unwrap_or(u64::MAX)).collect();
            for total in (0..=spare).rev() {
                let shares = floors.iter().zip(least[..=total].iter().rev());
                least[total] = shares.map(|(a, b)| a.saturating_add(*b)).min().unwrap_or(u64::MAX);
            }
        }
        least[spare]
    }

    /// Hands out all spare fibres, as one more never hurts, up to one for each lightpath.
    fn choose_fibres(&mut self, next: usize, spare: Limit, found: Found) -> Settled {
        self.budget.spend(self.link_steps() + self.used.len())?;
        let floor = self.used[..next].iter().map(|&id| self.links[id].floor).sum();
        if floor >= self.cutoff {
            return Ok(());
        }
        let Some(&id) = self.used.get(next) else {
            let is_all_spent = self.used.iter().all(|&id| self.most_extra(spare, id) == 0);
            return if is_all_spent { self.choose_start(0, floor, found) } else { Ok(()) };
        };
        let most = self.most_extra(spare, id);
        let later = self.used[next + 1..].iter().map(|&id| self.most_extra(spare, id)).sum();
        // Where fibres are alike, what the later links cannot take must go here.
        let least = if self.problem.tariff.is_flat() {
            spare.laid.saturating_sub(later).min(most)
        } else {
            0
        };
        let fewest = self.links[id].fibres;
        for extra in least..=most {
            let Some(left) = self.after(spare, id, fewest, fewest + extra) else { break };
            let link = &mut self.links[id];
            if let Some(floor) = link.floor_with(fewest + extra, self.problem, self.floor) {
                link.fibres = fewest + extra;
                link.floor = floor;
                self.choose_fibres(next + 1, left, found)?;
            }
        }
        self.links[id].fibres = fewest;
        Ok(())
    }

    fn choose_start(&mut self, next: usize, floor: u64, found: Found) -> Settled {
        let Some(&Choice { connection, rank, route, .. }) = self.choices.get(next) else {
            return self.finish(found);
        };
        let problem = self.problem;
        let width = self.problem.widths(connection)[rank];
        let lowest = self.twin(next).filter(|twin| twin.rank == rank).map_or(0, |twin| twin.start);
        // A plan with its spectrum mirrored is as good, so the first stays in the lower half.
        // Guard bands go back to the upper ends, which shifts all light alike.
        let highest = (problem.slots() - width) / if next == 0 { 2 } else { 1 };
        let kept = connection.kept_working();
        let starts = kept.map_or(lowest..=highest, |kept| kept.first_slot..=kept.first_slot);
        let before: Vec<_> = route.iter().map(|hop| self.links[hop.link()].floor).collect();
        for start in starts {
            self.choices[next].start = start;
            let (start, end) = (start as u16, (start + width) as u16);
            let core = |hop| kept?.hops().find(|&(own, _)| own == hop).map(|(_, core)| core as u16);
            let interval =
                |hop| Interval { way: way(problem, hop) as u8, start, end, kept: core(hop) };
            route.iter().for_each(|&hop| self.links[hop.link()].fix(interval(hop), next));
            if let Some(floor) = self.raise_floors(route, floor)? {
                self.choose_start(next + 1, floor, found)?;
            }
            for (&hop, &floor) in route.iter().zip(&before) {
                self.links[hop.link()].loosen(interval(hop));
                self.links[hop.link()].floor = floor;
            }
            if floor >= self.cutoff {
                break;
            }
        }
        Ok(())
    }

    /// The plan's floor after a change along a route; none once it reaches the cutoff.
    fn raise_floors(&mut self, route: &[Hop], mut total: u64) -> Result<Option<u64>, Unsettled> {
        self.budget.spend(route.len() * self.link_steps())?;
        // The cheap floors of all links go first, as they often spare the search for cores.
        for with_cores in [false, true] {
            for hop in route {
                let link = &mut self.links[hop.link()];
                let floor = if with_cores {
                    let layout = self.cores.best(&link.intervals, link.fibres, &mut self.budget)?;
                    layout.map(|layout| layout.crosstalk)
                } else {
                    link.floor_with(link.fibres, self.problem, self.floor)
                };
                let Some(floor) = floor else { return Ok(None) };
                total += floor.saturating_sub(link.floor);
                link.floor = link.floor.max(floor);
                if total >= self.cutoff {
                    return Ok(None);
                }
            }
        }
        Ok(Some(total))
    }

    fn finish(&mut self, found: Found) -> Settled {
        let mut placements = vec![Placement::default(); self.choices.len()];
        for &Choice { index, connection, rank, route, start } in &self.choices {
            placements[index] = Placement {
                route: route.to_vec(),
                first_slot: start,
                width: self.problem.widths(connection)[rank],
                cores: vec![0; route.len()],
                format: None,
            };
        }
        let mut laid = vec![0; self.links.len()];
        let mut crosstalk = 0;
        for &id in &self.used {
            let link = &self.links[id];
            let layout = self.cores.best(&link.intervals, link.fibres, &mut self.budget)?;
            let layout = layout.ok_or(Unsettled)?;
            for (&owner, &core) in link.owners.iter().zip(&layout.cores) {
                let Placement { route, cores, .. } = &mut placements[self.choices[owner].index];
                let steps = route.iter().zip(cores);
                steps.filter(|(hop, _)| hop.link() == id).for_each(|(_, place)| *place = core);
            }
            let lit = layout.cores.iter().map(|core| core / self.problem.fibre.cores() + 1).max();
            laid[id] = lit.unwrap_or(0);
            crosstalk += layout.crosstalk;
        }
        self.cutoff = if self.is_any_enough { 0 } else { crosstalk };
        found(Solution {
            tally: Tally::of(&self.problem.tariff, laid, crosstalk),
            placements,
            backups: Vec::new(),
        });
        Ok(())
    }

    /// The choice before this one, if swapping the two would change nothing.
    fn twin(&self, place: usize) -> Option<&Choice<'a>> {
        let before = &self.choices[place.checked_sub(1)?];
        let this = self.choices[place].connection;
        let is_alike = before.connection.pair == this.pair
            && self.problem.widths(before.connection) == self.problem.widths(this);
        is_alike.then_some(before)
    }

    /// About what one link's floor costs.
    fn link_steps(&self) -> usize {
        30 + 4 * self.problem.slots()
    }
}

fn way(problem: &Problem, hop: Hop) -> usize {
    usize::from(!problem.channel(hop).is_forward())
}
