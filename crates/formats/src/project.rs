//! A project from what the user gave, and back. The command line and the page share it.

use std::sync::Arc;

use contraflow_core::settings::{self, Entries, Kind, Options, Setting};
use contraflow_core::{Cure, Demands, Diagnostic, Network, Physics, Project, Scenario};

use crate::{DemandList, ReadError, physical};

/// Without a list, the demands are generated. The project is not checked yet.
pub fn read(
    network: Arc<Network>,
    list: Option<&DemandList>,
    entries: &Entries,
) -> Result<Project, Diagnostic> {
    let options = options(entries, list.is_some())?;
    let demands = match list {
        None => Demands::Generated(options.traffic),
        Some(list) => {
            let in_gbps = options.settings.physics.in_gbps;
            let demands =
                list.resolve_in(in_gbps, &network, scale(list, &options)?, options.both_ways)?;
            let x = entries.get(&settings::X).map(|_| options.traffic.x);
            Demands::Listed(demands.into()).reshaped(x, options.traffic.ar)
        }
    };
    Ok(Project::new(Scenario { network, demands, settings: options.settings }, options.rules))
}

/// The values of these entries, with those of their tables.
pub fn options(entries: &Entries, is_listed: bool) -> Result<Options, Diagnostic> {
    let mut options = entries.read()?;
    options.is_listed = is_listed;
    for (setting, text) in entries.iter() {
        let blame = |error| Diagnostic::from(error).about(setting);
        read_table(setting, setting.label, text, &mut options).map_err(blame)?;
    }
    Ok(options)
}

/// Sets a setting that is a table; does nothing for any other. `file` is the name that errors give.
pub fn read_table(
    setting: &Setting,
    file: &str,
    text: &str,
    Options { settings, .. }: &mut Options,
) -> Result<(), ReadError> {
    if *setting == settings::MODULATIONS {
        settings.physics.modulations = physical::read_modulations(file, text)?;
    } else if *setting == settings::LAYOUT {
        let layout = physical::read_layout(file, text)?;
        settings.cores = layout.len() as u32;
        settings.physics.layout = Some(layout);
    }
    Ok(())
}

fn scale(list: &DemandList, options: &Options) -> Result<f64, Diagnostic> {
    if let Some(scale) = options.scale.filter(|scale| !(scale.is_finite() && *scale > 0.0)) {
        let cure = Cure::Choose(&settings::SCALE, "a number above 0".into());
        return Err(
            Diagnostic::new(format!("The scale is {scale}."), [cure]).about(&settings::SCALE)
        );
    }
    Ok(list.scale(options.scale, options.settings.physics.in_gbps, options.settings.slots))
}

/// The fewest entries that [`read`] turns into this project, given its network and its list.
pub fn entries(Project { scenario, rules, .. }: &Project) -> Entries {
    let mut options = Options::of(&scenario.settings, rules);
    options.traffic = scenario.demands.traffic().unwrap_or(options.traffic);
    let mut entries = options.entries();
    if let Demands::Reshaped { x, ar, .. } = scenario.demands {
        if let Some(x) = x {
            entries.set(&settings::X, x.to_string());
        }
        if let Some(ar) = ar {
            entries.set(&settings::AR, ar.to_string());
        }
    }
    let physics = &scenario.settings.physics;
    if physics.modulations != Physics::default().modulations {
        entries.set(&settings::MODULATIONS, physical::write_modulations(&physics.modulations));
    }
    if let Some(layout) = &physics.layout {
        entries.set(&settings::LAYOUT, physical::write_layout(layout));
        entries.remove(&settings::CORES);
    }
    entries
}

/// An entry as the command line takes it; none for a flag that is off. A table's text is its file.
pub fn argument(setting: &Setting, text: &str) -> Option<String> {
    match setting.kind {
        Kind::Flag => (text == "1").then(|| format!("--{}", setting.flag())),
        Kind::Table => Some(file_argument(setting.flag(), text)),
        _ => Some(format!("--{} {text}", setting.flag())),
    }
}

/// Arguments as the page's labels would put them: ` --slots 30 --gbps` becomes
/// `slots of a core 30, demands are in Gb/s`.
pub(crate) fn in_words(arguments: &str) -> String {
    let worded = |argument: &str| {
        let (flag, value) = argument.split_at(argument.find(' ').unwrap_or(argument.len()));
        // Where a plan and a simulation share a flag, the simulation's is meant.
        let mut all = settings::live::ALL.iter().chain(settings::ALL);
        let Some(setting) = all.find(|setting| setting.flag() == flag) else {
            return argument.into();
        };
        let (initial, rest) = setting.label.split_at(1);
        let is_acronym = rest.starts_with(char::is_uppercase);
        let initial = if is_acronym { initial.into() } else { initial.to_lowercase() };
        format!("{initial}{rest}{value} {}", setting.unit).trim_end().to_owned()
    };
    let arguments = format!(" {arguments}");
    let each = arguments.split(" --").map(str::trim).filter(|argument| !argument.is_empty());
    Vec::from_iter(each.map(worded)).join(", ")
}

/// A flag with the name of a file, in quotes if a shell would part it.
pub fn file_argument(flag: &str, file: &str) -> String {
    if file.contains(|letter: char| letter.is_whitespace() || "'\"$&;|<>()*?`".contains(letter)) {
        format!("--{flag} '{}'", file.replace('\'', r"'\''"))
    } else {
        format!("--{flag} {file}")
    }
}
