//! A project from what the user gave, and back.

use std::sync::Arc;

use contraflow_core::settings::{Entries, Options, Setting};
use contraflow_core::{Diagnostic, Network, Project};

use super::{DemandList, ReadError};
use crate::import::project;
pub use crate::writers::settings::{argument, file_argument};

/// Without a list, the demands are generated. The project is not checked yet.
pub fn read(
    network: Arc<Network>,
    list: Option<&DemandList>,
    entries: &Entries,
) -> Result<Project, Diagnostic> {
    let mut project = Project::from(&project::read(Arc::new((&*network).into()), list, entries)?);
    // The caller may know its network by the pointer.
    project.scenario.network = network;
    Ok(project)
}

/// The values of these entries, with those of their tables.
pub fn options(entries: &Entries, is_listed: bool) -> Result<Options, Diagnostic> {
    project::options(entries, is_listed).map(Options::from)
}

/// Sets a setting that is a table; does nothing for any other. `file` is the name that errors give.
pub fn read_table(
    setting: &Setting,
    file: &str,
    text: &str,
    options: &mut Options,
) -> Result<(), ReadError> {
    let mut working = (&*options).into();
    project::read_table(setting, file, text, &mut working)?;
    *options = working.into();
    Ok(())
}

/// The fewest entries that [`read`] turns into this project, given its network and its list.
pub fn entries(project: &Project) -> Entries {
    crate::writers::settings::entries(&project.into())
}
