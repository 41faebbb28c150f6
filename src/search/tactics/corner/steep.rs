//! A corner in which the two sides touch, and from which they part at once along each edge.
//!
//! In a small box a derivative step for each variable leads back to the corner, and each slope has room. What is
//! left is an inequality between constants.

use super::{Edge, SIZES, SmallBox, Vertex};
use crate::{
    certificate::{
        Tree,
        steps::{formula, reduce::Way},
    },
    search::{
        budget::{Budget, costs},
        evaluate::{FLOAT_BITS, FloatPoint, Sampler},
        numeric::fractions::simplest_between,
        symbolic::{Side, Symbolic},
        tactic::{Expect, Outcome, Task, Unproved, smaller_claims},
    },
    trusted::{
        base::exact::{self, Exact},
        checker::{
            Area, Checker,
            reduce::{Call, Reduction, Replacement, Strict},
        },
        function::Algebra,
        graph::{Function, Number, Op, Signs, Term, Terms},
    },
};

/// A margin this small in floats may be 0.
const TOUCHING: f64 = 1e-11;
/// The step of a difference quotient, as a share of the variable's range.
const STEP: f64 = 1e-6;
/// The points of the small box at which the slopes are compared with those in the corner.
const SAMPLES: usize = 12;
/// A surd has a whole part up to this size, and a radicand of so many bits. A longer one may fit by chance.
const MAX_WHOLE_PART: i32 = 12;
const MAX_RADICAND_BITS: usize = 16;

pub fn prove(
    task: &Task,
    terms: &Symbolic,
    vertex: &Vertex,
    budget: &mut Budget,
) -> Result<Option<(SmallBox, Tree)>, Unproved> {
    let Some(mut margin) = margin(terms).map(|margin| terms.sampler(margin)) else { return Ok(None) };
    budget.spend(margin.cost(1))?;
    let is_touching = margin.at(&vertex.point).value.abs() < TOUCHING;
    for size in SIZES.into_iter().filter(|_| is_touching) {
        budget.spend(margin.cost(SAMPLES * (1 + vertex.edges.len())))?;
        if is_steep(&mut margin, vertex, size)
            && let Some(small) = vertex.small_box(task, size)
            && let Some(proof) = in_small_box(task, &small.area, vertex, budget)?
        {
            return Ok(Some((small, proof)));
        }
    }
    Ok(None)
}

/// The greater side less the lesser one, if the goal is one inequality that is not strict.
fn margin(terms: &Symbolic) -> Option<Number> {
    match terms.comparison(terms.claim.statement().show)? {
        (number, Signs::NON_NEGATIVE) => Some(number),
        (number, Signs::NON_POSITIVE) => Some(terms.neg(number)),
        _ => None,
    }
}

/// Whether the margin rises along each edge, and at least half as fast anywhere in the small box.
fn is_steep(margin: &mut Sampler, Vertex { point: corner, edges }: &Vertex, size: f64) -> bool {
    let mut rises = |point: &[f64]| -> Vec<f64> {
        let here = margin.at(point).value;
        let along = |edge: &Edge| {
            let mut moved = point.to_vec();
            moved[edge.variable] += edge.at(STEP) - edge.at(0.0);
            margin.at(&moved).value - here
        };
        edges.iter().map(along).collect()
    };
    let in_corner = rises(corner);
    let mut random = fastrand::Rng::with_seed(0);
    let is_steep_elsewhere = |_| {
        let mut point = corner.to_vec();
        for edge in edges.iter().filter(|_| random.bool()) {
            point[edge.variable] = edge.at(size - STEP);
        }
        // A slope that is 0 in the corner grows many times over.
        rises(&point).iter().zip(&in_corner).all(|(here, there)| (0.5..8.0).contains(&(here / there)))
    };
    in_corner.iter().all(|&rise| rise > 0.0) && (0..SAMPLES).all(is_steep_elsewhere)
}

/// `None` if the box is too large for plain intervals to decide each `if`.
fn in_small_box(
    task: &Task,
    area: &Area,
    vertex: &Vertex,
    budget: &mut Budget,
) -> Result<Option<Tree>, Unproved> {
    let step = in_branches(task.claim, &vertex.point).ok_or(Unproved::NotApplicable)?;
    let mut lemmas = task.claim.reduce(area, &step).ok_or(Unproved::NotApplicable)?;
    budget.spend(lemmas.iter().map(costs::smaller_claim).sum())?;
    let with_choices = lemmas.pop().ok_or(Unproved::NotApplicable)?;
    let [smooth] = smaller_claims(&with_choices, &Area::whole(&with_choices), &Reduction::Focus, budget)?;
    if smooth.tape().ops.iter().any(|op| matches!(op, Op::If(_, a, b) if a != b)) {
        return Ok(None);
    }
    let last = walk_back(&task.about(&smooth), &vertex.point, &vertex.edges, budget)?;
    let parts = lemmas.iter().map(|lemma| side_claim(task, lemma, Expect::Easy, budget));
    let mut parts = parts.collect::<Result<Vec<_>, _>>()?;
    parts.push(Tree::reduce(Reduction::Focus, [last]));
    Ok(Some(Tree::reduce(step, parts)))
}

/// Its witness would say nothing of the task's claim.
fn side_claim(task: &Task, claim: &Checker, expect: Expect, budget: &mut Budget) -> Outcome {
    task.schedule.solve(claim, expect, budget).map_err(|_| Unproved::after(budget))
}

/// The step that gives each built-in function by cases the branch that it takes in the corner.
///
/// The derivative step and the exact leaf know nothing of such functions.
fn in_branches(claim: &Checker, corner: &[f64]) -> Option<Reduction> {
    let tape = claim.tape();
    let mut floats = FloatPoint::new(claim);
    floats.assume(&mut corner.to_vec());
    floats.goal();
    let mut terms = Terms::default();
    let mut replacements: Vec<Replacement> = Vec::new();
    for node in 0..tape.goal_end {
        let call = match tape.op(node) {
            Op::Atan2(y, x) => Call { node, arguments: vec![y, x] },
            Op::Apply(function, a) if function.row().algebra == Algebra::Opaque => {
                Call { node, arguments: vec![a] }
            }
            _ => continue,
        };
        let point: Vec<f64> = call.arguments.iter().map(|&a| floats.values[a as usize]).collect();
        let mut value = claim.function_of(&call, &mut terms).ok()?;
        let always = terms.truth(true).ok()?;
        let mut given = always;
        while let Term::If(condition, a, b) = terms[value] {
            let holds = Sampler::<f64>::with_bits(&terms, condition, FLOAT_BITS).at(&point) > 0.0;
            let taken = if holds { Ok(condition) } else { terms.not(condition) };
            given = taken.and_then(|taken| terms.and(given, taken)).ok()?;
            value = if holds { a } else { b };
        }
        if given == always {
            continue;
        }
        let (given, value) = (formula::of(&terms, given), formula::of(&terms, value));
        match replacements.iter_mut().find(|known| known.given == given && known.value == value) {
            Some(known) => known.calls.push(call),
            None => {
                replacements.push(Replacement { given, value, tolerance: Exact::ZERO, calls: vec![call] })
            }
        }
    }
    Some(if replacements.is_empty() { Reduction::Focus } else { Reduction::Replace(replacements) })
}

/// A derivative step along the first edge, and the same for its face.
fn walk_back(task: &Task, corner: &[f64], edges: &[Edge], budget: &mut Budget) -> Outcome {
    let Some((edge, later)) = edges.split_first() else {
        return in_corner(task, budget);
    };
    let terms = Symbolic::new(task.claim).ok_or(Unproved::NotApplicable)?;
    let margin = margin(&terms).ok_or(Unproved::NotApplicable)?;
    let ends = terms.tightest_ends(edge.variable, corner);
    let (start, _) = ends[edge.side].ok_or(Unproved::NotApplicable)?;
    let far = task.claim.bounding_box()[edge.variable];
    let end = terms.constant([far.sup(), far.inf()][edge.side]);
    let is_downward = edge.side == Side::Upper;
    let way = Way { variable: edge.variable, is_downward, start: Some(start), end: Some(end) };
    let step = terms.rises(margin, way, Strict::Neither);

    let [slope, face, rest] = smaller_claims(task.claim, &Area::whole(task.claim), &step, budget)?;
    let face = walk_back(&task.about(&face), corner, later, budget)?;
    let mut solve = |claim| side_claim(task, claim, Expect::Hard, budget);
    Ok(Tree::reduce(step, [solve(&slope)?, face, solve(&rest)?]))
}

/// The inequality between constants. A corner's coordinates make nested roots, which exact leaves find hard.
fn in_corner(task: &Task, budget: &mut Budget) -> Outcome {
    let replacements = denested_roots(task.claim).ok_or(Unproved::NotApplicable)?;
    if replacements.is_empty() {
        return side_claim(task, task.claim, Expect::Hard, budget);
    }
    let step = Reduction::Replace(replacements);
    let claims = task.claim.reduce(&Area::whole(task.claim), &step).ok_or(Unproved::NotApplicable)?;
    let parts = claims.iter().map(|claim| side_claim(task, claim, Expect::Hard, budget));
    Ok(Tree::reduce(step, parts.collect::<Result<Vec<_>, _>>()?))
}

/// A simple surd for each root of an irrational constant that seems to be one.
fn denested_roots(claim: &Checker) -> Option<Vec<Replacement>> {
    let tape = claim.tape();
    let terms = Symbolic::new(claim)?;
    let facts = claim.facts_on_bounding_box();
    let replacement = |node| {
        let Op::Apply(Function::Sqrt, radicand) = tape.op(node) else { return None };
        let call = Call { node, arguments: Vec::new() };
        if matches!(tape.op(radicand), Op::Constant(_))
            || claim.function_of(&call, &mut Terms::default()).is_err()
        {
            return None;
        }
        let surd = surd(&terms, facts[node].range.mid())?;
        let (given, value) = (terms.formula(terms.always), terms.formula(surd));
        Some(Replacement { given, value, tolerance: Exact::ZERO, calls: vec![call] })
    };
    Some((0..tape.goal_end).filter_map(replacement).collect())
}

/// The number as `n ± √q`, with a whole n and a short fraction q.
fn surd(terms: &Symbolic, x: f64) -> Option<Number> {
    (-MAX_WHOLE_PART..=MAX_WHOLE_PART).find_map(|whole| {
        let rest = x - f64::from(whole);
        let radicand = simplest_between(rest * rest - TOUCHING, rest * rest + TOUCHING)?;
        let is_short = exact::bits(&radicand) <= MAX_RADICAND_BITS;
        let root = is_short.then(|| terms.apply(Function::Sqrt, terms.constant(radicand)))?;
        Some(terms.add(terms.constant(whole), terms.neg_if(rest < 0.0, root)))
    })
}
