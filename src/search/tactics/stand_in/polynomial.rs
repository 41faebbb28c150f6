//! A polynomial that follows a function of one argument around a removable singularity.

use std::f64::consts::PI;

use inari::Interval;

use super::{ByCases, StandIn, TOLERANCE};
use crate::{
    search::{
        evaluate::{Enclosure, FLOAT_BITS, Real, Sampler},
        numeric::fractions::{decade, nearby_fraction, power_of_ten, rounded},
    },
    trusted::{
        base::{Result, exact::Exact},
        graph::{Number, Relation, Term, Value},
    },
};

/// The fit is this much closer than the tolerance. The lemma's proof goes by derivatives, whose errors are larger.
const SPARE: f64 = 1e-3;
/// The terms of a longer polynomial cancel too much for intervals.
const MAX_DEGREE: usize = 14;
/// The polynomial stands in this far from the singularity at most, and halves that until it fits.
const RADII: [f64; 7] = [4.0, 2.0, 1.0, 0.5, 0.25, 0.125, 0.0625];
/// Samples keep the digits of a double, though most of theirs cancel.
const BITS: u32 = 128;

impl ByCases<'_> {
    /// A point at which the function has a value, though one of its divisors is 0.
    pub(super) fn removable_singularity(&self) -> Option<f64> {
        if self.arity != 1 {
            return None;
        }
        let at = |number: Number, x: f64| Sampler::<f64>::with_bits(self.terms, number, FLOAT_BITS).at(&[x]);
        let divisor = |part: &Value| match self.terms.list()[part.index()] {
            Term::Div(_, divisor) => Some(divisor),
            _ => None,
        };
        let divisors: Vec<Number> = self.terms.below(self.value.into()).iter().filter_map(divisor).collect();
        let root = |part: Number| at(part, 0.0) / (at(part, 0.0) - at(part, 1.0)) + 0.0;
        let is_singular = |&x: &f64| divisors.iter().any(|&divisor| at(divisor, x) == 0.0);
        self.linear_parts().into_iter().map(root).filter(is_singular).find(|&x| at(self.value, x).is_finite())
    }

    /// `range` is that of the argument.
    pub(super) fn as_polynomial(&mut self, centre: f64, range: Interval) -> Option<StandIn> {
        if !range.contains(centre) {
            return None;
        }
        let allowed = SPARE * libm::exp10(TOLERANCE.into());
        let reach = (range.sup() - centre).max(centre - range.inf());
        let mut sampler = Sampler::<Enclosure>::with_bits(self.terms, self.value, BITS);
        let mut radii = RADII.into_iter().filter(|&radius| radius / 2.0 < reach.max(RADII[3]));
        let (radius, coefficients) = radii.find_map(|radius| {
            let coefficients = fit(|u| sampler.at(&[centre + radius * u]).float(), allowed)?;
            Some((radius, coefficients))
        })?;
        let short = |&c: &f64| Some(rounded(&c.try_into().ok()?, decade(allowed) - 2));
        let coefficients: Vec<Exact> = coefficients.iter().map(short).collect::<Option<_>>()?;
        let (centre, radius) = (nearby_fraction(centre)?, Exact::try_from(radius).ok()?);
        self.written(centre, radius, coefficients, power_of_ten(TOLERANCE)).ok()
    }

    /// By Horner's scheme, in the distance from the centre over the radius.
    fn written(
        &mut self,
        centre: Exact,
        radius: Exact,
        coefficients: Vec<Exact>,
        tolerance: Exact,
    ) -> Result<StandIn> {
        let terms = &mut *self.terms;
        let x = terms.variable(0)?;
        let ends = [terms.constant(&centre - &radius)?, terms.constant(&centre + &radius)?];
        let above = terms.compare(Relation::AtLeast, x, ends[0])?;
        let below = terms.compare(Relation::AtMost, x, ends[1])?;
        let offset = terms.constant(centre).and_then(|centre| terms.sub(x, centre))?;
        let u = terms.constant(Exact::ONE / radius).and_then(|scale| terms.mul(scale, offset))?;
        let mut value = None;
        for coefficient in coefficients.into_iter().rev().skip_while(Exact::is_zero) {
            let coefficient = terms.constant(coefficient)?;
            value = Some(match value {
                Some(higher) => terms.mul(higher, u).and_then(|higher| terms.add(higher, coefficient))?,
                None => coefficient,
            });
        }
        Ok(StandIn { given: terms.and(above, below)?, value: value.unwrap_or(x), tolerance })
    }
}

/// The coefficients of a polynomial of low degree that stays so near the function on [-1, 1], lowest first.
///
/// It is the Chebyshev series, cut off where the rest is small.
fn fit(mut function: impl FnMut(f64) -> f64, allowed: f64) -> Option<Vec<f64>> {
    const NODES: usize = 2 * (MAX_DEGREE + 1);
    let angle = |node: usize| PI * (node as f64 + 0.5) / NODES as f64;
    let values: Vec<f64> = (0..NODES).map(|node| function(libm::cos(angle(node)))).collect();
    let weight = |degree: usize| {
        let terms = (0..NODES).map(|node| values[node] * libm::cos(degree as f64 * angle(node)));
        terms.sum::<f64>() * if degree == 0 { 1.0 } else { 2.0 } / NODES as f64
    };
    let weights: Vec<f64> = (0..NODES).map(weight).collect();
    let rest = |degree: usize| weights[degree + 1..].iter().map(|weight| weight.abs()).sum::<f64>();
    let degree = (1..=MAX_DEGREE).find(|&degree| rest(degree) <= allowed)?;

    // Tₖ₊₁ = 2u Tₖ - Tₖ₋₁, where T₋₁ is u.
    let mut sum = vec![0.0; degree + 1];
    let mut before = [0.0; MAX_DEGREE + 1];
    let mut chebyshev = before;
    (before[1], chebyshev[0]) = (1.0, 1.0);
    for weight in &weights[..=degree] {
        sum.iter_mut().zip(chebyshev).for_each(|(sum, coefficient)| *sum += weight * coefficient);
        let next = |k: usize| if k == 0 { -before[0] } else { 2.0 * chebyshev[k - 1] - before[k] };
        (before, chebyshev) = (chebyshev, std::array::from_fn(next));
    }
    Some(sum)
}
