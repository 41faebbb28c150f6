//! Runs over many claims: from targets to claims, through the search or a replay, to a [`Report`].

pub mod bound;
pub mod catalog;
pub mod certificates;
mod check;
mod checkpoint;
mod claim;
pub mod claim_report;
mod coordinates;
pub mod evaluation;
pub mod failure;
mod options;
mod results;
pub mod rounding;
mod sameness;
mod schedule;
mod shares;
pub mod targets;
pub mod vacuity;
mod verdict;
mod verify;
pub mod warnings;

pub use check::{check, check_watched};
pub use checkpoint::Checkpoint;
pub use claim::{Claim, parse};
pub use claim_report::ClaimReport;
pub use evaluation::Evaluation;
pub use options::{Method, Options};
pub use results::{LemmaReport, Report};
pub use schedule::{Threads, Watch};
pub use targets::load;
pub use verdict::{Kind, Verdict};
pub use verify::{verify, verify_watched};
