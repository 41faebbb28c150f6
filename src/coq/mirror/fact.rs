//! `coq/Facts.v`.

use std::ops::{Add, Mul, Neg, Sub};

use super::{Contradiction, Range, Signs};
use crate::coq::tape::Function;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fact {
    pub range: Range,
    pub signs: Signs,
}

const fn fact(range: Range, signs: Signs) -> Fact {
    Fact { range, signs }
}

impl From<Range> for Fact {
    fn from(range: Range) -> Self {
        fact(range, Signs::ANY)
    }
}

impl From<Signs> for Fact {
    fn from(signs: Signs) -> Self {
        fact(Range::WHOLE, signs)
    }
}

impl Fact {
    pub const UNKNOWN: Self = fact(Range::WHOLE, Signs::ANY);

    pub fn meet(self, other: Self) -> Self {
        fact(self.range.meet(other.range), self.signs.meet(other.signs))
    }

    pub fn join(self, other: Self) -> Self {
        fact(self.range.join(other.range), self.signs.join(other.signs))
    }

    pub fn at_least(self) -> Self {
        fact(self.range.at_least(), self.signs.at_least())
    }

    pub fn at_most(self) -> Self {
        -(-self).at_least()
    }

    pub fn square(self) -> Self {
        fact(self.range.square(), self.signs.abs())
    }

    pub fn inv(self) -> Self {
        if self.signs.zero { Self::UNKNOWN } else { fact(self.range.inv(), self.signs) }
    }

    pub fn apply(self, function: Function) -> Self {
        let Self { range, signs } = self;
        match function {
            Function::Neg => -self,
            Function::Inv => self.inv(),
            Function::Abs => fact(range.abs(), signs.abs()),
            Function::Sqrt => fact(range.sqrt(), signs.sqrt()),
            Function::Exp => fact(range.exp(), Signs::POSITIVE),
            Function::Ln if signs.overlaps(Signs::NON_POSITIVE) => Self::UNKNOWN,
            Function::Ln => range.ln().into(),
            Function::Sin => range.sin().into(),
            Function::Cos => range.cos().into(),
            Function::Atan => range.atan().into(),
            Function::Asin => range.asin().into(),
            Function::Acos => range.acos().into(),
            Function::Floor => range.floor().into(),
            Function::Pow(2) => self.square(),
            Function::Pow(n) => fact(range.pow(n), signs.pow(n)),
        }
    }

    /// Range and signs cut each other.
    pub fn settle(self) -> Result<Self, Contradiction> {
        let Self { mut range, signs } = self;
        if range.is_empty() || !range.signs().overlaps(signs) {
            return Err(Contradiction);
        }
        let signs = range.signs().meet(signs);
        if !signs.below {
            range = range.meet(Range::NON_NEGATIVE);
        }
        Ok(fact(if signs.above { range } else { range.meet(Range::NON_POSITIVE) }, signs))
    }

    /// Whether the range of `new` is so much smaller that it is worth handing on.
    pub(super) fn is_improved_by(self, new: Self) -> bool {
        let step = if self.range.is_bounded() { self.range.width() / 32.0 } else { 0.0 };
        self.range.low + step < new.range.low || new.range.high < self.range.high - step
    }
}

impl Neg for Fact {
    type Output = Self;

    fn neg(self) -> Self {
        fact(-self.range, -self.signs)
    }
}

impl Add for Fact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        fact(self.range + other.range, self.signs + other.signs)
    }
}

impl Sub for Fact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Fact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        fact(self.range * other.range, self.signs * other.signs)
    }
}
