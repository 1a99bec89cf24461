//! Reads what calamine omits from an ods file: its size, merged cells and units.

use super::number;
use super::sheet::Area;
use crate::input::units;

#[derive(Default)]
pub(super) struct Extras {
    /// The number of cells up to the last value, which a few repeats can make huge.
    pub cells: usize,
    pub merged: Vec<Area>,
    /// The numbers that are shown with a unit, and that unit.
    pub shown: Vec<(Area, String)>,
}

/// The extras of each sheet in `content.xml`.
pub(super) fn extras(content: &str) -> Vec<Extras> {
    content.split("</table:table>").map(of_sheet).collect()
}

fn of_sheet(sheet: &str) -> Extras {
    let mut extras = Extras::default();
    let (mut rows, mut columns, mut width) = (0..0, 0..0, 0);
    let (mut is_number, mut is_in_comment) = (false, false);
    for tag in sheet.split('<') {
        if tag.trim_start_matches('/').starts_with("office:annotation") {
            is_in_comment = !tag.starts_with('/') && !tag.trim_end().ends_with("/>");
        }
        if is_in_comment {
            continue;
        }
        let count = |name: &str| {
            let value = tag.split_once(name).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
            value.and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
        };
        let after = |end: usize, name| end..end.saturating_add(count(name));
        if tag.starts_with("table:table-row") && !tag[15..].starts_with(['s', '-']) {
            (rows, columns) = (after(rows.end, "-repeated="), 0..0);
        } else if tag.starts_with("table:table-cell") || tag.starts_with("table:covered") {
            columns = after(columns.end, "-repeated=");
            is_number = tag.contains("office:value=");
            if tag.contains("value") || tag.contains("formula") {
                width = columns.end.max(width);
                extras.cells = rows.end.saturating_mul(width);
            }
            if tag.contains("-spanned=") {
                extras.merged.push([
                    after(rows.start, "rows-spanned="),
                    after(columns.start, "columns-spanned="),
                ]);
            }
        } else if let Some(text) = tag.strip_prefix("text:p>").filter(|_| is_number) {
            let unit = number::split(text).1.trim();
            extras
                .shown
                .extend(units::unit(unit).map(|_| ([rows.clone(), columns.clone()], unit.into())));
        }
    }
    extras
}
