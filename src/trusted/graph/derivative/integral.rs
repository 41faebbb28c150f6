//! Leibniz's rule: the derivative of an integral by its ends and its parameters.
//!
//! At a moving end, the integrand must be regular. It is then continuous nearby, and the fundamental theorem
//! applies. If a parameter moves, the ends must be finite, and the integrand regular in the variable of
//! integration and the moving parameters together, on the whole closed range. That range is compact, so the
//! integrand has continuous derivatives on a neighbourhood of it, and the derivative passes under the integral.

use super::Pass;
use crate::trusted::{
    base::{Error, Result, exact::Exact},
    graph::{Condition, Extended, Integral, Integrand, Number, Terms},
};

impl Pass<'_> {
    /// The slope, and the condition that the integral is regular if its arguments are.
    pub(super) fn leibniz(
        &mut self,
        own: Number,
        integral: &Integral<Number>,
    ) -> Result<(Number, Condition)> {
        let Integral { integrand, ends, parameters } = integral;
        let moving: Vec<usize> =
            (1..=parameters.len()).filter(|k| self.varies(parameters[k - 1].into())).collect();
        let mut inner = integrand.terms.clone();
        let together: Vec<usize> = [0].iter().chain(&moving).copied().collect();
        let (_, regular) = partial(&mut inner, integrand.body, 0, &together, self)?;
        let height = inner.only_where(regular, integrand.body, self.place)?;

        // Each part is a factor of the slope, and must have a value even where the other factor is 0.
        let mut parts = Vec::new();
        for (side, &end) in ends.iter().enumerate() {
            match end {
                Extended::Finite(end) if self.varies(end.into()) || !moving.is_empty() => {
                    let argument =
                        |_: &mut Terms, k: u32| Ok(if k == 0 { end } else { parameters[k as usize - 1] });
                    let value = self.terms.copied(&inner, height, argument, self.place)?;
                    let value = if side == 0 { self.terms.neg(value)? } else { value };
                    parts.push((value, self.slope_of(end)));
                }
                Extended::Infinite(_) if !moving.is_empty() => {
                    return Err(Error::new("`diff` cannot pass under an integral with an infinite end"));
                }
                _ => {}
            }
        }
        for &k in &moving {
            let (slope, regular) = partial(&mut inner, integrand.body, k, &together, self)?;
            let body = inner.only_where(regular, slope, self.place)?;
            let (integrand, used) = Integrand::new(&inner, body, 0, self.place)?;
            let used = used.iter().map(|&k| parameters[k as usize - 1]).collect();
            let value =
                self.terms.integral(Integral { integrand, ends: *ends, parameters: used }, self.place)?;
            parts.push((value, self.slope_of(parameters[k - 1])));
        }

        let mut slope = self.zero;
        let mut is_regular = self.terms.defined(own)?;
        for (value, rate) in parts {
            slope = self.times(value, rate).and_then(|part| self.terms.add(slope, part))?;
            is_regular = self.terms.defined(value).and_then(|defined| self.both(is_regular, defined))?;
        }
        Ok((slope, is_regular))
    }
}

/// The slope along one variable, and where the term is regular as all of `together` move at once.
fn partial(
    terms: &mut Terms,
    term: Number,
    along: usize,
    together: &[usize],
    outer: &Pass,
) -> Result<(Number, Condition)> {
    let rate = |&k: &usize| Ok((terms.variable(k)?, Exact::from(u8::from(k == along))));
    let rates = together.iter().map(rate).collect::<Result<Vec<_>>>()?;
    terms.slope_and_regularity(term, &rates, outer.place)
}
