//! True values at a point: exact while they are rational, and else to about 200 bits.
//!
//! It shares no rule with the checker. A condition is -1 if false and 1 if true.

use dashu_base::{Abs, BitTest, SquareRoot, UnsignedAbs};
use dashu_int::UBig;
use inari::Interval;

use super::operations::FUNCTIONS;
use crate::trusted::{
    base::exact::{self, Exact},
    checker::Fact,
    function::tests::reference,
    graph::{Function, Node, Op, Relation, Signs, Statement, Tape, Term},
};

const PRECISION: isize = 190;
/// With fewer correct bits than this, a value is given up.
const LEAST_PRECISION: isize = 48;
const LONGEST: usize = 8_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Exactly(Exact),
    /// A non-zero value, and how many of its leading bits are right.
    Nearly(Exact, isize),
    Undefined,
    /// Too close to call, or too long to write out.
    Unclear,
}

use Outcome::{Exactly, Nearly, Unclear, Undefined};

impl Outcome {
    pub fn truth(holds: bool) -> Self {
        Exactly(Exact::from(if holds { 1 } else { -1 }))
    }

    pub fn value(&self) -> Option<&Exact> {
        if let Exactly(value) | Nearly(value, _) = self { Some(value) } else { None }
    }

    pub fn sign(&self) -> Option<Signs> {
        match self {
            Exactly(value) | Nearly(value, _) => Some(Signs::of(value.cmp(&Exact::ZERO))),
            Undefined => Some(Signs::UNDEFINED),
            Unclear => None,
        }
    }

    /// The least and the greatest number that it may be.
    pub fn ends(&self) -> Option<[Exact; 2]> {
        let value = self.value()?;
        let Nearly(_, bits) = self else { return Some([value.clone(), value.clone()]) };
        let error = value.clone().abs() / Exact::from(UBig::ONE << (*bits as usize - 8));
        Some([value - &error, value + error])
    }

    pub fn may_be_in(&self, range: Interval) -> bool {
        let Some([low, high]) = self.ends() else { return true };
        !range.is_empty()
            && !Exact::try_from(range.inf()).is_ok_and(|inf| inf > high)
            && !Exact::try_from(range.sup()).is_ok_and(|sup| sup < low)
    }

    pub fn fits(&self, fact: Fact) -> bool {
        self.sign().is_none_or(|sign| fact.signs.meets(sign)) && self.may_be_in(fact.range)
    }

    pub fn may_equal(&self, other: &Self) -> bool {
        match (self.ends(), other.ends()) {
            (Some(a), Some(b)) => a[0] <= b[1] && b[0] <= a[1],
            _ => self == other || *self == Unclear || *other == Unclear,
        }
    }

    fn bits(&self) -> Option<isize> {
        if let Nearly(_, bits) = self { Some(*bits) } else { None }
    }
}

/// The binary logarithm of the size, to within 1.
fn magnitude(x: &Exact) -> isize {
    x.numerator().bit_len() as isize - x.denominator().bit_len() as isize
}

/// A value with so many correct bits, or with all.
fn real(value: Exact, bits: Option<isize>) -> Outcome {
    let Some(bits) = bits else {
        return if exact::bits(&value) > LONGEST { Unclear } else { Exactly(value) };
    };
    if bits < LEAST_PRECISION || value.is_zero() || magnitude(&value).unsigned_abs() > LONGEST / 2 {
        return Unclear;
    }
    let shift = PRECISION + 16 - magnitude(&value);
    let power = Exact::from(UBig::ONE << shift.unsigned_abs());
    let scale = if shift < 0 { Exact::ONE / power } else { power };
    Nearly(Exact::from((value * &scale).trunc()) / scale, bits.min(PRECISION))
}

/// An operation that is undefined where an argument is.
fn strict(arguments: &[&Outcome], rule: impl FnOnce(&[&Exact], Option<isize>) -> Outcome) -> Outcome {
    if arguments.contains(&&Undefined) {
        return Undefined;
    }
    let values: Option<Vec<&Exact>> = arguments.iter().map(|argument| argument.value()).collect();
    values.map_or(Unclear, |values| rule(&values, arguments.iter().filter_map(|a| a.bits()).min()))
}

pub fn neg(a: &Outcome) -> Outcome {
    strict(&[a], |x, bits| real(-x[0].clone(), bits))
}

pub fn add(a: &Outcome, b: &Outcome) -> Outcome {
    strict(&[a, b], |x, _| {
        let sum = x[0] + x[1];
        let error = [a, b].iter().zip(x).filter_map(|(term, x)| Some(magnitude(x) - term.bits()?)).max();
        let bits = error.map(|error| magnitude(&sum) - error - 1);
        real(sum, bits)
    })
}

pub fn sub(a: &Outcome, b: &Outcome) -> Outcome {
    add(a, &neg(b))
}

pub fn mul(a: &Outcome, b: &Outcome) -> Outcome {
    strict(&[a, b], |x, bits| match x[0] * x[1] {
        product if product.is_zero() => Exactly(product),
        product => real(product, bits.map(|bits| bits - 1)),
    })
}

pub fn reciprocal(a: &Outcome) -> Outcome {
    strict(&[a], |x, bits| if x[0].is_zero() { Undefined } else { real(Exact::ONE / x[0], bits) })
}

pub fn test(a: &Outcome, signs: Signs) -> Outcome {
    strict(&[a], |x, _| Outcome::truth(signs.meets(Signs::of(x[0].cmp(&Exact::ZERO)))))
}

pub fn compare(relation: Relation, a: &Outcome, b: &Outcome) -> Outcome {
    strict(&[&sub(a, b)], |x, _| {
        Outcome::truth(match relation {
            Relation::Less => *x[0] < Exact::ZERO,
            Relation::AtMost => *x[0] <= Exact::ZERO,
            Relation::Equal => *x[0] == Exact::ZERO,
            Relation::AtLeast => *x[0] >= Exact::ZERO,
            Relation::Greater => *x[0] > Exact::ZERO,
        })
    })
}

pub fn choose(condition: &Outcome, a: &Outcome, b: &Outcome) -> Outcome {
    strict(&[condition], |x, _| if x[0].is_one() { a.clone() } else { b.clone() })
}

pub fn max(a: &Outcome, b: &Outcome) -> Outcome {
    match compare(Relation::AtLeast, a, b) {
        // In a tie, either will do.
        Unclear => strict(&[a, b], |x, bits| real(x[0].max(x[1]).clone(), bits.map(|bits| bits - 1))),
        order => choose(&order, a, b),
    }
}

pub fn and(a: &Outcome, b: &Outcome) -> Outcome {
    let first_of = [Outcome::truth(false), Unclear, Undefined];
    first_of.into_iter().find(|outcome| outcome == a || outcome == b).unwrap_or(Outcome::truth(true))
}

pub fn apply(function: Function, a: &Outcome) -> Outcome {
    strict(&[a], |x, bits| {
        let x = x[0];
        if let Some(n) = function.exponent() {
            let is_short = exact::bits(x) * n as usize <= LONGEST;
            return if is_short { real(x.pow(n as _), bits.map(|bits| bits - 6)) } else { Unclear };
        }
        if function == Function::Abs {
            return real(x.clone().abs(), bits);
        }
        if function == Function::Floor {
            let [low, high] = a.ends().expect("it has a value").map(|end| end.floor());
            return if low == high { Exactly(low.into()) } else { Unclear };
        }
        let grows_fast = matches!(function, Function::Exp | Function::Sinh | Function::Cosh | Function::Tanh);
        let (_, domain, reference) = FUNCTIONS.iter().find(|entry| entry.0 == function).expect("an entry");
        // Some functions lose bits next to ±1, some far out, and some where they vanish or blow up.
        let edge = x.clone().abs() - Exact::ONE;
        let bits = bits.map(|bits| bits - magnitude(&edge).abs() - 4);
        if bits.is_some_and(|bits| bits < LEAST_PRECISION || edge.is_zero())
            || (grows_fast && magnitude(x) > 10)
        {
            return Unclear;
        }
        // The references of these reach only so far. Their conditions are not tracked.
        let is_long = magnitude(x) > 4 || (!x.is_zero() && exact::bits(x) > 300);
        if !function.is_frozen() && (bits.is_some() || (is_long && domain(x))) {
            return Unclear;
        }
        if function == Function::Gamma && x.denominator().is_one() && domain(x) {
            return Exactly(reference(x).round().into());
        }
        if !domain(x) {
            return Undefined;
        }
        if function == Function::Sqrt && bits.is_none() {
            let root = Exact::from_parts(x.numerator().unsigned_abs().sqrt().into(), x.denominator().sqrt());
            if root.sqr() == *x {
                return Exactly(root);
            }
        }
        if function == Function::Cbrt && bits.is_none() {
            let root = Exact::from_parts(x.numerator().nth_root(3), x.denominator().nth_root(3));
            if root.cubic() == *x {
                return Exactly(root);
            }
        }
        match reference(x) {
            value if value.is_zero() || (value.is_one() && x.is_zero()) => Exactly(value),
            value => {
                let bits = bits.map_or(PRECISION, |bits| bits - magnitude(&value).abs());
                real(value, Some(bits))
            }
        }
    })
}

/// The real power with the exponent `p/q`.
pub fn power(a: &Outcome, p: i8, q: u8) -> Outcome {
    if p > 0 && a.sign() == Some(Signs::ZERO) {
        return a.clone();
    }
    apply(Function::Exp, &mul(&Exactly(Exact::from(p) / Exact::from(q)), &apply(Function::Log, a)))
}

pub fn logarithm(base: u8, a: &Outcome) -> Outcome {
    mul(&apply(Function::Log, a), &reciprocal(&apply(Function::Log, &Exactly(base.into()))))
}

/// The value of an operation other than a variable or a constant.
pub fn result<'a>(op: Op, of: impl Fn(Node) -> &'a Outcome) -> Outcome {
    match op {
        Op::Variable | Op::Constant(_) | Op::Sum(_) | Op::Integral(_) => {
            unreachable!("{op:?} has no arguments to go by")
        }
        Op::Pi => real(reference::pi(), Some(PRECISION)),
        Op::Neg(a) | Op::Not(a) => neg(of(a)),
        Op::Add(a, b) => add(of(a), of(b)),
        Op::Sub(a, b) => sub(of(a), of(b)),
        Op::Scale(a, b) | Op::Mul(a, b) => mul(of(a), of(b)),
        Op::Div(a, b) => mul(of(a), &reciprocal(of(b))),
        Op::Min(a, b, _) => neg(&max(&neg(of(a)), &neg(of(b)))),
        Op::Max(a, b, _) => max(of(a), of(b)),
        Op::Apply(function, a) => apply(function, of(a)),
        Op::Atan2(y, x) => {
            strict(&[of(y), of(x)], |v, bits| match (v[0].is_zero(), v[1].cmp(&Exact::ZERO)) {
                (true, std::cmp::Ordering::Equal) => Undefined,
                (true, std::cmp::Ordering::Greater) => Exactly(Exact::ZERO),
                _ => real(reference::atan2(v[0], v[1]), Some(bits.map_or(PRECISION, |bits| bits - 2))),
            })
        }
        Op::If(condition, a, b) => choose(of(condition), of(a), of(b)),
        Op::Truth(holds) => Outcome::truth(holds),
        Op::Test(a, signs) => test(of(a), signs),
        Op::And(a, b) => and(of(a), of(b)),
        Op::Or(a, b) => neg(&and(&neg(of(a)), &neg(of(b)))),
    }
}

/// The value of each node.
pub fn on_tape(tape: &Tape, point: &[Exact]) -> Vec<Outcome> {
    let mut values: Vec<Outcome> = Vec::new();
    for &op in &tape.ops {
        values.push(match op {
            Op::Variable => Exactly(point[values.len()].clone()),
            Op::Constant(index) => Exactly(tape.constants[index as usize].clone()),
            _ => result(op, |node| &values[node as usize]),
        });
    }
    values
}

/// The value of each term.
pub fn on_terms(statement: &Statement, point: &[Exact]) -> Vec<Outcome> {
    let mut values: Vec<Outcome> = Vec::new();
    for term in statement.terms.list() {
        let arguments = term.arguments();
        let of = |position: Node| &values[arguments[position as usize].index()];
        values.push(match *term {
            Term::Variable(position) => Exactly(point[position as usize].clone()),
            Term::Constant(ref value) => Exactly(value.clone()),
            Term::Pi => result(Op::Pi, of),
            Term::Neg(_) | Term::Not(_) => neg(of(0)),
            Term::Add(..) => add(of(0), of(1)),
            Term::Sub(..) => sub(of(0), of(1)),
            Term::Mul(..) => mul(of(0), of(1)),
            Term::Div(..) => result(Op::Div(0, 1), of),
            Term::Min(..) => result(Op::Min(0, 1, Default::default()), of),
            Term::Max(..) => max(of(0), of(1)),
            Term::Apply(function, _) => apply(function, of(0)),
            Term::Sum(_) | Term::Integral(_) => {
                unreachable!("sums and integrals are tested against closed forms")
            }
            Term::Atan2(..) => result(Op::Atan2(0, 1), of),
            Term::If(..) => choose(of(0), of(1), of(2)),
            Term::Truth(holds) => Outcome::truth(holds),
            Term::Compare(relation, ..) => compare(relation, of(0), of(1)),
            Term::Defined(_) => test(of(0), Signs::DEFINED),
            Term::And(..) => and(of(0), of(1)),
            Term::Or(..) => result(Op::Or(0, 1), of),
        });
    }
    values
}

/// Whether the ranges and assumptions hold at a point, and whether the claim does.
pub fn assumed_and_claim(statement: &Statement, point: &[Exact]) -> [Outcome; 2] {
    let values = on_terms(statement, point);
    let (mut assumed, mut goal) = (Outcome::truth(true), values[statement.show.index()].clone());
    for (variable, x) in statement.variables.iter().zip(point) {
        for (relation, end) in variable.bounds() {
            assumed = and(&assumed, &compare(relation, &Exactly(x.clone()), &values[end.index()]));
            goal = and(&goal, &test(&values[end.index()], Signs::DEFINED));
        }
    }
    let assumed = statement.assumptions.iter().fold(assumed, |all, one| and(&all, &values[one.index()]));
    let claim = neg(&and(&assumed, &neg(&goal)));
    [assumed, claim]
}
