//! Carries out one step.

use super::abort::{Abort, recover};
use super::anneal::{Schedule, anneal};
use super::candidates::Candidates;
use super::design::{self, Designer, Flow};
use super::evict::Evictor;
use super::fit::{Cores, Depths, Fit, Fitter, Spectrum, Trimmer, cores_by_hop};
use super::itinerary::Known;
use super::meter::Meter;
use super::recipe::{Fibres, Recipe};
use super::sites::Sites;
use super::tolls::Tolls;
use super::{Draft, Incumbent, colour};
use crate::model::{Dive, Goal, Random, Step, Stream};
use crate::solve::{Deadline, Problem};
use crate::state::{NetworkState, Placement, Solution};

/// Starting temperatures, as shares of the crosstalk of an average lightpath.
const HEAT: f64 = 0.06;
const REHEAT: f64 = 0.05;
/// The flow is not quite even, so a design a little over full may still fit.
const FULLEST_WORTH_FITTING: f64 = 1.02;
/// Where the ducts are overfull there is no plan to fall back on, so a longer shot is worth taking.
const FULLEST_AS_LAST_HOPE: f64 = 1.1;
/// Only the crosstalk limit makes a dive leave cores emptier than this.
const EMPTIEST_WITHOUT_LIMIT: f64 = 0.88;
/// The least effort of a dive's fit, for each hop of each lightpath.
const FITTING_PER_HOP: f64 = 0.007;

/// Where the lightpaths of a fit start.
#[derive(Clone, Copy)]
enum Start {
    /// On the routes of the flow.
    Afresh,
    /// The same, but in their old windows where they keep their routes.
    Warm,
    /// Just where they are, as the flow has the incumbent's cores.
    InHand,
}

pub(super) struct Stepper<'a> {
    problem: &'a Problem,
    from: &'a Incumbent,
    number: u32,
    effort: f64,
    recipe: Recipe,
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
            recipe: Recipe::new(problem, step.action),
            random: Random::new(problem.seed(), Stream::Step(step.number)),
            meter: Meter::new(deadline),
            shortfall: None,
        }
    }

    pub fn compact(&mut self) -> Result<Solution, Abort> {
        let Self { problem, from, recipe, random, meter, .. } = self;
        if recipe.fits_by_core {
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

    pub fn dive(&mut self, dive: Dive) -> Result<Solution, Abort> {
        let Self { problem, from, effort, recipe, random, meter, .. } = self;
        let cores = colour::cores_in_hand(problem, &from.solution);
        let designing = recipe.designing * *effort;
        let flow = Designer::dive(problem, &from.solution, cores, dive, designing, random, meter)?;
        let designed = Sites::new(problem).tally(flow.cores());
        let in_hand = from.solution.tally;
        if !designed.is_leaner_than(in_hand) {
            return Err(Abort::NoGain);
        }
        let hops: usize = from.solution.lightpaths().map(|(_, it)| it.route.len()).sum();
        recipe.fitting = recipe.fitting.max(FITTING_PER_HOP * hops as f64 / effort.max(1.0));
        let built = if self.has_limit() && dive.fill() < EMPTIEST_WITHOUT_LIMIT {
            self.build_within_limit(&flow)
        } else {
            self.build(&flow, if dive.is_afresh { Start::Afresh } else { Start::Warm })
        };
        let needed = built.as_ref().map_or(in_hand, |built| built.tally);
        self.shortfall = (built.is_err() || needed.outlay > designed.outlay)
            .then(|| f64::from(designed.fibres) / f64::from(needed.fibres));
        built
    }

    /// If the traffic does not fit the design, that is kept as a draft.
    pub fn lay_anew(&mut self, goal: Goal, level: u32) -> Result<Incumbent, Abort> {
        let Self { problem, from, effort, recipe, random, meter, .. } = self;
        let effort = recipe.designing * *effort;
        let flow = Designer::design(problem, from, level, goal, effort, random, meter)?;
        let has_no_plan = from.solution.tally.excess > 0;
        let fullest = if has_no_plan { FULLEST_AS_LAST_HOPE } else { FULLEST_WORTH_FITTING };
        if flow.peak() < fullest
            && let Some(solution) = recover(self.build(&flow, Start::Afresh))?
            && (goal == Goal::Crosstalk || self.is_worth_reporting(&solution))
        {
            return Ok(solution.into());
        }
        let draft = Draft { goal, level, cost: flow.cost(), cores: flow.congestion.cores };
        Ok(Incumbent { solution: self.from.solution.clone(), draft: Some(draft) })
    }

    /// A fit that has had to add fibres may be no gain, and then its design is worth more.
    fn is_worth_reporting(&self, built: &Solution) -> bool {
        let Self { problem, from, .. } = self;
        self.has_limit() || problem.objective().compare(built.tally, from.solution.tally).is_lt()
    }

    /// Takes fibres from the incumbent, whose lightpaths stay as far as they can.
    pub fn trim(&mut self) -> Result<Solution, Abort> {
        let Self { problem, from, .. } = *self;
        if self.has_limit() {
            let candidates = self.candidates_in_hand(self.recipe.detour)?;
            let enough = problem.objective().budget().unwrap_or(0);
            let Self { effort, random, meter, .. } = self;
            let solution = from.solution.clone();
            return Evictor::trim(problem, &candidates, solution, enough, *effort, random, meter);
        }
        let cores = colour::cores_in_hand(problem, &from.solution);
        let flow = design::settled(problem, &from.solution, &cores, &mut self.meter)?;
        self.build(&flow, Start::InHand)
    }

    /// Lowers the crosstalk within the fibres that the incumbent has.
    pub fn polish(&mut self) -> Result<Incumbent, Abort> {
        let candidates = self.candidates_in_hand(1.0)?;
        // More moves are open without the limit, which is best where that hardly binds. So steps take turns.
        let keeps_limit = self.has_limit() && self.number.is_multiple_of(2);
        let restore = if keeps_limit { colour::admit } else { colour::restore };
        let Self { problem, from, effort, recipe, random, meter, .. } = self;
        let mut state = restore(problem, &from.solution, meter)?;
        let schedule =
            Schedule { heat: REHEAT, effort: *effort, moves_sharers: recipe.is_for_quiet };
        anneal(problem, &mut state, &candidates, schedule, random, meter);
        Ok(Incumbent { solution: self.finish(state, &candidates)?, draft: self.from.draft.clone() })
    }

    fn has_limit(&self) -> bool {
        self.problem.has_crosstalk_limit()
    }

    fn candidates_in_hand(&mut self, detour: f64) -> Result<Candidates, Abort> {
        let Self { problem, from, meter, .. } = self;
        let tolls = Tolls::flat(problem, &colour::cores_in_hand(problem, &from.solution));
        Candidates::new(problem, &tolls, Known::taken(problem, &from.solution), detour, meter)
    }

    fn candidates_of(&mut self, flow: &Flow, start: Start) -> Result<Candidates, Abort> {
        let Self { problem, from, recipe, meter, .. } = self;
        let taken =
            Known::taken(problem, &from.solution).filter(|_| matches!(start, Start::InHand));
        let known = flow.itineraries().chain(taken);
        Candidates::new(problem, &Tolls::of_flow(problem, flow), known, recipe.detour, meter)
    }

    /// Heedless of the crosstalk limit until the end.
    fn build(&mut self, flow: &Flow, start: Start) -> Result<Solution, Abort> {
        let Self { problem, from, recipe, .. } = *self;
        let candidates = self.candidates_of(flow, start)?;
        let Fit { cores, mut placements } = if recipe.fits_by_core {
            let state = match start {
                Start::InHand => colour::restore(problem, &from.solution, &mut self.meter)?,
                Start::Afresh | Start::Warm => self.lay_cores(flow.cores())?,
            };
            self.fit(Fitter::new(problem, &candidates, Cores::new(problem, &state)), flow, start)?
        } else {
            self.fit(
                Fitter::new(problem, &candidates, Depths::new(problem, flow.cores())),
                flow,
                start,
            )?
        };
        let mut state = self.lay_cores(&cores)?;
        let numbers = cores_by_hop(problem, &state);
        for (_, Placement { route, cores, .. }) in &mut placements {
            for (&hop, core) in route.iter().zip(cores) {
                *core = numbers[problem.channel(hop).index()][*core];
            }
        }
        let Self { effort, random, meter, .. } = self;
        colour::colour(problem, &mut state, placements, meter)?;
        let effort = recipe.annealing * *effort;
        let schedule = Schedule { heat: HEAT, effort, moves_sharers: recipe.is_for_quiet };
        anneal(problem, &mut state, &candidates, schedule, random, meter);
        self.finish(state, &candidates)
    }

    fn build_within_limit(&mut self, flow: &Flow) -> Result<Solution, Abort> {
        let candidates = self.candidates_of(flow, Start::Afresh)?;
        let Self { problem, effort, recipe, random, meter, .. } = self;
        let state = colour::lay_cores(problem, problem.empty_state(), flow.cores(), random)?;
        let evictor = Evictor::new(problem, &candidates, state);
        Ok(problem.solution(evictor.complete(recipe.fitting * *effort, random, meter)?))
    }

    fn lay_cores(&mut self, cores: &[u32]) -> Result<NetworkState<'a>, Abort> {
        colour::lay_cores(self.problem, self.problem.unlimited_state(), cores, &mut self.random)
    }

    fn fit(
        &mut self,
        mut fitter: Fitter<impl Spectrum>,
        flow: &Flow,
        start: Start,
    ) -> Result<Fit, Abort> {
        let Self { problem, from, effort, recipe, random, meter, .. } = self;
        let effort = *effort * recipe.fitting;
        match start {
            Start::Afresh => fitter.follow_flow(None, random, meter)?,
            Start::Warm => fitter.follow_flow(Some(&from.solution), random, meter)?,
            Start::InHand => fitter.start_from(&from.solution, meter)?,
        }
        let (enough, patience) = match recipe.fibres {
            Fibres::Fixed => {
                if fitter.settle(effort, random, meter)? > 0 {
                    return Err(Abort::Infeasible);
                }
                return Ok(Fit { cores: flow.cores().into(), placements: fitter.placements() });
            }
            Fibres::MayGrow { patience } => (u64::MAX, patience),
            Fibres::MayChange { patience } => (problem.objective().budget().unwrap_or(0), patience),
        };
        let trimmer = Trimmer::new(fitter, flow.cores(), from.solution.tally);
        trimmer.trim(enough, effort, patience, random, meter)
    }

    /// A state that was made without the crosstalk limit only seeds a search within it.
    fn finish(&mut self, state: NetworkState, candidates: &Candidates) -> Result<Solution, Abort> {
        let is_lawful = !self.has_limit() || state.margins().is_some();
        let Self { problem, effort, random, meter, .. } = self;
        let solution = problem.solution(state);
        if is_lawful {
            return Ok(solution);
        }
        let evictor = Evictor::new(problem, candidates, colour::admit(problem, &solution, meter)?);
        Ok(problem.solution(evictor.complete(0.3 * *effort, random, meter)?))
    }
}
