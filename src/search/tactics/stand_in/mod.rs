//! Smooth stand-ins for functions that a claim defines by cases.
//!
//! People write `atan2` by quadrants, and `sin(x)/x` with a case for 0. Such a function has no kink, but no model
//! reaches across its seams, and beside a removable singularity no enclosure is tight. So the search proves once
//! that it is a built-in function, or close to a polynomial, and has the checker put that in the place of each call.
//!
//! | File | Job |
//! |---|---|
//! | `calls` | finds the few nodes that an `if` is a function of |
//! | `built_in` | the built-in function that agrees with it at sample points |
//! | `polynomial` | a polynomial that follows it around a removable singularity |

mod built_in;
mod calls;
mod polynomial;
#[cfg(test)]
mod tests;

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use crate::{
    certificate::steps::formula,
    search::numeric::fractions::power_of_ten,
    trusted::{
        base::{Place, exact::Exact},
        checker::{Checker, reduce::Replacement},
        graph::{Condition, Node, Number, Op, Term, Terms},
    },
};

/// A claim with more `if`s is a table or a family, and only its last ones get a look.
const MAX_CHOICES: usize = 256;
/// For a stand-in that is not exact, as a power of ten. Doubles cannot fit a polynomial much more closely.
const TOLERANCE: i32 = -8;

/// A function by cases, as a term in its arguments alone.
struct ByCases<'a> {
    terms: &'a mut Terms,
    place: &'a Place,
    value: Number,
    arity: usize,
}

/// Within `tolerance` of a function by cases, where `given` holds.
#[derive(Clone)]
struct StandIn {
    given: Condition,
    value: Number,
    tolerance: Exact,
}

/// What samples suggest for the claim's functions by cases. Each still needs its lemma.
pub fn proposals(claim: &Checker) -> Vec<Replacement> {
    let tape = claim.tape();
    let is_choice = |&node: &Node| matches!(tape.op(node), Op::If(_, a, b) if a != b);
    let facts = LazyCell::new(|| claim.facts_on_bounding_box());
    let mut terms = Terms::default();
    let mut is_covered = vec![false; tape.ops.len()];
    // The position of each function's replacement, if it has one.
    let mut known = FxHashMap::<Number, Option<usize>>::default();
    let mut replacements: Vec<Replacement> = Vec::new();

    // An outer `if` comes before those in its branches.
    for node in (0..tape.goal_end).rev().filter(is_choice).take(MAX_CHOICES) {
        if is_covered[node as usize] {
            continue;
        }
        for (call, body) in calls::readings(tape, node) {
            let Ok(value) = claim.function_of(&call, &mut terms) else { continue };
            let position = *known.entry(value).or_insert_with(|| {
                let place = &claim.statement().place;
                let mut function = ByCases { terms: &mut terms, place, value, arity: call.arguments.len() };
                let stand_in = function.as_built_in().or_else(|| {
                    let singularity = function.removable_singularity()?;
                    function.as_polynomial(singularity, facts[call.arguments[0]].range)
                })?;
                replacements.push(stand_in.without_calls(&terms));
                Some(replacements.len() - 1)
            });
            if let Some(position) = position {
                replacements[position].calls.push(call);
                body.iter().for_each(|&inner| is_covered[inner as usize] = true);
                break;
            }
        }
    }
    replacements
}

/// A second try for a built-in function of one argument. The definition may use a series near its singularity.
pub fn loosened(exact: &Replacement) -> Option<Replacement> {
    let is_worth_it = exact.tolerance.is_zero() && exact.calls.first()?.arguments.len() == 1;
    is_worth_it.then(|| Replacement { tolerance: power_of_ten(TOLERANCE), ..exact.clone() })
}

impl StandIn {
    fn without_calls(self, terms: &Terms) -> Replacement {
        Replacement {
            given: formula::of(terms, self.given),
            value: formula::of(terms, self.value),
            tolerance: self.tolerance,
            calls: Vec::new(),
        }
    }
}

impl ByCases<'_> {
    /// The numbers in it that are linear in one argument.
    fn linear_parts(&self) -> Vec<Number> {
        let mut parts = Vec::new();
        for part in self.terms.below(self.value.into()) {
            let is_constant = |a: Number| self.terms.as_constant(a).is_some();
            let is_linear = match self.terms.list()[part.index()] {
                Term::Variable(_) => true,
                Term::Neg(a) => parts.contains(&a),
                Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) => {
                    (is_constant(a) && parts.contains(&b)) || (is_constant(b) && parts.contains(&a))
                }
                _ => false,
            };
            if is_linear {
                parts.push(part.number());
            }
        }
        parts
    }
}
