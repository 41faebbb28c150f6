//! Putting a project on disk, whole, and never over anyone else's files.

use std::{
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

fn entry(path: &str, content: &[u8]) -> String {
    let hash: String = Sha256::digest(content).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{hash}  {path}")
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

fn is_own(manifest: &str, prefix: &str, name: &str, file: &Path) -> bool {
    let stem = match name.rsplit_once('.') {
        Some((stem, "aux")) => stem.strip_prefix('.'),
        Some((stem, extension)) => Some(stem).filter(|_| BUILT_FROM_SOURCE.contains(&extension)),
        None => None,
    };
    let is_source = |stem| {
        ["Origins", "Assumptions"].contains(&stem) || manifest.lines().any(|line| line.ends_with(&format!("  {prefix}{stem}.v")))
    };
    let is_listed =
        |content: Vec<u8>| manifest.lines().any(|line| line == entry(&format!("{prefix}{name}"), &content));
    manifest.contains("  Claims.v\n")
        && (BUILT.contains(&name) || stem.is_some_and(is_source) || fs::read(file).is_ok_and(is_listed))
}

/// What Coq has made of the checker stays if the checker is the same, since it takes a while.
pub fn save(folder: &Path, files: &[(String, String)]) -> Result<()> {
    let earlier = check_folder(folder)?;
    let is_there = |(path, text): &&(String, String)| {
        fs::read(folder.join(path)).is_ok_and(|old| old == text.as_bytes())
    };
    let keeps_checker =
        files.iter().filter(|file| file.0.starts_with("Checker/")).all(|file| is_there(&file));
    let is_kept = |path: &Path| keeps_checker && path.starts_with(folder.join("Checker"));
    let manifest: String = files.iter().map(|(path, text)| entry(path, text.as_bytes()) + "\n").collect();
    let write = || -> io::Result<()> {
        fs::create_dir_all(folder)?;
        // All is written before anything is replaced.
        let draft = tempfile::tempdir_in(folder)?;
        let all = files.iter().map(|(path, text)| (&**path, text)).chain([(MANIFEST, &manifest)]);
        let new: Vec<_> = all.filter(|file| !is_kept(&folder.join(file.0))).zip(0..).collect();
        new.iter().try_for_each(|((_, text), number): &(_, u32)| {
            fs::write(draft.path().join(number.to_string()), text)
        })?;
        earlier.iter().filter(|path| !is_kept(path)).try_for_each(fs::remove_file)?;
        new.iter().try_for_each(|((path, _), number)| {
            let path = folder.join(path);
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::rename(draft.path().join(number.to_string()), path)
        })
    };
    write().map_err(|cause| cannot_write(folder, cause))
}
