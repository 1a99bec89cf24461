//! Finding, choosing and ordering the names of nodes.

use std::collections::{HashMap, HashSet};

use contraflow_core::model::{Node, NodeId};

/// One spelling for names that look the same.
pub(crate) fn canonical(name: &str) -> String {
    let name = name.trim();
    if name.is_ascii() { name.into() } else { composed(name) }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
fn composed(name: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(name).collect()
}

/// A browser has Unicode's tables already, and they are a twelfth of the page's download.
#[cfg(all(target_arch = "wasm32", target_os = "unknown"))]
fn composed(name: &str) -> String {
    js_sys::JsString::from(name).normalize("NFC").into()
}

/// The names that differ from an earlier one only in case. `names` must be distinct.
pub(crate) fn case_variants<'a>(names: impl IntoIterator<Item = &'a String>) -> Vec<&'a String> {
    let mut seen = HashSet::new();
    names.into_iter().filter(|name| !seen.insert(folded(name))).collect()
}

/// One spelling for names that differ only in case.
pub(crate) fn folded(name: &str) -> String {
    canonical(name).to_lowercase()
}

/// For each name, the node that has it, or `None` if several do. `names` has an item for each node.
pub(crate) fn index(
    names: impl Iterator<Item = Option<String>>,
) -> HashMap<String, Option<NodeId>> {
    let mut index = HashMap::new();
    for (name, at) in names.zip(0..).filter_map(|(name, at)| Some((name?, at))) {
        index.entry(name).and_modify(|shared| *shared = None).or_insert(Some(at));
    }
    index
}

/// Finds a node by its id or else by a label that no other has.
pub(crate) struct Directory {
    spell: fn(&str) -> String,
    ids: HashMap<String, Option<NodeId>>,
    labels: HashMap<String, Option<NodeId>>,
}

impl Directory {
    pub fn new(nodes: &[Node], spell: fn(&str) -> String) -> Self {
        let ids = index(nodes.iter().map(|node| Some(spell(&node.id))));
        let labels = index(nodes.iter().map(|node| node.label.as_deref().map(spell)));
        Self { spell, ids, labels }
    }

    pub fn find(&self, name: &str) -> Option<NodeId> {
        let name = (self.spell)(name);
        *self.ids.get(&name).or_else(|| self.labels.get(&name))?
    }
}

/// Uses labels as ids. A shared label gets the old id appended, and is returned.
pub(crate) fn name_by_label(nodes: &mut [Node]) -> Vec<String> {
    let name = |node: &Node| node.label.clone().unwrap_or_else(|| node.id.clone());
    let mut uses = HashMap::<String, usize>::new();
    nodes.iter().for_each(|node| *uses.entry(canonical(&name(node))).or_default() += 1);
    let mut taken: HashSet<String> = uses.keys().cloned().collect();
    let mut shared = Vec::new();
    for node in nodes {
        match node.label.take() {
            Some(label) if uses[&canonical(&label)] > 1 => {
                node.id = unused(format!("{label} ({})", node.id), &mut taken);
                shared.push(label);
            }
            Some(label) => node.id = label,
            None => {}
        }
    }
    shared
}

fn unused(mut name: String, taken: &mut HashSet<String>) -> String {
    while !taken.insert(canonical(&name)) {
        name.push('′');
    }
    name
}

/// Sorts runs of digits by value, so that N2 comes before N10.
pub(crate) fn natural_key(name: &str) -> (Vec<(usize, Vec<u8>)>, String) {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        let digits: Vec<u8> = run.iter().copied().skip_while(|&byte| byte == b'0').collect();
        (if run[0].is_ascii_digit() { digits.len() } else { usize::MAX }, digits)
    };
    (runs.map(key).collect(), name.into())
}
