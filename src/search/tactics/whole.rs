//! Branch and bound over whole numbers.
//!
//! Most claims about whole numbers hold for the reals between them too, except near a few members. So a range is
//! first tried as a claim about reals. If that fails, it is cut between two whole numbers near the failure. A few
//! points are evaluated one by one, and a single member is a claim of its own, with its index put in.

use inari::Interval;

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        room::LeastRoom,
        tactic::{Expect, Outcome, Tactic, Task, Unproved, interval_leaf, smaller_claims},
    },
    trusted::{
        base::exact::Exact,
        checker::{Area, Checker, Doubt, Leaf, Split, Witness, Workspace, reduce::Reduction},
        enclose,
    },
};

/// Beyond this, floats have no number between two whole ones.
const FAR_OUT: f64 = 4e15;
/// Less room than anywhere else beyond this is taken for a margin that vanishes at infinity.
const NEARBY: f64 = 1e4;
/// One try over the reals gets at most this part of what its members would cost one by one.
const SHARE_OF_MEMBERS: u64 = 8;
/// One cut in so many halves a range, so that a poor guide cannot make the tree deep.
const HALVING_PERIOD: usize = 4;
const MAX_DEPTH: usize = 400;
const WALK_STEPS: u64 = 200;

pub struct Whole;

impl Tactic for Whole {
    fn name(&self) -> &'static str {
        "whole"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let whole = task.claim.statement().whole_variables();
        if whole.is_empty() {
            return Err(Unproved::NotApplicable);
        }
        let mut sides = task.claim.bounding_box().iter().enumerate();
        let member_cost = match sides.all(|(position, side)| whole.contains(&position) || side.is_singleton())
        {
            true => costs::exact_point(task.claim),
            false => costs::MEMBER_WITH_REALS,
        };
        let search = Search { task, whole, member_cost };
        search.prove(&Area::whole(task.claim), 0, budget)
    }
}

struct Search<'a> {
    task: &'a Task<'a>,
    /// The positions of the whole variables.
    whole: Vec<usize>,
    member_cost: u64,
}

/// What came of a try over the reals.
enum Relaxed {
    Proved(Tree),
    /// With a point at which it fails or is tight, if one is known.
    Open(Option<Vec<f64>>),
}

impl Search<'_> {
    fn prove(&self, area: &Area, depth: usize, budget: &mut Budget) -> Outcome {
        let claim = self.task.claim;
        budget.spend(2 * costs::one_box(claim))?;
        if let Some(leaf) = interval_leaf(claim, area) {
            return Ok(leaf);
        }
        if depth > MAX_DEPTH {
            return Err(Unproved::NotApplicable);
        }
        if let Some(cut) = self.trimming_cut(area) {
            return self.by_parts(area, cut, depth, budget);
        }
        let members: f64 = self.whole.iter().map(|&variable| count(area.ranges()[variable])).product();
        let guide = match claim.evaluate_members(area) {
            Ok(()) => {
                budget.spend(members as u64 * self.member_cost)?;
                return Ok(Tree::leaf(Leaf::Members));
            }
            Err(Doubt::At(location)) => {
                budget.spend(members as u64 * self.member_cost + costs::ONE_SAMPLE)?;
                self.refute_at(&location.centre)?;
                Some(floats(&location.centre))
            }
            Err(Doubt::TooManyPoints) if members > 1.0 => match self.try_reals(area, members, budget)? {
                Relaxed::Proved(proof) => return Ok(proof),
                Relaxed::Open(guide) => guide,
            },
            Err(Doubt::TooManyPoints) => None,
        };
        if members <= 1.0 {
            return self.prove_member(area, budget);
        }
        let guide = guide.filter(|_| !(depth + 1).is_multiple_of(HALVING_PERIOD));
        let cut = guide.and_then(|point| self.cut_beside(area, &point)).or_else(|| self.halving_cut(area));
        self.by_parts(area, cut.ok_or(Unproved::NotApplicable)?, depth, budget)
    }

    /// The part nearer to 0 goes first, so that a small counterexample is met before an endless range.
    fn by_parts(
        &self,
        area: &Area,
        (variable, at): (usize, f64),
        depth: usize,
        budget: &mut Budget,
    ) -> Outcome {
        let cut = Split::Cut { variable: variable as u32, at };
        let mut below = area.clone();
        let above = below.split(self.task.claim, cut).or(Err(Unproved::NotApplicable))?;
        let mut prove = |part| self.prove(part, depth + 1, budget);
        if at < 0.0 {
            let second = prove(&above)?;
            return Ok(Tree::split(cut, prove(&below)?, second));
        }
        Ok(Tree::split(cut, prove(&below)?, prove(&above)?))
    }

    fn prove_member(&self, area: &Area, budget: &mut Budget) -> Outcome {
        let [member] = smaller_claims(self.task.claim, area, &Reduction::Relax, budget)?;
        match self.task.schedule.solve(&member, Expect::Hard, budget) {
            Err(Unproved::Refuted(witness)) => Err(self.lifted(&witness).unwrap_or(Unproved::NotApplicable)),
            outcome => Ok(Tree::reduce(Reduction::Relax, [outcome?])),
        }
    }

    fn try_reals(&self, area: &Area, members: f64, budget: &mut Budget) -> Result<Relaxed, Unproved> {
        let one_by_one = (members * self.member_cost as f64) as u64;
        // An endless range has no other way, and a short try would not reach the tactics that it needs.
        let units = u64::min(budget.left() / 2, one_by_one / SHARE_OF_MEMBERS);
        let [relaxed] = smaller_claims(self.task.claim, area, &Reduction::Relax, budget)?;
        match budget.within(units, |budget| self.task.schedule.solve(&relaxed, Expect::Hard, budget)) {
            Ok(proof) => Ok(Relaxed::Proved(Tree::reduce(Reduction::Relax, [proof]))),
            Err(Unproved::Refuted(witness)) => match self.lifted(&witness) {
                Some(refuted) => Err(refuted),
                None => Ok(Relaxed::Open(Some(floats(witness.point())))),
            },
            Err(Unproved::NotApplicable | Unproved::OutOfBudget) => {
                budget.spend(WALK_STEPS * costs::float_point(&relaxed))?;
                Ok(Relaxed::Open(self.tight_point(&relaxed)))
            }
        }
    }

    /// Its whole coordinates are rounded, since a claim that holds for the reals is tight at a member if at all.
    fn tight_point(&self, relaxed: &Checker) -> Option<Vec<f64>> {
        let least = LeastRoom::new(relaxed, &[], WALK_STEPS);
        let is_nearby = self.whole.iter().all(|&variable| least.point[variable].abs() <= NEARBY);
        (least.is_tight() && is_nearby).then(|| least.point.iter().map(|x| x.round()).collect())
    }

    /// A witness of the claim itself, at or beside one over the reals.
    fn lifted(&self, witness: &Witness) -> Option<Unproved> {
        if let refuted @ Unproved::Refuted(_) = self.task.refuted_at(witness) {
            return Some(refuted);
        }
        [Exact::floor, Exact::ceil].into_iter().find_map(|round| {
            let mut point = witness.point().to_vec();
            self.whole.iter().for_each(|&variable| point[variable] = round(&point[variable]).into());
            self.refute_at(&point).err()
        })
    }

    fn refute_at(&self, point: &[Exact]) -> Result<(), Unproved> {
        self.task.claim.confirm_witness(point).map_or(Ok(()), |witness| Err(witness.into()))
    }

    /// A cut that sheds most of a range, where narrowing shows that no bad point lies.
    fn trimming_cut(&self, area: &Area) -> Option<(usize, f64)> {
        let mut space = Workspace::default();
        let facts = self.task.claim.facts_in(area, 2, &mut space)?;
        self.whole.iter().find_map(|&variable| {
            let range = area.ranges()[variable];
            let narrowed = facts[variable as u32].range;
            let is_worth_it = count(narrowed) <= count(range) / 2.0 && count(narrowed).is_finite();
            let cuts = [narrowed.inf().ceil() - 0.5, narrowed.sup().floor() + 0.5];
            cuts.into_iter().find(|&at| is_worth_it && parts_members(range, at)).map(|at| (variable, at))
        })
    }

    /// A cut through the point if a coordinate is not whole, and else one next to it.
    fn cut_beside(&self, area: &Area, point: &[f64]) -> Option<(usize, f64)> {
        let fractional = self.whole.iter().filter(|&&variable| point[variable].fract() != 0.0);
        let through = fractional.map(|&variable| (variable, point[variable].floor() + 0.5));
        let beside = self
            .whole
            .iter()
            .flat_map(|&variable| [0.5, -0.5].map(|offset| (variable, point[variable].round() + offset)));
        through.chain(beside).find(|&(variable, at)| parts_members(area.ranges()[variable], at))
    }

    /// Halves the range with the most members. Of the endless ones, it is the one that starts nearest to 0.
    fn halving_cut(&self, area: &Area) -> Option<(usize, f64)> {
        let size = |variable: &usize| (count(area.ranges()[*variable]), -area.ranges()[*variable].mig());
        let widest = self.whole.iter().copied().reduce(|a, b| if size(&b) > size(&a) { b } else { a })?;
        let range = area.ranges()[widest];
        let at = middle(range).floor() + 0.5;
        parts_members(range, at).then_some((widest, at))
    }
}

/// The whole numbers in a range.
fn count(range: Interval) -> f64 {
    range.sup().floor() - range.inf().ceil() + 1.0
}

/// Whether each side of the cut has a whole number.
fn parts_members(range: Interval, at: f64) -> bool {
    range.inf().ceil() < at && at < range.sup().floor() && at.abs() < FAR_OUT
}

/// A range whose ends differ by many digits is cut near the smaller one, and then ever further out.
fn middle(range: Interval) -> f64 {
    let first = range.inf().ceil();
    let last = range.sup().floor();
    let centre = first / 2.0 + last / 2.0;
    match first {
        _ if last - first <= 8.0 * (range.mig() + 1.0) => centre,
        0.0.. => 4.0 * (first + 1.0),
        _ if last <= 0.0 => 4.0 * (last - 1.0),
        _ => -1.0,
    }
}

fn floats(point: &[Exact]) -> Vec<f64> {
    point.iter().map(|x| enclose::rational(x).mid()).collect()
}
