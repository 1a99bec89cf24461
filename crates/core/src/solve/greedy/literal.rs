//! The heuristic step by step as published, with no shortcuts.

use petgraph::Direction::Incoming;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{CROSSTALK_UNIT, ENTER_UNUSED, ENTER_USED};
use crate::model::{Hop, Method, Mode, Tally};
use crate::solve::{Connection, Problem};
use crate::state::{Placement, Solution};

type Window = std::ops::Range<usize>;

#[derive(Clone)]
struct Core {
    direction: Option<Hop>,
    held: Vec<bool>,
    /// The slots of `held` without guard bands.
    lit: Vec<bool>,
}

/// One route and window that a demand could take.
#[derive(Clone, Debug)]
pub struct Combination {
    /// The route's place among the candidates.
    pub route: usize,
    pub window: Window,
    pub new_fibres: usize,
    /// The cost in hundredths, which is 0 until the combination is costed.
    pub cost: u64,
}

/// A core in the auxiliary graph.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// Cores are numbered fibre after fibre.
    pub core: usize,
    /// Whether its fibre has yet to be laid.
    pub is_new: bool,
    /// The cost of the edges into the core, in hundredths.
    pub entry: u64,
    pub crosstalk: u64,
    pub is_cheapest: bool,
}

impl Edge {
    /// The cost in hundredths.
    pub fn cost(&self) -> u64 {
        self.entry + u64::from(CROSSTALK_UNIT) * self.crosstalk
    }
}

/// The cores of every link, fibre after fibre.
pub(crate) struct Links<'a> {
    problem: &'a Problem,
    cores: Vec<Vec<Core>>,
}

pub(crate) fn pass(problem: &Problem, sequence: &[usize]) -> Solution {
    let mut links = Links::holding(problem, &[]);
    let mut tally = Tally::default();
    let mut placements = vec![Placement::default(); sequence.len()];
    for &index in sequence {
        let connection = &problem.connections[index];
        let placement = links.choose(connection);
        links.place(&placement, &mut tally);
        placements[index] = placement;
    }
    Solution { tally: Tally::flat(tally.fibres, tally.crosstalk), placements, backups: Vec::new() }
}

impl<'a> Links<'a> {
    pub fn holding(problem: &'a Problem, placements: &[Placement]) -> Self {
        let mut links = Self { problem, cores: vec![Vec::new(); problem.links()] };
        placements.iter().for_each(|placement| links.place(placement, &mut Tally::default()));
        links
    }

    pub fn combinations(&self, connection: &Connection) -> Vec<Combination> {
        let mut combinations = Vec::new();
        let routes = self.problem.routes(connection).iter().zip(self.problem.widths(connection));
        for (route, (hops, width)) in routes.enumerate() {
            for first in 0..=self.problem.slots() - width {
                let window = first..first + width;
                let new_fibres = hops
                    .iter()
                    .filter(|&&hop| self.eligible(hop, &window).next().is_none())
                    .count();
                combinations.push(Combination { route, window, new_fibres, cost: 0 });
            }
        }
        combinations
    }

    fn choose(&self, connection: &Connection) -> Placement {
        let routes = self.problem.routes(connection);
        let combinations = self.combinations(connection);
        let fewest = combinations.iter().map(|each| each.new_fibres).min();
        let kept = combinations.into_iter().filter(|each| Some(each.new_fibres) == fewest);
        let mut costed = kept.map(|each| self.cheapest_path(&routes[each.route], each.window));
        let is_first_fit = self.problem.project.solver.method == Method::FirstFit;
        let chosen =
            if is_first_fit { costed.next() } else { costed.min_by_key(|&(cost, _)| cost) };
        chosen.map(|(_, placement)| placement).unwrap_or_default()
    }

    /// The cores of the fibre that holds `core`.
    fn fibre_of(&self, hop: Hop, core: usize) -> &[Core] {
        let size = self.problem.fibre.cores();
        self.cores[hop.link()].chunks(size).nth(core / size).unwrap_or_default()
    }

    fn eligible(&self, hop: Hop, window: &Window) -> impl Iterator<Item = usize> {
        let cores = &self.cores[hop.link()];
        let allows =
            move |core: &Core| core.direction.is_none_or(|way| way == self.problem.channel(hop));
        (0..cores.len()).filter(move |&index| {
            let may_run = match self.problem.mode() {
                Mode::OneWay => self.fibre_of(hop, index).iter().all(allows),
                Mode::Counter | Mode::Co => allows(&cores[index]),
            };
            may_run && !cores[index].held[window.clone()].contains(&true)
        })
    }

    /// The crosstalk factor that a lightpath would have with the other cores of the fibre.
    fn crosstalk(&self, hop: Hop, core: usize, window: &Window) -> u64 {
        let fibre = &self.problem.fibre;
        let same_way =
            |(_, other): &(usize, &Core)| other.direction == Some(self.problem.channel(hop));
        let factor = |(index, other): (usize, &Core)| {
            let shared = other.lit[window.start..window.end - self.problem.guard()]
                .iter()
                .filter(|&&lit| lit)
                .count();
            u64::from(fibre.weight(core % fibre.cores(), index)) * shared as u64
        };
        self.fibre_of(hop, core).iter().enumerate().filter(same_way).map(factor).sum()
    }

    /// The eligible cores of a link or, if there are none, those of a new fibre.
    pub fn edges(&self, hop: Hop, window: &Window) -> Vec<Edge> {
        let laid = &self.cores[hop.link()];
        let edge = |core: usize| {
            let is_used = laid.get(core).is_some_and(|core| core.direction.is_some());
            let entry = if is_used { ENTER_USED } else { ENTER_UNUSED };
            let crosstalk = self.crosstalk(hop, core, window);
            Edge {
                core,
                is_new: core >= laid.len(),
                entry: entry.into(),
                crosstalk,
                is_cheapest: false,
            }
        };
        let eligible = Vec::from_iter(self.eligible(hop, window).map(edge));
        if eligible.is_empty() {
            (laid.len()..laid.len() + self.problem.fibre.cores()).map(edge).collect()
        } else {
            eligible
        }
    }

    /// The cost of the cheapest path without its graph, for the lesson's table of all windows.
    pub fn least_cost(&self, route: &[Hop], window: &Window) -> u64 {
        route.iter().filter_map(|&hop| self.edges(hop, window).iter().map(Edge::cost).min()).sum()
    }

    /// Builds the auxiliary graph, whose nodes are the two ends of each core, and runs Dijkstra.
    pub fn cheapest_path(&self, route: &[Hop], window: Window) -> (u64, Placement) {
        let mut graph: DiGraph<Option<usize>, u64> = DiGraph::new();
        let (source, sink) = (graph.add_node(None), graph.add_node(None));
        let mut previous = vec![source];
        for &hop in route {
            let add_core = |edge: Edge| {
                let (entry, exit) = (graph.add_node(None), graph.add_node(Some(edge.core)));
                for &from in &previous {
                    graph.add_edge(from, entry, edge.entry);
                }
                graph.add_edge(entry, exit, edge.cost() - edge.entry);
                exit
            };
            previous = self.edges(hop, &window).into_iter().map(add_core).collect();
        }
        for from in previous {
            graph.add_edge(from, sink, 0);
        }

        let distance = dijkstra(&graph, source, None, |edge| *edge.weight());
        // Nodes were added in core order, so the lowest node on a cheapest path is the lowest core.
        let before = |&node: &NodeIndex| {
            let tight = graph
                .edges_directed(node, Incoming)
                .filter(|edge| distance[&edge.source()] + edge.weight() == distance[&node]);
            tight.map(|edge| edge.source()).min()
        };
        let mut cores: Vec<usize> =
            std::iter::successors(Some(sink), before).filter_map(|node| graph[node]).collect();
        cores.reverse();
        (
            distance[&sink],
            Placement {
                route: route.to_vec(),
                first_slot: window.start,
                width: window.len(),
                cores,
                format: None,
            },
        )
    }

    fn place(&mut self, placement: &Placement, tally: &mut Tally) {
        let copies = self.problem.mode().copies();
        let window = placement.first_slot..placement.first_slot + placement.width;
        for (&hop, &core) in placement.route.iter().zip(&placement.cores) {
            tally.crosstalk += 2 * u64::from(copies) * self.crosstalk(hop, core, &window);
            let cores = &mut self.cores[hop.link()];
            while core >= cores.len() {
                let free = vec![false; self.problem.slots()];
                let dark = Core { direction: None, held: free.clone(), lit: free };
                cores.resize(cores.len() + self.problem.fibre.cores(), dark);
                tally.fibres += copies;
            }
            cores[core].direction = Some(self.problem.channel(hop));
            cores[core].held[window.clone()].fill(true);
            cores[core].lit[window.start..window.end - self.problem.guard()].fill(true);
        }
    }
}
