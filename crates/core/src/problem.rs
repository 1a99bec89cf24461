use std::collections::{BTreeMap, HashMap, VecDeque};

use crate::routes::{Route, Router};
use crate::{Demand, Error, Fibre, Hop, Method, Mode, NodeId, Scenario, Settings, limits, reach};

/// With bit rates the optimiser chooses among listed routes, about so many in all.
const SPARE_ROUTES: usize = 30_000;

/// What a method places as one: a demand or, in the conventional mode, both directions at once.
#[derive(Clone, Debug)]
pub(crate) struct Connection {
    pub source: NodeId,
    pub target: NodeId,
    /// That of its larger direction.
    pub size: u32,
    /// The slots that it holds on its shortest route, guard included. No route makes it narrower.
    pub width: usize,
    /// On each route of its pair where it fits a core. Those are the first ones.
    widths: Vec<usize>,
    /// The demand that runs from the source, and the one that mirrors it.
    pub demand: usize,
    pub partner: Option<usize>,
    /// Its place in the table of routes, which connections between the same nodes share.
    pub pair: usize,
}

/// A checked scenario with its connections and candidate routes, ready for any method.
pub struct Problem {
    pub(crate) scenario: Scenario,
    pub(crate) fibre: Fibre,
    /// Those that can be served, and the others.
    pub(crate) demands: Vec<Demand>,
    pub(crate) unserved: Vec<Demand>,
    pub(crate) connections: Vec<Connection>,
    routes: Vec<Vec<Route>>,
}

impl Problem {
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        scenario.check()?;
        let [demands, unserved] = reach::sift(scenario, scenario.checked_demands()?)?;
        let mut problem = Self {
            scenario: scenario.clone(),
            fibre: scenario.settings.fibre()?,
            connections: connect(&demands, scenario.settings.mode),
            demands,
            unserved,
            routes: Vec::new(),
        };
        problem.find_routes()?;
        Ok(problem)
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.scenario.settings
    }

    pub(crate) fn slots(&self) -> usize {
        self.settings().slots as usize
    }

    pub(crate) fn links(&self) -> usize {
        self.scenario.network.links.len()
    }

    #[inline]
    pub(crate) fn guard(&self) -> usize {
        self.settings().guard as usize
    }

    #[inline]
    pub(crate) fn routes(&self, connection: &Connection) -> &[Route] {
        &self.routes[connection.pair][..self.widths(connection).len()]
    }

    /// The slots that it holds on each of its routes.
    #[inline]
    pub(crate) fn widths<'a>(&self, connection: &'a Connection) -> &'a [usize] {
        &connection.widths[..connection.widths.len().min(self.settings().routes as usize)]
    }

    /// The routes that the optimiser must keep to, if it may not take just any.
    pub(crate) fn confined_to(&self, connection: &Connection) -> Option<&[Route]> {
        let is_confined =
            self.settings().method == Method::Exact || self.settings().physics.in_gbps;
        is_confined.then(|| &self.routes[connection.pair][..])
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

    pub(crate) fn modulation(&self, route: &[Hop]) -> Option<usize> {
        let physics = &self.settings().physics;
        physics
            .in_gbps
            .then(|| physics.modulation_for(self.scenario.network.metres(route.iter().copied())))?
    }

    /// The direction whose cores a hop uses. A conventional pair is planned as its forward fibre.
    #[inline]
    pub(crate) fn channel(&self, hop: Hop) -> Hop {
        if self.settings().mode == Mode::Co { Hop::new(hop.link(), true) } else { hop }
    }

    fn find_routes(&mut self) -> Result<(), Error> {
        let mut by_target: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, connection) in self.connections.iter().enumerate() {
            by_target.entry((connection.target, connection.source)).or_default().push(index);
        }
        let Scenario { network, settings, .. } = &self.scenario;
        let width = |size, metres| {
            Some((settings.slots_for(size, metres)? + settings.guard) as usize)
                .filter(|&width| width <= settings.slots as usize)
        };
        let (mut router, mut needed, mut is_used) =
            (Router::new(network), 0, vec![false; network.links.len()]);
        for (&(target, source), members) in &by_target {
            let route = router.shortest(source, target, 1).concat();
            let metres = network.metres(route.iter().copied());
            let widths =
                members.iter().filter_map(|&member| width(self.connections[member].size, metres));
            needed += widths
                .map(|width| bytes_per_hop(width, settings) * route.len() as u64)
                .sum::<u64>();
            let new_links = route
                .iter()
                .filter(|hop| !std::mem::replace(&mut is_used[hop.link()], true))
                .count();
            // However little a link carries, it gets tables for a whole fibre.
            needed += new_links as u64 * u64::from(settings.cores * settings.slots) * 16;
            if needed > limits::MEMORY {
                return Err(Error::TooMuchMemory { limit_mb: limits::MEMORY >> 20 });
            }
        }
        let spares = if settings.method == Method::Search && settings.physics.in_gbps {
            (SPARE_ROUTES / by_target.len()).min(16)
        } else {
            0
        };
        for ((target, source), members) in by_target {
            let find =
                if settings.method == Method::Exact { Router::disjoint } else { Router::shortest };
            let routes = find(&mut router, source, target, spares.max(settings.routes as usize));
            let lengths =
                Vec::from_iter(routes.iter().map(|route| network.metres(route.iter().copied())));
            for member in members {
                let connection = &mut self.connections[member];
                connection.widths =
                    lengths.iter().map_while(|&metres| width(connection.size, metres)).collect();
                (connection.pair, connection.width) = (self.routes.len(), connection.widths[0]);
            }
            self.routes.push(routes);
        }
        Ok(())
    }
}

/// A generous guess at what one hop of a connection costs in tables, routes and plans.
fn bytes_per_hop(width: usize, settings: &Settings) -> u64 {
    let tables = if settings.physics.crosstalk_limit { 64 } else { 16 };
    tables * width as u64 + 8 * u64::from(settings.routes) + 64
}

/// In the conventional mode, joins the k-th demand a→b with the k-th demand b→a.
pub(crate) fn connect(demands: &[Demand], mode: Mode) -> Vec<Connection> {
    let mut connections: Vec<Connection> = Vec::new();
    let mut unpaired: HashMap<_, VecDeque<usize>> = HashMap::new();
    for (demand, &Demand { source, target, size }) in demands.iter().enumerate() {
        if let Some(waiting) = unpaired.get_mut(&(target, source)).and_then(VecDeque::pop_front) {
            let connection = &mut connections[waiting];
            (connection.partner, connection.size) = (Some(demand), connection.size.max(size));
            continue;
        }
        if mode == Mode::Co {
            unpaired.entry((source, target)).or_default().push_back(connections.len());
        }
        connections.push(Connection {
            source,
            target,
            size,
            width: 0,
            widths: Vec::new(),
            demand,
            partner: None,
            pair: 0,
        });
    }
    connections
}
