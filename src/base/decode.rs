//! Bytes to text: the one place that knows encodings.

use super::diagnostic::Error;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The largest file that is read.
pub const MAX_BYTES: usize = 1 << 30;

/// Decodes by the byte-order mark, else the pattern of zero bytes, else an XML declaration, else as UTF-8, else as
/// Latin-1.
pub fn decode(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let refuse = |cause: String| Error::plain(format!("{name}: {cause}"));
    if bytes.len() > MAX_BYTES {
        return Err(refuse(too_large()));
    }
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err(refuse("the file is in UTF-32; save it as UTF-8".into()));
    }
    let (marked, body) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(encoding), &bytes[length..]),
        None => (unmarked_utf16(bytes), bytes),
    };
    let known = match (marked, declared(body)) {
        (None, Some(label)) => match Encoding::for_label_no_replacement(label.as_bytes()) {
            // A declaration that reads as ASCII is not in UTF-16: an editor has converted the file.
            Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => None,
            Some(encoding) => Some(encoding),
            None => {
                return Err(refuse(format!(
                    "the declared encoding `{label}` is not known; save the file as UTF-8"
                )));
            }
        },
        _ => marked,
    };
    let encoding = known.unwrap_or(if looks_like_utf8(body) { UTF_8 } else { WINDOWS_1252 });
    let (text, malformed) = encoding.decode_without_bom_handling(body);
    let place = |wanted: char| {
        let before = &text[..text.find(wanted).unwrap_or(0)];
        let line = before.rsplit('\n').next().unwrap_or("");
        format!("{name}:{}:{}", before.matches('\n').count() + 1, line.chars().count() + 1)
    };
    if text.contains('\0') {
        return Err(Error::plain(format!(
            "{}: this is not a text file: it holds a zero byte",
            place('\0')
        )));
    }
    if malformed {
        let cause =
            format!("the bytes here are not valid {}; save the file as UTF-8", encoding.name());
        return Err(Error::plain(format!("{}: {cause}", place('\u{fffd}'))));
    }
    Ok(text.into_owned())
}

/// Whether the bytes are UTF-8, or mostly so: a damaged UTF-8 file must not be misread as Latin-1.
fn looks_like_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += usize::from(!chunk.invalid().is_empty());
    }
    good >= bad
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&b| b == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if (even + odd) * 8 <= sample.len() {
        return None;
    }
    (odd > 4 * even).then_some(UTF_16LE).or((even > 4 * odd).then_some(UTF_16BE))
}

/// The encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let value = declaration.split_once("encoding")?.1;
    Some(value.split(['"', '\'']).nth(1)?.to_owned())
}

/// The bytes of a file, or enough of them for [`decode`] to see that there are too many.
pub fn read(path: &std::path::Path) -> Result<Vec<u8>, Error> {
    let bytes = std::fs::File::open(path).and_then(|file| match file.metadata()?.len() {
        length if length > MAX_BYTES as u64 => Err(std::io::Error::other(too_large())),
        _ => read_all(file),
    });
    bytes.map_err(|cause| Error::plain(format!("cannot read {}: {cause}", path.display())))
}

pub fn read_all(reader: impl std::io::Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::io::Read::read_to_end(&mut reader.take(MAX_BYTES as u64 + 1), &mut bytes).map(|_| bytes)
}

fn too_large() -> String {
    format!("the file is larger than the limit of {} MiB", MAX_BYTES >> 20)
}
