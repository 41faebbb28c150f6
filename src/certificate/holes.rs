//! Proofs with holes, and the parts of a run that fill them. See `docs/certificate/holes.md`.

use std::{fmt, str::FromStr};

/// A region that this text leaves open.
pub const HOLE: &str = "?";
/// The same in a checkpoint, where the run is still to close it.
pub const TO_DO: &str = "?+";

const MAX_PARTS: usize = 100_000;

pub fn is_hole(word: &str) -> bool {
    word == HOLE || word == TO_DO
}

/// Share `index`, counted from 1, of `count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub index: usize,
    pub count: usize,
}

impl Part {
    /// Whether it is this part's turn, when the parts take turns from 0 on.
    pub fn has_turn(self, turn: usize) -> bool {
        turn % self.count + 1 == self.index
    }
}

impl FromStr for Part {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(k, n)| Some((k.parse().ok()?, n.parse().ok()?)));
        let part = numbers.filter(|&(index, count)| (1..=count).contains(&index) && count <= MAX_PARTS);
        part.map(|(index, count)| Self { index, count })
            .ok_or("expected K/N, such as 2/4, with K from 1 to N and N at most 100,000")
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
