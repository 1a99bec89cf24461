//! One lightpath in a policy's hands.

use std::ops::Range;

use multiversion::multiversion;

use crate::model::{Direction, Method, Route};
use crate::simulation::Cause;
use crate::solve::greedy::Quotes;
use crate::state::{FreeWindows, LightpathId, LinkState, NetworkState, Placement};

/// Buffers that serve one attempt after another, so that none allocates.
pub struct Scratch {
    windows: FreeWindows,
    placements: Vec<Placement>,
}

impl Scratch {
    pub fn new(slots: usize) -> Self {
        Self { windows: FreeWindows::new(slots), placements: Vec::new() }
    }

    #[inline]
    pub fn recycle(&mut self, placement: Placement) {
        const MOST_KEPT: usize = 256;
        if self.placements.len() < MOST_KEPT {
            self.placements.push(placement);
        }
    }
}

pub struct Attempt<'a, 's> {
    state: &'a mut NetworkState<'s>,
    id: LightpathId,
    /// The candidate routes, of which there is at least one.
    pub routes: &'a [Route],
    /// The slots that the lightpath would hold on each route.
    pub widths: &'a [usize],
    scratch: &'a mut Scratch,
}

impl<'a, 's> Attempt<'a, 's> {
    #[inline]
    pub fn new(
        state: &'a mut NetworkState<'s>,
        id: LightpathId,
        routes: &'a [Route],
        widths: &'a [usize],
        scratch: &'a mut Scratch,
    ) -> Self {
        Self { state, id, routes, widths, scratch }
    }

    #[inline(always)]
    pub fn state(&self) -> &NetworkState<'s> {
        self.state
    }

    /// The lowest window that is free all along the route at this place.
    #[inline(always)]
    pub fn first_free(&mut self, route: usize) -> Option<usize> {
        self.scratch.windows.first(self.state, &self.routes[route], self.widths[route])
    }

    /// Lights a window of a route, in the free core of each link that has the least `cost`. Fails if a
    /// link has none, or if the crosstalk limit forbids it.
    #[inline(always)]
    pub fn light(
        &mut self,
        route: usize,
        first_slot: usize,
        cost: impl Fn(&LinkState, usize, Direction, &Range<usize>) -> u64,
    ) -> Option<()> {
        let mut placement = self.scratch.placements.pop().unwrap_or_default();
        placement.route.clear();
        placement.cores.clear();
        placement.first_slot = first_slot;
        placement.width = self.widths[route];
        let window = placement.window();
        for &hop in &self.routes[route] {
            let (link, direction) = (self.state.link(hop.link()), self.state.direction(hop));
            let cheapest = || {
                let free = (0..link.cores()).filter(|&core| link.is_free(core, direction, &window));
                free.min_by_key(|&core| cost(link, core, direction, &window))
            };
            placement.route.push(hop);
            placement.cores.push(link.only_core(direction).or_else(cheapest)?);
        }
        place(self.state, self.id, placement)
    }

    /// Lights the lightpath as a greedy method of the paper would, but lays no fibre. Every window
    /// that the crosstalk limit may allow is tried.
    pub fn light_by(&mut self, method: Method) -> Option<()> {
        let quotes = Quotes::new(method, self.routes, self.widths, None);
        quotes.place(self.state, 0, |state, placement| state.place(self.id, placement))
    }

    /// Why the lightpath was blocked.
    pub fn cause(&mut self) -> Cause {
        let is_limited = self.state.margins().is_some();
        if is_limited && (0..self.routes.len()).any(|route| self.first_free(route).is_some()) {
            Cause::Crosstalk
        } else {
            Cause::Spectrum
        }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn place(state: &mut NetworkState, id: LightpathId, placement: Placement) -> Option<()> {
    state.place(id, placement).ok()
}
