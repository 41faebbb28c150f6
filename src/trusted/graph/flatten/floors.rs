//! A `floor` against a constant in the goal, as a test of its argument. Ranges cannot tell that `floor(x)`,
//! which lies in [0, 1] and is not 0, must be 1.

use super::Flattener;
use crate::trusted::{
    base::exact::Exact,
    graph::{Function, Node, Op, Signs},
};

impl Flattener<'_> {
    /// Whether `a - b` has one of `signs`, if one is a constant and the other a `floor` or `ceil`.
    pub(super) fn test_of_floor(&mut self, a: Node, b: Node, signs: Signs) -> Option<Node> {
        let (side, mut constant, mut signs) = match (self.tape.op(a), self.tape.op(b)) {
            (side, Op::Constant(index)) => (side, &self.tape.constants[index as usize], signs),
            (Op::Constant(index), side) => (side, &self.tape.constants[index as usize], signs.mirrored()),
            _ => return None,
        };
        let negated;
        let argument = match side {
            Op::Apply(Function::Floor, argument) => argument,
            Op::Neg(inner) if let Op::Apply(Function::Floor, argument) = self.tape.op(inner) => {
                negated = -constant;
                (constant, signs) = (&negated, signs.mirrored());
                argument
            }
            _ => return None,
        };
        // floor(u) ≥ c where u ≥ ceil(c), and floor(u) ≤ c where u < floor(c) + 1.
        let (least, beyond) = (Exact::from(constant.ceil()), Exact::from(constant.floor() + 1));
        let mut against = |edge: &Exact, signs: Signs| {
            let edge = self.constant(edge);
            self.test(argument, edge, signs)
        };
        Some(match signs {
            Signs::NEGATIVE => against(&least, Signs::NEGATIVE),
            Signs::NON_NEGATIVE => against(&least, Signs::NON_NEGATIVE),
            Signs::NON_POSITIVE => against(&beyond, Signs::NEGATIVE),
            Signs::POSITIVE => against(&beyond, Signs::NON_NEGATIVE),
            Signs::ZERO => {
                let both = Op::And(against(&least, Signs::NON_NEGATIVE), against(&beyond, Signs::NEGATIVE));
                self.push(both)
            }
            _ => return None,
        })
    }
}
