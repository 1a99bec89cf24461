//! Routes, written by their nodes.

use std::collections::HashMap;

use contraflow_core::model::{Hop, LinkId, Network};

use super::shortened;

/// A route by its nodes: `A → C → B`. A hop over one of several parallel links says which:
/// `A → C [link "rail"] → B [link #2]`. For many routes, a [`RouteWriter`] is quicker.
pub fn route(network: &Network, route: &[Hop]) -> String {
    RouteWriter::new(network).write(route, " → ")
}

/// Writes the routes of one network, whose parallel links it finds once.
pub struct RouteWriter<'a> {
    network: &'a Network,
    /// For each parallel link, the part of its name that follows its ends: `"rail"` or `#2`.
    marks: HashMap<LinkId, String>,
}

impl<'a> RouteWriter<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut marks = HashMap::new();
        if network.first_parallel_link().is_some() {
            let names = network.link_names();
            for (ends, links) in network.links_by_ends().iter().filter(|it| it.1.len() > 1) {
                let ends = ends.map(|node| network.name(node)).join("–");
                let mark = |name: &str| name.strip_prefix(&ends).unwrap_or(name).trim().into();
                marks.extend(links.iter().map(|&link| (link, mark(&names[link]))));
            }
        }
        Self { network, marks }
    }

    /// Writes a route as [`route`] does, with `separator` between its nodes.
    pub fn write(&self, route: &[Hop], separator: &str) -> String {
        let name = |node| self.network.name(node);
        let mut text =
            String::from(route.first().map_or("", |&hop| name(self.network.ends(hop).0)));
        for &hop in route {
            text.extend([separator, name(self.network.ends(hop).1)]);
            if let Some(mark) = self.marks.get(&hop.link()) {
                text.extend([" [link ", mark, "]"]);
            }
        }
        text
    }

    /// One hop for a drawing, with each name cut to `most` letters: `A → B`, or `A → B #2`.
    pub(crate) fn hop(&self, hop: Hop, most: usize) -> String {
        let (from, to) = self.network.ends(hop);
        let [from, to] = [from, to].map(|node| shortened(self.network.name(node), most));
        let Some(mark) = self.marks.get(&hop.link()) else { return format!("{from} → {to}") };
        // The number after a name stays, as it may be all that tells the link apart.
        match mark.strip_prefix('"').and_then(|rest| rest.rsplit_once('"')) {
            Some((name, number)) => format!("{from} → {to} \"{}\"{number}", shortened(name, most)),
            None => format!("{from} → {to} {mark}"),
        }
    }
}
