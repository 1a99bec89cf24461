//! The files that the user has opened, and the networks that the controls choose from.

use std::rc::Rc;
use std::sync::Arc;

use contraflow_core::model::{Network, Plan, builtin};
use contraflow_figures::drawings::layout;
use contraflow_formats::import::DemandList;
use contraflow_formats::input::Preview;
use contraflow_worker::{Contents, PlacedNetwork, Reading};

/// The largest bundle in a link: some 16,000 characters. Mail and chat programs cut longer links.
const MOST_LINKED_BYTES: usize = 12_000;

/// The open files. Cloning is cheap, and two values are equal if they come from one reading.
#[derive(Clone, Default)]
pub struct Files {
    /// The packed files. Empty if there are none, or they have yet to be loaded from storage.
    pub bundle: Rc<[u8]>,
    /// The files' key in the browser's storage, if they are there.
    pub storage_key: Option<String>,
    /// What the files hold; none until they have been read.
    pub contents: Option<Rc<Contents>>,
}

impl PartialEq for Files {
    fn eq(&self, other: &Self) -> bool {
        match (&self.contents, &other.contents) {
            (Some(own), Some(theirs)) => Rc::ptr_eq(own, theirs),
            (None, None) => self.bundle == other.bundle && self.storage_key == other.storage_key,
            _ => false,
        }
    }
}

impl Files {
    pub fn read(bundle: Rc<[u8]>, contents: Contents) -> Self {
        Self { bundle, storage_key: None, contents: Some(contents.into()) }
    }

    /// Whether a link names files that have yet to be read.
    pub fn are_awaited(&self) -> bool {
        self.contents.is_none() && (self.storage_key.is_some() || !self.bundle.is_empty())
    }

    pub fn fit_in_a_link(&self) -> bool {
        self.storage_key.is_none() && self.bundle.len() <= MOST_LINKED_BYTES
    }

    /// The identity of this reading among all that the page holds.
    pub fn reading(&self) -> Option<*const Contents> {
        self.contents.as_ref().map(Rc::as_ptr)
    }

    /// A hash that is the same for the same files, in any browser.
    pub fn fingerprint(&self) -> u64 {
        self.contents.as_ref().map_or(0, |contents| contents.fingerprint)
    }

    pub fn readings(&self) -> &[Reading] {
        self.contents.as_ref().map_or(&[], |contents| &contents.readings)
    }

    pub fn list(&self) -> Option<&DemandList> {
        self.contents.as_ref()?.demands.as_ref()
    }

    pub fn plans(&self) -> &[Plan] {
        self.contents.as_ref().map_or(&[], |contents| &contents.plans)
    }

    pub fn placed_network(&self) -> Option<&PlacedNetwork> {
        self.contents.as_ref()?.placed_network.as_ref()
    }
}

/// A table that waits for the user to say how it is to be read.
pub struct Ambiguity {
    pub bundle: Rc<[u8]>,
    pub place: usize,
    pub preview: Preview,
}

pub fn built_in_network(name: &str) -> Option<PlacedNetwork> {
    let network: Arc<Network> = builtin::network(name)?.into();
    Some(PlacedNetwork {
        name: builtin::title(name),
        places: layout::places(&network).into(),
        network,
    })
}

/// The title of the panel in which the user says how to read a table.
pub fn prompt(preview: &Preview) -> &'static str {
    if preview.rows.is_empty() {
        "What are the lengths in?"
    } else {
        "How should this table be read?"
    }
}
