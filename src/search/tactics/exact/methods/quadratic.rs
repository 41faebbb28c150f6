//! A constraint that its part of degree 2 contradicts: everywhere, or near a point where it touches.

use crate::{
    search::tactics::exact::{
        algebra::{
            linear::quadratic_as_squares,
            numbers::{fraction, simplest_between},
        },
        fact::{Fact, Part},
        prover::{Flow, Prover},
        system::System,
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial},
        graph::Signs,
    },
};

impl Prover<'_, '_> {
    /// A sum of squares that is not positive has squares that are 0. Tells whether it found such.
    pub fn complete_squares(&mut self, system: &mut System) -> Flow<bool> {
        let quadratic = system.needed().filter(|fact| fact.polynomial.degree() == 2 && fact.side().is_some());
        let mut has_changed = false;
        for fact in quadratic.cloned().collect::<Vec<_>>() {
            self.afford((fact.polynomial.atoms().len() as u64).pow(3) / 4)?;
            let mirrored = (fact.signs == Signs::ZERO).then(|| fact.scaled(-1));
            let Some(equations) = [fact.clone()].iter().chain(&mirrored).find_map(vanishing_squares) else {
                continue;
            };
            system.remove(&fact);
            equations.into_iter().try_for_each(|equation| system.add(equation))?;
            has_changed = true;
        }
        Ok(has_changed)
    }

    /// Around a centre the polynomial is a quadratic form whose coefficients have ranges. What each differs
    /// from a number by, times the product of two coordinates, is bounded by their squares.
    pub fn dominant_quadratic(&mut self, system: &System) -> Flow {
        for fact in system.needed().filter(|fact| {
            fact.signs.meets(Signs::POSITIVE) && fact.side().is_some() && fact.polynomial.degree() > 2
        }) {
            let (all, Some(ring)) = (fact.polynomial.atoms(), &self.ring) else { break };
            let ranges: Vec<_> = all.iter().map(|&atom| ring.atoms()[atom].1).collect();
            let centres = ranges.iter().map(|range| simplest_between(range.inf(), range.sup()));
            let Some(centres) = centres.collect::<Option<Vec<_>>>() else { continue };
            let centres: Vec<_> = all.into_iter().zip(centres).collect();
            // An atom of degree 1 is mostly the unknown coefficient of a remainder, and else a coordinate.
            let (curved, mut flat): (Vec<_>, Vec<_>) =
                centres.iter().cloned().partition(|centre| fact.polynomial.degree_in(centre.0) > 1);
            self.spend((fact.polynomial.len() * centres.len()) as u64 / 4)?;
            flat.retain(|centre| !fact.polynomial.coefficient(centre.0, 1).vanishes_at(&curved));
            let chosen = [curved, flat].concat();
            if fact.polynomial.vanishes_at(&chosen) {
                self.around(system, fact.clone(), &chosen)?;
            }
        }
        Ok(())
    }

    fn around(&mut self, system: &System, mut fact: Fact, centre: &[(usize, Exact)]) -> Flow {
        let (mut coordinates, mut names) = (Vec::new(), Vec::new());
        for (atom, value) in centre {
            let offset = Polynomial::atom(*atom).plus(&-value);
            let mut sign = self.sign(system, &offset)?;
            let mut index = *atom;
            if !value.is_zero() {
                let Some((name, equation)) = self.offset(*atom, value) else { return Ok(()) };
                fact = self.without_offset(&fact, &equation, *atom)?;
                (index, sign) = (name, Fact::sum(vec![sign.by(1), equation.by(1)]));
                names.push(equation);
            }
            coordinates.push((index, sign));
        }
        let (mut parts, mut rest) = (vec![fact.by(1)], fact.polynomial.clone());
        // On one side of the centre, a slope of the right sign absorbs all terms with its coordinate.
        for (atom, sign) in &coordinates {
            let Some(side) = sign.side() else { continue };
            let slope = take_multiples(&mut rest.clone(), &[*atom]).scaled(&(-side).into());
            if let Some(slope) = self.sign(system, &slope).ok().filter(|slope| slope.side() == Some(1)) {
                take_multiples(&mut rest, &[*atom]);
                parts.push(sign.by(side).times(&slope));
            }
        }
        let mut pairs: Vec<_> = (0..coordinates.len()).flat_map(|i| (0..=i).map(move |j| [i, j])).collect();
        pairs.sort_by_key(|pair| pair[0] != pair[1]);
        for [(a, a_sign), (b, b_sign)] in pairs.into_iter().map(|pair| pair.map(|at| &coordinates[at])) {
            self.spend(1)?;
            let coefficient = take_multiples(&mut rest, &[*a, *b]);
            if coefficient.is_zero() {
                continue;
            }
            let bounds = [-1, 1].map(|side| self.bound_by_range(&coefficient, side));
            let [x, y] = [*a, *b].map(Polynomial::atom);
            match (a_sign.side().zip(b_sign.side()), bounds) {
                (_, [Some(below), _]) if a == b => parts.push(Part::square(Exact::ONE, x).times(&below)),
                (Some((first, second)), bounds) if a != b => {
                    let Some(bound) = &bounds[usize::from(first != second)] else { return Ok(()) };
                    parts.push(a_sign.by(first * second).times(b_sign).times(bound));
                }
                (None, [Some(below), Some(above)]) => {
                    parts.push(Part::square(fraction(1, 4), &x + &y).times(&below));
                    parts.push(Part::square(fraction(1, 4), &x - &y).times(&above));
                }
                _ => return Ok(()),
            }
        }
        let sum = Fact::sum(parts);
        let Some(found) = (sum.polynomial.degree() <= 2).then(|| vanishing_squares(&sum)).flatten() else {
            return Ok(());
        };
        // Only the centre is left.
        let mut system = system.clone();
        found.into_iter().chain(names).try_for_each(|fact| system.add(fact))?;
        self.simplify(&mut system)
    }

    /// That `side * polynomial` plus a short number is at least 0.
    fn bound_by_range(&self, polynomial: &Polynomial, side: i32) -> Option<Fact> {
        if polynomial.is_constant() {
            return Some(Fact::evident(Polynomial::default()));
        }
        let signed = polynomial.scaled(&side.into());
        let least = self.ring.as_ref()?.range(&signed)?.inf();
        let varying = self.ring.as_ref()?.range(&signed.plus(&-signed.at_monomial(&[])))?;
        let slack = varying.wid().min(least.abs()) / 32.0 + least.abs() * 1e-12;
        let number = simplest_between(least - 2.0 * slack, least - slack)?;
        self.sign_of_range(&signed.plus(&-number)).filter(|fact| fact.side() == Some(1))
    }
}

/// Removes the terms that the product of the atoms divides, and returns their quotient.
fn take_multiples(polynomial: &mut Polynomial, atoms: &[usize]) -> Polynomial {
    let lowered = |monomial: &Monomial| {
        atoms.iter().try_fold(monomial.clone(), |mut rest, &atom| {
            *rest.get_mut(atom)? = rest.get(atom)?.checked_sub(1)?;
            Some(rest)
        })
    };
    let terms = polynomial.terms().iter();
    let quotient = Polynomial::from_terms(
        terms.clone().filter_map(|(monomial, value)| Some((lowered(monomial)?, value.clone()))),
    );
    *polynomial = Polynomial::from_terms(terms.filter(|term| lowered(&term.0).is_none()).cloned());
    quotient
}

/// For a fact that is at least 0 and is minus a sum of squares: a contradiction, or that each is 0.
fn vanishing_squares(fact: &Fact) -> Option<Vec<Fact>> {
    let squares = quadratic_as_squares(&-&fact.polynomial)?;
    let without = |left_out: usize| {
        let others = squares.iter().enumerate().filter(|square| square.0 != left_out);
        let others = others.map(|(_, (weight, base))| Part::square(weight.clone(), base.clone()));
        [fact.by(1)].into_iter().chain(others).collect::<Vec<_>>()
    };
    let sum = Fact::sum_to(Polynomial::default(), without(squares.len()));
    let equation = |(at, (weight, base)): (usize, &(Exact, Polynomial))| {
        Fact::sum(without(at)).scaled(Exact::NEG_ONE / weight).base_is_zero(base.clone())
    };
    Some(if sum.is_absurd() { vec![sum] } else { squares.iter().enumerate().map(equation).collect() })
}
