//! The proofs of `coq/Check.v`.

use std::{
    collections::BTreeSet,
    fmt::{self, Display},
};

use super::tape::{Condition, Node, Tape, list};

/// A step, and the proofs of the regions that it makes.
pub struct Proof {
    pub step: Step,
    pub parts: Vec<Proof>,
}

#[derive(Clone)]
pub enum Step {
    /// The step before it has ended in a contradiction.
    Closed,
    Refine,
    /// For the node at most the number, and at least.
    Cut(Node, f64),
    /// For the condition true, and false.
    Suppose(Condition),
    Watch(Vec<Node>),
    Prune,
    /// Another file has the proof.
    Elsewhere,
    Linear(Vec<(Node, f64)>),
    /// A `rule` of `coq/Rule.v`, and its cost in refinements. The text starts with the name of its file.
    By(String, u64),
    /// A `step` of `coq/Rule.v`, in the same form.
    After(String, u64),
}

impl Step {
    pub fn then(self, parts: impl Into<Vec<Proof>>) -> Proof {
        Proof { step: self, parts: parts.into() }
    }
}

impl Proof {
    pub const CLOSED: Self = Self { step: Step::Closed, parts: Vec::new() };

    pub fn refined(self, times: usize) -> Self {
        (0..times).fold(self, |proof, _| Step::Refine.then([proof]))
    }

    pub fn leaves(&self) -> u64 {
        self.parts.iter().map(Self::leaves).sum::<u64>().max(1)
    }

    /// About how many passes over the tape it takes Coq.
    pub fn cost(&self) -> u64 {
        let own = match self.step {
            Step::By(_, cost) | Step::After(_, cost) => cost,
            Step::Refine | Step::Linear(_) => 1,
            _ => 0,
        };
        own + self.parts.iter().map(Self::cost).sum::<u64>()
    }

    /// Adds the files of `coq/` that it needs beside the checker itself.
    pub fn add_modules(&self, modules: &mut BTreeSet<String>) {
        if let Step::By(text, _) | Step::After(text, _) = &self.step {
            modules.extend(text.split('.').next().map(str::to_owned));
        }
        self.parts.iter().for_each(|part| part.add_modules(modules));
    }

    /// Takes out each greatest subtree that costs at most `limit`, in order.
    pub fn take_pieces(&mut self, limit: u64, pieces: &mut Vec<Self>) {
        match self.cost() {
            0 => {}
            cost if cost <= limit || self.parts.is_empty() => {
                pieces.push(std::mem::replace(self, Step::Elsewhere.then([])));
            }
            _ => self.parts.iter_mut().for_each(|part| part.take_pieces(limit, pieces)),
        }
    }

    /// The proof in Coq.
    pub fn show(&self, tape: &Tape) -> impl Display {
        fmt::from_fn(move |f| self.write(f, tape))
    }

    fn write(&self, f: &mut fmt::Formatter, tape: &Tape) -> fmt::Result {
        match &self.step {
            Step::Closed => return f.write_str("Closed"),
            Step::Elsewhere => return f.write_str("Elsewhere"),
            Step::Refine => f.write_str("(Refine"),
            Step::Cut(node, at) => write!(f, "\n  (Cut {node} {}", float(*at)),
            Step::Suppose(condition) => write!(f, "\n  (Suppose {}", tape.show(*condition)),
            Step::Watch(nodes) => write!(f, "(Watch {}%positive", list(nodes)),
            Step::Prune => f.write_str("(Prune"),
            Step::Linear(weights) => {
                f.write_str("(Linear")?;
                weights.iter().try_for_each(|&(node, weight)| write!(f, " (W {node} {}", float(weight)))?;
                write!(f, " Done{}", ")".repeat(weights.len()))
            }
            Step::By(text, _) => write!(f, "\n  (By ({text})"),
            Step::After(text, _) => {
                let parts = list(self.parts.iter().map(|part| part.show(tape)));
                return write!(f, "\n  (After ({text}) {parts})");
            }
        }?;
        self.parts.iter().try_for_each(|part| f.write_str(" ").and_then(|()| part.write(f, tape)))?;
        f.write_str(")")
    }
}

/// A finite float in hexadecimal, which Coq reads exactly.
pub fn float(x: f64) -> String {
    let (biased, fraction) = (x.abs().to_bits() >> 52, x.to_bits() & ((1 << 52) - 1));
    let (mantissa, exponent) = (fraction | u64::from(biased > 0) << 52, biased.max(1) as i32 - 1075);
    if mantissa == 0 {
        return "0".to_owned();
    }
    let zeros = mantissa.trailing_zeros();
    let size = format!("{:#x}p{}", mantissa >> zeros, exponent + zeros as i32);
    if x < 0.0 { format!("(-{size})") } else { size }
}

#[cfg(test)]
#[test]
fn floats_are_written_exactly() {
    let cases = [(0.75, "0x3p-2"), (-8.0, "(-0x1p3)"), (-0.0, "0"), (5e-324, "0x1p-1074")];
    for (x, text) in cases.into_iter().chain([(f64::MAX, "0x1fffffffffffffp971")]) {
        assert_eq!(float(x), text);
    }
}
