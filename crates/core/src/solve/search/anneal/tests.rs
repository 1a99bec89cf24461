//! Each move against the verifier's count of crosstalk, and the check that guards every debug run.

use super::*;
use crate::model::*;
use crate::solve::search::colour;
use crate::solve::search::tolls::Tolls;
use crate::solve::{Deadline, greedy};
use crate::state::Solution;
use crate::verify::verify;

/// Makes 2000 attempts at a move on a hot greedy plan. Gives that plan, the new one and the moves made.
fn annealed<M: Move>(mode: Mode, guard: u32, protect: Protection) -> (Solution, Solution, usize) {
    let demands = Demands::Generated(Traffic { requests: 120, x: 8, ..Traffic::default() });
    let mut project = Project::new(builtin::with_parallel_links(), demands);
    project.question.rules = Rules { mode, guard, slots: 40, protect, ..Rules::default() };
    project.solver.method = Method::Search;
    let problem = Problem::new(&project).unwrap();
    let mut meter = Meter::new(Deadline::after(None));
    let solution = greedy::first_pass(&problem);
    let mut state = colour::restore(&problem, &solution, &mut meter).unwrap();
    let tolls = Tolls::flat(&problem, &colour::cores_in_hand(&problem, &solution));
    let candidates =
        Candidates::new(&problem, &tolls, std::iter::empty(), 1.0, &mut meter).unwrap();
    let mut random = Random::new(1, Stream::Step(1));
    let mut annealer = Annealer::new(&problem, &mut state, &candidates, true, &mut random);
    annealer.set_temperature(500.0);
    let attempt = |_: &usize| annealer.pick().is_some_and(|pick| annealer.attempt::<M>(pick));
    let made = (0..2000).filter(attempt).count();
    let annealed = problem.solution(state);
    assert_eq!(verify(&problem.plan(&annealed)), Ok(()), "{mode}, {protect}");
    (solution, annealed, made)
}

fn made<M: Move>(mode: Mode, guard: u32, protect: Protection) -> usize {
    annealed::<M>(mode, guard, protect).2
}

#[test]
fn shared_backups_move_too() {
    let (before, after, _) = annealed::<Relocate>(Mode::Counter, 1, Protection::Shared);
    assert!(before.backups.iter().zip(&after.backups).filter(|(old, new)| old != new).count() > 5);
}

#[test]
fn every_move_is_made_and_gains_what_it_predicts() {
    for (&mode, guard) in Mode::ALL.iter().flat_map(|mode| [(mode, 0), (mode, 2)]) {
        for &protect in Protection::ALL {
            assert!(made::<Relocate>(mode, guard, protect) > 20, "{mode}, {protect}");
            assert!(made::<KempeChain>(mode, guard, protect) > 20, "{mode}, {protect}");
            assert!(made::<SwapCores>(mode, guard, protect) > 20, "{mode}, {protect}");
            assert_eq!(
                made::<TurnCore>(mode, guard, protect) > 0,
                mode == Mode::Counter,
                "{mode}, {protect}"
            );
        }
    }
}

/// Claims one more than it gains.
struct Boastful(KempeChain);

impl Move for Boastful {
    fn propose(annealer: &mut Annealer, pick: Pick) -> Option<Self> {
        KempeChain::propose(annealer, pick).map(Self)
    }

    fn gain(&self) -> i64 {
        self.0.gain() + 1
    }

    fn apply(self, annealer: &mut Annealer) {
        self.0.apply(annealer);
    }
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "only debug builds check gains")]
#[should_panic(expected = "Boastful mispredicted its gain")]
fn a_wrong_prediction_is_caught() {
    made::<Boastful>(Mode::Counter, 0, Protection::None);
}
