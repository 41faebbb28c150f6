//! What must be said of a function.
//!
//! A *formula* is text with `+`, `-`, `*`, `/`, brackets, single digits, `pi` and functions, without
//! spaces. In it `a` is the argument, and `f` the function's value there.

use inari::Interval;

use super::{Domain, Function};
use crate::trusted::{
    base::{Signs, exact::Exact},
    enclose::precise::Precise,
};

/// Each rule gets the function first, which tells a family's members apart.
pub struct Row {
    /// Its word in digests, certificates and messages.
    pub name: &'static str,
    /// Its words in the lemma language.
    pub lemma: &'static [&'static str],
    /// The words that the reader of SMT-LIB takes for it.
    pub smtlib: &'static [&'static str],
    pub domain: Domain,
    pub rational: Rational,
    /// Its limits at -∞ and at +∞.
    pub limits: [Limit; 2],
    pub slope: Slope,
    /// These hold on an open part of the domain, where the function has that slope.
    pub smooth: &'static [Smooth],

    /// Its values on the part of `x` that is in the domain.
    pub image: fn(Function, x: Interval) -> Interval,
    /// The signs of its values, given those of `x`.
    pub signs: fn(Function, x: Signs) -> Signs,
    /// The points of `x` at which it may have a value in `y`.
    pub preimage: fn(Function, y: Interval, x: Interval) -> Interval,
    /// The slopes of all tangents and chords on `x`, which is in the domain but may hold a pole.
    pub slopes: fn(Function, x: Interval) -> Interval,
    /// A range with the signs of the second derivative on `x`, which is in the domain. The function
    /// is convex if that is non-negative, and concave if it is non-positive.
    pub bend: fn(Function, x: Interval) -> Interval,
    /// `f⁽ᵏ⁾/k!` on `x`, or `None` unless all of `x` has that derivative. Without this rule a curved
    /// leaf falls back on `slopes` and `bend`.
    pub coefficient: Option<Coefficient>,

    /// Its values on a bounded `x` in high precision, or `None` unless all of `x` is in the domain.
    pub precise: fn(Function, x: &Precise) -> Option<Precise>,
    /// The work of that, in sums of a series as long as that of `exp`.
    pub cost: usize,
    pub series: Series,

    pub algebra: Algebra,
    pub laws: &'static [Law],
}

pub type Coefficient = fn(Function, k: usize, x: Interval) -> Option<Interval>;

/// Where the function takes a rational to a rational, as far as that is used.
pub enum Rational {
    Only { at: i8, value: i8 },
    Rule(fn(Function, x: &Exact, max_bits: usize) -> Option<Exact>),
}

#[derive(Clone, Copy)]
pub enum Limit {
    /// There is none, or no rule uses it.
    Unknown,
    /// Whether it is positive.
    Infinite(bool),
    Whole(i8),
    /// π/2 times this.
    RightAngle(i8),
}

/// The derivative, as a term.
pub enum Slope {
    /// A whole number times the first formula, over the second.
    Quotient(i64, &'static str, &'static str),
    /// The member with the next index, in this family of derivatives.
    Next(fn(u32) -> Function),
    /// `n·aⁿ⁻¹`.
    Power,
    /// `1/(2f)`, and 0 where a `max` holds the argument at 0.
    SquareRoot,
    /// The sign of `a`.
    Sign,
    /// 0 between jumps.
    Steps,
}

pub enum Smooth {
    /// The domain is open.
    Defined,
    /// `a > 0`.
    Positive,
    /// These two formulas are defined and unequal.
    Differ(&'static str, &'static str),
    /// `a ≠ 0`, said of its base if it is a power.
    NonZeroBase,
}

/// How the Taylor coefficients follow, in high precision, from the function's value.
pub enum Series {
    None,
    /// The function is the first of these over the second.
    Quotient(Function, Function),
    /// The derivative is this sign times this function, whose own derivative leads back.
    Cycle(i64, Function),
    /// The derivative is a multiple of `u^(p/q)`, and `slope` gives it from `u` and the value.
    Algebraic {
        u: Base,
        exponent: (i64, i64),
        slope: fn(u: &Precise, value: &Precise) -> Option<Precise>,
    },
    /// `f⁽ᵏ⁾/k!` for each `k` up to the order, on an `x` in the domain. Each costs as much as a value.
    Rule(fn(Function, x: &Precise, order: u32) -> Vec<Precise>),
}

pub enum Base {
    /// `x`.
    Line,
    /// `a + bx²`.
    Parabola(i64, i64),
}

/// What the function is in an exact step, where it is 0 outside its domain.
#[derive(PartialEq, Eq)]
pub enum Algebra {
    /// An unknown, of which the laws speak.
    Atom,
    /// Equal to this formula on its domain.
    Formula(&'static str),
    /// Nothing is known but its range, unless it is a power.
    Opaque,
}

/// A formula and the signs that it has.
pub type Sentence = (&'static str, Signs);

/// A name, premises, and a conclusion, for all real `a` and `b`.
pub type Law = (&'static str, &'static [Sentence], Sentence);

/// What each function's file needs.
pub(super) mod prelude {
    pub use inari::{Interval, const_interval};

    pub use super::{Algebra, Base, Limit::*, Rational, Row, Sentence, Series, Slope, Smooth};
    pub use crate::trusted::{
        base::{Signs, exact::Exact},
        enclose::{precise::Precise, *},
        function::{Domain, Function},
    };

    pub const IS_0: Signs = Signs::ZERO;
    pub const FROM_0: Signs = Signs::NON_NEGATIVE;
    pub const ABOVE_0: Signs = Signs::POSITIVE;
    pub const EQUAL: &[Sentence] = &[("a-b", IS_0)];

    pub const ZERO_AT_ZERO: Rational = Rational::Only { at: 0, value: 0 };
    pub const ONE_AT_ZERO: Rational = Rational::Only { at: 0, value: 1 };
    pub const ZERO_AT_ONE: Rational = Rational::Only { at: 1, value: 0 };

    /// The points of `x` whose absolute value is in `size`.
    pub fn either_sign(size: Interval, x: Interval) -> Interval {
        x.intersection(size).convex_hull(x.intersection(-size))
    }

    /// The signs of a function that is 0 at 0 and positive elsewhere.
    pub fn signs_of_size(_: Function, x: Signs) -> Signs {
        (x | x.mirrored()) & Signs::NON_NEGATIVE
    }

    /// A preimage by Newton's step. By the mean value theorem, f(x) - f(m) is a slope times x - m.
    pub fn newton_step(function: Function, y: Interval, x: Interval) -> Interval {
        let middle = point(x.mid());
        let slope = function.slopes(x);
        if slope.contains(0.0) { x } else { middle + (y - function.image(middle)) / slope }
    }

    /// The slope of a [`Series::Algebraic`] whose derivative is `1/u`.
    pub fn reciprocal(u: &Precise, _: &Precise) -> Option<Precise> {
        u.like(1).divide(u)
    }

    /// The same for `1/√u`.
    pub fn reciprocal_root(u: &Precise, _: &Precise) -> Option<Precise> {
        u.like(1).divide(&Function::Sqrt.precise(u)?)
    }

    /// The coefficient of a function whose series is a [`Series::Cycle`].
    pub fn cyclic(mut function: Function, k: usize, x: Interval) -> Option<Interval> {
        let mut sign = 1;
        for _ in 0..k {
            let Series::Cycle(turn, next) = function.row().series else { return None };
            sign *= turn;
            function = next;
        }
        Some(point(sign as f64) * function.image(x) / factorial(k as u32))
    }
}
