//! Carries out one step.

use super::abort::{Abort, Result, recover};
use super::anneal::{Schedule, anneal};
use super::candidates::Candidates;
use super::design::{self, Designer, Flow};
use super::evict::Evictor;
use super::fit::{Cores, Depths, Fit, Fitter, Spectrum, Trimmer, cores_by_hop};
use super::itinerary::KnownItinerary;
use super::meter::Meter;
use super::parameters::{FibreChanges, Parameters};
use super::sites::Sites;
use super::tolls::Tolls;
use super::{Incumbent, PendingDesign, colour};
use crate::model::{Dive, Goal, Random, Step, Stream};
use crate::solve::{Deadline, Problem};
use crate::state::{NetworkState, Placement, Solution};

/// Starting temperatures, as shares of the crosstalk of an average lightpath.
const TEMPERATURE: f64 = 0.06;
const POLISH_TEMPERATURE: f64 = 0.05;
/// The flow is not perfectly balanced, so a slightly overfull design may still fit.
const MAX_UTILISATION: f64 = 1.02;
/// With overfull ducts there is no plan to fall back on, so a fuller design is worth a try.
const MAX_UTILISATION_WITHOUT_PLAN: f64 = 1.1;
/// Only the crosstalk limit makes a dive leave cores emptier than this.
const MIN_FILL_WITHOUT_LIMIT: f64 = 0.88;
/// The least effort of a dive's fit, per hop of each lightpath.
const MIN_FIT_EFFORT_PER_HOP: f64 = 0.007;

/// Where the lightpaths of a fit start. By default they follow the routes of the flow.
#[derive(Clone, Copy)]
enum Start {
    Afresh,
    /// Lightpaths whose route is unchanged keep their windows.
    Warm,
    /// Lightpaths start where the incumbent has them. The flow must have the incumbent's cores.
    Incumbent,
}

pub(super) struct Stepper<'a> {
    problem: &'a Problem,
    from: &'a Incumbent,
    number: u32,
    effort: f64,
    params: Parameters,
    random: Random,
    pub meter: Meter,
    pub shortfall: Option<f64>,
}

impl<'a> Stepper<'a> {
    pub fn new(problem: &'a Problem, step: Step, from: &'a Incumbent, deadline: Deadline) -> Self {
        Self {
            problem,
            from,
            number: step.number,
            effort: step.effort.into(),
            params: Parameters::new(problem, step.action),
            random: Random::new(problem.seed(), Stream::Step(step.number)),
            meter: Meter::new(deadline),
            shortfall: None,
        }
    }

    /// Keeps every route and window, and packs the lightpaths into the fewest cores.
    pub fn compact(&mut self) -> Result<Solution> {
        let Self { problem, from, params, random, meter, .. } = self;
        if params.fits_by_core {
            return Err(Abort::Infeasible);
        }
        let cores = colour::fewest_cores(problem, &from.solution);
        let mut state = colour::lay_cores(problem, problem.empty_state(), &cores, random)?;
        let uncoloured = |(id, placement): (_, &Placement)| {
            (id, Placement { cores: Vec::new(), ..placement.clone() })
        };
        let placements = from.solution.lightpaths().map(uncoloured).collect();
        colour::colour(problem, &mut state, placements, meter)?;
        Ok(problem.solution(state))
    }

    /// Builds a plan in the fibres that a dive chooses, if they beat the incumbent's outlay.
    pub fn dive(&mut self, dive: Dive) -> Result<Solution> {
        let Self { problem, from, effort, params, random, meter, .. } = self;
        let flow =
            Designer::dive(problem, from, dive, params.design_share * *effort, random, meter)?;
        let designed = Sites::new(problem).tally(flow.cores());
        let incumbent = from.solution.tally;
        if !designed.is_leaner_than(incumbent) {
            return Err(Abort::NoGain);
        }
        let hops: usize = from.solution.lightpaths().map(|(_, it)| it.route.len()).sum();
        params.fit_share =
            params.fit_share.max(MIN_FIT_EFFORT_PER_HOP * hops as f64 / effort.max(1.0));
        let built = if self.problem.has_crosstalk_limit() && dive.fill() < MIN_FILL_WITHOUT_LIMIT {
            self.build_within_limit(&flow)
        } else {
            self.build(&flow, if dive.is_afresh { Start::Afresh } else { Start::Warm })
        };
        let needed = built.as_ref().map_or(incumbent, |built| built.tally);
        self.shortfall = (built.is_err() || needed.outlay > designed.outlay)
            .then(|| f64::from(designed.fibres) / f64::from(needed.fibres));
        built
    }

    /// Anneals a design and builds a plan in it. A design that gives no plan is left pending.
    pub fn lay_anew(&mut self, goal: Goal, level: u32) -> Result<Incumbent> {
        let Self { problem, from, effort, params, random, meter, .. } = self;
        let effort = params.design_share * *effort;
        let flow = Designer::design(problem, from, level, goal, effort, random, meter)?;
        let (objective, incumbent) = (problem.objective(), from.solution.tally);
        // A fit that had to add fibres may be no gain, and then the pending design is worth more.
        let is_gain = |built: &Solution| objective.compare(built.tally, incumbent).is_lt();
        let has_no_plan = incumbent.excess > 0;
        let limit = if has_no_plan { MAX_UTILISATION_WITHOUT_PLAN } else { MAX_UTILISATION };
        if flow.peak_utilisation() < limit
            && let Some(solution) = recover(self.build(&flow, Start::Afresh))?
            && (goal == Goal::Crosstalk || self.problem.has_crosstalk_limit() || is_gain(&solution))
        {
            return Ok(solution.into());
        }
        let pending_design =
            PendingDesign { goal, level, cost: flow.cost(), cores: flow.congestion.cores };
        Ok(Incumbent { solution: self.from.solution.clone(), pending_design: Some(pending_design) })
    }

    /// Removes fibres from the incumbent, and moves as few lightpaths as it can.
    pub fn trim(&mut self) -> Result<Solution> {
        let Self { problem, from, .. } = *self;
        if self.problem.has_crosstalk_limit() {
            let candidates = self.incumbent_candidates(self.params.detour)?;
            let enough = problem.objective().budget().unwrap_or(0);
            let Self { effort, random, meter, .. } = self;
            let solution = from.solution.clone();
            return Evictor::trim(problem, &candidates, solution, enough, *effort, random, meter);
        }
        let flow = design::balanced_flow(problem, &from.solution, &mut self.meter)?;
        self.build(&flow, Start::Incumbent)
    }

    /// Lowers the crosstalk within the fibres that the incumbent has.
    pub fn polish(&mut self) -> Result<Incumbent> {
        let candidates = self.incumbent_candidates(1.0)?;
        // Steps alternate, as ignoring the limit allows more moves and wins if it hardly binds.
        let keeps_limit = self.problem.has_crosstalk_limit() && self.number.is_multiple_of(2);
        let restore = if keeps_limit { colour::admit } else { colour::restore };
        let state = restore(self.problem, &self.from.solution, &mut self.meter)?;
        let solution = self.finish(state, &candidates, POLISH_TEMPERATURE, self.effort)?;
        Ok(Incumbent { solution, pending_design: self.from.pending_design.clone() })
    }

    fn incumbent_candidates(&mut self, detour: f64) -> Result<Candidates> {
        let Self { problem, from, meter, .. } = self;
        let tolls = Tolls::flat(problem, &colour::cores_in_hand(problem, &from.solution));
        let known = KnownItinerary::taken(problem, &from.solution);
        Candidates::new(problem, &tolls, known, detour, meter)
    }

    fn candidates_of(&mut self, flow: &Flow, start: Start) -> Result<Candidates> {
        let Self { problem, from, params, meter, .. } = self;
        let taken = KnownItinerary::taken(problem, &from.solution)
            .filter(|_| matches!(start, Start::Incumbent));
        let known = flow.itineraries().chain(taken);
        Candidates::new(problem, &Tolls::of_flow(problem, flow), known, params.detour, meter)
    }

    /// Fits, colours and anneals a plan in a design, ignoring the crosstalk limit until the end.
    fn build(&mut self, flow: &Flow, start: Start) -> Result<Solution> {
        let Self { problem, from, params, .. } = *self;
        let candidates = self.candidates_of(flow, start)?;
        let Fit { cores, mut placements } = if params.fits_by_core {
            let state = match start {
                Start::Incumbent => colour::restore(problem, &from.solution, &mut self.meter)?,
                Start::Afresh | Start::Warm => self.lay_cores(flow.cores())?,
            };
            self.fit(Cores::new(problem, &state), &candidates, flow, start)?
        } else {
            self.fit(Depths::new(problem, flow.cores()), &candidates, flow, start)?
        };
        let mut state = self.lay_cores(&cores)?;
        let numbers = cores_by_hop(problem, &state);
        for (_, Placement { route, cores, .. }) in &mut placements {
            for (&hop, core) in route.iter().zip(cores) {
                *core = numbers[problem.channel(hop).index()][*core];
            }
        }
        colour::colour(problem, &mut state, placements, &mut self.meter)?;
        self.finish(state, &candidates, TEMPERATURE, params.anneal_share * self.effort)
    }

    fn build_within_limit(&mut self, flow: &Flow) -> Result<Solution> {
        let candidates = self.candidates_of(flow, Start::Afresh)?;
        let Self { problem, effort, params, random, meter, .. } = self;
        let state = colour::lay_cores(problem, problem.empty_state(), flow.cores(), random)?;
        let evictor = Evictor::new(problem, &candidates, state);
        Ok(problem.solution(evictor.complete(params.fit_share * *effort, random, meter)?))
    }

    fn lay_cores(&mut self, cores: &[u32]) -> Result<NetworkState<'a>> {
        colour::lay_cores(self.problem, self.problem.unlimited_state(), cores, &mut self.random)
    }

    fn fit(
        &mut self,
        spectrum: impl Spectrum,
        candidates: &Candidates,
        flow: &Flow,
        start: Start,
    ) -> Result<Fit> {
        let Self { problem, from, effort, params, random, meter, .. } = self;
        let effort = *effort * params.fit_share;
        let mut fitter = Fitter::new(problem, candidates, spectrum);
        match start {
            Start::Afresh => fitter.follow_flow(None, random, meter)?,
            Start::Warm => fitter.follow_flow(Some(&from.solution), random, meter)?,
            Start::Incumbent => fitter.start_from(&from.solution, meter)?,
        }
        let (enough, patience) = match params.fibres {
            FibreChanges::Fixed => {
                if fitter.settle(effort, random, meter)? > 0 {
                    return Err(Abort::Infeasible);
                }
                return Ok(Fit { cores: flow.cores().into(), placements: fitter.placements() });
            }
            FibreChanges::MayGrow { patience } => (u64::MAX, patience),
            FibreChanges::MayChange { patience } => {
                (problem.objective().budget().unwrap_or(0), patience)
            }
        };
        let trimmer = Trimmer::new(fitter, flow.cores(), from.solution.tally);
        trimmer.trim(enough, effort, patience, random, meter)
    }

    /// Anneals a state, and then repairs it if it was made without the crosstalk limit.
    fn finish(
        &mut self,
        mut state: NetworkState<'a>,
        candidates: &Candidates,
        temperature: f64,
        effort: f64,
    ) -> Result<Solution> {
        let Self { problem, params, random, meter, .. } = self;
        let schedule =
            Schedule { temperature, effort, moves_shared_backups: params.is_for_crosstalk };
        anneal(problem, &mut state, candidates, schedule, random, meter);
        let keeps_limit = !problem.has_crosstalk_limit() || state.margins().is_some();
        let solution = problem.solution(state);
        if keeps_limit {
            return Ok(solution);
        }
        let evictor = Evictor::new(problem, candidates, colour::admit(problem, &solution, meter)?);
        Ok(problem.solution(evictor.complete(0.3 * self.effort, random, meter)?))
    }
}
