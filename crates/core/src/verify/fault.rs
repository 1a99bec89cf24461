use crate::model::{Lightpath, Plan, Refusal};

/// A rule of the model that a plan breaks.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Fault(pub String);

macro_rules! require {
    ($holds:expr, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err(Fault(format!($($message)+)));
        }
    };
}

pub(super) use require;

/// Lays a fault to the service at this place, which the plan file calls a lightpath.
pub(super) fn blame(plan: &Plan, service: usize, Fault(reason): Fault) -> Fault {
    let label = plan.services[service].demand.label(&plan.network);
    Fault(format!("lightpath {} ({label}) {reason}", service + 1))
}

pub(super) fn blame_backup(plan: &Plan, service: usize, fault: Fault) -> Fault {
    blame(plan, service, Fault(format!("has a backup that {fault}")))
}

pub(super) fn blame_lightpath(plan: &Plan, lightpath: Lightpath, fault: Fault) -> Fault {
    (if lightpath.is_backup { blame_backup } else { blame })(plan, lightpath.service, fault)
}

/// A fault is a phrase, so it has no full stop.
pub(super) fn refused(refusal: Refusal) -> Fault {
    Fault(refusal.to_string().trim_end_matches('.').into())
}
