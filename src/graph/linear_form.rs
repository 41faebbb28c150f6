//! Exact linear forms, which show that `2*x >= 2` and `1 > x` turn on the sign of one number.

use super::Node;
use crate::base::exact::{self, Exact};

/// A constant plus multiples of nodes.
///
/// A node stays listed when its coefficient cancels, since the form is undefined where that node is.
/// So equal forms agree in value and in definedness.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinearForm {
    pub constant: Exact,
    /// In increasing order of the nodes.
    pub parts: Vec<(Node, Exact)>,
}

impl LinearForm {
    const MAX_PARTS: usize = 16;
    const MAX_BITS: usize = 2048;

    pub fn constant(constant: Exact) -> Self {
        Self { constant, parts: Vec::new() }
    }

    pub fn node(node: Node) -> Self {
        Self { constant: Exact::ZERO, parts: vec![(node, Exact::ONE)] }
    }

    pub fn times(&self, factor: &Exact) -> Self {
        let parts = self.parts.iter().map(|(node, coefficient)| (*node, coefficient * factor)).collect();
        Self { constant: &self.constant * factor, parts }
    }

    pub fn negated(&self) -> Self {
        let parts = self.parts.iter().map(|(node, coefficient)| (*node, -coefficient)).collect();
        Self { constant: -&self.constant, parts }
    }

    pub fn plus(mut self, other: &Self) -> Self {
        self.constant += &other.constant;
        for (node, coefficient) in &other.parts {
            match self.parts.binary_search_by_key(node, |part| part.0) {
                Ok(at) => self.parts[at].1 += coefficient,
                Err(at) => self.parts.insert(at, (*node, coefficient.clone())),
            }
        }
        self
    }

    /// Larger forms are not kept, so that the work stays linear in the size of the claim.
    pub fn is_small(&self) -> bool {
        let mut numbers = self.parts.iter().map(|part| &part.1).chain([&self.constant]);
        self.parts.len() <= Self::MAX_PARTS && numbers.all(|number| exact::bits(number) <= Self::MAX_BITS)
    }

    /// A non-zero factor and a shape whose product is this form. Proportional forms have the same shape.
    pub fn factored(&self) -> Option<(Exact, Self)> {
        let (_, leading) = self.parts.iter().find(|part| !part.1.is_zero())?;
        let shape = if leading.is_one() { self.clone() } else { self.times(&(Exact::ONE / leading)) };
        Some((leading.clone(), shape))
    }
}
