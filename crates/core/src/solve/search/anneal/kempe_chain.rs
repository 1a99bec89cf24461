//! A move in which two cores of one direction trade a chain of overlapping lightpaths.

use std::ops::Range;

use super::{Annealer, Move, Pick};
use crate::model::LinkId;
use crate::state::{LinkState, Occupant};

pub(super) struct KempeChain {
    link: LinkId,
    cores: [usize; 2],
    /// The indices of the chain's occupants in each core.
    places: [Range<usize>; 2],
    gain: i64,
}

impl Move for KempeChain {
    #[inline(always)]
    fn propose(annealer: &mut Annealer, pick: Pick) -> Option<Self> {
        let link = annealer.state.link(pick.link);
        let cores = [pick.core, pick.other];
        let direction = link.direction(pick.core)?;
        if pick.core == pick.other || link.direction(pick.other) != Some(direction) {
            annealer.ticks += 40;
            return None;
        }
        let places = chain(link, cores, annealer.state.lightpath(pick.lightpath)?.window());
        let occupants = occupants(link, cores, &places);
        annealer.ticks += 120 + 30 * (occupants[0].len() + occupants[1].len());
        if (0..2).any(|side| annealer.holds_kept(pick.link, cores[side], occupants[side])) {
            return None;
        }

        // The exposures count the chain's light on itself, which the trade leaves as it is.
        let mut gain = -2 * link.factor(cores, occupants) as i64;
        let weight = i64::from(link.weight(cores));
        for (side, occupants) in occupants.iter().enumerate() {
            for occupant in *occupants {
                let window = occupant.window();
                let exposure = |core| i64::from(link.exposure(core, direction, &window));
                let own_light = weight * link.lit(window.clone()).len() as i64;
                gain += exposure(cores[side]) - (exposure(cores[1 - side]) - own_light);
            }
        }
        Some(Self { link: pick.link, cores, places, gain })
    }

    #[inline(always)]
    fn gain(&self) -> i64 {
        self.gain
    }

    #[inline(always)]
    fn apply(self, annealer: &mut Annealer) {
        let link = annealer.state.link(self.link);
        let [out, back] = occupants(link, self.cores, &self.places).map(<[_]>::to_vec);
        annealer.state.trade(self.link, self.cores, [&out, &back]);
        annealer.ticks += (out.len() + back.len()) * 2 * (90 + annealer.problem.fibre.cores() * 10);
    }
}

/// Widens `slots` until no occupant of either core crosses an end, and returns their indices.
#[inline(always)]
fn chain(link: &LinkState, [a, b]: [usize; 2], mut slots: Range<usize>) -> [Range<usize>; 2] {
    loop {
        let before = slots.clone();
        let places = [widen(link, a, &mut slots), widen(link, b, &mut slots)];
        if slots == before {
            return places;
        }
    }
}

/// Widens `slots` over the occupants of a core that overlap them, and returns their indices.
#[inline(always)]
fn widen(link: &LinkState, core: usize, slots: &mut Range<usize>) -> Range<usize> {
    let places = link.overlapping(core, slots);
    let occupants = &link.occupants(core)[places.clone()];
    if let Some((low, high)) = occupants.first().zip(occupants.last()) {
        *slots = slots.start.min(low.window().start)..slots.end.max(high.window().end);
    }
    places
}

#[inline(always)]
fn occupants<'a>(
    link: &'a LinkState,
    [a, b]: [usize; 2],
    places: &[Range<usize>; 2],
) -> [&'a [Occupant]; 2] {
    [&link.occupants(a)[places[0].clone()], &link.occupants(b)[places[1].clone()]]
}
