//! All errors of a file, so that one run reports them.

use super::{Error, Result, error::Kind};

/// After this many, the rest of the input is not looked at.
const MOST: usize = 100;

/// A reader notes an error here and goes on. Whatever it builds after that is thrown away by [`Self::finish`].
#[derive(Default)]
pub struct Faults {
    errors: Vec<Error>,
    is_closed: bool,
}

impl Faults {
    /// It fails if the reader is to stop.
    pub fn note(&mut self, error: Error) -> Result<()> {
        let kind = error.kind();
        if kind != Kind::Noted && !self.is_closed && !self.errors.iter().any(|known| known.repeats(&error)) {
            self.errors.push(error);
        }
        self.is_closed |= kind == Kind::Fatal || self.errors.len() >= MOST;
        if self.is_closed { Err(Error::noted()) } else { Ok(()) }
    }

    /// The value, or else `None` with the error noted.
    pub fn keep<T>(&mut self, result: Result<T>) -> Result<Option<T>> {
        result.map(Some).or_else(|error| self.note(error).map(|()| None))
    }

    /// The result, if nothing was noted.
    pub fn finish<T>(mut self, result: Result<T>) -> Result<T> {
        let value = self.keep(result).ok().flatten();
        let is_cut_short = self.errors.len() >= MOST;
        self.errors.extend(is_cut_short.then(|| Error::new(format!("stopped after {MOST} errors"))));
        match Error::joined(self.errors) {
            Some(error) => Err(error),
            None => value.ok_or_else(Error::noted),
        }
    }
}
