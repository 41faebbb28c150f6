//! `log Γ` and its derivatives by Stirling's series, after `Γ(x + 1) = xΓ(x)` has made the argument large.
//!
//! The formulas are those of the NIST Digital Library of Mathematical Functions (DLMF). They hold on a
//! whole range, but are tight only on a narrow one.

use std::sync::LazyLock;

use dashu_int::IBig;

use super::{enclosure::Enclosure, row::prelude::*};

/// With so many terms at most, a result has up to about a thousand bits.
const TERMS: usize = 128;
const TABLE_BITS: u32 = 1280;
/// A negative argument that needs more steps gives the whole line.
const MAX_STEPS: f64 = 2000.0;

/// `B₂ⱼ/(2j)!` from `j = 1` on, which is `(-1)ʲ⁻¹ Tⱼ/(4ʲ(4ʲ - 1)(2j - 1)!)`.
///
/// The tangent numbers `Tⱼ` come from the recurrence of Brent and Harvey, in "Fast computation of
/// Bernoulli, Tangent and Secant numbers" (2011).
pub(super) static BERNOULLI: LazyLock<Vec<(Interval, Precise)>> = LazyLock::new(|| {
    let factorial = |n: usize| (1..=n).map(IBig::from).product::<IBig>();
    let mut tangent: Vec<IBig> = (0..TERMS).map(factorial).collect();
    for k in 1..TERMS {
        for j in k..TERMS {
            tangent[j] = &tangent[j - 1] * (j - k) + &tangent[j] * (j - k + 2);
        }
    }
    let entry = |(j, tangent): (usize, IBig)| {
        let power = IBig::ONE << (2 * j);
        let divisor = Precise::whole((&power - 1) * power * factorial(2 * j - 1), TABLE_BITS);
        let value = Precise::whole(tangent, TABLE_BITS).over(&divisor).negated_if(j % 2 == 0);
        (value.to_interval(), value)
    };
    (1..).zip(tangent).map(entry).collect()
});

/// `(z - ½)(log z - 1) - ½ + ½ log 2π` and the series (DLMF 5.11.1), for `x > 0`.
pub fn log_gamma<T: Enclosure>(x: &T) -> T {
    let one = x.whole(1);
    let half = one.over(&x.whole(2));
    let steps = steps(x, 0) as i64;
    let z = x.plus(&x.whole(steps));
    let product = (0..steps).rfold(one.clone(), |product, i| product.times(&x.plus(&x.whole(i))));
    let leading = z.minus(&half).times(&z.apply(Function::Log).minus(&one));
    let constant = x.pi().times(&x.whole(2)).apply(Function::Log).minus(&one).times(&half);
    leading.plus(&constant).plus(&series(0, &z)).minus(&product.apply(Function::Log))
}

/// `ψ⁽ᵏ⁾`, where `ψ` is the derivative of `log |Γ|` (DLMF 5.11.2 and 5.15.9). In high precision it is the
/// whole line if `x` may hold a pole, since one of the steps then divides by 0.
pub fn psi<T: Enclosure>(k: u32, x: &T) -> T {
    let steps = steps(x, k + 1);
    if steps > MAX_STEPS {
        return x.constant(&(Interval::ENTIRE, Precise::entire(x.bits())));
    }
    let inverse_power = |z: &T, n: u32| x.whole(1).over(z).apply(Function::Power(n));
    let z = x.plus(&x.whole(steps as i64));
    let far = inverse_power(&z, k + 1).over(&x.whole(2)).plus(&series(k + 1, &z));
    let sum = (0..steps as i64).rfold(far, |sum, i| sum.plus(&inverse_power(&x.plus(&x.whole(i)), k + 1)));
    if k == 0 {
        return z.apply(Function::Log).minus(&sum);
    }
    let leading = inverse_power(&z, k).over(&x.whole(k.into()));
    leading.plus(&sum).times(&x.factorial(k)).negated_if(k.is_multiple_of(2))
}

/// How often to add 1 for the series of order `s` to reach the precision. All of the range is then above 1.
fn steps<T: Enclosure>(x: &T, s: u32) -> f64 {
    let far = 2 + x.bits().min(TABLE_BITS) / 5 + s;
    (f64::from(far) - x.doubles().inf()).ceil().max(0.0)
}

/// The sum over `j ≥ 1` of `B₂ⱼ/(2j)! · (s + 2j - 2)!/(s - 1)! · z¹⁻ˢ⁻²ʲ`, with 1 for `(-1)!`, at `z > 0`.
///
/// It diverges, but what follows any term lies between 0 and the next one. DLMF 5.11(ii) says so for
/// `s = 0` and 1. For larger `s` it is the Euler-Maclaurin sum of `t⁻ˢ`, whose even derivatives all have
/// one sign, and DLMF 2.10(i) says the same of that.
fn series<T: Enclosure>(s: u32, z: &T) -> T {
    let inverse = z.whole(1).over(z);
    let decay = inverse.apply(Function::Square);
    let mut weight = inverse.apply(Function::Power(s + 1)).times(&z.whole(s.max(1).into()));
    let mut term = weight.times(&z.constant(&BERNOULLI[0]));
    let mut sum = z.whole(0);
    for (j, bernoulli) in (1..).zip(&BERNOULLI[1..]).take(z.bits() as usize / 2) {
        sum = sum.plus(&term);
        let n = i64::from(s) + 2 * j;
        weight = weight.times(&decay).times(&z.whole((n - 1) * n));
        term = weight.times(&z.constant(bernoulli));
        if term.is_negligible_beside(&sum) {
            break;
        }
    }
    sum.plus(&term.or_less())
}
