//! Bytes to text: the one place that knows encodings.

use super::diagnostic::Error;
use super::source::Source;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const UTF_32_MARKS: [[u8; 4]; 2] = [[0xff, 0xfe, 0, 0], [0, 0, 0xfe, 0xff]];
/// How many bytes are looked at for the zeros of UTF-16, and for an XML declaration.
const ZERO_SAMPLE: usize = 4096;
const DECLARATION_BYTES: usize = 256;

impl Source {
    /// The length of the largest text that [`Source::decode`] accepts.
    pub const MAX_BYTES: usize = 1 << 30;

    /// The text of a file. The encoding is told by the byte-order mark, else by the pattern of zero
    /// bytes, else by an XML declaration; else it is UTF-8 or, failing that, Latin-1.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Error> {
        let refuse = |cause: &str| Error::new(format!("{name}: {cause}"));
        if bytes.len() > Source::MAX_BYTES {
            let limit = Source::MAX_BYTES >> 20;
            return Err(refuse(&format!("the file is larger than the limit of {limit} MiB")));
        }
        if UTF_32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
            return Err(refuse("the file is in UTF-32; save it as UTF-8"));
        }

        let (encoding, body) = match Encoding::for_bom(bytes) {
            Some((encoding, length)) => (encoding, &bytes[length..]),
            None => (unmarked_encoding(bytes).map_err(|cause| refuse(&cause))?, bytes),
        };
        let (text, is_malformed) = encoding.decode_without_bom_handling(body);

        if text.contains('\0') {
            let place = place_of('\0', &text);
            let cause = "this is not a text file: it holds a zero byte";
            return Err(Error::new(format!("{name}:{place}: {cause}")));
        }
        if is_malformed {
            let place = place_of(char::REPLACEMENT_CHARACTER, &text);
            let cause = format!("the bytes here are not valid {}", encoding.name());
            return Err(Error::new(format!("{name}:{place}: {cause}; save the file as UTF-8")));
        }
        Ok(Source::new(name, &text))
    }
}

/// `line:column` of the first such character.
fn place_of(character: char, text: &str) -> String {
    let before = &text[..text.find(character).unwrap_or(0)];
    let line = before.rsplit('\n').next().unwrap_or("");
    format!("{}:{}", before.matches('\n').count() + 1, line.chars().count() + 1)
}

fn unmarked_encoding(bytes: &[u8]) -> Result<&'static Encoding, String> {
    if let Some(encoding) = unmarked_utf16(bytes) {
        return Ok(encoding);
    }
    if let Some(label) = declared(bytes) {
        let Some(encoding) = Encoding::for_label_no_replacement(label.as_bytes()) else {
            return Err(format!(
                "the declared encoding `{label}` is not known; save the file as UTF-8"
            ));
        };
        // A declaration that reads as ASCII is not in UTF-16: an editor has converted the file.
        if encoding != UTF_16LE && encoding != UTF_16BE {
            return Ok(encoding);
        }
    }
    Ok(if looks_like_utf8(bytes) { UTF_8 } else { WINDOWS_1252 })
}

/// Whether the bytes are UTF-8, or mostly so: a damaged UTF-8 file must not be misread as Latin-1.
fn looks_like_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let mut sound_characters = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks() {
        sound_characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    sound_characters >= faults
}

/// In UTF-16, the high byte of each ASCII character is zero, and models are mostly ASCII.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    // More than one byte in eight must be zero, and more than four in five of those on one side.
    const BYTES_PER_ZERO: usize = 8;
    const MAJORITY: usize = 4;

    let sample = &bytes[..bytes.len().min(ZERO_SAMPLE)];
    let zeros =
        |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let even = zeros(0);
    let odd = zeros(1);

    if (even + odd) * BYTES_PER_ZERO <= sample.len() {
        None
    } else if odd > MAJORITY * even {
        Some(UTF_16LE)
    } else if even > MAJORITY * odd {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// The encoding that an XML declaration names.
fn declared(bytes: &[u8]) -> Option<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let (_, value) = declaration.split_once("encoding")?;
    Some(value.split(['"', '\'']).nth(1)?.to_owned())
}
