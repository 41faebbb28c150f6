//! Steps that need no choice: solving equations, reducing by them, and dividing out factors of known sign.

use super::{
    fact::{Fact, Part},
    prover::{Flow, Prover},
    system::System,
};
use crate::trusted::{base::exact::Exact, checker::exact::Polynomial, graph::Signs};

/// An equation that gives a power of its last atom in terms of lower ones.
#[derive(Clone)]
pub struct Rule {
    pub atom: usize,
    pub degree: usize,
    /// The power has the coefficient 1.
    pub equation: Fact,
}

impl Rule {
    pub fn new(equation: &Fact) -> Option<Self> {
        let atom = equation.polynomial.last_atom()?;
        let degree = equation.polynomial.degree_in(atom);
        let lead = equation.polynomial.coefficient(atom, degree).as_constant()?;
        Some(Self { atom, degree, equation: equation.scaled(Exact::ONE / lead) })
    }

    /// Later atoms first, so that one pass over them reduces fully.
    pub fn all(system: &System) -> Vec<Self> {
        let mut rules: Vec<_> = system.equations().filter_map(Self::new).collect();
        rules.sort_by_key(|rule| (std::cmp::Reverse(rule.atom), rule.degree));
        rules
    }
}

impl Prover<'_, '_> {
    pub fn simplify(&mut self, system: &mut System) -> Flow {
        for _ in 0..200 {
            self.spend(1)?;
            if !(self.solve_one(system)? || self.reduce_all(system)? || self.divide_out(system)?) {
                break;
            }
        }
        system.needed().try_for_each(|fact| self.sign(system, &fact.polynomial).map(drop))
    }

    /// The equations of the roots that are no constants. Later atoms come first.
    pub fn roots_of_variables(&self, system: &System) -> Vec<Rule> {
        let mut rules = Rule::all(system);
        rules.retain(|rule| {
            rule.degree > 1 && !self.is_variable(rule.atom) && rule.equation.polynomial.atoms().len() > 1
        });
        rules
    }

    /// Pseudo-division: `lead^steps * polynomial = quotient * divisor + rest`, as `(steps, quotient, rest)`.
    pub fn divide(
        &mut self,
        polynomial: &Polynomial,
        divisor: &Polynomial,
        atom: usize,
    ) -> Flow<(usize, Polynomial, Polynomial)> {
        let degree = divisor.degree_in(atom);
        let lead = divisor.coefficient(atom, degree);
        let (mut steps, mut quotient, mut rest) = (0, Polynomial::default(), polynomial.clone());
        while let Some(excess) = rest.degree_in(atom).checked_sub(degree) {
            let top = &rest.coefficient(atom, degree + excess) * &Polynomial::atom(atom).pow(excess);
            if lead != Polynomial::whole(1) {
                (quotient, rest) = (self.product(&quotient, &lead)?, self.product(&rest, &lead)?);
                steps += 1;
            }
            (quotient, rest) = (&quotient + &top, &rest - &self.product(&top, divisor)?);
        }
        Ok((steps, quotient, rest))
    }

    /// What is left of a polynomial, and the multiples of equations that were added to it.
    pub fn normal_form(
        &mut self,
        mut polynomial: Polynomial,
        rules: &[Rule],
    ) -> Flow<(Polynomial, Vec<Part>)> {
        let mut parts = Vec::new();
        for Rule { atom, degree, equation } in rules {
            if polynomial.degree_in(*atom) >= *degree {
                let quotient;
                (_, quotient, polynomial) = self.divide(&polynomial, &equation.polynomial, *atom)?;
                parts.push(Part::of(-&quotient).times(equation));
            }
        }
        Ok((polynomial, parts))
    }

    /// The sum of the parts, in normal form.
    pub fn reduced_sum(&mut self, mut parts: Vec<Part>, rules: &[Rule]) -> Flow<Fact> {
        let polynomials =
            parts.iter().map(|part| self.spend(0).map(|()| part.polynomial())).collect::<Flow<Vec<_>>>()?;
        let (rest, multiples) = self.normal_form(Polynomial::total(&polynomials), rules)?;
        parts.extend(multiples);
        Ok(Fact::sum_to(rest, parts))
    }

    /// The fact without an atom in which the equation is linear. `lead` is the sign of its coefficient there.
    pub fn without_atom(&mut self, fact: &Fact, equation: &Fact, atom: usize, lead: &Fact) -> Flow<Fact> {
        let equation =
            equation.scaled(lead.polynomial.as_constant().map_or(Exact::ONE, |lead| Exact::ONE / lead));
        let (steps, quotient, rest) = self.divide(&fact.polynomial, &equation.polynomial, atom)?;
        Ok(Fact::sum_to(
            rest,
            vec![fact.by(1).times_power(lead, steps), Part::of(-&quotient).times(&equation)],
        ))
    }

    /// Removes an atom in which an equation is linear, with a coefficient that is not 0.
    fn solve_one(&mut self, system: &mut System) -> Flow<bool> {
        let mut options = Vec::new();
        for equation in system.equations() {
            let linear =
                equation.polynomial.atoms().into_iter().filter(|&a| equation.polynomial.degree_in(a) == 1);
            options.extend(
                linear.map(|atom| (equation.polynomial.coefficient(atom, 1), atom, equation.clone())),
            );
        }
        options.retain(|(lead, atom, equation)| keeps_tower(system, equation, *atom, lead));
        options.sort_by_key(|(lead, atom, _)| (!lead.is_constant(), std::cmp::Reverse(*atom)));
        for (lead, atom, equation) in options {
            let lead = self.sign(system, &lead)?;
            let is_two_sided =
                |fact: &Fact| fact.signs == fact.signs.mirrored() || !fact.polynomial.has(atom);
            if !(lead.is_strict() || (lead.signs == Signs::NON_ZERO && system.needed().all(is_two_sided))) {
                continue;
            }
            system.remove(&equation);
            for old in system.take(|constraint| constraint.fact.polynomial.has(atom)) {
                if !old.is_spare || equation.polynomial.degree() == 1 || old.fact.signs == Signs::NON_ZERO {
                    system.insert(self.without_atom(&old.fact, &equation, atom, &lead)?, old.is_spare)?;
                }
            }
            return system.add(lead).map(|()| true);
        }
        Ok(false)
    }

    fn reduce_all(&mut self, system: &mut System) -> Flow<bool> {
        let equations: Vec<_> = system.equations().cloned().collect();
        for (own, rule) in equations.iter().filter_map(|equation| Some((equation, Rule::new(equation)?))) {
            let reducible = system.take(|constraint| {
                constraint.fact.address() != own.address()
                    && constraint.fact.polynomial.degree_in(rule.atom) >= rule.degree
            });
            for old in &reducible {
                system.insert(
                    self.reduced_sum(vec![old.fact.by(1)], std::slice::from_ref(&rule))?,
                    old.is_spare,
                )?;
            }
            if !reducible.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn divide_out(&mut self, system: &mut System) -> Flow<bool> {
        let mut has_changed = false;
        for fact in system.needed().filter(|fact| fact.polynomial.degree() > 1).cloned().collect::<Vec<_>>() {
            self.spend(1)?;
            let factors = self.factors(&fact.polynomial);
            if matches!(factors[..], [(_, 1)]) {
                continue;
            }
            let mut others = system.clone();
            others.remove(&fact);
            if self.divide_one(&mut others, &fact, &factors)? {
                (*system, has_changed) = (others, true);
            }
        }
        Ok(has_changed)
    }

    /// Adds to the system what the fact says beyond its factors of known sign, if it has such factors.
    fn divide_one(
        &mut self,
        system: &mut System,
        fact: &Fact,
        factors: &[(Polynomial, usize)],
    ) -> Flow<bool> {
        if let ([(base, exponent)], false) = (factors, factors.iter().all(|factor| factor.1 % 2 == 1)) {
            let weight = fact.polynomial.leading() / base.pow(*exponent).leading();
            let square =
                Fact::sum_to(fact.polynomial.clone(), vec![Part::square(weight, base.pow(exponent / 2))]);
            if !square.signs.meets(fact.signs) {
                return system.add(square.and(fact)).map(|()| true);
            }
        }
        let mut divisor = Part::number(Exact::ONE);
        for (factor, exponent) in factors {
            let mut sign = self.sign(system, factor)?;
            if sign.signs == Signs::ZERO {
                let Some(cofactor) = fact.polynomial.divided_by(factor) else { continue };
                let zero = Fact::sum_to(fact.polynomial.clone(), vec![Part::of(cofactor).times(&sign)]);
                system.add(if fact.signs.meets(Signs::ZERO) { sign } else { zero.and(fact) })?;
                return Ok(true);
            }
            let is_two_sided = fact.signs == fact.signs.mirrored();
            let usable = if is_two_sided || sign.side().is_some() { *exponent } else { exponent / 2 * 2 };
            if usable > 0 && sign.signs.meets(Signs::ZERO) && !fact.signs.meets(Signs::ZERO) {
                let Some(cofactor) = fact.polynomial.divided_by(factor) else { continue };
                sign = sign.and(&fact.factor_is_not_zero(factor.clone(), cofactor));
            }
            if usable > 0 && !sign.signs.meets(Signs::ZERO) {
                divisor = divisor.times_power(&sign, usable);
                system.insert(sign.clone(), sign.signs == Signs::NON_ZERO && !is_two_sided)?;
            }
        }
        let divisor = Fact::sum(vec![divisor]);
        let quotient =
            fact.polynomial.divided_by(&divisor.polynomial).filter(|_| !divisor.polynomial.is_constant());
        quotient.map_or(Ok(false), |quotient| system.add(fact.over(&divisor, quotient)).map(|()| true))
    }
}

/// A root's equation is solved for an atom of its radicand only if the other roots then stay roots.
fn keeps_tower(system: &System, equation: &Fact, atom: usize, lead: &Polynomial) -> bool {
    let Some(root) = Rule::new(equation).filter(|rule| rule.degree > 1) else { return true };
    let mut others = system.equations().filter(|other| other.address() != equation.address());
    lead.is_constant()
        && others.all(|other| !other.polynomial.has(atom) || other.polynomial.last_atom() > Some(root.atom))
}
