use super::crosstalk_filter::CrosstalkFilter;
use super::shared_offers::Wanted;
use super::sharers::Sharer;
use super::{LightpathId, LinkState, Margins, Occupant, Offer, Placement, Solution};
use crate::model::{
    Direction, FailureSet, Fibre, Hop, LinkId, Mode, Optics, Outlay, Question, Tally, Tariff,
};

/// Why a lightpath cannot lie where it was put. Each has the place of the hop to blame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Blocked {
    /// The core runs the other way, or its slots are taken.
    Taken(usize),
    /// The lightpath or a neighbour would pass its threshold, and this hop leaks most.
    Crosstalk(usize),
}

/// A network in use. It can [lay](Self::lay) a fibre, [offer](Self::offers) free windows, and
/// [place](Self::place) and [release](Self::release) a lightpath, and it always knows its tally.
///
/// A conventional pair of fibres is held as its forward one, which the other mirrors.
pub(crate) struct NetworkState<'a> {
    mode: Mode,
    cores_of_a_fibre: usize,
    slots: usize,
    links: Vec<LinkState<'a>>,
    tariff: &'a Tariff,
    lightpaths: Vec<Option<Placement>>,
    /// For each lightpath, whether it is a backup that may share its slots.
    is_sharer: Vec<bool>,
    margins: Option<Margins<'a>>,
    laid: Tally,
    /// The crosstalk, not counting mirror images.
    crosstalk: u64,
}

impl<'a> NetworkState<'a> {
    /// A state with no fibres, which keeps the crosstalk limit if the question has one.
    pub fn new(
        question: &'a Question,
        fibre: &'a Fibre,
        tariff: &'a Tariff,
        optics: &'a Optics,
    ) -> Self {
        let margins = question.rules.crosstalk_limit.then(|| Margins::new(question, optics));
        Self { margins, ..Self::without_limit(question, fibre, tariff) }
    }

    pub fn without_limit(question: &'a Question, fibre: &'a Fibre, tariff: &'a Tariff) -> Self {
        let links = question.network.links.iter().map(|_| LinkState::new(fibre, &question.rules));
        Self {
            mode: question.rules.mode,
            cores_of_a_fibre: fibre.cores(),
            slots: question.rules.slots as usize,
            links: links.collect(),
            tariff,
            lightpaths: Vec::new(),
            is_sharer: Vec::new(),
            margins: None,
            laid: Tally::default(),
            crosstalk: 0,
        }
    }

    /// Stops an empty state of ordinary fibre from recording which lightpath lies where, for an
    /// owner that never asks. Such fibre has no crosstalk, so the held slots suffice.
    pub fn spare_occupants(&mut self) {
        for link in &mut self.links {
            link.lists_occupants = self.cores_of_a_fibre > 1;
        }
    }

    /// The tally of all fibres that are laid, dark ones too.
    #[inline]
    pub fn tally(&self) -> Tally {
        Tally { crosstalk: u64::from(self.mode.copies()) * self.crosstalk, ..self.laid }
    }

    /// The number of slots in a core.
    #[inline(always)]
    pub fn slots(&self) -> usize {
        self.slots
    }

    #[inline(always)]
    pub fn link(&self, link: LinkId) -> &LinkState<'a> {
        &self.links[link]
    }

    /// The direction of the cores that a hop uses.
    #[inline(always)]
    pub fn direction(&self, hop: Hop) -> Direction {
        self.mode.channel(hop).direction()
    }

    #[inline(always)]
    pub fn lightpath(&self, id: LightpathId) -> Option<&Placement> {
        self.lightpaths.get(id)?.as_ref()
    }

    /// The margins, if the state keeps the crosstalk limit.
    #[inline(always)]
    pub fn margins(&self) -> Option<&Margins<'a>> {
        self.margins.as_ref()
    }

    /// Whether a new lightpath could bear what the others leak into it. [`Self::place`] may still
    /// refuse it, for their sake.
    #[inline(always)]
    pub fn bears_own_crosstalk(&self, placement: &Placement) -> Result<(), Blocked> {
        match self
            .margins
            .as_ref()
            .map(|margins| margins.weigh_own_crosstalk(&self.links, placement))
        {
            Some((hop, false)) => Err(Blocked::Crosstalk(hop)),
            _ => Ok(()),
        }
    }

    /// A lightpath whose crosstalk with a new one would be too much for either, if there is any.
    pub fn obstacle(&mut self, id: LightpathId, placement: &Placement) -> Option<LightpathId> {
        self.margins.as_mut()?.obstacle(&self.links, id, placement)
    }

    /// Adds a dark fibre, or a conventional pair.
    pub fn lay(&mut self, link: LinkId) {
        self.laid.lay(self.tariff, link, self.links[link].fibres());
        self.links[link].lay();
        if let Some(margins) = &mut self.margins {
            margins.grow(link, self.links[link].cores());
        }
    }

    /// Sets the direction of an empty core or, unless cores may oppose, that of its empty fibre.
    pub fn direct(&mut self, link: LinkId, core: usize, direction: Direction) {
        debug_assert!(self.links[link].is_unused(core));
        self.links[link].direct(core, direction);
    }

    /// Lets an empty core take the direction of its next lightpath. Cores must be free to oppose.
    pub fn undirect(&mut self, link: LinkId, core: usize) {
        debug_assert!(self.mode == Mode::Counter && self.links[link].is_unused(core));
        self.links[link].undirect(core);
    }

    /// What the greedy rule charges for one more fibre in a link.
    #[inline(always)]
    pub fn next_price(&self, link: LinkId) -> Outlay {
        self.tariff.next_price(link, self.links[link].fibres())
    }

    /// Where the laid cores of the hop at this place of a route could take a lightpath, the lowest core
    /// first. The crosstalk limit is judged link by link, so a choice among them may still be blocked.
    /// For a backup that may share slots, `triggers` has the failures that activate it; an offer that cannot
    /// be its cheapest may then be left out.
    #[inline(always)]
    pub fn offers(
        &self,
        route: &[Hop],
        place: usize,
        width: usize,
        triggers: Option<&FailureSet>,
    ) -> Vec<Offer> {
        let mut offers = Vec::with_capacity(4 * self.links[route[place].link()].cores());
        self.add_offers(route, place, width, triggers, &mut offers);
        offers
    }

    /// Adds the [offers](Self::offers) to a list, so that the caller can reuse it.
    #[inline(always)]
    pub fn add_offers(
        &self,
        route: &[Hop],
        place: usize,
        width: usize,
        triggers: Option<&FailureSet>,
        offers: &mut Vec<Offer>,
    ) {
        let hop = self.mode.channel(route[place]);
        let link = &self.links[hop.link()];
        let mut filter =
            self.margins.as_ref().map(|margins| margins.filter(link, hop, route, width));
        // The filter may remove the cheapest offer.
        let wanted = if filter.is_some() { Wanted::All } else { Wanted::Cheapest };
        match triggers {
            Some(triggers) => link.offer_shared(
                hop.direction(),
                width,
                triggers,
                wanted,
                #[inline(always)]
                |offer| add_offer(offer, &mut filter, offers),
            ),
            None => {
                _ = link.offer(
                    hop.direction(),
                    width,
                    #[inline(always)]
                    |offer| add_offer(offer, &mut filter, offers),
                )
            }
        }
    }

    /// Lights a lightpath under a number that is not in use, and lays the fibres that its cores lack.
    /// If it is blocked, nothing changes.
    #[inline(always)]
    pub fn place(&mut self, id: LightpathId, placement: Placement) -> Result<(), Blocked> {
        self.light(id, placement, None)
    }

    /// Places a shared backup, which may hold the same slots as backups that none of its `triggers`
    /// activates.
    pub fn share(
        &mut self,
        id: LightpathId,
        placement: Placement,
        triggers: FailureSet,
    ) -> Result<(), Blocked> {
        self.light(id, placement, Some(triggers))
    }

    #[inline(always)]
    fn light(
        &mut self,
        id: LightpathId,
        placement: Placement,
        triggers: Option<FailureSet>,
    ) -> Result<(), Blocked> {
        debug_assert!(self.lightpath(id).is_none());
        let window = placement.window();
        for (place, (hop, core)) in placement.hops().enumerate() {
            let link = &self.links[hop.link()];
            let fits = match &triggers {
                _ if core >= link.cores() => true,
                Some(triggers) => link.may_share(core, self.direction(hop), &window, triggers),
                None => link.is_free(core, self.direction(hop), &window),
            };
            if !fits {
                return Err(Blocked::Taken(place));
            }
        }
        if let Some(margins) = &mut self.margins {
            margins.admit(&self.links, id, &placement).map_err(Blocked::Crosstalk)?;
        }
        let occupant = Occupant::new(id, window);
        for (hop, core) in placement.hops() {
            while core >= self.links[hop.link()].cores() {
                self.lay(hop.link());
            }
            let direction = self.direction(hop);
            let link = &mut self.links[hop.link()];
            let exposure = match triggers.clone() {
                Some(triggers) => link.join(core, direction, Sharer { occupant, triggers }),
                None => link.insert(core, direction, occupant),
            };
            self.crosstalk += 2 * u64::from(exposure);
        }
        if self.lightpaths.len() <= id {
            self.lightpaths.resize(id + 1, None);
            self.is_sharer.resize(id + 1, false);
        }
        self.is_sharer[id] = triggers.is_some();
        if let Some(margins) = &mut self.margins {
            margins.redraw(&self.links, &self.lightpaths, &placement);
        }
        self.lightpaths[id] = Some(placement);
        Ok(())
    }

    /// Takes a lightpath out. Its fibres stay laid, and its cores keep their directions.
    #[inline(always)]
    pub fn release(&mut self, id: LightpathId) -> Option<Placement> {
        let placement = self.lightpaths.get_mut(id)?.take()?;
        let occupant = Occupant::new(id, placement.window());
        for (hop, core) in placement.hops() {
            let direction = self.direction(hop);
            let link = &mut self.links[hop.link()];
            let exposure = if self.is_sharer[id] {
                link.leave(core, direction, occupant)
            } else {
                link.remove(core, direction, occupant)
            };
            self.crosstalk -= 2 * u64::from(exposure);
        }
        if let Some(margins) = &mut self.margins {
            margins.dismiss(&self.links, id, &placement);
            margins.redraw(&self.links, &self.lightpaths, &placement);
        }
        Some(placement)
    }

    /// Two cores of one direction trade some occupants, which must fit in the other. It is quicker
    /// than releasing those, as only one link changes, but it cannot keep the crosstalk limit.
    #[inline(always)]
    pub fn trade(&mut self, link: LinkId, cores: [usize; 2], leaving: [&[Occupant]; 2]) {
        debug_assert!(self.margins.is_none());
        let Some(direction) = self.links[link].direction(cores[0]) else { return };
        let sharers = [0, 1].map(|side| self.links[link].take_sharers(cores[side], leaving[side]));
        for (&core, occupants) in cores.iter().zip(leaving) {
            for &occupant in occupants {
                self.crosstalk -= 2 * u64::from(self.links[link].remove(core, direction, occupant));
            }
        }
        for ((&core, occupants), sharers) in cores.iter().rev().zip(leaving).zip(sharers) {
            for &occupant in occupants {
                self.crosstalk += 2 * u64::from(self.links[link].insert(core, direction, occupant));
            }
            let own = occupants.iter().filter(|occupant| !occupant.is_reserve());
            for occupant in own.chain(sharers.iter().map(|sharer| &sharer.occupant)) {
                self.record_core(occupant.lightpath(), link, core);
            }
            self.links[link].add_sharers(core, sharers);
        }
    }

    /// Swaps two cores with their directions. Like [`Self::trade`], this cannot keep the crosstalk limit.
    pub fn swap_cores(&mut self, link: LinkId, a: usize, b: usize) {
        debug_assert!(self.margins.is_none());
        self.crosstalk -= self.links[link].crosstalk_around(a, b);
        self.links[link].swap(a, b);
        self.crosstalk += self.links[link].crosstalk_around(a, b);
        for core in [a, b] {
            for id in Vec::from_iter(self.links[link].lightpaths(core)) {
                self.record_core(id, link, core);
            }
        }
    }

    #[inline(always)]
    fn record_core(&mut self, id: LightpathId, link: LinkId, core: usize) {
        if let Some(placement) = &mut self.lightpaths[id]
            && let Some(place) = placement.route.iter().position(|hop| hop.link() == link)
        {
            placement.cores[place] = core;
        }
    }

    /// The solution, with the lightpaths in the order of their numbers; those from `first_backup`
    /// on are the backups of those from 0. Dark fibres are dropped, and the others renumbered.
    pub fn into_solution(mut self, first_backup: LightpathId) -> Solution {
        let size = self.cores_of_a_fibre;
        let lit_fibres = |link: &LinkState| {
            let is_lit = |&fibre: &usize| {
                link.fibre_of(fibre * size).any(|core| !link.occupants(core).is_empty())
            };
            Vec::from_iter((0..link.cores() / size).filter(is_lit))
        };
        let lit = Vec::from_iter(self.links.iter().map(lit_fibres));
        let tally = Tally::of(self.tariff, lit.iter().map(Vec::len), self.tally().crosstalk);
        for Placement { route, cores, .. } in self.lightpaths.iter_mut().flatten() {
            for (hop, core) in route.iter().zip(cores) {
                let fibre = lit[hop.link()].partition_point(|&fibre| fibre < *core / size);
                *core = fibre * size + *core % size;
            }
        }
        let mut backups = self.lightpaths.split_off(first_backup.min(self.lightpaths.len()));
        if !backups.is_empty() {
            backups.resize(first_backup, None);
        }
        Solution { tally, placements: self.lightpaths.into_iter().flatten().collect(), backups }
    }
}

/// Adds an offer to a list or, under the crosstalk limit, what the filter leaves of it.
#[inline(always)]
fn add_offer(offer: Offer, filter: &mut Option<CrosstalkFilter>, offers: &mut Vec<Offer>) {
    match filter {
        Some(filter) => filter.narrow(offer, offers),
        None => offers.push(offer),
    }
}
