use contraflow_core::*;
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

/// A connected network whose few lengths make routes tie.
fn network() -> impl Strategy<Value = Network> {
    (2..7_usize, prop::collection::vec((0..100_usize, 0..100_usize, 1..4_u64), 12)).prop_map(
        |(count, draws)| {
            let mut links: Vec<Link> = Vec::new();
            for (index, (a, b, km)) in draws.into_iter().enumerate() {
                let (a, b) = if index + 1 < count {
                    (index + 1, b % (index + 1))
                } else {
                    (a % count, b % count)
                };
                if a != b && !links.iter().any(|link| [(a, b), (b, a)].contains(&(link.a, link.b)))
                {
                    links.push(Link { a, b, metres: km * 1000 });
                }
            }
            Network {
                nodes: (0..count).map(|node| Node::named(format!("N{node}"))).collect(),
                links,
            }
        },
    )
}

prop_compose! {
    /// A small scenario in any mode, with one pass of either heuristic.
    pub fn scenario(most_demands: usize)(
        network in network(),
        mode in select(Mode::ALL),
        method in select(&[Method::FirstFit, Method::LeastCost][..]),
        cores in select(&[7_u32, 7, 7, 19, 37][..]),
        slots in prop_oneof![1..40_u32, 100..170_u32],
        narrowing in 1..5_u32,
        routes in 1..5_u32,
        seed in 0..1000_u64,
        draws in prop::collection::vec((0..100_usize, 0..100_usize, 0..1000_u32), 1..=most_demands),
    ) -> Scenario {
        let nodes = network.nodes.len();
        let demand = |(source, step, size): (usize, usize, u32)| Demand {
            source: source % nodes,
            target: (source + 1 + step % (nodes - 1)) % nodes,
            size: 1 + size % slots.div_ceil(narrowing),
        };
        Scenario {
            demands: Demands::Listed(draws.into_iter().map(demand).collect()),
            network: network.into(),
            settings: Settings { mode, method, cores, slots, routes, seed, orders: 1, ..Settings::default() },
        }
    }
}
