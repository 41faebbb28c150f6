//! Sums whose terms share no variable, or few.
//!
//! Boxes need a number of parts that is exponential in the number of such terms, though the least value of the sum
//! is just the sum of the least values. This tactic finds each of those in floats, shares the room that is left
//! among them, and proves each bound as a lemma of its own. Where terms share variables, the sum of their least
//! values is still a lower bound, and may be enough.

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        numeric::fractions::{float, shortened, simplest_between},
        room,
        symbolic::{Lemma, Symbolic},
        tactic::{Expect, Outcome, Tactic, Task, Unproved, interval_leaf, smaller_claims},
    },
    trusted::{
        checker::Area,
        graph::{Condition, Number, Relation},
    },
};

/// Starting points for each variable of a group. Where they miss the least value, a refuted lemma shows it.
const SAMPLES: usize = 200;
/// These show in most claims that terms which share variables cannot be bounded one by one.
const FEW_SAMPLES: usize = 8;
const DESCENT_STEPS: u64 = 600;
/// Less room than this share of the terms' size may be rounding alone.
const NO_ROOM: f64 = 1e-13;

pub struct Separable;

impl Tactic for Separable {
    fn name(&self) -> &'static str {
        "separable"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        if task.claim.tape().variables() < 2 {
            return Err(Unproved::NotApplicable);
        }
        budget.spend(costs::smaller_claim(task.claim))?;
        let symbolic = Symbolic::new(task.claim).ok_or(Unproved::NotApplicable)?;
        let conjuncts = symbolic.conjuncts(task.claim.statement().show);
        if conjuncts.goals.iter().all(|&goal| Sum::all(&symbolic, goal).is_empty()) {
            return Err(Unproved::NotApplicable);
        }
        if conjuncts.goals.len() > 1 {
            return task.by_consequences(&conjuncts.steps, budget);
        }
        let may_touch = !task.open.is_empty();
        task.focused(&Area::whole(task.claim), budget, |task, symbolic, budget| {
            for mut sum in Sum::all(symbolic, task.claim.statement().show) {
                match sum.decide(task, may_touch, budget) {
                    Err(Unproved::NotApplicable) => {}
                    outcome => return outcome,
                }
            }
            Err(Unproved::NotApplicable)
        })
    }
}

/// A goal's margin, as a constant and groups of terms that are bounded together.
struct Sum<'a> {
    symbolic: &'a Symbolic<'a>,
    constant: Number,
    groups: Vec<Group>,
    /// The terms that the margin is a linear combination of.
    summands: Vec<Number>,
}

struct Group {
    variables: Vec<usize>,
    value: Number,
    hypotheses: Vec<Condition>,
    /// Where its value is the least so far. The other variables' coordinates mean nothing.
    best: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    /// Terms with the very same variables go together. A hypothesis that links groups is dropped.
    Alike,
    /// Terms and hypotheses that share any variable go together, which loses nothing.
    Linked,
}

impl<'a> Sum<'a> {
    /// The promising ways to take an inequality apart, those with the smallest groups first.
    fn all(symbolic: &'a Symbolic<'a>, goal: Condition) -> Vec<Self> {
        let Some(summands) = symbolic.margin_of(goal).and_then(|(margin, _)| symbolic.summands(margin))
        else {
            return Vec::new();
        };
        let linked = Self::new(symbolic, &summands, Grouping::Linked);
        let has_large_group =
            linked.groups.iter().any(|group| group.variables.len() >= costs::MANY_VARIABLES);
        let alike = has_large_group.then(|| Self::new(symbolic, &summands, Grouping::Alike));
        let sums = alike.filter(Self::may_have_room).into_iter().chain([linked]);
        let zero = symbolic.constant(0);
        sums.filter(|sum| sum.groups.iter().filter(|group| group.value != zero).count() >= 2).collect()
    }

    fn new(symbolic: &'a Symbolic<'a>, summands: &[(Number, Number)], grouping: Grouping) -> Self {
        let zero = symbolic.constant(0);
        let mut sum = Self { symbolic, constant: zero, groups: Vec::new(), summands: Vec::new() };
        for &(factor, term) in summands {
            let value = symbolic.mul(factor, term);
            let variables = symbolic.variables_in(term);
            if variables.is_empty() {
                sum.constant = symbolic.add(sum.constant, value);
                continue;
            }
            if !sum.summands.contains(&term) {
                sum.summands.push(term);
            }
            sum.join(variables, value, grouping);
        }
        let with_variables = |hypothesis| (hypothesis, symbolic.variables_in(hypothesis));
        let mut hypotheses: Vec<_> = symbolic.hypotheses().into_iter().map(with_variables).collect();
        hypotheses.retain(|(_, variables)| !variables.is_empty());
        if grouping == Grouping::Linked {
            hypotheses.iter().for_each(|(_, variables)| sum.join(variables.clone(), zero, grouping));
        }
        for group in &mut sum.groups {
            let own = hypotheses.iter().filter(|(_, used)| used.iter().all(|x| group.variables.contains(x)));
            group.hypotheses = own.map(|&(hypothesis, _)| hypothesis).collect();
        }
        sum
    }

    /// Adds a term as a group, and merges that with the groups that it belongs with.
    fn join(&mut self, variables: Vec<usize>, value: Number, grouping: Grouping) {
        let belongs = |old: &mut Group| match grouping {
            Grouping::Alike => old.variables == variables,
            Grouping::Linked => old.variables.iter().any(|position| variables.contains(position)),
        };
        let mut new = Group { variables: variables.clone(), value, hypotheses: Vec::new(), best: Vec::new() };
        for old in self.groups.extract_if(.., belongs) {
            new.value = self.symbolic.add(old.value, new.value);
            new.variables.extend(old.variables);
        }
        new.variables.sort_unstable();
        new.variables.dedup();
        self.groups.push(new);
    }

    fn samples(&self, group: &Group, count: usize) -> Vec<Vec<f64>> {
        self.symbolic.samples_where(&group.hypotheses, self.symbolic.claim.bounding_box(), count)
    }

    fn may_have_room(&self) -> bool {
        let least = |group: &Group| {
            let mut value = self.symbolic.sampler(group.value);
            self.samples(group, FEW_SAMPLES)
                .iter()
                .map(|point| value.at(point).value)
                .fold(f64::NAN, f64::min)
        };
        self.groups.iter().map(least).sum::<f64>() + self.symbolic.value_at(self.constant, &[]) >= 0.0
    }

    fn decide(&mut self, task: &Task, may_touch: bool, budget: &mut Budget) -> Outcome {
        for index in 0..self.groups.len() {
            let group = &self.groups[index];
            let count = SAMPLES * group.variables.len();
            budget.spend(self.symbolic.sampler(group.value).cost(count) + count as u64)?;
            self.descend(index, self.samples(group, count), budget)?;
        }
        // Each refuted lemma gives a better point, and there may be a few for each group.
        for _ in 0..4 * self.groups.len() {
            let bounds = self.lower_bounds(task, may_touch)?;
            let (index, start) = match self.with_lemmas(task, &bounds, budget)? {
                Lemmas::Proved(proof) => return Ok(proof),
                Lemmas::Refuted { group, at } => (group, at),
            };
            let before = self.groups[index].best.clone();
            self.descend(index, vec![start, before.clone()], budget)?;
            if self.groups[index].best == before {
                break;
            }
        }
        Err(Unproved::NotApplicable)
    }

    /// Moves a group's variables to the least value that a walk finds from the best of these points.
    fn descend(&mut self, index: usize, starts: Vec<Vec<f64>>, budget: &mut Budget) -> Result<(), Unproved> {
        let group = &self.groups[index];
        let mut value = self.symbolic.sampler(group.value);
        let mut holds = self.symbolic.sampler(self.symbolic.all(group.hypotheses.iter().copied()));
        let steps = DESCENT_STEPS * group.variables.len() as u64;
        budget.spend(value.cost(steps as usize) + holds.cost(steps as usize))?;
        let sides = self.symbolic.claim.bounding_box();
        let mut height = |point: &mut [f64]| {
            point.iter_mut().zip(sides).for_each(|(x, side)| *x = x.clamp(side.inf(), side.sup()));
            if holds.at(point).value > 0.0 { value.at(point).value } else { f64::NAN }
        };
        let heights = starts
            .into_iter()
            .map(|mut start| (height(&mut start), start))
            .filter(|start| start.0.is_finite());
        let (_, start) = heights.min_by(|a, b| a.0.total_cmp(&b.0)).ok_or(Unproved::NotApplicable)?;
        let moves = |position| group.variables.contains(&position);
        self.groups[index].best = room::descend(self.symbolic.claim, start, moves, steps, height);
        Ok(())
    }

    /// For each group, a bound that seems true and together with the others gives the claim.
    fn lower_bounds(&self, task: &Task, may_touch: bool) -> Result<Vec<Condition>, Unproved> {
        let symbolic = self.symbolic;
        let least: Vec<f64> =
            self.groups.iter().map(|group| symbolic.value_at(group.value, &group.best)).collect();
        let room = least.iter().sum::<f64>() + symbolic.value_at(self.constant, &[]);
        let noise = NO_ROOM * least.iter().map(|value| value.abs()).fold(1.0, f64::max);
        if room <= noise {
            let point = shortened(&self.best_point(), |point| task.claim.confirm_witness(point).is_some());
            if let Some(witness) = point.and_then(|point| task.claim.confirm_witness(&point)) {
                return Err(witness.into());
            }
        }
        let share = room / least.len() as f64;
        let bound = |(group, &least): (&Group, &f64)| {
            let bound = match room {
                _ if room > noise => {
                    symbolic.constant(simplest_between(least - 0.9 * share, least - 0.6 * share)?)
                }
                _ if room >= -noise && may_touch => self.exact_least_value(group)?,
                _ => return None,
            };
            Some(symbolic.compare(group.value, Relation::AtLeast, bound))
        };
        self.groups.iter().zip(&least).map(bound).collect::<Option<_>>().ok_or(Unproved::NotApplicable)
    }

    /// Each variable where one of its groups is least.
    fn best_point(&self) -> Vec<f64> {
        let ranges = self.symbolic.claim.bounding_box();
        let coordinate = |(position, range): (usize, &inari::Interval)| {
            let group = self.groups.iter().find(|group| group.variables.contains(&position));
            group.map_or(room::inner([range.inf(), range.sup()]), |group| group.best[position])
        };
        ranges.iter().enumerate().map(coordinate).collect()
    }

    /// Where the sides touch, only the value at the very point will do. Floats find that point to half their digits.
    fn exact_least_value(&self, group: &Group) -> Option<Number> {
        let coordinate = |&position: &usize| {
            let x = group.best[position];
            let slack = 1e-6 * (1.0 + x.abs());
            Some((position, self.symbolic.closed_form([x - slack, x + slack])?))
        };
        let point: Vec<(usize, Number)> = group.variables.iter().map(coordinate).collect::<Option<_>>()?;
        Some(self.symbolic.substituted(group.value, &point))
    }

    fn lemma(&self, group: &Group, bound: Condition) -> Lemma {
        let variables: Vec<Number> =
            group.variables.iter().map(|&position| self.symbolic.variable(position)).collect();
        self.symbolic.lemma(self.symbolic.all(group.hypotheses.iter().copied()), bound, &variables)
    }

    /// Proves each group's bound in turn, and then the claim.
    fn with_lemmas(
        &self,
        task: &Task,
        bounds: &[Condition],
        budget: &mut Budget,
    ) -> Result<Lemmas, Unproved> {
        let mut rest = None;
        let mut proved = Vec::new();
        for (index, (group, &bound)) in self.groups.iter().zip(bounds).enumerate() {
            let lemma = self.lemma(group, bound);
            let before = rest.as_ref().unwrap_or(task.claim);
            let [own, after] = smaller_claims(before, &Area::whole(before), &lemma.step, budget)?;
            match task.schedule.solve(&own, Expect::Hard, budget) {
                Err(Unproved::Refuted(witness)) => {
                    let mut at = group.best.clone();
                    lemma.coordinates(&witness).iter().for_each(|(position, x)| at[*position] = float(x));
                    return Ok(Lemmas::Refuted { group: index, at });
                }
                outcome => proved.push((lemma.step, outcome?)),
            }
            rest = Some(after);
        }
        let last =
            task.lift(self.add_up(&task.about(rest.as_ref().unwrap_or(task.claim)), bounds, budget))?;
        Ok(Lemmas::Proved(
            proved.into_iter().rfold(last, |rest, (step, proof)| Tree::reduce(step, [proof, rest])),
        ))
    }

    /// Narrowing adds the bounds up if each group is one term. Otherwise it takes a lemma, which is linear.
    fn add_up(&self, task: &Task, bounds: &[Condition], budget: &mut Budget) -> Outcome {
        if let Some(leaf) = interval_leaf(task.claim, &Area::whole(task.claim)) {
            return Ok(leaf);
        }
        let show = self.symbolic.claim.statement().show;
        let lemma = self.symbolic.lemma(self.symbolic.all(bounds.iter().copied()), show, &self.summands);
        task.with_step(lemma.step, Expect::Easy, budget, |task, budget| task.finish(budget))
    }
}

enum Lemmas {
    Proved(Tree),
    /// A group is below its bound at this point.
    Refuted {
        group: usize,
        at: Vec<f64>,
    },
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::{decides, decides_when_stalled};

    /// Each term is least at 1, where it is -2.
    const WELLS: &str = "for a, b, c, d in [0, 3] let wells = a^3 - 3*a + b^3 - 3*b + c^3 - 3*c + d^3 - 3*d";

    #[test]
    fn the_least_values_of_the_terms_add_up() {
        let decides = |show: &str| decides(&Separable, &format!("{WELLS} show {show}"));
        assert_eq!(decides("wells > -8.001"), Some(true));
        assert_eq!(decides("|wells - 32|/pi <= 12.74"), Some(true));
        assert_eq!(decides("wells + (a - b)^2 + (b - c)^2 + (c - d)^2 > -8.001"), Some(true));
        assert_eq!(decides("wells > -7.999"), Some(false));
        assert_ne!(decides("wells - (a - b)^2 - (b - c)^2 - (c - d)^2 > -8.001"), Some(true));
    }

    #[test]
    fn the_terms_may_touch_their_bounds() {
        let decides = |show: &str| decides_when_stalled(&Separable, &format!("{WELLS} show {show}"));
        assert_eq!(decides("wells >= -8"), Some(true));
        assert_ne!(decides("wells > -8"), Some(true));
        assert_ne!(decides("wells >= -8 + 1e-30"), Some(true));
    }
}
