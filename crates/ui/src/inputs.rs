//! The networks and demands that the controls choose from.

use std::rc::Rc;
use std::sync::Arc;

use contraflow_core::{Mode, Network, builtin};
use contraflow_figures::{Point, layout};
use contraflow_formats::{DemandList, Preview};
use contraflow_worker::Reading;

/// A network with its name and the places of its nodes.
#[derive(Clone)]
pub struct Site {
    pub name: String,
    pub network: Arc<Network>,
    pub places: Rc<[Point]>,
}

/// What the user has opened.
#[derive(Default)]
pub struct Inputs {
    pub site: Option<Site>,
    pub demands: Option<Rc<DemandList>>,
    pub readings: Vec<Reading>,
    /// The files themselves, and their key in the browser's storage if they are there.
    pub bundle: Rc<[u8]>,
    pub shelf: Option<String>,
    pub doubt: Option<Doubt>,
    /// The steps that a link gives for its searches. They serve once.
    pub replays: Vec<(Mode, String)>,
}

/// A table that waits for the user to say how it is to be read.
pub struct Doubt {
    pub bundle: Rc<[u8]>,
    pub place: usize,
    pub preview: Preview,
}

impl Inputs {
    /// The built-in network of that name, or else the one opened.
    pub fn site(&self, choice: &str) -> Option<Site> {
        let Some(network) = builtin::network(choice) else { return self.site.clone() };
        let name = builtin::title(choice);
        Some(Site { name, places: layout::places(&network).into(), network: network.into() })
    }
}
