//! Finds the length among the attributes of a link.

use super::keys::{Keys, Meaning};
use super::record::Record;
use crate::input::blanks::{is_blank, is_infinity};
use crate::input::{Column, LengthUnit, Result};
use crate::readers::table::{number, words};
use crate::sketch::UnitBasis;

/// The first [`OF_LENGTHS`] keys can be of nothing but lengths.
pub(super) const UNIT_KEYS: &[&str] = &[
    "length_unit",
    "length_units",
    "lengthUnit",
    "distance_unit",
    "distance_units",
    "unit",
    "units",
];

const OF_LENGTHS: usize = 5;

pub(super) struct Length {
    pub key: String,
    pub km: f64,
    pub unit_basis: UnitBasis,
    pub spans: usize,
    /// The key of another length that the link has.
    pub other_key: Option<String>,
}

/// Reads links' lengths, with the unit and keys that hold for the whole file.
#[derive(Default)]
pub(super) struct LengthReader {
    pub chosen: Option<LengthUnit>,
    /// The km in the unit that the file names.
    pub unit: Option<f64>,
    /// Keys that are lengths in this format alone.
    pub own_keys: &'static [&'static str],
    /// The Open Fibre Data Standard gives `fibreLength` in km.
    pub is_ofds: bool,
}

/// An attribute that may be the length.
struct Candidate<'a> {
    key: &'a str,
    value: &'a str,
    meaning: Meaning,
    unit_basis: UnitBasis,
}

impl LengthReader {
    pub fn length(&self, record: &Record, keys: &mut Keys) -> Result<Option<Length>> {
        let fields = record.fields.iter();
        let mut candidates = Vec::from_iter(
            fields.filter_map(|(key, value)| self.candidate(key, value.trim(), keys.meaning(key))),
        );
        candidates.sort_by_key(Candidate::rank);
        let [best, others @ ..] = &candidates[..] else { return Ok(None) };
        let (length, own_unit) =
            figure(best.value).ok_or_else(|| record.no_number(best.key, best.value))?;
        let stated = own_unit.or(best.meaning.km).or_else(|| unit(record)).or(self.unit);
        check_unit(record)?;
        let (unit, unit_basis) = match (stated, self.chosen) {
            (Some(unit), _) => (unit, UnitBasis::Stated),
            (None, Some(unit)) if best.unit_basis == UnitBasis::Vague => {
                (unit.km(), UnitBasis::Vague)
            }
            (None, Some(unit)) => (unit.km(), UnitBasis::Chosen),
            (None, None) => (1.0, best.unit_basis),
        };
        let spans = if best.meaning.is_span_length { spans(record, keys) } else { 0 };
        let other_key =
            others.iter().find(|it| it.unit_basis < UnitBasis::Vague && it.value != best.value);
        Ok(Some(Length {
            key: format!("{:.40}", best.key),
            km: length * unit,
            unit_basis,
            spans,
            other_key: other_key.map(|it| format!("{:.40}", it.key)),
        }))
    }

    fn candidate<'a>(
        &self,
        key: &'a str,
        value: &'a str,
        meaning: Meaning,
    ) -> Option<Candidate<'a>> {
        let figure = figure(value);
        let has_unit = figure.is_some_and(|(_, unit)| unit.is_some());
        let unit_basis = match meaning.column {
            _ if figure.is_none() && is_blank(value) => return None,
            Some(Column::Length) if meaning.km.is_some() => UnitBasis::Stated,
            Some(Column::Length) if figure.is_none() && key.len() > 10 => return None,
            Some(Column::Length) if key == "fibreLength" && self.is_ofds => UnitBasis::Standard,
            Some(Column::Length) => UnitBasis::Assumed,
            _ if self.own_keys.contains(&key) => UnitBasis::Assumed,
            _ if key.eq_ignore_ascii_case("label") && has_unit => UnitBasis::Assumed,
            _ if key.eq_ignore_ascii_case("weight") => UnitBasis::Vague,
            _ => return None,
        };
        Some(Candidate { key, value, meaning, unit_basis })
    }
}

impl Candidate<'_> {
    /// The clearest first: one with a unit, that of the fibre, a plain one, one by air, and last a weight.
    fn rank(&self) -> impl Ord + use<> {
        let Self { key, meaning, unit_basis, .. } = *self;
        let plainness = (meaning.km != Some(1.0), meaning.column.is_none(), key != "length");
        let is_doubtful = [unit_basis == UnitBasis::Vague, meaning.length_preference < 0];
        (is_doubtful, unit_basis, -meaning.length_preference, plainness, key.len())
    }
}

fn figure(value: &str) -> Option<(f64, Option<f64>)> {
    if is_infinity(value) { Some((f64::INFINITY, None)) } else { number::figure(value) }
}

/// A link's number of spans, or 0 if none is given.
fn spans(record: &Record, keys: &mut Keys) -> usize {
    let field = record.fields.iter().find(|(key, _)| keys.meaning(key).is_span_count);
    field.and_then(|(_, value)| number::count(value.trim())).unwrap_or(0)
}

/// Refuses a unit of length that is not known, as the lengths would pass for km.
pub(super) fn check_unit(record: &Record) -> Result<()> {
    match record
        .find(&UNIT_KEYS[..OF_LENGTHS])
        .filter(|(_, it)| !is_blank(it) && words::km_in(it).is_none())
    {
        Some((key, unit)) => Err(record.error(format!(
            "The {key} \"{unit:.40}\" is not known. Give the lengths in km, m or miles."
        ))),
        None => Ok(()),
    }
}

/// The km in the unit that a record names for lengths.
pub(super) fn unit(record: &Record) -> Option<f64> {
    UNIT_KEYS.iter().find_map(|key| words::km_in(record.find(&[key])?.1))
}
