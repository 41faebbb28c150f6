//! `Claims.v`: claims in Coq's own terms.
//!
//! `lemma` translates a lemma file into a `term`, with the front end's `readings` wherever the text alone does not
//! say what it means. `smtlib` does so for the terms that the SMT-LIB reader has made. `print` makes text of a term,
//! and `unfold` the tapes that Coq finds equal to that text.

mod derive;
mod lemma;
mod literal;
mod names;
mod print;
mod readings;
mod smtlib;
mod term;
mod unfold;
mod whole;

pub use lemma::Library;
pub use literal::too_large;
pub use names::{Names, comment};
pub use print::file;
pub use term::Statement;
pub use unfold::{Member, apply, goals, members};

/// Why a claim cannot be stated or checked in Coq.
pub type Refusal = String;
