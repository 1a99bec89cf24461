//! The worker that reads and writes files.

mod open;

use contraflow_core::{Error, Problem, exact};
use contraflow_formats::{export, plan_file, results};
use contraflow_worker::{ClerkReply, ClerkRequest, Export, serve};

fn main() {
    serve(|request, reply| {
        let outcome = match request {
            ClerkRequest::Open(opening) => open::open(opening),
            ClerkRequest::Write(export) => {
                write(export.unpack()).map(ClerkReply::Written).map_err(|error| error.to_string())
            }
        };
        reply(outcome.unwrap_or_else(ClerkReply::Refused));
    });
}

fn write(export: Export) -> Result<String, Error> {
    Ok(match export {
        Export::Plan(plan) => plan_file::write(&plan),
        Export::Lightpaths(plan) => export::csv::lightpaths(&plan),
        Export::Bill(plan) => export::csv::bill(&plan),
        Export::NetworkCsv(network) => export::csv::network(&network),
        Export::GraphMl(network) => export::graphml(&network),
        Export::Runs(sheet, rows) => results::write_runs(&sheet.records(rows.iter()), true),
        Export::Model(scenario) => exact::lp_file(&Problem::new(&scenario)?)?,
    })
}
