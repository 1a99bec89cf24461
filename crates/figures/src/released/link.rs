//! The fibres of one link: each one's cross-section beside its spectrum of cores × slots.

use std::sync::Arc;

use contraflow_core::model::{self, Service};
use contraflow_core::{Lightpath, LinkId, Outcome, Plan, Rules};

use crate::drawings::link;
pub use crate::drawings::link::fibres_per_page;
use crate::{Scene, Target};

pub struct LinkFigure<'a> {
    pub plan: &'a Plan,
    pub link: LinkId,
    /// The page of fibres to draw, from 0, when there are too many for one drawing.
    pub page: u32,
    /// A lightpath or a core to highlight.
    pub lit: Option<Target>,
}

impl LinkFigure<'_> {
    fn in_model<'a>(&self, plan: &'a model::Plan) -> link::LinkFigure<'a> {
        link::LinkFigure { plan, link: self.link, page: self.page, lit: self.lit }
    }

    pub fn scene(&self, width: f64) -> Scene {
        self.in_model(&self.plan.into()).scene(width)
    }

    /// Draws the link with backups as thin bars. `self.plan` must be [`Outcome::with_backups`] of
    /// `outcome`.
    pub fn scene_of(&self, outcome: &Outcome, width: f64) -> Scene {
        self.in_model(&outcome.into()).scene(width)
    }

    /// Draws the link for print: every fibre, with numbered cores and a key.
    pub fn print(&self, outcome: &Outcome, width: f64) -> Scene {
        self.in_model(&outcome.into()).print(width)
    }
}

pub fn describe(plan: &Plan, lightpath: &Lightpath) -> String {
    let plan = with_only(plan, &Rules::default(), lightpath.into());
    plan.lightpath(0).map(|lightpath| link::describe(&plan, lightpath)).unwrap_or_default()
}

/// Describes a lightpath together with its backup, or a backup with its working route. `index`
/// counts the lightpaths of [`Outcome::with_backups`].
pub fn describe_in(outcome: &Outcome, index: usize) -> Option<String> {
    let place = outcome.working_of(index)?;
    let backup = outcome.backup(place).map(|backup| Service::from(backup).working);
    let service = Service { backup, ..(&outcome.plan.lightpaths[place]).into() };
    let mut plan = with_only(&outcome.plan, &outcome.rules, service);
    let obstacles = outcome.assessment.unprotected.iter().filter(|it| it.0 == place);
    plan.assessment.unprotected = obstacles.map(|(_, obstacle)| (0, obstacle.clone())).collect();
    Some(link::describe(&plan, plan.lightpath(usize::from(index != place))?))
}

/// The plan with just one service. Programs describe each lightpath in turn, so converting all the
/// others each time would be slow.
fn with_only(plan: &Plan, rules: &Rules, service: Service) -> model::Plan {
    let network = Arc::new((&*plan.network).into());
    let project = plan.settings.under(rules).into_project(network, model::Demands::none());
    model::Plan::unassessed(&project, [service].into())
}
