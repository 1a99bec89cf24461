//! The other way from the controls: a scenario as their values, or as a command's arguments.

use contraflow_core::{Demands, Mode, Physics, Plan, Scenario, Settings, Traffic};

use crate::controls::is_generated;
use crate::inputs::Inputs;
use crate::{dom, physics};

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
pub fn as_arguments(inputs: &Inputs, physics: &Physics) -> (String, Option<String>, String) {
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
    let layout = physics.cores().map(|_| "--layout layout.csv".into());
    let formats = (physics.modulations != Physics::default().modulations)
        .then(|| "--modulations formats.csv".into());
    (
        network,
        list.map(|list| list.file.clone()),
        Vec::from_iter(scale.into_iter().chain(both_ways).chain(layout).chain(formats)).join(" "),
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
