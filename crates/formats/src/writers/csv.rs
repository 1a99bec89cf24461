//! Networks and plans as CSV, safe to open in a spreadsheet.

use contraflow_core::physics::{Quality, delay, gbps};
use contraflow_core::{
    CoreRef, Demand, Ducts, Hop, Items, Lightpath, Network, Node, Outcome, Position, Project,
    Refusal,
};

use crate::readers::table::escape::escape;
use crate::sketch::ducts::DuctField;

/// A row for each link, with the labels and coordinates of its ends if the network has any.
/// A node with no link has a row with no target.
pub fn links(network: &Network, ducts: &Ducts) -> String {
    let mut alone = vec![true; network.nodes.len()];
    network.links.iter().for_each(|link| (alone[link.a], alone[link.b]) = (false, false));
    let given = |fact: &&str| network.nodes.iter().any(|node| !describe(node, fact).is_empty());
    let mut facts = Vec::from_iter(["label", "lat", "lon", "x", "y"].into_iter().filter(given));
    if facts.is_empty() && alone.contains(&true) {
        // A row without a target is a node only in a table that describes nodes.
        facts.push("label");
    }
    let mut csv = String::from("source,target,km");
    for end in ["source", "target"] {
        csv.extend(facts.iter().map(|fact| format!(",{end}_{fact}")));
    }
    let of_ducts = DuctField::given_in(ducts);
    csv.extend(of_ducts.iter().map(|fact| format!(",{}", fact.name())));
    let details = |node: &Node| {
        String::from_iter(facts.iter().map(|fact| format!(",{}", describe(node, fact))))
    };
    for (id, link) in network.links.iter().enumerate() {
        let (a, b) = (&network.nodes[link.a], &network.nodes[link.b]);
        csv +=
            &format!("\n{},{},{}{}{}", text(&a.id), text(&b.id), link.km(), details(a), details(b));
        csv.extend(
            of_ducts
                .iter()
                .map(|fact| format!(",{}", text(&fact.text(ducts.of(id)).unwrap_or_default()))),
        );
    }
    for (node, _) in network.nodes.iter().zip(alone).filter(|&(_, alone)| alone) {
        csv += &format!(
            "\n{},,{}{}",
            text(&node.id),
            details(node),
            ",".repeat(facts.len() + of_ducts.len())
        );
    }
    csv + "\n"
}

/// A row for each demand that a project has yet to serve, however it was given.
pub fn demands(project: &Project) -> Result<String, Refusal> {
    let (network, in_gbps) = (&project.scenario.network, project.scenario.settings.physics.in_gbps);
    let mut csv = format!("source,target,{}\n", if in_gbps { "gbps" } else { "slots" });
    for Demand { source, target, size } in project.demands()? {
        let [source, target] = [source, target].map(|node| text(network.name(node)));
        csv += &format!("{source},{target},{}\n", if in_gbps { gbps(size) } else { size.into() });
    }
    Ok(csv)
}

/// A row for each lightpath, with its backup if the plan has any. Slots, fibres and cores count from
/// 1; the last two are given hop by hop.
pub fn lightpaths_of(outcome: &Outcome) -> String {
    const OF_LIGHT: &str = "slots,reserved,first_slot,last_slot,km,path,fibres,cores,gbps,modulation,crosstalk_db,delay_ms";
    const OF_QUALITY: &str = ",thz,snr_db,margin_db,noise_amplifiers,noise_nonlinearity,noise_nodes,noise_terminals,noise_crosstalk";
    let plan = &outcome.plan;
    let has_quality = plan.lightpaths.first().and_then(|it| outcome.quality(it, None)).is_some();
    let columns = [OF_LIGHT, if has_quality { OF_QUALITY } else { "" }].concat();
    let mut csv = format!("lightpath,source,target,{columns}");
    let has_backups = outcome.protected().next().is_some();
    csv.extend(columns.split(',').filter(|_| has_backups).map(|name| format!(",backup_{name}")));
    let levels = outcome.with_backups().decibels();
    let mut of_backups = levels[plan.lightpaths.len()..].iter().copied();
    for (place, lightpath) in plan.lightpaths.iter().enumerate() {
        let [source, target] =
            [lightpath.source, lightpath.target].map(|node| text(plan.network.name(node)));
        csv += &format!(
            "\n{},{source},{target},{}",
            place + 1,
            light(outcome, lightpath, levels[place])
        );
        match outcome.backup(place) {
            Some(backup) => {
                csv += &format!(",{}", light(outcome, backup, of_backups.next().flatten()))
            }
            None if has_backups => csv += &",".repeat(columns.split(',').count()),
            None => {}
        }
    }
    csv + "\n"
}

fn light(outcome: &Outcome, lightpath: &Lightpath, level: Option<f64>) -> String {
    let plan = &outcome.plan;
    let quality = outcome.quality(lightpath, level).map(quality).unwrap_or_default();
    let network = &plan.network;
    let metres = network.metres(lightpath.route());
    let signal = lightpath.signal.map_or(",".into(), |signal| {
        format!(
            "{},{}",
            gbps(signal.mbps),
            text(&plan.settings.physics.modulations[signal.modulation].name)
        )
    });
    let level = level.map(|level| format!("{level:.2}")).unwrap_or_default();
    let path = Vec::from_iter(lightpath.path(network).into_iter().map(|node| network.name(node)));
    let by_hop = |part: fn(&CoreRef) -> u32| {
        Vec::from_iter(lightpath.cores.iter().map(|at| (part(at) + 1).to_string())).join(" > ")
    };
    format!(
        "{},{},{},{},{},{},{},{},{signal},{level},{:.3}{quality}",
        lightpath.slots,
        lightpath.reserved,
        lightpath.first_slot + 1,
        lightpath.first_slot + lightpath.reserved,
        metres as f64 / 1000.0,
        text(&path.join(" > ")),
        by_hop(|at| at.fibre),
        by_hop(|at| at.core),
        delay(metres),
    )
}

fn quality(quality: Quality) -> String {
    let shares = quality.noise.shares().map(|(_, share)| format!(",{share:.4}")).concat();
    format!(",{:.5},{:.2},{:.2}{shares}", quality.terahertz, quality.snr_db(), quality.margin_db())
}

/// A row for each link: its fibres, the cores lit from source to target and back, and what to buy.
/// It has no row of totals, so that its columns can be summed.
pub fn bill_of(outcome: &Outcome) -> String {
    let network = &outcome.plan.network;
    let cores = outcome.with_backups().cores_by_link();
    let mut csv = String::from(
        "source,target,km,fibres,fibre_km,cores_forward,cores_backward,installed,new_fibres,new_km,amplifier_sites,cost\n",
    );
    for (id, items) in outcome.bill().links.into_iter().enumerate() {
        let (a, b) = network.ends(Hop::new(id, true));
        let (a, b, km) = (text(network.name(a)), text(network.name(b)), network.links[id].km());
        let Items {
            fibres, installed, new_fibres, fibre_km, new_km, amplifier_sites, cost, ..
        } = items;
        let [forward, backward] = cores[id];
        csv += &format!(
            "{a},{b},{km},{fibres},{fibre_km},{forward},{backward},{installed},{new_fibres},{new_km},{amplifier_sites},{cost}\n"
        );
    }
    csv
}

fn describe(node: &Node, fact: &str) -> String {
    match (fact, node.position) {
        ("label", _) => text(node.label.as_deref().unwrap_or_default()),
        ("lat", Some(Position::Globe { lat: value, .. }))
        | ("lon", Some(Position::Globe { lon: value, .. }))
        | ("x", Some(Position::Plane { x: value, .. }))
        | ("y", Some(Position::Plane { y: value, .. })) => value.to_string(),
        _ => String::new(),
    }
}

/// Quotes at every separator that a spreadsheet might split at, not only the comma.
fn text(name: &str) -> String {
    let name = escape(name);
    match name.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")),
        false => name.into(),
    }
}
