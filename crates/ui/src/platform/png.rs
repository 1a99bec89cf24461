//! Gives a PNG its size on paper, which a canvas leaves out.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsValue;
use web_sys::Blob;

/// The bytes of the signature and the chunk `IHDR`, which come first in every PNG.
const HEAD: i32 = 33;

pub fn with_density(png: &Blob, pixels_per_metre: u32) -> Result<Blob, JsValue> {
    // The chunk's length, name, densities across and down, unit and checksum.
    let mut chunk = *b"\0\0\0\x09pHYsxxxxyyyy\x01csum";
    chunk[8..12].copy_from_slice(&pixels_per_metre.to_be_bytes());
    chunk.copy_within(8..12, 12);
    let sum = crc(&chunk[4..17]);
    chunk[17..].copy_from_slice(&sum.to_be_bytes());
    let (head, rest) = (png.slice_with_i32_and_i32(0, HEAD)?, png.slice_with_i32(HEAD)?);
    let parts = Array::of3(&head, &Uint8Array::from(&chunk[..]), &rest);
    // Slicing the whole blob sets its media type.
    Blob::new_with_blob_sequence(&parts)?.slice_with_i32_and_i32_and_content_type(
        0,
        i32::MAX,
        "image/png",
    )
}

fn crc(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| (crc >> 1) ^ (0xedb8_8320 * (crc & 1));
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}
