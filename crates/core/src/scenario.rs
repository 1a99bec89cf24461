use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::error::{in_range, within};
use crate::physics::GBPS;
use crate::search::Step;
use crate::traffic::reshape;
use crate::{Demand, Error, Fibre, Network, Physics, Slots, Traffic, exact, limits};

/// Gives an enum its names, as the command line and the plan file spell them, and its titles.
macro_rules! named {
    ($kind:ident { $($variant:ident => $name:literal, $title:literal;)+ }) => {
        impl $kind {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            pub fn title(self) -> &'static str {
                match self { $(Self::$variant => $title),+ }
            }
        }

        impl std::str::FromStr for $kind {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let found = Self::ALL.iter().find(|known| known.name() == text);
                found.copied().ok_or_else(|| format!("\"{text}\" is not known; choose one of {}", [$($name),+].join(", ")))
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }
    };
}

pub(crate) use named;

/// Which ways the cores of a fibre may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mode {
    /// Each core takes its own direction.
    Counter,
    /// Fibres come in opposite pairs, and both directions of a connection mirror each other.
    Co,
    /// Each fibre takes its own direction.
    OneWay,
}

named!(Mode {
    Counter => "counter", "Counter-propagating";
    Co => "co", "Conventional";
    OneWay => "one-way", "One-way fibres";
});

impl Mode {
    /// How many fibres are laid at a time, each a mirror image of the first.
    pub(crate) fn copies(self) -> u32 {
        if self == Self::Co { 2 } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Method {
    #[serde(rename = "ff")]
    FirstFit,
    #[serde(rename = "lc")]
    LeastCost,
    /// Our optimiser.
    #[serde(rename = "search")]
    Search,
    /// The paper's integer program.
    #[serde(rename = "exact")]
    Exact,
}

named!(Method {
    FirstFit => "ff", "first fit";
    LeastCost => "lc", "least cost";
    Search => "search", "search";
    Exact => "exact", "the exact model";
});

impl Method {
    /// Whether it is one of the paper's two greedy rules.
    pub fn is_greedy(self) -> bool {
        matches!(self, Self::FirstFit | Self::LeastCost)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub mode: Mode,
    pub method: Method,
    /// Cores of one fibre.
    pub cores: u32,
    /// Slots of one core.
    pub slots: Slots,
    /// Candidate routes of one demand.
    pub routes: u32,
    /// Demand orders that the heuristic tries; the first is the order given.
    pub orders: u32,
    /// Drives both the traffic and the shuffles.
    pub seed: u64,
    /// Seconds for `search` and `exact`. Without it they do a fixed amount of work.
    pub time_limit: Option<f64>,
    /// Makes the aim the least crosstalk with at most this many fibres.
    pub max_fibres: Option<u32>,
    /// Makes `exact` minimise fibres + α · crosstalk, in one stage.
    pub alpha: Option<f64>,
    /// The steps that led `search` to a plan. Given, it takes just those.
    pub replay: Option<String>,
    /// Dark slots that each lightpath holds above its own.
    pub guard: Slots,
    pub physics: Physics,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::Counter,
            method: Method::LeastCost,
            cores: 7,
            slots: 320,
            routes: 3,
            orders: 1000,
            seed: 1,
            time_limit: None,
            max_fibres: None,
            alpha: None,
            replay: None,
            guard: 0,
            physics: Physics::default(),
        }
    }
}

impl Settings {
    pub fn fibre(&self) -> Result<Fibre, Error> {
        Fibre::new(self.cores, &self.physics)
    }

    /// Changes the method, and drops the options that belonged to the one before.
    pub fn switch_to(&mut self, method: Method) {
        (self.time_limit, self.max_fibres, self.alpha, self.replay) = (None, None, None, None);
        self.method = method;
    }

    pub fn validate(&self) -> Result<(), Error> {
        self.physics.validate()?;
        self.fibre()?;
        in_range("slots", "The number of slots in a core", self.slots, 1, limits::SLOTS)?;
        in_range("guard", "The guard band", self.guard, 0, self.slots - 1)?;
        in_range("routes", "The number of routes", self.routes, 1, limits::ROUTES)?;
        in_range("orders", "The number of orders", self.orders, 1, limits::ORDERS)?;
        in_range("seed", "The seed", self.seed, 0, limits::SEED)?;
        self.time_limit
            .map_or(Ok(()), |limit| within("time-limit", "The time limit", limit, 0.001, 1e6))?;
        self.alpha.map_or(Ok(()), |alpha| within("alpha", "α", alpha, 0.0, 1e6))?;
        self.replay.as_deref().map(Step::read_list).transpose()?;
        let method = self.method;
        let conflicts = [
            (self.max_fibres.is_some() && method.is_greedy(), "max-fibres", "search or exact"),
            (self.alpha.is_some() && method != Method::Exact, "alpha", "exact"),
            (self.replay.is_some() && method != Method::Search, "replay", "search"),
            (
                self.physics.crosstalk_limit && method == Method::Exact,
                "crosstalk-limit",
                "ff, lc or search",
            ),
        ];
        let conflict = conflicts.into_iter().find(|&(holds, ..)| holds);
        conflict.map_or(Ok(()), |(_, option, instead)| {
            Err(Error::Unsupported { option, method, instead })
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Demands {
    Generated(Traffic),
    Listed(Arc<[Demand]>),
    /// Listed demands, scaled to the mean size `x` and split 1 : `ar` as generated traffic is.
    Reshaped {
        list: Arc<[Demand]>,
        x: Option<Slots>,
        ar: Option<f64>,
    },
}

impl Demands {
    pub fn traffic(&self) -> Option<Traffic> {
        match self {
            Self::Generated(traffic) => Some(*traffic),
            Self::Listed(_) | Self::Reshaped { .. } => None,
        }
    }

    /// The same connections with another size or asymmetry, where one is given.
    pub fn reshaped(&self, new_x: Option<Slots>, new_ar: Option<f64>) -> Self {
        match self {
            _ if new_x.is_none() && new_ar.is_none() => self.clone(),
            Self::Generated(old) => Self::Generated(Traffic {
                x: new_x.unwrap_or(old.x),
                ar: new_ar.or(old.ar),
                ..*old
            }),
            Self::Listed(list) => Self::Reshaped { list: list.clone(), x: new_x, ar: new_ar },
            Self::Reshaped { list, x, ar } => {
                Self::Reshaped { list: list.clone(), x: new_x.or(*x), ar: new_ar.or(*ar) }
            }
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Generated(traffic) => traffic.requests as usize,
            Self::Listed(list) | Self::Reshaped { list, .. } => list.len(),
        }
    }
}

/// All that a method needs to make a plan. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub network: Arc<Network>,
    pub demands: Demands,
    pub settings: Settings,
}

impl Scenario {
    /// The same scenario with changed settings.
    pub fn with(&self, change: impl FnOnce(&mut Settings)) -> Self {
        let mut changed = self.clone();
        change(&mut changed.settings);
        changed
    }

    /// How many orders of a greedy method take about as long as so many with the paper's settings.
    pub fn orders_worth(&self, usual_orders: u32) -> u32 {
        let (own, usual) = (&self.settings, Settings::default());
        let size = |settings: &Settings| {
            f64::from(settings.slots.max(usual.slots))
                * f64::from(settings.routes)
                * f64::from(settings.cores).sqrt()
        };
        let demands = self.demands.count().max(1) as f64 / f64::from(Traffic::default().requests);
        let slowness = demands * size(own) / size(&usual)
            * if own.physics.crosstalk_limit { 20.0 } else { 1.0 };
        (f64::from(usual_orders) / slowness).clamp(1.0, 1000.0) as u32
    }

    /// Whether its method can plan it, as far as can be told without finding routes.
    pub fn check(&self) -> Result<(), Error> {
        match self.settings.method {
            Method::Exact => exact::check_size(self),
            _ => self.checked_demands().map(drop),
        }
    }

    /// Checks the scenario and lists its demands. Takes time linear in its size.
    pub fn checked_demands(&self) -> Result<Vec<Demand>, Error> {
        self.settings.validate()?;
        self.network.validate()?;
        let Settings { slots, guard, seed, physics, .. } = &self.settings;
        let unit = if physics.in_gbps { GBPS } else { 1 };
        match &self.demands {
            Demands::Generated(traffic) => {
                traffic.validate((!physics.in_gbps).then_some(slots - guard))?;
                let demands = traffic.generate(&self.network, *seed)?;
                Ok(demands
                    .into_iter()
                    .map(|demand| Demand { size: demand.size * unit, ..demand })
                    .collect())
            }
            Demands::Listed(demands) => self.check_list(demands).map(|()| demands.to_vec()),
            Demands::Reshaped { list, x, ar } => {
                let demands = reshape(list, x.map(|x| x.saturating_mul(unit)), *ar)?;
                self.check_list(&demands).map(|()| demands)
            }
        }
    }

    fn check_list(&self, demands: &[Demand]) -> Result<(), Error> {
        in_range("demands", "The number of demands", demands.len() as u64, 1, limits::DEMANDS)?;
        let mut piece_of = vec![0; self.network.nodes.len()];
        for (index, piece) in self.network.pieces().iter().enumerate() {
            piece.iter().for_each(|&node| piece_of[node] = index);
        }
        for (index, &Demand { source, target, size: asked }) in demands.iter().enumerate() {
            if source == target || source.max(target) >= piece_of.len() {
                return Err(Error::BadDemand(index + 1));
            }
            let (from, to) =
                (|| self.network.name(source).into(), || self.network.name(target).into());
            if asked == 0 {
                return Err(Error::EmptyDemand { from: from(), to: to() });
            }
            let asked = asked.saturating_add(self.settings.guard);
            if asked > self.settings.slots && !self.settings.physics.in_gbps {
                return Err(Error::TooWide {
                    from: from(),
                    to: to(),
                    asked,
                    slots: self.settings.slots,
                });
            }
            if piece_of[source] != piece_of[target] {
                return Err(Error::NoRoute { from: from(), to: to() });
            }
        }
        Ok(())
    }
}
