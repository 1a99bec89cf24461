//! What becomes of the draft when files are opened, another network is chosen, or a plan is to grow.

use contraflow_core::model::settings::{self, GBPS_LIKE_A_SLOT};
use contraflow_core::model::{Aim, Link, Unit};
use contraflow_formats::import::DemandList;
use contraflow_formats::sketch::DemandUnit;
use contraflow_formats::writers::physical;
use contraflow_worker::Contents;

use crate::state::alert::Alert;
use crate::state::draft::{self, Draft, FROM_FILE, GENERATED, LIST_FIELDS};
use crate::state::drawing::DRAWN;
use crate::state::files::Files;
use crate::state::form;

impl Draft {
    /// Chooses what has just been opened. Fails if the files do not go together.
    pub fn with_opened(&self, files: Files) -> Result<Self, Alert> {
        let contents = files.contents.clone().unwrap_or_default();
        let Contents {
            placed_network: placed,
            demands,
            readings,
            has_new_network,
            has_new_demands,
            ..
        } = &*contents;
        if placed.is_none() && demands.is_none() && !readings.is_empty() {
            return Err(Alert::about_files(
                "That is a list of nodes. Open it together with the links between them.",
            ));
        }
        let mut draft = Self { files, ..self.clone() };
        if *has_new_network {
            draft.values.set("network", FROM_FILE);
            draft.follow_network(self);
        }
        if let Some(list) = demands.as_ref().filter(|_| *has_new_demands) {
            draft.misfit().map_or(Ok(()), |reason| Err(Alert::about_files(reason)))?;
            draft.choose_list(list, self.files.list(), contents.has_new_plan);
        }
        if let Some(formats) = &contents.modulations {
            if !draft.is_listed() {
                form::set_unit(&mut draft.values, true);
            }
            draft.values.reset(settings::REACH.name);
            draft.values.set("modulations", &physical::write_modulations(formats));
        }
        if let Some(layout) = &contents.layout {
            form::set_layout(&mut draft.values, &physical::write_layout(layout));
        }
        let is_priced = placed
            .as_ref()
            .is_some_and(|placed| placed.network.links.iter().any(Link::bears_on_cost));
        let options = draft.options();
        let weighs_fibres = options.rules.alpha.is_some() && options.applies(&settings::ALPHA);
        if *has_new_network && is_priced && !weighs_fibres {
            draft.values.reset(settings::ALPHA.name);
            draft.values.set(settings::MINIMISE.name, Aim::Cost.name());
        }
        for plan in contents.plans.iter().filter(|_| contents.has_new_plan) {
            draft.values.reset("keep");
            form::describe(&mut draft.values, &draft::as_a_whole(plan));
        }
        if draft.values.get("view") == "lesson" {
            draft.values.reset("view");
        }
        Ok(draft)
    }

    /// Chooses a file's demands. The list's fields, such as the scale, stay unless the list is a plan's
    /// or the unit differs.
    fn choose_list(&mut self, list: &DemandList, before: Option<&DemandList>, is_planned: bool) {
        self.values.set("demands", FROM_FILE);
        if is_planned || before.is_some_and(|before| before.unit != list.unit) {
            LIST_FIELDS.into_iter().for_each(|name| self.values.reset(name));
        }
        // Keep the chosen unit if there is a scale in it, or if the list is in neither slots nor Gb/s.
        let is_scaled = !self.values.get(settings::SCALE.name).is_empty();
        if !is_scaled && !matches!(list.unit, DemandUnit::Other(_)) {
            form::set_unit(&mut self.values, list.unit == DemandUnit::Gbps);
        }
    }

    /// Why the open list of demands cannot be planned on the chosen network.
    pub fn misfit(&self) -> Option<String> {
        let list = self.files.list()?;
        let resolved = list.demands_on(
            &self.placed_network()?.network,
            Unit::Slots,
            list.usual_scale(1),
            false,
        );
        Some(resolved.err()?.to_string())
    }

    /// Whether the open list of demands goes with the chosen network. One that came in the file of a
    /// network goes with no built-in one.
    fn has_fitting_list(&self) -> bool {
        let Some(contents) = &self.files.contents else { return false };
        let is_alone =
            |file: &str| contents.readings.iter().all(|it| it.file != file || it.counts.links == 0);
        let is_free = self
            .files
            .list()
            .is_some_and(|list| self.values.get("network") == FROM_FILE || is_alone(&list.file));
        is_free && !(self.keeps() && contents.are_demands_planned) && self.misfit().is_none()
    }

    /// After a change of network, chooses the user's own demands if they go with it. Generated ones
    /// stay if the user had preferred them `before`.
    pub fn follow_network(&mut self, before: &Self) {
        let has_table = self.is_drawn() && !self.values.get("drawn-demands").is_empty();
        let was_declined = before.values.get("demands") == GENERATED && before.has_fitting_list();
        let listed = if !was_declined && self.has_fitting_list() { FROM_FILE } else { GENERATED };
        self.values.set("demands", if has_table { DRAWN } else { listed });
    }

    /// After a change of unit, keeps a list in slots as heavy as it was `before`.
    pub fn follow_unit(&mut self, before: &Self) {
        let in_gbps = form::in_gbps(&self.values);
        let is_in_slots = self.file_list().is_some_and(|list| list.unit == DemandUnit::Slots);
        if is_in_slots && in_gbps != form::in_gbps(&before.values) {
            let factor = f64::from(GBPS_LIKE_A_SLOT);
            let scale = before.values.get(settings::SCALE.name).parse().unwrap_or(1.0);
            let scale = if in_gbps { scale * factor } else { scale / factor };
            if scale != 1.0 {
                self.values.set(settings::SCALE.name, &scale.to_string());
            }
        }
    }

    /// Chooses the demands to add to a kept plan, whose own are served already. Returns a note if the
    /// seed had to change.
    pub fn choose_added_demands(&mut self) -> Option<String> {
        self.keeps().then_some(())?;
        if self.files.contents.as_ref()?.are_demands_planned {
            self.choose_demands(GENERATED);
        }
        self.repeats_kept_demands().then_some(())?;
        let seed = self.options().solver.seed.wrapping_add(1);
        self.values.set(settings::SEED.name, &seed.to_string());
        Some(format!(
            "The plan grows by further generated demands. Their random seed is now {seed}, as the old one would repeat the plan’s own."
        ))
    }

    /// Once a plan no longer grows, gives back the seed that [`Self::choose_added_demands`] changed.
    pub fn stop_growing(&mut self, before: &Self) {
        let Some(kept) = before.kept_plan(before.modes()[0]) else { return };
        let seed = kept.solver.seed;
        if !self.is_listed() && self.options().solver.seed == seed.wrapping_add(1) {
            self.values.set(settings::SEED.name, &seed.to_string());
        }
    }

    /// Whether the generated demands have the seed of the plan that they are added to.
    pub fn repeats_kept_demands(&self) -> bool {
        let Some(kept) = self.kept_plan(self.modes()[0]) else { return false };
        !self.is_listed()
            && (kept.traffic.is_some() || kept.kept > 0)
            && kept.solver.seed == self.options().solver.seed
    }
}
