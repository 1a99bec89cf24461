//! What a plan must keep to, and what makes one plan better than another.

use serde::{Deserialize, Serialize};

use super::settings::{ALPHA, MAX_COST, MAX_FIBRES};
use super::{Length, Mode, Refusal, Unit, named};

/// A new rule is a field here and an entry in `settings/table.rs`. Its default must leave every plan
/// as it was.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    pub mode: Mode,
    /// The number of slots of one core.
    pub slots: u32,
    /// The dark slots that each lightpath holds above its own.
    pub guard: u32,
    /// All demands of a question have this unit.
    pub unit: Unit,
    pub reach: Reach,
    /// The dB by which a route's SNR must pass what its format needs.
    pub margin: f64,
    /// Whether to leave out the demands that no format reaches, in place of refusing them.
    pub skip_unreachable: bool,
    /// Whether every lightpath must keep to its threshold of crosstalk.
    pub crosstalk_limit: bool,
    /// The threshold of demands in slots, which have no format to give one.
    pub threshold_db: Option<f64>,
    /// How many times as long as the shortest route a working route may be.
    pub max_stretch: Option<f64>,
    pub protect: Protection,
    pub disjoint: Disjoint,
    pub minimise: Aim,
    /// Makes the aim the least crosstalk with at most this many fibres.
    pub max_fibres: Option<u32>,
    /// Makes the aim the least crosstalk within this cost.
    pub max_cost: Option<f64>,
    /// Makes the aim the least fibres + α · crosstalk.
    pub alpha: Option<f64>,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            mode: Mode::Counter,
            slots: 320,
            guard: 0,
            unit: Unit::Slots,
            reach: Reach::Table,
            margin: 2.0,
            skip_unreachable: false,
            crosstalk_limit: false,
            threshold_db: None,
            max_stretch: None,
            protect: Protection::None,
            disjoint: Disjoint::Links,
            minimise: Aim::Fibres,
            max_fibres: None,
            max_cost: None,
            alpha: None,
        }
    }
}

impl Rules {
    pub fn in_gbps(&self) -> bool {
        self.unit == Unit::Gbps
    }

    /// Whether noise decides the formats. Demands in slots have no formats.
    pub fn is_by_noise(&self) -> bool {
        self.in_gbps() && self.reach == Reach::Noise
    }

    /// Several settings say what the aim is, and not all of them go together.
    pub(super) fn check_aim(&self) -> Result<(), Refusal> {
        match self.minimise {
            Aim::Fibres if self.max_cost.is_some() => {
                Err(Refusal::OtherAim { setting: &MAX_COST, aim: Aim::Cost })
            }
            Aim::Cost if self.alpha.is_some() => {
                Err(Refusal::OtherAim { setting: &ALPHA, aim: Aim::Fibres })
            }
            _ if self.max_cost.is_some() && self.max_fibres.is_some() => {
                Err(Refusal::Clash([&MAX_COST, &MAX_FIBRES]))
            }
            _ => Ok(()),
        }
    }

    /// The most that a working route may measure between two nodes that are `shortest` apart.
    pub(crate) fn longest_working(&self, shortest: Length) -> Length {
        // A decimal limit is not exact in binary, and a route of just that stretch must pass.
        let longest = |stretch: f64| (stretch * shortest.metres() as f64 + 1e-4) as u64;
        self.max_stretch.map(longest).map_or(Length::MAX, Length::from_metres)
    }
}

/// What plans are compared by, before their crosstalk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Aim {
    /// The number of fibres that are lit, new or not.
    Fibres,
    /// The cost of the new fibres.
    Cost,
}

named!(Aim {
    Fibres => "fibres", "Fibres";
    Cost => "cost", "Cost";
});

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Protection {
    None,
    /// Each demand has a backup of its own.
    Dedicated,
    /// Backups that no failure calls for together may hold the same slots.
    Shared,
}

named!(Protection {
    None => "none", "None";
    Dedicated => "dedicated", "Dedicated";
    Shared => "shared", "Shared";
});

/// What can fail, and so what a backup must not share with its working route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Disjoint {
    /// Links and risk groups.
    Links,
    /// Links, risk groups, and the nodes that a route passes through.
    Nodes,
}

named!(Disjoint {
    Links => "links", "Links";
    Nodes => "nodes", "Links and nodes";
});

/// What decides which formats a route allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Reach {
    /// The route's length.
    Table,
    /// The route's signal-to-noise ratio.
    Noise,
}

named!(Reach {
    Table => "table", "A table of reaches";
    Noise => "noise", "Noise";
});
