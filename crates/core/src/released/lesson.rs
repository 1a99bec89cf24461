//! What the lesson plays with.

use std::ops::Range;
use std::sync::Arc;

use super::simulate::Directions;
use super::{Demand, Diagnostic, Error, Fibre, Mode, Plan, Slots};
use crate::model::{self, Size};
use crate::teaching;
pub use crate::teaching::{Combination, Decision, Edge, Sandbox};

pub fn one_link(mode: Mode, [out, back]: [Slots; 2]) -> Result<Plan, Error> {
    Ok((&teaching::one_link(mode, [out, back])?).into())
}

pub fn example() -> Result<Plan, Error> {
    Ok((&teaching::example()?).into())
}

impl Sandbox {
    pub fn new(cores: u32) -> Result<Self, Error> {
        Ok(Self::fully_lit(cores)?)
    }

    pub fn quietest(cores: u32) -> Result<Self, Error> {
        Ok(Self::least_crosstalk(cores)?)
    }

    /// Takes a core from forward to backward, to off, and round again.
    pub fn turn(&mut self, core: usize) {
        self.directions[core] = match self.directions[core] {
            Some(true) => Some(false),
            Some(false) => None,
            None => Some(true),
        };
    }
}

/// A plan by `ff` or `lc`, as the sequence of decisions that made it.
pub struct Story {
    pub plan: Arc<Plan>,
    inner: teaching::Story,
}

impl Story {
    pub fn new(plan: Arc<Plan>) -> Option<Self> {
        Some(Self { inner: teaching::Story::new((&*plan).into())?, plan })
    }

    pub fn steps(&self) -> usize {
        self.inner.steps()
    }

    pub fn lightpath(&self, step: usize) -> usize {
        self.inner.lightpath(step)
    }

    pub fn step_of(&self, lightpath: usize) -> Option<usize> {
        self.inner.step_of(lightpath)
    }

    pub fn after(&self, steps: usize) -> Plan {
        (&self.inner.after(steps)).into()
    }

    pub fn explain(&self, step: usize) -> Result<Decision, Error> {
        Ok(self.inner.explain(step)?)
    }
}

/// One fibre under live traffic, just after a request has arrived.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tide {
    pub fibre: Fibre,
    pub directions: Vec<Option<bool>>,
    pub windows: Vec<Vec<Range<usize>>>,
    pub newest: Option<(Demand, Option<(usize, usize)>)>,
    pub blocked: usize,
    pub turns: usize,
}

impl Tide {
    pub const REQUESTS: usize = teaching::Tide::REQUESTS;
    pub const SLOTS: usize = teaching::Tide::SLOTS;

    pub fn is_forward_at(request: usize) -> bool {
        teaching::Tide::is_forward_at(request)
    }

    pub fn after(requests: usize, directions: Directions) -> Result<Self, Diagnostic> {
        let teaching::Tide { fibre, directions, windows, newest, blocked, turns } =
            teaching::Tide::after(requests, directions)?;
        let newest = newest.map(|(demand, place)| ((&demand).into(), place));
        Ok(Self { fibre, directions, windows, newest, blocked, turns })
    }
}

impl From<&Tide> for teaching::Tide {
    fn from(tide: &Tide) -> Self {
        let Tide { fibre, directions, windows, newest, blocked, turns } = tide.clone();
        let demand = |it: Demand| model::Demand::new(it.source, it.target, Size::Slots(it.size));
        let newest = newest.map(|(it, place)| (demand(it), place));
        Self { fibre, directions, windows, newest, blocked, turns }
    }
}
