//! A project's settings as entries, and as the arguments of the command line.

use contraflow_core::model::settings::{self, Entries, Kind, Options, Setting};
use contraflow_core::model::{Catalogue, Demands, Project};

use super::physical;

/// The fewest entries that [`read`](crate::import::project::read) turns into this project, given its network and its list.
pub fn entries(project: &Project) -> Entries {
    let mut options = Options::of(project);
    options.traffic = project.question.demands.traffic().unwrap_or(options.traffic);
    let mut entries = options.entries();
    if let Demands::Reshaped { x, ar, .. } = project.question.demands {
        if let Some(x) = x {
            entries.set(&settings::X, x.to_string());
        }
        if let Some(ar) = ar {
            entries.set(&settings::AR, ar.to_string());
        }
    }
    let Catalogue { fibre, formats, .. } = &options.catalogue;
    if *formats != Catalogue::default().formats {
        entries.set(&settings::MODULATIONS, physical::write_modulations(formats));
    }
    if let Some(layout) = &fibre.layout {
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

/// The arguments for all changed settings but the `omitted`, flags first. Each begins with a space,
/// which keeps a spreadsheet from taking the dashes for a formula.
pub(crate) fn changed_arguments(options: &Options, omitted: &[&Setting]) -> String {
    let entries = options.entries();
    let mut entries =
        Vec::from_iter(entries.iter().filter(|(setting, _)| !omitted.contains(setting)));
    entries.sort_by_key(|(setting, _)| !matches!(setting.kind, Kind::Flag));
    let arguments = entries.into_iter().filter_map(|(setting, text)| argument(setting, text));
    arguments.map(|argument| format!(" {argument}")).collect()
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
