//! From the names that users give to claims.

mod folders;
mod reader;

use std::{
    collections::{HashMap, HashSet, hash_map::Entry},
    path::{Path, PathBuf},
    sync::Arc,
};

pub(super) use self::folders::entries;
pub use self::folders::is_named_for_claims;
use self::reader::{Reader, spelled};
use super::{Claim, catalog};
use crate::trusted::base::{
    Error, Result, Warning, float_mode,
    text::{quoted, suggestion},
};

/// The claims of some targets, each once, in their order. No target means the 28 claims of the two suites.
///
/// A target is a lemma (`16`), a claim (`31.2`), a group (`draft`, `revised`, `side`, `tight`, `all`,
/// `errata`), the path of a file or of a folder of `.lemma` and `.smt2` files, or `-` for standard input.
/// What is passed over gets a warning, which [`Claim::warnings`] and the claims' [`Report`](crate::Report) have.
///
/// # Errors
///
/// If a target is unknown, a file is malformed, there is no claim, or different claims have one id.
pub fn load(targets: &[impl AsRef<Path>]) -> Result<Vec<Claim>> {
    Ok(select(targets, &[])?.claims)
}

pub struct Selection {
    /// Each carries the warnings of the whole selection.
    pub claims: Vec<Claim>,
    /// Every file that was read, which no output may replace.
    pub files: Vec<PathBuf>,
}

/// With `ids`, only the claims that have one of them.
pub fn select(targets: &[impl AsRef<Path>], ids: &[String]) -> Result<Selection> {
    float_mode::check()?;
    let mut reader = Reader::default();
    let mut seen = HashSet::new();
    for target in targets.iter().map(AsRef::as_ref).filter(|target| seen.insert(target.as_os_str())) {
        reader.add(target)?;
    }
    if targets.is_empty() {
        reader.claims = catalog::full_proof();
        reader.claims.extend(ids.iter().filter_map(|id| catalog::claim(id)).cloned());
    }
    let used: HashSet<&Path> = reader.claims.iter().flat_map(Claim::files).collect();
    let used: Vec<PathBuf> = used.into_iter().map(Path::to_owned).collect();
    reader.warn_of_folders();
    if reader.claims.is_empty() {
        return Err(no_claim(targets, &reader.warnings));
    }
    reader.warn_of_idle_targets(&used);

    let Reader { claims, mut files, warnings, .. } = reader;
    files.extend(used);
    let warnings: Arc<[Warning]> = warnings.into();
    let claims = distinct(picked(claims, ids)?)?.into_iter().map(|claim| claim.with_warnings(&warnings));
    Ok(Selection { claims: claims.collect(), files })
}

/// The warnings may tell why.
fn no_claim(targets: &[impl AsRef<Path>], warnings: &[Warning]) -> Error {
    let place = if let [only] = targets { spelled(only.as_ref()) } else { "any of the targets".to_owned() };
    let error = Error::new(format!("there is no claim in {place}"));
    if warnings.is_empty() {
        return error.help(r#"a claim looks like this: claim "name" { for x in [0, 1]  show x^2 <= x }"#);
    }
    let explain = |error: Error, warning: &Warning| {
        warning.advice().iter().fold(error.help(warning.message()), Error::help)
    };
    warnings.iter().fold(error, explain)
}

fn picked(mut claims: Vec<Claim>, ids: &[String]) -> Result<Vec<Claim>> {
    if let Some(id) = ids.iter().find(|id| claims.iter().all(|claim| claim.id() != *id)) {
        return Err(Error::new(format!("the targets have no claim {}", quoted(id)))
            .maybe_help(suggestion(id, claims.iter().map(Claim::id))));
    }
    claims.retain(|claim| ids.is_empty() || ids.iter().any(|id| id == claim.id()));
    Ok(claims)
}

fn distinct(claims: Vec<Claim>) -> Result<Vec<Claim>> {
    let (mut first_with_id, mut kept) = (HashMap::new(), Vec::new());
    for claim in &claims {
        match first_with_id.entry(claim.id()) {
            Entry::Vacant(free) => kept.push(Claim::clone(free.insert(claim))),
            Entry::Occupied(first) if first.get().says_the_same_as(claim) => {}
            Entry::Occupied(first) => return Err(shared_id(first.get(), claim, "different claims")),
        }
    }
    Ok(kept)
}

/// Reports and certificates know a claim by its id.
pub(super) fn check_ids(claims: &[Claim]) -> Result<()> {
    let mut seen = HashMap::new();
    match claims.iter().find_map(|claim| Some((seen.insert(claim.id(), claim)?, claim))) {
        Some((first, second)) => Err(shared_id(first, second, "claims")),
        None if claims.is_empty() => Err(Error::new("there is no claim in this run")),
        None => Ok(()),
    }
}

fn shared_id(first: &Claim, second: &Claim, claims: &str) -> Error {
    let place = |claim: &Claim| match claim.is_built_in() {
        true => "built in".to_owned(),
        false => format!("at {}", claim.statement().place),
    };
    Error::new(format!("two {claims} have the id {}", quoted(first.id())))
        .help(format!("one is {}, and the other is {}", place(first), place(second)))
        .help("rename one, or give them separate runs")
}
