//! Step 2: one link, with more traffic one way than the other.

use contraflow_core::{Mode, lesson};
use contraflow_figures::link::LinkFigure;
use contraflow_figures::words::{counted, rounded};

use crate::dom;
use crate::figure::{self, Handlers};

const TOTAL: usize = 12;
const FIGURES: [(&str, Mode); 2] = [("pair-counter", Mode::Counter), ("pair-co", Mode::Co)];

pub fn bind() {
    FIGURES.iter().for_each(|(id, _)| _ = figure::bind(id, Handlers::NONE));
    dom::on("larger", "input", |_| {});
}

pub fn render() {
    let larger = super::number("larger", TOTAL / 2..=TOTAL - 1, || 8) as u32;
    let smaller = TOTAL as u32 - larger;
    let ar = rounded(f64::from(larger) / f64::from(smaller));
    dom::set_text(
        "larger-words",
        &format!("A → B: {}. B → A: {larger} slots. AR = {ar}.", counted(smaller, "slot")),
    );
    for (id, mode) in FIGURES {
        let Ok(plan) = lesson::one_link(mode, [smaller, larger]) else { return };
        dom::set_text(
            &format!("{id}-words"),
            &format!(
                "{}, {} wasted",
                counted(plan.summary.fibres, "fibre"),
                counted(plan.wasted_slots(), "slot")
            ),
        );
        figure::draw(id, larger, |width| {
            LinkFigure { plan: &plan, link: 0, page: 0, lit: None }.scene(width)
        });
    }
}
