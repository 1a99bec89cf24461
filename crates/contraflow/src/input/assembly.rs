//! The one place where a project is put together, for the library and for the page alike.

use std::sync::Arc;

use contraflow_core::model::settings::Entries;
use contraflow_core::model::{Diagnostic, Kept, Network, Plan, Project};
use contraflow_formats::import::{DemandList, project};

/// What a project is made of, once its files are read.
pub struct Parts<'a> {
    pub network: Arc<Network>,
    /// Without a list, the demands are generated.
    pub demands: Option<&'a DemandList>,
    pub entries: &'a Entries,
    pub kept: Option<&'a Plan>,
}

/// The part that a project cannot be made of.
pub enum Fault {
    Settings(Diagnostic),
    Kept(Diagnostic),
}

impl Parts<'_> {
    /// The project is not checked yet, since a sweep or a simulation may replace what is wrong in it.
    pub fn assemble(self) -> Result<Project, Fault> {
        let mut project =
            project::read(self.network, self.demands, self.entries).map_err(Fault::Settings)?;
        let kept = self.kept.map(|plan| Kept::new(plan, &project.question.network)).transpose();
        project.question.kept = kept.map_err(|refusal| Fault::Kept(refusal.into()))?.map(Arc::new);
        Ok(project)
    }
}
