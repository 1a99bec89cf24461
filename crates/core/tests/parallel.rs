//! Plain cases of links that join the same two nodes, and of names on links and demands.

use std::sync::Arc;

use contraflow_core::model::*;
use contraflow_core::planning::solve;
use contraflow_core::simulation::{Cause, Policy, Simulation, Simulator};
use contraflow_core::verify::{verify, verify_demands};

const PROTECTING: [Method; 3] = [Method::FirstFit, Method::LeastCost, Method::Search];

/// A cable between A and B. An empty name stands for none.
fn cable(name: &str, km: f64) -> Link {
    let name = (!name.is_empty()).then(|| name.into());
    Link { name, ..Link::new(0, 1, Length::from_km(km)) }
}

fn with_duct(mut link: Link, change: impl FnOnce(&mut Duct)) -> Link {
    change(&mut link.duct);
    link
}

fn network(links: &[Link]) -> Network {
    Network { nodes: ["A", "B", "C"].map(Node::named).into(), links: links.into() }
}

fn demand(name: &str, source: NodeId, target: NodeId, slots: u32) -> Demand {
    let name = (!name.is_empty()).then(|| name.into());
    Demand { name, ..Demand::new(source, target, Size::Slots(slots)) }
}

fn in_gbps(demand: Demand) -> Demand {
    Demand { size: Size::Rate(Rate::from_gbps(demand.size.number()).unwrap()), ..demand }
}

/// A fibre has one core of four slots, so a demand of four slots fills it.
fn project(links: &[Link], demands: &[Demand]) -> Project {
    let mut project = Project::new(network(links), Demands::Listed(demands.into()));
    (project.question.catalogue.fibre.cores, project.question.rules.slots) = (1, 4);
    project.solver.orders = 2;
    project
}

fn in_every_mode(project: &Project, methods: &[Method]) -> Vec<(String, Project)> {
    let designs = Mode::ALL.iter().flat_map(|&mode| methods.iter().map(move |&it| (mode, it)));
    let by = |design @ (mode, method)| {
        let project = project.with(|it| (it.question.rules.mode, it.solver.method) = design);
        (format!("{mode}, {method}"), project)
    };
    designs.map(by).collect()
}

fn verified(project: &Project) -> Plan {
    let plan = solve(project).unwrap();
    assert_eq!(verify(&plan), Ok(()));
    plan
}

fn links_of(path: &Path) -> Vec<LinkId> {
    path.cores().map(|at| at.hop.link()).collect()
}

/// The fibres of each link or, in the conventional mode, the pairs.
fn laid(plan: &Plan) -> Vec<u32> {
    let copies = if plan.rules.mode == Mode::Co { 2 } else { 1 };
    plan.fibres_by_link().into_iter().map(|fibres| fibres / copies).collect()
}

/// Lets each duct hold so many fibres or, in the conventional mode, pairs.
fn limit_ducts(project: &mut Project, most: u32) {
    let copies = if project.question.rules.mode == Mode::Co { 2 } else { 1 };
    for link in &mut Arc::make_mut(&mut project.question.network).links {
        link.duct.max_fibres = Some(copies * most);
    }
}

fn grown(earlier: &Plan, links: &[Link], demands: &[Demand]) -> Result<Project, Refusal> {
    let mut project = earlier.project_for(Demands::Listed(demands.into()));
    project.question.network = network(links).into();
    project.question.kept = Some(Kept::new(earlier, &project.question.network)?.into());
    Ok(project)
}

/// The name of each service's demand.
fn names(plan: &Plan) -> Vec<&str> {
    plan.services.iter().map(|it| it.demand.name.as_deref().unwrap_or("")).collect()
}

#[test]
fn two_cables_protect_each_other_unless_they_share_a_risk() {
    for (is_buried_together, protect, disjoint) in [
        (false, Protection::Dedicated, Disjoint::Links),
        (false, Protection::Dedicated, Disjoint::Nodes),
        (false, Protection::Shared, Disjoint::Links),
        (false, Protection::Shared, Disjoint::Nodes),
        (true, Protection::Dedicated, Disjoint::Links),
        (true, Protection::Shared, Disjoint::Nodes),
    ] {
        let risks = Vec::from_iter(is_buried_together.then(|| "trench".to_owned()));
        let links = [cable("rail", 80.0), Link { a: 1, b: 0, ..cable("road", 90.0) }];
        let links = links.map(|link| with_duct(link, |duct| duct.risks = risks.clone()));
        let mut project = project(&links, &[demand("", 0, 1, 3), demand("", 1, 0, 2)]);
        (project.question.rules.protect, project.question.rules.disjoint) = (protect, disjoint);
        for (case, project) in in_every_mode(&project, &PROTECTING) {
            let plan = verified(&project);
            let Assessment { unprotected, worst_cut, .. } = &plan.assessment;
            if is_buried_together {
                let trench = Failure::Risk("trench".into());
                assert_eq!((unprotected.len(), *worst_cut), (2, 1.0), "{case}");
                assert_eq!(unprotected[0].1, Obstacle::Unavoidable(trench), "{case}");
                assert!(!plan.has_backups(), "{case}");
                continue;
            }
            assert_eq!((unprotected.len(), *worst_cut), (0, 0.0), "{case}");
            for Service { working, backup, .. } in &*plan.services {
                let mut links = [links_of(working), links_of(backup.as_ref().unwrap())];
                links.sort();
                assert_eq!(links, [[0], [1]], "{case}");
            }
        }
    }
}

#[test]
fn a_backup_avoids_the_cable_that_shares_a_risk_for_one_that_does_not() {
    let buried = |link| with_duct(link, |duct| duct.risks.push("trench".into()));
    let links = [buried(cable("", 80.0)), buried(cable("", 80.0)), cable("", 200.0)];
    let mut project = project(&links, &[demand("", 0, 1, 4)]);
    (project.question.rules.protect, project.solver.routes) = (Protection::Dedicated, 1);
    for (case, project) in in_every_mode(&project, &PROTECTING) {
        let laid = laid(&verified(&project));
        assert_eq!((laid[0] + laid[1], laid[2]), (1, 1), "{case}");
    }
}

#[test]
fn traffic_that_overfills_one_duct_takes_the_other_and_only_more_is_proved_too_much() {
    let links = [cable("rail", 80.0), cable("", 90.0)];
    for count in [4, 5] {
        let project = project(&links, &vec![demand("", 0, 1, 4); count]);
        for (case, mut project) in in_every_mode(&project, Method::ALL) {
            limit_ducts(&mut project, 2);
            if count == 4 {
                assert_eq!(laid(&verified(&project)), [2, 2], "{case}");
                continue;
            }
            let Err(Refusal::DuctsFull { links, is_proved: true, .. }) = solve(&project) else {
                panic!("{case}: {:?}", solve(&project));
            };
            assert_eq!(links, ["A–B \"rail\"", "A–B #2"], "{case}");
        }
    }
}

#[test]
fn every_cable_is_used_though_there_are_more_than_candidate_routes() {
    let project = project(&vec![cable("", 80.0); 5], &vec![demand("", 0, 1, 4); 5]);
    for (case, mut project) in in_every_mode(&project, Method::ALL) {
        limit_ducts(&mut project, 1);
        assert_eq!(laid(&verified(&project)), [1; 5], "{case}");
    }
}

#[test]
fn a_route_takes_the_cheaper_cable_of_each_hop() {
    let link = |a, km, price| {
        with_duct(Link { a, b: a + 1, ..cable("", km) }, |duct| duct.price = Some(price))
    };
    let hops =
        [(0, [9.0, 1.0]), (1, [1.0, 9.0]), (2, [9.0, 1.0]), (3, [9.0, 1.0]), (4, [1.0, 9.0])];
    let links = hops.map(|(a, [short, long])| [link(a, 80.0, short), link(a, 90.0, long)]).concat();
    let mut project = project(&links, &[demand("", 0, 5, 4)]);
    Arc::make_mut(&mut project.question.network).nodes.extend(["D", "E", "F"].map(Node::named));
    (project.question.rules.minimise, project.solver.routes) = (Aim::Cost, 1);
    for (case, project) in in_every_mode(&project, Method::ALL) {
        assert_eq!(laid(&verified(&project)), [0, 1, 1, 0, 0, 1, 0, 1, 1, 0], "{case}");
    }
}

#[test]
fn the_backups_of_many_cables_are_refused_only_if_they_would_fill_the_memory() {
    let mut project = project(&vec![cable("", 80.0); 300], &[demand("", 0, 1, 4)]);
    project.question.rules.protect = Protection::Dedicated;
    assert_eq!(verified(&project).summary.fibres, 2);
    project.question.demands = Demands::Listed(vec![demand("", 0, 1, 4); 100_000].into());
    assert!(matches!(solve(&project), Err(Refusal::TooMuchMemory { .. })));
}

#[test]
fn longer_twins_of_all_links_take_the_place_of_no_other_route() {
    let traffic = Traffic { requests: 200, ..Traffic::default() };
    let mut single = Project::new(builtin::network("nsfnet").unwrap(), Demands::Generated(traffic));
    single.solver.orders = 1;
    for (case, single) in in_every_mode(&single, &[Method::FirstFit, Method::LeastCost]) {
        let mut doubled = single.clone();
        let links = &mut Arc::make_mut(&mut doubled.question.network).links;
        let twin =
            |link: &Link| Link::new(link.a, link.b, Length::from_km(1.05 * link.length.km()));
        links.extend(Vec::from_iter(links.iter().map(twin)));
        assert_eq!(verified(&doubled).services, verified(&single).services, "{case}");
    }
}

#[test]
fn the_cheaper_cable_is_chosen_by_cost_though_it_is_longer() {
    let priced = |km, price| with_duct(cable("", km), |duct| duct.price = Some(price));
    let lit_already = with_duct(priced(90.0, 9.0), |duct| duct.installed = Some(2));
    for (cheaper, price) in [(priced(90.0, 2.0), 2.0), (lit_already, 0.0)] {
        let mut project = project(&[priced(80.0, 5.0), cheaper], &[demand("", 0, 1, 4)]);
        project.question.rules.minimise = Aim::Cost;
        for (case, project) in in_every_mode(&project, Method::ALL) {
            let plan = verified(&project);
            let cost = price * f64::from(plan.summary.fibres);
            assert_eq!((laid(&plan), plan.assessment.cost), (vec![0, 1], cost), "{case}");
            assert!(plan.summary.cost_bound.is_none_or(|bound| bound == cost), "{case}");
        }
    }
}

#[test]
fn a_bit_rate_takes_the_format_of_its_own_cable() {
    let demands = vec![in_gbps(demand("", 0, 1, 100)); 3];
    let mut project = project(&[cable("", 1500.0), cable("", 400.0)], &demands);
    project.question.rules.unit = Unit::Gbps;
    for (case, mut project) in in_every_mode(&project, Method::ALL) {
        limit_ducts(&mut project, 1);
        let plan = verified(&project);
        let taken = plan.services[..3]
            .iter()
            .map(|it| (links_of(&it.working)[0], it.working.first().slots));
        let mut taken = Vec::from_iter(taken);
        taken.sort();
        assert_eq!(taken, [(0, 4), (1, 2), (1, 2)], "{case}");
    }
}

/// For each of the `old` cables, the place among the `new` at which its light stays.
fn kept_on(old: &[Link], new: &[Link]) -> Result<Vec<LinkId>, Refusal> {
    let demands = vec![demand("", 0, 1, 4); old.len()];
    let mut earlier = verified(&project(old, &demands));
    for (link, service) in Arc::make_mut(&mut earlier.services).iter_mut().enumerate() {
        let cores = vec![CoreRef { hop: Hop::new(link, true), fibre: 0, core: 0 }];
        service.working = Segment { cores, ..service.working.first().clone() }.into();
    }
    assert_eq!(verify(&earlier), Ok(()));
    let plan = verified(&grown(&earlier, new, &[])?);
    Ok(plan.services.iter().flat_map(|service| links_of(&service.working)).collect())
}

/// Pairs of cables that one fact tells apart.
fn distinct_cables() -> Vec<[Link; 2]> {
    let plain = || cable("", 80.0);
    vec![
        [cable("rail", 80.0), cable("road", 80.0)],
        [cable("rail", 80.0), plain()],
        [cable("rail", 80.0), cable("rail", 90.0)],
        [plain(), cable("", 90.0)],
        [plain(), with_duct(plain(), |duct| duct.risks.push("bridge".into()))],
        [plain(), with_duct(plain(), |duct| duct.price = Some(3.0))],
        [plain(), with_duct(plain(), |duct| duct.max_fibres = Some(3))],
        [plain(), with_duct(plain(), |duct| duct.installed = Some(3))],
        [
            cable("rail", 80.0),
            with_duct(cable("rail", 80.0), |duct| duct.risks.push("bridge".into())),
        ],
    ]
}

#[test]
fn kept_light_stays_on_its_cable_when_cables_are_reordered_or_added() {
    for [a, b] in distinct_cables().into_iter().flat_map(|[a, b]| [[a.clone(), b.clone()], [b, a]])
    {
        let both = [a.clone(), b.clone()];
        let swapped = [Link { a: 1, b: 0, ..b.clone() }, a.clone()];
        assert_eq!(kept_on(&both, &both), Ok(vec![0, 1]), "{both:?}");
        assert_eq!(kept_on(&both, &swapped), Ok(vec![1, 0]), "{both:?}");
        assert_eq!(kept_on(&both[..1], &swapped), Ok(vec![1]), "{both:?}");
        assert_eq!(kept_on(&both, &[cable("new", 80.0), b, a]), Ok(vec![2, 1]), "{both:?}");
    }
}

#[test]
fn kept_light_follows_names_before_ducts_and_order_when_nothing_else_tells() {
    let plain = || cable("", 80.0);
    let risky = |link, risks: &[&str]| {
        with_duct(link, |duct| duct.risks = risks.iter().map(|&it| it.into()).collect())
    };
    let twins = [plain(), plain()];
    assert_eq!(kept_on(&twins, &[cable("", 70.0), plain(), plain(), plain()]), Ok(vec![1, 2]));
    assert_eq!(kept_on(&twins, &[cable("rail", 80.0), cable("road", 80.0)]), Ok(vec![0, 1]));

    let named = [risky(cable("rail", 80.0), &["bridge"]), cable("road", 80.0)];
    let risk_moved = [risky(cable("road", 80.0), &["bridge"]), cable("rail", 80.0)];
    assert_eq!(kept_on(&named, &risk_moved), Ok(vec![1, 0]));
    assert_eq!(kept_on(&named, &[plain(), risky(plain(), &["bridge"])]), Ok(vec![1, 0]));

    let two_risks = [risky(plain(), &["bridge", "trench"])];
    assert_eq!(kept_on(&two_risks, &[plain(), risky(plain(), &["trench", "bridge"])]), Ok(vec![1]));

    // The planner has entered the fibre that was laid in the first cable.
    let laid = || with_duct(plain(), |duct| duct.installed = Some(1));
    assert_eq!(kept_on(&[plain(), laid()], &[laid(), laid()]), Ok(vec![0, 1]));
}

#[test]
fn a_kept_link_that_has_another_name_now_gets_a_note() {
    let earlier =
        verified(&project(&[cable("rail", 80.0), cable("road", 90.0)], &[demand("", 0, 1, 4)]));
    let note = |name| {
        let network = network(&[cable("road", 90.0), cable(name, 80.0)]);
        Kept::renamed_links(&earlier, &network).map(|note| note.cause)
    };
    assert_eq!([note("rail"), note("")], [None, None]);
    assert!(note("canal").unwrap().ends_with(r#": 1 (first: A–B "rail" to A–B "canal")."#));
}

#[test]
fn a_kept_plan_is_refused_if_its_cable_is_gone_or_has_another_length() {
    let old = [cable("rail", 80.0), cable("road", 90.0)];
    let refused = |reason: &str| Err(Refusal::KeptElsewhere(reason.into()));
    assert_eq!(kept_on(&old, &old[1..]), refused("this one has no link A–B \"rail\""));
    let swapped = [cable("rail", 90.0), cable("road", 80.0)];
    assert_eq!(kept_on(&old, &swapped), refused("its link A–B \"rail\" has 80 km, not 90"));
    let twins = [cable("", 80.0), cable("", 80.0)];
    assert_eq!(kept_on(&twins, &twins[1..]), refused("this one has no link A–B #2"));
}

#[test]
fn a_kept_plan_gets_its_backups_on_a_cable_that_is_added() {
    let first = project(&[cable("rail", 80.0)], &[demand("gold", 0, 1, 2)]);
    for (case, first) in in_every_mode(&first, &PROTECTING) {
        let links = [cable("road", 80.0), cable("rail", 80.0)];
        let mut second = grown(&verified(&first), &links, &[demand("silver", 0, 1, 2)]).unwrap();
        second.question.rules.protect = Protection::Dedicated;
        second.solver.replay = None;
        let plan = verified(&second);
        let Service { working, backup, .. } = &plan.services[0];
        assert_eq!([links_of(working), links_of(backup.as_ref().unwrap())], [[1], [0]], "{case}");
        assert_eq!((laid(&plan), plan.bill().links[1].new_fibres), (vec![1, 1], 0), "{case}");
    }
}

#[test]
fn a_simulation_uses_both_cables() {
    let blocking = |links: &[Link], fibres| {
        let project = project(links, &[demand("", 0, 1, 1), demand("", 1, 0, 1)]);
        let mut live = Live::default();
        (live.loads, live.fibres) = (Some(vec![6.0]), Some(fibres));
        (live.requests, live.seeds, live.directions) = (5000, 1, vec![Directions::Fixed]);
        let simulation = Simulation::new(&project, &[], Mode::ALL, Policy::ALL, live).unwrap();
        let mut simulator = Simulator::new(&simulation);
        Vec::from_iter(
            (0..simulation.runs()).map(|run| simulator.run(run).counts.blocking(Cause::ALL)),
        )
    };
    // Any free slot serves a request, so two cables block just as one of twice the fibres does.
    let two = blocking(&[cable("", 80.0), cable("", 90.0)], 2);
    assert_eq!(two, blocking(&[cable("", 80.0)], 4));
    let one = blocking(&[cable("", 80.0)], 2);
    assert!(one.iter().zip(&two).all(|(one, two)| 0.0 < *two && 2.0 * two < *one));
}

#[test]
fn a_simulation_says_which_ducts_it_overfills() {
    let limited = |most| with_duct(cable("", 80.0), |duct| duct.max_fibres = Some(most));
    let doubts = |links: &[Link]| {
        let mut live = Live::default();
        (live.loads, live.fibres) = (Some(vec![1.0]), Some(2));
        let project = project(links, &[demand("", 0, 1, 1)]);
        let simulation = Simulation::new(&project, &[], Mode::ALL, Policy::ALL, live).unwrap();
        Vec::from_iter(simulation.doubts(&[]).into_iter().map(|doubt| doubt.cause))
    };
    assert!(doubts(&[limited(2), cable("", 80.0)]).is_empty());
    let said = doubts(&[limited(2), limited(1), limited(0)]).concat();
    assert!(said.ends_with("max_fibres allows: 2 (first: A–B #2)."), "{said}");
}

#[test]
fn a_simulation_takes_the_cable_that_its_plan_lit() {
    let priced = |price| with_duct(cable("", 80.0), |duct| duct.price = Some(price));
    let mut project = project(&[priced(9.0), priced(9.0), priced(1.0)], &[demand("", 0, 1, 1)]);
    project.question.rules.minimise = Aim::Cost;
    let plans = [verified(&project)];
    assert_eq!(laid(&plans[0]), [0, 0, 1]);
    project.solver.routes = 1;
    let mut live = Live::default();
    (live.loads, live.requests, live.seeds) = (Some(vec![0.01]), 500, 1);
    let simulation =
        Simulation::new(&project, &plans, &[Mode::Counter], Policy::ALL, live).unwrap();
    for run in 0..simulation.runs() {
        assert_eq!(Simulator::new(&simulation).run(run).counts.blocked, [0; 3]);
    }
}

#[test]
fn names_follow_demands_through_reshaping() {
    let list = [demand("out", 0, 1, 1), demand("alone", 0, 1, 2), demand("back", 1, 0, 3)];
    let reshaped = |x, ar| {
        let mut project = project(&[cable("", 80.0)], &list);
        project.question.demands = project.question.demands.reshaped(x, ar);
        project.question.rules.slots = 20;
        project.demands().unwrap()
    };
    let doubled = [demand("out", 0, 1, 2), demand("alone", 0, 1, 4), demand("back", 1, 0, 6)];
    assert_eq!(reshaped(Some(4), None), doubled);
    let split = [("back", 1, 0, 3), ("out", 0, 1, 1), ("alone", 1, 0, 1), ("alone", 0, 1, 1)];
    assert_eq!(
        reshaped(None, Some(3.0)),
        split.map(|(name, a, b, slots)| demand(name, a, b, slots))
    );
}

#[test]
fn names_follow_demands_through_pairing_and_kept_plans() {
    let links = [cable("", 80.0), cable("", 80.0)];
    let list = [demand("out", 0, 1, 1), demand("alone", 0, 1, 2), demand("back", 1, 0, 3)];
    let added = [demand("later", 1, 0, 1), demand("", 1, 0, 1)];
    for (case, project) in in_every_mode(&project(&links, &list), Method::ALL) {
        // A return of size 0 was not asked for, and has no name.
        let returns =
            |count| vec![""; if project.question.rules.mode == Mode::Co { count } else { 0 }];
        let first = verified(&project);
        assert_eq!(names(&first), [vec!["out", "alone", "back"], returns(1)].concat(), "{case}");
        assert!(
            first.demands().eq(&list) && first.project().question == project.question,
            "{case}"
        );
        let second = grown(&first, &links, &added).unwrap().with(|it| it.solver.replay = None);
        let second = verified(&second);
        assert_eq!(
            names(&second),
            [names(&first), vec!["later", ""], returns(2)].concat(),
            "{case}"
        );
        assert_eq!(verify_demands(&second, &added), Ok(()), "{case}");
    }
}

#[test]
fn an_unserved_demand_keeps_its_name_until_a_shorter_cable_serves_it() {
    let to_c = Link::new(1, 2, Length::from_km(80.0));
    let mut links = vec![cable("sea", 5000.0), to_c];
    let list = [demand("far", 0, 1, 10), demand("near", 1, 2, 10)].map(in_gbps);
    let mut project = project(&links, &list);
    project.question.rules.unit = Unit::Gbps;
    let refusal = solve(&project).unwrap_err().to_string();
    assert!(refusal.contains("A → B \"far\" (10 Gb/s, 5000 km)"), "{refusal}");

    project.question.rules.skip_unreachable = true;
    let first = verified(&project);
    assert_eq!((names(&first), &first.unserved[..]), (vec!["near"], &list[..1]));
    let added = [in_gbps(demand("later", 2, 1, 10))];
    assert_eq!(verified(&grown(&first, &links, &added).unwrap()).unserved, list[..1]);
    // Nothing can be added, which does not spoil what is kept.
    assert_eq!(verified(&grown(&first, &links, &[]).unwrap()).unserved, list[..1]);
    links.push(cable("land", 3000.0));
    let second = verified(&grown(&first, &links, &[]).unwrap());
    assert_eq!(
        (names(&second), links_of(&second.services[1].working)),
        (vec!["near", "far"], vec![2])
    );
}

#[test]
fn refusals_name_the_demand_and_the_cable() {
    let says = |project: Project, words: &str| {
        let refusal = solve(&project).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    };
    let of = |demand| project(&[cable("", 80.0)], &[demand]);
    says(of(demand("gold", 0, 1, 0)), "The demand A → B \"gold\" asks for nothing");
    says(of(demand("gold", 0, 1, 5)), "The demand A → B \"gold\" needs 5 slots");
    says(of(demand("gold", 0, 2, 1)), "no route from A to C for the demand \"gold\"");
    let rated = of(in_gbps(demand("gold", 0, 1, 900)));
    says(rated.clone(), "The demand A → B \"gold\" asks for 900 Gb/s");
    says(rated.with(|it| it.question.rules.unit = Unit::Gbps), "A → B \"gold\" of 900 Gb/s needs");

    let on = |link| project(&[cable("", 80.0), link], &[demand("", 0, 1, 1)]);
    says(on(cable("road", 2e6)), "the link A–B \"road\" is over");
    says(on(with_duct(cable("", 80.0), |duct| duct.price = Some(-1.0))), "The link A–B #2 has");
}

fn fault(plan: &Plan, damage: impl FnOnce(&mut Plan, &mut [Service])) -> String {
    let (mut plan, mut services) = (plan.clone(), plan.services.to_vec());
    damage(&mut plan, &mut services);
    verify(&Plan { services: services.into(), ..plan }).unwrap_err().0
}

#[test]
fn the_verifier_tells_the_cables_apart_and_names_the_demand() {
    let links = [cable("rail", 80.0), cable("road", 90.0)];
    let mut project = project(&links, &[demand("gold", 0, 1, 2), demand("silver", 0, 1, 2)]);
    (project.question.rules.protect, project.solver.routes) = (Protection::Dedicated, 1);
    let plan = verified(&project);
    assert_eq!(
        fault(&plan, |_, services| services[1].working = services[0].working.clone()),
        "lightpath 2 (A → B \"silver\") shares a slot with another lightpath in A–B \"rail\", fibre 1, core 1"
    );
    assert_eq!(
        fault(&plan, |_, services| services[0].backup = Some(services[1].working.clone())),
        "lightpath 1 (A → B \"gold\") fails together with its backup, by the loss of the link A–B \"rail\""
    );
    assert_eq!(
        fault(&plan, |plan, _| Arc::make_mut(&mut plan.network).links[1].duct.max_fibres = Some(0)),
        "it lights 1 fibres in A–B \"road\", whose max_fibres is 0"
    );
    let out_and_back = |_: &mut Plan, services: &mut [Service]| {
        let mut segment = services[0].working.first().clone();
        segment.cores.push(CoreRef { hop: Hop::new(1, false), fibre: 5, core: 0 });
        services[0].working = segment.into();
    };
    assert_eq!(fault(&plan, out_and_back), "lightpath 1 (A → B \"gold\") passes A twice");
}

#[test]
fn the_verifier_names_partners_that_the_model_would_not_pair() {
    let list =
        [demand("a", 0, 1, 1), demand("b", 0, 1, 2), demand("c", 1, 0, 1), demand("d", 1, 0, 2)];
    let plan =
        verified(&project(&[cable("", 80.0)], &list).with(|it| it.question.rules.mode = Mode::Co));
    let fault = fault(&plan, |_, services| services.swap(2, 3));
    assert!(fault.contains("partners of A → B \"a\" (1 slot) and B → A \"c\" (1 slot)"), "{fault}");
}

#[test]
fn the_verifier_compares_names_only_where_both_sides_have_them() {
    let links = [cable("", 80.0)];
    let plan_for = |kept: &str, added: &str| {
        let first = verified(&project(&links, &[demand(kept, 0, 1, 1)]));
        verified(&grown(&first, &links, &[demand(added, 0, 1, 2)]).unwrap())
    };
    let both = |kept, added| [demand(kept, 0, 1, 1), demand(added, 0, 1, 2)];
    for (kept, added) in [("gold", "silver"), ("", "silver"), ("gold", ""), ("", "")] {
        let plan = plan_for(kept, added);
        for asked in [both("gold", "silver"), both("", "")] {
            assert_eq!(verify_demands(&plan, &asked), Ok(()), "{kept}, {added}");
            assert_eq!(verify_demands(&plan, &asked[1..]), Ok(()), "{kept}, {added}");
        }
    }
    let fault = |plan, asked: &[Demand]| verify_demands(&plan, asked).unwrap_err().0;
    assert_eq!(
        fault(plan_for("gold", "silver"), &both("gold", "tin")),
        r#"it has other names for 1 of the 2 demands, such as A → B "tin" (2 slots)"#
    );
    assert_eq!(
        fault(plan_for("", ""), &[demand("tin", 0, 1, 3)]),
        r#"it lacks 1 of the 2 demands, such as A → B "tin" (3 slots)"#
    );
}

#[test]
fn a_link_has_the_same_name_alone_and_in_the_list_and_no_other_link_has_it() {
    let to_c = |name| Link { a: 2, b: 1, ..cable(name, 80.0) };
    let back = Link { a: 1, b: 0, ..cable("", 80.0) };
    let [rail, road, plain] = ["rail", "road", ""].map(|name| cable(name, 80.0));
    let network = network(&[rail.clone(), to_c(""), plain, road, back, rail, to_c("rail")]);
    let names = network.link_names();
    assert_eq!(
        names,
        [
            "A–B \"rail\" #1",
            "B–C #1",
            "A–B #2",
            "A–B \"road\"",
            "A–B #4",
            "A–B \"rail\" #5",
            "B–C \"rail\""
        ]
    );
    assert_eq!(Vec::from_iter((0..names.len()).map(|link| network.link_name(link))), names);
    assert_eq!(network.first_parallel_link(), Some(2));
}
