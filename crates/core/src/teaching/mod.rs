//! What the lesson plays with: one fibre, one link, the story of a greedy plan, and a tide of traffic.

mod sandbox;
mod story;
mod tide;

pub use self::sandbox::Sandbox;
pub use self::story::{Decision, Story};
pub use self::tide::Tide;
use crate::model::{
    Demand, Demands, Length, Link, Mode, Network, Node, Plan, Project, Refusal, Size, Traffic,
    builtin,
};
pub use crate::solve::greedy::literal::{Combination, Edge};
use crate::solve::{Problem, greedy};

/// Plans by one pass of the literal heuristic, which spares the page the code of all other methods.
fn plan(mut project: Project, mode: Mode, slots: u32) -> Result<Plan, Refusal> {
    project.question.rules.mode = mode;
    project.question.rules.slots = slots;
    project.solver.orders = 1;
    Ok(greedy::literal_plan(&Problem::new(&project)?, 0))
}

fn two_nodes() -> Network {
    Network {
        nodes: vec![Node::named("A"), Node::named("B")],
        links: vec![Link::new(0, 1, Length::from_km(80.0))],
    }
}

/// One link with a demand each way, in cores that could hold both.
pub fn one_link(mode: Mode, [out, back]: [u32; 2]) -> Result<Plan, Refusal> {
    let demands = [Demand::new(0, 1, Size::Slots(out)), Demand::new(1, 0, Size::Slots(back))];
    plan(Project::new(two_nodes(), Demands::Listed(demands.into())), mode, out + back)
}

/// A network whose slots are few enough to count, and whose fibres fill up.
pub fn example() -> Result<Plan, Refusal> {
    let demands = Demands::Generated(Traffic { requests: 160, x: 4, ar: None, min_slots: 2 });
    plan(Project::new(builtin::network("n6s8").unwrap_or_default(), demands), Mode::Counter, 16)
}
