//! The lemma language, which `docs/language.md` describes. Trusted.
//!
//! Text goes through `lexer`, then `parser` and `precedence`, then `library` (for `use`) and `resolve`,
//! and last through `lower`, which builds the terms.

mod advice;
mod cursor;
mod defined;
pub mod functions;
mod lexer;
mod library;
mod lower;
mod parser;
mod passage;
mod precedence;
mod resolve;
mod slips;
mod spelling;
mod standalone;
pub mod syntax;
#[cfg(test)]
pub mod tests;

use std::{
    collections::HashMap,
    fmt, mem,
    path::{Path, PathBuf},
    sync::Arc,
};

pub use lower::{Part, Reading};
pub use spelling::spelled_out;
pub use standalone::standalone_text;

use self::{
    library::Library,
    lower::Lowering,
    passage::Passage,
    resolve::Resolver,
    syntax::{Claim, Definition, unquoted},
};
use crate::trusted::{
    base::{
        Error, Faults, Result, Source, Warning,
        exact::Exact,
        limits::{self, Budget},
        text::quoted,
    },
    graph::{Proposition, Statement},
};

const BUILT_IN: [(&str, &str); 8] = [
    ("geometry.lemma", include_str!("../../../lemmas/geometry.lemma")),
    ("bounds.lemma", include_str!("../../../lemmas/bounds.lemma")),
    ("draft.lemma", include_str!("../../../lemmas/draft.lemma")),
    ("revised.lemma", include_str!("../../../lemmas/revised.lemma")),
    ("side.lemma", include_str!("../../../lemmas/side.lemma")),
    ("tight.lemma", include_str!("../../../lemmas/tight.lemma")),
    ("algorithm.lemma", include_str!("../../../lemmas/algorithm.lemma")),
    ("errata/errata.lemma", include_str!("../../../lemmas/errata/errata.lemma")),
];

/// A claim of a lemma file.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub proposition: Proposition,
    passage: Arc<Passage>,
    /// Among the claims of its file.
    position: usize,
    shared: Arc<Shared>,
}

/// Bytes of a file whose trees can be dropped without a deep stack. Each level of a tree takes at least one.
const SHORT_FILE: usize = 512;

/// What the claims of one file keep of their library.
struct Shared {
    claims: Vec<Claim>,
    definitions: Vec<Definition>,
    passages: Vec<Passage>,
    order: Vec<usize>,
    files_read: Vec<PathBuf>,
    /// Whether no file is longer than [`SHORT_FILE`]. That saves starting a thread.
    is_short: bool,
}

/// The trees may be too deep for the caller's stack.
impl Drop for Shared {
    fn drop(&mut self) {
        if self.is_short {
            return;
        }
        let trees = (mem::take(&mut self.claims), mem::take(&mut self.definitions));
        let _ = limits::with_deep_stack(move || {
            drop(trees);
            Ok(())
        });
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shared").field("files_read", &self.files_read).finish_non_exhaustive()
    }
}

/// A claim or a definition as it is written, with its names resolved. A walk needs `limits::with_deep_stack`.
pub struct Written<'a, T> {
    pub syntax: &'a T,
    /// The file that its spans are in.
    pub source: &'a Arc<Source>,
    /// The lines directly above it, with their `#`.
    pub comment: Vec<&'a str>,
}

impl<'a, T> Written<'a, T> {
    fn new(syntax: &'a T, passage: &'a Passage) -> Self {
        Self { syntax, source: &passage.source, comment: standalone::comment_above(passage) }
    }
}

impl Parsed {
    #[cfg(test)]
    pub fn statement(&self) -> &Arc<Statement> {
        self.proposition.universal().expect("the claim has no `exists`")
    }

    pub fn written(&self) -> Written<'_, Claim> {
        Written::new(&self.shared.claims[self.position], &self.passage)
    }

    /// The one that [`syntax::Meaning::Definition`] names.
    pub fn definition(&self, position: usize) -> Written<'_, Definition> {
        Written::new(&self.shared.definitions[position], &self.shared.passages[position])
    }

    /// The parts of the `show` for the member that a point belongs to, and a statement that has their terms.
    ///
    /// That statement has the same variables. Only the point's indices are looked at.
    /// An existence claim has none.
    pub fn parts(&self, point: &[Exact]) -> Result<(Statement, Vec<Part>)> {
        self.proposition.universal().ok_or_else(|| Error::new("`exists` has no parts"))?;
        let Shared { claims, definitions, passages, .. } = &*self.shared;
        let claim = (&claims[self.position], &self.passage.source);
        let (mut budget, mut faults) = (Budget::default(), Faults::default());
        limits::with_deep_stack(|| {
            Lowering::new(claim, (definitions, passages), &mut budget, &mut faults).parts(point)
        })
    }

    /// How each exponent and each count of the claim is read. It needs `limits::with_deep_stack`.
    pub fn readings(&self) -> Result<Vec<Reading>> {
        let Shared { claims, definitions, passages, .. } = &*self.shared;
        let claim = (&claims[self.position], &self.passage.source);
        Lowering::new(claim, (definitions, passages), &mut Budget::default(), &mut Faults::default())
            .readings()
    }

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

/// [`read`] without the warnings.
pub fn load(source: &Arc<Source>, folder: Option<&Path>) -> Result<Vec<Parsed>> {
    read(source, folder).map(|(claims, _)| claims)
}

/// The claims of a file in its order, and the warnings about it and the files that it uses.
///
/// `use` looks in `folder`, and then among the built-in files.
pub fn read(source: &Arc<Source>, folder: Option<&Path>) -> Result<(Vec<Parsed>, Vec<Warning>)> {
    limits::with_deep_stack(|| {
        let mut library = Library::default();
        let lowered = lower_claims(&mut library, source, folder);
        let Library { definitions, passages, order, files_read, findings, .. } = library;
        let (claims, lowered): (_, Vec<_>) = findings.faults.finish(lowered)?.into_iter().unzip();
        let is_short = passages
            .iter()
            .map(|passage| &passage.source)
            .chain([source])
            .all(|file| file.text.len() <= SHORT_FILE);
        let shared = Arc::new(Shared { claims, definitions, passages, order, files_read, is_short });
        let parsed = |(position, (proposition, passage))| Parsed {
            proposition,
            passage: Arc::new(passage),
            position,
            shared: Arc::clone(&shared),
        };
        Ok((lowered.into_iter().enumerate().map(parsed).collect(), findings.warnings))
    })
}

fn lower_claims(
    library: &mut Library,
    source: &Arc<Source>,
    folder: Option<&Path>,
) -> Result<Vec<(Claim, (Proposition, Passage))>> {
    let (names, claims) = library.add(source, folder)?;
    let Library { definitions, passages, budget, findings, .. } = library;
    let (mut ids, mut nodes, mut lowered) = (HashMap::new(), 0, Vec::new());
    for mut claim in claims {
        let place = source.place(claim.id.clone());
        let id = unquoted(&source.text[claim.id.clone()]);
        if id.trim().is_empty() {
            findings.faults.note(Error::at(&place, "a claim's id cannot be empty"))?;
        } else if let Some(first) = ids.insert(id, place.clone()) {
            let error = Error::at(&place, format!("duplicate claim id {}", quoted(id)));
            findings.faults.note(error.help(format!("the first claim with this id is at {first}")))?;
        }
        let passage = Resolver::new(source, &names, findings).claim(&mut claim)?;
        let proposition =
            Lowering::new((&claim, source), (definitions, passages), budget, &mut findings.faults)
                .proposition();
        let Some(proposition) = findings.faults.keep(proposition)? else { continue };
        nodes += proposition.terms().list().len();
        if nodes > limits::FILE_NODES {
            return Err(limits::exceeded(limits::FILE_NODES, "distinct operations in one file").or_at(&place));
        }
        lowered.push((claim, (proposition, passage)));
    }
    Ok(lowered)
}
