//! The reader and the export, compared with the lemma language.

mod export;
mod fuzz;
mod meaning;
mod rejected;

use crate::trusted::{
    base::{Result, Source},
    graph::Statement,
};

fn read(text: &str) -> Result<Statement> {
    super::load(&Source::new("test.smt2", text), "test")
}

fn statement(text: &str) -> Statement {
    read(text).unwrap_or_else(|error| panic!("{text:.2000}\n{error}"))
}

/// The commands, after the declarations of `x` and `y`.
fn script(commands: &str) -> String {
    format!("(declare-fun x () Real) (declare-const y Real) {commands}")
}
