//! Reads a file as the flags say, and tells which flag settles what is in doubt.

use contraflow_figures::words::{counted, rounded};
use contraflow_formats::{Choices, Column, Import, Inspection, LengthUnit, Preview, TableKind};

use crate::failure::Failure;
use crate::{output, wording};

/// What a file was given as, which decides the flags that bear on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Main,
    Demands,
    Nodes,
}

pub struct Reading<'a> {
    pub choices: &'a Choices,
    pub role: Role,
}

impl Reading<'_> {
    pub fn read(&self, file: &str, bytes: &[u8]) -> Result<Import, Failure> {
        let read = |choices: &Choices| contraflow_formats::read(file, bytes, choices);
        let mut import = read(self.choices).map_err(|error| match &error.doubt {
            Some(preview) => {
                Failure::BadInput(format!("{error} {}", self.cure(preview, |it| read(it).ok())))
            }
            None => error.into(),
        })?;
        self.note_idle_for(&import, |choices| read(choices).ok());
        if let Some(preview) = import.preview.as_ref().filter(|_| !import.notes.is_empty()) {
            import.notes.extend(self.other_ways(preview));
        }
        import.notes.extend(self.unit_hint(&import));
        Ok(import)
    }

    pub fn unit_hint(&self, import: &Import) -> Option<String> {
        let is_open = import.is_length_unit_open() && self.choices.length_unit.is_none();
        is_open.then(|| {
            "--length-unit says what the lengths are in; with km they stay as they are.".into()
        })
    }

    fn columns_flag(&self) -> Option<&'static str> {
        match self.role {
            Role::Main => Some("--columns"),
            Role::Demands => Some("--demand-columns"),
            Role::Nodes => None,
        }
    }

    /// Each cure is tried first, and says what it gives.
    fn cure(&self, preview: &Preview, read: impl Fn(&Choices) -> Option<Import>) -> String {
        let Some(flag) = self.columns_flag() else {
            return "Give the file a header, such as id,latitude,longitude.".into();
        };
        let given = self.choices;
        let in_unit = |unit| read(&Choices { length_unit: Some(unit), ..given.clone() });
        if let Some(import) = in_unit(preview.length_unit).filter(|_| given.length_unit.is_none()) {
            let (unit, gain) = (preview.length_unit.name(), yield_of(&import));
            return match preview.length_unit {
                LengthUnit::Km => {
                    format!("If the file is right, --length-unit km keeps its lengths: {gain}.")
                }
                _ => format!(
                    "Correct the file, or say their unit: --length-unit {unit} gives {gain}."
                ),
            };
        }
        let as_network = Choices { kind: Some(TableKind::Network), ..given.clone() };
        if given.kind.is_none() && (preview.columns.is_empty() || read(&as_network).is_some()) {
            return "Say which, with --table network or --table demands.".into();
        }
        if given.columns.is_some() {
            return format!("Correct {flag}.");
        }
        let columns = listed(&preview.columns);
        match read(&Choices { columns: Some(preview.columns.clone()), ..given.clone() }) {
            Some(import) => {
                format!("Say what each column holds: {flag} {columns} gives {}.", yield_of(&import))
            }
            None => format!(
                "Say what each column holds with {flag}, in the words {}.",
                listed(Column::ALL)
            ),
        }
    }

    /// How to overrule what the reader has assumed about a table.
    fn other_ways(&self, preview: &Preview) -> Option<String> {
        let is_matrix = preview.columns.is_empty();
        if is_matrix {
            let is_open =
                !preview.rows.is_empty() && self.role == Role::Main && self.choices.kind.is_none();
            return is_open.then(|| "--table says what the matrix holds.".into());
        }
        let flag = self.columns_flag().filter(|_| self.choices.columns.is_none())?;
        let is_of_duct = |column| preview.fact_of_duct(column).is_some();
        let has_ducts = (0..preview.columns.len()).any(is_of_duct);
        // Those at the end would be listed as skipped.
        let last = (0..preview.columns.len()).rfind(|&column| !is_of_duct(column))?;
        let ducts = if has_ducts { ", and those of the ducts by their headings" } else { "" };
        Some(format!(
            "The columns were read as {}{ducts}; {flag} changes that.",
            listed(&preview.columns[..=last])
        ))
    }

    /// Each choice that the user made, with its flag.
    fn given(&self) -> Vec<(&'static str, Choice)> {
        let Choices { columns, kind, length_unit } = self.choices;
        let given = [
            columns.as_ref().and(self.columns_flag()).map(|flag| (flag, Choice::Columns)),
            kind.filter(|_| self.role == Role::Main).map(|kind| ("--table", Choice::Kind(kind))),
            length_unit.map(|unit| ("--length-unit", Choice::Unit(unit))),
        ];
        given.into_iter().flatten().collect()
    }

    /// Tells the user that none of their choices has an effect.
    pub fn note_idle(&self, reason: &str) {
        for (flag, _) in self.given() {
            output::note(&wording::idle(flag, reason));
        }
    }

    /// A choice is idle if another in its place gives the same.
    fn note_idle_for(&self, import: &Import, read: impl Fn(&Choices) -> Option<Import>) {
        let gives_the_same = |choices: Choices| {
            read(&choices).is_some_and(|other| {
                other.network == import.network && other.demands == import.demands
            })
        };
        for (flag, choice) in self.given() {
            let reason = match choice {
                Choice::Columns => {
                    let is_table = import.preview.as_ref().is_some_and(|it| !it.rows.is_empty());
                    (!is_table && gives_the_same(Choices { columns: None, ..self.choices.clone() }))
                        .then_some("the file is no table")
                }
                Choice::Kind(kind) => {
                    let other = TableKind::ALL.iter().copied().find(|other| *other != kind);
                    gives_the_same(Choices { kind: other, ..self.choices.clone() })
                        .then_some("the file says itself what it holds")
                }
                Choice::Unit(unit) => {
                    let other = LengthUnit::ALL.iter().copied().find(|other| *other != unit);
                    gives_the_same(Choices { length_unit: other, ..self.choices.clone() })
                        .then_some("the file has no length without a unit")
                }
            };
            if let Some(reason) = reason {
                output::note(&wording::idle(flag, reason));
            }
        }
    }
}

/// As in `5 nodes and 7 links of 580 km in all`.
fn yield_of(import: &Import) -> String {
    let Inspection { nodes, links, total_km, demands, .. } = import.inspect();
    let nodes = counted(nodes, "node");
    match (links, demands, total_km) {
        (0, 0, _) => format!("a list of {nodes}"),
        (0, ..) => format!("{} among {nodes}", counted(demands, "demand")),
        (.., Some(km)) => {
            format!("{nodes} and {} of {} km in all", counted(links, "link"), rounded(km))
        }
        _ => format!("{nodes} and {}", counted(links, "link")),
    }
}

enum Choice {
    Columns,
    Kind(TableKind),
    Unit(LengthUnit),
}

pub fn listed(columns: &[Column]) -> String {
    Vec::from_iter(columns.iter().map(|column| column.name())).join(",")
}
