//! A claim from either front end.

use std::{
    fmt,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use super::{
    rounding::{Towards, rounded_exact},
    sameness::mean_the_same,
};
use crate::trusted::{
    base::{Place, Result, Source, Warning, exact, exact::Exact, float_mode},
    checker::{Failure, Location, Witness},
    graph::{Proposition, Statement},
    language::{self, Parsed},
    smtlib,
};

/// A statement to prove: at every point of its ranges where its assumptions hold, so does its `show`.
/// With `exists`, its `show` holds there for some values of the other variables.
///
/// Clones share their data.
#[derive(Clone)]
pub struct Claim {
    inner: Arc<Inner>,
    warnings: Arc<[Warning]>,
}

struct Inner {
    form: Form,
    /// `None` for a built-in claim or one from a string.
    file: Option<PathBuf>,
    is_built_in: bool,
    digest: OnceLock<String>,
}

enum Form {
    Lemma(Parsed),
    SmtLib(Proposition),
}

/// Where a text comes from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'a> {
    BuiltIn,
    Memory,
    StandardInput,
    File(&'a Path),
}

/// Reads the claims of a text in the lemma language or, if `name` ends in `.smt2`, in SMT-LIB.
///
/// `name` stands for the file in messages. The disk is not read, so `use` finds only the built-in files.
///
/// # Errors
///
/// If the text is malformed or exceeds a limit.
pub fn parse(name: &str, text: &str) -> Result<Vec<Claim>> {
    let (claims, warnings) = read(&Source::new(name, text), Origin::Memory)?;
    let warnings = warnings.into();
    Ok(claims.into_iter().map(|claim| claim.with_warnings(&warnings)).collect())
}

pub(super) fn read(source: &Arc<Source>, origin: Origin) -> Result<(Vec<Claim>, Vec<Warning>)> {
    let file = if let Origin::File(path) = origin { Some(path) } else { None };
    let name = Path::new(&source.name);
    let (is_smtlib, folder) = match origin {
        // No lemma file starts with one of these, and every SMT-LIB file does.
        Origin::StandardInput => (source.text.trim_start().starts_with(['(', ';']), Some(Path::new(""))),
        _ => (has_extension(name, "smt2"), file.and_then(Path::parent)),
    };
    let (forms, warnings) = if is_smtlib {
        let id = name.file_stem().unwrap_or_default().to_string_lossy();
        let (statement, warnings) = smtlib::read(source, &id)?;
        (vec![Form::SmtLib(Proposition::Universal(statement.into()))], warnings)
    } else {
        let (claims, warnings) = language::read(source, folder)?;
        (claims.into_iter().map(Form::Lemma).collect(), warnings)
    };
    let is_built_in = matches!(origin, Origin::BuiltIn);
    let inner = |form| Inner { form, file: file.map(Path::to_owned), is_built_in, digest: OnceLock::new() };
    Ok((
        forms
            .into_iter()
            .map(|form| Claim { inner: Arc::new(inner(form)), warnings: Arc::default() })
            .collect(),
        warnings,
    ))
}

/// In any letter case.
pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

impl Claim {
    /// The name after `claim`, or the stem of an SMT-LIB file's name.
    pub fn id(&self) -> &str {
        self.proposition().id()
    }

    /// The names of the variables, in the order in which they are declared.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.proposition().variables().iter().map(|variable| variable.name.as_str())
    }

    /// A hash of what the claim says. Comments, layout and names leave it alone.
    pub fn digest(&self) -> &str {
        self.inner.digest.get_or_init(|| self.proposition().digest())
    }

    /// The claim with the definitions that it uses, as a text that [`parse`] reads.
    pub fn text(&self) -> String {
        match &self.inner.form {
            Form::Lemma(parsed) => language::standalone_text(&[parsed]),
            Form::SmtLib(proposition) => proposition.place().text().to_owned(),
        }
    }

    /// The name of its file, as messages give it.
    pub fn file(&self) -> &str {
        &self.proposition().place().source.name
    }

    /// The line on which it starts, counted from 1.
    pub fn line(&self) -> usize {
        self.proposition().place().line_and_column().0
    }

    /// What may be amiss in the text or the targets that it was read from. Their other claims have the same.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(super) fn with_warnings(self, warnings: &Arc<[Warning]>) -> Self {
        Self { warnings: Arc::clone(warnings), ..self }
    }

    /// The same claim under another id.
    pub(super) fn with_id(&self, id: String) -> Self {
        let proposition = self.proposition().with_id(id);
        let form = match self.parsed().cloned() {
            Some(mut parsed) => {
                parsed.proposition = proposition;
                Form::Lemma(parsed)
            }
            None => Form::SmtLib(proposition),
        };
        let inner = Inner {
            form,
            file: self.inner.file.clone(),
            is_built_in: self.inner.is_built_in,
            digest: self.inner.digest.clone(),
        };
        Self { inner: Arc::new(inner), warnings: Arc::clone(&self.warnings) }
    }

    pub(super) fn own_file(&self) -> Option<&Path> {
        self.inner.file.as_deref()
    }

    pub(super) fn says_the_same_as(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.inner, &other.inner) || mean_the_same(self.proposition(), other.proposition())
    }

    pub(crate) fn proposition(&self) -> &Proposition {
        match &self.inner.form {
            Form::Lemma(parsed) => &parsed.proposition,
            Form::SmtLib(proposition) => proposition,
        }
    }

    /// `None` for an existence claim.
    pub(crate) fn universal(&self) -> Option<&Arc<Statement>> {
        self.proposition().universal()
    }

    #[cfg(test)]
    pub(crate) fn statement(&self) -> &Arc<Statement> {
        self.universal().expect("the claim has no `exists`")
    }

    /// `None` for SMT-LIB.
    pub(crate) fn parsed(&self) -> Option<&Parsed> {
        if let Form::Lemma(parsed) = &self.inner.form { Some(parsed) } else { None }
    }

    pub(crate) fn is_smtlib(&self) -> bool {
        matches!(self.inner.form, Form::SmtLib(_))
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.inner.is_built_in
    }

    /// The comment directly above the claim, which may be empty.
    pub(crate) fn comment(&self) -> String {
        self.parsed().map(Parsed::comment).unwrap_or_default()
    }

    /// The claim's own file, and those that it uses.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        self.inner
            .file
            .iter()
            .chain(self.parsed().into_iter().flat_map(Parsed::files_read))
            .map(PathBuf::as_path)
    }

    /// The operation that has no value at a witness of this claim. `Place::text` is how it is written.
    pub(crate) fn undefined_operation(&self, witness: &Witness) -> Option<&Place> {
        let Failure::Undefined(operation) = witness.failure() else { return None };
        self.proposition().terms().place(operation?)
    }

    /// Each variable's name with its value, as a decimal or a fraction.
    pub(crate) fn named(&self, point: &[Exact]) -> Vec<(String, String)> {
        let mut names: Vec<String> = self.variables().map(str::to_owned).collect();
        // The unknowns of a second solution follow those of the first.
        if let Some(existence) = self.proposition().existence().filter(|_| point.len() > names.len()) {
            let both = existence.at_most_one().map(|claim| claim.variables).unwrap_or_default();
            names = both.into_iter().map(|variable| variable.name).collect();
        }
        names.into_iter().zip(point.iter().map(exact::format)).collect()
    }

    /// The same, with `[low, high]` for a value that is only enclosed.
    pub(crate) fn located(&self, location: &Location) -> Vec<(String, String)> {
        let mut point = self.named(&location.centre);
        for (variable, (_, value)) in point.iter_mut().enumerate() {
            // Ends that are floats stay outside the value whether they are read as floats or as decimals.
            let floats = float_mode::check()
                .ok()
                .and_then(|()| location.enclosure(variable))
                .and_then(|[low, high]| Some([Exact::try_from(low).ok()?, Exact::try_from(high).ok()?]));
            if let Some([low, high]) = floats.or_else(|| location.ends(variable)) {
                let ends = [(low, Towards::Down), (high, Towards::Up)];
                *value =
                    format!("[{}]", ends.map(|(end, towards)| rounded_exact(&end, 17, towards)).join(", "));
            }
        }
        point
    }
}

impl fmt::Debug for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Claim").field("id", &self.id()).finish_non_exhaustive()
    }
}
