//! A file that holds several networks, whose ids of nodes may repeat from one to the next.

use std::collections::BTreeMap;

use super::notes::quoted;

/// Keeps the items of the first network, and names the others. `network` gives an item's by its id and name.
pub(crate) fn keep_first<T>(
    items: &mut Vec<T>,
    network: impl Fn(&T) -> Option<[String; 2]>,
    notes: &mut Vec<String>,
) {
    let network = |item: &T| network(item).filter(|[id, _]| !id.is_empty());
    let Some([first, name]) = items.iter().find_map(network) else { return };
    let mut others = BTreeMap::new();
    items.retain(|item| match network(item) {
        Some([id, name]) if id != first => {
            others.insert(id.clone(), if name.is_empty() { id } else { name });
            false
        }
        _ => true,
    });
    notes
        .extend(note(if name.is_empty() { &first } else { &name }, others.into_values().collect()));
}

pub(crate) fn note(read: &str, others: Vec<String>) -> Option<String> {
    (!others.is_empty()).then(|| {
        let count = 1 + others.len();
        format!("Of {count} networks, only \"{read:.80}\" was read, and not {}.", quoted(others))
    })
}
