//! The worker that simulates live traffic.

use contraflow_core::simulation::Simulator;
use contraflow_formats::writers::results::Heading;
use contraflow_worker::live::{Reply, Request};
use contraflow_worker::{Packed, serve};

fn main() {
    let mut posed = None;
    serve(move |request, reply| match (request, &mut posed) {
        (Request::Pose(inputs), _) => {
            let inputs = inputs.unpack();
            match inputs.simulation() {
                Ok(simulation) => {
                    reply(Reply::Posed(Heading::of(
                        &simulation,
                        &inputs.network,
                        inputs.arguments,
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
