//! The network as a map, on which each link shows its fibres.

use contraflow_core::{Impact, LinkId, Mode, Network, NodeId, Outcome, Settings, model};

use crate::drawings::topology::{self, Route, Routes};
pub use crate::drawings::topology::{Frame, Land, Viewport};
use crate::key::Swatch;
use crate::{Point, Scene};

/// A network with the fibres and routes to draw. [`Map`] has further options.
pub struct Topology<'a> {
    pub network: &'a Network,
    pub places: &'a [Point],
    /// The fibres of each link, in each mode. The first mode gives the widths and the counts.
    pub fibres: &'a [(Mode, &'a [u32])],
    pub chosen: Option<LinkId>,
    /// A route to highlight.
    pub route: &'a [NodeId],
    /// Routes to show as broken lines.
    pub other_routes: &'a [Vec<NodeId>],
    pub viewport: Viewport,
}

impl Topology<'_> {
    pub fn scene(&self, width: f64, height: f64) -> Scene {
        Map::of(self).draw(width, height).0
    }
}

#[non_exhaustive]
pub struct Map<'a> {
    pub topology: &'a Topology<'a>,
    pub frame: Frame,
    pub land: Option<&'a Land>,
    /// A failure, which is drawn in place of the fibres and routes.
    pub cut: Option<(&'a Outcome, &'a Impact)>,
    /// A node to highlight with a ring.
    pub marked: Option<NodeId>,
    /// A link that the user is drawing, from a node to a place.
    pub tether: Option<(NodeId, Point)>,
    /// Whether a node is a [`crate::Target::Datum`] of its number, and large enough for a finger.
    pub picks_nodes: bool,
    /// The key's names for the route and for the other routes. A missing name means no entry.
    pub route_names: &'a [&'a str],
}

impl<'a> Map<'a> {
    pub fn of(topology: &'a Topology<'a>) -> Self {
        Self {
            topology,
            frame: Frame::around(topology.network, topology.places),
            land: None,
            cut: None,
            marked: None,
            tether: None,
            picks_nodes: false,
            route_names: &[],
        }
    }

    /// Draws the map at `height`, and adds the key below.
    pub fn scene(&self, width: f64, height: f64) -> Scene {
        let (mut scene, key) = self.draw(width, height);
        scene.add_key(&key);
        scene
    }

    fn draw(&self, width: f64, height: f64) -> (Scene, Vec<(Swatch, String)>) {
        let Topology { network, places, fibres, chosen, route, other_routes, viewport } =
            *self.topology;
        let cut = self.cut.map(|(outcome, impact)| (model::Plan::from(outcome), impact));
        let map = topology::Map {
            network: &network.into(),
            places,
            fibres,
            chosen,
            route: &[],
            other_routes: &[],
            viewport,
            frame: self.frame,
            land: self.land,
            cut: cut.as_ref().map(|(plan, impact)| (plan, *impact)),
            marked: self.marked,
            tether: self.tether,
            picks_nodes: self.picks_nodes,
            route_names: self.route_names,
            compares: false,
            cores: Settings::default().cores,
        };
        // These routes need not follow links, so they cannot be given as hops.
        let through = |nodes: &[NodeId]| Route { nodes: nodes.to_vec(), links: Vec::new() };
        let others = other_routes.iter().map(|nodes| through(nodes)).collect();
        map.draw(&Routes { main: through(route), others }, width, height)
    }
}

impl Frame {
    /// The frame that just holds `places`, which come from [`super::layout::places`].
    pub fn around(network: &Network, places: &[Point]) -> Self {
        Self::fitting(&network.into(), places)
    }

    /// A frame round the nodes' own positions, with space to add more nodes.
    pub fn to_draw_on(network: &Network) -> Self {
        Self::for_drawing(&network.into())
    }
}
