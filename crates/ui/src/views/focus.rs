use contraflow_core::LinkId;
use contraflow_figures::Target;
use contraflow_figures::topology::Viewport;

use crate::comparison::Comparison;
use crate::dom;

/// What the user is looking at.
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
}

impl Focus {
    pub fn lit(&self) -> Option<Target> {
        self.pointed.or(self.pinned)
    }

    pub fn choose_link(&mut self, link: LinkId) {
        (self.link, self.is_chosen, self.page) = (link, true, 0);
    }

    /// Keeps what still makes sense in new plans.
    pub fn follow(&mut self, previous: Option<&Comparison>, next: &Comparison) {
        let network = next.network();
        let is_new = previous.is_none_or(|previous| previous.network() != network);
        if is_new {
            *self = Self::default();
            dom::set_options(
                "link",
                (0..network.links.len()).map(|link| (link, network.link_name(link))),
            );
        }
        let (counter, co) = (&next.fibres_by_link[0], &next.fibres_by_link[1]);
        if is_new || !(self.is_chosen || counter[self.link].min(co[self.link]) > 0) {
            // One that shows a saving, in few enough fibres to take in at a glance.
            let rank = |&link: &LinkId| (counter[link] == 0, counter[link] >= co[link], co[link]);
            self.link = (0..network.links.len()).min_by_key(rank).unwrap_or(0);
        }
        (self.pointed, self.pinned) = (None, None);
    }
}
