//! `boxproof-replay CERTIFICATE FILE…`: the program that a referee runs.
//!
//! It is built from the trusted part, the certificate reader and this file, so it holds no search. Every claim
//! in the files must have a proof in the certificate.

#[path = "../../src/certificate/mod.rs"]
#[expect(dead_code, unused_imports, reason = "only the reader is used here")]
mod certificate;
#[path = "../../src/trusted/mod.rs"]
#[expect(dead_code, unused_imports, reason = "only the replay is used here")]
mod trusted;

use std::{
    env,
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
    sync::atomic::AtomicBool,
};

use certificate::{Certificate, Unproved, replay_spool};
use trusted::{
    base::{Error, Result, Source, float_mode, limits, text::printable},
    graph::Proposition,
    language, smtlib,
};

const USAGE: &str = "usage: boxproof-replay CERTIFICATE FILE…";
const REJECTED: u8 = 1;
const BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    match run(&paths) {
        Ok(exit) => exit,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(BAD_INPUT)
        }
    }
}

fn run(paths: &[PathBuf]) -> Result<ExitCode> {
    float_mode::check()?;
    let [certificate, files @ ..] = paths else { return Err(Error::new(USAGE)) };
    if files.is_empty() {
        return Err(Error::new(USAGE));
    }
    let certificate = Certificate::from_file(certificate)?;
    let mut claims = Vec::new();
    for file in files {
        claims.extend(read_claims(file)?);
    }
    if claims.is_empty() {
        return Err(Error::new("the files hold no claim"));
    }

    let mut proved = 0;
    for claim in &claims {
        let id = printable(claim.id());
        match replay(claim, &certificate) {
            Ok(()) => {
                proved += 1;
                print(&format!("proved    {id}"))?;
            }
            Err(cause) => print(&format!("rejected  {id}: {}", printable(&cause)))?,
        }
    }
    print(&format!("{proved} of {} proved", claims.len()))?;
    Ok(if proved == claims.len() { ExitCode::SUCCESS } else { ExitCode::from(REJECTED) })
}

fn read_claims(file: &Path) -> Result<Vec<Proposition>> {
    let source = Source::open(file, limits::FILE_BYTES)?;
    let is_smtlib = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("smt2"));
    let (claims, warnings) = if is_smtlib {
        let id = file.file_stem().unwrap_or_default().to_string_lossy();
        let (statement, warnings) = smtlib::read(&source, &id)?;
        (vec![Proposition::Universal(statement.into())], warnings)
    } else {
        let (parsed, warnings) = language::read(&source, file.parent())?;
        (parsed.into_iter().map(|claim| claim.proposition).collect(), warnings)
    };
    for warning in warnings {
        eprintln!("{warning}");
    }
    Ok(claims)
}

/// Succeeds if any proof under the claim's id replays. An error names the cause.
fn replay(claim: &Proposition, certificate: &Certificate) -> std::result::Result<(), String> {
    let checker = claim.checker().map_err(|error| error.to_string())?;
    let never_cancelled = AtomicBool::new(false);
    let mut cause = "the certificate has no proof of it".to_owned();
    for entry in certificate.entries.iter().filter(|entry| entry.id == claim.id()) {
        cause = match replay_spool(&*checker, &entry.proof, &never_cancelled) {
            // The reader is not trusted, so see which claim the checker's proof is of.
            Ok(proof) if proof.claim().is(claim) => return Ok(()),
            Ok(_) => "the proof is of another claim".to_owned(),
            Err(Unproved::Rejected(fault)) => fault,
            Err(Unproved::Interrupted) => "the replay was interrupted".to_owned(),
        };
    }
    Err(cause)
}

/// Unlike `println!`, this does not panic on a closed pipe.
fn print(line: &str) -> Result<()> {
    writeln!(io::stdout(), "{line}").map_err(|cause| Error::new(format!("cannot write the result: {cause}")))
}
