//! What is true of the functions, for all real `a` and `b`.
//!
//! A function is 0 outside its domain here, so a law that needs the domain has it as a premise.

use std::sync::LazyLock;

use super::{Known, Polynomial, Ring};
use crate::trusted::{
    function::{Function, Law, Sentence},
    graph::{Node, Op, Signs},
};

const NOT_ZERO: Sentence = ("a", Signs::NON_ZERO);

/// Those of names and quotients, and then those of each function's row.
pub static LAWS: LazyLock<Vec<Law>> = LazyLock::new(|| {
    let own: [Law; 2] =
        [("name", &[], ("name(a)-a", Signs::ZERO)), ("inverse", &[NOT_ZERO], ("a/a-1", Signs::ZERO))];
    own.iter().chain(Function::ALL.iter().flat_map(|function| function.row().laws)).copied().collect()
});

impl Ring<'_> {
    pub fn sentence(&mut self, (formula, signs): Sentence, arguments: &[Polynomial]) -> Option<Known> {
        Some(Known { polynomial: self.formula(formula, arguments)?, signs })
    }

    /// An operation that is defined has a defined argument, which is in its domain.
    pub fn domain(&mut self, node: Node) -> Option<Known> {
        let (argument, sentence) = match self.defined(node).map(|_| self.tape.op(node))? {
            Op::Div(_, divisor) => (divisor, NOT_ZERO),
            Op::Apply(function, a) => (a, function.domain().sentence()?),
            _ => return None,
        };
        let argument = self.node(argument)?;
        self.sentence(sentence, &[argument])
    }
}
