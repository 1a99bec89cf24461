//! The four fields of a link's duct, which every format names alike.

use std::collections::BTreeSet;
use std::hash::Hash;

use contraflow_core::model::{Duct, Network};

use super::LineField;
use super::names::case_variants;
use super::notes::tally;
use crate::input::blanks::{is_blank, is_infinity};
use crate::input::{Preview, TableKind};

/// The marks that separate risk groups in one cell.
const SEPARATORS: [char; 3] = [';', ',', '|'];
const QUOTES: [char; 2] = ['\'', '"'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DuctField {
    Price,
    Installed,
    MaxFibres,
    Risks,
}

impl DuctField {
    pub const ALL: [Self; 4] = [Self::Price, Self::Installed, Self::MaxFibres, Self::Risks];

    pub fn name(self) -> &'static str {
        match self {
            Self::Price => "price",
            Self::Installed => "installed",
            Self::MaxFibres => "max_fibres",
            Self::Risks => "risks",
        }
    }

    /// The field that a heading names, ignoring case and punctuation. A price per km is not one.
    pub fn named(heading: &str) -> Option<Self> {
        let heading = heading.get(..heading.len().min(60))?.to_lowercase();
        let name =
            heading.split(['(', '[']).next()?.replace(|mark: char| !mark.is_alphanumeric(), "");
        Some(match name.replace("fiber", "fibre").as_str() {
            "price" | "priceperfibre" | "fibreprice" if !heading.contains("km") => Self::Price,
            "installed" | "installedfibres" | "fibresinstalled" => Self::Installed,
            "maxfibres" | "maximumfibres" => Self::MaxFibres,
            "risks" | "riskgroup" | "riskgroups" | "srlg" | "srlgs" => Self::Risks,
            _ => return None,
        })
    }

    /// Whether a cell gives no value. An infinite price forbids a link, so it counts as a value.
    pub fn is_left_open(self, cell: &str) -> bool {
        is_blank(cell) && !(self == Self::Price && is_infinity(cell))
    }

    /// Reads a cell that is not blank. `number` is the cell's value, if numeric.
    pub fn read(self, cell: &str, number: Option<f64>, duct: &mut Duct) -> Result<(), String> {
        let refusal = |kind| {
            format!(
                "The {} \"{cell:.40}\" is not {kind}. Correct it or leave it empty, or rename the column if it means something else.",
                self.name()
            )
        };
        let count = || {
            let whole = number.filter(|&number| f64::from(number as u32) == number);
            whole
                .map(|number| number as u32)
                .ok_or_else(|| refusal("a whole number of fibres, 0 or more"))
        };
        match self {
            Self::Price => duct.price = Some(number.ok_or_else(|| refusal("a number"))?),
            Self::Installed => duct.installed = Some(count()?),
            Self::MaxFibres => duct.max_fibres = Some(count()?),
            Self::Risks => duct.risks.extend(risks(cell)),
        }
        Ok(())
    }

    /// The field as text that [`Self::read`] accepts, if the duct has a value.
    pub fn text(self, duct: &Duct) -> Option<String> {
        let is_plain = |name: &String| risks(name) == std::slice::from_ref(name);
        match self {
            Self::Price => duct.price.map(|price| price.to_string()),
            Self::Installed => duct.installed.map(|count| count.to_string()),
            Self::MaxFibres => duct.max_fibres.map(|count| count.to_string()),
            Self::Risks if duct.risks.is_empty() => None,
            Self::Risks if duct.risks.iter().all(is_plain) => Some(duct.risks.join(";")),
            Self::Risks => serde_json::to_string(&duct.risks).ok(),
        }
    }

    /// The fields that at least one link has.
    pub fn given_in(network: &Network) -> Vec<Self> {
        let is_given = |field: &Self| network.links.iter().any(|it| field.text(&it.duct).is_some());
        Self::ALL.into_iter().filter(is_given).collect()
    }
}

/// Splits `bridge; trench`, or a list as JSON or Python writes it.
fn risks(cell: &str) -> Vec<String> {
    if let Ok(names) = serde_json::from_str(cell) {
        return names;
    }
    let names = cell.trim_start_matches('[').trim_end_matches(']').split(SEPARATORS);
    let names = names.map(|name| name.trim().trim_matches(QUOTES));
    names.filter(|name| !is_blank(name)).map(String::from).collect()
}

/// Fills a duct's gaps from a second entry, and returns whether the two agree.
pub(crate) fn merge(kept: &mut Duct, again: &Duct) -> bool {
    fn fill<T: Copy + PartialEq>(kept: &mut Option<T>, again: Option<T>) -> bool {
        again.is_none_or(|again| *kept.get_or_insert(again) == again)
    }
    kept.risks.extend(again.risks.iter().cloned());
    fill(&mut kept.price, again.price)
        & fill(&mut kept.installed, again.installed)
        & fill(&mut kept.max_fibres, again.max_fibres)
}

/// Sorts the risk groups, and lists each once.
pub(crate) fn tidy(duct: &mut Duct) {
    duct.risks.sort();
    duct.risks.dedup();
}

/// Whether two [tidy] ducts differ in a fact that both give.
pub(crate) fn conflict(a: &Duct, b: &Duct) -> bool {
    fn differ<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
        a.zip(b).is_some_and(|(a, b)| a != b)
    }
    differ(a.price, b.price)
        || differ(a.installed, b.installed)
        || differ(a.max_fibres, b.max_fibres)
        || !a.risks.is_empty() && !b.risks.is_empty() && a.risks != b.risks
}

/// A key that is equal for ducts that mean the same. To give no installed fibres is to give 0.
pub(crate) fn facts(duct: &Duct) -> impl Eq + Hash + use<> {
    // Adding 0 turns −0 into 0.
    let price = duct.price.map(|price| (price + 0.0).to_bits());
    (price, duct.installed.unwrap_or(0), duct.max_fibres, BTreeSet::from_iter(duct.risks.clone()))
}

/// Lengthens a link by a span: a fibre must be bought, and must fit, in both.
pub(crate) fn extend(link: &mut Duct, span: &Duct) {
    link.price = link.price.into_iter().chain(span.price).reduce(|sum, price| sum + price);
    link.installed = link.installed.min(span.installed);
    link.max_fibres = link.max_fibres.into_iter().chain(span.max_fibres).min();
    link.risks.extend(span.risks.iter().cloned());
}

/// Notes the fields read, so that a column that means something else is noticed.
pub(crate) fn note(network: &Network, notes: &mut Vec<String>, routine: &mut Vec<String>) {
    let mut names = Vec::from_iter(DuctField::given_in(network).into_iter().map(DuctField::name));
    names.extend(LineField::given_in(network).into_iter().map(LineField::name));
    if !names.is_empty() {
        routine.push(format!("Read for the links: {}.", names.join(", ")));
    }
    let ducts = || network.links.iter().map(|link| &link.duct);
    if ducts().any(|duct| duct.price.is_some()) {
        let unpriced = ducts().zip(network.link_names()).filter(|(duct, _)| duct.price.is_none());
        let names = unpriced.map(|(_, name)| name);
        tally(notes, "Links with no price, where the prices per km and per fibre apply", names);
    }
    let groups = BTreeSet::from_iter(ducts().flat_map(|duct| &duct.risks));
    tally(routine, "Risk groups", &groups);
    let variants = case_variants(groups);
    tally(notes, "Risk groups that differ from another only in case, kept apart", variants);
}

impl Preview {
    /// The duct field that a column's heading names: `price`, `installed`, `max_fibres` or `risks`; or
    /// else `loss` or `spans`.
    pub fn fact_of_duct(&self, column: usize) -> Option<&'static str> {
        let heading = self.rows.first()?.get(column).filter(|_| self.kind == TableKind::Network)?;
        DuctField::named(heading)
            .map(DuctField::name)
            .or(LineField::named(heading).map(LineField::name))
    }
}
