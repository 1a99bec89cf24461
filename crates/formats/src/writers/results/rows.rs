//! What the files of a sweep and of a simulation have in common.

use serde::Serialize;
use serde::de::DeserializeOwned;

pub(super) fn write_rows(rows: &[impl Serialize], with_header: bool) -> String {
    let mut writer = csv::WriterBuilder::new().has_headers(with_header).from_writer(Vec::new());
    // Writing plain fields to memory cannot fail.
    rows.iter().for_each(|row| _ = writer.serialize(row));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// Reads the rows, leaving out a last line that was cut short.
pub(super) fn read_rows<Row: DeserializeOwned>(bytes: &[u8]) -> Result<Vec<Row>, csv::Error> {
    let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(bytes, |end| &bytes[..end]);
    csv::Reader::from_reader(whole).deserialize().collect()
}
