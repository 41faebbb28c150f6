//! The JSON around the proofs. See `docs/certificate.md`.

mod version;
mod write;

use std::{fs::File, io::BufReader, path::Path, sync::Arc};

use serde::Deserialize;
use serde_json::{error::Category, value::RawValue};

use super::{
    Part, Spool,
    stream::lift::{Lifted, lift},
};
use crate::trusted::base::{Error, Result, Source, text::quoted};

/// The latest version. Each has all steps of the one before.
const FORMAT: u32 = 3;
/// For what is not lifted out of a file, which is all of one in UTF-16.
const MAX_BYTES: u64 = 1 << 30;

/// Proofs of claims, which [`check`](crate::check) replays. Its `Display` is the text of its file.
///
/// It is data that anyone may have written, and shows nothing until it is checked.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub id: String,
    pub digest: Option<String>,
    /// The lowest format that holds the claim, whatever its proof is.
    pub format: u32,
    /// If the proof is one share of a whole.
    pub part: Option<Part>,
    /// In a checkpoint, the digest of what the proof is about: the claim, or one of its steps or members.
    pub stage: Option<String>,
    pub proof: Spool,
    /// An exact number for each variable, by position, since names are no part of a claim's meaning.
    pub example: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with an id and a proof")]
struct Written {
    id: String,
    digest: Option<String>,
    /// Format 1 ignores the fields that it does not know, whatever they hold.
    part: Option<Box<RawValue>>,
    stage: Option<Box<RawValue>>,
    proof: String,
    example: Option<Vec<String>>,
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
    claims: Vec<Written>,
}

impl Certificate {
    /// Reads the text of a certificate. `name` stands for the file in messages.
    ///
    /// # Errors
    ///
    /// If the text is no certificate, or one in an unknown version of the format.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        Self::read(&Source::new(name, text), Lifted::default())
    }

    pub(crate) fn from_file(path: &Path) -> Result<Self> {
        open(path).and_then(|(source, lifted)| Self::read(&source, lifted))
    }

    /// `None` for a file of another kind, such as a report.
    pub(crate) fn from_any_file(path: &Path) -> Result<Option<Self>> {
        open(path).and_then(|(source, lifted)| Self::recognise(&source, lifted))
    }

    fn read(source: &Source, lifted: Lifted) -> Result<Self> {
        Self::recognise(source, lifted)?.ok_or_else(|| {
            let cause = match source.text.trim().is_empty() {
                true => "it is empty",
                false => "it is no JSON object with `format` and `claims`",
            };
            Error::new(format!("{} is no certificate: {cause}", source.name))
                .help("`boxproof verify --certificate FILE` writes one")
        })
    }

    fn recognise(source: &Source, mut lifted: Lifted) -> Result<Option<Self>> {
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
        let is_old = format.get().parse() == Ok(1.0);
        let format = if format.get().parse() == Ok(3.0) { 3 } else { 1 };
        let text = |field: Option<Box<RawValue>>| {
            serde_json::from_str::<String>(field.filter(|_| !is_old)?.get()).ok()
        };
        let entry = |Written { id, digest, part, stage, proof, example }| {
            let part = text(part).and_then(|part| part.parse().ok());
            Entry { id, digest, format, part, stage: text(stage), proof: lifted.proof(&proof), example }
        };
        Ok(Some(Self { entries: claims.into_iter().map(entry).collect() }))
    }
}

fn open(path: &Path) -> Result<(Arc<Source>, Lifted)> {
    let name = path.display().to_string();
    let read = File::open(path).and_then(|file| lift(BufReader::new(file), MAX_BYTES));
    let (rest, lifted) = read.map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
    Ok((Source::read(&name, &rest[..], MAX_BYTES)?, lifted))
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
    let part = source
        .text
        .split_once(r#""part":""#)
        .and_then(|(_, rest)| rest.split_once('"')?.0.parse::<Part>().ok());
    Error::new(format!("{} {fault}: {cause}", source.name))
        .maybe_help(part.map(|part| format!("run `verify --part {part}` again")))
}
