//! The language's tests, and helpers that those of SMT-LIB share.

mod defined;
mod derivatives;
mod families;
mod files;
mod fuzz;
mod limits;
mod meaning;
mod rejected;
pub mod support;
pub mod trees;
mod warnings;

use super::{Parsed, load};
use crate::trusted::{
    base::{Result, Source},
    graph::Statement,
};

pub fn read(text: &str) -> Result<Vec<Parsed>> {
    load(&Source::new("test.lemma", text), None)
}

/// The first claim of a file.
pub fn statement(text: &str) -> Statement {
    Statement::clone(read(text).unwrap_or_else(|error| panic!("{error}"))[0].statement())
}

fn error(text: &str) -> String {
    read(text).err().unwrap_or_else(|| panic!("accepted: {text:.200}")).to_string()
}

/// A claim about `x` and `y`.
pub fn showing(condition: &str) -> String {
    format!("claim \"c\" {{ for x in [-9, 9] for y in [-9, 9] show {condition} }}")
}

pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    super::functions::BuiltIn::all()
        .filter(|entry| !matches!(entry.1, super::functions::BuiltIn::Defined(_)))
        .map(|(name, _)| name)
}
