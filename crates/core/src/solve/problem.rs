use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::Connection;
use super::bound::Borders;
use super::kept::{self, Numbering};
use super::routes::{Pair, PairFinder, RouteSet};
use crate::model::{
    Demand, Error, FailureSet, Failures, Fibre, Hop, Impairment, LinkId, Metres, Mode, Network,
    NodeId, Objective, Optics,
};
use crate::model::{Kept, Project, Protection, Refusal, Route, Scenario, Settings, Tariff, limits};
use crate::routing::{Request, Sifted, Survey, Surveyor, sift};
use crate::state::{Blocked, LightpathId, NetworkState, Placement, Solution};

/// A checked project with its connections and candidate routes, ready for its method.
///
/// A connection's lightpath has the number of the connection, and the backups come after them all.
pub struct Problem {
    pub(crate) project: Project,
    pub(crate) fibre: Fibre,
    pub(crate) tariff: Tariff,
    pub(crate) optics: Optics,
    pub(crate) failures: Failures,
    pub(super) unserved: Vec<Demand>,
    /// The kept ones first.
    pub(crate) connections: Vec<Connection>,
    pub(super) numbering: Numbering,
    pub(crate) route_set: RouteSet,
    pub(crate) pairs: Vec<Pair>,
    borders: OnceLock<Borders>,
}

/// Connections with one key have the same choice of routes.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PairKey {
    /// First, as routes are found for one target after another.
    target: NodeId,
    source: NodeId,
    reach: Impairment,
    /// A kept connection has a choice of its own.
    kept: Option<usize>,
}

impl Problem {
    pub fn of(project: &Project) -> Result<Self, Refusal> {
        let kept = project.kept.as_deref();
        let problem = Self::pose(project, project.demands_for_method()?, kept)?;
        if kept.is_some() && problem.light_kept(&mut problem.empty_state()).is_err() {
            let fault = "some of it lies right at its threshold of crosstalk".into();
            return Err(Refusal::KeptAgainst { fault, cure: None });
        }
        Ok(problem)
    }

    /// As [`Self::of`], for a greedy method with no kept plan, shared backups or crosstalk limit.
    /// A program that calls only this is far smaller.
    pub fn quick(project: &Project) -> Option<Self> {
        (project.is_quick() && project.scenario.settings.method.is_greedy()).then_some(())?;
        Self::pose(project, project.demands().ok()?, None).ok()
    }

    fn pose(project: &Project, demands: Vec<Demand>, kept: Option<&Kept>) -> Result<Self, Refusal> {
        let Scenario { network, settings, .. } = &project.scenario;
        let Sifted { served, unserved } = sift(project, demands)?;
        let numbering = kept.map(Numbering::of).unwrap_or_default();
        let mut connections =
            kept.map(|kept| kept::connections(kept, &numbering)).unwrap_or_default();
        connections.extend(Connection::all(
            &served,
            settings.mode,
            kept.map_or(0, |kept| kept.lightpaths.len()),
        ));
        let mut problem = Self {
            project: project.clone(),
            fibre: settings.fibre()?,
            tariff: Tariff::new(project),
            optics: Optics::new(network, settings, &project.rules),
            failures: Failures::new(network, &project.ducts, project.rules.disjoint),
            unserved,
            connections,
            numbering,
            route_set: RouteSet::of(project),
            pairs: Vec::new(),
            borders: OnceLock::new(),
        };
        problem.find_routes()?;
        Ok(problem)
    }

    pub fn scenario(&self) -> &Scenario {
        &self.project.scenario
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.scenario().settings
    }

    pub(crate) fn network(&self) -> &Network {
        &self.scenario().network
    }

    #[inline]
    pub(crate) fn mode(&self) -> Mode {
        self.settings().mode
    }

    pub(crate) fn seed(&self) -> u64 {
        self.settings().seed
    }

    pub(crate) fn has_crosstalk_limit(&self) -> bool {
        self.settings().physics.crosstalk_limit
    }

    pub(crate) fn has_kept(&self) -> bool {
        self.project.kept.is_some()
    }

    pub(crate) fn objective(&self) -> Objective {
        Objective::of(&self.project, &self.tariff)
    }

    /// Worked out by the first step that needs them.
    pub(crate) fn borders(&self) -> &Borders {
        self.borders.get_or_init(|| Borders::new(self))
    }

    /// Its network with no fibres.
    pub(crate) fn empty_state(&self) -> NetworkState<'_> {
        NetworkState::new(self.scenario(), &self.fibre, &self.tariff, &self.optics)
    }

    /// The same, heedless of the crosstalk limit.
    pub(crate) fn unlimited_state(&self) -> NetworkState<'_> {
        NetworkState::without_limit(self.scenario(), &self.fibre, &self.tariff)
    }

    /// Its network with just the kept lightpaths.
    pub(crate) fn kept_state(&self) -> NetworkState<'_> {
        let mut state = self.empty_state();
        self.light_kept(&mut state).expect("they were lit when the problem was checked");
        state
    }

    pub(crate) fn light_kept(&self, state: &mut NetworkState) -> Result<(), Blocked> {
        let mut kept = (0..self.lightpaths()).filter_map(|id| Some((id, self.kept(id)?)));
        kept.try_for_each(|(id, placement)| self.light(state, id, placement.clone()))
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
        match working.and_then(|working| self.waking(&working.route)) {
            Some(waking) => state.share(id, placement, waking),
            None => state.place(id, placement),
        }
    }

    /// If backups share slots: the failures that wake that of this working route.
    pub(crate) fn waking(&self, working: &[Hop]) -> Option<FailureSet> {
        self.is_shared().then(|| self.failures.breaking(working))
    }

    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        self.project.rules.protect == Protection::Shared
    }

    pub(crate) fn solution(&self, state: NetworkState) -> Solution {
        state.into_solution(self.connections.len())
    }

    /// How many numbers its lightpaths and backups take.
    #[inline]
    pub(crate) fn lightpaths(&self) -> usize {
        let may_have_backups =
            self.project.rules.protect != Protection::None || self.project.kept.is_some();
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

    /// The fibres, or conventional pairs, that an earlier plan lights in a link.
    pub(crate) fn kept_fibres(&self, link: LinkId) -> usize {
        self.numbering.count(link)
    }

    /// Whether a method has nothing to choose for it.
    pub(crate) fn is_settled(&self, connection: &Connection) -> bool {
        connection.kept.is_some()
            && (connection.kept_backup().is_some() || !self.is_protected(connection))
    }

    pub(crate) fn is_protected(&self, connection: &Connection) -> bool {
        !connection.backup_widths.is_empty()
    }

    pub(crate) fn slots(&self) -> usize {
        self.settings().slots as usize
    }

    pub(crate) fn links(&self) -> usize {
        self.scenario().network.links.len()
    }

    #[inline]
    pub(crate) fn guard(&self) -> usize {
        self.settings().guard as usize
    }

    #[inline]
    pub(crate) fn channel(&self, hop: Hop) -> Hop {
        self.settings().mode.channel(hop)
    }

    pub(crate) fn metres(&self, route: &[Hop]) -> Metres {
        self.scenario().network.metres(route.iter().copied())
    }

    /// Whether a route is short enough for a pair's lightpaths, in length and in reach.
    pub(crate) fn may_work_on(&self, request: Request, route: &[Hop]) -> bool {
        request.may_work_on(route, &self.scenario().network, &self.optics)
    }

    /// Its candidate routes.
    #[inline]
    pub(crate) fn routes(&self, connection: &Connection) -> &[Route] {
        &self.pairs[connection.pair].routes[..self.widths(connection).len()]
    }

    /// The slots that it holds on each of its candidate routes.
    #[inline]
    pub(crate) fn widths<'a>(&self, connection: &'a Connection) -> &'a [usize] {
        &connection.widths[..connection.widths.len().min(self.pairs[connection.pair].candidates)]
    }

    /// The backups of the candidate route at this place, and the slots that it holds on each.
    #[inline]
    pub(crate) fn backups<'a>(
        &'a self,
        connection: &'a Connection,
        place: usize,
    ) -> Option<(&'a [Route], &'a [usize])> {
        let widths = connection.backup_widths.get(place)?;
        Some((&self.pairs[connection.pair].backups[place], widths))
    }

    /// The working routes that the optimiser must keep to, if it may not seek others.
    pub(crate) fn confined_to(&self, connection: &Connection) -> Option<&[Route]> {
        let is_free =
            matches!(self.route_set, RouteSet::Any | RouteSet::Lawful) && connection.kept.is_none();
        (!is_free).then(|| &self.pairs[connection.pair].routes[..])
    }

    /// The slots that it holds on the route at this place of its pair's list, if it fits there.
    #[inline]
    pub(crate) fn width_on(&self, connection: &Connection, place: usize) -> Option<usize> {
        if self.settings().physics.in_gbps {
            connection.widths.get(place).copied()
        } else {
            Some(connection.width)
        }
    }

    fn find_routes(&mut self) -> Result<(), Error> {
        let optics = &self.optics;
        // The paper's lists serve all sizes, and each size takes the first routes that it fits.
        let is_by_reach = !self.project.is_the_papers();
        let mut members: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, connection) in self.connections.iter().enumerate() {
            let Connection { source, target, .. } = *connection;
            let reach = if is_by_reach { optics.reach(connection.size()) } else { Impairment::MAX };
            let kept = connection.kept.as_ref().map(|_| index);
            members.entry(PairKey { target, source, reach, kept }).or_default().push(index);
        }
        let surveys = self.survey(&members)?;
        let mut finder =
            PairFinder::new(&self.project, &self.tariff, optics, &self.failures, members.len());
        for ((key, members), survey) in members.into_iter().zip(surveys) {
            let least = survey.least_impairment;
            let pair = finder.pair(&self.connections[members[0]], survey, key.reach);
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

    /// One for each pair. They tell if a job is too large, before its other routes are sought.
    fn survey(&self, members: &BTreeMap<PairKey, Vec<usize>>) -> Result<Vec<Survey>, Error> {
        let Scenario { network, settings, .. } = self.scenario();
        // A backup is longer, and there are several for each route.
        let with_backups = if self.project.rules.protect == Protection::None { 1 } else { 3 };
        let mut surveyor = Surveyor::new(&self.project, &self.optics);
        let mut is_used = vec![false; network.links.len()];
        let mut surveys = Vec::new();
        let mut bytes = 0;
        for (key, members) in members {
            let survey = surveyor.survey(key.source, key.target);
            let Survey { route, least_impairment, .. } = &survey;
            for &member in members {
                let size = self.connections[member].size();
                let width = self.optics.width(size, *least_impairment).unwrap_or(0);
                bytes += bytes_per_hop(width, settings) * route.len() as u64 * with_backups;
            }
            for hop in route {
                // However little a link carries, it gets tables for a whole fibre.
                if !std::mem::replace(&mut is_used[hop.link()], true) {
                    bytes += u64::from(settings.cores * settings.slots) * 16;
                }
            }
            if bytes > limits::MEMORY {
                return Err(Error::TooMuchMemory { limit_mb: limits::MEMORY >> 20 });
            }
            surveys.push(survey);
        }
        Ok(surveys)
    }
}

/// A generous guess at what one hop of a connection costs in tables, routes and plans.
fn bytes_per_hop(width: usize, settings: &Settings) -> u64 {
    let tables = if settings.physics.crosstalk_limit { 64 } else { 16 };
    tables * width as u64 + 8 * u64::from(settings.routes) + 64
}
