//! Removes from a hop's offers the windows in which the crosstalk of that link alone would break
//! the limit, for the new lightpath or for a neighbour.

use super::lanes::all_ones_if;
use super::margins::{LIT, Power, SETS};
use super::slot_sets::{SlotSets, runs};
use super::{LinkState, Offer};
use crate::model::Hop;

/// The most cores that fit round one core.
const MOST_NEIGHBOURS: usize = 6;

pub(super) struct CrosstalkFilter<'a> {
    link: &'a LinkState<'a>,
    hop: Hop,
    sets: &'a SlotSets<SETS>,
    /// For each number of lit neighbours that run the same way, how many opposite ones are too many.
    too_many: [usize; MOST_NEIGHBOURS + 1],
    /// How many slots the lightpath lights.
    lit: usize,
    /// The core that was judged last, and the slots that the lightpath must not light there.
    core: Option<usize>,
    barred: Vec<u64>,
}

impl<'a> CrosstalkFilter<'a> {
    /// A filter for a lightpath that may take the power `allowance`.
    #[inline(always)]
    pub fn new(
        link: &'a LinkState<'a>,
        hop: Hop,
        sets: &'a SlotSets<SETS>,
        [same_way, opposite]: [Power; 2],
        allowance: Power,
        width: usize,
    ) -> Self {
        let too_many = |same: usize| {
            let left = allowance - same as Power * same_way;
            (0..=MOST_NEIGHBOURS).take_while(|&count| count as Power * opposite <= left).count()
        };
        Self {
            link,
            hop,
            sets,
            too_many: std::array::from_fn(too_many),
            lit: link.lit(0..width).len(),
            core: None,
            barred: vec![0; sets.words()],
        }
    }

    /// Adds what is left of an offer to `narrowed`.
    #[inline(always)]
    pub fn narrow(&mut self, Offer { core, windows }: Offer, narrowed: &mut Vec<Offer>) {
        if self.core.replace(core) != Some(core) {
            self.bar(core);
        }
        runs(
            windows.start..windows.end - 1 + self.lit,
            |word| self.barred[word],
            |allowed| {
                if allowed.len() >= self.lit {
                    narrowed
                        .push(Offer { core, windows: allowed.start..allowed.end + 1 - self.lit });
                }
            },
        );
    }

    #[inline(always)]
    fn bar(&mut self, core: usize) {
        // For each way, the sets of the neighbours that have any light.
        let mut neighbours = [[&[][..]; MOST_NEIGHBOURS]; 2];
        let mut counts = [0; 2];
        for other in self.link.neighbours(core) {
            let way = usize::from(self.link.direction(other) != Some(self.hop.direction()));
            neighbours[way][counts[way]] = self.sets.of_core(other);
            counts[way] += usize::from(!self.link.occupants(other).is_empty());
        }
        // Mostly the neighbours need no counting: those that oppose do no harm, and of those that run
        // the same way, either one is too many or all are borne.
        let too_many = &self.too_many[..=counts[0]];
        let is_borne = |&too_many: &usize| too_many > counts[1];
        let is_one_too_many = too_many.get(1) == Some(&0);
        if is_borne(&too_many[0]) && (is_one_too_many || too_many.iter().all(is_borne)) {
            self.barred.fill(0);
            let own = self.sets.of_core(core);
            for (way, neighbours) in neighbours.iter().enumerate() {
                let bars_light = all_ones_if::<u64>(is_one_too_many && way == 0);
                for sets in &neighbours[..counts[way]] {
                    for ((barred, sets), own) in self.barred.iter_mut().zip(*sets).zip(own) {
                        *barred |= sets[way] & !own[LIT] | sets[LIT] & bars_light;
                    }
                }
            }
            return;
        }
        for (word, (barred, own)) in self.barred.iter_mut().zip(self.sets.of_core(core)).enumerate()
        {
            let mut fragile = 0;
            // For each way and count, the slots that at least that many neighbours light.
            let mut at_least = [[0; MOST_NEIGHBOURS + 2]; 2];
            for (way, at_least) in at_least.iter_mut().enumerate() {
                at_least[0] = u64::MAX;
                for sets in &neighbours[way][..counts[way]] {
                    fragile |= sets[word][way];
                    for count in (1..=MOST_NEIGHBOURS).rev() {
                        at_least[count] |= at_least[count - 1] & sets[word][LIT];
                    }
                }
            }
            // A slot that a shared backup lights already leaks no more for having another.
            *barred = fragile & !own[LIT];
            for (same, &too_many) in self.too_many[..=counts[0]].iter().enumerate() {
                *barred |= at_least[0][same] & at_least[1][too_many];
            }
        }
    }
}
