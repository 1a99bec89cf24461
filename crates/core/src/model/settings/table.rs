//! The settings, in the order of the form and of `--help`.

use super::Kind::{Choice, Flag, Number, Numbers, Table, Text, Triple, Whole};
use super::Section::{Building, Listed, Main, More, Noise, Optimiser, Physical};
use super::setting::Scope::{self, Always, Methods, Only};
use super::{Options, Setting};
use crate::model::{Aim, Disjoint, Method, Mode, Protection, Reach, limits};

/// Makes a static of each setting and lists it, so that none can be left out.
macro_rules! declare {
    ($($constant:ident { $($key:ident: $value:expr,)+ })+) => {
        $(pub static $constant: Setting = Setting { $($key: $value,)+ ..BLANK };)+
        pub static ALL: &[&Setting] = &[$(&$constant),+];
    };
}

pub(super) use declare;

pub(super) const BLANK: Setting = Setting {
    name: "",
    label: "",
    noun: "",
    unit: "",
    help: "",
    unset: "",
    kind: Flag,
    section: More,
    scope: Always,
    is_for_decibels: false,
    field: None,
};

const LISTED: Scope = Only(|options| options.is_listed, "listed demands");
const GENERATED: Scope = Only(|options| !options.is_listed, "generated demands");
const IN_GBPS: Scope = Only(|options| options.rules.in_gbps(), "demands in Gb/s");
const BY_NOISE: Scope =
    Only(|options| options.rules.is_by_noise(), "demands in Gb/s whose reach goes by noise");

fn draws_at_random(options: &Options) -> bool {
    !options.is_listed || options.solver.orders > 1 || !options.solver.method.is_greedy()
}

declare! {
    MODE {
        name: "mode",
        label: "Mode",
        noun: "the mode",
        help: "Which ways the cores of a fibre may run.",
        kind: Choice(|| Mode::ALL.iter().map(|mode| (mode.name(), mode.title())).collect()),
        section: Main,
        field: Some(|options| &mut options.rules.mode),
    }

    METHOD {
        name: "method",
        label: "Method",
        noun: "the method",
        help: "How the plan is made.",
        kind: Choice(|| Method::ALL.iter().map(|method| (method.name(), method.title())).collect()),
        section: Main,
        field: Some(|options| &mut options.solver.method),
    }

    X {
        name: "x",
        label: "Demand size X",
        noun: "X",
        help: "Mean size of a demand, in slots or Gb/s: of one direction or, with AR, of both together.",
        kind: Whole { least: 1, most: 1 << 30 },
        section: Main,
        field: Some(|options| &mut options.traffic.x),
    }

    AR {
        name: "ar",
        label: "Asymmetry AR",
        noun: "AR",
        help: "The larger direction of a connection over the smaller.",
        unset: "not fixed",
        kind: Number { least: 1.0, most: f64::MAX },
        section: Main,
        field: Some(|options| &mut options.traffic.ar),
    }

    CORES {
        name: "cores",
        label: "Cores of a fibre",
        noun: "the number of cores",
        help: "Cores of a fibre: 2, 4, 7, 12, 19 or 37, or 1 for ordinary fibre.",
        kind: Whole { least: 1, most: limits::CORES as u64 },
        section: Main,
        scope: Only(|options| options.catalogue.fibre.layout.is_none(), "a fibre without a layout"),
        field: Some(|options| &mut options.catalogue.fibre.cores),
    }

    SCALE {
        name: "scale",
        label: "Scale",
        noun: "the scale",
        help: "Slots, or Gb/s, for each unit of a listed demand.",
        unset: "1, or what makes other units about 20 slots",
        kind: Number { least: 0.0, most: f64::MAX },
        section: Listed,
        scope: LISTED,
        field: Some(|options| &mut options.scale),
    }

    BOTH_WAYS {
        name: "both-ways",
        label: "Each row goes both ways",
        noun: "running each row both ways",
        help: "Each listed demand also runs the other way.",
        kind: Flag,
        section: Listed,
        scope: LISTED,
        field: Some(|options| &mut options.both_ways),
    }

    TIME_LIMIT {
        name: "time-limit",
        label: "Time limit",
        noun: "the time limit",
        unit: "s",
        help: "Keeps the best plan found in this time. With none, the work is fixed and the seed repeats it.",
        unset: "none",
        kind: Number { least: 0.001, most: 1e6 },
        section: Optimiser,
        field: Some(|options| &mut options.solver.time_limit),
    }

    MAX_FIBRES {
        name: "max-fibres",
        label: "Most fibres",
        noun: "the limit on fibres",
        help: "For search and exact: spends up to so many fibres on less crosstalk or, if cost is the aim, on less cost.",
        unset: "fewest",
        kind: Whole { least: 0, most: u32::MAX as u64 },
        section: Optimiser,
        scope: Methods(|options| !options.solver.method.is_greedy(), "search or exact"),
        field: Some(|options| &mut options.rules.max_fibres),
    }

    ALPHA {
        name: "alpha",
        label: "Weight α",
        noun: "the weight α",
        help: "For exact: minimises fibres + α × crosstalk. With none, fibres come first.",
        unset: "none",
        kind: Number { least: 0.0, most: 1e6 },
        section: Optimiser,
        scope: Methods(|options| options.solver.method == Method::Exact, "exact"),
        field: Some(|options| &mut options.rules.alpha),
    }

    REPLAY {
        name: "replay",
        label: "Steps",
        noun: "the list of steps",
        help: "For search: takes just these steps, from \"replay\" in a plan file.",
        kind: Text,
        section: Optimiser,
        scope: Methods(|options| options.solver.method == Method::Search, "search"),
        field: Some(|options| &mut options.solver.replay),
    }

    MINIMISE {
        name: "minimise",
        label: "Minimise",
        noun: "the aim",
        help: "What comes before crosstalk: the fibres that are lit, or the cost of the new ones.",
        kind: Choice(|| Aim::ALL.iter().map(|aim| (aim.name(), aim.title())).collect()),
        section: Building,
        field: Some(|options| &mut options.rules.minimise),
    }

    PRICE_PER_KM {
        name: "price-per-km",
        label: "Price per km",
        noun: "the price per km",
        help: "Of a new fibre, on a link with no price of its own. At 1, cost is fibre-km.",
        kind: Number { least: 0.0, most: 1e9 },
        section: Building,
        field: Some(|options| &mut options.catalogue.fibre.price_per_km),
    }

    PRICE_PER_FIBRE {
        name: "price-per-fibre",
        label: "Price per fibre",
        noun: "the price per fibre",
        help: "Added for each new fibre, on a link with no price of its own.",
        kind: Number { least: 0.0, most: limits::PRICE },
        section: Building,
        field: Some(|options| &mut options.catalogue.fibre.price_per_fibre),
    }

    MAX_COST {
        name: "max-cost",
        label: "Most cost",
        noun: "the limit on cost",
        help: "For search and exact, if cost is the aim: spends up to so much on less crosstalk.",
        unset: "least",
        kind: Number { least: 0.0, most: 1e24 },
        section: Building,
        scope: Methods(|options| !options.solver.method.is_greedy(), "search or exact"),
        field: Some(|options| &mut options.rules.max_cost),
    }

    MAX_STRETCH {
        name: "max-stretch",
        label: "Longest detour",
        noun: "the limit on detours",
        help: "No working route may be over so many times as long as the shortest, such as 1.5.",
        unset: "no limit",
        kind: Number { least: 1.0, most: 1e9 },
        section: Building,
        field: Some(|options| &mut options.rules.max_stretch),
    }

    PROTECT {
        name: "protect",
        label: "Protection",
        noun: "protection",
        help: "Gives each demand a backup that no failure breaks with it. Shared backups may hold the same slots.",
        kind: Choice(|| Protection::ALL.iter().map(|kind| (kind.name(), kind.title())).collect()),
        section: Building,
        scope: Methods(|options| options.solver.method != Method::Exact, "ff, lc or search"),
        field: Some(|options| &mut options.rules.protect),
    }

    DISJOINT {
        name: "disjoint",
        label: "What can fail",
        noun: "the choice of what can fail",
        help: "Links and their risk groups can fail, or else those and the nodes that a route passes through.",
        kind: Choice(|| Disjoint::ALL.iter().map(|kind| (kind.name(), kind.title())).collect()),
        section: Building,
        field: Some(|options| &mut options.rules.disjoint),
    }

    REQUESTS {
        name: "requests",
        label: "Number of demands",
        noun: "the number of requests",
        help: "Demands to generate, two for each connection. A plan that grows may add none.",
        kind: Whole { least: 0, most: limits::DEMANDS as u64 },
        section: More,
        scope: GENERATED,
        field: Some(|options| &mut options.traffic.requests),
    }

    MIN_SLOTS {
        name: "min-slots",
        label: "Smallest demand",
        noun: "the least size",
        help: "The least size of a generated demand, in slots or Gb/s.",
        kind: Whole { least: 1, most: limits::GBPS as u64 },
        section: More,
        scope: GENERATED,
        field: Some(|options| &mut options.traffic.min_slots),
    }

    SLOTS {
        name: "slots",
        label: "Slots of a core",
        noun: "the number of slots in a core",
        help: "Slots of a core, each 12.5 GHz of spectrum.",
        kind: Whole { least: 1, most: limits::SLOTS as u64 },
        section: More,
        field: Some(|options| &mut options.rules.slots),
    }

    ROUTES {
        name: "routes",
        label: "Routes",
        noun: "the number of routes",
        help: "Shortest routes that a demand may take.",
        kind: Whole { least: 1, most: limits::ROUTES as u64 },
        section: More,
        field: Some(|options| &mut options.solver.routes),
    }

    ORDERS {
        name: "orders",
        label: "Tries",
        noun: "the number of orders",
        help: "Orders of the demands to try; the best plan is kept. The first is the order given, and the rest are shuffles.",
        kind: Whole { least: 1, most: limits::ORDERS as u64 },
        section: More,
        scope: Only(|options| options.solver.method.is_greedy(), "ff and lc"),
        field: Some(|options| &mut options.solver.orders),
    }

    SEED {
        name: "seed",
        label: "Random seed",
        noun: "the seed",
        help: "Drives the traffic and the shuffles. The same seed gives the same plan.",
        kind: Whole { least: 0, most: limits::SEED },
        section: More,
        scope: Only(draws_at_random, "generated traffic, several orders, search and exact"),
        field: Some(|options| &mut options.solver.seed),
    }

    GBPS {
        name: "gbps",
        label: "Demands are in Gb/s",
        noun: "Gb/s as the unit",
        help: "Sizes are bit rates: X, the least size and a file's numbers. A file in Gb/s turns this on.",
        kind: Flag,
        section: Physical,
        field: Some(|options| &mut options.rules.unit),
    }

    REACH {
        name: "reach",
        label: "Reach goes by",
        noun: "the model of reach",
        help: "What sets a route's format: its length in the table of formats, or its signal-to-noise ratio.",
        kind: Choice(|| Reach::ALL.iter().map(|reach| (reach.name(), reach.title())).collect()),
        section: Physical,
        scope: IN_GBPS,
        field: Some(|options| &mut options.rules.reach),
    }

    SKIP_UNREACHABLE {
        name: "skip-unreachable",
        label: "Leave out what is beyond reach",
        noun: "skipping what is beyond reach",
        help: "Plans the rest if no format reaches some demands, and lists those as unserved.",
        kind: Flag,
        section: Physical,
        scope: IN_GBPS,
        field: Some(|options| &mut options.rules.skip_unreachable),
    }

    MODULATIONS {
        name: "modulations",
        label: "Modulation formats",
        noun: "the table of formats",
        help: "A table with the columns format, gbps_per_slot, reach_km and threshold_db. A route takes the densest that reaches; noise uses only the rates.",
        kind: Table,
        section: Physical,
        scope: IN_GBPS,
    }

    GUARD {
        name: "guard",
        label: "Guard band",
        noun: "the guard band",
        help: "Dark slots above each lightpath.",
        kind: Whole { least: 0, most: limits::SLOTS as u64 - 1 },
        section: Physical,
        field: Some(|options| &mut options.rules.guard),
    }

    CROSSTALK_LIMIT {
        name: "crosstalk-limit",
        label: "Limit the crosstalk",
        noun: "the crosstalk limit",
        help: "No lightpath may have more than its format or threshold bears, even if that takes more fibres.",
        kind: Flag,
        section: Physical,
        scope: Methods(|options| options.solver.method != Method::Exact, "ff, lc or search"),
        field: Some(|options| &mut options.rules.crosstalk_limit),
    }

    THRESHOLD {
        name: "threshold",
        label: "Threshold",
        noun: "the threshold",
        unit: "dB",
        help: "The most crosstalk that a demand in slots bears, such as -25.",
        unset: "none",
        kind: Number { least: -100.0, most: 0.0 },
        section: Physical,
        scope: Only(
            |options| !options.rules.in_gbps(),
            "demands in slots, since in Gb/s each format has its own",
        ),
        is_for_decibels: true,
        field: Some(|options| &mut options.rules.threshold_db),
    }

    COUPLING {
        name: "coupling",
        label: "Coupling h",
        noun: "the coupling h",
        unit: "1/m",
        help: "Share of its power that a core passes to a neighbour in a metre.",
        kind: Number { least: 1e-18, most: 1e-4 },
        section: Physical,
        is_for_decibels: true,
        field: Some(|options| &mut options.catalogue.fibre.coupling),
    }

    BACKSCATTER {
        name: "backscatter",
        label: "Backscatter r",
        noun: "the backscatter share r",
        help: "Share of lost light caught backwards: all that couples opposite cores.",
        kind: Number { least: 0.0, most: 1.0 },
        section: Physical,
        is_for_decibels: true,
        field: Some(|options| &mut options.catalogue.fibre.backscatter),
    }

    LOSS {
        name: "loss",
        label: "Loss",
        noun: "the loss",
        unit: "dB/km",
        help: "The fibre's loss, where a link has none of its own.",
        kind: Number { least: limits::LOSS_DB_PER_KM.0, most: limits::LOSS_DB_PER_KM.1 },
        section: Physical,
        is_for_decibels: true,
        field: Some(|options| &mut options.catalogue.fibre.loss_db_per_km),
    }

    SPAN {
        name: "span",
        label: "Span",
        noun: "the span",
        unit: "km",
        help: "The longest span between amplifiers, where a link has no spans of its own.",
        kind: Number { least: 1.0, most: 300.0 },
        section: Physical,
        is_for_decibels: true,
        field: Some(|options| &mut options.catalogue.line.span_km),
    }

    WEIGHTS {
        name: "weights",
        label: "The paper’s weights",
        noun: "a weight",
        help: "The paper's weights, for cores 1, 2, and 3 or more steps apart.",
        kind: Triple { least: 0, most: 1000 },
        section: Physical,
        field: Some(|options| &mut options.catalogue.fibre.weights),
    }

    LAYOUT {
        name: "layout",
        label: "My own layout of cores",
        noun: "the layout of cores",
        help: "A table of x,y with one core a line, in any unit. It sets the number of cores.",
        kind: Table,
        section: Physical,
    }

    LAUNCH {
        name: "launch",
        label: "Launch power",
        noun: "the launch power",
        unit: "dBm",
        help: "Of one channel, into each span. Unless given, each link takes its best.",
        unset: "best",
        kind: Number { least: -30.0, most: 20.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.line.launch),
    }

    NOISE_FIGURE {
        name: "noise-figure",
        label: "Noise figure",
        noun: "the noise figure",
        unit: "dB",
        help: "Of every amplifier.",
        kind: Number { least: 0.0, most: 30.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.line.noise_figure),
    }

    MARGIN {
        name: "margin",
        label: "Margin",
        noun: "the margin",
        unit: "dB",
        help: "By how much a route's SNR, without crosstalk, must pass what its format needs. Crosstalk may use it up.",
        kind: Number { least: 0.0, most: 30.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.rules.margin),
    }

    SNR_NEEDED {
        name: "snr-needed",
        label: "SNR needed",
        noun: "the SNR needed",
        unit: "dB",
        help: "One for each format, with commas between.",
        unset: "by each format’s rate",
        kind: Numbers,
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.snr_needed),
    }

    BAUD {
        name: "baud",
        label: "Symbol rate",
        noun: "the symbol rate",
        unit: "GBd",
        help: "Of the channels that fill the band.",
        kind: Number { least: 1.0, most: 500.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.line.baud),
    }

    SPACING {
        name: "spacing",
        label: "Channel spacing",
        noun: "the channel spacing",
        unit: "GHz",
        help: "Between those channels.",
        kind: Number { least: 1.0, most: 1000.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.line.spacing),
    }

    CHANNELS {
        name: "channels",
        label: "Channels",
        noun: "the number of channels",
        help: "How many of them fill the band.",
        kind: Whole { least: 1, most: 4096 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.line.channels),
    }

    CENTRE {
        name: "centre",
        label: "Centre of the band",
        noun: "the centre of the band",
        unit: "THz",
        help: "The slots of a core lie around it.",
        kind: Number { least: 150.0, most: 250.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.line.centre),
    }

    DISPERSION {
        name: "dispersion",
        label: "Dispersion |β₂|",
        noun: "the dispersion",
        unit: "ps²/km",
        help: "The fibre's dispersion.",
        kind: Number { least: 0.1, most: 100.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.fibre.dispersion),
    }

    NONLINEARITY {
        name: "nonlinearity",
        label: "Nonlinearity γ",
        noun: "the nonlinearity",
        unit: "1/(W km)",
        help: "The fibre's nonlinear coefficient.",
        kind: Number { least: 0.0, most: 100.0 },
        section: Noise,
        scope: BY_NOISE,
        field: Some(|options| &mut options.catalogue.fibre.nonlinearity),
    }
}
