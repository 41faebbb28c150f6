//! A float with an estimate of its rounding error, so that noise is not taken for a sign.

use super::{Real, functions};
use crate::trusted::graph::{Function, Integral, Signs};

/// The value is NaN where the term is undefined, or may be so within rounding.
#[derive(Clone, Copy, Debug)]
pub struct Rounded {
    pub value: f64,
    pub error: f64,
}

impl Rounded {
    pub const UNDEFINED: Self = Self { value: f64::NAN, error: 0.0 };

    /// `carried` is the error that the arguments pass on.
    fn result(value: f64, carried: f64) -> Self {
        Self { value, error: if value.is_infinite() { 0.0 } else { carried + value.abs() * f64::EPSILON } }
    }

    pub fn is_positive(self) -> bool {
        self.signs() == Signs::POSITIVE
    }

    pub fn is_negative(self) -> bool {
        self.signs() == Signs::NEGATIVE
    }

    /// Whether rounding hides its sign.
    pub fn is_zero(self) -> bool {
        self.signs() == Signs::ZERO
    }

    pub fn has_sign(self) -> bool {
        self.signs().meets(Signs::NON_ZERO)
    }
}

impl Real for Rounded {
    fn new(x: f64, _: u32) -> Self {
        Self::result(x, 0.0)
    }

    fn float(&self) -> f64 {
        self.value
    }

    /// The error is only an estimate, so a sign needs a multiple of it.
    fn signs(&self) -> Signs {
        if self.value.abs() > 8.0 * self.error || self.value.is_nan() {
            self.value.signs()
        } else {
            Signs::ZERO
        }
    }

    fn negated(&self) -> Self {
        Self { value: -self.value, ..*self }
    }

    fn plus(&self, other: &Self) -> Self {
        Self::result(self.value + other.value, self.error + other.error)
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    fn times(&self, other: &Self) -> Self {
        let carried = self.error * (other.value.abs() + other.error) + other.error * self.value.abs();
        Self::result(self.value * other.value, carried)
    }

    fn over(&self, other: &Self) -> Self {
        if other.is_zero() {
            return Self::UNDEFINED;
        }
        let quotient = self.value / other.value;
        Self::result(quotient, (self.error + other.error * quotient.abs()) / other.value.abs())
    }

    fn lesser(&self, other: &Self) -> Self {
        if self.value.is_nan() || self.value <= other.value { *self } else { *other }
    }

    fn apply(&self, function: Function) -> Self {
        let reach = 4.0 * self.error;
        let values = [0.0, -reach, reach].map(|shift| functions::value(function, self.value + shift));
        // A domain that includes its edge is taken to reach as far as rounding does.
        if values.iter().any(|value| value.is_nan())
            && functions::value(function, self.value.round()).is_nan()
        {
            return Self::UNDEFINED;
        }
        let value = values.into_iter().find(|value| !value.is_nan()).unwrap_or(f64::NAN);
        Self::result(value, values.iter().fold(0.0, |most, other| (other - value).abs().max(most)) / 2.0)
    }

    /// The arguments' errors are left out, since they are seldom the larger part.
    fn integral(integral: &Integral<Self>, _: u32) -> Self {
        super::integral::in_floats(&integral.map(Self::float))
    }

    fn angle(&self, x: &Self) -> Self {
        let distance = libm::hypot(self.value, x.value);
        Self::result(functions::angle(self.value, x.value), (self.error + x.error) / distance)
    }
}
