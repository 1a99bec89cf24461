//! The form, read as a scenario.

use std::str::FromStr;

use contraflow_core::{Demands, Method, Mode, Plan, Scenario, Settings, Traffic};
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

/// The controls that describe a scenario, by name, apart from its network and its file of demands.
pub fn fields_of(Scenario { demands, settings, .. }: &Scenario) -> Vec<(String, String)> {
    let mut fields = Vec::new();
    let mut add = |name: &str, value: Option<f64>| {
        fields.push((name.into(), value.map(|value| value.to_string()).unwrap_or_default()))
    };
    let Settings { mode, method, cores, slots, routes, orders, seed, .. } = *settings;
    add("seed", Some(seed as f64));
    [("cores", cores), ("slots", slots), ("routes", routes), ("orders", orders)]
        .into_iter()
        .for_each(|(name, value)| add(name, Some(value.into())));
    if !method.is_greedy() {
        add("time-limit", settings.time_limit);
        add("max-fibres", settings.max_fibres.filter(|_| mode == Mode::Counter).map(f64::from));
        add("alpha", settings.alpha);
    }
    if mode == Mode::OneWay {
        add("one-way", Some(1.0));
    }
    match *demands {
        Demands::Generated(Traffic { requests, x, ar, min_slots }) => {
            let numbers = [
                ("requests", requests),
                ("x", x),
                ("min-slots", min_slots),
                ("fix-ar", ar.is_some().into()),
            ];
            numbers.into_iter().for_each(|(name, value)| add(name, Some(value.into())));
            ar.inspect(|_| add("ar", ar));
            fields.push(("demands".into(), "generated".into()));
        }
        Demands::Listed(_) => {}
        Demands::Reshaped { x, ar, .. } => [("list-x", x.map(f64::from)), ("list-ar", ar)]
            .into_iter()
            .for_each(|(name, value)| add(name, value)),
    }
    fields.extend(physics::fields_of(settings).into_iter().map(|(name, text)| (name.into(), text)));
    fields.push(("method".into(), method.to_string()));
    fields
}

/// The network, the demands and the further options, as the command line would be given them.
pub fn as_arguments(inputs: &Inputs) -> (String, Option<String>, String) {
    let network = inputs
        .site
        .as_ref()
        .filter(|_| dom::value("network") == "file")
        .map_or_else(|| dom::value("network"), |site| site.name.clone());
    let list = inputs.demands.as_ref().filter(|_| !is_generated());
    let scale = list
        .map(|_| dom::value("scale"))
        .filter(|scale| !scale.is_empty())
        .map(|scale| format!("--scale {scale}"));
    let both_ways =
        list.filter(|_| dom::input("both-ways").checked()).map(|_| "--both-ways".into());
    (
        network,
        list.map(|list| list.file.clone()),
        Vec::from_iter(scale.into_iter().chain(both_ways)).join(" "),
    )
}

/// Whether a plan answers the controls' scenario, in its own mode.
pub fn describes(scenario: &Scenario, plan: &Plan) -> bool {
    let own = plan.scenario();
    own == scenario.with(|settings| {
        (settings.mode, settings.replay) = (own.settings.mode, own.settings.replay.clone());
        if settings.mode != Mode::Counter {
            settings.max_fibres = own.settings.max_fibres;
        }
    })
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
        cores: physics
            .layout
            .as_ref()
            .map_or_else(|| whole("cores"), |layout| Ok(layout.len() as u32))?,
        guard: optional("guard", true, WHOLE)?.unwrap_or(physics.in_gbps.into()),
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
