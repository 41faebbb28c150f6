//! A claim at one point. See `docs/points.md`.
//!
//! | File | Job |
//! |---|---|
//! | `location` | where the point is |
//! | `values` | each node there: exact while it is rational, and else enclosed to a given precision |
//! | `long_sum` | a sum of many constants, term by term |
//! | `members` | a leaf that tries each whole point of a box |
//! | `roots` | that a small box holds a solution of its equations |
//! | `ties`, `algebra` | that an irrational expression is exactly 0 there |
//! | `counterclaim` | a witness at constant terms, on the strength of a proof |

mod algebra;
mod counterclaim;
mod location;
mod long_sum;
mod members;
mod roots;
#[cfg(test)]
mod tests;
mod ties;
mod values;

use std::sync::Arc;

pub use location::{Equation, Location, Root, Symbol};
pub use members::Doubt;
pub(super) use values::Values;

use super::{
    Checker,
    fact::{Fact, Facts, and_truth},
};
use crate::trusted::{
    base::{Place, Result, exact::Exact, float_mode},
    graph::{Node, Number, Op, Proposition, Signs, Statement, Tape, Terms, Value, Variable},
};

/// The most bits that a number is enclosed to.
pub const POINT_BITS: u32 = 4096;
/// The precisions that are tried in turn. The first stands for plain floats.
const PRECISIONS: [u32; 5] = [0, 128, 384, 1280, POINT_BITS];
/// A precision is left out if its square times the number of nodes is more than this. A function counts 64 times.
const PRECISE_EFFORT: u64 = 1 << 34;

/// Evidence that the ranges and assumptions hold at a point.
#[derive(Clone, Debug)]
pub struct Example {
    claim: Proposition,
    location: Location,
}

impl Example {
    pub fn claim(&self) -> &Proposition {
        &self.claim
    }

    /// For a rule that has shown that the point says the same of another claim.
    pub(super) fn about(self, claim: Proposition) -> Self {
        Self { claim, ..self }
    }

    pub fn location(&self) -> &Location {
        &self.location
    }
}

/// Evidence that a claim is not true at a point.
#[derive(Clone, Debug)]
pub struct Witness {
    claim: Proposition,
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
    /// Whether it is about this very statement, and not about a smaller claim that was made from it.
    pub fn is_of(&self, statement: &Arc<Statement>) -> bool {
        self.claim.universal().is_some_and(|own| Arc::ptr_eq(own, statement))
    }

    pub fn claim(&self) -> &Proposition {
        &self.claim
    }

    /// For a rule that has shown that the point says the same of another claim.
    pub(super) fn about(self, claim: Proposition) -> Self {
        Self { claim, ..self }
    }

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
    evaluate_at(statement, &point.into())
}

/// What holds in all of the location's box. Its equations are not used.
pub fn evaluate_at(statement: &Statement, location: &Location) -> Result<Evaluation> {
    float_mode::check()?;
    let mut statement = statement.clone();
    let margin =
        statement.sides().map(|(greater, lesser)| statement.terms.sub(greater, lesser)).transpose()?;
    let lets = statement.lets.iter().map(|(_, value)| *value);
    let values: Vec<Value> =
        lets.chain([Value::Condition(statement.show)]).chain(margin.map(Value::Number)).collect();
    let checker = Checker::without_box(Tape::with_values(&statement, &values), statement.clone().into());
    let (tape, mut facts) = (&checker.tape, Facts::default());
    for bits in checker.precisions(POINT_BITS) {
        facts = checker.values_in_box(location, tape.ops.len() as Node, bits).facts;
        if tape.hypotheses.iter().chain(&tape.values).all(|&node| is_sharp(facts[node])) {
            break;
        }
    }
    let mut values = tape.values.iter().map(|&node| facts[node]);
    Ok(Evaluation {
        assumed: checker.assumed(&facts),
        hypotheses: tape.hypotheses.iter().map(|&node| facts[node].signs).collect(),
        lets: values.by_ref().take(statement.lets.len()).collect(),
        shown: values.next().map_or(Signs::ANY, |fact| fact.signs),
        margin: values.next(),
    })
}

/// The value of a number without variables, if it is found to be rational.
pub fn exact_value(terms: &Terms, number: Number, place: &Place) -> Result<Option<Exact>> {
    let statement = Statement::of_number(terms.clone(), number, Vec::new(), place)?;
    let checker = Checker::without_box(Tape::with_values(&statement, &[number.into()]), statement.into());
    // Reading a file must be quick.
    if !checker.tape.sums.is_empty() || !checker.tape.integrals.is_empty() {
        return Ok(None);
    }
    let node = checker.tape.values[0];
    let value = |bits| checker.values_in_box(&Location::default(), node + 1, bits).exact.pop().flatten();
    Ok(checker.precisions(POINT_BITS).find_map(value))
}

/// The signs that these numbers may have at a point, with a search for exact zeros among them.
pub(super) fn signs_at(
    terms: Terms,
    numbers: &[Number],
    point: &[Exact],
    place: &Place,
) -> Option<Vec<Signs>> {
    let variable = Variable { name: String::new(), place: place.clone(), range: [None; 2], is_index: false };
    let statement =
        Statement::of_number(terms, *numbers.first()?, vec![variable; point.len()], place).ok()?;
    let values: Vec<Value> = numbers.iter().map(|&number| number.into()).collect();
    let checker = Checker::without_box(Tape::with_values(&statement, &values), statement.into());
    // An inner integral would start a new count of work at each level.
    let is_plain = checker.tape.integrals.is_empty();
    let facts = is_plain
        .then(|| checker.values_in_box(&point.into(), checker.tape.ops.len() as Node, PRECISIONS[2]).facts)?;
    Some(checker.tape.values.iter().map(|&node| facts[node].signs).collect())
}

/// Whether more precision would gain little: the sign is known, and so are six digits if floats can hold them.
fn is_sharp(Fact { range, signs }: Fact) -> bool {
    let is_narrow = !range.is_common_interval() || range.wid() <= (1e-6 * range.mig()).max(1e-300);
    is_known(signs) && (is_narrow || signs == Signs::UNDEFINED)
}

fn is_known(signs: Signs) -> bool {
    [Signs::NEGATIVE, Signs::ZERO, Signs::POSITIVE, Signs::UNDEFINED].contains(&signs)
}

impl Checker {
    pub fn confirm_example_at(&self, location: &Location) -> Option<Example> {
        let truth = |facts: &Facts| self.assumed(facts);
        let facts = self.decide(location, self.tape.hypotheses_end, POINT_BITS, truth)?;
        (truth(&facts) == Signs::TRUE).then(|| Example {
            claim: Proposition::Universal(self.statement.clone()),
            location: location.clone(),
        })
    }

    pub fn confirm_witness(&self, point: &[Exact]) -> Option<Witness> {
        self.confirm_witness_at(&point.into(), POINT_BITS)
    }

    /// The claim is "not assumed, or goal", and its negation is "assumed, and not goal".
    ///
    /// With 0 for `max_bits`, what is not rational is enclosed in floats, which is quick.
    pub fn confirm_witness_at(&self, location: &Location, max_bits: u32) -> Option<Witness> {
        let truth = |facts: &Facts| and_truth(self.assumed(facts), facts[self.tape.goal].signs.mirrored());
        let facts = self.decide(location, self.tape.goal_end, max_bits, truth)?;
        let failure = match truth(&facts) {
            Signs::TRUE => Failure::False,
            Signs::UNDEFINED => Failure::Undefined(self.first_undefined(&facts)),
            _ => return None,
        };
        Some(Witness {
            claim: Proposition::Universal(self.statement.clone()),
            location: location.clone(),
            failure,
        })
    }

    /// Facts that hold at some point of the location, at the first precision that leaves `truth` one value.
    fn decide(
        &self,
        location: &Location,
        end: Node,
        max_bits: u32,
        truth: impl Fn(&Facts) -> Signs,
    ) -> Option<Facts> {
        float_mode::assert_standard();
        let facts = self.precisions(max_bits).filter_map(|bits| match location.roots.is_empty() {
            true => Some(self.values_in_box(location, end, bits).facts),
            false => self.facts_at_root(location, end, bits),
        });
        let is_point = location.centre.len() == self.tape.variables();
        is_point.then_some(facts)?.find(|facts| is_known(truth(facts)))
    }

    /// The operations, where one that sums a series counts 64 times.
    fn precise_work(&self) -> u64 {
        let is_series = |op: &Op| match op {
            Op::Apply(function, _) => function.exponent().is_none(),
            op => matches!(op, Op::Atan2(..)),
        };
        self.tape.ops.iter().map(|op| if is_series(op) { 64 } else { 1 }).sum()
    }

    fn precisions(&self, max_bits: u32) -> impl Iterator<Item = u32> {
        let nodes = self.precise_work();
        // An integral gains no digits beyond this.
        let max_bits = if self.tape.integrals.is_empty() { max_bits } else { max_bits.min(PRECISIONS[2]) };
        let is_allowed =
            move |&bits: &u32| bits <= max_bits && u64::from(bits).pow(2) * nodes <= PRECISE_EFFORT;
        PRECISIONS.into_iter().filter(is_allowed)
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
                op => self.tape.arguments(op).into_iter().find(is_undefined),
            };
            let Some(next) = next else { break };
            node = next;
        }
        self.tape.origins.iter().find(|origin| origin.0 == node).map(|origin| origin.1)
    }
}
