//! The answer to a question.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::service::mirrors;
use super::{
    Aim, Catalogue, CoreRef, Demand, Demands, Failure, Kept, Mode, Network, Obstacle, Project,
    Question, Rules, Segment, Service, Solver, Traffic,
};

/// What every method returns. A plan holds all that is needed to check it and to make it again,
/// and is cheap to clone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    /// The network, whose ducts count the kept fibres as installed.
    pub network: Arc<Network>,
    pub catalogue: Catalogue,
    pub rules: Rules,
    pub solver: Solver,
    /// The recipe of the demands, if they were generated.
    pub traffic: Option<Traffic>,
    /// The kept services, then one for each demand in the order given, and then the returns of size 0.
    pub services: Arc<[Service]>,
    /// The number of services that are kept from an earlier plan.
    pub kept: usize,
    /// The demands that no format reaches, if the rules let the plan leave them out.
    pub unserved: Vec<Demand>,
    pub summary: Summary,
    pub assessment: Assessment,
}

/// What a method states about its plan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub fibres: u32,
    /// The paper's score, summed over all fibres and all ordered pairs of cores.
    pub crosstalk: u64,
    /// The crosstalk for each slot that the demands need.
    pub average_crosstalk: f64,
    /// Which order of a greedy method made the plan, counting from 1.
    pub order: Option<u32>,
    /// No plan has fewer fibres. The bounds of `exact` hold only on its candidate routes.
    pub lower_bound: Option<u32>,
    /// Whether `exact` has proved that no plan on its routes is better.
    pub optimal: Option<bool>,
    /// No plan has less crosstalk, unless it has more fibres than `exact` aimed at.
    pub crosstalk_bound: Option<u64>,
    /// No plan under the same rules costs less.
    pub cost_bound: Option<f64>,
}

/// The figures that a planner asks of any plan, which all follow from the services.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    pub new_fibres: u32,
    /// The price of the new fibres.
    pub cost: f64,
    /// The length of all fibres that are lit.
    pub fibre_km: f64,
    /// The largest ratio of a working route's length to that of the shortest between its ends.
    pub max_stretch: f64,
    /// The largest share of the traffic that one failure takes down.
    pub worst_cut: f64,
    /// The first failure that takes down that share, unless all traffic survives every failure.
    pub worst_failure: Option<Failure>,
    /// If protection was asked for: the place of each service that has no backup, and why.
    pub unprotected: Arc<[(usize, Obstacle)]>,
}

/// One segment of a plan, with the service that it belongs to.
#[derive(Clone, Copy, Debug)]
pub struct Lightpath<'a> {
    /// The place of its service in the plan.
    pub service: usize,
    pub is_backup: bool,
    pub demand: &'a Demand,
    pub segment: &'a Segment,
}

impl Summary {
    pub(crate) fn new(fibres: u32, crosstalk: u64, services: &[Service]) -> Self {
        let slots = services.iter().map(|service| u64::from(service.working.first().slots));
        let average_crosstalk = crosstalk as f64 / slots.sum::<u64>().max(1) as f64;
        Self { fibres, crosstalk, average_crosstalk, ..Self::default() }
    }
}

impl Plan {
    /// A plan with the settings of a project and these services. Its figures are still to be filled in.
    pub fn unassessed(Project { question, solver }: &Project, services: Arc<[Service]>) -> Self {
        Self {
            network: question.network_with_kept(),
            catalogue: question.catalogue.clone(),
            rules: question.rules.clone(),
            solver: solver.clone(),
            traffic: None,
            services,
            kept: 0,
            unserved: Vec::new(),
            summary: Summary::default(),
            assessment: Assessment::default(),
        }
    }

    /// The project that the plan answers.
    pub fn project(&self) -> Project {
        let demands = match self.traffic {
            Some(traffic) if self.kept == 0 => Demands::Generated(traffic),
            _ => Demands::Listed(self.demands_from(self.kept).cloned().collect()),
        };
        let kept = (self.kept > 0).then(|| Arc::new(Kept::within(self)));
        self.project_for(demands).with(|project| project.question.kept = kept)
    }

    /// A project with the plan's network and settings, for other demands and with nothing kept.
    pub fn project_for(&self, demands: Demands) -> Project {
        let Self { network, catalogue, rules, solver, .. } = self.clone();
        Project { question: Question { network, demands, kept: None, catalogue, rules }, solver }
    }

    /// The demands that are served, and then the unserved.
    pub fn demands(&self) -> impl Iterator<Item = &Demand> {
        self.demands_from(0)
    }

    fn demands_from(&self, first: usize) -> impl Iterator<Item = &Demand> {
        let asked = self.services.iter().skip(first).filter(|service| service.is_asked());
        asked.map(|service| &service.demand).chain(&self.unserved)
    }

    /// All the light that the fibres carry: the working paths, and then the backups. A lightpath is
    /// known by its place in this order.
    pub fn lightpaths(&self) -> impl Iterator<Item = Lightpath<'_>> {
        [false, true].into_iter().flat_map(move |is_backup| {
            self.services.iter().enumerate().flat_map(move |(place, service)| {
                let path = if is_backup { service.backup.as_ref() } else { Some(&service.working) };
                let segments = path.map_or(&[][..], |path| path.segments()).iter();
                let demand = &service.demand;
                segments.map(move |segment| Lightpath {
                    service: place,
                    is_backup,
                    demand,
                    segment,
                })
            })
        })
    }

    pub fn lightpath(&self, place: usize) -> Option<Lightpath<'_>> {
        self.lightpaths().nth(place)
    }

    pub fn has_backups(&self) -> bool {
        self.services.iter().any(|service| service.backup.is_some())
    }

    /// For each service, the place of its mirror image. Only the conventional mode has any.
    pub(crate) fn mirrors(&self) -> Vec<Option<usize>> {
        match self.rules.mode {
            Mode::Co => mirrors(&self.services),
            Mode::Counter | Mode::OneWay => vec![None; self.services.len()],
        }
    }

    /// The most crosstalk, in dB, that a segment bears, if that is known.
    pub fn threshold(&self, segment: &Segment) -> Option<f64> {
        let format = segment.format.and_then(|place| self.catalogue.formats.get(place));
        format.map(|format| format.threshold_db).or(self.rules.threshold_db)
    }

    /// What the plan's aim counts: its fibres, or its cost.
    pub fn outlay(&self) -> f64 {
        match self.rules.minimise {
            Aim::Fibres => self.summary.fibres.into(),
            Aim::Cost => self.assessment.cost,
        }
    }

    /// The slots that lightpaths hold but that no demand needs, guard bands apart.
    pub fn wasted_slots(&self) -> u64 {
        let wasted = |segment: &Segment| segment.reserved - self.rules.guard - segment.slots;
        self.lightpaths().map(|lightpath| u64::from(wasted(lightpath.segment))).sum()
    }

    /// Every core that a lightpath uses, once for each such lightpath.
    pub fn lit_cores(&self) -> impl Iterator<Item = &CoreRef> {
        self.lightpaths().flat_map(|lightpath| &lightpath.segment.cores)
    }

    /// The number of cores in use in each link, forward and backward.
    pub fn cores_by_link(&self) -> Vec<[u32; 2]> {
        let mut cores = vec![[0; 2]; self.network.links.len()];
        for at in BTreeSet::from_iter(self.lit_cores()) {
            cores[at.hop.link()][usize::from(!at.hop.is_forward())] += 1;
        }
        cores
    }

    /// For each link, the numbers of the fibres that are lit, in rising order.
    pub fn lit_fibres(&self) -> Vec<Vec<u32>> {
        let mut fibres = vec![BTreeSet::new(); self.network.links.len()];
        for at in self.lit_cores() {
            fibres[at.hop.link()].insert(at.fibre);
        }
        fibres.into_iter().map(Vec::from_iter).collect()
    }

    /// The number of fibres that are lit in each link.
    pub fn fibres_by_link(&self) -> Vec<u32> {
        self.lit_fibres().iter().map(|fibres| fibres.len() as u32).collect()
    }
}
