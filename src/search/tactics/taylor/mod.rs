//! The search with Taylor models.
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
    certificate::steps::{self, write_leaf, write_split},
    search::effort::{Effort, Exhausted},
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
use pieces::{Tiling, WORK_PER_UNIT};
use places::{breadth, cutting_point, ordinary_point, point_in, short_middle, spans_powers};
use sample::{Sample, Standing, exactly};

/// With several variables and fewer bits lost than this, boxes are the better tool.
const CANCELLATION: u32 = 14;
const HEAVY_CANCELLATION: u32 = 22;
/// A margin that is this many bits smaller than at an ordinary point is taken for sides that touch.
const TOUCHING: u32 = 100;
const DEPTH: u32 = 48;
/// The highest order that pays, by the number of variables.
const ORDERS: [u32; MAX_VARIABLES + 1] = [0, 60, 24, 12];

pub enum Found {
    /// The steps of a proof of the area.
    Steps(String),
    /// Points at which the claim seems to fail.
    Suspects(Vec<Vec<Exact>>),
}

pub fn attempt(checker: &Checker, area: &Area, effort: &mut Effort) -> Found {
    let mut search = Search::new(checker, effort);
    match search.survey(area).and_then(|()| search.prove(area.clone(), 0)) {
        Ok(()) => Found::Steps(search.text),
        Err(Failure::Suspect(point)) => Found::Suspects(vec![point]),
        Err(Failure::GaveUp) => Found::Suspects(Vec::new()),
    }
}

/// Whether so much cancels at an ordinary point that boxes would be slow at best. It costs one evaluation.
pub fn is_called_for(checker: &Checker, effort: &mut Effort) -> bool {
    let mut search = Search::new(checker, effort);
    let Ok(Some(scene)) = search.look_at(&Area::whole(checker)) else { return false };
    let point = exactly(&ordinary_point(&scene.ranges));
    scene.outline.variables.len() <= MAX_VARIABLES
        && sample::sample(checker, &scene.outline.comparisons, &point, effort)
            .is_ok_and(|sample| sample.lost_bits >= HEAVY_CANCELLATION)
}

enum Failure {
    Suspect(Vec<Exact>),
    GaveUp,
}

impl From<Exhausted> for Failure {
    fn from(_: Exhausted) -> Self {
        Self::GaveUp
    }
}

struct Search<'a, 'e> {
    checker: &'a Checker,
    effort: &'a mut Effort<'e>,
    text: String,
    space: Workspace,
    /// Values of variables at which sides touch or are undefined. Only a model centred there can close in.
    anchors: Vec<(u32, f64)>,
    ordinary_loss: u32,
    /// What the constants need even if nothing cancels, like the argument of `sin(10^300)`.
    least_bits: u32,
}

/// An area that plain intervals leave open.
struct Scene {
    facts: Facts,
    ranges: Vec<Interval>,
    outline: Outline,
}

impl<'a, 'e> Search<'a, 'e> {
    fn new(checker: &'a Checker, effort: &'a mut Effort<'e>) -> Self {
        let (text, space, anchors) = Default::default();
        Self { checker, effort, text, space, anchors, ordinary_loss: 0, least_bits: 0 }
    }

    fn look_at(&mut self, area: &Area) -> Result<Option<Scene>, Failure> {
        self.effort.spend(5 + self.checker.tape().ops.len() as u64 / 2)?;
        Ok(self.checker.facts_in(area, 1, &mut self.space).map(|facts| Scene {
            ranges: (0..area.ranges().len() as u32).map(|x| facts[x].range).collect(),
            outline: Outline::new(self.checker, area, facts),
            facts: facts.clone(),
        }))
    }

    /// Gives up early where models cannot help, and finds the anchors.
    fn survey(&mut self, area: &Area) -> Result<(), Failure> {
        let Some(scene) = self.look_at(area)? else { return Ok(()) };
        let variables = &scene.outline.variables;
        if variables.len() > MAX_VARIABLES {
            return Err(Failure::GaveUp);
        }
        let ordinary = ordinary_point(&scene.ranges);
        let Sample { lost_bits, bits, .. } = self.sample(&scene, &ordinary)?;
        self.ordinary_loss = lost_bits;
        self.least_bits = if variables.is_empty() || bits > 4 * (lost_bits + 32) { bits } else { 0 };
        if variables.len() > 1 && self.ordinary_loss < CANCELLATION {
            return Err(Failure::GaveUp);
        }
        let tape = self.checker.tape();
        for &x in variables {
            let range = scene.ranges[x as usize];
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
                if near.subset(range)
                    && self.sample_exactly(&scene, point)?.is_singular
                    && near.is_singleton()
                {
                    self.anchors.push((x, near.inf() + 0.0));
                }
            }
        }
        Ok(())
    }

    fn prove(&mut self, mut area: Area, depth: u32) -> Result<(), Failure> {
        let Some(scene) = self.look_at(&area)? else {
            let hint = Hint { full_rounds: 1, ..Hint::default() };
            write_leaf(&mut self.text, &hint);
            let closure = self.checker.closes(&area, &Leaf::Boxes(hint), &mut self.space);
            return closure.map(drop).ok_or(Failure::GaveUp);
        };
        let range = |x: u32| scene.ranges[x as usize];
        let inner_anchor = self.anchors.iter().find(|&&(x, at)| range(x).inf() < at && at < range(x).sup());
        let forced = scene.outline.case.or(inner_anchor.map(|&(variable, at)| Split::Cut { variable, at }));
        let variables = &scene.outline.variables;
        let is_fit =
            variables.len() <= MAX_VARIABLES && variables.iter().all(|&x| range(x).is_common_interval());
        // Once a model has failed, one over many powers of two will fail too.
        let is_hopeless = depth > 1 && variables.iter().any(|&x| spans_powers(range(x)));
        if forced.is_none() && is_fit && !is_hopeless && self.expand(&scene, depth)? {
            return Ok(());
        }
        let widest = variables.iter().max_by(|&&a, &&b| breadth(range(a)).total_cmp(&breadth(range(b))));
        let cut = widest.map(|&variable| {
            let range = range(variable);
            // Nothing but a singular point resists this long next to 0.
            let is_singular =
                depth >= 4 && range.is_common_interval() && (range.inf() == 0.0 || range.sup() == 0.0);
            Split::Cut { variable, at: cutting_point(range) / if is_singular { 8.0 } else { 1.0 } }
        });
        let split = forced.or(cut).filter(|_| depth < DEPTH).ok_or(Failure::GaveUp)?;
        let second = area.split(self.checker, split).or(Err(Failure::GaveUp))?;
        write_split(&mut self.text, split);
        self.prove(area, depth + 1)?;
        self.prove(second, depth + 1)
    }

    /// Closes the area with one Taylor step, or returns false if the remainder is too wide for that.
    fn expand(&mut self, scene: &Scene, depth: u32) -> Result<bool, Failure> {
        let mut loss = self.sample(scene, &ordinary_point(&scene.ranges))?.lost_bits;
        let mut tries = 0;
        loop {
            let mut step = self.plan(scene, loss, depth, tries);
            let work = (self.effort.left() * WORK_PER_UNIT).min(MAX_WORK);
            let models = Models::new(self.checker, scene.facts.clone(), &step, work);
            self.effort.spend(1 + (work - models.as_ref().map_or(0, Models::work_left)) / WORK_PER_UNIT)?;
            let Some(models) = models else { return Err(Failure::GaveUp) };
            let there = match pieces::tile(&models, &scene.ranges, &scene.outline.variables, self.effort)? {
                Tiling::Done(pieces) => {
                    step.pieces = pieces;
                    steps::taylor::write(&mut self.text, &step);
                    return Ok(true);
                }
                Tiling::StuckAt(point) => {
                    self.try_corners(scene, &point)?;
                    self.sample(scene, &point)?.lost_bits
                }
                Tiling::Endless(point) => return self.sample(scene, &point).and(Err(Failure::GaveUp)),
            };
            // Next to an anchor the margin is small by nature, and a few cuts may still help.
            if there > self.ordinary_loss + TOUCHING && (self.anchors.is_empty() || depth >= 4) {
                return Err(Failure::GaveUp);
            }
            let is_highest = tries > 0 || step.order == ORDERS[step.centre.len()];
            if there > self.ordinary_loss + TOUCHING || (is_highest && there < loss + 16) {
                return Ok(false);
            }
            (loss, tries) = (loss.max(there), 1);
        }
    }

    fn plan(&self, scene: &Scene, loss: u32, depth: u32, tries: u32) -> Expansion {
        let Outline { variables, switches, bounds, .. } = &scene.outline;
        let anchor =
            |x: u32| self.anchors.iter().find(|a| a.0 == x && scene.ranges[x as usize].contains(a.1));
        let centre = |x: u32| anchor(x).map_or_else(|| short_middle(scene.ranges[x as usize], 64.0), |a| a.1);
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
    fn try_corners(&mut self, scene: &Scene, point: &[f64]) -> Result<(), Failure> {
        let is_narrow =
            |&x: &usize| !scene.outline.variables.contains(&(x as u32)) && !scene.ranges[x].is_singleton();
        let narrow: Vec<usize> = (0..point.len()).filter(is_narrow).collect();
        for corner in (0..1 << narrow.len().min(4)).filter(|_| !narrow.is_empty()) {
            let mut point = point.to_vec();
            for (side, &x) in narrow.iter().enumerate() {
                let share = if corner >> (side % 4) & 1 == 0 { 1e-12 } else { 1.0 - 1e-12 };
                point[x] = point_in(&scene.ranges[x..=x], || share)[0];
            }
            self.sample(scene, &point)?;
        }
        Ok(())
    }

    /// Ends the search at a point that is bad, or too close to call.
    fn sample(&mut self, scene: &Scene, point: &[f64]) -> Result<Sample, Failure> {
        let outcome = self.sample_exactly(scene, exactly(point));
        let Err(Failure::Suspect(long)) = outcome else { return outcome };
        let short = sample::shortened(point, |short| {
            sample::sample(self.checker, &[], short, self.effort).map(|it| it.standing == Standing::Bad)
        });
        Err(Failure::Suspect(short.ok().flatten().unwrap_or(long)))
    }

    fn sample_exactly(&mut self, scene: &Scene, point: Vec<Exact>) -> Result<Sample, Failure> {
        let sample = sample::sample(self.checker, &scene.outline.comparisons, &point, self.effort)?;
        match sample.standing {
            Standing::Good => Ok(sample),
            Standing::Bad => Err(Failure::Suspect(point)),
            Standing::Unclear => Err(Failure::GaveUp),
        }
    }
}
