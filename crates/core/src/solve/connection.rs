//! What a method places as one: a demand or, in the conventional mode, both directions at once.

use crate::model::{Demand, Mode, NodeId, Partners, Request, pair_up};
use crate::state::Placement;

#[derive(Clone, Debug, Default)]
pub(crate) struct Connection {
    pub source: NodeId,
    pub target: NodeId,
    /// The amounts out and back. The second is 0 if nothing comes back.
    pub sizes: [u32; 2],
    /// The place of each direction among the services of a plan. A new return of size 0 comes last.
    pub places: [usize; 2],
    /// The slots held on the shortest route, guard included. No route needs fewer.
    pub width: usize,
    /// The slots held on each of the pair's routes where they fit a core, which are the first routes.
    pub(super) widths: Vec<usize>,
    /// For each of those routes, the slots held on each of its backups.
    pub(super) backup_widths: Vec<Vec<usize>>,
    /// The connection's place in the table of routes, shared by all with the same choice of routes.
    pub pair: usize,
    /// Where an earlier plan put the connection, and perhaps its backup.
    pub kept: Option<Box<(Placement, Option<Placement>)>>,
}

impl Connection {
    /// The connections of some demands, which a plan lists after its `kept` services.
    pub(super) fn all(demands: &[Demand], mode: Mode, kept: usize) -> Vec<Self> {
        let connection = |partners: Partners| {
            let Request { source, target, sizes } = partners.request(demands);
            let places = [
                kept + partners.leader,
                partners.partner.map_or(usize::MAX, |partner| kept + partner),
            ];
            Self { source, target, sizes, places, ..Self::default() }
        };
        pair_up(demands, mode).into_iter().map(connection).collect()
    }

    /// The amount of the larger direction.
    #[inline]
    pub fn size(&self) -> u32 {
        self.sizes[0].max(self.sizes[1])
    }

    pub fn kept_working(&self) -> Option<&Placement> {
        self.kept.as_ref().map(|kept| &kept.0)
    }

    pub fn kept_backup(&self) -> Option<&Placement> {
        self.kept.as_ref()?.1.as_ref()
    }
}
