//! Putting a project on disk, whole, and never over anyone else's files.

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
};

use sha2::{Digest, Sha256};

use crate::trusted::base::{Error, Result, text::printable};

/// Lists each file of an export after its hash, so that a later export can tell that it may replace it.
const MANIFEST: &str = ".exported";
/// What `make` leaves beside a file `NAME.v`, and what else.
const BUILT_FROM_SOURCE: [&str; 4] = ["vo", "vok", "vos", "glob"];
const BUILT: [&str; 11] = [
    MANIFEST,
    "audited.txt",
    "Assumptions.v",
    "assumptions.txt",
    "origins.txt",
    "Origins.v",
    "Origins.out",
    ".lia.cache",
    ".nia.cache",
    ".nra.cache",
    ".lra.cache",
];

pub fn hash(content: &[u8]) -> String {
    Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn entry(path: &str, content: &[u8]) -> String {
    format!("{}  {path}", hash(content))
}

fn cannot_write(folder: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot write to {}: {cause}", folder.display()))
}

/// The files of an earlier export in the folder. It is an error if anything else is there.
pub fn check_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    if folder.symlink_metadata().is_err() {
        return Ok(Vec::new());
    }
    let manifest = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
    let (mut own, mut pending) = (Vec::new(), vec![String::new()]);
    while let Some(prefix) = pending.pop() {
        let entries = fs::read_dir(folder.join(&prefix)).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut entries = entries.map_err(|cause| cannot_write(folder, cause))?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for found in entries {
            let name = found.file_name().to_string_lossy().into_owned();
            let (path, kind) =
                (format!("{prefix}{name}"), found.file_type().map_err(|cause| cannot_write(folder, cause))?);
            if kind.is_dir() && ["Checker", "Proofs", "Geometry"].contains(&&*path) {
                pending.push(format!("{path}/"));
            } else if kind.is_file() && is_own(&manifest, &prefix, &name, &found.path()) {
                own.push(found.path());
            } else {
                let cause = format!("{} in it is not from an export, or has been changed", printable(&path));
                return Err(cannot_write(folder, cause).help("name a folder that is new or empty"));
            }
        }
    }
    Ok(own)
}

/// The name of the file that Coq makes this one from.
fn source_of(name: &str) -> Option<String> {
    let stem = match name.rsplit_once('.')? {
        (stem, "aux") => stem.strip_prefix('.')?,
        (stem, extension) if BUILT_FROM_SOURCE.contains(&extension) => stem,
        _ => return None,
    };
    Some(format!("{stem}.v"))
}

fn is_own(manifest: &str, prefix: &str, name: &str, file: &Path) -> bool {
    let is_source = |source: String| {
        BUILT.contains(&&*source)
            || manifest.lines().any(|line| line.ends_with(&format!("  {prefix}{source}")))
    };
    let is_listed =
        |content: Vec<u8>| manifest.lines().any(|line| line == entry(&format!("{prefix}{name}"), &content));
    manifest.contains("  Claims.v\n")
        && (BUILT.contains(&name)
            || source_of(name).is_some_and(is_source)
            || fs::read(file).is_ok_and(is_listed))
}

/// A file that is the same as before stays, with what Coq has made of it. So `make` redoes only what has changed.
pub fn save(folder: &Path, files: &[(String, String)]) -> Result<()> {
    let earlier = check_folder(folder)?;
    let manifest = files.iter().map(|(path, text)| entry(path, text.as_bytes()) + "\n").collect();
    let manifest = (MANIFEST.to_owned(), manifest);
    let (same, new): (Vec<_>, Vec<_>) = (files.iter().chain([&manifest]))
        .map(|(path, text)| (folder.join(path), text))
        .partition(|(path, text)| fs::read(path).is_ok_and(|old| old == text.as_bytes()));
    let same: HashSet<PathBuf> = same.into_iter().map(|file| file.0).collect();
    let is_kept = |path: &Path| {
        let source = path.file_name().and_then(|name| source_of(&name.to_string_lossy()));
        same.contains(path) || source.is_some_and(|source| same.contains(&path.with_file_name(source)))
    };
    let write = || -> io::Result<()> {
        fs::create_dir_all(folder)?;
        // All is written before anything is replaced.
        let drafts = tempfile::tempdir_in(folder)?;
        let draft = |number: usize| drafts.path().join(number.to_string());
        for (number, (_, text)) in new.iter().enumerate() {
            fs::write(draft(number), text)?;
        }
        earlier.iter().filter(|path| !is_kept(path)).try_for_each(fs::remove_file)?;
        for (number, (path, _)) in new.iter().enumerate() {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::rename(draft(number), path)?;
        }
        Ok(())
    };
    write().map_err(|cause| cannot_write(folder, cause))
}
