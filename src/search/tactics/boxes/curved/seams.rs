//! An `if` has no model on a box that its seam runs through. A case on the seam gives each side one.

use crate::{
    search::symbolic::case,
    trusted::{
        checker::{
            Area, Fact, Split,
            curved::{Models, Slot, Step},
        },
        graph::{Node, Op, Signs, Tape},
    },
};

/// A model whose error is more than this share of its reach may only seem to cross the seam.
const BLURRED: f64 = 0.5;
/// Each case costs every later leaf an inequality.
const MAX_CASES: usize = 32;

/// What the models have made of an `if`.
pub enum Branch {
    Taken(Slot),
    Open,
}

/// `None` for any other step.
pub fn branch(step: &Step, models: &Models) -> Option<Branch> {
    let Step::Choice(Op::If(condition, ..), a, b, test) = *step else { return None };
    let truth = models.facts()?[condition].signs;
    let allows = |is_true: bool| {
        let Some((tested, signs)) = test else { return true };
        let wanted = if is_true { signs } else { Signs::DEFINED - signs };
        models.of(tested).is_none_or(|model| Fact::defined(model.range).signs.meets(wanted))
    };
    Some(match (truth.meets(Signs::TRUE) && allows(true), truth.meets(Signs::FALSE) && allows(false)) {
        (true, true) if a != b => Branch::Open,
        (true, _) => Branch::Taken(a),
        (false, _) => Branch::Taken(b),
    })
}

/// The case that decides an open `if`, or brings that nearer.
pub fn case_on(step: &Step, tape: &Tape, models: &Models, area: &Area) -> Option<Split> {
    let Step::Choice(Op::If(condition, ..), _, _, test) = *step else { return None };
    if let Some((tested, _)) = test {
        models.of(tested).filter(|model| model.error < BLURRED * model.reach())?;
    }
    let facts = models.facts().filter(|_| area.cases().len() < MAX_CASES)?;
    let is_open = |node: &Node| Signs::NON_ZERO.is_within(facts[*node].signs);
    let mut node = condition;
    let (switch, signs) = loop {
        match tape.op(node) {
            Op::Test(switch, signs) => break (switch, signs),
            op => node = op.arguments().into_iter().find(is_open)?,
        }
    };
    // An equation takes two cases, since "not 0" is no range.
    let signs = match signs {
        Signs::ZERO | Signs::NON_ZERO if facts[switch].signs.meets(Signs::NEGATIVE) => Signs::NEGATIVE,
        Signs::ZERO | Signs::NON_ZERO => Signs::POSITIVE,
        signs => signs,
    };
    let known = facts[switch].signs;
    (known.meets(signs) && known.meets(Signs::DEFINED - signs)).then(|| case(tape, switch, signs))?
}
