//! The Taylor tactic, for sides that agree to so many digits that intervals lose their difference.
//!
//! The bits that cancel at a sample point set the order and the precision. Where a model's remainder is still
//! too wide, the area is cut, which shrinks the remainder by about a bit for each order.

mod outline;
mod pieces;
mod places;
pub mod sample;
#[cfg(test)]
mod tests;

use inari::Interval;

use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs::COEFFICIENTS_PER_UNIT},
        numeric::fractions::{exactly, shortened},
        tactic::{Outcome, Tactic, Task, Unproved},
    },
    trusted::{
        base::exact::Exact,
        checker::{
            Area, Checker, Facts, Hint, Leaf, Split, Workspace,
            taylor::{Expansion, MAX_BITS, MAX_VARIABLES, MAX_WORK, Models},
        },
        graph::Op,
    },
};
use outline::Outline;
use pieces::Tiling;
use places::{breadth, cutting_point, ordinary_point, point_in, short_middle, spans_powers};
use sample::{Sample, Truth};

/// With several variables and fewer bits lost than this, boxes are the better tool.
const CANCELLATION: u32 = 14;
const HEAVY_CANCELLATION: u32 = 22;
/// A margin that is this many bits smaller than at an ordinary point is taken for sides that touch.
const TOUCHING: u32 = 100;
const DEPTH: u32 = 48;
/// The highest order that pays, by the number of variables.
const ORDERS: [u32; MAX_VARIABLES + 1] = [0, 60, 24, 12];

pub struct Taylor;

impl Tactic for Taylor {
    fn name(&self) -> &'static str {
        "taylor"
    }

    fn attempt(&self, task: &Task, budget: &mut Budget) -> Outcome {
        let whole = Area::whole(task.claim);
        let mut search = Search::new(task.claim, budget);
        search.survey(&whole)?;
        search.prove(whole, 0)
    }
}

/// Whether so much cancels at an ordinary point that boxes would be slow at best. It costs one evaluation.
pub fn is_called_for(checker: &Checker, budget: &mut Budget) -> bool {
    let mut search = Search::new(checker, budget);
    let Ok(Some(open)) = search.look_at(&Area::whole(checker)) else { return false };
    let point = exactly(&ordinary_point(&open.ranges));
    open.outline.variables.len() <= MAX_VARIABLES
        && sample::sample(checker, &open.outline.comparisons, &point, budget)
            .is_ok_and(|sample| sample.lost_bits >= HEAVY_CANCELLATION)
}

struct Search<'a, 'e> {
    checker: &'a Checker,
    budget: &'a mut Budget<'e>,
    space: Workspace,
    /// Values of variables at which sides touch or are undefined. Only a model centred there can close in.
    anchors: Vec<(u32, f64)>,
    ordinary_loss: u32,
    /// What the constants need even if nothing cancels, like the argument of `sin(10^300)`.
    least_bits: u32,
}

/// An area that plain intervals leave open.
struct OpenArea {
    facts: Facts,
    ranges: Vec<Interval>,
    outline: Outline,
}

impl<'a, 'e> Search<'a, 'e> {
    fn new(checker: &'a Checker, budget: &'a mut Budget<'e>) -> Self {
        Self {
            checker,
            budget,
            space: Workspace::default(),
            anchors: Vec::new(),
            ordinary_loss: 0,
            least_bits: 0,
        }
    }

    fn look_at(&mut self, area: &Area) -> Result<Option<OpenArea>, Unproved> {
        self.budget.spend(5 + self.checker.tape().ops.len() as u64 / 2)?;
        Ok(self.checker.facts_in(area, 1, &mut self.space).map(|facts| OpenArea {
            ranges: (0..area.ranges().len() as u32).map(|x| facts[x].range).collect(),
            outline: Outline::new(self.checker, area, facts),
            facts: facts.clone(),
        }))
    }

    /// Gives up early where models cannot help, and finds the anchors.
    fn survey(&mut self, area: &Area) -> Result<(), Unproved> {
        let Some(open) = self.look_at(area)? else { return Ok(()) };
        let variables = &open.outline.variables;
        if variables.len() > MAX_VARIABLES {
            return Err(Unproved::NotApplicable);
        }
        let ordinary = ordinary_point(&open.ranges);
        let Sample { lost_bits, bits, .. } = self.sample(&open, &ordinary)?;
        self.ordinary_loss = lost_bits;
        self.least_bits = if variables.is_empty() || bits > 4 * (lost_bits + 32) { bits } else { 0 };
        if variables.len() > 1 && self.ordinary_loss < CANCELLATION {
            return Err(Unproved::NotApplicable);
        }
        let tape = self.checker.tape();
        for &x in variables {
            let range = open.ranges[x as usize];
            let written_ends =
                tape.ranges[x as usize].iter().flatten().filter_map(|&end| match tape.op(end) {
                    Op::Constant(index) => Some(tape.constants[index as usize].clone()),
                    _ => None,
                });
            let ends = [range.inf(), range.sup()].into_iter().filter(|end| (end * 1024.0).fract() == 0.0);
            let mut places = exactly(&ends.chain([0.0, 1.0, -1.0]).collect::<Vec<_>>());
            places.extend(written_ends);
            places.sort();
            places.dedup();
            for place in places {
                let near = crate::trusted::enclose::rational(&place);
                let mut point = exactly(&ordinary);
                point[x as usize] = place;
                if near.subset(range) && self.sample_exactly(&open, point)?.is_singular && near.is_singleton()
                {
                    self.anchors.push((x, near.inf() + 0.0));
                }
            }
        }
        Ok(())
    }

    fn prove(&mut self, mut area: Area, depth: u32) -> Outcome {
        let Some(open) = self.look_at(&area)? else {
            let leaf = Leaf::Boxes(Hint { full_rounds: 1, ..Hint::default() });
            self.checker.closes(&area, &leaf, &mut self.space).ok_or(Unproved::NotApplicable)?;
            return Ok(Tree::leaf(leaf));
        };
        let range = |x: u32| open.ranges[x as usize];
        let inner_anchor = self.anchors.iter().find(|&&(x, at)| range(x).inf() < at && at < range(x).sup());
        let forced = open.outline.case.or(inner_anchor.map(|&(variable, at)| Split::Cut { variable, at }));
        let variables = &open.outline.variables;
        let is_fit =
            variables.len() <= MAX_VARIABLES && variables.iter().all(|&x| range(x).is_common_interval());
        // Once a model has failed, one over many powers of two will fail too.
        let is_hopeless = depth > 1 && variables.iter().any(|&x| spans_powers(range(x)));
        if forced.is_none()
            && is_fit
            && !is_hopeless
            && let Some(step) = self.expand(&open, depth)?
        {
            return Ok(Tree::leaf(Leaf::Taylor(step)));
        }
        let widest = variables.iter().max_by(|&&a, &&b| breadth(range(a)).total_cmp(&breadth(range(b))));
        let cut = widest.map(|&variable| {
            let range = range(variable);
            // Nothing but a singular point resists this long next to 0.
            let is_singular =
                depth >= 4 && range.is_common_interval() && (range.inf() == 0.0 || range.sup() == 0.0);
            Split::Cut { variable, at: cutting_point(range) / if is_singular { 8.0 } else { 1.0 } }
        });
        let split = forced.or(cut).filter(|_| depth < DEPTH).ok_or(Unproved::NotApplicable)?;
        let second = area.split(self.checker, split).or(Err(Unproved::NotApplicable))?;
        Ok(Tree::split(split, self.prove(area, depth + 1)?, self.prove(second, depth + 1)?))
    }

    /// One Taylor step that closes the area, or `None` if the remainder is too wide for that.
    fn expand(&mut self, open: &OpenArea, depth: u32) -> Result<Option<Expansion>, Unproved> {
        let mut loss = self.sample(open, &ordinary_point(&open.ranges))?.lost_bits;
        let mut tries = 0;
        loop {
            let step = self.plan(open, loss, depth, tries);
            let work = (self.budget.left() * COEFFICIENTS_PER_UNIT).min(MAX_WORK);
            let models = Models::new(self.checker, open.facts.clone(), &step, work);
            self.budget
                .spend(1 + (work - models.as_ref().map_or(0, Models::work_left)) / COEFFICIENTS_PER_UNIT)?;
            let Some(models) = models else { return Err(Unproved::NotApplicable) };
            let there = match pieces::tile(&models, &open.ranges, &open.outline.variables, self.budget)? {
                Tiling::Done(pieces) => return Ok(Some(Expansion { pieces, ..step })),
                Tiling::StuckAt(point) => {
                    self.try_corners(open, &point)?;
                    self.sample(open, &point)?.lost_bits
                }
                Tiling::Endless(point) => return self.sample(open, &point).and(Err(Unproved::NotApplicable)),
            };
            // Next to an anchor the margin is small by nature, and a few cuts may still help.
            if there > self.ordinary_loss + TOUCHING && (self.anchors.is_empty() || depth >= 4) {
                return Err(Unproved::NotApplicable);
            }
            let is_highest = tries > 0 || step.order == ORDERS[step.centre.len()];
            if there > self.ordinary_loss + TOUCHING || (is_highest && there < loss + 16) {
                return Ok(None);
            }
            (loss, tries) = (loss.max(there), 1);
        }
    }

    fn plan(&self, open: &OpenArea, loss: u32, depth: u32, tries: u32) -> Expansion {
        let Outline { variables, switches, bounds, .. } = &open.outline;
        let anchor = |x: u32| self.anchors.iter().find(|a| a.0 == x && open.ranges[x as usize].contains(a.1));
        let centre = |x: u32| anchor(x).map_or_else(|| short_middle(open.ranges[x as usize], 64.0), |a| a.1);
        let is_anchored = variables.iter().any(|&x| anchor(x).is_some());
        let wanted = (4 + loss / 5 + depth / 4) * (2 + tries) / 2;
        let order = wanted.min(ORDERS[variables.len()]);
        let mut switches = switches.clone();
        switches.extend(bounds.iter().filter(|_| is_anchored));
        Expansion {
            order,
            bits: (loss + order + depth + 32).next_multiple_of(32).max(self.least_bits).min(MAX_BITS),
            centre: variables.iter().map(|&x| (x, centre(x))).collect(),
            switches,
            pieces: Vec::new(),
        }
    }

    /// The variables that enter as ranges are worst at their ends.
    fn try_corners(&mut self, open: &OpenArea, point: &[f64]) -> Result<(), Unproved> {
        let is_narrow =
            |&x: &usize| !open.outline.variables.contains(&(x as u32)) && !open.ranges[x].is_singleton();
        let narrow: Vec<usize> = (0..point.len()).filter(is_narrow).collect();
        for corner in (0..1 << narrow.len().min(4)).filter(|_| !narrow.is_empty()) {
            let mut point = point.to_vec();
            for (side, &x) in narrow.iter().enumerate() {
                let share = if corner >> (side % 4) & 1 == 0 { 1e-12 } else { 1.0 - 1e-12 };
                point[x] = point_in(&open.ranges[x..=x], || share)[0];
            }
            self.sample(open, &point)?;
        }
        Ok(())
    }

    /// Ends the search at a point that is bad, or too close to call.
    fn sample(&mut self, open: &OpenArea, point: &[f64]) -> Result<Sample, Unproved> {
        let outcome = self.sample_exactly(open, exactly(point));
        let Err(Unproved::Refuted(long)) = outcome else { return outcome };
        let fails = |short: &[Exact]| {
            sample::sample(self.checker, &[], short, self.budget).is_ok_and(|it| it.truth == Truth::Fails)
        };
        let short = shortened(point, fails).and_then(|short| self.checker.confirm_witness(&short));
        Err(short.unwrap_or(*long).into())
    }

    fn sample_exactly(&mut self, open: &OpenArea, point: Vec<Exact>) -> Result<Sample, Unproved> {
        let sample = sample::sample(self.checker, &open.outline.comparisons, &point, self.budget)?;
        match sample.truth {
            Truth::Holds => Ok(sample),
            Truth::Fails if let Some(witness) = self.checker.confirm_witness(&point) => Err(witness.into()),
            _ => Err(Unproved::NotApplicable),
        }
    }
}
