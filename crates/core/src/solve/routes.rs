//! The candidate routes of the connections between two nodes, with their backups.

use super::Connection;
use crate::model::{
    Failures, Hop, Impairment, Method, Metres, Network, Obstacle, Optics, Project, Protection,
    Route, Tariff,
};
use crate::routing::{Protector, Request, Router, Survey};

/// With bit rates the optimiser chooses among listed routes: about so many in all, and for one pair.
const LISTED_ROUTES: usize = 30_000;
const LISTED_ROUTES_OF_A_PAIR: usize = 16;

/// The routes that a method may take.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RouteSet {
    /// The K shortest or, if noise decides the formats, the K quietest.
    Shortest,
    /// K that share no link and, beyond the paper's problem, the K shortest too: a price or a full duct
    /// may call for a route that shares a link with the shortest.
    Disjoint,
    /// Any, once it has left the K shortest of its first pass.
    Any,
    /// A longer list of the shortest, since the width of a bit rate is worked out for each route.
    Listed,
    /// Any that keep the rules on length and protection, which a plain shortest path may not.
    Lawful,
}

impl RouteSet {
    pub(super) fn of(project: &Project) -> Self {
        let Project { scenario, rules, .. } = project;
        let in_gbps = scenario.settings.physics.in_gbps;
        let has_backups = rules.protect != Protection::None
            || project.kept.as_ref().is_some_and(|kept| kept.backups.iter().any(Option::is_some));
        match scenario.settings.method {
            Method::FirstFit | Method::LeastCost => Self::Shortest,
            Method::Search if in_gbps && project.is_the_papers() => Self::Listed,
            Method::Search if in_gbps || has_backups || rules.max_stretch.is_some() => Self::Lawful,
            Method::Search => Self::Any,
            Method::Exact => Self::Disjoint,
        }
    }
}

/// What the connections with one choice of routes have in common.
pub(crate) struct Pair {
    pub request: Request,
    /// The length of the shortest route, be its ducts open or not.
    pub shortest: Metres,
    pub routes: Vec<Route>,
    /// So many of the first are candidates for the greedy rule and the exact model.
    pub candidates: usize,
    /// For each route, its own. Empty if the pair is not protected.
    pub backups: Vec<Vec<Route>>,
    /// Why it is not, if that was asked for.
    pub obstacle: Option<Obstacle>,
}

pub(super) struct PairFinder<'a> {
    project: &'a Project,
    optics: &'a Optics,
    failures: &'a Failures,
    route_set: RouteSet,
    /// How many routes a pair lists.
    listed: usize,
    /// Over the links whose ducts have any room.
    router: Router,
    protector: Option<Protector<'a>>,
}

impl<'a> PairFinder<'a> {
    pub fn new(
        project: &'a Project,
        tariff: &Tariff,
        optics: &'a Optics,
        failures: &'a Failures,
        pairs: usize,
    ) -> Self {
        let network = &project.scenario.network;
        let is_open = |link| tariff.room(link) > 0;
        let route_set = RouteSet::of(project);
        let extra = if route_set == RouteSet::Listed {
            (LISTED_ROUTES / pairs).min(LISTED_ROUTES_OF_A_PAIR)
        } else {
            0
        };
        let is_protected = project.rules.protect != Protection::None;
        Self {
            project,
            optics,
            failures,
            route_set,
            listed: extra.max(project.scenario.settings.routes as usize),
            router: Router::by_impairment(network, optics, is_open),
            protector: is_protected.then(|| Protector::new(network, optics, failures, is_open)),
        }
    }

    fn network(&self) -> &'a Network {
        &self.project.scenario.network
    }

    /// `reach` is the most that its size allows.
    pub fn pair(&mut self, connection: &Connection, survey: Survey, reach: Impairment) -> Pair {
        let request = Request::new(
            [connection.source, connection.target],
            survey.shortest,
            reach,
            &self.project.rules,
        );
        let mut routes = match connection.kept_working() {
            Some(kept) => vec![kept.route.clone()],
            None => self.working_routes(request),
        };
        if routes.is_empty() {
            // If it overfills a duct, the result will say so.
            routes.push(survey.route);
        }
        let candidates = match self.route_set {
            RouteSet::Listed => routes.len().min(self.project.scenario.settings.routes as usize),
            _ => routes.len(),
        };
        let mut pair = Pair {
            request,
            shortest: survey.shortest,
            routes,
            candidates,
            backups: Vec::new(),
            obstacle: None,
        };
        if let Some(kept) = connection.kept_backup() {
            pair.backups = vec![vec![kept.route.clone()]];
        } else {
            pair.obstacle = self.protect(&mut pair, connection.kept.is_some()).err();
        }
        pair
    }

    fn working_routes(&mut self, request @ Request { source, target, .. }: Request) -> Vec<Route> {
        let find = match self.route_set {
            RouteSet::Disjoint if self.project.is_the_papers() => Router::disjoint,
            RouteSet::Disjoint => Router::shortest_and_disjoint,
            _ => Router::shortest,
        };
        let mut routes = find(&mut self.router, source, target, self.listed);
        routes.retain(|route| request.may_work_on(route, self.network(), self.optics));
        routes
    }

    /// Keeps the routes that have a backup, and adds that of a pair found together: the shortest
    /// route may leave no second one.
    fn protect(&mut self, pair: &mut Pair, is_kept: bool) -> Result<(), Obstacle> {
        let Some(protector) = &mut self.protector else { return Ok(()) };
        if is_kept {
            protector.backup_of_kept(pair.request, &pair.routes[0])?;
        } else {
            let [working, _] = protector.pair(pair.request)?;
            if !pair.routes.contains(&working) {
                pair.routes.push(working);
            }
        }
        let routes = std::mem::take(&mut pair.routes).into_iter();
        let with_backups = routes.map(|route| (self.backups(pair.request, &route), route));
        (pair.backups, pair.routes) =
            with_backups.filter(|(backups, _)| !backups.is_empty()).unzip();
        pair.candidates = pair.routes.len();
        Ok(())
    }

    fn backups(&mut self, request: Request, working: &[Hop]) -> Vec<Route> {
        let breaking = self.failures.breaking(working);
        let ends = [request.source, request.target];
        let mut backups = self.router.avoiding(self.failures.down(&breaking), ends, self.listed);
        backups.retain(|backup| request.reaches(backup, self.optics));
        backups
    }
}
