//! Turns Natural Earth's outlines, from the package world-atlas, into the page's `land.bin`.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde_json::Value;

const SOURCE: &str = "node_modules/world-atlas/countries-50m.json";
/// A full turn, in hundredths of a degree.
const TURN: i32 = 36_000;

type Outline = Vec<(i32, i32)>;

/// The parts of a TopoJSON file that are read.
#[derive(Deserialize)]
struct Topology {
    transform: Transform,
    /// Each arc is a list of steps.
    arcs: Vec<Vec<[i32; 2]>>,
    objects: Value,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

/// The fields of `contraflow_figures::topology::Land`.
pub fn outlines() -> Result<Vec<u8>> {
    let text = fs::read(SOURCE).with_context(|| format!("Cannot read {SOURCE}"))?;
    let topology: Topology = serde_json::from_slice(&text)?;
    let (mut coasts, mut lakes) = (Vec::new(), Vec::new());
    for rings in topology.polygons("land")? {
        for (place, ring) in rings.iter().enumerate() {
            let steps = steps(ring.iter().flat_map(|&arc| topology.points(arc)));
            // A ring round a pole has no inside on a flat map.
            if steps[1..].iter().map(|step| step.0).sum::<i32>() == 0 {
                if place == 0 { &mut coasts } else { &mut lakes }.push(steps);
            }
        }
    }
    let mut uses = BTreeMap::<i32, u32>::new();
    for arc in topology.polygons("countries")?.into_iter().flatten().flatten() {
        *uses.entry(arc.max(!arc)).or_default() += 1;
    }
    let shared = uses.into_iter().filter(|&(_, uses)| uses > 1);
    let borders = Vec::from_iter(shared.map(|(arc, _)| steps(topology.points(arc))));
    Ok(postcard::to_allocvec(&(coasts, lakes, borders))?)
}

impl Topology {
    /// The polygons of an object. Each is its outer ring and its holes, and a ring is a list of arcs.
    fn polygons(&self, object: &str) -> Result<Vec<Vec<Vec<i32>>>> {
        let mut polygons = Vec::new();
        for geometry in self.objects[object]["geometries"].as_array().context("No geometries")? {
            match geometry["type"].as_str() {
                Some("Polygon") => polygons.push(Deserialize::deserialize(&geometry["arcs"])?),
                Some("MultiPolygon") => {
                    polygons.extend(Vec::<Vec<_>>::deserialize(&geometry["arcs"])?)
                }
                _ => {}
            }
        }
        Ok(polygons)
    }

    /// The points of an arc. A negative number takes the arc backwards.
    fn points(&self, arc: i32) -> Outline {
        let Transform { scale, translate } = self.transform;
        let mut at = [0, 0];
        let mut points = Vec::new();
        for step in &self.arcs[arc.max(!arc) as usize] {
            at = [at[0] + step[0], at[1] + step[1]];
            let [east, north] =
                [0, 1].map(|axis| 100.0 * (f64::from(at[axis]) * scale[axis] + translate[axis]));
            points.push((east.round() as i32, north.round() as i32));
        }
        if arc < 0 {
            points.reverse();
        }
        points
    }
}

/// The steps between points, each the short way round the Earth, so that an outline goes on across
/// the date line.
fn steps(points: impl IntoIterator<Item = (i32, i32)>) -> Outline {
    let mut last = (0, 0);
    let step = |point: (i32, i32)| {
        let (east, north) = (point.0 - last.0, point.1 - last.1);
        last = point;
        ((east + TURN / 2).rem_euclid(TURN) - TURN / 2, north)
    };
    let mut steps = Vec::from_iter(points.into_iter().map(step));
    steps.retain(|&step| step != (0, 0));
    steps
}
