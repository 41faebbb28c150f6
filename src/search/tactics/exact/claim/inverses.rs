//! Values of functions at special arguments, and what their signs and their order say.

use super::atoms::Builder;
use crate::{
    search::tactics::exact::{algebra::numbers::fraction, fact::Fact, prover::Flow, simplify::Rule},
    trusted::{
        base::exact::Exact,
        checker::exact::{Atom, Known, Monomial, Polynomial},
        graph::{Function, Signs},
    },
};

impl Builder<'_, '_, '_> {
    /// Relates the atom to one with a simpler argument, or to an angle.
    pub fn evaluate(&mut self, function: Function, a: &Polynomial) -> Flow {
        let same = format!("{}_same", function.name());
        let simpler = self.simplest_form(a)?;
        if simpler != *a && self.apply(&same, &[a.clone(), simpler])? {
            self.expressed.insert((function, a.clone()));
        } else if matches!(function, Function::Asin | Function::Atan) {
            if self.arguments_of(&[function]).contains(&-a) && a.leading() > Exact::ZERO {
                self.apply(&format!("{}_odd", function.name()), std::slice::from_ref(a))?;
            }
            for angle in self.likely_angles(function, a)? {
                let is_shown = match (function, self.formula("sin(a)", std::slice::from_ref(&angle))) {
                    (Function::Asin, Some(sine)) => {
                        self.apply(&same, &[a.clone(), sine])? && self.apply("asin_sin", &[angle])?
                    }
                    _ => self.apply("atan_tan", &[angle, a.clone()])?,
                };
                self.expressed.extend(is_shown.then(|| (function, a.clone())));
            }
        }
        Ok(())
    }

    /// The argument as the equations reduce it, if that leaves fewer atoms.
    fn simplest_form(&mut self, a: &Polynomial) -> Flow<Polynomial> {
        let rest = self.prover.normal_form(a.clone(), &Rule::all(&self.system))?.0;
        if rest.atoms().len() < a.atoms().len() || rest.degree() < a.degree() {
            return Ok(rest);
        }
        // A quotient or a root may have a simple value that only a search shows.
        let range =
            self.prover.ring.as_ref().and_then(|ring| ring.range(a)).filter(|range| range.wid() < 1e-9);
        let is_algebraic =
            |&atom: &usize| matches!(self.atom(atom), Some(Atom::Inverse(_) | Atom::Apply(..)));
        let whole =
            range.filter(|range| range.contains(range.mid().round()) && a.atoms().iter().any(is_algebraic));
        Ok(whole
            .and_then(|range| Exact::try_from(range.mid().round()).ok())
            .map_or_else(|| a.clone(), Polynomial::constant))
    }

    /// The multiple of pi/12 that the value is close to, or else the arguments of the sines in the argument.
    fn likely_angles(&mut self, function: Function, a: &Polynomial) -> Flow<Vec<Polynomial>> {
        let value = self
            .prover
            .in_ring(|ring| ring.value(Atom::Apply(function, a.clone())).and_then(|own| ring.range(&own)));
        let twelfths =
            value.filter(|value| value.wid() < 1e-6).map(|value| value.mid() * 12.0 / std::f64::consts::PI);
        if let Some(count) = twelfths.filter(|count| (count - count.round()).abs() < 1e-5) {
            let Some(pi) = self.formula("pi", &[]) else { return Ok(Vec::new()) };
            let (angle, first_new) = (pi.scaled(&fraction(count.round() as i64, 12)), self.atoms().len());
            self.express_constant_angle(angle.clone())?;
            for atom in self.atoms().split_off(first_new) {
                if let Atom::Apply(Function::Sqrt, radicand) = atom {
                    self.apply("sqrt", std::slice::from_ref(&radicand))?;
                    self.apply("sqrt_sign", &[radicand])?;
                }
            }
            return Ok(vec![angle]);
        }
        let angle = |atom| match self.atom(atom)? {
            Atom::Apply(Function::Sin, angle) => Some(angle),
            _ => None,
        };
        Ok(a.atoms().into_iter().filter_map(angle).collect())
    }

    /// The signs that intervals miss by a rounding error, and the order of values of a rising function.
    pub fn add_signs(&mut self) -> Flow {
        for (index, atom) in self.atoms().into_iter().enumerate() {
            let (Atom::Apply(function, a), Some(ring)) = (atom, &self.prover.ring) else { continue };
            let (range, a) = (ring.atoms()[index].1, [a]);
            let is_at_edge = |edge: f64, end: f64| (end - edge).abs() < 1e-9;
            let quarter = std::f64::consts::FRAC_PI_2;
            let names: &[&str] = match function {
                _ if self.expressed.contains(&(function, a[0].clone())) => &[],
                Function::Sin if is_at_edge(0.0, range.inf()) => &["sin_positive", "sin_sign"],
                Function::Cos if is_at_edge(0.0, range.inf()) => &["cos_positive", "cos_sign"],
                Function::Asin | Function::Atan => {
                    for (side, is_near) in [
                        ("above", is_at_edge(-quarter, range.inf())),
                        ("below", is_at_edge(quarter, range.sup())),
                    ] {
                        if is_near {
                            self.apply(&format!("{}_{side}", function.name()), &a)?;
                        }
                    }
                    &[]
                }
                _ => &[],
            };
            for name in names {
                if self.apply(name, &a)? {
                    break;
                }
            }
        }
        for (function, anchor) in [(Function::Exp, 0), (Function::Log, 1), (Function::Atan, 0)] {
            let mut arguments = self.arguments_of(&[function]);
            arguments.retain(|a| !self.expressed.contains(&(function, a.clone())));
            arguments.truncate(4);
            arguments.push(Polynomial::whole(anchor));
            for (at, a) in arguments.iter().enumerate() {
                arguments[..at].iter().try_for_each(|b| self.order(function, a, b))?;
            }
        }
        Ok(())
    }

    /// A comparison of sums of logarithms is one of products.
    pub fn exponentiate(&mut self) -> Flow {
        let is_logarithm =
            |term: &(Monomial, Exact)| matches!(self.only_atom(&term.0), Some(Atom::Apply(Function::Log, _)));
        let sums = self.system.needed().map(|fact| fact.polynomial.clone());
        for sum in
            sums.filter(|sum| sum.len() > 1 && sum.terms().iter().all(is_logarithm)).collect::<Vec<_>>()
        {
            let greater =
                Polynomial::from_terms(sum.terms().iter().filter(|term| term.1 > Exact::ZERO).cloned());
            self.order(Function::Exp, &greater, &(&greater - &sum))?;
        }
        Ok(())
    }

    /// If the arguments' order is plain to see, that of the values.
    fn order(&mut self, function: Function, a: &Polynomial, b: &Polynomial) -> Flow {
        let gap = self.prover.sign(&self.system, &(a - b))?;
        let Some(side) = gap.side() else { return Ok(()) };
        let (gap, pair) =
            (gap.scaled(side), if side > 0 { [a.clone(), b.clone()] } else { [b.clone(), a.clone()] });
        let values = pair.clone().map(|a| self.prover.in_ring(|ring| ring.value(Atom::Apply(function, a))));
        let [Some(greater), Some(lesser)] = values else { return Ok(()) };
        let rise = &greater - &lesser;
        if self.prover.sign_of_range(&rise).is_some_and(|known| known.signs.is_within(gap.signs)) {
            return Ok(());
        }
        let positive = self.show(Known {
            polynomial: pair[1].clone(),
            signs: if function == Function::Log { Signs::POSITIVE } else { Signs::DEFINED },
        });
        let mut by = |law: &str, case: &Fact| {
            let mut premises = [Some(case.clone()), positive.clone()].into_iter();
            self.prover.law(&format!("{}_{law}", function.name()), &pair, &mut |_, _| premises.next()?)
        };
        if gap.is_strict() {
            return by("rises", &gap).map_or(Ok(()), |fact| self.system.add(fact));
        }
        let (denial, apart) =
            (Fact::suppose(rise, Signs::NEGATIVE), Fact::suppose(gap.polynomial.clone(), Signs::POSITIVE));
        let Some(rises) = by("rises", &apart) else { return Ok(()) };
        let Some(same) = by("same", &apart.denied_by(rises.and(&denial)).and(&gap)) else { return Ok(()) };
        self.system.add(denial.denied_by(same.and(&denial)))
    }

    /// A whole number that is above another is at least 1 above it.
    pub fn relate_floors(&mut self) -> Flow {
        let mut floors = self.arguments_of(&[Function::Floor]);
        floors.truncate(6);
        let floors: Vec<_> = floors.into_iter().filter_map(|a| self.formula("floor(a)", &[a])).collect();
        let differences = floors
            .iter()
            .enumerate()
            .flat_map(|(at, a)| floors[..at].iter().flat_map(move |b| [a - b, b - a]));
        let candidates: Vec<_> =
            self.system.needed().map(|fact| fact.polynomial.clone()).chain(differences).collect();
        for candidate in candidates.iter().filter(|_| !floors.is_empty()) {
            let constant = candidate.at_monomial(&[]);
            let varying = candidate.plus(&-constant.clone());
            let scale = Exact::ONE / varying.content();
            let whole = varying.scaled(&scale);
            if self.prover.ring.as_ref().is_some_and(|ring| ring.is_whole(&whole)) {
                // The least shift that is positive gives the best bound. A large one comes from the fact itself.
                let mut shifts: Vec<Exact> = (-3..=3).map(Exact::from).collect();
                shifts.push((constant * scale).ceil().into());
                shifts.sort();
                shifts.dedup();
                for shift in shifts {
                    if self.apply("floor_gap", &[whole.plus(&shift)])? {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
