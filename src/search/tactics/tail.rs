//! The endless tail of a claim in one variable, where the margin stays positive but intervals cannot see that.
//!
//! On every range [a, ∞), intervals take k·log(1 − 1/k) for ∞·0, and so know nothing of it. Samples show where such
//! an *indeterminate* term settles. A step bounds it far out, as a smaller claim with just that term, and one leaf
//! then closes the tail. The rest of the range is finite.

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        evaluate::Real,
        numeric::fractions::{nearby_fraction, simplest_in},
        symbolic::Symbolic,
        tactic::{Expect, Outcome, Tactic, Task, Unproved, interval_leaf, smaller_claims},
    },
    trusted::{
        checker::{Area, Checker, Split, reduce::Reduction},
        graph::{Number, Relation, Term},
    },
};

/// Where the tail may start, as multiples of the size of the range's finite end.
const STARTS: [f64; 4] = [8.0, 128.0, 4096.0, 1e5];
/// A term is sampled at these multiples of the start, to find its bounds.
const SAMPLES: [f64; 4] = [1.0, 2.0, 8.0, 100.0];
/// A term grows or vanishes if its size changes by half between these two, as that of a logarithm does.
const FAR: [f64; 2] = [1e3, 1e6];
/// A goal that only compares one term with a constant has this many more terms.
const COMPARISON: usize = 4;
/// Each bound may be a search of its own.
const MAX_TERMS: usize = 6;
/// Each part of the goal is sampled by itself, which is quadratic in its size.
const MAX_SIZE: usize = 120;

pub struct Tail;

impl Tactic for Tail {
    fn name(&self) -> &'static str {
        "tail"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let claim = task.claim;
        let side = Side::of(claim).ok_or(Unproved::NotApplicable)?;
        for multiple in STARTS {
            let start = (multiple * side.scale).round() * side.sign;
            let cut = Split::Cut { variable: side.variable as u32, at: start };
            let mut below = Area::whole(claim);
            let above = below.split(claim, cut).or(Err(Unproved::NotApplicable))?;
            let (near, far) = if side.sign > 0.0 { (below, above) } else { (above, below) };
            let [tail] = smaller_claims(claim, &far, &Reduction::Focus, budget)?;
            let bounds = side.bounds(&tail, start, budget)?;
            let Some(needed) = needed(&tail, bounds, budget)? else { continue };
            let far = Tree::reduce(Reduction::Focus, [by_steps(task, &tail, &needed, budget)?]);
            let near = task.solve_area(&near, Expect::Hard, budget)?;
            return Ok(if side.sign > 0.0 {
                Tree::split(cut, near, far)
            } else {
                Tree::split(cut, far, near)
            });
        }
        Err(Unproved::NotApplicable)
    }
}

/// The infinite end of the one variable that varies.
struct Side {
    variable: usize,
    sign: f64,
    /// The size of the other end, and at least 1.
    scale: f64,
    /// The values of the other variables.
    point: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Grows,
    Vanishes,
    Settles,
    Unclear,
}

impl Side {
    fn of(claim: &Checker) -> Option<Self> {
        let sides = claim.bounding_box();
        let mut varying = sides.iter().enumerate().filter(|(_, side)| !side.is_singleton());
        let (variable, side) = varying.next().filter(|_| varying.next().is_none())?;
        let (sign, end) = match [side.inf(), side.sup()].map(f64::is_finite) {
            [true, true] => return None,
            [true, false] => (1.0, side.inf()),
            [false, true] => (-1.0, side.sup()),
            [false, false] => (1.0, 0.0),
        };
        Some(Self {
            variable,
            sign,
            scale: end.abs().max(1.0),
            point: sides.iter().map(|side| side.inf()).collect(),
        })
    }

    fn sample<const N: usize>(
        &self,
        symbolic: &Symbolic,
        term: Number,
        at: [f64; N],
        budget: &mut Budget,
    ) -> Result<[f64; N], Unproved> {
        let mut sampler = symbolic.sampler(term);
        budget.spend(sampler.cost(N))?;
        let mut point = self.point.clone();
        Ok(at.map(|x| {
            point[self.variable] = x;
            sampler.at(&point).float()
        }))
    }

    fn trend(&self, symbolic: &Symbolic, term: Number, budget: &mut Budget) -> Result<Trend, Unproved> {
        let [far, further] = self.sample(symbolic, term, FAR.map(|x| x * self.scale * self.sign), budget)?;
        Ok(match further.abs() {
            size if size.is_infinite() || size > 1.5 * far.abs() => Trend::Grows,
            size if 1.5 * size <= far.abs() => Trend::Vanishes,
            size if (further - far).abs() <= 0.01 * size => Trend::Settles,
            _ => Trend::Unclear,
        })
    }

    /// Whether it is ∞ − ∞, ∞·0, ∞/∞ or 0/0, and has a finite limit.
    fn is_indeterminate(
        &self,
        symbolic: &Symbolic,
        term: Number,
        budget: &mut Budget,
    ) -> Result<bool, Unproved> {
        use Trend::{Grows, Settles, Vanishes};
        let (a, b, forms): (_, _, &[_]) = match symbolic.term(term) {
            Term::Add(a, b) | Term::Sub(a, b) => (a, b, &[[Grows, Grows]]),
            Term::Mul(a, b) => (a, b, &[[Grows, Vanishes], [Vanishes, Grows]]),
            Term::Div(a, b) => (a, b, &[[Grows, Grows], [Vanishes, Vanishes]]),
            _ => return Ok(false),
        };
        if symbolic.is_constant(a) || symbolic.is_constant(b) {
            return Ok(false);
        }
        let form = [self.trend(symbolic, a, budget)?, self.trend(symbolic, b, budget)?];
        Ok(forms.contains(&form) && matches!(self.trend(symbolic, term, budget)?, Settles | Vanishes))
    }

    /// Steps that bound each indeterminate term from below and from above, with a little room.
    fn bounds(&self, tail: &Checker, start: f64, budget: &mut Budget) -> Result<Vec<Reduction>, Unproved> {
        let goal = tail.statement().show;
        let symbolic = Symbolic::new(tail).filter(|symbolic| symbolic.size(goal) <= MAX_SIZE);
        let symbolic = symbolic.ok_or(Unproved::NotApplicable)?;
        let mut steps = Vec::new();
        for term in symbolic.parts(goal) {
            if !self.is_indeterminate(&symbolic, term, budget)? {
                continue;
            }
            // The step would be this claim again.
            if symbolic.size(goal) <= symbolic.size(term) + COMPARISON {
                return Err(Unproved::NotApplicable);
            }
            let values = self.sample(&symbolic, term, SAMPLES.map(|multiple| multiple * start), budget)?;
            let least = values.into_iter().fold(f64::INFINITY, f64::min);
            let greatest = values.into_iter().fold(f64::NEG_INFINITY, f64::max);
            let room = (greatest - least) / 4.0 + 1e-9;
            let below = (Relation::AtLeast, [least - 2.0 * room, least - room]);
            let above = (Relation::AtMost, [greatest + room, greatest + 2.0 * room]);
            for (relation, range) in [below, above] {
                let bound = room.is_finite().then(|| nearby_fraction(simplest_in(range))).flatten();
                let bound = symbolic.constant(bound.ok_or(Unproved::NotApplicable)?);
                steps.push(symbolic.have(symbolic.compare(term, relation, bound)));
            }
        }
        if steps.is_empty() || steps.len() > 2 * MAX_TERMS {
            return Err(Unproved::NotApplicable);
        }
        Ok(steps)
    }
}

/// Those of the steps that one leaf needs to close the tail, if all of them together are enough.
fn needed(
    tail: &Checker,
    mut steps: Vec<Reduction>,
    budget: &mut Budget,
) -> Result<Option<Vec<Reduction>>, Unproved> {
    if !suffice(tail, &steps, budget)? {
        return Ok(None);
    }
    for position in (0..steps.len()).rev() {
        let step = steps.remove(position);
        if !suffice(tail, &steps, budget)? {
            steps.insert(position, step);
        }
    }
    Ok(Some(steps))
}

fn suffice(claim: &Checker, steps: &[Reduction], budget: &mut Budget) -> Result<bool, Unproved> {
    let whole = Area::whole(claim);
    let Some((step, later)) = steps.split_first() else {
        budget.spend(costs::one_box(claim))?;
        return Ok(interval_leaf(claim, &whole).is_some());
    };
    let [_, rest] = smaller_claims(claim, &whole, step, budget)?;
    suffice(&rest, later, budget)
}

fn by_steps(task: &Task, claim: &Checker, steps: &[Reduction], budget: &mut Budget) -> Outcome {
    let whole = Area::whole(claim);
    let Some((step, later)) = steps.split_first() else {
        return interval_leaf(claim, &whole).ok_or(Unproved::NotApplicable);
    };
    let [bound, rest] = smaller_claims(claim, &whole, step, budget)?;
    let proof = match task.schedule.solve(&bound, Expect::Hard, budget) {
        // A false step says nothing of the claim.
        Err(Unproved::Refuted(_)) => return Err(Unproved::NotApplicable),
        outcome => outcome?,
    };
    Ok(Tree::reduce(step.clone(), [proof, by_steps(task, &rest, later, budget)?]))
}

#[cfg(test)]
mod tests {
    use super::Tail;
    use crate::search::tests::decides;

    #[test]
    fn a_term_that_settles_is_bounded_far_out() {
        for (range, term, true_bound, false_bound) in [
            ("[3, inf)", "2^(-x) + (1 - 1/x)^x", "0.43", "0.42"),
            ("(-inf, -3]", "2^x + (1 + 1/x)^(-x)", "0.43", "0.42"),
        ] {
            let decides = |bound| decides(&Tail, &format!("for x in {range}  show {term} < {bound}"));
            assert_eq!(decides(true_bound), Some(true), "{term}");
            assert_ne!(decides(false_bound), Some(true), "{term}");
        }
    }
}
