//! The derivative of a term by a variable, with the other variables held fixed.
//!
//! Each number gets a *slope* by the rules of calculus, and a condition that it is *regular*. Where that
//! condition is true, the number is defined on a neighbourhood along the variable and is differentiable, and
//! the slope is defined and is its derivative. Elsewhere the slope means nothing.

mod formula;
mod guard;
mod integral;
mod product;
mod slope;

use rustc_hash::FxHashMap;

use super::{Condition, Function, Number, Relation, Signs, Term, Terms, Value, whole::IndexPower};
use crate::trusted::{
    base::{Place, Result, exact::Exact},
    function::Smooth,
};

impl Terms {
    /// Wherever the result is defined, `term` is defined on a neighbourhood along `variable`, is
    /// differentiable there, and has the result as its derivative.
    ///
    /// It is undefined where the term is, and at each kink, jump or infinite slope of an operation whose
    /// argument depends on the variable. New partial operations get `place`.
    pub fn derivative(&mut self, term: Number, variable: Number, place: &Place) -> Result<Number> {
        let (slope, regular) = self.slope_and_regularity(term, &[(variable, Exact::ONE)], place)?;
        self.guarded(regular, slope, place)
    }

    /// As some variables move, each at its rate. A term is regular only if it is so in all of them together.
    fn slope_and_regularity(
        &mut self,
        term: Number,
        rates: &[(Number, Exact)],
        place: &Place,
    ) -> Result<(Number, Condition)> {
        let (below, zero) = (self.below(term.into()), self.constant(Exact::ZERO)?);
        let (signs, numbers, conditions) = Default::default();
        let mut pass = Pass { terms: self, place, zero, signs, numbers, conditions };
        for value in below {
            let term = pass.terms.list()[value.index()].clone();
            let signs = pass.terms.plain_signs(&term, |argument| pass.signs[&argument]);
            pass.signs.insert(value, signs);
            let varies = term.arguments().into_iter().any(|argument| pass.varies(argument));
            match value {
                Value::Number(number)
                    if let Some((_, rate)) = rates.iter().find(|entry| entry.0 == number) =>
                {
                    let derived = (pass.terms.constant(rate.clone())?, pass.terms.truth(true)?);
                    pass.numbers.insert(number, derived);
                }
                Value::Number(number)
                    if varies && let Some(&power) = pass.terms.index_powers.get(&number) =>
                {
                    let derived = pass.of_index_power(number, power)?;
                    pass.numbers.insert(number, derived);
                }
                Value::Number(number) if varies && let Term::Integral(integral) = &term => {
                    let (slope, is_smooth) = pass.leibniz(number, integral)?;
                    let regular = pass.with_arguments(&term, is_smooth)?;
                    pass.numbers.insert(number, (slope, regular));
                }
                Value::Number(number) if varies => {
                    let derived = (pass.slope(number, &term)?, pass.regularity(number, &term)?);
                    pass.numbers.insert(number, derived);
                }
                Value::Condition(condition) if varies => {
                    let steady = pass.steadiness(&term)?;
                    pass.conditions.insert(condition, steady);
                }
                _ => {}
            }
        }
        Ok((pass.slope_of(term), pass.regular(term)?))
    }
}

struct Pass<'a> {
    terms: &'a mut Terms,
    place: &'a Place,
    zero: Number,
    signs: FxHashMap<Value, Signs>,
    /// The slope and the regularity of each number that depends on the variable.
    numbers: FxHashMap<Number, (Number, Condition)>,
    /// The same for [`Self::steady`].
    conditions: FxHashMap<Condition, [Condition; 2]>,
}

impl Pass<'_> {
    fn varies(&self, value: Value) -> bool {
        match value {
            Value::Number(number) => self.numbers.contains_key(&number),
            Value::Condition(condition) => self.conditions.contains_key(&condition),
        }
    }

    fn slope_of(&self, number: Number) -> Number {
        self.numbers.get(&number).map_or(self.zero, |derived| derived.0)
    }

    /// A number that does not depend on the variable is regular wherever it is defined.
    fn regular(&mut self, number: Number) -> Result<Condition> {
        match self.numbers.get(&number) {
            Some(derived) => Ok(derived.1),
            None if self.terms.is_nowhere_defined(number) => self.terms.truth(false),
            None if self.signs[&number.into()].meets(Signs::UNDEFINED) => self.terms.defined(number),
            None => self.terms.truth(true),
        }
    }

    /// Where the first of these is true, the condition is true on a neighbourhood. The second is for false.
    fn steady(&mut self, condition: Condition) -> Result<[Condition; 2]> {
        match self.conditions.get(&condition) {
            Some(&steady) => Ok(steady),
            None => Ok([condition, self.terms.not(condition)?]),
        }
    }

    fn steadiness(&mut self, term: &Term) -> Result<[Condition; 2]> {
        let never = self.terms.truth(false)?;
        Ok(match *term {
            // Regular numbers are continuous, so a strict inequality between them holds nearby too.
            Term::Compare(relation, a, b) => {
                let [less, greater] =
                    [Relation::Less, Relation::Greater].map(|r| self.terms.compare(r, a, b));
                let [holds, fails] = match relation {
                    Relation::Less | Relation::AtMost => [less?, greater?],
                    Relation::Greater | Relation::AtLeast => [greater?, less?],
                    Relation::Equal => [never, self.differ(a, b)?],
                };
                [self.with_arguments(term, holds)?, self.with_arguments(term, fails)?]
            }
            Term::Defined(a) => [self.regular(a)?, never],
            Term::Not(a) => self.steady(a).map(|[holds, fails]| [fails, holds])?,
            Term::And(a, b) => {
                let (a, b) = (self.steady(a)?, self.steady(b)?);
                [self.both(a[0], b[0])?, self.terms.or(a[1], b[1])?]
            }
            Term::Or(a, b) => {
                let (a, b) = (self.steady(a)?, self.steady(b)?);
                [self.terms.or(a[0], b[0])?, self.both(a[1], b[1])?]
            }
            _ => [never, never],
        })
    }

    /// The slope of x^y is y·x^(y - 1)·x', or 0 for y = 0. A whole power is smooth wherever it is defined, and any
    /// other for x > 0. The exponent has only indices, by which no derivative is taken.
    fn of_index_power(&mut self, own: Number, power: IndexPower) -> Result<(Number, Condition)> {
        let IndexPower { base, exponent, is_whole } = power;
        let one = self.terms.constant(Exact::ONE)?;
        let one_less = self.terms.sub(exponent, one)?;
        let lower_power = self.terms.index_power(base, one_less, is_whole, self.place)?;
        let outer = self.terms.mul(exponent, lower_power)?;
        let is_flat = self.terms.compare(Relation::Equal, exponent, self.zero)?;
        let outer = self.terms.choose(is_flat, self.zero, outer)?;
        let slope = self.times(outer, self.slope_of(base))?;

        let is_whole =
            if is_whole { self.terms.truth(true)? } else { self.terms.is_whole(exponent, self.place)? };
        let is_positive = self.is_positive(base)?;
        let is_smooth = self.terms.or(is_whole, is_positive)?;
        let is_defined = self.terms.defined(own)?;
        let is_inside = self.both(is_defined, is_smooth)?;
        let base_is_regular = self.regular(base)?;
        Ok((slope, self.both(base_is_regular, is_inside)?))
    }

    /// An operation is regular where its arguments are, and lie inside an open set on which it is smooth.
    fn regularity(&mut self, own: Number, term: &Term) -> Result<Condition> {
        let is_smooth = match *term {
            Term::If(condition, a, b) => return self.regularity_of_choice(condition, a, b),
            Term::Min(a, b) | Term::Max(a, b) => self.differ(a, b),
            Term::Div(_, a) => self.differ(self.as_power(a).0, self.zero),
            // `root` is constant on one side of the kink that its `max` leaves out, and smooth on the other.
            Term::Apply(Function::Sqrt, a) if self.clamped_radicand(a).is_some() => self.terms.truth(true),
            Term::Apply(function, a) => self.smoothness(function, a, own),
            // The angle jumps across the negative x axis, but not along it.
            Term::Atan2(y, x) => {
                let off_axis = self.differ(y, self.zero)?;
                let on_axis =
                    if self.varies(y.into()) { self.is_positive(x) } else { self.differ(x, self.zero) };
                self.terms.or(off_axis, on_axis?)
            }
            _ => self.terms.truth(true),
        }?;
        self.with_arguments(term, is_smooth)
    }

    fn smoothness(&mut self, function: Function, a: Number, own: Number) -> Result<Condition> {
        let mut all = self.terms.truth(true)?;
        for demand in function.row().smooth {
            let condition = match *demand {
                Smooth::Defined => self.terms.defined(own)?,
                Smooth::Positive => self.is_positive(a)?,
                Smooth::NonZeroBase => self.differ(self.as_power(a).0, self.zero)?,
                Smooth::Differ(left, right) => {
                    let left = self.formula(left, a, own)?;
                    let right = self.formula(right, a, own)?;
                    self.differ(left, right)?
                }
            };
            all = self.both(all, condition)?;
        }
        Ok(all)
    }

    /// Nearby, the same branch is taken.
    fn regularity_of_choice(&mut self, condition: Condition, a: Number, b: Number) -> Result<Condition> {
        let ([holds, fails], a, b) = (self.steady(condition)?, self.regular(a)?, self.regular(b)?);
        if a != b {
            let (first, second) = (self.both(holds, a)?, self.both(fails, b)?);
            return self.terms.or(first, second);
        }
        if !self.varies(condition.into()) && !self.signs[&condition.into()].meets(Signs::UNDEFINED) {
            return Ok(a);
        }
        self.terms.or(holds, fails).and_then(|either| self.both(either, a))
    }

    /// The condition, and that each argument of the term is regular.
    fn with_arguments(&mut self, term: &Term, condition: Condition) -> Result<Condition> {
        term.arguments().into_iter().try_rfold(condition, |all, argument| {
            self.regular(argument.number()).and_then(|regular| self.both(regular, all))
        })
    }

    /// The `a` of `max(a, 0)`.
    fn clamped_radicand(&self, radicand: Number) -> Option<Number> {
        match self.terms[radicand] {
            Term::Max(a, zero) | Term::Max(zero, a) if zero == self.zero => Some(a),
            _ => None,
        }
    }

    fn is_plainly(&self, number: Number, wanted: Signs) -> bool {
        self.signs.get(&number.into()).is_some_and(|signs| signs.is_within(wanted))
    }

    fn is_positive(&mut self, a: Number) -> Result<Condition> {
        match self.is_plainly(a, Signs::POSITIVE) {
            true => self.terms.truth(true),
            false => self.terms.compare(Relation::Greater, a, self.zero),
        }
    }

    fn differ(&mut self, a: Number, b: Number) -> Result<Condition> {
        if b == self.zero && self.is_plainly(a, Signs::NON_ZERO) {
            return self.terms.truth(true);
        }
        self.terms.compare(Relation::Equal, a, b).and_then(|equal| self.terms.not(equal))
    }

    fn both(&mut self, a: Condition, b: Condition) -> Result<Condition> {
        if a == b { Ok(a) } else { self.terms.and(a, b) }
    }
}
