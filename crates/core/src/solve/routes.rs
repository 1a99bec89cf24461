//! The candidate routes of the connections between two nodes, with their backups.

use super::{Connection, Problem};
use crate::model::{Hop, Impairment, Length, Obstacle, Protection, Route, RouteSet};
use crate::routing::{Protector, RouteRequest, Router, Survey};

/// With bit rates the optimiser chooses among listed routes: about this many in all, and for one pair.
const LISTED_ROUTES: usize = 30_000;
const LISTED_ROUTES_OF_A_PAIR: usize = 16;

/// What the connections with one choice of routes have in common.
pub(crate) struct Pair {
    pub request: RouteRequest,
    /// The length of the shortest route, be its ducts open or not.
    pub shortest: Length,
    pub routes: Vec<Route>,
    /// This many of the first routes are candidates for the greedy rule and the exact model.
    pub candidates: usize,
    /// The backups of each route. The list is empty if the pair is not protected.
    pub backups: Vec<Vec<Route>>,
    /// Why the pair is not protected, if protection was asked for.
    pub obstacle: Option<Obstacle>,
}

pub(super) struct PairFinder<'a> {
    problem: &'a Problem,
    /// How many routes a pair lists.
    listed: usize,
    /// Finds routes over the links whose ducts can hold a fibre.
    router: Router,
    protector: Option<Protector<'a>>,
}

impl<'a> PairFinder<'a> {
    pub fn new(problem: &'a Problem, pairs: usize) -> Self {
        let Problem { project, tariff, optics, failures, .. } = problem;
        let network = problem.network();
        let is_open = |link| tariff.capacity(link) > 0;
        let extra = if problem.route_set == RouteSet::Listed {
            (LISTED_ROUTES / pairs).min(LISTED_ROUTES_OF_A_PAIR)
        } else {
            0
        };
        let is_protected = project.question.rules.protect != Protection::None;
        Self {
            problem,
            listed: extra.max(project.solver.routes as usize),
            router: Router::by_impairment(network, optics, is_open).with_prices(tariff),
            protector: is_protected.then(|| Protector::new(network, optics, failures, is_open)),
        }
    }

    /// `reach` is the most impairment that the connection's size allows.
    pub fn pair(&mut self, connection: &Connection, survey: Survey, reach: Impairment) -> Pair {
        let problem = self.problem;
        let ends = [connection.source, connection.target];
        let request = RouteRequest::new(ends, survey.shortest, reach, problem.rules());
        let mut routes = match connection.kept_working() {
            Some(kept) => vec![kept.route.clone()],
            None => self.working_routes(request),
        };
        if routes.is_empty() {
            // If it overfills a duct, the result will say so.
            routes.push(survey.route);
        }
        let candidates = match problem.route_set {
            RouteSet::Listed => routes.len().min(problem.project.solver.routes as usize),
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

    fn working_routes(&mut self, request: RouteRequest) -> Vec<Route> {
        let RouteRequest { source, target, .. } = request;
        let mut routes = self.router.list(self.problem.route_set, source, target, self.listed);
        routes.retain(|route| self.problem.may_work_on(request, route));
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

    fn backups(&mut self, request: RouteRequest, working: &[Hop]) -> Vec<Route> {
        let Problem { failures, optics, .. } = self.problem;
        let breaking = failures.breaking(working);
        let mut backups = self.router.avoiding(failures.down(&breaking), |router| {
            router.candidates(request.source, request.target, self.listed)
        });
        backups.retain(|backup| request.reaches(backup, optics));
        backups
    }
}
