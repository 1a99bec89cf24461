//! The rules of backups.

use super::fault::{Fault, blame, blame_backup};
use super::{mirrors, route};
use crate::model::{FailureSet, Failures, Length, Mode, Plan, Protection, Service};

/// Checks the backups of a plan whose working routes are sound. If there are any, it returns for each
/// service the failures that break its working route.
pub(super) fn check_backups(plan: &Plan) -> Result<Vec<FailureSet>, Fault> {
    if !plan.has_backups() {
        return Ok(Vec::new());
    }
    let failures = Failures::new(&plan.network, plan.rules.disjoint);
    let check = |(place, Service { demand, working, backup }): (usize, &Service)| {
        let ours = failures.breaking(&working.route());
        let Some(backup) = backup else { return Ok(ours) };
        let fault = |reason| Err(blame(plan, place, Fault(reason)));
        if plan.rules.protect == Protection::None && place >= plan.kept {
            return fault("has a backup, but the plan has no protection".into());
        }
        route::check(plan, demand, backup).map_err(|fault| blame_backup(plan, place, fault))?;
        let theirs = failures.breaking(&backup.route());
        if let Some(common) = ours.iter().find(|&failure| theirs.contains(failure)) {
            let culprit = plan.network.failure_name(&failures.all[common as usize]);
            return fault(format!("fails together with its backup, by the loss of {culprit}"));
        }
        Ok(ours)
    };
    plan.services.iter().enumerate().map(check).collect()
}

/// In the conventional mode, the backups of two mirror images are mirror images.
pub(super) fn check_mirrors(plan: &Plan) -> Result<(), Fault> {
    if plan.rules.mode != Mode::Co {
        return Ok(());
    }
    for (place, mirror) in mirrors::find(plan)?.into_iter().enumerate() {
        let Some(backup) = &plan.services[place].backup else { continue };
        mirrors::check(plan, backup, plan.services[mirror].backup.as_ref())
            .map_err(|fault| blame_backup(plan, place, fault))?;
    }
    Ok(())
}

/// No demand may lack a backup that it could have had.
pub(super) fn check_unprotected(plan: &Plan, shortest: &[Length]) -> Result<(), Fault> {
    match plan.backups_lacking(shortest).into_iter().find(|(_, backup)| backup.is_ok()) {
        Some((place, _)) => {
            let fault = Fault("has no backup, though the network has routes for one".into());
            Err(blame(plan, place, fault))
        }
        None => Ok(()),
    }
}
