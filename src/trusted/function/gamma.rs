//! Γ, its logarithm, and the derivatives `ψ⁽ᵏ⁾` of that.
//!
//! For `k ≥ 1`, `ψ⁽ᵏ⁾(x)` is `(-1)ᵏ⁺¹ k!` times the sum of `(x + i)⁻ᵏ⁻¹` over `i ≥ 0` (DLMF 5.15.1). So
//! `log |Γ|` is convex between its poles, and each `ψ⁽ᵏ⁾` is monotone for `x > 0`.

use dashu_int::UBig;

use super::{
    Function::{Digamma, Exp, Gamma, LogGamma, Psi, Sin},
    enclosure::{Enclosure, coefficients_from},
    row::prelude::*,
    stirling,
};

pub const GAMMA: Row = Row {
    name: "gamma",
    lemma: &["gamma"],
    smtlib: &[],
    domain: Domain::NoWholeUpToZero,
    rational: Rational::Rule(|_, x, _| {
        let n = u32::try_from(x.numerator()).ok().filter(|_| x.denominator().is_one())?;
        (1..=LARGEST_EXACT).contains(&n).then(|| (1..n).map(UBig::from).product::<UBig>().into())
    }),
    limits: [Unknown, Infinite(true)],
    slope: Slope::Quotient(1, "f*psi(a)", "1"),
    smooth: &[Smooth::Defined],
    image: |_, x| match x {
        x if x.inf() >= 0.0 => convex(x, |x| exact_or(x, |x| stirling::log_gamma(x).apply(Exp))),
        x if x.sup() > 0.0 => Interval::ENTIRE,
        x => reflected(&x),
    },
    signs: |_, x| (x & Signs::POSITIVE) | Signs::NON_ZERO.when(x.meets(Signs::NEGATIVE)),
    preimage: |_, _, x| x,
    // Γ'' = Γ·(ψ² + ψ') has the sign of Γ, so the slope is monotone between two poles.
    slopes: |f, x| match f.is_defined_on(x) {
        true => at_ends(x, |x| f.image(point(x)) * Psi(0).image(point(x))),
        false => Interval::ENTIRE,
    },
    bend: |f, x| f.image(x),
    coefficient: Some(|f, k, x| f.is_defined_on(x).then(|| coefficients(&x, k as u32).swap_remove(k))),
    precise: |_, x| match x.signs() {
        Signs::POSITIVE => precise_convex(x, |x| exact_or(x, |x| stirling::log_gamma(x).apply(Exp))),
        Signs::NEGATIVE => Some(reflected(&x.guarded())).filter(|value| !value.is_entire()),
        _ => None,
    },
    cost: 12,
    series: Series::Rule(|_, x, order| coefficients(x, order)),
    algebra: Algebra::Atom,
    laws: &[
        ("gamma_same", EQUAL, ("gamma(a)-gamma(b)", IS_0)),
        // Γ has no zero, so the premise says that `a` is no pole.
        ("gamma_step", &[("gamma(a)", Signs::NON_ZERO)], ("gamma(a+1)-a*gamma(a)", IS_0)),
        ("gamma_sign", &[("a", ABOVE_0)], ("gamma(a)", ABOVE_0)),
        ("gamma_half", &[], ("gamma(1/2)-sqrt(pi)", IS_0)),
        ("gamma_mirror", &[("a", ABOVE_0), ("1-a", ABOVE_0)], ("gamma(a)*gamma(1-a)*sin(pi*a)-pi", IS_0)),
    ],
};

pub const LOG_GAMMA: Row = Row {
    name: "lgamma",
    lemma: &["lgamma"],
    smtlib: &[],
    domain: Domain::Above(0),
    rational: Rational::Rule(|_, x, _| (x.is_one() || *x == 2.into()).then_some(Exact::ZERO)),
    limits: [Unknown, Infinite(true)],
    slope: Slope::Quotient(1, "psi(a)", "1"),
    smooth: &[Smooth::Positive],
    image: |_, x| convex(x, log_gamma),
    signs: |_, x| Signs::DEFINED.when(x.meets(Signs::POSITIVE)),
    preimage: |_, _, x| x,
    slopes: |_, x| Digamma.image(x),
    bend: |_, _| NON_NEGATIVE,
    coefficient: Some(|f, k, x| {
        f.is_defined_on(x).then(|| derivative_of_log(k as u32).image(x) / factorial(k as u32))
    }),
    precise: |_, x| precise_convex(x, log_gamma),
    cost: 10,
    series: Series::Rule(|_, x, order| coefficients_from(x, order, derivative_of_log)),
    algebra: Algebra::Formula("log(gamma(a))"),
    laws: &[],
};

/// `ψ` for `x > 0`.
pub const DIGAMMA: Row = Row {
    name: "digamma",
    lemma: &["digamma"],
    domain: Domain::Above(0),
    limits: [Unknown, Infinite(true)],
    smooth: &[Smooth::Positive],
    image: |_, x| at_positive_ends(x, |x| stirling::psi(0, x)),
    precise: |_, x| if x.signs() == Signs::POSITIVE { Psi(0).precise(x) } else { None },
    algebra: Algebra::Formula("psi(a)"),
    laws: &[],
    ..PSI
};

pub const PSI: Row = Row {
    name: "psi",
    lemma: &[],
    smtlib: &[],
    domain: Domain::NoWholeUpToZero,
    rational: Rational::Rule(|_, _, _| None),
    limits: [Unknown; 2],
    slope: Slope::Next(Psi),
    smooth: &[Smooth::Defined],
    image: |f, x| match x.inf() >= 0.0 {
        true => at_positive_ends(x, |x| stirling::psi(f.index(), x)),
        false => stirling::psi(f.index(), &x),
    },
    signs: |f, x| match f.index() {
        k if k % 2 == 1 => Signs::POSITIVE,
        k if k > 0 && !x.meets(Signs::NEGATIVE) => Signs::NEGATIVE,
        _ => Signs::DEFINED,
    },
    preimage: |_, _, x| x,
    slopes: |f, x| if f.is_defined_on(x) { Psi(f.index() + 1).image(x) } else { Interval::ENTIRE },
    bend: |f, x| Psi(f.index() + 2).image(x),
    coefficient: Some(|f, k, x| {
        f.is_defined_on(x).then(|| Psi(f.index() + k as u32).image(x) / factorial(k as u32))
    }),
    precise: |f, x| match x.signs() {
        Signs::POSITIVE => x.monotone(|x| Some(stirling::psi(f.index(), x))),
        _ => Some(stirling::psi(f.index(), &x.guarded())).filter(|value| !value.is_entire()),
    },
    cost: 10,
    series: Series::Rule(|f, x, order| coefficients_from(x, order, |k| Psi(f.index() + k))),
    algebra: Algebra::Atom,
    laws: &[
        ("psi_same", EQUAL, ("psi(a)-psi(b)", IS_0)),
        ("psi_step", &[("a", ABOVE_0)], ("psi(a+1)-psi(a)-1/a", IS_0)),
        ("psi1_step", &[("a", ABOVE_0)], ("psi1(a+1)-psi1(a)+1/(a*a)", IS_0)),
        ("psi_rises", &[("a-b", ABOVE_0), ("b", ABOVE_0)], ("psi(a)-psi(b)", ABOVE_0)),
    ],
};

/// Up to here, Γ of a whole number is folded to a factorial.
const LARGEST_EXACT: u32 = 1_000;
/// The one positive zero of ψ lies in here. Γ falls before it, and rises after it.
pub(super) const TURN: Interval = const_interval!(1.461_632_144_968_35, 1.461_632_144_968_38);

fn derivative_of_log(k: u32) -> Function {
    k.checked_sub(1).map_or(LogGamma, Psi)
}

/// Γ at a narrow `x > 0`: a factorial if that is a small whole number, and else `general`.
fn exact_or<T: Enclosure>(x: &T, general: impl Fn(&T) -> T) -> T {
    let n = x.doubles();
    let is_small_whole = n.is_singleton() && n == n.floor() && (1.0..=20.0).contains(&n.inf());
    if is_small_whole { x.factorial(n.inf() as u32 - 1) } else { general(x) }
}

/// It is exactly 0 at 1 and at 2.
fn log_gamma<T: Enclosure>(x: &T) -> T {
    if [ONE, TWO].contains(&x.doubles()) { x.whole(0) } else { stirling::log_gamma(x) }
}

/// The hull of `f` at the ends of the positive part of `x`. An end at 0 stands for the numbers next to it.
fn at_positive_ends(x: Interval, f: impl Fn(&Interval) -> Interval) -> Interval {
    if x.sup() <= 0.0 {
        return Interval::EMPTY;
    }
    let next_to_zero = const_interval!(0.0, 5e-324);
    at_ends(x.intersection(NON_NEGATIVE), |end| f(&if end == 0.0 { next_to_zero } else { point(end) }))
}

/// Γ or its logarithm on the positive part of `x`. Each is monotone on both sides of [`TURN`].
fn convex(x: Interval, f: fn(&Interval) -> Interval) -> Interval {
    let ends = at_positive_ends(x, f);
    if x.disjoint(TURN) { ends } else { ends.convex_hull(f(&x.intersection(TURN))) }
}

fn precise_convex(x: &Precise, f: fn(&Precise) -> Precise) -> Option<Precise> {
    if x.signs() != Signs::POSITIVE {
        return None;
    }
    let ends = x.monotone(|x| Some(f(x)))?;
    if x.to_interval().disjoint(TURN) {
        return Some(ends);
    }
    let x = x.guarded();
    Some(ends.hull(&f(&x.meet(&Precise::from_interval(TURN, x.bits())))))
}

/// `Γ(x) = π/(sin(πx)·Γ(1 - x))` (DLMF 5.5.3), for `x ≤ 0`. In high precision it is the whole line if `x`
/// may hold a pole.
///
/// With a whole `n`, `sin(πx)` is `(-1)ⁿ sin(π(x - n))`, which keeps its digits next to the pole at `n`.
fn reflected<T: Enclosure>(x: &T) -> T {
    let n = x.doubles().mid().round().max(-1e15) as i64;
    let sine = x.minus(&x.whole(n)).times(&x.pi()).apply(Sin).negated_if(n % 2 != 0);
    x.pi().over(&sine).over(&x.whole(1).minus(x).apply(Gamma))
}

/// From `Γ' = Γψ`: `k·Γₖ` is the sum of `ψⱼ·Γₖ₋₁₋ⱼ` over `j < k`.
fn coefficients<T: Enclosure>(x: &T, order: u32) -> Vec<T> {
    let psi = coefficients_from(x, order.saturating_sub(1), Psi);
    let mut gamma = vec![x.apply(Gamma)];
    for k in 1..=order {
        let products = psi.iter().zip(gamma.iter().rev()).map(|(psi, gamma)| psi.times(gamma));
        let sum = products.fold(x.whole(0), |sum, product| sum.plus(&product));
        gamma.push(sum.over(&x.whole(k.into())));
    }
    gamma
}
