//! The requests to the file worker that open files, and the edits that its replies lead to.

use contraflow_worker::{FileReply, OpenRequest, Packed};

use crate::state::alert;
use crate::state::design::Design;
use crate::state::draft::Draft;
use crate::state::edit::Edit;
use crate::state::files::{Ambiguity, Files};
use crate::state::page::State;
use crate::state::saving::{self, Product};

/// A request to read a bundle as it is, for this draft.
pub fn request(draft: &Draft, bundle: Vec<u8>) -> OpenRequest {
    OpenRequest {
        bundle,
        added: Vec::new(),
        choices: None,
        network: draft.values.get("network").into(),
        keeps_plans: draft.keeps(),
        keeps_demands: draft.file_list().is_some(),
        plans: Vec::new(),
    }
}

/// A request to read the plans on screen as if they had been saved and opened.
pub fn request_to_grow(state: &State) -> OpenRequest {
    let designs = state.finished().into_iter().flat_map(|result| &result.designs);
    let file = |design: &Design| {
        let name = saving::download(state, Product::Plan, design.mode())?.name;
        Some((name, Packed::new(&design.plan)))
    };
    OpenRequest { plans: designs.filter_map(file).collect(), ..request(state.draft(), Vec::new()) }
}

/// The edit for a reply. `grows` means that the request was [to grow](request_to_grow).
pub fn edit_of(reply: FileReply, grows: bool) -> Edit {
    match reply {
        FileReply::Project(project) => Edit::OpenProject(project.unpack().into()),
        FileReply::Runs(stored) => Edit::OpenRuns(stored.unpack().into()),
        _ => match files_of(reply) {
            Ok(files) if grows => Edit::Grow(files),
            Ok(files) => Edit::Open(files),
            Err((reason, ambiguity)) => Edit::Refuse { reason, ambiguity },
        },
    }
}

/// The files in a reply, or else the reason and any ambiguous table.
pub fn files_of(reply: FileReply) -> Result<Files, (String, Option<Box<Ambiguity>>)> {
    match reply {
        FileReply::Opened { bundle, contents } => Ok(Files::read(bundle.into(), contents.unpack())),
        FileReply::Ambiguity { bundle, place, preview, message } => {
            Err((message, Some(Ambiguity { bundle: bundle.into(), place, preview }.into())))
        }
        FileReply::Refused(fault) => Err((alert::worded(&fault.unpack()), None)),
        _ => Err(("The files were not read. Open them again.".into(), None)),
    }
}
