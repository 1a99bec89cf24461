//! A spectrum that only counts overlaps. Lightpaths are intervals and may change core at a node, so
//! a hop needs exactly as many cores as its deepest overlap.

use std::ops::Range;

use super::{BASE_WEIGHT, Need, Spectrum, add_hop, reweighed};
use crate::model::Hop;
use crate::solve::Problem;
use crate::state::LightpathId;
use crate::state::lanes::{BLOCK, Block, map2, table};

/// Each free core halves a slot's cost this many times. Charging for nearly full slots keeps the
/// depth even, and a tight design then fits several times as fast.
const SOFTNESS: u32 = 2;

/// The spectrum of all cores of one hop.
struct Channel {
    /// Cores still free in each slot; negative if it is overfull.
    free_cores: Vec<i32>,
    weights: Vec<u32>,
    /// The prefix sums of the slots' costs. The sums may wrap, but their differences never do.
    sums: Vec<Block<u32>>,
    overfull: u32,
    users: Vec<u32>,
}

impl Channel {
    #[inline(always)]
    fn change(&mut self, window: Range<usize>, by: i32) {
        for free_cores in &mut self.free_cores[window.clone()] {
            self.overfull =
                self.overfull + u32::from(*free_cores + by < 0) - u32::from(*free_cores < 0);
            *free_cores += by;
        }
        self.resum(window);
    }

    #[inline(always)]
    fn resum(&mut self, window: Range<usize>) {
        let sums = self.sums.as_flattened_mut();
        let mut sum = sums[window.start];
        let old = sums[window.end];
        let slots = self.free_cores[window.clone()].iter().zip(&self.weights[window.clone()]);
        for (next, (&free_cores, &weight)) in sums[window.start + 1..].iter_mut().zip(slots) {
            sum = sum.wrapping_add(weight >> (SOFTNESS * free_cores.clamp(0, 15) as u32));
            *next = sum;
        }
        let rise = sum.wrapping_sub(old);
        let next_block = window.end / BLOCK + 1;
        if rise != 0 {
            sums[window.end + 1..next_block * BLOCK]
                .iter_mut()
                .for_each(|sum| *sum = sum.wrapping_add(rise));
            self.sums[next_block..]
                .iter_mut()
                .for_each(|sums| *sums = map2(*sums, [rise; BLOCK], u32::wrapping_add));
        }
    }
}

pub(in crate::solve::search) struct Depths<'a> {
    problem: &'a Problem,
    channels: Vec<Channel>,
    windows: Vec<Range<usize>>,
}

impl<'a> Depths<'a> {
    /// An empty spectrum with the given cores on each hop.
    pub fn new(problem: &'a Problem, cores: &[u32]) -> Self {
        let channel = |&cores: &u32| {
            let slots = if cores == 0 { 0 } else { problem.slots() };
            let mut channel = Channel {
                free_cores: vec![cores as i32; slots],
                weights: vec![BASE_WEIGHT; slots],
                sums: table(slots + BLOCK),
                overfull: 0,
                users: Vec::new(),
            };
            channel.resum(0..slots);
            channel
        };
        Self {
            problem,
            channels: cores.iter().map(channel).collect(),
            windows: vec![0..0; problem.lightpaths()],
        }
    }
}

impl Spectrum for Depths<'_> {
    #[inline(always)]
    fn add_costs(
        &mut self,
        hop: Hop,
        need: Need,
        costs: &mut [Block<u32>],
        ticks: &mut usize,
    ) -> u32 {
        let starts = &self.channels[self.problem.channel(hop).index()].sums;
        let (ends, _) = starts.as_flattened()[need.width..].as_chunks::<BLOCK>();
        *ticks += 20 + (self.problem.slots() + 1 - need.width) / 8;
        add_hop(
            costs,
            starts.iter().zip(ends).map(|(start, end)| map2(*end, *start, u32::wrapping_sub)),
        )
    }

    #[inline(always)]
    fn place(&mut self, id: LightpathId, route: &[Hop], first_slot: usize, need: Need) -> usize {
        self.windows[id] = first_slot..first_slot + need.width;
        for &hop in route {
            let channel = &mut self.channels[self.problem.channel(hop).index()];
            channel.change(self.windows[id].clone(), -1);
            channel.users.push(id as u32);
        }
        0
    }

    #[inline(always)]
    fn release(&mut self, id: LightpathId, route: &[Hop]) {
        for &hop in route {
            let channel = &mut self.channels[self.problem.channel(hop).index()];
            channel.change(self.windows[id].clone(), 1);
            if let Some(place) = channel.users.iter().rposition(|&user| user as usize == id) {
                channel.users.swap_remove(place);
            }
        }
    }

    fn clashes(&self, id: LightpathId, route: &[Hop]) -> bool {
        let mut channels =
            route.iter().map(|&hop| &self.channels[self.problem.channel(hop).index()]);
        channels.any(|channel| {
            channel.overfull > 0
                && channel.free_cores[self.windows[id].clone()]
                    .iter()
                    .any(|&free_cores| free_cores < 0)
        })
    }

    fn list_clashes(&mut self, clashing: &mut Vec<LightpathId>) -> usize {
        let mut ticks = self.channels.len();
        let mut before = Vec::new();
        for channel in self.channels.iter().filter(|channel| channel.overfull > 0) {
            before.clear();
            before.push(0);
            before.extend(channel.free_cores.iter().scan(0, |count, &free_cores| {
                *count += u32::from(free_cores < 0);
                Some(*count)
            }));
            let users = channel.users.iter().map(|&user| user as usize);
            clashing.extend(
                users.filter(|&user| {
                    before[self.windows[user].start] < before[self.windows[user].end]
                }),
            );
            ticks += channel.free_cores.len() + 4 * channel.users.len();
        }
        ticks
    }

    fn reweigh(&mut self, fades: bool) -> usize {
        let mut ticks = 0;
        for channel in self.channels.iter_mut().filter(|channel| channel.overfull > 0 || fades) {
            for (weight, &free_cores) in channel.weights.iter_mut().zip(&channel.free_cores) {
                *weight = reweighed(*weight, free_cores < 0, fades);
            }
            channel.resum(0..channel.free_cores.len());
            ticks += channel.free_cores.len();
        }
        ticks
    }

    fn cores(&self, _: LightpathId) -> Vec<usize> {
        Vec::new()
    }

    fn load(&self, hop: Hop) -> usize {
        self.channels[hop.index()].users.iter().map(|&user| self.windows[user as usize].len()).sum()
    }

    fn overflow(&self, hop: Hop) -> usize {
        let Channel { weights, overfull, .. } = &self.channels[hop.index()];
        // The weights record where clashes have lasted.
        if *overfull == 0 {
            0
        } else {
            weights.iter().map(|&it| (it - BASE_WEIGHT + 1) as usize).sum()
        }
    }

    fn resize(&mut self, hop: Hop, from: u32, to: u32) {
        self.channels[hop.index()].change(0..self.problem.slots(), to as i32 - from as i32);
    }
}
