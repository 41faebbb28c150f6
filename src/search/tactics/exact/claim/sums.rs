//! The laws of sums, which express exponentials, sines and logarithms in as few as can be.
//!
//! Each monomial of the arguments gets a *unit*: the greatest multiple of it of which all are whole
//! multiples. What is left are the functions of the units, and those have no algebraic relations but the circle.

use dashu_base::Abs;

use super::atoms::Builder;
use crate::{
    search::tactics::exact::{algebra::numbers::fraction, prover::Flow},
    trusted::{
        base::exact::Exact,
        checker::exact::{Atom, Known, Monomial, Polynomial},
        graph::{Function, Signs},
    },
};

/// A higher multiple of its unit would make the degrees too high.
const MAX_MULTIPLE: i32 = 24;

/// Each monomial with its unit.
struct Units(Vec<(Monomial, Exact)>);

fn common_measure(a: &Exact, b: &Exact) -> Exact {
    Polynomial::atom(0).scaled(a).plus(b).content()
}

impl Units {
    /// `special` gives the multiple of a monomial at which a law has the function's value.
    /// The result has the arguments that are related to another or to such a value.
    fn of(
        arguments: Vec<Polynomial>,
        special: impl Fn(&Monomial) -> Option<Exact>,
    ) -> (Self, Vec<Polynomial>) {
        let mut units = Vec::new();
        let terms = || arguments.iter().flat_map(|argument| argument.terms());
        for (monomial, _) in terms() {
            let values: Vec<_> = terms()
                .filter(|term| term.0 == *monomial)
                .map(|term| term.1.clone())
                .chain(special(monomial))
                .collect();
            let unit = values.iter().fold(Exact::ZERO, |unit, value| common_measure(&unit, value));
            if values.len() > 1 && values.iter().all(|value| (value / &unit).abs() <= MAX_MULTIPLE.into()) {
                units.push((monomial.clone(), unit));
            }
        }
        let is_related =
            |a: &&Polynomial| a.terms().iter().any(|term| units.iter().any(|unit| unit.0 == term.0));
        let related = arguments.iter().filter(is_related).cloned().collect();
        (Self(units), related)
    }

    /// Two simpler arguments that add up to this one, or none if it is its own unit or the negative of one.
    fn parts(&self, argument: &Polynomial) -> Option<[Polynomial; 2]> {
        let unit = |monomial: &Monomial| self.0.iter().find(|unit| unit.0 == *monomial).map(|unit| &unit.1);
        let (monomial, value) = argument.terms().iter().find(|term| unit(&term.0).is_some())?;
        let share = match argument.len() {
            1 => Exact::from((value / unit(monomial)? / Exact::from(2)).trunc()) * unit(monomial)?,
            _ => value.clone(),
        };
        let first = Polynomial::from_terms([(monomial.clone(), share)]);
        (!first.is_zero()).then(|| [argument - &first, first])
    }
}

impl Builder<'_, '_, '_> {
    pub fn only_atom(&self, monomial: &Monomial) -> Option<Atom> {
        self.atom(Polynomial::monomial(monomial).as_atom()?)
    }

    pub fn relate_exponentials(&mut self) -> Flow {
        let is_logarithm =
            |monomial: &Monomial| matches!(self.only_atom(monomial), Some(Atom::Apply(Function::Log, _)));
        let (units, mut pending) =
            Units::of(self.arguments_of(&[Function::Exp]), |m| is_logarithm(m).then_some(Exact::ONE));
        while let Some(a) = pending.pop() {
            if self.expressed.contains(&(Function::Exp, a.clone())) {
                continue;
            }
            let opposite = (a.leading() < Exact::ZERO).then(|| [a.clone(), -&a]);
            if let Some(parts) = units.parts(&a).or(opposite) {
                self.expressed.insert((Function::Exp, a));
                self.apply("exp_sum", &parts)?;
                pending.extend(parts);
            }
        }
        for a in self.arguments_of(&[Function::Exp]) {
            if self.done.insert((Function::Exp, a.clone())) {
                if let Some(Atom::Apply(Function::Log, inner)) = a.as_atom().and_then(|atom| self.atom(atom))
                {
                    self.apply("exp_log", &[inner])?;
                }
                self.apply("exp_sign", &[a])?;
            }
        }
        Ok(())
    }

    pub fn relate_angles(&mut self) -> Flow {
        let special = |monomial: &Monomial| match self.only_atom(monomial)? {
            Atom::Pi => Some(fraction(1, 2)),
            Atom::Apply(Function::Asin | Function::Atan, _) => Some(Exact::ONE),
            _ => None,
        };
        let arguments = self.arguments_of(&[Function::Sin, Function::Cos]);
        let (units, related) = Units::of(arguments, special);
        related.into_iter().try_for_each(|a| self.express_angle(&units, a))?;
        // A unit such as pi/10 has no law of its own, but a multiple of it has.
        for (monomial, unit) in &units.0 {
            if self.only_atom(monomial) == Some(Atom::Pi) && !(unit * Exact::from(12)).is_int() {
                let parts = [fraction(1, 2) - unit, unit.clone()]
                    .map(|share| Polynomial::from_terms([(monomial.clone(), share)]));
                for angle in [&parts[0] + &parts[1], parts[0].clone()] {
                    self.express_angle(&units, angle)?;
                }
                ["sin_sum", "cos_sum"].iter().try_for_each(|name| self.apply(name, &parts).map(drop))?;
            }
        }
        let sines = self.arguments_of(&[Function::Sin]);
        for a in self.arguments_of(&[Function::Cos]).into_iter().filter(|a| sines.contains(a)) {
            if !self.expressed.contains(&(Function::Sin, a.clone()))
                && self.done.insert((Function::Sin, a.clone()))
            {
                self.apply("circle", &[a])?;
            }
        }
        Ok(())
    }

    /// The laws that give the sine and cosine of a sum of arcs in the arcs' arguments.
    pub fn express_sum(&mut self, sum: Polynomial) -> Flow {
        let units = sum.terms().iter().map(|term| (term.0.clone(), common_measure(&term.1, &Exact::ONE)));
        self.express_angle(&Units(units.collect()), sum.clone())?;
        // Those bring roots and inverses, which an earlier sum may have brought as well.
        let is_algebraic = |atom: &Atom| matches!(atom, Atom::Inverse(_) | Atom::Apply(Function::Sqrt, _));
        self.atoms().into_iter().filter(is_algebraic).try_for_each(|atom| self.add_own_laws(atom))
    }

    /// The laws for a multiple of pi alone.
    pub fn express_constant_angle(&mut self, a: Polynomial) -> Flow {
        self.express_angle(&Units(Vec::new()), a)
    }

    fn express_angle(&mut self, units: &Units, a: Polynomial) -> Flow {
        if a.is_zero() || self.expressed.contains(&(Function::Sin, a.clone())) {
            return Ok(());
        }
        let only = if let [(monomial, _)] = a.terms() { self.only_atom(monomial) } else { None };
        let twelfths = (only == Some(Atom::Pi)).then(|| a.leading() * Exact::from(12)).filter(Exact::is_int);
        let twelfths =
            twelfths.and_then(|count| i64::try_from(count.numerator()).ok()).filter(|n| n.abs() < 1 << 20);
        let part = |count: i64, of: i64| [count, of - count].map(|count| a.scaled(&fraction(count, of)));
        let (names, arguments) = match (twelfths, only) {
            _ if a.len() == 1 && a.leading() < Exact::ZERO => (["sin_odd", "cos_even"], vec![-&a]),
            (Some(6), _) => (["sin_pi_2", "cos_pi_2"], Vec::new()),
            (Some(3), _) => (["sin_pi_4", "cos_pi_4"], Vec::new()),
            (Some(2), _) => (["sin_pi_6", "cos_pi_6"], Vec::new()),
            (Some(n), _) => {
                let first = if n > 6 {
                    (n / 12).max(1) * 6
                } else if n == 4 {
                    2
                } else {
                    3
                };
                (["sin_sum", "cos_sum"], part(first, n).to_vec())
            }
            (_, Some(Atom::Apply(Function::Asin, b))) if a.leading().is_one() => {
                return self.undo(a, ["sin_asin", "cos_asin"], b);
            }
            (_, Some(Atom::Apply(Function::Atan, b))) if a.leading().is_one() => {
                return self.undo(a, ["sin_atan", "cos_atan"], b);
            }
            _ => match units.parts(&a) {
                Some(parts) => (["sin_sum", "cos_sum"], parts.to_vec()),
                None => return Ok(()),
            },
        };
        self.expressed.extend([(Function::Sin, a.clone()), (Function::Cos, a)]);
        // The simpler atoms come first, so that the equations are solved for the others.
        for part in &arguments {
            self.formula("sin(a)+cos(a)", std::slice::from_ref(part));
            self.express_angle(units, part.clone())?;
        }
        names.iter().try_for_each(|name| self.apply(name, &arguments).map(drop))
    }

    fn undo(&mut self, angle: Polynomial, names: [&str; 2], b: Polynomial) -> Flow {
        self.expressed.extend([(Function::Sin, angle.clone()), (Function::Cos, angle)]);
        names.iter().try_for_each(|name| self.apply(name, std::slice::from_ref(&b)).map(drop))
    }

    pub fn relate_logarithms(&mut self) -> Flow {
        let mut pending = self.arguments_of(&[Function::Log]);
        let is_alone = pending.len() == 1 && self.arguments_of(&[Function::Exp]).is_empty();
        while let Some(a) = pending.pop().filter(|_| !is_alone) {
            if a == Polynomial::whole(1) || !self.done.insert((Function::Log, a.clone())) {
                continue;
            }
            let simpler = match a.as_atom().and_then(|atom| self.atom(atom)) {
                Some(Atom::Apply(Function::Exp, b)) => self.apply("log_exp", &[b])?.then(Vec::new),
                Some(Atom::Inverse(b)) => {
                    self.log_of_product([a.clone(), b.clone()], Polynomial::whole(1))?.then(|| vec![b])
                }
                Some(Atom::Apply(Function::Sqrt, b)) => {
                    self.log_of_product([a.clone(), a.clone()], b.clone())?.then(|| vec![b])
                }
                _ => match self.log_parts(&a) {
                    Some(parts) if self.apply("log_product", &parts)? => {
                        Some([&parts[0] * &parts[1]].into_iter().chain(parts).collect())
                    }
                    _ => None,
                },
            };
            self.expressed.extend(simpler.is_some().then_some((Function::Log, a)));
            pending.extend(simpler.into_iter().flatten());
        }
        Ok(())
    }

    fn log_of_product(&mut self, factors: [Polynomial; 2], product: Polynomial) -> Flow<bool> {
        let written = &factors[0] * &factors[1];
        self.done.insert((Function::Log, written.clone()));
        self.expressed.insert((Function::Log, written.clone()));
        Ok(self.apply("log_product", &factors)? && self.apply("log_same", &[written, product])?)
    }

    /// Two positive factors of the argument, or the argument and its denominator.
    fn log_parts(&mut self, a: &Polynomial) -> Option<[Polynomial; 2]> {
        let factor = match a.as_constant() {
            Some(number) if !number.is_int() => {
                return Some([a.clone(), Polynomial::constant(number.denominator().clone().into())]);
            }
            Some(number) => (2..100)
                .map(Exact::from)
                .find(|n| *n < number && (&number / n).is_int())
                .map(Polynomial::constant)?,
            None if !a.content().is_one() => Polynomial::constant(a.content()),
            None => {
                let factors = self.prover.factors(a);
                let signed = factors
                    .iter()
                    .filter(|factor| factor.0.degree() < a.degree())
                    .flat_map(|f| [f.0.clone(), -&f.0]);
                signed
                    .into_iter()
                    .find(|f| self.show(Known { polynomial: f.clone(), signs: Signs::POSITIVE }).is_some())?
            }
        };
        Some([a.divided_by(&factor)?, factor])
    }
}
