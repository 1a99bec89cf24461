//! The drawings of the lesson.

#[doc(hidden)]
pub use crate::drawings::lesson::tide;
pub use crate::drawings::lesson::{
    Spot, anatomy, auxiliary_graph, choices, cost, leak, misread, sandbox, window, window_within,
};
