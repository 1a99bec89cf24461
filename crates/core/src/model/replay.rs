//! The value of the setting `replay`: the steps that led the optimiser to a plan.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Refusal;

/// Stands for the first plan, which is one pass of least cost.
const START: &str = "lc";

/// The steps, written `lc,1:80:r25,7:200` or, after the optimiser's first revision, `lc@2,1:80:r25,7:200`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Replay {
    /// The revision of the optimiser that took the steps. They mean nothing to any other.
    pub revision: u32,
    pub steps: Vec<Step>,
}

/// One step, written `7:200` if it polishes, and otherwise with its action: `7:200:r25`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Step {
    /// Selects the step's random numbers.
    pub number: u32,
    /// The work that the step may do, roughly in milliseconds.
    pub effort: u32,
    pub action: Action,
}

/// What a step does with the plan in hand.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Action {
    /// Keeps the fibres, and lowers the crosstalk.
    Polish,
    /// `c`: keeps every route and window, and packs them into the fewest cores.
    Compact,
    /// `t`: takes fibres away one by one.
    Trim,
    /// `d` afresh, or `e` from the fibres in hand: rounds a design of fractional fibres.
    Dive(Dive),
    /// `r` or `q`: anneals a design within a level of outlay.
    Lay(Goal, u32),
    /// `m`: doubles the fibres of a counter-propagating plan.
    Mirror,
    /// `o`: tries some orders of least cost, from this one on.
    Orders(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dive {
    pub is_afresh: bool,
    /// How full the dive makes the cores, in thousandths.
    pub permille: u32,
}

impl Dive {
    pub fn fill(self) -> f64 {
        f64::from(self.permille.clamp(50, 1000)) / 1000.0
    }
}

/// What fibres are laid anew for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Goal {
    /// The traffic must fit at all.
    Capacity,
    /// The traffic is to have little crosstalk.
    Crosstalk,
}

impl FromStr for Replay {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let read = || {
            let mut words = text.split(',');
            let revision = match words.next()?.strip_prefix(START)? {
                "" => 1,
                mark => mark.strip_prefix('@')?.parse().ok()?,
            };
            Some(Self { revision, steps: words.map(Step::read).collect::<Option<_>>()? })
        };
        read().ok_or_else(|| Refusal::BadReplay(text.into()))
    }
}

impl fmt::Display for Replay {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(START)?;
        if self.revision != 1 {
            write!(formatter, "@{}", self.revision)?;
        }
        self.steps.iter().try_for_each(|step| write!(formatter, ",{step}"))
    }
}

impl Step {
    fn read(word: &str) -> Option<Self> {
        let mut parts = word.splitn(3, ':');
        let number = parts.next()?.parse().ok()?;
        let effort = parts.next()?.parse().ok()?;
        let dive = |is_afresh, permille| Action::Dive(Dive { is_afresh, permille });
        let action = match parts.next().map(|part| part.split_at_checked(1)) {
            None => Action::Polish,
            Some(Some(("c", ""))) => Action::Compact,
            Some(Some(("t", ""))) => Action::Trim,
            Some(Some(("m", ""))) => Action::Mirror,
            Some(Some(("o", first))) => Action::Orders(first.parse().ok()?),
            Some(Some(("d", permille))) => dive(true, permille.parse().ok()?),
            Some(Some(("e", permille))) => dive(false, permille.parse().ok()?),
            Some(Some(("r", level))) => Action::Lay(Goal::Capacity, level.parse().ok()?),
            Some(Some(("q", level))) => Action::Lay(Goal::Crosstalk, level.parse().ok()?),
            Some(_) => return None,
        };
        Some(Self { number, effort, action })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.number, self.effort)?;
        match self.action {
            Action::Polish => Ok(()),
            Action::Compact => formatter.write_str(":c"),
            Action::Trim => formatter.write_str(":t"),
            Action::Mirror => formatter.write_str(":m"),
            Action::Orders(first) => write!(formatter, ":o{first}"),
            Action::Dive(Dive { is_afresh: true, permille }) => write!(formatter, ":d{permille}"),
            Action::Dive(Dive { permille, .. }) => write!(formatter, ":e{permille}"),
            Action::Lay(Goal::Capacity, level) => write!(formatter, ":r{level}"),
            Action::Lay(Goal::Crosstalk, level) => write!(formatter, ":q{level}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_written_as_they_are_read() {
        for (text, revision) in [
            ("lc", 1),
            ("lc,1:80:r25,4:9:q3,7:200", 1),
            ("lc@2,1:5:c,2:9:d970,3:9:e985,4:9:t,5:9:m,6:1:o20,7:200", 2),
        ] {
            let replay: Replay = text.parse().unwrap();
            assert_eq!((replay.revision, replay.to_string()), (revision, text.into()));
        }
        for text in ["", "7:200", "lc@", "lcd", "lc,7", "lc,7:200:x1", "lc,7:200:é"] {
            assert!(text.parse::<Replay>().is_err(), "{text}");
        }
    }
}
