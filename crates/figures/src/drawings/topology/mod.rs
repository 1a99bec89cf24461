//! The network as a map, on which each link shows its fibres.

mod badge;
mod counts;
mod cut;
mod frame;
mod labels;
mod land;
mod map;
mod spread;

use contraflow_core::{LinkId, Mode, Network, NodeId};

pub(crate) use self::badge::Badge;
pub use self::frame::{Frame, Viewport};
pub use self::land::Land;
pub use self::map::Map;
use crate::{Point, Scene};

/// How far from a link a pointer still hits it, in pixels: half a finger's width.
const LINK_REACH: f64 = 22.0;

/// A network with the fibres and routes to draw. The fields are released and cannot grow, so new
/// options go in [`Map`].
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
        Map::of(self).without_key(width, height).0
    }
}

fn in_view(scene: &Scene, a: Point, b: Point) -> bool {
    a.0.max(b.0) >= 0.0
        && a.0.min(b.0) <= scene.width
        && a.1.max(b.1) >= 0.0
        && a.1.min(b.1) <= scene.height
}
