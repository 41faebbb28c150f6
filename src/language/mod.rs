//! The lemma language, which `docs/language.md` describes. Trusted.
//!
//! Text goes through `lexer`, then `parser` and `precedence`, then `library` (for `use`) and `resolve`,
//! and last through `lower`, which builds the terms.

mod functions;
mod lexer;
mod library;
mod lower;
mod parser;
mod passage;
mod precedence;
mod resolve;
mod spelling;
mod standalone;
mod syntax;
#[cfg(test)]
pub mod tests;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::Arc,
};

pub use spelling::spelled_out;
pub use standalone::standalone_text;

use self::{library::Library, passage::Passage, resolve::Resolver, syntax::unquoted};
use crate::{
    base::{Error, Result, Source, Warning, limits, text::quoted},
    graph::Statement,
};

const BUILT_IN: [(&str, &str); 7] = [
    ("geometry.lemma", include_str!("../../lemmas/geometry.lemma")),
    ("bounds.lemma", include_str!("../../lemmas/bounds.lemma")),
    ("draft.lemma", include_str!("../../lemmas/draft.lemma")),
    ("revised.lemma", include_str!("../../lemmas/revised.lemma")),
    ("side.lemma", include_str!("../../lemmas/side.lemma")),
    ("tight.lemma", include_str!("../../lemmas/tight.lemma")),
    ("errata/errata.lemma", include_str!("../../lemmas/errata/errata.lemma")),
];

/// A claim of a lemma file.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub statement: Arc<Statement>,
    passage: Arc<Passage>,
    shared: Arc<Shared>,
}

/// What the claims of one file keep of their library.
#[derive(Debug)]
struct Shared {
    passages: Vec<Passage>,
    order: Vec<usize>,
    files_read: Vec<PathBuf>,
}

impl Parsed {
    /// The files on disk that `use` brought in, directly or not.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.shared.files_read
    }

    /// The comment directly above the claim, on one line and without its `#`.
    pub fn comment(&self) -> String {
        let lines = standalone::comment_above(&self.passage).into_iter();
        lines.map(|line| line.trim_start_matches('#').trim()).collect::<Vec<_>>().join(" ")
    }
}

/// One of the files in `lemmas/`, which are compiled in.
pub fn built_in(name: &str) -> Option<Arc<Source>> {
    BUILT_IN.into_iter().find(|(known, _)| *known == name).map(|(name, text)| Source::new(name, text))
}

/// [`load`], and the warnings about the file and those that it uses.
pub fn read(source: &Arc<Source>, folder: Option<&Path>) -> Result<(Vec<Parsed>, Vec<Warning>)> {
    Ok((load(source, folder)?, Vec::new()))
}

/// The claims of a file, in its order. `use` looks in `folder`, and then among the built-in files.
pub fn load(source: &Arc<Source>, folder: Option<&Path>) -> Result<Vec<Parsed>> {
    limits::with_deep_stack(|| {
        let mut library = Library::default();
        let (names, claims) = library.add(source, folder)?;
        let mut budget = std::mem::take(&mut library.budget);
        let (mut ids, mut nodes, mut lowered) = (HashMap::new(), 0, Vec::new());
        for mut claim in claims {
            let place = source.place(claim.id.clone());
            let id = unquoted(&source.text[claim.id.clone()]);
            if id.trim().is_empty() {
                return Err(Error::at(&place, "a claim's id cannot be empty"));
            }
            if let Some(first) = ids.insert(id, place.clone()) {
                return Err(Error::at(&place, format!("duplicate claim id {}", quoted(id)))
                    .help(format!("the first claim with this id is at {first}")));
            }
            let passage = Resolver::new(source, &names).claim(&mut claim)?;
            let statement = lower::lower(&claim, source, &library, &mut budget)
                .map_err(|error| error.help(format!("in the claim {}", quoted(id))))?;
            nodes += statement.terms.list().len();
            if nodes > limits::FILE_NODES {
                return Err(
                    limits::exceeded(limits::FILE_NODES, "distinct operations in one file").or_at(&place)
                );
            }
            lowered.push((Arc::new(statement), Arc::new(passage)));
        }
        let Library { passages, order, files_read, .. } = library;
        let shared = Arc::new(Shared { passages, order, files_read });
        let parsed = |(statement, passage)| Parsed { statement, passage, shared: Arc::clone(&shared) };
        Ok(lowered.into_iter().map(parsed).collect())
    })
}
