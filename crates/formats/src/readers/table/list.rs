//! Lists with a row for each link, demand or node.

use std::collections::HashSet;

use contraflow_core::model::{Node, Position};

use super::columns::ListLayout;
use super::demand_rows::DemandColumns;
use super::escape::unescape;
use super::grid::{Grid, Origin, Row};
use super::records::records;
use super::values::Values;
use super::{number, row_names, words};
use crate::input::units::Unit;
use crate::input::{Choices, Column, Flaw, LengthUnit, Result, TableKind};
use crate::sketch::ducts::DuctField;
use crate::sketch::{DemandRow, LineField, LinkEntry, Sketch, UnitBasis, networks};

pub(super) fn read(grid: &Grid, choices: &Choices) -> Result<Sketch> {
    let mut layout = ListLayout::find(grid, choices)?;
    let mut values = Values::new(grid, demand_unit(grid, &layout));
    let [mut records, remarks] = records(grid, &layout, &mut values)?;
    let mut sketch = Sketch { notes: layout.notes.clone(), ..Sketch::default() };
    if let Some([id, name]) = layout.networks() {
        let network = |row: &&Row| Some([id, name].map(|at| row.get(at).into()));
        networks::keep_first(&mut records, network, &mut sketch.notes);
    }
    if let (Some(source), Some(target)) = (layout.at(Column::Source), layout.at(Column::Target)) {
        let heading = layout.at(Column::Length).map_or("", |at| layout.heading(at));
        let stated = words::km_in(heading).or_else(|| grid.km_in_remarks(remarks.into_iter()));
        // The page offers three units, and sends one whether or not the user has thought about it.
        let chosen =
            choices.length_unit.filter(|_| stated.is_none_or(|km| LengthUnit::of_km(km).is_some()));
        if let Some(word) =
            words::unknown_unit(heading).filter(|_| chosen.is_none() && stated.is_none())
        {
            let message = format!("The lengths are in \"{word}\", which is no unit that is known.");
            return Err(Flaw::new(message).proposing(layout.preview));
        }
        let unit = chosen.map(LengthUnit::km).or(stated).unwrap_or(1.0);
        pairs(grid, &layout, [source, target], unit, &records, &mut values, &mut sketch)?;
        let otherwise = match heading {
            _ if layout.is_vague => UnitBasis::Vague,
            "spans/0/fibreLength" => UnitBasis::Standard,
            _ => UnitBasis::Assumed,
        };
        sketch.unit_basis = values.unit_basis(chosen.is_some(), stated.is_some(), otherwise);
        note_unit(heading, unit, &mut sketch);
        layout.preview.length_unit = LengthUnit::of_km(unit).unwrap_or(LengthUnit::Km);
    } else if let Some(at) = layout.at(Column::Node) {
        sketch.format = "csv-nodes".into();
        let geometry = layout.geometry();
        for row in records {
            let id = name(grid, row, at, "name")?;
            let node = node(id, row, &layout.preview.columns, &values);
            let mut node = node.map_err(|error| doubt_order(&layout, error))?;
            node.position = node.position.or_else(|| layout.shape(row, geometry?)?.position());
            sketch.nodes.push(node);
        }
    }
    check_counts(&layout, &mut sketch);
    sketch.unit = values.demand_unit();
    sketch.notes.extend(values.notes());
    Ok(Sketch { preview: Some(layout.preview), ..sketch })
}

fn note_unit(heading: &str, km: f64, sketch: &mut Sketch) {
    let is_remarked =
        sketch.unit_basis == UnitBasis::Stated && words::km_in(heading).is_none() && km != 1.0;
    if is_remarked {
        sketch.notes.retain(|note| !note.ends_with("as lengths in km."));
        sketch
            .note("The lengths were converted to km from the unit that a name or a remark gives.");
    } else if sketch.unit_basis == UnitBasis::Assumed && !heading.is_empty() {
        sketch.note(format!("The column \"{heading:.40}\" names no unit, and was read in km."));
    }
}

/// A coordinate out of range is most often the other one.
fn doubt_order(layout: &ListLayout, error: Flaw) -> Flaw {
    let mut preview = layout.preview.clone();
    if let Some((lat, lon)) = layout.at(Column::Latitude).zip(layout.at(Column::Longitude)) {
        preview.columns.swap(lat, lon);
    }
    error.proposing(preview)
}

fn demand_unit(grid: &Grid, layout: &ListLayout) -> Option<Unit> {
    let named = |at| {
        let heading = layout.heading(at);
        let unit = words::channel_rate(heading).or_else(|| words::unit_in(heading));
        unit.filter(|it| matches!(it, Unit::Rate(_)))
    };
    let rate = layout.at(Column::Gbps).map(|at| named(at).unwrap_or(Unit::Rate(1.0)));
    let remarks = layout.titles.iter().chain(layout.body.iter().filter(|row| row.is_remark()));
    let remarked = || layout.at(Column::Weight).and_then(|_| grid.rate_in_remarks(remarks));
    rate.or(layout.at(Column::Slots).map(|_| Unit::Slots)).or_else(remarked)
}

fn pairs(
    grid: &Grid,
    layout: &ListLayout,
    ends: [usize; 2],
    km_per_unit: f64,
    records: &[&Row],
    values: &mut Values,
    sketch: &mut Sketch,
) -> Result<()> {
    let columns = &layout.preview.columns;
    let is_demands = layout.preview.kind == TableKind::Demands;
    let value = layout.value();
    // Columns such as `source_lat` describe the node at one end.
    let node_columns = [Column::Source, Column::Target].map(|end| {
        let node_column = |at| {
            words::end_column(layout.heading(at))
                .filter(|it| it.0 == end && columns[at] == Column::Skip)
        };
        Vec::from_iter((0..columns.len()).map(|at| node_column(at).map_or(Column::Skip, |it| it.1)))
    });
    let geometry = layout.geometry();
    let has_nodes = !is_demands
        && (geometry.is_some() || node_columns.iter().flatten().any(|&it| it != Column::Skip));
    let of_unit = layout.units();
    let of_duct = Vec::from_iter(
        layout.unread().filter_map(|at| Some((at, DuctField::named(layout.heading(at))?))),
    );
    let of_line = Vec::from_iter(
        layout.unread().filter_map(|at| Some((at, LineField::named(layout.heading(at))?))),
    );
    let medium = layout.unread().find(|&at| words::is_medium(layout.heading(at)));
    let status = (0..columns.len()).find(|&at| words::is_status(layout.heading(at)));
    let (of_demands, span_count) = (DemandColumns::find(layout), layout.span_count());
    let mut seen = HashSet::new();
    for row in records {
        if has_nodes {
            for (&at, node_columns) in ends.iter().zip(&node_columns) {
                if !row.get(at).is_empty() && seen.insert(row.get(at)) {
                    sketch.nodes.push(node(
                        unescape(row.get(at)).into(),
                        row,
                        node_columns,
                        values,
                    )?);
                }
            }
            if row.get(ends[1]).is_empty() && value.is_none_or(|at| row.get(at).is_empty()) {
                continue;
            }
        }
        let own_name = layout.names.and_then(|at| row_names::name(row.get(at)));
        let named =
            |error: Flaw| error.naming(if is_demands { "demand" } else { "link" }, own_name);
        let a = name(grid, row, ends[0], "source").map_err(named)?;
        let b = name(grid, row, ends[1], "target").map_err(named)?;
        let place = grid.place(row, value.unwrap_or(ends[0]));
        let unit =
            of_unit.map_or(Ok(None), |at| values.unit(row, at, is_demands)).map_err(named)?;
        if is_demands {
            let name = own_name.map(Into::into);
            let between = DemandRow { place, source: a, target: b, size: 1.0, name };
            of_demands.read(row, &between, unit, values, &mut sketch.demands).map_err(named)?;
        } else {
            let (own, had_bare_lengths) = (unit.and_then(Unit::km), values.has_bare_lengths);
            let km = value.map_or(Ok(None), |at| values.km(row, at, own.unwrap_or(km_per_unit)));
            values.has_bare_lengths &= had_bare_lengths || own.is_none();
            let route = geometry.and_then(|at| layout.shape(row, at)).unwrap_or_default();
            let spans = span_count.and_then(|at| number::count(row.get(at))).unwrap_or(0);
            sketch.links.push(LinkEntry {
                place,
                a,
                b,
                name: own_name.map(Into::into),
                km: km.map_err(named)?,
                spans,
                route_km: route.km(),
                route_ends: route.ends(),
                duct: values.duct(row, &of_duct).map_err(named)?,
                status: status.map_or("", |at| row.get(at)).into(),
                medium: medium.map_or("", |at| row.get(at)).into(),
                table: Some(0),
                line_texts: of_line
                    .iter()
                    .map(|&(at, field)| (field, row.get(at).into()))
                    .collect(),
                ..LinkEntry::default()
            });
        }
    }
    sketch.notes.extend(of_demands.notes(layout));
    if is_demands && value.is_none() {
        sketch.note("No column gives the demands' sizes, so each counts as 1.");
    }
    let format = match grid.origin {
        _ if is_demands => "csv-demands",
        _ if layout.heading(ends[0]) == "spans/0/start" => "ofds-csv",
        Origin::Literal(_) => "literal-edges",
        Origin::Spaced | Origin::Delimited('\t') if layout.header.is_none() => "text-edges",
        _ => "csv-edges",
    };
    sketch.format = format.into();
    Ok(())
}

fn name(grid: &Grid, row: &Row, column: usize, what: &str) -> Result<String> {
    match grid.cell(row, column)? {
        "" => Err(grid.error(row, column, format!("The row \"{:.60}\" lacks a {what}. Add it, with the same separator as in the other rows, or remove the row.", row.text()))),
        "\"" | "〃" => Err(grid.error(row, column, "A ditto mark stands for a name. Write the name out.")),
        cell => Ok(unescape(cell).into()),
    }
}

fn node(id: String, row: &Row, columns: &[Column], values: &Values) -> Result<Node> {
    let at = |role| columns.iter().position(|&it| it == role);
    let read = |role| at(role).map_or(Ok(None), |at| values.coordinate(row, at, role));
    let globe = read(Column::Latitude)?.zip(read(Column::Longitude)?);
    let globe = globe.map(|(lat, lon)| Position::Globe {
        lat,
        lon: if lon > 180.0 { lon - 360.0 } else { lon },
    });
    let plane = read(Column::X)?.zip(read(Column::Y)?).map(|(x, y)| Position::Plane { x, y });
    let label = at(Column::Label).map(|at| unescape(row.get(at))).filter(|it| !it.is_empty());
    Ok(Node { id, label: label.map(String::from), position: globe.or(plane) })
}

/// Optical RL-Gym states the numbers of nodes and links first, which shows a file cut short.
fn check_counts(layout: &ListLayout, sketch: &mut Sketch) {
    let [nodes, links] = Vec::from_iter(layout.titles.iter().filter_map(Row::count))[..] else {
        return;
    };
    if sketch.links.is_empty() {
        return;
    }
    sketch.format = "rlgym-txt".into();
    let names: HashSet<_> = sketch.links.iter().flat_map(|link| [&link.a, &link.b]).collect();
    let found = (names.len(), sketch.links.len());
    if found != (nodes, links) {
        sketch.note(format!(
            "The file announces {nodes} nodes and {links} links, but its rows hold {} and {}.",
            found.0, found.1
        ));
    }
}
