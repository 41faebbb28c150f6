//! Roots of products of variables, which go away when each variable is written as a power.
//!
//! With `a = s^2` and `b = t^2`, `sqrt(a*b)` is `s*t`, and `a >= b` says `s >= t`.

use dashu_base::Gcd;

use crate::{
    search::tactics::exact::{
        fact::{Fact, Part},
        prover::{Flow, Prover},
        simplify::Rule,
        strategy::UNITS_OF_A_PREMISE,
        system::System,
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Known, Monomial, Polynomial},
        graph::Signs,
    },
};

impl Prover<'_, '_> {
    /// The system without its roots, if it has some and all are of this kind or constants.
    pub fn without_roots_of_products(&mut self, system: &System) -> Flow<Option<System>> {
        let roots = self.roots_of_variables(system);
        let is_factor = |&atom: &usize| self.is_variable(atom) || roots.iter().any(|root| root.atom == atom);
        let is_suitable =
            |root: &Rule| radicand(root).is_some_and(|product| product.atoms().iter().all(is_factor));
        if roots.is_empty() || !roots.iter().all(is_suitable) {
            return Ok(None);
        }
        let mut system = system.clone();
        let mut pending: Vec<_> = roots.into_iter().map(|root| (root.atom, root.degree)).collect();
        while let Some((atom, degree)) = pending.pop() {
            // A root that has become a new variable has no equation left.
            let is_own =
                |fact: &&Fact| fact.polynomial.len() == 2 && fact.polynomial.degree_in(atom) == degree;
            let is_pure = |fact: &&Fact| fact.polynomial.coefficient(atom, degree).is_constant();
            let Some(equation) = system.equations().filter(is_own).find(is_pure).cloned() else { continue };
            if !self.remove_root(&mut system, &equation, atom, degree)? {
                return Ok(None);
            }
        }
        for old in system.needed().filter(|fact| fact.polynomial.len() == 2).cloned().collect::<Vec<_>>() {
            if let Some(lower) = self.with_roots_taken(&system, &old)? {
                system.remove(&old);
                system.add(lower)?;
            }
        }
        Ok(Some(system))
    }

    fn remove_root(
        &mut self,
        system: &mut System,
        equation: &Fact,
        root: usize,
        degree: usize,
    ) -> Flow<bool> {
        let product = equation.polynomial.coefficient(root, 0);
        if let Some(variable) = product.primitive().as_atom() {
            return self.put(system, variable, equation).map(|()| true);
        }
        let mut equation = equation.clone();
        for atom in
            product.atoms().into_iter().filter(|&atom| !product.degree_in(atom).is_multiple_of(degree))
        {
            let Some([definition, sign]) = self.root_of(system, atom, degree)? else { return Ok(false) };
            let lead = Fact::evident(definition.polynomial.coefficient(atom, 1));
            equation = self.without_atom(&equation, &definition, atom, &lead)?;
            self.put(system, atom, &definition)?;
            system.add(sign)?;
        }
        match self.with_roots_taken(system, &equation)? {
            Some(linear) if linear.polynomial.degree_in(root) == 1 => {
                self.put(system, root, &linear).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    /// Replaces an atom by its value in an equation, where it has a constant coefficient.
    pub fn put(&mut self, system: &mut System, atom: usize, equation: &Fact) -> Flow {
        let lead = Fact::evident(equation.polynomial.coefficient(atom, 1));
        for old in system.take(|constraint| constraint.fact.polynomial.has(atom)) {
            system.insert(self.without_atom(&old.fact, equation, atom, &lead)?, old.is_spare)?;
        }
        Ok(())
    }

    /// The equation of an atom's root, and that the root is at least 0.
    fn root_of(&mut self, system: &System, atom: usize, degree: usize) -> Flow<Option<[Fact; 2]>> {
        let base = [Polynomial::atom(atom)];
        let Some(sign) = self.at_least_zero(system, &base[0])? else { return Ok(None) };
        let name = if degree == 2 { "sqrt" } else { "cbrt" };
        let Some(equation) = self.law(name, &base, &mut |_, _| Some(sign.clone())) else { return Ok(None) };
        let power = Fact::sum(vec![sign.by(1), equation.by(1)]);
        let Some(root) = power.polynomial.last_atom().map(Polynomial::atom) else { return Ok(None) };
        let root_sign = if degree == 2 {
            self.law("sqrt_sign", &base, &mut |_, _| Some(sign.clone()))
        } else {
            let denial = Fact::suppose(root, Signs::NEGATIVE);
            let absurd = Fact::sum(vec![Part::number(Exact::ONE).times_power(&denial, 3), power.by(-1)]);
            Some(denial.denied_by(absurd))
        };
        let is_strict = sign.is_strict();
        let sharpened = |weak: Fact| {
            let root = &weak.polynomial;
            if is_strict {
                weak.and(&power.factor_is_not_zero(root.clone(), root.pow(degree - 1)))
            } else {
                weak
            }
        };
        Ok(root_sign.map(|weak| [equation, sharpened(weak)]))
    }

    fn at_least_zero(&mut self, system: &System, monomial: &Polynomial) -> Flow<Option<Fact>> {
        let mut product = Part::number(Exact::ONE);
        for atom in monomial.atoms() {
            let own = Polynomial::atom(atom);
            let wanted = Known { polynomial: own, signs: Signs::NON_NEGATIVE };
            let Some(sign) = self.show(&[system], wanted, UNITS_OF_A_PREMISE) else {
                return self.spend(0).map(|()| None);
            };
            product = product.times_power(&sign, monomial.degree_in(atom));
        }
        Ok(Some(Fact::sum(vec![product])))
    }

    /// From the sign of `u^n - v^n` to that of `u - v`, for monomials that are at least 0.
    fn with_roots_taken(&mut self, system: &System, fact: &Fact) -> Flow<Option<Fact>> {
        let [(first, value), (second, other)] = fact.polynomial.terms() else { return Ok(None) };
        let exponents = first.iter().chain(second).filter(|&&exponent| exponent > 0);
        let n = exponents.copied().reduce(Gcd::gcd).unwrap_or(1);
        if n == 1 || *value != -other || fact.signs == Signs::NON_ZERO {
            return Ok(None);
        }
        let root =
            |power: &Monomial| Polynomial::monomial(&power.iter().map(|e| e / n).collect::<Monomial>());
        let (Some(u), Some(v)) =
            (self.at_least_zero(system, &root(first))?, self.at_least_zero(system, &root(second))?)
        else {
            return Ok(None);
        };
        let powers = fact.scaled(Exact::ONE / value);
        let n = usize::from(n);
        Ok(match powers.signs {
            Signs::ZERO => {
                Some(order(&powers, [&u, &v], n).and(&order(&powers.scaled(-1), [&v, &u], n).scaled(-1)))
            }
            _ if powers.side() == Some(1) => Some(order(&powers, [&u, &v], n)),
            _ => Some(order(&powers.scaled(-1), [&v, &u], n)),
        })
    }
}

/// The product of atoms that a root's power is equal to.
fn radicand(root: &Rule) -> Option<Polynomial> {
    let radicand = &Polynomial::atom(root.atom).pow(root.degree) - &root.equation.polynomial;
    let is_product = radicand.len() == 1 && radicand.leading().is_one() && !radicand.has(root.atom);
    (is_product && root.degree <= 3).then_some(radicand)
}

/// That `u - v` is at least 0, or is positive, as `powers` says of `u^n - v^n`.
fn order(powers: &Fact, [u, v]: [&Fact; 2], n: usize) -> Fact {
    let signs = if powers.is_strict() { Signs::NON_POSITIVE } else { Signs::NEGATIVE };
    let denial = Fact::suppose(&u.polynomial - &v.polynomial, signs);
    let greater = Fact::sum(vec![u.by(1), denial.by(-1)]);
    let term = |k: usize| denial.by(1).times_power(u, k).times_power(&greater, n - 1 - k);
    denial.denied_by(Fact::sum((0..n).map(term).chain([powers.by(-1)]).collect()))
}
