//! The traffic as a flow that may split, and the metric inequalities that any lengths of the sites give.

use std::collections::BTreeMap;

use super::simplex::Row;
use crate::model::{Hop, LinkId, Mode, NodeId, Protection, Route, RouteSet};
use crate::routing::{Router, ShortestPaths, Suurballe};
use crate::solve::budget::{Budget, Unsettled};
use crate::solve::{Connection, Problem};

/// Under a limit on detours, a pair's routes are all listed if they are few: the limits for one
/// pair and for all.
const MOST_ROUTES_OF_A_PAIR: usize = 64;
const MOST_ROUTES: usize = 30_000;
/// A number of fibres that stands for no limit.
pub(super) const UNLIMITED: f64 = 1e9;

/// The connections with one choice of routes.
pub(super) struct Commodity {
    pub source: NodeId,
    pub target: NodeId,
    /// The total slots, with each connection at its narrowest.
    pub slots: u64,
    /// The number of connections wider than half a core, no two of which can share one.
    pub wide: u64,
    pub is_protected: bool,
    /// All working routes of the commodity, if they are known to be few.
    pub routes: Option<Vec<Route>>,
}

/// The slots that kept lightpaths hold on one hop.
#[derive(Clone, Copy, Default)]
pub(super) struct Held {
    pub working: u64,
    pub all: u64,
}

pub(super) struct Flow<'a> {
    pub problem: &'a Problem,
    /// The problem's mode, or one that allows more.
    pub mode: Mode,
    pub sites: usize,
    /// The connections that are not kept, in order of their source.
    pub commodities: Vec<Commodity>,
    pub kept: Vec<Held>,
}

/// All traffic on its shortest routes, measured in full fibres.
pub(super) struct Routing {
    /// Load × length, which no other routing can lower.
    pub cost: f64,
    loads: Vec<f64>,
}

impl<'a> Flow<'a> {
    pub fn new(problem: &'a Problem, mode: Mode) -> Self {
        let mut members = BTreeMap::<_, Vec<&Connection>>::new();
        for connection in problem.connections.iter().filter(|connection| connection.kept.is_none())
        {
            members.entry((connection.source, connection.pair)).or_default().push(connection);
        }
        let commodity = |members: Vec<&Connection>| {
            // A wide bit rate may not fit the longer routes.
            let candidates = members
                .iter()
                .map(|member| problem.routes(member))
                .max_by_key(|routes| routes.len());
            Commodity {
                source: members[0].source,
                target: members[0].target,
                slots: members.iter().map(|member| member.width as u64).sum(),
                wide: members.iter().filter(|member| 2 * member.width > problem.slots()).count()
                    as u64,
                is_protected: problem.is_protected(members[0]),
                routes: candidates
                    .filter(|_| problem.route_set == RouteSet::Disjoint)
                    .map(<[_]>::to_vec),
            }
        };
        Self {
            problem,
            mode,
            sites: super::sites(problem.links(), mode),
            commodities: members.into_values().map(commodity).collect(),
            kept: held_by_kept(problem),
        }
    }

    /// Confines the flow to the limit on detours, which takes a search for each pair.
    pub fn with_short_routes(mut self) -> Self {
        let (network, rules) = (self.problem.network(), self.problem.rules());
        let most = (MOST_ROUTES / self.commodities.len().max(1)).min(MOST_ROUTES_OF_A_PAIR);
        if rules.max_stretch.is_none() || most < 2 {
            return self;
        }
        let mut router = Router::new(network);
        for commodity in self.commodities.iter_mut().filter(|commodity| commodity.routes.is_none())
        {
            let mut routes = router.shortest(commodity.source, commodity.target, most);
            let longest = rules.longest_working(network.length(&routes[0]));
            routes.retain(|route| network.length(route) <= longest);
            commodity.routes = (routes.len() < most).then_some(routes);
        }
        self
    }

    pub fn site(&self, hop: Hop) -> usize {
        if self.mode == Mode::OneWay { hop.index() } else { hop.link() }
    }

    pub fn link(&self, site: usize) -> LinkId {
        if self.mode == Mode::OneWay { site / 2 } else { site }
    }

    pub fn has_dedicated_backups(&self) -> bool {
        self.problem.rules().protect == Protection::Dedicated
    }

    /// An inequality that these fibres break: while all is well or, with shared backups, after a cut.
    pub fn overload(
        &self,
        fibres: &[f64],
        rounds: u32,
        budget: &mut Budget,
    ) -> Result<Option<Row>, Unsettled> {
        let mut found = self.overload_after(None, fibres, rounds, budget)?;
        let mut cuts = (0..self.problem.links()).filter(|_| self.problem.is_shared());
        while found.is_none()
            && let Some(cut) = cuts.next()
        {
            found = self.overload_after(Some(cut), fibres, rounds.min(100), budget)?;
        }
        Ok(found)
    }

    /// Looks for lengths under which these fibres offer less capacity × length than the traffic
    /// needs, by lengthening overfull sites and shortening the others.
    fn overload_after(
        &self,
        cut: Option<LinkId>,
        fibres: &[f64],
        rounds: u32,
        budget: &mut Budget,
    ) -> Result<Option<Row>, Unsettled> {
        let counts = |site: usize| fibres[site] < UNLIMITED && Some(self.link(site)) != cut;
        let mut lengths = Vec::from_iter((0..self.sites).map(|site| f64::from(counts(site))));
        let mut worst = 1.0 + 1e-4;
        let mut found = None;
        for round in 0..rounds {
            budget.spend(self.steps_to_route())?;
            let Routing { cost, loads } = self.route(&lengths, cut);
            let offered: f64 = lengths.iter().zip(fibres).map(|(length, n)| length * n).sum();
            if cost > worst * offered {
                worst = cost / offered.max(1e-9);
                // One fibre that meets the need alone counts for no more than that.
                let terms = lengths.iter().map(|length| length.min(cost)).enumerate();
                found = Some(Row::new(terms, cost * (1.0 - 1e-9)));
            }
            if found.is_some() && round >= rounds / 8 {
                break;
            }
            let step = 3.0 / f64::from(round + 8);
            for ((length, load), fibres) in lengths.iter_mut().zip(loads).zip(fibres) {
                *length *= 1.0 + step * ((load - fibres) / fibres.max(0.25)).clamp(-1.0, 2.0);
            }
        }
        Ok(found)
    }

    fn steps_to_route(&self) -> usize {
        let for_one = |commodity: &Commodity| match &commodity.routes {
            _ if commodity.is_protected && self.has_dedicated_backups() => {
                40 * (self.problem.adjacency.len() + self.sites)
            }
            Some(routes) if self.problem.route_set != RouteSet::Disjoint => 16 * routes.len(),
            _ => 16,
        };
        12 * self.problem.adjacency.len() * self.sites
            + self.commodities.iter().map(for_one).sum::<usize>()
    }

    /// Routes the traffic by these lengths. After a `cut`, protected traffic must still get
    /// through, on any route.
    pub fn route(&self, lengths: &[f64], cut: Option<LinkId>) -> Routing {
        let network = self.problem.network();
        let length = |hop: Hop| {
            if Some(hop.link()) == cut { f64::INFINITY } else { lengths[self.site(hop)] }
        };
        let by_hop = Vec::from_iter(network.hops().map(length));
        let mut loads = vec![0.0; self.sites];
        for (hop, held) in network.hops().zip(&self.kept) {
            loads[self.site(hop)] += if cut.is_some() { held.working } else { held.all } as f64;
        }
        let mut tree = ShortestPaths::new(self.problem.adjacency.len());
        let mut suurballe = self.has_dedicated_backups().then(|| Suurballe::new(network));
        for commodities in self.commodities.chunk_by(|a, b| a.source == b.source) {
            let mut on_tree = Vec::new();
            if let Some(suurballe) = &mut suurballe {
                suurballe.start_at(commodities[0].source, &by_hop);
            }
            for commodity in
                commodities.iter().filter(|commodity| commodity.is_protected || cut.is_none())
            {
                let mut load = |route: &Route| {
                    route.iter().for_each(|&hop| loads[self.site(hop)] += commodity.slots as f64)
                };
                match (&mut suurballe, &commodity.routes) {
                    (Some(suurballe), _) if commodity.is_protected => {
                        let pair = suurballe.pair(
                            commodity.target,
                            &by_hop,
                            self.problem.failures.include_nodes(),
                        );
                        pair.iter().flatten().for_each(load);
                    }
                    (_, Some(routes)) if cut.is_none() => {
                        let length = |route: &&Route| {
                            route.iter().map(|hop| by_hop[hop.index()]).sum::<f64>().to_bits()
                        };
                        routes.iter().min_by_key(length).into_iter().for_each(&mut load);
                    }
                    _ => on_tree.push(commodity),
                }
            }
            self.load_tree(&mut tree, &on_tree, &by_hop, &mut loads);
        }
        let capacity = (self.problem.fibre.cores() * self.problem.slots()) as f64;
        loads.iter_mut().for_each(|load| *load /= capacity);
        Routing { cost: loads.iter().zip(lengths).map(|(load, length)| load * length).sum(), loads }
    }

    /// Loads the shortest paths from the commodities' common source.
    fn load_tree(
        &self,
        tree: &mut ShortestPaths<f64>,
        commodities: &[&Commodity],
        lengths: &[f64],
        loads: &mut [f64],
    ) {
        let Some(first) = commodities.first() else { return };
        tree.grow(&self.problem.adjacency, first.source, None, |_, hop, _| lengths[hop.index()]);
        let mut through = vec![0.0; self.problem.adjacency.len()];
        for commodity in commodities {
            through[commodity.target] += commodity.slots as f64;
        }
        for &node in tree.settled().iter().rev() {
            if let Some((parent, hop)) = tree.parent(node) {
                loads[self.site(hop)] += through[node];
                through[parent] += through[node];
            }
        }
    }
}

/// What kept lightpaths hold on each hop. A slot that backups share counts once.
fn held_by_kept(problem: &Problem) -> Vec<Held> {
    let mut held = vec![Held::default(); 2 * problem.links()];
    let mut windows = BTreeMap::<_, Vec<_>>::new();
    for (id, kept) in problem.kept_lightpaths() {
        for (hop, core) in kept.hops().map(|(hop, core)| (problem.channel(hop), core)) {
            held[hop.index()].working +=
                if problem.protected_by(id).is_none() { kept.width as u64 } else { 0 };
            windows.entry((hop, core)).or_default().push((kept.first_slot, kept.window().end));
        }
    }
    for ((hop, _), mut windows) in windows {
        windows.sort_unstable();
        let mut counted = 0;
        for (start, end) in windows {
            held[hop.index()].all += end.saturating_sub(start.max(counted)) as u64;
            counted = counted.max(end);
        }
    }
    held
}
