//! Draws a network with its land, its key, and the user's selection and edits.

use contraflow_core::assess::Impact;
use contraflow_core::model::{Catalogue, Hop, LinkId, Mode, Network, NodeId, Plan};

use super::labels::Labels;
use super::spread::spread;
use super::{Badge, Frame, LINK_REACH, Land, Viewport, counts, course, in_view, is_curve_in_view};
use crate::curve::Curve;
use crate::key::Swatch;
use crate::scene::Area;
use crate::text::words::{self, counted, rounded};
use crate::{Ink, Point, Scene, Table, Target};

const UNUSED_OPACITY: f64 = 0.55;
/// A network with at most this many links is small enough to show a count on each.
const SMALL_NETWORK_LINKS: usize = 35;

type Key = Vec<(Swatch, String)>;

/// A network with all that is to be drawn on it. Start from [`Map::new`], and set the fields needed.
pub struct Map<'a> {
    pub network: &'a Network,
    pub places: &'a [Point],
    /// The fibres of each link, in each mode. The first mode gives the widths and the counts.
    pub fibres: &'a [(Mode, &'a [u32])],
    pub chosen: Option<LinkId>,
    /// A route to highlight.
    pub route: &'a [Hop],
    /// Routes to show as broken lines.
    pub other_routes: &'a [Vec<Hop>],
    pub viewport: Viewport,
    pub frame: Frame,
    pub land: Option<&'a Land>,
    /// A failure, which is drawn in place of the fibres and routes.
    pub cut: Option<(&'a Plan, &'a Impact)>,
    /// A node to highlight with a ring.
    pub marked: Option<NodeId>,
    /// A link that the user is drawing, from a node to a place.
    pub tether: Option<(NodeId, Point)>,
    /// Whether a node is a [`Target::Datum`] of its number, and large enough for a finger.
    pub picks_nodes: bool,
    /// The key's names for the route and for the other routes. A missing name means no entry.
    pub route_names: &'a [&'a str],
    /// Whether the map shows where the first two designs differ, in place of the first design
    /// alone.
    pub compares: bool,
    /// The number of cores in a fibre, which decides the designs' names.
    pub cores: u32,
}

/// A route as the map draws it.
pub(crate) struct Route {
    pub nodes: Vec<NodeId>,
    /// The link from each node to the next. Without links, the route runs straight.
    pub links: Vec<LinkId>,
}

/// The highlighted route, and the routes that are drawn as broken lines.
pub(crate) struct Routes {
    pub main: Route,
    pub others: Vec<Route>,
}

impl<'a> Map<'a> {
    /// The height of a key of one line.
    pub const USUAL_KEY: f64 = 22.0;

    /// A map of the bare network, whose nodes stand at `places`.
    pub fn new(network: &'a Network, places: &'a [Point]) -> Self {
        Self {
            network,
            places,
            fibres: &[],
            chosen: None,
            route: &[],
            other_routes: &[],
            viewport: Viewport::default(),
            frame: Frame::fitting(network, places),
            land: None,
            cut: None,
            marked: None,
            tether: None,
            picks_nodes: false,
            route_names: &[],
            compares: false,
            cores: Catalogue::default().fibre.cores,
        }
    }

    /// Draws the map so that the whole scene, key included, fits `height`.
    pub fn scene_within(&self, width: f64, height: f64) -> Scene {
        let scene = self.scene(width, height - Self::USUAL_KEY);
        match scene.height - height {
            excess if excess > 0.0 => self.scene(width, height - Self::USUAL_KEY - excess),
            _ => scene,
        }
    }

    /// Draws the map at `height`, and adds the key below.
    pub fn scene(&self, width: f64, height: f64) -> Scene {
        let (mut scene, key) = self.draw(&self.routes(), width, height);
        scene.add_key(&key);
        scene
    }

    fn routes(&self) -> Routes {
        let route = |hops: &[Hop]| {
            let source = hops.first().map(|&hop| self.network.ends(hop).0);
            let reached = hops.iter().map(|&hop| self.network.ends(hop).1);
            let links = hops.iter().map(|hop| hop.link()).collect();
            Route { nodes: source.into_iter().chain(reached).collect(), links }
        };
        let others = self.other_routes.iter().map(|hops| route(hops)).collect();
        Routes { main: route(self.route), others }
    }

    fn design(&self, mode: Mode) -> String {
        words::design(mode, self.cores).to_lowercase()
    }

    fn key_of_comparison(&self, [one, other]: [Mode; 2], left_out: usize) -> Key {
        let both = format!("fibres: {} | {}", self.design(one), self.design(other));
        let same = match self.is_small() {
            true => Swatch::Count(Ink::Muted),
            false => Swatch::Line(Ink::Muted, 1.5, UNUSED_OPACITY),
        };
        let mut key =
            vec![(Swatch::Counts([(2, one), (4, other)]), both), (same, "the same in both".into())];
        if left_out > 0 {
            let words = format!(
                "{} needs fewer; zoom in for {}",
                self.design(one),
                counted(left_out, "more count")
            );
            key.push((Swatch::Line(Ink::Mode(one), 3.0, 1.0), words));
        }
        key
    }

    fn key_of_design(&self, mode: Mode, left_out: &[Badge], radius: f64) -> Key {
        let (ink, usual) = (Ink::Mode(mode), self.usual_count());
        let unmarked = match (left_out.len(), usual) {
            (0, None) => String::new(),
            (0, Some(usual)) => format!(", {usual} unless marked"),
            (lost, _) => format!("; no room for {}, so go by width:", counted(lost, "count")),
        };
        let noun = if self.cores == 1 { "" } else { " fibres" };
        let mut key = vec![(Swatch::Count(ink), format!("{}{noun}{unmarked}", self.design(mode)))];
        let width = self.line_width(radius);
        let left_out = Vec::from_iter(left_out.iter().map(|badge| badge.counts()[0]));
        for count in samples(&left_out, usual) {
            key.push((Swatch::Line(ink, width(count), 1.0), count.to_string()));
        }
        key.push((Swatch::Line(Ink::Muted, width(0), UNUSED_OPACITY), "no fibre".into()));
        key
    }

    /// The entries of the key. `left_out` holds the badges that did not fit on the map.
    fn key(&self, left_out: &[Badge], radius: f64) -> Key {
        let mut key = match *self.fibres {
            [(one, _), (other, _), ..] if self.compares => {
                self.key_of_comparison([one, other], left_out.len())
            }
            [(mode, _), ..] => self.key_of_design(mode, left_out, radius),
            [] => Key::new(),
        };
        let of_routes = [Swatch::Line(Ink::Highlight, 3.0, 1.0), Swatch::Dashes].into_iter();
        key.extend(of_routes.zip(self.route_names.iter().map(|&name| name.into())));
        key
    }

    /// Draws the map alone, and returns the scene with the entries for its key.
    pub(crate) fn draw(&self, routes: &Routes, width: f64, height: f64) -> (Scene, Key) {
        let Self { network, places, chosen, viewport, .. } = *self;
        let mut scene = Scene::new(width, height);
        let transform = viewport.transform(&self.frame, (width, height));
        let mut points = Vec::from_iter(places.iter().map(|&place| transform.pixel(place)));
        // A node that is being drawn must stay under the pointer.
        if !self.picks_nodes {
            spread(&mut points, network, (width, height));
        }
        let node_spacing = (width * height / places.len().max(1) as f64).sqrt() * viewport.zoom;
        let radius = (node_spacing / 14.0).clamp(1.5, if self.picks_nodes { 7.0 } else { 5.0 });
        if let Some(land) = self.land.filter(|_| self.frame.is_on_globe()) {
            land.draw(&mut scene, self.frame.projection, transform);
        }
        let curves_of = |network| course::of_links(network, &points, viewport, (width, height));
        let curves = curves_of(network);
        let mut labels = Labels::new(&scene, &points, radius);
        let key = if let Some((plan, impact)) = self.cut {
            super::cut::draw(&mut scene, plan, impact, &points, &curves_of(&plan.network), radius);
            super::cut::key(impact)
        } else {
            self.draw_links(&mut scene, &curves, radius);
            draw_routes(&mut scene, routes, &points, &curves, radius);
            self.key(&self.draw_counts(&mut scene, &curves, &mut labels), radius)
        };
        if let Some((node, place)) = self.tether {
            scene.dashes(&[points[node], transform.pixel(place)], 2.5, Ink::Forward);
        }
        self.draw_nodes(&mut scene, &points, radius);
        let ends =
            chosen.into_iter().flat_map(|link| [network.links[link].a, network.links[link].b]);
        let first = Vec::from_iter(self.marked.into_iter().chain(ends));
        labels.names(&mut scene, network, &curves, &first, self.marked);
        (scene, key)
    }

    fn first_design(&self) -> (Mode, &[u32]) {
        self.fibres.first().copied().unwrap_or((Mode::Counter, &[]))
    }

    /// A link's fibres in the two designs, if the map compares them.
    fn compared(&self, link: usize) -> Option<[(u32, Mode); 2]> {
        let &designs = self.fibres.first_chunk().filter(|_| self.compares)?;
        Some(designs.map(|(mode, fibres)| (fibres[link], mode)))
    }

    /// The fibre count that most used links of a large network share. The key states this count
    /// once, which leaves space for names.
    fn usual_count(&self) -> Option<u32> {
        let lit = Vec::from_iter(self.first_design().1.iter().copied().filter(|&count| count > 0));
        let is_usual =
            |usual: &u32| 2 * lit.iter().filter(|&count| count == usual).count() > lit.len();
        (1..=4).find(is_usual).filter(|_| lit.len() > SMALL_NETWORK_LINKS)
    }

    /// A function from fibre count to line width. All designs share one scale, so that they can be
    /// compared.
    fn line_width(&self, radius: f64) -> impl Fn(u32) -> f64 {
        let counts = self.fibres.iter().flat_map(|(_, fibres)| fibres.iter().copied());
        let most = counts.fold(3, u32::max);
        move |count| 1.2 + radius.min(5.0) * f64::from(count) / f64::from(most)
    }

    fn draw_links(&self, scene: &mut Scene, curves: &[Curve], radius: f64) {
        let Self { network, fibres: by_mode, chosen, .. } = *self;
        let (mode, fibres) = self.first_design();
        let line_width = self.line_width(radius);
        // A drawing needs the places beside its links for new nodes.
        let reach = if self.picks_nodes { 12.0 } else { LINK_REACH };
        scene.table = Table::headed(&["Link", "km"]);
        scene.table.head.extend(by_mode.iter().map(|(mode, _)| format!("{} fibres", mode.title())));
        for (id, (link, name)) in network.links.iter().zip(network.link_names()).enumerate() {
            let km = rounded(link.length.km());
            let counts = by_mode.iter().map(|(mode, fibres)| (mode, fibres[id]));
            if is_curve_in_view(scene, curves[id]) {
                let points = curves[id].points();
                let count = fibres.get(id).copied().unwrap_or(0);
                let width = line_width(count);
                if chosen == Some(id) {
                    scene.line(&points, width + 14.0, Ink::Forward).opacity = 0.22;
                }
                let (width, ink, opacity) = match self.compared(id) {
                    Some([(one, _), (other, _)]) if one == other => {
                        (1.5, Ink::Muted, UNUSED_OPACITY)
                    }
                    Some([one, other]) => {
                        let saved = one.0.abs_diff(other.0);
                        (line_width(saved + 1), Ink::Mode(one.min(other).1), 1.0)
                    }
                    None if count > 0 => (width, Ink::Mode(mode), 1.0),
                    None => (width, Ink::Muted, UNUSED_OPACITY),
                };
                scene.line(&points, width, ink).opacity = opacity;
                let lines = counts.clone().map(|(mode, count)| {
                    format!("\n{}: {}", words::design(*mode, self.cores), counted(count, "fibre"))
                });
                let tip = format!("{name}, {km} km{}", String::from_iter(lines));
                scene.hotspot(Area::near(curves[id], reach), Target::Link(id), tip);
            }
            let counts = counts.map(|(_, count)| count.to_string());
            scene.table.rows.push([name, km].into_iter().chain(counts).collect());
        }
    }

    /// Draws the links' fibre counts, and returns the badges that did not fit.
    fn draw_counts(&self, scene: &mut Scene, curves: &[Curve], labels: &mut Labels) -> Vec<Badge> {
        let (mode, fibres) = self.first_design();
        let usual = self.usual_count();
        let badge = |id: usize| match (self.compared(id), *fibres.get(id)?) {
            (Some(counts @ [(one, _), (other, _)]), _) if one != other => Some(Badge::Two(counts)),
            (Some(_), count) => self.is_small().then_some(Badge::One(count, Ink::Muted)),
            (None, count) => {
                (count > 0 && Some(count) != usual).then_some(Badge::One(count, Ink::Mode(mode)))
            }
        };
        let links = curves.iter().enumerate().map(|(id, &curve)| (curve, badge(id)));
        counts::draw(scene, links, &mut labels.taken)
    }

    /// Whether every link can have a count, with room left for the names.
    fn is_small(&self) -> bool {
        self.network.links.len() <= SMALL_NETWORK_LINKS
    }

    fn draw_nodes(&self, scene: &mut Scene, points: &[Point], radius: f64) {
        for (number, (node, &at)) in self.network.nodes.iter().zip(points).enumerate() {
            if !in_view(scene, at, at) {
                continue;
            }
            if self.marked == Some(number) {
                scene.disc(at, radius + 9.0, Ink::Forward).opacity = 0.25;
                scene.ring(at, radius + 9.0, 2.0, Ink::Forward);
            }
            scene.disc(at, radius + 1.0, Ink::Paper);
            scene.disc(at, radius, Ink::Text);
            let tip = node.label.iter().fold(node.id.clone(), |id, label| id + ": " + label);
            let (reach, target) =
                if self.picks_nodes { (10.0, Target::Datum(number)) } else { (2.0, Target::Note) };
            scene.hotspot(Area::Near(at, at, radius + reach), target, tip);
        }
    }
}

impl Route {
    /// The curve of each hop, in the route's direction.
    fn curves(&self, points: &[Point], of_links: &[Curve]) -> Vec<Curve> {
        let curve = |(step, ends): (usize, &[NodeId])| Curve {
            ends: [points[ends[0]], points[ends[1]]],
            bulge: self.links.get(step).map_or((0.0, 0.0), |&link| of_links[link].bulge),
        };
        self.nodes.windows(2).enumerate().map(curve).collect()
    }
}

fn draw_routes(
    scene: &mut Scene,
    routes: &Routes,
    points: &[Point],
    of_links: &[Curve],
    radius: f64,
) {
    let trace = |route: &Route| {
        let curves = route.curves(points, of_links);
        let onward = curves.iter().flat_map(|curve| curve.pieces().map(|[_, end]| end));
        let source = route.nodes.first().map(|&node| points[node]);
        (Vec::from_iter(source.into_iter().chain(onward)), curves)
    };
    for (line, curves) in routes.others.iter().map(trace) {
        scene.line(&line, 6.0, Ink::Paper);
        curves.iter().for_each(|&curve| scene.dashes_along(curve, 3.0, Ink::Highlight));
    }
    let (line, curves) = trace(&routes.main);
    if let Some(last) = curves.last() {
        scene.line(&line, 6.0, Ink::Paper);
        scene.line(&line, 3.0, Ink::Highlight);
        // On an arc, the arrowhead points the way of the part that it covers.
        let covered = ((radius + Scene::ARROWHEAD) / last.span()).min(0.5);
        let from = if last.is_straight() { last.ends[0] } else { last.at(1.0 - covered) };
        scene.arrowhead(from, last.ends[1], radius, Ink::Highlight);
    }
}

/// The counts whose widths the key shows: the least, the middle and the most of the unmarked links.
fn samples(left_out: &[u32], usual: Option<u32>) -> impl Iterator<Item = u32> {
    let start = usual.or(left_out.first().copied()).unwrap_or(0);
    let widen = |(least, most): (u32, u32), &count: &u32| (least.min(count), most.max(count));
    let (least, most) = left_out.iter().fold((start, start), widen);
    let needed = if left_out.is_empty() { 0 } else { (most - least + 1).min(3) };
    (0..needed).map(move |place| least + place * (most - least) / (needed - 1).max(1))
}
