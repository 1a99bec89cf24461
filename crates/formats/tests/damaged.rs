//! However a plan file is damaged, it is refused or else it is a valid plan.

use contraflow_core::verify::verify;
use contraflow_formats::plans;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

const PLANS: &[&str] = &[
    include_str!("../../../tests/fixtures/59c7e19/ff-slots.json"),
    include_str!("../../../tests/fixtures/59c7e19/lc-gbps.json"),
    include_str!("../../../tests/fixtures/59c7e19/search-gbps.json"),
    include_str!("../../../tests/fixtures/59c7e19/exact-slots.json"),
];

/// The JSON pointer of every value.
fn places(value: &Value, place: String) -> Vec<String> {
    let inner: Vec<(String, &Value)> = match value {
        Value::Object(object) => object.iter().map(|(key, value)| (key.clone(), value)).collect(),
        // The rest of a list is like its start, and would crowd out the settings.
        Value::Array(list) => {
            list.iter().zip(0..3).map(|(value, index)| (index.to_string(), value)).collect()
        }
        _ => Vec::new(),
    };
    let inner = inner.into_iter().flat_map(|(key, value)| places(value, format!("{place}/{key}")));
    inner.chain([place.clone()]).collect()
}

fn nonsense() -> Vec<Value> {
    let numbers = [0, 1, 2, -1, 65_536, i32::MAX.into(), u32::MAX.into(), i64::MAX, i64::MIN];
    let others = [json!(null), json!(true), json!(""), json!("N1"), json!([]), json!({})];
    let fractions = [0.5, 1e-300, 1e300, -1e300].map(Value::from);
    numbers.map(Value::from).into_iter().chain(others).chain(fractions).collect()
}

fn assert_refused_or_valid(bytes: &[u8]) -> bool {
    let opened = plans::read("plan.json", bytes);
    match &opened {
        Ok(file) => {
            assert_eq!(verify(&file.plan), Ok(()));
            let saved = plans::write(&file.plan);
            assert_eq!(plans::read("again", saved.as_bytes()).unwrap().plan, file.plan);
        }
        Err(error) => assert!(error.to_string().starts_with("plan.json"), "{error}"),
    }
    opened.is_err()
}

#[test]
fn any_one_value_may_be_nonsense() {
    for text in PLANS {
        let plan: Value = serde_json::from_str(text).unwrap();
        for place in places(&plan, String::new()) {
            for value in nonsense() {
                let mut damaged = plan.clone();
                *damaged.pointer_mut(&place).unwrap() = value.clone();
                let is_refused = assert_refused_or_valid(damaged.to_string().as_bytes());
                let is_counted = ["/fibres", "/slots", "/reserved", "/first_slot", "/core"]
                    .iter()
                    .any(|key| place.ends_with(key));
                assert!(is_refused || !is_counted || value != json!(-1), "{place}");
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(2019), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_file_cut_short_is_refused(text in select(PLANS), end: Index) {
        prop_assert!(assert_refused_or_valid(&text.as_bytes()[..end.index(text.trim_end().len())]));
    }

    #[test]
    fn bytes_may_be_overwritten(text in select(PLANS), changes in prop::collection::vec((any::<Index>(), b' '..=b'9'), 1..4)) {
        let mut bytes = text.as_bytes().to_vec();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte;
        }
        assert_refused_or_valid(&bytes);
    }
}
