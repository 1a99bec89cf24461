//! Stored steps and rows are trusted while their method's revision stands, so the revision must rise
//! with any change in the plans that the method gives, under any rule.

use std::fmt::Write;
use std::sync::Arc;

use contraflow_core::model::*;
use contraflow_core::planning::solve;

/// A line for each method and revision, case and mode. Run the test with `PIN=1` to write it anew.
const PINS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/revisions.txt");

/// Turns the paper's problem into another.
type Case = (&'static str, fn(&mut Project));

const CASES: [Case; 14] = [
    ("slots", |_| {}),
    ("gbps", in_gbps),
    ("crosstalk-limit", |project| {
        in_gbps(project);
        project.question.rules.crosstalk_limit = true;
    }),
    ("noise", by_noise),
    ("noise-and-limit", |project| {
        by_noise(project);
        project.question.rules.crosstalk_limit = true;
    }),
    ("cost", by_cost),
    ("ducts", |project| {
        by_cost(project);
        let links = Arc::make_mut(&mut project.question.network).links.iter_mut();
        for (Link { duct, .. }, link) in links.zip(0..) {
            duct.installed = Some(link % 3);
            duct.max_fibres = (link == 3).then_some(2);
        }
    }),
    ("stretch", |project| project.question.rules.max_stretch = Some(1.2)),
    ("gbps-and-stretch", |project| {
        in_gbps(project);
        project.question.rules.max_stretch = Some(1.5);
    }),
    ("dedicated", |project| project.question.rules.protect = Protection::Dedicated),
    ("shared", |project| {
        project.question.rules.protect = Protection::Shared;
        project.question.rules.disjoint = Disjoint::Nodes;
    }),
    ("kept", keep_a_plan),
    ("kept-by-cost", |project| {
        by_cost(project);
        keep_a_plan(project);
    }),
    ("parallel-links", |project| {
        by_cost(project);
        let links = &mut Arc::make_mut(&mut project.question.network).links;
        for mut twin in Vec::from_iter(links.iter().step_by(2).cloned()) {
            twin.duct.installed = Some(2);
            links.push(twin);
        }
    }),
];

fn papers_problem(mode: Mode, method: Method) -> Project {
    let demands = Demands::Generated(Traffic { requests: 90, x: 8, min_slots: 5, ar: None });
    let mut project = Project::new(builtin::network("n6s8").unwrap(), demands);
    project.question.rules = Rules { mode, slots: 24, ..Rules::default() };
    project.question.catalogue.fibre.coupling = 3e-8;
    project.solver = Solver { method, orders: 5, ..Solver::default() };
    project
}

fn in_gbps(project: &mut Project) {
    project.question.rules.unit = Unit::Gbps;
    project.question.rules.guard = 1;
    project.question.demands =
        Demands::Generated(Traffic { requests: 90, x: 100, min_slots: 50, ar: None });
}

fn by_noise(project: &mut Project) {
    in_gbps(project);
    project.question.rules.reach = Reach::Noise;
}

fn by_cost(project: &mut Project) {
    project.question.rules.minimise = Aim::Cost;
}

fn keep_a_plan(project: &mut Project) {
    let mut earlier = project.with(|it| it.solver.seed = 7);
    earlier.switch_to(Method::FirstFit);
    let earlier = solve(&earlier).unwrap();
    project.question.kept = Some(Kept::new(&earlier, &project.question.network).unwrap().into());
    project.question.demands =
        Demands::Generated(Traffic { requests: 40, x: 8, min_slots: 5, ar: None });
}

/// FNV-1a of the window and the cores of every lightpath and backup.
fn fingerprint(plan: &Plan) -> u32 {
    let mut numbers = Vec::new();
    for Lightpath { segment, .. } in plan.lightpaths() {
        numbers.extend([segment.first_slot, segment.reserved]);
        for at in &segment.cores {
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
            let result = match solve(&project) {
                Ok(plan) => {
                    let Summary { fibres, crosstalk, .. } = plan.summary;
                    format!("{fibres} {crosstalk} {:08x}", fingerprint(&plan))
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
