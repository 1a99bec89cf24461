use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Aim, Diagnostic, Disjoint, Ducts, Error, Fibre, Lightpath, Method, Metres, Mode, Modulation,
    Network, NodeId, Outcome, Protection, Reach, Refusal, Traffic, each,
};
use crate::model::settings::Options;
use crate::model::{self, Catalogue, FibreKind, Length, LineSystem, Solver, Unit};

pub type Slots = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Demand {
    pub source: NodeId,
    pub target: NodeId,
    /// Slots or, if the settings have demands in Gb/s, Mb/s.
    pub size: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Demands {
    Generated(Traffic),
    Listed(Arc<[Demand]>),
    Reshaped { list: Arc<[Demand]>, x: Option<Slots>, ar: Option<f64> },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Physics {
    pub in_gbps: bool,
    pub modulations: Vec<Modulation>,
    pub skip_unreachable: bool,
    pub crosstalk_limit: bool,
    pub threshold_db: Option<f64>,
    pub coupling: f64,
    pub backscatter: f64,
    pub loss_db_per_km: f64,
    pub span_km: f64,
    pub weights: [u32; 3],
    pub layout: Option<Vec<(f64, f64)>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub mode: Mode,
    pub method: Method,
    pub cores: u32,
    pub slots: Slots,
    pub routes: u32,
    pub orders: u32,
    pub seed: u64,
    pub time_limit: Option<f64>,
    pub max_fibres: Option<u32>,
    pub alpha: Option<f64>,
    pub replay: Option<String>,
    pub guard: Slots,
    pub physics: Physics,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Rules {
    pub minimise: Aim,
    pub price_per_km: f64,
    pub price_per_fibre: f64,
    pub max_cost: Option<f64>,
    pub max_stretch: Option<f64>,
    pub protect: Protection,
    pub disjoint: Disjoint,
    pub reach: Reach,
    pub launch: Option<f64>,
    pub noise_figure: f64,
    pub margin: f64,
    pub snr_needed: Option<Vec<f64>>,
    pub baud: f64,
    pub spacing: f64,
    pub channels: u32,
    pub centre: f64,
    pub dispersion: f64,
    pub nonlinearity: f64,
}

/// The paper's problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub network: Arc<Network>,
    pub demands: Demands,
    pub settings: Settings,
}

/// A scenario with the rules, ducts and kept plan that the paper lacks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Project {
    pub scenario: Scenario,
    pub rules: Rules,
    pub ducts: Ducts,
    pub kept: Option<Arc<Kept>>,
}

/// An earlier plan that a project grows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    settings: Settings,
    lightpaths: Vec<Lightpath>,
    backups: Vec<Option<Lightpath>>,
    unserved: Vec<Demand>,
    installed: Vec<u32>,
}

/// The released settings and rules that hold the same values.
pub(super) fn split(options: Options) -> (Settings, Rules) {
    let Options { catalogue, rules, solver, .. } = options;
    let Catalogue { fibre, line, formats: modulations, snr_needed } = catalogue;
    let FibreKind {
        cores,
        layout,
        weights,
        coupling,
        backscatter,
        loss_db_per_km,
        dispersion,
        nonlinearity,
        price_per_km,
        price_per_fibre,
    } = fibre;
    let LineSystem { span_km, launch, noise_figure, baud, spacing, channels, centre } = line;
    let model::Rules {
        mode,
        slots,
        guard,
        unit,
        reach,
        margin,
        skip_unreachable,
        crosstalk_limit,
        threshold_db,
        max_stretch,
        protect,
        disjoint,
        minimise,
        max_fibres,
        max_cost,
        alpha,
    } = rules;
    let Solver { method, routes, orders, seed, time_limit, replay } = solver;
    let in_gbps = unit == Unit::Gbps;
    let physics = Physics {
        in_gbps,
        modulations,
        skip_unreachable,
        crosstalk_limit,
        threshold_db,
        coupling,
        backscatter,
        loss_db_per_km,
        span_km,
        weights,
        layout,
    };
    (
        Settings {
            mode,
            method,
            cores,
            slots,
            routes,
            orders,
            seed,
            time_limit,
            max_fibres,
            alpha,
            replay,
            guard,
            physics,
        },
        Rules {
            minimise,
            price_per_km,
            price_per_fibre,
            max_cost,
            max_stretch,
            protect,
            disjoint,
            reach,
            launch,
            noise_figure,
            margin,
            snr_needed,
            baud,
            spacing,
            channels,
            centre,
            dispersion,
            nonlinearity,
        },
    )
}

impl Settings {
    /// The inverse of [`split`].
    #[doc(hidden)]
    pub fn under(&self, rules: &Rules) -> Options {
        let Self {
            mode,
            method,
            cores,
            slots,
            routes,
            orders,
            seed,
            time_limit,
            max_fibres,
            alpha,
            replay,
            guard,
            physics,
        } = self.clone();
        let Physics {
            in_gbps,
            modulations: formats,
            skip_unreachable,
            crosstalk_limit,
            threshold_db,
            coupling,
            backscatter,
            loss_db_per_km,
            span_km,
            weights,
            layout,
        } = physics;
        let Rules {
            minimise,
            price_per_km,
            price_per_fibre,
            max_cost,
            max_stretch,
            protect,
            disjoint,
            reach,
            launch,
            noise_figure,
            margin,
            snr_needed,
            baud,
            spacing,
            channels,
            centre,
            dispersion,
            nonlinearity,
        } = rules.clone();
        let fibre = FibreKind {
            cores,
            layout,
            weights,
            coupling,
            backscatter,
            loss_db_per_km,
            dispersion,
            nonlinearity,
            price_per_km,
            price_per_fibre,
        };
        let line = LineSystem { span_km, launch, noise_figure, baud, spacing, channels, centre };
        let unit = Unit::gbps_if(in_gbps);
        Options {
            catalogue: Catalogue { fibre, line, formats, snr_needed },
            rules: model::Rules {
                mode,
                slots,
                guard,
                unit,
                reach,
                margin,
                skip_unreachable,
                crosstalk_limit,
                threshold_db,
                max_stretch,
                protect,
                disjoint,
                minimise,
                max_fibres,
                max_cost,
                alpha,
            },
            solver: Solver { method, routes, orders, seed, time_limit, replay },
            ..Options::usual(unit)
        }
    }

    pub fn fibre(&self) -> Result<Fibre, Error> {
        Ok(self.under(&Rules::default()).catalogue.cross_section()?)
    }

    pub fn switch_to(&mut self, method: Method) {
        (self.method, self.replay) = (method, None);
        (self.time_limit, self.max_fibres, self.alpha) = (None, None, None);
    }

    pub fn validate(&self) -> Result<(), Error> {
        Ok(self.under(&Rules::default()).check()?)
    }
}

impl Default for Settings {
    fn default() -> Self {
        split(Options::default()).0
    }
}

impl Default for Physics {
    fn default() -> Self {
        Settings::default().physics
    }
}

impl Default for Rules {
    fn default() -> Self {
        split(Options::default()).1
    }
}

impl Physics {
    pub fn usual_guard(&self) -> Slots {
        Options::usual(Unit::gbps_if(self.in_gbps)).rules.guard
    }

    pub fn cores(&self) -> Option<u32> {
        self.layout.as_ref().map(|layout| layout.len() as u32)
    }

    pub fn modulation_for(&self, metres: Metres) -> Option<usize> {
        let reaches = |(_, it): &(usize, &Modulation)| it.reach_km >= metres as f64 / 1000.0;
        let reaching = self.modulations.iter().enumerate().filter(reaches);
        Some(reaching.min_by(|a, b| b.1.gbps_per_slot.total_cmp(&a.1.gbps_per_slot))?.0)
    }

    pub fn threshold(&self, modulation: Option<usize>) -> Option<f64> {
        let format = modulation.and_then(|place| self.modulations.get(place));
        format.map(|format| format.threshold_db).or(self.threshold_db)
    }

    pub fn leaks(&self, metres: Metres) -> [f64; 2] {
        let settings = Settings { physics: self.clone(), ..Settings::default() };
        let link = model::Link::new(0, 1, Length::from_metres(metres));
        settings.under(&Rules::default()).catalogue.leaks(&link)
    }
}

impl From<&model::Demand> for Demand {
    fn from(demand: &model::Demand) -> Self {
        Self { source: demand.source, target: demand.target, size: demand.size.amount() }
    }
}

pub(super) fn in_unit<List: FromIterator<model::Demand>>(demands: &[Demand], unit: Unit) -> List {
    demands.iter().map(|it| model::Demand::new(it.source, it.target, unit.size(it.size))).collect()
}

impl From<&model::Demands> for Demands {
    fn from(demands: &model::Demands) -> Self {
        match demands {
            model::Demands::Generated(traffic) => Self::Generated(*traffic),
            model::Demands::Listed(list) => Self::Listed(each(&**list)),
            model::Demands::Reshaped { list, x, ar } => {
                Self::Reshaped { list: each(&**list), x: *x, ar: *ar }
            }
        }
    }
}

impl Demands {
    fn in_unit(&self, unit: Unit) -> model::Demands {
        match self {
            Self::Generated(traffic) => model::Demands::Generated(*traffic),
            Self::Listed(list) => model::Demands::Listed(in_unit(list, unit)),
            Self::Reshaped { list, x, ar } => {
                model::Demands::Reshaped { list: in_unit(list, unit), x: *x, ar: *ar }
            }
        }
    }

    pub fn traffic(&self) -> Option<Traffic> {
        if let Self::Generated(traffic) = self { Some(*traffic) } else { None }
    }

    pub fn reshaped(&self, new_x: Option<Slots>, new_ar: Option<f64>) -> Self {
        (&self.in_unit(Unit::Slots).reshaped(new_x, new_ar)).into()
    }

    pub fn count(&self) -> usize {
        self.in_unit(Unit::Slots).count()
    }
}

impl From<&Project> for model::Project {
    fn from(Project { scenario, rules, ducts, kept }: &Project) -> Self {
        let network = Arc::new(scenario.network.with_ducts(ducts));
        let options = scenario.settings.under(rules);
        let demands = scenario.demands.in_unit(options.rules.unit);
        let mut project = options.into_project(network.clone(), demands);
        project.question.kept = kept.as_ref().map(|kept| kept.on(network).into());
        project
    }
}

impl From<&model::Project> for Project {
    fn from(project @ model::Project { question, .. }: &model::Project) -> Self {
        let (settings, rules) = split(Options::of(project));
        let network = Arc::new((&*question.network).into());
        Self {
            scenario: Scenario { network, demands: (&question.demands).into(), settings },
            rules,
            ducts: (&*question.network).into(),
            kept: question.kept.as_deref().map(|kept| Arc::new(kept.into())),
        }
    }
}

impl From<Scenario> for Project {
    fn from(scenario: Scenario) -> Self {
        Self::new(scenario, Rules::default())
    }
}

impl Scenario {
    pub fn with(&self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut changed = self.clone();
        change(&mut changed.settings);
        changed
    }

    pub fn check(&self) -> Result<(), Error> {
        Ok(Project::from(self.clone()).check()?)
    }

    pub fn checked_demands(&self) -> Result<Vec<Demand>, Error> {
        Ok(Project::from(self.clone()).demands()?)
    }

    pub fn orders_worth(&self, usual_orders: u32) -> u32 {
        Project::from(self.clone()).orders_worth(usual_orders)
    }
}

impl Project {
    pub fn new(scenario: Scenario, rules: Rules) -> Self {
        Self { scenario, rules, ducts: Ducts::default(), kept: None }
    }

    /// The project in the model, if its network is valid here: the model would take a link twice.
    pub(super) fn validated(&self) -> Result<model::Project, Refusal> {
        let project = model::Project::from(self);
        Options::of(&project).check()?;
        self.scenario.network.validate()?;
        Ok(project)
    }

    pub fn with(&self, change: impl FnOnce(&mut Settings)) -> Self {
        self.with_scenario(self.scenario.with(change))
    }

    pub fn with_scenario(&self, scenario: Scenario) -> Self {
        Self { scenario, ..self.clone() }
    }

    pub fn switch_to(&mut self, method: Method) {
        self.scenario.settings.switch_to(method);
        self.rules.max_cost = None;
    }

    pub fn check(&self) -> Result<(), Refusal> {
        Ok(self.validated()?.check()?)
    }

    pub fn demands(&self) -> Result<Vec<Demand>, Refusal> {
        Ok(each(&self.validated()?.demands()?))
    }

    pub fn is_the_papers(&self) -> bool {
        model::Project::from(self).question.suits_literal_pass()
    }

    pub fn orders_worth(&self, usual_orders: u32) -> u32 {
        model::Project::from(self).orders_worth(usual_orders)
    }

    pub fn unused_prices(&self) -> Option<Diagnostic> {
        model::Project::from(self).question.unused_prices()
    }

    pub fn slow_start(&self) -> Option<Diagnostic> {
        model::Project::from(self).slow_start()
    }

    pub fn lapsed_protection(&self) -> Option<Diagnostic> {
        model::Project::from(self).question.lapsed_protection()
    }

    pub fn doubts_about_noise(&self) -> Vec<Diagnostic> {
        model::Project::from(self).question.doubts_about_noise()
    }
}

impl From<&model::Kept> for Kept {
    fn from(model::Kept { plan, installed }: &model::Kept) -> Self {
        let outcome = Outcome::from(plan);
        let super::Plan { settings, lightpaths, unserved, .. } = super::Plan::clone(&outcome.plan);
        let backups = (0..lightpaths.len()).map(|place| outcome.backup(place).cloned()).collect();
        Self { settings, lightpaths, backups, unserved, installed: installed.clone() }
    }
}

impl Kept {
    pub fn new(earlier: &Outcome, network: &Network) -> Result<Self, Refusal> {
        Ok((&model::Kept::new(&earlier.into(), &Arc::new(network.into()))?).into())
    }

    fn on(&self, network: Arc<model::Network>) -> model::Kept {
        let options = self.settings.under(&Rules::default());
        let project = options.into_project(network, model::Demands::none());
        let services = super::plan::services(&self.lightpaths, &self.backups);
        let unserved = in_unit(&self.unserved, project.question.rules.unit);
        let plan = model::Plan { unserved, ..model::Plan::unassessed(&project, services) };
        model::Kept { plan, installed: self.installed.clone() }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn demands(&self) -> Vec<Demand> {
        self.lightpaths.iter().filter_map(Lightpath::demand).collect()
    }
}
