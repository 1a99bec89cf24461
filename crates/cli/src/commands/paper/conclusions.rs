//! What a reader of the report wants to know first. Each conclusion is left out if its runs are.

use contraflow_core::sweeps::paper::{self, Findings, Gain, Judgement, Verdict};
use contraflow_core::sweeps::{Estimate, Measure};

pub fn list(findings: &Findings, judgements: &[Judgement]) -> String {
    let gains = |measure, part: fn(Gain) -> Option<Estimate>| {
        range(findings.values().filter_map(|results| part(paper::gain(results, measure))))
    };
    let claimed = |words: &str| {
        range(judgements.iter().filter(|it| it.claim.words.contains(words)).map(|it| it.claim.ours))
    };
    let saving = || {
        Some(format!(
            "**Counter-propagation saves {} of the fibres and {} of the paper's crosstalk score** when both designs are optimised. That score takes opposite cores for silent, so the worst crosstalk in dB gains less. By the paper's heuristic it saves {} and {}.",
            gains(Measure::Fibres, |gain| gain.searched)?,
            gains(Measure::AverageCrosstalk, |gain| gain.searched)?,
            gains(Measure::Fibres, |gain| gain.greedy)?,
            gains(Measure::AverageCrosstalk, |gain| gain.greedy)?,
        ))
    };
    let sources = || {
        Some(format!(
            "**The saving has two sources.** By the paper's heuristic, sizing each direction alone, which one-way fibres can do too, saves {} of the fibres; letting cores oppose saves a further {}. The heuristic plans poorly, so these can fall below 0 or pass 50 %.",
            gains(Measure::Fibres, |gain| gain.sizing)?,
            gains(Measure::Fibres, |gain| gain.opposing)?,
        ))
    };
    let asymmetry = || {
        Some(format!(
            "**From even traffic to AR 10**, the conventional design's fibres grow by {}, and the counter-propagating design's move by {}. Its crosstalk, which the paper finds steady, changes by {}.",
            claimed("rise: fibres")?,
            claimed("hardly move: fibres")?,
            claimed("hardly move: crosstalk")?,
        ))
    };
    let heuristic = || {
        Some(format!(
            "**The paper's heuristic lays up to {} more fibres than the exact model** on the small network.",
            claimed("fibres above it")?.rsplit(" to ").next()?
        ))
    };
    let conclusions = [
        saving(),
        Some(limit(judgements)),
        sources(),
        asymmetry(),
        heuristic(),
        Some(tally(judgements)),
    ];
    let numbered = (1..).zip(conclusions.into_iter().flatten());
    numbered.map(|(number, conclusion)| format!("{number}. {conclusion}\n")).collect()
}

fn limit(judgements: &[Judgement]) -> String {
    let others = Vec::from_iter(judgements.iter().filter_map(|it| it.other_reading.as_deref()));
    let borne_out =
        others.iter().filter(|it| it.claim.verdict == Verdict::Holds || it.is_consistent);
    let limit = "**No saving in fibres can pass 50 %** against a conventional design that is [well planned](#why-half-is-the-most).";
    match others.len() {
        0 => limit.into(),
        count => format!(
            "{limit} The paper states more in {count} of its claims. Read as how many more fibres the conventional design needs, {} of those would hold or be consistent with our runs. That does not show that they were meant so, and the count below takes them as printed.",
            borne_out.count()
        ),
    }
}

/// `28 to 50 %`; none without an estimate.
fn range(estimates: impl Iterator<Item = Estimate>) -> Option<String> {
    let means = estimates.map(|estimate| [estimate.mean.round() as i64; 2]);
    let [least, most] = means.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    let text = if least == most { format!("{most} %") } else { format!("{least} to {most} %") };
    Some(text.replace('-', "−"))
}

fn tally(judgements: &[Judgement]) -> String {
    let count = |verdict| {
        judgements.iter().filter(|it| it.claim.verdict == verdict && !it.is_consistent).count()
    };
    format!(
        "**Of the paper's {} [claims](#the-claims), {} hold**, {} are consistent with our runs, {} come close and {} do not hold.",
        judgements.len(),
        count(Verdict::Holds),
        judgements.iter().filter(|it| it.is_consistent).count(),
        count(Verdict::Close),
        count(Verdict::Fails)
    )
}
