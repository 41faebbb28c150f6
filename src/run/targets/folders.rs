//! The files of claims in a folder, and those that taking it as a target would pass over.

use std::{
    collections::HashSet,
    fs,
    path::{Path, PathBuf},
};

use crate::{
    run::claim::{self, Origin, has_extension},
    trusted::base::{Error, Result, Source, limits},
};

pub fn is_named_for_claims(path: &Path) -> bool {
    has_extension(path, "lemma") || has_extension(path, "smt2")
}

/// Whether a folder as a target stands for its subfolders too.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Depth {
    #[default]
    Flat,
    Recursive,
}

/// In the order of their names. Hidden files are editors' locks and the like.
pub fn files_in(folder: &Path, depth: Depth) -> Result<Vec<PathBuf>> {
    let mut files = match depth {
        Depth::Flat => entries(folder)?,
        Depth::Recursive => files_below(folder)?,
    };
    files.retain(|path| is_named_for_claims(path) && !path.is_dir());
    Ok(files)
}

/// All in and below a folder that is neither hidden nor a folder itself. Links may lead in a circle.
pub fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut pending = vec![folder.to_owned()];
    let mut seen = HashSet::new();
    while let Some(path) = pending.pop() {
        if !path.is_dir() {
            files.push(path);
        } else if seen.insert(path.canonicalize().ok()) {
            pending.extend(entries(&path)?.into_iter().rev());
        }
    }
    Ok(files)
}

/// What a folder holds that is not hidden, in the order of the names.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = all_entries(folder)?;
    paths.retain(|path| !is_hidden(path));
    Ok(paths)
}

fn all_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).and_then(Iterator::collect::<std::io::Result<Vec<_>>>);
    let listing =
        listing.map_err(|cause| Error::new(format!("cannot read {}: {cause}", folder.display())))?;
    let mut paths: Vec<PathBuf> = listing.iter().map(fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// The targets that would bring in the claims in and below a folder which are in none of the files `taken`.
///
/// Those are true paths, since links may lead to a file in two ways, or in a circle.
pub fn passed_over(folder: &Path, taken: &HashSet<PathBuf>) -> Vec<PathBuf> {
    let is_missed = |file: &&PathBuf| {
        file.is_file()
            && file.canonicalize().is_ok_and(|real| !taken.contains(&real))
            && may_hold_claims(file)
    };
    let (mut targets, mut pending, mut seen) = (Vec::new(), vec![folder.to_owned()], HashSet::new());
    while let Some(folder) = pending.pop() {
        if !seen.insert(folder.canonicalize().ok()) {
            continue;
        }
        let paths = all_entries(&folder).unwrap_or_default();
        let plain = paths.iter().filter(|path| is_named_for_claims(path) && !is_hidden(path));
        let odd = paths.iter().filter(|path| is_nearly_named_for_claims(path));
        targets.extend(plain.into_iter().find(is_missed).map(|_| folder));
        targets.extend(odd.filter(is_missed).cloned());
        pending.extend(paths.into_iter().rev().filter(|path| !is_hidden(path) && path.is_dir()));
    }
    targets
}

/// Hidden, or saved as `a.lemma.txt`, as some editors do unasked.
fn is_nearly_named_for_claims(path: &Path) -> bool {
    (is_hidden(path) && is_named_for_claims(path))
        || (has_extension(path, "txt") && is_named_for_claims(&path.with_extension("")))
}

/// A file with an error may have been meant to, unless it is hidden.
fn may_hold_claims(file: &Path) -> bool {
    let read = Source::open(file, limits::FILE_BYTES).and_then(|text| claim::read(&text, Origin::File(file)));
    read.map_or(!is_hidden(file), |(claims, _)| !claims.is_empty())
}
