//! How each setting maps to fields. Most have one field of their own name.

use contraflow_core::model::settings::{self, Setting};

/// The value of `cores` that stands for the layout's own count.
pub const OWN_LAYOUT: &str = "layout";
pub const WEIGHT_FIELDS: [&str; 3] = ["weights", "weight-2", "weight-3"];

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// One field, with the setting's name and default.
    Plain,
    /// No field: the page sets it for each design.
    ForEachDesign,
    /// The field `x`, or `list-x` for listed demands.
    Size,
    /// The field `ar` under the checkbox `fix-ar`, or `list-ar` for listed demands.
    Asymmetry,
    /// A number, or [`OWN_LAYOUT`].
    Cores,
    /// A field that counts only while `cores` is [`OWN_LAYOUT`].
    Layout,
    /// The choice `unit`.
    Unit,
    Weights,
}

impl Shape {
    pub fn of(setting: &Setting) -> Self {
        let special = [
            (&settings::MODE, Self::ForEachDesign),
            (&settings::REPLAY, Self::ForEachDesign),
            (&settings::X, Self::Size),
            (&settings::AR, Self::Asymmetry),
            (&settings::CORES, Self::Cores),
            (&settings::LAYOUT, Self::Layout),
            (&settings::GBPS, Self::Unit),
            (&settings::WEIGHTS, Self::Weights),
        ];
        let found = special.into_iter().find(|(known, _)| *known == setting);
        found.map_or(Self::Plain, |(_, shape)| shape)
    }
}

/// The id of the control that shows a setting, if one does.
pub fn control_of(setting: &Setting, is_listed: bool) -> Option<&'static str> {
    match Shape::of(setting) {
        Shape::ForEachDesign => None,
        Shape::Size if is_listed => Some("list-x"),
        Shape::Asymmetry if is_listed => Some("list-ar"),
        Shape::Unit => Some("unit"),
        _ => Some(setting.name),
    }
}
