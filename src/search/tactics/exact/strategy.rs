//! The order in which the methods are tried on a system, cheapest first.

use super::{
    fact::Fact,
    given::Approach,
    methods::{cones::Start, elimination::Move},
    prover::{End, Flow, Prover},
    system::System,
};
use crate::trusted::{checker::exact::Known, graph::Signs};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Only the methods that take about a millisecond.
    Glance,
    /// The costly methods take turns, with growing budgets.
    Contest,
    /// One of them is elimination, which goes on for as long as it can before they compete again.
    Eliminating,
}

#[derive(Clone, Copy)]
enum Method {
    Elimination,
    Centred,
    Cones(Start),
    AsGiven(Approach),
    Products { extra_degree: u32 },
    Squares { extra_degree: u32, pairs: bool },
    SquaresOffOrigin,
}

/// Each with its share of a round, in quarters.
const METHODS: [(Method, u64); 15] = [
    (Method::Products { extra_degree: 0 }, 4),
    (Method::Cones(Start::Constraints), 8),
    (Method::AsGiven(Approach::Cones), 40),
    (Method::Elimination, 12),
    (Method::Squares { extra_degree: 0, pairs: false }, 8),
    (Method::Centred, 12),
    (Method::AsGiven(Approach::Sorted), 16),
    (Method::Cones(Start::Origin), 4),
    (Method::Squares { extra_degree: 0, pairs: true }, 4),
    (Method::Products { extra_degree: 1 }, 2),
    (Method::Squares { extra_degree: 1, pairs: true }, 2),
    (Method::Squares { extra_degree: 2, pairs: false }, 2),
    (Method::SquaresOffOrigin, 2),
    (Method::Products { extra_degree: 2 }, 1),
    (Method::Squares { extra_degree: 2, pairs: true }, 1),
];

const GLANCE: u64 = 4_000;

/// Most premises are plain to see, and many of those that are tried are false.
pub const UNITS_OF_A_PREMISE: u64 = 1_000;

impl Prover<'_, '_> {
    pub fn refute(&mut self, mut system: System, stage: Stage) -> Flow {
        self.complete_squares(&mut system)?;
        self.simplify(&mut system)?;
        if self.complete_squares(&mut system)? {
            self.simplify(&mut system)?;
        }
        if system.degree() <= 2 && system.atoms().len() <= 2 {
            self.within(GLANCE / 4, |prover| prover.products(&system, system.degree(), false))?;
        }
        self.on_lines(&system, if stage == Stage::Glance { GLANCE } else { u64::MAX })?;
        self.within(GLANCE, |prover| prover.dominant_quadratic(&system))?;
        self.within(GLANCE, |prover| prover.products(&system, system.degree().min(2), true))?;
        if stage == Stage::Glance {
            return Ok(());
        }
        if let Some(unequal) = system.needed().find(|fact| fact.signs == Signs::NON_ZERO) {
            return self.make(&system, Move::Split(unequal.polynomial.clone(), Signs::POSITIVE), stage);
        }
        let next = self.next_move(&system)?;
        match next {
            Some(next) if stage == Stage::Eliminating => self.make(&system, next, stage),
            _ => self.contest(&system, next),
        }
    }

    /// A fact with these signs, from one of the systems or from a short search on the last.
    pub fn show(&mut self, systems: &[&System], wanted: Known, units: u64) -> Option<Fact> {
        for system in systems {
            let sign = self.sign(system, &wanted.polynomial).ok()?;
            if sign.signs.is_within(wanted.signs) {
                return Some(sign);
            }
            if !sign.signs.meets(wanted.signs) {
                return None;
            }
        }
        let known = *systems.last()?;
        let denial = Fact::suppose(wanted.polynomial, Signs::DEFINED - wanted.signs);
        let refute = |prover: &mut Prover| {
            // Facts about later atoms are of no help, and would only slow the search.
            let mut system = known.clone();
            let last = denial.polynomial.last_atom();
            system.take(|c| {
                c.fact.signs != Signs::ZERO
                    && c.fact.polynomial.last_atom() > last
                    && c.fact.polynomial.degree() > 1
            });
            prover.refute(system.with(denial.clone())?, Stage::Glance)
        };
        match self.within(units, refute) {
            Err(End::Absurd(absurd)) => Some(denial.denied_by(absurd)),
            _ => None,
        }
    }

    fn make(&mut self, system: &System, next: Move, stage: Stage) -> Flow {
        match next {
            Move::Replace(system) => self.deeper(|prover| prover.refute(system, stage)),
            Move::Split(polynomial, signs) => {
                self.split(polynomial, signs, &mut |prover, case| prover.refute(system.with(case)?, stage))
            }
        }
    }

    fn contest(&mut self, system: &System, next: Option<Move>) -> Flow {
        let (mut methods, mut units) = (METHODS.to_vec(), 500u64);
        while !methods.is_empty() {
            let (mut unfinished, is_last) = (Vec::new(), units >= self.left());
            for (method, share) in methods {
                if !self.within(units.saturating_mul(share), |prover| prover.run(method, system, &next))? {
                    unfinished.push((method, share));
                }
            }
            if is_last && !unfinished.is_empty() {
                return Err(End::Spent);
            }
            (methods, units) = (unfinished, units.saturating_mul(4));
        }
        Ok(())
    }

    fn run(&mut self, method: Method, system: &System, next: &Option<Move>) -> Flow {
        let degree = system.degree().max(2);
        match method {
            Method::Elimination => {
                next.clone().map_or(Ok(()), |next| self.make(system, next, Stage::Eliminating))
            }
            Method::Centred => self
                .centred(system)?
                .map_or(Ok(()), |moved| self.make(system, Move::Replace(moved), Stage::Contest)),
            Method::Cones(_) if system.equations().next().is_some() => Ok(()),
            Method::Cones(start) => self.cones(system, start),
            Method::AsGiven(approach) => self.as_given(approach),
            Method::Products { extra_degree } => {
                self.products(system, degree + extra_degree, degree + extra_degree == 2)
            }
            Method::Squares { extra_degree, pairs } => {
                self.sums_of_squares(system, degree + extra_degree, pairs)
            }
            Method::SquaresOffOrigin => self.squares_off_origin(system),
        }
    }
}
