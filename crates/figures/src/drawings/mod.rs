//! The drawings of networks, links, results and the lesson.

pub mod layout;
pub mod lesson;
pub mod link;
pub mod plots;
pub mod topology;
