//! The share of the time that each demand is served, while links are cut and mended independently.

use std::collections::{BTreeSet, HashMap};

use crate::model::{LinkId, Path, Plan, Refusal, Service, within};

const HOURS_OF_A_YEAR: f64 = 8760.0;

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reliability {
    /// The kilometres × years in service between two cuts, on average.
    pub km_years_per_cut: f64,
    pub repair_hours: f64,
}

impl Default for Reliability {
    fn default() -> Self {
        Self { km_years_per_cut: 500.0, repair_hours: 12.0 }
    }
}

impl Reliability {
    #[doc(hidden)]
    pub fn checked(km_years_per_cut: f64, repair_hours: f64) -> Result<Self, Refusal> {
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

impl Plan {
    /// The place and the availability of each demand's service. A shared backup counts only while its
    /// rivals are still on their working routes, which is the worst case: as if they came first.
    pub fn availability(&self, reliability: Reliability) -> Vec<(usize, f64)> {
        let all_up = |links: BTreeSet<LinkId>| {
            let lengths = links.into_iter().map(|link| self.network.links[link].length);
            lengths.map(|length| reliability.of_link(length.km())).product::<f64>()
        };
        let rivals = self.rivals();
        let of_service = |place: usize, service: &Service| {
            let working = all_up(links(&service.working).collect());
            let Some(backup) = &service.backup else { return working };
            let theirs =
                rivals[place].iter().flat_map(|&rival| links(&self.services[rival].working));
            working + (1.0 - working) * all_up(links(backup).chain(theirs).collect())
        };
        let asked = self.services.iter().enumerate().filter(|(_, service)| service.is_asked());
        asked.map(|(place, service)| (place, of_service(place, service))).collect()
    }

    /// For each service, the services whose backups hold any slot of its own backup.
    pub fn rivals(&self) -> Vec<BTreeSet<usize>> {
        let mut holders = HashMap::<_, Vec<_>>::new();
        for backup in self.lightpaths().filter(|lightpath| lightpath.is_backup) {
            let window = backup.segment.window();
            for at in &backup.segment.cores {
                holders.entry(at).or_default().push((window.start, window.end, backup.service));
            }
        }
        let mut rivals = vec![BTreeSet::new(); self.services.len()];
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

fn links(path: &Path) -> impl Iterator<Item = LinkId> {
    path.cores().map(|at| at.hop.link())
}
