//! Taylor models with a factor that may grow or die away, and their arithmetic.
//!
//! A number has a model only if it is defined at every point of the piece. So `None` means that it may be
//! undefined, that it is too wild for a model, or that the work is over its limit.

use inari::Interval;

use super::growth::{Gauges, Growth};
use crate::trusted::{
    checker::taylor::{CONSTANT, Monomial, Polynomial, Ring},
    enclose::{point, precise::Precise},
    graph::{Function, Signs},
};

/// The number is `exp(growth)` times one that the polynomial holds and that lies in the range.
///
/// The range is bounded. The growth is bounded too where `s` stays away from 0, with the parameters fixed.
#[derive(Clone)]
pub struct Model {
    pub growth: Growth,
    pub polynomial: Polynomial,
    pub range: Precise,
}

/// The arithmetic on one piece.
pub struct Space {
    pub ring: Ring,
    /// Whether the piece is `0 < s ≤ width`, with `s` as the last offset. If not, no model has a gauge but 1.
    pub is_open: bool,
    pub gauges: Gauges,
}

impl Model {
    pub fn constant(value: Precise) -> Option<Self> {
        let polynomial = Polynomial::constant(value.clone());
        (!value.is_entire()).then_some(Self { growth: Growth::NONE, polynomial, range: value })
    }

    pub fn negated(&self) -> Self {
        Self { growth: self.growth, polynomial: self.polynomial.negated(), range: -&self.range }
    }

    pub fn grown(self, growth: Growth) -> Self {
        Self { growth: self.growth + growth, ..self }
    }

    pub fn signs(&self) -> Signs {
        self.range.signs()
    }
}

impl Space {
    pub fn number(&self, x: Interval) -> Precise {
        Precise::from_interval(x, self.ring.bits)
    }

    pub fn whole(&self, n: i64) -> Option<Model> {
        Model::constant(Precise::whole(n, self.ring.bits))
    }

    /// Any number of `x`. If that is unbounded, it must stay clear of 0.
    pub fn any_of(&self, x: Interval) -> Option<Model> {
        if x.is_common_interval() {
            return Model::constant(self.number(x));
        }
        let sign = self.whole(if x.inf() > 0.0 { 1 } else { -1 }).filter(|_| x.mig() > 0.0)?;
        Some(sign.grown(Growth::of(0, Function::Log.image(x.abs()))))
    }

    /// An offset, plus its centre.
    pub fn variable(&self, offset: usize, centre: f64) -> Option<Model> {
        let centre = self.number(point(centre));
        let monomial = std::array::from_fn(|j| u8::from(j == offset));
        let range = &centre + &self.ring.offsets[offset];
        self.model(Growth::NONE, Polynomial::constant(centre.clone()).with(monomial, centre.like(1)), range)
    }

    pub fn values(&self, a: &Model) -> Interval {
        self.gauges.factor(a.growth) * a.range.to_interval()
    }

    /// A power of `s` that divides the polynomial moves into the growth, so that it can cancel.
    pub fn model(&self, growth: Growth, polynomial: Polynomial, range: Precise) -> Option<Model> {
        let power = if self.is_open { polynomial.common_factor()[self.ring.offsets.len() - 1] } else { 0 };
        if power > 0 {
            let rest = polynomial.without(self.power_of_s(power))?;
            return self.model(
                growth + Growth::of_power(power.into()),
                rest,
                Precise::entire(self.ring.bits),
            );
        }
        let own = self.ring.range(&polynomial)?;
        let range = own.meet(&range);
        // On a piece that is too long for the series, the range alone says more.
        if own.is_entire() || own.spread().magnitude() > range.spread().magnitude() + 4 {
            return Some(Model::constant(range)?.grown(growth));
        }
        Some(Model { growth, polynomial, range })
    }

    fn power_of_s(&self, n: u8) -> Monomial {
        std::array::from_fn(|j| if j + 1 == self.ring.offsets.len() { n } else { 0 })
    }

    /// The same number without growth, if it is bounded. What dies away keeps a power of `s` as a factor.
    pub fn plain(&self, a: &Model) -> Option<Model> {
        if a.growth == Growth::NONE {
            return Some(a.clone());
        }
        let decay = if self.is_open { self.gauges.exponent(a.growth).inf() } else { 0.0 };
        let n = decay.clamp(0.0, self.ring.order.into()) as u8;
        let rest = self.gauges.factor(a.growth - Growth::of_power(n.into()));
        let factor =
            Polynomial::default().with(self.power_of_s(n), Model::constant(self.number(rest))?.range);
        let polynomial = self.ring.product(&a.polynomial, &factor, self.ring.order)?;
        Some(Model { growth: Growth::NONE, polynomial, range: &a.range * &self.ring.range(&factor)? })
    }

    /// Both numbers with one growth, which is that of the greater.
    pub fn aligned(&self, a: &Model, b: &Model) -> Option<[Model; 2]> {
        let with = |growth: Growth, x: &Model| match x.range.is_zero() {
            true => Some(Model { growth, ..x.clone() }),
            false => Some(Model { growth, ..self.plain(&Model { growth: x.growth - growth, ..x.clone() })? }),
        };
        for (first, second, is_swapped) in [(a, b, false), (b, a, true)] {
            let is_ahead = self.gauges.factor(second.growth - first.growth).sup() <= f64::MAX.sqrt();
            if second.range.is_zero() || (is_ahead && !first.range.is_zero()) {
                let mut pair = [first.clone(), with(first.growth, second)?];
                pair.rotate_left(is_swapped.into());
                return Some(pair);
            }
        }
        // Which is greater may differ from point to point. Each is a share of it.
        let growth = a.growth.hull(b.growth);
        let part = |x: &Model| Some(Model::constant(x.range.hull(&x.range.like(0)))?.grown(growth));
        Some([part(a)?, part(b)?])
    }

    pub fn plus(&self, a: &Model, b: &Model) -> Option<Model> {
        let [a, b] = self.aligned(a, b)?;
        self.model(a.growth, a.polynomial.plus(&b.polynomial), &a.range + &b.range)
    }

    pub fn minus(&self, a: &Model, b: &Model) -> Option<Model> {
        self.plus(a, &b.negated())
    }

    pub fn times(&self, a: &Model, b: &Model) -> Option<Model> {
        let product = self.ring.product(&a.polynomial, &b.polynomial, self.ring.order)?;
        self.model(a.growth + b.growth, product, &a.range * &b.range)
    }

    pub fn over(&self, a: &Model, b: &Model) -> Option<Model> {
        let range = a.range.divide(&b.range)?;
        self.model(a.growth - b.growth, self.ring.quotient(&a.polynomial, &b.polynomial, &b.range)?, range)
    }

    /// One of the two at each point. `pick` gives its range from theirs.
    pub fn either(&self, a: &Model, b: &Model, pick: fn(&Precise, &Precise) -> Precise) -> Option<Model> {
        let [a, b] = self.aligned(a, b)?;
        Some(Model::constant(pick(&a.range, &b.range))?.grown(a.growth))
    }

    /// The polynomial of the coefficients' middles, and the values of the rest.
    pub fn middle_and_error(&self, p: &Polynomial) -> Option<(Polynomial, Precise)> {
        let middle =
            p.0.iter().fold(Polynomial::default(), |sum, (&monomial, c)| sum.with(monomial, c.middle()));
        let error = self.ring.range(&p.plus(&middle.negated()))?;
        Some((middle, error))
    }

    pub fn is_constant(p: &Polynomial) -> bool {
        p.0.keys().all(|&monomial| monomial == CONSTANT)
    }
}
