//! Networks and plans as CSV, safe to open in a spreadsheet.

use contraflow_core::assess::Items;
use contraflow_core::model::physics::Quality;
use contraflow_core::model::{
    CoreRef, Demand, Network, Node, Plan, Position, Project, Refusal, Segment,
};

use crate::readers::table::escape::escape;
use crate::sketch::ducts::DuctField;

/// A row for each link, with the labels and coordinates of its ends if the network has any.
/// A node with no link has a row with no target.
pub fn network(network: &Network) -> String {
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
    let of_ducts = DuctField::given_in(network);
    csv.extend(of_ducts.iter().map(|fact| format!(",{}", fact.name())));
    let details = |node: &Node| {
        String::from_iter(facts.iter().map(|fact| format!(",{}", describe(node, fact))))
    };
    for link in &network.links {
        let (a, b) = (&network.nodes[link.a], &network.nodes[link.b]);
        csv += &format!(
            "\n{},{},{}{}{}",
            text(&a.id),
            text(&b.id),
            link.length.km(),
            details(a),
            details(b)
        );
        csv.extend(
            of_ducts
                .iter()
                .map(|fact| format!(",{}", text(&fact.text(&link.duct).unwrap_or_default()))),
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
    let (network, in_gbps) = (&project.question.network, project.question.rules.in_gbps());
    let mut csv = format!("source,target,{}\n", if in_gbps { "gbps" } else { "slots" });
    for Demand { source, target, size, .. } in project.demands()? {
        let [source, target] = [source, target].map(|node| text(network.name(node)));
        csv += &format!("{source},{target},{}\n", size.number());
    }
    Ok(csv)
}

/// A row for each lightpath, with its backup if the plan has any. Slots, fibres and cores count from
/// 1; the last two are given hop by hop.
pub fn lightpaths(plan: &Plan) -> String {
    const OF_LIGHT: &str = "slots,reserved,first_slot,last_slot,km,path,fibres,cores,gbps,modulation,crosstalk_db,delay_ms";
    const OF_QUALITY: &str = ",thz,snr_db,margin_db,noise_amplifiers,noise_nonlinearity,noise_nodes,noise_terminals,noise_crosstalk";
    let has_quality = plan.lightpath(0).and_then(|it| plan.quality(it.segment, None)).is_some();
    let columns = [OF_LIGHT, if has_quality { OF_QUALITY } else { "" }].concat();
    let mut csv = format!("lightpath,source,target,{columns}");
    let has_backups = plan.has_backups();
    csv.extend(columns.split(',').filter(|_| has_backups).map(|name| format!(",backup_{name}")));
    let levels = plan.decibels();
    let mut of_backups = levels[plan.services.len()..].iter().copied();
    for (place, service) in plan.services.iter().enumerate() {
        let demand = &service.demand;
        let [source, target] =
            [demand.source, demand.target].map(|node| text(plan.network.name(node)));
        let working = light(plan, demand, service.working.first(), levels[place]);
        csv += &format!("\n{},{source},{target},{working}", place + 1);
        match &service.backup {
            Some(backup) => {
                let level = of_backups.next().flatten();
                csv += &format!(",{}", light(plan, demand, backup.first(), level));
            }
            None if has_backups => csv += &",".repeat(columns.split(',').count()),
            None => {}
        }
    }
    csv + "\n"
}

fn light(plan: &Plan, demand: &Demand, segment: &Segment, level: Option<f64>) -> String {
    let quality = plan.quality(segment, level).map(quality).unwrap_or_default();
    let network = &plan.network;
    let length = network.length(&segment.route());
    let signal = segment.format.map_or(",".into(), |format| {
        format!("{},{}", demand.size.number(), text(&plan.catalogue.formats[format].name))
    });
    let level = level.map(|level| format!("{level:.2}")).unwrap_or_default();
    let path = Vec::from_iter(segment.nodes(network).into_iter().map(|node| network.name(node)));
    let by_hop = |part: fn(&CoreRef) -> u32| {
        Vec::from_iter(segment.cores.iter().map(|at| (part(at) + 1).to_string())).join(" > ")
    };
    format!(
        "{},{},{},{},{},{},{},{},{signal},{level},{:.3}{quality}",
        segment.slots,
        segment.reserved,
        segment.first_slot + 1,
        segment.first_slot + segment.reserved,
        length.km(),
        text(&path.join(" > ")),
        by_hop(|at| at.fibre),
        by_hop(|at| at.core),
        length.delay_ms(),
    )
}

fn quality(quality: Quality) -> String {
    let shares = quality.noise.shares().map(|(_, share)| format!(",{share:.4}")).concat();
    format!(",{:.5},{:.2},{:.2}{shares}", quality.terahertz, quality.snr_db(), quality.margin_db())
}

/// A row for each link: its fibres, the cores lit from source to target and back, and what to buy.
/// It has no row of totals, so that its columns can be summed.
pub fn bill(plan: &Plan) -> String {
    let network = &plan.network;
    let cores = plan.cores_by_link();
    let mut csv = String::from(
        "source,target,km,fibres,fibre_km,cores_forward,cores_backward,installed,new_fibres,new_km,amplifier_sites,cost\n",
    );
    for ((link, items), [forward, backward]) in
        network.links.iter().zip(plan.bill().links).zip(cores)
    {
        let [a, b] = link.ends().map(|node| text(network.name(node)));
        let km = link.length.km();
        let Items {
            fibres, installed, new_fibres, fibre_km, new_km, amplifier_sites, cost, ..
        } = items;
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
