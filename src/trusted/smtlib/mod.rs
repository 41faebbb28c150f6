//! SMT-LIB in and out, which `docs/smtlib.md` describes. The reader is trusted.
//!
//! Text goes through `syntax`, then `commands` and `lower`, with `operators` for the built-in functions.
//! An Int is a whole variable, as `graph::whole` has them. A Bool is one in [0, 1], which is true at 1.
//!
//! SMT-LIB leaves a division by zero unspecified, and here it is undefined. A condition that is true or false
//! in three-valued logic stays so whatever values its undefined parts are given, so a verdict holds for all.

mod commands;
mod export;
mod lower;
mod operators;
mod power;
mod quantified;
mod sorts;
pub mod syntax;
#[cfg(test)]
mod tests;
mod writer;

use std::sync::Arc;

pub use commands::Script;
pub use export::export;
pub use lower::gaps::{OPTION as OUTSIDE_DOMAINS, OutsideDomains};
pub use quantified::export_existence;
pub use sorts::Sort;

use crate::trusted::{
    base::{Faults, Result, Source, Warning, hidden_characters, limits},
    graph::Statement,
};

/// [`read`] without the warnings.
#[cfg(test)]
pub fn load(source: &Arc<Source>, id: &str) -> Result<Statement> {
    read(source, id).map(|(statement, _)| statement)
}

/// The claim that the file's assertions cannot all hold, and the warnings about the file.
pub fn read(source: &Arc<Source>, id: &str) -> Result<(Statement, Vec<Warning>)> {
    limits::with_deep_stack(|| {
        let ((commands, unread), mut faults) = (syntax::parse_to_exit(source)?, Faults::default());
        let statement = commands::run(source, &commands, id, &mut faults);
        let mut warnings = hidden_characters(source, ';', &['\n']);
        warnings.extend(unread.map(|place| Warning::at(&place, "nothing after `(exit)` is read")));
        Ok((faults.finish(statement)?, warnings))
    })
}

/// `segment` as `export` defines it. The reader takes this text for the primitive, which has tighter bounds.
const SEGMENT: &str = "(define-fun segment ((d Real)) Real
  (let ((c (ite (<= d (- 1.0)) (- 1.0) (ite (>= d 1.0) 1.0 d))))
    (- (acos c) (* c (^ (- 1.0 (* c c)) 0.5)))))";

/// The same for `cbrt`.
const CUBE_ROOT: &str = "(define-fun cube.root ((a Real)) Real
  (ite (< a 0.0) (- (^ (- a) (/ 1.0 3.0))) (^ a (/ 1.0 3.0))))";

/// Z3 knows only a few digits of π, and answers `sat` if some number near π would do. This assertion is true,
/// but too tight for doubles to confirm, so the reader skips it.
const PI_BOUNDS: &str =
    "(assert (< 3.141592653589793238462643383279502884 pi 3.141592653589793238462643383279502885))";
