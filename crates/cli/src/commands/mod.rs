pub mod export;
pub mod frontier;
pub mod inspect;
pub mod merge;
pub mod paper;
pub mod plan;
pub mod sweep;
pub mod verify;
