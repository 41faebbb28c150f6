//! Guessing the number that a narrow range of floats stands for.

use std::f64::consts::PI;

use super::desk::Desk;
use crate::{
    search::tactics::boxes::curves::Range,
    trusted::{
        base::exact::{self, Exact},
        graph::{Function, Number},
    },
};

#[derive(Clone, Copy)]
enum Form {
    Rational,
    TimesPi,
    /// This function of a rational.
    Of(Function),
}

/// The rational that a form needs to give this value.
type Inverse = fn(f64) -> f64;

/// The simplest of q, qπ, ±√q, ∛q, exp(q), log(q), atan(q) and asin(q) in the range, if one is simple enough
/// not to be there by chance.
pub fn simplest(desk: &mut Desk, [low, high]: Range) -> Option<Number> {
    if high < 0.0 {
        return simplest(desk, [-high, -low]).and_then(|number| desk.terms.neg(number).ok());
    }
    let forms: [(Form, Inverse, usize); 8] = [
        (Form::Rational, |x| x, 0),
        (Form::TimesPi, |x| x / PI, 1),
        (Form::Of(Function::Sqrt), |x| x * x.abs(), 2),
        (Form::Of(Function::Exp), libm::log, 2),
        (Form::Of(Function::Log), libm::exp, 2),
        (Form::Of(Function::Cbrt), |x| x * x * x, 3),
        (Form::Of(Function::Atan), |x| if x < PI / 2.0 { libm::tan(x) } else { f64::NAN }, 3),
        (Form::Of(Function::Asin), |x| if x < PI / 2.0 { libm::sin(x) } else { f64::NAN }, 3),
    ];
    let guesses = forms.into_iter().filter_map(|(form, inverse, handicap)| {
        let slack = |x: f64| 4.0 * f64::EPSILON * x.abs().max(1.0);
        let (from, to) = (inverse(low), inverse(high));
        let rational =
            Exact::simplest_in((from - slack(from)).try_into().ok()?, (to + slack(to)).try_into().ok()?);
        Some((exact::bits(&rational) + handicap, form, rational))
    });
    let (_, form, rational) = guesses.filter(|guess| guess.0 <= 20).min_by_key(|guess| guess.0)?;
    let rational = desk.constant(rational)?;
    match form {
        Form::Rational => Some(rational),
        Form::TimesPi => desk.terms.pi().and_then(|pi| desk.terms.mul(rational, pi)).ok(),
        Form::Of(function) => desk.apply(function, rational),
    }
}

/// The number with the fewest binary digits strictly between two others, so that a cut there is a short fraction.
pub fn dyadic(a: f64, b: f64) -> Option<f64> {
    let (low, high) = (a.min(b), a.max(b));
    let steps = (0..120)
        .map(|halvings| libm::exp2(libm::log2(low.abs().max(high.abs())).ceil() - f64::from(halvings)));
    steps.map(|step| ((low / step).floor() + 1.0) * step + 0.0).find(|&at| low < at && at < high)
}
