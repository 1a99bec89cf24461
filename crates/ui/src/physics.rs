//! The controls of the physical layer.

use contraflow_core::physics::GBPS_LIKE_A_SLOT;
use contraflow_core::{Physics, Settings};
use contraflow_formats::{ReadError, physical};
use web_sys::Event;

use crate::alert::Alert;
use crate::controls::{NUMBER, optional, read, whole};
use crate::{app, dom};

const WEIGHTS: [&str; 3] = ["weights", "weight-2", "weight-3"];
/// The value of `cores` that stands for the layout's own count.
pub const OWN_LAYOUT: &str = "layout";

pub fn bind() {
    dom::set_text("modulations", &physical::write_modulations(&Physics::default().modulations));
    dom::listen(&dom::get("unit"), "input", |_: Event| resize());
    dom::listen(&dom::get("layout"), "input", |_: Event| dom::set_value("cores", OWN_LAYOUT));
    dom::listen(&dom::get("physical"), "toggle", |_: Event| app::update(|_| {}));
}

/// Keeps generated traffic about as heavy when the unit has changed.
fn resize() {
    for id in ["x", "min-slots"] {
        let resized = |size: u32| {
            if in_gbps() {
                size.saturating_mul(GBPS_LIKE_A_SLOT)
            } else {
                size.div_ceil(GBPS_LIKE_A_SLOT)
            }
        };
        dom::value(id).parse().into_iter().for_each(|size| dom::set_value(id, resized(size)));
    }
    dom::set_value("scale", "");
}

pub fn set_unit(is_gbps: bool) {
    if is_gbps != in_gbps() {
        dom::set_value("unit", if is_gbps { "gbps" } else { "slots" });
        resize();
    }
}

pub fn in_gbps() -> bool {
    dom::value("unit") == "gbps"
}

pub fn render() {
    ["modulations-field", "skip-unreachable-field"].iter().for_each(|id| dom::show(id, in_gbps()));
    dom::show("threshold-field", !in_gbps());
    dom::set(&dom::get("guard"), "placeholder", u8::from(in_gbps()));
    let [least, most] =
        [5, 80].map(|slots| if in_gbps() { GBPS_LIKE_A_SLOT * slots } else { slots });
    dom::set(&dom::get("x-slider"), "min", least);
    dom::set(&dom::get("x-slider"), "max", most);
}

fn table<T>(
    control: &'static str,
    name: &str,
    read: fn(&str, &str) -> Result<T, ReadError>,
) -> Result<T, Alert> {
    read(name, &dom::value(control)).map_err(|error| Alert::about(control, error))
}

pub fn physics() -> Result<Physics, Alert> {
    let has_layout = dom::value("cores") == OWN_LAYOUT;
    let modulations = in_gbps()
        .then(|| table("modulations", "The formats", physical::read_modulations))
        .transpose()?;
    let weight = |id| whole(id).map_err(|alert| Alert::about("weights", alert.message));
    Ok(Physics {
        in_gbps: in_gbps(),
        modulations: modulations.unwrap_or(Physics::default().modulations),
        skip_unreachable: in_gbps() && dom::input("skip-unreachable").checked(),
        crosstalk_limit: dom::input("crosstalk-limit").checked(),
        threshold_db: optional("threshold", !in_gbps(), NUMBER)?,
        coupling: read("coupling", "a number, such as 1e-10")?,
        backscatter: read("backscatter", NUMBER)?,
        loss_db_per_km: read("loss", NUMBER)?,
        span_km: read("span", NUMBER)?,
        weights: [weight(WEIGHTS[0])?, weight(WEIGHTS[1])?, weight(WEIGHTS[2])?],
        layout: has_layout
            .then(|| table("layout", "The layout", physical::read_layout))
            .transpose()?,
    })
}

/// The controls that describe these settings, by name.
pub fn fields_of(Settings { guard, physics, .. }: &Settings) -> Vec<(&'static str, String)> {
    let flag = |is_on: bool| u8::from(is_on).to_string();
    let mut fields = vec![
        ("unit", if physics.in_gbps { "gbps" } else { "slots" }.into()),
        ("guard", if *guard == physics.usual_guard() { String::new() } else { guard.to_string() }),
        ("modulations", physical::write_modulations(&physics.modulations)),
        ("skip-unreachable", flag(physics.skip_unreachable)),
        ("crosstalk-limit", flag(physics.crosstalk_limit)),
        (
            "threshold",
            physics.threshold_db.map(|threshold| threshold.to_string()).unwrap_or_default(),
        ),
        ("coupling", format!("{:e}", physics.coupling)),
        ("backscatter", physics.backscatter.to_string()),
        ("loss", physics.loss_db_per_km.to_string()),
        ("span", physics.span_km.to_string()),
    ];
    fields.extend(WEIGHTS.into_iter().zip(physics.weights.map(|weight| weight.to_string())));
    fields.extend(physics.layout.iter().flat_map(|layout| layout_fields(layout)));
    fields
}

pub fn layout_fields(layout: &[(f64, f64)]) -> [(&'static str, String); 2] {
    [("layout", physical::write_layout(layout)), ("cores", OWN_LAYOUT.into())]
}
