//! What comes in: bytes and text, the user's choices, and the errors and limits that refuse a file.

pub(crate) mod blanks;
mod choices;
mod error;
pub(crate) mod limits;
pub(crate) mod text;
pub(crate) mod units;
pub(crate) mod unknown;

pub use self::choices::{Choices, Column, LengthUnit, Preview, TableKind};
pub use self::error::ReadError;
pub(crate) use self::error::{Flaw, Result};
pub use self::limits::{
    HEAD_BYTES, MOST_BYTES, MOST_OWN_BYTES, check_size, check_size_against, most_bytes,
    names_format,
};
pub use self::text::decode;
