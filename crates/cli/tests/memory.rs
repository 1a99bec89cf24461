//! It has a program of its own, as it counts all that is allocated.

use contraflow_core::model::{Demands, Live, Mode, Project, Traffic, builtin};
use contraflow_core::simulation::{Policy, Simulation, Simulator};
use contraflow_formats::{import, plans};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The tests take turns, as they share the count.
static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());

#[test]
fn any_command_reads_a_plan_in_the_memory_that_verify_takes() {
    let _turn = TURN.lock();
    let mut job =
        contraflow::Job::plan(&contraflow::Input::new("nsfnet").set("orders", 1)).unwrap();
    job.run().unwrap();
    let text = job.to_json().unwrap();
    let peak = |read: &dyn Fn(&[u8])| {
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        read(text.as_bytes());
        HEAP.peak_usage() - before
    };
    let verified = peak(&|bytes| drop(plans::read("p", bytes).unwrap()));
    let imported = peak(&|bytes| drop(import::read("p", bytes, &Default::default()).unwrap()));
    assert!(imported < verified * 5 / 4, "{imported} bytes against {verified}");
}

#[test]
fn a_simulations_memory_does_not_grow_with_its_requests() {
    let _turn = TURN.lock();
    let network = builtin::network("n6s8").unwrap();
    let mut project = Project::new(network, Demands::Generated(Traffic::default()));
    let rules = &mut project.question.rules;
    (rules.slots, rules.crosstalk_limit, rules.threshold_db) = (60, true, Some(-35.0));
    for &policy in Policy::ALL {
        let peak = |requests| {
            let mut live = Live::default();
            (live.loads, live.requests) = (Some(vec![60.0]), requests);
            let simulation =
                Simulation::new(&project, &[], &[Mode::Counter], &[policy], live).unwrap();
            HEAP.reset_peak_usage();
            assert_eq!(Simulator::new(&simulation).run(0).counts.requests, requests);
            HEAP.peak_usage()
        };
        let (short, long) = (peak(2000), peak(100_000));
        // One byte for each further request would be more.
        assert!(long < short + 90_000, "{policy}: {short} and then {long} bytes");
    }
}
