//! Finds a working route and its backup, or what stands in their way.

use super::{ShortestPaths, Suurballe};
use crate::model::{
    FailureSet, Failures, Hop, Impairment, Length, LinkId, Network, NodeId, Obstacle, Optics,
    Route, Rules,
};

/// The search among working routes ends after about this many looks at a link.
const MOST_STEPS: usize = 400_000;

/// The ends of a connection, and the limits on its routes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RouteRequest {
    pub source: NodeId,
    pub target: NodeId,
    pub longest_working: Length,
    /// The most impairment of either route.
    pub reach: Impairment,
}

impl RouteRequest {
    /// The request between nodes that are `shortest` apart, for a size that fits a core up to `reach`.
    pub fn new(
        [source, target]: [NodeId; 2],
        shortest: Length,
        reach: Impairment,
        rules: &Rules,
    ) -> Self {
        Self { source, target, longest_working: rules.longest_working(shortest), reach }
    }

    pub fn may_work_on(&self, route: &[Hop], network: &Network, optics: &Optics) -> bool {
        network.length(route) <= self.longest_working && self.reaches(route, optics)
    }

    pub fn reaches(&self, route: &[Hop], optics: &Optics) -> bool {
        optics.of_route(route) <= self.reach
    }
}

pub(crate) struct Protector<'a> {
    network: &'a Network,
    optics: &'a Optics,
    failures: &'a Failures,
    adjacency: Vec<Vec<(NodeId, Hop)>>,
    /// The impairment of each hop; infinite where a duct holds no fibre.
    lengths: Vec<f64>,
    suurballe: Suurballe,
    tree: ShortestPaths<f64>,
    is_down: Vec<bool>,
}

impl<'a> Protector<'a> {
    pub fn new(
        network: &'a Network,
        optics: &'a Optics,
        failures: &'a Failures,
        is_open: impl Fn(LinkId) -> bool,
    ) -> Self {
        let length = |link| if is_open(link) { optics.of_link(link) as f64 } else { f64::INFINITY };
        Self {
            network,
            optics,
            failures,
            adjacency: network.adjacency(),
            lengths: network.hops().map(|hop| length(hop.link())).collect(),
            suurballe: Suurballe::new(network),
            tree: ShortestPaths::new(network.nodes.len()),
            is_down: vec![false; network.links.len()],
        }
    }

    /// A working route and its backup: the shortest two, if they will do.
    pub fn pair(&mut self, request: RouteRequest) -> Result<[Route; 2], Obstacle> {
        if request.source < request.target {
            return self.pair_from_source(request);
        }
        // Both directions get one answer, even where the search gives up.
        let back = RouteRequest { source: request.target, target: request.source, ..request };
        Ok(self
            .pair_from_source(back)?
            .map(|route| route.into_iter().rev().map(Hop::reversed).collect()))
    }

    fn pair_from_source(&mut self, request: RouteRequest) -> Result<[Route; 2], Obstacle> {
        self.suurballe.start_at(request.source, &self.lengths);
        let pair =
            self.suurballe.pair(request.target, &self.lengths, self.failures.include_nodes());
        let mut pair =
            pair.map_err(|culprit| culprit.map_or(Obstacle::Undecided, Obstacle::Unavoidable))?;
        pair.sort_by_key(|route| self.network.length(route));
        let [working, backup] = pair.each_ref().map(|route| self.failures.breaking(route));
        let common = Vec::from_iter(working.iter().filter(|&failure| backup.contains(failure)));
        let failure = |id: u32| self.failures.all[id as usize].clone();
        let obstacle = match common.first() {
            _ if !pair.iter().all(|route| request.reaches(route, self.optics)) => Obstacle::Reach,
            _ if self.network.length(&pair[0]) > request.longest_working => Obstacle::Stretch,
            Some(&risk) => Obstacle::CommonRisk(failure(risk)),
            None => return Ok(pair),
        };
        for risk in common {
            if self.shortest_avoiding(request, &FailureSet::from_iter([risk])).is_none() {
                return Err(Obstacle::Unavoidable(self.failures.all[risk as usize].clone()));
            }
        }
        self.search(request)?.ok_or(obstacle)
    }

    /// The shortest backup of a working route.
    pub fn backup(&mut self, request: RouteRequest, working: &[Hop]) -> Result<Route, Obstacle> {
        match self.shortest_avoiding(request, &self.failures.breaking(working)) {
            Some(backup) if request.reaches(&backup, self.optics) => Ok(backup),
            Some(_) => Err(Obstacle::Reach),
            None => Err(Obstacle::KeptRoute),
        }
    }

    /// The shortest backup of a kept route. The error blames the network if no other working route
    /// would fare better.
    pub fn backup_of_kept(
        &mut self,
        request: RouteRequest,
        working: &[Hop],
    ) -> Result<Route, Obstacle> {
        self.backup(request, working).map_err(|obstacle| match self.pair(request) {
            Err(Obstacle::Unavoidable(failure)) => Obstacle::Unavoidable(failure),
            _ => obstacle,
        })
    }

    fn shortest_avoiding(&mut self, request: RouteRequest, failures: &FailureSet) -> Option<Route> {
        self.failures.down(failures).for_each(|link| self.is_down[link] = true);
        let length = |_, hop: Hop, _| {
            if self.is_down[hop.link()] { f64::INFINITY } else { self.lengths[hop.index()] }
        };
        self.tree.grow(&self.adjacency, request.source, Some(request.target), length);
        self.is_down.fill(false);
        self.tree.route_to(request.target)
    }

    /// Searches for a pair under risk groups or limits on length, which is NP-hard. Working routes
    /// are tried depth first, the short ones early, and dropped once their beginning leaves no
    /// backup.
    fn search(&mut self, request: RouteRequest) -> Result<Option<[Route; 2]>, Obstacle> {
        let links = &self.network.links;
        let metres = |hop: Hop| links[hop.link()].length.metres() as f64;
        let is_open = |hop: Hop| self.lengths[hop.index()].is_finite();
        let mut to_target = |length: &dyn Fn(Hop) -> f64| {
            self.tree.grow(&self.adjacency, request.target, None, |_, hop, _| length(hop));
            Vec::from_iter((0..self.adjacency.len()).map(|node| self.tree.distance(node)))
        };
        let impairment_left = to_target(&|hop| self.lengths[hop.index()]);
        let metres_left = to_target(&|hop| if is_open(hop) { metres(hop) } else { f64::INFINITY });
        let mut beginnings = vec![(vec![request.source], Route::new())];
        for _ in 0..(MOST_STEPS / self.lengths.len()).max(20) {
            let Some((nodes, working)) = beginnings.pop() else { return Ok(None) };
            let Ok(backup) = self.backup(request, &working) else { continue };
            let here = nodes[nodes.len() - 1];
            if here == request.target {
                return Ok(Some([working, backup]));
            }
            let impaired = self.optics.of_route(&working) as f64;
            let least = |&(next, hop): &(NodeId, Hop)| {
                impaired + self.lengths[hop.index()] + impairment_left[next]
            };
            let behind = self.network.length(&working).metres() as f64;
            let mut steps = self.adjacency[here].clone();
            steps.retain(|step @ &(next, hop)| {
                !nodes.contains(&next)
                    && least(step) <= request.reach as f64
                    && behind + metres(hop) + metres_left[next]
                        <= request.longest_working.metres() as f64
            });
            steps.sort_by(|a, b| least(b).total_cmp(&least(a)));
            for (next, hop) in steps {
                beginnings.push(([&nodes[..], &[next]].concat(), [&working[..], &[hop]].concat()));
            }
        }
        Err(Obstacle::Undecided)
    }
}
