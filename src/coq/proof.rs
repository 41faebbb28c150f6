//! The proofs of `coq/Check.v`.

use std::{
    collections::BTreeSet,
    fmt::{self, Display},
};

use super::{
    mirror::Signs,
    tape::{Condition, Node, Tape},
};

#[derive(Clone, Debug)]
pub enum Proof {
    /// The step before it has ended in a contradiction.
    Closed,
    Refine(Box<Proof>),
    /// For the node at most the number, and at least.
    Cut(Node, f64, Box<[Proof; 2]>),
    /// For the node with one of the signs, and with another.
    Case(Node, Signs, Box<[Proof; 2]>),
    /// For the condition true, and false.
    Suppose(Condition, Box<[Proof; 2]>),
    /// The first and the last of the nodes to add.
    Watch(Node, Node, Box<Proof>),
    Prune(Box<Proof>),
    Linear(Vec<(Node, f64)>),
    /// The witness, in Coq.
    Exact(String),
    Derivative(String, Box<Proof>),
    /// A leaf by a rule of `coq/Rule.v`.
    #[allow(dead_code, reason = "no such rule is in use yet")]
    By {
        /// The file of `coq/` that has the rule.
        module: &'static str,
        text: String,
        /// Its cost in Coq, in interval leaves.
        weight: u64,
    },
}

impl Proof {
    pub fn refined(self, times: usize) -> Self {
        (0..times).fold(self, |proof, _| Self::Refine(Box::new(proof)))
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Closed | Self::Linear(_) | Self::Exact(_) | Self::By { .. } => &[],
            Self::Refine(next) | Self::Watch(.., next) | Self::Prune(next) | Self::Derivative(_, next) => {
                std::slice::from_ref(next)
            }
            Self::Cut(.., parts) | Self::Case(.., parts) | Self::Suppose(_, parts) => &**parts,
        }
    }

    pub fn leaves(&self) -> u64 {
        self.parts().iter().map(Self::leaves).sum::<u64>().max(1)
    }

    /// The files of `coq/` that it needs beside the checker itself.
    pub fn modules(&self) -> BTreeSet<&'static str> {
        match self {
            Self::By { module, .. } => BTreeSet::from([*module]),
            _ => self.parts().iter().flat_map(Self::modules).collect(),
        }
    }

    /// The proof in Coq.
    pub fn show(&self, tape: &Tape) -> impl Display {
        fmt::from_fn(move |f| self.write(f, tape))
    }

    fn write(&self, f: &mut fmt::Formatter, tape: &Tape) -> fmt::Result {
        match self {
            Self::Closed => return f.write_str("Closed"),
            Self::Refine(_) => f.write_str("(Refine"),
            Self::Cut(node, at, _) => write!(f, "\n  (Cut {node} {}", float(*at)),
            Self::Case(node, signs, _) => write!(f, "\n  (Case {node} {signs}"),
            Self::Suppose(condition, _) => write!(f, "\n  (Suppose {}", tape.show(*condition)),
            Self::Watch(first, last, _) => write!(f, "(Watch {first} {last}"),
            Self::Prune(_) => f.write_str("(Prune"),
            Self::Linear(weights) => {
                f.write_str("(Linear")?;
                weights.iter().try_for_each(|&(node, weight)| write!(f, " (W {node} {}", float(weight)))?;
                write!(f, " Done{}", ")".repeat(weights.len()))
            }
            Self::Exact(witness) => write!(f, "\n  (Exact ({witness})"),
            Self::By { text, .. } => write!(f, "\n  (By ({text})"),
            Self::Derivative(witness, _) => write!(f, "\n  (Derivative ({witness})"),
        }?;
        self.parts().iter().try_for_each(|part| f.write_str(" ").and_then(|()| part.write(f, tape)))?;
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
