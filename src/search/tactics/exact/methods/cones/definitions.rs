//! A system's equations, read as definitions of atoms and as a scale.

use crate::{
    search::tactics::exact::{
        fact::{Fact, Part},
        prover::{Flow, Prover},
        strategy::UNITS_OF_A_PREMISE,
        system::System,
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Known, Polynomial},
        graph::Signs,
    },
};

/// An equation `lead*atom^degree + rest = 0`, whose other atoms are earlier ones: a quotient or a root.
pub struct Definition {
    pub atom: usize,
    pub degree: usize,
    pub equation: Fact,
    /// It is positive, and is 1 for a root.
    pub lead: Fact,
    /// Whether its other atoms are made of roots.
    pub is_nested: bool,
}

/// An equation `form - 1 = 0`, such as `(a^2 + b^2 + c^2)/3 = 1`. It makes polynomials homogeneous.
pub struct Scale {
    pub form: Polynomial,
    pub equation: Fact,
}

#[derive(Default)]
pub struct Definitions {
    /// Later atoms first.
    pub all: Vec<Definition>,
    pub scale: Option<Scale>,
    /// Polynomials of one sign, which are likely to divide those that the definitions lead to.
    pub factors: Vec<Fact>,
}

pub enum Reading {
    Done(Definitions),
    /// The sign of this divisor must be known first.
    Split(Polynomial),
    Unsuitable,
}

impl Definitions {
    pub fn defines(&self, atom: usize) -> bool {
        self.all.iter().any(|definition| definition.atom == atom)
    }

    pub fn is_plain(&self, polynomial: &Polynomial) -> bool {
        self.all.iter().all(|definition| !polynomial.has(definition.atom))
            && (self.scale.is_none() || polynomial.is_homogeneous())
    }
}

impl Scale {
    /// Terms whose degrees differ by a multiple of the form's are brought to one degree.
    ///
    /// Returns the multiple of the equation that does so.
    pub fn levelling(&self, prover: &mut Prover, polynomial: &Polynomial) -> Flow<Polynomial> {
        let step = self.form.degree();
        let mut multiple = Polynomial::default();
        for class in 0..step {
            let of_class = polynomial.of_degrees(|degree| degree % step == class);
            let mut lower = Polynomial::default();
            for degree in (class..of_class.degree()).step_by(step as usize) {
                lower = &prover.product(&lower, &self.form)? + &of_class.of_degrees(|own| own == degree);
                multiple = &multiple + &lower;
            }
        }
        Ok(multiple)
    }
}

impl Prover<'_, '_> {
    /// Solves the linear equations between variables, and reads the other equations.
    pub(super) fn definitions(&mut self, system: &mut System) -> Flow<Reading> {
        self.solve_linear(system)?;
        let mut equations: Vec<_> = system.equations().cloned().collect();
        equations.sort_by_key(|equation| equation.polynomial.last_atom());
        let mut found = Definitions::default();
        let has_root = !self.roots_of_variables(system).is_empty();
        for equation in equations {
            // Under roots, a product of variables is better solved for one of them, which keeps the terms few.
            let may_scale = found.scale.is_none() && (equation.polynomial.len() > 2 || !has_root);
            if let Some(scale) = self.as_scale(&equation).filter(|_| may_scale) {
                found.factors.push(Fact::sum(vec![scale.equation.by(1), Part::number(Exact::ONE)]));
                found.scale = Some(scale);
                continue;
            }
            let polynomial = &equation.polynomial;
            let Some(atom) = polynomial.last_atom() else { continue };
            let degree = polynomial.degree_in(atom);
            let lead = polynomial.coefficient(atom, degree);
            let is_pure = (1..degree).all(|lower| polynomial.coefficient(atom, lower).is_zero());
            let is_root = matches!(degree, 2 | 3) && is_pure && lead.is_constant();
            let is_scaled = found.scale.as_ref().is_some_and(|scale| scale.form.has(atom));
            let has_sign = self.sign(system, &Polynomial::atom(atom))?.side().is_some();
            if found.defines(atom) || is_scaled || !(degree == 1 || (is_root && has_sign)) {
                return Ok(Reading::Unsuitable);
            }
            let sign = self.sign_of_divisor(system, &lead, atom)?;
            let Some(side) = sign.side().filter(|_| sign.is_strict()) else {
                let is_divisor = sign.signs == Signs::NON_ZERO;
                return Ok(if is_divisor { Reading::Split(lead) } else { Reading::Unsuitable });
            };
            let factor = lead.as_constant().map_or(side.into(), |lead| Exact::ONE / lead);
            let has_root =
                |lower: &Definition| polynomial.has(lower.atom) && (lower.degree > 1 || lower.is_nested);
            let definition = Definition {
                atom,
                degree,
                equation: equation.scaled(factor.clone()),
                lead: sign.scaled(factor),
                is_nested: found.all.iter().any(has_root),
            };
            found.all.insert(0, definition);
            for (factor, _) in self.factors(&lead).iter().filter(|factor| factor.0.len() > 1) {
                let own = sign.scaled(factor.leading() / lead.leading());
                found.factors.push(if own.polynomial == *factor { own } else { self.sign(system, factor)? });
            }
        }
        for atom in system.atoms() {
            found.factors.push(self.sign(system, &Polynomial::atom(atom))?);
        }
        found.factors.retain(|factor| factor.side().is_some());
        found.factors.sort_by_key(|factor| factor.polynomial.len());
        Ok(Reading::Done(found))
    }

    fn solve_linear(&mut self, system: &mut System) -> Flow {
        loop {
            let is_linear = |fact: &&Fact| fact.polynomial.degree() == 1 && self.is_of_variables(fact);
            let Some(equation) = system.equations().find(is_linear).cloned() else { return Ok(()) };
            let Some(atom) = equation.polynomial.last_atom() else { return Ok(()) };
            self.put(system, atom, &equation)?;
        }
    }

    fn as_scale(&self, equation: &Fact) -> Option<Scale> {
        let constant = equation.polynomial.at_monomial(&[]);
        if constant.is_zero() || equation.polynomial.atoms().len() < 2 || !self.is_of_variables(equation) {
            return None;
        }
        let equation = equation.scaled(Exact::NEG_ONE / constant);
        let form = equation.polynomial.plus(&Exact::ONE);
        (form.is_homogeneous() && matches!(form.degree(), 2 | 3 | 4 | 6)).then_some(Scale { form, equation })
    }

    /// What a short search shows, from the facts on the atoms up to the quotient.
    fn sign_of_divisor(&mut self, system: &System, divisor: &Polynomial, quotient: usize) -> Flow<Fact> {
        let plain = self.sign(system, divisor)?;
        if plain.is_strict() {
            return Ok(plain);
        }
        let mut lower = system.clone();
        let is_nonzero = !plain.signs.meets(Signs::ZERO);
        let last = if is_nonzero { divisor.last_atom() } else { Some(quotient) };
        lower.take(|constraint| constraint.fact.polynomial.last_atom() > last);
        let shown = [Signs::POSITIVE, Signs::NEGATIVE].into_iter().find_map(|signs| {
            self.show(&[&lower], Known { polynomial: divisor.clone(), signs }, UNITS_OF_A_PREMISE)
        });
        self.spend(0)?;
        Ok(shown.unwrap_or(plain))
    }
}
