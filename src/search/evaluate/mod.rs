//! The search's one evaluator at a point. It only guides the search, so it need not round outward.
//!
//! [`operation`] says what each operation does, for any kind of number that is [`Real`]:
//!
//! | Kind | What it is for |
//! |---|---|
//! | `f64` | speed |
//! | [`Rounded`] | telling a small value from rounding noise |
//! | [`Enclosure`] | as many digits as it takes |
//!
//! `tape` runs it over a claim, and `term` over one term. `functions` has the functions in floats.

mod enclosure;
pub mod functions;
mod integral;
mod rounded;
mod tape;
mod term;
#[cfg(test)]
mod tests;

pub use enclosure::Enclosure;
pub use rounded::Rounded;
pub use tape::{FloatPoint, PrecisePoint};
pub use term::Sampler;

use crate::trusted::{
    base::exact::Exact,
    graph::{Function, Integral, LongSum, Node, Op, Signs},
};

/// The precision of a float.
pub const FLOAT_BITS: u32 = 53;

/// An approximate number, which may be undefined. The kinds that are made of floats ignore `bits`.
pub trait Real: Clone {
    /// NaN is undefined.
    fn new(x: f64, bits: u32) -> Self;
    /// It is NaN if nothing is known of the value.
    fn float(&self) -> f64;
    /// The signs that it may have, or `UNDEFINED` alone.
    fn signs(&self) -> Signs;
    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn lesser(&self, other: &Self) -> Self;
    fn apply(&self, function: Function) -> Self;
    /// The angle of the point (`x`, `self`).
    fn angle(&self, x: &Self) -> Self;

    fn of(x: &Exact, bits: u32) -> Self {
        Self::new(x.to_f64().value(), bits)
    }

    fn pi(bits: u32) -> Self {
        Self::new(std::f64::consts::PI, bits)
    }

    fn integral(integral: &Integral<Self>, bits: u32) -> Self {
        Self::new(integral::in_floats(&integral.map(Self::float)).value, bits)
    }

    /// One that stands for either of the two. Only an enclosure can leave a condition open, and so need it.
    fn either(&self, _other: &Self) -> Self {
        self.clone()
    }

    /// Drops what is known of rounding errors.
    fn middle(self) -> Self {
        self
    }

    fn is_undefined(&self) -> bool {
        self.signs() == Signs::UNDEFINED
    }

    fn greater(&self, other: &Self) -> Self {
        self.negated().lesser(&other.negated()).negated()
    }

    /// The condition that it has one of these signs.
    fn test(&self, wanted: Signs, bits: u32) -> Self {
        match self.signs() {
            Signs::UNDEFINED => self.clone(),
            signs if signs.is_within(wanted) => Self::new(1.0, bits),
            signs if signs.meets(wanted) => Self::new(1.0, bits).either(&Self::new(-1.0, bits)),
            _ => Self::new(-1.0, bits),
        }
    }
}

/// The operation's value, given those of the earlier nodes. Variables, constants and integrals are the caller's to supply.
///
/// A condition is a number too: positive if it is true, and negative if it is false.
#[inline]
pub fn operation<R: Real>(op: Op, values: &[R], bits: u32) -> R {
    let at = |node: Node| &values[node as usize];
    match op {
        Op::Variable | Op::Constant(_) | Op::Sum(_) | Op::Integral(_) => R::new(f64::NAN, bits),
        Op::Pi => R::pi(bits),
        Op::Neg(a) | Op::Not(a) => at(a).negated(),
        Op::Add(a, b) => at(a).plus(at(b)),
        Op::Sub(a, b) => at(a).minus(at(b)),
        Op::Scale(a, b) | Op::Mul(a, b) => at(a).times(at(b)),
        Op::Div(a, b) => at(a).over(at(b)),
        Op::Min(a, b, _) => at(a).lesser(at(b)),
        Op::Max(a, b, _) => at(a).greater(at(b)),
        Op::Apply(function, a) => at(a).apply(function),
        Op::Atan2(y, x) => at(y).angle(at(x)),
        Op::If(condition, a, b) => match at(condition).signs() {
            Signs::UNDEFINED => at(condition).clone(),
            Signs::TRUE => at(a).clone(),
            Signs::FALSE => at(b).clone(),
            _ => at(a).either(at(b)),
        },
        Op::Truth(true) => R::new(1.0, bits).test(Signs::DEFINED, bits),
        Op::Truth(false) => R::new(1.0, bits).test(Signs::DEFINED, bits).negated(),
        Op::Test(a, wanted) => at(a).test(wanted, bits),
        Op::And(a, b) => and(at(a), at(b)),
        Op::Or(a, b) => and(&at(a).negated(), &at(b).negated()).negated(),
    }
}

pub fn sum_value<R: Real>(sum: &LongSum, bits: u32) -> R {
    let precise = (bits > FLOAT_BITS).then(|| sum.precise()?.middle().ends()).flatten();
    precise.map_or_else(|| R::new(sum.fact().range.mid(), bits), |[middle, _]| R::of(&middle, bits))
}

/// An integral's value, given those of the earlier nodes.
pub fn integral_value<R: Real>(integral: &Integral<Node>, values: &[R], bits: u32) -> R {
    let integral = integral.map(|&node| values[node as usize].clone());
    if integral.arguments().any(R::is_undefined) {
        R::new(f64::NAN, bits)
    } else {
        R::integral(&integral, bits)
    }
}

/// It is false if one part is, even if the other is undefined.
fn and<R: Real>(a: &R, b: &R) -> R {
    if a.is_undefined() && b.signs().meets(Signs::FALSE) {
        b.clone()
    } else if b.is_undefined() && a.signs().meets(Signs::FALSE) {
        a.clone()
    } else {
        a.lesser(b)
    }
}

impl Real for f64 {
    fn new(x: f64, _: u32) -> Self {
        x
    }

    fn float(&self) -> f64 {
        *self
    }

    fn signs(&self) -> Signs {
        self.partial_cmp(&0.0).map_or(Signs::UNDEFINED, Signs::of)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        if *other == 0.0 { f64::NAN } else { self / other }
    }

    fn lesser(&self, other: &Self) -> Self {
        if self.is_nan() || self <= other { *self } else { *other }
    }

    fn apply(&self, function: Function) -> Self {
        functions::value(function, *self)
    }

    fn angle(&self, x: &Self) -> Self {
        functions::angle(*self, *x)
    }

    /// Its size tells how far the number is from saying otherwise, so that a descent can follow it.
    fn test(&self, wanted: Signs, _: u32) -> Self {
        let distance =
            if wanted == Signs::DEFINED { f64::INFINITY } else { self.abs().max(f64::MIN_POSITIVE) };
        match self.signs() {
            Signs::UNDEFINED => f64::NAN,
            signs if signs.meets(wanted) => distance,
            _ => -distance,
        }
    }
}
