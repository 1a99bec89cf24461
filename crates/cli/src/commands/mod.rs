pub mod export;
pub mod frontier;
pub mod inspect;
pub mod plan;
pub mod verify;
