use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::Connection;
use super::bound::Borders;
use super::kept::{self, Numbering};
use super::routes::{Pair, PairFinder};
use crate::model::{
    Demand, FailureSet, Failures, Fibre, Hop, Impairment, Kept, LinkId, Method, Mode, Network,
    NodeId, Objective, Optics, Pass, Project, Protection, Question, Refusal, Route, RouteSet,
    Rules, Tariff, limits,
};
use crate::routing::{RouteRequest, Sifted, Survey, Surveyor, added_routes, sift};
use crate::state::{Blocked, LightpathId, NetworkState, Placement, Solution};

/// A checked project with its connections and candidate routes, ready for its method.
///
/// A connection's lightpath has the number of the connection, and the backups come after them all.
pub struct Problem {
    pub(crate) project: Project,
    pub(crate) adjacency: Vec<Vec<(NodeId, Hop)>>,
    pub(crate) fibre: Fibre,
    pub(crate) tariff: Tariff,
    pub(crate) optics: Optics,
    pub(crate) failures: Failures,
    /// The demands that are new to the plan, and that some format reaches.
    pub(super) served: Vec<Demand>,
    pub(super) unserved: Vec<Demand>,
    /// The kept connections come first.
    pub(crate) connections: Vec<Connection>,
    pub(super) numbering: Numbering,
    pub(crate) route_set: RouteSet,
    pub(crate) pairs: Vec<Pair>,
    borders: OnceLock<Borders>,
    least_cost: OnceLock<Option<Box<Problem>>>,
}

/// Connections with one key have the same choice of routes.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PairKey {
    /// The target sorts first, as routes are found for one target after another.
    target: NodeId,
    source: NodeId,
    reach: Impairment,
    /// A kept connection has a choice of its own.
    kept: Option<usize>,
}

impl Problem {
    pub fn new(project: &Project) -> Result<Self, Refusal> {
        let kept = project.question.kept.as_deref();
        let problem = Self::pose(project, project.demands_for_method()?, kept)?;
        if kept.is_some() && problem.light_kept(&mut problem.empty_state()).is_err() {
            let fault = "some of it lies right at its threshold of crosstalk".into();
            return Err(Refusal::KeptAgainst { fault, cure: None });
        }
        Ok(problem)
    }

    /// Builds the problem only if the method is greedy and the tuned pass suffices.
    /// A program that calls only this is far smaller.
    pub fn for_tuned_pass(project: &Project) -> Option<Self> {
        (Pass::of(&project.question) == Pass::Tuned && project.solver.method.is_greedy())
            .then_some(())?;
        Self::pose(project, project.demands().ok()?, None).ok()
    }

    fn pose(project: &Project, demands: Vec<Demand>, kept: Option<&Kept>) -> Result<Self, Refusal> {
        let question @ Question { network, catalogue, rules, .. } = &project.question;
        let Sifted { served, unserved } = sift(question, demands)?;
        let numbering = kept.map(Numbering::of).unwrap_or_default();
        let mut connections =
            kept.map(|kept| kept::connections(kept, &numbering)).unwrap_or_default();
        connections.extend(Connection::all(
            &served,
            rules.mode,
            kept.map_or(0, |kept| kept.plan.services.len()),
        ));
        let mut problem = Self {
            project: project.clone(),
            adjacency: network.adjacency(),
            fibre: catalogue.cross_section()?,
            tariff: Tariff::new(question),
            optics: Optics::new(network, catalogue, rules),
            failures: Failures::new(network, rules.disjoint),
            served,
            unserved,
            connections,
            numbering,
            route_set: RouteSet::of(project),
            pairs: Vec::new(),
            borders: OnceLock::new(),
            least_cost: OnceLock::new(),
        };
        problem.find_routes()?;
        Ok(problem)
    }

    pub(crate) fn question(&self) -> &Question {
        &self.project.question
    }

    #[inline]
    pub(crate) fn rules(&self) -> &Rules {
        &self.project.question.rules
    }

    pub(crate) fn network(&self) -> &Network {
        &self.question().network
    }

    #[inline]
    pub(crate) fn mode(&self) -> Mode {
        self.rules().mode
    }

    pub(crate) fn seed(&self) -> u64 {
        self.project.solver.seed
    }

    pub(crate) fn has_crosstalk_limit(&self) -> bool {
        self.rules().crosstalk_limit
    }

    pub(crate) fn has_kept(&self) -> bool {
        self.question().kept.is_some()
    }

    pub(crate) fn objective(&self) -> Objective {
        Objective::of(self.rules(), &self.tariff)
    }

    /// The borders are worked out by the first step that needs them.
    pub(crate) fn borders(&self) -> &Borders {
        self.borders.get_or_init(|| Borders::new(self))
    }

    /// The network with no fibres.
    pub(crate) fn empty_state(&self) -> NetworkState<'_> {
        NetworkState::new(self.question(), &self.fibre, &self.tariff, &self.optics)
    }

    /// The network with no fibres, heedless of the crosstalk limit.
    pub(crate) fn unlimited_state(&self) -> NetworkState<'_> {
        NetworkState::without_limit(self.question(), &self.fibre, &self.tariff)
    }

    /// The network with just the kept lightpaths.
    pub(crate) fn kept_state(&self) -> NetworkState<'_> {
        let mut state = self.empty_state();
        self.light_kept(&mut state).expect("they were lit when the problem was checked");
        state
    }

    pub(crate) fn light_kept(&self, state: &mut NetworkState) -> Result<(), Blocked> {
        self.kept_lightpaths()
            .try_for_each(|(id, placement)| self.light(state, id, placement.clone()))
    }

    /// Places a lightpath or, once that is there, its backup.
    #[inline(always)]
    pub(crate) fn light(
        &self,
        state: &mut NetworkState,
        id: LightpathId,
        placement: Placement,
    ) -> Result<(), Blocked> {
        let working = self.protected_by(id).and_then(|working| state.lightpath(working));
        match working.and_then(|working| self.triggers(&working.route)) {
            Some(triggers) => state.share(id, placement, triggers),
            None => state.place(id, placement),
        }
    }

    /// The failures that activate the backup of this working route, if backups share slots.
    pub(crate) fn triggers(&self, working: &[Hop]) -> Option<FailureSet> {
        self.is_shared().then(|| self.failures.breaking(working))
    }

    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        self.rules().protect == Protection::Shared
    }

    pub(crate) fn solution(&self, state: NetworkState) -> Solution {
        state.into_solution(self.connections.len())
    }

    /// How many numbers the lightpaths and backups take.
    #[inline]
    pub(crate) fn lightpaths(&self) -> usize {
        let may_have_backups =
            self.rules().protect != Protection::None || self.question().kept.is_some();
        self.connections.len() * (1 + usize::from(may_have_backups))
    }

    #[inline]
    pub(crate) fn backup_of(&self, connection: usize) -> LightpathId {
        self.connections.len() + connection
    }

    /// The connection whose backup this is, if it is one.
    #[inline]
    pub(crate) fn protected_by(&self, id: LightpathId) -> Option<usize> {
        id.checked_sub(self.connections.len())
    }

    /// Where an earlier plan put this lightpath or backup, which must not move.
    #[inline]
    pub(crate) fn kept(&self, id: LightpathId) -> Option<&Placement> {
        match self.protected_by(id) {
            Some(connection) => self.connections[connection].kept_backup(),
            None => self.connections[id].kept_working(),
        }
    }

    pub(crate) fn kept_lightpaths(&self) -> impl Iterator<Item = (LightpathId, &Placement)> {
        (0..self.lightpaths()).filter_map(|id| Some((id, self.kept(id)?)))
    }

    /// The fibres, or conventional pairs, that an earlier plan lights in a link.
    pub(crate) fn kept_fibres(&self, link: LinkId) -> usize {
        self.numbering.count(link)
    }

    /// Whether a method has nothing to choose for a connection.
    pub(crate) fn is_settled(&self, connection: &Connection) -> bool {
        connection.kept.is_some()
            && (connection.kept_backup().is_some() || !self.is_protected(connection))
    }

    pub(crate) fn is_protected(&self, connection: &Connection) -> bool {
        !connection.backup_widths.is_empty()
    }

    pub(crate) fn slots(&self) -> usize {
        self.rules().slots as usize
    }

    pub(crate) fn links(&self) -> usize {
        self.question().network.links.len()
    }

    #[inline]
    pub(crate) fn guard(&self) -> usize {
        self.rules().guard as usize
    }

    #[inline]
    pub(crate) fn channel(&self, hop: Hop) -> Hop {
        self.rules().mode.channel(hop)
    }

    /// Whether a route is short enough for a pair's lightpaths, in length and in reach.
    pub(crate) fn may_work_on(&self, request: RouteRequest, route: &[Hop]) -> bool {
        request.may_work_on(route, &self.question().network, &self.optics)
    }

    /// A connection's candidate routes.
    #[inline]
    pub(crate) fn routes(&self, connection: &Connection) -> &[Route] {
        &self.pairs[connection.pair].routes[..self.widths(connection).len()]
    }

    /// The slots that a connection holds on each of its candidate routes.
    #[inline]
    pub(crate) fn widths<'a>(&self, connection: &'a Connection) -> &'a [usize] {
        &connection.widths[..connection.widths.len().min(self.pairs[connection.pair].candidates)]
    }

    /// The backups of the candidate route at this place, and the slots held on each.
    #[inline]
    pub(crate) fn backups<'a>(
        &'a self,
        connection: &'a Connection,
        place: usize,
    ) -> Option<(&'a [Route], &'a [usize])> {
        let widths = connection.backup_widths.get(place)?;
        Some((&self.pairs[connection.pair].backups[place], widths))
    }

    /// The problem as least cost poses it. A search may list more routes than that method has.
    pub(crate) fn as_least_cost(&self) -> Option<&Self> {
        if self.route_set != RouteSet::Listed {
            return Some(self);
        }
        let pose = || Self::new(&self.project.with(|it| it.switch_to(Method::LeastCost)));
        self.least_cost.get_or_init(|| pose().ok().map(Box::new)).as_deref()
    }

    /// The working routes that the optimiser must keep to, if it may not seek others.
    pub(crate) fn confined_to(&self, connection: &Connection) -> Option<&[Route]> {
        let is_free =
            matches!(self.route_set, RouteSet::Any | RouteSet::Lawful) && connection.kept.is_none();
        (!is_free).then(|| &self.pairs[connection.pair].routes[..])
    }

    /// The slots that a connection holds on the route at this place of its pair's list, if it fits there.
    #[inline]
    pub(crate) fn width_on(&self, connection: &Connection, place: usize) -> Option<usize> {
        if self.optics.has_formats() {
            connection.widths.get(place).copied()
        } else {
            Some(connection.width)
        }
    }

    fn find_routes(&mut self) -> Result<(), Refusal> {
        let optics = &self.optics;
        let is_by_reach = !self.project.has_one_list_for_all_sizes();
        let mut members: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, connection) in self.connections.iter().enumerate() {
            let Connection { source, target, .. } = *connection;
            let reach = if is_by_reach { optics.reach(connection.size()) } else { Impairment::MAX };
            let kept = connection.kept.as_ref().map(|_| index);
            members.entry(PairKey { target, source, reach, kept }).or_default().push(index);
        }
        let surveys = self.survey(&members)?;
        let mut finder = PairFinder::new(self, members.len());
        let mut found = Vec::new();
        for ((key, members), survey) in members.into_iter().zip(surveys) {
            let least = survey.least_impairment;
            let pair = finder.pair(&self.connections[members[0]], survey, key.reach);
            found.push((pair, members, least));
        }
        for (pair, members, least) in found {
            for member in members {
                let connection = &mut self.connections[member];
                let size = connection.size();
                let widths = |routes: &Vec<Route>| {
                    let width = |route: &Route| optics.width(size, optics.of_route(route));
                    Vec::from_iter(routes.iter().map_while(width))
                };
                connection.pair = self.pairs.len();
                connection.width = optics.width(size, least).unwrap_or_default();
                connection.widths = widths(&pair.routes);
                connection.backup_widths = pair.backups.iter().map(widths).collect();
                if let Some((working, backup)) = connection.kept.as_deref() {
                    connection.width = working.width;
                    connection.widths = vec![working.width];
                    if let Some(backup) = backup {
                        connection.backup_widths = vec![vec![backup.width]];
                    }
                }
            }
            self.pairs.push(pair);
        }
        Ok(())
    }

    /// Surveys each pair, which tells if a job is too large before the other routes are sought.
    fn survey(&self, members: &BTreeMap<PairKey, Vec<usize>>) -> Result<Vec<Survey>, Refusal> {
        let Question { network, catalogue, rules, .. } = self.question();
        // A backup is longer, and there are several for each route.
        let with_backups = if self.rules().protect == Protection::None { 1 } else { 3 };
        let mut surveyor = Surveyor::new(self.question(), &self.optics);
        let mut is_used = vec![false; network.links.len()];
        let mut surveys = Vec::new();
        let mut bytes = 0;
        for (key, members) in members {
            let survey = surveyor.survey(key.source, key.target);
            let Survey { route, least_impairment, .. } = &survey;
            for &member in members {
                let size = self.connections[member].size();
                let width = self.optics.width(size, *least_impairment).unwrap_or(0);
                bytes += bytes_per_hop(width, &self.project) * route.len() as u64 * with_backups;
            }
            bytes += self.bytes_for_parallel_links(route, members.len());
            for hop in route {
                // However little a link carries, it gets tables for a whole fibre.
                if !std::mem::replace(&mut is_used[hop.link()], true) {
                    bytes += u64::from(catalogue.fibre.cores * rules.slots) * 16;
                }
            }
            if bytes > limits::MEMORY {
                return Err(Refusal::TooMuchMemory { limit_mb: limits::MEMORY >> 20 });
            }
            surveys.push(survey);
        }
        Ok(surveys)
    }

    /// A guess at the memory of the further routes that parallel links give a pair, and of their widths.
    fn bytes_for_parallel_links(&self, shortest: &[Hop], connections: usize) -> u64 {
        let links = shortest.iter().map(|&hop| {
            let (from, to) = self.network().ends(hop);
            self.adjacency[from].iter().filter(|step| step.0 == to).count()
        });
        let sequences = self.project.solver.routes as usize;
        let added = added_routes(sequences, links);
        let is_protected = self.rules().protect != Protection::None;
        let with_backups = added * if is_protected { 2 * sequences + added } else { 1 };
        with_backups as u64 * (64 + 8 * (2 * shortest.len() + connections) as u64)
    }
}

/// A generous guess at what one hop of a connection costs in tables, routes and plans.
fn bytes_per_hop(width: usize, project: &Project) -> u64 {
    let tables = if project.question.rules.crosstalk_limit { 64 } else { 16 };
    tables * width as u64 + 8 * u64::from(project.solver.routes) + 64
}
