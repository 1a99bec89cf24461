//! Refuses the demands that are invalid, and drops those that carry nothing.

use contraflow_core::model::{limits, readable};

use crate::input::Result;
use crate::input::limits::check_count;
use crate::sketch::DemandRow;
use crate::sketch::names::canonical;
use crate::sketch::notes::tally;

pub(crate) fn usable_demands(
    listed: Vec<DemandRow>,
    notes: &mut Vec<String>,
) -> Result<Vec<DemandRow>> {
    let (mut rows, mut loops, mut zeros) = (Vec::new(), Vec::new(), Vec::new());
    for row in listed {
        if !(row.size.is_finite() && row.size >= 0.0) {
            let message = format!(
                "The demand \"{}\" is negative or not a number. Give 0 or more.",
                readable(row.size)
            );
            return Err(row.error(message));
        } else if row.source.trim().is_empty() || row.target.trim().is_empty() {
            let message = "The demand lacks an end. Name both of its nodes.";
            return Err(row.error(message));
        } else if row.size == 0.0 {
            zeros.push(row.place);
        } else if canonical(&row.source) == canonical(&row.target) {
            loops.push(row.place);
        } else {
            rows.push(row);
        }
    }
    check_count("demands", rows.len(), limits::DEMANDS as usize)?;
    tally(notes, "Demands from a node to itself, dropped", &loops);
    tally(notes, "Demands of size 0, dropped", &zeros);
    Ok(rows)
}
