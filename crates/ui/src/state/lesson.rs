//! The lesson's state: what its fields ask of the lesson worker, and the last answer.

use contraflow_core::model::{LinkId, Mode};
use contraflow_worker::lesson::{Choices, Facts, Step, StepView};

use crate::state::comparison::Comparison;
use crate::state::design::Design;
use crate::state::exercise::Exercise;
use crate::state::fields::Values;
use crate::state::painter::{self, Painter};

/// The values of the field `step`, in order. Four are numbers, because existing links use those.
pub const STEPS: [&str; 9] =
    ["light", "1", "2", "3", "4", "cut", "tide", "conclusion", "exercises"];

/// The values of the field `part`. The step on one demand shows one of these at a time.
pub const PARTS: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Default)]
pub struct Lesson {
    pub painter: Painter,
    /// The worker's last answer, with the step that it answers and a number that identifies it.
    pub step_view: Option<((Step, u64), StepView)>,
    /// Whether the lesson worker has died or could not be fetched.
    pub has_failed: bool,
    /// The link that the user watches as the network fills up; by default the newest lightpath's.
    pub watched_link: Option<LinkId>,
    pub is_playing: bool,
    pub was_visited: bool,
}

pub fn step_name(values: &Values) -> &'static str {
    STEPS.into_iter().find(|&step| step == values.get("step")).unwrap_or("1")
}

pub fn part_name(values: &Values) -> &'static str {
    PARTS.into_iter().find(|&part| part == values.get("part")).unwrap_or(PARTS[0])
}

/// The step and part that lie `by` screens after the present ones, if there are any.
pub fn turned(values: &Values, by: isize) -> Option<(&'static str, &'static str)> {
    let parts = |step| if step == "3" { &PARTS[..] } else { &PARTS[..1] };
    let screens = STEPS.into_iter().flat_map(|step| parts(step).iter().map(move |&it| (step, it)));
    let (screens, step) = (Vec::from_iter(screens), step_name(values));
    let present = (step, if step == "3" { part_name(values) } else { PARTS[0] });
    let place = screens.iter().position(|&screen| screen == present)?;
    screens.get(place.checked_add_signed(by)?).copied()
}

/// Whether the step follows a plan, which may be the user's.
pub fn has_story(values: &Values) -> bool {
    ["3", "4"].contains(&step_name(values))
}

/// The field that counts the events of the step, if it can be played.
pub fn played_field(values: &Values) -> Option<&'static str> {
    match step_name(values) {
        "4" => Some("placed"),
        "tide" => Some("arrived"),
        _ => None,
    }
}

/// The user's design that the story follows; none for the example.
pub fn own_mode(values: &Values) -> Option<Mode> {
    values.get("story").parse().ok().filter(|_| has_story(values))
}

pub fn own_design<'a>(values: &Values, finished: &'a Comparison) -> Option<&'a Design> {
    finished.design(own_mode(values)?).filter(|design| design.has_story)
}

impl Lesson {
    /// The step to ask the worker for; none if the step is only text.
    pub fn step(&self, values: &Values) -> Option<Step> {
        let number = |name| values.get(name).parse::<usize>().ok();
        let whole = |name| values.get(name).parse().unwrap_or(0);
        let is_own = own_mode(values).is_some();
        Some(match step_name(values) {
            "light" => {
                Step::Light { km: whole("leak-km"), is_opposed: values.is_ticked("leak-opposed") }
            }
            "1" => Step::Fibre {
                pattern: painter::pattern(values),
                shows_best: Exercise(values).shows_best_pattern(),
            },
            "2" => Step::OneLink { larger: whole("larger") },
            "3" => Step::OneDemand { is_own, demand: number("demand"), choice: number("choice") },
            "4" => Step::Filling {
                is_own,
                placed: number("placed").unwrap_or(0),
                link: self.watched_link,
            },
            "cut" => {
                Step::Cut { link: number("severed"), has_backups: values.is_ticked("backups") }
            }
            "tide" => Step::Tide { arrived: number("arrived").unwrap_or(0) },
            "conclusion" => Step::Conclusion { x: whole("load") },
            _ => return None,
        })
    }

    pub fn facts(&self) -> Option<&Facts> {
        self.step_view.as_ref().map(|(_, step_view)| &step_view.facts)
    }

    pub fn choices(&self) -> Option<&Choices> {
        match self.facts()? {
            Facts::OneDemand(choices) => Some(choices),
            _ => None,
        }
    }

    /// The number of events played so far, and of all events in the step.
    pub fn progress(&self, values: &Values) -> (usize, usize) {
        let Some(&Facts::Playback { steps }) = self.facts() else { return (0, 0) };
        let past = played_field(values).and_then(|field| values.get(field).parse().ok());
        (past.unwrap_or(0).min(steps), steps)
    }
}
