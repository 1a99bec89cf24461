//! The requests to the file worker that open files, and the edits that its replies lead to.

use contraflow_core::model::Plan;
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

/// The note that goes with the plans of [`request_for_outdated`].
pub const OUTDATED: &str = "This project’s files are now read otherwise than when it was saved, so its plans are shown on their own, as they were made. Undo returns to the files.";

/// A request to open the `saved` plans of a project as plan files, if they do not answer its files
/// as those have just been read. That happens when a release corrects the reading of a file.
pub fn request_for_outdated(state: &State, saved: &[Plan]) -> Option<OpenRequest> {
    let draft = state.draft();
    let are_stated = state.project().is_some_and(|it| !draft.stated_plans(it).is_empty());
    let file = |plan: &Plan| (format!("saved-plan-{}.json", plan.rules.mode), Packed::new(plan));
    (!saved.is_empty() && !are_stated).then(|| OpenRequest {
        plans: saved.iter().map(file).collect(),
        keeps_plans: false,
        keeps_demands: false,
        ..request(draft, Vec::new())
    })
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
