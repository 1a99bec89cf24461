//! Stored steps and rows are trusted while their method's revision stands, so it must rise with any
//! change in what the method gives.

use contraflow_core::*;

/// The fibres and crosstalk of each mode, in slots and then in Gb/s under the crosstalk limit.
fn results(method: Method) -> Vec<(u32, u64)> {
    let mut results = Vec::new();
    for in_gbps in [false, true] {
        for &mode in Mode::ALL {
            let mut settings =
                Settings { mode, method, slots: 24, orders: 5, ..Settings::default() };
            settings.guard = in_gbps.into();
            settings.physics.in_gbps = in_gbps;
            settings.physics.crosstalk_limit = in_gbps && method != Method::Exact;
            settings.physics.coupling = 3e-8;
            let (x, min_slots) = if in_gbps { (100, 50) } else { (8, 5) };
            let demands = Demands::Generated(Traffic { requests: 90, x, min_slots, ar: None });
            let network = builtin::network("n6s8").unwrap().into();
            let summary = run::plan(&Scenario { network, demands, settings }).unwrap().summary;
            results.push((summary.fibres, summary.crosstalk));
        }
    }
    results
}

#[test]
fn a_method_that_gives_other_plans_has_another_revision() {
    for &method in Method::ALL {
        let (revision, pinned) = match method {
            Method::FirstFit => (
                1,
                [(11, 105960), (14, 417360), (15, 358500), (11, 6140), (20, 12160), (19, 10360)],
            ),
            Method::LeastCost => {
                (1, [(11, 83000), (14, 289720), (13, 308520), (13, 3740), (26, 6240), (24, 6620)])
            }
            Method::Search => {
                (3, [(9, 51580), (12, 250880), (10, 348980), (7, 3020), (12, 7920), (11, 12120)])
            }
            Method::Exact => {
                (3, [(9, 52840), (12, 322400), (11, 228420), (6, 9260), (10, 66440), (10, 47260)])
            }
        };
        assert_eq!(
            (method.revision(), results(method)),
            (revision, pinned.into()),
            "if {method} is meant to give other plans, raise its revision and pin them here"
        );
    }
}
