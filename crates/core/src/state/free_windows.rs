//! Finds the windows that are free all along a route, a word of slots at a time.

use std::mem::take;

use super::lanes::all_ones_if;
use super::slot_sets::{WORD, for_words, spread_down};
use super::{LinkState, NetworkState, Offer};
use crate::model::{Direction, Hop};

/// Bit sets that are reused from one search for a free window to the next.
pub(crate) struct FreeWindows {
    /// The slots that are held on the hops that have just one core to take.
    held: Vec<u64>,
    /// The windows that some other hop lacks, and those that one such hop has.
    lacking: Vec<u64>,
    offered: Vec<u64>,
}

impl FreeWindows {
    pub fn new(slots: usize) -> Self {
        let set = vec![0; slots.div_ceil(WORD)];
        Self { held: set.clone(), lacking: set.clone(), offered: set }
    }

    /// The lowest window that some laid core of every hop has free, ignoring the crosstalk limit.
    #[inline(always)]
    pub fn first(&mut self, state: &NetworkState, route: &[Hop], width: usize) -> Option<usize> {
        for &hop in route {
            let (link, direction) = (state.link(hop.link()), state.direction(hop));
            match link.only_core(direction) {
                Some(core) => {
                    for (held, own) in self.held.iter_mut().zip(link.held_slots(core)) {
                        *held |= own;
                    }
                }
                None => self.add_lacking(link, direction, width),
            }
        }
        spread_down(&mut self.held, width);
        // This also leaves the sets empty for the next search.
        let mut first = usize::MAX;
        for (word, (held, lacking)) in self.held.iter_mut().zip(&mut self.lacking).enumerate() {
            let free = !(take(held) | take(lacking));
            first = first.min(
                (word * WORD + free.trailing_zeros() as usize) | all_ones_if::<usize>(free == 0),
            );
        }
        (first <= state.slots() - width).then_some(first)
    }

    fn add_lacking(&mut self, link: &LinkState, direction: Direction, width: usize) {
        link.offer(direction, width, |Offer { windows, .. }| {
            for_words(windows, |word, bits| self.offered[word] |= bits);
        });
        for (lacking, offered) in self.lacking.iter_mut().zip(&mut self.offered) {
            *lacking |= !take(offered);
        }
    }
}
