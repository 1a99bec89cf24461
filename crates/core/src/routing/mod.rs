//! Routes through a network, and how far a bit rate reaches on them.

mod dijkstra;
mod parallel;
mod protector;
mod reach;
mod suurballe;
#[cfg(test)]
mod tests;
mod yen;

pub(crate) use self::dijkstra::ShortestPaths;
pub(crate) use self::parallel::added_routes;
pub(crate) use self::protector::{Protector, RouteRequest};
pub(crate) use self::reach::{Sifted, Survey, Surveyor, sift};
pub(crate) use self::suurballe::Suurballe;
pub(crate) use self::yen::{Router, distances};
