//! Whether the lengths can be those of links on the Earth, and between these nodes.

use std::ops::Range;

use contraflow_core::model::readable;

use crate::input::LengthUnit;
use crate::sketch::UnitBasis;
use crate::sketch::notes::tally;

const AROUND_THE_EARTH_KM: f64 = 40_075.0;
/// Ratios of length to distance on the map: in a real network, and if the lengths are metres.
const CREDIBLE: Range<f64> = 0.2..8.0;
const OF_METRES: Range<f64> = 700.0..4000.0;
/// Shorter distances say nothing, as coordinates are often rounded.
const LEAST_MAP_KM: f64 = 0.02;

/// A network's lengths, with the evidence to check them against.
pub(crate) struct LengthCheck {
    pub names: Vec<String>,
    /// The lengths as read, which [`Self::review`] corrects.
    pub lengths: Vec<Option<f64>>,
    /// Each link's distance along its route, or else the great circle.
    pub on_map: Vec<Option<f64>>,
    pub unit_basis: UnitBasis,
    pub are_degrees_guessed: bool,
    /// The unit that the user chose. Readers ignore it where the file names one.
    pub chosen: Option<LengthUnit>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    Plausible,
    /// The lengths were corrected or noted, and are now read in this unit.
    Remarked(LengthUnit),
    /// The lengths are trusted, so the coordinates cannot be degrees.
    NotDegrees,
    /// The user must choose the unit.
    Doubt {
        cause: String,
        likeliest: LengthUnit,
    },
}

impl LengthCheck {
    pub fn review(&mut self, notes: &mut Vec<String>) -> Verdict {
        let mut own_notes = Vec::new();
        let verdict = self.judge(&mut own_notes);
        match self.chosen {
            _ if verdict == Verdict::Plausible => {}
            Some(_) if self.unit_basis == UnitBasis::Chosen => {
                let problem = self.problem().filter(|_| !self.are_degrees_guessed);
                notes.extend(problem.map(|it| format!("{it} They were kept in the unit chosen.")));
                return Verdict::Plausible;
            }
            Some(unit) if verdict != Verdict::NotDegrees => {
                notes.extend(
                    self.problem()
                        .map(|it| format!("{it} They were read in {}, as chosen.", unit.name())),
                );
                self.convert(unit);
                return Verdict::Remarked(unit);
            }
            _ => {}
        }
        notes.append(&mut own_notes);
        match verdict {
            Verdict::Remarked(LengthUnit::Metres) => self.convert(LengthUnit::Metres),
            Verdict::Remarked(_) if self.prefers_map() => {
                self.lengths.fill(None);
            }
            _ => {}
        }
        verdict
    }

    fn judge(&self, notes: &mut Vec<String>) -> Verdict {
        let Some(problem) = self.problem() else {
            self.note_oddities(notes);
            return Verdict::Plausible;
        };
        let is_stated = self.unit_basis == UnitBasis::Stated;
        let mut remark = |consequence, unit| {
            notes.push(format!("{problem} {consequence}"));
            Verdict::Remarked(unit)
        };
        if self.are_metres() {
            remark("So they were taken as metres, not km.", LengthUnit::Metres)
        } else if self.prefers_map() {
            remark("So they were not used, and the links were measured on the map.", LengthUnit::Km)
        } else if self.has_outlier() {
            let cause =
                format!("{problem} Most others are credible, so correct that one in the file.");
            Verdict::Doubt { cause, likeliest: LengthUnit::Km }
        } else if self.longest() > AROUND_THE_EARTH_KM {
            Verdict::Doubt { cause: problem, likeliest: LengthUnit::Metres }
        } else if self.disagreement().is_none() {
            remark("They were kept, but may be weights or counts of hops.", LengthUnit::Km)
        } else if self.are_degrees_guessed {
            notes.push(
                "The coordinates do not fit the lengths as degrees, so they only shape the map."
                    .into(),
            );
            Verdict::NotDegrees
        } else if is_stated {
            remark("They were kept, as the file states their unit.", LengthUnit::Km)
        } else {
            let oddness = |&(_, km, map): &(usize, f64, f64)| (km / map).ln().abs();
            let example = self.pairs().max_by(|a, b| oddness(a).total_cmp(&oddness(b))).map(
                |(link, km, map)| {
                    format!(" {:.80} has {km}, and is {map:.0} km on the map.", self.names[link])
                },
            );
            let cause = format!(
                "{problem}{} Correct the lengths, or remove them to have the links measured.",
                example.unwrap_or_default()
            );
            Verdict::Doubt { cause, likeliest: LengthUnit::Km }
        }
    }

    /// What is wrong with the lengths as a whole.
    fn problem(&self) -> Option<String> {
        let ratio =
            |ratio: f64| if ratio < 10.0 { format!("{ratio:.1}") } else { format!("{ratio:.0}") };
        let placeholder = self.placeholder().filter(|_| match self.ratio() {
            Some(ratio) => !(0.8..3.0).contains(&ratio),
            None => self.known().count() > 2,
        });
        Some(match (placeholder, self.disagreement()) {
            (Some(length), _) => format!("The lengths are all {length}."),
            (_, Some(times)) if times > 1.0 => {
                format!(
                    "The lengths are about {} times the distances that the coordinates give.",
                    ratio(times)
                )
            }
            (_, Some(times)) => {
                format!(
                    "The coordinates give distances about {} times the lengths.",
                    ratio(1.0 / times.max(1e-9))
                )
            }
            _ => {
                let longest = self.longest();
                let is_vast = longest > AROUND_THE_EARTH_KM || self.are_metres();
                let link =
                    self.lengths.iter().position(|&km| km == Some(longest)).filter(|_| is_vast)?;
                format!(
                    "The lengths are too great for the Earth: {:.80} would be {} km long.",
                    self.names[link],
                    readable(longest)
                )
            }
        })
    }

    fn are_metres(&self) -> bool {
        let is_stated = self.unit_basis == UnitBasis::Stated;
        match self.ratio() {
            Some(ratio) => {
                OF_METRES.contains(&ratio)
                    && !(is_stated && self.are_degrees_guessed)
                    && self.placeholder().is_none()
            }
            None => {
                !is_stated
                    && median(self.known()).is_some_and(|km| km > AROUND_THE_EARTH_KM / 2.0)
                    && self.longest() < 1000.0 * AROUND_THE_EARTH_KM
            }
        }
    }

    /// Whether a length beyond the Earth is the fault of its row, and not of the unit.
    fn has_outlier(&self) -> bool {
        let Some(usual) = median(self.known()) else { return false };
        let are_others_km = match self.ratio() {
            Some(ratio) => CREDIBLE.contains(&ratio),
            None if self.unit_basis == UnitBasis::Stated => usual < AROUND_THE_EARTH_KM / 2.0,
            None => 100.0 * usual < self.longest() && usual < AROUND_THE_EARTH_KM / 20.0,
        };
        self.longest() > AROUND_THE_EARTH_KM && are_others_km
    }

    /// Whether to discard the lengths and measure the links on the map.
    fn prefers_map(&self) -> bool {
        let is_vague = self.unit_basis == UnitBasis::Vague && !self.are_degrees_guessed;
        let is_believed = self.unit_basis == UnitBasis::Stated && self.are_degrees_guessed;
        match self.placeholder() {
            Some(length) => self.ratio().is_some() && !(is_believed && length > 0.0),
            None => is_vague && self.disagreement().is_some(),
        }
    }

    /// Notes where coordinates contradict one link or the unit, though the whole is credible.
    fn note_oddities(&self, notes: &mut Vec<String>) {
        if self.are_degrees_guessed {
            return;
        }
        if self.unit_basis > UnitBasis::Chosen && self.ratio().is_some_and(|ratio| ratio < 0.85) {
            notes.push(
                "The lengths are shorter than the coordinates allow in km. They may be miles."
                    .into(),
            );
        }
        let is_odd = |km: f64, map: f64| km > 20.0 * map + 200.0 || 10.0 * km + 50.0 < map;
        let odd = self.pairs().filter(|&(_, km, map)| is_odd(km, map));
        let odd =
            odd.map(|(link, km, map)| format!("{}, {km} km against {map:.0}", self.names[link]));
        tally(notes, "Links whose length is far from what the coordinates give", odd);
    }

    fn convert(&mut self, unit: LengthUnit) {
        self.lengths.iter_mut().flatten().for_each(|length| *length = unit.to_km(*length));
    }

    /// The lengths, except negative ones, which are refused later with their place.
    fn known(&self) -> impl Iterator<Item = f64> {
        self.lengths.iter().flatten().copied().filter(|&km| km >= 0.0)
    }

    pub fn longest(&self) -> f64 {
        self.known().fold(0.0, f64::max)
    }

    /// The value of every length, if all are 0 or all are 1.
    fn placeholder(&self) -> Option<f64> {
        let first = self.known().next().filter(|&km| km == 0.0 || km == 1.0)?;
        self.lengths.iter().flatten().all(|&km| km == first).then_some(first)
    }

    /// The links that have both a length and a distance on the map.
    fn pairs(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let both = |link: usize| Some((link, self.lengths[link]?, self.on_map[link]?));
        (0..self.lengths.len())
            .filter_map(both)
            .filter(|&(_, km, map)| km >= 0.0 && map >= LEAST_MAP_KM)
    }

    fn ratio(&self) -> Option<f64> {
        let is_sound = self.lengths.iter().flatten().all(|&km| km >= 0.0);
        median(self.pairs().map(|(_, km, map)| km / map)).filter(|_| is_sound)
    }

    fn disagreement(&self) -> Option<f64> {
        self.ratio().filter(|ratio| !CREDIBLE.contains(ratio))
    }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
