//! What every layer uses: source text, messages, names and limits.

pub mod decode;
pub mod diagnostic;
pub mod limit;
pub mod name;
pub mod partition;
pub mod source;
pub mod table;
pub mod text;
pub mod varint;

/// Runs one level of a recursion whose depth the user's input decides, growing the stack if needed.
#[inline]
pub fn deep<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A well-mixed 64-bit function of two words. It is the same on every platform and in every release.
#[inline]
pub fn mix(a: u64, b: u64) -> u64 {
    let x = (a.rotate_left(23) ^ b.wrapping_mul(0x9e37_79b9_7f4a_7c15))
        .wrapping_add(0x632b_e59b_d9b4_e019);
    let x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}
