//! What each route allows a lightpath: its formats, its width, and the crosstalk that it bears.

use super::ratio;
use crate::model::{Catalogue, Hop, Link, LinkId, Network, Rules};

/// What a route uses up of a format's reach: its metres or, if noise decides, its noise in whole
/// quanta. Either adds up link by link.
pub(crate) type Impairment = u64;

const NOISE_QUANTUM: f64 = 1e-9;
/// A noise past any format's reach, and small enough that sums cannot overflow.
const MOST_NOISE: f64 = 20.0;

struct Format {
    /// The size that one slot carries.
    rate: u32,
    /// The most impairment that the format bears; none if even the terminals are too noisy for it.
    reach: Option<Impairment>,
    /// The crosstalk that the format bears on a route of no impairment, as a share of the signal.
    tolerance: f64,
}

/// The formats that routes allow. The methods take a demand's size as an
/// [amount](crate::model::Size::amount).
pub(crate) struct Optics {
    links: Vec<Impairment>,
    /// The formats in the catalogue's order. Demands in slots have none.
    formats: Vec<Format>,
    /// The places of the formats, the densest first.
    by_density: Vec<usize>,
    /// What one unit of impairment takes from a format's tolerance.
    noise_of_a_unit: f64,
    tolerance_in_slots: f64,
    guard: u64,
    slots: u64,
}

impl Optics {
    pub fn new(network: &Network, catalogue: &Catalogue, rules: &Rules) -> Self {
        let is_by_noise = rules.is_by_noise();
        let impairment = |link: &Link| {
            let noise = || catalogue.link_noise(link).total().min(MOST_NOISE) / NOISE_QUANTUM;
            if is_by_noise { noise().ceil() as Impairment } else { link.length.metres() }
        };
        let modulations = if rules.in_gbps() { &catalogue.formats[..] } else { &[] };
        let format = |place: usize| {
            let modulation = &modulations[place];
            let rate = modulation.mbps_per_slot();
            if !is_by_noise {
                let tolerance = ratio(modulation.threshold_db);
                return Format { rate, reach: Some(modulation.reach_metres()), tolerance };
            }
            let bearable = |snr: f64| ratio(-snr) - catalogue.terminal_noise();
            let reach = bearable(catalogue.snr_db_for(place) + rules.margin) / NOISE_QUANTUM;
            let reach = (reach >= 0.0).then_some(reach as Impairment);
            Format { rate, reach, tolerance: bearable(catalogue.snr_db_for(place)) }
        };
        let mut by_density = Vec::from_iter(0..modulations.len());
        let rate = |place: usize| modulations[place].gbps_per_slot;
        by_density.sort_by(|&a, &b| rate(b).total_cmp(&rate(a)));
        Self {
            links: network.links.iter().map(impairment).collect(),
            formats: (0..modulations.len()).map(format).collect(),
            by_density,
            noise_of_a_unit: if is_by_noise { NOISE_QUANTUM } else { 0.0 },
            tolerance_in_slots: ratio(rules.threshold_db.unwrap_or(0.0)),
            guard: rules.guard.into(),
            slots: rules.slots.into(),
        }
    }

    /// Demands in slots have no formats.
    pub fn has_formats(&self) -> bool {
        !self.formats.is_empty()
    }

    /// Whether impairments are noise. Otherwise they are metres.
    pub fn is_by_noise(&self) -> bool {
        self.noise_of_a_unit > 0.0
    }

    pub fn of_link(&self, link: LinkId) -> Impairment {
        self.links[link]
    }

    pub fn of_route(&self, route: &[Hop]) -> Impairment {
        route.iter().map(|hop| self.links[hop.link()]).sum()
    }

    /// The places of the formats that bear this impairment, the densest first.
    pub fn formats(&self, impairment: Impairment) -> impl Iterator<Item = usize> {
        let reaches = move |&place: &usize| self.formats[place].reach >= Some(impairment);
        self.by_density.iter().copied().filter(reaches)
    }

    /// The densest format that reaches along a route; none for demands in slots.
    pub fn format_on(&self, route: &[Hop]) -> Option<usize> {
        self.formats(self.of_route(route)).next()
    }

    /// The size that one slot carries in a format, or without one.
    pub fn rate(&self, format: Option<usize>) -> u32 {
        format.map_or(1, |place| self.formats[place].rate)
    }

    fn slots_in(&self, size: u32, format: Option<usize>) -> u64 {
        u64::from(size.div_ceil(self.rate(format))) + self.guard
    }

    /// The slots that a demand holds at this impairment, guard included; none if no format reaches.
    /// A bit rate may need more than 32 bits can count.
    pub fn slots_held(&self, size: u32, impairment: Impairment) -> Option<u64> {
        let format = self.formats(impairment).next();
        (format.is_some() || self.formats.is_empty()).then(|| self.slots_in(size, format))
    }

    /// The [slots held](Self::slots_held), if they fit a core.
    pub fn width(&self, size: u32, impairment: Impairment) -> Option<usize> {
        Some(self.slots_held(size, impairment).filter(|&held| held <= self.slots)? as usize)
    }

    /// The formats worth taking on a route that a demand fits, each with its width: the narrowest
    /// first, and each bearing more crosstalk than any that is no wider.
    pub fn choices(&self, size: u32, route: &[Hop]) -> Vec<(Option<usize>, usize)> {
        let width = |format| self.slots_in(size, format);
        let mut formats = self.formats(self.of_route(route)).map(Some);
        let mut chosen = vec![formats.next().flatten()];
        let tolerance = |format: Option<usize>| format.map(|place| self.formats[place].tolerance);
        for format in formats.filter(|&format| width(format) <= self.slots) {
            if chosen.last().is_some_and(|&last| tolerance(format) > tolerance(last)) {
                chosen.pop_if(|last| width(*last) == width(format));
                chosen.push(format);
            }
        }
        chosen.into_iter().map(|format| (format, width(format) as usize)).collect()
    }

    /// The most impairment under which a demand fits a core.
    pub fn reach(&self, size: u32) -> Impairment {
        if self.formats.is_empty() {
            return Impairment::MAX;
        }
        let reaches = self.formats.iter().filter_map(|format| format.reach);
        reaches.filter(|&reach| self.width(size, reach).is_some()).max().unwrap_or(0)
    }

    /// The most crosstalk that a lightpath bears, as a share of its signal: in this format, or else
    /// in the densest.
    pub fn tolerance(&self, route: &[Hop], format: Option<usize>) -> f64 {
        let impairment = self.of_route(route);
        match format.or_else(|| self.formats(impairment).next()) {
            Some(place) => self.formats[place].tolerance - self.noise_of_a_unit * impairment as f64,
            None => self.tolerance_in_slots,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Unit;

    #[test]
    fn the_densest_format_in_reach_sets_the_width() {
        let rules = Rules { unit: Unit::Gbps, ..Rules::default() };
        let optics = Optics::new(&Network::default(), &Catalogue::default(), &rules);
        let width = |metres| optics.width(100 * Unit::Gbps.amount(), metres);
        assert_eq!(
            [125_000, 500_000, 500_001, 4_000_000, 4_000_001].map(width),
            [Some(2), Some(2), Some(3), Some(8), None]
        );
    }
}
