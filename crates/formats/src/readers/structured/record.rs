//! A node, link or demand as named fields, whichever syntax it came in.

use contraflow_core::model::Duct;

use crate::input::blanks::is_blank;
use crate::input::{Choices, Flaw, Result};
use crate::readers::table::number;
use crate::sketch::ducts::DuctField;
use crate::sketch::{DemandRow, LineField, LinkEntry};

pub(super) struct Record<'a> {
    pub place: String,
    pub fields: Vec<(&'a str, String)>,
}

impl Record<'_> {
    /// The first of `keys` that has a value, and that value.
    pub fn find<'k>(&self, keys: &[&'k str]) -> Option<(&'k str, &str)> {
        keys.iter().find_map(|&key| {
            let mut named = self.fields.iter().filter(|(name, _)| name.eq_ignore_ascii_case(key));
            named.find_map(|(_, value)| Some((key, value.trim())).filter(|it| !it.1.is_empty()))
        })
    }

    pub fn text(&self, keys: &[&str]) -> Option<String> {
        self.find(keys).map(|(_, value)| value.into())
    }

    pub fn required(&self, keys: &[&str]) -> Result<String> {
        self.text(keys).ok_or_else(|| self.lacks(keys))
    }

    pub fn number(&self, keys: &[&str]) -> Result<Option<f64>> {
        let Some((key, value)) = self.find(keys) else { return Ok(None) };
        if is_blank(value) {
            return Ok(None);
        }
        let number = value.parse().ok().filter(|number: &f64| number.is_finite());
        number.map(Some).ok_or_else(|| self.no_number(key, value))
    }

    pub fn no_number(&self, key: &str, value: &str) -> Flaw {
        self.error(format!("The {key:.40} \"{value:.40}\" is not a number. Write it like 12.5."))
    }

    /// Two numbers under one key: as a list, as text or, in GML, by repeating the key.
    pub fn point(&self, keys: &[&str]) -> Option<(f64, f64)> {
        let (key, _) = self.find(keys)?;
        let values = self.fields.iter().filter(|(name, _)| name.eq_ignore_ascii_case(key));
        let words = values.flat_map(|(_, value)| value.split(|it: char| " ,;!()[]".contains(it)));
        let mut numbers = words.filter_map(|word| word.parse().ok());
        numbers.next().zip(numbers.next())
    }

    pub fn pair(&self, x: &[&str], y: &[&str]) -> Result<Option<(f64, f64)>> {
        Ok(self.number(x)?.zip(self.number(y)?))
    }

    /// The name of a link. A label serves, unless it is a figure such as `120 km` or `10 Gb/s`.
    pub fn link_name(&self, choices: &Choices) -> Option<String> {
        let is_word = |label: &String| !is_blank(label) && !number::is_number(label);
        let label = || self.text(&["label"]).filter(is_word);
        self.text(&["name", "link_name", "linkName"])
            .or_else(label)
            .filter(|_| !choices.as_released)
    }

    pub fn link(&self, [a, b]: [&str; 2], km: Option<f64>) -> Result<LinkEntry> {
        let (a, b) = (self.required(&[a])?, self.required(&[b])?);
        Ok(LinkEntry { km, ..self.link_between(a, b)? })
    }

    /// A link whose ends are not among the record's fields.
    pub fn link_between(&self, a: String, b: String) -> Result<LinkEntry> {
        let (place, status) = (self.place.clone(), self.text(&["status"]).unwrap_or_default());
        let (duct, line_texts) = (self.duct()?, self.line_texts());
        Ok(LinkEntry { place, a, b, duct, line_texts, status, ..LinkEntry::default() })
    }

    /// GML gives a list as a repeated key, whose start NetworkX marks.
    fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        let values = self.fields.iter().map(|(key, value)| (*key, value.trim()));
        values.filter(|&(_, value)| value != "_networkx_list_start")
    }

    fn line_texts(&self) -> Vec<(LineField, String)> {
        let mut texts: Vec<(LineField, &str, String)> = Vec::new();
        for (key, value) in self.values() {
            match texts.last_mut().filter(|(_, last, _)| *last == key) {
                Some((.., text)) => *text += &format!(";{value}"),
                None => texts.extend(LineField::named(key).map(|field| (field, key, value.into()))),
            }
        }
        texts.into_iter().map(|(field, _, text)| (field, text)).collect()
    }

    pub fn duct(&self) -> Result<Duct> {
        let mut duct = Duct::default();
        for (key, value) in self.values() {
            if let Some(field) = DuctField::named(key).filter(|field| !field.is_left_open(value)) {
                field
                    .read(value, value.parse().ok(), &mut duct)
                    .map_err(|message| self.error(message))?;
            }
        }
        Ok(duct)
    }

    pub fn demand(&self, [from, to]: [&str; 2], size: &[&str]) -> Result<DemandRow> {
        Ok(DemandRow {
            place: self.place.clone(),
            source: self.required(&[from])?,
            target: self.required(&[to])?,
            size: self.number(size)?.ok_or_else(|| self.lacks(size))?,
            name: None,
        })
    }

    pub fn error(&self, message: String) -> Flaw {
        Flaw::at(&self.place, message)
    }

    fn lacks(&self, keys: &[&str]) -> Flaw {
        self.error(format!("This entry has no \"{}\". Add it, or remove the entry.", keys[0]))
    }
}
