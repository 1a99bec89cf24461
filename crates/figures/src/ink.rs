use contraflow_core::model::{Hop, Mode};
use plotters::style::{Color, RGBAColor, RGBColor};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Theme {
    Light,
    Dark,
}

/// A colour by its role. The hues follow Okabe and Ito's colour-blind-safe set.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Paper,
    Text,
    Muted,
    Grid,
    Empty,
    Forward,
    Backward,
    Mode(Mode),
    Highlight,
}

impl Ink {
    pub(crate) fn of_direction(hop: Hop) -> Self {
        if hop.is_forward() { Self::Forward } else { Self::Backward }
    }

    pub(crate) fn colour(self, theme: Theme, opacity: f64) -> RGBAColor {
        let (light, dark): (u32, u32) = match self {
            Self::Paper => (0xffffff, 0x1a2029),
            Self::Text => (0x18212b, 0xe9eef4),
            Self::Muted => (0x566372, 0xa3b0bf),
            Self::Grid => (0xd8dee6, 0x38434f),
            Self::Empty => (0xeff2f6, 0x252d38),
            Self::Forward => (0x0072b2, 0x56b4e9),
            Self::Backward => (0xd55e00, 0xf0a030),
            Self::Mode(Mode::Counter) => (0x00785a, 0x3ecfa4),
            Self::Mode(Mode::Co) => (0x9c4a84, 0xe39bcb),
            Self::Mode(Mode::OneWay) => (0x946800, 0xe6c34a),
            Self::Highlight => (0x18212b, 0xffffff),
        };
        let [_, red, green, blue] = if theme == Theme::Light { light } else { dark }.to_be_bytes();
        RGBColor(red, green, blue).mix(opacity)
    }
}
