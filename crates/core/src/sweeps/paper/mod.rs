//! The experiments of Tang et al. (2019), and how their claims fare.
//!
//! The paper gives no sweep ranges. These run from light load to about a third of a core a demand,
//! and from even traffic to 1 : 10; they were fixed before any result was seen.

mod claims;
mod gains;

use std::collections::BTreeMap;

pub use self::claims::{Claim, Judgement, Verdict, judgements};
pub use self::gains::{Gain, gain};
use super::{Results, Sweep, Variable};
use crate::model::{Demands, LinkId, Method, Mode, Project, Traffic, builtin};

const SMALL_SIZES: [f64; 8] = [2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0];
const SIZES: [f64; 8] = [10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0];
const RATIOS: [f64; 8] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0];

/// The results so far, by the name of their figure.
pub type Findings<'a> = BTreeMap<&'static str, &'a Results>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    pub name: &'static str,
    pub network: &'static str,
    pub cores: u32,
    pub over: Variable,
}

const fn figure(name: &'static str, network: &'static str, cores: u32, over: Variable) -> Figure {
    Figure { name, network, cores, over }
}

pub const FIGURES: [Figure; 10] = [
    figure("10", "n6s8", 7, Variable::X),
    figure("11a", "nsfnet", 7, Variable::X),
    figure("11b", "nsfnet", 19, Variable::X),
    figure("11c", "cost239", 7, Variable::X),
    figure("11d", "cost239", 19, Variable::X),
    figure("12", "n6s8", 7, Variable::Ar),
    figure("13a", "nsfnet", 7, Variable::Ar),
    figure("13b", "nsfnet", 19, Variable::Ar),
    figure("13c", "cost239", 7, Variable::Ar),
    figure("13d", "cost239", 19, Variable::Ar),
];

impl Figure {
    pub fn title(&self) -> String {
        format!(
            "{}, {} cores, over {}",
            builtin::title(self.network),
            self.cores,
            self.over.name().to_uppercase()
        )
    }

    /// The paper's lines, with `one-way` beside them.
    #[doc(hidden)]
    pub fn main_sweep(&self, orders: u32, seeds: u32) -> Sweep {
        let is_small = self.network == "n6s8";
        let (requests, slots, x) = if is_small { (200, 50, 8) } else { (1000, 320, 20) };
        let (values, min_slots) = match self.over {
            Variable::X if is_small => (SMALL_SIZES, 1),
            Variable::X => (SIZES, 5),
            _ => (RATIOS, 5),
        };
        let mut designs =
            Sweep::designs(&[Mode::Counter, Mode::Co], &[Method::FirstFit, Method::LeastCost]);
        designs.push((Mode::OneWay, Method::LeastCost));
        designs.extend(is_small.then_some((Mode::Counter, Method::Exact)));
        let network = builtin::network(self.network).unwrap_or_default();
        let traffic = Traffic { requests, x, ar: None, min_slots };
        let mut base = Project::new(network, Demands::Generated(traffic));
        base.question.catalogue.fibre.cores = self.cores;
        base.question.rules.slots = slots;
        base.solver.orders = orders;
        Sweep { base, over: self.over, values: values.into(), seeds, designs }
    }

    /// Both designs by `search`, at the second value and the last.
    #[doc(hidden)]
    pub fn search_sweep(&self, seeds: u32) -> Sweep {
        let sweep = self.main_sweep(1, seeds);
        let designs = Sweep::designs(&[Mode::Counter, Mode::Co], &[Method::Search]);
        Sweep { values: vec![sweep.values[1], sweep.values[7]], designs, ..sweep }
    }
}

/// Figure 14: the link N5–N9 of NSFNET, with 7 and 19 cores, at AR 1 and 6.
pub fn layouts(orders: u32) -> (LinkId, Vec<Project>) {
    let at = |figure: Figure, ar| {
        let mut project = figure.main_sweep(orders, 1).base;
        project.question.demands = project.question.demands.reshaped(None, Some(ar));
        project
    };
    let projects = Vec::from_iter(
        [FIGURES[6], FIGURES[7]].into_iter().flat_map(|figure| [at(figure, 1.0), at(figure, 6.0)]),
    );
    (projects[0].question.network.links_between([5, 9])[0], projects)
}
