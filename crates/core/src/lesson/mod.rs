//! What the lesson plays with: one fibre, one link, the story of a greedy plan, and a tide of traffic.

mod sandbox;
mod story;
mod tide;

pub use self::sandbox::Sandbox;
pub use self::story::{Decision, Story};
pub use self::tide::Tide;
use crate::model::{
    Demand, Demands, Error, Link, Mode, Network, Node, Plan, Scenario, Settings, Slots, Traffic,
    builtin,
};
pub use crate::solve::greedy::literal::{Combination, Edge};
use crate::solve::{Problem, greedy};

/// By the literal heuristic, which spares the page the code of all other methods.
fn plan(scenario: Scenario) -> Result<Plan, Error> {
    Ok(greedy::literal_plan(&Problem::of(&scenario.into())?, 0))
}

fn two_nodes() -> Network {
    Network {
        nodes: vec![Node::named("A"), Node::named("B")],
        links: vec![Link { a: 0, b: 1, metres: 80_000 }],
    }
}

/// One link with a demand each way, in cores that could hold both.
pub fn one_link(mode: Mode, [out, back]: [Slots; 2]) -> Result<Plan, Error> {
    let demands =
        [Demand { source: 0, target: 1, size: out }, Demand { source: 1, target: 0, size: back }];
    let settings = Settings { mode, slots: out + back, orders: 1, ..Settings::default() };
    plan(Scenario {
        network: two_nodes().into(),
        demands: Demands::Listed(demands.into()),
        settings,
    })
}

/// A network whose slots are few enough to count, and whose fibres fill up.
pub fn example() -> Result<Plan, Error> {
    plan(Scenario {
        network: builtin::network("n6s8").unwrap_or_default().into(),
        demands: Demands::Generated(Traffic { requests: 160, x: 4, ar: None, min_slots: 2 }),
        settings: Settings { slots: 16, orders: 1, ..Settings::default() },
    })
}
