//! The steps of a proof, one at a time.

use std::io;

use super::Spool;

const READ_BYTES: u64 = 8 << 10;
const MAX_WORD_BYTES: usize = 64 << 20;

/// A clone goes on from the same place by itself.
#[derive(Clone)]
pub struct Words<'a> {
    spool: &'a Spool,
    /// How much of the spool has come into the buffer.
    offset: u64,
    buffer: Vec<u8>,
    /// How much of the buffer is used up.
    start: usize,
}

impl<'a> Words<'a> {
    pub(super) fn new(spool: &'a Spool) -> Self {
        Self { spool, offset: 0, buffer: Vec::new(), start: 0 }
    }

    pub fn next(&mut self) -> io::Result<Option<&str>> {
        if self.is_at_end()? {
            return Ok(None);
        }
        let mut length = 0;
        loop {
            let rest = &self.buffer[self.start + length..];
            let end = rest.iter().position(u8::is_ascii_whitespace);
            length += end.unwrap_or(rest.len());
            if length > MAX_WORD_BYTES {
                return Err(io::Error::other(format!("a step has more than {} MiB", MAX_WORD_BYTES >> 20)));
            }
            if end.is_some() || !self.refill()? {
                break;
            }
        }
        self.start += length;
        str::from_utf8(&self.buffer[self.start - length..self.start]).map(Some).map_err(io::Error::other)
    }

    pub fn is_at_end(&mut self) -> io::Result<bool> {
        loop {
            self.start = self.buffer.len() - self.buffer[self.start..].trim_ascii_start().len();
            if self.start < self.buffer.len() || !self.refill()? {
                return Ok(self.start == self.buffer.len());
            }
        }
    }

    /// Whether there was more.
    fn refill(&mut self) -> io::Result<bool> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        let (kept, more) = (self.buffer.len(), READ_BYTES.min(self.spool.len() - self.offset));
        self.buffer.resize(kept + more as usize, 0);
        self.spool.read(self.offset, &mut self.buffer[kept..])?;
        self.offset += more;
        Ok(more > 0)
    }
}
