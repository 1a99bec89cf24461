use super::simplex::{Row, Vertex};
use super::*;
use crate::model::{Demands, Method, Project, Protection, Random, Stream, Traffic, builtin};
use crate::planning::solve;

#[test]
fn a_gomory_cut_removes_its_vertex_and_no_whole_point() {
    let mut random = Random::new(1, Stream::Order(0));
    let mut cuts = 0;
    for _ in 0..300 {
        let mut row = |scale: f64| {
            let weights = [0, 1, 2].map(|unknown| (unknown, scale * (1 + random.below(6)) as f64));
            Row::new(weights, (3 + random.below(15)) as f64)
        };
        let rows = [row(1.0), row(1.0), row(0.77), Row::new([(0, -1.0)], -2.0)];
        let mut vertex = Vertex::origin(&[1.0, 1.3, 0.9]);
        let signs = [0, 1, 2].map(|unknown| Row::new([(unknown, 1.0)], 0.0));
        while let Some(row) =
            signs.iter().chain(&rows).find(|row| row.shortfall(&vertex.point) > 1e-7)
        {
            assert!(vertex.meet(row));
        }
        for cut in (0..3).filter_map(|unknown| vertex.gomory_cut(unknown, 3, 10.0)) {
            cuts += 1;
            assert!(cut.shortfall(&vertex.point) > 0.0);
            for point in (0..1000).map(|n| [n / 100, n / 10 % 10, n % 10].map(f64::from)) {
                let holds = |row: &Row| row.is_met_by(|unknown| point[unknown]);
                assert!(holds(&cut) || !rows.iter().all(holds), "{point:?}");
            }
        }
    }
    assert!(cuts > 200);
}

/// A bound stops at the outlay that it is told of, so this tells it of a far dearer plan.
#[test]
fn a_bound_that_nothing_holds_back_stays_below_a_good_plan() {
    let mut random = Random::new(2, Stream::Order(0));
    let mut met = 0;
    for seed in 0..40 {
        let network = builtin::network(random.pick(&["n6s8", "nsfnet"])).unwrap();
        let traffic = Traffic { requests: random.pick(&[4, 10, 26]), ..Traffic::default() };
        let project = Project::new(network, Demands::Generated(traffic)).with(|it| {
            let rules = &mut it.question.rules;
            (rules.mode, rules.minimise) = (random.pick(Mode::ALL), random.pick(Aim::ALL));
            (rules.protect, rules.slots) = (random.pick(Protection::ALL), random.pick(&[40, 80]));
            it.question.catalogue.fibre.cores = random.pick(&[2, 7]);
            (it.solver.method, it.solver.seed, it.solver.time_limit) =
                (Method::Search, seed, Some(0.05));
        });
        let (plan, problem) = (solve(&project).unwrap(), Problem::new(&project).unwrap());
        let dearer = 3 * crate::solve::greedy::first_pass(&problem).tally.outlay;
        let mut bound = 0;
        tighten(&problem, dearer, Deadline::after(Some(0.05)), &mut |proved| bound = proved);
        let bound = match project.question.rules.minimise {
            Aim::Fibres => bound as f64,
            Aim::Cost => problem.tariff.cost(bound),
        };
        assert!(bound <= plan.outlay() + 1e-6, "seed {seed}: {bound} above {}", plan.outlay());
        met += usize::from(bound > 0.9 * plan.outlay());
    }
    assert!(met > 0);
}
