//! The settings of a plan file. Their keys are stored, so they do not follow the model's layout.

use contraflow_core::model::{
    Aim, Catalogue, Disjoint, FibreKind, LineSystem, Method, Mode, Modulation, Protection, Reach,
    Rules, Solver, Traffic, Unit,
};
use serde::{Deserialize, Serialize};

/// A key that is missing has the model's default, since an older file lacks the newer keys.
#[derive(Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SettingsRecord {
    mode: Mode,
    method: Method,
    cores: u32,
    slots: u32,
    routes: u32,
    orders: u32,
    seed: u64,
    time_limit: Option<f64>,
    max_fibres: Option<u32>,
    alpha: Option<f64>,
    replay: Option<String>,
    guard: u32,
    physics: PhysicsRecord,
    minimise: Aim,
    price_per_km: f64,
    price_per_fibre: f64,
    max_cost: Option<f64>,
    max_stretch: Option<f64>,
    protect: Protection,
    disjoint: Disjoint,
    reach: Reach,
    launch: Option<f64>,
    noise_figure: f64,
    margin: f64,
    snr_needed: Option<Vec<f64>>,
    baud: f64,
    spacing: f64,
    channels: u32,
    centre: f64,
    dispersion: f64,
    nonlinearity: f64,
    pub traffic: Option<Traffic>,
}

/// Fingerprints hash this whole, so a new key belongs in [`SettingsRecord`] instead.
#[derive(Serialize, Deserialize)]
#[serde(default)]
struct PhysicsRecord {
    in_gbps: bool,
    modulations: Vec<Modulation>,
    skip_unreachable: bool,
    crosstalk_limit: bool,
    threshold_db: Option<f64>,
    coupling: f64,
    backscatter: f64,
    loss_db_per_km: f64,
    span_km: f64,
    weights: [u32; 3],
    layout: Option<Vec<(f64, f64)>>,
}

impl Default for SettingsRecord {
    fn default() -> Self {
        Self::new(&Catalogue::default(), &Rules::default(), &Solver::default(), None)
    }
}

impl Default for PhysicsRecord {
    fn default() -> Self {
        SettingsRecord::default().physics
    }
}

impl SettingsRecord {
    pub fn new(
        catalogue: &Catalogue,
        rules: &Rules,
        solver: &Solver,
        traffic: Option<Traffic>,
    ) -> Self {
        let Catalogue { fibre, line, .. } = catalogue;
        let physics = PhysicsRecord {
            in_gbps: rules.in_gbps(),
            modulations: catalogue.formats.clone(),
            skip_unreachable: rules.skip_unreachable,
            crosstalk_limit: rules.crosstalk_limit,
            threshold_db: rules.threshold_db,
            coupling: fibre.coupling,
            backscatter: fibre.backscatter,
            loss_db_per_km: fibre.loss_db_per_km,
            span_km: line.span_km,
            weights: fibre.weights,
            layout: fibre.layout.clone(),
        };
        Self {
            mode: rules.mode,
            method: solver.method,
            cores: fibre.cores,
            slots: rules.slots,
            routes: solver.routes,
            orders: solver.orders,
            seed: solver.seed,
            time_limit: solver.time_limit,
            max_fibres: rules.max_fibres,
            alpha: rules.alpha,
            replay: solver.replay.clone(),
            guard: rules.guard,
            physics,
            minimise: rules.minimise,
            price_per_km: fibre.price_per_km,
            price_per_fibre: fibre.price_per_fibre,
            max_cost: rules.max_cost,
            max_stretch: rules.max_stretch,
            protect: rules.protect,
            disjoint: rules.disjoint,
            reach: rules.reach,
            launch: line.launch,
            noise_figure: line.noise_figure,
            margin: rules.margin,
            snr_needed: catalogue.snr_needed.clone(),
            baud: line.baud,
            spacing: line.spacing,
            channels: line.channels,
            centre: line.centre,
            dispersion: fibre.dispersion,
            nonlinearity: fibre.nonlinearity,
            traffic,
        }
    }

    pub fn to_model(&self) -> (Catalogue, Rules, Solver) {
        let physics = &self.physics;
        let fibre = FibreKind {
            cores: self.cores,
            price_per_km: self.price_per_km,
            price_per_fibre: self.price_per_fibre,
            dispersion: self.dispersion,
            nonlinearity: self.nonlinearity,
            coupling: physics.coupling,
            backscatter: physics.backscatter,
            loss_db_per_km: physics.loss_db_per_km,
            weights: physics.weights,
            layout: physics.layout.clone(),
        };
        let line = LineSystem {
            launch: self.launch,
            noise_figure: self.noise_figure,
            baud: self.baud,
            spacing: self.spacing,
            channels: self.channels,
            centre: self.centre,
            span_km: physics.span_km,
        };
        let catalogue = Catalogue {
            fibre,
            line,
            snr_needed: self.snr_needed.clone(),
            formats: physics.modulations.clone(),
        };
        let rules = Rules {
            mode: self.mode,
            slots: self.slots,
            max_fibres: self.max_fibres,
            alpha: self.alpha,
            guard: self.guard,
            minimise: self.minimise,
            max_cost: self.max_cost,
            max_stretch: self.max_stretch,
            protect: self.protect,
            disjoint: self.disjoint,
            reach: self.reach,
            margin: self.margin,
            unit: Unit::gbps_if(physics.in_gbps),
            skip_unreachable: physics.skip_unreachable,
            crosstalk_limit: physics.crosstalk_limit,
            threshold_db: physics.threshold_db,
        };
        let solver = Solver {
            method: self.method,
            routes: self.routes,
            orders: self.orders,
            seed: self.seed,
            time_limit: self.time_limit,
            replay: self.replay.clone(),
        };
        (catalogue, rules, solver)
    }
}
