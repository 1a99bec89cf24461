//! Bytes to text, and places in it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{ReadError, unknown};

/// The text of a file, and a note if its encoding had to be assumed.
pub fn decode<'a>(
    file: &str,
    bytes: &'a [u8],
) -> Result<(Cow<'a, str>, Option<String>), ReadError> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked
        .or_else(|| unmarked_utf16(bytes))
        .or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8))
        .or_else(|| declared(bytes));
    let encoding = known.unwrap_or_else(|| guess(bytes));
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if text.contains('\0') {
        return Err(unknown::error("neither text nor a workbook").in_file(file));
    }
    let note = (known.is_none() || damaged).then(|| {
        let name = encoding.name();
        format!("The file is not valid Unicode, and was read as {name}. If names look wrong, save it as UTF-8.")
    });
    // Old Macintosh programs end lines with a lone carriage return.
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n").into() };
    // A sequence of JSON texts, as GeoJSON may be, begins each with a record separator.
    let text = if text.starts_with('\x1e') { text.replace('\x1e', "").into() } else { text };
    Ok((text, note))
}

/// Digits and punctuation leave every second byte of UTF-16 zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |first| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) > head.len() / 8).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = head.trim_start().strip_prefix("<?xml")?.split_once("encoding")?;
    let encoding = Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

/// The encoding of text that is not valid UTF-8 and does not say what it is.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        let letters = chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        (valid + letters, invalid + chunk.invalid().len())
    });
    if valid > 2 * invalid {
        return UTF_8;
    }
    // A few lone accents are too little for the detector, whereas other scripts fill whole words.
    let runs = || bytes.split(u8::is_ascii).map(<[u8]>::len);
    if 2 * runs().filter(|&run| run > 2).sum::<usize>() < runs().sum() {
        return WINDOWS_1252;
    }
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&bytes[..bytes.len().min(1 << 20)], false);
    detector.guess(None, false)
}

/// A comment, or a sentence outside a fence, with its line.
pub(crate) type Remark<'a> = (usize, &'a str);

pub(crate) const MOST_REMARKS: usize = 200;

/// The text inside Markdown's code fences, and the sentences outside; `None` without a fence. Other
/// lines are blanked, so that line numbers hold.
pub(crate) fn unfence(text: &str) -> Option<(String, Vec<Remark<'_>>)> {
    let is_fence = |line: &str| line.trim_start().starts_with("```");
    let fences = text.lines().filter(|line| is_fence(line)).count();
    let first = text.lines().find(|line| !line.trim().is_empty())?;
    // A lone fence after the text is the closing one.
    let mut is_inside = fences == 1 && !is_fence(first);
    let (mut inside, mut prose) = (String::new(), Vec::new());
    for (line, number) in text.lines().zip(1..).take_while(|_| fences > 0) {
        if is_fence(line) {
            is_inside = !is_inside;
        } else if is_inside {
            inside += line;
        } else {
            let sentences = line.split(". ").map(str::trim).filter(|it| !it.is_empty());
            prose.extend(sentences.map(|it| (number, it)).take(MOST_REMARKS - prose.len()));
        }
        inside.push('\n');
    }
    (!inside.trim().is_empty()).then_some((inside, prose))
}

/// Finds the line of any offset without reading the text again.
pub(crate) struct Lines {
    skipped: usize,
    ends: Vec<usize>,
}

impl Lines {
    /// `skipped` is the number of lines that the file has before this text.
    pub fn of(text: &str, skipped: usize) -> Self {
        Self { skipped, ends: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }

    pub fn place(&self, offset: usize) -> String {
        format!("line {}", self.skipped + 1 + self.ends.partition_point(|&end| end < offset))
    }
}
