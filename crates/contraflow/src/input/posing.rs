//! Turns the files and settings of an input into a project.

use std::path::{Path, PathBuf};

use contraflow_core::model::settings::{self, Entries, Kind, Options, Section, Setting, live};
use contraflow_core::model::{Diagnostic, Kept, Plan, Project, readable};
use contraflow_formats::import::{DemandList, Import, project};
use contraflow_formats::input::Column;
use contraflow_formats::sketch::DemandUnit;
use contraflow_formats::writers::settings::{argument, entries, file_argument};

use super::Reader;
use super::assembly::{Fault, Parts};
use super::files::MainFile;
use super::hints::listed;
use crate::error::idle_flag;
use crate::{Error, Note};

/// Any of these asks for generated traffic in place of the demands in the network's file.
static TRAFFIC: [&Setting; 4] =
    [&settings::REQUESTS, &settings::X, &settings::AR, &settings::MIN_SLOTS];

/// A project that is not checked yet, with what its user said to get it.
pub struct Posed {
    pub project: Project,
    /// The settings as they were given. A table's entry is the path of its file.
    pub(crate) entries: Entries,
    /// The names of the files of the network and of the listed demands, for the rows of a study.
    pub(crate) network: String,
    pub(crate) demands: Option<String>,
    /// The flags about files, which the project does not show.
    pub(crate) arguments: Vec<String>,
    options: Options,
    /// The settings that were given, and whose only effect is by their value.
    given: Vec<&'static Setting>,
}

/// The options that every kind of job takes.
struct Given {
    main: MainFile,
    demands: Option<PathBuf>,
    demand_columns: Option<Vec<Column>>,
    keep: Option<PathBuf>,
    entries: Entries,
}

impl Reader<'_> {
    /// Takes all options that are left, and makes a project to be planned.
    pub fn pose(&mut self) -> Result<Posed, Error> {
        let given = self.take_given(&[])?;
        let mut import = self.import_main(&given.main)?;
        self.note_all(&import);
        if given.keep.is_some() && import.plan.is_some() {
            // The demands of a plan that is kept would be served twice.
            import.demands = None;
        }
        let list = self.demands_to_use(&given, &import, &settings::REQUESTS)?;
        let kept = given.keep.as_deref().map(|path| self.plan(path)).transpose()?;
        let posed =
            self.assemble(&given, &import, list.as_ref(), Entries::default(), kept.as_ref())?;
        if kept.is_some() && list.is_none() && !given.has(&settings::REQUESTS) {
            self.note("Generated demands are added to the kept plan. Give --demands for your own, or --requests 0 for none.");
        }
        let project @ Project { question, .. } = &posed.project;
        let advice = [
            question
                .lapsed_protection()
                .filter(|_| !given.has(&settings::PROTECT) && project.check().is_ok()),
            question.unused_prices().filter(|_| !given.has(&settings::MINIMISE)),
            project.slow_start(),
            kept.and_then(|kept| Kept::renamed_links(&kept, &question.network)),
        ];
        self.notes.extend(advice.iter().flatten().map(Note::of));
        Ok(posed)
    }

    /// As [`Self::pose`], for a simulation. If the main file is a plan, that comes too, and its
    /// settings hold unless the user changes them.
    pub(crate) fn pose_for_simulation(&mut self) -> Result<(Posed, Option<Plan>), Error> {
        let given = self.take_given(live::ALL)?;
        Options::read_live(&given.entries)?;
        let import = self.import_main(&given.main)?;
        self.note_all(&import);
        if given.keep.is_some() {
            self.note(idle_flag("--keep", "it is only for planning"));
        }
        let mut usual = Entries::default();
        let list = if let Some(plan) = &import.plan {
            usual = entries(&plan.project());
            TRAFFIC.iter().for_each(|setting| usual.remove(setting));
            if given.has(&settings::CORES) {
                usual.remove(&settings::LAYOUT);
            }
            self.given_demands(&given, &import)?.or(import.demands.clone())
        } else {
            self.demands_to_use(&given, &import, &settings::X)?
        };
        Ok((self.assemble(&given, &import, list.as_ref(), usual, None)?, import.plan))
    }

    /// Tells the user of each setting that was given in vain. `idle` says which those are, and why.
    pub fn note_idle(
        &mut self,
        posed: &Posed,
        idle: impl Fn(&Options, &'static Setting) -> Option<Diagnostic>,
    ) {
        let notes = posed.given.iter().filter_map(|setting| idle(&posed.options, setting));
        self.notes.extend(notes.map(|note| Note::of(&note)));
    }

    /// The job's `own` settings go first, where one has the flag of a project's setting.
    fn take_given(&mut self, own: &[&'static Setting]) -> Result<Given, Error> {
        let mut entries = Entries::default();
        let planned = (!own.is_empty()).then_some(("planned-requests", &settings::REQUESTS));
        let by_flag = own.iter().chain(settings::ALL).map(|&setting| (setting.flag(), setting));
        for (flag, setting) in by_flag.chain(planned) {
            match (setting.kind, self.take_text(flag).as_deref()) {
                (_, None) | (Kind::Flag, Some("false")) => {}
                (Kind::Flag, Some("true")) => entries.set(setting, "1"),
                (_, Some(text)) => entries.set(setting, text),
            }
        }
        let given = Given {
            main: self.take_main_file()?,
            demands: self.take_path("demands"),
            demand_columns: self.take_list("demand-columns")?,
            keep: self.take_path("keep"),
            entries,
        };
        if given.demand_columns.is_some() && given.demands.is_none() {
            self.note(idle_flag("--demand-columns", "it is only for the file of --demands"));
        }
        self.check_all_taken().map(|()| given)
    }

    /// The given settings go over the usual `entries`.
    fn assemble(
        &mut self,
        given: &Given,
        import: &Import,
        list: Option<&DemandList>,
        mut entries: Entries,
        kept: Option<&Plan>,
    ) -> Result<Posed, Error> {
        let network = Self::network_in(import)?.clone();
        for (setting, text) in given.entries.iter() {
            if matches!(setting.kind, Kind::Table) {
                let table = self.table_text(text)?;
                // Only here can the table's faults be laid to its file.
                project::read_table(setting, text, &table, &mut Options::default())?;
                entries.set(setting, table);
            } else {
                entries.set(setting, text);
            }
        }
        match list {
            Some(list) if list.unit == DemandUnit::Gbps && !given.has(&settings::SCALE) => {
                entries.set(&settings::GBPS, "1");
            }
            None if given.has(&settings::SCALE) || given.has(&settings::BOTH_WAYS) => {
                let message = "--scale and --both-ways are for listed demands, and these are generated. Leave them out, or give --demands.";
                return Err(Error::bad_input(message));
            }
            _ => {}
        }
        let parts = Parts { network, demands: list, entries: &entries, kept };
        let project =
            parts.assemble().map_err(|(Fault::Settings(fault) | Fault::Kept(fault))| fault)?;
        self.notes.extend(project.question.doubts_about_noise().iter().map(Note::of));
        self.notes.extend(project.question.overruled_settings().iter().map(Note::of));
        let options = project::options(&entries, list.is_some())?;
        self.notes.extend(list.and_then(|list| scale_note(list, &options)).map(Note::new));
        let all = settings::ALL.iter().chain(live::ALL).copied();
        let mut by_value = Vec::from_iter(all.filter(|setting| given.has(setting)));
        if import.demands.is_some() && list.is_none() {
            by_value.retain(|setting| !TRAFFIC.contains(setting));
        }
        Ok(Posed {
            project,
            entries: given.entries.clone(),
            network: name(&self.input.network),
            demands: given.demands.as_deref().map(name),
            arguments: given.arguments_about_files(),
            options,
            given: by_value,
        })
    }

    /// The demands of `--demands` or else the network's own, unless the user asks for generated
    /// traffic. `generator` is the setting to suggest for that.
    fn demands_to_use(
        &mut self,
        given: &Given,
        network: &Import,
        generator: &Setting,
    ) -> Result<Option<DemandList>, Error> {
        let is_replaced =
            given.demands.is_some() || TRAFFIC.iter().any(|setting| given.has(setting));
        if let Some(own) = &network.demands {
            let fate = if is_replaced {
                "are set aside".into()
            } else {
                format!("are used; --{} generates traffic in their place", generator.flag())
            };
            self.note(format!("The {} demands of {} {fate}.", own.count(), own.file));
        }
        Ok(self
            .given_demands(given, network)?
            .or_else(|| network.demands.clone().filter(|_| !is_replaced)))
    }

    fn given_demands(
        &mut self,
        given: &Given,
        network: &Import,
    ) -> Result<Option<DemandList>, Error> {
        let read = |path| self.demands(path, given.demand_columns.clone(), network);
        given.demands.as_deref().map(read).transpose()
    }
}

impl Given {
    fn has(&self, setting: &Setting) -> bool {
        self.entries.get(setting).is_some()
    }

    fn arguments_about_files(&self) -> Vec<String> {
        let mut arguments = self.main.arguments();
        if let Some(columns) = &self.demand_columns {
            arguments.push(format!("--demand-columns {}", listed(columns)));
        }
        arguments.extend(self.keep.as_ref().map(|plan| file_argument("keep", &name(plan))));
        let about_files = self.entries.iter().filter(|(setting, _)| {
            matches!(setting.kind, Kind::Table) || setting.section == Section::Listed
        });
        arguments.extend(about_files.filter_map(|(setting, text)| argument(setting, text)));
        arguments
    }
}

fn name(path: &Path) -> String {
    path.display().to_string()
}

/// Says how the numbers of a list become sizes, unless they are taken as they are.
fn scale_note(list: &DemandList, options: &Options) -> Option<String> {
    if options.rules.in_gbps() {
        let DemandUnit::Other(unit) = &list.unit else { return None };
        let unit = if unit.is_empty() { "units" } else { unit };
        let scale = readable(options.scale.or(list.gbps_per_unit()).unwrap_or(1.0));
        return Some(format!("Each of the file's {unit} counts as {scale} Gb/s (see --scale)."));
    }
    let scale = list.scale(options.scale, false, options.rules.slots);
    let unit = match &list.unit {
        DemandUnit::Slots if scale == 1.0 => return None,
        DemandUnit::Gbps => "Gb/s",
        DemandUnit::Other(unit) if !unit.is_empty() => unit,
        _ => "the file's unit",
    };
    let ways = if options.both_ways { "both ways" } else { "one way (see --both-ways)" };
    let rates = match list.gbps_per_unit() {
        Some(_) if options.scale.is_some() => {
            " To multiply the bit rates by --scale, and plan them as such, add --gbps."
        }
        Some(_) => " With --gbps they are planned as bit rates.",
        None => "",
    };
    let scale = readable(scale);
    Some(format!(
        "The scale is {scale}: slots = {scale} × demand in {unit}, rounded up (see --scale). Each demand runs {ways}.{rates}"
    ))
}
