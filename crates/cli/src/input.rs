//! Turns files and flags into a project.

use std::path::{Path, PathBuf};

use contraflow_core::settings::{self, Entries, Kind, Options, Setting};
use contraflow_core::simulate::Simulation;
use contraflow_core::study::Sweep;
use contraflow_core::{Diagnostic, Kept, Outcome, Project};
use contraflow_formats::project::file_argument;
use contraflow_formats::results::{Experiment, Heading, Sheet};
use contraflow_formats::{Column, DemandList, DemandUnit, Import, project};

use crate::failure::Failure;
use crate::files::{self, FileArgs};
use crate::flags::{BUILDING, Flags};
use crate::output;
use crate::reading::listed;
use crate::wording::{self, worded};

/// Any of these asks for generated traffic in place of the demands in the network's file.
static TRAFFIC: [&Setting; 4] =
    [&settings::REQUESTS, &settings::X, &settings::AR, &settings::MIN_SLOTS];

#[derive(clap::Args)]
pub struct ProjectArgs {
    /// A file, or a built-in name: n6s8, nsfnet, cost239
    network: PathBuf,
    #[command(flatten)]
    reading: FileArgs,
    /// A file of demands, in place of the network's own or generated ones; --x and --ar reshape it
    #[arg(long, value_name = "FILE", conflicts_with_all = [settings::REQUESTS.name, settings::MIN_SLOTS.name])]
    demands: Option<PathBuf>,
    /// What the columns of the file of demands hold, as for --columns
    #[arg(long, value_name = "LIST", requires = "demands", value_delimiter = ',')]
    demand_columns: Option<Vec<Column>>,
    #[command(flatten)]
    flags: Flags,
    /// Grow this plan: its lightpaths stay as they are, its fibres count as installed, and the demands are added
    #[arg(long, value_name = "PLAN.json", help_heading = BUILDING)]
    keep: Option<PathBuf>,
}

/// A project, and what the user said to get it.
pub struct Input {
    pub project: Project,
    options: Options,
    /// Those whose one effect, if any, is by their value.
    given: Vec<&'static Setting>,
}

impl Input {
    /// Tells the user of each setting that was given in vain; `idle` says which those are, and why.
    pub fn note_idle(&self, idle: impl Fn(&'static Setting, &Options) -> Option<Diagnostic>) {
        for note in self.given.iter().filter_map(|setting| idle(setting, &self.options)) {
            output::note(&worded(&note));
        }
    }
}

impl ProjectArgs {
    /// The project is not checked yet.
    pub fn read(&self) -> Result<Input, Failure> {
        let mut import = files::noted(self.reading.import(&self.network)?);
        if self.keep.is_some() && import.outcome.is_some() {
            // They are those of a plan, and would be served twice.
            import.demands = None;
        }
        let list = self.listed(&import, &settings::REQUESTS)?;
        let mut input = self.pose(&import, list.as_ref(), Entries::default())?;
        let project = &mut input.project;
        if let Some(path) = &self.keep {
            project.kept =
                Some(Kept::new(&files::outcome(path)?, &project.scenario.network)?.into());
            if list.is_none() && !self.has(&settings::REQUESTS) {
                output::note(
                    "Generated demands are added to the kept plan. Give --demands for your own, or --requests 0 for none.",
                );
            }
        }
        if let Some(note) = project.lapsed_protection()
            && !self.has(&settings::PROTECT)
            && project.check().is_ok()
        {
            output::note(&worded(&note));
        }
        let of_prices = project.unused_prices().filter(|_| !self.has(&settings::MINIMISE));
        for note in [of_prices, project.slow_start()].into_iter().flatten() {
            output::note(&worded(&note));
        }
        Ok(input)
    }

    /// With the plan, if the file is one. Its settings hold unless flags change them.
    pub fn read_for_simulation(&self) -> Result<(Input, Option<Outcome>), Failure> {
        let import = files::noted(self.reading.import(&self.network)?);
        if self.keep.is_some() {
            output::note(&wording::idle("--keep", "it is only for planning"));
        }
        let Some(outcome) = import.outcome.clone() else {
            let list = self.listed(&import, &settings::X)?;
            return Ok((self.pose(&import, list.as_ref(), Entries::default())?, None));
        };
        let mut usual = project::entries(&outcome.project());
        TRAFFIC.iter().for_each(|setting| usual.remove(setting));
        if self.has(&settings::CORES) {
            usual.remove(&settings::LAYOUT);
        }
        let list = self.given_list(&import)?.or(import.demands.clone());
        Ok((self.pose(&import, list.as_ref(), usual)?, Some(outcome)))
    }

    /// The flags go over the `usual` entries.
    fn pose(
        &self,
        import: &Import,
        list: Option<&DemandList>,
        usual: Entries,
    ) -> Result<Input, Failure> {
        let network = files::network(import)?.clone();
        let mut entries = self.entries_over(usual)?;
        match list {
            Some(list) if list.unit == DemandUnit::Gbps && !self.has(&settings::SCALE) => {
                entries.set(&settings::GBPS, "1");
            }
            None if self.has(&settings::SCALE) || self.has(&settings::BOTH_WAYS) => {
                let message = "--scale and --both-ways are for listed demands, and these are generated. Leave them out, or give --demands.";
                return Err(Failure::BadInput(message.into()));
            }
            _ => {}
        }
        let mut project = project::read(network.into(), list, &entries)?;
        project.ducts = import.ducts.clone();
        for note in project.doubts_about_noise() {
            output::note(&worded(&note));
        }
        let options = project::options(&entries, list.is_some())?;
        match list {
            Some(list) if options.settings.physics.in_gbps => note_rate(list, &options),
            Some(list) => note_scale(list, &options),
            None => {}
        }
        let all = settings::ALL.iter().chain(settings::live::ALL).copied();
        let mut given = Vec::from_iter(all.filter(|setting| self.has(setting)));
        if import.demands.is_some() && list.is_none() {
            given.retain(|setting| !TRAFFIC.contains(setting));
        }
        Ok(Input { project, options, given })
    }

    /// A sweep of a project, with the arguments that make its runs again.
    pub fn experiment(&self, sweep: Sweep, project: &Project) -> Experiment {
        let is_listed = sweep.base.demands.traffic().is_none();
        let demands = is_listed.then(|| name(self.demands.as_ref().unwrap_or(&self.network)));
        let options = self.options_about_files().join(" ");
        let sheet = Sheet { sweep, network: name(&self.network), demands, options };
        Experiment::new(sheet, project.clone())
    }

    /// The same for a simulation.
    pub fn heading(&self, simulation: &Simulation) -> Heading {
        let mut arguments = Heading::arguments(&self.flags.0);
        arguments.extend(self.options_about_files());
        arguments.extend(self.demands.as_ref().map(|file| file_argument("demands", &name(file))));
        Heading::new(simulation, &name(&self.network), arguments)
    }

    fn options_about_files(&self) -> Vec<String> {
        let mut options = self.reading.options();
        if let Some(columns) = &self.demand_columns {
            options.push(format!("--demand-columns {}", listed(columns)));
        }
        options.extend(self.keep.as_ref().map(|plan| file_argument("keep", &name(plan))));
        // The project shows only what came of these.
        let about_files = self.flags.0.iter().filter(|(setting, _)| {
            matches!(setting.kind, Kind::Table) || setting.section == settings::Section::Listed
        });
        options.extend(about_files.filter_map(|(setting, text)| project::argument(setting, text)));
        options
    }

    /// The flags as they were given.
    pub fn entries(&self) -> &Entries {
        &self.flags.0
    }

    fn has(&self, setting: &Setting) -> bool {
        self.flags.0.get(setting).is_some()
    }

    /// Adds the flags, with the text of each table in place of its path.
    fn entries_over(&self, mut entries: Entries) -> Result<Entries, Failure> {
        for (setting, given) in self.flags.0.iter() {
            if matches!(setting.kind, Kind::Table) {
                let text = files::table_text(given)?;
                // Here its faults can be laid to its file.
                project::read_table(setting, given, &text, &mut Options::default())?;
                entries.set(setting, text);
            } else {
                entries.set(setting, given);
            }
        }
        Ok(entries)
    }

    /// The demands of `--demands` or else, unless traffic is asked for as by `generator`, the network's own.
    fn listed(&self, network: &Import, generator: &Setting) -> Result<Option<DemandList>, Failure> {
        let is_replaced = self.demands.is_some() || TRAFFIC.iter().any(|setting| self.has(setting));
        if let Some(own) = &network.demands {
            let fate = if is_replaced {
                "are set aside".into()
            } else {
                format!("are used; --{} generates traffic in their place", generator.flag())
            };
            output::note(&format!("The {} demands of {} {fate}.", own.count(), own.file));
        }
        Ok(self.given_list(network)?.or_else(|| network.demands.clone().filter(|_| !is_replaced)))
    }

    fn given_list(&self, network: &Import) -> Result<Option<DemandList>, Failure> {
        let read = |path: &PathBuf| files::demands(path, self.demand_columns.clone(), network);
        self.demands.as_ref().map(read).transpose()
    }
}

fn name(path: &Path) -> String {
    path.display().to_string()
}

fn note_rate(list: &DemandList, options: &Options) {
    let DemandUnit::Other(unit) = &list.unit else { return };
    let unit = if unit.is_empty() { "units" } else { unit };
    let scale = options.scale.or(list.gbps_per_unit()).unwrap_or(1.0);
    output::note(&format!("Each of the file's {unit} counts as {scale} Gb/s (see --scale)."));
}

fn note_scale(list: &DemandList, options: &Options) {
    let scale = list.scale(options.scale, false, options.settings.slots);
    if scale == 1.0 && list.unit == DemandUnit::Slots {
        return;
    }
    let unit = match &list.unit {
        DemandUnit::Gbps => "Gb/s",
        DemandUnit::Other(unit) if !unit.is_empty() => unit,
        _ => "the file's unit",
    };
    let ways = if options.both_ways { "both ways" } else { "one way (see --both-ways)" };
    let rates = list.gbps_per_unit().map_or("", |_| " With --gbps they are planned as bit rates.");
    output::note(&format!(
        "The scale is {scale}: slots = {scale} × demand in {unit}, rounded up (see --scale). Each demand runs {ways}.{rates}"
    ));
}
