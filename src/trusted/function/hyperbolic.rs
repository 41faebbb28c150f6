//! The hyperbolic functions and their inverses, in forms that neither cancel near 0 nor overflow early.
//!
//! SMT-LIB's `sinh`, `cosh` and `tanh` are read as formulas in `exp`, so these have no word there.

use super::{
    exponential::{exp, exp_minus_one, log, log_of_one_plus, precise_exp, precise_log},
    row::prelude::*,
};

pub const SINH: Row = Row {
    name: "sinh",
    lemma: &["sinh"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: ZERO_AT_ZERO,
    limits: [Infinite(false), Infinite(true)],
    slope: Slope::Quotient(1, "cosh(a)", "1"),
    smooth: &[],
    image: |_, x| sinh(x),
    signs: |_, x| x,
    preimage: |_, y, _| asinh(y),
    slopes: |_, x| cosh(x),
    bend: |_, x| x,
    coefficient: Some(cyclic),
    precise: |_, x| {
        x.monotone(|x| {
            let x = &with_room_to_cancel(x);
            Some((&precise_exp(x) - &precise_exp(&-x)).scaled(-1))
        })
    },
    cost: 1,
    series: Series::Cycle(1, Function::Cosh),
    algebra: Algebra::Formula("(exp(a)-exp(-a))/2"),
    laws: &[],
};

pub const COSH: Row = Row {
    name: "cosh",
    lemma: &["cosh"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: ONE_AT_ZERO,
    limits: [Infinite(true); 2],
    slope: Slope::Quotient(1, "sinh(a)", "1"),
    smooth: &[],
    image: |_, x| cosh(x),
    signs: |_, _| Signs::POSITIVE,
    preimage: |_, y, x| either_sign(acosh(y), x),
    slopes: |_, x| sinh(x),
    bend: |_, _| NON_NEGATIVE,
    coefficient: Some(cyclic),
    precise: |_, x| x.guarded().abs().at_ends(|x| Some((&precise_exp(x) + &precise_exp(&-x)).scaled(-1))),
    cost: 1,
    series: Series::Cycle(1, Function::Sinh),
    algebra: Algebra::Formula("(exp(a)+exp(-a))/2"),
    laws: &[],
};

pub const TANH: Row = Row {
    name: "tanh",
    lemma: &["tanh"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: ZERO_AT_ZERO,
    limits: [Whole(-1), Whole(1)],
    // 1 - tanh² would cancel far out.
    slope: Slope::Quotient(1, "1", "cosh(a)*cosh(a)"),
    smooth: &[],
    image: |_, x| tanh(x),
    signs: |_, x| x,
    preimage: |_, y, _| atanh(y),
    slopes: |_, x| cosh(x).recip().sqr(),
    bend: |_, x| -x,
    coefficient: None,
    precise: |_, x| {
        precise_odd(x, |x| {
            let decay = precise_exp(&(-x).scaled(1));
            (&x.like(1) - &decay).divide(&(&x.like(1) + &decay))
        })
    },
    cost: 1,
    series: Series::Quotient(Function::Sinh, Function::Cosh),
    algebra: Algebra::Formula("(exp(a)-exp(-a))/(exp(a)+exp(-a))"),
    laws: &[],
};

pub const ASINH: Row = Row {
    name: "asinh",
    lemma: &["asinh"],
    smtlib: &["asinh", "arcsinh"],
    domain: Domain::Everywhere,
    rational: ZERO_AT_ZERO,
    limits: [Infinite(false), Infinite(true)],
    slope: Slope::Quotient(1, "1", "sqrt(1+a*a)"),
    smooth: &[],
    image: |_, x| asinh(x),
    signs: |_, x| x,
    preimage: |_, y, _| sinh(y),
    slopes: |_, x| (ONE + x.sqr()).sqrt().recip(),
    bend: |_, x| -x,
    coefficient: None,
    precise: |_, x| precise_odd(x, |x| precise_log(&(x + &(&x.power(2) + &x.like(1)).root(2)?))),
    cost: 1,
    series: Series::Algebraic { u: Base::Parabola(1, 1), exponent: (-1, 2), slope: reciprocal_root },
    algebra: Algebra::Formula("log(a+sqrt(a*a+1))"),
    laws: &[],
};

pub const ACOSH: Row = Row {
    name: "acosh",
    lemma: &["acosh"],
    smtlib: &["acosh", "arccosh"],
    domain: Domain::AtLeast(1),
    rational: ZERO_AT_ONE,
    limits: [Unknown, Infinite(true)],
    // Unlike √(a² - 1), this divisor is defined on just the domain.
    slope: Slope::Quotient(1, "1", "sqrt(a-1)*sqrt(a+1)"),
    smooth: &[Smooth::Differ("sqrt(a-1)*sqrt(a+1)", "0")],
    image: |_, x| acosh(x),
    signs: |_, x| Signs::NON_NEGATIVE.when(x.meets(Signs::POSITIVE)),
    preimage: |_, y, _| cosh(y),
    slopes: |_, x| ((x - ONE) * (x + ONE)).sqrt().recip(),
    bend: |_, _| -NON_NEGATIVE,
    coefficient: None,
    precise: |_, x| {
        x.monotone(|x| precise_log(&(x + &(&(x - &x.like(1)).root(2)? * &(x + &x.like(1)).root(2)?))))
    },
    cost: 1,
    series: Series::Algebraic { u: Base::Parabola(-1, 1), exponent: (-1, 2), slope: reciprocal_root },
    algebra: Algebra::Formula("log(a+sqrt(a*a-1))"),
    laws: &[],
};

pub const ATANH: Row = Row {
    name: "atanh",
    lemma: &["atanh"],
    smtlib: &["atanh", "arctanh"],
    domain: Domain::OpenUnit,
    rational: ZERO_AT_ZERO,
    limits: [Unknown; 2],
    slope: Slope::Quotient(1, "1", "1-a*a"),
    smooth: &[Smooth::Defined],
    image: |_, x| atanh(x),
    signs: |_, x| x,
    preimage: |_, y, _| tanh(y),
    slopes: |_, x| (ONE - x.sqr()).recip(),
    bend: |_, x| x,
    coefficient: None,
    precise: |_, x| x.monotone(precise_atanh),
    cost: 1,
    series: Series::Algebraic { u: Base::Parabola(1, -1), exponent: (-1, 1), slope: reciprocal },
    algebra: Algebra::Formula("(log(1+a)-log(1-a))/2"),
    laws: &[],
};

pub fn sinh(x: Interval) -> Interval {
    odd(x, |x| {
        let x = point(x);
        if x.sup() > 700.0 {
            let root = exp(x * HALF);
            return root * HALF * root - exp(-x) * HALF;
        }
        // With g = eˣ - 1, 1 - e⁻ˣ is g/(g + 1). And sinh x ≥ x.
        let grown = exp_minus_one(x);
        ((grown + grown / (grown + ONE)) * HALF).max(x)
    })
}

/// `1 + 2 sinh²(x/2)`.
pub fn cosh(x: Interval) -> Interval {
    sinh(x.abs() * HALF).sqr().mul_add(TWO, ONE)
}

pub fn tanh(x: Interval) -> Interval {
    odd(x, |x| {
        let grown = exp_minus_one(point(x) * TWO);
        let value = if x < 0.5 { grown / (grown + TWO) } else { ONE - TWO / (grown + TWO) };
        value.min(point(x))
    })
}

/// `log(x + √(x² + 1))`, which is at most `x` for `x ≥ 0`.
pub fn asinh(x: Interval) -> Interval {
    odd(x, |x| match point(x) {
        x if x.sup() > 2.0 => log(x) + log(ONE + (ONE + x.recip().sqr()).sqrt()),
        x => log_of_one_plus(x + x.sqr() / (ONE + (ONE + x.sqr()).sqrt())).min(x),
    })
}

/// `log(x + √(x² - 1))`, for `x ≥ 1`.
pub fn acosh(x: Interval) -> Interval {
    at_ends(x.intersection(ONE + NON_NEGATIVE), |x| match point(x) {
        x if x.sup() > 2.0 => log(x) + log(ONE + (ONE - x.recip().sqr()).sqrt()),
        x => log_of_one_plus(x - ONE + ((x - ONE) * (x + ONE)).sqrt()),
    })
}

/// `½ log(1 + 2x/(1 - x))`, for `|x| < 1`. It is at least `x` for `x ≥ 0`.
pub fn atanh(x: Interval) -> Interval {
    if x.inf() >= 1.0 || x.sup() <= -1.0 {
        return Interval::EMPTY;
    }
    odd(x.intersection(UNIT), |x| match point(x) {
        x if x == ONE => point(f64::INFINITY),
        x => (log_of_one_plus(TWO * x / (ONE - x)) * HALF).max(x),
    })
}

/// The formulas in high precision lose as many bits as a small argument has zeros.
fn with_room_to_cancel(x: &Precise) -> Precise {
    let zeros = if x.is_zero() { 0 } else { (-x.magnitude()).clamp(0, precise::REDUCTION_BITS) };
    x.with_bits(x.bits() + zeros as u32)
}

/// An odd, increasing function, from its values on the non-negative numbers.
fn precise_odd(x: &Precise, f: fn(&Precise) -> Option<Precise>) -> Option<Precise> {
    x.monotone(|x| match with_room_to_cancel(x) {
        x if x.signs() == Signs::NEGATIVE => Some(-&f(&with_room_to_cancel(&-&x))?),
        x => f(&x),
    })
}

pub(super) fn precise_atanh(x: &Precise) -> Option<Precise> {
    let x = &with_room_to_cancel(x);
    Some(precise_log(&(&x.like(1) + x).divide(&(&x.like(1) - x))?)?.scaled(-1))
}
