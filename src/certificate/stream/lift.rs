//! Lifting long proofs out of a certificate while it is read, so that the JSON parser gets only the rest.
//!
//! Whatever this does not understand, such as UTF-16 or an escape, it leaves in place for the parser.

use std::io::{self, BufRead};

use super::Spool;

/// Shorter proofs stay in place.
const LEAST_BYTES: u64 = 1 << 10;
const KEY: &[u8] = br#""proof""#;

/// The proofs that were lifted. In its place each has left a zero and its position here.
#[derive(Default)]
pub struct Lifted(Vec<Spool>);

impl Lifted {
    /// The proof that a string of the JSON stands for.
    pub fn proof(&mut self, text: &str) -> Spool {
        let position = text.strip_prefix('\0').and_then(|digits| digits.parse::<usize>().ok());
        position.and_then(|position| self.0.get_mut(position)).map_or_else(|| text.into(), std::mem::take)
    }
}

/// The rest of the text. It ends early once it is longer than `max_bytes`.
pub fn lift(mut reader: impl BufRead, max_bytes: u64) -> io::Result<(Vec<u8>, Lifted)> {
    let (mut rest, mut lifted) = (Vec::new(), Lifted::default());
    loop {
        let room = (max_bytes + 1).saturating_sub(rest.len() as u64);
        if io::Read::take(&mut reader, room).read_until(b'"', &mut rest)? == 0 {
            return Ok((rest, lifted));
        }
        if !opens_proof(&rest) {
            continue;
        }
        let (proof, is_whole) = plain_text(&mut reader)?;
        if is_whole && proof.len() >= LEAST_BYTES {
            rest.extend(format!("\\u0000{}", lifted.0.len()).bytes());
            lifted.0.push(proof);
        } else if is_whole || !reader.fill_buf()?.is_empty() {
            let start = rest.len();
            rest.resize(start + proof.len().min(room) as usize, 0);
            proof.read(0, &mut rest[start..])?;
        }
    }
}

/// Whether the text ends in the key, a colon and a quote. Inside a string the key's quotes would have escapes.
fn opens_proof(text: &[u8]) -> bool {
    let key = text.strip_suffix(b"\"").and_then(|text| text.trim_ascii_end().strip_suffix(b":"));
    let before = key.and_then(|text| text.trim_ascii_end().strip_suffix(KEY));
    before.is_some_and(|text| matches!(text.trim_ascii_end().last(), Some(b'{' | b',')))
}

/// What follows and means itself in JSON, and whether the closing quote comes next.
fn plain_text(reader: &mut impl BufRead) -> io::Result<(Spool, bool)> {
    let mut text = Spool::default();
    loop {
        let bytes = reader.fill_buf()?;
        let end = bytes.iter().position(|&byte| matches!(byte, ..b' ' | b'"' | b'\\' | 0x7f..));
        let (length, is_whole) = (end.unwrap_or(bytes.len()), end.is_some_and(|end| bytes[end] == b'"'));
        text.push(&bytes[..length]);
        reader.consume(length);
        if end.is_some() || length == 0 {
            return Ok((text, is_whole));
        }
    }
}
