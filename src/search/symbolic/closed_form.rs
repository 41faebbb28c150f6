//! Guessing the number that a narrow range of floats stands for, so that a step can start exactly there.

use std::f64::consts::{FRAC_PI_2, PI};

use super::Symbolic;
use crate::{
    search::{evaluate::functions::Range, numeric::fractions::simplest_between},
    trusted::{
        base::exact,
        graph::{Function, Number},
    },
};

/// A longer fraction may be in the range by chance.
const MAX_BITS: usize = 20;

#[derive(Clone, Copy)]
enum Form {
    Rational,
    TimesPi,
    /// This function of a rational.
    Of(Function),
    /// So many halves, plus or minus the root of a rational.
    Surd(i32),
}

/// The rational that a form needs to give this value.
type Inverse = fn(f64) -> f64;

/// Each with the bits that it counts for, so that the common forms win a tie.
const FORMS: [(Form, Inverse, usize); 8] = [
    (Form::Rational, |x| x, 0),
    (Form::TimesPi, |x| x / PI, 1),
    (Form::Of(Function::Sqrt), |x| x * x.abs(), 2),
    (Form::Of(Function::Exp), libm::log, 2),
    (Form::Of(Function::Log), libm::exp, 2),
    (Form::Of(Function::Cbrt), |x| x * x * x, 3),
    (Form::Of(Function::Atan), |x| if x < FRAC_PI_2 { libm::tan(x) } else { f64::NAN }, 3),
    (Form::Of(Function::Asin), |x| if x < FRAC_PI_2 { libm::sin(x) } else { f64::NAN }, 3),
];

/// How far a walk in floats may end from a touching point. The flatter the contact, the further.
const SLACKS: [f64; 4] = [1e-7, 1e-4, 1e-3, 1e-2];

impl Symbolic<'_> {
    /// A point in closed form that is close to the given one, and whose floats pass the test.
    ///
    /// Only these variables move. The result has a term for each of them.
    pub fn closed_point(
        &self,
        near: &[f64],
        variables: &[usize],
        mut passes: impl FnMut(&[f64]) -> bool,
    ) -> Option<Vec<Number>> {
        SLACKS.into_iter().find_map(|slack| {
            let mut point = near.to_vec();
            let mut forms = Vec::new();
            for &variable in variables {
                let form = self.closed_form([near[variable] - slack, near[variable] + slack])?;
                point[variable] = self.value_at(form, &[]);
                forms.push(form);
            }
            passes(&point).then_some(forms)
        })
    }

    /// The simplest of q, qπ, n/2 ± √q, ∛q, exp(q), log(q), atan(q), asin(q) and their negatives in the range.
    pub fn closed_form(&self, [low, high]: Range) -> Option<Number> {
        if high < 0.0 {
            return self.closed_form([-high, -low]).map(|number| self.neg(number));
        }
        let slack = |x: f64| 4.0 * f64::EPSILON * x.abs().max(1.0);
        let plain = FORMS.map(|(form, inverse, handicap)| (form, [low, high].map(inverse), handicap));
        let surds = (-6..=6).map(|halves| {
            let beyond = [low, high].map(|x| x - f64::from(halves) / 2.0);
            (Form::Surd(halves), beyond.map(|x| x * x.abs()), 8)
        });
        let guesses = plain.into_iter().chain(surds).filter_map(|(form, [from, to], handicap)| {
            let rational = simplest_between(from - slack(from), to + slack(to))?;
            Some((exact::bits(&rational) + handicap, form, rational))
        });
        let (_, form, rational) = guesses.filter(|guess| guess.0 <= MAX_BITS).min_by_key(|guess| guess.0)?;
        let is_negative = rational < exact::Exact::ZERO;
        let rational = self.constant(rational);
        Some(match form {
            Form::Rational => rational,
            Form::TimesPi => self.mul(rational, self.pi()),
            Form::Of(function) => self.apply(function, rational),
            Form::Surd(halves) => {
                let root = self.apply(Function::Sqrt, self.neg_if(is_negative, rational));
                self.add(self.constant(f64::from(halves) / 2.0), self.neg_if(is_negative, root))
            }
        })
    }
}
