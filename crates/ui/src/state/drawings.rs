//! The drawings that the user has left for another network. The browser's storage keeps them, and the
//! list of networks offers them.

use contraflow_figures::text::words::counted;

use crate::state::draft::Draft;
use crate::state::drawing::{self, DRAWN, Drawing};
use crate::state::{form, link};

const MOST_KEPT: usize = 12;
/// The prefix of a value of `network` that chooses a kept drawing by its index.
const CHOICE: &str = "drawn-";

#[derive(Default)]
pub struct Drawings {
    /// A link for each drawing, the newest first.
    pub links: Vec<String>,
    /// The links that storage has yet to add, and then those that it has yet to drop.
    pub added: Vec<String>,
    pub dropped: Vec<String>,
}

/// A link to the draft's drawing alone, chosen or not. None if the drawing has no node.
pub fn link_of(draft: &Draft) -> Option<String> {
    let mut own = Draft::default();
    own.values.set("network", DRAWN);
    for name in drawing::FIELDS.into_iter().chain(["unit"]) {
        own.values.set(name, draft.values.get(name));
    }
    (!own.values.get("drawn-nodes").is_empty()).then(|| link::write(&own))
}

/// A drawing's title, such as `My network (5 nodes, 6 links)`.
fn title(link: &str) -> Option<String> {
    let draft = link::read(link).ok()?.draft;
    let Drawing { nodes, links, .. } = Drawing::read(&draft.values)?;
    let counts = [counted(nodes.len(), "node"), counted(links.len(), "link")].join(", ");
    Some(format!("{} ({counts})", draft.network_name()))
}

impl Drawings {
    /// Keeps the draft's drawing. Returns a note if the oldest one had to go.
    pub fn keep(&mut self, draft: &Draft) -> Option<String> {
        let link = link_of(draft)?;
        self.links.retain(|other| *other != link);
        self.links.insert(0, link.clone());
        self.added.push(link);
        (self.links.len() > MOST_KEPT).then_some(())?;
        let oldest = self.links.pop()?;
        let note = format!(
            "This browser keeps {MOST_KEPT} drawings, so it has dropped the oldest, {}.",
            title(&oldest).unwrap_or_default()
        );
        self.dropped.push(oldest);
        Some(note)
    }

    /// The value and the text of each drawing on offer. The first has the value [`DRAWN`], and is the
    /// draft's own if that has one.
    pub fn options(&self, draft: &Draft) -> Vec<(String, String)> {
        let own = link_of(draft);
        let has_own = own.is_some() || draft.is_drawn();
        let first = has_own.then(|| (DRAWN.into(), draft.values.get(drawing::NAME).into()));
        let others = self.links.iter().enumerate().filter(|(_, link)| Some(*link) != own.as_ref());
        let option = |(place, link): (usize, &String)| {
            let value =
                if place == 0 && !has_own { DRAWN.into() } else { format!("{CHOICE}{place}") };
            Some((value, title(link)?))
        };
        first.into_iter().chain(others.filter_map(option)).collect()
    }

    /// Copies a kept drawing into the draft, if this value of `network` names one.
    pub fn recall(&self, choice: &str, draft: &mut Draft) -> Option<()> {
        let place = match choice.strip_prefix(CHOICE) {
            Some(place) => place.parse().ok()?,
            None => (choice == DRAWN && link_of(draft).is_none()).then_some(0)?,
        };
        let kept = link::read(self.links.get(place)?).ok()?.draft;
        let mut values = kept.values;
        form::set_unit(&mut values, form::in_gbps(&draft.values));
        drawing::FIELDS.into_iter().for_each(|name| draft.values.set(name, values.get(name)));
        draft.values.set("network", DRAWN);
        Some(())
    }
}
