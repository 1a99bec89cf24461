//! The step on one link that has more traffic one way than the other.

use contraflow_core::model::Mode;
use contraflow_core::teaching;
use contraflow_figures::Point;
use contraflow_figures::drawings::link::LinkFigure;
use contraflow_figures::text::words::{counted, rounded};
use contraflow_worker::lesson::StepView;

use crate::tools::fitted;

const TOTAL: u32 = 12;

pub fn view(larger: u32, sizes: &[Point]) -> Option<StepView> {
    let larger = larger.clamp(TOTAL / 2, TOTAL - 1);
    let smaller = TOTAL - larger;
    let ar = rounded(f64::from(larger) / f64::from(smaller));
    let mut view = StepView::default();
    let words = format!("A → B: {}. B → A: {larger} slots. AR = {ar}.", counted(smaller, "slot"));
    view.set_text("larger-words", words);
    for (mode, &size) in [Mode::Counter, Mode::Co].into_iter().zip(sizes) {
        let plan = teaching::one_link(mode, [smaller, larger]).ok()?;
        let wasted = counted(plan.wasted_slots(), "slot");
        view.set_text(&format!("pair-{mode}-words"), format!("{wasted} wasted"));
        let figure = LinkFigure { plan: &plan, link: 0, page: 0, lit: None };
        view.scenes.push(fitted(size, |width| figure.scene(width)));
    }
    Some(view)
}
