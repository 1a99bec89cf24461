//! However a file is damaged, it is refused or gives a valid network.

use contraflow_core::model::Unit;
use contraflow_formats::import::{Import, read};
use contraflow_formats::input::Choices;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::books::workbook;
use crate::{
    assert_refused, demands, graphs, maps, parallel, planners, structured, typed, workbooks,
};

fn texts() -> Vec<&'static str> {
    let released = structured::FILES.map(|(text, ..)| text);
    [
        &released,
        typed::LETTERED_TEXTS,
        typed::NUMBERED_TEXTS,
        demands::TEXTS,
        graphs::TEXTS,
        maps::TEXTS,
        parallel::TWICE,
        planners::TEXTS,
    ]
    .concat()
}

fn assert_refused_or_valid(bytes: impl AsRef<[u8]>) {
    for keep_parallel in [false, true] {
        let import = read("file", bytes.as_ref(), &Choices { keep_parallel, ..Choices::default() });
        let Ok(import) = import else { return };
        let has_merged_links = import.has_merged_links();
        let Import { network: Some(network), demands, .. } = import else { return };
        assert_eq!(network.check(), Ok(()));
        _ = demands.map(|list| list.demands_on(&network, Unit::Slots, list.usual_scale(320), true));
        if !has_merged_links {
            return;
        }
    }
}

#[test]
fn the_limits_hold_in_every_syntax() {
    let star = |line: fn(usize) -> String| String::from_iter((1..=5000).map(line));
    for text in [
        star(|node| format!("0 {node} {{}}\n")),
        format!("edges = [{}]", star(|node| format!("(0, {node}, 7),"))),
        format!("#\n# GMT today\n0{}", star(|node| format!(" {node}"))),
        format!(
            "{{\"features\": [{}]}}",
            star(|node| format!("{{properties: {{from: 0, to: {node}}}}},"))
        ),
    ] {
        assert_refused(text, &["5001 nodes", "limit"]);
    }
    for opening in ["{\"a\":", "{a:", "[{'a':"] {
        assert_refused(opening.repeat(100_000), &["limit"]);
    }
    assert_refused("[".repeat(100_000), &["none closes"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_text_gives_an_error_or_a_valid_network(
        text in select(texts()),
        edits in prop::collection::vec(
            (any::<Index>(), 0..9_usize, r#"[\]\[(){}<>/"'&#!?=;:,%*`\\\n é0-9-]{0,3}|1e308|nan|\.\.\."#),
            1..4,
        ),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        for (at, cut, text) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + cut), text.bytes());
        }
        assert_refused_or_valid(bytes);
    }

    #[test]
    fn no_text_panics(text in "((source|target|km|lat|lon|node|nodes|links|slots|Total|A|é|0|1|2|-1|1,5|1e999|TRUE|All|A-1|1.0e3 \\*|Columns|100G|count|-|\"|#|\\[|\\]|x=\\(|)[,,,; \t\n\n]){0,30}") {
        assert_refused_or_valid(text);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_damaged_workbook_panics(is_ods: bool, at: Index, byte: u8) {
        let mut book = if is_ods { workbooks::ods() } else { workbook(&[("Links", "from,to,km\nA,B,5")]) };
        *at.get_mut(&mut book) = byte;
        assert_refused_or_valid(book);
    }

    #[test]
    fn any_cells_may_be_merged(first in "[A-D][1-4]", last in "([A-D]|XFD)([1-4]|1048576)") {
        assert_refused_or_valid(workbook(&[("L", &format!("from,to,km\nA,B,5\nB,C,7\n<mergeCell ref=\"{first}:{last}\"/>"))]));
    }
}
