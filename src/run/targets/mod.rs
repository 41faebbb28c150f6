//! From the names that users give to claims.

mod folders;
mod ids;
mod reader;

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    sync::Arc,
};

use self::reader::{Reader, spelled};
pub(super) use self::{folders::files_below, ids::check_ids};
pub use self::{
    folders::{Depth, is_named_for_claims},
    reader::STANDARD_INPUT_FILE,
};
use super::{Claim, catalog};
use crate::trusted::base::{
    Error, Result, Warning, float_mode,
    text::{quoted, suggestion},
};

/// The claims of some targets, each once, in their order. No target means the 28 claims of the two suites.
///
/// A target is a lemma (`16`), a claim (`31.2`), a group (`draft`, `revised`, `side`, `tight`, `all`,
/// `theorem`, `errata`), the path of a file or of a folder of `.lemma` and `.smt2` files, or `-` for standard
/// input. What is passed over gets a warning, which [`Claim::warnings`] and the claims'
/// [`Report`](crate::Report) have.
///
/// # Errors
///
/// If a target is unknown, a file is malformed, there is no claim, or different claims have one id.
pub fn load(targets: &[impl AsRef<Path>]) -> Result<Vec<Claim>> {
    Ok(select(targets, &[], Depth::Flat)?.claims)
}

pub struct Selection {
    /// Each carries the warnings of the whole selection.
    pub claims: Vec<Claim>,
    /// Every file that was read, which no output may replace.
    pub files: Vec<PathBuf>,
    /// Whether different claims have one id in their files.
    pub has_namesakes: bool,
}

/// With `ids`, only the claims that have one of them.
pub fn select(targets: &[impl AsRef<Path>], ids: &[String], depth: Depth) -> Result<Selection> {
    float_mode::check()?;
    let mut reader = Reader::new(depth);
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
    let named = if depth == Depth::Recursive { ids::told_apart(&claims) } else { claims.clone() };
    let picked = picked(&claims, named, ids)?;
    let mut names = HashMap::new();
    let has_namesakes =
        picked.iter().any(|(written, claim)| *names.entry(written).or_insert(claim.id()) != claim.id());
    let claims = ids::distinct(picked.into_iter().map(|(_, claim)| claim).collect())?;
    let claims = claims.into_iter().map(|claim| claim.with_warnings(&warnings)).collect();
    Ok(Selection { claims, files, has_namesakes })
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

/// An id picks a claim by the name in its file, or by the one that it has in the run.
fn picked(written: &[Claim], named: Vec<Claim>, ids: &[String]) -> Result<Vec<(String, Claim)>> {
    let mut claims: Vec<_> = written.iter().map(|claim| claim.id().to_owned()).zip(named).collect();
    let answers_to = |(written, claim): &(String, Claim), id: &String| id == written || id == claim.id();
    if let Some(id) = ids.iter().find(|id| !claims.iter().any(|claim| answers_to(claim, id))) {
        return Err(Error::new(format!("the targets have no claim {}", quoted(id)))
            .maybe_help(suggestion(id, claims.iter().map(|(_, claim)| claim.id()))));
    }
    claims.retain(|claim| ids.is_empty() || ids.iter().any(|id| answers_to(claim, id)));
    Ok(claims)
}
