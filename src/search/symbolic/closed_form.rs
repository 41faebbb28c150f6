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

impl Symbolic<'_> {
    /// The simplest of q, qπ, √q, ∛q, exp(q), log(q), atan(q), asin(q) and their negatives in the range.
    pub fn closed_form(&self, [low, high]: Range) -> Option<Number> {
        if high < 0.0 {
            return self.closed_form([-high, -low]).map(|number| self.neg(number));
        }
        let slack = |x: f64| 4.0 * f64::EPSILON * x.abs().max(1.0);
        let guesses = FORMS.into_iter().filter_map(|(form, inverse, handicap)| {
            let [from, to] = [low, high].map(inverse);
            let rational = simplest_between(from - slack(from), to + slack(to))?;
            Some((exact::bits(&rational) + handicap, form, rational))
        });
        let (_, form, rational) = guesses.filter(|guess| guess.0 <= MAX_BITS).min_by_key(|guess| guess.0)?;
        let rational = self.constant(rational);
        Some(match form {
            Form::Rational => rational,
            Form::TimesPi => self.mul(rational, self.pi()),
            Form::Of(function) => self.apply(function, rational),
        })
    }
}
