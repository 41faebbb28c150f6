//! Moves that leave one inequality between terms that are smooth and defined.

use super::{Path, Prover, by_split, desk::Desk, leaf, sample::Sampler, smaller};
use crate::{
    certificate::steps::reduce,
    search::{effort::Effort, tactics::boxes::cases::case},
    trusted::{
        checker::{Area, Checker, Split, Workspace},
        graph::{Condition, Function, Node, Op, Relation, Signs, Term},
    },
};

impl Prover {
    /// `None` if the claim has that shape already.
    pub(super) fn by_shape(
        &mut self,
        desk: &mut Desk,
        path: Path,
        effort: &mut Effort,
    ) -> Option<Option<String>> {
        let (claim, whole) = (desk.claim, Area::whole(desk.claim));
        match roughness(claim) {
            Some(Rough::Decided) => {
                let focused = smaller(claim, &whole, reduce::FOCUS, effort);
                Some(
                    focused
                        .and_then(|[focused]| self.prove(&focused, path, effort))
                        .map(|proof| reduce::FOCUS.to_owned() + &proof),
                )
            }
            Some(Rough::Open(split)) => {
                Some(by_split(claim, &whole, split, 0, |_, area| self.in_case(claim, area, path, effort)))
            }
            None => simpler_goals(desk).map(|words| self.with_steps(claim, &whole, &words, path, effort)),
        }
    }

    /// If no sample lies in the case, the proof is that its condition fails.
    fn in_case(&mut self, claim: &Checker, area: &Area, path: Path, effort: &mut Effort) -> Option<String> {
        if let Some(leaf) = leaf(claim, area) {
            return Some(leaf);
        }
        let [focused] = smaller(claim, area, reduce::FOCUS, effort)?;
        let mut desk = Desk::new(&focused);
        let (&own, others) = focused.statement().assumptions.split_last()?;
        let mut sampler = Sampler::new(&desk.terms, own);
        effort.spend(sampler.cost(200)).ok()?;
        // The claim's own box is wider than the one that the case narrows it to.
        let points = Desk { claim, terms: desk.terms.clone() }.points(others, 40);
        if points.iter().any(|point| sampler.at(point).value > 0.0) {
            return Some(reduce::FOCUS.to_owned() + &self.prove(&focused, path, effort)?);
        }
        let denial = desk.terms.not(own).ok().and_then(|denied| desk.have(None, denied, &[]))?;
        self.with_steps(claim, area, &[denial], path, effort)
    }
}

enum Rough {
    /// A focus removes it.
    Decided,
    Open(Split),
}

/// The innermost choice, or edge of a domain, in the goal.
fn roughness(claim: &Checker) -> Option<Rough> {
    let (tape, mut space) = (claim.tape(), Workspace::default());
    let (plain, facts) = (claim.facts_on_bounding_box(), claim.facts_in(&Area::whole(claim), 0, &mut space)?);
    let mut is_used = vec![false; tape.ops.len()];
    is_used[tape.goal as usize] = true;
    for node in (0..=tape.goal).rev() {
        if is_used[node as usize] {
            tape.op(node).arguments().iter().for_each(|&argument| is_used[argument as usize] = true);
        }
    }
    // The case that parts these signs from the others. One whose other side is empty should come out as one leaf.
    let parting = |switch: Node, signs: Signs| {
        let known = facts[switch].signs & Signs::DEFINED;
        let signs = match signs {
            Signs::ZERO | Signs::NON_ZERO if known.meets(Signs::POSITIVE) => Signs::POSITIVE,
            Signs::ZERO | Signs::NON_ZERO => Signs::NEGATIVE,
            signs => signs,
        };
        case(tape, switch, signs).map(Rough::Open)
    };
    let is_one_sided = |signs: Signs| signs & Signs::NON_ZERO != Signs::NON_ZERO;
    let kink = |switch: Node| {
        parting(
            switch,
            if facts[switch].signs.meets(Signs::POSITIVE) {
                Signs::NON_NEGATIVE
            } else {
                Signs::NON_POSITIVE
            },
        )
    };
    (0..=tape.goal).filter(|&node| is_used[node as usize]).find_map(|node| match tape.op(node) {
        Op::Apply(Function::Abs, a) if is_one_sided(plain[a].signs) => Some(Rough::Decided),
        Op::Apply(Function::Abs, a) => kink(a),
        Op::Min(.., switch) | Op::Max(.., switch) => kink(switch.node),
        Op::Apply(Function::Tan, _) if !facts[node].is_defined() => Some(Rough::Decided),
        Op::If(_, a, b) if a == b => None,
        Op::If(condition, ..) => {
            let mut test = condition;
            while let op @ (Op::Not(_) | Op::And(..) | Op::Or(..)) = tape.op(test) {
                test = op.arguments()[0];
            }
            match tape.op(test) {
                _ if [Signs::TRUE, Signs::FALSE].contains(&plain[test].signs) => Some(Rough::Decided),
                Op::Test(switch, signs) if signs != Signs::DEFINED => parting(switch, signs),
                _ => None,
            }
        }
        _ if facts[node].is_defined() => None,
        _ => tape.guards.iter().find_map(|guard| {
            let is_open =
                facts[guard.switch].is_defined() && !facts[guard.switch].signs.is_within(guard.inside);
            (guard.operation == node && is_open).then(|| parting(guard.switch, guard.inside))?
        }),
    })
}

/// Steps that together give the goal, unless that is one inequality.
fn simpler_goals(desk: &mut Desk) -> Option<Vec<String>> {
    let statement = desk.claim.statement();
    if let Some((number, signs @ (Signs::ZERO | Signs::NON_ZERO))) = desk.sign_of(statement.show) {
        let relations: &[Relation] = match signs {
            Signs::ZERO => &[Relation::AtLeast, Relation::AtMost],
            _ => {
                let (mut sampler, points) = (Sampler::new(&desk.terms, number), desk.points(&[], 8));
                let is_positive = points.iter().find_map(|point| sampler.at(point).sign())?;
                if is_positive { &[Relation::Greater] } else { &[Relation::Less] }
            }
        };
        let zero = desk.constant(0)?;
        let step = |&relation| {
            desk.terms.compare(relation, number, zero).ok().and_then(|shown| desk.have(None, shown, &[]))
        };
        return relations.iter().map(step).collect();
    }
    let conjuncts = parts(desk, statement.show, true)?;
    if conjuncts.len() > 1 {
        return conjuncts.into_iter().map(|shown| desk.have(None, shown, &[])).collect();
    }
    // Of several ways out, the longest is likely the one that needs a proof, and the others are its conditions.
    let size = |desk: &Desk, condition: Condition| desk.terms.below(condition.into()).len();
    if desk.terms.as_truth(statement.show) == Some(false) {
        let longest = *statement.assumptions.iter().max_by_key(|&&assumption| size(desk, assumption))?;
        let denied = desk.terms.not(longest).ok()?;
        return Some(vec![desk.have(None, denied, &[])?]);
    }
    let disjuncts = parts(desk, statement.show, false).filter(|disjuncts| disjuncts.len() > 1)?;
    let longest = *disjuncts.iter().max_by_key(|&&disjunct| size(desk, disjunct))?;
    let mut given = desk.terms.truth(true).ok()?;
    for other in disjuncts.into_iter().filter(|&other| other != longest) {
        given = desk.terms.not(other).and_then(|fails| desk.terms.and(given, fails)).ok()?;
    }
    Some(vec![desk.have(Some(given), longest, &[])?])
}

/// A condition taken apart at each `and`, or at each `or`, through negations.
fn parts(desk: &mut Desk, condition: Condition, at_and: bool) -> Option<Vec<Condition>> {
    let (mut pending, mut parts) = (vec![(condition, true)], Vec::new());
    while let Some((condition, holds)) = pending.pop() {
        match desk.terms[condition] {
            _ if parts.len() + pending.len() > 64 => return None,
            Term::Not(inner) => pending.push((inner, !holds)),
            Term::And(a, b) if holds == at_and => pending.extend([(b, holds), (a, holds)]),
            Term::Or(a, b) if holds != at_and => pending.extend([(b, holds), (a, holds)]),
            _ => parts.push(if holds { condition } else { desk.terms.not(condition).ok()? }),
        }
    }
    Some(parts)
}
