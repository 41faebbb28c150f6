//! Refusing a place to write to, before the work starts: it cannot be written, or writing would destroy something.

use std::{
    fs::{self, File, TryLockError},
    path::{Path, PathBuf, is_separator},
};

use crate::{
    files::{self, cannot_write, folder_of, is_device},
    run::targets::is_named_for_claims,
    trusted::base::Result,
};

/// Tests all the outputs of one run, against its inputs and against each other.
pub fn check(outputs: &[&Path], inputs: &[PathBuf]) -> Result<()> {
    for (position, path) in outputs.iter().enumerate() {
        check_writable(path)?;
        if inputs.iter().any(|input| is_one_file(path, input)) {
            return Err(cannot_write(path, "it is an input of this run"));
        }
        if is_named_for_claims(path) {
            let advice = "the flag takes the name of the file to write, and targets come after that";
            return Err(cannot_write(path, "it is named like a file of claims").help(advice));
        }
        let real = files::destination(path);
        if is_named_for_claims(&real) {
            return Err(cannot_write(path, format!("it is a link to {}, a file of claims", real.display())));
        }
        if path.as_os_str() == "-" {
            return Err(cannot_write(path, "the flag takes a file's name, such as /dev/stdout"));
        }
        if outputs[..position].iter().any(|earlier| is_one_destination(earlier, path)) {
            return Err(cannot_write(path, "two flags name it"));
        }
    }
    Ok(())
}

fn check_writable(path: &Path) -> Result<()> {
    let cause = if path.is_dir() {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "its folder does not exist"
    } else if path.as_os_str().as_encoded_bytes().last().is_some_and(|&last| is_separator(last.into())) {
        "it names a folder"
    } else if is_device(path) {
        return Ok(());
    } else {
        let draft = files::draft_for(&files::destination(path));
        return draft.map(drop).map_err(|cause| cannot_write(path, cause.kind()));
    };
    Err(cannot_write(path, cause))
}

/// Whether both paths lead to one regular file, through links of either kind or through `/dev/stdin`.
pub fn is_one_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| fs::metadata(path).ok().as_ref().map(inode);
    #[cfg(not(unix))]
    let identity = |path: &Path| fs::canonicalize(path).ok();
    a.is_file() && identity(a) == identity(b)
}

#[cfg(unix)]
fn inode(file: &fs::Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino())
}

/// Whether saving to one path would replace what was saved to the other.
fn is_one_destination(a: &Path, b: &Path) -> bool {
    let in_folder = |path: &Path| Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    let real = |path: &Path| fs::canonicalize(path).ok().or_else(|| in_folder(path));
    !is_device(a) && real(a) == real(b)
}

/// Keeps other runs away from a destination. The system frees it when the process ends, however it ends.
pub struct Lock {
    path: PathBuf,
    _held: File,
}

impl Lock {
    /// `None` if another process has it. The lock is on a hidden file beside the destination, since each save
    /// replaces the destination itself.
    pub fn take(destination: &Path) -> Result<Option<Self>> {
        let real = files::destination(destination);
        let path = real.with_file_name(files::hidden_prefix(&real) + ".lock");
        loop {
            let opened = File::options().create(true).append(true).open(&path);
            let file = opened.map_err(|cause| cannot_write(destination, cause))?;
            // A file system that has no locks gives another error, and is no reason to refuse the work.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Ok(None);
            }
            // The last holder may have deleted the file between our opening and our locking it.
            #[cfg(unix)]
            if file.metadata().ok().as_ref().map(inode) != fs::metadata(&path).ok().as_ref().map(inode) {
                continue;
            }
            return Ok(Some(Self { path, _held: file }));
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
