//! Cuts a stream into commands. It never waits for a byte beyond a command's last `)`, since the client may be
//! waiting for the response.

use std::{
    io::{BufRead, Bytes},
    sync::Arc,
};

use crate::trusted::base::{Error, Result, Source, limits};

const BYTE_ORDER_MARK: [u8; 3] = [0xef, 0xbb, 0xbf];

/// Both count from 1.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The text of one command. If the input is malformed, it is whatever the parser needs to say so.
pub struct Command {
    pub source: Arc<Source>,
    pub start: Position,
}

pub struct Input<R> {
    bytes: Bytes<R>,
    /// Of the last character that was read.
    position: Position,
    /// A `(` that ended some stray text, and starts the next command.
    held: Option<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Code,
    Comment,
    /// A string or a quoted symbol, until this byte. A doubled quote reads as two strings, which ends alike.
    Quotes(u8),
}

impl<R: BufRead> Input<R> {
    pub fn new(reader: R) -> Self {
        Self { bytes: reader.bytes(), position: Position { line: 1, column: 0 }, held: None }
    }

    /// `None` at the end of the input.
    pub fn next(&mut self) -> Result<Option<Command>> {
        let mut text = Vec::new();
        let mut start = self.position;
        let mut depth = 0_usize;
        let mut inside = Inside::Code;
        while let Some(byte) = self.next_byte()? {
            if inside == Inside::Code && byte == b'(' && depth == 0 && !text.is_empty() {
                self.held = Some(byte);
                break;
            }
            let is_code = inside == Inside::Code;
            inside = match (inside, byte) {
                (Inside::Code, b';') => Inside::Comment,
                (Inside::Code, b'"' | b'|') => Inside::Quotes(byte),
                (Inside::Comment, b'\n' | b'\r') => Inside::Code,
                (Inside::Quotes(closer), _) if byte == closer => Inside::Code,
                _ => inside,
            };
            if text.is_empty() {
                if inside == Inside::Comment || byte.is_ascii_whitespace() || BYTE_ORDER_MARK.contains(&byte)
                {
                    continue;
                }
                start = self.position;
            }
            if text.len() as u64 == limits::FILE_BYTES {
                let limit = limits::FILE_BYTES >> 20;
                return Err(Error::new(format!(
                    "the command on line {} is longer than {limit} MiB",
                    start.line
                )));
            }
            text.push(byte);
            match byte {
                b'(' if is_code => depth += 1,
                b')' if is_code && depth > 1 => depth -= 1,
                b')' if is_code => break,
                b'\n' if is_code && depth == 0 => break,
                _ => {}
            }
        }
        if text.is_empty() {
            return Ok(None);
        }
        let source = Source::read("the input", &text[..], limits::FILE_BYTES)?;
        Ok(Some(Command { source, start }))
    }

    fn next_byte(&mut self) -> Result<Option<u8>> {
        if let Some(byte) = self.held.take() {
            return Ok(Some(byte));
        }
        let byte = self
            .bytes
            .next()
            .transpose()
            .map_err(|cause| Error::new(format!("cannot read the input: {cause}")))?;
        match byte {
            Some(b'\n') => self.position = Position { line: self.position.line + 1, column: 0 },
            // These go on a character of UTF-8.
            Some(0x80..0xc0) | None => {}
            Some(_) => self.position.column += 1,
        }
        Ok(byte)
    }
}
