//! The flags that make up the library's input. Most follow from the table of settings.

use std::ffi::OsStr;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use clap::{Arg, ArgAction, ArgMatches, Command, arg, value_parser};
use contraflow::Input;
use contraflow_core::model::settings::{self, Kind, Section, Setting};
use contraflow_core::simulation::Simulation;
use contraflow_formats::input::{Column, LengthUnit, TableKind};

use crate::files::Files;

pub const LIVE: &str = "Live traffic";
const BUILDING: &str = "Cost and protection";

/// The flags that say where a command's output goes. All others are the library's.
const ABOUT_OUTPUT: [&str; 5] = ["json", "csv", "svg", "lp", "to"];

/// The chosen command's first argument, with the text of its flags.
pub fn input(commands: &Command, matches: &ArgMatches) -> Input {
    let Some((command, matches)) = chosen(commands, matches) else { return Input::new("") };
    let text = |flag: &Arg| {
        let values = matches.try_get_raw(flag.get_id().as_str()).ok()??;
        Some(Vec::from_iter(values).join(OsStr::new(",")))
    };
    let network = command.get_positionals().next().and_then(text).unwrap_or_default();
    let given = command.get_arguments().filter_map(|flag| Some((flag.get_long()?, text(flag)?)));
    let given = given.filter(|(name, _)| !ABOUT_OUTPUT.contains(name));
    given.fold(Input::new(network), |input, (name, text)| input.set_path(name, text))
}

/// The files that the chosen command reads.
pub fn files(commands: &Command, matches: &ArgMatches) -> Files {
    let Some((command, matches)) = chosen(commands, matches) else { return Files::default() };
    let names = command.get_arguments().map(|flag| flag.get_id().as_str());
    let inputs = names.filter(|name| !ABOUT_OUTPUT.contains(name));
    Files::reading(inputs.filter_map(|name| matches.try_get_one(name).ok()?.cloned()))
}

fn chosen<'a>(
    commands: &'a Command,
    matches: &'a ArgMatches,
) -> Option<(&'a Command, &'a ArgMatches)> {
    let (name, own) = matches.subcommand()?;
    Some((commands.find_subcommand(name)?, own))
}

/// A flag that takes several values, with commas between.
pub fn list<T>(name: &'static str, value_name: &'static str) -> Arg
where
    T: FromStr<Err: Display> + Clone + Send + Sync + 'static,
{
    let flag = Arg::new(name).long(name).value_name(value_name).value_delimiter(',');
    flag.action(ArgAction::Append)
        .value_parser(|text: &str| text.parse::<T>().map_err(|it| it.to_string()))
}

fn path(flag: Arg) -> Arg {
    flag.value_parser(value_parser!(PathBuf))
}

pub fn threads() -> Arg {
    arg!(--threads <N> "Threads to work on [default: every processor core]")
        .value_parser(value_parser!(u16).range(1..=1024))
}

/// A command's main file, and the flags that say how to read it.
pub fn main_file(name: &'static str, help: &'static str) -> Vec<Arg> {
    vec![
        path(Arg::new(name).required(true).help(help)),
        list::<Column>("columns", "LIST")
            .help("What each column of a table holds, such as source,target,skip,length"),
        arg!(--table <KIND> "What a table holds: network or demands")
            .value_parser(value_parser!(TableKind)),
        arg!(--"length-unit" <UNIT> "The unit of lengths that have none: km, m or miles")
            .value_parser(value_parser!(LengthUnit)),
        arg!(--"keep-parallel" "Keep apart all links between the same nodes, but for the two directions of one link"),
        path(arg!(--nodes <FILE> "A list of nodes that gives the network coordinates and labels")),
    ]
}

/// The flags of a project, without the mode and the method, which differ from command to command.
pub fn project() -> Vec<Arg> {
    let mut flags = main_file("NETWORK", "A file, or a built-in name: n6s8, nsfnet, cost239");
    flags.extend([
        path(arg!(--demands <FILE> "A file of demands, in place of the network's own or generated ones; --x and --ar reshape it"))
            .conflicts_with_all([settings::REQUESTS.name, settings::MIN_SLOTS.name]),
        list::<Column>("demand-columns", "LIST")
            .requires("demands")
            .help("What the columns of the file of demands hold, as for --columns"),
        threads(),
    ]);
    let is_shared = |setting: &&&Setting| ![&settings::MODE, &settings::METHOD].contains(setting);
    flags.extend(settings::ALL.iter().filter(is_shared).map(|setting| match flag(setting) {
        alpha if **setting == settings::ALPHA => alpha.conflicts_with(settings::MAX_FIBRES.name),
        other => other,
    }));
    let keep = arg!(--keep <FILE> "Grow this plan: its lightpaths stay as they are, its fibres count as installed, and the demands are added");
    flags.push(path(keep).value_name("PLAN.json").help_heading(BUILDING));
    flags
}

/// The flags of a project, with those that are only for planning hidden, and those of a simulation.
pub fn for_simulation() -> Vec<Arg> {
    let adapt = |flag: Arg| match flag.get_id().as_str() {
        "NETWORK" => {
            flag.help("A plan file, a network's file, or a built-in name: n6s8, nsfnet, cost239")
        }
        // A simulation has a flag of the same name.
        "requests" => flag.long("planned-requests").hide(true),
        name if name == "keep" || settings::named(name).is_some_and(Simulation::ignores) => {
            flag.hide(true)
        }
        _ => flag,
    };
    project()
        .into_iter()
        .map(adapt)
        .chain(settings::live::ALL.iter().map(|setting| flag(setting)))
        .collect()
}

/// Where the runs of a sweep or a simulation go.
#[derive(clap::Args)]
#[command(arg = arg!(--shard <SHARE> "Do only the i-th of n shares of the runs, counting from 1; `merge` joins them").value_name("I/N").default_value("1/1").requires("csv"))]
pub struct StudyArgs {
    /// Write each run here as it finishes. The same command then resumes from it
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Draw the charts in this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

/// A setting's flag. Its value stays text, so that the core reads it as it reads the page's.
pub fn flag(setting: &'static Setting) -> Arg {
    let flag = Arg::new(setting.name)
        .long(setting.flag())
        .help(help(setting))
        .help_heading(heading(setting.section))
        .action(ArgAction::Set);
    match setting.kind {
        Kind::Flag => flag.num_args(0).default_missing_value("1"),
        Kind::Whole { .. } => flag.value_name("N").allow_negative_numbers(true),
        // Clap would take -1e-10 for a flag.
        Kind::Number { .. } => flag.value_name("NUMBER").allow_hyphen_values(true),
        Kind::Triple { .. } => flag.value_name("A,B,C"),
        Kind::Numbers => flag.value_name("A,B,…").allow_hyphen_values(true),
        Kind::Range => flag.value_name("LOW..HIGH").allow_hyphen_values(true),
        Kind::Choice(_) => flag.value_name("NAME"),
        Kind::Table => path(flag).value_name("FILE"),
        _ => flag.value_name("TEXT"),
    }
}

fn heading(section: Section) -> &'static str {
    match section {
        Section::Main => "Main settings",
        Section::Listed => "Listed demands",
        Section::Optimiser => "Optimiser",
        Section::Building => BUILDING,
        Section::Physical => "Physical layer",
        Section::Noise => "Noise (with --reach noise)",
        Section::Live | Section::MoreLive => LIVE,
        _ => "More settings",
    }
}

fn help(setting: &Setting) -> String {
    let mut help = setting.help.to_owned();
    if let Kind::Choice(choices) = setting.kind {
        let names = Vec::from_iter(choices().into_iter().map(|(name, _)| name));
        let (lists, names): (Vec<_>, Vec<_>) =
            names.into_iter().partition(|name| name.contains(','));
        let how_many = if lists.is_empty() { "One" } else { "One or more" };
        help += &format!(" {how_many} of {}.", names.join(", "));
    }
    if !setting.unit.is_empty() {
        help += &format!(" [unit: {}]", setting.unit);
    }
    match default(setting) {
        Some(default) => format!("{help} [default: {default}]"),
        None => help,
    }
}

fn default(setting: &Setting) -> Option<String> {
    match (setting.default_text(false), setting.default_text(true)) {
        _ if matches!(setting.kind, Kind::Flag) => None,
        (Some(in_slots), Some(in_gbps)) if in_slots != in_gbps => {
            Some(format!("{in_slots}, or {in_gbps} with --gbps"))
        }
        (Some(default), _) => Some(default),
        (None, _) => (!setting.unset.is_empty()).then(|| setting.unset.into()),
    }
}
