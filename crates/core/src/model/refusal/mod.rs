//! Why a project cannot be planned. The facts are here, and `wording.rs` makes a cause and cures of them.

mod wording;

use super::settings::Setting;
use super::{Aim, Cure, DemandLabel, Method, Rate, Size};

#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    // Faults in the settings.
    Unreadable {
        setting: &'static Setting,
        text: String,
    },
    OutOfRange {
        option: &'static str,
        name: &'static str,
        value: u64,
        least: u64,
        most: u64,
    },
    BadNumber {
        option: &'static str,
        name: &'static str,
        value: f64,
        least: f64,
        most: f64,
    },
    Unsupported {
        option: &'static str,
        method: Method,
        instead: &'static str,
    },
    /// The setting is only for this aim.
    OtherAim {
        setting: &'static Setting,
        aim: Aim,
    },
    /// The two settings cannot both be given.
    Clash([&'static Setting; 2]),
    UnknownFibre(u32),
    BadLayout(String),
    BadModulation {
        name: String,
        reason: String,
    },
    /// A number of the format of this name is out of range.
    InFormat {
        name: String,
        refusal: Box<Refusal>,
    },
    /// The setting does not give a sound number for each of the formats.
    OneForEachFormat {
        setting: &'static Setting,
        formats: usize,
    },
    ChannelsOverlap,
    NoThreshold,
    BadReplay(String),
    BadSweep(String),

    // Faults in the network.
    NoLinks,
    NetworkTooLarge {
        what: &'static str,
        count: usize,
        most: usize,
    },
    BadNetwork(String),
    BadDuct {
        link: String,
        fault: String,
    },

    // Faults in the demands.
    /// The inner refusal speaks of X and the least size, and these are bit rates.
    InGbps(Box<Refusal>),
    XBelowLeast {
        x: u32,
        least: u32,
    },
    XTooLarge {
        x: u32,
        widest: u64,
        slots: u32,
    },
    BadAsymmetry(f64),
    UnsplittableSize,
    OddRequests(u32),
    ReshapedTooLarge,
    /// The demand of this number does not join two nodes of the network.
    BadDemand(usize),
    OtherUnit {
        demand: DemandLabel,
        size: Size,
    },
    EmptyDemand(DemandLabel),
    NoRoute(DemandLabel),
    TooWide {
        demand: DemandLabel,
        asked: u32,
        slots: u32,
    },
    /// Even on its shortest route, a bit rate is wider than a core.
    RateTooHigh {
        demand: DemandLabel,
        rate: Rate,
        format: String,
        needed: u64,
        slots: u32,
    },
    /// By the table of reaches, no format serves `count` demands. `named` has the longest of them, and
    /// `has_rest` tells whether any demand is left to plan.
    OutOfReach {
        count: usize,
        named: String,
        reach: f64,
        has_rest: bool,
    },
    /// Noise leaves some demands with no format. The flags tell which cures are worth offering.
    TooNoisy {
        count: usize,
        named: String,
        has_rest: bool,
        has_launch: bool,
        has_margin: bool,
        has_long_spans: bool,
    },

    // Faults in the kept plan.
    /// The kept plan is of another network, for this reason.
    KeptElsewhere(String),
    /// The kept plan was made with another value of this setting.
    KeptOtherwise {
        setting: &'static Setting,
        theirs: Option<String>,
    },
    /// The kept plan breaks a rule of the question. The cure lifts that rule, if a setting made it.
    KeptAgainst {
        fault: String,
        cure: Option<Cure>,
    },

    // The project is sound, but it is too large, or has no plan within its limits.
    TooMuchMemory {
        limit_mb: u64,
    },
    ModelTooLarge {
        variables: u64,
        most: u64,
    },
    NoPlanYet,
    TooFewFibres {
        most: u32,
        bound: u32,
    },
    NoPlanWithin {
        most: u32,
        fewest: u32,
    },
    /// Plans cost at least `least`: all of them if that is proved, or else all that were found.
    OverBudget {
        most: f64,
        least: f64,
        is_proved: bool,
    },
    /// The traffic overfills these links: in any plan if that is proved, or else in the best found.
    DuctsFull {
        links: Vec<String>,
        is_proved: bool,
        /// Each link that the best plan found overfills, with the fibres that it needs and that fit.
        needs: Vec<(String, u32, u32)>,
        method: Method,
        /// Some of the links hold an odd number of fibres, and the design lays pairs.
        are_unpaired: bool,
    },
}

pub(crate) fn in_range(
    option: &'static str,
    name: &'static str,
    value: impl Into<u64>,
    least: u64,
    most: impl Into<u64>,
) -> Result<(), Refusal> {
    let (value, most) = (value.into(), most.into());
    let is_in_range = (least..=most).contains(&value);
    is_in_range.then_some(()).ok_or(Refusal::OutOfRange { option, name, value, least, most })
}

pub(crate) fn within(
    option: &'static str,
    name: &'static str,
    value: f64,
    least: f64,
    most: f64,
) -> Result<(), Refusal> {
    let is_within = (least..=most).contains(&value);
    is_within.then_some(()).ok_or(Refusal::BadNumber { option, name, value, least, most })
}
