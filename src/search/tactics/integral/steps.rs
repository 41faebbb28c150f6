//! Finds the steps that take all integrals out of an area.

use inari::Interval;

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        numeric::fractions::dyadic,
        tactic::{Unproved, smaller_claims},
    },
    trusted::{
        checker::{
            Area, Checker,
            integral::{Anchor, Halving, Pieces, Quadrature},
            reduce::{Integration, Reduction},
            taylor::{MAX_VARIABLES, MAX_WORK},
        },
        graph::{Integral, Node, Number, Statement, Term},
    },
};

/// An error that is this many bits above one piece's comes from the width of the box.
const WIDE: i64 = 4;

#[derive(Clone, Copy)]
pub struct Effort {
    /// In bits, for each piece.
    pub accuracy: u32,
    /// Those above the area.
    pub cuts: u32,
}

pub struct Elimination {
    steps: Vec<Reduction>,
    pub rest: Checker,
    /// Whether a smaller box would do more for the errors than better pieces.
    pub is_wide: bool,
}

impl Elimination {
    /// `None` if an integral has no enclosure on this area.
    pub fn find(
        claim: &Checker,
        area: &Area,
        effort: Effort,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Unproved> {
        let mut done: Option<Self> = None;
        loop {
            let whole = done.as_ref().map(|done| Area::whole(&done.rest));
            let claim = done.as_ref().map_or(claim, |done| &done.rest);
            let area = whole.as_ref().unwrap_or(area);
            budget.spend(costs::smaller_claim(claim))?;
            let focus = claim.focus(area).or(Err(Unproved::NotApplicable))?;
            let (step, is_wide) = match first_in_use(&focus) {
                None if done.is_some() => return Ok(done),
                None => (Reduction::Focus, false),
                Some(position) => match step(&focus, area, position, effort, budget)? {
                    Some((step, is_wide)) => (Reduction::Integrate(step), is_wide),
                    None => return Ok(None),
                },
            };
            let [rest] = smaller_claims(claim, area, &step, budget)?;
            let (mut steps, was_wide) = done.map_or((Vec::new(), false), |done| (done.steps, done.is_wide));
            steps.push(step);
            done = Some(Self { steps, rest, is_wide: was_wide || is_wide });
        }
    }

    pub fn around(self, proof: Tree) -> Tree {
        self.steps.into_iter().rfold(proof, |proof, step| Tree::reduce(step, [proof]))
    }
}

/// The position of an integral that the claim needs. The last has the others for arguments, if any has.
fn first_in_use(claim: &Statement) -> Option<usize> {
    let roots = claim.assumptions.iter().chain([&claim.show]);
    let used: rustc_hash::FxHashSet<_> = roots.flat_map(|&root| claim.terms.below(root.into())).collect();
    let positions = claim.terms.integrals().enumerate().filter(|(_, (own, _))| used.contains(&(*own).into()));
    positions.map(|entry| entry.0).last()
}

/// The step for one integral, and whether its error comes from the width of the box.
fn step(
    focus: &Statement,
    area: &Area,
    position: usize,
    effort: Effort,
    budget: &mut Budget,
) -> Result<Option<(Integration, bool)>, Unproved> {
    let (_, integral) = focus.terms.integrals().nth(position).ok_or(Unproved::NotApplicable)?;
    let range = |variable: u32| area.ranges()[variable as usize];
    let variables = |number: &Number| {
        let below = focus.terms.below((*number).into()).into_iter();
        let positions = below.filter_map(|value| match focus.terms.list()[value.index()] {
            Term::Variable(position) => Some(position),
            _ => None,
        });
        positions.filter(|&position| varies(range(position))).collect::<Vec<u32>>()
    };
    let integral = integral.map(variables);
    let has_ranges = integral.arguments().any(|variables| !variables.is_empty());
    let patience = 2 + effort.cuts / 2;

    for anchors in anchors_to_try(&integral, range) {
        let ends =
            (0..2).filter(|&side| !is_at_side(anchors[side])).filter_map(|side| integral.ends[side].finite());
        let mut centre: Vec<u32> = ends.chain(&integral.parameters).flatten().copied().collect();
        centre.retain(|&variable| range(variable).is_common_interval());
        centre.sort_by(|&a, &b| range(b).wid().total_cmp(&range(a).wid()).then(a.cmp(&b)));
        centre.dedup();
        centre.truncate(MAX_VARIABLES - integral.integrand.depth);
        let mut step = Integration {
            integral: position as u32,
            order: Halving::order(effort.accuracy),
            bits: Halving::bits(effort.accuracy),
            centre: centre.into_iter().map(|variable| (variable, short_middle(range(variable)))).collect(),
            anchors,
            pieces: Vec::new(),
        };
        let work = MAX_WORK.min(budget.left().saturating_mul(costs::COEFFICIENTS_PER_UNIT));
        let pieces = Pieces::Found(Halving::new(effort.accuracy, patience));
        let mut quadrature =
            Quadrature::new(step.order, step.bits, pieces, work).ok_or(Unproved::NotApplicable)?;
        let enclosure = step.enclose(focus, &mut quadrature);
        budget.spend(1 + (work - quadrature.work_left()) / costs::COEFFICIENTS_PER_UNIT)?;
        if let (Some((_, error)), Pieces::Found(halving)) = (enclosure, quadrature.pieces) {
            let is_wide = anchors.into_iter().any(is_at_side)
                || halving.tolerance.is_none_or(|bits| error.magnitude() > bits + WIDE);
            step.pieces = halving.record;
            return Ok(Some((step, has_ranges && is_wide)));
        }
    }
    Ok(None)
}

/// An end with an anchor at one side of its range does not enter the polynomial.
fn is_at_side(anchor: Option<Anchor>) -> bool {
    matches!(anchor, Some(Anchor::Low | Anchor::High))
}

/// The middle keeps most of the range free of the variables. The integrand may have no value beyond a moving end, and
/// then there must be no anchor. An end that is unbounded or can reach a singular point needs one at a side.
fn anchors_to_try(
    integral: &Integral<Vec<u32>>,
    range: impl Fn(u32) -> Interval,
) -> Vec<[Option<Anchor>; 2]> {
    let [first, second] = integral.ends.each_ref().map(|end| match end.finite() {
        Some(variables) if variables.iter().any(|&variable| !range(variable).is_common_interval()) => {
            vec![Some(Anchor::High), Some(Anchor::Low)]
        }
        Some(variables) if !variables.is_empty() => {
            let is_parameter = integral.parameters.iter().flatten().any(|other| variables.contains(other));
            vec![(!is_parameter).then_some(Anchor::Middle), Some(Anchor::High), Some(Anchor::Low)]
        }
        _ => vec![None],
    });
    first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b])).collect()
}

/// An end such as π, or an earlier step's error, leaves a range that no cut can improve.
fn varies(range: Interval) -> bool {
    range.wid() > 1e-14 * range.mig()
}

/// A short binary fraction near the middle, so that products with it are exact.
pub fn short_middle(range: Interval) -> f64 {
    let reach = range.wid() / 16.0;
    dyadic(range.mid() - reach, range.mid() + reach).unwrap_or(range.mid())
}

/// The variables that an integral depends on, and that can be cut.
pub fn variables_in_integrals(claim: &Checker, area: &Area) -> Vec<u32> {
    let tape = claim.tape();
    let mut is_needed = vec![false; tape.ops.len()];
    tape.integrals.iter().flat_map(Integral::arguments).for_each(|&node| is_needed[node as usize] = true);
    for node in (0..tape.ops.len()).rev() {
        if is_needed[node] {
            tape.arguments(tape.ops[node]).iter().for_each(|&argument| is_needed[argument as usize] = true);
        }
    }
    (0..tape.variables() as Node)
        .filter(|&x| is_needed[x as usize] && varies(area.ranges()[x as usize]))
        .collect()
}
