use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::LightpathId;
use crate::model::{CoreRef, Hop, LinkId, Plan, Route, Segment, Tally};

/// Where one lightpath lies. In the conventional mode it stands for its mirror image too.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placement {
    pub route: Route,
    pub first_slot: usize,
    /// The slots held, guard included.
    pub width: usize,
    /// The core on each hop, as fibre × cores of a fibre + core. In the conventional mode the fibre
    /// is a pair.
    pub cores: Vec<usize>,
    /// The place of its format in the table, unless that is just the densest that reaches.
    pub format: Option<usize>,
}

impl Placement {
    /// The placement of a plan's segment. `renumber` is given a link and a fibre, or conventional
    /// pair, of the plan, and tells its number in the state.
    pub fn of(plan: &Plan, segment: &Segment, renumber: impl Fn(LinkId, u32) -> usize) -> Self {
        let core = |at: &CoreRef| {
            let fibre = renumber(at.hop.link(), at.fibre / plan.rules.mode.copies());
            fibre * plan.catalogue.fibre.cores as usize + at.core as usize
        };
        Self {
            route: segment.route(),
            first_slot: segment.first_slot as usize,
            width: segment.reserved as usize,
            cores: segment.cores.iter().map(core).collect(),
            format: segment.format,
        }
    }

    #[inline(always)]
    pub fn window(&self) -> Range<usize> {
        self.first_slot..self.first_slot + self.width
    }

    /// Each hop with its core.
    #[inline(always)]
    pub fn hops(&self) -> impl Iterator<Item = (Hop, usize)> {
        self.route.iter().copied().zip(self.cores.iter().copied())
    }
}

/// A state in brief, as methods hand it on: a placement for each lightpath, and no dark fibre.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Solution {
    pub tally: Tally,
    pub placements: Vec<Placement>,
    /// The backup of each placement, or an empty list.
    pub backups: Vec<Option<Placement>>,
}

impl Solution {
    /// The placements and then the backups, with the numbers that they have in a state.
    pub fn lightpaths(&self) -> impl Iterator<Item = (LightpathId, &Placement)> {
        let all = self.placements.iter().map(Some).chain(self.backups.iter().map(Option::as_ref));
        all.enumerate().filter_map(|(id, placement)| Some((id, placement?)))
    }
}
