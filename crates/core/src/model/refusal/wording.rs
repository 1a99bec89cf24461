//! The cause and the cures of each refusal.

use std::fmt;

use super::Refusal;
use crate::model::Cure::{Choose, LeaveOut, Lower, Raise, RaiseTo, Set, TurnOn};
use crate::model::diagnostic::capitalised;
use crate::model::settings::{self, *};
use crate::model::{Cure, Diagnostic, Method, readable};

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Diagnostic::from(self.clone()).fmt(formatter)
    }
}

impl std::error::Error for Refusal {}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Self {
        word(refusal, "")
    }
}

/// `unit` is the unit of X and of the least size, if they are not slots.
fn word(refusal: Refusal, unit: &str) -> Diagnostic {
    use Refusal::*;
    let size = |value: u32| format!("{value} {unit}").trim_end().to_owned();
    match refusal {
        Unreadable { setting, text } => {
            let subject = capitalised(setting.noun);
            let cause = match text.as_str() {
                "" => format!("{subject} is empty."),
                text => format!("{subject} cannot be \"{text:.80}\"."),
            };
            choose(setting, cause, &setting.kind.expected())
        }
        OutOfRange { option, name, value, least, most } => {
            let wanted = format!("a value from {least} to {most}");
            out_of_range(option, name, &value.to_string(), unit, wanted)
        }
        BadNumber { option, name, value, least, most } => {
            let [least, most] = [least, most].map(|limit| format!("{limit:?}"));
            let [least, most] = [&least, &most].map(|limit| limit.trim_end_matches(".0"));
            let wanted = format!("a number from {least} to {most}");
            out_of_range(option, name, &format!("{value:?}"), unit, wanted)
        }
        Unsupported { option, method, instead } => {
            let setting = settings::named(option);
            let noun = setting.map_or(option, |setting| setting.noun);
            Diagnostic {
                setting,
                cause: format!("The method {method} does not support {noun}."),
                cures: setting
                    .map(LeaveOut)
                    .into_iter()
                    .chain([Choose(&METHOD, instead.into())])
                    .collect(),
            }
        }
        OtherAim { setting, aim } => about(
            setting,
            format!("{} is only for plans that minimise {aim}.", capitalised(setting.noun)),
            vec![LeaveOut(setting), Set(&MINIMISE, aim.to_string())],
        ),
        Clash([one, other]) => about(
            one,
            format!("{} does not go with {}.", capitalised(one.noun), other.noun),
            vec![LeaveOut(one), LeaveOut(other)],
        ),
        UnknownFibre(cores) => about(
            &CORES,
            format!("There is no fibre with {cores} cores."),
            vec![
                Choose(&CORES, "1, 2, 4, 7, 12, 19 or 37 cores".into()),
                Choose(&LAYOUT, "a layout of your own".into()),
            ],
        ),
        // The reasons of these four end with the cure.
        BadLayout(reason) => {
            about(&LAYOUT, format!("The layout of cores is not valid: {reason}."), vec![])
        }
        BadModulation { name, reason } => {
            about(&MODULATIONS, format!("The format \"{name}\" is not valid: {reason}"), vec![])
        }
        InFormat { name, refusal } => BadModulation { name, reason: refusal.to_string() }.into(),
        BadSweep(reason) => act(format!("The sweep cannot be run: {reason}."), &[]),
        BadNetwork(reason) => act(format!("The network is not valid: {reason}."), &[]),
        OneForEachFormat { setting, formats } => choose(
            setting,
            format!("{} does not match the table of formats.", capitalised(setting.noun)),
            &format!("{formats} numbers from -10 to 60"),
        ),
        ChannelsOverlap => about(
            &SPACING,
            "The channel spacing is below the symbol rate, so the channels would overlap.".into(),
            vec![Raise(&SPACING), Lower(&BAUD)],
        ),
        NoThreshold => about(
            &THRESHOLD,
            "Demands in slots have no format to give the crosstalk limit its threshold.".into(),
            vec![Choose(&THRESHOLD, "a threshold in dB, such as -25".into()), TurnOn(&GBPS)],
        ),
        BadReplay(text) => act(
            format!("\"{text:.80}\" is not a list of steps."),
            &["copy it whole from \"replay\" in a plan file"],
        ),
        NoLinks => act(
            "The network has no links, so no traffic can cross it.".into(),
            &["add at least one link"],
        ),
        NetworkTooLarge { what, count, most } => act(
            format!("The network has {count} {what}, and the limit is {most}."),
            &["plan a part of it"],
        ),
        BadDuct { link, fault } => {
            act(format!("The link {link} {fault}."), &["correct that in the network's file"])
        }
        InGbps(refusal) => word(*refusal, "Gb/s"),
        XBelowLeast { x, least } => about(
            &X,
            format!("X is {}, below the least demand size of {}.", size(x), size(least)),
            vec![RaiseTo(&X, least.into()), Lower(&MIN_SLOTS)],
        ),
        XTooLarge { x, widest, slots } => about(
            &X,
            format!(
                "X is {x}, which makes demands of up to {widest} slots, but a core has room for {slots}."
            ),
            vec![Lower(&X), Raise(&SLOTS)],
        ),
        BadAsymmetry(ar) => choose(
            &AR,
            format!("AR is {}, but it is the larger direction over the smaller.", readable(ar)),
            "a number of 1 or more",
        ),
        UnsplittableSize => about(
            &MIN_SLOTS,
            format!("The least size is {}, which AR cannot split in two directions.", size(1)),
            vec![RaiseTo(&MIN_SLOTS, 2)],
        ),
        OddRequests(requests) => choose(
            &REQUESTS,
            format!(
                "The number of requests is {requests}, but requests come in pairs, one each way."
            ),
            "an even number",
        ),
        ReshapedTooLarge => about(
            &X,
            "Reshaping makes the largest connection too large to plan.".into(),
            vec![Lower(&X), action("split that connection")],
        ),
        BadDemand(number) => act(
            format!("Demand {number} does not join two different nodes of the network."),
            &["correct or remove it"],
        ),
        OtherUnit { demand, size } => act(
            format!("The demand {demand} asks for {size}, which is not the unit of the settings."),
            &["give all demands in that unit"],
        ),
        EmptyDemand(demand) => act(
            format!("The demand {demand} asks for nothing."),
            &["give it a size above 0", "remove it"],
        ),
        NoRoute(demand) => {
            let name = demand.name.map(|name| format!(" for the demand \"{name}\""));
            act(
                format!(
                    "There is no route from {} to {}{}.",
                    demand.from,
                    demand.to,
                    name.unwrap_or_default()
                ),
                &["add a link that joins their parts of the network", "remove that demand"],
            )
        }
        TooWide { demand, asked, slots } => Diagnostic::new(
            format!("The demand {demand} needs {asked} slots, but a core has {slots}."),
            [action("split the demand"), Raise(&SLOTS)],
        ),
        RateTooHigh { demand, rate, format, needed, slots } => Diagnostic::new(
            format!(
                "The demand {demand} of {} Gb/s needs {needed} slots in {format}, but a core has {slots}.",
                rate.gbps()
            ),
            [action("split the demand"), Raise(&SLOTS)],
        ),
        OutOfReach { count, named, reach, has_rest } => beyond_reach(
            format!(
                "No format reaches beyond {reach} km, which leaves out {count} of the demands: {named}."
            ),
            &[Some(Set(&REACH, "noise".into())), Some(action("add a format with a longer reach"))],
            has_rest,
        ),
        TooNoisy { count, named, has_rest, has_launch, has_margin, has_long_spans } => {
            beyond_reach(
                format!("The noise is too much for any format on {count} of the demands: {named}."),
                &[
                    has_launch.then_some(LeaveOut(&LAUNCH)),
                    has_long_spans.then_some(Lower(&SPAN)),
                    has_margin.then_some(Lower(&MARGIN)),
                ],
                has_rest,
            )
        }
        KeptElsewhere(reason) => act(
            format!("The kept plan is of another network: {reason}."),
            &["plan on the network that it was made for"],
        ),
        KeptOtherwise { setting, theirs } => kept_otherwise(setting, theirs),
        KeptAgainst { fault, cure } => Diagnostic {
            setting: cure.as_ref().and_then(Cure::setting),
            cause: format!("The kept plan cannot stay as it is: {fault}."),
            cures: cure.into_iter().chain([action("plan afresh")]).collect(),
        },
        TooMuchMemory { limit_mb } => act(
            format!("This job needs more than the limit of {limit_mb} MB of memory."),
            &["plan fewer or narrower demands, or fewer routes, cores or slots"],
        ),
        ModelTooLarge { variables, most } => about(
            &METHOD,
            format!(
                "The exact model would have about {variables} variables, and the limit is {most}."
            ),
            vec![
                Choose(&METHOD, "the method search".into()),
                action("plan fewer demands or slots"),
            ],
        ),
        NoPlanYet => act("There is no plan yet.".into(), &["let the run go on"]),
        TooFewFibres { most, bound } => about(
            &MAX_FIBRES,
            format!("No plan has at most {most} fibres: at least {bound} are needed."),
            vec![RaiseTo(&MAX_FIBRES, bound.into())],
        ),
        NoPlanWithin { most, fewest } => about(
            &MAX_FIBRES,
            format!("No plan with at most {most} fibres was found; the fewest was {fewest}."),
            vec![Raise(&MAX_FIBRES), Raise(&TIME_LIMIT)],
        ),
        OverBudget { most, least, is_proved: true } => about(
            &MAX_COST,
            format!("No plan costs at most {}: at least {least} is needed.", readable(most)),
            vec![Raise(&MAX_COST)],
        ),
        OverBudget { most, least, is_proved: false } => about(
            &MAX_COST,
            format!(
                "No plan that costs at most {} was found; the cheapest cost {least}.",
                readable(most)
            ),
            vec![Raise(&MAX_COST), Raise(&TIME_LIMIT)],
        ),
        DuctsFull { links, is_proved, needs, method, are_unpaired } => {
            let mut diagnostic = ducts_full(&links, is_proved, method);
            let need = |(link, needed, most)| format!("{needed} in {link} ({most} fit)");
            let needs = abridged(&Vec::from_iter(needs.into_iter().map(need)));
            diagnostic.cause += &format!(" The nearest plan found needs these fibres: {needs}.");
            if are_unpaired {
                diagnostic.cause += " The conventional design lays fibres in pairs, so it cannot use the last place of an odd max_fibres.";
            }
            diagnostic
        }
    }
}

fn about(setting: &'static Setting, cause: String, cures: Vec<Cure>) -> Diagnostic {
    Diagnostic { setting: Some(setting), cause, cures }
}

/// A fault that another value of the setting cures.
fn choose(setting: &'static Setting, cause: String, wanted: &str) -> Diagnostic {
    about(setting, cause, vec![Choose(setting, wanted.into())])
}

/// A fault that no setting cures.
fn act(cause: String, actions: &[&str]) -> Diagnostic {
    Diagnostic::new(cause, actions.iter().copied().map(action))
}

fn action(phrase: &str) -> Cure {
    Cure::Do(phrase.into())
}

fn out_of_range(option: &str, name: &str, value: &str, unit: &str, wanted: String) -> Diagnostic {
    let setting = settings::named(option);
    let is_size = setting.is_some_and(|setting| [&X, &MIN_SLOTS].contains(&setting));
    let unit = if is_size { unit } else { setting.map_or("", |setting| setting.unit) };
    let value = format!("{value} {unit}");
    let cause = format!("{} is {}, which is out of range.", capitalised(name), value.trim_end());
    match setting {
        Some(setting) => choose(setting, cause, &wanted),
        None => act(cause, &[&format!("choose {wanted}")]),
    }
}

fn beyond_reach(cause: String, cures: &[Option<Cure>], has_rest: bool) -> Diagnostic {
    let mut cures = Vec::from_iter(cures.iter().flatten().cloned());
    cures.push(action("split those demands at a regenerator"));
    cures.extend(has_rest.then_some(TurnOn(&SKIP_UNREACHABLE)));
    about(&SKIP_UNREACHABLE, cause, cures)
}

fn kept_otherwise(setting: &'static Setting, theirs: Option<String>) -> Diagnostic {
    let noun = setting.noun;
    let (cause, cure) = match (setting.kind, theirs) {
        (Kind::Flag, Some(theirs)) if theirs == "1" => (format!("has {noun}"), TurnOn(setting)),
        (Kind::Flag, _) => (format!("does not have {noun}"), LeaveOut(setting)),
        (_, Some(theirs)) => (format!("has {theirs} as {noun}"), Set(setting, theirs)),
        (_, None) => (format!("differs in {noun}"), Choose(setting, "the same".into())),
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
        Method::Search => Raise(&TIME_LIMIT),
        Method::FirstFit | Method::LeastCost | Method::Exact => {
            Set(&METHOD, Method::Search.to_string())
        }
    });
    Diagnostic::new(
        format!(
            "No plan was found that fits the ducts, though there may be one. These links are full: {named}."
        ),
        cures,
    )
}
