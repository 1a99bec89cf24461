//! The modes and the methods, with their names.

use serde::{Deserialize, Serialize};

use super::Hop;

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

    /// The hop whose fibres this one uses. Unless fibres run one way, that is the link's forward hop.
    pub(crate) fn site(self, hop: Hop) -> Hop {
        if self == Self::OneWay { hop } else { Hop::new(hop.link(), true) }
    }

    /// The hop whose cores this one uses. A conventional pair is planned as its forward fibre.
    #[inline]
    pub(crate) fn channel(self, hop: Hop) -> Hop {
        if self == Self::Co { Hop::new(hop.link(), true) } else { hop }
    }
}

/// How a plan is made. Every match on it lists all methods, so that a new one does not compile until it is wired up.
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
    /// Whether the method is one of the paper's two greedy rules.
    pub fn is_greedy(self) -> bool {
        match self {
            Self::FirstFit | Self::LeastCost => true,
            Self::Search | Self::Exact => false,
        }
    }
}
