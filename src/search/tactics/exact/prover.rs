//! The budget of one leaf, its case splits, and the signs that take no search.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    algebra::{self, factor},
    fact::{Fact, Part, Reason},
    given::Given,
    system::System,
};
use crate::{
    search::budget::{Budget, Deadline},
    trusted::{
        checker::{
            self,
            exact::{Atom, Fuel, Known, LAWS, Line, Polynomial, Ring},
        },
        graph::Signs,
    },
};

/// Why a method ends early. One that returns `Ok` has found nothing, and would not with more budget.
pub enum End {
    Absurd(Fact),
    /// The constraints seem to have a solution, so no method can succeed.
    Open,
    Spent,
}

pub type Flow<T = ()> = Result<T, End>;

/// Case splits inside each other, which bounds the stack.
const MAX_DEPTH: usize = 300;

pub struct Prover<'a, 'e> {
    /// Without one, atoms are plain unknowns.
    pub ring: Option<Ring<'a>>,
    /// The leaf's system before it was simplified. It is `None` while a method works on it.
    pub given: Option<Given>,
    budget: &'a mut Budget<'e>,
    spent: u64,
    limit: u64,
    depth: usize,
    factors: FxHashMap<Polynomial, Rc<[(Polynomial, usize)]>>,
}

impl<'a, 'e> Prover<'a, 'e> {
    pub fn new(ring: Option<Ring<'a>>, budget: &'a mut Budget<'e>) -> Self {
        Self {
            ring,
            given: None,
            limit: budget.left(),
            budget,
            spent: 0,
            depth: 0,
            factors: FxHashMap::default(),
        }
    }

    /// Pays for these units and for the algebra so far.
    pub fn spend(&mut self, units: u64) -> Flow {
        let units = units + algebra::collect_debt();
        self.spent += units;
        if self.budget.spend(units).is_err() || self.spent >= self.limit { Err(End::Spent) } else { Ok(()) }
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub fn deadline(&self) -> Deadline<'e> {
        self.budget.deadline()
    }

    /// Refuses work that could not be finished, before it starts.
    pub fn afford(&mut self, units: u64) -> Flow {
        self.spend(0)?;
        if units < self.left() { Ok(()) } else { Err(End::Spent) }
    }

    /// The product, unless it would take more than is left or too long to interrupt.
    pub fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Flow<Polynomial> {
        let pairs = (a.len() * b.len()) as u64;
        self.afford(if pairs > 300_000 || a.degree() + b.degree() > 2_000 { u64::MAX } else { pairs / 8 })?;
        Ok(a * b)
    }

    /// Runs a method on a part of the budget, and tells whether it came to its end.
    pub fn within(&mut self, units: u64, method: impl FnOnce(&mut Self) -> Flow) -> Flow<bool> {
        let outer = self.limit;
        self.limit = outer.min(self.spent.saturating_add(units));
        let result = method(self);
        self.limit = outer;
        match result {
            Err(End::Spent) => self.spend(1).map(|()| false),
            result => result.map(|()| true),
        }
    }

    /// Runs `case` where the polynomial has one of these signs, and then, if that mattered, where it has not.
    pub fn split(
        &mut self,
        polynomial: Polynomial,
        signs: Signs,
        case: &mut dyn FnMut(&mut Self, Fact) -> Flow,
    ) -> Flow {
        let supposition = Fact::suppose(polynomial, signs);
        self.deeper(|prover| match case(prover, supposition.clone()) {
            Err(End::Absurd(absurd)) if absurd.rests_on(&supposition) => {
                case(prover, supposition.denied_by(absurd))
            }
            result => result,
        })
    }

    pub fn deeper(&mut self, method: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.depth += 1;
        let result = if self.depth <= MAX_DEPTH { method(self) } else { Ok(()) };
        self.depth -= 1;
        result
    }

    /// Whether the atom is a plain unknown, or a name that stands in for one.
    pub fn is_variable(&self, atom: usize) -> bool {
        match self.ring.as_ref().map(|ring| &ring.atoms()[atom].0) {
            None | Some(Atom::Node(_)) => true,
            Some(Atom::Name(value)) => {
                let mut linear = value.terms().iter().filter(|term| term.0.iter().sum::<u16>() == 1);
                linear.all(|term| self.is_variable(term.0.len() - 1))
            }
            Some(_) => false,
        }
    }

    pub fn is_of_variables(&self, fact: &Fact) -> bool {
        fact.polynomial.atoms().into_iter().all(|atom| self.is_variable(atom))
    }

    pub fn factors(&mut self, polynomial: &Polynomial) -> Rc<[(Polynomial, usize)]> {
        if !self.factors.contains_key(polynomial) {
            self.factors.insert(polynomial.clone(), factor::factors(polynomial).into());
        }
        self.factors[polynomial].clone()
    }

    /// Runs one of the ring's operations on the fuel that the budget has left.
    pub fn in_ring<T>(&mut self, work: impl FnOnce(&mut Ring<'a>) -> Option<T>) -> Option<T> {
        let fuel =
            self.left().saturating_mul(crate::search::budget::costs::FUEL_PER_UNIT).min(Fuel::STEP.0 / 4);
        let ring = self.ring.as_mut()?;
        ring.fuel = Fuel(fuel);
        let result = work(ring);
        algebra::owe(100 + 2 * (fuel - ring.fuel.0));
        result
    }

    /// A law's conclusion, from the premises that `prove` finds.
    pub fn law(
        &mut self,
        name: &str,
        arguments: &[Polynomial],
        prove: &mut dyn FnMut(&mut Self, Known) -> Option<Fact>,
    ) -> Option<Fact> {
        let law = LAWS.iter().position(|law| law.0 == name)?;
        let (_, needed, conclusion) = LAWS[law];
        let premise = |&sentence| {
            let known = self.in_ring(|ring| ring.sentence(sentence, arguments))?;
            prove(self, known)
        };
        let premises = needed.iter().map(premise).collect::<Option<_>>()?;
        let known = self.in_ring(|ring| ring.sentence(conclusion, arguments))?;
        Some(Fact::new(known, Reason::Law { law, arguments: arguments.to_vec(), premises }))
    }

    /// The signs that take no search. The fact is absurd instead if they contradict each other.
    pub fn sign(&self, system: &System, polynomial: &Polynomial) -> Flow<Fact> {
        let mut best = Fact::evident(polynomial.clone());
        if polynomial.is_constant() {
            return Ok(best);
        }
        let mut improve = |fact: Fact| {
            best = best.and(&fact);
            if best.is_absurd() { Err(End::Absurd(best.clone())) } else { Ok(()) }
        };
        system.signs_of(polynomial).into_iter().try_for_each(&mut improve)?;
        self.sign_of_terms(system, polynomial).into_iter().try_for_each(&mut improve)?;
        self.sign_of_range(polynomial).into_iter().try_for_each(&mut improve)?;
        Ok(best)
    }

    pub fn sign_of_range(&self, polynomial: &Polynomial) -> Option<Fact> {
        algebra::owe(30 * polynomial.len() as u64);
        let signs = checker::Fact::defined(self.ring.as_ref()?.range(polynomial)?).signs;
        let known = || Known { polynomial: polynomial.clone(), signs };
        (signs != Signs::DEFINED && !polynomial.is_constant())
            .then(|| Fact::new(known(), Reason::Given(Line::Range(polynomial.clone()))))
    }

    /// The sign that all terms share, by the signs of their atoms.
    fn sign_of_terms(&self, system: &System, polynomial: &Polynomial) -> Option<Fact> {
        let mut atoms: FxHashMap<usize, Option<Fact>> = FxHashMap::default();
        let (mut parts, mut signs) = (Vec::new(), Signs::NONE);
        for (monomial, value) in polynomial.terms() {
            let (mut part, mut halves) = (Part::number(value.clone()), monomial.clone());
            for (atom, half) in halves.iter_mut().enumerate().filter(|power| *power.1 > 0) {
                let own = || {
                    system
                        .signs_of(&Polynomial::atom(atom))
                        .into_iter()
                        .min_by_key(|f| f.signs.meets(Signs::ZERO))
                };
                match atoms.entry(atom).or_insert_with(own) {
                    Some(fact) => part = part.times_power(fact, std::mem::take(half).into()),
                    None if *half % 2 == 0 => *half /= 2,
                    None => return None,
                }
            }
            part.squared = halves.iter().any(|&half| half > 0).then(|| Polynomial::monomial(&halves));
            signs = signs | part.signs();
            (!Signs::NON_ZERO.is_within(signs) || polynomial.len() == 1).then(|| parts.push(part))?;
        }
        Some(Fact::sum_to(polynomial.clone(), parts))
    }
}
