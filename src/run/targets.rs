//! From the names that users give to claims.

use std::{
    collections::{HashMap, HashSet, hash_map::Entry},
    fs,
    path::{Path, PathBuf},
};

use super::{
    Claim, catalog,
    claim::{self, Origin, has_extension},
};
use crate::base::{
    Error, Result, Source, limits,
    text::{quoted, suggestion},
};

/// The claims of some targets, each once, in their order. No target means the 28 claims of the full proof.
///
/// A target is a lemma (`16`), a claim (`31.2`), a group (`draft`, `revised`, `side`, `errata`), or the path
/// of a file or of a folder of `.lemma` and `.smt2` files. A built-in name comes first, so a file named `16`
/// is `./16`.
///
/// # Errors
///
/// If a target is unknown, a file is malformed, there is no claim, or different claims have one id.
pub fn load(targets: &[impl AsRef<Path>]) -> Result<Vec<Claim>> {
    Ok(select(targets, &[])?.claims)
}

pub struct Selection {
    pub claims: Vec<Claim>,
    /// Every file that was read, which no output may replace.
    pub files: Vec<PathBuf>,
    /// Targets that were taken as built in, though a file has the same name.
    pub hidden_files: Vec<String>,
}

/// With `ids`, only the claims that have one of them.
pub fn select(targets: &[impl AsRef<Path>], ids: &[String]) -> Result<Selection> {
    let mut selection = Selection { claims: Vec::new(), files: Vec::new(), hidden_files: Vec::new() };
    for target in targets {
        selection.add(target.as_ref())?;
    }
    if targets.is_empty() {
        selection.claims = catalog::full_proof();
        selection.claims.extend(ids.iter().filter_map(|id| catalog::claim(id)).cloned());
    }
    if selection.claims.is_empty() {
        let place = match targets {
            [only] => only.as_ref().display().to_string(),
            _ => "any of the targets".to_owned(),
        };
        return Err(Error::new(format!("there is no claim in {place}"))
            .help(r#"a claim looks like this: claim "name" { for x in [0, 1]  show x^2 <= x }"#));
    }
    let used: HashSet<&Path> = selection.claims.iter().flat_map(Claim::files).collect();
    selection.files.extend(used.into_iter().map(Path::to_owned));
    selection.claims = distinct(picked(selection.claims, ids)?)?;
    Ok(selection)
}

impl Selection {
    fn add(&mut self, target: &Path) -> Result<()> {
        let name = target.to_string_lossy();
        let is_path = target.symlink_metadata().is_ok() && catalog::is_newer_name(&name);
        if !is_path && let Some(claims) = catalog::select(&name) {
            // A folder of this name is more likely a run's output than its input.
            self.hidden_files.extend(target.is_file().then(|| name.into_owned()));
            self.claims.extend(claims);
            return Ok(());
        }
        match target.symlink_metadata() {
            Ok(_) if target.is_dir() => files_in(target)?.iter().try_for_each(|file| self.add_file(file)),
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Err(unknown_target(target)),
            _ => self.add_file(target),
        }
    }

    fn add_file(&mut self, path: &Path) -> Result<()> {
        self.claims.extend(claim::read(&Source::open(path, limits::FILE_BYTES)?, Origin::File(path))?);
        self.files.push(path.to_owned());
        Ok(())
    }
}

/// In the order of their names. Hidden files are editors' locks and the like.
fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = entries(folder)?;
    files.retain(|path| (has_extension(path, "lemma") || has_extension(path, "smt2")) && !path.is_dir());
    Ok(files)
}

/// What a folder holds that is not hidden, in the order of the names.
pub(super) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let listing =
        listing.map_err(|cause| Error::new(format!("cannot read {}: {cause}", folder.display())))?;
    let visible = listing.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}

fn unknown_target(target: &Path) -> Error {
    let name = target.to_string_lossy();
    let folder = target.parent().unwrap_or(Path::new(""));
    let is_bare = folder.as_os_str().is_empty();
    let neighbours = files_in(if is_bare { Path::new(".") } else { folder }).unwrap_or_default();
    let neighbours: Vec<String> = neighbours
        .iter()
        .filter_map(|path| Some(folder.join(path.file_name()?).display().to_string()))
        .collect();
    let known = || neighbours.iter().map(String::as_str).chain(catalog::names().map(|name| -> &str { name }));
    // `mine` for `mine.lemma`, and `lemma16` for `16`.
    let meant = [
        format!("{name}.lemma"),
        format!("{name}.smt2"),
        name.trim_start_matches(|c: char| !c.is_ascii_digit()).to_owned(),
    ];
    let meant = meant.iter().find(|meant| known().any(|known| known == *meant));
    let near = suggestion(meant.map_or(&name, String::as_str), known());
    let is_path = !is_bare || has_extension(target, "lemma") || has_extension(target, "smt2");
    if is_path {
        return Error::new(format!("cannot read {name}: there is no such file or folder")).maybe_help(near);
    }
    Error::new(format!("unknown target {}: it is no lemma, claim, group or file", quoted(&name)))
        .maybe_help(near)
        .help("`boxproof list` shows what is built in, and `--claim ID` picks a claim from a file")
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
            Entry::Occupied(first) if first.get().digest() == claim.digest() => {}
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
