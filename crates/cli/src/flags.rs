//! The settings as flags, made from their table.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};
use contraflow_core::settings::{self, Entries, Kind, Section, Setting};
use contraflow_core::simulate::Simulation;

pub const LIVE: &str = "Live traffic";
pub const BUILDING: &str = "Cost and protection";

/// The flags of every setting but the mode and the method, which differ from command to command.
/// A table's entry is the path of its file.
pub struct Flags(pub Entries);

impl clap::Args for Flags {
    fn augment_args(command: Command) -> Command {
        let is_design = |setting: &Setting| [&settings::MODE, &settings::METHOD].contains(&setting);
        let shared = settings::ALL.iter().filter(|setting| !is_design(setting));
        command
            .args(shared.map(|setting| flag(setting)))
            .mut_arg(settings::ALPHA.name, |alpha| alpha.conflicts_with(settings::MAX_FIBRES.name))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(Entries::default());
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for setting in settings::ALL.iter().chain(settings::live::ALL) {
            if let Ok(Some(text)) = matches.try_get_one::<String>(setting.name) {
                self.0.set(setting, text);
            }
        }
        Ok(())
    }
}

/// Adds the flags of a simulation to a command that has [`Flags`], and hides those that are only for planning.
pub fn with_live(command: Command) -> Command {
    let is_for_planning =
        |name: &str| name == "keep" || settings::named(name).is_some_and(Simulation::ignores);
    command
        .mut_args(
            |flag| if is_for_planning(flag.get_id().as_str()) { flag.hide(true) } else { flag },
        )
        // A simulation has a flag of the same name.
        .mut_arg(settings::REQUESTS.name, |flag| flag.long("planned-requests"))
        .args(settings::live::ALL.iter().map(|setting| flag(setting)))
}

/// Where the runs of a sweep or a simulation go.
#[derive(clap::Args)]
pub struct StudyArgs {
    /// Do only the i-th of n shares of the runs, counting from 1; `merge` joins them
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1", requires = "csv")]
    pub shard: (usize, usize),
    /// Write each run here as it finishes. The same command then resumes from it
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Draw the charts in this file
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let numbers = text
        .split_once('/')
        .and_then(|(share, shares)| Some((share.parse().ok()?, shares.parse().ok()?)));
    numbers
        .filter(|&(share, shares)| (1..=shares).contains(&share))
        .ok_or_else(|| "write it as 2/8, with the first number from 1 to the second".into())
}

/// Its value stays text, so that the core reads it as it reads the page's.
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
        Kind::Table => flag.value_name("FILE"),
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
