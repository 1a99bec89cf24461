//! The step on live traffic in one fibre, whose cores have fixed or free directions.

use contraflow_core::model::Directions;
use contraflow_core::teaching::Tide;
use contraflow_figures::Point;
use contraflow_figures::drawings::lesson;
use contraflow_figures::text::words::counted;
use contraflow_worker::lesson::{Facts, StepView};

use crate::tools::fitted;

pub fn view(arrived: usize, sizes: &[Point]) -> Option<StepView> {
    let arrived = arrived.min(Tide::REQUESTS);
    let mut view =
        StepView { facts: Facts::Playback { steps: Tide::REQUESTS }, ..StepView::default() };
    let time = match Tide::is_forward_at(arrived) {
        true => "Morning: most traffic runs from A to B ⊙.",
        false => "Evening: most traffic runs from B to A ⊗.",
    };
    view.set_text("tide-words", format!("{time} {} so far.", counted(arrived, "request")));
    for (directions, &size) in [Directions::Fixed, Directions::Free].into_iter().zip(sizes) {
        let tide = Tide::after(arrived, directions).ok()?;
        view.set_text(&format!("tide-{directions}-count"), format!("{} blocked", tide.blocked));
        let turns = match directions {
            Directions::Free => {
                format!(" Cores have turned round {}.", counted(tide.turns, "time"))
            }
            _ => String::new(),
        };
        view.set_text(&format!("tide-{directions}-words"), newest(&tide) + &turns);
        view.scenes.push(fitted(size, |width| lesson::tide(&tide, width)));
    }
    Some(view)
}

fn newest(tide: &Tide) -> String {
    let Some((demand, place)) = &tide.newest else { return "The fibre is empty.".into() };
    let way = if demand.source == 0 { "A → B" } else { "B → A" };
    let fate = if place.is_some() { "lit" } else { "blocked" };
    format!("{}, {way}: {fate}.", demand.size)
}
