//! The verdicts on the paper's claims, from results made up so that the answer is known.

use contraflow_core::model::{Aim, Method, Mode, Summary};
use contraflow_core::sweeps::paper::{Claim, Findings, Verdict, judgements, layouts};
use contraflow_core::sweeps::{Case, Results, Trial, Variable};

/// A run by `lc`.
fn trial(mode: Mode, value: f64, seed: u64, fibres: u32) -> Trial {
    let summary = Summary { fibres, ..Summary::default() };
    let case = Case { number: 0, design: (mode, Method::LeastCost), value, seed };
    Trial { case, summary, wasted_slots: 0, replay: None, cores_by_link: Vec::new(), digest: None }
}

fn claim(
    figure: &'static str,
    words: &str,
    trials: impl IntoIterator<Item = Trial>,
) -> Option<Claim> {
    let results = Results::new(Variable::Ar, false, Aim::Fibres, trials);
    let judged = judgements(&Findings::from([(figure, &results)]));
    let mut found = Vec::from_iter(judged.into_iter().map(|judgement| judgement.claim));
    found.retain(|claim| claim.words.contains(words));
    assert!(found.len() <= 1, "{found:?}");
    found.pop()
}

#[test]
fn a_printed_saving_holds_is_close_within_five_points_or_fails() {
    // The paper says up to 47 %, so the better of the two values counts.
    for (counter, verdict) in [
        (40, Verdict::Holds),
        (53, Verdict::Holds),
        (54, Verdict::Close),
        (58, Verdict::Close),
        (59, Verdict::Fails),
    ] {
        let trials = [
            (Mode::Co, 1.0, 100),
            (Mode::Counter, 1.0, counter),
            (Mode::Co, 2.0, 10),
            (Mode::Counter, 2.0, 9),
        ];
        let trials = trials.map(|(mode, value, fibres)| trial(mode, value, 1, fibres));
        let claim = claim("11a", "fibres by lc", trials).unwrap();
        assert_eq!((claim.ours.mean, claim.verdict), (100.0 - f64::from(counter), verdict));
        assert_eq!(claim.stated, "47 %");
    }
}

#[test]
fn savings_are_paired_by_seed_and_figure_12_counts_from_the_smaller_design() {
    let trials =
        [(Mode::Co, 1, 20), (Mode::Counter, 1, 10), (Mode::Co, 2, 300), (Mode::Counter, 2, 200)];
    let trials = trials.map(|(mode, seed, fibres)| trial(mode, 1.0, seed, fibres));
    let claim = claim("12", "fibres by lc: co above counter", trials).unwrap();
    assert_eq!((claim.ours.mean, claim.verdict), (75.0, Verdict::Holds));
}

#[test]
fn a_line_that_should_hardly_move_fails_whichever_way_it_goes() {
    for (last, flat, rising) in [
        (70, Verdict::Fails, Verdict::Fails),
        (95, Verdict::Holds, Verdict::Fails),
        (107, Verdict::Holds, Verdict::Close),
        (113, Verdict::Close, Verdict::Holds),
        (130, Verdict::Fails, Verdict::Holds),
    ] {
        let verdict = |mode, words| {
            claim("13a", words, [trial(mode, 1.0, 1, 100), trial(mode, 10.0, 1, last)])
                .unwrap()
                .verdict
        };
        assert_eq!(verdict(Mode::Counter, "hardly move: fibres"), flat, "{last}");
        assert_eq!(verdict(Mode::Co, "rise: fibres"), rising, "{last}");
    }
}

#[test]
fn a_layout_is_judged_to_the_nearest_core() {
    for (cores, verdict) in [
        ([5, 2], Verdict::Holds),
        ([4, 10], Verdict::Holds),
        ([4, 3], Verdict::Fails),
        ([6, 1], Verdict::Fails),
    ] {
        let cores_by_link = vec![cores; layouts(1).0 + 1];
        let trials = [Trial { cores_by_link, ..trial(Mode::Counter, 6.0, 1, 1) }];
        let claim = claim("13a", "7 cores, AR 6", trials).unwrap();
        assert_eq!((claim.figure, claim.verdict), ("14", verdict), "{cores:?}");
    }
}

#[test]
fn a_claim_within_our_interval_is_consistent_and_one_over_half_is_read_both_ways() {
    // Figure 13a claims 58 %, which as a saving needs fewer than half the fibres.
    for (counters, is_consistent, as_more) in [([50, 70], true, 71.4), ([62, 62], false, 61.3)] {
        let both = |(counter, seed)| {
            [trial(Mode::Counter, 1.0, seed, counter), trial(Mode::Co, 1.0, seed, 100)]
        };
        let results = Results::new(
            Variable::Ar,
            false,
            Aim::Fibres,
            counters.into_iter().zip(1..).flat_map(both),
        );
        let of = |figure| judgements(&Findings::from([(figure, &results)])).remove(0);
        let judgement = of("13a");
        assert_eq!(
            (judgement.claim.verdict, judgement.is_consistent),
            (Verdict::Fails, is_consistent)
        );
        let other = judgement.other_reading.unwrap().claim;
        assert!((other.ours.mean - as_more).abs() < 0.1 && other.verdict == Verdict::Holds);
        assert_eq!([of("11a").other_reading, of("12").other_reading], [None, None]);
    }
}

#[test]
fn a_claim_without_its_runs_gets_no_verdict() {
    assert_eq!(claim("11a", "fibres by lc", [trial(Mode::Counter, 1.0, 1, 5)]), None);
}
