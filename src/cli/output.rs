//! Standard output, standard error and files.

use std::{
    fmt::Display,
    io::{self, BufWriter, ErrorKind, Write},
    path::Path,
};

use super::terminal;
use crate::{
    files::save_with,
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

pub fn save(path: &Path, text: &str) -> Result<()> {
    save_with(path, |out| out.write_all(text.as_bytes()))
}
