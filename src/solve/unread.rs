//! Commands that are right but not supported.
//!
//! A mistake has no effect, as the standard says. But an answer must not hide that part of a right problem was left
//! out, so the stack keeps a note of each such assertion and name.

use super::stack::{Entry, Stack};
use crate::trusted::{
    base::{Error, Result, text::quoted},
    smtlib::syntax::{Expression, Form},
};

/// What the stack keeps of such a command.
pub fn notes(command: &Expression) -> Vec<Entry> {
    let mut notes = Vec::new();
    let mut names = Vec::new();
    match command.application() {
        Some(("assert", _)) => notes.push(Entry::UnreadAssertion),
        Some((
            "declare-fun" | "declare-const" | "define-fun" | "define-const" | "define-fun-rec",
            [name, ..],
        )) => {
            names.extend(name.symbol());
        }
        Some(("define-funs-rec", [functions, _])) => {
            let functions = functions.list().unwrap_or_default().iter().filter_map(Expression::application);
            names.extend(functions.map(|(name, _)| name));
        }
        Some(("declare-datatype" | "declare-datatypes", [.., declared])) => {
            // A sort among these words does no harm, since no such sort is supported.
            let words = parts(declared).into_iter().filter_map(Expression::symbol);
            names.extend(words.filter(|word| !["Real", "Int", "Bool", "par", "_"].contains(word)));
        }
        _ => return notes,
    }
    for pair in parts(command).into_iter().filter_map(Expression::list).flat_map(|list| list.windows(2)) {
        if matches!(pair[0].form, Form::Keyword(":named")) {
            names.extend(pair[1].symbol());
        }
    }
    notes.extend(names.into_iter().map(|name| Entry::UnreadName(name.to_owned())));
    notes
}

/// Fails if a command uses a name whose declaration was left out.
pub fn refuse_their_names(command: &Expression, stack: &Stack) -> Result<()> {
    let unread = stack.entries().filter_map(|entry| match entry {
        Entry::UnreadName(name) => Some(name.as_str()),
        _ => None,
    });
    let unread: Vec<&str> = unread.collect();
    match parts(command).into_iter().filter_map(Expression::symbol).find(|name| unread.contains(name)) {
        Some(name) => {
            Err(Error::new(format!("the declaration of {} is not supported", quoted(name))).unsupported())
        }
        None => Ok(()),
    }
}

/// An expression and all that is in it.
fn parts<'a, 'b>(whole: &'a Expression<'b>) -> Vec<&'a Expression<'b>> {
    let mut found = vec![whole];
    let mut next = 0;
    while let Some(&part) = found.get(next) {
        found.extend(part.list().unwrap_or_default());
        next += 1;
    }
    found
}
