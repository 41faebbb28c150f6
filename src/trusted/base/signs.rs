//! Sets of signs, which also serve as sets of truth values.

use std::{
    cmp::Ordering,
    ops::{BitAnd, BitOr, Sub},
};

/// A subset of {negative, zero, positive, undefined}. For a condition, negative is false and positive true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const UNDEFINED: Self = Self(8);
    pub const NON_POSITIVE: Self = Self(1 | 2);
    pub const NON_NEGATIVE: Self = Self(2 | 4);
    pub const NON_ZERO: Self = Self(1 | 4);
    pub const DEFINED: Self = Self(1 | 2 | 4);
    pub const ANY: Self = Self(1 | 2 | 4 | 8);
    pub const FALSE: Self = Self::NEGATIVE;
    pub const TRUE: Self = Self::POSITIVE;

    /// The sign of a number that compares with zero in this way.
    pub fn of(ordering: Ordering) -> Self {
        match ordering {
            Ordering::Less => Self::NEGATIVE,
            Ordering::Equal => Self::ZERO,
            Ordering::Greater => Self::POSITIVE,
        }
    }

    /// Whether the sets have a member in common.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// This set if `wanted`, else the empty one.
    pub fn when(self, wanted: bool) -> Self {
        Self(self.0 * u8::from(wanted))
    }

    /// The signs of `-x`, or the truth values of `not x`.
    pub fn mirrored(self) -> Self {
        (self - Self::NON_ZERO)
            | Self::POSITIVE.when(self.meets(Self::NEGATIVE))
            | Self::NEGATIVE.when(self.meets(Self::POSITIVE))
    }

    pub fn mirrored_if(self, wanted: bool) -> Self {
        if wanted { self.mirrored() } else { self }
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Signs {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
