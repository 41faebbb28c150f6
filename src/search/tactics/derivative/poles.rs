//! The plan for poles that cancel at an end of the range, as in 1/tanh(x) − 1/x at 0.
//!
//! No Taylor model holds a pole, but one holds a quotient whose two parts vanish together. So each bounded term that
//! is made of unbounded ones is put over one denominator. Nothing is multiplied out, which keeps those zeros exact.

use rustc_hash::FxHashMap;

use super::{Goal, exchange, plan::Plan};
use crate::{
    search::{
        budget::Budget,
        evaluate::Real,
        symbolic::{Side, Symbolic},
    },
    trusted::graph::{Number, Term},
};

/// A numerator and a denominator.
type Quotient = [Number; 2];

pub fn plan<'a>(goal: Goal<'a>, budget: &mut Budget) -> Option<Plan<'a>> {
    let terms = goal.terms;
    let [variable] = terms.variables_in(goal.margin)[..] else { return None };
    let ends = terms.tightest_ends(variable, &vec![f64::NAN; terms.dimension()]);
    let cost = terms.precise_sampler(goal.margin).cost(16);
    Side::BOTH.into_iter().find_map(|side| {
        let (_, end) = ends[side]?;
        let point = |distance: f64| vec![end - side.sign() * distance; terms.dimension()];
        if !terms.value_at(goal.margin, &point(0.0)).is_nan() {
            return None;
        }
        budget.spend(cost).ok()?;
        let is_pole = |number| {
            let mut sampler = terms.precise_sampler(number);
            let [far, near] = [1e-8, 1e-10].map(|distance| sampler.at(&point(distance)).float().abs());
            near > 50.0 * far
        };
        let mut pairs = without_poles(terms, goal.margin, is_pole)?;
        let margin = terms.replaced(goal.margin, &pairs).number();
        // A term inside another that is restated needs no step of its own.
        let outer: Vec<Number> = pairs.iter().map(|pair| pair.0).collect();
        pairs.retain(|&(old, _)| {
            outer.iter().all(|&other| other == old || !terms.parts(other).contains(&old))
        });
        (!pairs.is_empty())
            .then(|| Plan::step(terms.have(goal.of(margin)), Plan::HARD, exchange::plan(goal, &pairs)))
    })
}

/// Each bounded term that has a pole for an argument, with one quotient that equals it.
///
/// `None` if a pole is the argument of a function, or the root has one.
fn without_poles(
    terms: &Symbolic,
    root: Number,
    is_pole: impl Fn(Number) -> bool,
) -> Option<Vec<(Number, Number)>> {
    let mut poles = FxHashMap::<Number, Quotient>::default();
    let mut bounded = Vec::new();
    for part in terms.parts(root) {
        let term = terms.term(part);
        let has_pole = term.arguments().iter().any(|&a| poles.keys().any(|&pole| a == pole.into()));
        if !has_pole && !matches!(term, Term::Div(..)) {
            continue;
        }
        let of = |number| poles.get(&number).copied().unwrap_or([number, terms.constant(1)]);
        let times = |[a, b]: Quotient, [c, d]: Quotient| [terms.mul(a, c), terms.mul(b, d)];
        let plus = |[a, b]: Quotient, [c, d]: Quotient| {
            [terms.add(terms.mul(a, d), terms.mul(c, b)), terms.mul(b, d)]
        };
        let negated = |[a, b]: Quotient| [terms.neg(a), b];
        let [above, below] = match term {
            Term::Neg(a) => negated(of(a)),
            Term::Add(a, b) => plus(of(a), of(b)),
            Term::Sub(a, b) => plus(of(a), negated(of(b))),
            Term::Mul(a, b) => times(of(a), of(b)),
            Term::Div(a, b) => times(of(a), [of(b)[1], of(b)[0]]),
            Term::Apply(function, a) => {
                let exponent = function.exponent()? as i32;
                of(a).map(|base| terms.power(base, exponent))
            }
            _ => return None,
        };
        if is_pole(part) {
            poles.insert(part, [above, below]);
        } else if has_pole {
            let quotient = terms.replaced(terms.div(above, below), &bounded).number();
            bounded.push((part, quotient));
        }
    }
    (!poles.contains_key(&root)).then_some(bounded)
}
