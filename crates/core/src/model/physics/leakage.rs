//! The crosstalk in dB of a finished plan's lightpaths.

use std::collections::HashMap;
use std::ops::Range;

use crate::model::{CoreRef, Error, Fibre, LinkId, Plan, Slots};

pub fn decibels(ratio: f64) -> f64 {
    10.0 * libm::log10(ratio)
}

/// A lightpath that disturbs another in one link.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub lightpath: usize,
    pub at: CoreRef,
    pub is_same_way: bool,
    /// As a share of the signal, in each of the slots that both light.
    pub power: f64,
    slots: Range<Slots>,
}

pub struct Leakage<'a> {
    plan: &'a Plan,
    fibre: Fibre,
    leaks: Vec<[f64; 2]>,
    /// By link, fibre and core: the lightpaths, from the lowest slot up.
    cores: HashMap<(LinkId, u32, u32), Vec<User>>,
}

struct User {
    lightpath: usize,
    at: CoreRef,
    slots: Range<Slots>,
}

/// A slot that several backups share counts once, for the first of them.
fn count_once(users: &mut Vec<User>) {
    users.sort_by_key(|user| user.slots.start);
    let mut counted = 0;
    users.retain_mut(|user| {
        user.slots.start = user.slots.start.max(counted);
        counted = counted.max(user.slots.end);
        !user.slots.is_empty()
    });
}

impl<'a> Leakage<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self, Error> {
        let mut cores: HashMap<_, Vec<_>> = HashMap::new();
        for (index, lightpath) in plan.lightpaths.iter().enumerate() {
            for &at in &lightpath.cores {
                let user = User { lightpath: index, at, slots: lightpath.lit(plan.settings.guard) };
                cores.entry((at.hop.link(), at.fibre, at.core)).or_default().push(user);
            }
        }
        cores.values_mut().for_each(count_once);
        let leaks = plan
            .network
            .links
            .iter()
            .map(|link| plan.settings.physics.leaks(link.metres))
            .collect();
        Ok(Self { plan, fibre: plan.settings.fibre()?, leaks, cores })
    }

    fn sources(&self, index: usize) -> Vec<Source> {
        let own = self.plan.lightpaths[index].lit(self.plan.settings.guard);
        let mut sources = Vec::new();
        for at in &self.plan.lightpaths[index].cores {
            let link = at.hop.link();
            for users in self
                .fibre
                .neighbours(at.core as usize)
                .iter()
                .filter_map(|&core| self.cores.get(&(link, at.fibre, core as u32)))
            {
                let users = &users[users.partition_point(|user| user.slots.end <= own.start)..];
                for user in users.iter().take_while(|user| user.slots.start < own.end) {
                    let is_same_way = user.at.hop == at.hop;
                    sources.push(Source {
                        lightpath: user.lightpath,
                        at: user.at,
                        is_same_way,
                        power: self.leaks[link][usize::from(!is_same_way)],
                        slots: user.slots.start.max(own.start)..user.slots.end.min(own.end),
                    });
                }
            }
        }
        sources
    }

    /// The lightpaths that disturb one in its worst slot, the strongest first.
    pub fn worst_sources(&self, index: usize) -> Vec<Source> {
        let mut sources = self.sources(index);
        let lightpath = &self.plan.lightpaths[index];
        let mut powers = vec![0.0; lightpath.reserved as usize];
        for source in &sources {
            source
                .slots
                .clone()
                .for_each(|slot| powers[(slot - lightpath.first_slot) as usize] += source.power);
        }
        let worst = (lightpath.first_slot..).zip(powers).max_by(|a, b| a.1.total_cmp(&b.1));
        sources.retain(|source| worst.is_some_and(|(slot, _)| source.slots.contains(&slot)));
        sources.sort_by(|a, b| b.power.total_cmp(&a.power));
        sources
    }

    /// A lightpath's crosstalk in its worst slot; none if nothing leaks into it.
    pub fn decibels(&self, index: usize) -> Option<f64> {
        let power: f64 = self.worst_sources(index).iter().map(|source| source.power).sum();
        (power > 0.0).then(|| decibels(power))
    }
}
