//! A narrow interval with as many digits as are asked for, for where floats cancel or overflow.

use inari::Interval;

use super::{Real, Rounded};
use crate::search::budget::costs;
use crate::trusted::{
    base::exact::Exact,
    checker::integral::Quadrature,
    enclose::precise::Precise,
    function::precise_atan2,
    graph::{Function, Integral, Signs},
};

/// More digits of an integral would cost more than a sample is worth.
const INTEGRAL_BITS: u32 = 64;

/// `None` is undefined, and the whole line is a number of which the digits say nothing.
#[derive(Clone)]
pub struct Enclosure(pub Option<Precise>);

impl Enclosure {
    /// One of its numbers.
    pub fn exact(&self) -> Option<Exact> {
        let [low, _] = self.0.as_ref()?.ends()?;
        Some(low)
    }

    /// The nearest float. One that is too small or too large for that keeps its sign.
    pub fn rounded(&self) -> Rounded {
        let value = self.float();
        match self.signs() {
            Signs::POSITIVE => Rounded { value: value.max(f64::MIN_POSITIVE), error: 0.0 },
            Signs::NEGATIVE => Rounded { value: value.min(-f64::MIN_POSITIVE), error: 0.0 },
            _ => Rounded { value, error: value.abs() },
        }
    }

    fn with(&self, other: &Self, op: impl FnOnce(&Precise, &Precise) -> Precise) -> Self {
        Self(self.0.as_ref().zip(other.0.as_ref()).map(|(a, b)| op(a, b)))
    }
}

impl Real for Enclosure {
    fn new(x: f64, bits: u32) -> Self {
        Self(Interval::try_from((x, x)).ok().map(|x| Precise::from_interval(x, bits)))
    }

    fn of(x: &Exact, bits: u32) -> Self {
        Self(Some(Precise::from_exact(x, bits)))
    }

    fn pi(bits: u32) -> Self {
        Self(Some(Precise::pi(bits)))
    }

    fn float(&self) -> f64 {
        self.0.as_ref().filter(|x| !x.is_entire()).map_or(f64::NAN, |x| x.to_interval().mid())
    }

    fn signs(&self) -> Signs {
        self.0.as_ref().map_or(Signs::UNDEFINED, Precise::signs)
    }

    fn negated(&self) -> Self {
        Self(self.0.as_ref().map(|x| -x))
    }

    fn plus(&self, other: &Self) -> Self {
        self.with(other, |a, b| a + b)
    }

    fn minus(&self, other: &Self) -> Self {
        self.with(other, |a, b| a - b)
    }

    fn times(&self, other: &Self) -> Self {
        self.with(other, |a, b| a * b)
    }

    fn over(&self, other: &Self) -> Self {
        if other.signs() == Signs::ZERO {
            return Self(None);
        }
        self.with(other, |a, b| a.divide(b).unwrap_or(Precise::entire(a.bits())))
    }

    fn lesser(&self, other: &Self) -> Self {
        self.with(other, Precise::min)
    }

    fn apply(&self, function: Function) -> Self {
        let Some(x) = &self.0 else { return Self(None) };
        let may_be_inside = || x.ends().is_none_or(|ends| ends.iter().any(|end| function.is_defined_at(end)));
        Self(function.precise(x).or_else(|| may_be_inside().then(|| Precise::entire(x.bits()))))
    }

    fn angle(&self, x: &Self) -> Self {
        Self(self.0.as_ref().zip(x.0.as_ref()).and_then(|(y, x)| precise_atan2(y, x)))
    }

    fn integral(integral: &Integral<Self>, bits: u32) -> Self {
        let work = 8 * costs::PRECISE_INTEGRAL * costs::COEFFICIENTS_PER_UNIT;
        let value = |numbers| {
            Quadrature::for_numbers(bits.min(INTEGRAL_BITS), work)?.value(&numbers, &[None, None]).ok()
        };
        let value = integral.try_map(|argument| argument.0.clone()).and_then(value);
        Self(Some(value.map_or(Precise::entire(bits), |value| value.with_bits(bits))))
    }

    fn either(&self, other: &Self) -> Self {
        self.with(other, Precise::hull)
    }

    fn middle(self) -> Self {
        Self(self.0.map(|x| if x.is_entire() { x } else { x.middle() }))
    }
}
