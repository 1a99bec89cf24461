//! Two answers that the paper lacks: where the saving comes from, and how much survives optimising.

use super::claims::{below, by_seed, throughout};
use crate::model::{Method, Mode};
use crate::sweeps::{Design, Estimate, Measure, Results};

/// Savings, in per cent of the conventional design's figure. Each is a mean along the sweep, paired by seed.
pub struct Gain {
    /// The saving from sizing each direction alone, and then from letting the cores of a fibre oppose.
    pub sizing: Option<Estimate>,
    pub opposing: Option<Estimate>,
    /// The whole saving by `lc` and by `search`, at the values that were searched.
    pub greedy: Option<Estimate>,
    pub searched: Option<Estimate>,
    /// The most fibres that any plan could save against co by `lc`, at the last value.
    pub ceiling: Option<Estimate>,
}

pub fn gain(results: &Results, measure: Measure) -> Gain {
    let [counter, co, one_way] =
        [Mode::Counter, Mode::Co, Mode::OneWay].map(|mode| (mode, Method::LeastCost));
    let [best_counter, best_co] = [Mode::Counter, Mode::Co].map(|mode| (mode, Method::Search));
    let share = |from: Design, to: Design, whole: Design, where_run: Design| {
        by_seed(results, |seed| {
            throughout(results, |value| {
                let at = |design| results.get(measure, design, value, seed);
                at(where_run)?;
                Some(100.0 * (at(from)? - at(to)?) / at(whole)?)
            })
        })
    };
    let ceiling = by_seed(results, |seed| {
        let value = results.values().pop()?;
        let bound = results.trial(best_counter, value, seed)?.summary.lower_bound?;
        Some(below(bound.into(), results.get(Measure::Fibres, co, value, seed)?))
    });
    Gain {
        sizing: share(co, one_way, co, co),
        opposing: share(one_way, counter, co, co),
        greedy: share(co, counter, co, best_co),
        searched: share(best_co, best_counter, best_co, best_co),
        ceiling,
    }
}
