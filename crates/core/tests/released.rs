//! The released interface agrees with the model, and refuses what it always has, in the same words.

#![allow(deprecated)]

use std::sync::Arc;

use contraflow_core::frontier::{self, Frontier, TradeOff};
use contraflow_core::lesson::{self, Story, Tide};
use contraflow_core::run::{self, Batch, Run};
use contraflow_core::settings::{self, Entries, Options};
use contraflow_core::simulate::{Directions, Live, Policy, Simulation, Simulator};
use contraflow_core::study::{Measure, Quantity, Results, Row, Sweep, Trial, Variable};
use contraflow_core::*;

type Change = fn(&mut Project);

fn small() -> Project {
    Project::from(Scenario {
        network: builtin::network("n6s8").unwrap().into(),
        demands: Demands::Generated(Traffic { requests: 30, x: 8, ..Traffic::default() }),
        settings: Settings { slots: 24, orders: 4, ..Settings::default() },
    })
}

fn changed(change: impl FnOnce(&mut Project)) -> Project {
    let mut project = small();
    change(&mut project);
    project
}

fn list(project: &mut Project, demands: &[(NodeId, NodeId, u32)]) {
    let demand = |&(source, target, size)| Demand { source, target, size };
    project.scenario.demands = Demands::Listed(demands.iter().map(demand).collect());
}

fn in_gbps(project: &mut Project) {
    project.scenario.settings.physics.in_gbps = true;
    project.scenario.settings.guard = 1;
    list(project, &[(0, 5, 100_000), (5, 0, 12_345), (1, 2, 400_000), (3, 0, 50_000)]);
}

/// The formats reach no further than 1000 km, and N0 is further than that from N5.
fn short_reach(project: &mut Project) {
    in_gbps(project);
    project.scenario.settings.physics.modulations.drain(..2);
}

fn set_ducts(project: &mut Project, change: impl Fn(&mut Duct, u32)) {
    let duct = |link| {
        let mut duct = Duct::default();
        change(&mut duct, link);
        duct
    };
    project.ducts = (0..8).map(duct).collect();
}

fn keep_a_plan(project: &mut Project) {
    let earlier = run::solve(project).unwrap();
    project.kept = Some(Kept::new(&earlier, &project.scenario.network).unwrap().into());
}

fn traffic(project: &mut Project) -> &mut Traffic {
    let Demands::Generated(traffic) = &mut project.scenario.demands else { unreachable!() };
    traffic
}

fn links(project: &mut Project) -> &mut Vec<Link> {
    &mut Arc::make_mut(&mut project.scenario.network).links
}

// Refusals. These tests use nothing but the released interface.

/// How to spoil a project, the refusal as `Debug` writes it, and its text.
const REFUSALS: &[(Change, &str, &str)] = &[
    (
        |it| it.scenario.settings.routes = 0,
        r#"Scenario(OutOfRange { option: "routes", name: "the number of routes", value: 0, least: 1, most: 64 })"#,
        "The number of routes is 0, which is out of range. Choose a value from 1 to 64.",
    ),
    (
        |it| it.scenario.settings.cores = 5,
        "Scenario(UnknownFibre(5))",
        "There is no fibre with 5 cores. Choose 1, 2, 4, 7, 12, 19 or 37 cores, or choose a layout of your own.",
    ),
    (
        |it| it.scenario.settings.physics.span_km = -1.0,
        r#"Scenario(BadNumber { option: "span", name: "the span", value: -1.0, least: 1.0, most: 300.0 })"#,
        "The span is -1.0 km, which is out of range. Choose a number from 1 to 300.",
    ),
    (
        |it| it.scenario.settings.alpha = Some(0.1),
        r#"Scenario(Unsupported { option: "alpha", method: LeastCost, instead: "exact" })"#,
        "The method lc does not support the weight α. Leave out the weight α, or choose exact.",
    ),
    (
        |it| it.scenario.settings.replay = Some("?".into()),
        r#"Scenario(BadReplay("?"))"#,
        r#""?" is not a list of steps. Copy it whole from "replay" in a plan file."#,
    ),
    (
        |it| it.scenario.settings.physics.layout = Some(vec![(0.0, 0.0); 7]),
        r#"Scenario(BadLayout("cores 1 and 2 are in the same place. Move or remove one"))"#,
        "The layout of cores is not valid: cores 1 and 2 are in the same place. Move or remove one.",
    ),
    (
        |it| it.scenario.settings.physics.modulations[0].reach_km = 0.0,
        r#"Scenario(BadModulation { name: "BPSK", reason: "Its reach in km is 0.0, which is out of range. Choose a number from 0.001 to 1000000." })"#,
        r#"The format "BPSK" is not valid: Its reach in km is 0.0, which is out of range. Choose a number from 0.001 to 1000000."#,
    ),
    (
        |it| it.scenario.settings.physics.modulations[1].name = "BPSK".into(),
        r#"Scenario(BadModulation { name: "BPSK", reason: "it is listed twice. Rename one." })"#,
        r#"The format "BPSK" is not valid: it is listed twice. Rename one."#,
    ),
    (
        |it| it.scenario.settings.physics.crosstalk_limit = true,
        "Scenario(NoThreshold)",
        "Demands in slots have no format to give the crosstalk limit its threshold. Choose a threshold in dB, such as -25, or turn on Gb/s as the unit.",
    ),
    (
        |it| traffic(it).x = 4,
        "Scenario(XBelowLeast { x: 4, least: 5 })",
        "X is 4, below the least demand size of 5. Raise X to 5 or more, or lower the least size.",
    ),
    (
        |it| traffic(it).x = 40,
        "Scenario(XTooLarge { x: 40, widest: 75, slots: 24 })",
        "X is 40, which makes demands of up to 75 slots, but a core has room for 24. Lower X, or raise the number of slots in a core.",
    ),
    (
        |it| traffic(it).ar = Some(0.5),
        "Scenario(BadAsymmetry(0.5))",
        "AR is 0.5, but it is the larger direction over the smaller. Choose a number of 1 or more.",
    ),
    (
        |it| (traffic(it).ar, traffic(it).min_slots) = (Some(2.0), 1),
        "Scenario(UnsplittableSize)",
        "The least size is 1, which AR cannot split in two directions. Raise the least size to 2 or more.",
    ),
    (
        |it| traffic(it).requests = 7,
        "Scenario(OddRequests(7))",
        "The number of requests is 7, but requests come in pairs, one each way. Choose an even number.",
    ),
    (
        |it| links(it).clear(),
        "Scenario(NoLinks)",
        "The network has no links, so no traffic can cross it. Add at least one link.",
    ),
    (
        |it| links(it)[0].b = 0,
        r#"Scenario(BadNetwork("link 1 does not join two different nodes; remove it"))"#,
        "The network is not valid: link 1 does not join two different nodes; remove it.",
    ),
    (
        |it| list(it, &[(0, 0, 1)]),
        "Scenario(BadDemand(1))",
        "Demand 1 does not join two different nodes of the network. Correct or remove it.",
    ),
    (
        |it| list(it, &[(0, 1, 0)]),
        r#"Scenario(EmptyDemand { from: "N0", to: "N1" })"#,
        "The demand N0 → N1 asks for nothing. Give it a size above 0, or remove it.",
    ),
    (
        |it| list(it, &[(0, 1, 25)]),
        r#"Scenario(TooWide { from: "N0", to: "N1", asked: 25, slots: 24 })"#,
        "The demand N0 → N1 needs 25 slots, but a core has 24. Split the demand, or raise the number of slots in a core.",
    ),
    (
        |it| {
            links(it).truncate(1);
            list(it, &[(0, 5, 1)]);
        },
        r#"Scenario(NoRoute { from: "N0", to: "N5" })"#,
        "There is no route from N0 to N5. Add a link that joins their parts of the network, or remove that demand.",
    ),
    (
        short_reach,
        r#"Scenario(OutOfReach { count: 2, named: "N0 → N5 (100 Gb/s, 1420 km), N5 → N0 (12.345 Gb/s, 1420 km)", reach: 1000.0, cure: ", or plan the rest" })"#,
        "No format reaches beyond 1000 km, which leaves out 2 of the demands: N0 → N5 (100 Gb/s, 1420 km), N5 → N0 (12.345 Gb/s, 1420 km). Set the model of reach to noise, or add a format with a longer reach, or split those demands at a regenerator, or turn on skipping what is beyond reach.",
    ),
    (
        |it| {
            short_reach(it);
            list(it, &[(0, 5, 1000)]);
        },
        r#"Scenario(OutOfReach { count: 1, named: "N0 → N5 (1 Gb/s, 1420 km)", reach: 1000.0, cure: "" })"#,
        "No format reaches beyond 1000 km, which leaves out 1 of the demands: N0 → N5 (1 Gb/s, 1420 km). Set the model of reach to noise, or add a format with a longer reach, or split those demands at a regenerator.",
    ),
    (
        |it| {
            it.scenario.settings.physics.in_gbps = true;
            traffic(it).x = 4;
        },
        "InGbps(XBelowLeast { x: 4, least: 5 })",
        "X is 4 Gb/s, below the least demand size of 5 Gb/s. Raise X to 5 or more, or lower the least size.",
    ),
    (
        |it| {
            in_gbps(it);
            list(it, &[(0, 1, 4_000_001)]);
        },
        r#"RateTooHigh { from: "N0", to: "N1", mbps: 4000001, format: "16QAM", needed: 82, slots: 24 }"#,
        "The demand N0 → N1 of 4000.001 Gb/s needs 82 slots in 16QAM, but a core has 24. Split the demand, or raise the number of slots in a core.",
    ),
    (
        |it| {
            in_gbps(it);
            list(it, &[(0, 5, 1000)]);
            (it.rules.reach, it.rules.launch) = (Reach::Noise, Some(-20.0));
        },
        r#"TooNoisy { count: 1, named: "N0 → N5 (1 Gb/s, 1420 km)", has_rest: false, has_launch: true, has_margin: true, has_long_spans: false }"#,
        "The noise is too much for any format on 1 of the demands: N0 → N5 (1 Gb/s, 1420 km). Leave out the launch power, or lower the margin, or split those demands at a regenerator.",
    ),
    (
        |it| {
            in_gbps(it);
            (it.rules.reach, it.rules.spacing) = (Reach::Noise, 25.0);
        },
        "ChannelsOverlap",
        "The channel spacing is below the symbol rate, so the channels would overlap. Raise the channel spacing, or lower the symbol rate.",
    ),
    (
        |it| set_ducts(it, |duct, _| duct.price = Some(-1.0)),
        r#"BadDuct { link: "N0–N1", fault: "has the negative price -1" }"#,
        "The link N0–N1 has the negative price -1. Correct that in the network's file.",
    ),
    (
        |it| set_ducts(it, |duct, link| duct.max_fibres = (link < 2).then_some(0)),
        r#"DuctsFull { links: ["N0–N1", "N0–N2"], is_proved: true, needs: [("N0–N1", 1, 0), ("N0–N2", 1, 0)], method: LeastCost, are_unpaired: false }"#,
        "The ducts are too small for the traffic, and that is proved. These links are full: N0–N1, N0–N2. The nearest plan found needs these fibres: 1 in N0–N1 (0 fit), 1 in N0–N2 (0 fit). Give those links a higher max_fibres, or plan less traffic.",
    ),
    (
        |it| {
            it.rules.protect = Protection::Dedicated;
            keep_a_plan(it);
            it.scenario.settings.method = Method::Exact;
            it.rules.protect = Protection::None;
        },
        r#"KeptAgainst { fault: "it has backups, and the method exact does not support protection", cure: Some(Set(method, "search")) }"#,
        "The kept plan cannot stay as it is: it has backups, and the method exact does not support protection. Set the method to search, or plan afresh.",
    ),
    (
        |it| {
            (it.scenario.settings.method, it.scenario.settings.max_fibres) =
                (Method::Search, Some(2))
        },
        "Scenario(TooFewFibres { most: 2, bound: 5 })",
        "No plan has at most 2 fibres: at least 5 are needed. Raise the limit on fibres to 5 or more.",
    ),
    (
        |it| {
            it.scenario.settings.method = Method::Search;
            (it.rules.minimise, it.rules.max_cost) = (Aim::Cost, Some(1.0));
            list(it, &[(0, 1, 1)]);
        },
        "OverBudget { most: 1.0, least: 400.0, is_proved: true }",
        "No plan costs at most 1: at least 400 is needed. Raise the limit on cost.",
    ),
    (
        |it| {
            it.scenario.settings.method = Method::Exact;
            (traffic(it).requests, it.scenario.settings.slots) = (20_000, 320);
        },
        "Scenario(ModelTooLarge { variables: 47585280, most: 3000000 })",
        "The exact model would have about 47585280 variables, and the limit is 3000000. Choose the method search, or plan fewer demands or slots.",
    ),
    (
        |it| {
            keep_a_plan(it);
            it.scenario.settings.slots = 30;
        },
        r#"KeptOtherwise { setting: slots, theirs: Some("24") }"#,
        "The kept plan has 24 as the number of slots in a core, and what is added must match it. Set the number of slots in a core to 24.",
    ),
    (
        |it| (it.scenario.settings.method, it.rules.max_cost) = (Method::Search, Some(9.0)),
        "OtherAim { setting: max-cost, aim: Cost }",
        "The limit on cost is only for plans that minimise cost. Leave out the limit on cost, or set the aim to cost.",
    ),
    (
        |it| {
            (it.scenario.settings.method, it.scenario.settings.max_fibres) =
                (Method::Search, Some(9));
            (it.rules.minimise, it.rules.max_cost) = (Aim::Cost, Some(9.0));
        },
        "Clash([max-cost, max-fibres])",
        "The limit on cost does not go with the limit on fibres. Leave out the limit on cost, or leave out the limit on fibres.",
    ),
    (
        |it| {
            in_gbps(it);
            (it.rules.reach, it.rules.snr_needed) = (Reach::Noise, Some(vec![9.0]));
        },
        "OneForEachFormat { setting: snr-needed, formats: 6 }",
        "The SNR needed does not match the table of formats. Choose 6 numbers from -10 to 60.",
    ),
    (
        |it| {
            list(it, &[(0, 1, u32::MAX), (1, 0, 1)]);
            it.scenario.demands = it.scenario.demands.reshaped(None, Some(2.0));
        },
        "ReshapedTooLarge",
        "Reshaping makes the largest connection too large to plan. Lower X, or split that connection.",
    ),
];

#[test]
fn refusals_keep_their_variants_and_their_texts() {
    for &(spoil, variant, text) in REFUSALS {
        let refusal = run::solve(&changed(spoil)).unwrap_err();
        assert_eq!([format!("{refusal:?}"), refusal.to_string()], [variant, text]);
        assert_eq!(Diagnostic::from(refusal).to_string(), text);
    }
}

#[test]
fn a_scenario_gets_the_nearest_error_of_the_first_release() {
    let error = |spoil: Change| run::plan(&changed(spoil).scenario).unwrap_err();
    let unknown = error(|it| it.scenario.settings.cores = 5);
    assert_eq!((unknown.option(), &unknown), (Some("cores"), &Error::UnknownFibre(5)));
    let too_high = error(|it| {
        in_gbps(it);
        list(it, &[(0, 1, 4_000_000)]);
    });
    assert_eq!(
        too_high,
        Error::TooWide { from: "N0".into(), to: "N1".into(), asked: 81, slots: 24 }
    );
    let in_gbps = error(|it| {
        it.scenario.settings.physics.in_gbps = true;
        traffic(it).x = 4;
    });
    assert_eq!(in_gbps, Error::XBelowLeast { x: 4, least: 5 });
    assert_eq!(Run::of(&small()).result().unwrap_err(), Error::NoPlanYet);
}

#[test]
fn a_link_that_is_listed_twice_is_still_refused() {
    let twice = changed(|it| links(it).push(Link { a: 1, b: 0, metres: 90_000 }));
    let error = Error::BadNetwork("the link N0–N1 is listed twice; remove one".into());
    let scenario = &twice.scenario;
    let errors = [
        scenario.network.validate().err(),
        scenario.check().err(),
        scenario.checked_demands().err(),
        run::plan(scenario).err(),
        Problem::new(scenario).err(),
        sweep(&twice).check().err(),
    ];
    assert_eq!(errors, [(); 6].map(|()| Some(error.clone())));
    assert_eq!(run::solve(&twice), Err(Refusal::Scenario(error.clone())));
    assert!(Problem::quick(&twice).is_none());
    let simulation = Simulation::new(&twice, &[], Mode::ALL, Policy::ALL, Live::default());
    assert_eq!(simulation.err().unwrap().to_string(), error.to_string());
    let plan = Plan { network: scenario.network.clone(), ..run::plan(&small().scenario).unwrap() };
    assert_eq!(format!("{}.", verify(&plan).unwrap_err()), error.to_string());
}

#[test]
fn the_verifier_finds_the_faults_that_the_model_cannot_express() {
    let outcome = run::solve(&changed(|it| it.rules.protect = Protection::Dedicated)).unwrap();
    let fault = |damage: fn(&mut Vec<Option<Lightpath>>)| {
        let (mut outcome, mut backups) = (outcome.clone(), outcome.backups.to_vec());
        damage(&mut backups);
        outcome.backups = backups.into();
        verify_outcome(&outcome).unwrap_err().0
    };
    assert_eq!(fault(|backups| _ = backups.pop()), "its backups do not match its lightpaths");
    let other = fault(|backups| backups[0].as_mut().unwrap().slots -= 1);
    assert!(other.ends_with("has a backup that does not carry the same demand"), "{other}");
}

fn sweep(base: &Project) -> Sweep {
    let designs = Sweep::designs(&[Mode::Counter, Mode::Co], &[Method::LeastCost]);
    Sweep {
        base: base.scenario.clone(),
        over: Variable::X,
        values: vec![6.0, 8.0],
        seeds: 2,
        designs,
    }
}

// Agreement with the model.

/// Between them, these give every field of a project a value that is not its default.
const CASES: [(&str, Change); 9] = [
    ("the paper's", |_| {}),
    ("reshaped", |it| {
        list(it, &[(0, 5, 3), (5, 0, 1), (1, 2, 7)]);
        it.scenario.demands = it.scenario.demands.reshaped(Some(9), Some(2.0));
    }),
    ("protected", |it| {
        (it.rules.protect, it.rules.disjoint) = (Protection::Shared, Disjoint::Nodes);
        (it.rules.max_stretch, it.scenario.settings.method) = (Some(1.5), Method::FirstFit);
        set_ducts(it, |duct, link| duct.risks.extend((link < 2).then(|| "bridge".into())));
    }),
    ("kept", |it| {
        in_gbps(it);
        it.rules.protect = Protection::Dedicated;
        keep_a_plan(it);
    }),
    ("unserved", |it| {
        short_reach(it);
        it.scenario.settings.physics.skip_unreachable = true;
        keep_a_plan(it);
    }),
    ("by noise", |it| {
        in_gbps(it);
        let Project {
            rules, scenario: Scenario { settings: Settings { physics, .. }, .. }, ..
        } = it;
        (rules.reach, rules.launch, rules.noise_figure, rules.margin) =
            (Reach::Noise, Some(-1.0), 5.0, 1.5);
        (rules.baud, rules.spacing, rules.channels, rules.centre) = (30.0, 37.5, 80, 193.0);
        (rules.dispersion, rules.nonlinearity) = (20.0, 1.3);
        rules.snr_needed = Some(vec![6.0, 9.0, 13.0, 16.0, 19.0, 22.0]);
        (physics.crosstalk_limit, physics.loss_db_per_km, physics.span_km) = (true, 0.21, 70.0);
    }),
    ("another fibre", |it| {
        let Settings { cores, routes, seed, physics, .. } = &mut it.scenario.settings;
        (*cores, *routes, *seed) = (3, 2, 5);
        (physics.layout, physics.weights) =
            (Some(vec![(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)]), [9, 3, 0]);
        (physics.crosstalk_limit, physics.threshold_db) = (true, Some(-25.0));
        (physics.coupling, physics.backscatter) = (3e-9, 2e-3);
    }),
    ("by cost", |it| {
        in_gbps(it);
        it.scenario.settings.method = Method::Search;
        (it.rules.minimise, it.rules.max_cost) = (Aim::Cost, Some(1e5));
        (it.rules.price_per_km, it.rules.price_per_fibre) = (2.0, 30.0);
        set_ducts(it, |duct, link| {
            (duct.installed, duct.max_fibres) = (Some(link % 2), Some(6));
            duct.price = (link == 4).then_some(7.5);
        });
    }),
    ("exact", |it| {
        list(it, &[(0, 1, 2), (1, 0, 1), (0, 1, 2)]);
        let settings = &mut it.scenario.settings;
        (settings.method, settings.slots) = (Method::Exact, 3);
        (settings.alpha, settings.max_fibres) = (Some(0.01), Some(4));
    }),
];

fn cases() -> impl Iterator<Item = (String, Project)> {
    CASES.into_iter().flat_map(|(name, change)| {
        [Mode::Counter, Mode::Co].map(|mode| {
            let mut project = small().with(|settings| settings.mode = mode);
            change(&mut project);
            (format!("{name}, {mode}"), project)
        })
    })
}

fn in_model(project: &Project) -> model::Project {
    project.into()
}

fn solved_in_model(project: &Project) -> model::Plan {
    planning::solve(&in_model(project)).unwrap()
}

#[test]
fn a_project_and_its_outcome_survive_the_round_trip() {
    for (case, project) in cases() {
        assert_eq!(Project::from(&in_model(&project)), project, "{case}");
        let (outcome, plan) = (run::solve(&project).unwrap(), solved_in_model(&project));
        assert_eq!(model::Plan::from(&outcome), plan, "{case}");
        assert_eq!(Outcome::from(&plan), outcome, "{case}");
        assert_eq!(verify_outcome(&outcome), Ok(()), "{case}");
        assert_eq!(verify_demands(&outcome, &project.demands().unwrap()), Ok(()), "{case}");
        assert_eq!(outcome.clone().assessed(), outcome, "{case}");
        assert_eq!(outcome.kept > 0, project.kept.is_some(), "{case}");
        assert_eq!(outcome.backups.is_empty(), project.rules.protect == Protection::None, "{case}");
        assert_eq!(outcome.plan.unserved.is_empty(), !case.starts_with("unserved"), "{case}");
        assert_eq!(outcome.cost_bound.is_some(), project.rules.minimise == Aim::Cost, "{case}");
        let again = run::solve(&outcome.project()).unwrap();
        assert_eq!(again.with_backups().lightpaths, outcome.with_backups().lightpaths, "{case}");
    }
}

/// A round trip would not notice two fields that are swapped on both ways.
#[test]
fn each_setting_lands_in_the_field_of_its_name() {
    let mut entries = Entries::default();
    let given = "gbps=1 slots=90 guard=2 routes=4 orders=6 seed=8 coupling=3e-9 backscatter=0.002 loss=0.3 span=60 \
                 noise-figure=4 margin=1 baud=30 spacing=40 channels=50 centre=190 dispersion=17 nonlinearity=1.1 \
                 price-per-km=3 price-per-fibre=5 max-cost=70 max-stretch=1.5 launch=-2 threshold=-20 time-limit=9 alpha=0.5";
    for (name, text) in given.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        entries.set(settings::named(name).expect(name), text);
    }
    let options = entries.read().unwrap();
    let Options { settings: it @ Settings { physics, .. }, rules, .. } = &options;
    assert_eq!(
        (it.slots, it.guard, it.routes, it.orders, it.seed, rules.channels),
        (90, 2, 4, 6, 8, 50)
    );
    assert_eq!(
        [physics.coupling, physics.backscatter, physics.loss_db_per_km, physics.span_km],
        [3e-9, 0.002, 0.3, 60.0]
    );
    assert_eq!(
        [rules.noise_figure, rules.margin, rules.baud, rules.spacing, rules.centre],
        [4.0, 1.0, 30.0, 40.0, 190.0]
    );
    assert_eq!(
        [rules.dispersion, rules.nonlinearity, rules.price_per_km, rules.price_per_fibre],
        [17.0, 1.1, 3.0, 5.0]
    );
    assert_eq!(
        [
            rules.max_cost,
            rules.max_stretch,
            rules.launch,
            physics.threshold_db,
            it.time_limit,
            it.alpha
        ],
        [70.0, 1.5, -2.0, -20.0, 9.0, 0.5].map(Some)
    );
    assert_eq!(options.entries().read(), Ok(options));
}

#[test]
fn an_outcome_gives_the_figures_of_the_model() {
    for (case, project) in cases() {
        let plan = solved_in_model(&project);
        let outcome = Outcome::from(&plan);
        assert_eq!((outcome.bill(), outcome.impacts()), (plan.bill(), plan.impacts()), "{case}");
        assert_eq!((outcome.outlay(), outcome.rivals()), (plan.outlay(), plan.rivals()), "{case}");
        let all = outcome.with_backups();
        let decibels = plan.decibels();
        assert_eq!(
            (all.decibels(), all.wasted_slots()),
            (decibels.clone(), plan.wasted_slots()),
            "{case}"
        );
        assert_eq!(all.lightpaths.len(), plan.lightpaths().count(), "{case}");
        for (place, (old, new)) in all.lightpaths.iter().zip(plan.lightpaths()).enumerate() {
            assert_eq!(outcome.working_of(place), Some(new.service), "{case}");
            assert_eq!(old.path(&all.network), new.segment.nodes(&plan.network), "{case}");
            assert_eq!(all.threshold(old), plan.threshold(new.segment), "{case}");
            let crosstalk = decibels[place];
            assert_eq!(
                outcome.quality(old, crosstalk),
                plan.quality(new.segment, crosstalk),
                "{case}"
            );
        }
    }
}

#[test]
fn single_passes_and_the_lp_file_are_those_of_the_model() {
    let problem = Problem::of(&small()).unwrap();
    let inner = solve::Problem::new(&in_model(&small())).unwrap();
    let literal = heuristic::literal(&problem, 2);
    assert_eq!(literal, Plan::from(&solve::greedy::literal_plan(&inner, 2)));
    assert_eq!(heuristic::plain(&problem, 2).as_ref(), Some(&literal));
    let score = literal.summary.score();
    assert_eq!(heuristic::best_of(&problem, 2..3, Some(score)), Some((2, literal)));
    assert_eq!(
        heuristic::best_of(&problem, 2..3, Some(Score { fibres: score.fibres - 1, ..score })),
        None
    );

    let tiny = changed(CASES[8].1);
    let file = solve::exact::lp_file(&solve::Problem::new(&in_model(&tiny)).unwrap());
    assert_eq!(exact::lp_file(&Problem::of(&tiny).unwrap()).unwrap(), file.unwrap());
}

#[test]
fn a_run_shows_each_new_plan_and_ends_on_that_of_the_model() {
    for (case, project) in cases() {
        let (problem, mut run) = (Problem::of(&project).unwrap(), Run::of(&project));
        assert_eq!((run.project(), run.outcome(), run.progress()), (&project, None, 0.0), "{case}");
        while let Some(task) = run.next_task() {
            task.execute(&problem, &mut |report| {
                let before = run.history().len();
                let is_news = run.absorb(report);
                assert_eq!(run.history().len(), before + usize::from(is_news), "{case}");
                assert_eq!(run.history().last().map(|it| it.1), run.plan().map(|it| it.summary));
            });
        }
        let expected = Outcome::from(&solved_in_model(&project));
        assert_eq!((run.is_finished(), run.verdict()), (true, Ok(&expected)), "{case}");
        assert_eq!(
            run.cost_history().last(),
            Some(&(expected.assessment.cost, expected.cost_bound))
        );
    }
}

fn finish(batch: &mut Batch) {
    while let Some((place, task)) = batch.next_task() {
        let problem = Problem::of(batch.runs()[place].project()).unwrap();
        task.execute(&problem, &mut |report| _ = batch.absorb(place, report));
    }
    assert!(batch.is_finished() && batch.runs().iter().all(Run::is_finished));
}

#[test]
fn a_batch_lends_out_its_runs_and_hands_over_each_outcome_once() {
    let projects = Vec::from_iter(cases().map(|(_, project)| project).step_by(3));
    let expected = Vec::from_iter(projects.iter().map(|it| Outcome::from(&solved_in_model(it))));
    for mut batch in [Batch::side_by_side(&projects), Batch::one_by_one(&projects)] {
        batch.give_outcome(1, expected[1].clone());
        assert_eq!(batch.runs()[1].outcome(), Some(&expected[1]));
        finish(&mut batch);
        assert!(batch.runs().iter().map(Run::outcome).eq(expected.iter().map(Some)));
        assert_eq!(
            batch.take_outcomes(),
            Vec::from_iter(expected.iter().cloned().map(Ok).enumerate())
        );
        assert!(
            batch.take_finished().is_empty() && batch.runs().iter().all(|run| run.plan().is_none())
        );
    }
}

#[test]
fn a_frontier_is_that_of_the_model_and_can_be_recalled() {
    let project = small().with(|it| (it.method, it.time_limit) = (Method::Search, Some(0.02)));
    let mut batch = frontier::batch(&project.scenario);
    finish(&mut batch);
    let outcomes = batch.runs().iter().map(|run| run.outcome().unwrap().clone());
    let outcomes = Vec::from_iter(outcomes.enumerate());

    // The clock decides what a search finds, so the model is given the same plans.
    let mut inner = planning::frontier::batch(&in_model(&project));
    inner.recall(outcomes.iter().map(|(place, it)| (*place, it.into())).collect());
    assert!(inner.is_finished());
    let projects = inner.runs().iter().map(|run| Project::from(run.project()));
    assert!(projects.eq(batch.runs().iter().map(|run| run.project().clone())));
    let expected = planning::frontier::Frontier::of(&inner);
    assert!(expected.points.len() > 1 && expected.marks.len() == 3);

    let mut recalled = frontier::batch_of(&project);
    recalled.recall(outcomes);
    for batch in [batch, recalled] {
        assert!(TradeOff::of(&batch).outcomes().cloned().eq(expected.plans().map(Outcome::from)));
        let points =
            expected.points.iter().map(|(limit, plan)| (*limit as u32, Arc::new(plan.into())));
        assert_eq!(Frontier::of(&batch).points, Vec::from_iter(points));
    }
}

#[test]
fn a_sweep_and_its_results_agree_with_the_model() {
    let base = changed(|it| (it.rules.minimise, it.rules.price_per_km) = (Aim::Cost, 2.0));
    let sweep = sweep(&base);
    let Sweep { over, values, seeds, designs, .. } = sweep.clone();
    let inner = sweeps::Sweep { base: in_model(&base), over, values, seeds, designs };
    assert_eq!((sweep.check_under(&base), sweep.runs()), (Ok(()), 8));
    assert!(sweep.cases().eq(inner.cases()));
    let mut results = Results::new(over, false, []);
    let mut expected = sweeps::Results::new(over, false, Aim::Cost, []);
    for case in sweep.cases() {
        let project = sweep.project(case, &base);
        assert_eq!(
            (in_model(&project), &sweep.scenario(case)),
            (inner.project(case), &project.scenario)
        );
        let outcome = run::solve(&project).unwrap();
        results.add_trial(Trial::new(case, &outcome));
        expected.add(sweeps::Trial::new(case, &solved_in_model(&project)));
        assert_eq!(
            results.row(case.design, case.value, case.seed),
            Some(&Row::new(case, &outcome.plan))
        );
    }
    assert!(results.trials().map(sweeps::Trial::from).eq(expected.trials().cloned()));
    let design = (Mode::Counter, Method::LeastCost);
    assert_eq!(results.at(design, 8.0).count(), 2);
    for quantity in [Quantity::Cost, Measure::Fibres.into(), Measure::AverageCrosstalk.into()] {
        let ours = [results.mean(quantity, design, 8.0), results.saving(quantity, design, 8.0)];
        assert_eq!(
            ours,
            [expected.mean(quantity, design, 8.0), expected.saving(quantity, design, 8.0)]
        );
        assert!(ours.iter().all(Option::is_some));
    }
    let claims = study::paper::claims(&[("11a", &results)].into());
    let judged = sweeps::paper::judgements(&[("11a", &expected)].into());
    assert!(!claims.is_empty() && claims.iter().eq(judged.iter().map(|it| &it.claim)));

    let repeated = Sweep { values: vec![6.0, 6.0], ..sweep };
    assert_eq!(
        repeated.check(),
        Err(Error::BadSweep("the value 6 is listed twice. List it once".into()))
    );
}

#[test]
fn a_simulation_of_a_protected_plan_counts_what_the_model_does() {
    let project = changed(|it| it.rules.protect = Protection::Dedicated);
    let mut live = Live::default();
    (live.loads, live.requests, live.seeds) = (Some(vec![80.0]), 500, 1);
    live.directions = Directions::ALL.into();
    let (modes, policies) = (&[Mode::Counter], Policy::ALL);
    let outcomes = [run::solve(&project).unwrap()];
    let ours = Simulation::new(&project, &outcomes, modes, policies, live.clone()).unwrap();
    let plans = [solved_in_model(&project)];
    let inner =
        simulation::Simulation::new(&in_model(&project), &plans, modes, policies, live).unwrap();
    assert_eq!((in_model(ours.project()), ours.runs()), (inner.project().clone(), 6));
    for run in 0..ours.runs() {
        let sample = Simulator::new(&ours).run(run);
        assert_eq!(sample, simulation::Simulator::new(&inner).run(run));
        assert!(sample.counts.blocked[0] > 0 && sample.curve.fibres == plans[0].summary.fibres);
    }
}

#[test]
fn the_lesson_tells_the_story_of_the_model() {
    let project = small().with(|settings| settings.mode = Mode::Co);
    let story = Story::new(run::plan(&project.scenario).unwrap().into()).unwrap();
    let inner = teaching::Story::new(solved_in_model(&project)).unwrap();
    assert_eq!((story.steps(), inner.steps()), (15, 15));
    for step in 0..story.steps() {
        assert_eq!(story.lightpath(step), inner.lightpath(step));
        assert_eq!(story.step_of(story.lightpath(step)), Some(step));
        assert_eq!(story.after(step + 1), Plan::from(&inner.after(step + 1)));
        let (ours, theirs) = (story.explain(step).unwrap(), inner.explain(step).unwrap());
        assert_eq!(
            (ours.routes, ours.taken, ours.is_by_the_rule),
            (theirs.routes, theirs.taken, true)
        );
    }
    let plan = lesson::one_link(Mode::Co, [4, 8]).unwrap();
    assert_eq!((plan.summary.fibres, plan.wasted_slots()), (2, 4));
    assert_eq!(verify(&lesson::example().unwrap()), Ok(()));
    let tide = teaching::Tide::from(&Tide::after(20, Directions::Free).unwrap());
    let expected = teaching::Tide::after(20, Directions::Free).unwrap();
    assert_eq!((tide.windows, tide.newest), (expected.windows, expected.newest));
}
