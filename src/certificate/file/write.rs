//! A certificate as the text of its file.

use std::{
    fmt,
    io::{self, Write},
};

use serde_json::json;

use super::{Certificate, Entry};

impl Certificate {
    /// Writes the text of its file, without holding all of that in memory.
    ///
    /// # Errors
    ///
    /// If `out` fails, or the temporary file does that keeps long proofs.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        let mut format = 1;
        for entry in &self.entries {
            format = format.max(entry.lowest_format()?);
        }
        write!(out, r#"{{"format": {format}, "claims": ["#)?;
        // One claim to a line, so that a diff shows which proofs have changed.
        for (position, entry) in self.entries.iter().enumerate() {
            out.write_all(if position > 0 { b",\n" } else { b"\n" })?;
            entry.write_to(&mut out)?;
        }
        out.write_all(b"\n]}\n")
    }
}

impl Entry {
    fn write_to(&self, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#"{{"id":{},"digest":{}"#, json!(self.id), json!(self.digest))?;
        self.part.iter().try_for_each(|part| write!(out, r#","part":"{part}""#))?;
        self.stage.iter().try_for_each(|stage| write!(out, r#","stage":{}"#, json!(stage)))?;
        out.write_all(br#","proof":""#)?;
        let (mut words, mut quoted, mut gap) = (self.proof.words(), Vec::new(), &b""[..]);
        while let Some(word) = words.next()? {
            quoted.clear();
            serde_json::to_writer(&mut quoted, word)?;
            out.write_all(std::mem::replace(&mut gap, b" "))?;
            out.write_all(&quoted[1..quoted.len() - 1])?;
        }
        out.write_all(b"\"")?;
        self.example.iter().try_for_each(|example| write!(out, r#","example":{}"#, json!(example)))?;
        out.write_all(b"}")
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write_to(&mut text).or(Err(fmt::Error))?;
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
