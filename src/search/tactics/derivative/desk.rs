//! A claim's terms, to build on: its goal, the ends of its ranges, and points to try.

use super::sample::Sampler;
use crate::{
    certificate::steps::{formula, reduce},
    search::{outlook::inner, tactics::boxes::curves::Range},
    trusted::{
        base::exact::Exact,
        checker::Checker,
        enclose,
        graph::{Condition, Function, Number, Relation, Signs, Term, Terms, Value},
    },
};

pub struct Desk<'a> {
    pub claim: &'a Checker,
    pub terms: Terms,
}

/// That a number is positive, or at least 0.
#[derive(Clone, Copy)]
pub struct Goal {
    pub margin: Number,
    pub is_strict: bool,
}

impl Goal {
    pub fn of(desk: &mut Desk) -> Option<Self> {
        let (number, signs) = desk.sign_of(desk.claim.statement().show)?;
        let margin = match signs & Signs::NON_ZERO {
            Signs::POSITIVE => number,
            Signs::NEGATIVE => desk.terms.neg(number).ok()?,
            _ => return None,
        };
        Some(Self { margin, is_strict: !signs.meets(Signs::ZERO) })
    }
}

impl<'a> Desk<'a> {
    pub fn new(claim: &'a Checker) -> Self {
        Self { claim, terms: claim.statement().terms.clone() }
    }

    pub fn dimension(&self) -> usize {
        self.claim.tape().variables()
    }

    pub fn variable(&mut self, position: usize) -> Option<Number> {
        self.terms.variable(position).ok()
    }

    pub fn constant(&mut self, value: impl TryInto<Exact>) -> Option<Number> {
        self.terms.constant(value.try_into().ok()?).ok()
    }

    pub fn apply(&mut self, function: Function, a: Number) -> Option<Number> {
        self.terms.apply(function, a, &self.claim.statement().place).ok()
    }

    pub fn div(&mut self, a: Number, b: Number) -> Option<Number> {
        self.terms.div(a, b, &self.claim.statement().place).ok()
    }

    pub fn derivative(&mut self, number: Number, position: usize) -> Option<Number> {
        let variable = self.variable(position)?;
        self.terms.derivative(number, variable, &self.claim.statement().place).ok()
    }

    /// The number with these values in the place of some variables, all at once.
    pub fn with_values(&mut self, number: Number, values: &[(usize, Number)]) -> Option<Number> {
        let mut image: Vec<_> = (0..self.dimension()).map(|position| self.variable(position)).collect();
        values.iter().for_each(|&(position, value)| image[position] = Some(value));
        let formula = formula::of(&self.terms, number);
        formula.build(&mut self.terms, &image, &self.claim.statement().place).ok().map(Value::number)
    }

    pub fn variables_in(&self, value: impl Into<Value>) -> Vec<usize> {
        let position = |value: Value| match self.terms.list()[value.index()] {
            Term::Variable(position) => Some(position as usize),
            _ => None,
        };
        let mut positions: Vec<usize> =
            self.terms.below(value.into()).into_iter().filter_map(position).collect();
        positions.sort_unstable();
        positions
    }

    /// The number and the signs that a comparison, or its negation, speaks of.
    pub fn sign_of(&mut self, condition: Condition) -> Option<(Number, Signs)> {
        match self.terms[condition] {
            Term::Compare(relation, a, b) => Some((self.terms.sub(a, b).ok()?, relation.signs())),
            Term::Not(inner) => self.sign_of(inner).map(|(number, signs)| (number, Signs::DEFINED - signs)),
            _ => None,
        }
    }

    pub fn holds(&mut self, goal: Goal) -> Option<Condition> {
        let (relation, zero) =
            (if goal.is_strict { Relation::Greater } else { Relation::AtLeast }, self.constant(0)?);
        self.terms.compare(relation, goal.margin, zero).ok()
    }

    /// The step that shows a condition where another, if any, is given.
    pub fn have(
        &mut self,
        given: Option<Condition>,
        shown: Condition,
        instances: &[Number],
    ) -> Option<String> {
        let given = given.or_else(|| self.terms.truth(true).ok())?;
        Some(reduce::write_have(&self.terms, given, shown, instances))
    }

    /// The value of a variable that makes a number 0, and the number's slope, if that is constant.
    pub fn solved(&mut self, number: Number, position: usize) -> Option<(Number, f64)> {
        self.variables_in(number).contains(&position).then_some(())?;
        let slope = self.derivative(number, position)?;
        // Where the other terms are defined does not matter here.
        let slope = match self.terms[slope] {
            Term::If(_, plain, elsewhere) if self.terms.is_nowhere_defined(elsewhere) => plain,
            _ => slope,
        };
        let slope_value = Sampler::new(&self.terms, slope).at(&vec![f64::NAN; self.dimension()]);
        (self.variables_in(slope).is_empty() && slope_value.sign().is_some()).then_some(())?;
        let zero = self.constant(0)?;
        let rest = self.with_values(number, &[(position, zero)])?;
        let root = self.terms.neg(rest).ok().and_then(|rest| self.div(rest, slope))?;
        Some((root, slope_value.value))
    }

    /// The lower and the upper ends that the assumptions give a variable, and last those of its range.
    pub fn ends(&mut self, position: usize) -> [Vec<Number>; 2] {
        let (statement, mut ends) = (self.claim.statement(), [Vec::new(), Vec::new()]);
        let mut pending = statement.assumptions.clone();
        while let Some(assumption) = pending.pop() {
            if let Term::And(a, b) = self.terms[assumption] {
                pending.extend([a, b]);
            }
            let Some((number, signs)) = self.sign_of(assumption) else { continue };
            let Some((root, slope)) = self.solved(number, position) else { continue };
            for (side, beyond) in [Signs::NEGATIVE, Signs::POSITIVE].into_iter().enumerate() {
                ends[side].extend((!signs.mirrored_if(slope < 0.0).meets(beyond)).then_some(root));
            }
        }
        for (side, end) in statement.variables[position].range.into_iter().enumerate() {
            ends[side].extend(end.map(|end| end.value));
        }
        ends
    }

    /// The tightest end on each side at a point, with its value there. Of ends that floats cannot tell apart,
    /// one that is no float is the true one.
    pub fn tightest_ends(&mut self, position: usize, point: &[f64]) -> [Option<(Number, f64)>; 2] {
        let mut inward = -1.0;
        self.ends(position).map(|ends| {
            inward = -inward;
            let valued = ends.into_iter().map(|end| (end, Sampler::new(&self.terms, end).at(point).value));
            let is_float = |end: Number| {
                self.terms.as_constant(end).is_some_and(|x| enclose::rational(x).is_singleton())
            };
            let rank =
                |&(end, at): &(Number, f64)| inward * at + if is_float(end) { 0.0 } else { 1e-14 * at.abs() };
            valued.filter(|(_, at)| at.is_finite()).max_by(|a, b| rank(a).total_cmp(&rank(b)))
        })
    }

    /// Up to so many points of the bounding box at which these assumptions seem to hold.
    pub fn points(&self, assumptions: &[Condition], count: usize) -> Vec<Vec<f64>> {
        let mut random = fastrand::Rng::with_seed(0);
        let mut samplers: Vec<Sampler> =
            assumptions.iter().map(|&one| Sampler::new(&self.terms, one)).collect();
        let mut draw = |range: Range| match range.map(f64::is_finite) {
            [true, true] => {
                // Ends are where signs turn, so they get more than their share.
                let share = (1.0 - libm::cos(std::f64::consts::PI * random.f64())) / 2.0;
                range[0] * (1.0 - share) + range[1] * share
            }
            [true, false] => range[0] + libm::exp(9.0 * random.f64() - 5.0),
            [false, true] => range[1] - libm::exp(9.0 * random.f64() - 5.0),
            _ => inner(range) + libm::sinh(8.0 * random.f64() - 4.0),
        };
        let ranges = self.claim.bounding_box();
        let drawn = (0..8 * count)
            .map(|_| ranges.iter().map(|range| draw([range.inf(), range.sup()])).collect::<Vec<_>>());
        drawn
            .filter(|point| samplers.iter_mut().all(|sampler| sampler.at(point).sign() != Some(false)))
            .take(count)
            .collect()
    }
}
