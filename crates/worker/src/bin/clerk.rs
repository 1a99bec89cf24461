//! The worker that reads and writes files.

use contraflow_core::{Error, Problem, exact};
use contraflow_figures::layout;
use contraflow_formats::{ReadError, plan_file};
use contraflow_worker::{ClerkReply, ClerkRequest, Export, File, Packed, serve};

fn main() {
    serve(|request, reply| {
        reply(match request {
            ClerkRequest::Read(files) => {
                read(files).unwrap_or_else(|error| ClerkReply::Refused(error.to_string()))
            }
            ClerkRequest::Write(export) => write(export.unpack())
                .map_or_else(|error| ClerkReply::Refused(error.to_string()), ClerkReply::Written),
        });
    });
}

fn read(files: Vec<File>) -> Result<ClerkReply, ReadError> {
    let read = |File { name, bytes }| {
        let import = contraflow_formats::read(&name, &bytes)?;
        let places = import.network.as_ref().map(layout::places).unwrap_or_default();
        Ok((name, import, places))
    };
    Ok(ClerkReply::Read(Packed::new(
        &files.into_iter().map(read).collect::<Result<_, ReadError>>()?,
    )))
}

fn write(export: Export) -> Result<String, Error> {
    match export {
        Export::Plan(plan) => Ok(plan_file::write(&plan)),
        Export::Model(scenario) => exact::lp_file(&Problem::new(&scenario)?),
    }
}
