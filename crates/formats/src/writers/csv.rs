//! Networks and plans as CSV, safe to open in a spreadsheet.

use std::collections::{HashMap, HashSet};

use contraflow_core::assess::Items;
use contraflow_core::model::physics::Quality;
use contraflow_core::model::{
    CoreRef, Demand, Network, Node, Path, Plan, Position, Project, Refusal, Segment, Service,
};

use crate::readers::table::escape::{escape, escape_name};
use crate::sketch::ducts::{self, DuctField};
use crate::sketch::lines::LineField;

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
    let of_ducts = DuctField::given_in(network);
    let mut head = String::from("source,target,km");
    for end in ["source", "target"] {
        head.extend(facts.iter().map(|fact| format!(",{end}_{fact}")));
    }
    head.extend(of_ducts.iter().map(|fact| format!(",{}", fact.name())));
    let of_lines = LineField::given_in(network);
    head.extend(of_lines.iter().map(|fact| format!(",{}", fact.name())));
    let details = |node: &Node| {
        String::from_iter(facts.iter().map(|fact| format!(",{}", describe(node, fact))))
    };
    let (mut ways, mut rows, names) = (HashMap::new(), Vec::new(), distinct_names(network));
    for (link, name) in network.links.iter().zip(&names) {
        // Parallel links all run one way, or they would be read as the two directions of one.
        let [a, b] =
            ways.entry(link.ends()).or_insert([link.a, link.b]).map(|end| &network.nodes[end]);
        let km = link.length.km();
        let mut row = format!("{},{},{km}{}{}", text(&a.id), text(&b.id), details(a), details(b));
        for fact in &of_ducts {
            row += &format!(",{}", text(&fact.text(&link.duct).unwrap_or_default()));
        }
        for fact in &of_lines {
            row += &format!(",{}", text(&fact.text(&link.line).unwrap_or_default()));
        }
        rows.push((row, name.as_deref()));
    }
    let blanks = ",".repeat(facts.len() + of_ducts.len() + of_lines.len());
    for (node, _) in network.nodes.iter().zip(alone).filter(|&(_, alone)| alone) {
        rows.push((format!("{},,{}{blanks}", text(&node.id), details(node)), None));
    }
    lines(with_names(head, rows))
}

/// The links' names. Parallel links with the same duct are read apart only if their names differ, so
/// those that lack a name of their own get a number.
fn distinct_names(network: &Network) -> Vec<Option<String>> {
    let mut names = Vec::from_iter(network.links.iter().map(|link| link.name.clone()));
    let mut alike = HashMap::<_, Vec<_>>::new();
    for (id, link) in network.links.iter().enumerate() {
        alike.entry((link.ends(), ducts::facts(&link.duct))).or_default().push(id);
    }
    for ids in alike.into_values().filter(|ids| ids.len() > 1) {
        let given = HashSet::<_>::from_iter(ids.iter().filter_map(|&id| names[id].clone()));
        let (mut seen, mut number) = (HashSet::new(), 0);
        for (&id, place) in ids.iter().zip(1..) {
            let own = network.links[id].name.as_deref();
            if own.is_some_and(|own| seen.insert(own)) {
                continue;
            }
            let numbered = |number| format!("{} {number}", own.unwrap_or("link"));
            number = place.max(number + 1);
            while given.contains(&numbered(number)) {
                number += 1;
            }
            names[id] = Some(numbered(number));
        }
    }
    names
}

/// The header and the rows, with a last column `name` if one of the rows has a name.
fn with_names(head: String, rows: Vec<(String, Option<&str>)>) -> Vec<String> {
    let has_names = rows.iter().any(|(_, name)| name.is_some());
    let line = |(row, name): (String, Option<&str>)| match has_names {
        true => format!("{row},{}", quoted(&escape_name(name.unwrap_or_default()))),
        false => row,
    };
    [(head, Some("name"))].into_iter().chain(rows).map(line).collect()
}

fn lines(rows: Vec<String>) -> String {
    rows.join("\n") + "\n"
}

/// A row for each demand that a project has yet to serve, however it was given.
pub fn demands(project: &Project) -> Result<String, Refusal> {
    let (network, in_gbps) = (&project.question.network, project.question.rules.in_gbps());
    let demands = project.demands()?;
    let head = format!("source,target,{}", if in_gbps { "gbps" } else { "slots" });
    let rows = demands.iter().map(|Demand { source, target, size, name }| {
        let [source, target] = [source, target].map(|&node| text(network.name(node)));
        (format!("{source},{target},{}", size.number()), name.as_deref())
    });
    Ok(lines(with_names(head, rows.collect())))
}

/// A row for each lightpath, with its backup if the plan has any. Slots, fibres and cores count from
/// 1; the last two are given hop by hop.
pub fn lightpaths(plan: &Plan) -> String {
    const OF_LIGHT: &str = "slots,reserved,first_slot,last_slot,km,path,fibres,cores,gbps,modulation,crosstalk_db,delay_ms";
    const OF_QUALITY: &str = ",thz,snr_db,margin_db,noise_amplifiers,noise_nonlinearity,noise_nodes,noise_terminals,noise_crosstalk";
    let has_quality = plan.lightpath(0).and_then(|it| plan.quality(it.segment, None)).is_some();
    let columns = [OF_LIGHT, if has_quality { OF_QUALITY } else { "" }].concat();
    let mut head = format!("lightpath,source,target,{columns}");
    let has_backups = plan.has_backups();
    head.extend(columns.split(',').filter(|_| has_backups).map(|name| format!(",backup_{name}")));
    let (levels, mut rows) = (plan.decibels(), Vec::new());
    let mut of_backups = levels[plan.services.len()..].iter().copied();
    for (place, Service { demand, working, backup }) in plan.services.iter().enumerate() {
        let [source, target] =
            [demand.source, demand.target].map(|node| text(plan.network.name(node)));
        let cells = light(plan, demand, working.first(), levels[place]);
        let backup = match backup {
            Some(it) => {
                format!(",{}", light(plan, demand, it.first(), of_backups.next().flatten()))
            }
            None if has_backups => ",".repeat(columns.split(',').count()),
            None => String::new(),
        };
        let row = format!("{},{source},{target},{cells}{backup}", place + 1);
        rows.push((row, demand.name.as_deref()));
    }
    let mut rows = with_names(head, rows);
    if plan.network.first_parallel_link().is_some() {
        rows[0] += if has_backups { ",links,backup_links" } else { ",links" };
        for (row, service) in rows[1..].iter_mut().zip(plan.services.iter()) {
            *row += &links(Some(&service.working));
            row.extend(has_backups.then(|| links(service.backup.as_ref())));
        }
    }
    if has_quality {
        rows[0] += if has_backups { ",osnr_db,backup_osnr_db" } else { ",osnr_db" };
        let mut cells = vec![[const { String::new() }; 2]; plan.services.len()];
        for (lightpath, &level) in plan.lightpaths().zip(&levels) {
            let osnr =
                plan.quality(lightpath.segment, level).map(|it| format!("{:.2}", it.osnr_db()));
            cells[lightpath.service][usize::from(lightpath.is_backup)] = osnr.unwrap_or_default();
        }
        for (row, cells) in rows[1..].iter_mut().zip(cells) {
            *row += &format!(",{}", cells[..1 + usize::from(has_backups)].join(","));
        }
    }
    lines(rows)
}

/// The places of a path's links in the network, from 1, with the comma before them.
fn links(path: Option<&Path>) -> String {
    let cores = path.into_iter().flat_map(Path::cores);
    format!(",{}", Vec::from_iter(cores.map(|at| (at.hop.link() + 1).to_string())).join(" > "))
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
    let head = "source,target,km,fibres,fibre_km,cores_forward,cores_backward,installed,new_fibres,new_km,amplifier_sites,cost";
    let links = network.links.iter().zip(plan.bill().links).zip(plan.cores_by_link());
    let rows = links.map(|((link, items), [forward, backward])| {
        let [a, b] = link.ends().map(|node| text(network.name(node)));
        let km = link.length.km();
        let Items {
            fibres, installed, new_fibres, fibre_km, new_km, amplifier_sites, cost, ..
        } = items;
        let row = format!(
            "{a},{b},{km},{fibres},{fibre_km},{forward},{backward},{installed},{new_fibres},{new_km},{amplifier_sites},{cost}"
        );
        (row, link.name.as_deref())
    });
    lines(with_names(head.into(), rows.collect()))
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

fn text(name: &str) -> String {
    quoted(&escape(name))
}

/// Quotes at every separator that a spreadsheet might split at, not only the comma.
fn quoted(name: &str) -> String {
    match name.contains([',', ';', '|', '\t', '"', '\n', '\r']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")),
        false => name.into(),
    }
}
