//! What Save and Export write. Nothing else leads to a file, so none holds a network other than the
//! chosen one, or a plan that answers other settings.

use contraflow_core::model::{Demands, Mode, Plan, Project};
use contraflow_formats::writers::results::Heading;
use contraflow_worker::{Export, SavedProject};

use crate::state::design::{self, Design};
use crate::state::page::State;
use crate::state::{frontier, link, live};

pub const UNFINISHED: &str =
    "The saved file holds the best that had been found so far, as the run was not finished.";

pub struct Download {
    pub name: String,
    pub content: Export,
}

#[derive(Clone, Copy)]
pub enum Product {
    Plan,
    Lightpaths,
    Bill,
    NetworkCsv,
    GraphMl,
    Demands,
    Model,
}

/// Whether the present project has this product to save.
pub fn is_there(state: &State, product: Product, mode: Mode) -> bool {
    !state.is_reading()
        && match product {
            Product::Plan | Product::Lightpaths | Product::Bill => plan(state, mode).is_ok(),
            Product::NetworkCsv | Product::GraphMl => state.placed_network().is_some(),
            Product::Demands | Product::Model => state.project().is_some(),
        }
}

/// The file to save, if the product [is there](is_there).
pub fn download(state: &State, product: Product, mode: Mode) -> Option<Download> {
    is_there(state, product, mode).then_some(())?;
    let plan = || {
        let stop = state.stops_now().get(mode).copied();
        Some(design::stopped_at(plan(state, mode).ok()?.clone(), stop))
    };
    let of_network = |export: fn(_) -> Export| {
        let placed = state.placed_network()?;
        // The fibres of a kept plan are in the ground.
        let design = state.project().map(|project| state.draft().design(project, mode));
        Some(export(design.map_or(placed.network.clone(), |it| it.question.network_with_kept())))
    };
    let (what, content) = match product {
        Product::Plan => (format!("plan-{mode}.json"), Export::Plan(plan()?)),
        Product::Lightpaths => (format!("lightpaths-{mode}.csv"), Export::Lightpaths(plan()?)),
        Product::Bill => (format!("fibres-{mode}.csv"), Export::Bill(plan()?)),
        Product::NetworkCsv => ("network.csv".into(), of_network(Export::NetworkCsv)?),
        Product::GraphMl => ("network.graphml".into(), of_network(Export::GraphMl)?),
        Product::Demands => {
            ("demands.csv".into(), Export::Demands(with_all_demands(state.project()?).into()))
        }
        Product::Model => ("model.lp".into(), Export::Model(state.project()?.clone().into())),
    };
    Some(Download { name: file_name(state.draft().network_name(), &what), content })
}

/// The plan to save, or the reason why there is none.
pub fn plan(state: &State, mode: Mode) -> Result<&Plan, &'static str> {
    let current = state.current().filter(|_| !state.is_reading());
    match current.and_then(|current| current.design(mode)) {
        Some(design) if design.is_within_limits => Ok(&design.plan),
        Some(_) => Err(
            "This plan passes “Most fibres”, “Most cost” or the room in a duct, so it is not saved.",
        ),
        None => Err("There is no plan for these settings yet."),
    }
}

/// The project file: the settings, files, plans, study, simulation and frontier. Plans that are still
/// improving are saved as if they had been stopped.
pub fn project(state: &State) -> Option<Download> {
    let mut draft = Some(state.draft()).filter(|_| !state.is_reading())?.clone();
    let mut plans = Vec::new();
    if let Some(result) = state.current() {
        draft.provenance = state.provenance_of(result, state.stops_now());
        let designs = result.designs.iter().filter(|design| design.is_within_limits);
        let stop = |design: &Design| draft.provenance.stops.get(design.mode()).copied();
        plans.extend(designs.map(|it| design::stopped_at(it.plan.clone(), stop(it))));
    }
    let keys = [draft.values.get("study"), draft.values.get(live::FIELD), &frontier::key(&draft)];
    let saved = SavedProject {
        link: link::without_files(&draft),
        bundle: draft.files.bundle.to_vec(),
        plans,
        stored_runs: keys.iter().filter_map(|key| state.run_store.get(key).cloned()).collect(),
    };
    Some(Download {
        name: file_name(draft.network_name(), "project.json"),
        content: Export::Project(saved),
    })
}

/// What the user should know about a project that is saved at this moment.
pub fn caveat(state: &State) -> Option<&'static str> {
    match state.current() {
        None => Some("The saved file holds no plans, as there are none for these settings yet."),
        Some(_) if state.is_busy() => Some(UNFINISHED),
        Some(result) if result.designs.iter().any(|design| !design.is_within_limits) => {
            Some("The saved file leaves out the plan that is not within its limits.")
        }
        Some(_) => None,
    }
}

/// A grown plan's demands are the kept ones and the added ones together.
fn with_all_demands(project: &Project) -> Project {
    let mut whole = project.clone();
    if let Some((kept, added)) = project.question.kept.as_ref().zip(project.demands().ok()) {
        whole.question.demands = Demands::Listed(kept.served().cloned().chain(added).collect());
        whole.question.kept = None;
    }
    whole
}

/// The CSV of the study's runs, named after the network that it ran on.
pub fn runs(state: &State) -> Option<Download> {
    let sweep = state.study.as_ref()?.as_sweep()?;
    let setup = sweep.setup.as_ref()?;
    let trials = sweep.results.trials().cloned().collect();
    Some(Download {
        name: file_name(setup.draft.network_name(), "runs.csv"),
        content: Export::Runs(setup.experiment.clone().into(), trials),
    })
}

/// The CSV of the simulation's runs.
pub fn samples(state: &State) -> Option<Download> {
    let stored = state.run_store.get(state.values().get(live::FIELD))?;
    Some(Download {
        name: file_name(simulated_network(state), "blocking.csv"),
        content: Export::Samples(stored.metadata.heading.clone()?, stored.samples.clone()),
    })
}

fn simulated_network(state: &State) -> &str {
    let stored = state.run_store.get(state.values().get(live::FIELD));
    let network = stored.and_then(|it| it.metadata.heading.as_ref()).map_or("", Heading::network);
    network.split(live::AS_PLANNED).next().unwrap_or(network)
}

/// The file name for a figure of the present view. The lesson's figures name no network.
pub fn figure_name(state: &State, what: &str) -> String {
    let network = match (state.values().get("view"), &state.study) {
        ("lesson", _) => "",
        ("traffic", _) if !simulated_network(state).is_empty() => simulated_network(state),
        ("studies", Some(study)) => study.network_name(),
        _ => state.draft().network_name(),
    };
    file_name(network, what)
}

/// A safe file name, such as `nsfnet-plan-co.json`.
pub fn file_name(network: &str, what: &str) -> String {
    const MOST_LETTERS: usize = 60;
    let stem = network.rsplit_once('.').map_or(network, |(stem, _)| stem);
    // A file that was saved here, opened and saved again keeps its name.
    let plans = Mode::ALL.iter().map(|mode| format!("-plan-{mode}"));
    let mut endings = plans.chain(["-network".into()]);
    let stem = endings.find_map(|ending| stem.strip_suffix(&ending)).unwrap_or(stem);
    let safe = |letter: char| if letter.is_alphanumeric() || letter == '_' { letter } else { '-' };
    let stem = String::from_iter(stem.replace(", ", "-").chars().take(MOST_LETTERS).map(safe));
    format!("{stem}-{what}").trim_start_matches('-').into()
}
