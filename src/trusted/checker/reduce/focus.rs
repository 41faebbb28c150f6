//! An area as a claim of its own, without the choices that are decided there.
//!
//! The new claim's ranges are the area's box, and the area's cases join its assumptions. What is dropped is
//! decided by those and by the hypotheses that are single comparisons, so a bad point of the area stays one.

use inari::Interval;

use super::formula::{condition, has_sign, number, term_of, term_of_integral};
use crate::trusted::{
    base::{Result, exact::Exact},
    checker::{Area, Checker, Fact, Facts, leaf::enter_box},
    graph::{End, Function, Node, Op, Signs, Statement, Term, Terms, Value, Variable},
};

impl Checker {
    pub fn focus(&self, area: &Area) -> Result<Statement> {
        self.focus_with(area, |_, _, term| Ok(term))
    }

    /// `finish` gets the terms of the earlier nodes and that of the next, and has the last word on the latter.
    pub(super) fn focus_with(
        &self,
        area: &Area,
        finish: impl Fn(&mut Terms, &[Value], Value) -> Result<Value>,
    ) -> Result<Statement> {
        let (ranges, place) = (self.reach(area), &self.statement.place);
        let mut facts = Facts::unknown(self.tape.ops.len());
        // A hypothesis that is one comparison says as much as a case does.
        let as_case = |&node: &Node| match self.tape.op(node) {
            Op::Test(switch, signs) => Some((switch, signs | Signs::UNDEFINED)),
            _ => None,
        };
        let mut cases = self.tape.hypotheses.iter().filter_map(as_case).chain(area.cases().iter().copied());
        // A contradiction means that the area has no bad point, and then any claim will do.
        let _ = enter_box(&mut facts, &ranges)
            .and_then(|()| cases.try_for_each(|(node, signs)| facts.restrict(node, Fact::with_signs(signs))))
            .and_then(|()| self.forward(&mut facts, 0..self.tape.ops.len() as Node));

        // A goal that a hypothesis denies still says what is to be shown.
        let shown = if let Op::Not(inner) = self.tape.op(self.tape.goal) { inner } else { self.tape.goal };
        let (mut terms, mut image) = (Terms::default(), Vec::<Value>::with_capacity(self.tape.ops.len()));
        for (node, &op) in (0..).zip(&self.tape.ops) {
            let term = match (op, decided(&facts, node, op).filter(|_| node != shown)) {
                (Op::Variable, _) => terms.variable(node as usize)?.into(),
                (Op::Constant(index), _) => {
                    terms.constant(self.tape.constants[index as usize].clone())?.into()
                }
                (Op::Sum(index), _) => terms.long_sum(&self.tape.sums[index as usize], place)?.into(),
                (Op::Integral(index), _) => {
                    term_of_integral(&mut terms, &self.tape.integrals[index as usize], &image, place)?
                }
                (_, Some(Decided::Argument(argument))) => image[argument as usize],
                (_, Some(Decided::Op(op))) => term_of(&mut terms, op, &image, place)?,
                // As a quotient it has the same domain, and an edge that a proof can name.
                (Op::Apply(Function::Tan, a), _) if !facts[node].is_defined() => {
                    let angle = number(image[a as usize])?;
                    let (sine, cosine) = (
                        terms.apply(Function::Sin, angle, place)?,
                        terms.apply(Function::Cos, angle, place)?,
                    );
                    terms.div(sine, cosine, place)?.into()
                }
                _ => term_of(&mut terms, op, &image, place)?,
            };
            image.push(finish(&mut terms, &image, term)?);
        }

        let mut pending = Vec::new();
        for &node in &self.tape.hypotheses {
            pending.push(match as_case(&node) {
                Some((switch, signs)) => has_sign(&mut terms, number(image[switch as usize])?, signs)?,
                None => condition(image[node as usize])?,
            });
        }
        for &(node, signs) in area.cases() {
            pending.push(has_sign(&mut terms, number(image[node as usize])?, signs)?);
        }
        // An `and` is false where one of its parts is.
        let (mut assumptions, mut is_seen) = (Vec::new(), vec![false; terms.list().len()]);
        pending.reverse();
        while let Some(assumption) = pending.pop() {
            match terms[assumption] {
                _ if std::mem::replace(&mut is_seen[assumption.index()], true) => {}
                Term::And(a, b) => pending.extend([b, a]),
                Term::Truth(true) => {}
                _ => assumptions.push(assumption),
            }
        }

        let mut variables = Vec::new();
        for (variable, range) in self.statement.variables.iter().zip(ranges) {
            let mut end = |at: f64| Exact::try_from(at).ok().map(|at| terms.constant(at)).transpose();
            let range = [end(range.inf())?, end(range.sup())?].map(|end| end.and_then(End::closed));
            variables.push(Variable { range, ..variable.clone() });
        }
        let (id, place, show) =
            (self.statement.id.clone(), place.clone(), condition(image[self.tape.goal as usize])?);
        let (dialect, lets, haves) = (self.statement.dialect, Vec::new(), Vec::new());
        Ok(Statement { id, place, dialect, terms, variables, lets, assumptions, haves, show })
    }

    /// The area's box, and all that lies beyond the open faces that it touches.
    pub(crate) fn reach(&self, area: &Area) -> Vec<Interval> {
        let reach = |(part, whole): (&Interval, &Interval)| {
            let end =
                |at: f64, face: f64, beyond: f64| if self.has_open_faces && at == face { beyond } else { at };
            let ends = (
                end(part.inf(), whole.inf(), f64::NEG_INFINITY),
                end(part.sup(), whole.sup(), f64::INFINITY),
            );
            Interval::try_from(ends).unwrap_or(Interval::ENTIRE)
        };
        area.ranges().iter().zip(&self.bounding_box).map(reach).collect()
    }
}

enum Decided {
    Argument(Node),
    Op(Op),
}

/// Something simpler that has the node's value, and is undefined where the node is.
fn decided(facts: &Facts, node: Node, op: Op) -> Option<Decided> {
    Some(match (op, facts[node].signs) {
        (Op::Test(..), truth @ (Signs::TRUE | Signs::FALSE)) => Decided::Op(Op::Truth(truth == Signs::TRUE)),
        (Op::Min(a, b, switch) | Op::Max(a, b, switch), _) => {
            let (greater, lesser) = facts.greater_and_lesser(a, b, switch)?;
            let (taken, dropped) =
                if matches!(op, Op::Min(..)) { (lesser, greater) } else { (greater, lesser) };
            facts[dropped].is_defined().then_some(Decided::Argument(taken))?
        }
        (Op::Apply(Function::Abs, a), _) if !facts[a].signs.meets(Signs::NEGATIVE) => Decided::Argument(a),
        (Op::Apply(Function::Abs, a), _) if !facts[a].signs.meets(Signs::POSITIVE) => Decided::Op(Op::Neg(a)),
        _ => return None,
    })
}
