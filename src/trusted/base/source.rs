//! Users' files as text, whatever their encoding and line ends, and places in them.

use std::{fmt, fs::File, io::Read, ops::Range, path::Path, sync::Arc};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Error, Result, text};

/// A decoded file. Its lines end in `\n`.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Where a `\n` stands for a lone carriage return, in a file whose lines do not all end in one.
    pub lone_returns: Vec<usize>,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Arc<Self> {
        let text = text.trim_start_matches('\u{feff}');
        // DOS editors end a file with Ctrl-Z.
        let text = text.strip_suffix('\u{1a}').unwrap_or(text);
        // A file that went through a line-end conversion twice has CR CR LF.
        let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
        let is_mixed = text.contains('\n') || !text.ends_with('\r');
        let lone_returns = text.match_indices('\r').map(|(at, _)| at).filter(|_| is_mixed).collect();
        Arc::new(Self { name: name.to_owned(), text: text.replace('\r', "\n"), lone_returns })
    }

    pub fn open(path: &Path, max_bytes: u64) -> Result<Arc<Self>> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
        Self::read(&name, file, max_bytes)
    }

    pub fn read(name: &str, reader: impl Read, max_bytes: u64) -> Result<Arc<Self>> {
        let mut bytes = Vec::new();
        let read = reader.take(max_bytes + 1).read_to_end(&mut bytes);
        read.map_err(|cause| Error::new(format!("cannot read {name}: {cause}")))?;
        if bytes.len() as u64 > max_bytes {
            return Err(Error::new(format!("{name} is larger than the limit of {} MiB", max_bytes >> 20)));
        }
        let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
        match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            Some(text) if !text.contains('\0') => Ok(Self::new(name, &text)),
            Some(_) => Err(Error::new(format!("{name} holds zero bytes, so it is binary or UTF-32"))),
            None => Err(Error::new(format!("{name} starts as {} but does not go on so", encoding.name()))),
        }
        .map_err(|error| error.help("save it as text in UTF-8"))
    }

    pub fn place(self: &Arc<Self>, span: Range<usize>) -> Place {
        Place { source: Arc::clone(self), span }
    }
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte. What is not UTF-8 is taken as Windows-1252.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    if 4 * zeros(1) > head.len() {
        UTF_16LE
    } else if 4 * zeros(0) > head.len() {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// A stretch of a file, in bytes of its decoded text.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Place {
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }

    /// Both count from 1, and the column counts characters.
    pub fn line_and_column(&self) -> (usize, usize) {
        let before = &self.source.text[..self.span.start];
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        write!(f, "{}:{line}:{column}", text::printable(&self.source.name))
    }
}
