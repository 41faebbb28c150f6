//! Files that are written whole or not at all.
//!
//! The text goes to a hidden draft beside the destination, which then takes the destination's name. A process holds a
//! lock on its draft, so a draft without one is what a killed process has left.

use std::{
    ffi::OsStr,
    fmt::Display,
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::trusted::base::{Error, Result};

/// Replaces the file at `path` in one step, once all of it is on disk.
pub fn save_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, write).map_err(|cause| cannot_write(path, cause))
}

pub fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// Or a pipe.
pub fn is_device(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where a write to `path` ends up, past any link.
pub fn destination(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// How the names of the hidden files beside a destination start. A hash keeps them short.
pub fn hidden_prefix(destination: &Path) -> String {
    let hash = Sha256::digest(destination.file_name().unwrap_or_default().as_encoded_bytes());
    let digits: String = hash.iter().take(6).map(|byte| format!("{byte:02x}")).collect();
    format!(".boxproof-{digits}")
}

/// A new draft for this destination. It is deleted when it is dropped.
pub fn draft_for(destination: &Path) -> io::Result<NamedTempFile> {
    let prefix = hidden_prefix(destination) + ".draft-";
    remove_abandoned(folder_of(destination), &prefix);
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    let create = |name: &Path| File::create_new(name);
    let draft = tempfile::Builder::new().prefix(&prefix).make_in(folder_of(destination), create)?;
    // Where the file system has no locks, no draft is ever taken for abandoned.
    let _ = draft.as_file().try_lock();
    Ok(draft)
}

/// A draft that cannot be removed only takes room, so failures are passed over.
fn remove_abandoned(folder: &Path, prefix: &str) {
    let is_draft = |name: &OsStr| name.as_encoded_bytes().starts_with(prefix.as_bytes());
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    for path in entries.filter(|entry| is_draft(&entry.file_name())).map(|entry| entry.path()) {
        if path.is_file() && File::options().write(true).open(&path).is_ok_and(|file| file.try_lock().is_ok())
        {
            let _ = fs::remove_file(path);
        }
    }
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    if is_device(path) {
        // It has to stay what it is.
        return fill(&File::create(path)?);
    }
    let path = &destination(path);
    let draft = draft_for(path)?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
