//! Reads and writes files for the page.

mod open;
mod project_file;
mod replacing;
mod runs;
mod samples;

use contraflow_core::{Problem, Refusal, exact};
use contraflow_formats::{export, plan_file, results};

use crate::{Export, FileReply, FileRequest, Packed};

pub fn answer(request: FileRequest) -> FileReply {
    match request {
        FileRequest::Open(opening) => {
            open::open(opening).unwrap_or_else(|reason| FileReply::refusal(&reason))
        }
        FileRequest::Write(export) => match write(export.unpack()) {
            Ok(text) => FileReply::Written(text),
            Err(refusal) => FileReply::Refused(Packed::new(&refusal.into())),
        },
    }
}

fn write(export: Export) -> Result<String, Refusal> {
    Ok(match export {
        Export::Plan(outcome) => plan_file::write_outcome(&outcome),
        Export::Lightpaths(outcome) => export::csv::lightpaths_of(&outcome),
        Export::Bill(outcome) => export::csv::bill_of(&outcome),
        Export::NetworkCsv(network, ducts) => export::csv::links(&network, &ducts),
        Export::GraphMl(network, ducts) => export::graphml_with(&network, &ducts),
        Export::Runs(experiment, trials) => results::write_runs(&experiment.records(&trials), true),
        Export::Samples(heading, samples) => samples::write(&heading, samples),
        Export::Demands(project) => export::csv::demands(&project)?,
        Export::Project(project) => project_file::write(project),
        Export::Model(project) => exact::lp_file(&Problem::of(&project)?)?,
    })
}
