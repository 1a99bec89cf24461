//! The names of units.

pub(crate) const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// The km in one unit.
    Length(f64),
    Slots,
    /// The Gb/s in one unit.
    Rate(f64),
}

impl Unit {
    pub fn times(self, factor: f64) -> Self {
        match self {
            Self::Length(km) => Self::Length(km * factor),
            Self::Rate(gbps) => Self::Rate(gbps * factor),
            Self::Slots => self,
        }
    }

    pub fn km(self) -> Option<f64> {
        if let Self::Length(km) = self { Some(km) } else { None }
    }

    pub fn gbps(self) -> Option<f64> {
        if let Self::Rate(gbps) = self { Some(gbps) } else { None }
    }
}

pub(crate) fn unit(word: &str) -> Option<Unit> {
    if let Some(gbps) = after_figures(word) {
        return Some(Unit::Rate(gbps));
    }
    let word = word.get(..word.len().min(40))?.trim_end_matches('.').to_lowercase();
    Some(match word.as_str() {
        "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" | "км" => {
            Unit::Length(1.0)
        }
        "m" | "metres" | "meters" | "metre" | "meter" | "metros" | "м" => Unit::Length(0.001),
        "mi" | "mile" | "miles" | "mileage" | "milhas" | "millas" | "meilen" => {
            Unit::Length(1.609344)
        }
        "cm" | "centimetres" | "centimeters" => Unit::Length(1e-5),
        "mm" | "millimetres" | "millimeters" => Unit::Length(1e-6),
        "yd" | "yds" | "yards" => Unit::Length(0.0009144),
        "ft" | "feet" | "foot" => Unit::Length(0.0003048),
        "kft" => Unit::Length(0.3048),
        "nmi" | "nautical miles" => Unit::Length(1.852),
        "slot" | "slots" | "fs" | "fsu" | "fsus" => Unit::Slots,
        "g" => Unit::Rate(1.0),
        _ => Unit::Rate(rate(&word)?),
    })
}

/// The Gb/s in a word that is a unit only after a number, as in `0.4T` and `100GE`.
fn after_figures(word: &str) -> Option<f64> {
    match word {
        "T" => Some(1000.0),
        "GE" | "GbE" => Some(1.0),
        _ => None,
    }
}

/// The Gb/s in a unit such as `Mb/s`, `kbps` or SNDlib's `GBITPERSEC`.
fn rate(word: &str) -> Option<f64> {
    let per_second = ["/s", "/sec", "persec", "ps"].iter().find_map(|end| word.strip_suffix(end));
    let amount = per_second.unwrap_or(word);
    Some(match ["bits", "bit", "b"].iter().find_map(|end| amount.strip_suffix(end))? {
        "" if per_second.is_some() => 1e-9,
        "k" | "kilo" => 1e-6,
        "m" | "mega" => 0.001,
        "g" | "giga" => 1.0,
        "t" | "tera" => 1000.0,
        _ => return None,
    })
}

/// `GB/s` strictly means bytes, but most who write it mean bits.
pub(crate) fn may_be_bytes(text: &str) -> bool {
    ["MB/s", "GB/s", "TB/s", "MBps", "GBps", "TBps"].iter().any(|unit| text.contains(unit))
}

/// The unit in a cell of its own, such as `[km]`.
pub(crate) fn alone(cell: &str) -> Option<Unit> {
    let word = cell.trim_matches(['(', ')', '[', ']', ' ']);
    unit(word.strip_prefix("in ").unwrap_or(word)).filter(|_| after_figures(word).is_none())
}
