//! The link, the lightpath, the cut and the part of the map that the user is looking at.

use contraflow_core::{Failure, Impact, LinkId, Mode, NodeId};
use contraflow_figures::Target;
use contraflow_figures::topology::Viewport;

use crate::state::comparison::Comparison;
use crate::state::design::Design;

#[derive(Default)]
pub struct Focus {
    pub link: LinkId,
    /// Whether the user chose the link. Until then it is one that both designs use.
    is_chosen: bool,
    /// Of the link's fibres.
    pub page: u32,
    pub pointed: Option<Target>,
    /// Stays lit when the pointer leaves.
    pub pinned: Option<Target>,
    pub viewport: Viewport,
    /// The node that the user has looked for by its name.
    pub found: Option<NodeId>,
    /// The design whose map, cut and bill are shown.
    pub mode: Option<Mode>,
    /// While there is one, a click on the map cuts another link.
    pub cut: Option<Failure>,
    /// In an exercise, a click on a link takes a fibre back and does not lay one.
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

    pub fn impact<'a>(&self, shown: &'a Comparison) -> Option<&'a Impact> {
        self.design(shown).impact(self.cut.as_ref()?)
    }

    /// Mends the cut, or else cuts the link that the user has chosen, or else where it hurts most.
    pub fn toggle_cut(&mut self, shown: &Comparison) {
        self.cut = match self.cut {
            Some(_) => None,
            None if self.is_chosen => Some(Failure::Link(self.link)),
            None => self.design(shown).gravest_failure(),
        };
    }

    /// Keeps what still makes sense in new plans.
    pub fn follow(&mut self, previous: Option<&Comparison>, next: &Comparison) {
        let network = next.network();
        let is_new = previous.is_none_or(|previous| previous.network_stamp != next.network_stamp);
        if is_new {
            *self = Self { mode: self.mode, ..Self::default() };
        }
        if self.impact(next).is_none() {
            self.cut = None;
        }
        let [counter, co] =
            [Mode::Counter, Mode::Co].map(|mode| &next.design_or_first(Some(mode)).fibres_by_link);
        if is_new || !(self.is_chosen || counter[self.link].min(co[self.link]) > 0) {
            // One that shows a saving, in few enough fibres to take in at a glance.
            let rank = |&link: &LinkId| (counter[link] == 0, counter[link] >= co[link], co[link]);
            self.link = (0..network.links.len()).min_by_key(rank).unwrap_or(0);
        }
        self.pointed = None;
        self.pinned = None;
    }
}
