//! A table as the text of one field, with separators that need no escaping in a link.

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

const RESERVED: &AsciiSet = &CONTROLS.add(b'%').add(b'_').add(b'*');

/// Writes rows as `A_1*B_2`. Empty cells at the end of a row are left out.
pub fn write(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut text = String::new();
    for row in rows {
        for cell in row {
            text.extend(utf8_percent_encode(&cell, RESERVED));
            text.push('_');
        }
        text.truncate(text.trim_end_matches('_').len());
        text.push('*');
    }
    text.pop();
    text
}

pub fn read(text: &str) -> impl Iterator<Item = Row> {
    let cell = |cell| percent_decode_str(cell).decode_utf8_lossy().into_owned();
    text.split('*')
        .filter(|row| !row.is_empty())
        .map(move |row| Row(row.split('_').map(cell).collect()))
}

pub struct Row(Vec<String>);

impl Row {
    /// A cell's text, which is empty past the end of the row.
    pub fn text(&self, column: usize) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    /// A cell's text, unless it is empty.
    pub fn name(&self, column: usize) -> Option<String> {
        Some(self.text(column).to_owned()).filter(|name| !name.is_empty())
    }

    /// A cell's number, if it is finite.
    pub fn number(&self, column: usize) -> Option<f64> {
        self.text(column).parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn from(&self, column: usize) -> &[String] {
        self.0.get(column..).unwrap_or_default()
    }
}
