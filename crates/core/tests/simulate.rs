//! Blocking against what theory and the field's benchmark say it is.

use contraflow_core::model::settings::{self, Entries, Options};
use contraflow_core::model::*;
use contraflow_core::planning::solve;
use contraflow_core::simulation::*;

fn one_link() -> Network {
    let links = vec![Link::new(0, 1, Length::from_km(80.0))];
    Network { nodes: vec![Node::named("A"), Node::named("B")], links }
}

/// `options` are settings as in `cores=1 live-load=5`.
fn posed(network: Network, options: &str) -> (Project, Live) {
    let mut entries = Entries::default();
    for (name, text) in options.split_whitespace().filter_map(|pair| pair.split_once('=')) {
        entries.set(settings::named(name).unwrap(), text);
    }
    let options = Options::read(&entries).unwrap();
    let demands = Demands::Generated(options.traffic);
    (options.into_project(network.into(), demands), Options::read_live(&entries).unwrap())
}

fn samples(simulation: &Simulation) -> Vec<Sample> {
    let mut simulator = Simulator::new(simulation);
    (0..simulation.runs()).map(|run| simulator.run(run)).collect()
}

fn points(network: Network, modes: &[Mode], policies: &[Policy], options: &str) -> Vec<Point> {
    let (project, live) = posed(network, options);
    Curves::of(&samples(&Simulation::new(&project, &[], modes, policies, live).unwrap())).points
}

fn erlang_b(load: f64, channels: u32) -> f64 {
    (1..=channels)
        .fold(1.0, |blocking, channel| load * blocking / (f64::from(channel) + load * blocking))
}

#[test]
fn one_link_blocks_as_erlang_b_says() {
    // Each has the load on one group of channels, and the size of the group.
    for (mode, options, load, channels) in [
        (Mode::Co, "cores=1 slots=10 live-load=7", 7.0, 10),
        (Mode::OneWay, "cores=1 slots=10 live-load=7", 7.0, 10),
        (Mode::OneWay, "cores=1 slots=10 live-load=14 live-arrivals=demands", 7.0, 10),
        (Mode::Co, "cores=7 slots=10 live-load=65", 65.0, 70),
        (Mode::Counter, "cores=4 slots=3 live-load=4 live-fibres=1 live-directions=fixed", 4.0, 6),
        // Free cores of one slot are a single group for both directions.
        (Mode::Counter, "cores=7 slots=1 live-load=10 live-arrivals=demands", 10.0, 14),
    ] {
        let options = format!("{options} live-sizes=1..1 live-requests=30000 live-seeds=8");
        let expected = erlang_b(load, channels);
        for Point { blocking, bandwidth_blocking, curve, .. } in
            points(one_link(), &[mode], Policy::ALL, &options)
        {
            let spread = blocking.spread.unwrap();
            assert!(
                (blocking.mean - expected).abs() < 1.5 * spread,
                "{options} {curve:?}: {blocking:?} for {expected}"
            );
            assert!(spread < 0.1 * expected && bandwidth_blocking == blocking);
        }
    }
}

#[test]
fn loads_that_it_chooses_give_erlangs_loads_at_both_marks() {
    for (slots, loads) in [(1, [0.0101, 0.001]), (10, [4.461, 3.092]), (100, [84.06, 75.24])] {
        let options = format!("cores=1 slots={slots} live-sizes=1..1 live-requests=200000");
        let points = points(one_link(), &[Mode::Co], &[Policy::FirstFit], &options);
        for (share, expected) in Curves::MARKS.into_iter().zip(loads) {
            let Carried::At(load) = Curves::carried(&points, share) else { panic!("{points:?}") };
            let tolerance = if slots == 1 { 0.2 } else { 0.04 };
            assert!((load / expected - 1.0).abs() < tolerance, "{load} for {expected}");
        }
    }
}

#[test]
fn with_nothing_blocked_there_is_an_upper_limit_and_no_mark() {
    let options = "live-load=1,2 live-requests=1000 live-seeds=3";
    let points = points(one_link(), &[Mode::Co], &[Policy::FirstFit], options);
    assert_eq!((points[0].blocking.mean, points[0].upper_limit), (0.0, Some(0.001)));
    assert_eq!(Curves::carried(&points, 0.01), Carried::Above(2.0));
    assert_eq!(Curves::carried(&points, 0.0001), Carried::Above(0.0));
}

#[test]
fn every_design_and_policy_meets_the_same_requests_and_a_run_stands_alone() {
    let options =
        "live-load=300 live-requests=2000 live-seeds=2 live-directions=free,fixed slots=80";
    let (project, live) = posed(builtin::network("n6s8").unwrap(), options);
    let simulation = Simulation::new(&project, &[], Mode::ALL, Policy::ALL, live).unwrap();
    let samples = samples(&simulation);
    let (first, second) = samples.split_at(12);
    assert!(first.iter().all(|sample| sample.counts.bandwidth == first[0].counts.bandwidth));
    assert_ne!(first[0].counts.bandwidth, second[0].counts.bandwidth);
    for sample in second {
        assert_eq!(Simulator::new(&simulation).run(sample.run), *sample);
    }
}

#[test]
fn priced_blocks_least_on_multi_core_fibre() {
    for options in [
        "x=40 ar=3 slots=160 live-load=260",
        "gbps=1 reach=noise x=400 slots=80 crosstalk-limit=1 coupling=1e-8 live-load=200",
    ] {
        let options = format!("{options} live-requests=4000 live-seeds=2");
        for &mode in Mode::ALL {
            let points =
                points(builtin::network("nsfnet").unwrap(), &[mode], Policy::ALL, &options);
            let [ff, lc, priced] = [0, 1, 2].map(|place| points[place].blocking.mean);
            assert!(priced < ff.min(lc), "{options} {mode}: {ff} {lc} {priced}");
        }
    }
}

#[test]
fn each_cause_is_told_apart() {
    let causes = |options: &str| {
        let options = format!("gbps=1 live-requests=3000 live-seeds=1 {options}");
        let points =
            points(builtin::network("nsfnet").unwrap(), &[Mode::Co], Policy::ALL, &options);
        let is_cause =
            |cause: usize| points.iter().map(|point| point.causes[cause][0].mean > 0.0).collect();
        [0, 1, 2].map(is_cause).map(|by_policy: Vec<_>| {
            assert!(by_policy.iter().all(|&found| found == by_policy[0]), "{options}");
            by_policy[0]
        })
    };
    assert_eq!(causes("live-load=10"), [false, false, true]);
    assert_eq!(causes("live-load=10 skip-unreachable=1"), [false; 3]);
    assert_eq!(causes("live-load=500 slots=40 reach=noise"), [true, false, false]);
    assert_eq!(
        causes("live-load=600 reach=noise crosstalk-limit=1 coupling=1e-6"),
        [false, true, false]
    );
}

#[test]
fn a_plan_gives_its_fibres_and_their_directions() {
    // All its traffic runs one way, so 7 cores of a fibre do, where an even split has only 4.
    let (mut project, live) = posed(one_link(), "slots=1 live-load=4 live-directions=fixed");
    project.question.demands = Demands::Listed(vec![Demand::new(0, 1, Size::Slots(1)); 7].into());
    let plans = [solve(&project).unwrap()];
    let blocking = |fibres| {
        let mut live = live.clone();
        live.fibres = fibres;
        let simulation =
            Simulation::new(&project, &plans, &[Mode::Counter], &[Policy::FirstFit], live);
        let point = Curves::of(&samples(&simulation.unwrap())).points.remove(0);
        assert_eq!(point.curve.fibres, 1);
        point.blocking.mean
    };
    assert!((blocking(None) - erlang_b(4.0, 7)).abs() < 0.003);
    assert!((blocking(Some(1)) - erlang_b(4.0, 4)).abs() < 0.003);
}

/// Stored counts are trusted while the revision stands.
#[test]
fn other_counts_have_another_revision() {
    let blocked = |cores| {
        let options = format!(
            "cores={cores} slots=80 live-load={} live-requests=2000 live-seeds=1",
            22 * cores
        );
        let (project, live) = posed(builtin::network("nsfnet").unwrap(), &options);
        let simulation =
            Simulation::new(&project, &[], &[Mode::Counter], Policy::ALL, live).unwrap();
        Vec::from_iter(samples(&simulation).iter().map(|sample| sample.counts.blocked[0]))
    };
    assert_eq!(
        (REVISION, [1, 7].map(blocked).concat()),
        (1, vec![820, 833, 715, 318, 217, 71]),
        "if a simulation is meant to give other counts, raise its revision and pin them here"
    );
}

#[test]
fn a_route_of_many_short_hops_is_found_where_those_of_few_are_too_long() {
    let nodes = (0..7).map(|node| Node::named(node.to_string())).collect();
    let link = |(a, b)| Link::new(a, b, Length::from_km(if a == b + 1 { 100.0 } else { 4500.0 }));
    let links = (0..7).flat_map(|a| (0..a).map(move |b| (a, b))).map(link).collect();
    let options = "gbps=1 live-load=1 live-requests=500 live-seeds=1 live-route-order=hops";
    let points = points(Network { nodes, links }, &[Mode::Co], Policy::ALL, options);
    assert!(points.iter().all(|point| point.blocking.mean == 0.0), "{points:?}");
}
