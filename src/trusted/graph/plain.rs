//! What is plain from a term's shape alone: its signs, and that it is defined everywhere.

use smallvec::SmallVec;

use super::{Function, Number, Signs, Term, Terms, Value};
use crate::trusted::base::exact::Exact;

impl Terms {
    /// For each term, by index, whether it might be undefined somewhere.
    pub fn might_be_undefined(&self) -> Vec<bool> {
        let mut signs: Vec<Signs> = Vec::new();
        for term in self.list() {
            signs.push(self.plain_signs(term, |argument| signs[argument.index()]));
        }
        signs.into_iter().map(|signs| signs.meets(Signs::UNDEFINED)).collect()
    }

    /// Whether the top few levels of a number show that it has one of these signs wherever it is defined.
    pub(super) fn has_plainly(&self, number: Number, wanted: Signs) -> bool {
        (self.signs_to_depth(number.into(), 3) - Signs::UNDEFINED).is_within(wanted)
    }

    /// Whether it is positive, if it plainly has one strict sign wherever it is defined.
    pub fn plain_sign(&self, number: Number) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&is_positive| self.has_plainly(number, Signs::NEGATIVE.mirrored_if(is_positive)))
    }

    fn signs_to_depth(&self, value: Value, depth: usize) -> Signs {
        let term = &self.list()[value.index()];
        let below = |argument| if depth == 0 { Signs::ANY } else { self.signs_to_depth(argument, depth - 1) };
        let arguments: SmallVec<[_; 3]> = term.arguments().into_iter().map(|a| (a, below(a))).collect();
        self.plain_signs(term, |a| {
            arguments.iter().find(|entry| entry.0 == a).map_or(Signs::ANY, |entry| entry.1)
        })
    }

    /// All signs that a term can have, given those of its arguments. A condition has any defined sign.
    pub(super) fn plain_signs(&self, term: &Term, of: impl Fn(Value) -> Signs) -> Signs {
        let defined = |number: Number| of(number.into()) & Signs::DEFINED;
        let is = |number: Number, wanted: Signs| defined(number).is_within(wanted);
        let is_total = match *term {
            Term::Div(_, divisor) => is(divisor, Signs::NON_ZERO),
            Term::Apply(function, a) => match function.domain().as_signs() {
                Some(inside) => is(a, inside),
                None => {
                    function.is_defined_everywhere()
                        || self.as_constant(a).is_some_and(|a| function.is_defined_at(a))
                }
            },
            Term::Atan2(y, x) => is(y, Signs::NON_ZERO) || is(x, Signs::NON_ZERO),
            Term::Sum(_) => false,
            Term::Integral(ref integral) => integral.is_total(),
            _ => true,
        };
        let positive_if = |is_so: bool| if is_so { Signs::POSITIVE } else { Signs::NON_NEGATIVE };
        let neither_is_negative = |a, b| is(a, Signs::NON_NEGATIVE) && is(b, Signs::NON_NEGATIVE);
        let signs = match *term {
            Term::Constant(ref value) => Signs::of(value.cmp(&Exact::ZERO)),
            Term::Pi | Term::Apply(Function::Exp | Function::Cosh, _) => Signs::POSITIVE,
            Term::Apply(Function::Square | Function::Abs | Function::Sqrt, a) => {
                positive_if(is(a, Signs::NON_ZERO))
            }
            Term::Apply(Function::Log, a) if self.as_constant(a).is_some_and(|a| *a > Exact::ONE) => {
                Signs::POSITIVE
            }
            Term::Max(a, b) if is(a, Signs::NON_NEGATIVE) || is(b, Signs::NON_NEGATIVE) => {
                Signs::NON_NEGATIVE
            }
            Term::Add(a, b) if neither_is_negative(a, b) => {
                positive_if(is(a, Signs::POSITIVE) || is(b, Signs::POSITIVE))
            }
            Term::Mul(a, b) | Term::Div(a, b) if neither_is_negative(a, b) => defined(a) | defined(b),
            _ => Signs::DEFINED,
        };
        let inherits = term.arguments().into_iter().any(|argument| of(argument).meets(Signs::UNDEFINED));
        signs | Signs::UNDEFINED.when(!is_total || inherits)
    }
}
