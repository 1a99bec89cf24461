//! Reads a file as the flags say, and tells which flag settles what is in doubt.

use contraflow_figures::text::words::{counted, rounded};
use contraflow_formats::import::{self, Import, Inspection};
use contraflow_formats::input::{Choices, Column, LengthUnit, Preview, TableKind};

use crate::error::idle_flag;
use crate::{Error, Note};

/// What a file was given as, which decides the flags that bear on it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Main,
    Demands,
    Nodes,
}

pub struct Hints<'a> {
    pub choices: &'a Choices,
    pub role: Role,
}

impl Hints<'_> {
    pub fn read(&self, file: &str, bytes: &[u8], notes: &mut Vec<Note>) -> Result<Import, Error> {
        let read = |choices: &Choices| import::read(file, bytes, choices);
        let mut import = read(self.choices).map_err(|error| match &error.doubt {
            Some(preview) => {
                Error::bad_input(format!("{error} {}", self.cure(preview, |it| read(it).ok())))
            }
            None => error.into(),
        })?;
        notes.extend(self.idle_for(&import, |choices| read(choices).ok()));
        if let Some(preview) = import.preview.as_ref().filter(|_| !import.notes.is_empty()) {
            import.routine.extend(self.other_ways(preview));
        }
        import.notes.extend(self.about_unit(&import));
        if self.role == Role::Main && !self.choices.keep_parallel && import.has_merged_links() {
            import.notes.push("If some of the merged links are cables of their own, --keep-parallel keeps them apart.".into());
        }
        Ok(import)
    }

    pub fn about_unit(&self, import: &Import) -> Option<String> {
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

    /// The cure for a table that can be read in two ways. It is tried first, and says what it gives.
    fn cure(&self, preview: &Preview, read: impl Fn(&Choices) -> Option<Import>) -> String {
        let Some(flag) = self.columns_flag() else {
            return "Give the file a header, such as id,latitude,longitude.".into();
        };
        let given = self.choices;
        let in_unit = |unit| read(&Choices { length_unit: Some(unit), ..given.clone() });
        if let Some(import) = in_unit(preview.length_unit).filter(|_| given.length_unit.is_none()) {
            let (unit, gain) = (preview.length_unit.name(), contents(&import));
            return match preview.length_unit {
                LengthUnit::Km => {
                    format!("If the file is right, --length-unit km keeps its lengths: {gain}.")
                }
                _ => format!(
                    "Correct the file, or say their unit: --length-unit {unit} gives {gain}."
                ),
            };
        }
        let of_kind = |&kind: &TableKind| {
            let import = read(&Choices { kind: Some(kind), ..given.clone() })?;
            Some(format!("--table {} gives {}", kind.name(), contents(&import)))
        };
        let [network, demands] = [TableKind::Network, TableKind::Demands].each_ref().map(of_kind);
        if given.kind.is_none()
            && (network.is_some() || preview.columns.is_empty() && demands.is_some())
        {
            return format!(
                "Say which: {}.",
                Vec::from_iter(network.into_iter().chain(demands)).join(", and ")
            );
        }
        if preview.columns.is_empty() {
            return "It can be read as neither; --table network or --table demands will say why."
                .into();
        }
        if given.columns.is_some() {
            return format!("Correct {flag}.");
        }
        let tried = |columns: Vec<Column>| {
            let import = read(&Choices { columns: Some(columns.clone()), ..given.clone() })?;
            Some(format!("{flag} {} gives {}", listed(&columns), contents(&import)))
        };
        let Some(proposed) = tried(preview.columns.clone()) else {
            return format!(
                "Say what each column holds with {flag}, in the words {}.",
                listed(Column::ALL)
            );
        };
        let skipped = |&column| if column == Column::Length { Column::Skip } else { column };
        let unmeasured = Vec::from_iter(preview.columns.iter().map(skipped));
        let other = (unmeasured != preview.columns).then(|| tried(unmeasured)).flatten();
        format!(
            "Say what each column holds: {proposed}{}.",
            other.map_or(String::new(), |it| format!(", and {it}"))
        )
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
        let names = preview.column_of_names();
        // The columns that go by their headings would be listed as skipped, if they come last.
        let is_by_heading = |column| is_of_duct(column) || Some(column) == names;
        let last = (0..preview.columns.len()).rfind(|&column| !is_by_heading(column))?;
        let is_listed_as_skip =
            |column| is_by_heading(column) && preview.columns[column] == Column::Skip;
        let despite =
            if (0..last).any(is_listed_as_skip) { ", which skip does not change" } else { "" };
        let by_heading = match (has_ducts, names.is_some()) {
            (true, true) => ", and the names and the links' other facts by their headings",
            (true, false) => ", and the links' other facts by their headings",
            (false, true) => ", and the names by their heading",
            (false, false) => "",
        };
        Some(format!(
            "The columns were read as {}{by_heading}{despite}; {flag} changes that.",
            listed(&preview.columns[..=last])
        ))
    }

    /// Each choice that the user made: its flag, the choices with another in its place, and the
    /// reason why it is idle if those give the same.
    fn given(&self) -> Vec<(&'static str, Choices, &'static str)> {
        let own = || self.choices.clone();
        let mut given = Vec::new();
        if let Some(flag) = self.choices.columns.as_ref().and(self.columns_flag()) {
            given.push((flag, Choices { columns: None, ..own() }, "the file is no table"));
        }
        if let Some(kind) = self.choices.kind.filter(|_| self.role == Role::Main) {
            let kind = TableKind::ALL.iter().copied().find(|&other| other != kind);
            given.push((
                "--table",
                Choices { kind, ..own() },
                "the file says itself what it holds",
            ));
        }
        if let Some(unit) = self.choices.length_unit {
            let length_unit = LengthUnit::ALL.iter().copied().find(|&other| other != unit);
            let other = Choices { length_unit, ..own() };
            given.push(("--length-unit", other, "the file has no length without a unit"));
        }
        if self.choices.keep_parallel {
            let other = Choices { keep_parallel: false, ..own() };
            given.push(("--keep-parallel", other, "the file has no further links to keep apart"));
        }
        given
    }

    /// The notes that tell the user that none of their choices has an effect.
    pub fn all_idle(&self, reason: &str) -> Vec<Note> {
        self.given().into_iter().map(|(flag, ..)| Note::new(idle_flag(flag, reason))).collect()
    }

    /// A choice is idle if another in its place gives the same. The columns of a table are never idle.
    fn idle_for(&self, import: &Import, read: impl Fn(&Choices) -> Option<Import>) -> Vec<Note> {
        let is_table = import.preview.as_ref().is_some_and(|it| !it.rows.is_empty());
        let is_same = |it: Import| it.network == import.network && it.demands == import.demands;
        let mut idle = self.given();
        idle.retain(|&(flag, ..)| !is_table || Some(flag) != self.columns_flag());
        idle.retain(|(_, other, _)| read(other).is_some_and(is_same));
        idle.into_iter().map(|(flag, _, reason)| Note::new(idle_flag(flag, reason))).collect()
    }
}

/// What a file holds, as in `5 nodes and 7 links of 580 km in all`.
fn contents(import: &Import) -> String {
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

pub fn listed(columns: &[Column]) -> String {
    Vec::from_iter(columns.iter().map(|column| column.name())).join(",")
}
