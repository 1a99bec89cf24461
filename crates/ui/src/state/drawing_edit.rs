//! One change to a drawing.

use contraflow_core::model::settings::GBPS_LIKE_A_SLOT;
use contraflow_core::model::{Demand, Duct, Length, LinkId, Node, NodeId, Position, Spans, limits};
use contraflow_formats::sketch::LineField;

use crate::state::alert::Alert;
use crate::state::draft::{Draft, FROM_FILE, GENERATED};
use crate::state::drawing::{self, DRAWN, Drawing, DrawnDemand, DrawnLink, tidied};
use crate::state::exercise::{Exercise, Task};
use crate::state::form;

/// The most links, and the most demands, in a drawing. Browsers limit the length of an address.
const MOST_ROWS: usize = 10_000;
const MOST_KM: f64 = limits::LINK_KM / 2.0;
const MOST_LETTERS: usize = 80;

#[derive(Clone)]
pub enum DrawingEdit {
    /// Starts from nothing.
    Clear,
    /// Adds a node, with a link to the given node if there is one.
    AddNode(Position, Option<NodeId>),
    Move(NodeId, Position),
    Rename(NodeId, String),
    DeleteNode(NodeId),
    /// Adds a link, even if the nodes have one already.
    AddLink(NodeId, NodeId),
    NameLink(LinkId, String),
    SetLink(LinkId, LinkFact, String),
    /// Gives a link the risk groups of a list that semicolons part.
    SetRisks(LinkId, String),
    /// Gives a link its own loss or spans, written as in a table.
    SetLine(LinkId, LineField, String),
    DeleteLink(LinkId),
    /// Makes a table of the present demands, whatever they come from.
    ListDemands,
    ClearDemands,
    AddDemand,
    SetDemand(usize, DemandFact, String),
    DeleteDemand(usize),
}

#[derive(Clone, Copy)]
pub enum LinkFact {
    Km,
    Price,
    Installed,
    MaxFibres,
}

impl LinkFact {
    pub const ALL: [Self; 4] = [Self::Km, Self::Price, Self::Installed, Self::MaxFibres];

    pub fn control(self) -> &'static str {
        match self {
            Self::Km => "link-km",
            Self::Price => "link-price",
            Self::Installed => "link-installed",
            Self::MaxFibres => "link-max-fibres",
        }
    }

    pub fn of(self, link: &DrawnLink) -> Option<f64> {
        match self {
            Self::Km => link.km,
            Self::Price => link.duct.price,
            Self::Installed => link.duct.installed.map(f64::from),
            Self::MaxFibres => link.duct.max_fibres.map(f64::from),
        }
    }
}

#[derive(Clone, Copy)]
pub enum DemandFact {
    Source,
    Target,
    Size,
    Name,
}

/// Applies a change to the draft's network, which becomes a drawing if it was not one.
pub fn drawn(draft: &Draft, change: DrawingEdit) -> Result<Draft, Alert> {
    let mut drawing = draft.drawing();
    let mut next = draft.clone();
    let size = if form::in_gbps(&draft.values) { 10 * GBPS_LIKE_A_SLOT } else { 10 };
    let has_file = draft.values.get("demands") == FROM_FILE;
    match change {
        DrawingEdit::Clear => {
            next.values.reset(drawing::NAME);
            next.values.reset("keep");
            let has_table = draft.values.get("demands") == DRAWN;
            next.choose_demands(if has_table { DRAWN } else { GENERATED });
        }
        DrawingEdit::ClearDemands => next.choose_demands(DRAWN),
        // A file's demands name their nodes, and so could not follow a change to them.
        _ if has_file || matches!(change, DrawingEdit::ListDemands) => {
            drawing.demands = listed(draft)?;
            next.choose_demands(DRAWN);
        }
        _ => {}
    }
    if !draft.is_drawn() && !matches!(change, DrawingEdit::Clear) {
        let name = draft.placed_network().map(|placed| placed.name).unwrap_or_default();
        let stem = name.rsplit_once('.').map_or(&name[..], |(stem, _)| stem);
        next.values.set(drawing::NAME, &format!("{stem}, edited"));
    }
    follow_attempt(&mut next, &drawing, &change);
    apply(&mut drawing, change, size.into())?;
    if drawing.links.len().max(drawing.demands.len()) > MOST_ROWS
        || drawing.nodes.len() > limits::NODES
    {
        return Err(too_large());
    }
    drawing.write(&mut next.values);
    next.values.set("network", DRAWN);
    Ok(next)
}

/// A student's fibres are counted link by link, so the counts of deleted links must go with them.
fn follow_attempt(draft: &mut Draft, drawing: &Drawing, change: &DrawingEdit) {
    let exercise = Exercise(&draft.values);
    if exercise.task() != Some(Task::Lay) || exercise.attempt().is_empty() {
        return;
    }
    let stays = |&(link, _): &(LinkId, u32)| match *change {
        DrawingEdit::Clear => false,
        DrawingEdit::DeleteLink(deleted) => link != deleted,
        DrawingEdit::DeleteNode(node) => !drawing.links[link].ends.contains(&node),
        _ => true,
    };
    let counts = exercise.fibres(drawing.links.len()).into_iter().enumerate().filter(stays);
    let attempt = Vec::from_iter(counts.map(|(_, count)| count.to_string())).join(".");
    draft.values.set("attempt", &attempt);
}

fn too_large() -> Alert {
    let nodes = limits::NODES;
    let message = format!(
        "A drawing holds up to {nodes} nodes, {MOST_ROWS} links and {MOST_ROWS} demands. Edit the file instead."
    );
    Alert::about("picked", message)
}

fn listed(draft: &Draft) -> Result<Vec<DrawnDemand>, Alert> {
    let mut own = draft.clone();
    own.values.reset("keep");
    own.values.reset("method");
    let project = own.unchecked_project()?;
    if project.question.demands.count() > MOST_ROWS {
        return Err(too_large());
    }
    let row = |demand: Demand| DrawnDemand {
        ends: [demand.source, demand.target],
        size: demand.size.number(),
        name: demand.name.as_deref().map(Into::into),
    };
    let demands = project.demands().map_err(|refusal| draft.alert(&refusal.into()))?;
    Ok(demands.into_iter().map(row).collect())
}

fn apply(drawing: &mut Drawing, change: DrawingEdit, usual_size: f64) -> Result<(), Alert> {
    match change {
        DrawingEdit::Clear => *drawing = Drawing::default(),
        DrawingEdit::AddNode(position, neighbour) => {
            let node = Node { position: Some(tidied(position)), ..Node::named(free_name(drawing)) };
            drawing.nodes.push(node);
            if let Some(neighbour) = neighbour {
                add_link(drawing, neighbour, drawing.nodes.len() - 1);
            }
        }
        DrawingEdit::Move(_, Position::Plane { x, y })
            if !(0.0..=MOST_KM).contains(&x.hypot(y)) =>
        {
            let message = format!("Keep a node within {MOST_KM} km of the middle.");
            return Err(Alert::about("picked", message));
        }
        DrawingEdit::Move(node, position) => drawing.nodes[node].position = Some(tidied(position)),
        DrawingEdit::Rename(node, text) => rename(drawing, node, &text)?,
        DrawingEdit::DeleteNode(node) => delete_node(drawing, node),
        DrawingEdit::AddLink(a, b) => add_link(drawing, a, b),
        DrawingEdit::NameLink(link, text) => drawing.links[link].name = name(&text, "link-name")?,
        DrawingEdit::SetLink(link, fact, text) => set_link(&mut drawing.links[link], fact, &text)?,
        DrawingEdit::SetRisks(link, text) => drawing.links[link].duct.risks = risks(&text)?,
        DrawingEdit::SetLine(link, field, text) => set_line(drawing, link, field, &text)?,
        DrawingEdit::DeleteLink(link) => _ = drawing.links.remove(link),
        DrawingEdit::ListDemands => {}
        DrawingEdit::ClearDemands => drawing.demands.clear(),
        DrawingEdit::AddDemand if drawing.nodes.len() < 2 => {
            return Err(Alert::about("demand-rows", "A demand needs two nodes. Draw those first."));
        }
        DrawingEdit::AddDemand => {
            // The reverse of the last demand is the likeliest next one.
            let back = drawing.demands.last().map(|last| ([last.ends[1], last.ends[0]], last.size));
            let (ends, size) = back.unwrap_or(([0, 1], usual_size));
            drawing.demands.push(DrawnDemand { ends, size, name: None });
        }
        DrawingEdit::SetDemand(row, fact, text) => {
            set_demand(&mut drawing.demands[row], fact, &text)?
        }
        DrawingEdit::DeleteDemand(row) => _ = drawing.demands.remove(row),
    }
    Ok(())
}

/// The first unused name among A to Z, then A2 to Z2, and so on.
fn free_name(drawing: &Drawing) -> String {
    let names = (1..).flat_map(|round| {
        let suffix = if round == 1 { String::new() } else { round.to_string() };
        ('A'..='Z').map(move |letter| format!("{letter}{suffix}"))
    });
    let is_free = |name: &String| drawing.nodes.iter().all(|node| node.id != *name);
    names.into_iter().find(is_free).unwrap_or_default()
}

/// The name that the user has typed into a control, if any.
fn name(text: &str, control: &'static str) -> Result<Option<String>, Alert> {
    match text.trim().chars().count() {
        0 => Ok(None),
        1..=MOST_LETTERS => Ok(Some(text.trim().into())),
        _ => Err(Alert::about(control, format!("Keep a name within {MOST_LETTERS} letters."))),
    }
}

/// The risk groups that the user has typed, sorted and each once, as a file's are.
fn risks(text: &str) -> Result<Vec<String>, Alert> {
    let names = text.split(';').filter_map(|part| name(part, "link-risks").transpose());
    let mut risks = names.collect::<Result<Vec<_>, _>>()?;
    risks.sort();
    risks.dedup();
    Ok(risks)
}

fn rename(drawing: &mut Drawing, node: NodeId, text: &str) -> Result<(), Alert> {
    let is_taken = |id: &str| {
        (0..drawing.nodes.len()).any(|other| other != node && drawing.nodes[other].id == id)
    };
    let fault = match name(text, "node-name")? {
        None => "A node needs a name. Enter one.".into(),
        Some(id) if is_taken(&id) => format!("Another node is called “{id}”. Choose another name."),
        Some(id) => {
            drawing.nodes[node] = Node { id, label: None, ..drawing.nodes[node] };
            return Ok(());
        }
    };
    Err(Alert::about("node-name", fault))
}

fn delete_node(drawing: &mut Drawing, node: NodeId) {
    let renumber = |other: &mut NodeId| *other -= usize::from(*other > node);
    drawing.nodes.remove(node);
    drawing.links.retain(|link| !link.ends.contains(&node));
    drawing.demands.retain(|demand| !demand.ends.contains(&node));
    drawing.links.iter_mut().flat_map(|link| &mut link.ends).for_each(renumber);
    drawing.demands.iter_mut().flat_map(|demand| &mut demand.ends).for_each(renumber);
}

fn add_link(drawing: &mut Drawing, a: NodeId, b: NodeId) {
    if a != b {
        drawing.links.push(DrawnLink {
            ends: [a, b],
            km: None,
            name: None,
            duct: Duct::default(),
            line: Default::default(),
        });
    }
}

fn set_link(link: &mut DrawnLink, fact: LinkFact, text: &str) -> Result<(), Alert> {
    let is_count = matches!(fact, LinkFact::Installed | LinkFact::MaxFibres);
    let most = if matches!(fact, LinkFact::Price) { 1e15 } else { limits::LINK_KM };
    let is_sound =
        |number: &f64| (0.0..=most).contains(number) && !(is_count && number.fract() > 0.0);
    let number = text.trim().parse().ok().filter(is_sound);
    if number.is_none() && !text.trim().is_empty() {
        let kind = if is_count { "whole number" } else { "number" };
        let message =
            format!("“{text:.40}” will not do here. Enter a {kind} from 0 to {most}, or nothing.");
        return Err(Alert::about(fact.control(), message));
    }
    match fact {
        LinkFact::Km => link.km = number,
        LinkFact::Price => link.duct.price = number,
        LinkFact::Installed => link.duct.installed = number.map(|count| count as u32),
        LinkFact::MaxFibres => link.duct.max_fibres = number.map(|count| count as u32),
    }
    match (link.duct.installed, link.duct.max_fibres) {
        (Some(laid), Some(most)) if laid > most => {
            let message =
                format!("{laid} laid fibres do not fit a link that holds at most {most}.");
            Err(Alert::about(fact.control(), message))
        }
        _ => Ok(()),
    }
}

pub fn line_control(field: LineField) -> &'static str {
    if field == LineField::Spans { "link-spans" } else { "link-loss" }
}

fn set_line(
    drawing: &mut Drawing,
    link: LinkId,
    field: LineField,
    text: &str,
) -> Result<(), Alert> {
    let (km, mut line) = (drawing.km(&drawing.links[link]), drawing.line(&drawing.links[link]));
    match field {
        LineField::Spans => line.spans = Spans::Usual,
        _ => line.loss.clear(),
    }
    let fault = field.read(text, Some(km), &mut line).err().or(line.fault(Length::from_km(km)));
    if let Some(fault) = fault {
        return Err(Alert::about(line_control(field), format!("With that, the link {fault}.")));
    }
    drawing.links[link].line = line;
    Ok(())
}

fn set_demand(
    DrawnDemand { ends: [source, target], size, name: own }: &mut DrawnDemand,
    fact: DemandFact,
    text: &str,
) -> Result<(), Alert> {
    let (end, other) = match fact {
        DemandFact::Source => (source, target),
        DemandFact::Target => (target, source),
        DemandFact::Name => return name(text, "demand-rows").map(|given| *own = given),
        DemandFact::Size => {
            let fault =
                || Alert::about("demand-rows", "Enter a size above 0, or delete the demand.");
            *size = text
                .parse()
                .ok()
                .filter(|size: &f64| size.is_normal() && *size > 0.0)
                .ok_or_else(fault)?;
            return Ok(());
        }
    };
    let chosen = text.parse().unwrap_or(*end);
    // Choosing the other end turns the demand round.
    if chosen == *other {
        *other = *end;
    }
    *end = chosen;
    Ok(())
}
