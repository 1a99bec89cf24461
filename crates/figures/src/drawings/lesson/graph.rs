use contraflow_core::model::{Hop, Mode, Plan};
use contraflow_core::teaching::Edge;

use super::cost;
use crate::scene::{Align, Area};
use crate::text::words::{RouteWriter, grouped};
use crate::{Ink, Scene, Table, Target};

/// The most cores drawn for one link. The cheapest are drawn, and the table lists all.
const MOST_ROWS: usize = 8;
const ROW: f64 = 38.0;
const TOP: f64 = 26.0;

/// Draws the auxiliary graph: a column of cores for each link, each joined to every core of the
/// next.
pub fn auxiliary_graph(plan: &Plan, route: &[Hop], graph: &[Vec<Edge>], width: f64) -> Scene {
    let size = plan.catalogue.fibre.cores as usize;
    let height = ROW * graph.iter().map(Vec::len).max().unwrap_or(1).min(MOST_ROWS) as f64;
    let mut scene = Scene::new(width, TOP + height + 6.0);
    let column = (width - 24.0) / route.len() as f64;
    let (middle, path) = (TOP + height / 2.0 + 4.0, Ink::Mode(Mode::Counter));
    scene.table =
        Table::headed(&["Link", "Fibre", "Core", "Entering", "Crosstalk", "On the cheapest path"]);
    let source = (8.0, middle);
    let (mut exits, mut cheapest, mut labels) = (vec![source], vec![source], Vec::new());
    let numbers = |edge: &Edge| (edge.core / size + 1, edge.core % size + 1);
    let writer = RouteWriter::new(&plan.network);
    for (step, (&hop, edges)) in route.iter().zip(graph).enumerate() {
        let ends = writer.hop(hop, 8);
        let mut drawn = Vec::from_iter(edges);
        drawn.sort_by_key(|edge| edge.cost());
        drawn.truncate(MOST_ROWS);
        drawn.sort_by_key(|edge| edge.core);
        let (left, right) =
            (12.0 + column * (step as f64 + 0.2), 12.0 + column * (step as f64 + 0.8));
        let y = |row: usize| middle + ROW * (row as f64 - (drawn.len() - 1) as f64 / 2.0);
        let mut label =
            |y, text: &str, ink| labels.push(((left.midpoint(right), y), text.to_owned(), ink));
        if column >= 70.0 {
            label(9.0, &ends, Ink::Text);
        }
        for (row, edge) in drawn.iter().enumerate() {
            let (entry, exit) = ((left, y(row)), (right, y(row)));
            exits.iter().for_each(|&from| _ = scene.line(&[from, entry], 1.0, Ink::Grid));
            scene.line(&[entry, exit], 2.0, Ink::Muted);
            cheapest.extend([entry, exit].into_iter().filter(|_| edge.is_cheapest));
            let (fibre, core) = numbers(edge);
            let fibre = if edge.is_new { "new fibre".into() } else { format!("fibre {fibre}") };
            let core = format!("core {core}");
            let name = format!("{fibre}, {core}");
            let sum = format!("{} + {}", cost(edge.entry), grouped(edge.crosstalk));
            if column >= 95.0 {
                label(y(row) - 9.0, &sum, if edge.is_cheapest { path } else { Ink::Text });
                label(y(row) + 9.0, if column >= 150.0 { &name } else { &core }, Ink::Muted);
            } else if column >= 52.0 {
                label(y(row) - 9.0, &grouped(edge.cost() / 100), Ink::Text);
                label(y(row) + 9.0, &core, Ink::Muted);
            }
            let tip = format!("{ends}, {name}\nEntering + crosstalk: {sum}");
            scene.hotspot(Area::Near(entry, exit, ROW / 2.0), Target::Note, tip);
        }
        exits = (0..drawn.len()).map(|row| (right, y(row))).collect();
        for edge in edges {
            let (fibre, core) = numbers(edge);
            let (entry, crosstalk) = (cost(edge.entry), grouped(edge.crosstalk));
            let taken = if edge.is_cheapest { "yes" } else { "" };
            scene.table.push(&[&ends, &fibre, &core, &entry, &crosstalk, &taken]);
        }
    }
    let sink = (width - 8.0, middle);
    exits.iter().for_each(|&from| _ = scene.line(&[from, sink], 1.0, Ink::Grid));
    cheapest.push(sink);
    scene.line(&cheapest, 4.0, path);
    [source, sink].into_iter().for_each(|end| _ = scene.disc(end, 6.0, Ink::Text));
    for (at, label, ink) in labels {
        scene.text(at, &label, 12.0, Align::Centre, ink);
    }
    scene
}
