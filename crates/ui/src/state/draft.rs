//! The project as the user has given it, right or wrong. A link holds one, and undo restores one.

use std::borrow::Cow;

use contraflow::internal::{Fault, Parts};
use contraflow_core::model::settings::{self, Options};
use contraflow_core::model::{Cure, Demands, Diagnostic, Mode, Plan, Project, Question, builtin};
use contraflow_formats::import::{DemandList, project};
use contraflow_worker::PlacedNetwork;

use crate::state::alert::Alert;
use crate::state::drawing::{self, DRAWN, Drawing};
use crate::state::fields::{Part, Values};
use crate::state::files::{self, Files};
use crate::state::provenance::{Provenance, Stop};
use crate::state::{choices, form};

/// The value of `network` and of `demands` that chooses the open files.
pub const FROM_FILE: &str = "file";
pub const GENERATED: &str = "generated";
/// The fields that say how a list of demands is to be taken.
pub const LIST_FIELDS: [&str; 4] = ["scale", "both-ways", "list-x", "list-ar"];

/// The default is what a link means by leaving everything out.
#[derive(Clone, Default, PartialEq)]
pub struct Draft {
    pub values: Values,
    pub files: Files,
    /// How the project's plans were made. A change of project clears it.
    pub provenance: Provenance,
}

impl Draft {
    /// What the page opens on: a load that is heavy enough for asymmetry to show.
    pub fn first_example() -> Self {
        let mut draft = Self::default();
        draft.values.set(settings::X.name, "40");
        draft
    }

    /// Whether both drafts have the same project, however their plans were made.
    pub fn has_same_project(&self, other: &Self) -> bool {
        self.files == other.files
            && self.values.of_part(Part::Project).eq(other.values.of_part(Part::Project))
    }

    /// The project of another draft, with the rest of the page as it is here.
    pub fn with_project_of(&self, other: &Self) -> Self {
        let mut values = self.values.clone();
        for (name, text) in other.values.of_part(Part::Project) {
            values.set(name, text);
        }
        Self { values, ..other.clone() }
    }

    pub fn uses_files(&self) -> bool {
        self.keeps()
            || ["network", "demands"].into_iter().any(|name| self.values.get(name) == FROM_FILE)
    }

    /// Whether the open plans are to grow.
    pub fn keeps(&self) -> bool {
        self.values.is_ticked("keep")
    }

    /// The plan that the design of this mode grows.
    pub fn kept_plan(&self, mode: Mode) -> Option<&Plan> {
        self.files.plans().iter().find(|plan| self.keeps() && plan.rules.mode == mode)
    }

    pub fn placed_network(&self) -> Option<PlacedNetwork> {
        match self.values.get("network") {
            FROM_FILE => self.files.placed_network().cloned(),
            DRAWN => Some(Drawing::read(&self.values)?.placed_network(self.network_name())),
            name => files::built_in_network(name),
        }
    }

    /// The chosen network's name, as the command line would be given it.
    pub fn network_name(&self) -> &str {
        match (self.values.get("network"), self.files.placed_network()) {
            (FROM_FILE, Some(placed)) => &placed.name,
            (DRAWN, _) => self.values.get(drawing::NAME),
            (name, _) => name,
        }
    }

    pub fn network_title(&self) -> String {
        match self.values.get("network") {
            FROM_FILE | DRAWN => self.network_name().into(),
            name => builtin::title(name),
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.values.get("network") == DRAWN
    }

    /// The chosen network as a drawing, whether or not it is one yet.
    pub fn drawing(&self) -> Drawing {
        match self.is_drawn() {
            true => Drawing::read(&self.values).unwrap_or_default(),
            false => self.placed_network().as_ref().map(Drawing::of).unwrap_or_default(),
        }
    }

    pub fn has_drawn_demands(&self) -> bool {
        self.is_drawn() && self.values.get("demands") == DRAWN
    }

    /// What a half-drawn network still needs for a plan. This is a hint, not an error.
    pub fn lack(&self) -> Option<&'static str> {
        let drawing = self.is_drawn().then(|| Drawing::read(&self.values))??;
        if drawing.links.is_empty() {
            return Some("Draw two nodes and a link between them, and the plan follows.");
        }
        (self.has_drawn_demands() && drawing.routable_demands().is_empty())
            .then_some("Add a demand between two nodes that links join, and the plan follows.")
    }

    pub fn is_listed(&self) -> bool {
        self.has_drawn_demands() || self.file_list().is_some()
    }

    /// The chosen list of demands; none if they are generated.
    pub fn list(&self) -> Option<Cow<'_, DemandList>> {
        if !self.has_drawn_demands() {
            return self.file_list().map(Cow::Borrowed);
        }
        let drawing = self.drawing();
        let demands = drawing.routable_demands();
        let rows = Vec::from_iter(demands.iter().map(|it| (it.ends[0], it.ends[1], it.size)));
        let list = DemandList::of_rows("My table", form::in_gbps(&self.values), &rows);
        Some(Cow::Owned(list.with_names(demands.iter().map(|demand| demand.name.as_deref()))))
    }

    pub fn file_list(&self) -> Option<&DemandList> {
        self.files.list().filter(|_| self.values.get("demands") == FROM_FILE)
    }

    /// The designs to compare: at least one. A kept plan grows only in its own mode.
    pub fn modes(&self) -> Vec<Mode> {
        let all = || Mode::ALL.iter().copied();
        let kept = Vec::from_iter(all().filter(|&mode| self.kept_plan(mode).is_some()));
        let is_on = |&mode: &Mode| {
            choices::mode_switch(mode).is_none_or(|switch| self.values.is_ticked(switch))
        };
        if kept.is_empty() { all().filter(is_on).collect() } else { kept }
    }

    /// The draft's `project` in one mode. The limits on fibres and cost bind only the first mode.
    pub fn design(&self, project: &Project, mode: Mode) -> Project {
        let mut design = project.clone();
        let Question { rules, kept, .. } = &mut design.question;
        if mode != rules.mode {
            (rules.mode, rules.max_fibres, rules.max_cost) = (mode, None, None);
            // The first design has been checked, and plans that are open together have one network.
            *kept = self.kept_plan(mode).and_then(|_| self.assemble(mode).ok()?.question.kept);
        }
        design
    }

    /// The settings as far as they can be read.
    pub fn options(&self) -> Options {
        form::options(&self.values, self.is_listed())
    }

    /// The first design's checked project.
    pub fn project(&self) -> Result<Project, Alert> {
        let project = self.unchecked_project()?;
        project.check().map_err(|refusal| self.alert(&refusal.into()))?;
        Ok(project)
    }

    pub fn unchecked_project(&self) -> Result<Project, Alert> {
        self.assemble(self.modes()[0])
    }

    fn assemble(&self, mode: Mode) -> Result<Project, Alert> {
        let absence = match self.is_drawn() {
            true => {
                "The drawing in this link is damaged; the link may have been cut short. Ask for the whole of it, or choose a network."
            }
            false => "Choose or open a network.",
        };
        let placed = self.placed_network().ok_or_else(|| Alert::about_files(absence))?;
        if !self.is_listed() && self.values.get("demands") != GENERATED {
            let message = "The link does not hold its demands. Open them, or choose Generated.";
            return Err(Alert::about("demands", message));
        }
        let list = self.list();
        let parts = Parts {
            network: placed.network,
            demands: list.as_deref(),
            entries: &form::entries(&self.values, self.is_listed()),
            kept: self.kept_plan(mode),
        };
        let mut project = parts.assemble().map_err(|fault| match fault {
            Fault::Settings(diagnostic) => self.alert(&diagnostic),
            Fault::Kept(mut diagnostic) => {
                diagnostic.cures.push(Cure::Do("untick “Grow the opened plan”".into()));
                Alert::about("keep", diagnostic.to_string())
            }
        })?;
        if self.keeps() && project.question.kept.is_none() {
            let message = "There is no plan to keep. Open a saved one, or untick this.";
            return Err(Alert::about("keep", message));
        }
        project.question.rules.mode = mode;
        Ok(project)
    }

    pub fn alert(&self, diagnostic: &Diagnostic) -> Alert {
        Alert::of(diagnostic, self.is_listed())
    }

    /// Chooses where the demands come from, and resets the fields that scale or reshape a list.
    pub fn choose_demands(&mut self, choice: &str) {
        self.values.set("demands", choice);
        LIST_FIELDS.into_iter().for_each(|name| self.values.reset(name));
    }

    /// The plans in open plan files or an opened project file that answer this project.
    pub fn stated_plans(&self, project: &Project) -> Vec<Plan> {
        let plans = self.files.plans().iter().filter(|_| self.values.get("network") == FROM_FILE);
        let mut stated: Vec<Plan> = Vec::new();
        for plan in self.provenance.saved.iter().chain(plans) {
            let mode = plan.rules.mode;
            let is_first = stated.iter().all(|other| other.rules.mode != mode);
            stated.extend((is_first && self.describes(plan, project)).then(|| plan.clone()));
        }
        stated
    }

    /// Whether `plan` answers `project`. A file can hold a setting that the page leaves out, such as
    /// a time limit on least cost, so the settings are compared as the fields would give them.
    fn describes(&self, plan: &Plan, project: &Project) -> bool {
        let mut theirs = as_a_whole(plan);
        let mode = plan.rules.mode;
        // A stopped plan states the orders that were tried, not the number asked for.
        if let Some(&Stop::Orders { tried, .. }) = self.provenance.stops.get(mode)
            && tried == plan.solver.orders
        {
            theirs.solver.orders = project.solver.orders;
        }
        let mut values = self.values.clone();
        form::describe(&mut values, &theirs);
        let is_listed = theirs.question.demands.traffic().is_none();
        let Ok(options) = project::options(&form::entries(&values, is_listed), is_listed) else {
            return false;
        };
        let theirs = options.into_project(theirs.question.network, theirs.question.demands);
        let [theirs, own] = [&theirs, project].map(|project| self.design(project, mode));
        // A file lists the demands as they were planned, however they were given.
        let alike = theirs.with(|it| it.question.demands = own.question.demands.clone());
        let sorted = |project: &Project| {
            let mut demands = project.demands().ok()?;
            demands.sort();
            Some(demands)
        };
        alike == own && (theirs == own || is_listed && sorted(&theirs) == sorted(&own))
    }
}

/// The project that a plan answers, with any kept demands among the others, as its file lists them.
pub fn as_a_whole(plan: &Plan) -> Project {
    let listed = || Demands::Listed(plan.demands().cloned().collect());
    plan.project_for(plan.traffic.map_or_else(listed, Demands::Generated))
}
