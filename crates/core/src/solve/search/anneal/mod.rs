//! Lowers a plan's crosstalk within its fibres, by simulated annealing. Each move has a file.

mod heat_bath;
mod kempe_chain;
mod relocate;
mod swap_cores;
#[cfg(test)]
mod tests;
mod turn_core;

use multiversion::multiversion;

use self::heat_bath::HeatBath;
use self::kempe_chain::KempeChain;
use self::relocate::Relocate;
use self::swap_cores::SwapCores;
use self::turn_core::TurnCore;
use super::candidates::Candidates;
use super::meter::Meter;
use crate::model::{LinkId, Random};
use crate::solve::Problem;
use crate::state::{LightpathId, NetworkState, Occupant};

/// The number of temperatures in the cooling schedule.
const STAGES: usize = 60;

trait Move: Sized {
    /// Proposes a valid move at the pick, if there is one.
    fn propose(annealer: &mut Annealer, pick: Pick) -> Option<Self>;

    /// The fall in crosstalk that the move will bring, with each pair of cores counted once.
    fn gain(&self) -> i64;

    #[inline(always)]
    fn is_accepted(&self, annealer: &mut Annealer) -> bool {
        annealer.metropolis(self.gain())
    }

    fn apply(self, annealer: &mut Annealer);
}

/// The random place of a move: a lightpath, one of its links, its core there, and any other core.
#[derive(Clone, Copy)]
struct Pick {
    lightpath: LightpathId,
    link: LinkId,
    core: usize,
    other: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// The starting temperature, as a share of the crosstalk of an average lightpath.
    pub temperature: f64,
    pub effort: f64,
    /// Whether shared backups may leave their reserves, for less crosstalk in more slots.
    pub moves_shared_backups: bool,
}

struct Annealer<'a, 'p> {
    problem: &'p Problem,
    state: &'a mut NetworkState<'p>,
    candidates: &'a Candidates,
    random: &'a mut Random,
    temperature: f64,
    moves_shared_backups: bool,
    heat_bath: HeatBath,
    ticks: usize,
}

pub(super) fn anneal<'p>(
    problem: &'p Problem,
    state: &mut NetworkState<'p>,
    candidates: &Candidates,
    Schedule { temperature, effort, moves_shared_backups }: Schedule,
    random: &mut Random,
    meter: &mut Meter,
) {
    let lightpaths = problem.lightpaths();
    let mut annealer = Annealer::new(problem, state, candidates, moves_shared_backups, random);
    for stage in 1..=STAGES {
        let crosstalk = annealer.crosstalk();
        if crosstalk == 0 || meter.spend(20 * lightpaths + annealer.heat_bath.ticks()).is_err() {
            return;
        }
        let left = 1.0 - stage as f64 / STAGES as f64;
        let share = temperature * left * left.sqrt();
        annealer.set_temperature(share * crosstalk as f64 / lightpaths as f64);
        run_stage(&mut annealer, effort / STAGES as f64, meter);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn run_stage(annealer: &mut Annealer, effort: f64, meter: &mut Meter) {
    let allowance = meter.allow(effort);
    while meter.left(allowance).is_some() {
        let Some(pick) = annealer.pick() else {
            meter.count(10);
            continue;
        };
        match annealer.random.below(100) {
            // The other moves see one link only, so they cannot check the crosstalk limit.
            _ if annealer.state.margins().is_some() => annealer.attempt::<Relocate>(pick),
            0 => annealer.attempt::<TurnCore>(pick) || annealer.attempt::<SwapCores>(pick),
            1..55 => annealer.attempt::<KempeChain>(pick),
            _ => annealer.attempt::<Relocate>(pick),
        };
        meter.count(2 * std::mem::take(&mut annealer.ticks));
    }
}

impl<'a, 'p> Annealer<'a, 'p> {
    fn new(
        problem: &'p Problem,
        state: &'a mut NetworkState<'p>,
        candidates: &'a Candidates,
        moves_shared_backups: bool,
        random: &'a mut Random,
    ) -> Self {
        let heat_bath = HeatBath::new(problem, random);
        Self {
            problem,
            state,
            candidates,
            random,
            temperature: 0.0,
            moves_shared_backups,
            heat_bath,
            ticks: 0,
        }
    }

    fn set_temperature(&mut self, temperature: f64) {
        self.temperature = temperature.min(HeatBath::MAX_TEMPERATURE);
        self.heat_bath.set_temperature(self.temperature);
    }

    /// The plan's crosstalk, not counting the mirror images in a conventional design.
    fn crosstalk(&self) -> u64 {
        self.state.tally().crosstalk / u64::from(self.problem.mode().copies())
    }

    #[inline(always)]
    fn pick(&mut self) -> Option<Pick> {
        let lightpath = self.random.below(self.problem.lightpaths());
        let placement = self.state.lightpath(lightpath)?;
        let place = self.random.below(placement.route.len());
        let link = placement.route[place].link();
        let other = self.random.below(self.state.link(link).cores());
        Some(Pick { lightpath, link, core: placement.cores[place], other })
    }

    /// Whether any of these occupants of a core is kept, and so must not move.
    #[inline(always)]
    fn holds_kept(&self, link: LinkId, core: usize, occupants: &[Occupant]) -> bool {
        let mut members =
            occupants.iter().flat_map(|&occupant| self.state.link(link).members(core, occupant));
        self.problem.has_kept()
            && members.any(|member| self.problem.kept(member.lightpath()).is_some())
    }

    /// Tries a move, and returns whether it was made. Debug builds check its predicted gain.
    #[inline(always)]
    fn attempt<M: Move>(&mut self, pick: Pick) -> bool {
        let before = cfg!(debug_assertions).then(|| self.crosstalk());
        let Some(chosen) = M::propose(self, pick).filter(|chosen| chosen.is_accepted(self)) else {
            return false;
        };
        let predicted = chosen.gain();
        chosen.apply(self);
        if let Some(before) = before {
            let real = before as i64 - self.crosstalk() as i64;
            assert_eq!(2 * predicted, real, "{} mispredicted its gain", std::any::type_name::<M>());
        }
        true
    }

    /// Takes every gain, and a loss with the chance e^(−loss / temperature).
    #[inline(always)]
    fn metropolis(&mut self, gain: i64) -> bool {
        gain >= 0 || (-gain as f64) < self.temperature * self.random.exponential()
    }
}
