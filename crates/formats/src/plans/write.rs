use contraflow_core::physics::gbps;
use contraflow_core::{
    Assessment, Demand, Lightpath, LinkId, Node, Obstacle, Outcome, Plan, Position, Reach,
};
use serde_json::Value;

use super::document::{
    CoreRecord, Document, LightpathRecord, LinkRecord, NetworkRecord, NodeRecord, SettingsRecord,
    SummaryRecord, UnprotectedRecord, UnservedRecord,
};
use super::{FORMAT, VERSION};

/// The plan as JSON, one lightpath a line.
pub fn write_outcome(outcome: &Outcome) -> String {
    let plan = &outcome.plan;
    let mut head = serde_json::to_value(head(outcome)).unwrap_or_default();
    drop_nulls(&mut head);
    let fields = head.as_object().into_iter().flatten().filter(|(key, _)| *key != "lightpaths");
    let fields: String = fields.map(|(key, value)| format!("  \"{key}\": {value},\n")).collect();
    let levels = outcome.with_backups().decibels();
    let mut of_backups = levels[plan.lightpaths.len()..].iter().copied();
    let lines = plan.lightpaths.iter().enumerate().filter_map(|(place, lightpath)| {
        let backup = outcome
            .backup(place)
            .map(|backup| lightpath_record(outcome, backup, of_backups.next().flatten()).into());
        serde_json::to_string(&LightpathRecord {
            backup,
            ..lightpath_record(outcome, lightpath, levels[place])
        })
        .ok()
    });
    format!(
        "{{\n{fields}  \"lightpaths\": [\n    {}\n  ]\n}}\n",
        Vec::from_iter(lines).join(",\n    ")
    )
}

/// All but the lightpaths.
fn head(outcome: &Outcome) -> Document {
    let Plan { settings, network, .. } = &*outcome.plan;
    let plan = &outcome.plan;
    let unserved = |demand: &Demand| UnservedRecord {
        source: network.name(demand.source).into(),
        target: network.name(demand.target).into(),
        gbps: gbps(demand.size),
    };
    let unprotected = |(place, obstacle): &(usize, Obstacle)| UnprotectedRecord {
        lightpath: place + 1,
        source: network.name(plan.lightpaths[*place].source).into(),
        target: network.name(plan.lightpaths[*place].target).into(),
        reason: obstacle.reason(network),
    };
    let unprotected = Vec::from_iter(outcome.assessment.unprotected.iter().map(unprotected));
    let is_new = outcome.protected().next().is_some()
        || settings.physics.in_gbps && outcome.rules.reach == Reach::Noise
        || settings.cores == 1 && settings.physics.layout.is_none();
    Document {
        format: FORMAT.into(),
        version: if is_new { VERSION } else { 1 },
        settings: SettingsRecord {
            settings: settings.clone(),
            rules: outcome.rules.clone(),
            traffic: plan.traffic,
        },
        network: NetworkRecord {
            nodes: network.nodes.iter().map(node_record).collect(),
            links: (0..network.links.len()).map(|link| link_record(outcome, link)).collect(),
        },
        summary: summary_record(outcome),
        demands: Some(plan.demands().len()),
        kept: Some(outcome.kept).filter(|&kept| kept > 0),
        unprotected: Some(unprotected).filter(|list| !list.is_empty()),
        unserved: plan.unserved.iter().map(unserved).collect(),
        lightpaths: Vec::new(),
    }
}

fn summary_record(outcome: &Outcome) -> SummaryRecord {
    let Assessment { new_fibres, cost, fibre_km, max_stretch, worst_cut, .. } = outcome.assessment;
    SummaryRecord {
        papers: outcome.plan.summary,
        new_fibres: Some(new_fibres),
        cost: Some(cost),
        cost_bound: outcome.cost_bound,
        fibre_km: Some(fibre_km),
        max_stretch: Some(max_stretch),
        worst_cut: Some(worst_cut),
    }
}

fn link_record(outcome: &Outcome, id: LinkId) -> LinkRecord {
    let network = &outcome.plan.network;
    let (link, duct) = (network.links[id], outcome.ducts.of(id));
    LinkRecord {
        a: network.name(link.a).into(),
        b: network.name(link.b).into(),
        km: link.km(),
        price: duct.price,
        installed: duct.installed,
        max_fibres: duct.max_fibres,
        risks: Some(duct.risks.clone()).filter(|risks| !risks.is_empty()),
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

fn lightpath_record(
    outcome: &Outcome,
    lightpath: &Lightpath,
    crosstalk_db: Option<f64>,
) -> LightpathRecord {
    let plan = &outcome.plan;
    let quality = outcome.quality(lightpath, crosstalk_db);
    let name = |node| plan.network.name(node).to_owned();
    let from_one = |index: u32| i64::from(index) + 1;
    LightpathRecord {
        source: name(lightpath.source),
        target: name(lightpath.target),
        slots: lightpath.slots.into(),
        reserved: lightpath.reserved.into(),
        first_slot: from_one(lightpath.first_slot),
        path: lightpath.path(&plan.network).into_iter().map(name).collect(),
        cores: lightpath
            .cores
            .iter()
            .map(|at| CoreRecord { fibre: from_one(at.fibre), core: from_one(at.core) })
            .collect(),
        gbps: lightpath.signal.map(|signal| gbps(signal.mbps)),
        modulation: lightpath
            .signal
            .map(|signal| plan.settings.physics.modulations[signal.modulation].name.clone()),
        crosstalk_db,
        snr_db: quality.map(|quality| quality.snr_db()),
        quality: quality.map(Into::into),
        backup: None,
    }
}
