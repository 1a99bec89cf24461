//! Words for traffic that comes and goes.

use contraflow_core::Mode;
use contraflow_core::simulate::{Carried, Curve};

use super::{counted, grouped, rounded};

/// `Counter-propagating, 19 fibres, free cores, priced`.
pub fn curve(Curve { mode, directions, policy, fibres, .. }: Curve) -> String {
    let directions =
        if mode == Mode::Counter { format!(" {directions} cores,") } else { String::new() };
    format!("{}, {},{directions} {policy}", mode.title(), counted(fibres, "fibre"))
}

/// In Erlang, without the unit. A simulation bears out no more than three digits.
pub fn load(erlang: f64) -> String {
    if erlang < 100.0 { rounded(erlang) } else { grouped(erlang.round() as u64) }
}

/// In Erlang, without the unit.
pub fn carried(carried: Carried) -> String {
    match carried {
        Carried::At(erlang) => load(erlang),
        Carried::Below(erlang) => format!("under {}", load(erlang)),
        Carried::Above(erlang) if erlang > 0.0 => format!("over {}", load(erlang)),
        _ => "not known".into(),
    }
}
