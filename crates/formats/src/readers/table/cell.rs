//! Cells that are not what their column should hold.

/// Stands for a formula whose file holds no result for it.
pub(super) const UNCALCULATED: &str = "#FORMULA!";

const ERRORS: [&str; 14] = [
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#DATA!", "#NV", "#N/D", "#WERT!", "#BEZUG!",
];

/// Why a cell can be neither a name nor a figure, with the cure.
pub(super) fn flaw(cell: &str) -> Option<String> {
    if cell == UNCALCULATED {
        Some("The cell holds a formula that was never calculated. Open the workbook in a spreadsheet program, and save it again.".into())
    } else if is_error(cell) {
        Some(format!("The cell holds the error {cell}. Correct it, or remove its row."))
    } else if is_date(cell) {
        Some(format!(
            "The cell holds the date {cell:.10}, which a spreadsheet may have made of what was typed. Format it as a number or as text, and type it again."
        ))
    } else {
        None
    }
}

pub(super) fn is_flawed(cell: &str) -> bool {
    cell == UNCALCULATED || is_error(cell) || is_date(cell)
}

pub(super) fn is_error(cell: &str) -> bool {
    cell.starts_with('#') && ERRORS.contains(&cell)
}

/// Whether a cell is like `2024-05-12`, with or without a time.
fn is_date(cell: &str) -> bool {
    let shape = cell.bytes().take(11).map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
    cell.len() >= 10 && shape.zip(*b"0000-00-00T").all(|(byte, wanted)| byte == wanted)
}

pub(super) fn is_total(cell: &str) -> bool {
    let cell = cell.trim_end_matches(':');
    let first = cell.strip_prefix("Grand ").unwrap_or(cell).split(' ').next().unwrap_or_default();
    [
        "total",
        "totals",
        "totale",
        "subtotal",
        "sum",
        "average",
        "mean",
        "summe",
        "gesamt",
        "suma",
        "soma",
        "Итого",
        "合计",
    ]
    .iter()
    .any(|total| total.eq_ignore_ascii_case(first))
}
