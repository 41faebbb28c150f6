//! Plans for an inequality in one variable.
//!
//! Boxes stall where the margin is 0, and at an end where it has no value. A point of the first kind is left
//! along a rising slope. An end of the second kind is approached along one.

use super::{Goal, logarithms, plan::Plan, poles, profile::Profile, reciprocal, rewrite, root};
use crate::{
    certificate::steps::reduce::Way,
    search::{budget::Budget, numeric::fractions::dyadic, symbolic::Side, tactic::Expect},
    trusted::{
        checker::{
            Split,
            reduce::{Reduction, Strict},
        },
        graph::{Function, Number, Relation},
    },
};

/// How deep a range is halved in the hope that an assumption rules out where the margin is negative.
const MAX_HALVINGS: u32 = 12;

struct Line<'a> {
    goal: Goal<'a>,
    variable: usize,
    profile: Profile,
}

pub fn plan<'a>(goal: Goal<'a>, variable: usize, budget: &mut Budget) -> Option<Plan<'a>> {
    let line = move |goal: Goal<'a>, is_precise, budget: &mut Budget| {
        let profile = Profile::new(goal, variable, is_precise)?;
        budget.spend(profile.curve.cost(profile.samples.len())).ok()?;
        Some(Line { goal, variable, profile })
    };
    // Where floats overflow all along, the logarithms of the sides may not.
    let Some(mut floats) = line(goal, false, budget) else { return rewrite::plan(goal, budget) };
    let by_root = Plan::later(goal, root::plan);
    if floats.profile.samples.iter().any(|sample| sample.margin.has_sign()) {
        // No number of cuts gets past the last wave, so algebra has the first try.
        let by_algebra = floats.has_endless_waves().then_some((0.25, Plan::ALGEBRA));
        let by_slopes = floats.plan().map(|plan| (1.0, plan));
        return Some(Plan::FirstOf(
            by_algebra.into_iter().chain(by_slopes).chain([(1.0, by_root)]).collect(),
        ));
    }
    let middle = floats.profile.samples[floats.profile.samples.len() / 2].at;
    let mut margin = goal.terms.precise_sampler(goal.margin);
    budget.spend(margin.cost(1)).ok()?;
    if !margin.at(floats.profile.curve.point(middle)).rounded().has_sign() {
        return Some(floats.identity());
    }
    let precisely = Plan::later(goal, move |goal, budget| line(goal, true, budget)?.plan());
    Some(Plan::likeliest_first([Plan::later(goal, poles::plan), by_root, precisely]))
}

impl<'a> Line<'a> {
    fn plan(mut self) -> Option<Plan<'a>> {
        let Goal { terms, history, .. } = self.goal;
        let ends = self.profile.ends;
        if let Some(failing) = self.profile.samples.iter().find(|sample| sample.margin.is_negative()) {
            // Some assumption has to rule that out, and boxes can use it once the touching point is elsewhere.
            let point = self.profile.curve.point(failing.at);
            let assumptions = &terms.claim.statement().assumptions;
            let is_assumed = assumptions.iter().all(|&assumption| terms.value_at(assumption, point) > 0.0);
            return if is_assumed || history.depth >= MAX_HALVINGS { None } else { self.halves() };
        }
        if let Some(flat) = self.profile.inner_touching() {
            let Some(minimum) = terms.closed_form(flat) else { return Some(Plan::Schedule(Expect::Room)) };
            let sides = [Relation::AtMost, Relation::AtLeast].map(|relation| {
                let side = terms.compare(terms.variable(self.variable), relation, minimum);
                terms.have_where(side, self.goal.of(self.goal.margin), &[])
            });
            return Some(Plan::steps(sides));
        }
        if let Some(side) = Side::BOTH.into_iter().find(|&side| self.profile.is_touching(ends[side].margin)) {
            let mut plans = [self.away_from(side), Some(Plan::later(self.goal, rewrite::plan))];
            if self.has_steep_exponential() && ends[side.opposite()].term.is_none() {
                plans.reverse();
            }
            return Some(Plan::likeliest_first(plans.into_iter().flatten()));
        }
        match ends.map(|end| end.is_singular()) {
            [true, true] => self.halves(),
            [true, false] => Some(self.near_singular_end(Side::Lower)),
            [false, true] => Some(self.near_singular_end(Side::Upper)),
            [false, false] => Some(Plan::Schedule(Expect::Room)),
        }
    }

    fn halves(&self) -> Option<Plan<'a>> {
        Some(self.cut(self.profile.middle()?, Side::Lower, Plan::focus(Plan::Prove)))
    }

    /// A margin that is 0 all along has the slope 0, both ways from any place.
    fn identity(&self) -> Plan<'a> {
        let ends = self.profile.ends;
        let inner = [0.0, 1.0, -1.0].into_iter().find(|&at| ends[0].at < at && at < ends[1].at);
        let starts = [inner.map(|at| self.goal.terms.constant(at)), ends[0].term, ends[1].term];
        let from =
            |start| Side::BOTH.map(|side| self.step(Some(start), side, ends[side].term, Strict::Neither));
        Plan::likeliest_first(starts.into_iter().flatten().map(|start| Plan::steps(from(start))))
    }

    /// Follows the slope from a touching end for as long as it is clearly right, and leaves the rest to other plans.
    fn away_from(&self, side: Side) -> Option<Plan<'a>> {
        let inward = side.opposite();
        let start = self.profile.ends[side];
        let other = self.profile.ends[inward];
        let strict = match self.goal.is_strict {
            false => Strict::Neither,
            true if start.margin.is_positive() => Strict::Face,
            true => Strict::Slope,
        };
        let up_to = |end| Plan::steps([self.step(start.term, inward, end, strict)]);

        let mut steepest: f64 = 0.0;
        let turn = self.profile.from(side).find(|sample| {
            let rise = sample.rise(inward);
            // A slope that is infinite at the start says nothing of how small is small.
            steepest = if sample.margin.value > 1e-3 * self.profile.scale { steepest.max(rise) } else { 0.0 };
            rise < 0.1 * steepest
        });
        let limit = match turn {
            Some(sample) => sample.at,
            None if other.term.is_some() && other.is_singular() => other.at,
            None => return Some(up_to(other.term)),
        };
        let at = dyadic(start.at + 0.35 * (limit - start.at), start.at + 0.75 * (limit - start.at))?;
        Some(self.cut(at, side, up_to(Some(self.goal.terms.constant(at)))))
    }

    fn near_singular_end(&self, side: Side) -> Plan<'a> {
        let end = self.profile.ends[side].term;
        let rewriting = Some(Plan::later(self.goal, rewrite::plan));
        let towards_end = self.along_slope(side, side, |start| self.step(start, side, end, Strict::Face));
        let strict = if self.goal.is_strict { Strict::Slope } else { Strict::Neither };
        let from_limit = self
            .along_slope(side, side.opposite(), |end| self.step(None, side.opposite(), end, strict))
            .filter(|_| end.is_none());
        let by_ranges = Some(self.close_to(side));
        // At a finite end, clearing denominators often leaves a margin that has a value there.
        let plans = match end.is_some() || self.has_steep_exponential() {
            true => [rewriting, towards_end, by_ranges, from_limit],
            false => [towards_end, from_limit, by_ranges, rewriting],
        };
        let variable = self.variable;
        let [own, other] = [side, side.opposite()].map(|side| self.profile.ends[side]);
        let by_logarithm =
            Plan::later(self.goal, move |goal, budget| logarithms::plan(goal, variable, side, own, budget));
        let by_reciprocal = end.is_none().then(|| {
            Plan::later(self.goal, move |goal, budget| {
                reciprocal::plan(goal, variable, side, other.at, budget)
            })
        });
        Plan::likeliest_first(
            [by_logarithm].into_iter().chain(plans.into_iter().flatten()).chain(by_reciprocal),
        )
    }

    /// A derivative step on the stretch next to `side` in which the margin rises in the given direction.
    ///
    /// `step` makes it, given the stretch's inner end.
    fn along_slope(
        &self,
        side: Side,
        direction: Side,
        step: impl Fn(Option<Number>) -> Reduction,
    ) -> Option<Plan<'a>> {
        let rising: Vec<_> = self.profile.from(side).take_while(|it| it.rise(direction) >= 0.0).collect();
        if !rising.iter().any(|sample| sample.rise(direction) > 0.0) {
            return None;
        }
        if rising.len() == self.profile.samples.len() {
            return Some(Plan::steps([step(self.profile.ends[side.opposite()].term)]));
        }
        let [.., closer, _, innermost] = rising[..] else { return None };
        let at = dyadic(closer.at, innermost.at)?;
        Some(self.cut(at, side, Plan::steps([step(Some(self.goal.terms.constant(at)))])))
    }

    /// Close enough to the end, the ranges of the functions may be all that the exact step needs of them.
    fn close_to(&self, side: Side) -> Plan<'a> {
        let end = self.profile.ends[side].at;
        let other = self.profile.ends[side.opposite()].at;
        let place = |factor: f64| match end.is_finite() {
            true => end + (other - end).clamp(-1.0, 1.0) / factor,
            false => other + factor * (1.0 + other.abs()) * side.sign(),
        };
        let cuts =
            [8.0, 256.0, 65536.0].into_iter().filter_map(|factor| dyadic(place(factor), place(2.0 * factor)));
        Plan::FirstOf(
            cuts.map(|at| (1.0, self.cut(at, side, Plan::focus(Plan::Schedule(Expect::Unsure))))).collect(),
        )
    }

    /// Whether the margin has a power such as exp(x²) in it, which no number of derivatives makes simpler.
    fn has_steep_exponential(&self) -> bool {
        let terms = self.goal.terms;
        // A derivative does remove an error function or an integral, and leaves only the exponentials.
        let is_error_function = |(function, _)| matches!(function, Function::Erf | Function::Erfc);
        let has_integral = !terms.claim.tape().integrals.is_empty();
        if has_integral || terms.applications(self.goal.margin).any(is_error_function) {
            return false;
        }
        terms.applications(self.goal.margin).any(|(function, power)| {
            function == Function::Exp
                && !terms.is_constant(power)
                && terms.root(power, self.variable).is_none()
        })
    }

    /// Whether the range is unbounded, and has infinitely many periods of a sine or a cosine.
    fn has_endless_waves(&self) -> bool {
        let terms = self.goal.terms;
        let is_wave = |(function, angle)| {
            matches!(function, Function::Sin | Function::Cos) && terms.root(angle, self.variable).is_some()
        };
        self.profile.ends.iter().any(|end| end.term.is_none())
            && terms.applications(self.goal.margin).any(is_wave)
    }

    fn cut(&self, at: f64, side: Side, plan: Plan<'a>) -> Plan<'a> {
        Plan::split(Split::Cut { variable: self.variable as u32, at }, side, plan)
    }

    fn step(&self, start: Option<Number>, direction: Side, end: Option<Number>, strict: Strict) -> Reduction {
        let way = Way { variable: self.variable, is_downward: direction == Side::Lower, start, end };
        self.goal.terms.rises(self.goal.margin, way, strict)
    }
}
