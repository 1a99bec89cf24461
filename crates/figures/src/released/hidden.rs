//! Items that were never released, at the paths where the page, the workers and the command line
//! still find them. Once those use the working code, this file goes, with its re-exports and the
//! two hidden fields of [`Map`].

use contraflow_core::lesson::Tide;

use super::link::LinkFigure;
use super::topology::Map;
pub use crate::drawings::plots::asymmetry;
pub use crate::text::words::{design, policy};
use crate::{Point, Scene, drawings};

#[doc(hidden)]
pub fn tide(tide: &Tide, width: f64) -> Scene {
    drawings::lesson::tide(&tide.into(), width)
}

impl LinkFigure<'_> {
    #[doc(hidden)]
    pub fn sections(&self, most: u32, size: Point) -> Scene {
        self.in_model(&self.plan.into()).sections(most, size)
    }

    #[doc(hidden)]
    pub fn printed_sections(&self, width: f64) -> Scene {
        self.in_model(&self.plan.into()).printed_sections(width)
    }
}

impl Map<'_> {
    #[doc(hidden)]
    pub const USUAL_KEY: f64 = drawings::topology::Map::USUAL_KEY;

    #[doc(hidden)]
    pub fn scene_within(&self, width: f64, height: f64) -> Scene {
        let scene = self.scene(width, height - Self::USUAL_KEY);
        match scene.height - height {
            excess if excess > 0.0 => self.scene(width, height - Self::USUAL_KEY - excess),
            _ => scene,
        }
    }
}
