//! A function of a polynomial, by Taylor's theorem with Lagrange's remainder.

use super::polynomial::{CONSTANT, Polynomial, Ring};
use crate::trusted::{
    enclose::precise::Precise,
    function::{Base, Function, Series},
};

impl Ring {
    /// The function's values on `x`, if that is in its domain.
    pub fn image(&self, function: Function, x: &Precise) -> Option<Precise> {
        // A series has more terms for more bits, and a huge or tiny argument adds bits.
        let zeros = if x.is_zero() { 0 } else { x.magnitude().unsigned_abs().min(4096) as usize };
        self.spend(32 + function.row().cost * (self.bits as usize + zeros * zeros / 256))?;
        function.precise(x)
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
        let order = i64::from(self.order);
        self.spend(16 * order as usize)?;
        let value = self.image(function, x)?;
        match function.row().series {
            Series::None | Series::Quotient(..) => None,
            Series::Cycle(sign, next) => {
                let Series::Cycle(next_sign, _) = next.row().series else { return None };
                let slope = if next == function { value.clone() } else { self.image(next, x)? };
                let mut f = vec![value, if sign < 0 { -&slope } else { slope }];
                // f'' = ±f.
                for k in 2..=order {
                    f.push(f[k as usize - 2].divide(&x.like(sign * next_sign * k * (k - 1)))?);
                }
                f.truncate(order as usize + 1);
                Some(f)
            }
            Series::Rule(rule) => {
                self.spend(order as usize * function.row().cost * self.bits as usize)?;
                Some(rule(function, x, self.order))
            }
            Series::Algebraic { ref u, exponent, slope } => {
                let whole = |n| x.like(n);
                let u = match *u {
                    Base::Line => [x.clone(), whole(1), whole(0)],
                    Base::Parabola(a, b) => {
                        [&whole(a) + &(&whole(b) * &x.power(2)), &whole(2 * b) * x, whole(b)]
                    }
                };
                let slope = slope(&u[0], &value)?;
                self.algebraic(value, slope, &u, exponent)
            }
        }
    }

    /// The coefficients if `f'` is a multiple of `u^(p/q)`, where `u(x + t) = u₀ + u₁t + u₂t²`.
    fn algebraic(
        &self,
        value: Precise,
        slope: Precise,
        u: &[Precise; 3],
        (p, q): (i64, i64),
    ) -> Option<Vec<Precise>> {
        let whole = |n| u[0].like(n);
        let mut f = vec![value];
        // g = f' solves q·u·g' = p·u'·g. The terms in tᵏ⁻¹ give gₖ from the two before it, and fₖ = gₖ₋₁/k.
        let (mut before, mut g) = (whole(0), slope);
        for k in 1..=i64::from(self.order) {
            f.push(g.divide(&whole(k))?);
            let part = |j: i64, g: &Precise| &(&whole(p * j - q * (k - j)) * &u[j as usize]) * g;
            let next = (&part(1, &g) + &part(2, &before)).divide(&(&whole(q * k) * &u[0]))?;
            before = std::mem::replace(&mut g, next);
        }
        Some(f)
    }
}
