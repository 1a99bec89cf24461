use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::physics::Quality;
use super::project::{in_unit, split};
use super::{
    Aim, Assessment, Bill, CoreRef, Demand, Demands, Ducts, Fault, Hop, Impact, Metres, Network,
    NodeId, Project, Reliability, Rules, Scenario, Settings, Slots, Traffic, each,
};
use crate::model::settings::Options;
use crate::model::{self, Segment, Service, Unit};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Score {
    pub fibres: u32,
    pub crosstalk: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub fibres: u32,
    pub crosstalk: u64,
    pub average_crosstalk: f64,
    pub order: Option<u32>,
    pub lower_bound: Option<u32>,
    pub optimal: Option<bool>,
    pub crosstalk_bound: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lightpath {
    pub source: NodeId,
    pub target: NodeId,
    pub slots: Slots,
    pub reserved: Slots,
    pub first_slot: Slots,
    pub cores: Vec<CoreRef>,
    pub signal: Option<Signal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signal {
    pub mbps: u32,
    pub modulation: usize,
}

/// The answer to the paper's problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub settings: Settings,
    pub traffic: Option<Traffic>,
    pub network: Arc<Network>,
    pub summary: Summary,
    pub lightpaths: Vec<Lightpath>,
    pub unserved: Vec<Demand>,
}

/// The answer to a project. Its plan lists the working lightpaths alone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    pub plan: Arc<Plan>,
    pub rules: Rules,
    pub ducts: Ducts,
    /// One for each lightpath, or none at all.
    pub backups: Arc<[Option<Lightpath>]>,
    pub kept: usize,
    pub cost_bound: Option<f64>,
    pub assessment: Assessment,
}

impl From<model::Summary> for Summary {
    fn from(summary: model::Summary) -> Self {
        let model::Summary {
            fibres,
            crosstalk,
            average_crosstalk,
            order,
            lower_bound,
            optimal,
            crosstalk_bound,
            ..
        } = summary;
        Self { fibres, crosstalk, average_crosstalk, order, lower_bound, optimal, crosstalk_bound }
    }
}

impl Summary {
    pub fn score(&self) -> Score {
        Score { fibres: self.fibres, crosstalk: self.crosstalk }
    }

    pub(super) fn with_bound(self, cost_bound: Option<f64>) -> model::Summary {
        let Self {
            fibres,
            crosstalk,
            average_crosstalk,
            order,
            lower_bound,
            optimal,
            crosstalk_bound,
        } = self;
        model::Summary {
            fibres,
            crosstalk,
            average_crosstalk,
            order,
            lower_bound,
            optimal,
            crosstalk_bound,
            cost_bound,
        }
    }
}

impl From<&Lightpath> for Service {
    fn from(lightpath: &Lightpath) -> Self {
        let Lightpath { source, target, slots, reserved, first_slot, cores, signal } =
            lightpath.clone();
        let size = signal.map_or(Unit::Slots.size(slots), |signal| Unit::Gbps.size(signal.mbps));
        let format = signal.map(|signal| signal.modulation);
        let working = Segment { cores, first_slot, slots, reserved, format }.into();
        Self { demand: model::Demand::new(source, target, size), working, backup: None }
    }
}

pub(super) fn services(lightpaths: &[Lightpath], backups: &[Option<Lightpath>]) -> Arc<[Service]> {
    let backup = |place: usize| Some(Service::from(backups.get(place)?.as_ref()?).working);
    let service = |(place, it)| Service { backup: backup(place), ..Service::from(it) };
    lightpaths.iter().enumerate().map(service).collect()
}

impl Lightpath {
    fn of(demand: &model::Demand, path: &model::Path) -> Self {
        let Segment { cores, first_slot, slots, reserved, format } = path.first().clone();
        let signal = format.map(|modulation| Signal { mbps: demand.size.amount(), modulation });
        Self {
            source: demand.source,
            target: demand.target,
            slots,
            reserved,
            first_slot,
            cores,
            signal,
        }
    }

    pub(super) fn demand(&self) -> Option<Demand> {
        let size = self.signal.map_or(self.slots, |signal| signal.mbps);
        (self.slots > 0).then_some(Demand { source: self.source, target: self.target, size })
    }

    pub fn lit(&self, guard: Slots) -> Range<Slots> {
        self.first_slot..self.first_slot + self.reserved - guard
    }

    pub fn route(&self) -> Vec<Hop> {
        self.cores.iter().map(|at| at.hop).collect()
    }

    pub fn path(&self, network: &Network) -> Vec<NodeId> {
        let reached = self.cores.iter().map(|at| network.ends(at.hop).1);
        std::iter::once(self.source).chain(reached).collect()
    }
}

impl From<&Outcome> for model::Plan {
    fn from(
        Outcome { plan, rules, ducts, backups, kept, cost_bound, assessment }: &Outcome,
    ) -> Self {
        let Options { catalogue, rules, solver, .. } = plan.settings.under(rules);
        Self {
            network: plan.network.with_ducts(ducts).into(),
            traffic: plan.traffic,
            services: services(&plan.lightpaths, backups),
            kept: *kept,
            unserved: in_unit(&plan.unserved, rules.unit),
            summary: plan.summary.with_bound(*cost_bound),
            assessment: assessment.clone(),
            catalogue,
            rules,
            solver,
        }
    }
}

/// The result is not assessed.
impl From<&Plan> for model::Plan {
    fn from(plan: &Plan) -> Self {
        (&Outcome::unassessed(plan.clone().into())).into()
    }
}

/// The plan must have no parallel links. Its names are left out.
impl From<&model::Plan> for Outcome {
    fn from(plan: &model::Plan) -> Self {
        let (settings, rules) = split(Options::of_plan(plan));
        let services = plan.services.iter();
        let backup = |it: &Service| Some(Lightpath::of(&it.demand, it.backup.as_ref()?));
        Self {
            plan: Arc::new(Plan {
                settings,
                traffic: plan.traffic,
                network: Arc::new((&*plan.network).into()),
                summary: plan.summary.into(),
                lightpaths: services
                    .clone()
                    .map(|it| Lightpath::of(&it.demand, &it.working))
                    .collect(),
                unserved: each(&plan.unserved),
            }),
            rules,
            ducts: (&*plan.network).into(),
            backups: if plan.has_backups() {
                services.map(backup).collect()
            } else {
                Arc::default()
            },
            kept: plan.kept,
            cost_bound: plan.summary.cost_bound,
            assessment: plan.assessment.clone(),
        }
    }
}

impl From<&model::Plan> for Plan {
    fn from(plan: &model::Plan) -> Self {
        Arc::unwrap_or_clone(Outcome::from(plan).plan)
    }
}

impl From<Arc<Plan>> for Outcome {
    fn from(plan: Arc<Plan>) -> Self {
        Self::unassessed(plan).assessed()
    }
}

impl Plan {
    pub fn demands(&self) -> Vec<Demand> {
        self.lightpaths.iter().filter_map(Lightpath::demand).chain(self.unserved.clone()).collect()
    }

    pub fn decibels(&self) -> Vec<Option<f64>> {
        model::Plan::from(self).decibels()
    }

    pub fn threshold(&self, lightpath: &Lightpath) -> Option<f64> {
        self.settings.physics.threshold(lightpath.signal.map(|signal| signal.modulation))
    }

    pub fn scenario(&self) -> Scenario {
        let listed = || Demands::Listed(self.demands().into());
        let demands = self.traffic.map_or_else(listed, Demands::Generated);
        Scenario { network: self.network.clone(), demands, settings: self.settings.clone() }
    }

    pub fn wasted_slots(&self) -> u64 {
        model::Plan::from(self).wasted_slots()
    }

    pub fn cores_by_link(&self) -> Vec<[u32; 2]> {
        model::Plan::from(self).cores_by_link()
    }

    pub fn fibres_by_link(&self) -> Vec<u32> {
        model::Plan::from(self).fibres_by_link()
    }
}

impl Outcome {
    pub fn unassessed(plan: Arc<Plan>) -> Self {
        let (rules, ducts, backups, assessment) = Default::default();
        Self { plan, rules, ducts, backups, kept: 0, cost_bound: None, assessment }
    }

    pub fn assessed(self) -> Self {
        Self { assessment: model::Plan::from(&self).assessed().assessment, ..self }
    }

    pub fn project(&self) -> Project {
        (&model::Plan::from(self).project()).into()
    }

    pub fn outlay(&self) -> f64 {
        if self.rules.minimise == Aim::Cost {
            self.assessment.cost
        } else {
            self.plan.summary.fibres.into()
        }
    }

    pub fn backup(&self, lightpath: usize) -> Option<&Lightpath> {
        self.backups.get(lightpath)?.as_ref()
    }

    pub fn protected(&self) -> impl Iterator<Item = usize> {
        (0..self.backups.len()).filter(|&place| self.backups[place].is_some())
    }

    pub fn working_of(&self, index: usize) -> Option<usize> {
        let backup = index.checked_sub(self.plan.lightpaths.len());
        backup.map_or(Some(index), |backup| self.protected().nth(backup))
    }

    /// The plan with the backups as lightpaths after its own.
    pub fn with_backups(&self) -> Arc<Plan> {
        let mut plan = self.plan.clone();
        if self.protected().next().is_some() {
            Arc::make_mut(&mut plan).lightpaths.extend(self.backups.iter().flatten().cloned());
        }
        plan
    }

    pub fn quality(&self, lightpath: &Lightpath, crosstalk_db: Option<f64>) -> Option<Quality> {
        // Programs call this for each lightpath, so the others are not converted.
        let network = Arc::new((&*self.plan.network).into());
        let project =
            self.plan.settings.under(&self.rules).into_project(network, model::Demands::none());
        let plan = model::Plan::unassessed(&project, Arc::default());
        plan.quality(Service::from(lightpath).working.first(), crosstalk_db)
    }

    pub fn shortest(&self) -> Vec<Metres> {
        model::Plan::from(self).shortest().into_iter().map(model::Length::metres).collect()
    }

    pub fn bill(&self) -> Bill {
        model::Plan::from(self).bill()
    }

    pub fn fibres_by_link(&self) -> Vec<u32> {
        model::Plan::from(self).fibres_by_link()
    }

    pub fn impacts(&self) -> Vec<Impact> {
        model::Plan::from(self).impacts()
    }

    pub fn availability(&self, reliability: Reliability) -> Vec<(usize, f64)> {
        model::Plan::from(self).availability(reliability)
    }

    pub fn rivals(&self) -> Vec<BTreeSet<usize>> {
        model::Plan::from(self).rivals()
    }
}

pub fn verify(plan: &Plan) -> Result<(), Fault> {
    verify_outcome(&Outcome::unassessed(plan.clone().into()))
}

/// The model cannot express some faults, so these are checked before the conversion.
pub fn verify_outcome(outcome: &Outcome) -> Result<(), Fault> {
    let Plan { network, lightpaths, .. } = &*outcome.plan;
    network.validate().map_err(|error| Fault(error.to_string().trim_end_matches('.').into()))?;
    if ![0, lightpaths.len()].contains(&outcome.backups.len()) {
        return Err(Fault("its backups do not match its lightpaths".into()));
    }
    let carries = |it: &Lightpath| (it.source, it.target, it.demand());
    let differs =
        |&place: &usize| outcome.backup(place).map(carries) != Some(carries(&lightpaths[place]));
    if let Some(place) = outcome.protected().find(differs) {
        let label = Service::from(&lightpaths[place]).demand.label(&(&**network).into());
        let number = place + 1;
        return Err(Fault(format!(
            "lightpath {number} ({label}) has a backup that does not carry the same demand"
        )));
    }
    crate::verify::verify(&outcome.into())
}

pub fn verify_demands(outcome: &Outcome, asked: &[Demand]) -> Result<(), Fault> {
    let plan = model::Plan::from(outcome);
    crate::verify::verify_demands(&plan, &in_unit::<Vec<_>>(asked, plan.rules.unit))
}
