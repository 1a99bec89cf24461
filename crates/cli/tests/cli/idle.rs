//! No option is ignored in silence.

use contraflow_core::model::settings;

use crate::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("demands.csv", "source,target,slots\nN0,N5,9\nN5,N0,2\n"),
        ("row.csv", "x,y\n0,0\n40,0\n80,0\n"),
        ("formats.csv", "format,gbps_per_slot,reach_km,threshold_db\nLong,20,5000,-12\n"),
    ])
}

#[test]
fn an_option_without_effect_is_named() {
    let folder = folder();
    for (command, flag) in [
        ("plan n6s8 --requests 20 --gbps --threshold -20", "--threshold"),
        ("plan n6s8 --requests 20 --skip-unreachable", "--skip-unreachable"),
        ("plan n6s8 --requests 20 --modulations formats.csv", "--modulations"),
        ("plan n6s8 --requests 20 --layout row.csv --cores 19", "--cores"),
        ("plan n6s8 --requests 20 --method search --orders 5", "--orders"),
        ("plan n6s8 --requests 20 --length-unit miles", "--length-unit"),
        ("plan n6s8 --demands demands.csv --orders 1 --seed 4", "--seed"),
        ("plan n6s8 --requests 4 --method exact --lp model.lp --time-limit 3", "--time-limit"),
        ("sweep n6s8 --requests 20 --seeds 1 --over x --values 9 --x 30", "--x"),
        ("sweep n6s8 --requests 20 --seeds 1 --over x --values 9 --span 50", "--span"),
        ("frontier n6s8 --requests 20 --time-limit 0.01 --loss 0.3", "--loss"),
    ] {
        let outcome = folder.run(command);
        assert_eq!(outcome.code, 0, "{command}: {}", outcome.stderr);
        let mut notes = outcome.stderr.lines().filter(|line| line.contains("no effect"));
        assert!(
            notes.next().is_some_and(|note| note.contains(flag)),
            "{command}: {}",
            outcome.stderr
        );
        assert_eq!(notes.next(), None, "{command}");
    }
}

#[test]
fn options_with_effect_draw_no_note() {
    let options = "--requests 20 --threshold -20 --crosstalk-limit --span 50 --seed 4 --orders 2";
    assert_eq!(folder().run(&format!("plan n6s8 {options}")).stderr, "");
}

#[test]
fn every_setting_is_a_flag() {
    let help = folder().output("plan --help");
    for setting in settings::ALL {
        assert!(help.contains(&format!("--{}", setting.name)), "{}", setting.name);
    }
}
