//! The policies, which say where a lightpath goes. Each is a file here, and a line of the list below.

mod attempt;
mod first_fit;
mod least_cost;
mod priced;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub(super) use self::attempt::{Attempt, Scratch};
use crate::model::{Question, RouteOrder, named};
use crate::state::{NetworkState, Placement};

/// A policy at work in one run.
pub(super) trait Placer {
    /// Starts the policy on a state that has its fibres, and no lightpath yet.
    fn new(question: &Question, state: &NetworkState) -> Self
    where
        Self: Sized;

    /// How many routes the policy wants for two nodes, and in what order, given what the user asked for.
    fn routes(asked: (usize, RouteOrder)) -> (usize, RouteOrder)
    where
        Self: Sized,
    {
        asked
    }

    /// Lights the lightpath, unless it is blocked.
    fn place(&mut self, attempt: &mut Attempt) -> Option<()>;

    /// `lit` and `released` tell of each change, for a policy that keeps accounts of its own.
    fn lit(&mut self, _: &Placement) {}
    fn released(&mut self, _: &Placement) {}
}

macro_rules! policies {
    ($($file:ident::$placer:ident => $name:literal, $title:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Policy {
            $($placer),+
        }

        named!(Policy { $($placer => $name, $title;)+ });

        impl Policy {
            pub(super) fn placer(self, question: &Question, state: &NetworkState) -> Box<dyn Placer> {
                match self {
                    $(Self::$placer => Box::new($file::$placer::new(question, state))),+
                }
            }

            pub(super) fn routes(self, asked: (usize, RouteOrder)) -> (usize, RouteOrder) {
                match self {
                    $(Self::$placer => $file::$placer::routes(asked)),+
                }
            }
        }
    };
}

policies! {
    first_fit::FirstFit => "ff", "First fit";
    least_cost::LeastCost => "lc", "Least cost";
    priced::Priced => "priced", "Priced";
}

// It is stored by name, so the list may change its order.

impl Serialize for Policy {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Policy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
