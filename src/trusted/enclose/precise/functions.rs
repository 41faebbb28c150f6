//! The elementary functions: identities make the argument small, and a series with a bounded tail follows.

use super::{EXPONENT_LIMIT, Precise};
use crate::trusted::graph::{Function, Signs};

/// Extra bits for the steps on the way. They only make a result narrower.
const GUARD_BITS: u32 = 64;
/// The most bits that are added because an argument is huge or tiny.
const REDUCTION_BITS: i64 = 4096;

/// The values on `x`, or `None` unless all of `x` is surely in the domain.
pub fn apply(function: Function, x: &Precise) -> Option<Precise> {
    if x.is_entire() {
        return function.is_defined_everywhere().then(|| x.clone());
    }
    let fine = x.with_bits(x.bits + GUARD_BITS);
    let values = match function {
        Function::Square => fine.power(2),
        Function::Power(n) => fine.power(n),
        Function::Abs => x.abs(),
        Function::Floor => x.floor(),
        Function::Sqrt => x.root(2)?,
        Function::Sin => wave(&fine, true),
        Function::Cos => wave(&fine, false),
        Function::Tan => wave(&fine, true).divide(&wave(&fine, false))?,
        Function::Cosh => at_ends(function, &fine.abs())?,
        Function::Segment => at_ends(function, &fine.min(&x.like(1)).max(&x.like(-1)).with_bits(fine.bits))?,
        _ => at_ends(function, &fine)?,
    };
    Some(values.with_bits(x.bits))
}

/// The angle of `(x, y)` in `(-π, π]`, or `None` if that may be the origin.
pub fn atan2(y: &Precise, x: &Precise) -> Option<Precise> {
    let pi = || Precise::pi(x.bits.max(y.bits));
    let slope = |above: &Precise, below| apply(Function::Atan, &above.divide(below)?);
    Some(match (y.signs(), x.signs()) {
        (_, Signs::POSITIVE) => slope(y, x)?,
        (Signs::POSITIVE, _) => &pi().scaled(-1) - &slope(x, y)?,
        (Signs::NEGATIVE, _) => -&atan2(&-y, x)?,
        (signs, Signs::NEGATIVE) if signs.is_within(Signs::NON_NEGATIVE) => &pi() + &slope(y, x)?,
        (_, Signs::NEGATIVE) => pi().hull(&-&pi()),
        _ => return None,
    })
}

impl Precise {
    pub fn pi(bits: u32) -> Self {
        let quarter = atan(&Self::whole(1, bits + GUARD_BITS));
        quarter.map_or(Self::entire(bits), |quarter| quarter.scaled(2).with_bits(bits))
    }

    /// A whole number of the same precision.
    pub fn like(&self, n: i64) -> Self {
        Self::whole(n, self.bits)
    }
}

/// For a function that is monotone on `x`, and whose domain is an interval.
fn at_ends(function: Function, x: &Precise) -> Option<Precise> {
    let [low, high] = x.each_end();
    let first = at_point(function, &low)?;
    Some(if x.low == x.high { first } else { first.hull(&at_point(function, &high)?) })
}

/// The monotone functions. Outside the domain, a root or a quotient on the way fails.
fn at_point(function: Function, x: &Precise) -> Option<Precise> {
    use Function::*;
    let cancels = matches!(function, Sinh | Tanh | Asinh | Atanh) && !x.is_zero();
    // These formulas lose as many bits as a small argument has zeros.
    let x = &x.with_bits(x.bits + if cancels { (-x.magnitude()).clamp(0, REDUCTION_BITS) as u32 } else { 0 });
    let one = &x.like(1);
    let height = |x: &Precise| (&(one - x) * &(one + x)).root(2);
    let asin = |x: &Precise| Some(atan(&x.divide(&(one + &height(x)?))?)?.scaled(1));
    Some(match function {
        Cbrt | Tanh | Asinh if x.signs() == Signs::NEGATIVE => -&at_point(function, &-x)?,
        Cbrt => x.root(3)?,
        Exp => exp(x),
        Log => log(x)?,
        Atan => atan(x)?,
        Asin => asin(x)?,
        Acos => asin(&(one - x).scaled(-1).root(2)?)?.scaled(1),
        Segment => &at_point(Acos, x)? - &(x * &height(x)?),
        Sinh => (&exp(x) - &exp(&-x)).scaled(-1),
        Cosh => (&exp(x) + &exp(&-x)).scaled(-1),
        Tanh => {
            let decay = exp(&(-x).scaled(1));
            (one - &decay).divide(&(one + &decay))?
        }
        Asinh => log(&(x + &(&x.power(2) + one).root(2)?))?,
        Acosh => log(&(x + &(&(x - one).root(2)? * &(x + one).root(2)?)))?,
        Atanh => log(&(one + x).divide(&(one - x))?)?.scaled(-1),
        Matan if x.is_zero() => one.clone(),
        Matan => {
            let root = x.abs().root(2)?;
            at_ends(if x.signs() == Signs::POSITIVE { Atan } else { Atanh }, &root)?.divide(&root)?
        }
        Square | Power(_) | Abs | Floor | Sqrt | Sin | Cos | Tan => return None,
    })
}

/// The series in which term `k` is term `k - 1` times `factor · p/q`, with `(p, q) = ratio(k)` and `q > 0`.
///
/// From `k = 2` on that must be at most ½ in size, so the terms after any but the first add up to at most it.
pub(super) fn series(first: &Precise, factor: &Precise, ratio: impl Fn(i64) -> (i64, i64)) -> Precise {
    let (mut sum, mut term) = (first.clone(), first.clone());
    for k in 1..=i64::from(first.bits) {
        let (p, q) = ratio(k);
        term = if p == 1 { &term * factor } else { &(&term * factor) * &first.like(p) };
        term = term.divide(&first.like(q)).unwrap_or(Precise::entire(first.bits));
        sum = &sum + &term;
        if term.is_zero() || term.magnitude() < first.magnitude() - i64::from(first.bits) {
            break;
        }
    }
    &sum + &term.hull(&-&term)
}

/// `x + x³/3 + x⁵/5 + …` with these signs, for `|x| ≤ ½`: `atanh x` for 1, and `atan x` for -1.
fn odd_series(x: &Precise, sign: i64) -> Precise {
    series(x, &(&x.power(2) * &x.like(sign)), |k| (2 * k - 1, 2 * k + 1))
}

/// `exp x = (exp x/2)²`, for a single number.
fn exp(x: &Precise) -> Precise {
    match (x.magnitude() + 8).max(0) {
        halvings @ ..50 => {
            let small = series(&x.like(1), &x.clone().scaled(-halvings), |k| (1, k));
            (0..halvings).fold(small, |root, _| &root * &root)
        }
        // Here x ≤ -2⁴¹.
        _ if x.signs() == Signs::NEGATIVE => x.like(0).hull(&x.like(1).scaled(-EXPONENT_LIMIT)),
        _ => Precise::entire(x.bits),
    }
}

/// `log x = 2 log √x = 2 atanh((x - 1)/(x + 1))`.
fn log(x: &Precise) -> Option<Precise> {
    let (one, mut x) = (x.like(1), (x.signs() == Signs::POSITIVE).then(|| x.clone())?);
    for roots in 0..64 {
        if (&x - &one).magnitude() <= -4 {
            return Some(odd_series(&(&x - &one).divide(&(&x + &one))?, 1).scaled(roots + 1));
        }
        x = x.root(2)?;
    }
    None
}

/// `atan x = 2 atan(x/(1 + √(1 + x²)))`.
fn atan(x: &Precise) -> Option<Precise> {
    let (one, mut x) = (x.like(1), x.clone());
    for halvings in 0..8 {
        if x.magnitude() <= -4 {
            return Some(odd_series(&x, -1).scaled(halvings));
        }
        x = x.divide(&(&one + &(&one + &x.power(2)).root(2)?))?;
    }
    None
}

/// The sine or the cosine. Each changes its sign when π is added, and has slopes of at most 1.
fn wave(x: &Precise, is_sine: bool) -> Precise {
    let (middle, unit) = (x.middle(), x.like(1).hull(&x.like(-1)));
    let (mut rest, mut sign) = (middle.clone(), x.like(1));
    if (2..=REDUCTION_BITS).contains(&middle.magnitude()) {
        let pi = Precise::pi(x.bits + middle.magnitude() as u32);
        let Some(turns) = middle.divide(&pi) else { return unit };
        let [turns, _] = (&turns + &x.like(1).scaled(-1)).in_units(0);
        sign = x.like(if &turns % 2 == 0 { 1 } else { -1 });
        rest = (&middle - &(&pi * &Precise::whole(turns, pi.bits))).with_bits(x.bits);
    }
    // Up to 2, the square is at most 4, and from the second ratio on it is divided by at least 12.
    if rest.magnitude() > 1 {
        return unit;
    }
    let (first, odd) = if is_sine { (rest.clone(), 1) } else { (x.like(1), 0) };
    let value = &sign * &series(&first, &-&rest.power(2), |k| (1, (2 * k + odd - 1) * (2 * k + odd)));
    (&value + &(&(x - &middle) * &unit)).meet(&unit)
}
