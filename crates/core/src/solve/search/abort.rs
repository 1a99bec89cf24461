/// Why a step, or a part of one, has no result.
#[derive(Clone, Copy, Debug)]
pub(super) enum Abort {
    /// The deadline has passed, which ends the whole step.
    Timeout,
    /// Some traffic found no route or no spectrum in the fibres that were tried.
    Infeasible,
    /// The result would be no better than what is known already.
    NoGain,
}

pub(super) type Result<T> = std::result::Result<T, Abort>;

/// Passes a timeout on, and turns any other abort into `None`, for a caller that can try again.
pub(super) fn recover<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Abort::Timeout) => Err(Abort::Timeout),
        Err(Abort::Infeasible | Abort::NoGain) => Ok(None),
    }
}
