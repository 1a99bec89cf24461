//! The sweep that the fields of the Studies view describe.

use std::str::FromStr;

use contraflow_core::model::settings::{self, Kind, Section, Setting};
use contraflow_core::model::{Diagnostic, Method, Mode, Project};
use contraflow_core::sweeps::{Sweep, Variable};
use contraflow_formats::writers;
use contraflow_formats::writers::results::Experiment;

use crate::state::alert::{self, Alert};
use crate::state::draft::Draft;
use crate::state::fields::{self, Part, Values};
use crate::state::{choices, form, run_store};

const WHOLE: &str = "a whole number that is not negative";

/// The draft without the settings that a sweep has fields of its own for.
pub fn base(draft: &Draft) -> Draft {
    let mut base = draft.clone();
    for setting in settings::ALL {
        let is_own = [&settings::METHOD, &settings::ORDERS, &settings::MAX_COST].contains(setting);
        if (is_own || setting.section == Section::Optimiser)
            && fields::named(setting.name).is_some()
        {
            base.values.reset(setting.name);
        }
    }
    base
}

/// The key of the sweep's stored runs. More seeds only add runs, so they do not count.
pub fn key(draft: &Draft) -> String {
    run_store::key(
        "sweep",
        &base(draft),
        draft.values.of_part(Part::Page).filter(|(name, _)| is_own_field(name)),
    )
}

/// Whether a field is one of the sweep's form, other than its seeds.
pub fn is_own_field(name: &str) -> bool {
    ["over", "values"].contains(&name) || name.starts_with("sweep-") || name.starts_with("with-")
}

/// Sets a threshold if a sweep over the coupling lacks one, and returns a note that says so. Such a
/// sweep limits the crosstalk, which for demands in slots needs a threshold.
pub fn supply_threshold(values: &mut Values) -> Option<String> {
    const USUAL: &str = "-25";
    let is_lacking = form::swept_variable(values) == Variable::Coupling
        && !form::in_gbps(values)
        && values.get(settings::THRESHOLD.name).is_empty();
    is_lacking.then(|| {
        values.set(settings::THRESHOLD.name, USUAL);
        format!("This sweep needs the most crosstalk that a demand bears, so “Threshold” is now {USUAL} dB. It is under Settings, in Physical layer.")
    })
}

pub fn methods(values: &Values) -> Vec<Method> {
    Method::ALL.iter().copied().filter(|method| is_ticked(values, method.name())).collect()
}

fn is_ticked(values: &Values, mode_or_method: &str) -> bool {
    values.is_ticked(&choices::tick_field(mode_or_method))
}

pub fn experiment(draft: &Draft) -> Result<Experiment, Alert> {
    let experiment = unchecked_experiment(draft)?;
    base(draft).project()?;
    match experiment.sweep.check() {
        Ok(()) => Ok(experiment),
        Err(refusal) => {
            let diagnostic = Diagnostic::from(refusal);
            let sound = sound_values(&experiment);
            let swept = experiment.sweep.over.setting();
            // If no value would do, the fault lies with the setting that the refusal names.
            if sound.is_none() && diagnostic.setting.is_some_and(|setting| setting != swept) {
                return Err(draft.alert(&diagnostic));
            }
            Err(Alert::about("values", alert::worded(&diagnostic) + &sound.unwrap_or_default()))
        }
    }
}

/// Names the values that can be planned, if some can and some cannot.
fn sound_values(experiment: &Experiment) -> Option<String> {
    const MOST_TRIED: usize = 30;
    let values = &experiment.sweep.values;
    let is_sound = |&&value: &&f64| {
        let mut alone = experiment.clone();
        alone.sweep.values = vec![value];
        alone.sweep.check().is_ok()
    };
    let sound = Vec::from_iter(values.iter().take(MOST_TRIED).filter(is_sound).map(f64::to_string));
    (1..values.len().min(MOST_TRIED))
        .contains(&sound.len())
        .then(|| format!(" Or keep just the values {}.", sound.join(", ")))
}

pub fn unchecked_experiment(draft: &Draft) -> Result<Experiment, Alert> {
    let values = &draft.values;
    let project = base(draft).unchecked_project()?;
    let methods = methods(values);
    let modes = match &project.question.kept {
        Some(kept) => vec![kept.plan.rules.mode],
        None => Mode::ALL.iter().copied().filter(|mode| is_ticked(values, mode.name())).collect(),
    };
    let mut base = project.clone();
    if methods.iter().any(|method| method.is_greedy()) {
        base.solver.orders = read(values, "sweep-orders", WHOLE)?;
    }
    if !values.get("sweep-seconds").is_empty() && methods.iter().any(|method| !method.is_greedy()) {
        base.solver.time_limit = Some(read(values, "sweep-seconds", "a number")?);
    }
    let sweep = Sweep {
        base,
        over: form::swept_variable(values),
        values: numbers(values.get("values"))?,
        seeds: read(values, "seeds", WHOLE)?,
        designs: Sweep::designs(&modes, &methods),
    };
    Ok(Experiment {
        sweep,
        network: if draft.is_drawn() { "network.csv" } else { draft.network_name() }.into(),
        demands: match draft.has_drawn_demands() {
            true => Some("demands.csv".into()),
            false => draft.list().map(|list| list.file.clone()),
        },
        options: further_arguments(draft, &project).join(" "),
    })
}

/// The command-line arguments beyond a run's settings: how the list was read, and further files.
pub fn further_arguments(draft: &Draft, project: &Project) -> Vec<String> {
    let given = form::entries(&draft.values, draft.is_listed());
    let changed = writers::settings::entries(project);
    let of_list = given.iter().filter(|(setting, _)| setting.section == Section::Listed);
    let tables = changed.iter().filter(|(setting, _)| matches!(setting.kind, Kind::Table));
    let as_file =
        |setting: &Setting| writers::settings::argument(setting, &format!("{}.csv", setting.name));
    of_list
        .filter_map(|(setting, text)| writers::settings::argument(setting, text))
        .chain(tables.filter_map(|(setting, _)| as_file(setting)))
        .chain(project.question.kept.as_ref().map(|_| "--keep plan.json".into()))
        .collect()
}

fn numbers(text: &str) -> Result<Vec<f64>, Alert> {
    let number = |word: &str| {
        let message = || format!("“{word:.40}” is not a number. List numbers, such as 1, 2.5, 4.");
        word.parse().map_err(|_| Alert::about("values", message()))
    };
    text.split([',', ';', ' ']).filter(|word| !word.is_empty()).map(number).collect()
}

fn read<T: FromStr>(values: &Values, name: &'static str, expected: &str) -> Result<T, Alert> {
    let text = values.get(name);
    text.parse().map_err(|_| match text {
        "" => Alert::about(name, format!("This is empty. Enter {expected}.")),
        _ => Alert::about(name, format!("“{text:.40}” will not do here. Enter {expected}.")),
    })
}
