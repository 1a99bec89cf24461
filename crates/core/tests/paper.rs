//! The worked examples of the paper.

use contraflow_core::model::*;
use contraflow_core::planning::solve;
use contraflow_core::verify::verify;

fn one_link() -> Network {
    Network {
        nodes: vec![Node::named("B"), Node::named("C")],
        links: vec![Link::new(0, 1, Length::from_km(80.0))],
    }
}

fn one_pass(demands: &[Demand]) -> Project {
    Project::new(one_link(), Demands::Listed(demands.into())).with(|it| it.solver.orders = 1)
}

#[test]
fn four_slots_one_way_and_eight_the_other() {
    let demands = [Demand::new(0, 1, Size::Slots(4)), Demand::new(1, 0, Size::Slots(8))];
    for (mode, fibres, wasted) in [(Mode::Co, 2, 4), (Mode::OneWay, 2, 0), (Mode::Counter, 1, 0)] {
        let plan = solve(&one_pass(&demands).with(|it| it.question.rules.mode = mode)).unwrap();
        assert_eq!((plan.summary.fibres, plan.wasted_slots()), (fibres, wasted), "{mode}");
    }
}

#[test]
fn weights_of_the_19_core_fibre() {
    let fibre = Fibre::built_in(19).unwrap();
    for (i, j, weight) in [(1, 2, 100), (1, 14, 10), (2, 5, 10), (8, 14, 1), (11, 17, 1)] {
        assert_eq!(fibre.weight(i - 1, j - 1), weight, "cores {i} and {j}");
    }
}

#[test]
fn crosstalk_factors_count_only_between_cores_that_run_the_same_way() {
    for (cores, shared, same_way, factor) in [
        ([1, 2], 2, true, 200),
        ([2, 5], 6, true, 60),
        ([8, 14], 6, true, 6),
        ([1, 2], 6, false, 0),
    ] {
        let service = |core: u32, forward: bool, first_slot| {
            let (source, target) = one_link().ends(Hop::new(0, forward));
            let cores = vec![CoreRef { hop: Hop::new(0, forward), fibre: 0, core: core - 1 }];
            let working = Segment { cores, first_slot, slots: 8, reserved: 8, format: None }.into();
            Service { demand: Demand::new(source, target, Size::Slots(8)), working, backup: None }
        };
        let project = one_pass(&[Demand::new(0, 1, Size::Slots(8))]);
        let mut plan = solve(&project.with(|it| it.question.catalogue.fibre.cores = 19)).unwrap();
        plan.services =
            [service(cores[0], true, 0), service(cores[1], same_way, 8 - shared)].into();
        plan.summary.crosstalk = 2 * factor;
        plan.summary.average_crosstalk = 2.0 * factor as f64 / 16.0;
        assert_eq!(verify(&plan), Ok(()));
    }
}
