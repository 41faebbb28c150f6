//! `coq/Signs.v`.

use std::{
    fmt,
    ops::{Add, Mul, Neg},
};

use crate::trusted::{
    base::exact::Exact,
    graph::{self, Relation},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signs {
    pub below: bool,
    pub zero: bool,
    pub above: bool,
}

const fn signs(below: bool, zero: bool, above: bool) -> Signs {
    Signs { below, zero, above }
}

impl Signs {
    pub const NEGATIVE: Self = signs(true, false, false);
    pub const ZERO: Self = signs(false, true, false);
    pub const POSITIVE: Self = signs(false, false, true);
    pub const NON_POSITIVE: Self = signs(true, true, false);
    pub const NON_NEGATIVE: Self = signs(false, true, true);
    pub const NON_ZERO: Self = signs(true, false, true);
    pub const ANY: Self = signs(true, true, true);

    /// Those of a switch that make its comparison true.
    pub fn of(relation: Relation, is_flipped: bool) -> Self {
        relation.signs().mirrored_if(is_flipped).into()
    }

    pub fn of_number(x: &Exact) -> Self {
        graph::Signs::of(x.cmp(&Exact::ZERO)).into()
    }

    pub fn is_within(self, t: Self) -> bool {
        self.meet(t) == self
    }

    pub fn meet(self, t: Self) -> Self {
        signs(self.below & t.below, self.zero & t.zero, self.above & t.above)
    }

    pub fn join(self, t: Self) -> Self {
        signs(self.below | t.below, self.zero | t.zero, self.above | t.above)
    }

    pub fn others(self) -> Self {
        signs(!self.below, !self.zero, !self.above)
    }

    /// These signs if `value` is true, and else the others.
    pub fn when(self, value: bool) -> Self {
        if value { self } else { self.others() }
    }

    pub fn overlaps(self, t: Self) -> bool {
        self.meet(t) != Self::ANY.others()
    }

    pub fn abs(self) -> Self {
        signs(false, self.zero, self.below | self.above)
    }

    pub fn sqrt(self) -> Self {
        signs(false, self.below | self.zero, self.above)
    }

    pub fn at_least(self) -> Self {
        signs(self.below, self.below | self.zero, true)
    }

    pub fn pow(self, n: u32) -> Self {
        let start = if n % 2 == 1 { self } else { Self::POSITIVE };
        if n < 2 { start } else { self.abs() * start }
    }
}

impl From<graph::Signs> for Signs {
    fn from(ours: graph::Signs) -> Self {
        signs(
            ours.meets(graph::Signs::NEGATIVE),
            ours.meets(graph::Signs::ZERO),
            ours.meets(graph::Signs::POSITIVE),
        )
    }
}

impl From<Signs> for graph::Signs {
    fn from(Signs { below, zero, above }: Signs) -> Self {
        Self::NEGATIVE.when(below) | Self::ZERO.when(zero) | Self::POSITIVE.when(above)
    }
}

impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        signs(self.above, self.zero, self.below)
    }
}

impl Add for Signs {
    type Output = Self;

    fn add(self, t: Self) -> Self {
        let may_cancel = self.zero && t.zero || self.below && t.above || self.above && t.below;
        signs(self.below || t.below, may_cancel, self.above || t.above)
    }
}

impl Mul for Signs {
    type Output = Self;

    fn mul(self, t: Self) -> Self {
        let may_differ = self.below && t.above || self.above && t.below;
        signs(may_differ, self.zero || t.zero, self.below && t.below || self.above && t.above)
    }
}

/// In Coq.
impl fmt::Display for Signs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match (self.below, self.zero, self.above) {
            (false, false, false) => "(Signs false false false)",
            (true, false, false) => "Negative",
            (false, true, false) => "Zero",
            (false, false, true) => "Positive",
            (true, true, false) => "NonPositive",
            (false, true, true) => "NonNegative",
            (true, false, true) => "NonZero",
            (true, true, true) => "AnySign",
        })
    }
}
