//! The table of operations. A new function needs one line in [`FUNCTIONS`], and all tests then cover it.

use super::oracle::{self, Outcome};
use crate::trusted::{
    base::exact::Exact,
    function::tests::reference,
    graph::{Function, Op, Relation, Signs, Switch},
};

type Domain = fn(&Exact) -> bool;
type Reference = fn(&Exact) -> Exact;

const EVERYWHERE: Domain = |_| true;
const UNIT: Domain = |x| x.sqr() <= Exact::ONE;

pub const FUNCTIONS: [(Function, Domain, Reference); 24] = [
    (Function::Sqrt, |x| *x >= Exact::ZERO, reference::sqrt),
    (Function::Exp, EVERYWHERE, reference::exp),
    (Function::Log, |x| *x > Exact::ZERO, reference::log),
    (Function::Sin, EVERYWHERE, reference::sin),
    (Function::Cos, EVERYWHERE, reference::cos),
    (Function::Tan, EVERYWHERE, reference::tan),
    (Function::Asin, UNIT, reference::asin),
    (Function::Acos, UNIT, reference::acos),
    (Function::Atan, EVERYWHERE, reference::atan),
    (Function::Segment, EVERYWHERE, reference::segment),
    (Function::Cbrt, EVERYWHERE, reference::cbrt),
    (Function::Sinh, EVERYWHERE, reference::sinh),
    (Function::Cosh, EVERYWHERE, reference::cosh),
    (Function::Tanh, EVERYWHERE, reference::tanh),
    (Function::Asinh, EVERYWHERE, reference::asinh),
    (Function::Acosh, |x| *x >= Exact::ONE, reference::acosh),
    (Function::Atanh, |x| x.sqr() < Exact::ONE, reference::atanh),
    (Function::Matan, |x| *x > Exact::NEG_ONE, reference::matan),
    (Function::Erf, EVERYWHERE, reference::erf),
    (Function::Erfc, EVERYWHERE, reference::erfc),
    (Function::Gamma, |x| *x > Exact::ZERO || !x.denominator().is_one(), reference::gamma),
    (Function::LogGamma, |x| *x > Exact::ZERO, reference::lgamma),
    (Function::Digamma, |x| *x > Exact::ZERO, reference::digamma),
    (Function::Sinc(0), EVERYWHERE, reference::sinc),
];

/// Where the switch of a `min` or `max` stands, after the three places for arguments.
pub const SWITCH: Switch = Switch { node: 3, mirrored: false };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Condition,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    /// An operation of the tape, on the nodes 0, 1 and 2.
    Primitive(Op),
    Comparison(Relation),
    Derived(fn(&Outcome) -> Outcome),
}

pub struct Operation {
    /// In the lemma language, with `#` for each argument in turn.
    pub text: String,
    pub arguments: &'static [Kind],
    pub result: Kind,
    pub meaning: Meaning,
}

impl Operation {
    pub fn at(&self, arguments: &[&Outcome]) -> Outcome {
        match self.meaning {
            Meaning::Primitive(op) => oracle::result(op, |node| arguments[node as usize]),
            Meaning::Comparison(relation) => oracle::compare(relation, arguments[0], arguments[1]),
            Meaning::Derived(meaning) => meaning(arguments[0]),
        }
    }
}

pub fn operations() -> Vec<Operation> {
    use Kind::{Condition as C, Number as N};
    use Meaning::{Comparison, Derived, Primitive};
    let mut table: Vec<(&str, &'static [Kind], Kind, Meaning)> = vec![
        ("pi", &[], N, Primitive(Op::Pi)),
        ("-#", &[N], N, Primitive(Op::Neg(0))),
        ("# + #", &[N, N], N, Primitive(Op::Add(0, 1))),
        ("# - #", &[N, N], N, Primitive(Op::Sub(0, 1))),
        ("# * #", &[N, N], N, Primitive(Op::Mul(0, 1))),
        ("# * #", &[N, N], N, Primitive(Op::Scale(0, 1))),
        ("# / #", &[N, N], N, Primitive(Op::Div(0, 1))),
        ("min(#, #)", &[N, N], N, Primitive(Op::Min(0, 1, SWITCH))),
        ("max(#, #)", &[N, N], N, Primitive(Op::Max(0, 1, SWITCH))),
        ("atan2(#, #)", &[N, N], N, Primitive(Op::Atan2(0, 1))),
        ("if # then # else #", &[C, N, N], N, Primitive(Op::If(0, 1, 2))),
        ("abs(#)", &[N], N, Primitive(Op::Apply(Function::Abs, 0))),
        ("floor(#)", &[N], N, Primitive(Op::Apply(Function::Floor, 0))),
        ("ceil(#)", &[N], N, Derived(|a| oracle::neg(&oracle::apply(Function::Floor, &oracle::neg(a))))),
        ("ln(#)", &[N], N, Derived(|a| oracle::apply(Function::Log, a))),
        ("log2(#)", &[N], N, Derived(|a| oracle::logarithm(2, a))),
        ("log10(#)", &[N], N, Derived(|a| oracle::logarithm(10, a))),
        ("e * #", &[N], N, Derived(|a| oracle::mul(&oracle::apply(Function::Exp, &Outcome::truth(true)), a))),
        ("#^2", &[N], N, Primitive(Op::Apply(Function::Square, 0))),
        ("#^3", &[N], N, Primitive(Op::Apply(Function::Power(3), 0))),
        ("#^4", &[N], N, Primitive(Op::Apply(Function::Power(4), 0))),
        ("|#|", &[N], N, Derived(|a| oracle::apply(Function::Abs, a))),
        ("#^1.5", &[N], N, Derived(|a| oracle::mul(a, &oracle::apply(Function::Sqrt, a)))),
        ("#^(-1/3)", &[N], N, Derived(|a| oracle::power(a, -1, 3))),
        ("#^0.3", &[N], N, Derived(|a| oracle::power(a, 3, 10))),
        ("#^1", &[N], N, Derived(Outcome::clone)),
        ("#^0", &[N], N, Derived(|a| oracle::test(a, Signs::DEFINED))),
        ("#^-2", &[N], N, Derived(|a| oracle::reciprocal(&oracle::mul(a, a)))),
        ("# < #", &[N, N], C, Comparison(Relation::Less)),
        ("# <= #", &[N, N], C, Comparison(Relation::AtMost)),
        ("# = #", &[N, N], C, Comparison(Relation::Equal)),
        ("# >= #", &[N, N], C, Comparison(Relation::AtLeast)),
        ("# > #", &[N, N], C, Comparison(Relation::Greater)),
        ("# < 0", &[N], C, Primitive(Op::Test(0, Signs::NEGATIVE))),
        ("# = 0", &[N], C, Primitive(Op::Test(0, Signs::ZERO))),
        ("# >= 0", &[N], C, Primitive(Op::Test(0, Signs::NON_NEGATIVE))),
        ("#^0 = 1", &[N], C, Primitive(Op::Test(0, Signs::DEFINED))),
        ("0 = 0", &[], C, Primitive(Op::Truth(true))),
        ("0 = 1", &[], C, Primitive(Op::Truth(false))),
        ("not #", &[C], C, Primitive(Op::Not(0))),
        ("# and #", &[C, C], C, Primitive(Op::And(0, 1))),
        ("# or #", &[C, C], C, Primitive(Op::Or(0, 1))),
    ];
    let root = |a: &Outcome| oracle::apply(Function::Sqrt, &oracle::max(a, &Outcome::Exactly(Exact::ZERO)));
    table.push(("root(#)", &[N], N, Derived(root)));
    let written = FUNCTIONS.iter().filter(|entry| entry.0 != Function::Matan);
    let calls: Vec<_> =
        written.map(|&(function, ..)| (function, format!("{}(#)", function.name()))).collect();
    table.extend(
        calls.iter().map(|(function, text)| (&**text, &[N][..], N, Primitive(Op::Apply(*function, 0)))),
    );
    let entry = |(text, arguments, result, meaning)| Operation {
        text: String::from(text),
        arguments,
        result,
        meaning,
    };
    table.into_iter().map(entry).collect()
}

/// With those that the lemma language has no word for.
pub fn all_operations() -> Vec<Operation> {
    let meaning = Meaning::Primitive(Op::Apply(Function::Matan, 0));
    let matan = Operation { text: String::new(), arguments: &[Kind::Number], result: Kind::Number, meaning };
    operations().into_iter().chain([matan]).collect()
}

#[test]
fn the_table_has_every_built_in_function() {
    let table = operations();
    // `diff` has tests of its own, and so have the words that stand for a formula.
    for name in crate::trusted::language::tests::built_in_names().filter(|&name| name != "diff") {
        assert!(
            table.iter().any(|operation| operation.text.split(['(', ' ']).next() == Some(name)),
            "{name}"
        );
    }
}
