//! The form, read as a scenario.

use std::str::FromStr;

use contraflow_core::{Demands, Scenario, Settings, Traffic};
use web_sys::Event;

use crate::alert::Alert;
use crate::app::App;
use crate::dom;
use crate::inputs::Inputs;

const SLIDERS: [&str; 2] = ["x", "ar"];

pub fn bind() {
    // These run first, as the event has yet to bubble up to the form.
    for id in SLIDERS {
        let slider = format!("{id}-slider");
        dom::listen(&dom::get(&slider), "input", move |_: Event| {
            dom::set_value(id, dom::value(&slider))
        });
    }
    dom::listen(&dom::get("network"), "input", |_: Event| dom::set_value("demands", "generated"));
    dom::on("controls", "input", App::replan);
    dom::listen(&dom::get("controls"), "submit", |event: Event| event.prevent_default());
}

/// Brings the controls that depend on others into line.
pub fn render(inputs: &Inputs) {
    let (generated, fixed) = (is_generated(), dom::input("fix-ar").checked());
    SLIDERS.iter().for_each(|id| dom::set_value(&format!("{id}-slider"), dom::value(id)));
    dom::show("generated", generated);
    ["requests", "min-slots"].iter().for_each(|id| dom::enable(id, generated));
    ["ar", "ar-slider"].iter().for_each(|id| dom::enable(id, fixed));
    let (label, hint) = if fixed {
        ("Connection size X", "Mean slots of both directions together.")
    } else {
        ("Demand size X", "Mean slots of one direction.")
    };
    dom::set_text("x-label", label);
    dom::set_text("x-hint", hint);
    dom::show("network-file", inputs.site.is_some());
    dom::enable("network-file", inputs.site.is_some());
    dom::set_text("network-file", inputs.site.as_ref().map_or("", |site| &site.name));
    dom::show("demands-field", inputs.demands.is_some());
    dom::set_text("demands-file", inputs.demands.as_ref().map_or("", |list| &list.file));
}

fn is_generated() -> bool {
    dom::value("demands") == "generated"
}

/// The checked scenario that the controls describe.
pub fn scenario(inputs: &Inputs) -> Result<Scenario, Alert> {
    let site = inputs.site(&dom::value("network"));
    let network = site.ok_or_else(|| Alert::about_files("Choose or open a network."))?.network;
    let demands = match &inputs.demands {
        Some(list) if !is_generated() => {
            Demands::Listed(list.resolve(&network).map_err(Alert::about_files)?.into())
        }
        _ => Demands::Generated(traffic()?),
    };
    let scenario = Scenario { network, demands, settings: settings()? };
    scenario.checked_demands()?;
    Ok(scenario)
}

fn traffic() -> Result<Traffic, Alert> {
    Ok(Traffic {
        requests: whole("requests")?,
        x: whole("x")?,
        ar: dom::input("fix-ar").checked().then(|| read("ar", "a number")).transpose()?,
        min_slots: whole("min-slots")?,
    })
}

fn settings() -> Result<Settings, Alert> {
    Ok(Settings {
        method: read("method", "a method")?,
        cores: whole("cores")?,
        slots: whole("slots")?,
        routes: whole("routes")?,
        orders: whole("orders")?,
        seed: whole("seed")?,
        ..Settings::default()
    })
}

fn whole<T: FromStr>(control: &'static str) -> Result<T, Alert> {
    read(control, "a whole number that is not negative")
}

fn read<T: FromStr>(control: &'static str, expected: &str) -> Result<T, Alert> {
    let text = dom::value(control);
    text.parse().map_err(|_| {
        let fault = if text.is_empty() {
            "This is empty".into()
        } else {
            format!("“{text}” will not do here")
        };
        Alert { control, message: format!("{fault}. Enter {expected}.") }
    })
}
