//! Claims as expression graphs. Trusted.
//!
//! A front end builds a [`Statement`] out of [`Terms`]. Its [`Tape`] is the same graph as a list in a
//! canonical order, which the checker and the search run over.

mod derivative;
mod digest;
mod equations;
mod flatten;
mod integral;
mod linear_form;
mod logarithms;
mod long_sum;
mod plain;
mod power;
mod proposition;
mod statement;
mod substitute;
mod tape;
mod terms;
mod truth;
mod whole;

pub use integral::{Extended, Integral, Integrand};
pub use logarithms::whole_logarithm;
pub use long_sum::LongSum;
pub use proposition::{Existence, Proposition};
pub use statement::{Dialect, End, Have, Statement, Value, Variable};
pub use tape::{Guard, Node, Op, Switch, Tape};
pub use terms::{Condition, Number, Relation, Term, Terms};
pub use whole::Whole;

pub use super::{base::Signs, function::Function};
