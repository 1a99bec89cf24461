//! Random projects for the property tests.

// Each test file uses only some of this.
#![allow(dead_code)]

use contraflow_core::model::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2019),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// What the paper's problem ranks plans by.
pub fn score(plan: &Plan) -> (u32, u64) {
    (plan.summary.fibres, plan.summary.crosstalk)
}

/// Turns a project's listed demands into bit rates, with so many Mb/s for each slot.
pub fn rate_demands(question: &mut Question, mbps: u32) {
    let Demands::Listed(list) = &question.demands else { unreachable!() };
    let rated = |demand: &Demand| Demand {
        size: Unit::Gbps.size(demand.size.amount() * mbps),
        ..demand.clone()
    };
    question.demands = Demands::Listed(list.iter().map(rated).collect());
    question.rules.unit = Unit::Gbps;
}

/// Names repeat, and some are missing.
fn name(draw: usize) -> Option<&'static str> {
    [None, None, Some("red"), Some("blue")][draw % 4]
}

prop_compose! {
    /// A connected network whose few lengths make routes tie. Two in three may have parallel links.
    fn network()(
        count in 2..7_usize,
        most_parallel in 1..4_usize,
        draws in prop::collection::vec((0..100_usize, 0..100_usize, 1..4_u64, 0..4_usize), 12),
    ) -> Network {
        let nodes = (0..count).map(|node| Node::named(format!("N{node}"))).collect();
        let mut network = Network { nodes, links: Vec::new() };
        for (index, (a, b, km, label)) in draws.into_iter().enumerate() {
            let (a, b) = if index + 1 < count { (index + 1, b % (index + 1)) } else { (a % count, b % count) };
            let link = Link { name: name(label).map(Into::into), ..Link::new(a, b, Length::from_metres(km * 1000)) };
            if a != b && network.links_between(link.ends()).len() < most_parallel {
                network.links.push(link);
            }
        }
        network
    }
}

prop_compose! {
    /// A small project in any mode, with one pass of either heuristic.
    pub fn project(most_demands: usize)(
        network in network(),
        mode in select(Mode::ALL),
        method in select(&[Method::FirstFit, Method::LeastCost][..]),
        cores in select(&[7_u32, 7, 7, 19, 37][..]),
        slots in prop_oneof![1..40_u32, 100..170_u32],
        narrowing in 1..5_u32,
        routes in 1..5_u32,
        seed in 0..1000_u64,
        draws in prop::collection::vec((0..100_usize, 0..100_usize, 0..1000_u32), 1..=most_demands),
    ) -> Project {
        let nodes = network.nodes.len();
        let demand = |(source, step, size): (usize, usize, u32)| {
            let target = (source + 1 + step % (nodes - 1)) % nodes;
            let size = Size::Slots(1 + size % slots.div_ceil(narrowing));
            Demand { name: name(source / nodes).map(Into::into), ..Demand::new(source % nodes, target, size) }
        };
        let mut project = Project::new(network, Demands::Listed(draws.into_iter().map(demand).collect()));
        project.question.catalogue.fibre.cores = cores;
        project.question.rules = Rules { mode, slots, ..Rules::default() };
        project.solver = Solver { method, routes, seed, orders: 1, ..Solver::default() };
        project
    }
}
