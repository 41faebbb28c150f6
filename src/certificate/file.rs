//! The JSON around the proofs. See `docs/certificate.md`.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::{error::Category, value::RawValue};

use crate::base::{Error, Result, Source, text::quoted};

/// The latest version. Each has all steps of the one before.
const FORMAT: u32 = 2;

/// Proofs of claims, which [`check`](crate::check) replays. Its `Display` is the text of its file.
///
/// It is data that anyone may have written, and shows nothing until it is checked.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(expecting = "an object with an id and a proof")]
pub struct Entry {
    pub id: String,
    pub digest: Option<String>,
    pub proof: String,
    /// An exact number for each variable, by position, since names are no part of a claim's meaning.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub example: Option<Vec<String>>,
}

/// What every version of the format has.
#[derive(Deserialize)]
struct Envelope<'a> {
    #[serde(borrow)]
    format: Option<&'a RawValue>,
    #[serde(borrow)]
    claims: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Body {
    claims: Vec<Entry>,
}

impl Certificate {
    /// Reads the text of a certificate. `name` stands for the file in messages.
    ///
    /// # Errors
    ///
    /// If the text is no certificate, or one in an unknown version of the format.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::read(&Source::new(name, text))
    }

    pub(crate) fn read(source: &Source) -> Result<Self> {
        Self::recognise(source)?.ok_or_else(|| {
            let cause = match source.text.trim().is_empty() {
                true => "it is empty",
                false => "it is no JSON object with `format` and `claims`",
            };
            Error::new(format!("{} is no certificate: {cause}", source.name))
                .help("`boxproof verify --certificate FILE` writes one")
        })
    }

    /// `None` for a file of another kind, such as a report.
    pub(crate) fn recognise(source: &Source) -> Result<Option<Self>> {
        if !source.text.trim_start().starts_with('{') {
            return Ok(None);
        }
        let envelope = serde_json::from_str(&source.text).map_err(|cause| malformed(source, &cause))?;
        let Envelope { format: Some(format), claims } = envelope else { return Ok(None) };
        if !(1..=FORMAT).any(|known| format.get().parse() == Ok(f64::from(known))) {
            let message = format!("{} has the unknown format version {}", source.name, quoted(format.get()));
            let error = Error::new(message)
                .help(format!("this release of boxproof reads the versions 1 to {FORMAT}"));
            return claims.map_or(Ok(None), |_| Err(error));
        }
        let Body { claims } =
            serde_json::from_str(&source.text).map_err(|cause| malformed(source, &cause))?;
        Ok(Some(Self { entries: claims }))
    }
}

fn malformed(source: &Source, cause: &serde_json::Error) -> Error {
    let fault = match cause.classify() {
        Category::Eof => "is cut short",
        Category::Data => "is no valid certificate",
        Category::Io | Category::Syntax => "is no valid JSON",
    };
    // The parser quotes a string of the wrong type in full.
    let cause: Vec<char> = cause.to_string().chars().collect();
    let cause: String = match cause.len() {
        ..=200 => cause.iter().collect(),
        length => cause[..100].iter().chain(&['…']).chain(&cause[length - 100..]).collect(),
    };
    Error::new(format!("{} {fault}: {cause}", source.name))
}

/// One claim to a line, so that a diff shows which proofs have changed.
impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_old = |entry: &Entry| entry.proof.split_ascii_whitespace().all(super::steps::is_of_format_1);
        let format = if self.entries.iter().all(is_old) { 1 } else { FORMAT };
        write!(f, r#"{{"format": {format}, "claims": ["#)?;
        for (position, entry) in self.entries.iter().enumerate() {
            let line = serde_json::to_string(entry).map_err(|_| fmt::Error)?;
            write!(f, "{}\n{line}", if position > 0 { "," } else { "" })?;
        }
        f.write_str("\n]}\n")
    }
}
