//! The link, the lightpath, the cut and the part of the map that the user is looking at.

use std::cmp::Reverse;

use contraflow_core::assess::Impact;
use contraflow_core::model::{Failure, LinkId, Mode, NodeId, Plan};
use contraflow_figures::Target;
use contraflow_figures::drawings::topology::Viewport;

use crate::state::comparison::Comparison;
use crate::state::design::Design;

const FEW_FIBRES: u32 = 4;

#[derive(Default)]
pub struct Focus {
    pub link: LinkId,
    /// Whether the user chose the link. Until then it is one that both designs use.
    is_chosen: bool,
    /// The job whose plans the link was picked from. The link stays put during later jobs.
    picked_by: u64,
    /// Whether the link's figures show the slots of each core, beside small cross-sections.
    pub shows_slots: bool,
    /// The page of the link's fibres that is shown.
    pub page: u32,
    pub pointed: Option<Target>,
    /// The clicked target, which stays lit when the pointer leaves.
    pub pinned: Option<Target>,
    pub viewport: Viewport,
    /// The node that the user has looked for by its name.
    pub found: Option<NodeId>,
    /// The design whose map, cut and bill are shown. Without one, the map compares the first two.
    pub mode: Option<Mode>,
    /// The failure that is shown. While there is one, a click on the map cuts another link.
    pub cut: Option<Failure>,
    /// Whether a click on a link in an exercise removes a fibre instead of laying one.
    pub takes_back: bool,
}

impl Focus {
    pub fn lit(&self) -> Option<Target> {
        self.pointed.or(self.pinned)
    }

    pub fn choose_link(&mut self, link: LinkId) {
        self.link = link;
        self.is_chosen = true;
        self.page = 0;
    }

    pub fn design<'a>(&self, shown: &'a Comparison) -> &'a Design {
        shown.design_or_first(self.mode)
    }

    /// Whether the map shows where the first two designs differ.
    pub fn compares(&self, shown: &Comparison) -> bool {
        shown.designs.len() > 1 && self.mode.and_then(|mode| shown.design(mode)).is_none()
    }

    pub fn impact<'a>(&self, shown: &'a Comparison) -> Option<&'a Impact> {
        self.design(shown).impact(self.cut.as_ref()?)
    }

    /// Mends the cut if there is one. Otherwise cuts the chosen link or, by default, the worst one.
    pub fn toggle_cut(&mut self, shown: &Comparison) {
        self.cut = match self.cut {
            Some(_) => None,
            None if self.is_chosen => Some(Failure::Link(self.link)),
            None => self.design(shown).gravest_failure(),
        };
    }

    /// Adapts the focus to new plans, keeping what still applies.
    pub fn follow(&mut self, previous: Option<&Comparison>, next: &Comparison) {
        let network = next.network();
        let is_new = previous.is_none_or(|previous| previous.network_stamp != next.network_stamp);
        if is_new {
            let Self { mode, shows_slots, .. } = *self;
            *self = Self { mode, shows_slots, picked_by: next.job, ..Self::default() };
        }
        if self.impact(next).is_none() {
            self.cut = None;
        }
        let [counter, co] =
            [Mode::Counter, Mode::Co].map(|mode| &next.design_or_first(Some(mode)).fibres_by_link);
        let shows_saving = |link: LinkId| (1..co[link]).contains(&counter[link]);
        let is_dull = self.picked_by == next.job && !shows_saving(self.link);
        if is_new || !self.is_chosen && (is_dull || counter[self.link].max(co[self.link]) == 0) {
            let imbalance = imbalance_by_link(&next.designs[0].plan);
            // Prefer a link that shows a saving, has few enough fibres to take in at a glance, and has
            // the most one-sided traffic.
            let rank = |&link: &LinkId| {
                let shows_saving = shows_saving(link);
                (
                    counter[link] == 0,
                    !shows_saving,
                    co[link].max(FEW_FIBRES),
                    Reverse(imbalance[link]),
                )
            };
            self.link = (0..network.links.len()).min_by_key(rank).unwrap_or(0);
        }
        self.pointed = None;
        self.pinned = None;
    }
}

/// For each link, how many more slots it carries one way than the other.
fn imbalance_by_link(plan: &Plan) -> Vec<u64> {
    let mut sums = vec![0_i64; plan.network.links.len()];
    for segment in plan.services.iter().flat_map(|service| service.working.segments()) {
        for at in &segment.cores {
            let sign = if at.hop.is_forward() { 1 } else { -1 };
            sums[at.hop.link()] += sign * i64::from(segment.slots);
        }
    }
    sums.into_iter().map(i64::unsigned_abs).collect()
}
