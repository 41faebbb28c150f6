//! Certificates from a run, from a file and from a folder.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use super::{ClaimReport, Report, Verdict, claim::has_extension, targets::files_below};
use crate::{
    certificate::{Certificate, Entry, Part, example},
    trusted::base::{Error, Result, text::quoted},
};

impl Report {
    /// The proofs of all claims. The same claims give the same text, in any order and on any threads.
    ///
    /// # Errors
    ///
    /// Unless all claims are proved, by a [`verify`](crate::verify) with
    /// [`keep_proofs`](crate::Options::keep_proofs).
    pub fn certificate(&self) -> Result<Certificate> {
        let mut entries =
            self.claims().iter().map(|claim| entry(claim, self.part)).collect::<Result<Vec<_>>>()?;
        entries.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(Certificate { entries })
    }
}

impl ClaimReport {
    /// This claim's proof alone, if it was [kept](crate::Options::keep_proofs).
    pub fn certificate(&self) -> Option<Certificate> {
        Some(Certificate { entries: vec![entry(self, None).ok()?] })
    }
}

fn entry(report: &ClaimReport, part: Option<Part>) -> Result<Entry> {
    let (id, verdict) = (report.claim().id(), report.verdict());
    let (proof, example) = report.evidence().ok_or_else(|| match verdict {
        Verdict::Proved => {
            Error::new("the proofs were not kept").help("call `verify` with `keep_proofs` set")
        }
        _ => Error::new(format!("there is no certificate, as claim {} is {verdict}", quoted(id))),
    })?;
    Ok(Entry {
        id: id.to_owned(),
        digest: Some(report.claim().digest().to_owned()),
        format: Entry::format_of(report.claim().proposition()),
        part,
        stage: None,
        proof: proof.clone(),
        example: example.map(example::write),
    })
}

impl Certificate {
    /// Reads a certificate, or all that are in a folder and below it as one.
    ///
    /// # Errors
    ///
    /// If a certificate cannot be read or is malformed, or the folder has none.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Ok(open(path.as_ref())?.0)
    }

    /// Writes the certificate's file whole, or leaves it as it was.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        crate::files::save_with(path.as_ref(), |out| self.write_to(out))
    }
}

/// Also returns the files that it is made of.
pub fn open(path: &Path) -> Result<(Certificate, Vec<PathBuf>)> {
    if !path.is_dir() {
        return Ok((Certificate::from_file(path)?, vec![path.to_owned()]));
    }
    let (mut entries, mut files) = (Vec::new(), Vec::new());
    for file in files_below(path)? {
        // A pipe might never end.
        if file.is_file()
            && may_be_certificate(&file)
            && let Some(certificate) = Certificate::from_any_file(&file)?
        {
            entries.extend(certificate.entries);
            files.push(file);
        }
    }
    if files.is_empty() {
        return Err(Error::new(format!("there is no certificate in {} or below it", path.display()))
            .help("`boxproof verify --certificate FILE` writes one"));
    }
    Ok((Certificate { entries }, files))
}

/// Goes by how the file starts, so that a certificate may have any name and other files any content.
fn may_be_certificate(path: &Path) -> bool {
    let mut head = Vec::new();
    if File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head)).is_err() {
        // Opening it again gives the error.
        return has_extension(path, "json");
    }
    // This leaves the same of every encoding.
    let head: String = head.into_iter().filter(u8::is_ascii_graphic).map(char::from).collect();
    head.starts_with('{') && [r#""format":"#, r#""proof":"#].iter().any(|key| head.contains(key))
        || head.starts_with(r#"{"claims":"#)
}
