//! Bounds that take no search.

use petgraph::unionfind::UnionFind;
use serde::{Deserialize, Serialize};

use super::cuts;
use super::flow::Flow;
use crate::model::{Aim, LinkId, Outlay};
use crate::solve::Problem;

/// Lower bounds on the outlay and on the fibres, which are equal if fibres are the aim.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Bounds {
    pub fibres: u32,
    pub outlay: Outlay,
}

pub(crate) fn quick(problem: &Problem) -> Bounds {
    let flow = Flow::new(problem, problem.mode());
    let fibres = fibres(&flow);
    let outlay = match problem.tariff.aim() {
        Aim::Fibres => fibres.into(),
        Aim::Cost => cost_to_carry(&flow)
            .max(cost_to_connect(problem))
            .next_multiple_of(problem.tariff.least_difference()),
    };
    Bounds { fibres, outlay }
}

/// The best of four counts: fibres to connect the nodes, to leave each node, to carry the load, and those kept.
fn fibres(flow: &Flow) -> u32 {
    let problem = flow.problem;
    let to_carry = (flow.route(&vec![1.0; flow.sites], None).cost - 1e-6).ceil() as u32;
    let at_nodes: u32 = cuts::around_nodes(flow).iter().sum();
    // A one-way fibre leaves one node and enters another; any other touches two.
    let to_leave = at_nodes.div_ceil(2);
    let kept = (0..problem.links()).map(|link| problem.kept_fibres(link) as u32).sum();
    (links_to_connect(problem) as u32).max(to_leave).max(to_carry).max(kept)
        * problem.tariff.copies()
}

/// The number of links in a forest that joins the ends of every connection.
fn links_to_connect(problem: &Problem) -> usize {
    let mut joined = UnionFind::new(problem.network().nodes.len());
    problem.connections.iter().filter(|each| joined.union(each.source, each.target)).count()
}

/// The cost of the cheapest forest of that many links, by Kruskal's algorithm.
fn cost_to_connect(problem: &Problem) -> Outlay {
    let network = problem.network();
    let mut links =
        Vec::from_iter((0..problem.links()).filter(|&link| problem.tariff.capacity(link) > 0));
    links.sort_by_key(|&link| problem.tariff.outlay(link, 1));
    let mut joined = UnionFind::new(network.nodes.len());
    let forest = links
        .into_iter()
        .filter(|&link| joined.union(network.links[link].a, network.links[link].b));
    forest.take(links_to_connect(problem)).map(|link| problem.tariff.outlay(link, 1)).sum()
}

/// Each slot pays its share of a fibre. Installed fibres are taken off the total, or their links are free.
fn cost_to_carry(flow: &Flow) -> Outlay {
    let tariff = &flow.problem.tariff;
    let paying = |pays: &dyn Fn(LinkId) -> bool| {
        let price = |link| if pays(link) { tariff.terms(link).price as f64 } else { 0.0 };
        let lengths = Vec::from_iter(
            (0..flow.sites).map(|site| price(flow.link(site)) * f64::from(tariff.copies())),
        );
        let credit: f64 = (0..flow.problem.links())
            .map(|link| price(link) * f64::from(tariff.terms(link).free))
            .sum();
        (flow.route(&lengths, None).cost * (1.0 - 1e-9) - credit) as Outlay
    };
    paying(&|_| true).max(paying(&|link| tariff.terms(link).free == 0))
}
