//! What a multi-core fibre is, and why crosstalk is bad.

use contraflow_core::model::{Catalogue, Length, Link};
use contraflow_figures::Point;
use contraflow_figures::drawings::lesson;
use contraflow_figures::text::words::{self, grouped};
use contraflow_worker::lesson::StepView;

use crate::tools::fitted;

/// The coupling of a poor fibre, so that the harm can be seen.
const COUPLING: f64 = 1e-7;

pub fn view(km: u32, is_opposed: bool, sizes: &[Point]) -> StepView {
    let km = u64::from(km.clamp(100, 3000));
    let mut catalogue = Catalogue::default();
    catalogue.fibre.coupling = COUPLING;
    let leak =
        catalogue.leaks(&Link::new(0, 1, Length::from_metres(1000 * km)))[usize::from(is_opposed)];
    let harm = match lesson::misread(leak) {
        (0, _) => "Every flash is read rightly.".into(),
        (wrong, all) => format!("{wrong} of {all} flashes are misread."),
    };
    let mut view = StepView::default();
    let share = words::share(leak);
    view.set_text("leak-words", format!("After {} km, {share} has leaked in. {harm}", grouped(km)));
    view.scenes.push(fitted(sizes[0], lesson::anatomy));
    view.scenes.push(fitted(sizes[1], |width| lesson::leak(leak, is_opposed, width)));
    view
}
