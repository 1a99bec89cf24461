//! The fibres of one link: each one's cross-section beside its spectrum of cores × slots.

pub use crate::drawings::link::{LinkFigure, describe, describe_in, fibres_per_page};
