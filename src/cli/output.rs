//! Standard output, standard error and files that are written whole or not at all.

use std::{
    fmt::Display,
    fs,
    io::{self, BufWriter, ErrorKind, Write},
    path::{Path, is_separator},
};

use super::terminal;
use crate::{
    report::Tone,
    trusted::base::{Error, Result, Warning},
};

/// Writes results to standard output. A reader that has stopped listening is no error.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

pub fn print(text: &str) -> Result<()> {
    print_with(|out| out.write_all(text.as_bytes()))
}

/// Writes a message to standard error. If that fails, there is nowhere left to say so.
pub fn tell(message: impl Display) {
    let message = message.to_string();
    let painted = [("error:", Tone::Bad), ("warning:", Tone::Doubt)].into_iter().find_map(|(word, tone)| {
        message.strip_prefix(word).map(|rest| terminal::paint_for_messages().toned(tone, word) + rest)
    });
    let _ = writeln!(io::stderr(), "{}", painted.unwrap_or(message));
}

pub fn warn(warning: impl AsRef<str>) {
    tell(Warning::new(warning));
}

/// Replaces the file at `path` in one step, once all of it is on disk.
pub fn save_with(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, write).map_err(|cause| cannot_write(path, cause))
}

pub fn save(path: &Path, text: &str) -> Result<()> {
    save_with(path, |out| out.write_all(text.as_bytes()))
}

/// Refuses an output path that cannot be written, or that is an input, before the work starts.
pub fn check_destination<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let real = fs::canonicalize(path).ok();
    let cause = if path.is_dir() {
        "it is a folder"
    } else if !folder_of(path).is_dir() {
        "its folder does not exist"
    } else if real.is_some() && inputs.into_iter().any(|input| fs::canonicalize(input).ok() == real) {
        "it is an input of this run"
    } else if path.as_os_str().as_encoded_bytes().last().is_some_and(|&last| is_separator(last.into())) {
        "it names a folder"
    } else if is_device(path) {
        return Ok(());
    } else {
        let draft = tempfile::NamedTempFile::new_in(folder_of(real.as_deref().unwrap_or(path)));
        return draft.map(drop).map_err(|cause| cannot_write(path, cause.kind()));
    };
    Err(cannot_write(path, cause))
}

/// Whether saving to one path would replace what was saved to the other.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    let in_folder = |path: &Path| Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?));
    let real = |path: &Path| fs::canonicalize(path).ok().or_else(|| in_folder(path));
    !is_device(a) && real(a) == real(b)
}

pub fn cannot_write(path: &Path, cause: impl Display) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// Or a pipe.
fn is_device(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let fill = |file: &fs::File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    if is_device(path) {
        // It has to stay what it is.
        return fill(&fs::File::create(path)?);
    }
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // `File::create_new` gives the usual permissions, where a temporary file's are private.
    let draft = tempfile::Builder::new().make_in(folder_of(path), |name| fs::File::create_new(name))?;
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
