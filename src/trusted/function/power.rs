//! Whole powers, and the square and cube roots.

use dashu_base::{SquareRootRem, UnsignedAbs};

use super::{
    exponential::{exp, log},
    row::prelude::*,
};
use crate::trusted::base::exact;

pub const SQUARE: Row = Row {
    image: |_, x| x.sqr(),
    signs: signs_of_size,
    preimage: |_, y, x| either_sign(y.sqrt(), x),
    slopes: |_, x| x + x,
    bend: |_, _| NON_NEGATIVE,
    limits: [Infinite(true); 2],
    slope: Slope::Quotient(2, "a", "1"),
    algebra: Algebra::Formula("a*a"),
    ..POWER
};

pub const POWER: Row = Row {
    name: "^",
    lemma: &[],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: Rational::Rule(|power, x, max_bits| {
        let n = power.exponent()?;
        let least_bits = (exact::bits(x) - 1).saturating_mul(n as usize);
        (least_bits <= max_bits).then(|| x.pow(n as _))
    }),
    limits: [Unknown; 2],
    slope: Slope::Power,
    smooth: &[],
    image: |power, x| powi(x, exponent(power)),
    signs: |power, x| if is_odd(power) { x } else { signs_of_size(power, x) },
    preimage: |power, y, x| match exponent(power) {
        n if is_odd(power) => root(y, n).convex_hull(-root(-y, n)),
        n => either_sign(root(y, n), x),
    },
    slopes: |power, x| point(exponent(power).into()) * powi(x, exponent(power) - 1),
    bend: |power, x| if is_odd(power) { x } else { NON_NEGATIVE },
    coefficient: None,
    precise: |power, x| Some(x.guarded().power(power.exponent()?)),
    cost: 0,
    series: Series::None,
    algebra: Algebra::Opaque,
    laws: &[],
};

pub const SQRT: Row = Row {
    name: "sqrt",
    lemma: &["sqrt"],
    smtlib: &["sqrt"],
    domain: Domain::AtLeast(0),
    rational: Rational::Rule(|_, x, _| {
        let (numerator, rest) = x.numerator().unsigned_abs().sqrt_rem();
        let (denominator, other_rest) = x.denominator().sqrt_rem();
        let is_square = *x >= Exact::ZERO && rest.is_zero() && other_rest.is_zero();
        is_square.then(|| Exact::from_parts(numerator.into(), denominator))
    }),
    limits: [Unknown, Infinite(true)],
    slope: Slope::SquareRoot,
    smooth: &[Smooth::Differ("f", "0")],
    image: |_, x| x.sqrt(),
    signs: |_, x| x & Signs::NON_NEGATIVE,
    preimage: |_, y, _| y.sqr(),
    slopes: |_, x| HALF / x.sqrt(),
    bend: |_, _| -NON_NEGATIVE,
    coefficient: None,
    precise: |_, x| x.root(2),
    cost: 0,
    series: Series::Algebraic { u: Base::Line, exponent: (-1, 2), slope: |x, f| f.divide(&(&x.like(2) * x)) },
    algebra: Algebra::Atom,
    laws: &[
        ("sqrt", &[("a", FROM_0)], ("sqrt(a)*sqrt(a)-a", IS_0)),
        ("sqrt_sign", &[("a", FROM_0)], ("sqrt(a)", FROM_0)),
    ],
};

pub const CBRT: Row = Row {
    name: "cbrt",
    lemma: &["cbrt"],
    smtlib: &["cbrt"],
    domain: Domain::Everywhere,
    rational: Rational::Rule(|_, x, _| {
        let size = x.numerator().unsigned_abs().nth_root(3);
        let root = Exact::from_parts(x.sign() * size, x.denominator().nth_root(3));
        (root.cubic() == *x).then_some(root)
    }),
    limits: [Infinite(false), Infinite(true)],
    slope: Slope::Quotient(1, "1", "3*(f*f)"),
    smooth: &[Smooth::Differ("f", "0")],
    image: |_, x| cbrt(x),
    signs: |_, x| x,
    preimage: |_, y, _| powi(y, 3),
    slopes: |_, x| (point(3.0) * cbrt(x).sqr()).recip(),
    bend: |_, x| -x,
    coefficient: Some(|_, k, x| {
        let next = |last, j| last * point(1.0 - 3.0 * j as f64) / (point(3.0 + 3.0 * j as f64) * x);
        (!x.contains(0.0)).then(|| (0..k).fold(cbrt(x), next))
    }),
    precise: |_, x| {
        x.monotone(|x| if x.signs() == Signs::NEGATIVE { Some(-&(-x).root(3)?) } else { x.root(3) })
    },
    cost: 1,
    series: Series::Algebraic { u: Base::Line, exponent: (-2, 3), slope: |x, f| f.divide(&(&x.like(3) * x)) },
    algebra: Algebra::Atom,
    laws: &[("cbrt", &[], ("cbrt(a)*cbrt(a)*cbrt(a)-a", IS_0))],
};

fn exponent(power: Function) -> i32 {
    power.index() as i32
}

fn is_odd(power: Function) -> bool {
    exponent(power) % 2 == 1
}

/// The non-negative `n`th roots of the non-negative part of `y`.
fn root(y: Interval, n: i32) -> Interval {
    exp(log(y) / point(n.into())).convex_hull(y.intersection(ZERO))
}

pub fn cbrt(x: Interval) -> Interval {
    odd(x, |x| {
        if x == 0.0 {
            return point(x);
        }
        // One of Newton's steps brings the guess within a few floats of the root.
        let finite = x.min(f64::MAX);
        let guess = exp(log(point(finite)) / point(3.0)).mid();
        let guess = guess + (finite / (guess * guess) - guess) / 3.0;
        // This has the sign of r³ - x, and neither overflows nor underflows.
        let excess = |r: f64| point(r).sqr() - point(finite) / point(r);
        let (mut low, mut high) = (guess.next_up(), guess.next_down());
        while excess(low).sup() > 0.0 {
            low = low.next_down();
        }
        while excess(high).inf() < 0.0 {
            high = high.next_up();
        }
        point(low).convex_hull(point(if x == finite { high } else { x }))
    })
}
