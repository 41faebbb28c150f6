//! One `check-sat`.
//!
//! The problem is first read as `verify` reads it, with a division by zero and the like undefined. If its answer turns
//! on such a value, a model that needs none is preferred. Only then do those values become variables.

use std::{path::Path, time::Instant};

use super::model::Model;
use crate::{
    files::save_with,
    run::{self, Options, Report, Verdict},
    search::Stop,
    trusted::{
        base::Result,
        smtlib::{OUTSIDE_DOMAINS, OutsideDomains},
    },
};

pub enum Answer {
    Sat(Model),
    Unsat,
    /// With the reason, in the words of `get-info`.
    Unknown(&'static str),
}

pub const INCOMPLETE: &str = "incomplete";

pub struct Problem<'a> {
    /// Its files are named so.
    pub id: String,
    /// Declarations and assertions.
    pub commands: String,
    pub options: Options,
    pub certificates: Option<&'a Path>,
}

impl Problem<'_> {
    pub fn decide(&self) -> Result<Answer> {
        let start = Instant::now();
        for reading in OutsideDomains::ALL {
            let option = match reading {
                OutsideDomains::Undefined => String::new(),
                _ => format!("(set-option {OUTSIDE_DOMAINS} {})\n", reading.word()),
            };
            let text = format!("{option}{}(check-sat)\n", self.commands);
            // Excluding some points can give a model, but shows nothing if it gives none.
            let is_conclusive = reading != OutsideDomains::Excluded;
            let time_left = self.options.timeout.saturating_sub(start.elapsed());
            let options = Options {
                timeout: if is_conclusive { time_left } else { time_left / 2 },
                keep_proofs: self.certificates.is_some(),
                ..self.options.clone()
            };
            let report = run::verify(&run::parse(&format!("{}.smt2", self.id), &text)?, &options)?;
            let claim = &report.claims()[0];
            match (claim.verdict(), claim.witness_location()) {
                (Verdict::Refuted, Some(location)) => {
                    return Ok(Answer::Sat(Model { text, location: location.clone() }));
                }
                _ if !is_conclusive => {}
                (Verdict::Proved, _) => return self.keep(&text, &report).map(|()| Answer::Unsat),
                (Verdict::Undefined, _) => {}
                _ => {
                    return Ok(Answer::Unknown(match claim.stop() {
                        Some(Stop::Timeout) => "timeout",
                        Some(Stop::Memory) => "memout",
                        _ => INCOMPLETE,
                    }));
                }
            }
        }
        Ok(Answer::Unknown(INCOMPLETE))
    }

    fn keep(&self, text: &str, report: &Report) -> Result<()> {
        let Some(folder) = self.certificates else { return Ok(()) };
        let certificate = report.certificate()?;
        save_with(&folder.join(format!("{}.smt2", self.id)), |out| out.write_all(text.as_bytes()))?;
        save_with(&folder.join(format!("{}.json", self.id)), |out| certificate.write_to(out))
    }
}
