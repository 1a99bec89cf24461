//! The files of GNPy, Net2Plan and SNDlib.

use contraflow_core::model::Unit;
use contraflow_formats::import::Import;

use crate::{assert_links, assert_noted, opened};

const TOPOLOGY: &str = r#"{"elements": [{"uid": "roadm A", "type": "Roadm"}, {"uid": "r2", "type": "Roadm", "metadata": {"location": {"city": "B"}}},
    {"uid": "trx A", "type": "Transceiver"}, {"uid": "t2", "type": "Transceiver"}, {"uid": "f", "type": "Fiber", "params": {"length": 64}}],
    "connections": [{"from_node": "roadm A", "to_node": "trx A"}, {"from_node": "t2", "to_node": "r2"}, {"from_node": "roadm A", "to_node": "f"}, {"from_node": "f", "to_node": "r2"}]}"#;
const SERVICES: &str = r#"{"path-request": [{"request-id": "1", "source": "trx A", "destination": "t2", "bidirectional": true,
    "path-constraints": {"te-bandwidth": {"path_bandwidth": 200000000000.0}}, "explicit-route-objects": {"route-object-include-exclude": []}}],
    "synchronization": [{"synchronization-id": "1", "svec": {"disjointness": "node link"}}]}"#;
const LAYERS: &str = r#"<network version="3"><node id="0" name="A"/><node id="1" name="B"/><node id="2" name="C"/>
    <layer id="0" name="top"><link id="0" originNodeId="0" destinationNodeId="2" lengthInKm="300"/></layer>
    <layer id="1" name="bottom" demandTrafficUnitsName="Mbps"><link id="0" originNodeId="0" destinationNodeId="1" lengthInKm="100"/>
    <link id="1" originNodeId="1" destinationNodeId="2" lengthInKm="200"/><demand id="0" ingressNodeId="0" egressNodeId="2" offeredTraffic="10000"/></layer>
    <layerCoupling upperLayerId="0" upperLayerLinkId="0" lowerLayerId="1" lowerLayerDemandId="0"/></network>"#;
const SNDLIB: &str = "META (\n unit = MBITPERSEC\n)\nNODES (\n A\n B\n)\nLINKS (\n L ( A B ) 0 0 0 0 ( )\n)\nDEMANDS (\n D ( A B ) 1 10000 UNLIMITED\n)";

pub const TEXTS: &[&str] = &[TOPOLOGY, SERVICES, LAYERS, SNDLIB];

/// Each demand's ends and Mb/s.
fn rates(demands: &Import, network: &Import, scale: Option<f64>) -> Vec<(usize, usize, u32)> {
    let list = demands.named_as_in(network).demands.unwrap();
    let demands = list.demands_on(
        network.network.as_ref().unwrap(),
        Unit::Gbps,
        list.scale(scale, true, 320),
        false,
    );
    demands
        .unwrap()
        .iter()
        .map(|demand| (demand.source, demand.target, demand.size.amount()))
        .collect()
}

#[test]
fn gnpys_services_find_their_sites_through_the_transceivers() {
    let api = opened(format!(
        r#"{{"gnpy-api:api": {{"gnpy-network-topology:topology": {TOPOLOGY}, "gnpy-path-computation:services": {SERVICES}}}}}"#
    ));
    for (services, network) in [(&opened(SERVICES), &opened(TOPOLOGY)), (&api, &api)] {
        assert_eq!(rates(services, network, None), [(0, 1, 200_000), (1, 0, 200_000)]);
        assert_noted(services, "disjoint");
        assert_noted(services, "route of their own");
    }
}

#[test]
fn net2plans_links_are_those_of_its_lowest_layer() {
    let uncoupled = LAYERS.replace("layerCoupling", "other").replace("top", "IP");
    assert_links([LAYERS, &uncoupled], "A–B 100, B–C 200");
}

#[test]
fn a_stated_rate_is_converted_unless_a_scale_is_given() {
    for (text, mbps) in [
        (SNDLIB.into(), 10_000),
        (SNDLIB.replace("MBIT", "KBIT"), 10),
        (LAYERS.into(), 10_000),
        (LAYERS.replace("Mbps", "Gbit/s"), 10_000_000),
        (LAYERS.replace("Mbps", "Tbps").replace("10000", "0.4"), 400_000),
    ] {
        let import = opened(&text);
        assert_eq!(rates(&import, &import, None)[0].2, mbps, "{text}");
    }
    let import = opened(SNDLIB);
    assert_eq!(rates(&import, &import, Some(0.002))[0].2, 20_000);
}
