//! Why a project cannot be planned: the facts, and from them the cause and the cures.

use std::fmt;

use super::diagnostic::capitalised;
use super::physics::gbps;
use super::settings::{self, Kind, Setting};
use super::{Aim, Cure, Diagnostic, Error, Method, Slots};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Refusal {
    /// A fault in the paper's problem.
    Scenario(Error),
    /// The same, where X and the least size are bit rates.
    InGbps(Error),
    /// The text is no value of this setting.
    Unreadable {
        setting: &'static Setting,
        text: String,
    },
    /// Even on its shortest route, a bit rate is wider than a core.
    RateTooHigh {
        from: String,
        to: String,
        mbps: u32,
        format: String,
        needed: u64,
        slots: Slots,
    },
    /// By noise, no format serves so many demands; `named` has the worst of them.
    TooNoisy {
        count: usize,
        named: String,
        /// Whether any demand is left to plan.
        has_rest: bool,
        /// Whether the user has set a launch power, and a margin above 0.
        has_launch: bool,
        has_margin: bool,
        /// Whether the spans are longer than usual.
        has_long_spans: bool,
    },
    /// The channel spacing is below the symbol rate.
    ChannelsOverlap,
    /// The setting does not give a sound number for each of so many formats.
    OneForEachFormat {
        setting: &'static Setting,
        formats: usize,
    },
    /// X or AR has made a listed demand too large to count.
    ReshapedTooLarge,
    /// The setting is only for this aim.
    OtherAim {
        setting: &'static Setting,
        aim: Aim,
    },
    /// They cannot both be given.
    Clash([&'static Setting; 2]),
    BadDuct {
        link: String,
        fault: String,
    },
    /// The kept plan is of another network, which shows in this.
    KeptElsewhere(String),
    /// The kept plan was made with another value of this setting.
    KeptOtherwise {
        setting: &'static Setting,
        theirs: Option<String>,
    },
    /// The kept plan breaks a rule of the project. The cure lifts that rule, if a setting made it.
    KeptAgainst {
        fault: String,
        cure: Option<Cure>,
    },
    /// The traffic overfills these links: in any plan if that is proved, or else in the best found.
    DuctsFull {
        links: Vec<String>,
        is_proved: bool,
        /// Each link that the best plan found overfills, with the fibres that it has there and that fit.
        needs: Vec<(String, u32, u32)>,
        method: Method,
        /// Some of them hold an odd number of fibres, and the design lays pairs.
        are_unpaired: bool,
    },
    /// Plans cost at least `least`: all of them if that is proved, or else all that were found.
    OverBudget {
        most: f64,
        least: f64,
        is_proved: bool,
    },
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Scenario(error)
    }
}

/// The nearest of the released kinds, for the functions that give those.
impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Scenario(error) | Refusal::InGbps(error) => error,
            Refusal::RateTooHigh { from, to, needed, slots, .. } => {
                Self::TooWide { from, to, asked: needed.try_into().unwrap_or(Slots::MAX), slots }
            }
            other => Self::BadNetwork(other.to_string().trim_end_matches('.').into()),
        }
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

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Scenario(error) => error.into(),
            Refusal::InGbps(error) => Self { cause: cause(&error, "Gb/s"), ..error.into() },
            Refusal::Unreadable { setting, text } => {
                let subject = capitalised(setting.noun);
                let cause = match text.as_str() {
                    "" => format!("{subject} is empty."),
                    text => format!("{subject} cannot be \"{text:.80}\"."),
                };
                Self::new(cause, [Cure::Choose(setting, setting.kind.expected())]).about(setting)
            }
            Refusal::RateTooHigh { from, to, mbps, format, needed, slots } => Self::new(
                format!(
                    "The demand {from} → {to} of {} Gb/s needs {needed} slots in {format}, but a core has {slots}.",
                    gbps(mbps)
                ),
                [action("split the demand"), Cure::Raise(&settings::SLOTS)],
            ),
            Refusal::TooNoisy {
                count,
                named,
                has_rest,
                has_launch,
                has_margin,
                has_long_spans,
            } => {
                let cures = [
                    has_launch.then_some(Cure::LeaveOut(&settings::LAUNCH)),
                    has_long_spans.then_some(Cure::Lower(&settings::SPAN)),
                    has_margin.then_some(Cure::Lower(&settings::MARGIN)),
                    Some(action("split those demands at a regenerator")),
                    has_rest.then_some(Cure::TurnOn(&settings::SKIP_UNREACHABLE)),
                ];
                Self::new(
                    format!(
                        "The noise is too much for any format on {count} of the demands: {named}."
                    ),
                    cures.into_iter().flatten(),
                )
                .about(&settings::SKIP_UNREACHABLE)
            }
            Refusal::ChannelsOverlap => Self::new(
                "The channel spacing is below the symbol rate, so the channels would overlap.",
                [Cure::Raise(&settings::SPACING), Cure::Lower(&settings::BAUD)],
            )
            .about(&settings::SPACING),
            Refusal::OneForEachFormat { setting, formats } => Self::new(
                format!("{} does not match the table of formats.", capitalised(setting.noun)),
                [Cure::Choose(setting, format!("{formats} numbers from -10 to 60"))],
            )
            .about(setting),
            Refusal::ReshapedTooLarge => Self::new(
                "Reshaping makes the largest connection too large to plan.",
                [Cure::Lower(&settings::X), action("split that connection")],
            )
            .about(&settings::X),
            Refusal::OtherAim { setting, aim } => Self::new(
                format!("{} is only for plans that minimise {aim}.", capitalised(setting.noun)),
                [Cure::LeaveOut(setting), Cure::Set(&settings::MINIMISE, aim.to_string())],
            )
            .about(setting),
            Refusal::Clash([one, other]) => Self::new(
                format!("{} does not go with {}.", capitalised(one.noun), other.noun),
                [Cure::LeaveOut(one), Cure::LeaveOut(other)],
            )
            .about(one),
            Refusal::BadDuct { link, fault } => Self::new(
                format!("The link {link} {fault}."),
                [action("correct that in the network's file")],
            ),
            Refusal::KeptElsewhere(reason) => Self::new(
                format!("The kept plan is of another network: {reason}."),
                [action("plan on the network that it was made for")],
            ),
            Refusal::KeptOtherwise { setting, theirs } => kept_otherwise(setting, theirs),
            Refusal::KeptAgainst { fault, cure } => Self {
                setting: cure.as_ref().and_then(Cure::setting),
                cause: format!("The kept plan cannot stay as it is: {fault}."),
                cures: cure.into_iter().chain([action("plan afresh")]).collect(),
            },
            Refusal::DuctsFull { links, is_proved, needs, method, are_unpaired } => {
                let mut diagnostic = ducts_full(&links, is_proved, method);
                let need = |(link, needed, most)| format!("{needed} in {link} ({most} fit)");
                let needs = abridged(&Vec::from_iter(needs.into_iter().map(need)));
                diagnostic.cause +=
                    &format!(" The nearest plan found needs these fibres: {needs}.");
                if are_unpaired {
                    diagnostic.cause += " The conventional design lays fibres in pairs, so it cannot use the last place of an odd max_fibres.";
                }
                diagnostic
            }
            Refusal::OverBudget { most, least, is_proved } => over_budget(most, least, is_proved),
        }
    }
}

fn kept_otherwise(setting: &'static Setting, theirs: Option<String>) -> Diagnostic {
    let noun = setting.noun;
    let (cause, cure) = match (setting.kind, theirs) {
        (Kind::Flag, Some(theirs)) if theirs == "1" => {
            (format!("has {noun}"), Cure::TurnOn(setting))
        }
        (Kind::Flag, _) => (format!("does not have {noun}"), Cure::LeaveOut(setting)),
        (_, Some(theirs)) => (format!("has {theirs} as {noun}"), Cure::Set(setting, theirs)),
        (_, None) => (format!("differs in {noun}"), Cure::Choose(setting, "the same".into())),
    };
    Diagnostic::new(format!("The kept plan {cause}, and what is added must match it."), [cure])
        .about(setting)
}

fn abridged(list: &[String]) -> String {
    const MOST_NAMED: usize = 20;
    let mut named = list[..list.len().min(MOST_NAMED)].join(", ");
    if list.len() > MOST_NAMED {
        named += &format!(" and {} more", list.len() - MOST_NAMED);
    }
    named
}

fn ducts_full(links: &[String], is_proved: bool, method: Method) -> Diagnostic {
    let named = abridged(links);
    let mut cures =
        vec![action("give those links a higher max_fibres"), action("plan less traffic")];
    if is_proved {
        let cause = format!(
            "The ducts are too small for the traffic, and that is proved. These links are full: {named}."
        );
        return Diagnostic::new(cause, cures);
    }
    cures.push(match method {
        Method::Search => Cure::Raise(&settings::TIME_LIMIT),
        Method::FirstFit | Method::LeastCost | Method::Exact => {
            Cure::Set(&settings::METHOD, Method::Search.to_string())
        }
    });
    Diagnostic::new(
        format!(
            "No plan was found that fits the ducts, though there may be one. These links are full: {named}."
        ),
        cures,
    )
}

fn over_budget(most: f64, least: f64, is_proved: bool) -> Diagnostic {
    let limit = &settings::MAX_COST;
    let diagnostic = if is_proved {
        Diagnostic::new(
            format!("No plan costs at most {most}: at least {least} is needed."),
            [Cure::Raise(limit)],
        )
    } else {
        let cause =
            format!("No plan that costs at most {most} was found; the cheapest cost {least}.");
        Diagnostic::new(cause, [Cure::Raise(limit), Cure::Raise(&settings::TIME_LIMIT)])
    };
    diagnostic.about(limit)
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let setting = error.option().and_then(settings::named);
        Self { setting, cause: cause(&error, ""), cures: cures(&error, setting) }
    }
}

impl Error {
    /// The option to correct, as the command line and the page name it.
    pub fn option(&self) -> Option<&'static str> {
        let setting = match self {
            Self::OutOfRange { option, .. }
            | Self::BadNumber { option, .. }
            | Self::Unsupported { option, .. } => return Some(option),
            Self::TooFewFibres { .. } | Self::NoPlanWithin { .. } => &settings::MAX_FIBRES,
            Self::ModelTooLarge { .. } => &settings::METHOD,
            Self::BadLayout(_) => &settings::LAYOUT,
            Self::BadModulation { .. } => &settings::MODULATIONS,
            Self::NoThreshold => &settings::THRESHOLD,
            Self::OutOfReach { .. } => &settings::SKIP_UNREACHABLE,
            Self::UnknownFibre(_) => &settings::CORES,
            Self::XBelowLeast { .. } | Self::XTooLarge { .. } => &settings::X,
            Self::BadAsymmetry(_) => &settings::AR,
            Self::UnsplittableSize => &settings::MIN_SLOTS,
            Self::OddRequests(_) => &settings::REQUESTS,
            _ => return None,
        };
        Some(setting.name)
    }
}

fn action(phrase: &str) -> Cure {
    Cure::Do(phrase.into())
}

fn cause(error: &Error, unit_of_sizes: &str) -> String {
    use Error::*;
    let with_unit =
        |value: &dyn fmt::Display, unit| format!("{value} {unit}").trim_end().to_owned();
    let size = |value: &Slots| with_unit(value, unit_of_sizes);
    let out_of_range = |option, name, value: String| {
        let unit = match settings::named(option) {
            Some(setting) if [&settings::X, &settings::MIN_SLOTS].contains(&setting) => {
                unit_of_sizes
            }
            other => other.map_or("", |setting| setting.unit),
        };
        format!("{} is {}, which is out of range.", capitalised(name), with_unit(&value, unit))
    };
    match error {
        OutOfRange { option, name, value, .. } => out_of_range(option, name, value.to_string()),
        BadNumber { option, name, value, .. } => out_of_range(option, name, format!("{value:?}")),
        UnknownFibre(cores) => format!("There is no fibre with {cores} cores."),
        XBelowLeast { x, least } => {
            format!("X is {}, below the least demand size of {}.", size(x), size(least))
        }
        XTooLarge { x, widest, slots } => format!(
            "X is {x}, which makes demands of up to {widest} slots, but a core has room for {slots}."
        ),
        BadAsymmetry(ar) => format!("AR is {ar}, but it is the larger direction over the smaller."),
        UnsplittableSize => {
            format!("The least size is {}, which AR cannot split in two directions.", size(&1))
        }
        OddRequests(requests) => format!(
            "The number of requests is {requests}, but requests come in pairs, one each way."
        ),
        NoLinks => "The network has no links, so no traffic can cross it.".into(),
        NetworkTooLarge { what, count, most } => {
            format!("The network has {count} {what}, and the limit is {most}.")
        }
        BadNetwork(reason) => format!("The network is not valid: {reason}."),
        BadDemand(number) => {
            format!("Demand {number} does not join two different nodes of the network.")
        }
        EmptyDemand { from, to } => format!("The demand {from} → {to} asks for nothing."),
        TooWide { from, to, asked, slots } => {
            format!("The demand {from} → {to} needs {asked} slots, but a core has {slots}.")
        }
        NoRoute { from, to } => format!("There is no route from {from} to {to}."),
        TooMuchMemory { limit_mb } => {
            format!("This job needs more than the limit of {limit_mb} MB of memory.")
        }
        Unsupported { option, method, .. } => {
            let noun = settings::named(option).map_or(*option, |setting| setting.noun);
            format!("The method {method} does not support {noun}.")
        }
        BadReplay(text) => format!("\"{text:.80}\" is not a list of steps."),
        NoPlanYet => "There is no plan yet.".into(),
        BadLayout(reason) => format!("The layout of cores is not valid: {reason}."),
        BadModulation { name, reason } => format!("The format \"{name}\" is not valid: {reason}"),
        NoThreshold => {
            "Demands in slots have no format to give the crosstalk limit its threshold.".into()
        }
        OutOfReach { count, named, reach, .. } => format!(
            "No format reaches beyond {reach} km, which leaves out {count} of the demands: {named}."
        ),
        BadSweep(reason) => format!("The sweep cannot be run: {reason}."),
        TooFewFibres { most, bound } => {
            format!("No plan has at most {most} fibres: at least {bound} are needed.")
        }
        NoPlanWithin { most, fewest } => {
            format!("No plan with at most {most} fibres was found; the fewest was {fewest}.")
        }
        ModelTooLarge { variables, most } => format!(
            "The exact model would have about {variables} variables, and the limit is {most}."
        ),
    }
}

fn cures(error: &Error, culprit: Option<&'static Setting>) -> Vec<Cure> {
    use Cure::{Choose, LeaveOut, Lower, Raise, RaiseTo, TurnOn};
    use Error::*;
    use settings::{CORES, GBPS, LAYOUT, MAX_FIBRES, METHOD, MIN_SLOTS, SKIP_UNREACHABLE, SLOTS};
    use settings::{TIME_LIMIT, X};
    let choose = |what: &str| match culprit {
        Some(setting) => Choose(setting, what.into()),
        None => Cure::Do(format!("choose {what}")),
    };
    match error {
        OutOfRange { least, most, .. } => vec![choose(&format!("a value from {least} to {most}"))],
        BadNumber { least, most, .. } => {
            let [least, most] = [least, most].map(|limit| format!("{limit:?}"));
            let [least, most] = [&least, &most].map(|limit| limit.trim_end_matches(".0"));
            vec![choose(&format!("a number from {least} to {most}"))]
        }
        UnknownFibre(_) => vec![
            Choose(&CORES, "1, 2, 4, 7, 12, 19 or 37 cores".into()),
            Choose(&LAYOUT, "a layout of your own".into()),
        ],
        XBelowLeast { least, .. } => vec![RaiseTo(&X, (*least).into()), Lower(&MIN_SLOTS)],
        XTooLarge { .. } => vec![Lower(&X), Raise(&SLOTS)],
        BadAsymmetry(_) => vec![choose("a number of 1 or more")],
        UnsplittableSize => vec![RaiseTo(&MIN_SLOTS, 2)],
        OddRequests(_) => vec![choose("an even number")],
        NoLinks => vec![action("add at least one link")],
        NetworkTooLarge { .. } => vec![action("plan a part of it")],
        BadDemand(_) => vec![action("correct or remove it")],
        EmptyDemand { .. } => vec![action("give it a size above 0"), action("remove it")],
        TooWide { .. } => vec![action("split the demand"), Raise(&SLOTS)],
        NoRoute { .. } => vec![
            action("add a link that joins their parts of the network"),
            action("remove that demand"),
        ],
        TooMuchMemory { .. } => {
            vec![action("plan fewer or narrower demands, or fewer routes, cores or slots")]
        }
        Unsupported { instead, .. } => {
            culprit.map(LeaveOut).into_iter().chain([Choose(&METHOD, (*instead).into())]).collect()
        }
        BadReplay(_) => vec![action("copy it whole from \"replay\" in a plan file")],
        NoPlanYet => vec![action("let the run go on")],
        NoThreshold => vec![choose("a threshold in dB, such as -25"), TurnOn(&GBPS)],
        OutOfReach { cure, .. } => {
            let mut cures = vec![
                Cure::Set(&settings::REACH, "noise".into()),
                action("add a format with a longer reach"),
                action("split those demands at a regenerator"),
            ];
            // It is empty if no demand would be left to plan.
            cures.extend((!cure.is_empty()).then_some(TurnOn(&SKIP_UNREACHABLE)));
            cures
        }
        TooFewFibres { bound, .. } => vec![RaiseTo(&MAX_FIBRES, (*bound).into())],
        NoPlanWithin { .. } => vec![Raise(&MAX_FIBRES), Raise(&TIME_LIMIT)],
        ModelTooLarge { .. } => {
            vec![choose("the method search"), action("plan fewer demands or slots")]
        }
        // Their reasons end with the cure.
        BadNetwork(_) | BadLayout(_) | BadModulation { .. } | BadSweep(_) => Vec::new(),
    }
}
