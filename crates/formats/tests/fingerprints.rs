//! Users have stored these fingerprints, so no value here may change. Each was written by a released
//! command line, for the arguments beside it.

use std::sync::Arc;

use contraflow_core::model::settings::{self, Entries, Kind, Options, live};
use contraflow_core::model::{Demand, Demands, Kept, Method, Mode, Project, builtin};
use contraflow_core::simulation::{Policy, Simulation};
use contraflow_core::sweeps::{Sweep, Variable};
use contraflow_formats::import::{Import, project, read};
use contraflow_formats::input::Choices;
use contraflow_formats::writers::results::{Experiment, Heading};

/// For `sweep --over coupling --values 1e-10,2e-10 --method ff --mode counter`.
const SWEEPS: &[(&str, &str)] = &[
    ("s2cdef40f218541a4", "n6s8 --requests 8 --orders 1 --threshold -20"),
    (
        "s1d3d2af638aa6420",
        "n6s8 --requests 8 --orders 1 --x 9 --ar 3 --seed 4 --guard 2 --cores 4 --routes 2 --weights 9,3,1 --crosstalk-limit --threshold -20 --loss 0.25 --span 60 --backscatter 0.002 --coupling 2e-10",
    ),
    (
        "se4c3dbd402e4a96a",
        "n6s8 --requests 8 --orders 1 --gbps --reach noise --launch 1 --margin 1 --noise-figure 5 --baud 30 --spacing 40 --channels 90 --centre 193 --dispersion 20 --nonlinearity 1.2 --snr-needed 4,7,11,14,17,20",
    ),
    (
        "safe25ced57c8bdf6",
        "n6s8 --requests 8 --orders 1 --minimise cost --price-per-km 2 --price-per-fibre 5 --protect shared --disjoint nodes --max-stretch 2 --threshold -20",
    ),
    (
        "sf5c5b1495148ecd8",
        "59c7e19/network.csv --demands 59c7e19/slots.csv --orders 1 --threshold -20",
    ),
    (
        "s5ab330076cc0d4b0",
        "59c7e19/network.csv --demands 59c7e19/slots.csv --orders 1 --x 6 --ar 2 --threshold -20",
    ),
    (
        "scda8366766a0dac9",
        "59c7e19/network.csv --demands 59c7e19/gbps.csv --orders 1 --gbps --skip-unreachable --layout 59c7e19/layout.csv",
    ),
    (
        "s94e05a9c27485ef6",
        "220abd5/ducts.csv --demands 220abd5/first.csv --orders 1 --threshold -20",
    ),
    (
        "s3695bfb725ef5f78",
        "220abd5/ducts.csv --demands 220abd5/more.csv --orders 1 --slots 6 --cores 2 --protect shared --keep 220abd5/search-shared.json --threshold -20",
    ),
];

/// For the same sweep with `--mode co`.
const CONVENTIONAL_SWEEPS: &[(&str, &str)] = &[
    (
        "s71b7f4a40189a6e0",
        "n6s8 --requests 4 --orders 1 --x 8 --slots 12 --protect dedicated --keep 220abd5/ff-dedicated.json --threshold -20",
    ),
    (
        "sb6017d8362f6cd0a",
        "59c7e19/network.csv --demands 59c7e19/gbps.csv --orders 1 --gbps --slots 8 --skip-unreachable --layout 59c7e19/layout.csv --keep 59c7e19/lc-gbps.json",
    ),
];

/// For `simulate --requests 100`.
const SIMULATIONS: &[(&str, &str)] = &[
    ("s6b652454c5c36648", "n6s8 --load 5"),
    (
        "s916ec09b027ade85",
        "n6s8 --load 5,9 --gbps --reach noise --margin 1 --fibres 4 --sizes 25..100 --directions free,fixed --route-order hops --arrivals demands --warm-up 10",
    ),
    ("s8aad101cdd9c828c", "220abd5/ducts.csv --load 5 --demands 220abd5/first.csv"),
    ("s2b1ad8cdbf5c7304", "220abd5/ducts.csv --load 5 --demands 220abd5/first.csv --x 6 --ar 2"),
    ("sef794a4fb29f6a23", "220abd5/search-shared.json --load 5"),
];

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn open(name: &str) -> Import {
    match builtin::network(name) {
        Some(network) => Import::of_network(name, "built-in", network),
        None => read(name, fixture(name).as_bytes(), &Choices::default()).unwrap(),
    }
}

/// The main file, the entries and the project that a command's arguments give.
fn pose(arguments: &str) -> (Import, Entries, Project) {
    let mut parts = arguments.split(" --");
    let main = open(parts.next().unwrap());
    let (mut entries, mut list, mut earlier) = (Entries::default(), None, None);
    for (flag, value) in parts.map(|part| part.split_once(' ').unwrap_or((part, "1"))) {
        match settings::ALL.iter().chain(live::ALL).find(|setting| setting.flag() == flag) {
            Some(table) if matches!(table.kind, Kind::Table) => entries.set(table, fixture(value)),
            Some(setting) => entries.set(setting, value),
            None if flag == "demands" => list = open(value).demands,
            None if flag == "keep" => earlier = open(value).plan,
            None => panic!("no flag --{flag}"),
        }
    }
    let network = main.network.clone().unwrap();
    let mut project = project::read(network.clone(), list.as_ref(), &entries).unwrap();
    project.question.kept = earlier.map(|plan| Kept::new(&plan, &network).unwrap().into());
    (main, entries, project)
}

/// The project as it is, and with a name on every link and listed demand.
fn with_and_without_names(project: Project) -> [Project; 2] {
    let name = |demand: &mut Demand| demand.name = Some("gold".into());
    let named = project.with(|Project { question, .. }| {
        let links = &mut Arc::make_mut(&mut question.network).links;
        links.iter_mut().for_each(|link| link.name = Some("rail".into()));
        if let Demands::Listed(list) | Demands::Reshaped { list, .. } = &mut question.demands {
            Arc::make_mut(list).iter_mut().for_each(name);
        }
        if let Some(Kept { plan, .. }) = question.kept.as_mut().map(Arc::make_mut) {
            Arc::make_mut(&mut plan.services).iter_mut().for_each(|it| name(&mut it.demand));
            plan.unserved.iter_mut().for_each(name);
        }
    });
    [project, named]
}

#[test]
fn sweeps_keep_their_fingerprints() {
    for (mode, cases) in [(Mode::Counter, SWEEPS), (Mode::Co, CONVENTIONAL_SWEEPS)] {
        for (stored, arguments) in cases {
            for base in with_and_without_names(pose(arguments).2) {
                let (values, designs) = (vec![1e-10, 2e-10], vec![(mode, Method::FirstFit)]);
                let sweep = Sweep { base, over: Variable::Coupling, values, seeds: 3, designs };
                let (network, demands, options) = Default::default();
                let experiment = Experiment { sweep, network, demands, options };
                assert_eq!(experiment.fingerprint(), *stored, "{arguments}");
            }
        }
    }
}

#[test]
fn simulations_keep_their_fingerprints() {
    for (stored, arguments) in SIMULATIONS {
        let (Import { plan, .. }, entries, project) = pose(arguments);
        let mut live = Options::read_live(&entries).unwrap();
        live.requests = 100;
        for project in with_and_without_names(plan.as_ref().map_or(project, |it| it.project())) {
            let (modes, policies) = ([Mode::Counter], [Policy::Priced]);
            let simulation =
                Simulation::new(&project, plan.as_slice(), &modes, &policies, live.clone());
            let heading = Heading::of(&simulation.unwrap(), "", Vec::new());
            let heading = serde_json::to_value(heading).unwrap();
            assert_eq!(heading["fingerprint"], *stored, "{arguments}");
        }
    }
}
