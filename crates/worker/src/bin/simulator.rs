//! The worker that lets traffic come and go.

use contraflow_core::simulate::{Policy, Simulation, Simulator};
use contraflow_core::{Demands, Diagnostic};
use contraflow_formats::results::Heading;
use contraflow_worker::live::{Question, Reply, Request};
use contraflow_worker::{Packed, serve};

fn main() {
    let mut posed = None;
    serve(move |request, reply| match (request, &mut posed) {
        (Request::Pose(question), _) => {
            let question = question.unpack();
            match simulation(&question) {
                Ok(simulation) => {
                    reply(Reply::Posed(Heading::new(
                        &simulation,
                        &question.network,
                        question.arguments,
                    )));
                    posed = Some((Simulator::new(&simulation), simulation));
                }
                Err(fault) => reply(Reply::Refused(Packed::new(&fault))),
            }
        }
        (Request::Run(run), Some((simulator, simulation))) => {
            let sample = simulator.run(run);
            reply(Reply::Ran(
                sample,
                simulation.doubts(&[sample]).iter().map(Packed::new).collect(),
            ));
        }
        (Request::Run(_), None) => {}
    });
}

fn simulation(
    Question { project, plans, modes, policies, entries, .. }: &Question,
) -> Result<Simulation, Diagnostic> {
    let policies: Result<Vec<Policy>, _> = policies.split(',').map(str::parse).collect();
    let policies =
        policies.map_err(|reason| Diagnostic::new(format!("The policy {reason:.200}."), []))?;
    let mut project = project.clone();
    if let Some(outcome) = plans.first() {
        project.scenario.demands = Demands::Listed(outcome.plan.demands().into());
    }
    Simulation::new(&project, plans, modes, &policies, entries.read_live()?)
}
