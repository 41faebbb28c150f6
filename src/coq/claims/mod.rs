//! `Claims.v`: claims in Coq's own terms.
//!
//! `lemma` and `smtlib` translate what is written into a `term`. `print` makes text of it, and `unfold` the
//! tapes that Coq finds equal to that text.

mod lemma;
mod literal;
mod names;
mod print;
mod smtlib;
mod term;
mod unfold;
mod whole;

pub use lemma::Library;
pub use names::{Names, comment};
pub use print::file;
pub use term::Statement;
pub use unfold::goals;

/// Why a claim cannot be stated or checked in Coq.
pub type Refusal = String;
