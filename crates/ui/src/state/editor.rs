//! The state of the drawing editor: the tool, what is picked, and what a click or a drag then means.

use std::sync::atomic::{AtomicU64, Ordering};

use contraflow_core::model::{LinkId, NodeId, Position};
use contraflow_figures::drawings::topology::{Frame, Viewport};
use contraflow_figures::{Point, Target};
use contraflow_worker::PlacedNetwork;

use crate::state::draft::Draft;
use crate::state::drawing::{self, Drawing, coordinates};
use crate::state::drawing_edit::DrawingEdit;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Tool {
    Add,
    Move,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Picked {
    Node(NodeId),
    Link(LinkId),
}

pub struct Editor {
    /// A number that changes whenever the drawing does.
    pub stamp: u64,
    pub drawing: Drawing,
    /// The drawing as a network, placed within `frame`, which holds still while nodes move.
    pub placed_network: PlacedNetwork,
    pub frame: Frame,
    pub viewport: Viewport,
    pub tool: Tool,
    pub picked: Option<Picked>,
    /// The node that the next link starts from, and the point that the link has been drawn to.
    pub pending_link: Option<(NodeId, Option<Point>)>,
    /// The page of the table of demands.
    pub page: usize,
    /// Whether the last change came from a text box, which must then keep its text.
    pub is_typing: bool,
    /// The identity of the network being edited, to notice when another replaces it.
    origin: String,
}

impl Editor {
    pub fn of(draft: &Draft) -> Self {
        let drawing = draft.drawing();
        let placed = drawing.placed_network("");
        let mut editor = Self {
            stamp: next_stamp(),
            frame: Frame::for_drawing(&placed.network),
            placed_network: placed,
            drawing,
            viewport: Viewport::default(),
            tool: Tool::Add,
            picked: None,
            pending_link: None,
            page: 0,
            is_typing: false,
            origin: origin(draft),
        };
        editor.place_nodes(draft);
        editor
    }

    /// Catches up with the draft. `change` is the drawing edit that changed it, if any.
    pub fn follow(&mut self, draft: &Draft, change: Option<&DrawingEdit>) {
        let drawing = draft.drawing();
        let is_other = match change {
            Some(change) => matches!(change, DrawingEdit::Clear),
            None => {
                self.origin != origin(draft)
                    || !drawing.nodes.is_empty()
                        && drawing.is_on_globe() != self.frame.is_on_globe()
            }
        };
        if is_other {
            let tool = if drawing.nodes.is_empty() { Tool::Add } else { self.tool };
            *self = Self { tool, ..Self::of(draft) };
            return;
        }
        let counts = |drawing: &Drawing| (drawing.nodes.len(), drawing.links.len());
        if counts(&drawing) != counts(&self.drawing) {
            self.picked = None;
            self.pending_link = None;
        }
        match change {
            Some(DrawingEdit::AddNode(..)) => {
                self.picked = Some(Picked::Node(drawing.nodes.len() - 1))
            }
            Some(DrawingEdit::AddLink(..)) => {
                self.picked = drawing.links.len().checked_sub(1).map(Picked::Link)
            }
            Some(&DrawingEdit::Move(node, _)) => self.picked = Some(Picked::Node(node)),
            Some(DrawingEdit::AddDemand) => self.page = usize::MAX,
            _ => {}
        }
        self.origin = origin(draft);
        self.drawing = drawing;
        self.place_nodes(draft);
    }

    fn place_nodes(&mut self, draft: &Draft) {
        self.stamp = next_stamp();
        let positions = self.drawing.nodes.iter().filter_map(|node| node.position);
        let places = positions.map(|position| self.frame.place(position)).collect();
        self.placed_network =
            PlacedNetwork { places, ..self.drawing.placed_network(&draft.network_title()) };
    }

    pub fn fit(&mut self, draft: &Draft) {
        self.frame = Frame::for_drawing(&self.placed_network.network);
        self.viewport = Viewport::default();
        self.place_nodes(draft);
    }

    pub fn choose(&mut self, picked: Option<Picked>) {
        self.picked = picked;
        self.pending_link = None;
        self.is_typing = false;
    }

    /// Handles a click, or Enter, on a node or a link.
    pub fn pick(&mut self, target: Target) -> Option<DrawingEdit> {
        let from = self.pending_link.map(|(node, _)| node);
        match target {
            Target::Datum(node) if node < self.drawing.nodes.len() => {
                self.choose(Some(Picked::Node(node)));
                match from {
                    Some(from) if from == node => {}
                    Some(from) => return Some(DrawingEdit::AddLink(from, node)),
                    None => self.pending_link = (self.tool == Tool::Add).then_some((node, None)),
                }
            }
            Target::Link(link) if link < self.drawing.links.len() => {
                self.choose(Some(Picked::Link(link)))
            }
            _ => {}
        }
        None
    }

    /// Handles a click on an empty place.
    pub fn tap(&mut self, place: Point) -> Option<DrawingEdit> {
        let from = self.pending_link.map(|(node, _)| node);
        self.choose(None);
        (self.tool == Tool::Add).then(|| DrawingEdit::AddNode(self.frame.position(place), from))
    }

    pub fn drag(&mut self, node: NodeId, place: Point) -> Option<DrawingEdit> {
        self.drawing.nodes.get(node)?;
        self.pending_link = (self.tool == Tool::Add).then_some((node, Some(place)));
        (self.tool == Tool::Move).then(|| DrawingEdit::Move(node, self.frame.position(place)))
    }

    pub fn drop(&mut self, target: Option<Target>, place: Point) -> Option<DrawingEdit> {
        let (from, _) = self.pending_link.take()?;
        match target {
            Some(Target::Datum(node)) if node == from || node >= self.drawing.nodes.len() => None,
            Some(Target::Datum(node)) => Some(DrawingEdit::AddLink(from, node)),
            _ => Some(DrawingEdit::AddNode(self.frame.position(place), Some(from))),
        }
    }

    pub fn deletion(&self) -> Option<DrawingEdit> {
        Some(match self.picked? {
            Picked::Node(node) => DrawingEdit::DeleteNode(node),
            Picked::Link(link) => DrawingEdit::DeleteLink(link),
        })
    }

    pub fn picked_node(&self) -> Option<NodeId> {
        match self.picked? {
            Picked::Node(node) => Some(node),
            Picked::Link(_) => None,
        }
    }

    pub fn picked_link(&self) -> Option<LinkId> {
        match self.picked? {
            Picked::Link(link) => Some(link),
            Picked::Node(_) => None,
        }
    }

    /// Moves the picked node `by` pixels on a map of this size.
    pub fn nudge(&self, size: Point, by: Point) -> Option<DrawingEdit> {
        let node = self.picked_node()?;
        let [from, to] =
            [(0.0, 0.0), by].map(|pixel| self.viewport.place_under(&self.frame, size, pixel));
        let (x, y) = self.placed_network.places[node];
        Some(DrawingEdit::Move(node, self.frame.position((x + to.0 - from.0, y + to.1 - from.1))))
    }

    /// Sets the picked node's east or north coordinate.
    pub fn shift(&self, is_east: bool, text: &str) -> Option<DrawingEdit> {
        let node = self.picked_node()?;
        let given = text.parse().ok()?;
        let (x, y) = coordinates(self.drawing.nodes[node].position?);
        let (x, y) = if is_east { (given, y) } else { (x, given) };
        let position = match self.drawing.is_on_globe() {
            true => Position::Globe { lat: y.clamp(-90.0, 90.0), lon: x.clamp(-180.0, 360.0) },
            false => Position::Plane { x, y },
        };
        Some(DrawingEdit::Move(node, position))
    }

    /// Adds a node for a keyboard user: in view, and far from the others.
    pub fn addition(&self, size: Point) -> DrawingEdit {
        let shares = [0.2, 0.8, 0.5, 0.35, 0.65];
        let pixels = shares.into_iter().flat_map(|y| shares.map(|x| (x * size.0, y * size.1)));
        let places = pixels.rev().map(|pixel| self.viewport.place_under(&self.frame, size, pixel));
        let room = |&(x, y): &Point| {
            self.placed_network
                .places
                .iter()
                .map(|other| (other.0 - x).hypot(other.1 - y))
                .fold(f64::MAX, f64::min)
        };
        let place = places.max_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or_default();
        DrawingEdit::AddNode(self.frame.position(place), None)
    }
}

fn next_stamp() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

fn origin(draft: &Draft) -> String {
    let [network, name] = ["network", drawing::NAME].map(|field| draft.values.get(field));
    format!("{network} {name} {}", draft.files.fingerprint())
}
