//! Writes the manual's page of blocking figures, from `page.md` and what `contraflow simulate` finds.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

use contraflow_core::model::Mode;
use contraflow_figures::chart::{Axis, Chart, Datum, Series, Stroke, Style};
use contraflow_figures::text::words;
use contraflow_figures::{Scene, Table, svg};
use serde_json::Value;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const DEEP_RMSA: &str = "--mode one-way --fibres 2 --cores 1 --slots 100 --arrivals demands --gbps --sizes 25..100 --modulations benchmarks/deeprmsa-formats.csv --guard 1";
const EFFORT: &str = "--requests 20000 --seeds 5";
const POLICIES: [(&str, &str); 4] = [
    ("`ff`, 5 routes by km", "--policy ff --routes 5"),
    ("`ff`, 50 routes by hops", "--policy ff --routes 50 --route-order hops"),
    ("`lc`, 5 routes by km", "--policy lc --routes 5"),
    ("`priced`", "--policy priced"),
];
const OTHER_CASES: [&str; 6] = [
    "n6s8 --mode co --cores 1 --x 8 --min-slots 1",
    "nsfnet --mode one-way --cores 1 --x 8 --min-slots 1",
    "cost239 --mode co --cores 1 --gbps",
    "nsfnet --mode co --x 40 --ar 3",
    "cost239 --fibres 1 --x 40 --ar 3",
    "nsfnet --fibres 1 --gbps --reach noise --x 800 --crosstalk-limit --coupling 1e-8",
];
const ASYMMETRIES: [f64; 4] = [1.0, 2.0, 4.0, 8.0];
const DESIGNS: [(&str, Mode, &str); 4] = [
    ("Conventional", Mode::Co, "fixed"),
    ("One-way fibres", Mode::OneWay, "fixed"),
    ("Counter, fixed", Mode::Counter, "fixed"),
    ("Counter, free", Mode::Counter, "free"),
];

fn main() -> Result<()> {
    let [by_priced, by_first_fit] = [as_asymmetry_grows("priced")?, as_asymmetry_grows("ff")?];
    let mut page = include_str!("page.md").to_owned();
    for (name, text) in [
        ("deep_rmsa", DEEP_RMSA.into()),
        ("effort", EFFORT.into()),
        ("benchmark", benchmark()?),
        ("other_cases", other_cases()?.markdown()),
        ("by_priced", table(&by_priced).markdown()),
        ("by_first_fit", table(&by_first_fit).markdown()),
    ] {
        page = page.replace(&format!("{{{name}}}"), text.trim_end());
    }
    let charts = [chart("priced", &by_priced), chart("ff", &by_first_fit)];
    let docs = Path::new(ROOT).join("docs");
    fs::write(docs.join("images/blocking.svg"), svg(&Scene::grid(charts, 2)))?;
    Ok(fs::write(docs.join("blocking.md"), page)?)
}

fn simulate(arguments: &str) -> Result<Value> {
    eprintln!("contraflow simulate {arguments}");
    let output = Command::new(env!("CARGO_BIN_EXE_contraflow"))
        .current_dir(ROOT)
        .args(["simulate", "--json"])
        .args(arguments.split(' '))
        .output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(serde_json::from_slice(&output.stdout)?)
}

fn number(value: &Value) -> Result<f64> {
    Ok(value.as_f64().ok_or("a figure is missing")?)
}

/// At 1 %.
fn carried(arguments: &str) -> Result<f64> {
    number(&simulate(&format!("{arguments} {EFFORT}"))?["curves"][0]["load_at_1_percent"])
}

/// Our rows of the table.
fn benchmark() -> Result<String> {
    let mut rows = String::new();
    for (name, policy) in POLICIES {
        rows += &format!("| our {name} |");
        for (network, load) in [("nsfnet", 171.74), ("cost239", 412.18)] {
            let case = format!("benchmarks/deeprmsa-{network}.csv {DEEP_RMSA} --load {load}");
            let point =
                &simulate(&format!("{case} {policy} --requests 400000 --seeds 10"))?["points"][0];
            let [mean, spread] = [number(&point["blocking"])?, number(&point["blocking_ci"])?];
            rows += &format!(" **{:.2} ± {:.2}** |", 100.0 * mean, 100.0 * spread);
        }
        rows += " 10 seeds of 400,000 requests; ± is the 95 % interval |\n";
    }
    Ok(rows)
}

fn other_cases() -> Result<Table> {
    let mut table = Table { head: vec!["`contraflow simulate …`".into()], rows: Vec::new() };
    table.head.extend(POLICIES.map(|(name, _)| name.into()));
    for case in OTHER_CASES {
        let mut row = vec![format!("`{case}`")];
        for (_, policy) in POLICIES {
            row.push(words::load(carried(&format!("{case} {policy}"))?));
        }
        table.rows.push(row);
    }
    Ok(table)
}

/// For each design, the load at each asymmetry.
fn as_asymmetry_grows(policy: &str) -> Result<Vec<Vec<f64>>> {
    let of_design = |(_, mode, directions)| {
        let case = format!("nsfnet --fibres 2 --x 40 --mode {mode} --directions {directions}");
        ASYMMETRIES
            .iter()
            .map(|ar| carried(&format!("{case} --ar {ar} --policy {policy}")))
            .collect()
    };
    DESIGNS.into_iter().map(of_design).collect()
}

fn table(loads: &[Vec<f64>]) -> Table {
    let mut table = Table { head: vec!["Design".into()], rows: Vec::new() };
    table.head.extend(ASYMMETRIES.map(|ar| format!("AR {ar}")));
    for ((name, mode, _), own) in DESIGNS.into_iter().zip(loads) {
        let cell = |(&load, conventional): (&f64, &f64)| match mode {
            Mode::Co => words::load(load),
            _ => format!("{} ({:+.0} %)", words::load(load), 100.0 * (load / conventional - 1.0))
                .replace('-', "−"),
        };
        table
            .rows
            .push([name.into()].into_iter().chain(own.iter().zip(&loads[0]).map(cell)).collect());
    }
    table
}

fn chart(policy: &str, loads: &[Vec<f64>]) -> Scene {
    let series = |((name, mode, directions), loads): ((&str, Mode, &str), &Vec<f64>)| {
        let is_dashed = (mode, directions) == (Mode::Counter, "fixed");
        let stroke = if is_dashed { Stroke::Dashed } else { Stroke::Solid };
        Series {
            name: name.into(),
            style: Style { stroke, hollow: is_dashed, ..Style::of_mode(mode) },
            data: ASYMMETRIES
                .into_iter()
                .zip(loads)
                .map(|(ar, &load)| Datum::at(ar, load))
                .collect(),
        }
    };
    let chart = Chart {
        x: Axis::new("Asymmetry AR", &[]).whole(),
        y: Axis::new(format!("Erlang at 1 %, by {policy}"), &[0.0, 700.0]),
        series: DESIGNS.into_iter().zip(loads).map(series).collect(),
    };
    chart.scene(420.0, 340.0)
}
