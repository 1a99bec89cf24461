//! The crosstalk in dB of a finished plan's lightpaths.

use std::collections::HashMap;
use std::ops::Range;

use super::decibels;
use crate::model::{CoreRef, Fibre, LinkId, Plan, Refusal, Segment};

/// The light that one lightpath passes to another in one link.
#[derive(Clone, Debug, PartialEq)]
pub struct Leak {
    /// The place of the lightpath that disturbs.
    pub lightpath: usize,
    pub at: CoreRef,
    pub is_same_way: bool,
    /// The power as a share of the signal, in each of the slots that both light.
    pub power: f64,
    slots: Range<u32>,
}

/// Finds what leaks into each lightpath of a plan.
pub struct Leakage {
    segments: Vec<Segment>,
    guard: u32,
    fibre: Fibre,
    /// For each link, the power from a neighbour that runs the same way, and from one that opposes.
    powers: Vec<[f64; 2]>,
    /// By link, fibre and core: the lightpaths, from the lowest slot up.
    cores: HashMap<(LinkId, u32, u32), Vec<Holder>>,
}

struct Holder {
    lightpath: usize,
    at: CoreRef,
    slots: Range<u32>,
}

/// A slot that several backups share counts once, for the first of them.
fn count_once(holders: &mut Vec<Holder>) {
    holders.sort_by_key(|holder| holder.slots.start);
    let mut counted = 0;
    holders.retain_mut(|holder| {
        holder.slots.start = holder.slots.start.max(counted);
        counted = counted.max(holder.slots.end);
        !holder.slots.is_empty()
    });
}

impl Leakage {
    pub fn new(plan: &Plan) -> Result<Self, Refusal> {
        let segments = Vec::from_iter(plan.lightpaths().map(|lightpath| lightpath.segment.clone()));
        let guard = plan.rules.guard;
        let mut cores: HashMap<_, Vec<_>> = HashMap::new();
        for (index, segment) in segments.iter().enumerate() {
            for &at in &segment.cores {
                let holder = Holder { lightpath: index, at, slots: segment.lit(guard) };
                cores.entry((at.hop.link(), at.fibre, at.core)).or_default().push(holder);
            }
        }
        cores.values_mut().for_each(count_once);
        let powers = plan.network.links.iter().map(|link| plan.catalogue.leaks(link)).collect();
        Ok(Self { segments, guard, fibre: plan.catalogue.cross_section()?, powers, cores })
    }

    fn leaks(&self, index: usize) -> Vec<Leak> {
        let own = self.segments[index].lit(self.guard);
        let mut leaks = Vec::new();
        for at in &self.segments[index].cores {
            let link = at.hop.link();
            for holders in self
                .fibre
                .neighbours(at.core as usize)
                .iter()
                .filter_map(|&core| self.cores.get(&(link, at.fibre, core as u32)))
            {
                let holders =
                    &holders[holders.partition_point(|holder| holder.slots.end <= own.start)..];
                for holder in holders.iter().take_while(|holder| holder.slots.start < own.end) {
                    let is_same_way = holder.at.hop == at.hop;
                    leaks.push(Leak {
                        lightpath: holder.lightpath,
                        at: holder.at,
                        is_same_way,
                        power: self.powers[link][usize::from(!is_same_way)],
                        slots: holder.slots.start.max(own.start)..holder.slots.end.min(own.end),
                    });
                }
            }
        }
        leaks
    }

    /// The leaks into a lightpath in its worst slot, the strongest first.
    pub fn worst_leaks(&self, index: usize) -> Vec<Leak> {
        let mut leaks = self.leaks(index);
        let segment = &self.segments[index];
        let mut powers = vec![0.0; segment.reserved as usize];
        for leak in &leaks {
            leak.slots
                .clone()
                .for_each(|slot| powers[(slot - segment.first_slot) as usize] += leak.power);
        }
        let worst = (segment.first_slot..).zip(powers).max_by(|a, b| a.1.total_cmp(&b.1));
        leaks.retain(|leak| worst.is_some_and(|(slot, _)| leak.slots.contains(&slot)));
        leaks.sort_by(|a, b| b.power.total_cmp(&a.power));
        leaks
    }

    /// A lightpath's crosstalk in its worst slot; none if nothing leaks into it.
    pub fn decibels(&self, index: usize) -> Option<f64> {
        let power: f64 = self.worst_leaks(index).iter().map(|leak| leak.power).sum();
        (power > 0.0).then(|| decibels(power))
    }
}

impl Plan {
    /// Each lightpath's crosstalk in dB, in its worst slot; none if it has no lit neighbour.
    pub fn decibels(&self) -> Vec<Option<f64>> {
        let leakage = Leakage::new(self).ok();
        (0..self.lightpaths().count()).map(|index| leakage.as_ref()?.decibels(index)).collect()
    }
}
