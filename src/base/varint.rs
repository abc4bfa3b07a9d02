//! Numbers in as few bytes as they need, seven bits to a byte.

#[inline]
pub fn put(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Takes a number off the front of `bytes`. `None` at their end.
#[inline]
pub fn take(bytes: &mut &[u8]) -> Option<u64> {
    let (mut value, mut shift) = (0, 0);
    loop {
        let (&byte, rest) = bytes.split_first()?;
        (*bytes, value, shift) = (rest, value | u64::from(byte & 0x7f) << shift, shift + 7);
        if byte < 0x80 {
            return Some(value);
        }
    }
}
