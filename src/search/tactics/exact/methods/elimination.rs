//! Moves that leave fewer unknowns or lower degrees, and the cases that they need first.
//!
//! Roots are squared away, an unknown of degree 1 goes by Fourier and Motzkin's pairing of its bounds, and
//! one of degree 2 is first solved for with a new root.

use super::tower::Root;
use crate::{
    search::tactics::exact::{
        algebra::numbers::fraction,
        fact::{Fact, Part},
        prover::{Flow, Prover},
        simplify::Rule,
        system::System,
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Known, Polynomial, product_signs, sum_signs},
        graph::Signs,
    },
};

#[derive(Clone)]
pub enum Move {
    Replace(System),
    /// Cases on whether the polynomial has one of these signs.
    Split(Polynomial, Signs),
}

const MAX_PAIRS: usize = 40;

/// The case that brings a fact closer to a single sign.
fn sharpen(sign: &Fact) -> Move {
    let signs = if sign.side().is_some() { Signs::NON_ZERO } else { Signs::POSITIVE };
    Move::Split(sign.polynomial.clone(), signs)
}

/// Takes the constraints with the atom out of a copy of the system, and returns the needed ones too.
fn separate(system: &System, atom: usize) -> (System, Vec<Fact>) {
    let mut rest = system.clone();
    let taken = rest.take(|constraint| constraint.fact.polynomial.has(atom));
    (
        rest,
        taken
            .into_iter()
            .filter(|constraint| !constraint.is_spare)
            .map(|constraint| constraint.fact)
            .collect(),
    )
}

impl Prover<'_, '_> {
    pub fn next_move(&mut self, system: &System) -> Flow<Option<Move>> {
        for fact in system.needed() {
            let factors = self.factors(&fact.polynomial);
            let smallest = factors.iter().min_by_key(|factor| (factor.0.degree(), factor.0.len()));
            if let Some((factor, exponent)) = smallest.filter(|_| !matches!(factors[..], [(_, 1)])) {
                let sign = self.sign(system, factor)?;
                if (exponent % 2 == 0 || fact.signs == Signs::ZERO) && sign.signs.meets(Signs::ZERO) {
                    return Ok(Some(Move::Split(factor.clone(), Signs::NON_ZERO)));
                } else if !sign.is_strict() && sign.signs != Signs::ZERO {
                    return Ok(Some(sharpen(&sign)));
                }
            }
        }
        let rules = Rule::all(system);
        let is_free = |atom: usize| rules.iter().all(|r| r.atom == atom || !r.equation.polynomial.has(atom));
        let mut options = Vec::new();
        for atom in system.atoms() {
            let holders: Vec<_> = system.needed().filter(|fact| fact.polynomial.has(atom)).collect();
            let degree = holders.iter().map(|fact| fact.polynomial.degree_in(atom)).max().unwrap_or(0);
            let is_in_equation = holders.iter().any(|fact| fact.signs == Signs::ZERO);
            let leads =
                holders.iter().map(|fact| fact.polynomial.coefficient(atom, fact.polynomial.degree_in(atom)));
            let cost = leads.map(|lead| 1 + 4 * lead.degree() as usize).sum::<usize>();
            let is_root = rules.iter().any(|rule| rule.atom == atom && rule.degree <= 3);
            match degree {
                1 if !is_in_equation => options.push((0, cost, atom)),
                2 | 3 if is_root && is_free(atom) => options.push((1, cost, atom)),
                1 => options.push((2, cost, atom)),
                2 if !is_in_equation => options.push((3, cost, atom)),
                _ => {}
            }
        }
        options.sort_unstable();
        for (kind, _, atom) in options {
            let root = self.roots(system)?.into_iter().find(|root| root.atom == atom);
            let next = match (kind, root) {
                (1, Some(root)) => Some(self.square_away(system, &root)?),
                (1, None) => self.cube_away(system, atom)?,
                (3, _) => self.solve_quadratic(system, atom)?,
                _ => self.pair_bounds(system, atom)?,
            };
            if next.is_some() {
                return Ok(next);
            }
        }
        Ok(None)
    }

    fn square_away(&mut self, system: &System, root: &Root) -> Flow<Move> {
        if !root.is_signed() {
            return Ok(Move::Split(root.sign.polynomial.clone(), Signs::NON_NEGATIVE));
        }
        let (mut rest, facts) = separate(system, root.atom);
        let (w, rules) = (&root.sign, Rule::all(system));
        rest.add(root.radicand.clone())?;
        for fact in facts.iter().filter(|fact| fact.polynomial.degree_in(root.atom) == 1) {
            let [a, b] = root.parts(&fact.polynomial);
            self.product(&fact.polynomial, &fact.polynomial)?;
            let (a, b) = (self.sign(system, &a)?, self.sign(system, &b)?);
            let conjugate = if fact.signs == Signs::ZERO {
                let opposed = Part::square(Exact::ONE, b.polynomial.clone()).times(w);
                rest.add(Fact::sum(vec![opposed, b.by(-1).times(fact)]))?;
                Fact::sum(vec![a.by(1), b.by(-1).times(w)])
            } else if !b.signs.meets(Signs::POSITIVE) {
                rest.add(Fact::sum(vec![fact.by(1), b.by(-1).times(w)]))?;
                Fact::sum(vec![fact.by(1), b.by(-2).times(w)])
            } else if b.side().is_none() {
                return Ok(Move::Split(b.polynomial.clone(), Signs::POSITIVE));
            } else if sum_signs(a.signs, product_signs(b.signs, w.signs)).is_within(fact.signs) {
                continue;
            } else if a.signs.meets(Signs::POSITIVE) {
                return Ok(Move::Split(a.polynomial.clone(), Signs::NON_POSITIVE));
            } else {
                Fact::sum(vec![fact.by(1), a.by(-2)])
            };
            rest.add(self.reduced_sum(vec![fact.by(1).times(&conjugate)], &rules)?)?;
        }
        Ok(Move::Replace(rest))
    }

    /// For `w³ = c`: `x + y + z` times a sum of three squares is `x³ + y³ + z³ - 3xyz`, which is free of `w`
    /// if x, y and z are the terms with its powers 0, 1 and 2.
    fn cube_away(&mut self, system: &System, atom: usize) -> Flow<Option<Move>> {
        let ((mut rest, facts), rules) = (separate(system, atom), Rule::all(system));
        for fact in &facts {
            let term = |n| &fact.polynomial.coefficient(atom, n) * &Polynomial::atom(atom).pow(n);
            let [x, y, z] = [0, 1, 2].map(term);
            if fact.polynomial.degree_in(atom) == 3 {
                if y.is_zero() && z.is_zero() {
                    continue;
                }
                return Ok(None);
            }
            let square = self.product(&fact.polynomial, &fact.polynomial)?;
            self.product(&square, &fact.polynomial)?;
            // The same squares, with that of the sum apart where it keeps a strict fact strict.
            let parts = match (y.is_zero(), z.is_zero()) {
                (false, false) => {
                    [&x - &y, &y - &z, &z - &x].map(|d| Part::square(Exact::ONE, d).times(fact)).to_vec()
                }
                _ => {
                    vec![fact.by(1).times_power(fact, 2), Part::square(3.into(), &(&x - &y) - &z).times(fact)]
                }
            };
            rest.add(self.reduced_sum(parts, &rules)?)?;
        }
        Ok(Some(Move::Replace(rest)))
    }

    fn pair_bounds(&mut self, system: &System, atom: usize) -> Flow<Option<Move>> {
        let (mut rest, mut facts) = separate(system, atom);
        facts.sort_by_key(|fact| fact.signs != Signs::ZERO);
        let mut sides: [Vec<(&Fact, Fact)>; 2] = Default::default();
        for fact in &facts {
            let lead = self.sign(system, &fact.polynomial.coefficient(atom, 1))?;
            if lead.signs == Signs::ZERO {
                return self.without_lead(system, fact, atom, &lead).map(Some);
            } else if !lead.is_strict() {
                return Ok(Some(sharpen(&lead)));
            }
            sides[usize::from(lead.signs == Signs::NEGATIVE)].push((fact, lead));
        }
        if sides[0].len() * sides[1].len() > MAX_PAIRS {
            return Ok(None);
        }
        for (lower, rise) in &sides[0] {
            for (upper, fall) in &sides[1] {
                let sum = &self.product(&upper.polynomial, &rise.polynomial)?
                    - &self.product(&lower.polynomial, &fall.polynomial)?;
                rest.add(Fact::sum_to(sum, vec![upper.by(1).times(rise), lower.by(-1).times(fall)]))?;
            }
        }
        Ok(Some(Move::Replace(rest)))
    }

    /// Drops the atom's highest power from a fact, since its coefficient is 0.
    fn without_lead(&mut self, system: &System, fact: &Fact, atom: usize, lead: &Fact) -> Flow<Move> {
        let mut rest = system.clone();
        rest.remove(fact);
        let power = Polynomial::atom(atom).pow(fact.polynomial.degree_in(atom));
        rest.add(Fact::sum(vec![fact.by(1), Part::of(-&power).times(lead)]))?;
        Ok(Move::Replace(rest))
    }

    /// `a(ax² + 2bx + c)` is `t² - d`, with `t = ax + b` and the discriminant `d`. So `t` is compared with `√d`.
    fn solve_quadratic(&mut self, system: &System, atom: usize) -> Flow<Option<Move>> {
        let (mut rest, facts) = separate(system, atom);
        let (quadratic, linear): (Vec<_>, Vec<_>) =
            facts.iter().partition(|f| f.polynomial.degree_in(atom) == 2);
        linear.into_iter().try_for_each(|fact| rest.add(fact.clone()))?;
        for fact in quadratic {
            let lead = self.sign(system, &fact.polynomial.coefficient(atom, 2))?;
            if lead.signs == Signs::ZERO {
                return self.without_lead(system, fact, atom, &lead).map(Some);
            }
            let Some(side) = lead.side().filter(|_| lead.is_strict()) else {
                return Ok(Some(sharpen(&lead)));
            };
            let t = fact.polynomial.derivative(atom).scaled(&fraction(1, 2));
            let gap = self.product(&fact.polynomial, &lead.polynomial)?;
            let discriminant = &self.product(&t, &t)? - &gap;
            let gap = Fact::sum_to(gap, vec![fact.by(1).times(&lead)]);
            let sign = match side {
                1 => self.sign(system, &discriminant)?,
                _ => {
                    Fact::sum_to(discriminant.clone(), vec![Part::square(Exact::ONE, t.clone()), gap.by(-1)])
                }
            };
            if side == 1 && sign.signs == Signs::NEGATIVE {
                continue;
            } else if sign.signs.meets(Signs::NEGATIVE) {
                return Ok(Some(Move::Split(discriminant, Signs::NON_NEGATIVE)));
            }
            rest.add(sign.clone())?;
            if facts.len() == 1 {
                continue;
            }
            let mut given = |_: &mut Self, _: Known| Some(sign.clone());
            let laws = ["sqrt", "sqrt_sign"]
                .map(|name| self.law(name, std::slice::from_ref(&discriminant), &mut given));
            let [Some(equation), Some(root)] = laws else { return Ok(None) };
            // This is (t - r)(t + r).
            let product = Fact::sum(vec![gap.by(1), equation.by(-1)]);
            let directions = match (side, self.sign(system, &t)?) {
                (1, t) => match t.side() {
                    Some(side) => vec![t.scaled(side)],
                    None => return Ok(Some(Move::Split(t.polynomial.clone(), Signs::NON_NEGATIVE))),
                },
                _ => [t.clone(), -&t].map(Fact::evident).to_vec(),
            };
            for t in directions {
                let wanted = (&t.polynomial - &root.polynomial).scaled(&side.into());
                let denial = Fact::suppose(wanted, Signs::DEFINED - fact.signs);
                // This is t + r, written so that its sign shows.
                let sum = match side {
                    1 => Fact::sum(vec![t.by(2), denial.by(-1)]),
                    _ => Fact::sum(vec![root.by(2), denial.by(-1)]),
                };
                let absurd = Fact::sum(vec![denial.by(side).times(&sum), product.by(-1)]);
                debug_assert!(absurd.is_absurd());
                rest.add(denial.denied_by(absurd))?;
            }
            [equation, root].into_iter().try_for_each(|fact| rest.add(fact))?;
        }
        Ok(Some(Move::Replace(rest)))
    }
}
