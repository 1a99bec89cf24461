//! How a step shares out its effort, and what it may change.

use crate::model::{Action, Goal};
use crate::solve::Problem;

#[derive(Clone, Copy)]
pub(super) struct Recipe {
    /// Shares of the effort.
    pub designing: f64,
    pub fitting: f64,
    pub annealing: f64,
    /// How far its routes may stray, in average hops.
    pub detour: f64,
    pub fibres: Fibres,
    /// Whether the fit must track each core, because a count of overlaps cannot tell what fits.
    pub fits_by_core: bool,
    /// It aims at less crosstalk, and not at less outlay.
    pub is_for_quiet: bool,
}

/// What the fit may do to a design. `patience` is the share of its effort before it does anything.
#[derive(Clone, Copy)]
pub(super) enum Fibres {
    Fixed,
    /// It lays more where the traffic will not fit.
    MayGrow {
        patience: f64,
    },
    /// It also takes some away once all fits.
    MayChange {
        patience: f64,
    },
}

impl Recipe {
    pub fn new(problem: &Problem, action: Action) -> Self {
        let fits_by_core = problem.project.is_fitted_by_core();

        let trimming = Fibres::MayChange { patience: 0.2 };
        let room = Self {
            designing: 0.4,
            fitting: 0.6,
            annealing: 0.05,
            detour: 2.5,
            fibres: Fibres::Fixed,
            fits_by_core,
            is_for_quiet: matches!(action, Action::Polish | Action::Lay(Goal::Crosstalk, _)),
        };
        match action {
            Action::Lay(Goal::Capacity, _) if fits_by_core => {
                Self { fitting: 0.8, fibres: trimming, ..room }
            }
            // By depths a tight design fits in the end, so there it pays to wait, and not to trim.
            Action::Lay(Goal::Capacity, _) => {
                Self { designing: 0.8, fibres: Fibres::MayGrow { patience: 1.0 }, ..room }
            }
            Action::Lay(Goal::Crosstalk, _) => {
                Self { designing: 0.2, fitting: 0.3, annealing: 0.75, detour: 1.0, ..room }
            }
            Action::Dive(_) => {
                let fibres =
                    if fits_by_core { trimming } else { Fibres::MayGrow { patience: 1.0 } };
                Self { fitting: 1.0, fibres, ..room }
            }
            Action::Trim => Self { fitting: 1.0, fibres: trimming, ..room },
            Action::Polish | Action::Compact | Action::Mirror => room,
        }
    }
}
