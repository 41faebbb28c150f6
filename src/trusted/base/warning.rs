//! Input that is read, but may not mean what its author thinks.

use std::fmt;

use codespan_reporting::diagnostic::Severity;

use super::{
    Place,
    error::{Excerpt, write_diagnostic},
    text::printable,
};

/// It changes no verdict. Its `Display` names the cause and quotes the line, if there is one.
#[derive(Clone, Debug)]
pub struct Warning {
    message: String,
    place: Option<Place>,
    advice: Vec<String>,
}

impl Warning {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        Self { message: printable(message.as_ref()), place: None, advice: Vec::new() }
    }

    pub(crate) fn at(place: &Place, message: impl AsRef<str>) -> Self {
        Self { place: Some(place.clone()), ..Self::new(message) }
    }

    pub(crate) fn help(mut self, advice: impl AsRef<str>) -> Self {
        self.advice.push(printable(advice.as_ref()));
        self
    }

    /// What may be amiss, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(crate) fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }

    /// What to do about it.
    pub fn advice(&self) -> &[String] {
        &self.advice
    }
}

/// Two readings of one file give equal warnings.
impl PartialEq for Warning {
    fn eq(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|w| w.place().map(|place| (&place.source.name, &place.span)));
        (&self.message, own) == (&other.message, others)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let excerpt = self.place().map(Excerpt::new);
        write_diagnostic(f, Severity::Warning, &self.message, excerpt.as_ref(), &self.advice)
    }
}
