//! The files that a user has opened, packed for a link or a browser's storage.

use super::Choices;
use crate::import::bundle;

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
    pub choices: Choices,
}

pub fn pack(sources: &[Source]) -> Vec<u8> {
    let working = |Source { name, bytes, choices }| bundle::Source {
        name,
        bytes,
        choices: choices.working(),
    };
    bundle::pack(&Vec::from_iter(sources.iter().cloned().map(working)))
}

/// The files in a bundle, or `None` if it is damaged or one of its files keeps parallel links.
pub fn unpack(bundle: &[u8]) -> Option<Vec<Source>> {
    let released = |bundle::Source { name, bytes, choices }| {
        Some(Source { name, bytes, choices: Choices::of_working(choices)? })
    };
    bundle::unpack(bundle)?.into_iter().map(released).collect()
}
