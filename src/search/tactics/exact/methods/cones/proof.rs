//! From a subdivision whose simplices are all closed to an absurd fact.
//!
//! Each step is taken on as large a simplex as it holds on, since a norm's identity is costly to check.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{
    bridge::Bridge,
    cuts::Target,
    horner,
    norms::{Multiple, Node, Premise, Shape, ways},
    simplex::{Cut, Goal, Subdivision},
};
use crate::{
    search::{
        budget::{Deadline, costs::FUEL_PER_UNIT},
        tactics::exact::{
            algebra::{collect_debt, numbers::fraction, owe},
            fact::{Fact, Part},
        },
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Fuel, Polynomial},
        graph::Signs,
    },
};

/// The search does the checker's arithmetic and some more. Beyond this the checker would reject the step.
const MAX_UNITS: u64 = Fuel::STEP.0 / FUEL_PER_UNIT / 4 * 5;

/// A simplex, with the facts that hold in it.
struct Frame<'a> {
    at: usize,
    sides: Vec<Fact>,
    outer: Option<&'a Frame<'a>>,
    shown: RefCell<FxHashMap<Goal, Fact>>,
}

struct Writer<'a> {
    subdivision: &'a Subdivision<'a>,
    deadline: Deadline<'a>,
    spent: u64,
}

/// It is `None` if the proof is too long or the time is up. The budget does not end it, but pays afterwards.
pub fn absurdity(
    subdivision: &Subdivision,
    sides: Vec<Fact>,
    targets: &[Target],
    deadline: Deadline,
) -> Option<Fact> {
    let mut writer = Writer { subdivision, deadline, spent: 0 };
    let absurd = writer.refute(&Frame { at: 0, sides, outer: None, shown: RefCell::default() }, targets);
    owe(writer.spent * FUEL_PER_UNIT);
    absurd
}

impl Writer<'_> {
    fn refute(&mut self, frame: &Frame, targets: &[Target]) -> Option<Fact> {
        match targets.iter().find(|target| self.holds(frame.at, target.goal)) {
            Some(target) => self.contradict(frame, target.goal, &target.fact),
            None => self.in_parts(frame, &mut |writer, part| writer.refute(part, targets)),
        }
    }

    /// Whether the goal is shown on the simplex, or on all its parts.
    fn holds(&self, at: usize, goal: Goal) -> bool {
        owe(20);
        let cut = &self.subdivision.simplices[at].cut;
        self.subdivision.is_shown(at, goal)
            || cut.as_ref().is_some_and(|(_, parts)| parts.iter().all(|&part| self.holds(part, goal)))
    }

    /// Cases on the simplex's cut, each of which `case` finds absurd.
    fn in_parts(
        &mut self,
        frame: &Frame,
        case: &mut dyn FnMut(&mut Self, &Frame) -> Option<Fact>,
    ) -> Option<Fact> {
        let (Cut { greater, lesser, ratio }, parts) = self.subdivision.simplices[frame.at].cut.as_ref()?;
        let part = |at: usize, place: usize, side: Fact| {
            let mut sides = frame.sides.clone();
            sides[place] = side;
            Frame { at, sides, outer: Some(frame), shown: RefCell::default() }
        };
        let difference = &frame.sides[*greater].polynomial - &frame.sides[*lesser].polynomial.scaled(ratio);
        let supposition = Fact::suppose(difference, Signs::NON_NEGATIVE);
        let absurd = case(self, &part(parts[0], *greater, supposition.clone()))?;
        if !absurd.rests_on(&supposition) {
            return Some(absurd);
        }
        case(self, &part(parts[1], *lesser, supposition.denied_by(absurd).scaled(Exact::NEG_ONE / ratio)))
    }

    /// `denial` says that the goal, which holds on the simplex, is false.
    fn contradict(&mut self, frame: &Frame, goal: Goal, denial: &Fact) -> Option<Fact> {
        match self.in_one_step(frame, goal)? {
            Some(fact) => Some(fact.and(denial)),
            None => self.in_parts(frame, &mut |writer, part| writer.contradict(part, goal, denial)),
        }
    }

    fn show(&mut self, frame: &Frame, goal: Goal) -> Option<Fact> {
        if let Some(fact) = self.in_one_step(frame, goal)? {
            return Some(fact);
        }
        let denial = self.denial(goal);
        let fact = denial.denied_by(self.contradict(frame, goal, &denial)?);
        frame.shown.borrow_mut().insert(goal, fact.clone());
        Some(fact)
    }

    fn denial(&self, (node, wanted): Goal) -> Fact {
        Fact::suppose(self.subdivision.norms.polynomial(node).clone(), Signs::DEFINED - wanted)
    }

    fn show_multiple(&mut self, frame: &Frame, multiple: &Multiple, wanted: Signs) -> Option<Fact> {
        let rest = self.show(frame, (multiple.node, multiple.needs(wanted)?))?;
        Some(Fact::sum(vec![multiple.factor.by(1).times(&rest)]))
    }

    /// The inner `None` tells that the goal has different reasons in the parts of the simplex.
    fn in_one_step(&mut self, frame: &Frame, goal: Goal) -> Option<Option<Fact>> {
        self.spent += collect_debt();
        if self.spent > MAX_UNITS || self.deadline.reached().is_some() {
            return None;
        }
        let subdivision = self.subdivision;
        if let Some(outer) = frame.outer.filter(|outer| subdivision.is_shown(outer.at, goal)) {
            return self.in_one_step(outer, goal);
        }
        let mut frames = std::iter::successors(Some(frame), |frame| frame.outer);
        if let Some(fact) = frames.find_map(|frame| frame.shown.borrow().get(&goal).cloned()) {
            return Some(Some(fact));
        }
        let (node, wanted) = goal;
        let polynomial = subdivision.norms.polynomial(node);
        let fact = match subdivision.norms.known_shape(node)? {
            Shape::Plain => {
                let cover = subdivision.simplices[frame.at].covers.get(&goal);
                cover.map(|cover| horner::sum(polynomial, cover, &frame.sides))
            }
            Shape::Choice(options) => {
                match options.iter().find(|&&option| self.holds(frame.at, (option, wanted))) {
                    Some(&option) => Some(self.show(frame, (option, wanted))?),
                    None => None,
                }
            }
            Shape::Sum { .. } if let Some(bridge) = subdivision.simplices[frame.at].bridges.get(&goal) => {
                Some(self.show_bridged(frame, goal, bridge)?)
            }
            Shape::Rewritten { divisor, rest, gap, .. } => {
                let product = Fact::sum(vec![self.show_multiple(frame, rest, wanted)?.by(1), gap.by(1)]);
                let is_one = divisor.polynomial.is_constant();
                Some(if is_one { product } else { product.over(divisor, polynomial.clone()) })
            }
            Shape::Sum { parts } => {
                let is_open = |way: &Vec<_>| way.iter().all(|&premise| self.grants(frame.at, node, premise));
                match ways(parts.len(), wanted).into_iter().find(is_open) {
                    Some(way) => Some(self.show_sum(frame, goal, parts, &way)?),
                    None => None,
                }
            }
        };
        frame.shown.borrow_mut().extend(fact.clone().map(|fact| (goal, fact)));
        Some(fact)
    }

    fn grants(&self, at: usize, node: Node, premise: Premise) -> bool {
        self.subdivision.norms.known_subject(node, premise).is_some_and(|(subject, signs)| {
            subject.needs(signs).is_some_and(|needed| self.holds(at, (subject.node, needed)))
        })
    }

    fn show_bridged(&mut self, frame: &Frame, goal: Goal, bridge: &Bridge) -> Option<Fact> {
        let [y, mended, squares] =
            bridge.each_ref().map(|(subject, signs)| self.show_multiple(frame, subject, *signs));
        let denial = self.denial(goal);
        // These are y - b and y + b, which would have opposite signs.
        let difference = Fact::sum(vec![denial.by(1), mended?.by(-1)]);
        let sum = Fact::sum(vec![y?.by(2), difference.by(-1)]);
        owe(60 * (difference.polynomial.len() * sum.polynomial.len()) as u64);
        let terms = vec![difference.by(1).times(&sum), squares?.by(-1)];
        Some(denial.denied_by(Fact::sum_to(Polynomial::default(), terms)))
    }

    fn show_sum(
        &mut self,
        frame: &Frame,
        goal: Goal,
        parts: &[(Polynomial, Multiple)],
        way: &[Premise],
    ) -> Option<Fact> {
        let mut premises = Vec::new();
        for &premise in way {
            let (subject, signs) = self.subdivision.norms.known_subject(goal.0, premise)?;
            premises.push(self.show_multiple(frame, subject, signs)?);
        }
        let [Premise::Part(at, _), Premise::Norm(_)] = *way else {
            return Some(Fact::sum(premises.iter().map(|premise| premise.by(1)).collect()));
        };
        let (part, norm, denial) = (&premises[0], &premises[1], self.denial(goal));
        // With x for the part, this is x - y or 2x - y - z. It has the sign that the sum was to have.
        let conjugate = Fact::sum(vec![part.by(parts.len()), denial.by(-1)]);
        owe(60 * (conjugate.polynomial.len() * denial.polynomial.len()) as u64);
        let terms = if parts.len() == 2 {
            vec![denial.by(1).times(&conjugate), norm.by(if at == 0 { -1 } else { 1 })]
        } else {
            let others = &parts[(at + 1) % 3].0 - &parts[(at + 2) % 3].0;
            vec![
                Part::number(fraction(1, 4)).times_power(&conjugate, 2).times(&denial),
                Part::square(fraction(3, 4), others).times(&denial),
                norm.by(-1),
            ]
        };
        Some(denial.denied_by(Fact::sum_to(Polynomial::default(), terms)))
    }
}
