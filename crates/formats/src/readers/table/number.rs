//! Numbers as people write them: `1,234.5`, `1.234,5`, `1 234 km`.

use super::cell;
use crate::input::blanks::{is_blank, is_one_of};
use crate::input::units;

const GROUPS: [char; 5] = [' ', '\u{202f}', '\u{2009}', '\'', '’'];

/// How a table's `1.234` and `1,234` are read.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    pub dot: Mark,
    pub comma: Mark,
}

#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub decimal: bool,
    /// Whether the table's other numbers or its separator leave no doubt.
    pub sure: bool,
}

impl Marks {
    pub const DECIMAL: Self =
        Self { dot: Mark { decimal: true, sure: true }, comma: Mark { decimal: true, sure: true } };

    /// `european` is a separator that suggests decimal commas. A sheet has its numbers with dots.
    pub fn find<'a>(cells: impl Iterator<Item = &'a str>, european: bool, is_sheet: bool) -> Self {
        let (mut dots, mut commas) = (false, false);
        for cell in cells.filter(|cell| cell.contains(['.', ',']) && is_number(cell)) {
            let digits = split(cell).0;
            let mark = last_mark(digits).filter(|_| !is_ambiguous(digits));
            dots |= mark == Some('.');
            commas |= mark == Some(',');
        }
        Self {
            dot: Mark {
                decimal: dots || !commas || is_sheet,
                sure: dots || is_sheet || !(commas || european),
            },
            comma: Mark { decimal: commas || (european && !dots), sure: commas || dots },
        }
    }

    /// The mark that decides a number that can be read two ways.
    pub fn deciding(self, digits: &str) -> Option<Mark> {
        is_ambiguous(digits).then(|| if digits.contains('.') { self.dot } else { self.comma })
    }

    pub fn parse(self, digits: &str) -> Option<f64> {
        let grouped = self.deciding(digits).is_some_and(|mark| !mark.decimal);
        if !grouped && let Ok(value) = digits.parse::<f64>() {
            return value.is_finite().then_some(value);
        }
        let mark = last_mark(digits).filter(|_| !grouped);
        let (whole, part) = mark.and_then(|mark| digits.rsplit_once(mark)).unwrap_or((digits, ""));
        let groups = || whole.split(|it| GROUPS.contains(&it) || it == '.' || it == ',');
        let plain = format!("{}.{part}", String::from_iter(groups())).replace('−', "-");
        let value = plain.parse::<f64>().ok().filter(|value| value.is_finite());
        value.filter(|_| groups().skip(1).all(|group| group.len() == 3))
    }
}

/// The last dot or comma, unless it repeats and so parts thousands.
fn last_mark(digits: &str) -> Option<char> {
    let mark = digits.chars().rfind(|it| matches!(it, '.' | ','))?;
    (digits.matches(mark).count() == 1).then_some(mark)
}

fn is_ambiguous(digits: &str) -> bool {
    digits.split_once(['.', ',']).is_some_and(|(whole, part)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && part.len() == 3
            && whole.bytes().chain(part.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

/// The number at the start of a cell, and what follows it.
pub(super) fn split(cell: &str) -> (&str, &str) {
    let belongs = |&(at, it): &(usize, char)| {
        it.is_ascii_digit()
            || ".,+-−".contains(it)
            || GROUPS.contains(&it)
            || (matches!(it, 'e' | 'E')
                && cell[at + 1..].starts_with(|it| "0123456789+-".contains(it)))
    };
    let end = cell.char_indices().find(|it| !belongs(it)).map_or(cell.len(), |(at, _)| at);
    (cell[..end].trim_end(), &cell[end..])
}

/// Whether a cell is a number, with or without a unit.
pub(crate) fn is_number(cell: &str) -> bool {
    let (digits, rest) = split(cell);
    !digits.is_empty()
        && (rest.is_empty() || units::unit(rest).is_some())
        && Marks::DECIMAL.parse(digits).is_some()
}

/// Whether a cell stands where a figure would: a number, a blank, a truth value or a failed formula.
pub(super) fn is_value(cell: &str) -> bool {
    is_number(cell) || is_blank(cell) || truth(cell).is_some() || cell::is_flawed(cell)
}

/// Whether a figure is the sum or the mean of several others, but for rounding.
pub(super) fn sums_up(figure: f64, others: impl Iterator<Item = f64>) -> bool {
    let add = |[count, sum, size]: [f64; 3], it: f64| [count + 1.0, sum + it, size + it.abs()];
    let [count, sum, size] = others.fold([0.0; 3], add);
    count > 1.0 && [figure, figure * count].iter().any(|it| (it - sum).abs() <= 0.005 * size)
}

/// Parses a count. A blank cell counts as 1.
pub(crate) fn count(cell: &str) -> Option<usize> {
    if is_blank(cell) { Some(1) } else { cell.trim_end_matches(".0").parse().ok() }
}

pub(super) fn truth(cell: &str) -> Option<bool> {
    let is_true = is_one_of(cell, &["true", "yes", "wahr", "vrai", "verdadero"]);
    (is_true || is_one_of(cell, &["false", "no", "falsch", "faux", "falso"])).then_some(is_true)
}

/// A number that can be read in only one way, and the km in its unit if it has one.
pub(crate) fn figure(text: &str) -> Option<(f64, Option<f64>)> {
    let (digits, rest) = split(text);
    let value =
        Marks::DECIMAL.parse(digits).filter(|_| !(digits.contains(',') && is_ambiguous(digits)))?;
    Some((value, if rest.is_empty() { None } else { Some(units::unit(rest)?.km()?) }))
}

/// The numbers that were typed as text, among others that a sheet or JSON holds as numbers. A dot in
/// those others is always a decimal mark, so it says nothing about these.
#[derive(Default)]
pub(crate) struct TypedNumbers<Place> {
    /// One number for each mark that is surely decimal.
    samples: [Option<String>; 2],
    /// Where numbers such as `1.200` stand.
    doubtful: Vec<Place>,
}

impl<Place> TypedNumbers<Place> {
    pub fn add(&mut self, place: Place, text: &str) {
        let digits = split(text.trim()).0;
        match last_mark(digits).filter(|_| is_number(text.trim())) {
            Some('.') if is_ambiguous(digits) => self.doubtful.push(place),
            Some(mark) if !is_ambiguous(digits) => {
                self.samples[usize::from(mark == ',')] = Some(digits.into())
            }
            _ => {}
        }
    }

    /// The places of the numbers whose dot parts thousands, as the others have decimal commas; and a note on them.
    pub fn with_thousands(self) -> Option<(Vec<Place>, String)> {
        let [None, Some(sample)] = self.samples else { return None };
        let note = format!(
            "Read a dot before three digits as thousands, as \"{sample:.40}\" has a decimal comma: {} of the numbers that are written as text.",
            self.doubtful.len()
        );
        (!self.doubtful.is_empty()).then_some((self.doubtful, note))
    }
}
