//! The form, read as a scenario.

use std::str::FromStr;

use contraflow_core::{Demands, Method, Mode, Scenario, Settings, Traffic};
use contraflow_figures::words::rounded;
use contraflow_formats::{DemandList, DemandUnit};
use contraflow_worker::Export;
use web_sys::Event;

use crate::alert::Alert;
use crate::app::App;
use crate::inputs::Inputs;
use crate::{dom, download, physics};

pub const NUMBER: &str = "a number";
const WHOLE: &str = "a whole number that is not negative";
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
    dom::on("save-model", "click", |app| match scenario(&app.inputs) {
        Ok(scenario) => download::export(app, "model.lp".into(), &Export::Model(scenario)),
        Err(alert) => alert.show(),
    });
    dom::listen(&dom::get("controls"), "submit", |event: Event| event.prevent_default());
}

/// Brings the controls that depend on others into line.
pub fn render(inputs: &Inputs) {
    let (generated, fixed) = (is_generated(), dom::input("fix-ar").checked());
    physics::render();
    let unit = if physics::in_gbps() { "Gb/s" } else { "slots" };
    SLIDERS.iter().for_each(|id| dom::set_value(&format!("{id}-slider"), dom::value(id)));
    dom::show("generated", generated);
    ["requests", "min-slots"].iter().for_each(|id| dom::enable(id, generated));
    ["ar", "ar-slider"].iter().for_each(|id| dom::enable(id, fixed));
    let (label, hint) = if fixed {
        ("Connection size X", "both directions together")
    } else {
        ("Demand size X", "one direction")
    };
    dom::set_text("x-label", label);
    dom::set_text("x-hint", &format!("Mean {unit} of {hint}."));
    let method = dom::value("method").parse().unwrap_or(Method::LeastCost);
    dom::show("optimiser", !method.is_greedy());
    dom::show("exact", method == Method::Exact);
    dom::show("network-file", inputs.site.is_some());
    dom::enable("network-file", inputs.site.is_some());
    dom::set_text("network-file", inputs.site.as_ref().map_or("", |site| &site.name));
    dom::show("demands-field", inputs.demands.is_some());
    dom::set_text("demands-file", inputs.demands.as_ref().map_or("", |list| &list.file));
    dom::show("listed", !generated);
    if let Some(list) = &inputs.demands {
        let theirs = match &list.unit {
            DemandUnit::Slots => "slots",
            DemandUnit::Gbps => "Gb/s",
            DemandUnit::Other(unit) => unit,
        };
        dom::set(&dom::get("scale"), "placeholder", usual_scale(list));
        let scale = rounded(dom::value("scale").parse().unwrap_or_else(|_| usual_scale(list)));
        dom::set_text(
            "scale-hint",
            &format!(
                "Size in {unit} = {scale} × the file’s {}.",
                if theirs.is_empty() { "numbers" } else { theirs }
            ),
        );
    }
}

/// The designs to compare.
pub fn modes() -> &'static [Mode] {
    &Mode::ALL[..if dom::input("one-way").checked() { 3 } else { 2 }]
}

fn usual_scale(list: &DemandList) -> f64 {
    if physics::in_gbps() {
        1.0
    } else {
        list.usual_scale(whole("slots").unwrap_or(Settings::default().slots))
    }
}

pub fn uses_files() -> bool {
    dom::value("network") == "file" || !is_generated()
}

pub fn is_generated() -> bool {
    dom::value("demands") == "generated"
}

/// The checked scenario that the controls describe.
pub fn scenario(inputs: &Inputs) -> Result<Scenario, Alert> {
    let site = inputs.site(&dom::value("network"));
    let network = site.ok_or_else(|| Alert::about_files("Choose or open a network."))?.network;
    let demands = match &inputs.demands {
        Some(list) if !is_generated() => {
            let scale =
                list.scale(optional("scale", true, NUMBER)?, physics::in_gbps(), whole("slots")?);
            let demands = list.resolve(&network, scale, dom::input("both-ways").checked());
            Demands::Listed(demands.map_err(|error| Alert::about("demands", error))?.into())
                .reshaped(optional("list-x", true, WHOLE)?, optional("list-ar", true, NUMBER)?)
        }
        _ => Demands::Generated(traffic()?),
    };
    let scenario = Scenario { network, demands, settings: settings()? };
    scenario.check().map_err(|error| match error.option() {
        Some("x" | "ar") if !is_generated() => Alert::about("demands", error),
        _ => error.into(),
    })?;
    Ok(scenario)
}

fn traffic() -> Result<Traffic, Alert> {
    Ok(Traffic {
        requests: whole("requests")?,
        x: whole("x")?,
        ar: dom::input("fix-ar").checked().then(|| read("ar", NUMBER)).transpose()?,
        min_slots: whole("min-slots")?,
    })
}

fn settings() -> Result<Settings, Alert> {
    let physics = physics::physics()?;
    let method: Method = read("method", "a method")?;
    Ok(Settings {
        method,
        time_limit: optional("time-limit", !method.is_greedy(), NUMBER)?,
        max_fibres: optional("max-fibres", !method.is_greedy(), WHOLE)?,
        alpha: optional("alpha", method == Method::Exact, NUMBER)?,
        cores: physics.cores().map_or_else(|| whole("cores"), Ok)?,
        guard: optional("guard", true, WHOLE)?.unwrap_or(physics.usual_guard()),
        physics,
        slots: whole("slots")?,
        routes: whole("routes")?,
        orders: whole("orders")?,
        seed: whole("seed")?,
        ..Settings::default()
    })
}

pub fn whole<T: FromStr>(control: &'static str) -> Result<T, Alert> {
    read(control, WHOLE)
}

pub fn optional<T: FromStr>(
    control: &'static str,
    applies: bool,
    expected: &str,
) -> Result<Option<T>, Alert> {
    (applies && !dom::value(control).is_empty()).then(|| read(control, expected)).transpose()
}

pub fn read<T: FromStr>(control: &'static str, expected: &str) -> Result<T, Alert> {
    let text = dom::value(control);
    text.parse().map_err(|_| {
        let fault = if text.is_empty() {
            "This is empty".into()
        } else {
            format!("“{text}” will not do here")
        };
        Alert::about(control, format!("{fault}. Enter {expected}."))
    })
}
