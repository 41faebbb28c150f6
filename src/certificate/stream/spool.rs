//! A text that only grows, and may be larger than the memory.

use std::{fmt, io, sync::Arc};

use super::{
    Words,
    blocks::{BLOCK_BYTES, Block},
};

/// Clones share all but the last few bytes.
#[derive(Clone, Default)]
pub struct Spool {
    blocks: Vec<Arc<Block>>,
    tail: Vec<u8>,
}

impl Spool {
    pub fn len(&self) -> u64 {
        self.blocks.len() as u64 * BLOCK_BYTES as u64 + self.tail.len() as u64
    }

    pub fn push(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (now, later) = bytes.split_at(bytes.len().min(BLOCK_BYTES - self.tail.len()));
            self.tail.extend_from_slice(now);
            if self.tail.len() == BLOCK_BYTES {
                self.blocks.push(Arc::new(Block::new(&self.tail)));
                self.tail.clear();
            }
            bytes = later;
        }
    }

    pub fn push_word(&mut self, word: &str) {
        self.push(word.as_bytes());
        self.push(b" ");
    }

    /// Fills `into` with the bytes from `offset` on, which must be there.
    pub fn read(&self, mut offset: u64, mut into: &mut [u8]) -> io::Result<()> {
        while !into.is_empty() {
            let (block, start) =
                ((offset / BLOCK_BYTES as u64) as usize, (offset % BLOCK_BYTES as u64) as usize);
            let (now, later) = into.split_at_mut(into.len().min(BLOCK_BYTES - start));
            match self.blocks.get(block) {
                Some(block) => block.read(start, now)?,
                None => now.copy_from_slice(&self.tail[start..start + now.len()]),
            }
            (offset, into) = (offset + now.len() as u64, later);
        }
        Ok(())
    }

    pub fn words(&self) -> Words<'_> {
        Words::new(self)
    }

    /// All of it in memory, without the white space at its end.
    pub fn text(&self) -> io::Result<String> {
        let mut bytes = vec![0; usize::try_from(self.len()).map_err(io::Error::other)?];
        self.read(0, &mut bytes)?;
        bytes.truncate(bytes.trim_ascii_end().len());
        String::from_utf8(bytes).map_err(io::Error::other)
    }

    pub fn has_word(&self, is_wanted: impl Fn(&str) -> bool) -> io::Result<bool> {
        let mut words = self.words();
        while let Some(word) = words.next()? {
            if is_wanted(word) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl From<&str> for Spool {
    fn from(text: &str) -> Self {
        let mut spool = Self::default();
        spool.push(text.as_bytes());
        spool
    }
}

impl fmt::Debug for Spool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Spool({} bytes)", self.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_beyond_the_memory_read_back_while_others_come_and_go() {
        let word = |seed: u64, n: u64| format!("{seed}é{}", "w".repeat((n * n % 997) as usize));
        let written = |seed| {
            let mut spool = Spool::default();
            (0..12_000).for_each(|n| spool.push_word(&word(seed, n)));
            spool
        };
        let (first, kept) = (written(1), written(2));
        drop(first);
        let last = written(3);
        assert!(kept.blocks.iter().any(|block| matches!(**block, Block::Stored(..))));
        for (seed, spool) in [(2, kept), (3, last)] {
            let mut words = spool.words();
            (0..12_000).for_each(|n| assert_eq!(words.next().unwrap(), Some(&*word(seed, n))));
            assert_eq!(words.next().unwrap(), None);
        }
    }
}
