//! Plans that leave one inequality between terms that are smooth and defined, since only those have derivatives.

use super::{
    Goal,
    plan::{History, Plan},
};
use crate::{
    search::{
        budget::Budget,
        symbolic::{Side, Symbolic, case},
    },
    trusted::{
        checker::{Area, Checker, Split, Workspace, reduce::Reduction},
        graph::{Condition, Function, Node, Op, Relation, Signs, Term},
    },
};

/// A goal of more parts than this is left to the boxes.
const MAX_PARTS: usize = 64;

/// `None` if the claim has that shape already.
pub fn plan<'a>(terms: &'a Symbolic) -> Option<Plan<'a>> {
    if let Some(plan) = with_only_value(terms) {
        return Some(plan);
    }
    let in_case = || Plan::focus(Plan::Later(Box::new(|case, budget| in_case(terms.claim, case, budget))));
    Some(match first_kink(terms.claim) {
        Some(Kink::Decided) => Plan::focus(Plan::Prove),
        Some(Kink::Open(split)) => Plan::Split(split, Side::Lower, Box::new([in_case(), in_case()])),
        None => Plan::steps(simpler_goals(terms)?),
    })
}

/// If a variable of the goal has just one value, an equation says so, and the checker puts that in.
fn with_only_value<'a>(terms: &Symbolic) -> Option<Plan<'a>> {
    let show = terms.claim.statement().show;
    let ranges = terms.claim.bounding_box();
    let variable = terms.variables_in(show).into_iter().find(|&variable| ranges[variable].is_singleton())?;
    let given =
        terms.compare(terms.variable(variable), Relation::Equal, terms.constant(ranges[variable].inf()));
    Some(Plan::step(terms.have_where(given, show, &[]), Plan::focus(Plan::Prove), Plan::EASY))
}

/// If no sample of the whole claim lies in the case, the likeliest proof is that the case's condition fails.
fn in_case<'a>(whole: &Checker, case: &Checker, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = Symbolic::new(case)?;
    let (&condition, others) = case.statement().assumptions.split_last()?;
    let mut sampler = terms.sampler(condition);
    budget.spend(sampler.cost(200)).ok()?;
    let samples = terms.samples_where(others, whole.bounding_box(), 40);
    if samples.iter().any(|point| sampler.at(point).is_positive()) {
        return Some(Plan::Prove);
    }
    Some(Plan::FirstOf(vec![(0.5, Plan::steps([terms.have(terms.not(condition))])), (1.0, Plan::Prove)]))
}

/// An algebraic goal has nothing for a derivative to work on. If it fails, an assumption that has may be shown to fail.
pub fn contrapositive<'a>(goal: Goal) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let is_algebraic = |number| terms.applications(number).all(|(function, _)| super::is_algebraic(function));
    let is_bound = |number| terms.variables_in(number).into_iter().all(|x| terms.root(number, x).is_some());
    let has_function = |&one: &Condition| {
        terms.comparison(one).is_some_and(|(number, _)| !is_algebraic(number) && !is_bound(number))
    };
    let mut assumptions = terms.claim.statement().assumptions.iter().copied();
    let denied = assumptions.rfind(has_function).filter(|_| is_algebraic(goal.margin))?;
    let step = terms.have_where(terms.not(goal.of(goal.margin)), terms.not(denied), &[]);
    (!goal.history.is_contraposed)
        .then(|| Plan::steps([step]).after(History { is_contraposed: true, ..goal.history }))
}

/// A choice, or an edge of a domain.
enum Kink {
    /// A focus removes it.
    Decided,
    Open(Split),
}

/// The innermost one in the goal. A bound on a variable goes before it, since that often decides the others.
fn first_kink(claim: &Checker) -> Option<Kink> {
    let tape = claim.tape();
    let mut space = Workspace::default();
    let plain = claim.facts_on_bounding_box();
    let facts = claim.facts_in(&Area::whole(claim), 0, &mut space)?;
    let mut is_used = vec![false; tape.ops.len()];
    is_used[tape.goal as usize] = true;
    for node in (0..=tape.goal).rev() {
        if is_used[node as usize] {
            tape.arguments(tape.op(node)).iter().for_each(|&argument| is_used[argument as usize] = true);
        }
    }
    // The case that parts these signs from the others. One whose other side is empty should come out as one leaf.
    let parting = |switch: Node, signs: Signs| {
        let signs = match signs {
            Signs::ZERO | Signs::NON_ZERO if facts[switch].signs.meets(Signs::POSITIVE) => Signs::POSITIVE,
            Signs::ZERO | Signs::NON_ZERO => Signs::NEGATIVE,
            signs => signs,
        };
        case(tape, switch, signs).map(Kink::Open)
    };
    let at_zero = |switch: Node| {
        parting(switch, Signs::NON_POSITIVE.mirrored_if(facts[switch].signs.meets(Signs::POSITIVE)))
    };
    let kinks =
        (0..=tape.goal).filter(|&node| is_used[node as usize]).filter_map(|node| match tape.op(node) {
            Op::Apply(Function::Abs, a) if !Signs::NON_ZERO.is_within(plain[a].signs) => Some(Kink::Decided),
            Op::Apply(Function::Abs, a) => at_zero(a),
            Op::Min(.., switch) | Op::Max(.., switch) => at_zero(switch.node),
            Op::Apply(Function::Tan, _) if !facts[node].is_defined() => Some(Kink::Decided),
            Op::If(_, a, b) if a == b => None,
            Op::If(condition, ..) => {
                let mut test = condition;
                while let op @ (Op::Not(_) | Op::And(..) | Op::Or(..)) = tape.op(test) {
                    test = op.arguments()[0];
                }
                match tape.op(test) {
                    _ if [Signs::TRUE, Signs::FALSE].contains(&plain[test].signs) => Some(Kink::Decided),
                    Op::Test(switch, signs) if signs != Signs::DEFINED => parting(switch, signs),
                    _ => None,
                }
            }
            _ if facts[node].is_defined() => None,
            _ => tape
                .guards
                .iter()
                .filter(|guard| guard.operation == node && facts[guard.switch].is_defined())
                .filter(|guard| !facts[guard.switch].signs.is_within(guard.inside))
                .find_map(|guard| parting(guard.switch, guard.inside)),
        });
    let is_variable = |node| tape.op(node) == Op::Variable;
    kinks.take(MAX_PARTS).min_by_key(|kink| match *kink {
        Kink::Open(Split::Case { switch, .. }) => !is_variable(tape.switches[switch as usize]),
        _ => true,
    })
}

/// Steps that together give the goal, unless that is one inequality.
fn simpler_goals(terms: &Symbolic) -> Option<Vec<Reduction>> {
    let statement = terms.claim.statement();
    match terms.comparison(statement.show) {
        Some((number, Signs::ZERO)) => {
            return Some(
                [number, terms.neg(number)].map(|side| terms.have(terms.positive(side, false))).into(),
            );
        }
        Some((number, Signs::NON_ZERO)) => {
            let mut sampler = terms.sampler(number);
            let samples =
                [terms.samples(8), terms.samples_where(&[], terms.claim.bounding_box(), 8)].concat();
            let sample = samples.iter().map(|point| sampler.at(point)).find(|sample| sample.has_sign())?;
            return Some(vec![terms.have(terms.positive(terms.neg_if(sample.is_negative(), number), true))]);
        }
        _ => {}
    }
    let conjuncts = conjuncts(terms, statement.show)?;
    if conjuncts.len() > 1 {
        return Some(conjuncts.into_iter().map(|shown| terms.have(shown)).collect());
    }
    // Of several ways out, the longest is likely the one that needs a proof, and the others are its conditions.
    let longest = |conditions: &[Condition]| conditions.iter().copied().max_by_key(|&one| terms.size(one));
    if terms.term(statement.show) == Term::Truth(false) {
        return Some(vec![terms.have(terms.not(longest(&statement.assumptions)?))]);
    }
    let failures = self::conjuncts(terms, terms.not(statement.show)).filter(|failures| failures.len() > 1)?;
    let denied = longest(&failures)?;
    let given = terms.all(failures.into_iter().filter(|&other| other != denied));
    Some(vec![terms.have_where(given, terms.not(denied), &[])])
}

/// A condition taken apart at each `and`, and at each negated `or`.
fn conjuncts(terms: &Symbolic, condition: Condition) -> Option<Vec<Condition>> {
    let mut pending = vec![condition];
    let mut parts = Vec::new();
    while let Some(condition) = pending.pop() {
        match terms.term(condition) {
            _ if parts.len() + pending.len() > MAX_PARTS => return None,
            Term::And(a, b) => pending.extend([b, a]),
            Term::Not(inner) if let Term::Or(a, b) = terms.term(inner) => {
                pending.extend([terms.not(b), terms.not(a)]);
            }
            _ => parts.push(condition),
        }
    }
    Some(parts)
}
