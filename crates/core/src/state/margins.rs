//! Under the crosstalk limit: the power that each slot of each lightpath can still take.

use std::ops::Range;

use super::crosstalk_filter::CrosstalkFilter;
use super::lanes::common;
use super::slot_sets::SlotSets;
use super::{LightpathId, LinkState, Occupant, Placement};
use crate::model::{Hop, LinkId, Mode, Optics, Question};

/// A share of the signal in whole quanta, so that adding and removing are exact.
pub(crate) type Power = i64;

const QUANTUM: f64 = 1.0 / (1_u64 << 43) as f64;
/// A power above any tolerance, and small enough that sums cannot overflow.
const MOST_POWER: f64 = 16.0;

/// The sets of slots that each core has: those that cannot bear another neighbour that runs the same
/// way, those that cannot bear one that opposes, and those that are lit.
pub(super) const LIT: usize = 2;
pub(super) const SETS: usize = 3;

/// The slots that are weighed at once.
const LANES: usize = 8;

pub(crate) struct Margins<'a> {
    optics: &'a Optics,
    mode: Mode,
    guard: usize,
    /// For each link, the leak from a neighbour that runs the same way and from one that opposes.
    leaks: Vec<[Power; 2]>,
    /// For each lightpath, the margin in each of its lit slots.
    margins: Vec<Vec<Power>>,
    /// For each link, sets derived from the margins, which let a whole word of slots be judged at once.
    sets: Vec<SlotSets<SETS>>,
    /// The charges of the lightpath that was last added or removed.
    charges: Vec<Charge>,
}

/// What one lightpath leaks into another on one link.
struct Charge {
    victim: LightpathId,
    source: LightpathId,
    /// The slots that both lightpaths light, counted from the victim's first.
    slots: Range<usize>,
    power: Power,
}

impl<'a> Margins<'a> {
    pub(super) fn new(
        Question { network, catalogue, rules, .. }: &Question,
        optics: &'a Optics,
    ) -> Self {
        let quanta = |power: f64| (power.min(MOST_POWER) / QUANTUM).ceil() as Power;
        let leaks = network.links.iter().map(|link| catalogue.leaks(link).map(quanta));
        Self {
            optics,
            mode: rules.mode,
            guard: rules.guard as usize,
            leaks: leaks.collect(),
            margins: Vec::new(),
            sets: vec![SlotSets::new(rules.slots as usize); network.links.len()],
            charges: Vec::new(),
        }
    }

    /// The power that a lightpath on this route may take, in this format or else in the densest.
    pub fn allowance(&self, route: &[Hop], format: Option<usize>) -> Power {
        (self.optics.tolerance(route, format) / QUANTUM) as Power
    }

    /// What one lit neighbour adds on a link.
    pub fn leak(&self, link: LinkId, is_same_way: bool) -> Power {
        self.leaks[link][usize::from(!is_same_way)]
    }

    /// The leak between a neighbouring core and a lightpath on this hop.
    #[inline(always)]
    fn leak_from(&self, link: &LinkState, neighbour: usize, hop: Hop) -> Power {
        self.leak(hop.link(), link.direction(neighbour) == Some(hop.direction()))
    }

    /// Whether light in any of these slots of a core could not bear one more such neighbour.
    pub fn is_fragile(
        &self,
        link: LinkId,
        core: usize,
        slots: Range<usize>,
        is_same_way: bool,
    ) -> bool {
        self.sets[link].meets(core, usize::from(!is_same_way), slots)
    }

    /// Extends a link's sets to this many cores.
    pub(super) fn grow(&mut self, link: LinkId, cores: usize) {
        self.sets[link].grow(cores);
    }

    #[inline(always)]
    pub(super) fn filter<'s>(
        &'s self,
        link: &'s LinkState,
        hop: Hop,
        route: &[Hop],
        width: usize,
    ) -> CrosstalkFilter<'s> {
        let allowance = self.allowance(route, None);
        CrosstalkFilter::new(
            link,
            hop,
            &self.sets[hop.link()],
            self.leaks[hop.link()],
            allowance,
            width,
        )
    }

    /// Takes in a lightpath that is not yet in the links, unless it or another would pass its
    /// threshold. Then the error is the place of the hop that leaks most.
    #[inline(always)]
    pub(super) fn admit(
        &mut self,
        links: &[LinkState],
        id: LightpathId,
        placement: &Placement,
    ) -> Result<(), usize> {
        // Most lightpaths that fail cannot bear their own crosstalk, which is far quicker to find out.
        let (hop, is_bearable) = self.weigh_own_crosstalk(links, placement);
        if is_bearable {
            if self.try_out(links, id, placement) {
                return Ok(());
            }
            self.pay(-1);
        }
        Err(hop)
    }

    /// The place of the hop with the most power in any one slot, the last of several, and whether the
    /// lightpath can bear what all its hops leak into it.
    #[inline(always)]
    pub(super) fn weigh_own_crosstalk(
        &self,
        links: &[LinkState],
        placement: &Placement,
    ) -> (usize, bool) {
        let own = placement.first_slot..placement.window().end - self.guard;
        let (mut loudest, mut most) = ((0, placement.route.len() - 1), 0);
        for first in own.clone().step_by(LANES) {
            let slots = first..own.end.min(first + LANES);
            let mut sums = [0; LANES];
            for (place, (hop, core)) in placement.hops().enumerate() {
                let hop = self.mode.channel(hop);
                let link = &links[hop.link()];
                let mut powers = [0; LANES];
                for other in link.neighbours(core) {
                    let power = self.leak_from(link, other, hop);
                    let lit = self.sets[hop.link()].bits(other, LIT, slots.clone());
                    for (lane, sum) in powers.iter_mut().enumerate() {
                        *sum += power & -((lit >> lane & 1) as Power);
                    }
                }
                loudest = loudest.max((powers.into_iter().fold(0, Power::max), place));
                sums.iter_mut().zip(powers).for_each(|(sum, power)| *sum += power);
            }
            most = sums.into_iter().fold(most, Power::max);
        }
        (loudest.1, most <= self.allowance(&placement.route, placement.format))
    }

    /// A lightpath whose crosstalk blocks one that is not yet in the links, if any does.
    pub(super) fn obstacle(
        &mut self,
        links: &[LinkState],
        id: LightpathId,
        placement: &Placement,
    ) -> Option<LightpathId> {
        self.try_out(links, id, placement);
        let is_overdrawn = |charge: &&Charge| {
            self.margins[charge.victim][charge.slots.clone()].iter().any(|&margin| margin < 0)
        };
        let gravest =
            self.charges.iter().filter(is_overdrawn).max_by_key(|it| (it.victim != id, it.power));
        let obstacle = gravest.map(|it| if it.victim == id { it.source } else { it.victim });
        self.pay(-1);
        obstacle
    }

    /// Gives back what a lightpath took from its neighbours, once it has left the links.
    pub(super) fn dismiss(&mut self, links: &[LinkState], id: LightpathId, placement: &Placement) {
        self.list_charges(links, id, placement);
        self.pay(-1);
    }

    /// Brings the sets up to date, once a lightpath has come into the links or left them. `lit` has
    /// all the others.
    #[inline(always)]
    pub(super) fn redraw(
        &mut self,
        links: &[LinkState],
        lit: &[Option<Placement>],
        moved: &Placement,
    ) {
        self.redraw_along(links, moved, 0..moved.width - self.guard);
        let charges = std::mem::take(&mut self.charges);
        for place in 0..charges.len() {
            let Charge { victim, ref slots, .. } = charges[place];
            let of_victim = |charge: &&Charge| charge.victim == victim;
            if charges[..place].iter().filter(of_victim).any(|earlier| earlier.slots == *slots) {
                continue;
            }
            let swing = charges.iter().filter(of_victim).map(|charge| charge.power).sum();
            if let Some(Some(placement)) = lit.get(victim)
                && self.may_have_turned(victim, placement, slots, swing)
            {
                self.redraw_along(links, placement, slots.clone());
            }
        }
        self.charges = charges;
    }

    /// Whether some margins, having moved by at most `swing`, may have passed a leak of their route.
    #[inline(always)]
    fn may_have_turned(
        &self,
        id: LightpathId,
        placement: &Placement,
        slots: &Range<usize>,
        swing: Power,
    ) -> bool {
        let margins = &self.margins[id][slots.clone()];
        let least = margins.iter().fold(Power::MAX, |least, &margin| least.min(margin));
        let most = margins.iter().fold(Power::MIN, |most, &margin| most.max(margin));
        let mut leaks = placement.route.iter().flat_map(|hop| self.leaks[hop.link()]);
        leaks.any(|leak| (least - swing..=most + swing).contains(&leak))
    }

    /// `slots` count from the placement's first.
    fn redraw_along(&mut self, links: &[LinkState], placement: &Placement, slots: Range<usize>) {
        let slots = placement.first_slot + slots.start..placement.first_slot + slots.end;
        for (hop, core) in placement.hops() {
            let link = &links[hop.link()];
            let sets = &mut self.sets[hop.link()];
            sets.clear(core, slots.clone());
            for &occupant in &link.occupants(core)[link.overlapping(core, &slots)] {
                for member in link.members(core, occupant) {
                    let own = link.lit(member.window());
                    let common = common(&own, &slots);
                    let margins = &self.margins[member.lightpath()];
                    let margin = |slot: usize| margins[slot - own.start];
                    sets.fill(core, LIT, common.clone());
                    for (set, leak) in self.leaks[hop.link()].into_iter().enumerate() {
                        sets.insert(core, set, common.clone(), |slot| margin(slot) < leak);
                    }
                }
            }
        }
    }

    /// Applies a new lightpath's charges, and tells whether every margin stays at 0 or above.
    #[inline(always)]
    fn try_out(&mut self, links: &[LinkState], id: LightpathId, placement: &Placement) -> bool {
        if self.margins.len() <= id {
            self.margins.resize(id + 1, Vec::new());
        }
        let allowance = self.allowance(&placement.route, placement.format);
        self.margins[id].clear();
        self.margins[id].resize(placement.width - self.guard, allowance);
        self.list_charges(links, id, placement);
        self.pay(1)
    }

    /// Subtracts the charges, multiplied by `times`, and tells whether every margin stays at 0 or above.
    #[inline(always)]
    fn pay(&mut self, times: Power) -> bool {
        let mut signs = 0;
        for Charge { victim, slots, power, .. } in &self.charges {
            for margin in &mut self.margins[*victim][slots.clone()] {
                *margin -= times * power;
                signs |= *margin;
            }
        }
        signs >= 0
    }

    /// What passes each way between a lightpath that is not in the links and its neighbours.
    fn list_charges(&mut self, links: &[LinkState], id: LightpathId, placement: &Placement) {
        self.charges.clear();
        for (hop, core) in placement.hops() {
            let hop = self.mode.channel(hop);
            let link = &links[hop.link()];
            let own = link.lit(placement.window());
            for other in link.neighbours(core) {
                let power = self.leak_from(link, other, hop);
                let mut charge = |victim: Occupant, source, slots: Range<usize>| {
                    let first = victim.window().start;
                    if !slots.is_empty() {
                        let slots = slots.start - first..slots.end - first;
                        let victim = victim.lightpath();
                        self.charges.push(Charge { victim, source, slots, power });
                    }
                };
                for &occupant in &link.occupants(other)[link.overlapping(other, &own)] {
                    // A slot that shared backups light leaks once, however many they are.
                    let mut counted = own.start;
                    for member in link.members(other, occupant) {
                        let both = common(&own, &link.lit(member.window()));
                        let newcomer = Occupant::new(id, placement.window());
                        charge(newcomer, member.lightpath(), both.start.max(counted)..both.end);
                        counted = counted.max(both.end);
                        if link.has_sharers(core) && !both.is_empty() {
                            link.dark_runs(core, both).for_each(|run| charge(member, id, run));
                        } else {
                            charge(member, id, both);
                        }
                    }
                }
            }
        }
    }
}
