use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Error;

/// What fibres are laid anew for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Aim {
    /// That the traffic fits at all.
    Room,
    /// Little crosstalk.
    Quiet,
}

/// One step of the optimiser. Written `7:200` or, if it lays 25 fibres anew, `7:200:r25` or `7:200:q25`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Step {
    /// Picks its random numbers.
    pub number: u32,
    /// Roughly in milliseconds.
    pub effort: u32,
    pub lay: Option<(Aim, u32)>,
}

/// Stands for the first plan, which is one pass of least cost.
const START: &str = "lc";

impl Step {
    pub fn write_list(steps: &[Self]) -> String {
        steps.iter().fold(START.into(), |list, step| format!("{list},{step}"))
    }

    pub fn read_list(text: &str) -> Result<Vec<Self>, Error> {
        let mut words = text.split(',');
        let steps = words
            .next()
            .filter(|&first| first == START)
            .and_then(|_| words.map(Self::read).collect());
        steps.ok_or_else(|| Error::BadReplay(text.into()))
    }

    fn read(word: &str) -> Option<Self> {
        let mut parts = word.splitn(3, ':');
        let (number, effort) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let lay = match parts.next().map(|part| part.split_at_checked(1)) {
            None => None,
            Some(Some(("r", fibres))) => Some((Aim::Room, fibres.parse().ok()?)),
            Some(Some(("q", fibres))) => Some((Aim::Quiet, fibres.parse().ok()?)),
            Some(_) => return None,
        };
        Some(Self { number, effort, lay })
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}", self.number, self.effort)?;
        match self.lay {
            Some((Aim::Room, fibres)) => write!(formatter, ":r{fibres}"),
            Some((Aim::Quiet, fibres)) => write!(formatter, ":q{fibres}"),
            None => Ok(()),
        }
    }
}
