use contraflow_core::model::Mode;
use contraflow_formats::plans;
use contraflow_worker::Export;

use crate::state::edit::Edit;
use crate::state::page::State;
use crate::state::saving::{self, Product, file_name};
use crate::state::tests::user::{SMALL, files, visit, visit_small};

fn saved_name(state: &State, product: Product) -> Option<String> {
    Some(saving::download(state, product, Mode::Counter)?.name)
}

#[test]
fn no_plan_is_saved_while_another_network_is_planned_or_has_failed() {
    let mut state = visit(SMALL);
    state.work();
    assert_eq!(saved_name(&state, Product::Plan).unwrap(), "n6s8-plan-counter.json");
    state.choose("network", "cost239");
    assert_eq!(saved_name(&state, Product::Plan), None);

    state.edit(Edit::Open(files("split.csv", "source,target,km\nA,B,1\nC,D,1\n")));
    state.choose("x", "4");
    state.work();
    assert!(state.alert().is_some() && state.shown.is_some());
    for product in [Product::Plan, Product::Lightpaths, Product::Bill, Product::Model] {
        assert_eq!(saved_name(&state, product), None);
    }
    let download = saving::download(&state, Product::NetworkCsv, Mode::Counter).unwrap();
    assert_eq!(download.name, "split-network.csv");
    assert!(matches!(download.content, Export::NetworkCsv(network) if network.nodes.len() == 4));
}

#[test]
fn a_plan_over_the_limit_on_fibres_is_shown_but_not_saved() {
    let mut state = visit_small("method=search&time-limit=&max-fibres=1&requests=20");
    state.work();
    assert!(state.plan(Mode::Counter).summary.fibres > 1);
    assert!(saving::plan(&state, Mode::Counter).is_err());
    assert!(saving::plan(&state, Mode::Co).is_ok());
}

#[test]
fn the_bound_of_a_plan_file_is_only_stated_while_that_plan_is_shown() {
    let mut maker = visit_small("method=search&time-limit=&requests=20");
    maker.work();
    let text = plans::write(saving::plan(&maker, Mode::Counter).unwrap());
    let is_stated = |state: &State, mode| {
        state.finished().unwrap().design(mode).unwrap().proof().unwrap().contains("not checked")
    };
    let mut state = visit(SMALL);
    state.edit(Edit::Open(files("plan.json", &text)));
    state.work();
    assert!(is_stated(&state, Mode::Counter) && !is_stated(&state, Mode::Co));
    state.choose("seed", "2");
    state.work();
    assert!(!is_stated(&state, Mode::Counter));
    state.choose("seed", "1");
    assert!(is_stated(&state, Mode::Counter));
}

#[test]
fn demands_that_name_an_unknown_node_leave_the_project_as_it_was() {
    let mut state = visit(SMALL);
    state.work();
    state.edit(Edit::Open(files("load.csv", "source,target,slots\nN1,Oslo,4\n")));
    assert!(state.message().contains("Oslo"));
    assert!(state.finished().is_some() && state.history().place() == 0);
}

#[test]
fn a_files_name_is_safe_and_does_not_grow() {
    assert_eq!(file_name("../Łódź <1>.csv", "map.svg"), "Łódź--1--map.svg");
    assert_eq!(file_name("ring-plan-one-way.json", "plan-co.json"), "ring-plan-co.json");
    assert_eq!(file_name("", "sandbox.png"), "sandbox.png");
}
