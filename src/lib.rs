//! An interval-arithmetic proof verifier.

mod base;
mod certificate;
mod checker;
#[doc(hidden)]
pub mod cli;
mod enclose;
mod graph;
mod language;
mod pack;
mod report;
mod run;
mod search;
mod smtlib;

pub use base::Error;
pub use run::{
    Claim, ClaimReport, Evaluation, LemmaReport, Method, Options, Report, Verdict, load, parse, verify,
};
