//! Whether a row is a header, and what it says of each column.

use super::grid::Row;
use super::number;
use super::words::{self, Section};
use crate::input::Column::{self, *};
use crate::input::blanks::is_blank;

/// The Open Fibre Data Standard heads each column with its path in the JSON.
fn ofds_roles(header: &Row) -> Option<Vec<Option<Column>>> {
    let has = |path| header.filled().any(|cell| cell == path);
    let role = |path: &str| match path {
        "spans/0/start" => Source,
        "spans/0/end" => Target,
        "spans/0/fibreLength" => Length,
        "nodes/0/id" if !has("spans/0/start") => Node,
        "nodes/0/name" if !has("spans/0/start") => Label,
        _ => Skip,
    };
    (has("spans/0/start") || has("nodes/0/id"))
        .then(|| header.cells.iter().take(256).map(|cell| Some(role(cell))).collect())
}

pub(super) fn roles(header: &Row) -> Vec<Option<Column>> {
    if let Some(roles) = ofds_roles(header) {
        return roles;
    }
    let mut roles = Vec::from_iter(header.cells.iter().take(256).map(|cell| words::column(cell)));
    let either = if roles.contains(&Some(Latitude)) { Longitude } else { Length };
    for (role, cell) in roles.iter_mut().zip(&header.cells) {
        if words::is_length_or_longitude(cell) {
            *role = Some(either);
        }
    }
    // In French, Italian and Spanish, `a` is "to".
    if !roles.contains(&Some(Target))
        && let Some(at) =
            header.cells.iter().take(256).position(|it| ["a", "A", "à", "À"].contains(&&**it))
        && roles[..at].contains(&Some(Source))
    {
        roles[at] = Some(Target);
    }
    roles
}

/// Whether a row names the columns of a list of pairs or of nodes.
pub(super) fn is_header(row: &Row) -> bool {
    // A column may count channels, as in `from,to,100G`; but `Node1,Node2,100G` is a demand.
    let first_word = || row.filled().find(|cell| words::channel_rate(cell).is_none());
    let is_worded =
        || first_word().is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphabetic));
    let is_of_channels = |cell| {
        is_worded() && (words::channel_rate(cell).is_some() || words::mentions_channels(cell))
    };
    if lacks_figure(row) {
        return false;
    }
    if row.filled().any(|cell| !number::split(cell).0.is_empty() && !is_of_channels(cell)) {
        return false;
    }
    let roles = roles(row);
    let has = |column| roles.contains(&Some(column));
    // `A,B` alone is a link.
    let is_pair = has(Source) && has(Target) && row.filled().any(|cell| cell.len() > 1);
    let is_placed = (has(Latitude) && has(Longitude)) || (has(X) && has(Y) && row.cells.len() > 2);
    let is_named = has(Node) && (has(Label) || ofds_roles(row).is_some()) && !has(Length);
    let is_link = roles.len() == 2
        && is_pair
        && row.filled().all(|it| it.len() < 3 || it.ends_with(['A', 'B']));
    !is_link && (is_pair || is_placed || is_named)
}

/// Whether a row says `n/a` or the like where a link has its length.
pub(super) fn lacks_figure(row: &Row) -> bool {
    row.cells.len() == 3 && is_blank(row.get(2))
}

/// What the table under a header holds, if the header says.
pub(super) fn section_headed(header: &Row) -> Option<Section> {
    let roles = roles(header);
    (!roles.contains(&Some(Source)) || !roles.contains(&Some(Target))).then_some(Section::Nodes)
}
