//! How a step divides its effort, and what the step may change.

use crate::model::{Action, Goal};
use crate::solve::Problem;

#[derive(Clone, Copy)]
pub(super) struct Parameters {
    /// The shares of the step's effort that each phase gets.
    pub design_share: f64,
    pub fit_share: f64,
    pub anneal_share: f64,
    /// How much dearer than the cheapest a candidate route may be, in tolls of an average hop.
    pub detour: f64,
    pub fibres: FibreChanges,
    /// Whether the fit must track each core, because a count of overlaps cannot tell what fits.
    pub fits_by_core: bool,
    /// Whether the step aims at less crosstalk rather than less outlay.
    pub is_for_crosstalk: bool,
}

/// What the fit may do to a design, once it has spent the share `patience` of its effort.
#[derive(Clone, Copy)]
pub(super) enum FibreChanges {
    Fixed,
    /// The fit lays more fibres where the traffic will not fit.
    MayGrow {
        patience: f64,
    },
    /// The fit also removes fibres once all traffic fits.
    MayChange {
        patience: f64,
    },
}

impl Parameters {
    pub fn new(problem: &Problem, action: Action) -> Self {
        let fits_by_core = problem.project.is_fitted_by_core();

        let trimming = FibreChanges::MayChange { patience: 0.2 };
        // A fit by depth succeeds in the end, so waiting pays more than trimming.
        let fibres = if fits_by_core { trimming } else { FibreChanges::MayGrow { patience: 1.0 } };
        let base = Self {
            design_share: 0.4,
            fit_share: 0.6,
            anneal_share: 0.05,
            detour: 2.5,
            fibres: FibreChanges::Fixed,
            fits_by_core,
            is_for_crosstalk: matches!(action, Action::Polish | Action::Lay(Goal::Crosstalk, _)),
        };
        match action {
            Action::Lay(Goal::Capacity, _) if fits_by_core => {
                Self { fit_share: 0.8, fibres, ..base }
            }
            Action::Lay(Goal::Capacity, _) => Self { design_share: 0.8, fibres, ..base },
            Action::Lay(Goal::Crosstalk, _) => {
                Self { design_share: 0.2, fit_share: 0.3, anneal_share: 0.75, detour: 1.0, ..base }
            }
            Action::Dive(_) => Self { fit_share: 1.0, fibres, ..base },
            Action::Trim => Self { fit_share: 1.0, fibres: trimming, ..base },
            Action::Polish | Action::Compact | Action::Mirror | Action::Orders(_) => base,
        }
    }
}
