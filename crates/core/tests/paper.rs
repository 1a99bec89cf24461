//! The worked examples of the paper.

use contraflow_core::*;

fn one_link() -> Network {
    Network {
        nodes: vec![Node::named("B"), Node::named("C")],
        links: vec![Link { a: 0, b: 1, metres: 80_000 }],
    }
}

#[test]
fn four_slots_one_way_and_eight_the_other() {
    let demands =
        [Demand { source: 0, target: 1, size: 4 }, Demand { source: 1, target: 0, size: 8 }];
    for (mode, fibres, wasted) in [(Mode::Co, 2, 4), (Mode::OneWay, 2, 0), (Mode::Counter, 1, 0)] {
        let settings = Settings { mode, orders: 1, ..Settings::default() };
        let plan = run::plan(&Scenario {
            network: one_link().into(),
            demands: Demands::Listed(demands.into()),
            settings,
        })
        .unwrap();
        assert_eq!((plan.summary.fibres, plan.wasted_slots()), (fibres, wasted), "{mode}");
    }
}

#[test]
fn weights_of_the_19_core_fibre() {
    let fibre = Fibre::with_cores(19).unwrap();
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
        let lightpath = |core: u32, forward: bool, first_slot| {
            let (source, target) = one_link().ends(Hop::new(0, forward));
            let cores = vec![CoreRef { hop: Hop::new(0, forward), fibre: 0, core: core - 1 }];
            Lightpath { source, target, slots: 8, reserved: 8, first_slot, cores, signal: None }
        };
        let mut plan = run::plan(&Scenario {
            network: one_link().into(),
            demands: Demands::Listed([Demand { source: 0, target: 1, size: 8 }].into()),
            settings: Settings { cores: 19, orders: 1, ..Settings::default() },
        })
        .unwrap();
        plan.lightpaths =
            vec![lightpath(cores[0], true, 0), lightpath(cores[1], same_way, 8 - shared)];
        plan.summary.crosstalk = 2 * factor;
        plan.summary.average_crosstalk = 2.0 * factor as f64 / 16.0;
        assert_eq!(verify(&plan), Ok(()));
    }
}
