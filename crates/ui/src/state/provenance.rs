//! What the settings alone do not tell about a result: the steps of a search, where a run was stopped,
//! and the plans that a project file gave. It travels with the draft, so links and undo hold it.

use std::fmt;
use std::rc::Rc;
use std::str::FromStr;

use contraflow_core::model::Plan;
use contraflow_core::planning::Run;

use crate::state::by_mode::ByMode;

#[derive(Clone, Default)]
pub struct Provenance {
    /// Each search's steps. The clock steers a search, so only these can repeat its plan.
    pub steps: ByMode<String>,
    pub stops: Stops,
    /// The plans of an opened project file. A link repeats them from the steps and stops.
    pub saved: Rc<[Plan]>,
}

pub type Stops = ByMode<Stop>;

impl PartialEq for Provenance {
    fn eq(&self, other: &Self) -> bool {
        let are_both_empty = self.saved.is_empty() && other.saved.is_empty();
        (&self.steps, &self.stops) == (&other.steps, &other.stops)
            && (are_both_empty || Rc::ptr_eq(&self.saved, &other.saved))
    }
}

impl Provenance {
    /// Whether a run was stopped, or the plans came from a project file that may not say so.
    pub fn may_be_cut_short(&self) -> bool {
        !self.stops.is_empty() || !self.saved.is_empty()
    }

    /// The steps and stops, as fields of a link.
    pub fn fields(&self) -> impl Iterator<Item = (String, String)> {
        let steps = self.steps.iter().map(|(mode, steps)| (format!("steps-{mode}"), steps.clone()));
        steps.chain(self.stops.iter().map(|(mode, it)| (format!("stopped-{mode}"), it.to_string())))
    }
}

/// How far a run had got when the user stopped it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    /// Written `241.77`: a greedy method had tried 241 orders, of which the 77th was the best.
    Orders { tried: u32, best: u32 },
    /// Written `37`: the optimiser had done 37 % of its work.
    Percent(u32),
}

impl Stop {
    /// How far a run has got; none if it is over, or has no plan yet.
    pub fn of(run: &Run) -> Option<Self> {
        let summary = run.plan().filter(|_| !run.is_finished())?.summary;
        Some(match run.orders_tried().zip(summary.order) {
            Some((tried, best)) => Self::Orders { tried, best },
            None => Self::Percent((100.0 * run.progress()) as u32),
        })
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Orders { tried, best } => write!(formatter, "{tried}.{best}"),
            Self::Percent(percent) => write!(formatter, "{percent}"),
        }
    }
}

impl FromStr for Stop {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text.split('.').map(str::parse).collect::<Vec<_>>()[..] {
            [Ok(percent @ 0..=100)] => Ok(Self::Percent(percent)),
            [Ok(tried), Ok(best @ 1..)] if best <= tried => Ok(Self::Orders { tried, best }),
            _ => Err(()),
        }
    }
}
