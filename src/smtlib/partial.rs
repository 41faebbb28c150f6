//! Which terms are plainly defined everywhere, so that an export need not say so.

use crate::{
    base::exact::Exact,
    graph::{Function, Number, Signs, Term, Terms},
};

/// For each term, by index, whether it might be undefined somewhere.
pub fn might_be_undefined(terms: &Terms) -> Vec<bool> {
    let mut partial: Vec<bool> = Vec::new();
    // The signs that each number can have where it is defined.
    let mut signs: Vec<Signs> = Vec::new();
    for term in terms.list() {
        let is = |number: Number, wanted: Signs| signs[number.index()].is_within(wanted);
        let is_total = match *term {
            Term::Div(_, divisor) => is(divisor, Signs::NON_ZERO),
            Term::Apply(Function::Sqrt, a) => is(a, Signs::NON_NEGATIVE),
            Term::Apply(Function::Log, a) => is(a, Signs::POSITIVE),
            Term::Apply(function @ (Function::Asin | Function::Acos | Function::Tan), a) => {
                terms.as_constant(a).is_some_and(|a| function.is_defined_at(a))
            }
            Term::Atan2(y, x) => is(y, Signs::NON_ZERO) || is(x, Signs::NON_ZERO),
            _ => true,
        };
        let sign =
            match *term {
                Term::Constant(ref value) => Signs::of(value.cmp(&Exact::ZERO)),
                Term::Pi | Term::Apply(Function::Exp, _) => Signs::POSITIVE,
                Term::Apply(Function::Square | Function::Abs | Function::Sqrt, a) => {
                    if is(a, Signs::NON_ZERO) { Signs::POSITIVE } else { Signs::NON_NEGATIVE }
                }
                Term::Max(a, b) if is(a, Signs::NON_NEGATIVE) || is(b, Signs::NON_NEGATIVE) => {
                    Signs::NON_NEGATIVE
                }
                Term::Add(a, b) if is(a, Signs::NON_NEGATIVE) && is(b, Signs::NON_NEGATIVE) => {
                    if is(a, Signs::POSITIVE) || is(b, Signs::POSITIVE) {
                        Signs::POSITIVE
                    } else {
                        Signs::NON_NEGATIVE
                    }
                }
                Term::Mul(a, b) | Term::Div(a, b)
                    if is(a, Signs::NON_NEGATIVE) && is(b, Signs::NON_NEGATIVE) =>
                {
                    signs[a.index()] | signs[b.index()]
                }
                _ => Signs::DEFINED,
            };
        partial.push(!is_total || term.arguments().iter().any(|argument| partial[argument.index()]));
        signs.push(sign);
    }
    partial
}
