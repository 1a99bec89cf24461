//! In the conventional mode, every lightpath has a mirror image in the opposite fibres.

use super::fault::{Fault, blame, require};
use crate::model::{Path, Plan};

/// The place of each service's mirror image.
pub(super) fn find(plan: &Plan) -> Result<Vec<usize>, Fault> {
    let working = |place: usize| &plan.services[place].working;
    let checked = |(place, mirror): (usize, Option<usize>)| {
        check(plan, working(place), mirror.map(working))
            .map(|()| mirror.unwrap_or(place))
            .map_err(|fault| blame(plan, place, fault))
    };
    plan.mirrors().into_iter().enumerate().map(checked).collect()
}

pub(super) fn check(plan: &Plan, path: &Path, mirror: Option<&Path>) -> Result<(), Fault> {
    let mut images = mirror.into_iter().flat_map(Path::segments).rev();
    for segment in path.segments() {
        let cores = Vec::from_iter(segment.cores.iter().rev().map(|at| at.mirrored()));
        let image =
            images.next().filter(|it| it.cores == cores && it.first_slot == segment.first_slot);
        let image =
            image.ok_or_else(|| Fault("has no mirror image in the opposite fibres".into()))?;
        let needed = u64::from(segment.slots.max(image.slots)) + u64::from(plan.rules.guard);
        require!(
            u64::from(segment.reserved) == needed,
            "holds {} slots, but its larger direction needs {needed}",
            segment.reserved
        );
    }
    Ok(())
}
