//! Wording for the results of a traffic simulation.

use contraflow_core::model::{Directions, Mode};
use contraflow_core::simulation::{Carried, Curve, Policy};

use super::{counted, grouped, rounded};

/// A curve's name: `Counter-propagating, 19 fibres, cores may turn round, congestion-aware`.
pub fn curve(Curve { mode, directions, policy: own, fibres, .. }: Curve) -> String {
    let directions = match (mode, directions) {
        (Mode::Counter, Directions::Fixed) => " cores keep their directions,",
        (Mode::Counter, _) => " cores may turn round,",
        _ => "",
    };
    let policy = policy(own).to_lowercase();
    format!("{}, {},{directions} {policy}", mode.title(), counted(fibres, "fibre"))
}

/// A policy's name for readers who do not know Contraflow's own terms.
pub fn policy(policy: Policy) -> &'static str {
    if policy == Policy::Priced { "Congestion-aware" } else { policy.title() }
}

/// A load in Erlang, without the unit. Loads from 100 up are whole, as a simulation is no more
/// precise.
pub fn load(erlang: f64) -> String {
    if erlang < 100.0 { rounded(erlang) } else { grouped(erlang.round() as u64) }
}

/// A carried load in Erlang, or a bound on it, without the unit.
pub fn carried(carried: Carried) -> String {
    match carried {
        Carried::At(erlang) => load(erlang),
        Carried::Below(erlang) => format!("under {}", load(erlang)),
        Carried::Above(erlang) if erlang > 0.0 => format!("over {}", load(erlang)),
        _ => "not known".into(),
    }
}
