//! A proof in pieces, which arrive in the order of the search and not in that of the text.

use std::{io, ops::Range};

use crate::certificate::{Spool, TO_DO};

/// A piece's record starts with its first follower, the number of followers, and the length of its steps.
const HEAD_BYTES: usize = 24;
const UNFILLED: u64 = u64::MAX;

/// Each piece is some steps, followed by the pieces for the regions that those leave open.
pub struct Fragments {
    /// The proof that the search started from. The first pieces fill its holes.
    start: Spool,
    records: Spool,
    /// Where each piece's record is, if the proof is kept.
    offsets: Option<Vec<u64>>,
    count: u64,
}

impl Fragments {
    pub fn new(start: Spool, holes: usize, keep: bool) -> Self {
        Self {
            start,
            records: Spool::default(),
            offsets: keep.then(|| vec![UNFILLED; holes]),
            count: holes as u64,
        }
    }

    /// Returns the numbers of the pieces that follow.
    pub fn fill(&mut self, piece: u64, steps: &str, followers: usize) -> Range<u64> {
        let first = self.count;
        self.count += followers as u64;
        if let Some(offsets) = &mut self.offsets {
            offsets[piece as usize] = self.records.len();
            offsets.resize(self.count as usize, UNFILLED);
            self.records
                .push([first, followers as u64, steps.len() as u64].map(u64::to_le_bytes).as_flattened());
            self.records.push(steps.as_bytes());
        }
        first..self.count
    }

    /// The proof so far, with a hole for each piece that has not arrived. `None` if it is not kept, or is lost.
    pub fn joined(&self) -> Option<Spool> {
        let (mut text, mut start, mut holes) = (Spool::default(), self.start.words(), 0..);
        let offsets = self.offsets.as_ref()?;
        while let Some(word) = start.next().ok()? {
            match word {
                TO_DO => self.write(holes.next()?, offsets, &mut text).ok()?,
                _ => text.push_word(word),
            }
        }
        Some(text)
    }

    fn write(&self, piece: u64, offsets: &[u64], text: &mut Spool) -> io::Result<()> {
        let (mut pending, mut steps) = (vec![piece], Vec::new());
        while let Some(piece) = pending.pop() {
            let offset = offsets[piece as usize];
            if offset == UNFILLED {
                text.push_word(TO_DO);
                continue;
            }
            let mut head = [[0; 8]; 3];
            self.records.read(offset, head.as_flattened_mut())?;
            let [first, followers, length] = head.map(u64::from_le_bytes);
            steps.resize(length as usize, 0);
            self.records.read(offset + HEAD_BYTES as u64, &mut steps)?;
            text.push(&steps);
            pending.extend((first..first + followers).rev());
        }
        Ok(())
    }
}
