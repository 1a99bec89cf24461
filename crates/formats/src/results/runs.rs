//! A sweep's runs, one a row. Each row holds the options that make it again with `plan`.

use contraflow_core::study::{Case, Row, Sweep, Variable};
use contraflow_core::{Demands, Method, Mode, Physics, Settings, Summary};
use serde::{Deserialize, Serialize};

use crate::ReadError;
use crate::table::escape::escape;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    x: Option<u32>,
    ar: Option<f64>,
    mode: Mode,
    method: Method,
    seed: u64,
    fibres: u32,
    crosstalk: u64,
    average_crosstalk: f64,
    wasted_slots: u64,
    lower_bound: Option<u32>,
    optimal: Option<bool>,
    network: String,
    demands: Option<String>,
    requests: Option<u32>,
    min_slots: Option<u32>,
    cores: u32,
    slots: u32,
    routes: u32,
    orders: u32,
    time_limit: Option<f64>,
    max_fibres: Option<u32>,
    alpha: Option<f64>,
    replay: Option<String>,
    coupling: f64,
    /// Further options of the command line.
    options: String,
    cores_by_link: String,
    over: String,
    value: f64,
    /// Counts from 1.
    pub run: usize,
    pub runs: usize,
    /// Is the same for runs of one sweep, whatever its number of seeds, and for no others.
    pub sweep: String,
}

/// A sweep, with the names by which the command line would find its inputs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sheet {
    pub sweep: Sweep,
    pub network: String,
    pub demands: Option<String>,
    pub options: String,
}

impl Sheet {
    /// FNV-1a, which unlike the standard library's hash is the same in every build.
    pub fn fingerprint(&self) -> String {
        let mut sweep =
            serde_json::to_value(Sweep { seeds: 0, ..self.sweep.clone() }).unwrap_or_default();
        crate::plan_file::drop_nulls(&mut sweep);
        let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        format!("s{:016x}", sweep.to_string().bytes().fold(0xcbf2_9ce4_8422_2325, mix))
    }

    pub fn record(&self, fingerprint: &str, row: &Row) -> Record {
        let Summary { fibres, crosstalk, average_crosstalk, lower_bound, optimal, .. } =
            row.summary;
        let scenario = self.sweep.scenario(row.case);
        let (settings, traffic) = (&scenario.settings, scenario.demands.traffic());
        let (x, ar) = match scenario.demands {
            Demands::Generated(traffic) => (Some(traffic.x), traffic.ar),
            Demands::Listed(_) => (None, None),
            Demands::Reshaped { x, ar, .. } => (x, ar),
        };
        Record {
            x,
            ar,
            mode: settings.mode,
            method: settings.method,
            seed: settings.seed,
            fibres,
            crosstalk,
            average_crosstalk,
            wasted_slots: row.wasted_slots,
            lower_bound,
            optimal,
            network: escape(&self.network).into(),
            demands: self.demands.as_deref().map(|file| escape(file).into()),
            requests: traffic.map(|traffic| traffic.requests),
            min_slots: traffic.map(|traffic| traffic.min_slots),
            cores: settings.cores,
            slots: settings.slots,
            routes: settings.routes,
            orders: settings.orders,
            time_limit: settings.time_limit,
            max_fibres: settings.max_fibres,
            alpha: settings.alpha,
            replay: row.replay.clone(),
            coupling: settings.physics.coupling,
            // The space keeps a spreadsheet from taking the dashes for a formula.
            options: physics_options(settings)
                .chain([self.options.clone()])
                .filter(|option| !option.is_empty())
                .map(|option| format!(" {option}"))
                .collect(),
            cores_by_link: Vec::from_iter(
                row.cores_by_link.iter().map(|[out, back]| format!("{out}+{back}")),
            )
            .join(" "),
            over: self.sweep.over.to_string(),
            value: row.case.value,
            run: row.case.number + 1,
            runs: self.sweep.runs(),
            sweep: fingerprint.into(),
        }
    }

    pub fn caption(&self, seeds: usize) -> String {
        let blank = Row {
            case: self.sweep.case(0),
            summary: Summary::default(),
            wasted_slots: 0,
            replay: None,
            cores_by_link: Vec::new(),
        };
        self.record("", &blank).caption(seeds)
    }

    pub fn records<'a>(&self, rows: impl Iterator<Item = &'a Row>) -> Vec<Record> {
        let fingerprint = self.fingerprint();
        let mut records = Vec::from_iter(rows.map(|row| self.record(&fingerprint, row)));
        records.sort_by_key(|record| record.run);
        records
    }
}

impl Record {
    pub fn over(&self) -> Variable {
        self.over.parse().unwrap_or(Variable::X)
    }

    pub fn in_gbps(&self) -> bool {
        self.options.split(' ').any(|option| option == "--gbps")
    }

    pub fn row(&self) -> Row {
        let Self { fibres, crosstalk, average_crosstalk, lower_bound, optimal, .. } = *self;
        let both_ways = |cell: &str| {
            cell.split_once('+')
                .and_then(|(out, back)| Some([out.parse().ok()?, back.parse().ok()?]))
        };
        Row {
            case: Case {
                number: self.run.saturating_sub(1),
                value: self.value,
                seed: self.seed,
                design: (self.mode, self.method),
            },
            summary: Summary {
                fibres,
                crosstalk,
                average_crosstalk,
                lower_bound,
                optimal,
                ..Summary::default()
            },
            wasted_slots: self.wasted_slots,
            replay: self.replay.clone(),
            cores_by_link: self.cores_by_link.split(' ').filter_map(both_ways).collect(),
        }
    }

    /// The settings that all runs of its sweep share, in words.
    pub fn caption(&self, seeds: usize) -> String {
        let numbers = [
            ("requests", self.requests.map(f64::from)),
            ("x", self.x.map(f64::from)),
            ("ar", self.ar),
            ("cores", Some(self.cores.into())),
            ("slots", Some(self.slots.into())),
            ("routes", Some(self.routes.into())),
            ("orders", Some(self.orders.into())),
            (
                "coupling",
                Some(self.coupling).filter(|&coupling| coupling != Physics::default().coupling),
            ),
        ];
        let fixed = numbers.into_iter().filter(|&(name, _)| name != self.over);
        let fixed = String::from_iter(
            fixed.filter_map(|(name, number)| Some(format!(", {name} {}", number?))),
        );
        let demands =
            self.demands.as_ref().map(|file| format!(", demands {file}")).unwrap_or_default();
        let Self { network, options, seed, .. } = self;
        format!(
            "{network}{demands}{fixed}{}{options}. Seeds: {seeds}, from {seed}. Bands are 95 % confidence intervals of the mean.",
            if options.is_empty() { "" } else { "," }
        )
    }
}

/// Those that differ from their defaults, and have no column.
fn physics_options(Settings { guard, physics, .. }: &Settings) -> impl Iterator<Item = String> {
    let (usual, [a, b, c]) = (Physics::default(), physics.weights);
    let flags = [
        ("gbps", physics.in_gbps),
        ("skip-unreachable", physics.skip_unreachable),
        ("crosstalk-limit", physics.crosstalk_limit),
    ];
    let changed = |value: f64, usual: f64| (value != usual).then(|| value.to_string());
    let values = [
        ("guard", changed((*guard).into(), physics.usual_guard().into())),
        ("threshold", physics.threshold_db.map(|threshold| threshold.to_string())),
        ("backscatter", changed(physics.backscatter, usual.backscatter)),
        ("loss", changed(physics.loss_db_per_km, usual.loss_db_per_km)),
        ("span", changed(physics.span_km, usual.span_km)),
        ("weights", (physics.weights != usual.weights).then(|| format!("{a},{b},{c}"))),
    ];
    let flags = flags.into_iter().filter(|&(_, is_on)| is_on).map(|(name, _)| format!("--{name}"));
    flags.chain(values.into_iter().filter_map(|(name, value)| Some(format!("--{name} {}", value?))))
}

pub fn write_runs(records: &[Record], with_header: bool) -> String {
    let mut writer = csv::WriterBuilder::new().has_headers(with_header).from_writer(Vec::new());
    // Writing plain fields to memory cannot fail.
    records.iter().for_each(|record| _ = writer.serialize(record));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// Leaves out a last line that was cut short.
pub fn read_runs(file: &str, bytes: &[u8]) -> Result<Vec<Record>, ReadError> {
    let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(bytes, |end| &bytes[..end]);
    let refusal = |error| {
        ReadError::new(
            file,
            format!(
                "These are not a sweep's runs ({error}). Give a file as `sweep --csv` wrote it."
            ),
        )
    };
    csv::Reader::from_reader(whole).deserialize().collect::<Result<_, _>>().map_err(refusal)
}
