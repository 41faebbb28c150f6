//! Functions of a model. Those that turn growth into growth say so here, and the rest need a bounded argument.

use inari::Interval;

use super::{
    growth::{GAUGES, Growth},
    model::{Model, Space},
};
use crate::trusted::{
    enclose::{ONE, ZERO, point},
    function::{Series, precise_atan2},
    graph::{Function, Signs},
};

impl Space {
    pub fn apply(&self, function: Function, a: &Model) -> Option<Model> {
        let size = Model { growth: Growth::NONE, ..a.clone() };
        // These take a positive factor to a power of it.
        let exponent = match function {
            Function::Abs => Some(ONE),
            Function::Sqrt => Some(point(0.5)),
            Function::Cbrt => Some(ONE / point(3.0)),
            _ => function.exponent().map(|n| point(n.into())),
        };
        if let Some(exponent) = exponent {
            return Some(self.of_plain(function, &size)?.grown(a.growth.times(exponent)));
        }
        if function == Function::Log {
            let gauge = a.growth.leading();
            let exponent = self.any_of(self.gauges.ratio(a.growth, gauge))?.grown(Growth::of_gauge(gauge));
            return self.plus(&exponent, &self.of_plain(function, &size)?);
        }
        match self.plain(a) {
            Some(a) => self.of_plain(function, &a),
            None => self.of_unbounded(function, a),
        }
    }

    /// The image exists only if all of the range is in the domain.
    fn of_plain(&self, function: Function, a: &Model) -> Option<Model> {
        let range = self.ring.image(function, &a.range)?;
        let compose = |function| self.ring.compose(function, &a.polynomial, &a.range);
        let polynomial = match function {
            _ if Self::is_constant(&a.polynomial) => None,
            Function::Abs if a.signs().is_within(Signs::NON_NEGATIVE) => Some(a.polynomial.clone()),
            Function::Abs if a.signs().is_within(Signs::NON_POSITIVE) => Some(a.polynomial.negated()),
            _ if let Some(n) = function.exponent() => self.ring.power(&a.polynomial, n),
            _ if let Series::Quotient(above, below) = function.row().series => {
                let quotient = |(a, b)| self.ring.quotient(&a, &b, &self.ring.range(&b)?);
                compose(above).zip(compose(below)).and_then(quotient)
            }
            _ => compose(function),
        };
        match polynomial {
            Some(polynomial) => self.model(Growth::NONE, polynomial, range),
            None => Model::constant(range),
        }
    }

    fn of_unbounded(&self, function: Function, a: &Model) -> Option<Model> {
        let share = || self.any_of(ZERO.convex_hull(ONE));
        let values = self.values(a);
        match function {
            Function::Exp => Some(self.whole(1)?.grown(self.as_growth(a))),
            Function::Sinh | Function::Cosh => {
                let rising = self.apply(Function::Exp, a)?;
                let falling = self.apply(Function::Exp, &a.negated())?;
                let falling = if function == Function::Sinh { falling.negated() } else { falling };
                self.over(&self.plus(&rising, &falling)?, &self.whole(2)?)
            }
            // 0 < erfc a ≤ exp(-a²) for a ≥ 0.
            Function::Erfc if values.inf() >= 0.0 => {
                self.times(&share()?, &self.apply(Function::Exp, &self.times(a, a)?.negated())?)
            }
            Function::Sinc(0) => self.over(&self.apply(Function::Sin, a)?, a),
            Function::Floor => self.minus(a, &share()?),
            _ if function.is_defined_on(values) => self.any_of(function.image(values)),
            _ => None,
        }
    }

    /// The number as a multiple of one gauge. Any gauge is right, and the last that keeps its sign says most.
    fn as_growth(&self, a: &Model) -> Growth {
        let gauges = if self.is_open { 0..GAUGES } else { 0..1 };
        let multiple =
            |gauge| self.values(&Model { growth: a.growth - Growth::of_gauge(gauge), ..a.clone() });
        let multiples: Vec<Interval> = gauges.map(multiple).collect();
        let signed = multiples.iter().rposition(|multiple| multiple.mig() > 0.0);
        let gauge =
            signed.or(multiples.iter().position(|multiple| multiple.is_common_interval())).unwrap_or(0);
        Growth::of(gauge, multiples[gauge])
    }

    /// The angle is `atan(y/x)` to the right of the origin, and `±π/2 - atan(x/y)` above and below it.
    pub fn angle(&self, y: &Model, x: &Model) -> Option<Model> {
        let sign = match (x.signs(), y.signs()) {
            (Signs::POSITIVE, _) => return self.apply(Function::Atan, &self.over(y, x)?),
            (_, Signs::POSITIVE) => 1,
            (_, Signs::NEGATIVE) => -1,
            _ => return Model::constant(precise_atan2(&self.plain(y)?.range, &self.plain(x)?.range)?),
        };
        let quarter_turn = self.apply(Function::Asin, &self.whole(sign)?)?;
        self.minus(&quarter_turn, &self.apply(Function::Atan, &self.over(x, y)?)?)
    }
}
