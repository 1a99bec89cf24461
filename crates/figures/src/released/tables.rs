//! Results as tables, the same in the page, the terminal and the manual.

pub use crate::text::tables::{
    bill, blocking, carried, claims, cut, disturbers, failures, judgements, remainders, sources,
    sweep, unprotected, unserved,
};
