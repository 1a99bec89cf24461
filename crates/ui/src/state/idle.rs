//! Settings that have no effect on the present project, or not the one that the user may expect.

use contraflow_core::model::settings::{self, Setting};
use contraflow_core::model::{Kept, Project};
use contraflow_figures::text::words::{counted, rounded};
use contraflow_formats::sketch::DemandUnit;

use crate::state::alert;
use crate::state::draft::Draft;
use crate::state::fields::{self, Values};
use crate::state::form::{self, ControlState};
use crate::state::shape::Shape;

/// The changed settings that have no effect, each with a note. Their controls stay visible.
pub fn settings(draft: &Draft) -> Vec<(&'static Setting, String)> {
    let options = draft.options();
    let note = |setting: &'static Setting| match ControlState::of(setting, &options) {
        ControlState::Active => None,
        // The page runs the paper's method beside any other, and for the AR charts.
        _ if *setting == settings::ORDERS => None,
        _ => options
            .idle(setting)
            .or_else(|| Some(setting.idle_because("on this page it is only for search or exact"))),
    };
    changed(&draft.values).filter_map(|setting| Some((setting, note(setting)?.cause))).collect()
}

pub fn notes(draft: &Draft) -> Vec<String> {
    settings(draft).into_iter().map(|(_, note)| note).collect()
}

/// Warnings about settings that may not do what the user expects.
pub fn warnings(draft: &Draft, project: &Project) -> Vec<String> {
    const COPY: &str = "The added demands have the random seed of the kept plan, so they repeat its own. Change “Random seed” for others.";
    let kept = draft.kept_plan(project.question.rules.mode);
    let renamed = kept.and_then(|kept| Kept::renamed_links(kept, &project.question.network));
    let of_core =
        [project.question.unused_prices(), project.slow_start(), renamed].into_iter().flatten();
    let of_core = of_core
        .chain(project.question.doubts_about_noise())
        .chain(project.question.overruled_settings())
        .map(|it| alert::worded(&it));
    let copy = draft.repeats_kept_demands().then(|| COPY.into());
    of_core.chain([waiting_demands(draft), other_unit(draft), copy].into_iter().flatten()).collect()
}

fn waiting_demands(draft: &Draft) -> Option<String> {
    let drawing = draft.has_drawn_demands().then(|| draft.drawing())?;
    let waiting = drawing.demands.len() - drawing.routable_demands().len();
    (waiting > 0)
        .then(|| format!("Left out until links join their ends: {}.", counted(waiting, "demand")))
}

/// The note for a list in slots that is planned in Gb/s, or the other way round.
fn other_unit(draft: &Draft) -> Option<String> {
    let (list, options) = (draft.file_list()?, draft.options());
    let (one, usual) = match (&list.unit, options.rules.in_gbps()) {
        (DemandUnit::Slots, true) => ("slot", 1.0),
        (DemandUnit::Gbps, false) => ("Gb/s", list.usual_scale(options.rules.slots)),
        _ => return None,
    };
    let (scale, unit) = (rounded(options.scale.unwrap_or(usual)), form::unit(&options));
    Some(format!("Each {one} of {} counts as {scale} {unit}. “Scale” changes that.", list.file))
}

/// Whether a setting would be idle unless crosstalk is shown in dB.
pub fn needs_decibels(draft: &Draft) -> bool {
    let options = draft.options();
    let is_for_decibels = |it| options.idle(it).is_none() && options.idle_in_counts(it).is_some();
    options.rules.in_gbps()
        || options.rules.crosstalk_limit
        || changed(&draft.values).any(is_for_decibels)
}

/// The plain settings that are not at their defaults. The other shapes have a control that shows
/// whether they count.
pub fn changed(values: &Values) -> impl Iterator<Item = &'static Setting> {
    settings::ALL.iter().copied().filter(|setting| {
        let Some(field) = fields::named(setting.name) else { return false };
        let text = values.get(setting.name);
        let usual = setting.default_text(form::in_gbps(values)).unwrap_or_default();
        Shape::of(setting) == Shape::Plain && text != field.default && text != usual
    })
}
