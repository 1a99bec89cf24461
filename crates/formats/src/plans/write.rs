use contraflow_core::model::{
    Assessment, Demand, Link, Network, Node, Obstacle, Path, Plan, Position, Service, Spans,
};
use serde_json::Value;

use super::FORMAT;
use super::document::{
    CoreRecord, Document, LightpathRecord, LinkRecord, NetworkRecord, NodeRecord, OneOrList,
    SummaryRecord, UnprotectedRecord, UnservedRecord,
};
use super::settings::SettingsRecord;

/// The plan as JSON, one lightpath a line.
pub fn write(plan: &Plan) -> String {
    let mut head = serde_json::to_value(head(plan)).unwrap_or_default();
    drop_nulls(&mut head);
    let fields = head.as_object().into_iter().flatten().filter(|(key, _)| *key != "lightpaths");
    let fields: String = fields.map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();
    let are_parallel = are_parallel(&plan.network);
    let path_record = |path, level| path_record(plan, path, &are_parallel, level);
    let levels = plan.decibels();
    let mut of_backups = levels[plan.services.len()..].iter().copied();
    let lines = plan.services.iter().zip(&levels).filter_map(|(service, &level)| {
        let Service { demand, working, backup } = service;
        let backup = backup.as_ref().map(|it| path_record(it, of_backups.next().flatten()));
        let record = LightpathRecord {
            source: Some(plan.network.name(demand.source).into()),
            target: Some(plan.network.name(demand.target).into()),
            name: demand.name.clone(),
            gbps: working.first().format.map(|_| demand.size.number()),
            backup: backup.map(Box::new),
            ..path_record(working, level)
        };
        serde_json::to_string(&record).ok()
    });
    format!(
        "{{\n{fields}  \"lightpaths\": [\n    {}\n  ]\n}}\n",
        Vec::from_iter(lines).join(",\n    ")
    )
}

/// All but the lightpaths.
fn head(plan: &Plan) -> Document {
    let Plan { network, catalogue, rules, .. } = plan;
    let unserved = |demand: &Demand| UnservedRecord {
        source: network.name(demand.source).into(),
        target: network.name(demand.target).into(),
        name: demand.name.clone(),
        gbps: demand.size.number(),
    };
    let unprotected = |(place, obstacle): &(usize, Obstacle)| {
        let demand = &plan.services[*place].demand;
        UnprotectedRecord {
            lightpath: place + 1,
            source: network.name(demand.source).into(),
            target: network.name(demand.target).into(),
            name: demand.name.clone(),
            reason: network.reason(obstacle),
        }
    };
    let unprotected = Vec::from_iter(plan.assessment.unprotected.iter().map(unprotected));
    Document {
        format: FORMAT.into(),
        version: version(plan),
        settings: SettingsRecord::new(catalogue, rules, &plan.solver, plan.traffic),
        network: NetworkRecord {
            nodes: network.nodes.iter().map(node_record).collect(),
            links: network.links.iter().map(|link| link_record(network, link)).collect(),
        },
        summary: summary_record(plan),
        demands: Some(plan.demands().count()),
        kept: Some(plan.kept).filter(|&kept| kept > 0),
        unprotected: Some(unprotected).filter(|list| !list.is_empty()),
        unserved: plan.unserved.iter().map(unserved).collect(),
        lightpaths: Vec::new(),
    }
}

/// Names change no version, as an older reader skips them and still reads the plan rightly.
fn version(plan: &Plan) -> u64 {
    let fibre = &plan.catalogue.fibre;
    let is_single_core = fibre.cores == 1 && fibre.layout.is_none();
    if plan.network.first_parallel_link().is_some() || has_own_lines(plan) {
        3
    } else if plan.has_backups() || plan.rules.is_by_noise() || is_single_core {
        2
    } else {
        1
    }
}

/// Whether a reader that skips the links' loss and spans would get other figures.
pub(super) fn has_own_lines(plan: &Plan) -> bool {
    plan.network.links.iter().any(|link| plan.catalogue.differs_on(link))
}

/// For each link, whether another joins the same nodes.
fn are_parallel(network: &Network) -> Vec<bool> {
    let by_ends = network.links_by_ends();
    network.links.iter().map(|link| by_ends[&link.ends()].len() > 1).collect()
}

fn summary_record(plan: &Plan) -> SummaryRecord {
    let summary = &plan.summary;
    let Assessment { new_fibres, cost, fibre_km, max_stretch, worst_cut, .. } = plan.assessment;
    SummaryRecord {
        fibres: summary.fibres,
        crosstalk: summary.crosstalk,
        average_crosstalk: summary.average_crosstalk,
        order: summary.order,
        lower_bound: summary.lower_bound,
        optimal: summary.optimal,
        crosstalk_bound: summary.crosstalk_bound,
        new_fibres: Some(new_fibres),
        cost: Some(cost),
        cost_bound: summary.cost_bound,
        fibre_km: Some(fibre_km),
        max_stretch: Some(max_stretch),
        worst_cut: Some(worst_cut),
    }
}

fn link_record(network: &Network, link: &Link) -> LinkRecord {
    let duct = &link.duct;
    LinkRecord {
        a: network.name(link.a).into(),
        b: network.name(link.b).into(),
        km: link.length.km(),
        name: link.name.clone(),
        price: duct.price,
        installed: duct.installed,
        max_fibres: duct.max_fibres,
        risks: Some(duct.risks.clone()).filter(|risks| !risks.is_empty()),
        loss: match link.line.loss[..] {
            [] => None,
            [loss] => Some(OneOrList::One(loss)),
            _ => Some(OneOrList::List(link.line.loss.clone())),
        },
        spans: match &link.line.spans {
            Spans::Usual => None,
            Spans::Equal(count) => Some(OneOrList::One(*count)),
            Spans::Listed(lengths) => {
                Some(OneOrList::List(lengths.iter().map(|it| it.km()).collect()))
            }
        },
    }
}

pub(crate) fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}

fn node_record(node: &Node) -> NodeRecord {
    let record =
        NodeRecord { id: node.id.clone(), label: node.label.clone(), ..NodeRecord::default() };
    match node.position {
        Some(Position::Globe { lat, lon }) => {
            NodeRecord { lat: Some(lat), lon: Some(lon), ..record }
        }
        Some(Position::Plane { x, y }) => NodeRecord { x: Some(x), y: Some(y), ..record },
        None => record,
    }
}

/// The keys that a lightpath and a backup have in common.
fn path_record(
    plan: &Plan,
    path: &Path,
    are_parallel: &[bool],
    crosstalk_db: Option<f64>,
) -> LightpathRecord {
    let segment = path.first();
    let quality = plan.quality(segment, crosstalk_db);
    let name = |node| plan.network.name(node).to_owned();
    let from_one = |index: u32| i64::from(index) + 1;
    let links = || path.cores().map(|at| at.hop.link());
    let is_in_doubt = links().any(|link| are_parallel[link]);
    LightpathRecord {
        slots: segment.slots.into(),
        reserved: segment.reserved.into(),
        first_slot: from_one(segment.first_slot),
        path: segment.nodes(&plan.network).into_iter().map(name).collect(),
        links: is_in_doubt.then(|| links().map(|link| link as i64 + 1).collect()),
        cores: path
            .cores()
            .map(|at| CoreRecord { fibre: from_one(at.fibre), core: from_one(at.core) })
            .collect(),

        modulation: segment.format.map(|format| plan.catalogue.formats[format].name.clone()),
        crosstalk_db,
        snr_db: quality.map(|quality| quality.snr_db()),
        osnr_db: quality.map(|quality| quality.osnr_db()),
        quality: quality.map(Into::into),
        ..LightpathRecord::default()
    }
}
