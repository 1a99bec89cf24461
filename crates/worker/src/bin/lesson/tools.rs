//! Helpers shared by the steps.

use std::sync::Arc;

use contraflow_core::model::{Plan, Project};
use contraflow_core::planning::Run;
use contraflow_core::solve::Problem;
use contraflow_core::teaching::{Decision, Story};
use contraflow_figures::{Point, Scene};

/// A plan that is replayed demand by demand, with the demand that was last explained.
pub struct Walkthrough {
    pub story: Story,
    pub places: Arc<[Point]>,
    pub worked: Option<WorkedDemand>,
}

pub struct WorkedDemand {
    pub step: usize,
    pub decision: Decision,
    pub before: Plan,
}

impl Walkthrough {
    pub fn new(plan: Plan, places: Arc<[Point]>) -> Option<Self> {
        Some(Self { story: Story::new(plan)?, places, worked: None })
    }
}

/// Plans a project whose method is greedy.
pub fn plan(project: &Project) -> Option<Plan> {
    let problem = Problem::new(project).ok()?;
    let mut run = Run::new(project);
    while let Some(task) = run.next_task() {
        task.execute_greedy(&problem, &mut |report| _ = run.absorb(report));
    }
    run.plan().cloned()
}

/// The scene that `make` gives for a width. One that is too tall is made wider, because the page
/// shrinks every scene to the width of its figure.
pub fn fitted((width, room): Point, make: impl Fn(f64) -> Scene) -> Scene {
    let mut scene = make(width);
    if scene.height > room {
        scene = make(width * scene.height / room);
        scene.width = scene.width.max(width * scene.height / room);
    }
    scene
}
