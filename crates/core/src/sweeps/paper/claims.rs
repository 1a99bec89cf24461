//! Each claim of the paper as a number that can be measured.

use super::{Findings, layouts};
use crate::model::{Method, Mode};
use crate::sweeps::Measure::{self, AverageCrosstalk, Fibres};
use crate::sweeps::{Design, Estimate, Results};

const FF: Method = Method::FirstFit;
const LC: Method = Method::LeastCost;
const EXACT: Design = (Mode::Counter, Method::Exact);
/// A mean this many percentage points short is close, as the paper's ranges and lengths are unknown.
const LEEWAY: f64 = 5.0;

/// Doubling each fibre of a `counter` plan gives a `co` plan, so no more than this many per cent of
/// the fibres can be saved against a conventional design that is well planned.
const MOST_SAVED: f64 = 50.0;

type Pair = [f64; 2];

/// Figure; percentages for fibres and for crosstalk, by `ff` and `lc`; `lc` below `ff`, counter and co.
const PRINTED: [(&str, Pair, Pair, Pair); 6] = [
    ("10", [54.0, 53.0], [68.0, 65.0], [10.0, 10.0]),
    ("11a", [41.0, 47.0], [74.0, 77.0], [19.0, 27.0]),
    ("11b", [46.0, 53.0], [81.0, 83.0], [21.0, 32.0]),
    ("12", [75.0, 73.0], [80.0, 80.0], [15.0, 15.0]),
    ("13a", [63.0, 58.0], [81.0, 83.0], [25.0, 15.0]),
    ("13b", [76.0, 75.0], [83.0, 86.0], [25.0, 19.0]),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Holds,
    Close,
    Fails,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub figure: &'static str,
    pub words: String,
    /// The paper's number or, in brackets, our reading of its words.
    pub stated: String,
    /// Our figure, in per cent.
    pub ours: Estimate,
    pub verdict: Verdict,
}

/// A claim, with what its verdict alone does not tell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Judgement {
    pub claim: Claim,
    /// Our mean falls short of the claim, but our interval reaches it.
    pub is_consistent: bool,
    /// Our mean meets the claim, but our interval reaches so far that the claim may well fail.
    #[doc(hidden)]
    pub is_uncertain: bool,
    /// A saving in fibres of over 50 %, which no plan can have, judged again as how many more
    /// fibres the conventional design needs.
    pub other_reading: Option<Box<Judgement>>,
}

impl Judgement {
    fn new(figure: &'static str, words: String, test: Test, ours: Estimate) -> Self {
        let (stated, shortfall) = match test {
            Test::Printed(least) => (format!("{least} %"), least - ours.mean),
            Test::AtLeast(least) => (format!("({least} % or more)"), least - ours.mean),
            Test::AtMost(most) => (format!("({most} % or less)"), ours.mean - most),
            Test::OfSeven(cores) => (
                format!("{cores} of 7, {:.0} %", cores / 0.07),
                (ours.mean - cores / 0.07).abs() - 0.5 / 0.07,
            ),
        };
        let verdict = match shortfall {
            ..=0.0 => Verdict::Holds,
            _ if shortfall <= LEEWAY => Verdict::Close,
            _ => Verdict::Fails,
        };
        let is_consistent = shortfall > 0.0 && Some(shortfall) <= ours.spread;
        Self {
            claim: Claim { figure, words, stated, ours, verdict },
            is_consistent,
            is_uncertain: shortfall <= 0.0 && ours.spread > Some(LEEWAY - shortfall),
            other_reading: None,
        }
    }
}

#[derive(Clone, Copy)]
enum Test {
    Printed(f64),
    AtLeast(f64),
    AtMost(f64),
    /// This many cores of seven, to the nearest core.
    OfSeven(f64),
}

struct Claims<'a> {
    findings: &'a Findings<'a>,
    judgements: Vec<Judgement>,
}

/// Judges the claims that these results bear on.
pub fn judgements(findings: &Findings) -> Vec<Judgement> {
    let mut all = Claims { findings, judgements: Vec::new() };
    all.printed();
    all.exact();
    all.trends();
    all.likenesses();
    all.layouts();
    all.judgements.sort_by_key(|judgement| judgement.claim.figure);
    all.judgements
}

pub(super) fn below(new: f64, old: f64) -> f64 {
    100.0 * (old - new) / old
}

fn above(new: f64, old: f64) -> f64 {
    100.0 * (old - new) / new
}

fn modes(method: Method) -> [Design; 2] {
    [(Mode::Counter, method), (Mode::Co, method)]
}

fn methods(mode: Mode) -> [Design; 2] {
    [(mode, LC), (mode, FF)]
}

/// A paired comparison at each value of a sweep, from the lowest mean to the highest.
fn along(
    results: &Results,
    measure: Measure,
    designs: [Design; 2],
    compare: fn(f64, f64) -> f64,
) -> Vec<Estimate> {
    let mut all = Vec::from_iter(
        results
            .values()
            .into_iter()
            .filter_map(|value| results.paired(measure, designs, value, compare)),
    );
    all.sort_by(|a, b| a.mean.total_cmp(&b.mean));
    all
}

pub(super) fn by_seed(results: &Results, sample: impl Fn(u64) -> Option<f64>) -> Option<Estimate> {
    Estimate::of(results.seeds().into_iter().filter_map(sample).filter(|sample| sample.is_finite()))
}

/// The mean along a sweep.
pub(super) fn throughout(results: &Results, sample: impl Fn(f64) -> Option<f64>) -> Option<f64> {
    Estimate::of(results.values().into_iter().filter_map(sample)).map(|estimate| estimate.mean)
}

fn mean_saving(results: &Results, seed: u64) -> Option<f64> {
    let [counter, co] = modes(LC);
    throughout(results, |value| {
        Some(below(
            results.get(Fibres, counter, value, seed)?,
            results.get(Fibres, co, value, seed)?,
        ))
    })
}

impl Claims<'_> {
    fn add(
        &mut self,
        figure: &'static str,
        words: impl Into<String>,
        test: Test,
        measure: impl FnOnce(&Results) -> Option<Estimate>,
    ) {
        let Some(ours) = self.findings.get(figure).and_then(|results| measure(results)) else {
            return;
        };
        self.judgements.push(Judgement::new(figure, words.into(), test, ours));
    }

    fn fibres_saved(&self, figure: &'static str, method: Method, stated: f64) -> Option<Judgement> {
        let results = self.findings.get(figure)?;
        let read_as = |words, compare| {
            let most = along(results, Fibres, modes(method), compare).pop()?;
            let words = format!("fibres by {method}: {words}, up to");
            Some(Judgement::new(figure, words, Test::Printed(stated), most))
        };
        let as_more = read_as("co above counter", above)?;
        // Figure 12 alone gives its fibres as what the conventional design needs more.
        if figure == "12" {
            return Some(as_more);
        }
        let other_reading = (stated > MOST_SAVED).then(|| as_more.into());
        Some(Judgement { other_reading, ..read_as("counter below co", below)? })
    }

    fn printed(&mut self) {
        for (figure, fibres, crosstalk, by_method) in PRINTED {
            for (method, stated) in [FF, LC].into_iter().zip(fibres) {
                self.judgements.extend(self.fibres_saved(figure, method, stated));
            }
            for (method, stated) in [FF, LC].into_iter().zip(crosstalk) {
                let most =
                    |results: &_| along(results, AverageCrosstalk, modes(method), below).pop();
                self.add(
                    figure,
                    format!("crosstalk by {method}: counter below co, up to"),
                    Test::Printed(stated),
                    most,
                );
            }
            for (mode, stated) in [Mode::Counter, Mode::Co].into_iter().zip(by_method) {
                let most = |results: &_| along(results, Fibres, methods(mode), below).pop();
                self.add(
                    figure,
                    format!("fibres in {mode}: lc below ff, up to"),
                    Test::Printed(stated),
                    most,
                );
            }
        }
        for (figure, test) in
            [("10", Test::Printed(6.0)), ("13a", Test::AtLeast(6.0)), ("13b", Test::AtLeast(6.0))]
        {
            for mode in [Mode::Counter, Mode::Co] {
                let least = |results: &_| {
                    along(results, AverageCrosstalk, methods(mode), below).first().copied()
                };
                self.add(
                    figure,
                    format!("crosstalk in {mode}: lc below ff, at least"),
                    test,
                    least,
                );
            }
        }
    }

    fn exact(&mut self) {
        let greedy = (Mode::Counter, LC);
        for figure in ["10", "12"] {
            let most = |results: &_| along(results, Fibres, [EXACT, greedy], above).pop();
            self.add(
                figure,
                "lc is close to the ILP: fibres above it, up to",
                Test::AtMost(10.0),
                most,
            );
        }
        let most =
            |results: &_| along(results, AverageCrosstalk, [EXACT, (Mode::Co, FF)], below).pop();
        self.add("10", "crosstalk: the ILP below co by ff, up to", Test::Printed(70.0), most);
        self.add(
            "10",
            "its layouts nearly agree with lc's: links within a core of it each way",
            Test::AtLeast(75.0),
            |results| {
                let agreement = |value, seed| {
                    let [ours, theirs] =
                        [EXACT, greedy].map(|design| results.trial(design, value, seed));
                    let links = ours?.cores_by_link.iter().zip(&theirs?.cores_by_link);
                    let alike = links
                        .filter(|(a, b)| a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])) <= 1)
                        .count();
                    Some(100.0 * alike as f64 / ours?.cores_by_link.len() as f64)
                };
                by_seed(results, |seed| throughout(results, |value| agreement(value, seed)))
            },
        );
    }

    fn trends(&mut self) {
        let trends = [
            (Mode::Counter, "hardly move", Test::AtMost(10.0)),
            (Mode::Co, "rise", Test::AtLeast(10.0)),
        ];
        for (figure, (mode, words, test)) in
            ["12", "13a", "13b"].into_iter().flat_map(|figure| trends.map(|trend| (figure, trend)))
        {
            for (measure, name) in [(Fibres, "fibres"), (AverageCrosstalk, "crosstalk")] {
                self.add(
                    figure,
                    format!("in {mode} both {words}: {name} by lc, from AR 1 to 10"),
                    test,
                    |results| {
                        let at = |ar, seed| results.get(measure, (mode, LC), ar, seed);
                        let change =
                            by_seed(results, |seed| Some(above(at(1.0, seed)?, at(10.0, seed)?)))?;
                        Some(if mode == Mode::Counter {
                            Estimate { mean: change.mean.abs(), ..change }
                        } else {
                            change
                        })
                    },
                );
            }
        }
    }

    fn likenesses(&mut self) {
        let findings = self.findings;
        let lead = |results: &Results, other| {
            let other = findings.get(other)?;
            by_seed(results, |seed| Some(mean_saving(results, seed)? - mean_saving(other, seed)?))
        };
        for (figure, other) in [("11c", "11a"), ("11d", "11b"), ("13c", "13a"), ("13d", "13b")] {
            let apart = |results: &_| {
                lead(results, other).map(|lead| Estimate { mean: lead.mean.abs(), ..lead })
            };
            self.add(
                figure,
                format!("COST239 is like NSFNET: mean fibre saving, points apart from {other}"),
                Test::AtMost(10.0),
                apart,
            );
        }
        for (figure, other) in [("11b", "11a"), ("13b", "13a")] {
            self.add(
                figure,
                format!("19 cores gain more than 7: mean fibre saving, points above {other}"),
                Test::AtLeast(0.0),
                |results| lead(results, other),
            );
        }
    }

    fn layouts(&mut self) {
        let link = layouts(1).0;
        let first = self.judgements.len();
        for (figure, size) in [("13a", 7), ("13b", 19)] {
            for (ar, cores) in [(1.0, 3.0), (6.0, 2.0)] {
                self.add(
                    figure,
                    format!("cores of N5–N9 that run the lesser way, {size} cores, AR {ar}"),
                    Test::OfSeven(cores),
                    |results| {
                        by_seed(results, |seed| {
                            let [out, back] = *results
                                .trial((Mode::Counter, LC), ar, seed)?
                                .cores_by_link
                                .get(link)?;
                            Some(100.0 * f64::from(out.min(back)) / f64::from(out + back))
                        })
                    },
                );
            }
        }
        self.judgements[first..].iter_mut().for_each(|judgement| judgement.claim.figure = "14");
    }
}
