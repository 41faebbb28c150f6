//! Eight floats at a time, with the same results on every instruction set.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use pulp::{Simd, bytemuck};

pub const LANES: usize = 8;
pub type Floats = [f64; LANES];

/// Only operations that IEEE 754 rounds exactly, and no fused ones, so that all paths find one proof.
pub trait Vector:
    Copy
    + Send
    + 'static
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    type Mask: Copy
        + Send
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;

    /// Runs `work` with this vector's instructions enabled. All that it calls must be inlined.
    fn enable<T>(self, work: impl pulp::NullaryFnOnce<Output = T>) -> T;
    fn splat(self, value: f64) -> Self;
    fn load(self, values: Floats) -> Self;
    fn floats(self) -> Floats;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    /// `other` if either is NaN.
    fn min(self, other: Self) -> Self;
    /// `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    fn lt(self, other: Self) -> Self::Mask;
    fn le(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;
}

/// Evaluates an expression with a vector's instructions enabled.
macro_rules! enabled {
    ($vector:expr, $work:expr) => {
        $vector.enable(
            #[inline(always)]
            || $work,
        )
    };
}
pub(super) use enabled;

/// `K` registers of the instruction set `S`.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd, const K: usize>([S::f64s; K], S);

#[derive(Clone, Copy)]
pub struct Mask<S: Simd, const K: usize>([S::m64s; K], S);

/// The plainest loop, since it is inlined thousands of times. A closure would lose the enabled instructions.
macro_rules! each {
    ($start:expr, $i:ident => $value:expr) => {{
        let (mut parts, mut $i) = ($start, 0);
        while $i < K {
            parts[$i] = $value;
            $i += 1;
        }
        parts
    }};
}

macro_rules! operator {
    ($type:ident, $trait:ident, $method:ident, $instruction:ident) => {
        impl<S: Simd, const K: usize> $trait for $type<S, K> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(each!(self.0, i => self.1.$instruction(self.0[i], other.0[i])), self.1)
            }
        }
    };
}

operator!(Lanes, Add, add, add_f64s);
operator!(Lanes, Sub, sub, sub_f64s);
operator!(Lanes, Mul, mul, mul_f64s);
operator!(Lanes, Div, div, div_f64s);
operator!(Mask, BitAnd, bitand, and_m64s);
operator!(Mask, BitOr, bitor, or_m64s);

impl<S: Simd, const K: usize> Neg for Lanes<S, K> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(each!(self.0, i => self.1.neg_f64s(self.0[i])), self.1)
    }
}

impl<S: Simd, const K: usize> Not for Mask<S, K> {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(each!(self.0, i => self.1.not_m64s(self.0[i])), self.1)
    }
}

impl<S: Simd, const K: usize> Lanes<S, K> {
    /// Only x86's own `min` and `max` treat NaN as `Vector` asks.
    const HAS_X86_EXTREMA: bool = cfg!(target_arch = "x86_64");

    pub fn zero(simd: S) -> Self {
        const { assert!(K * S::F64_LANES == LANES) };
        Self([simd.splat_f64s(0.0); K], simd)
    }
}

impl<S: Simd, const K: usize> Vector for Lanes<S, K> {
    type Mask = Mask<S, K>;

    #[inline(always)]
    fn enable<T>(self, work: impl pulp::NullaryFnOnce<Output = T>) -> T {
        struct Work<F>(F);
        impl<F: pulp::NullaryFnOnce> pulp::WithSimd for Work<F> {
            type Output = F::Output;
            #[inline(always)]
            fn with_simd<S: Simd>(self, _: S) -> F::Output {
                self.0.call()
            }
        }
        self.1.vectorize(Work(work))
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self([self.1.splat_f64s(value); K], self.1)
    }

    #[inline]
    fn load(mut self, values: Floats) -> Self {
        bytemuck::cast_slice_mut(&mut self.0).copy_from_slice(&values);
        self
    }

    #[inline]
    fn floats(self) -> Floats {
        let mut values = [0.0; LANES];
        values.copy_from_slice(bytemuck::cast_slice(&self.0));
        values
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(each!(self.0, i => self.1.sqrt_f64s(self.0[i])), self.1)
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(each!(self.0, i => self.1.abs_f64s(self.0[i])), self.1)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        if Self::HAS_X86_EXTREMA {
            Self(each!(self.0, i => self.1.min_f64s(self.0[i], other.0[i])), self.1)
        } else {
            Self::select(self.lt(other), self, other)
        }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if Self::HAS_X86_EXTREMA {
            Self(each!(self.0, i => self.1.max_f64s(self.0[i], other.0[i])), self.1)
        } else {
            Self::select(other.lt(self), self, other)
        }
    }

    #[inline(always)]
    fn lt(self, other: Self) -> Self::Mask {
        let first = self.1.less_than_f64s(self.0[0], other.0[0]);
        Mask(each!([first; K], i => self.1.less_than_f64s(self.0[i], other.0[i])), self.1)
    }

    #[inline(always)]
    fn le(self, other: Self) -> Self::Mask {
        let first = self.1.less_than_or_equal_f64s(self.0[0], other.0[0]);
        Mask(each!([first; K], i => self.1.less_than_or_equal_f64s(self.0[i], other.0[i])), self.1)
    }

    #[inline(always)]
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self {
        Self(each!(no.0, i => no.1.select_f64s(mask.0[i], yes.0[i], no.0[i])), no.1)
    }

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        let (mut all, mut i) = (mask.0[0], 1);
        while i < K {
            all = mask.1.or_m64s(all, mask.0[i]);
            i += 1;
        }
        // `first_true_m64s` would branch on every lane.
        bytemuck::bytes_of(&all) != bytemuck::bytes_of(&<S::m64s as bytemuck::Zeroable>::zeroed())
    }
}
