//! GNPy's service requests, as demands in Gb/s.

use serde_json::Value;

use super::json;
use crate::input::{Choices, Flaw, Result};
use crate::sketch::{DemandRow, DemandUnit, Sketch};

/// The rate of a request that gives no bandwidth.
const USUAL_GBPS: f64 = 100.0;

pub(super) fn find(document: &Value) -> Option<&Value> {
    json::find(document, |value| json::field(value, "path-request").is_array())
}

/// The name of a transceiver's site.
pub(super) fn site(transceiver: &str) -> &str {
    transceiver.strip_prefix("trx ").unwrap_or(transceiver)
}

pub(super) fn read(services: &Value, choices: &Choices, sketch: &mut Sketch) -> Result<()> {
    sketch.unit = DemandUnit::Gbps;
    let (mut rateless, mut routed) = (Vec::new(), Vec::new());
    for (record, request) in json::entries(services, "path-request") {
        let place = record.place.clone();
        let name = record.text(&["request-id"]).filter(|_| !choices.as_released);
        let named = |error: Flaw| error.naming("demand", name.as_deref());
        let end = |keys| record.required(keys).map_err(named).map(|name| site(&name).to_owned());
        let (source, target) =
            (end(&["source", "src-tp-id"])?, end(&["destination", "dst-tp-id"])?);
        let bandwidth = json::record(place.clone(), &request["path-constraints"]["te-bandwidth"]);
        let bits =
            bandwidth.number(&["path_bandwidth"]).map_err(named)?.filter(|&bits| bits != 0.0);
        rateless.extend(bits.is_none().then(|| place.clone()));
        routed.extend(request["explicit-route-objects"].is_object().then(|| place.clone()));
        let size = bits.map_or(USUAL_GBPS, |bits| bits / 1e9);
        let row = DemandRow { place, source, target, size, name: name.map(Into::into) };
        let back = row.reversed();
        sketch.demands.push(row);
        sketch.demands.extend((request["bidirectional"] == true).then_some(back));
    }
    let disjoint = json::entries(services, "synchronization").map(|(record, _)| record.place);

    sketch.tally("Requests with no path_bandwidth, given 100 Gb/s", &rateless);
    sketch.tally("Requests with a route of their own, which was not used", &routed);
    sketch.tally("Constraints that routes be disjoint, which were not used", disjoint);
    Ok(())
}
