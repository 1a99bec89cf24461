//! The share of the time that each demand is served, while links are cut and mended independently.

use std::collections::{BTreeSet, HashMap};

use crate::model::{Lightpath, LinkId, Outcome, Refusal, within};

const HOURS_OF_A_YEAR: f64 = 8760.0;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reliability {
    /// A link is cut once for every so many km and years that it is up.
    pub km_years_per_cut: f64,
    pub repair_hours: f64,
}

impl Default for Reliability {
    fn default() -> Self {
        Self { km_years_per_cut: 500.0, repair_hours: 12.0 }
    }
}

impl Reliability {
    pub fn new(km_years_per_cut: f64, repair_hours: f64) -> Result<Self, Refusal> {
        within(
            "km-years-per-cut",
            "the number of km-years per cut",
            km_years_per_cut,
            0.001,
            1e12,
        )?;
        within("repair-hours", "the number of hours for a repair", repair_hours, 0.0, 1e6)?;
        Ok(Self { km_years_per_cut, repair_hours })
    }

    /// The minutes of a year without service.
    pub fn minutes_down(availability: f64) -> f64 {
        (1.0 - availability) * HOURS_OF_A_YEAR * 60.0
    }

    fn of_link(self, km: f64) -> f64 {
        1.0 / (1.0 + km / self.km_years_per_cut * self.repair_hours / HOURS_OF_A_YEAR)
    }
}

impl Outcome {
    /// For each demand, with the place of its lightpath. A shared backup counts only while all others
    /// that hold any of its slots are still on their working routes: the worst case, as if they came first.
    pub fn availability(&self, reliability: Reliability) -> Vec<(usize, f64)> {
        let all_up = |links: BTreeSet<LinkId>| {
            links
                .into_iter()
                .map(|link| reliability.of_link(self.plan.network.links[link].km()))
                .product::<f64>()
        };
        let rivals = self.rivals();
        let of_lightpath = |place: usize, lightpath: &Lightpath| {
            let working = all_up(BTreeSet::from_iter(links(lightpath)));
            let Some(backup) = self.backup(place) else { return working };
            let theirs =
                rivals[place].iter().flat_map(|&rival| links(&self.plan.lightpaths[rival]));
            working + (1.0 - working) * all_up(BTreeSet::from_iter(links(backup).chain(theirs)))
        };
        let demands = self.plan.lightpaths.iter().enumerate().filter(|(_, it)| it.slots > 0);
        demands.map(|(place, lightpath)| (place, of_lightpath(place, lightpath))).collect()
    }

    /// For each lightpath, those whose backups hold any slot of its own backup.
    pub fn rivals(&self) -> Vec<BTreeSet<usize>> {
        let mut holders = HashMap::<_, Vec<_>>::new();
        for (place, backup) in self.protected().zip(self.backups.iter().flatten()) {
            for at in &backup.cores {
                holders.entry(at).or_default().push((
                    backup.first_slot,
                    backup.first_slot + backup.reserved,
                    place,
                ));
            }
        }
        let mut rivals = vec![BTreeSet::new(); self.plan.lightpaths.len()];
        for mut holders in holders.into_values() {
            holders.sort();
            for (index, &(_, end, own)) in holders.iter().enumerate() {
                for &(.., other) in
                    holders[index + 1..].iter().take_while(|&&(first, ..)| first < end)
                {
                    rivals[own].insert(other);
                    rivals[other].insert(own);
                }
            }
        }
        rivals
    }
}

fn links(lightpath: &Lightpath) -> impl Iterator<Item = LinkId> {
    lightpath.cores.iter().map(|at| at.hop.link())
}
