//! The messages between the page and the lesson worker.

use std::fmt;
use std::sync::Arc;

use contraflow_core::model::{LinkId, Plan};
use contraflow_core::teaching::Sandbox;
use contraflow_figures::{Point, Scene};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub step: Step,
    /// The user's plan and the places of its nodes, unless the worker has them already.
    pub own: Option<(Plan, Arc<[Point]>)>,
    /// The width and the greatest height of each of the step's figures.
    pub sizes: Vec<Point>,
    pub is_for_print: bool,
}

/// A step of the lesson, with the values of its controls. The worker chooses any that is `None`.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub enum Step {
    Light { km: u32, is_opposed: bool },
    Fibre { pattern: Pattern, shows_best: bool },
    OneLink { larger: u32 },
    OneDemand { is_own: bool, demand: Option<usize>, choice: Option<usize> },
    Filling { is_own: bool, placed: usize, link: Option<LinkId> },
    Cut { link: Option<LinkId>, has_backups: bool },
    Tide { arrived: usize },
    Conclusion { x: u32 },
}

impl Step {
    /// The element ids of the step's figures.
    pub fn figures(&self) -> &'static [&'static str] {
        match self {
            Self::Light { .. } => &["anatomy", "leak"],
            Self::Fibre { .. } => &["sandbox"],
            Self::OneLink { .. } => &["pair-counter", "pair-co"],
            Self::OneDemand { .. } => {
                &["demand-map", "demand-window", "demand-choices", "demand-graph"]
            }
            Self::Filling { .. } => &["filling-map", "filling-link"],
            Self::Cut { .. } => &["severed-map"],
            Self::Tide { .. } => &["tide-fixed", "tide-free"],
            Self::Conclusion { .. } => &["conclusion-fibres", "conclusion-crosstalk"],
        }
    }
}

/// What a step shows.
#[derive(Default, Serialize, Deserialize)]
pub struct StepView {
    /// Pairs of an element's id and its text.
    pub texts: Vec<(String, String)>,
    /// The scenes, in the order of [`Step::figures`].
    pub scenes: Vec<Scene>,
    pub facts: Facts,
}

impl StepView {
    pub fn set_text(&mut self, id: &str, text: impl Into<String>) {
        self.texts.push((id.into(), text.into()));
    }
}

/// What a step's controls need to know.
#[derive(Default, Serialize, Deserialize)]
pub enum Facts {
    #[default]
    None,
    Fibre {
        pattern: Pattern,
        crosstalk: u64,
        is_full: bool,
        best: Pattern,
        least: u64,
    },
    OneDemand(Choices),
    /// The number of events in a step that can be played.
    Playback {
        steps: usize,
    },
}

/// The ways in which one demand could be placed.
#[derive(Serialize, Deserialize)]
pub struct Choices {
    /// The demand's number, counted from 1.
    pub demand: usize,
    pub demands: usize,
    pub routes: Vec<String>,
    /// The route and first slot of each candidate. The next three fields index this list.
    pub combinations: Vec<(usize, usize)>,
    pub shown: usize,
    pub first_fit: usize,
    pub least_cost: usize,
}

/// The cores of one fibre: whether each runs forward, if it is on, and its lit slots as bits.
#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct Pattern(pub Vec<(Option<bool>, u32)>);

impl Pattern {
    pub const ALL_SLOTS: u32 = (1 << Sandbox::SLOTS) - 1;

    /// Parses what [`fmt::Display`] writes. A core that the text lacks runs forward, fully lit.
    pub fn read(text: &str, cores: usize) -> Self {
        let core = |word: &str| {
            let (letter, slots) = word.split_at_checked(1)?;
            let direction = (letter != "o").then_some(letter != "b");
            let lit = u32::from_str_radix(slots, 16).unwrap_or(Self::ALL_SLOTS);
            Some((direction, lit & Self::ALL_SLOTS))
        };
        let mut words = text.split('.');
        let mut next = |_| words.next().and_then(core).unwrap_or((Some(true), Self::ALL_SLOTS));
        Self((0..cores).map(&mut next).collect())
    }
}

/// `f.b.o.f3c`: forward, backward or off, with the lit slots in hexadecimal unless all are.
impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let word = |&(direction, lit): &(Option<bool>, u32)| {
            let letter = direction.map_or('o', |is_forward| if is_forward { 'f' } else { 'b' });
            if lit == Self::ALL_SLOTS { letter.into() } else { format!("{letter}{lit:x}") }
        };
        formatter.write_str(&Vec::from_iter(self.0.iter().map(word)).join("."))
    }
}
