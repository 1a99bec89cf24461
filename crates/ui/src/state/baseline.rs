//! A pinned result, and how another differs from it. The field `baseline` holds it, as a table.

use contraflow_core::model::{Aim, Mode, settings};
use contraflow_figures::Table;
use contraflow_figures::text::words::{rounded, share};
use contraflow_worker::fingerprint;

use crate::state::cells::{self, Row};
use crate::state::comparison::Comparison;
use crate::state::design::Design;
use crate::state::draft::Draft;
use crate::state::fields::{self, Part, usual};
use crate::state::shape::WEIGHT_FIELDS;
use crate::state::{drawing, wording};

/// A network with more links has only its totals pinned, which keeps the address short.
const MOST_LINKS: usize = 150;
/// A setting with a longer text is pinned as a fingerprint.
const MOST_LETTERS: usize = 40;

type Measure = fn(&Design) -> f64;

/// The pinned figures. Shared links store them by position, so add a new one last.
const MEASURES: [(&str, Measure); 7] = [
    ("Fibres", |design| design.plan.summary.fibres.into()),
    ("Cost", |design| design.plan.assessment.cost),
    ("Crosstalk score", |design| design.plan.summary.average_crosstalk),
    ("Slots wasted", |design| design.plan.wasted_slots() as f64),
    ("Fibre-km", |design| design.plan.assessment.fibre_km),
    ("Worst cut loses,\u{a0}%", |design| 100.0 * design.plan.assessment.worst_cut),
    ("Demands unserved", |design| design.plan.unserved.len() as f64),
];

pub fn write(draft: &Draft, result: &Comparison) -> String {
    let setting = |(name, text): (&str, String)| vec!["set".into(), name.into(), text];
    let mut rows = Vec::from_iter(given(draft).into_iter().map(setting));
    rows.push(vec!["made".into(), wording::how_made(result)]);
    for design in &result.designs {
        let figures = MEASURES.map(|(_, measure)| short(measure(design)).to_string());
        rows.push([design.mode().name().into()].into_iter().chain(figures).collect());
    }
    let network = result.network();
    for link in (0..network.links.len()).filter(|_| network.links.len() <= MOST_LINKS) {
        let counts = Mode::ALL.iter().map(|&mode| {
            result.design(mode).map_or(String::new(), |it| it.fibres_by_link[link].to_string())
        });
        rows.push(["link".into(), link_key(result, link)].into_iter().chain(counts).collect());
    }
    cells::write(rows)
}

fn short(number: f64) -> f64 {
    (number * 1e3).round() / 1e3
}

/// A network link's name with a hyphen, which unlike a dash needs no escaping in an address. The first
/// of several parallel links has no number, so that it stays the same link when a second is drawn.
fn link_key(result: &Comparison, link: usize) -> String {
    let network = result.network();
    let name = network.link_name(link).replace('–', "-");
    let is_parallel = network.links_between(network.links[link].ends()).len() > 1;
    name.strip_suffix(" #1").filter(|_| is_parallel).unwrap_or(&name).into()
}

/// The project's network, and its fields that are not at their defaults.
fn given(draft: &Draft) -> Vec<(&'static str, String)> {
    let mark = |text: &str| format!("#{:x}", fingerprint(text.as_bytes()) as u32);
    let mut given = vec![("network", draft.network_title())];
    given.extend(
        draft.uses_files().then(|| ("files", mark(&draft.files.fingerprint().to_string()))),
    );
    for (name, text) in draft.values.of_part(Part::Project) {
        let is_of_drawing = drawing::FIELDS.contains(&name);
        let counts =
            !is_of_drawing || draft.is_drawn() && name != drawing::NAME && name != "on-globe";
        if counts && name != "network" && text != usual(name) {
            let is_long = is_of_drawing || text.len() > MOST_LETTERS;
            given.push((name, if is_long { mark(text) } else { text.into() }));
        }
    }
    given
}

/// The label and value of each setting that is not at its default. `is_live` includes a simulation's.
pub fn unusual_settings(draft: &Draft, is_live: bool) -> Vec<String> {
    let of_project = given(draft)
        .into_iter()
        .filter(|(name, text)| *name != "network" && !text.starts_with('#'));
    let of_simulation = (draft.values.of_part(Part::Page))
        .filter(|&(name, text)| is_live && name.starts_with("live-") && text != usual(name));
    let all = of_project.chain(of_simulation.map(|(name, text)| (name, text.into())));
    let stopped = (!draft.provenance.stops.is_empty()).then(|| "plans stopped early".into());
    all.map(|(name, text)| format!("{} {text}", label(name))).chain(stopped).collect()
}

pub struct Baseline(Vec<Row>);

impl Baseline {
    pub fn of(draft: &Draft) -> Option<Self> {
        let rows = Vec::from_iter(cells::read(draft.values.get("baseline")));
        (!rows.is_empty()).then_some(Self(rows))
    }

    fn rows(&self, kind: &str) -> impl Iterator<Item = &Row> {
        self.0.iter().filter(move |row| row.text(0) == kind)
    }

    /// The row of the pinned figures in this design's mode.
    fn pinned(&self, design: &Design) -> Option<&Row> {
        self.rows(design.mode().name()).next()
    }

    /// Says how a result differs from the pinned one; none if it does not. The figures are compared
    /// too, as the same settings can give other plans.
    pub fn difference(&self, draft: &Draft, result: &Comparison) -> Option<String> {
        let settings = self.changed_settings(draft).join("; ");
        let made = self.rows("made").next().map(|row| row.text(1));
        let stopped = made.filter(|made| made.contains("stopped"));
        let remark = stopped.map(|made| format!(" The pinned plans were made {made}."));
        let is_same = |design: &Design| {
            let Some(row) = self.pinned(design) else { return false };
            let mut figures = MEASURES.into_iter().enumerate();
            figures.all(|(place, (_, it))| row.number(1 + place) == Some(short(it(design))))
        };
        match (settings.is_empty(), remark) {
            (true, _) if result.designs.iter().all(is_same) => None,
            (true, remark) => Some(format!(
                "The settings are the same, but the plans are not.{}",
                remark.unwrap_or_default()
            )),
            (false, Some(remark)) => Some(format!("{settings}.{remark}")),
            (false, None) => Some(settings),
        }
    }

    /// The changes since the pin, such as "Demand size X: 40 → 60".
    pub fn changed_settings(&self, draft: &Draft) -> Vec<String> {
        let now = given(draft);
        let mut changes = Vec::new();
        for name in
            ["files"].into_iter().chain(draft.values.of_part(Part::Project).map(|(name, _)| name))
        {
            let old = self
                .rows("set")
                .find(|row| row.text(1) == name)
                .map_or(usual(name), |row| row.text(2));
            let new =
                now.iter().find(|(own, _)| *own == name).map_or(usual(name), |(_, text)| text);
            let is_tick = fields::named(name).is_some_and(|field| field.is_tick);
            let worded = |text: &str| match text {
                "" => "none".to_owned(),
                _ if is_tick => if text == "1" { "on" } else { "off" }.into(),
                _ => text.into(),
            };
            if old != new {
                let is_marked = old.starts_with('#') || new.starts_with('#');
                let how = if is_marked {
                    "changed".into()
                } else {
                    format!("{} → {}", worded(old), worded(new))
                };
                changes.push(format!("{}: {how}", label(name)));
            }
        }
        changes
    }

    /// The change in fibres, or in cost, since the pin.
    pub fn outlay_change(&self, design: &Design) -> Option<String> {
        let place = usize::from(design.plan.rules.minimise == Aim::Cost);
        let old = self.pinned(design)?.number(1 + place)?;
        Some(signed(short(MEASURES[place].1(design)) - old))
    }

    /// The pinned and present figures, with a column for each design that has both.
    pub fn figures(&self, result: &Comparison) -> Table {
        let designs =
            Vec::from_iter(result.designs.iter().filter_map(|it| Some((it, self.pinned(it)?))));
        let mut table = Table { head: vec!["Pinned → now".into()], rows: Vec::new() };
        table.head.extend(designs.iter().map(|(design, _)| design.title().into()));
        for (place, (title, measure)) in MEASURES.into_iter().enumerate() {
            let both = |(design, row): &(&Design, &Row)| {
                (row.number(1 + place).unwrap_or(0.0), short(measure(design)))
            };
            if designs.iter().map(both).any(|both| both != (0.0, 0.0)) {
                let cells = designs.iter().map(both).map(|(old, new)| change(old, new));
                table.rows.push([title.into()].into_iter().chain(cells).collect());
            }
        }
        table
    }

    /// The links whose fibres differ in some design. A missing link counts as having none.
    pub fn links(&self, result: &Comparison) -> Table {
        let mut table = Table { head: vec!["Fibres in link".into()], rows: Vec::new() };
        table.head.extend(result.designs.iter().map(|design| design.title().into()));
        let network = result.network();
        if self.rows("link").next().is_none() || network.links.len() > MOST_LINKS {
            return table;
        }
        let keys = Vec::from_iter((0..network.links.len()).map(|link| link_key(result, link)));
        let gone = self
            .rows("link")
            .map(|row| row.text(1))
            .filter(|key| keys.iter().all(|own| own != key));
        for (link, key) in keys.iter().map(String::as_str).chain(gone).enumerate() {
            let row = self.rows("link").find(|row| row.text(1) == key);
            let both = |design: &Design| {
                let column =
                    2 + Mode::ALL.iter().position(|&mode| mode == design.mode()).unwrap_or(0);
                let new = design.fibres_by_link.get(link).map_or(0.0, |&count| count.into());
                (row.and_then(|row| row.number(column)).unwrap_or(0.0), new)
            };
            let cell =
                |(old, new)| if old == new { rounded(new) } else { format!("{old} → {new}") };
            let name = match row {
                _ if link >= keys.len() => format!("{key} (gone)"),
                None => format!("{} (new)", network.link_name(link)),
                Some(_) => network.link_name(link),
            };
            if result.designs.iter().map(both).any(|(old, new)| old != new) {
                table.rows.push(
                    [name].into_iter().chain(result.designs.iter().map(both).map(cell)).collect(),
                );
            }
        }
        table
    }
}

pub fn label(name: &str) -> &str {
    match name {
        "network" => "Network",
        "demands" => "Demands",
        "files" => "Files",
        "drawn-nodes" => "Nodes",
        "drawn-links" => "Links",
        "drawn-link-names" => "Names of links",
        "drawn-link-lines" => "Loss and spans of links",
        "drawn-demands" => "Table of demands",
        "list-x" => "Resize the list to X",
        "list-ar" => "Split the list by AR",
        "fix-ar" => "Give every connection the same asymmetry",
        "unit" => "Demands are in",
        "keep" => "Grow this plan",
        "one-way" => "Also plan one-way fibres",
        _ if WEIGHT_FIELDS.contains(&name) => "The paper’s weights",
        "live-policy" => "Policy",
        _ => {
            let mut all = settings::ALL.iter().chain(settings::live::ALL);
            all.find(|setting| setting.name == name).map_or(name, |setting| setting.label)
        }
    }
}

fn signed(change: f64) -> String {
    let sign = match change {
        0.0 => "±",
        0.0.. => "+",
        _ => "",
    };
    format!("{sign}{}", rounded(change))
}

/// A change in the form `20 → 25 (+25 %)`.
fn change(old: f64, new: f64) -> String {
    let [before, now] = [old, new].map(rounded);
    match new / old - 1.0 {
        _ if old == new => now,
        part if part.is_finite() => {
            let percent = share(part).replace(' ', "\u{a0}");
            format!("{before} → {now} ({}{percent})", if part > 0.0 { "+" } else { "" })
        }
        _ => format!("{before} → {now}"),
    }
}
