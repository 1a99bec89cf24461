//! Runs a network: lights what arrives, and releases what leaves.

use super::policy::{Attempt, Placer, Scratch};
use super::routes::{Candidates, RouteTable};
use super::{Cause, Curve, Request};
use crate::model::{Directions, Mode, Optics, Random, Rules};
use crate::state::{LightpathId, NetworkState};

/// The id of a request that is being served. Its lightpaths are numbered 2 × id and 2 × id + 1.
type RequestId = u32;

pub(crate) struct Operator<'a> {
    pub state: NetworkState<'a>,
    curve: Curve,
    optics: &'a Optics,
    guard: usize,
    routes: &'a mut RouteTable,
    placer: Box<dyn Placer>,
    scratch: Scratch,
    widths: Vec<usize>,
    /// The requests whose holding time is not over. Blocked ones count too, so that which leaves next
    /// is the same for every design and policy.
    present: Vec<Option<RequestId>>,
    issued: RequestId,
    /// The ids that are free again. They are used first, so memory follows the load alone.
    free_ids: Vec<RequestId>,
}

impl<'a> Operator<'a> {
    pub(super) fn new(
        state: NetworkState<'a>,
        curve: Curve,
        rules: &Rules,
        optics: &'a Optics,
        routes: &'a mut RouteTable,
        placer: Box<dyn Placer>,
    ) -> Self {
        Self {
            scratch: Scratch::new(state.slots()),
            state,
            curve,
            optics,
            guard: rules.guard as usize,
            routes,
            placer,
            widths: Vec::new(),
            present: Vec::new(),
            issued: 0,
            free_ids: Vec::new(),
        }
    }

    /// Releases the requests that leave before the next arrival.
    ///
    /// It needs no clock. Holding times are exponential, so with n requests present the next event is
    /// an arrival with the chance load / (load + n), and otherwise any one of them leaves.
    #[inline]
    pub fn await_arrival(&mut self, load: f64, random: &mut Random) {
        loop {
            let event = (random.fraction() * (load + self.present.len() as f64)) as u32 as usize;
            if event >= self.present.len() {
                return;
            }
            if let Some(request_id) = self.present.swap_remove(event) {
                self.release(request_id);
            }
        }
    }

    /// Lights all of a request, or nothing. Gives the number of its first lightpath.
    #[inline]
    pub fn serve(&mut self, request: Request) -> Result<LightpathId, Cause> {
        let request_id = self.free_ids.pop().unwrap_or(self.issued);
        self.issued = self.issued.max(request_id + 1);
        let id = 2 * request_id as LightpathId;
        let result = self.light_both(id, request);
        if result.is_err() {
            self.release(request_id);
        }
        self.present.push(result.is_ok().then_some(request_id));
        result.map(|()| id)
    }

    #[inline]
    fn light_both(&mut self, id: LightpathId, request: Request) -> Result<(), Cause> {
        let [out, back] = request.sizes;
        if self.curve.mode == Mode::Co {
            return self.light(id, Request { sizes: [out.max(back), 0], ..request });
        }
        self.light(id, request)?;
        if back > 0 { self.light(id + 1, request.reversed()) } else { Ok(()) }
    }

    /// Lights the direction of a request that runs out.
    fn light(&mut self, id: LightpathId, request: Request) -> Result<(), Cause> {
        let Request { source, target, sizes: [size, _] } = request;
        let Candidates { routes, rates } = self.routes.between(source, target, self.optics);
        let slots = self.state.slots();
        self.widths.clear();
        for &rate in rates {
            self.widths.push(size.div_ceil(rate) as usize + self.guard);
        }
        let mut routes = &routes[..];
        let narrow_enough;
        if self.widths.iter().any(|&width| width > slots) {
            let fitting = routes.iter().zip(&self.widths).filter(|&(_, &width)| width <= slots);
            narrow_enough = Vec::from_iter(fitting.map(|(route, _)| route.clone()));
            routes = &narrow_enough;
            self.widths.retain(|&width| width <= slots);
        }
        if routes.is_empty() {
            return Err(Cause::Reach);
        }
        let mut attempt =
            Attempt::new(&mut self.state, id, routes, &self.widths, &mut self.scratch);
        if self.placer.place(&mut attempt).is_none() {
            return Err(attempt.cause());
        }
        if let Some(placement) = self.state.lightpath(id) {
            self.placer.lit(placement);
        }
        Ok(())
    }

    fn release(&mut self, request_id: RequestId) {
        for id in [2 * request_id, 2 * request_id + 1] {
            let Some(placement) = self.state.release(id as LightpathId) else { break };
            self.placer.released(&placement);
            if self.curve.directions == Directions::Free {
                for (hop, core) in placement.hops() {
                    if self.state.link(hop.link()).is_unused(core) {
                        self.state.undirect(hop.link(), core);
                    }
                }
            }
            self.scratch.recycle(placement);
        }
        self.free_ids.push(request_id);
    }
}
