pub mod bill;
pub mod export;
pub mod failures;
pub mod frontier;
pub mod inspect;
pub mod merge;
pub mod paper;
pub mod plan;
pub mod simulate;
pub mod sweep;
pub mod verify;

use std::path::Path;

use contraflow::{Error, Input};
use contraflow_core::model::Plan;

/// The plan in a file that a command works on.
fn read_plan(file: &Path) -> Result<Plan, Error> {
    crate::output::noted(Input::new(file).read(|reader| reader.plan(file)))
}

/// The first error of several steps that were all taken. Any further ones are printed.
fn first_error<const N: usize>(results: [Result<(), Error>; N]) -> Result<(), Error> {
    let mut errors = results.into_iter().filter_map(Result::err);
    let first = errors.next();
    errors.for_each(|error| crate::output::aside("error", &error.to_string()));
    first.map_or(Ok(()), Err)
}
