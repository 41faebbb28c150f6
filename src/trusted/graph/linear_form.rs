//! Exact linear forms, which show that `2*x >= 2` and `1 > x` turn on the sign of one number.

use std::ops::Index;

use rustc_hash::FxHashMap;

use super::{Function, Node, Op};
use crate::trusted::base::exact::{self, Exact};

/// A constant plus multiples of nodes.
///
/// A node stays listed when its coefficient cancels, since the form is undefined where that node is.
/// So equal forms agree in value and in definedness.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LinearForm {
    pub constant: Exact,
    /// In increasing order of the nodes.
    pub parts: Vec<(Node, Exact)>,
}

impl LinearForm {
    const MAX_PARTS: usize = 16;
    const MAX_BITS: usize = 2048;

    fn constant(constant: Exact) -> Self {
        Self { constant, parts: Vec::new() }
    }

    fn node(node: Node) -> Self {
        Self { constant: Exact::ZERO, parts: vec![(node, Exact::ONE)] }
    }

    fn times(&self, factor: &Exact) -> Self {
        let parts = self.parts.iter().map(|(node, coefficient)| (*node, coefficient * factor)).collect();
        Self { constant: &self.constant * factor, parts }
    }

    fn negated(&self) -> Self {
        let parts = self.parts.iter().map(|(node, coefficient)| (*node, -coefficient)).collect();
        Self { constant: -&self.constant, parts }
    }

    fn plus(mut self, other: &Self) -> Self {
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
    fn is_small(&self) -> bool {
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

/// The form of each node of a tape that is being built.
pub struct Forms {
    forms: Vec<LinearForm>,
    variables: Node,
    /// For two shapes, the first node that is a multiple of their product, and the factor.
    first_product: FxHashMap<[LinearForm; 2], (Node, Exact)>,
}

impl Forms {
    pub fn new(variables: Node) -> Self {
        Self {
            forms: (0..variables).map(LinearForm::node).collect(),
            variables,
            first_product: FxHashMap::default(),
        }
    }

    /// Adds the form of the next node.
    pub fn push(&mut self, op: Op, constants: &[Exact]) {
        let node = self.forms.len() as Node;
        let form = match op {
            Op::Constant(index) => Some(LinearForm::constant(constants[index as usize].clone())),
            Op::Neg(a) => Some(self[a].negated()),
            Op::Add(a, b) => Some(self[a].clone().plus(&self[b])),
            Op::Sub(a, b) => Some(self[b].negated().plus(&self[a])),
            Op::Scale(a, b) if self[a].parts.is_empty() => Some(self[b].times(&self[a].constant)),
            Op::Mul(a, b) => self.product(node, a, b),
            Op::Apply(Function::Square, a) => self.product(node, a, a),
            _ => None,
        };
        let form = form.filter(LinearForm::is_small).map(|form| self.without_idle_variables(form));
        self.forms.push(form.unwrap_or_else(|| LinearForm::node(node)));
    }

    pub fn difference(&self, a: Node, b: Node) -> LinearForm {
        self.without_idle_variables(self[b].negated().plus(&self[a]))
    }

    /// Products of proportional factors are proportional, as `x*(1 - y)` and `(y - 1)*(2*x)` are.
    fn product(&mut self, node: Node, a: Node, b: Node) -> Option<LinearForm> {
        let ((factor, shape), (other_factor, other_shape)) = self[a].factored().zip(self[b].factored())?;
        let (factor, mut shapes) = (factor * other_factor, [shape, other_shape]);
        shapes.sort();
        let (first, its_factor) = self.first_product.entry(shapes).or_insert_with(|| (node, factor.clone()));
        Some(LinearForm { constant: Exact::ZERO, parts: vec![(*first, factor / &*its_factor)] })
    }

    /// A variable is always defined, so one that has cancelled can go.
    fn without_idle_variables(&self, mut form: LinearForm) -> LinearForm {
        form.parts.retain(|(node, coefficient)| *node >= self.variables || !coefficient.is_zero());
        form
    }
}

impl Index<Node> for Forms {
    type Output = LinearForm;
    fn index(&self, node: Node) -> &LinearForm {
        &self.forms[node as usize]
    }
}
