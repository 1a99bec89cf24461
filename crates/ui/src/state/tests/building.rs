use contraflow_core::model::{Aim, Method, Mode, Plan, Rules};
use contraflow_formats::plans;

use crate::state::edit::Edit;
use crate::state::link;
use crate::state::page::State;
use crate::state::saving::{self, Product};
use crate::state::tests::user::{SMALL, files, visit, visit_small, written};

fn plan(state: &State, mode: Mode) -> Plan {
    saving::plan(state, mode).unwrap().clone()
}

#[test]
fn one_step_protects_both_designs_and_lifts_what_stands_in_the_way() {
    let mut state = visit_small("method=exact&time-limit=&max-fibres=9&requests=6&slots=8&x=6");
    state.work();
    assert!(plan(&state, Mode::Counter).assessment.worst_cut > 0.0);
    state.edit(Edit::Protect);
    state.work();
    for mode in [Mode::Counter, Mode::Co] {
        let Plan { solver, assessment, .. } = plan(&state, mode);
        assert_eq!((assessment.worst_cut, solver.method), (0.0, Method::Search));
    }
    state.travel(-1);
    assert!(plan(&state, Mode::Counter).assessment.worst_cut > 0.0);
}

#[test]
fn a_link_and_a_plan_file_restore_the_rules() {
    let mut maker = visit_small("minimise=cost&protect=shared&disjoint=nodes&max-stretch=2");
    maker.work();
    let made = plan(&maker, Mode::Counter);
    let mut by_link = visit(&link::write(maker.draft()));
    let mut by_file = visit(SMALL);
    by_file.edit(Edit::Open(files("plan.json", &plans::write(&made))));
    for state in [&mut by_link, &mut by_file] {
        state.work();
        assert_eq!(plan(state, Mode::Counter).services, made.services);
        assert_eq!(plan(state, Mode::Co).rules, Rules { mode: Mode::Co, ..made.rules });
    }
}

#[test]
fn a_network_with_prices_is_planned_for_cost() {
    let mut state = visit(SMALL);
    state.edit(Edit::Open(files("net.csv", "source,target,km,installed\nA,B,1,40\n")));
    state.work();
    let Plan { rules, assessment, .. } = plan(&state, Mode::Co);
    assert_eq!((rules.minimise, assessment.cost), (Aim::Cost, 0.0));
}

#[test]
fn a_plan_that_overfills_a_duct_is_shown_but_not_saved() {
    let mut state = visit_small("requests=2");
    state.edit(Edit::Open(files("net.csv", "source,target,km,max_fibres\nA,B,1,1\n")));
    state.work();
    assert!(saving::plan(&state, Mode::Counter).is_ok());
    assert!(saving::plan(&state, Mode::Co).is_err());
    assert!(!state.shown.as_ref().unwrap().design(Mode::Co).unwrap().is_within_limits);
}

#[test]
fn an_opened_plan_grows_in_its_own_design() {
    let mut state = visit(SMALL);
    state.work();
    let old = plan(&state, Mode::Counter);
    state.choose("keep", "1");
    assert!(state.message().contains("no plan to keep"));
    state.edit(Edit::Open(files("plan.json", &plans::write(&old))));
    state.choose("keep", "1");
    assert!(state.values().get("seed") == "2" && state.notice().contains("seed is now 2"));
    state.work();
    let new = plan(&state, Mode::Counter);
    assert_eq!(new.services[..new.kept], *old.services);
    assert_eq!(new.services.len(), 120);
    assert!(state.finished().unwrap().design(Mode::Co).is_none());
    state.choose("cores", "19");
    assert!(state.message().contains("kept plan has 7"), "{}", state.message());
}

#[test]
fn the_plans_come_back_when_they_no_longer_grow() {
    let mut state = visit(SMALL);
    state.work();
    let old = plan(&state, Mode::Counter);
    state.grow();
    state.choose("keep", "0");
    state.work();
    assert_eq!(plan(&state, Mode::Counter).services, old.services);
}

#[test]
fn the_plans_on_screen_grow_and_the_exports_hold_all_of_them() {
    let mut state = visit(SMALL);
    state.work();
    let old = [Mode::Counter, Mode::Co].map(|mode| plan(&state, mode));
    state.grow();
    state.work();
    for old in old {
        let (mode, count) = (old.rules.mode, old.services.len());
        let new = plan(&state, mode);
        assert_eq!(new.services[..new.kept], *old.services);
        assert!(new.demands().skip(count).ne(old.demands()));
        let network = files("n.csv", &written(saving::download(&state, Product::NetworkCsv, mode)));
        let links = &network.placed_network().unwrap().network.links;
        let installed: u32 = links.iter().filter_map(|link| link.duct.installed).sum();
        assert_eq!(installed, old.summary.fibres);
    }
    let demands = written(saving::download(&state, Product::Demands, Mode::Counter));
    assert_eq!(demands.lines().count(), 1 + 120);
    state.choose("seed", "1");
    assert!(state.notice().contains("repeat its own"));
    state.choose("unit", "gbps");
    assert!(!state.message().contains("tick"), "{}", state.message());
}
