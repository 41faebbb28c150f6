//! A claim at one point, in exact arithmetic for as long as that stays rational.

mod location;

use inari::Interval;
pub use location::{Equation, Location, Root, Symbol};

use super::{
    Checker,
    fact::{Fact, Facts, and_truth},
};
use crate::{
    base::{
        Result,
        exact::{self, Exact},
        limits,
    },
    enclose,
    graph::{Node, Number, Op, Signs, Statement, Tape, Value},
};

/// Beyond this size a rational is only enclosed.
const MAX_BITS: usize = 2 * limits::BITS;
/// The work on rationals at one point, in squared 64-bit words, after which only short ones stay exact.
const EFFORT: usize = 200_000_000;

/// Evidence that the ranges and assumptions hold at a point.
#[derive(Clone, Debug)]
pub struct Example(Location);

impl Example {
    /// The centre of the location, which is only close to the example if that has roots.
    pub fn point(&self) -> &[Exact] {
        &self.0.centre
    }

    pub fn location(&self) -> &Location {
        &self.0
    }
}

/// Evidence that a claim is not true at a point.
#[derive(Clone, Debug)]
pub struct Witness {
    location: Location,
    failure: Failure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    False,
    /// The term is the operation that has no value, though its arguments have.
    Undefined(Option<Number>),
}

impl Witness {
    /// The centre of the location, which is only close to the witness if that has roots.
    pub fn point(&self) -> &[Exact] {
        &self.location.centre
    }

    pub fn location(&self) -> &Location {
        &self.location
    }

    pub fn failure(&self) -> Failure {
        self.failure
    }
}

/// What holds at a point. A condition's fact has the signs `TRUE`, `FALSE` or `UNDEFINED`, or several.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// The ranges and all assumptions together.
    pub assumed: Signs,
    /// The two ends of each range, and then each assumption.
    pub hypotheses: Vec<Signs>,
    pub shown: Signs,
    pub margin: Option<Fact>,
    pub lets: Vec<Fact>,
}

/// `point` has one value for each variable.
pub fn evaluate(statement: &Statement, point: &[Exact]) -> Result<Evaluation> {
    let mut statement = statement.clone();
    let margin =
        statement.sides().map(|(greater, lesser)| statement.terms.sub(greater, lesser)).transpose()?;
    let lets = statement.lets.iter().map(|(_, value)| *value);
    let values: Vec<Value> =
        lets.chain([Value::Condition(statement.show)]).chain(margin.map(Value::Number)).collect();
    let checker = Checker::without_box(Tape::with_values(&statement, &values), statement.clone().into());
    let facts = checker.facts_at(point, checker.tape.ops.len() as Node);
    let mut values = checker.tape.values.iter().map(|&node| facts[node]);
    Ok(Evaluation {
        assumed: checker.assumed(&facts),
        hypotheses: checker.tape.hypotheses.iter().map(|&node| facts[node].signs).collect(),
        lets: values.by_ref().take(statement.lets.len()).collect(),
        shown: values.next().map_or(Signs::ANY, |fact| fact.signs),
        margin: values.next(),
    })
}

impl Checker {
    pub fn confirm_example(&self, point: &[Exact]) -> Option<Example> {
        let facts = self.facts_at(point, self.tape.hypotheses_end);
        (point.len() == self.tape.variables() && self.assumed(&facts) == Signs::TRUE)
            .then(|| Example(point.into()))
    }

    /// The claim is "not assumed, or goal", and its negation is "assumed, and not goal".
    pub fn confirm_witness(&self, point: &[Exact]) -> Option<Witness> {
        let facts = self.facts_at(point, self.tape.goal_end);
        let failure = match and_truth(self.assumed(&facts), facts[self.tape.goal].signs.mirrored()) {
            _ if point.len() != self.tape.variables() => return None,
            Signs::TRUE => Failure::False,
            Signs::UNDEFINED => Failure::Undefined(self.first_undefined(&facts)),
            _ => return None,
        };
        Some(Witness { location: point.into(), failure })
    }

    fn assumed(&self, facts: &Facts) -> Signs {
        self.tape.hypotheses.iter().fold(Signs::TRUE, |all, &node| and_truth(all, facts[node].signs))
    }

    /// Follows undefined arguments down from the claim, past those of branches that are not taken.
    fn first_undefined(&self, facts: &Facts) -> Option<Number> {
        let is_undefined = |node: &Node| facts[*node].signs == Signs::UNDEFINED;
        let mut node = self.tape.hypotheses.iter().copied().chain([self.tape.goal]).find(is_undefined)?;
        loop {
            let next = match self.tape.op(node) {
                Op::If(condition, a, _) if facts[condition].signs == Signs::TRUE => Some(a),
                Op::If(condition, _, b) if facts[condition].signs == Signs::FALSE => Some(b),
                op => op.arguments().into_iter().find(is_undefined),
            };
            let Some(next) = next else { break };
            node = next;
        }
        self.tape.origins.iter().find(|origin| origin.0 == node).map(|origin| origin.1)
    }

    fn facts_at(&self, point: &[Exact], end: Node) -> Facts {
        self.values_at(point, end).0
    }

    /// The facts about the nodes below `end`, and the values of those that are known exactly.
    pub fn values_at(&self, point: &[Exact], end: Node) -> (Facts, Vec<Option<Exact>>) {
        let mut facts = Facts::unknown(self.tape.ops.len());
        let mut values: Vec<Option<Exact>> = Vec::with_capacity(end as usize);
        let mut effort = EFFORT;
        for node in 0..end {
            let op = self.tape.op(node);
            let max_bits = if effort > 0 { MAX_BITS } else { 256 };
            let value = match op {
                Op::Variable => point.get(node as usize).cloned(),
                _ => self.exact_result(&facts, &values, op, max_bits),
            };
            effort =
                effort.saturating_sub(value.as_ref().map_or(0, |value| (exact::bits(value) / 64).pow(2)));
            let value = value.filter(|value| exact::bits(value) <= max_bits);
            let fact = match (&value, op) {
                (Some(value), _) => Fact::new(enclose::rational(value), Signs::of(value.cmp(&Exact::ZERO))),
                (None, Op::Apply(f, a))
                    if values[a as usize].as_ref().is_some_and(|x| !f.is_defined_at(x)) =>
                {
                    Fact::new(Interval::EMPTY, Signs::UNDEFINED)
                }
                _ => self.result(&facts, op),
            };
            // A defined number in a range of one point is that point, as 0 times a root is.
            let pinned = || Exact::try_from(fact.range.inf()).ok();
            let value = value.or_else(|| (fact.is_defined() && fact.range.is_singleton()).then(pinned)?);
            values.push(value);
            // Nothing is assumed here, so nothing can be contradicted.
            let _ = facts.derive(node, fact);
        }
        (facts, values)
    }

    fn exact_result(
        &self,
        facts: &Facts,
        values: &[Option<Exact>],
        op: Op,
        max_bits: usize,
    ) -> Option<Exact> {
        let value =
            |node: Node| values[node as usize].as_ref().filter(|value| exact::bits(value) <= max_bits);
        Some(match op {
            Op::Constant(index) => self.tape.constants[index as usize].clone(),
            Op::Neg(a) => -value(a)?.clone(),
            Op::Add(a, b) => value(a)? + value(b)?,
            Op::Sub(a, b) => value(a)? - value(b)?,
            Op::Scale(a, b) | Op::Mul(a, b) => value(a)? * value(b)?,
            Op::Div(a, b) => value(a)? / value(b).filter(|divisor| !divisor.is_zero())?,
            Op::Min(a, b, switch) | Op::Max(a, b, switch)
                if facts[a].is_defined() && facts[b].is_defined() =>
            {
                let exact_order = value(a).zip(value(b)).map(|(x, y)| if x >= y { (a, b) } else { (b, a) });
                let (greater, lesser) = exact_order.or_else(|| facts.greater_and_lesser(a, b, switch))?;
                value(if matches!(op, Op::Min(..)) { lesser } else { greater })?.clone()
            }
            Op::Apply(function, a) => function.rational_value(value(a)?, max_bits)?,
            Op::If(condition, a, _) if facts[condition].signs == Signs::TRUE => value(a)?.clone(),
            Op::If(condition, _, b) if facts[condition].signs == Signs::FALSE => value(b)?.clone(),
            _ => return None,
        })
    }
}
