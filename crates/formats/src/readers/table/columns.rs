//! Finds where a list begins and what each of its columns holds.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::demand_rows::DemandColumns;
use super::grid::{self, Grid, Row, SAMPLE, TITLE_ROWS};
use super::header::{is_header, lacks_figure, roles};
use super::number::{self, is_number};
use super::words::{self, Section};
use super::{cell, ends, row_names};
use crate::input::blanks::is_blank;
use crate::input::units::{self, Unit};
use crate::input::{Choices, Column, Flaw, LengthUnit, Preview, Result, TableKind, unknown};
use crate::sketch::LineField;
use crate::sketch::ducts::DuctField;
use crate::sketch::geometry::Geometry;
use Column::*;

pub(super) struct ListLayout<'a> {
    pub titles: &'a [Row<'a>],
    pub header: Option<&'a Row<'a>>,
    pub body: &'a [Row<'a>],
    pub preview: Preview,
    pub notes: Vec<String>,
    /// Whether nothing names the column that was taken for lengths.
    pub is_vague: bool,
    /// The column that names each link or demand.
    pub names: Option<usize>,
}

impl<'a> ListLayout<'a> {
    pub fn find(grid: &'a Grid<'a>, choices: &Choices) -> Result<Self> {
        let rows = &grid.rows[..];
        let is_record = |row: &Row| {
            row.cells.len() > 2 && row.filled().skip(2).take(1).any(is_number) && !is_header(row)
        };
        let top = rows.iter().take(TITLE_ROWS).enumerate();
        // A title such as "Links from A to B" may pass for a header, so the best known counts.
        let known = top
            .take_while(|(at, row)| *at == 0 || !is_record(row))
            .filter(|(_, row)| is_header(row))
            .min_by_key(|(_, row)| Reverse(roles(row).iter().flatten().count()))
            .map(|(at, _)| at);
        let start =
            known.or_else(|| rows.iter().take(TITLE_ROWS).position(|row| !grid.is_title(row)));
        let empty = || {
            if known.is_none() && !rows.is_empty() {
                return unknown::error("text that holds no table");
            }
            Flaw::new(
                "The table is empty. Begin it with the line source,target,km for a network or source,target,slots for demands, then add a row for each.",
            )
        };
        let start = start.ok_or_else(empty)?;
        let (first, below) = (&rows[start], &rows[start + 1..]);
        let has_header = known.is_some()
            || (!first.filled().any(is_number)
                && !lacks_figure(first)
                && (0..first.cells.len().min(256)).any(|at| is_numeric(below, at)));
        let (header, body) = if has_header { (Some(first), below) } else { (None, &rows[start..]) };
        if body.is_empty() {
            return Err(empty());
        }

        let mut layout = Self {
            titles: &rows[..start],
            header,
            body,
            preview: grid::preview(&rows[start..]),
            notes: Vec::new(),
            is_vague: false,
            names: None,
        };
        let width = header.map_or_else(|| grid::usual_width(body), |row| row.cells.len()).min(256);
        let doubt = match choices.columns.clone().filter(|columns| !columns.is_empty()) {
            Some(mut columns) => {
                columns.resize(columns.len().max(width), Skip);
                layout.preview.columns = columns;
                None
            }
            None if grid.section == Some(Section::Nodes) && known.is_none() => {
                layout.guess_nodes(width);
                None
            }
            None => layout.guess(width, choices, grid.hint(start)),
        };
        layout.settle_units(choices);
        layout.names = layout.find_names(choices);
        match doubt.or_else(|| layout.flaw()) {
            Some(message) => Err(grid.error(first, 0, message).proposing(layout.preview)),
            None => Ok(layout),
        }
    }

    pub fn at(&self, column: Column) -> Option<usize> {
        self.preview.columns.iter().position(|&it| it == column)
    }

    /// The column of the length or the demand.
    pub fn value(&self) -> Option<usize> {
        self.preview.columns.iter().position(|&it| it == Length || it.is_demand())
    }

    pub fn heading(&self, column: usize) -> &str {
        self.header.map_or("", |row| row.get(column))
    }

    /// The columns that have no role.
    pub fn unread(&self) -> impl Iterator<Item = usize> {
        (0..self.preview.columns.len()).filter(|&at| self.preview.columns[at] == Skip)
    }

    fn find_names(&self, choices: &Choices) -> Option<usize> {
        row_names::column(&self.preview, |at| self.heading(at), |at| is_numeric(self.body, at))
            .filter(|_| !choices.as_released)
    }

    /// The column that draws each link's route, or places each node.
    pub fn geometry(&self) -> Option<usize> {
        let is_drawn =
            |&at: &usize| self.body.iter().take(5).any(|row| self.shape(row, at).is_some());
        self.unread().find(is_drawn)
    }

    /// The column that gives each row's unit. One word for all demands, such as `Erlang`, changes nothing.
    pub fn units(&self) -> Option<usize> {
        let is_demands = self.preview.columns.iter().any(|it| it.is_demand());
        let cells = |at| self.body.iter().take(SAMPLE).map(move |row| row.get(at));
        let is_known = |cell| units::alone(cell).is_some_and(|it| it.km().is_none() == is_demands);
        let is_alike = |at| cells(at).all(|cell| Some(cell) == cells(at).next());
        let is_own = |&at: &usize| {
            words::is_of_unit(self.heading(at)) && cells(at).any(is_known)
                || words::is_of_own_unit(self.heading(at))
                    && !cells(at).any(|cell| is_number(cell) || units::alone(cell).is_some())
                    && !(is_demands && is_alike(at))
        };
        self.value().and(self.unread().find(is_own))
    }

    /// In a table of the Open Fibre Data Standard, the columns of each row's network: its id and name.
    pub fn networks(&self) -> Option<[usize; 2]> {
        let at = |heading| self.unread().find(|&at| self.heading(at) == heading);
        let is_ofds =
            |row: &Row| row.filled().any(|it| ["spans/0/start", "nodes/0/id"].contains(&it));
        let id = at("id").filter(|_| self.header.is_some_and(is_ofds))?;
        Some([id, at("name").unwrap_or(id)])
    }

    /// The column that counts each link's spans, if the length is that of one.
    pub fn span_count(&self) -> Option<usize> {
        self.at(Length).filter(|&at| words::is_span_length(self.heading(at)))?;
        self.counts(words::is_span_count)
    }

    /// An unread column of whole numbers, whose heading passes a test.
    pub fn counts(&self, is_named: fn(&str) -> bool) -> Option<usize> {
        let at = self.unread().find(|&at| is_named(self.heading(at)))?;
        self.body.iter().all(|row| number::count(row.get(at)).is_some()).then_some(at)
    }

    pub fn shape(&self, row: &Row, column: usize) -> Option<Geometry> {
        let is_list = self.heading(column).ends_with("/coordinates");
        if is_list { Geometry::of_list(row.get(column)) } else { Geometry::of_wkt(row.get(column)) }
    }

    fn name(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("column {}", column + 1),
            heading => format!("column \"{heading:.40}\""),
        }
    }

    /// Sets the likeliest columns, and returns the doubt if there is one.
    fn guess(
        &mut self,
        width: usize,
        choices: &Choices,
        hint: Option<TableKind>,
    ) -> Option<String> {
        let mut roles = self.header.map_or_else(|| vec![None; width], roles);
        let mut doubt = None;
        let is_known = roles.contains(&Some(Source)) && roles.contains(&Some(Target));
        let is_pairs = is_known | self.take_twin_ends(&mut roles, is_known);
        let is_nodes = !is_pairs && self.header.is_some_and(is_header);
        if is_nodes {
            if !roles.contains(&Some(Node)) {
                let name = roles.iter().position(|&it| it == Some(Label));
                let name = name.or_else(|| roles.iter().position(Option::is_none));
                name.into_iter().for_each(|at| roles[at] = Some(Node));
            } else if !roles.contains(&Some(Label)) {
                let second = (0..roles.len()).filter(|&at| roles[at] == Some(Node)).nth(1);
                second.into_iter().for_each(|at| roles[at] = Some(Label));
            }
        } else {
            if !is_pairs {
                doubt = self.guess_ends(&mut roles);
            }
            if doubt.is_none() || roles.contains(&Some(Source)) {
                doubt = doubt.or(self.guess_value(&mut roles, choices, hint, is_known));
            }
        }
        for role in roles {
            let is_wanted = |it: &Column| {
                let is_twice =
                    |known: &Column| known == it || (known.is_demand() && it.is_demand());
                is_nodes == matches!(it, Node | Label | Latitude | Longitude | X | Y)
                    && !self.preview.columns.iter().any(is_twice)
            };
            let column = role.filter(|it| is_wanted(it) || (doubt.is_some() && !is_pairs));
            self.preview.columns.push(column.unwrap_or(Skip));
        }
        let (geometry, of_demands) = (self.geometry(), DemandColumns::find(self));
        // Which headings name the rows depends on the kind of table.
        self.settle_units(choices);
        let (span_count, names) = (self.span_count(), self.find_names(choices));
        let is_unused = |&at: &usize| {
            let is_duct = !self.preview.columns.iter().any(|it| it.is_demand())
                && (DuctField::named(self.heading(at)).is_some()
                    || LineField::named(self.heading(at)).is_some()
                    || words::is_status(self.heading(at))
                    || words::is_medium(self.heading(at)));
            self.preview.columns[at] == Skip
                && words::end_column(self.heading(at)).is_none()
                && geometry != Some(at)
                && !is_duct
                && !of_demands.reads(at)
                && ![span_count, names, self.units()].contains(&Some(at))
        };
        let unused = Vec::from_iter((0..width).filter(is_unused).map(|at| self.name(at)));
        if !unused.is_empty() {
            self.notes.push(format!("Not used: {}.", unused.join(", ")));
        }
        doubt
    }

    /// Sets the columns of a list of nodes with no header. Coordinates may come in either order.
    fn guess_nodes(&mut self, width: usize) {
        let mut figures = [X, Y].into_iter();
        let role = |at| match at {
            0 => Node,
            _ if is_numeric(self.body, at) => figures.next().unwrap_or(Skip),
            1 => Label,
            _ => Skip,
        };
        self.preview.columns = (0..width.max(1)).map(role).collect();
        if self.at(Y).is_some() {
            self.notes
                .push("The nodes' coordinates have no header, so they only shape the map.".into());
        }
    }

    /// Takes two columns such as `side_a_device` and `side_b_device` for the ends, unless the header
    /// names ends that will do. Tells whether it did.
    fn take_twin_ends(&mut self, roles: &mut [Option<Column>], is_known: bool) -> bool {
        let at = |end| roles.iter().position(|&it| it == Some(end));
        let named = at(Source).zip(at(Target)).filter(|_| is_known);
        let header = self.header.filter(|header| is_known || !is_header(header));
        let Some([a, b]) =
            header.and_then(|it| ends::twins(it, self.body, roles, named.map(Into::into)))
        else {
            return false;
        };
        roles
            .iter_mut()
            .filter(|it| matches!(it, Some(Source | Target)))
            .for_each(|it| *it = Some(Skip));
        (roles[a], roles[b]) = (Some(Source), Some(Target));
        self.notes.push(format!(
            "Took {} and {} as source and target.",
            self.name(a),
            self.name(b)
        ));
        true
    }

    /// With no header to name them, the ends are the first two columns that mean nothing else, unless
    /// two others share their names.
    fn guess_ends(&mut self, roles: &mut [Option<Column>]) -> Option<String> {
        let is_free =
            |&at: &usize| matches!(roles[at], None | Some(Source | Target | Node | Label));
        let free = Vec::from_iter((0..roles.len()).filter(is_free));
        if let Some(ends::Ends { columns: [a, b], is_sure }) = ends::find(self.body, &free) {
            free.iter().filter(|&&at| at < b).for_each(|&at| roles[at] = Some(Skip));
            (roles[a], roles[b]) = (Some(Source), Some(Target));
            let ends = format!("{} and {}", self.name(a), self.name(b));
            self.notes
                .push(format!("Took {ends} as source and target, as they share their names."));
            return (!is_sure).then(|| {
                format!("The first column may be an end of the links, or the ends may be {ends}.")
            });
        }
        let numeric = |at: usize| is_numeric(self.body, at);
        let (a, b) = match free[..] {
            [id, a, b, ..]
                if numeric(id)
                    && !numeric(a)
                    && !numeric(b)
                    && roles.len() > 3
                    && (free.len() < roles.len() || numeric(b + 1)) =>
            {
                (a, b)
            }
            [a, b, ..] => (a, b),
            _ => return Some("No two columns name a source and a target.".into()),
        };
        let fractions = self.body.iter().take(SAMPLE).any(|row| row.get(b).contains(['.', ',']));
        if numeric(b) && numeric(b + 1) && roles.len() > b + 1 && (fractions || !numeric(a)) {
            (roles[a], roles[b], roles[b + 1]) = (Some(Node), Some(Latitude), Some(Longitude));
            return Some(
                "These rows may be links, or nodes with coordinates in either order.".into(),
            );
        }
        (roles[a], roles[b]) = (Some(Source), Some(Target));
        if self.header.is_some() {
            self.notes.push(format!(
                "Took {} and {} as source and target.",
                self.name(a),
                self.name(b)
            ));
        }
        let is_words = roles.len() > 2 && !(0..roles.len()).any(|at| is_numeric(self.body, at));
        is_words.then(|| "No header is known and no column holds numbers.".into())
    }

    /// Picks the column of lengths or demands. `are_words_known` says that the header names the ends in
    /// words that we know, so that one which we do not know may well mean something else.
    fn guess_value(
        &mut self,
        roles: &mut [Option<Column>],
        choices: &Choices,
        hint: Option<TableKind>,
        are_words_known: bool,
    ) -> Option<String> {
        let kind = choices.kind.or(hint);
        self.free_doubtful_roles(roles, kind, choices);
        // A column in slots or Gb/s says more than a bare `demand`, which may be a name.
        if roles.iter().any(|it| matches!(it, Some(Slots | Gbps))) {
            roles.iter_mut().filter(|it| **it == Some(Weight)).for_each(|it| *it = Some(Skip));
        }
        let has =
            |is_named: fn(&str) -> bool| (0..roles.len()).any(|at| is_named(self.heading(at)));
        let (has_fibres, is_planned) = (has(words::is_fibre_count), has(words::is_first_slot));
        // The slots of a planned lightpath follow from its rate.
        if is_planned && roles.contains(&Some(Gbps)) && !choices.as_released {
            roles.iter_mut().filter(|it| **it == Some(Slots)).for_each(|it| *it = Some(Skip));
        }
        let lengths = Vec::from_iter((0..roles.len()).filter(|&at| roles[at] == Some(Length)));
        let length = lengths.iter().copied().min_by_key(|&at| {
            let is_product = has_fibres && words::is_fibre_km(self.heading(at));
            let preference =
                if is_product { 0 } else { words::length_preference(self.heading(at)) };
            (!is_numeric(self.body, at), -preference, is_product)
        });
        lengths.into_iter().filter(|&at| Some(at) != length).for_each(|at| roles[at] = Some(Skip));
        let demand = roles.iter().position(|it| it.is_some_and(Column::is_demand));
        if let (Some(length), Some(demand)) = (length, demand) {
            let demands = kind == Some(TableKind::Demands);
            let is_other = |it: Column| if demands { it == Length } else { it.is_demand() };
            roles.iter_mut().filter(|it| it.is_some_and(is_other)).for_each(|it| *it = None);
            return kind.is_none().then(|| {
                format!(
                    "These rows may be links ({}) or demands ({}).",
                    self.name(length),
                    self.name(demand)
                )
            });
        }
        if length.or(demand).is_some() {
            return None;
        }
        let is_third =
            |at| at == 2 && self.body.iter().take(SAMPLE).any(|row| is_number(row.get(at)));
        let is_vague =
            |&at: &usize| roles[at].is_none() && (is_numeric(self.body, at) || is_third(at));
        let mut vague = Vec::from_iter((0..roles.len()).filter(is_vague));
        // An unnamed column before the source numbers the rows.
        vague.retain(|&at| !self.heading(at).is_empty() || roles[..at].contains(&Some(Source)));
        let kind = kind.unwrap_or(TableKind::Network);
        self.preview.kind = kind;
        let is_whole = |at| self.body.iter().all(|row| number::count(row.get(at)).is_some());
        vague.retain(|&at| !(words::counts_channels(self.heading(at)) && is_whole(at)));
        if kind == TableKind::Demands && vague.is_empty() {
            let is_size =
                |&at: &usize| words::is_capacity(self.heading(at)) && is_numeric(self.body, at);
            vague.extend((0..roles.len()).find(is_size));
        }
        // Slots, cores and costs take few values, and ids count the rows.
        let variety = |&at: &usize| {
            let cells = || self.body.iter().take(SAMPLE).map(|row| row.get(at));
            Reverse(if grid::is_counter(cells()) {
                0
            } else {
                HashSet::<_>::from_iter(cells()).len()
            })
        };
        let first = vague.iter().copied().min_by_key(variety)?;
        let name = self.name(first);
        let unit = self
            .body
            .iter()
            .take(SAMPLE)
            .find_map(|row| units::unit(number::split(row.get(first)).1));
        let unit =
            unit.or_else(|| words::unit_in(self.heading(first)).filter(|it| it.km().is_none()));
        roles[first] = Some(match (unit, kind) {
            (Some(Unit::Slots), _) => Slots,
            (Some(Unit::Rate(_)), _) => Gbps,
            (Some(Unit::Length(_)), _) => Length,
            (None, TableKind::Demands) => {
                self.notes.push(format!("Took {name} as demands in no unit."));
                Weight
            }
            (None, TableKind::Network) => {
                let unit = choices.length_unit.unwrap_or(LengthUnit::Km).name();
                self.notes.push(format!("Took {name} as lengths in {unit}."));
                self.is_vague = true;
                Length
            }
        });
        let may_be_other = are_words_known && !words::is_neutral(self.heading(first));
        if self.is_vague && may_be_other && vague.len() == 1 && !choices.as_released {
            return Some(format!("The {name} may hold the links' lengths, or something else."));
        }
        let second = *vague.get(1).filter(|_| unit.is_none())?;
        let [first, second] = [vague[0], second].map(|at| self.name(at));
        Some(format!("Either {first} or {second} may be a length, a demand or an id."))
    }

    /// Takes back what a heading seemed to say, where the rest of the table speaks against it.
    fn free_doubtful_roles(
        &self,
        roles: &mut [Option<Column>],
        kind: Option<TableKind>,
        choices: &Choices,
    ) {
        for at in 0..roles.len() {
            let (Some(role), heading) = (roles[at], self.heading(at)) else { continue };
            // In `s,d,D` the second d is no target.
            let is_spare = matches!(role, X | Y)
                || matches!(role, Source | Target) && roles[..at].contains(&Some(role));
            if is_spare && heading.chars().count() == 1 {
                roles[at] = None;
            }
            let has_lengths = || {
                (0..roles.len()).any(|it| roles[it] == Some(Length) && is_numeric(self.body, it))
            };
            if role.is_demand() && !is_numeric(self.body, at) && has_lengths() {
                roles[at] = Some(Skip);
            }
            // In a table of links, a bandwidth is their capacity.
            let is_of_links = kind == Some(TableKind::Network) && !choices.as_released;
            if role.is_demand() && is_of_links && !words::is_of_traffic(heading) {
                roles[at] = Some(Skip);
            }
        }
    }

    fn settle_units(&mut self, choices: &Choices) {
        let named =
            self.at(Length).and_then(|at| LengthUnit::of_km(words::km_in(self.heading(at))?));
        self.preview.length_unit = choices.length_unit.or(named).unwrap_or(LengthUnit::Km);
        if self.preview.columns.iter().any(|it| it.is_demand()) {
            self.preview.kind = TableKind::Demands;
        } else if self.at(Length).is_some() || self.at(Source).is_none() {
            self.preview.kind = TableKind::Network;
        } else if let Some(kind) = choices.kind {
            self.preview.kind = kind;
        }
    }

    /// Why the chosen columns cannot be read as a list.
    fn flaw(&self) -> Option<String> {
        let columns = &self.preview.columns;
        let count = |column| columns.iter().filter(|&&it| it == column).count();
        let values = columns.iter().filter(|it| it.is_demand()).count() + count(Length);
        let is_pairs = (count(Source), count(Target), count(Node)) == (1, 1, 0) && values <= 1;
        let is_nodes = (count(Source), count(Target), count(Node), values) == (0, 0, 1, 0);
        (!is_pairs && !is_nodes).then(|| "The columns need a source, a target and at most one length or demand, as in source,target,length; or one node, as in node,lat,lon.".into())
    }
}

/// Whether most of a column's values are numbers.
fn is_numeric(rows: &[Row], column: usize) -> bool {
    let cells = rows.iter().take(SAMPLE).map(|row| row.get(column)).filter(|it| !is_blank(it));
    cells.map(|cell| if is_number(cell) || cell::is_flawed(cell) { 1 } else { -1 }).sum::<i32>() > 0
}
