//! A proof as a typed tree, which the search builds and the Coq export walks.
//!
//! A tree is advice like any other certificate: it shows nothing until the checker has replayed its text.

use std::io;

use super::{
    MAX_DEPTH, Spool,
    steps::{self, Step},
};
use crate::trusted::checker::{Leaf, Split, exists, reduce::Reduction};

/// A step, and the proofs of the regions that it makes, in the checker's order.
#[derive(Clone, Debug)]
pub enum Tree {
    Split(Split, Box<[Tree; 2]>),
    /// Each part proves the whole of one smaller claim.
    Reduce(Box<Reduction>, Vec<Tree>),
    Leaf(Box<Leaf>),
    /// Only the proof of an existence claim has one.
    Exists(exists::Step, Vec<Tree>),
    /// A whole subtree as text. Boxes write their proofs as they go, since those may outgrow the memory.
    Written(Spool),
}

impl Tree {
    pub fn split(split: Split, first: Self, second: Self) -> Self {
        Self::Split(split, Box::new([first, second]))
    }

    pub fn reduce(reduction: Reduction, parts: impl Into<Vec<Self>>) -> Self {
        Self::Reduce(Box::new(reduction), parts.into())
    }

    pub fn leaf(leaf: Leaf) -> Self {
        Self::Leaf(Box::new(leaf))
    }

    /// The tree of a proof without holes. No part of it is left `Written`. An error names the cause.
    pub fn read(proof: &Spool) -> Result<Self, &'static str> {
        const UNREADABLE: &str = "the proof cannot be read";
        let mut words = proof.words();
        // The steps above the next one, each with the number of its parts and those that are read.
        let mut above: Vec<(Step, usize, Vec<Self>)> = Vec::new();
        while above.len() <= MAX_DEPTH {
            let word = words.next().or(Err(UNREADABLE))?.ok_or("the proof ends early")?;
            above.push((steps::read(word)?, steps::parts(word), Vec::new()));
            while let Some((step, _, parts)) = above.pop_if(|(_, count, parts)| parts.len() == *count) {
                let tree = match step {
                    Step::Split(split) => Self::Split(split, parts.try_into().or(Err(UNREADABLE))?),
                    Step::Reduce(reduction) => Self::reduce(reduction, parts),
                    Step::Leaf(leaf) => Self::leaf(leaf),
                    Step::Exists(step) => Self::Exists(step, parts),
                };
                match above.last_mut() {
                    Some((_, _, siblings)) => siblings.push(tree),
                    None if words.is_at_end().or(Err(UNREADABLE))? => return Ok(tree),
                    None => return Err("the proof goes on after its last leaf"),
                }
            }
        }
        Err("the steps nest too deep")
    }

    /// The proof as a certificate has it. Only the temporary file of a long `Written` part can fail.
    pub fn write(&self) -> io::Result<Spool> {
        let mut proof = Spool::default();
        let mut pending = vec![self];
        while let Some(tree) = pending.pop() {
            let mut word = String::new();
            match tree {
                Self::Split(split, parts) => {
                    steps::write_split(&mut word, *split);
                    pending.extend(parts.iter().rev());
                }
                Self::Reduce(reduction, parts) => {
                    steps::reduce::write(&mut word, reduction);
                    pending.extend(parts.iter().rev());
                }
                Self::Exists(step, parts) => {
                    steps::exists::write(&mut word, step);
                    pending.extend(parts.iter().rev());
                }
                Self::Leaf(leaf) => match &**leaf {
                    Leaf::Boxes(hint) => steps::write_leaf(&mut word, hint),
                    Leaf::Exact(identity) => steps::exact::write(&mut word, identity),
                    Leaf::Members => word.extend([steps::MEMBERS, " "]),
                    Leaf::Taylor(expansion) => steps::taylor::write(&mut word, expansion),
                },
                Self::Written(written) => {
                    let mut words = written.words();
                    while let Some(word) = words.next()? {
                        proof.push_word(word);
                    }
                }
            }
            proof.push(word.as_bytes());
        }
        Ok(proof)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_is_written_as_it_was_read() {
        for text in [
            "35",
            "x0:0.5 f s2<= 00 01,0>2 t0/64//0/.",
            "u wx0,2,*:x0,sin;1/3;pi 00 00 00 00 00 x0:1 w1;x0 00 00",
            "htrue;x1,sin,^2,@2,*,>=;x0,1/3,- 00 d0-s;x0,exp,@1,-;inf;pi 11 e2:n0:n0 22",
        ] {
            let tree = Tree::read(&text.into()).unwrap();
            assert_eq!(tree.write().unwrap().text().unwrap(), text);
            let focused = Tree::reduce(Reduction::Focus, [Tree::Written(text.into())]);
            assert_eq!(focused.write().unwrap().text().unwrap(), format!("f {text}"));
        }
    }

    #[test]
    fn steps_that_are_no_tree_are_refused() {
        let deep = "f ".repeat(MAX_DEPTH + 1) + "00";
        for (text, cause) in
            [("", "early"), ("x0:1 00", "early"), ("00 00", "goes on"), ("f ?", "no cut"), (&deep, "deep")]
        {
            assert!(Tree::read(&text.into()).unwrap_err().contains(cause), "{cause}");
        }
    }
}
