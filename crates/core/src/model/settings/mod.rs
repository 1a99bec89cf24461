//! Every setting of a project, declared once. The flags, the form, the link and a sweep's CSV all
//! follow from [`ALL`].

mod entries;
pub mod live;
mod options;
mod setting;
pub(crate) mod table;
mod value;

pub use self::entries::Entries;
pub use self::options::{GBPS_LIKE_A_SLOT, Options};
pub use self::setting::{Kind, Section, Setting};
pub use self::table::*;

pub fn named(name: &str) -> Option<&'static Setting> {
    ALL.iter().chain(live::ALL).copied().find(|setting| setting.name == name)
}
