//! Stored steps and rows are trusted while their method's revision stands, so the revision must rise
//! with any change in the plans that the method gives, under any rule.

use std::fmt::Write;

use contraflow_core::*;

/// A line for each method and revision, case and mode. Run the test with `PIN=1` to write it anew.
const PINS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/revisions.txt");

/// Turns the paper's problem into another.
type Case = (&'static str, fn(&mut Project));

const CASES: [Case; 12] = [
    ("slots", |_| {}),
    ("gbps", in_gbps),
    ("crosstalk-limit", |project| {
        in_gbps(project);
        project.scenario.settings.physics.crosstalk_limit = true;
    }),
    ("noise", by_noise),
    ("noise-and-limit", |project| {
        by_noise(project);
        project.scenario.settings.physics.crosstalk_limit = true;
    }),
    ("cost", by_cost),
    ("ducts", |project| {
        by_cost(project);
        let duct = |link: u32| {
            let mut duct = Duct::default();
            duct.installed = Some(link % 3);
            duct.max_fibres = (link == 3).then_some(2);
            duct
        };
        project.ducts = (0..8).map(duct).collect();
    }),
    ("stretch", |project| project.rules.max_stretch = Some(1.2)),
    ("dedicated", |project| project.rules.protect = Protection::Dedicated),
    ("shared", |project| {
        project.rules.protect = Protection::Shared;
        project.rules.disjoint = Disjoint::Nodes;
    }),
    ("kept", keep_a_plan),
    ("kept-by-cost", |project| {
        by_cost(project);
        keep_a_plan(project);
    }),
];

fn papers_problem(mode: Mode, method: Method) -> Project {
    let mut settings = Settings { mode, method, slots: 24, orders: 5, ..Settings::default() };
    settings.physics.coupling = 3e-8;
    Project::from(Scenario {
        network: builtin::network("n6s8").unwrap().into(),
        demands: Demands::Generated(Traffic { requests: 90, x: 8, min_slots: 5, ar: None }),
        settings,
    })
}

fn in_gbps(project: &mut Project) {
    project.scenario.settings.physics.in_gbps = true;
    project.scenario.settings.guard = 1;
    project.scenario.demands =
        Demands::Generated(Traffic { requests: 90, x: 100, min_slots: 50, ar: None });
}

fn by_noise(project: &mut Project) {
    in_gbps(project);
    project.rules.reach = Reach::Noise;
}

fn by_cost(project: &mut Project) {
    project.rules.minimise = Aim::Cost;
}

fn keep_a_plan(project: &mut Project) {
    let mut earlier = project.with(|settings| settings.seed = 7);
    earlier.switch_to(Method::FirstFit);
    let earlier = run::solve(&earlier).unwrap();
    project.kept = Some(Kept::new(&earlier, &project.scenario.network).unwrap().into());
    project.scenario.demands =
        Demands::Generated(Traffic { requests: 40, x: 8, min_slots: 5, ar: None });
}

/// FNV-1a of the window and the cores of every lightpath and backup.
fn fingerprint(outcome: &Outcome) -> u32 {
    let mut numbers = Vec::new();
    for lightpath in &outcome.with_backups().lightpaths {
        numbers.extend([lightpath.first_slot, lightpath.reserved]);
        for at in &lightpath.cores {
            numbers.extend([at.hop.link() as u32, at.fibre, at.core]);
        }
    }
    numbers.iter().fold(0x811c_9dc5, |hash, number| (hash ^ number).wrapping_mul(0x0100_0193))
}

fn results(method: Method) -> String {
    let mut lines = String::new();
    for (case, change) in CASES {
        for &mode in Mode::ALL {
            let mut project = papers_problem(mode, method);
            change(&mut project);
            let result = match run::solve(&project) {
                Ok(outcome) => {
                    let Summary { fibres, crosstalk, .. } = outcome.plan.summary;
                    format!("{fibres} {crosstalk} {:08x}", fingerprint(&outcome))
                }
                Err(_) => "refused".into(),
            };
            writeln!(lines, "{method}@{} {case} {mode}: {result}", method.revision()).unwrap();
        }
    }
    lines
}

#[test]
fn a_method_that_gives_other_plans_has_another_revision() {
    let found = String::from_iter(Method::ALL.iter().copied().map(results));
    let pinned = std::fs::read_to_string(PINS).unwrap_or_default();
    let key = |line: &str| line.split(':').next().map(String::from);
    for line in found.lines() {
        if let Some(pin) = pinned.lines().find(|pin| key(pin) == key(line)) {
            assert_eq!(line, pin, "if the method is meant to give other plans, raise its revision");
        }
    }
    if std::env::var_os("PIN").is_some() {
        std::fs::write(PINS, found).unwrap();
    } else {
        assert!(pinned.lines().eq(found.lines()), "a revision or a case is new; run with PIN=1");
    }
}
