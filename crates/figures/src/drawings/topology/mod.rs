//! The network as a map, on which each link shows its fibres.

mod badge;
mod counts;
mod course;
mod cut;
mod frame;
mod labels;
mod land;
mod map;
mod spread;

pub(crate) use self::badge::Badge;
pub use self::frame::{Frame, Viewport};
pub use self::land::Land;
pub use self::map::Map;
pub(crate) use self::map::{Route, Routes};
use crate::curve::Curve;
use crate::{Point, Scene};

/// How far from a link a pointer still hits it, in pixels: half a finger's width.
const LINK_REACH: f64 = 22.0;

fn is_curve_in_view(scene: &Scene, curve: Curve) -> bool {
    curve.pieces().any(|[a, b]| in_view(scene, a, b))
}

fn in_view(scene: &Scene, a: Point, b: Point) -> bool {
    a.0.max(b.0) >= 0.0
        && a.0.min(b.0) <= scene.width
        && a.1.max(b.1) >= 0.0
        && a.1.min(b.1) <= scene.height
}
