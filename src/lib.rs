//! An interval-arithmetic proof verifier with replayable certificates.
//!
//! [`parse`] and [`load`] give claims. [`verify`] searches for their proofs, and [`check`] replays those from
//! a [`Certificate`] with no search. Either way, each [`Verdict`] comes from a small checker that rounds
//! outward.
//!
//! ```
//! use boxproof::{Certificate, Options, Verdict};
//!
//! let text = r#"claim "shafer" { for x in [0.5, 50]  show atan(x) > 3*x / (1 + 2*sqrt(1 + x^2)) }"#;
//! let claims = boxproof::parse("shafer.lemma", text)?;
//!
//! let mut options = Options::default();
//! options.keep_proofs = true;
//! let report = boxproof::verify(&claims, &options)?;
//! assert_eq!(report.verdict(), Verdict::Proved);
//! let saved = report.certificate()?.to_string();
//!
//! // Later, or on another machine.
//! let certificate = Certificate::parse("shafer.json", &saved)?;
//! assert_eq!(boxproof::check(&claims, &certificate, &options)?.verdict(), Verdict::Proved);
//!
//! // With a larger factor the claim is false. The old proof fails, and the search finds a point.
//! let bolder = boxproof::parse("shafer.lemma", &text.replace("3*x", "3.1*x"))?;
//! assert_eq!(boxproof::check(&bolder, &certificate, &options)?.verdict(), Verdict::Rejected);
//! let report = boxproof::verify(&bolder, &options)?;
//! let witness = report.claims()[0].witness().expect("a counterexample");
//! assert_eq!(bolder[0].eval(&[("x", &witness[0].1)])?.shown, Some(false));
//! # Ok::<(), boxproof::Error>(())
//! ```
//!
//! [`bound`] encloses a claim's least margin. [`Claim::to_smtlib`] and [`export_coq`] hand claims to other tools,
//! and [`Squares`] runs the paper's packing algorithm. Each long call has a variant that takes a [`Watch`].
//!
//! The default feature `cli` builds the command, and the calls that draw pages and pictures. A library that
//! needs neither sets `default-features = false`.
//!
//! On x86-64 the crate needs `RUSTFLAGS=-Ctarget-cpu=haswell`, or a later processor. Every call fails on a thread
//! whose floating-point mode is not the standard one, as it is after loading a library built with `-ffast-math`.

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "the default build finds what even the command does not use")
)]

mod certificate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod coq;
mod explain;
mod export;
mod files;
mod pack;
mod report;
mod run;
mod search;
#[cfg(feature = "cli")]
mod solve;
mod trusted;

pub use certificate::Certificate;
pub use export::{NotExported, export_coq, export_coq_watched};
pub use pack::library::{Packing, Square, Squares};
pub use run::{
    Claim, ClaimReport, Evaluation, LemmaReport, Method, Options, Report, Verdict, Watch,
    bound::{Margin, Margins, Status, Tolerance, bound, bound_watched},
    check, check_watched, load, parse, verify, verify_watched,
};
pub use trusted::base::{Error, Warning};
