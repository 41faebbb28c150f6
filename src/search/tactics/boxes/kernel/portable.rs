//! The lanes as a plain array, for processors without a vector path.
//!
//! The operations are calls, which keeps this copy of the kernel small and quick to compile.

use std::{
    array::from_fn,
    ops::{Add, Div, Mul, Neg, Sub},
};

use super::lanes::{Floats, LANES, Vector};

#[derive(Clone, Copy)]
pub struct Portable(pub Floats);

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for Portable {
            type Output = Self;
            #[inline(never)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|i| self.0[i].$method(other.0[i])))
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl Neg for Portable {
    type Output = Self;
    #[inline(never)]
    fn neg(self) -> Self {
        Self(self.0.map(f64::neg))
    }
}

fn mask(is_set: impl Fn(usize) -> bool) -> u8 {
    (0..LANES).fold(0, |mask, i| mask | u8::from(is_set(i)) << i)
}

impl Vector for Portable {
    type Mask = u8;

    fn enable<T>(self, work: impl pulp::NullaryFnOnce<Output = T>) -> T {
        work.call()
    }

    #[inline(never)]
    fn splat(self, value: f64) -> Self {
        Self([value; LANES])
    }

    fn load(self, values: Floats) -> Self {
        Self(values)
    }

    fn floats(self) -> Floats {
        self.0
    }

    #[inline(never)]
    fn sqrt(self) -> Self {
        Self(self.0.map(f64::sqrt))
    }

    #[inline(never)]
    fn abs(self) -> Self {
        Self(self.0.map(f64::abs))
    }

    #[inline(never)]
    fn min(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] }))
    }

    #[inline(never)]
    fn max(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] }))
    }

    #[inline(never)]
    fn lt(self, other: Self) -> u8 {
        mask(|i| self.0[i] < other.0[i])
    }

    #[inline(never)]
    fn le(self, other: Self) -> u8 {
        mask(|i| self.0[i] <= other.0[i])
    }

    #[inline(never)]
    fn select(mask: u8, yes: Self, no: Self) -> Self {
        Self(from_fn(|i| if mask >> i & 1 == 1 { yes.0[i] } else { no.0[i] }))
    }

    fn any(mask: u8) -> bool {
        mask != 0
    }
}
