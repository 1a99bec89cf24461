use std::collections::{HashMap, VecDeque};

use super::{Demand, Mode, Request};

/// The demands of one connection, by their places in the list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Partners {
    /// The demand that gives the connection its source and its place in the order.
    pub leader: usize,
    /// The demand that mirrors the leader.
    pub partner: Option<usize>,
}

impl Partners {
    pub fn request(self, demands: &[Demand]) -> Request {
        let Demand { source, target, size, .. } = demands[self.leader];
        let back = self.partner.map_or(0, |partner| demands[partner].size.amount());
        Request { source, target, sizes: [size.amount(), back] }
    }
}

/// In the conventional mode, joins the k-th demand a→b with the k-th demand b→a. In the others
/// every demand stands alone.
pub(crate) fn pair_up(demands: &[Demand], mode: Mode) -> Vec<Partners> {
    let mut connections: Vec<Partners> = Vec::new();
    let mut unpaired: HashMap<_, VecDeque<usize>> = HashMap::new();
    for (index, &Demand { source, target, .. }) in demands.iter().enumerate() {
        if let Some(waiting) = unpaired.get_mut(&(target, source)).and_then(VecDeque::pop_front) {
            connections[waiting].partner = Some(index);
            continue;
        }
        if mode == Mode::Co {
            unpaired.entry((source, target)).or_default().push_back(connections.len());
        }
        connections.push(Partners { leader: index, partner: None });
    }
    connections
}
