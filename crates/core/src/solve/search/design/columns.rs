//! Balances the flow by column generation, for rules on length or protection that a plain shortest
//! path may break. Each pair keeps a pool of good itineraries, and now and then seeks a better one.

use std::rc::Rc;

use super::pricing::Pricer;
use super::relaxation::CLOSED_PRICE;
use super::{Balancer, Flow};
use crate::model::{Hop, Route};
use crate::solve::search::abort::{Abort, Result};
use crate::solve::search::itinerary::{Itinerary, KnownItinerary, Leg};
use crate::solve::search::meter::Meter;
use crate::solve::{Connection, Problem};
use crate::state::Solution;

const MAX_COLUMNS_PER_PAIR: usize = 12;
/// A pair seeks a new column once in this many sweeps, and whenever all its columns are closed.
const SWEEPS_BETWEEN_PRICING: usize = 8;

/// An itinerary, with the slots that all the connections of its pair would take on each leg.
pub(super) struct Column {
    pair: usize,
    working: (Leg, f64),
    backup: Option<(Leg, f64)>,
}

impl Column {
    fn is(&self, working: &Route, backup: Option<&Route>) -> bool {
        self.working.0.route == *working
            && self.backup.as_ref().map(|(leg, _)| &leg.route) == backup
    }
}

/// The part of a pair's traffic that takes a column.
#[derive(Clone)]
pub(super) struct Share {
    pub column: Rc<Column>,
    share: f64,
}

impl Share {
    pub fn itinerary(&self) -> KnownItinerary {
        let Column { pair, working, backup } = &*self.column;
        let backup = backup.as_ref().map(|(leg, _)| leg.route.clone());
        let itinerary = Itinerary { working: working.0.route.clone(), backup };
        KnownItinerary { pair: *pair, itinerary, share: self.share }
    }
}

struct Pool<'a> {
    members: Vec<&'a Connection>,
    /// The pair's columns, with the recently useful ones first.
    columns: Vec<Rc<Column>>,
}

pub(super) struct ColumnGeneration<'a> {
    problem: &'a Problem,
    pools: Vec<Pool<'a>>,
    pricer: Pricer<'a>,
    prices: Vec<f64>,
    sweeps: usize,
    /// The load that a shift would add to each hop.
    changes: Vec<(Hop, f64)>,
    ticks: usize,
}

impl<'a> ColumnGeneration<'a> {
    /// Loads the itineraries of a solution into a flow.
    pub fn new(problem: &'a Problem, solution: &Solution, flow: &mut Flow) -> Self {
        let mut pools = Vec::from_iter(
            problem.pairs.iter().map(|_| Pool { members: Vec::new(), columns: Vec::new() }),
        );
        let free =
            || problem.connections.iter().enumerate().filter(|(_, it)| !problem.is_settled(it));
        free().for_each(|(_, connection)| pools[connection.pair].members.push(connection));
        let prices = vec![0.0; flow.load.len()];
        let mut this = Self {
            problem,
            pools,
            pricer: Pricer::new(problem),
            prices,
            sweeps: 0,
            changes: Vec::new(),
            ticks: 0,
        };
        // Sorted by source, so that one tree of routes serves many pairs.
        let mut taken = Vec::from_iter(free().map(|(index, each)| {
            (each.source, each.pair, Itinerary::taken(solution, index), each.width)
        }));
        taken.sort();
        for alike in taken.chunk_by(|a, b| (a.1, &a.2) == (b.1, &b.2)) {
            let (_, pair, Itinerary { working, backup }, _) = alike[0].clone();
            let all: usize = this.pools[pair].members.iter().map(|member| member.width).sum();
            let share = alike.iter().map(|&(.., width)| width).sum::<usize>() as f64 / all as f64;
            let column = this.column(pair, Leg::new(problem, working), backup);
            this.add_traffic(flow, &column, share);
            flow.shares.push(Share { column, share });
        }
        this
    }

    /// Returns the column of an itinerary, and adds it to the pair's pool if it is new.
    fn column(&mut self, pair: usize, working: Leg, backup: Option<Route>) -> Rc<Column> {
        let problem = self.problem;
        let Pool { members, columns } = &mut self.pools[pair];
        if let Some(known) =
            columns.iter().find(|column| column.is(&working.route, backup.as_ref()))
        {
            return known.clone();
        }
        let with_slots = |leg: Leg| {
            let slots: usize = members.iter().map(|member| leg.width(problem, member)).sum();
            (leg, slots as f64)
        };
        // A kept lightpath is in the flow already.
        let working = if members[0].kept.is_some() { (working, 0.0) } else { with_slots(working) };
        let column = Rc::new(Column {
            pair,
            working,
            backup: backup.map(|backup| with_slots(Leg::new(problem, backup))),
        });
        self.ticks += 300;
        columns.truncate(MAX_COLUMNS_PER_PAIR - 1);
        columns.insert(columns.len() / 2, column.clone());
        column
    }

    /// Visits each hop of a column, with the load that all the pair's traffic would add there.
    #[inline]
    fn loads(problem: &Problem, flow: &Flow, column: &Column, mut take: impl FnMut(Hop, f64)) {
        let (working, slots) = &column.working;
        working.route.iter().for_each(|&hop| take(problem.channel(hop), *slots));
        if let Some((backup, slots)) = &column.backup {
            for hop in backup.route.iter().map(|&hop| problem.channel(hop)) {
                take(hop, slots * flow.spare.marginal_load(hop, &working.breaking));
            }
        }
    }

    /// The price of a column, which is infinite if it crosses a closed hop.
    #[inline]
    fn price(&self, flow: &Flow, column: &Column) -> f64 {
        let mut price = 0.0;
        Self::loads(self.problem, flow, column, |hop, load| {
            price += load * self.prices[hop.index()]
        });
        price
    }

    fn is_open(&self, Column { working, backup, .. }: &Column) -> bool {
        let mut hops = backup.iter().chain([working]).flat_map(|(leg, _)| &leg.route);
        hops.all(|hop| self.prices[hop.index()] < CLOSED_PRICE)
    }

    fn add_traffic(&mut self, flow: &mut Flow, column: &Column, share: f64) {
        let (working, slots) = &column.working;
        for hop in working.route.iter().map(|&hop| self.problem.channel(hop)) {
            flow.load[hop.index()] += slots * share;
            flow.reprice(hop.link(), &mut self.prices);
            self.ticks += 15;
        }
        let Some((backup, slots)) = &column.backup else { return };
        for hop in backup.route.iter().map(|&hop| self.problem.channel(hop)) {
            flow.load[hop.index()] += flow.spare.add(hop, &working.breaking, slots * share);
            flow.reprice(hop.link(), &mut self.prices);
            self.ticks += 15 + 2 * flow.spare.ticks();
        }
    }

    /// A pair's cheapest open column, which moves to the front of the pool.
    fn cheapest(&mut self, flow: &Flow, pair: usize) -> Option<Rc<Column>> {
        let columns = &self.pools[pair].columns;
        let prices = columns.iter().map(|column| self.price(flow, column)).enumerate();
        let cheapest =
            prices.filter(|(_, price)| price.is_finite()).min_by(|a, b| a.1.total_cmp(&b.1));
        self.ticks += columns.len() * if self.problem.is_shared() { 50 } else { 15 };
        let columns = &mut self.pools[pair].columns;
        columns[..=cheapest?.0].rotate_right(1);
        Some(columns[0].clone())
    }

    /// Adds to a pair's pool the itineraries that are cheapest at the present prices.
    fn generate_columns(&mut self, flow: &Flow, pair: usize) {
        let problem = self.problem;
        let Pool { members, columns } = &self.pools[pair];
        let connection = members[0];
        let request = problem.pairs[pair].request;
        let mut routes = match connection.kept_working() {
            Some(kept) => vec![kept.route.clone()],
            None => self.pricer.working_routes(request),
        };
        if !problem.is_protected(connection) {
            return routes
                .into_iter()
                .for_each(|route| drop(self.column(pair, Leg::new(problem, route), None)));
        }
        if connection.kept.is_none() {
            let Some(disjoint) = self.pricer.disjoint_routes(request) else { return };
            // A working route from the pool may have a better backup by now.
            let proven = &columns[self.sweeps % columns.len().min(3)].working.0.route;
            routes.extend(disjoint.into_iter().chain([proven.clone()]));
            routes.sort();
            routes.dedup();
        }
        for working in routes.into_iter().map(|route| Leg::new(problem, route)) {
            if let Some(backup) = self.pricer.backup(request, &working.breaking, flow) {
                self.column(pair, working, Some(backup));
            }
        }
    }

    /// Moves some of a share to the cheapest column by a step of Newton's method, and returns how much.
    fn shift(&mut self, flow: &mut Flow, from: &Share, to: &Column) -> f64 {
        let saving =
            |this: &Self, flow: &Flow| this.price(flow, &from.column) - this.price(flow, to);
        let at_first = saving(self, flow);
        if at_first <= 0.0 {
            return 0.0;
        }
        let mut moved = if at_first.is_finite() {
            from.share.min(at_first / self.curvature(flow, &from.column, to))
        } else {
            from.share
        };
        self.add_traffic(flow, &from.column, -moved);
        self.add_traffic(flow, to, moved);
        // The step goes too far where a link was nearly empty.
        while at_first.is_finite() && saving(self, flow) < -at_first && moved > 1e-6 {
            moved /= 2.0;
            self.add_traffic(flow, to, -moved);
            self.add_traffic(flow, &from.column, moved);
        }
        moved
    }

    /// How fast the saving falls as traffic moves from one column to another, roughly.
    fn curvature(&mut self, flow: &Flow, from: &Column, to: &Column) -> f64 {
        let mut curvature = 0.0;
        self.changes.clear();
        for (column, sign) in [(from, -1.0), (to, 1.0)] {
            Self::loads(self.problem, flow, column, |hop, load| {
                match self.changes.iter_mut().find(|(known, _)| *known == hop) {
                    Some((_, change)) => *change += sign * load,
                    None => self.changes.push((hop, sign * load)),
                }
            });
            let Some((backup, slots)) = &column.backup else { continue };
            for hop in backup.route.iter().map(|&hop| self.problem.channel(hop)) {
                let load = flow.spare.marginal_load(hop, &column.working.0.breaking);
                let rise = flow.spare.curvature(hop, load);
                let price = Some(self.prices[hop.index()]).filter(|&price| price < CLOSED_PRICE);
                curvature += slots * slots * rise * price.unwrap_or(0.0);
            }
        }
        for &(hop, change) in &self.changes {
            curvature += change * change * flow.curvature(hop, &self.prices);
        }
        self.ticks += 25 * self.changes.len();
        curvature
    }
}

impl Balancer for ColumnGeneration<'_> {
    fn sweep(&mut self, flow: &mut Flow, meter: &mut Meter) -> Result<f64> {
        (0..self.problem.links()).for_each(|link| flow.reprice(link, &mut self.prices));
        self.pricer.set_prices(&self.prices);
        self.sweeps += 1;
        let old = std::mem::take(&mut flow.shares);
        for shares in old.chunk_by(|a, b| a.column.pair == b.column.pair) {
            let pair = shares[0].column.pair;
            let source = self.problem.pairs[pair].request.source;
            let is_pricing_due = (self.sweeps + source).is_multiple_of(SWEEPS_BETWEEN_PRICING);
            let known = if is_pricing_due { None } else { self.cheapest(flow, pair) };
            let known = known.filter(|column| self.is_open(column));
            let cheapest = known.or_else(|| {
                self.generate_columns(flow, pair);
                let mut columns = shares.iter().map(|share| &share.column);
                let in_use = columns.find(|column| self.price(flow, column).is_finite()).cloned();
                self.cheapest(flow, pair).or(in_use)
            });
            meter.spend(
                60 + std::mem::take(&mut self.ticks) + std::mem::take(&mut self.pricer.ticks),
            )?;
            let cheapest = cheapest.ok_or(Abort::Infeasible)?;
            let mut gathered = 0.0;
            for share in shares {
                let moved = if Rc::ptr_eq(&share.column, &cheapest) {
                    share.share
                } else {
                    self.shift(flow, share, &cheapest)
                };
                gathered += moved;
                if moved < share.share {
                    flow.shares
                        .push(Share { column: share.column.clone(), share: share.share - moved });
                }
            }
            if gathered > 0.0 {
                flow.shares.push(Share { column: cheapest, share: gathered });
            }
        }
        Ok(flow.cost())
    }

    /// More than one, because a pair seeks new columns only in some sweeps.
    fn sweeps_to_respond(&self) -> usize {
        3
    }
}
