//! Takes the names of functions out of a WebAssembly module: a tenth of its size, for debuggers only.

const HEADER: usize = 8;
const CUSTOM_SECTION: u8 = 0;

/// None if the module is cut short.
pub fn without_names(module: &[u8]) -> Option<Vec<u8>> {
    let (header, mut rest) = module.split_at_checked(HEADER)?;
    let mut kept = header.to_vec();
    while let Some((&kind, after)) = rest.split_first() {
        // A section's size has seven bits to a byte, the lowest first.
        let digits = &after[..=after.iter().position(|byte| byte & 0x80 == 0)?];
        let size = digits.iter().rev().fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
        let section = rest.split_off(..1 + digits.len() + size)?;
        if kind != CUSTOM_SECTION {
            kept.extend(section);
        }
    }
    Some(kept)
}
