use crate::{Method, Slots};

/// Why a scenario cannot be planned. Each message names the culprit and the cure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{name} is {value}, which is out of range. Choose a value from {least} to {most}.")]
    OutOfRange { option: &'static str, name: &'static str, value: u64, least: u64, most: u64 },
    #[error(
        "There is no fibre with {0} cores. Choose 2, 4, 7, 12, 19 or 37 cores, or give a layout."
    )]
    UnknownFibre(u32),
    #[error(
        "X is {x}, below the least demand size of {least}. Raise X to {least} or more, or lower the least size."
    )]
    XBelowLeast { x: Slots, least: Slots },
    #[error(
        "X is {x}, which makes demands of up to {widest} slots, but a core has room for {slots}. Lower X or raise the slots of a core."
    )]
    XTooLarge { x: Slots, widest: u64, slots: Slots },
    #[error(
        "AR is {0}, but it is the larger direction over the smaller. Choose a number of 1 or more."
    )]
    BadAsymmetry(f64),
    #[error(
        "The least size is 1 slot, which AR cannot split in two directions. Raise the least size to 2 or more."
    )]
    UnsplittableSize,
    #[error(
        "The number of requests is {0}, but requests come in pairs, one each way. Choose an even number."
    )]
    OddRequests(u32),
    #[error("The network has no links, so no traffic can cross it. Add at least one link.")]
    NoLinks,
    #[error("The network has {count} {what}, and the limit is {most}. Plan a part of it.")]
    NetworkTooLarge { what: &'static str, count: usize, most: usize },
    #[error("The network is not valid: {0}.")]
    BadNetwork(String),
    #[error("Demand {0} does not join two different nodes of the network. Correct or remove it.")]
    BadDemand(usize),
    #[error("The demand {from} → {to} asks for 0 slots. Give it at least 1, or remove it.")]
    EmptyDemand { from: String, to: String },
    #[error(
        "The demand {from} → {to} needs {asked} slots, but a core has {slots}. Split the demand or raise the slots of a core."
    )]
    TooWide { from: String, to: String, asked: Slots, slots: Slots },
    #[error(
        "There is no route from {from} to {to}. Add a link that joins their parts of the network, or remove that demand."
    )]
    NoRoute { from: String, to: String },
    #[error(
        "This job needs more than the limit of {limit_mb} MB of memory. Plan fewer or narrower demands, or fewer routes, cores or slots."
    )]
    TooMuchMemory { limit_mb: u64 },
    #[error(
        "{name} is {value:?}, which is out of range. Choose a number from {least:?} to {most:?}."
    )]
    BadNumber { option: &'static str, name: &'static str, value: f64, least: f64, most: f64 },
    #[error(
        "The method {method} does not support --{option}. Leave that out, or choose {instead}."
    )]
    Unsupported { option: &'static str, method: Method, instead: &'static str },
    #[error("\"{0}\" is not a list of steps. Copy it whole from \"replay\" in a plan file.")]
    BadReplay(String),
    #[error("There is no plan yet. Let the run go on.")]
    NoPlanYet,
    #[error("The layout of cores is not valid: {0}.")]
    BadLayout(String),
    #[error("The format \"{name}\" is not valid: {reason}")]
    BadModulation { name: String, reason: String },
    #[error(
        "Demands in slots have no format to give the crosstalk limit its threshold. Give a --threshold in dB, such as -25, or use Gb/s."
    )]
    NoThreshold,
    #[error(
        "No format reaches beyond {reach} km, which leaves out {count} of the demands: {named}. Add a format with a longer reach, or split those demands at a regenerator{cure}."
    )]
    OutOfReach { count: usize, named: String, reach: f64, cure: &'static str },
    #[error("The sweep cannot be run: {0}.")]
    BadSweep(String),
    #[error("No plan has at most {most} fibres: at least {bound} are needed. Allow more fibres.")]
    TooFewFibres { most: u32, bound: u32 },
    #[error(
        "No plan with at most {most} fibres was found; the fewest was {fewest}. Allow more fibres or more time."
    )]
    NoPlanWithin { most: u32, fewest: u32 },
    #[error(
        "The exact model would have about {variables} variables, and the limit is {most}. Use the method `search`, or plan fewer demands or slots."
    )]
    ModelTooLarge { variables: u64, most: u64 },
}

impl Error {
    /// The option to correct, as the command line and the page name it.
    pub fn option(&self) -> Option<&'static str> {
        Some(match self {
            Self::OutOfRange { option, .. }
            | Self::BadNumber { option, .. }
            | Self::Unsupported { option, .. } => option,
            Self::TooFewFibres { .. } | Self::NoPlanWithin { .. } => "max-fibres",
            Self::ModelTooLarge { .. } => "method",
            Self::BadLayout(_) => "layout",
            Self::BadModulation { .. } => "modulations",
            Self::NoThreshold => "threshold",
            Self::OutOfReach { .. } => "skip-unreachable",
            Self::UnknownFibre(_) => "cores",
            Self::XBelowLeast { .. } | Self::XTooLarge { .. } => "x",
            Self::BadAsymmetry(_) => "ar",
            Self::UnsplittableSize => "min-slots",
            Self::OddRequests(_) => "requests",
            _ => return None,
        })
    }
}

pub(crate) fn in_range(
    option: &'static str,
    name: &'static str,
    value: impl Into<u64>,
    least: u64,
    most: impl Into<u64>,
) -> Result<(), Error> {
    let (value, most) = (value.into(), most.into());
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::OutOfRange { option, name, value, least, most })
    }
}

pub(crate) fn within(
    option: &'static str,
    name: &'static str,
    value: f64,
    least: f64,
    most: f64,
) -> Result<(), Error> {
    if (least..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::BadNumber { option, name, value, least, most })
    }
}
