//! Notes on a project that is allowed, but may not be what its user means.

use super::physics::SLOT_GHZ;
use super::settings::{
    CENTRE, CHANNELS, LOSS, MINIMISE, PROTECT, SLOTS, SNR_NEEDED, SPAN, Setting, TIME_LIMIT,
};
use super::{Aim, Catalogue, Cure, Diagnostic, Link, Project, Protection, Question, Spans};

/// The central frequencies of ITU-T G.694.1's flexible grid: its anchor and its step, in GHz.
const GRID_GHZ: (f64, f64) = (193_100.0, 6.25);

impl Question {
    /// The note for a user who has given prices or installed fibres, while the aim is still fibres.
    pub fn unused_prices(&self) -> Option<Diagnostic> {
        let prices = |it: &Catalogue| (it.fibre.price_per_km, it.fibre.price_per_fibre);
        let is_priced = prices(&self.catalogue) != prices(&Catalogue::default())
            || self.network.links.iter().any(Link::bears_on_cost);
        let cause = "The aim is the fewest fibres, so prices and installed fibres count in the bill but do not steer the plan.";
        let cure = Cure::Set(&MINIMISE, Aim::Cost.to_string());
        (is_priced && self.rules.minimise == Aim::Fibres)
            .then(|| Diagnostic::new(cause, [cure]).about(&MINIMISE))
    }

    /// The note for a user who grows a protected plan, but asks for no protection.
    pub fn lapsed_protection(&self) -> Option<Diagnostic> {
        let cause = "The kept plan has backups, but the demands that are added get none.";
        let cure = Cure::Choose(&PROTECT, "a kind of protection".into());
        (self.kept.as_ref()?.plan.has_backups() && self.rules.protect == Protection::None)
            .then(|| Diagnostic::new(cause, [cure]).about(&PROTECT))
    }

    /// The notes for a user who has changed the loss or the span, which some links have of their own.
    pub fn overruled_settings(&self) -> Vec<Diagnostic> {
        let (Catalogue { fibre, line, .. }, usual) = (&self.catalogue, Catalogue::default());
        let links = &self.network.links;
        let count = |has_own: fn(&&Link) -> bool| links.iter().filter(has_own).count();
        let settings = [
            (
                &LOSS,
                fibre.loss_db_per_km != usual.fibre.loss_db_per_km,
                count(|it| !it.line.loss.is_empty()),
            ),
            (&SPAN, line.span_km != usual.line.span_km, count(|it| it.line.spans != Spans::Usual)),
        ];
        let note = |(setting, is_changed, count): (&'static Setting, bool, usize)| {
            let which = if count == links.len() { "all".into() } else { format!("{count} of") };
            let cause = format!(
                "The network gives {} for {which} its links, and the setting does not change those.",
                setting.noun
            );
            (is_changed && count > 0).then(|| Diagnostic::new(cause, []).about(setting))
        };
        settings.into_iter().filter_map(note).collect()
    }

    pub fn doubts_about_noise(&self) -> Vec<Diagnostic> {
        if !self.rules.is_by_noise() {
            return Vec::new();
        }
        let catalogue = &self.catalogue;
        let doubts = [
            guessed_snr(catalogue),
            inverted_snr(catalogue),
            self.narrow_band(),
            off_grid(catalogue),
        ];
        doubts.into_iter().flatten().collect()
    }

    fn narrow_band(&self) -> Option<Diagnostic> {
        let line = &self.catalogue.line;
        let needed = (f64::from(self.rules.slots) * SLOT_GHZ / line.spacing).ceil();
        let cause = format!(
            "The slots of a core span {needed} channels, but nonlinear noise is worked out for {}, so it comes out too low.",
            line.channels
        );
        let cures = [Cure::RaiseTo(&CHANNELS, needed as u64), Cure::Lower(&SLOTS)];
        (needed > line.channels.into()).then(|| Diagnostic::new(cause, cures).about(&CHANNELS))
    }
}

impl Project {
    /// The note for a user whose time limit is likely to pass before there is a first plan.
    pub fn slow_start(&self) -> Option<Diagnostic> {
        // What a search for shortest paths takes for each node and hop, on a modest computer.
        const SECONDS_PER_STEP: f64 = 4e-8;
        let Question { network, demands, rules, .. } = &self.question;
        let nodes = network.nodes.len() as f64;
        let pairs = (demands.count() as f64).min(nodes * nodes);
        let for_backups = if rules.protect == Protection::None { 0.0 } else { 3.0 };
        let searches =
            3.0 * pairs.min(nodes) + pairs * (0.05 + for_backups) * f64::from(self.solver.routes);
        let for_routes = SECONDS_PER_STEP * searches * (nodes + 2.0 * network.links.len() as f64);
        let cause = "So large a job may need more than the time limit for its routes and its first plan, which cannot be cut short.";
        (for_routes + self.seconds_for_a_pass() > self.solver.time_limit?.max(1.0))
            .then(|| Diagnostic::new(cause, [Cure::Raise(&TIME_LIMIT)]).about(&TIME_LIMIT))
    }

    /// A rough time for one greedy pass. More demands fill more cores, which each later one must weigh.
    fn seconds_for_a_pass(&self) -> f64 {
        const SECONDS_PER_DEMAND: f64 = 1.5e-6;
        const DEMANDS_THAT_DOUBLE_IT: f64 = 20_000.0;
        let (demands, rules) = (self.question.demands.count() as f64, &self.question.rules);
        let for_backups = match rules.protect {
            Protection::None => 1.0,
            Protection::Dedicated => 3.0,
            Protection::Shared => 40.0,
        };
        let for_limit = if rules.crosstalk_limit { 10.0 } else { 1.0 };
        SECONDS_PER_DEMAND
            * demands
            * (1.0 + demands / DEMANDS_THAT_DOUBLE_IT)
            * for_backups
            * for_limit
    }
}

fn off_grid(catalogue: &Catalogue) -> Option<Diagnostic> {
    let (centre, (anchor, step)) = (catalogue.line.centre, GRID_GHZ);
    let steps = (1000.0 * centre - anchor) / step;
    let nearest = (anchor + step * steps.round()) / 1000.0;
    let cause = format!(
        "The centre of {centre} THz puts every lightpath off the ITU's grid of {step} GHz (G.694.1)."
    );
    ((steps - steps.round()).abs() > 1e-6)
        .then(|| Diagnostic::new(cause, [Cure::Set(&CENTRE, nearest.to_string())]).about(&CENTRE))
}

fn guessed_snr(catalogue: &Catalogue) -> Option<Diagnostic> {
    let are_own = catalogue.formats != Catalogue::default().formats;
    (are_own && catalogue.snr_needed.is_none()).then(|| {
        let needs = (0..catalogue.formats.len()).map(|it| format!("{:.1}", catalogue.snr_db_for(it)));
        let cause = format!(
            "Noise takes only the rates from the table of formats, and by those they need an SNR of {} dB.",
            Vec::from_iter(needs).join(", ")
        );
        Diagnostic::new(cause, [Cure::Choose(&SNR_NEEDED, "your own figures".into())]).about(&SNR_NEEDED)
    })
}

fn inverted_snr(catalogue: &Catalogue) -> Option<Diagnostic> {
    let formats = || catalogue.formats.iter().zip(catalogue.snr_needed.iter().flatten());
    let (dense, sparse) = formats().find_map(|(format, needed)| {
        let (other, _) = formats()
            .find(|(other, its)| other.gbps_per_slot < format.gbps_per_slot && *its > needed)?;
        Some((&format.name, &other.name))
    })?;
    let cause = format!("{dense} is said to need less SNR than {sparse}, though it carries more.");
    let cure = Cure::Choose(&SNR_NEEDED, "figures in the order of the formats".into());
    Some(Diagnostic::new(cause, [cure]).about(&SNR_NEEDED))
}
