//! Simple terms in the parameters. Where a range is unbounded or a solution has no room, a constant will not do,
//! and one of these is often the solution or lies on one side of it.

use super::system::{Branch, Probe, System};
use crate::trusted::{
    base::exact::Exact,
    graph::{Function, Number, Term},
};

/// The terms that the pool is made of. Each gives about twenty.
const MAX_SEEDS: usize = 12;

impl System<'_> {
    /// The likeliest terms for an unknown come first.
    pub fn pool(&self, branch: &Branch, position: usize) -> Vec<Probe> {
        let algebra = &self.algebra;
        let [one, two] = [1, 2].map(|whole| algebra.constant(whole));
        let half = |term| algebra.div(term, two);
        let size = |term| algebra.apply(Function::Abs, term);
        let ends: Vec<Number> =
            self.ends[position - self.parameters].iter().flatten().map(|end| end.term).collect();
        let parameters: Vec<Number> = (0..self.parameters).map(|at| algebra.variable(at)).collect();
        let sum =
            |terms: &[Number]| terms.iter().fold(algebra.constant(0), |sum, &term| algebra.add(sum, term));

        let mut seeds: Vec<Number> = self.isolated(branch, position);
        // Two roots merge where the slope is 0, so that is the one point that stays between them.
        let slopes = branch.equations.iter().map(|equation| algebra.derivative(equation.term, position));
        seeds.extend(slopes.filter_map(|slope| self.zero_of(slope, position)));
        seeds.extend(&ends);
        seeds.push(half(sum(&ends)));
        seeds.extend(&parameters);
        seeds.push(sum(&parameters.iter().map(|&term| size(term)).collect::<Vec<_>>()));
        seeds.push(sum(&parameters));
        seeds.extend(self.known_parts());
        let mut terms = Vec::new();
        for seed in seeds.into_iter().filter(|&seed| !self.has_unknown(seed)) {
            terms.extend((terms.len() < MAX_SEEDS && !terms.contains(&seed)).then_some(seed));
        }
        for seed in terms.clone() {
            let beyond = algebra.add(size(seed), one);
            let variants = [
                seed,
                half(seed),
                algebra.mul(two, seed),
                algebra.add(seed, one),
                algebra.sub(seed, one),
                beyond,
                algebra.mul(two, beyond),
                algebra.div(one, seed),
                algebra.div(two, seed),
                algebra.div(one, algebra.mul(two, beyond)),
                algebra.div(seed, algebra.constant(16)),
                algebra.power(seed, 2),
                algebra.power(algebra.add(beyond, one), 2),
            ];
            for term in variants.into_iter().flat_map(|term| [term, algebra.neg(term)]) {
                terms.extend((!terms.contains(&term)).then_some(term));
            }
        }
        let rounded = parameters.iter().map(|&term| algebra.apply(Function::Floor, term));
        terms.extend(rounded.flat_map(|whole| [whole, algebra.add(whole, one)]));
        terms.extend([algebra.constant(Exact::ZERO), one]);
        terms.into_iter().map(|term| self.probe(term)).collect()
    }

    /// The parts of `show` that have parameters and no unknown in them, the largest first.
    fn known_parts(&self) -> impl Iterator<Item = Number> {
        let parts = self.algebra.parts(self.solves).into_iter().rev().take(200);
        parts.filter(|&part| !self.algebra.is_constant(part) && !self.has_unknown(part))
    }

    /// The values of an unknown that make the two sides of one of `show`'s comparisons equal.
    fn isolated(&self, branch: &Branch, position: usize) -> Vec<Number> {
        let algebra = &self.algebra;
        let mut gaps: Vec<Number> = branch.equations.iter().map(|equation| equation.term).collect();
        let mut conditions = vec![self.solves];
        for _ in 0..4 * MAX_SEEDS {
            let Some(condition) = conditions.pop().filter(|_| branch.equations.is_empty()) else { break };
            match algebra.term(condition) {
                Term::And(a, b) | Term::Or(a, b) => conditions.extend([a, b]),
                _ => gaps.extend(algebra.comparison(condition).map(|(gap, _)| gap)),
            }
        }
        let mut values: Vec<Number> =
            gaps.into_iter().filter_map(|gap| self.zero_of(gap, position)).collect();
        if let [first, .., last] = values[..] {
            values.push(algebra.div(algebra.add(first, last), algebra.constant(2)));
        }
        values
    }

    /// Undoes one operation after another, until the unknown stands alone or a part is linear in it.
    fn zero_of(&self, gap: Number, position: usize) -> Option<Number> {
        let algebra = &self.algebra;
        let has_it = |term: Number| algebra.variables_in(term).contains(&position);
        let (mut side, mut value) = (gap, algebra.constant(0));
        for _ in 0..32 {
            (side, value) = match algebra.term(side) {
                _ if !has_it(side) => return None,
                Term::Variable(_) => return Some(value),
                Term::Neg(a) => (a, algebra.neg(value)),
                Term::Add(a, b) | Term::Add(b, a) if !has_it(b) => (a, algebra.sub(value, b)),
                Term::Sub(a, b) if !has_it(b) => (a, algebra.add(value, b)),
                Term::Sub(a, b) if !has_it(a) => (b, algebra.sub(a, value)),
                Term::Mul(a, b) | Term::Mul(b, a) if !has_it(b) => (a, algebra.div(value, b)),
                Term::Div(a, b) if !has_it(b) => (a, algebra.mul(value, b)),
                Term::Div(a, b) if !has_it(a) => (b, algebra.div(a, value)),
                Term::Apply(function, a) => (a, self.inverse(function, value)?),
                _ => {
                    let slope = Some(algebra.derivative(side, position)).filter(|&slope| !has_it(slope))?;
                    let at_zero = algebra.substituted(side, &[(position, algebra.constant(0))]);
                    return Some(algebra.div(algebra.sub(value, at_zero), slope));
                }
            };
        }
        None
    }

    /// One argument at which the function has this value, if it has it at all.
    fn inverse(&self, function: Function, value: Number) -> Option<Number> {
        use Function::*;
        let pairs =
            [(Exp, Log), (Sin, Asin), (Cos, Acos), (Tan, Atan), (Sinh, Asinh), (Cosh, Acosh), (Tanh, Atanh)];
        Some(match function {
            Abs => value,
            Sqrt => self.algebra.power(value, 2),
            Cbrt => self.algebra.power(value, 3),
            Square => self.algebra.apply(Sqrt, value),
            Power(3) => self.algebra.apply(Cbrt, value),
            _ => {
                let mut both_ways = pairs.into_iter().flat_map(|(f, g)| [(f, g), (g, f)]);
                self.algebra.apply(both_ways.find(|pair| pair.0 == function)?.1, value)
            }
        })
    }
}
