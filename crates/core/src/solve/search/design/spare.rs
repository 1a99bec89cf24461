//! The spare capacity that shared backups need on each hop: the slots that the worst failure
//! activates.
//!
//! The maximum is smoothed to the 8-norm over all failures. The norm has a slope, and it asks for
//! more where many failures are nearly the worst, which is where real backups pack badly.

use crate::model::{FailureSet, Hop};
use crate::solve::Problem;

/// The part of a shared backup that counts as if it were dedicated, since windows never quite line up.
const UNSHARED: f64 = 0.15;

#[derive(Clone, Default)]
pub(in crate::solve::search) struct SpareCapacity {
    /// The number of failure classes, or 0 if backups do not share.
    classes: usize,
    /// The backup slots that each class of failures activates on each hop.
    activated: Vec<f64>,
    /// The 8-norm of `activated` on each hop.
    norms: Vec<f64>,
}

impl SpareCapacity {
    pub fn new(problem: &Problem) -> Self {
        if !problem.is_shared() {
            return Self::default();
        }
        let classes = problem.failures.all.len().min(FailureSet::CLASSES);
        let hops = 2 * problem.links();
        Self { classes, activated: vec![0.0; hops * classes], norms: vec![0.0; hops] }
    }

    pub fn assign(&mut self, other: &Self) {
        self.activated.clone_from(&other.activated);
        self.norms.clone_from(&other.norms);
    }

    /// Adds backup slots that the failures `triggers` activate, and returns the rise in load.
    #[inline]
    pub fn add(&mut self, hop: Hop, triggers: &FailureSet, slots: f64) -> f64 {
        if self.classes == 0 {
            return slots;
        }
        let activated = &mut self.activated[hop.index() * self.classes..][..self.classes];
        triggers.classes().for_each(|class| activated[class] += slots);
        let norm = activated
            .iter()
            .map(|&slots| square(square(square(slots))))
            .sum::<f64>()
            .sqrt()
            .sqrt()
            .sqrt();
        let before = std::mem::replace(&mut self.norms[hop.index()], norm);
        UNSHARED * slots + (1.0 - UNSHARED) * (norm - before)
    }

    /// The load that one more slot of a backup adds to a hop, if the failures `triggers` activate it.
    #[inline]
    pub fn marginal_load(&self, hop: Hop, triggers: &FailureSet) -> f64 {
        let Some(&norm) = self.norms.get(hop.index()).filter(|&&norm| norm > 1.0) else {
            return 1.0;
        };
        let activated = &self.activated[hop.index() * self.classes..][..self.classes];
        let seventh = |share: f64| square(share) * share * square(square(share));
        let slope: f64 = triggers.classes().map(|class| seventh(activated[class] / norm)).sum();
        UNSHARED + (1.0 - UNSHARED) * slope.max(0.0)
    }

    /// How fast the marginal load rises with each slot, roughly.
    #[inline]
    pub fn curvature(&self, hop: Hop, marginal_load: f64) -> f64 {
        self.norms.get(hop.index()).map_or(0.0, |norm| 4.0 * marginal_load / norm.max(50.0))
    }

    pub fn ticks(&self) -> usize {
        self.classes
    }
}

#[inline]
fn square(value: f64) -> f64 {
    value * value
}
