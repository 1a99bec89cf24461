//! The candidate routes between two nodes, found when a request first needs them.

use std::sync::Arc;

use crate::model::{Hop, Network, NodeId, Optics, Route, RouteOrder};
use crate::routing::Router;

/// On a large network all routes are forgotten at about this size, so that memory has a limit.
const MOST_BYTES: usize = 64 << 20;
/// The length added to each hop: longer than any route, so that hops count before metres.
const A_HOP: u64 = 1 << 34;

/// The routes between two nodes that some format reaches along.
pub(super) struct Candidates {
    pub routes: Vec<Route>,
    /// For each route, the amount that one slot carries.
    pub rates: Vec<u32>,
}

pub(super) struct RouteTable {
    network: Arc<Network>,
    router: Router,
    /// Only bit rates have this router. If none of the shortest routes reaches, the least impaired still may.
    by_impairment: Option<Router>,
    count: usize,
    /// The candidates, by target and then by source.
    known: Vec<Vec<Option<Box<Candidates>>>>,
    bytes: usize,
}

impl RouteTable {
    /// The table lists the routes along up to `count` sequences of nodes.
    pub fn new(
        network: Arc<Network>,
        (count, order): (usize, RouteOrder),
        optics: &Optics,
        is_open: impl Fn(Hop) -> bool,
    ) -> Self {
        let each = if order == RouteOrder::Hops { A_HOP } else { 0 };
        let length =
            |hop: Hop| is_open(hop).then(|| each + network.links[hop.link()].length.metres());
        let router = Router::by_length(&network, length);
        let impairment = |hop: Hop| is_open(hop).then(|| optics.of_link(hop.link()));
        let by_impairment = optics.has_formats().then(|| Router::by_length(&network, impairment));
        Self { network, router, by_impairment, count, known: Vec::new(), bytes: 0 }
    }

    #[inline]
    pub fn between(&mut self, source: NodeId, target: NodeId, optics: &Optics) -> &Candidates {
        let nodes = self.network.nodes.len();
        if self.bytes > MOST_BYTES {
            self.known.clear();
            self.bytes = 0;
        }
        self.known.resize_with(nodes, Vec::new);
        if self.known[target].is_empty() {
            self.known[target].resize_with(nodes, || None);
            self.bytes += size_of_val(&self.known[target][..]);
        }
        self.known[target][source].get_or_insert_with(|| {
            let mut routes = self.router.candidates(source, target, self.count);
            if let Some(by_impairment) = &mut self.by_impairment {
                let reaches = |route: &Route| optics.format_on(route).is_some();
                if !routes.iter().any(reaches) {
                    routes = by_impairment.candidates(source, target, self.count);
                }
                routes.retain(reaches);
            }
            let bytes = |route: &Route| size_of::<Route>() + size_of::<Hop>() * route.capacity();
            self.bytes += size_of::<Candidates>() + routes.iter().map(bytes).sum::<usize>();
            let rates = routes.iter().map(|route| optics.rate(optics.format_on(route))).collect();
            Box::new(Candidates { routes, rates })
        })
    }
}
