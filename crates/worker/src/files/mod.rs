//! Reads and writes files for the page.

mod open;
mod project_file;
mod replacing;
mod runs;
mod samples;

use contraflow_core::model::Refusal;
use contraflow_core::solve::{Problem, exact};
use contraflow_formats::plans;
use contraflow_formats::writers::{csv, graphml, results};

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
        Export::Plan(plan) => plans::write(&plan),
        Export::Lightpaths(plan) => csv::lightpaths(&plan),
        Export::Bill(plan) => csv::bill(&plan),
        Export::NetworkCsv(network) => csv::network(&network),
        Export::GraphMl(network) => graphml::graphml(&network),
        Export::Runs(experiment, trials) => results::write_runs(&experiment.records(&trials), true),
        Export::Samples(heading, samples) => samples::write(&heading, samples),
        Export::Demands(project) => csv::demands(&project)?,
        Export::Project(project) => project_file::write(project),
        Export::Model(project) => exact::lp_file(&Problem::new(&project)?)?,
    })
}
