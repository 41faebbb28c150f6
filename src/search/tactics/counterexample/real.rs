//! Approximate numbers of two kinds, so that one descent serves floats and high precision.

use inari::Interval;

use crate::{
    search::tactics::boxes::curves,
    trusted::{base::exact::Exact, enclose::precise::Precise, function::precise_atan2, graph::Function},
};

/// What has no value turns into NaN as a float. Floats ignore `bits`.
pub trait Real: Clone {
    fn new(x: f64, bits: u32) -> Self;
    fn of(x: &Exact, bits: u32) -> Self;
    fn pi(bits: u32) -> Self;
    fn float(&self) -> f64;
    fn is_zero(&self) -> bool;
    fn negated(&self) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    /// A square root takes a negative number for 0, since a point on the edge may be rounded past it.
    fn apply(&self, function: Function) -> Self;
    fn angle(&self, x: &Self) -> Self;
    /// Drops what is known of rounding errors.
    fn middle(self) -> Self;
}

impl Real for f64 {
    fn new(x: f64, _: u32) -> Self {
        x
    }

    fn of(x: &Exact, _: u32) -> Self {
        x.to_f64().value()
    }

    fn pi(_: u32) -> Self {
        std::f64::consts::PI
    }

    fn float(&self) -> f64 {
        *self
    }

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn negated(&self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        if *other == 0.0 { f64::NAN } else { self / other }
    }

    fn apply(&self, function: Function) -> Self {
        if function == Function::Sqrt && *self < 0.0 { 0.0 } else { curves::value(function, *self) }
    }

    fn angle(&self, x: &Self) -> Self {
        curves::angle(*self, *x)
    }

    fn middle(self) -> Self {
        self
    }
}

/// The whole line stands for no value.
impl Real for Precise {
    fn new(x: f64, bits: u32) -> Self {
        Self::from_interval(Interval::try_from((x, x)).unwrap_or(Interval::ENTIRE), bits)
    }

    fn of(x: &Exact, bits: u32) -> Self {
        Real::middle(Self::from_exact(x, bits))
    }

    fn pi(bits: u32) -> Self {
        Precise::pi(bits)
    }

    fn float(&self) -> f64 {
        if self.is_entire() { f64::NAN } else { self.to_interval().mid() }
    }

    fn is_zero(&self) -> bool {
        Precise::is_zero(self)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self.divide(other).unwrap_or(Self::entire(self.bits()))
    }

    fn apply(&self, function: Function) -> Self {
        let x = Real::middle(if function == Function::Sqrt { self.max(&self.like(0)) } else { self.clone() });
        function.precise(&x).unwrap_or(Self::entire(self.bits()))
    }

    fn angle(&self, x: &Self) -> Self {
        precise_atan2(self, x).unwrap_or(Self::entire(self.bits()))
    }

    fn middle(self) -> Self {
        if self.is_entire() { self } else { Precise::middle(&self) }
    }
}
