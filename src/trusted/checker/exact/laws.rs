//! What is true of the functions, for all real `a` and `b`.
//!
//! A function is 0 outside its domain here, so a law that needs the domain has it as a premise.

use super::{Known, Polynomial, Ring};
use crate::trusted::graph::{Function, Node, Op, Signs};

/// A formula and the signs that it has.
pub type Sentence = (&'static str, Signs);

/// A name, premises, and the conclusion.
pub type Law = (&'static str, &'static [Sentence], Sentence);

const IS_0: Signs = Signs::ZERO;
const NOT_0: Signs = Signs::NON_ZERO;
const FROM_0: Signs = Signs::NON_NEGATIVE;
const ABOVE_0: Signs = Signs::POSITIVE;

const EQUAL: &[Sentence] = &[("a-b", IS_0)];
const IN_UNIT: &[Sentence] = &[("1-a*a", FROM_0)];

#[rustfmt::skip]
pub const LAWS: &[Law] = &[
    // Definitions.
    ("name", &[], ("name(a)-a", IS_0)),
    ("inverse", &[("a", NOT_0)], ("a/a-1", IS_0)),
    ("sqrt", &[("a", FROM_0)], ("sqrt(a)*sqrt(a)-a", IS_0)),
    ("sqrt_sign", &[("a", FROM_0)], ("sqrt(a)", FROM_0)),
    ("cbrt", &[], ("cbrt(a)*cbrt(a)*cbrt(a)-a", IS_0)),
    ("floor_below", &[], ("a-floor(a)", FROM_0)),
    ("floor_above", &[], ("floor(a)+1-a", ABOVE_0)),
    ("floor_gap", &[("floor(a)", ABOVE_0)], ("floor(a)-1", FROM_0)),
    ("abs", &[], ("abs(a)*abs(a)-a*a", IS_0)),
    ("abs_above", &[], ("abs(a)-a", FROM_0)),
    ("abs_below", &[], ("abs(a)+a", FROM_0)),
    ("segment", IN_UNIT, ("segment(a)-pi/2+asin(a)+a*sqrt(1-a*a)", IS_0)),
    // Equal arguments give equal values.
    ("exp_same", EQUAL, ("exp(a)-exp(b)", IS_0)),
    ("log_same", EQUAL, ("log(a)-log(b)", IS_0)),
    ("sin_same", EQUAL, ("sin(a)-sin(b)", IS_0)),
    ("cos_same", EQUAL, ("cos(a)-cos(b)", IS_0)),
    ("asin_same", EQUAL, ("asin(a)-asin(b)", IS_0)),
    ("atan_same", EQUAL, ("atan(a)-atan(b)", IS_0)),
    // Sums and negatives.
    ("exp_sum", &[], ("exp(a+b)-exp(a)*exp(b)", IS_0)),
    ("log_product", &[("a", ABOVE_0), ("b", ABOVE_0)], ("log(a*b)-log(a)-log(b)", IS_0)),
    ("circle", &[], ("sin(a)*sin(a)+cos(a)*cos(a)-1", IS_0)),
    ("sin_sum", &[], ("sin(a+b)-sin(a)*cos(b)-cos(a)*sin(b)", IS_0)),
    ("cos_sum", &[], ("cos(a+b)-cos(a)*cos(b)+sin(a)*sin(b)", IS_0)),
    ("sin_odd", &[], ("sin(-a)+sin(a)", IS_0)),
    ("cos_even", &[], ("cos(-a)-cos(a)", IS_0)),
    ("asin_odd", &[], ("asin(-a)+asin(a)", IS_0)),
    ("atan_odd", &[], ("atan(-a)+atan(a)", IS_0)),
    // Inverse pairs.
    ("exp_log", &[("a", ABOVE_0)], ("exp(log(a))-a", IS_0)),
    ("log_exp", &[], ("log(exp(a))-a", IS_0)),
    ("sin_asin", IN_UNIT, ("sin(asin(a))-a", IS_0)),
    ("cos_asin", IN_UNIT, ("cos(asin(a))-sqrt(1-a*a)", IS_0)),
    ("asin_sin", &[("pi/2+a", FROM_0), ("pi/2-a", FROM_0)], ("asin(sin(a))-a", IS_0)),
    ("sin_atan", &[], ("sin(atan(a))-a/sqrt(1+a*a)", IS_0)),
    ("cos_atan", &[], ("cos(atan(a))-1/sqrt(1+a*a)", IS_0)),
    ("atan_tan", &[("pi/2+a", ABOVE_0), ("pi/2-a", ABOVE_0), ("b*cos(a)-sin(a)", IS_0)], ("atan(b)-a", IS_0)),
    // Special values. The laws of sums give those at the multiples.
    ("sin_pi_2", &[], ("sin(pi/2)-1", IS_0)),
    ("cos_pi_2", &[], ("cos(pi/2)", IS_0)),
    ("sin_pi_4", &[], ("sin(pi/4)-sqrt(2)/2", IS_0)),
    ("cos_pi_4", &[], ("cos(pi/4)-sqrt(2)/2", IS_0)),
    ("sin_pi_6", &[], ("sin(pi/6)-1/2", IS_0)),
    ("cos_pi_6", &[], ("cos(pi/6)-sqrt(3)/2", IS_0)),
    // Signs and order.
    ("exp_sign", &[], ("exp(a)", ABOVE_0)),
    ("exp_rises", &[("a-b", ABOVE_0)], ("exp(a)-exp(b)", ABOVE_0)),
    ("log_rises", &[("a-b", ABOVE_0), ("b", ABOVE_0)], ("log(a)-log(b)", ABOVE_0)),
    ("atan_rises", &[("a-b", ABOVE_0)], ("atan(a)-atan(b)", ABOVE_0)),
    ("sin_sign", &[("a", FROM_0), ("pi-a", FROM_0)], ("sin(a)", FROM_0)),
    ("sin_positive", &[("a", ABOVE_0), ("pi-a", ABOVE_0)], ("sin(a)", ABOVE_0)),
    ("cos_sign", &[("pi/2+a", FROM_0), ("pi/2-a", FROM_0)], ("cos(a)", FROM_0)),
    ("cos_positive", &[("pi/2+a", ABOVE_0), ("pi/2-a", ABOVE_0)], ("cos(a)", ABOVE_0)),
    ("asin_above", IN_UNIT, ("pi/2+asin(a)", FROM_0)),
    ("asin_below", IN_UNIT, ("pi/2-asin(a)", FROM_0)),
    ("atan_above", &[], ("pi/2+atan(a)", ABOVE_0)),
    ("atan_below", &[], ("pi/2-atan(a)", ABOVE_0)),
];

impl Ring<'_> {
    pub fn sentence(&mut self, (formula, signs): Sentence, arguments: &[Polynomial]) -> Option<Known> {
        Some(Known { polynomial: self.formula(formula, arguments)?, signs })
    }

    /// An operation that is defined has a defined argument, which is in its domain.
    pub fn domain(&mut self, node: Node) -> Option<Known> {
        let (argument, sentence) = match self.defined(node).map(|_| self.tape.op(node))? {
            Op::Div(_, divisor) => (divisor, ("a", NOT_0)),
            Op::Apply(Function::Sqrt, a) => (a, ("a", FROM_0)),
            Op::Apply(Function::Log, a) => (a, ("a", ABOVE_0)),
            Op::Apply(Function::Asin | Function::Acos, a) => (a, IN_UNIT[0]),
            Op::Apply(Function::Acosh, a) => (a, ("a-1", FROM_0)),
            Op::Apply(Function::Atanh, a) => (a, ("1-a*a", ABOVE_0)),
            Op::Apply(Function::Tan, a) => (a, ("cos(a)", NOT_0)),
            _ => return None,
        };
        let argument = self.node(argument)?;
        self.sentence(sentence, &[argument])
    }
}
