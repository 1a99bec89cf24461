//! The user's choices of how to read a file, and the preview that helps to make them.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The user's answers. Whatever is `None` is found from the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub columns: Option<Vec<Column>>,
    /// The kind of a matrix or an unnamed column. Never overrides a clear header.
    pub kind: Option<TableKind>,
    pub length_unit: Option<LengthUnit>,
    /// Keeps apart all links between the same nodes, but for the two directions of one link.
    pub keep_parallel: bool,
    /// Reads no names, merges all parallel links and refuses a plan that has any. This is set by the
    /// released interface, whose types can hold neither, and for the files in a link that a release made.
    /// It is not sent to a worker, so a file that its user reads another way is read in full.
    #[serde(skip)]
    pub as_released: bool,
}

/// The first rows of a table, with the reading that was used or is proposed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// The header, if there is one, and the first few rows. Empty if only the unit is in question.
    pub rows: Vec<Vec<String>>,
    /// Each column's role. Empty for a matrix.
    pub columns: Vec<Column>,
    pub kind: TableKind,
    pub length_unit: LengthUnit,
}

impl Preview {
    /// The reading that is assumed at first. With no rows, it asks only about the unit of lengths.
    pub(crate) fn of_rows(rows: Vec<Vec<String>>) -> Self {
        Self { rows, columns: Vec::new(), kind: TableKind::Network, length_unit: LengthUnit::Km }
    }
}

macro_rules! choice {
    ($(#[$doc:meta])* $type:ident { $($variant:ident $name:literal $title:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum $type {
            $(#[doc = $title] $variant,)*
        }

        impl $type {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name used in options and links.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The text shown to the user.
            pub fn title(self) -> &'static str {
                match self { $(Self::$variant => $title,)* }
            }
        }

        impl FromStr for $type {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let found = Self::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(text.trim()));
                found.copied().ok_or_else(|| format!("\"{text}\" is not one of {}", [$($name),*].join(", ")))
            }
        }
    };
}

choice! {
    /// What a column holds.
    Column {
        Skip "skip" "Not used",
        Source "source" "Source",
        Target "target" "Target",
        Length "length" "Length",
        Slots "slots" "Demand in slots",
        Gbps "gbps" "Demand in Gb/s",
        Weight "weight" "Demand in no unit",
        Node "node" "Node",
        Label "label" "Label",
        Latitude "lat" "Latitude",
        Longitude "lon" "Longitude",
        X "x" "X",
        Y "y" "Y",
    }
}

choice! {
    /// What a table describes.
    TableKind {
        Network "network" "A network",
        Demands "demands" "Demands",
    }
}

choice! {
    /// The unit of the lengths that name none themselves.
    LengthUnit {
        Km "km" "Kilometres",
        Metres "m" "Metres",
        Miles "miles" "Miles",
    }
}

impl Column {
    pub(crate) fn is_demand(self) -> bool {
        matches!(self, Self::Slots | Self::Gbps | Self::Weight)
    }
}

impl LengthUnit {
    /// Kilometres in one of this unit.
    pub(crate) fn km(self) -> f64 {
        self.to_km(1.0)
    }

    pub(crate) fn of_km(km: f64) -> Option<Self> {
        Self::ALL.iter().copied().find(|unit| unit.km() == km)
    }

    pub(crate) fn to_km(self, length: f64) -> f64 {
        match self {
            Self::Km => length,
            Self::Metres => length / 1000.0,
            Self::Miles => length * 1.609344,
        }
    }
}
