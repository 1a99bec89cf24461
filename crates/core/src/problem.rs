use std::collections::{BTreeMap, HashMap, VecDeque};

use crate::routes::{Route, Router};
use crate::{Demand, Error, Fibre, Hop, Method, Mode, NodeId, Scenario, Settings, limits};

/// What a method places as one: a demand or, in the conventional mode, both directions at once.
#[derive(Clone, Debug)]
pub(crate) struct Connection {
    pub source: NodeId,
    pub target: NodeId,
    pub width: usize,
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
    pub(crate) demands: Vec<Demand>,
    pub(crate) connections: Vec<Connection>,
    routes: Vec<Vec<Route>>,
}

impl Problem {
    pub fn new(scenario: &Scenario) -> Result<Self, Error> {
        scenario.check()?;
        let demands = scenario.checked_demands()?;
        let mut problem = Self {
            scenario: scenario.clone(),
            fibre: scenario.settings.fibre()?,
            connections: connect(&demands, scenario.settings.mode),
            demands,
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
    pub(crate) fn routes(&self, connection: &Connection) -> &[Route] {
        &self.routes[connection.pair]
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
        let mut router = Router::new(&self.scenario.network);
        let mut needed = 0;
        for (&(target, source), members) in &by_target {
            let hops = router.shortest(source, target, 1).first().map_or(0, Vec::len);
            needed +=
                members.iter().map(|&member| self.bytes_per_hop(member) * hops as u64).sum::<u64>();
            if needed > limits::MEMORY {
                return Err(Error::TooMuchMemory { limit_mb: limits::MEMORY >> 20 });
            }
        }
        for ((target, source), members) in by_target {
            members.iter().for_each(|&member| self.connections[member].pair = self.routes.len());
            let find = if self.settings().method == Method::Exact {
                Router::disjoint
            } else {
                Router::shortest
            };
            self.routes.push(find(&mut router, source, target, self.settings().routes as usize));
        }
        Ok(())
    }

    /// A generous guess at what one hop of a connection costs in tables, routes and plans.
    fn bytes_per_hop(&self, connection: usize) -> u64 {
        16 * self.connections[connection].width as u64 + 8 * u64::from(self.settings().routes) + 64
    }
}

/// In the conventional mode, joins the k-th demand a→b with the k-th demand b→a.
pub(crate) fn connect(demands: &[Demand], mode: Mode) -> Vec<Connection> {
    let mut connections: Vec<Connection> = Vec::new();
    let mut unpaired: HashMap<_, VecDeque<usize>> = HashMap::new();
    for (demand, &Demand { source, target, slots }) in demands.iter().enumerate() {
        let width = slots as usize;
        if let Some(waiting) = unpaired.get_mut(&(target, source)).and_then(VecDeque::pop_front) {
            let connection = &mut connections[waiting];
            (connection.partner, connection.width) = (Some(demand), connection.width.max(width));
            continue;
        }
        if mode == Mode::Co {
            unpaired.entry((source, target)).or_default().push_back(connections.len());
        }
        connections.push(Connection { source, target, width, demand, partner: None, pair: 0 });
    }
    connections
}
