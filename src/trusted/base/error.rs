//! Bad input, with the line that caused it.

use std::{fmt, ops::Range};

use codespan_reporting::{
    diagnostic::{Diagnostic, Label, Severity},
    files::{self, Files},
    term,
};

use super::{Place, text::printable};

/// Bad input or bad usage. Its `Display` names each cause and quotes its line, if there is one.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    message: String,
    excerpt: Option<Excerpt>,
    help: Vec<String>,
    kind: Kind,
    /// The other errors of the same input.
    others: Vec<Error>,
}

/// What a reader does about an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Ordinary,
    /// The input may be right, but asks for something that is not built.
    Unsupported,
    /// Nothing more is read.
    Fatal,
    /// It follows from an error that is reported already.
    Noted,
}

impl Error {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        let (message, help, others) = (printable(message.as_ref()), Vec::new(), Vec::new());
        Self(Box::new(Details { message, excerpt: None, help, kind: Kind::Ordinary, others }))
    }

    pub(crate) fn noted() -> Self {
        let mut error = Self::new("the input has an error");
        error.0.kind = Kind::Noted;
        error
    }

    pub(crate) fn fatal(mut self) -> Self {
        self.0.kind = Kind::Fatal;
        self
    }

    pub(crate) fn unsupported(mut self) -> Self {
        self.0.kind = Kind::Unsupported;
        self
    }

    /// Whether the input is itself at fault, and not just beyond what is built or beyond a limit.
    pub(crate) fn is_a_mistake(&self) -> bool {
        self.0.kind == Kind::Ordinary
    }

    /// The cause, and then each piece of advice.
    pub(crate) fn sentences(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.0.message).chain(&self.0.help).map(String::as_str)
    }

    pub(super) fn kind(&self) -> Kind {
        self.0.kind
    }

    pub(super) fn repeats(&self, other: &Self) -> bool {
        self.0.message == other.0.message && self.position() == other.position()
    }

    /// One error that shows them all, in the order of their places.
    pub(super) fn joined(mut errors: Vec<Self>) -> Option<Self> {
        errors.sort_by(|a, b| {
            (a.position().is_none(), a.position()).cmp(&(b.position().is_none(), b.position()))
        });
        let mut errors = errors.into_iter();
        let mut first = errors.next()?;
        first.0.others.extend(errors);
        Some(first)
    }

    /// The file, the line and the column.
    pub(crate) fn position(&self) -> Option<(&str, usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (&*excerpt.file, excerpt.line, excerpt.column))
    }

    pub(crate) fn at(place: &Place, message: impl AsRef<str>) -> Self {
        Self::new(message).or_at(place)
    }

    /// Gives the error a place, unless it has one.
    pub(crate) fn or_at(mut self, place: &Place) -> Self {
        if self.0.kind != Kind::Noted {
            self.0.excerpt.get_or_insert_with(|| Excerpt::new(place));
        }
        self
    }

    pub(crate) fn help(self, advice: impl AsRef<str>) -> Self {
        self.maybe_help(Some(advice))
    }

    pub(crate) fn maybe_help(mut self, advice: Option<impl AsRef<str>>) -> Self {
        self.0.help.extend(advice.map(|advice| printable(advice.as_ref())));
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, excerpt, help, others, .. } = &*self.0;
        write_diagnostic(f, Severity::Error, message, excerpt.as_ref(), help)?;
        others.iter().try_for_each(|other| write!(f, "\n\n{other}"))
    }
}

pub(super) fn write_diagnostic(
    f: &mut fmt::Formatter<'_>,
    severity: Severity,
    message: &str,
    excerpt: Option<&Excerpt>,
    help: &[String],
) -> fmt::Result {
    let Some(excerpt) = excerpt else {
        write!(f, "{}: {message}", if severity == Severity::Error { "error" } else { "warning" })?;
        return help.iter().try_for_each(|advice| write!(f, "\n  = {advice}"));
    };
    let diagnostic = Diagnostic::new(severity)
        .with_message(message)
        .with_label(Label::primary((), excerpt.marked.clone()))
        .with_notes(help.to_vec());
    let text = term::emit_into_string(&term::Config::default(), excerpt, &diagnostic);
    f.write_str(text.map_err(|_| fmt::Error)?.trim_end())
}

impl std::error::Error for Error {}

/// The part of one line around a place. A generated file can be a single line of megabytes.
#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    file: String,
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl Excerpt {
    const CONTEXT: usize = 70;

    pub fn new(place: &Place) -> Self {
        let (line, column) = place.line_and_column();
        let shown = |part: &str| printable(&part.replace('\t', " "));
        let (before, rest) = place.source.text.split_at(place.span.start);
        let before = before.rsplit('\n').next().unwrap_or_default();
        let rest = rest.split('\n').next().unwrap_or_default();
        let start = before.char_indices().nth_back(Self::CONTEXT).map_or(0, |(at, _)| at);
        let end = rest.char_indices().nth(Self::CONTEXT).map_or(rest.len(), |(at, _)| at);
        let (inside, after) = rest[..end].split_at(place.span.len().min(end));

        let mut text = format!("{}{}", if start > 0 { "…" } else { "" }, shown(&before[start..]));
        let marked_from = text.len();
        text += &shown(inside);
        let marked = marked_from..text.len();
        text += &shown(after);
        if end < rest.len() {
            text.push('…');
        }
        Self { file: printable(&place.source.name), line, column, text, marked }
    }
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.file)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _byte: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _line: usize) -> Result<usize, files::Error> {
        Ok(self.line)
    }

    fn column_number(&'a self, (): (), _line: usize, _byte: usize) -> Result<usize, files::Error> {
        Ok(self.column)
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, files::Error> {
        match line {
            0 => Ok(0..self.text.len()),
            given => Err(files::Error::LineTooLarge { given, max: 0 }),
        }
    }
}
