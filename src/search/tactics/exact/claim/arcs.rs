//! Linear relations between arc tangents and arc sines, such as `atan(y/x) + atan(x/y) = pi/2`.
//!
//! Floats suggest a relation at one point. It gives one arc as a sum of others, and the laws of sums give that
//! sum's sine and cosine. If those fit the arc's argument, the arc is the sum.

use std::f64::consts::{FRAC_PI_4, PI};

use super::atoms::Builder;
use crate::{
    search::{
        evaluate::functions,
        numeric::fractions::float,
        room::inner,
        tactics::exact::{algebra::numbers::fraction, fact::Fact, prover::Flow},
    },
    trusted::{
        checker::exact::{Atom, Polynomial},
        graph::Function,
    },
};

/// How often another arc may count in a sum. Each one more raises the degree of its sine.
const MULTIPLES: [i64; 4] = [1, -1, 2, -2];
/// Floats that are this close are not so by chance.
const AGREEMENT: f64 = 1e-12;
/// A premise has a root and an inverse for each arc, and is all but sure to be true.
const UNITS_OF_A_PREMISE: u64 = 10_000;

#[derive(Clone)]
struct Arc {
    atom: usize,
    function: Function,
    argument: Polynomial,
    value: f64,
}

impl Builder<'_, '_, '_> {
    pub fn relate_arcs(&mut self) -> Flow {
        let mut arcs = self.arcs();
        let mut sums = Vec::new();
        for position in (0..arcs.len()).rev() {
            let arc = arcs.remove(position);
            match self.likely_sum(&arc, &arcs) {
                Some(sum) => sums.push((arc, sum)),
                None => arcs.insert(position, arc),
            }
        }
        if !sums.is_empty() {
            arcs.iter().try_for_each(|arc| self.add_sign(arc))?;
        }
        for (arc, sum) in sums {
            // The sines and cosines serve this one relation, and would only slow what follows.
            let before = (self.system.clone(), self.done.clone(), self.expressed.clone());
            let facts = self.equate(&arc, sum);
            (self.system, self.done, self.expressed) = before;
            facts?.into_iter().try_for_each(|fact| self.system.add(fact))?;
        }
        Ok(())
    }

    /// Those that are no plain multiple of pi, with their values at some point of the atoms' ranges.
    fn arcs(&self) -> Vec<Arc> {
        let mut values: Vec<f64> = Vec::new();
        let mut arcs = Vec::new();
        for (atom, (kind, range)) in self.prover.ring.iter().flat_map(|ring| ring.atoms()).enumerate() {
            let value = match kind {
                Atom::Node(_) => {
                    let middle = inner([range.inf(), range.sup()]);
                    middle + range.wid().min(1.0) * libm::sin(1.0 + atom as f64) / 4.0
                }
                Atom::Pi => PI,
                Atom::Name(a) => value_of(a, &values),
                Atom::Inverse(a) => 1.0 / value_of(a, &values),
                Atom::Apply(function, a) => functions::value(*function, value_of(a, &values)),
            };
            values.push(value);
            if let Atom::Apply(function @ (Function::Atan | Function::Asin), a) = kind
                && !self.expressed.contains(&(*function, a.clone()))
            {
                arcs.push(Arc { atom, function: *function, argument: a.clone(), value });
            }
        }
        arcs
    }

    /// Multiples of one or two other arcs and of pi/4 that add up to the arc.
    fn likely_sum(&mut self, arc: &Arc, others: &[Arc]) -> Option<Polynomial> {
        let multiples = |other| MULTIPLES.map(|count| (count, other));
        let singles: Vec<(i64, &Arc)> = others.iter().flat_map(multiples).collect();
        let pairs = singles.iter().flat_map(|&a| singles.iter().map(move |&b| [a, b]));
        let pairs = pairs.filter(|[a, b]| a.1.atom < b.1.atom);
        let quarters = |parts: &[(i64, &Arc); 2]| {
            let sum: f64 = parts.iter().map(|&(count, other)| count as f64 * other.value).sum();
            (arc.value - sum) / FRAC_PI_4
        };
        let is_whole = |count: f64| (count - count.round()).abs() < AGREEMENT;
        let mut candidates = singles.iter().map(|&a| [a, (0, a.1)]).chain(pairs);
        let parts = candidates.find(|parts| is_whole(quarters(parts)))?;
        let turn = self.formula("pi", &[])?.scaled(&fraction(quarters(&parts).round() as i64, 4));
        let add =
            |sum, &(count, other): &(i64, &Arc)| &sum + &Polynomial::atom(other.atom).scaled(&count.into());
        Some(parts.iter().fold(turn, add))
    }

    /// A sum must be known to lie between -pi/2 and pi/2, and a closed range may just fail to show that.
    fn add_sign(&mut self, arc: &Arc) -> Flow {
        let mut pair = [arc.argument.clone(), Polynomial::default()];
        if arc.value < 0.0 {
            pair.reverse();
        }
        if arc.function == Function::Atan {
            self.apply("atan_rises", &pair)?;
        }
        Ok(())
    }

    /// Facts that give the arc as the sum, if it is.
    fn equate(&mut self, arc: &Arc, sum: Polynomial) -> Flow<Vec<Fact>> {
        let Some(sine) = self.formula("sin(a)", std::slice::from_ref(&sum)) else { return Ok(Vec::new()) };
        self.express_sum(sum.clone())?;
        let Arc { function, argument, .. } = arc.clone();
        let laws = match function {
            Function::Asin => vec![("asin_same", vec![argument, sine]), ("asin_sin", vec![sum])],
            _ => vec![("atan_tan", vec![sum, argument])],
        };
        let facts = laws.iter().map(|(name, arguments)| self.law_within(name, arguments, UNITS_OF_A_PREMISE));
        Ok(facts.collect::<Option<_>>().unwrap_or_default())
    }
}

fn value_of(polynomial: &Polynomial, atoms: &[f64]) -> f64 {
    let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
        let powers = monomial.iter().zip(atoms).map(|(&exponent, x)| libm::pow(*x, exponent.into()));
        float(coefficient) * powers.product::<f64>()
    });
    terms.sum()
}
