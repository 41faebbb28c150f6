//! The error function `erf x = 2/√π ∫₀ˣ exp(-t²) dt`, and `erfc x = 1 - erf x`.
//!
//! Each is computed directly where it is small, so both keep their digits. The formulas are those of
//! the NIST Digital Library of Mathematical Functions (DLMF).

use super::{enclosure::Enclosure, row::prelude::*};

pub const ERF: Row = Row {
    name: "erf",
    lemma: &["erf"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: ZERO_AT_ZERO,
    limits: [Whole(-1), Whole(1)],
    slope: Slope::Quotient(2, "exp(0-a*a)", "sqrt(pi)"),
    smooth: &[],
    image: |_, x| odd(x, |x| shares(&point(x)).erf),
    signs: |_, x| x,
    preimage: |_, _, x| x,
    slopes: |_, x| bell(&x),
    bend: |_, x| -x,
    coefficient: Some(|f, k, x| coefficients(f, &x, k as u32).pop()),
    precise: |_, x| x.monotone(|x| Some(precise_shares(x).erf.negated_if(x.signs() == Signs::NEGATIVE))),
    cost: 6,
    series: Series::Rule(coefficients),
    algebra: Algebra::Formula("1-erfc(a)"),
    laws: &[],
};

pub const ERFC: Row = Row {
    name: "erfc",
    lemma: &["erfc"],
    smtlib: &[],
    domain: Domain::Everywhere,
    rational: ONE_AT_ZERO,
    limits: [Whole(2), Whole(0)],
    slope: Slope::Quotient(-2, "exp(0-a*a)", "sqrt(pi)"),
    smooth: &[],
    image: |_, x| at_ends(x, |x| if x < 0.0 { ONE + shares(&point(-x)).erf } else { shares(&point(x)).erfc }),
    signs: |_, _| Signs::POSITIVE,
    preimage: |_, _, x| x,
    slopes: |_, x| -bell(&x),
    bend: |_, x| x,
    coefficient: ERF.coefficient,
    precise: |_, x| {
        x.monotone(|x| {
            let Shares { erf, erfc } = precise_shares(x);
            Some(if x.signs() == Signs::NEGATIVE { &x.like(1) + &erf } else { erfc })
        })
    },
    cost: 6,
    series: Series::Rule(coefficients),
    algebra: Algebra::Atom,
    laws: &[
        ("erfc_same", EQUAL, ("erfc(a)-erfc(b)", IS_0)),
        ("erfc_mirror", &[], ("erfc(-a)+erfc(a)-2", IS_0)),
        ("erfc_sign", &[], ("erfc(a)", ABOVE_0)),
        ("erfc_below", &[], ("2-erfc(a)", ABOVE_0)),
        ("erfc_falls", &[("a-b", ABOVE_0)], ("erfc(b)-erfc(a)", ABOVE_0)),
    ],
};

/// The slope of `erf`.
fn bell<T: Enclosure>(x: &T) -> T {
    let height = x.apply(Function::Square).negated_if(true).apply(Function::Exp);
    height.times(&x.whole(2)).over(&x.pi().apply(Function::Sqrt))
}

pub(super) struct Shares<T> {
    pub erf: T,
    pub erfc: T,
}

/// Both at `|x|`, with bits to spare for what `1 - erf x` loses.
fn precise_shares(x: &Precise) -> Shares<Precise> {
    shares(&x.abs().with_bits(x.bits() + x.bits() / 16))
}

/// Both at a number `x ≥ 0`.
pub(super) fn shares<T: Enclosure>(x: &T) -> Shares<T> {
    let square = x.doubles().sqr();
    let bits = f64::from(x.bits());
    if square.sup() < bits / 24.0 {
        let erf = bell(x).times(&series(x, square.sup()));
        return Shares { erfc: x.whole(1).minus(&erf), erf };
    }
    let depth = bits * bits / (14.0 * square.sup()) + bits / 4.0 + 2.0;
    let erfc = bell(x).over(&fraction(x, depth as i64));
    Shares { erf: x.whole(1).minus(&erfc), erfc }
}

/// `erf x` over its slope: `x + 2x³/3 + 4x⁵/(3·5) + …` (DLMF 7.6.2), for `0 ≤ x` and `x² ≤ square`.
///
/// Term `k + 1` is term `k` times `2x²/(2k + 3)`. From `k = 2x²` on that is at most ½, so the terms
/// after such a one add up to at most it.
fn series<T: Enclosure>(x: &T, square: f64) -> T {
    let growth = x.apply(Function::Square).times(&x.whole(2));
    let least = (2.0 * square).ceil() as i64;
    let mut term = x.clone();
    let mut sum = x.clone();
    for k in 1..=least + i64::from(x.bits()) {
        term = term.times(&growth).over(&x.whole(2 * k + 1));
        sum = sum.plus(&term);
        if k >= least && term.is_negligible_beside(&sum) {
            break;
        }
    }
    sum.plus(&term.or_less())
}

/// The slope of `erf` over `erfc x`: Laplace's `2x + 2/(2x + 4/(2x + 6/(2x + …)))` (DLMF 7.9.1), for `x > 0`.
///
/// All its parts are positive. So each tail is at least `2x`, and the one that starts with `2x + 2n/…`
/// is at most `2x + 2n/(2x)`.
fn fraction<T: Enclosure>(x: &T, depth: i64) -> T {
    let twice = x.plus(x);
    let tail = twice.plus(&x.whole(2 * depth).over(&twice).or_less());
    (1..depth).rfold(tail, |tail, n| twice.plus(&x.whole(2 * n).over(&tail)))
}

/// The slope `g` solves `g' = -2xg`, so `k·gₖ = -2(x·gₖ₋₁ + gₖ₋₂)`. And `fₖ = gₖ₋₁/k`.
fn coefficients<T: Enclosure>(function: Function, x: &T, order: u32) -> Vec<T> {
    let mut f = vec![x.apply(function)];
    let mut before = x.whole(0);
    let mut g = bell(x).negated_if(function == Function::Erfc);
    for k in (1..=order).map(|k| x.whole(k.into())) {
        f.push(g.over(&k));
        let next = x.times(&g).plus(&before).times(&x.whole(-2)).over(&k);
        before = std::mem::replace(&mut g, next);
    }
    f
}
