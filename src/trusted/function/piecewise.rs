//! `abs` and `floor`, which are made of straight pieces.

use dashu_base::Abs;

use super::row::prelude::*;

pub const ABS: Row = Row {
    name: "abs",
    lemma: &["abs"],
    smtlib: &["abs"],
    domain: Domain::Everywhere,
    rational: Rational::Rule(|_, x, _| Some(x.clone().abs())),
    limits: [Unknown; 2],
    slope: Slope::Sign,
    smooth: &[Smooth::NonZeroBase],
    image: |_, x| x.abs(),
    signs: signs_of_size,
    preimage: |_, y, x| either_sign(y, x),
    slopes: |_, x| match x {
        x if x.inf() > 0.0 => ONE,
        x if x.sup() < 0.0 => -ONE,
        _ => UNIT,
    },
    bend: |_, _| NON_NEGATIVE,
    coefficient: None,
    precise: |_, x| Some(x.abs()),
    cost: 0,
    series: Series::None,
    algebra: Algebra::Atom,
    laws: &[
        ("abs", &[], ("abs(a)*abs(a)-a*a", IS_0)),
        ("abs_above", &[], ("abs(a)-a", FROM_0)),
        ("abs_below", &[], ("abs(a)+a", FROM_0)),
    ],
};

pub const FLOOR: Row = Row {
    name: "floor",
    lemma: &["floor"],
    smtlib: &["floor", "to_int"],
    domain: Domain::Everywhere,
    rational: Rational::Rule(|_, x, _| Some(x.floor().into())),
    limits: [Unknown; 2],
    slope: Slope::Steps,
    smooth: &[Smooth::Differ("a", "f")],
    image: |_, x| x.floor(),
    signs: |_, x| x | Signs::ZERO.when(x.meets(Signs::POSITIVE)),
    // The value is a whole number k in `y`, and k ≤ x < k + 1.
    preimage: |_, y, _| (y.ceil() + NON_NEGATIVE).intersection(y.floor() + ONE - NON_NEGATIVE),
    // A chord across a jump can be as steep as any.
    slopes: |_, x| if x.floor().is_singleton() { ZERO } else { NON_NEGATIVE },
    bend: |_, x| if x.floor().is_singleton() { ZERO } else { Interval::ENTIRE },
    coefficient: None,
    precise: |_, x| Some(x.floor()),
    cost: 0,
    series: Series::None,
    algebra: Algebra::Atom,
    laws: &[
        ("floor_below", &[], ("a-floor(a)", FROM_0)),
        ("floor_above", &[], ("floor(a)+1-a", ABOVE_0)),
        ("floor_gap", &[("floor(a)", ABOVE_0)], ("floor(a)-1", FROM_0)),
    ],
};
