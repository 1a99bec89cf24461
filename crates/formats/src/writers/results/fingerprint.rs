//! The fingerprints by which stored runs are matched to their sweep or simulation.
//!
//! **This is a stored format.** Users keep fingerprints in CSV files and in their browsers, and each
//! is the hash of the JSON written here. A changed key, order or null makes all their runs strangers,
//! as `tests/fingerprints.rs` would show. Add a fact only for the projects that use it. The names of
//! links and demands are left out, because they change no result.

use contraflow_core::model::settings::{self, Options, Setting};
use contraflow_core::model::{
    Demand, Demands, Duct, Kept, Link, Live, Network, Node, NodeId, Path, Project, Question,
    Service, Traffic,
};
use contraflow_core::simulation::Simulation;
use contraflow_core::sweeps::Sweep;
use serde::Serialize;
use serde_json::{Value, json};

use crate::plans::{SettingsRecord, drop_nulls};
use crate::sketch::lines::LineField;
use crate::writers::settings::changed_arguments;

/// The keys of a plan file's settings that are hashed: in every fingerprint, and in a simulation's.
const SCENARIO_KEYS: &str = "mode method cores slots routes orders seed time_limit max_fibres alpha \
    replay guard physics";
const OTHER_KEYS: &str = "minimise price_per_km price_per_fibre max_cost max_stretch protect disjoint \
    reach launch noise_figure margin snr_needed baud spacing channels centre dispersion nonlinearity";

/// The settings that [`SCENARIO_KEYS`] hold. A sweep adds any other that is changed as an argument.
static OF_SCENARIO: [&Setting; 23] = [
    &settings::MODE,
    &settings::METHOD,
    &settings::CORES,
    &settings::SLOTS,
    &settings::ROUTES,
    &settings::ORDERS,
    &settings::SEED,
    &settings::TIME_LIMIT,
    &settings::MAX_FIBRES,
    &settings::ALPHA,
    &settings::REPLAY,
    &settings::GUARD,
    &settings::GBPS,
    &settings::MODULATIONS,
    &settings::SKIP_UNREACHABLE,
    &settings::CROSSTALK_LIMIT,
    &settings::THRESHOLD,
    &settings::COUPLING,
    &settings::BACKSCATTER,
    &settings::LOSS,
    &settings::SPAN,
    &settings::WEIGHTS,
    &settings::LAYOUT,
];

pub(super) fn of_sweep(Sweep { base, over, values, designs, .. }: &Sweep) -> String {
    let mut sweep = json!({
        "base": Scenario::of(base),
        "over": over,
        "values": values,
        "seeds": 0,
        "designs": designs,
    });
    drop_nulls(&mut sweep);
    let mut text = format!("{sweep}{}", changed_arguments(&Options::of(base), &OF_SCENARIO));
    let (ducts, kept) = (ducts(&base.question.network), base.question.kept.as_deref().map(kept));
    if !ducts.is_empty() || kept.is_some() {
        text += &json!([ducts, kept]).to_string();
    }
    hash(&text)
}

pub(super) fn of_simulation(simulation: &Simulation) -> String {
    let project = simulation.project();
    let parts = (
        Scenario::of(project),
        stored(&Options::of(project), OTHER_KEYS),
        live(simulation.live()),
        simulation.curves_with_fibres(),
    );
    hash(&serde_json::to_string(&parts).unwrap_or_default())
}

/// FNV-1a, which unlike the standard library's hash is the same in every build.
fn hash(text: &str) -> String {
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("s{:016x}", text.bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

#[derive(Serialize)]
struct Scenario {
    network: Value,
    demands: StoredDemands,
    settings: Value,
}

#[derive(Serialize)]
enum StoredDemands {
    Generated(Traffic),
    Listed(Vec<StoredDemand>),
    Reshaped { list: Vec<StoredDemand>, x: Option<u32>, ar: Option<f64> },
}

/// A list may be long, and takes far less memory in this form than as `Value`s.
#[derive(Serialize)]
struct StoredDemand {
    source: NodeId,
    target: NodeId,
    size: u32,
}

impl Scenario {
    fn of(project: &Project) -> Self {
        let demands = match project.question.demands {
            Demands::Generated(traffic) => StoredDemands::Generated(traffic),
            Demands::Listed(ref list) => StoredDemands::Listed(demands(list)),
            Demands::Reshaped { ref list, x, ar } => {
                StoredDemands::Reshaped { list: demands(list), x, ar }
            }
        };
        let settings = stored(&Options::of(project), SCENARIO_KEYS);
        Self { network: network(&project.question), demands, settings }
    }
}

fn demands(list: &[Demand]) -> Vec<StoredDemand> {
    let stored =
        |it: &Demand| StoredDemand { source: it.source, target: it.target, size: it.size.amount() };
    list.iter().map(stored).collect()
}

fn network(question: &Question) -> Value {
    let Network { nodes, links } = &*question.network;
    let node = |it: &Node| json!({ "id": it.id, "label": it.label, "position": it.position });
    let link = |it: &Link| {
        let mut link = json!({ "a": it.a, "b": it.b, "metres": it.length.metres() });
        if question.catalogue.differs_on(it) {
            link["line"] = json!(LineField::ALL.map(|field| field.text(&it.line)));
        }
        link
    };
    json!({
        "nodes": Value::from_iter(nodes.iter().map(node)),
        "links": Value::from_iter(links.iter().map(link)),
    })
}

/// The duct of every link, or an empty list if nothing is known of any.
fn ducts(network: &Network) -> Vec<Value> {
    let ducts = || network.links.iter().map(|link| &link.duct);
    let are_known = ducts().any(|duct| *duct != Duct::default());
    let stored = |duct: &Duct| {
        json!({
            "price": duct.price,
            "installed": duct.installed,
            "max_fibres": duct.max_fibres,
            "risks": duct.risks,
        })
    };
    ducts().filter(|_| are_known).map(stored).collect()
}

fn kept(Kept { plan, installed }: &Kept) -> Value {
    let working = |it: &Service| lightpath(&it.demand, &it.working);
    let backup = |it: &Service| it.backup.as_ref().map(|backup| lightpath(&it.demand, backup));
    json!({
        "settings": stored(&Options::of_plan(plan), SCENARIO_KEYS),
        "lightpaths": Value::from_iter(plan.services.iter().map(working)),
        "backups": Value::from_iter(plan.services.iter().map(backup)),
        "unserved": demands(&plan.unserved),
        "installed": installed,
    })
}

fn lightpath(demand: &Demand, path: &Path) -> Value {
    let segment = path.first();
    let signal = |format| json!({ "mbps": demand.size.amount(), "modulation": format });
    json!({
        "source": demand.source,
        "target": demand.target,
        "slots": segment.slots,
        "reserved": segment.reserved,
        "first_slot": segment.first_slot,
        "cores": segment.cores,
        "signal": segment.format.map(signal),
    })
}

/// Some of the settings as a plan file stores them, in the order of `keys`.
fn stored(Options { catalogue, rules, solver, .. }: &Options, keys: &str) -> Value {
    let all = json!(SettingsRecord::new(catalogue, rules, solver, None));
    keys.split(' ').map(|key| (key, all[key].clone())).collect()
}

fn live(live: &Live) -> Value {
    json!({
        "loads": live.loads,
        "fibres": live.fibres,
        "sizes": live.sizes,
        "arrivals": live.arrivals,
        "directions": live.directions,
        "route_order": live.route_order,
        "requests": live.requests,
        "warm_up": live.warm_up,
        "seeds": 0,
    })
}
