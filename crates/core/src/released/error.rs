use std::fmt;

use super::settings::Setting;
use super::{Aim, Cure, Diagnostic, Fibre, Method, Reliability, Slots};
use crate::model::{self, DemandLabel, Rate};

/// Why the paper's problem cannot be planned.
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    OutOfRange { option: &'static str, name: &'static str, value: u64, least: u64, most: u64 },
    UnknownFibre(u32),
    XBelowLeast { x: Slots, least: Slots },
    XTooLarge { x: Slots, widest: u64, slots: Slots },
    BadAsymmetry(f64),
    UnsplittableSize,
    OddRequests(u32),
    NoLinks,
    NetworkTooLarge { what: &'static str, count: usize, most: usize },
    BadNetwork(String),
    BadDemand(usize),
    EmptyDemand { from: String, to: String },
    TooWide { from: String, to: String, asked: Slots, slots: Slots },
    NoRoute { from: String, to: String },
    TooMuchMemory { limit_mb: u64 },
    BadNumber { option: &'static str, name: &'static str, value: f64, least: f64, most: f64 },
    Unsupported { option: &'static str, method: Method, instead: &'static str },
    BadReplay(String),
    NoPlanYet,
    BadLayout(String),
    BadModulation { name: String, reason: String },
    NoThreshold,
    OutOfReach { count: usize, named: String, reach: f64, cure: &'static str },
    BadSweep(String),
    TooFewFibres { most: u32, bound: u32 },
    NoPlanWithin { most: u32, fewest: u32 },
    ModelTooLarge { variables: u64, most: u64 },
}

/// Why a project cannot be planned.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Refusal {
    Scenario(Error),
    InGbps(Error),
    Unreadable {
        setting: &'static Setting,
        text: String,
    },
    RateTooHigh {
        from: String,
        to: String,
        mbps: u32,
        format: String,
        needed: u64,
        slots: Slots,
    },
    TooNoisy {
        count: usize,
        named: String,
        has_rest: bool,
        has_launch: bool,
        has_margin: bool,
        has_long_spans: bool,
    },
    ChannelsOverlap,
    OneForEachFormat {
        setting: &'static Setting,
        formats: usize,
    },
    ReshapedTooLarge,
    OtherAim {
        setting: &'static Setting,
        aim: Aim,
    },
    Clash([&'static Setting; 2]),
    BadDuct {
        link: String,
        fault: String,
    },
    KeptElsewhere(String),
    KeptOtherwise {
        setting: &'static Setting,
        theirs: Option<String>,
    },
    KeptAgainst {
        fault: String,
        cure: Option<Cure>,
    },
    DuctsFull {
        links: Vec<String>,
        is_proved: bool,
        needs: Vec<(String, u32, u32)>,
        method: Method,
        are_unpaired: bool,
    },
    OverBudget {
        most: f64,
        least: f64,
        is_proved: bool,
    },
}

/// Writes the conversions of the variants that have the same fields on both sides.
macro_rules! conversions {
    (errors: $($error:ident $([$($own:tt)+])?),+; refusals: $($refusal:ident $([$($fields:tt)+])?),+) => {
        impl From<model::Refusal> for Refusal {
            fn from(refusal: model::Refusal) -> Self {
                use model::Refusal::*;
                Self::Scenario(match refusal {
                    $($error $($($own)+)? => Error::$error $($($own)+)?,)+
                    $($refusal $($($fields)+)? => return Self::$refusal $($($fields)+)?,)+
                    InGbps(refusal) => return Self::InGbps((*refusal).into()),
                    RateTooHigh { demand: DemandLabel { from, to, .. }, rate, format, needed, slots } => {
                        return Self::RateTooHigh { from, to, mbps: rate.mbps(), format, needed, slots };
                    }
                    EmptyDemand(DemandLabel { from, to, .. }) => Error::EmptyDemand { from, to },
                    NoRoute(DemandLabel { from, to, .. }) => Error::NoRoute { from, to },
                    TooWide { demand: DemandLabel { from, to, .. }, asked, slots } => {
                        Error::TooWide { from, to, asked, slots }
                    }
                    OutOfReach { count, named, reach, has_rest } => {
                        let cure = if has_rest { ", or plan the rest" } else { "" };
                        Error::OutOfReach { count, named, reach, cure }
                    }
                    InFormat { name, refusal } => Error::BadModulation { name, reason: refusal.to_string() },
                    other => Error::in_words(&other),
                })
            }
        }

        impl From<Refusal> for model::Refusal {
            fn from(refusal: Refusal) -> Self {
                let label = |from, to| DemandLabel { from, to, name: None };
                match refusal {
                    $(Refusal::Scenario(Error::$error $($($own)+)?) => Self::$error $($($own)+)?,)+
                    $(Refusal::$refusal $($($fields)+)? => Self::$refusal $($($fields)+)?,)+
                    Refusal::InGbps(error) => Self::InGbps(Box::new(Refusal::from(error).into())),
                    Refusal::RateTooHigh { from, to, mbps, format, needed, slots } => {
                        let rate = Rate::from_gbps(super::physics::gbps(mbps)).unwrap_or(Rate::MAX);
                        Self::RateTooHigh { demand: label(from, to), rate, format, needed, slots }
                    }
                    Refusal::Scenario(Error::EmptyDemand { from, to }) => Self::EmptyDemand(label(from, to)),
                    Refusal::Scenario(Error::NoRoute { from, to }) => Self::NoRoute(label(from, to)),
                    Refusal::Scenario(Error::TooWide { from, to, asked, slots }) => {
                        Self::TooWide { demand: label(from, to), asked, slots }
                    }
                    Refusal::Scenario(Error::OutOfReach { count, named, reach, cure }) => {
                        Self::OutOfReach { count, named, reach, has_rest: !cure.is_empty() }
                    }
                }
            }
        }
    };
}

conversions! {
    errors:
        OutOfRange[{ option, name, value, least, most }], BadNumber[{ option, name, value, least, most }],
        UnknownFibre[(cores)], XBelowLeast[{ x, least }], XTooLarge[{ x, widest, slots }],
        BadAsymmetry[(ar)], UnsplittableSize, OddRequests[(requests)], NoLinks,
        NetworkTooLarge[{ what, count, most }], BadNetwork[(reason)], BadDemand[(number)],
        TooMuchMemory[{ limit_mb }], Unsupported[{ option, method, instead }], BadReplay[(text)],
        NoPlanYet, BadLayout[(reason)], BadModulation[{ name, reason }], NoThreshold, BadSweep[(reason)],
        TooFewFibres[{ most, bound }], NoPlanWithin[{ most, fewest }], ModelTooLarge[{ variables, most }];
    refusals:
        Unreadable[{ setting, text }], ChannelsOverlap, OneForEachFormat[{ setting, formats }],
        TooNoisy[{ count, named, has_rest, has_launch, has_margin, has_long_spans }],
        ReshapedTooLarge, OtherAim[{ setting, aim }], Clash[(settings)], BadDuct[{ link, fault }],
        KeptElsewhere[(reason)], KeptOtherwise[{ setting, theirs }], KeptAgainst[{ fault, cure }],
        DuctsFull[{ links, is_proved, needs, method, are_unpaired }], OverBudget[{ most, least, is_proved }]
}

impl Error {
    /// The option to correct, as the command line and the page name it.
    pub fn option(&self) -> Option<&'static str> {
        match self {
            Self::OutOfRange { option, .. }
            | Self::BadNumber { option, .. }
            | Self::Unsupported { option, .. } => Some(option),
            _ => Some(Diagnostic::from(self.clone()).setting?.name),
        }
    }

    /// Stands in for a refusal that has no variant here.
    fn in_words(refusal: &dyn fmt::Display) -> Self {
        Self::BadNetwork(refusal.to_string().trim_end_matches('.').into())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Scenario(error)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Scenario(error) | Refusal::InGbps(error) => error,
            Refusal::RateTooHigh { from, to, needed, slots, .. } => {
                Self::TooWide { from, to, asked: needed.try_into().unwrap_or(Slots::MAX), slots }
            }
            other => Self::in_words(&other),
        }
    }
}

impl From<model::Refusal> for Error {
    fn from(refusal: model::Refusal) -> Self {
        Refusal::from(refusal).into()
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        model::Refusal::from(refusal).into()
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        Refusal::from(error).into()
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Diagnostic::from(self.clone()).fmt(formatter)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Diagnostic::from(self.clone()).fmt(formatter)
    }
}

impl std::error::Error for Refusal {}

impl std::error::Error for Error {}

impl Fibre {
    /// A built-in fibre with the paper's weights.
    pub fn with_cores(cores: u32) -> Result<Self, Error> {
        Ok(Self::built_in(cores)?)
    }
}

impl Reliability {
    pub fn new(km_years_per_cut: f64, repair_hours: f64) -> Result<Self, Refusal> {
        Ok(Self::checked(km_years_per_cut, repair_hours)?)
    }
}
