//! What Save and Export write. Nothing else leads to a file, so none holds a network other than the
//! chosen one, or a plan that answers other settings.

use contraflow_core::{Mode, Outcome};
use contraflow_formats::results::Heading;
use contraflow_worker::{Export, SavedProject};

use crate::state::page::State;
use crate::state::{frontier, link, live};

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

/// None if there is no such thing for the present project. `mode` matters only for a plan's files.
pub fn download(state: &State, product: Product, mode: Mode) -> Option<Download> {
    if state.is_reading() {
        return None;
    }
    let outcome = || outcome(state, mode).ok().cloned();
    let of_site = |export: fn(_, _) -> Export| {
        state.site().map(|site| export(site.network.clone(), site.ducts.clone()))
    };
    let (what, content) = match product {
        Product::Plan => (format!("plan-{mode}.json"), Export::Plan(outcome()?)),
        Product::Lightpaths => (format!("lightpaths-{mode}.csv"), Export::Lightpaths(outcome()?)),
        Product::Bill => (format!("fibres-{mode}.csv"), Export::Bill(outcome()?)),
        Product::NetworkCsv => ("network.csv".into(), of_site(Export::NetworkCsv)?),
        Product::GraphMl => ("network.graphml".into(), of_site(Export::GraphMl)?),
        Product::Demands => {
            ("demands.csv".into(), Export::Demands(state.project()?.clone().into()))
        }
        Product::Model => ("model.lp".into(), Export::Model(state.project()?.clone().into())),
    };
    Some(Download { name: file_name(state.draft().network_name(), &what), content })
}

/// The error says why there is none to save.
pub fn outcome(state: &State, mode: Mode) -> Result<&Outcome, &'static str> {
    let current = state.current().filter(|_| !state.is_reading());
    match current.and_then(|current| current.design(mode)) {
        Some(design) if design.is_within_limits => Ok(&design.outcome),
        Some(_) => Err(
            "This plan passes “Most fibres”, “Most cost” or the room in a duct, so it is not saved.",
        ),
        None => Err("There is no plan for these settings yet."),
    }
}

/// Everything: the settings and files, the plans that answer them, the study, the simulation and the frontier.
pub fn project(state: &State) -> Option<Download> {
    let draft = Some(state.draft()).filter(|_| !state.is_reading())?;
    let outcomes = draft.modes().into_iter().filter_map(|mode| outcome(state, mode).ok().cloned());
    let keys = [draft.values.get("study"), draft.values.get(live::FIELD), &frontier::key(draft)];
    let saved = SavedProject {
        link: link::without_files(draft),
        bundle: if draft.uses_files() { draft.files.bundle.to_vec() } else { Vec::new() },
        // A plan that is still improving is made again instead.
        outcomes: outcomes.filter(|_| !state.is_busy()).collect(),
        notebooks: keys.iter().filter_map(|key| state.notebooks.get(key).cloned()).collect(),
    };
    Some(Download {
        name: file_name(draft.network_name(), "project.json"),
        content: Export::Project(saved),
    })
}

/// The rows of the study, under the network that it was run on.
pub fn runs(state: &State) -> Option<Download> {
    let sweeping = state.study.as_ref()?.sweeping()?;
    let source = sweeping.source.as_ref()?;
    let trials = sweeping.results.trials().cloned().collect();
    Some(Download {
        name: file_name(source.draft.network_name(), "runs.csv"),
        content: Export::Runs(source.experiment.clone().into(), trials),
    })
}

/// Those of the simulation.
pub fn samples(state: &State) -> Option<Download> {
    let notebook = state.notebooks.get(state.values().get(live::FIELD))?;
    Some(Download {
        name: file_name(simulated_network(state), "blocking.csv"),
        content: Export::Samples(notebook.cover.heading.clone()?, notebook.samples.clone()),
    })
}

fn simulated_network(state: &State) -> &str {
    let notebook = state.notebooks.get(state.values().get(live::FIELD));
    let network = notebook.and_then(|it| it.cover.heading.as_ref()).map_or("", Heading::network);
    network.split(live::AS_PLANNED).next().unwrap_or(network)
}

/// For a figure of the view that is shown. The lesson's have no one network.
pub fn figure_name(state: &State, what: &str) -> String {
    let network = match (state.values().get("view"), &state.study) {
        ("lesson", _) => "",
        ("traffic", _) => simulated_network(state),
        ("studies", Some(study)) => study.network_name(),
        _ => state.draft().network_name(),
    };
    file_name(network, what)
}

/// Such as `nsfnet-plan-co.json`.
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
