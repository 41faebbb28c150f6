//! A function of a polynomial, by Taylor's theorem with Lagrange's remainder.

use super::polynomial::{CONSTANT, Polynomial, Ring};
use crate::trusted::{
    enclose::precise::{Precise, apply},
    graph::Function::{self, *},
};

impl Ring {
    /// The function's values on `x`, if that is in its domain.
    pub fn image(&self, function: Function, x: &Precise) -> Option<Precise> {
        // A series has more terms for more bits, and a huge or tiny argument adds bits.
        let zeros = if x.is_zero() { 0 } else { x.magnitude().unsigned_abs().min(4096) as usize };
        let has_series = !matches!(function, Square | Power(_) | Abs | Floor | Sqrt);
        self.spend(32 + if has_series { self.bits as usize + zeros * zeros / 256 } else { 0 })?;
        apply(function, x)
    }

    /// The function of a number in `values` that `a` holds. `None` if it is not smooth there.
    ///
    /// That number is `c + h`, with `c` in the constant coefficient. With `fₖ = f⁽ᵏ⁾/k!` and the order `n`,
    /// `f(c + h) = f₀(c) + h·(f₁(c) + h·(… + h·fₙ(ξ)))` for some `ξ` between `c` and `c + h`.
    pub fn compose(&self, function: Function, a: &Polynomial, values: &Precise) -> Option<Polynomial> {
        let mut h = a.clone();
        let c = h.0.remove(&CONSTANT).unwrap_or(values.like(0));
        let last = self.coefficients(function, &c.hull(values))?.pop()?;
        let mut terms =
            (1..=self.order).rev().zip(self.coefficients(function, &c)?.into_iter().rev().skip(1));
        terms.try_fold(Polynomial::constant(last), |inner, (k, coefficient)| {
            // It is yet to be multiplied by `h` another k - 1 times, so a lower order is enough.
            Some(self.product(&inner, &h, self.order + 1 - k)?.with(CONSTANT, coefficient))
        })
    }

    /// `f₀` to `fₙ` on `x`, if `f` has `n` derivatives on all of `x`.
    fn coefficients(&self, function: Function, x: &Precise) -> Option<Vec<Precise>> {
        let (order, whole) = (i64::from(self.order), |n| x.like(n));
        let (one, square) = (&whole(1), &x.power(2));
        self.spend(16 * order as usize)?;
        let mut f = vec![self.image(function, x)?];
        // f' = slope · (u/u(x))^(p/q), where u(x + t) = u₀ + u₁t + u₂t².
        let line = || [x.clone(), whole(1), whole(0)];
        let parabola = |a: i64, b: i64| [&whole(a) + &(&whole(b) * square), &whole(2 * b) * x, whole(b)];
        let (u, p, q) = match function {
            // These have f'' = ±f.
            Exp | Sin | Cos | Sinh | Cosh => {
                let (slope, sign) = match function {
                    Sin => (self.image(Cos, x)?, -1),
                    Cos => (-&self.image(Sin, x)?, -1),
                    Sinh => (self.image(Cosh, x)?, 1),
                    Cosh => (self.image(Sinh, x)?, 1),
                    _ => (f[0].clone(), 1),
                };
                f.push(slope);
                for k in 2..=order {
                    f.push(f[k as usize - 2].divide(&whole(sign * k * (k - 1)))?);
                }
                f.truncate(order as usize + 1);
                return Some(f);
            }
            Log => (line(), -1, 1),
            Sqrt => (line(), -1, 2),
            Cbrt => (line(), -2, 3),
            Atan => (parabola(1, 1), -1, 1),
            Atanh => (parabola(1, -1), -1, 1),
            Asin | Acos => (parabola(1, -1), -1, 2),
            Asinh => (parabola(1, 1), -1, 2),
            Acosh => (parabola(-1, 1), -1, 2),
            Segment => (parabola(1, -1), 1, 2),
            Square | Power(_) | Abs | Tan | Tanh | Floor | Matan => return None,
        };
        let slope = match function {
            Sqrt | Cbrt => f[0].divide(&(&whole(q) * x))?,
            Asin | Asinh | Acosh => one.divide(&apply(Sqrt, &u[0])?)?,
            Acos => whole(-1).divide(&apply(Sqrt, &u[0])?)?,
            Segment => &whole(-2) * &apply(Sqrt, &u[0])?,
            _ => one.divide(&u[0])?,
        };
        // g = f' solves q·u·g' = p·u'·g. The terms in tᵏ⁻¹ give gₖ from the two before it, and fₖ = gₖ₋₁/k.
        let (mut before, mut g) = (whole(0), slope);
        for k in 1..=order {
            f.push(g.divide(&whole(k))?);
            let part = |j: i64, g: &Precise| &(&whole(p * j - q * (k - j)) * &u[j as usize]) * g;
            let next = (&part(1, &g) + &part(2, &before)).divide(&(&whole(q * k) * &u[0]))?;
            before = std::mem::replace(&mut g, next);
        }
        Some(f)
    }
}
