//! Enclosing a claim's least margin: a good feasible point from above, and a proof from below.
//!
//! A *level* is the claim that no margin is below some number. The whole search runs on each level, so that a proof
//! raises the lower end, and a witness lowers the upper one.

mod descent;

use super::{
    attempt::{Finding, Obstacle},
    budget::Stop,
    prove::find_example,
    schedule,
    settings::{Context, Control, Settings},
    symbolic::Symbolic,
    tactics::boxes::{
        self, Start,
        probe::{Point, Prober},
    },
};
use crate::{
    search::numeric::fractions::nearby_fraction,
    trusted::{
        base::{Result, exact::Exact},
        checker::{Checker, Failure, Location, POINT_BITS, Witness, evaluate_at, margin::MarginEnds},
        enclose,
        graph::Statement,
    },
};
use descent::PreciseMargin;

/// After so many levels, the margin is taken to have no least value that the tolerance can reach.
const ROUNDS: usize = 60;
/// Most descents end at the least margin, so the first levels are just within the tolerance of the best point.
const HOPEFUL_ROUNDS: usize = 3;

/// How far apart the two ends may be.
#[derive(Clone, Copy, Debug)]
pub enum Tolerance {
    Absolute(f64),
    /// As a share of either end's size.
    Relative(f64),
}

impl Tolerance {
    /// The distance that is allowed where one end is `end`.
    pub fn at(self, end: f64) -> f64 {
        match self {
            Self::Absolute(distance) => distance,
            Self::Relative(share) => end.abs() * (share / (1.0 + share)),
        }
    }
}

#[derive(Debug)]
pub struct LeastMargin {
    pub ends: MarginEnds,
    pub end: BoundEnd,
    /// What kept the closest level from being decided, if something did.
    pub obstacle: Option<Obstacle>,
    /// Over all the searches that it took.
    pub leaves: u64,
}

#[derive(Debug)]
pub enum BoundEnd {
    /// The two ends are within the tolerance.
    Enclosed,
    /// The checker has proved that no point is feasible.
    Vacuous,
    Undefined(Witness),
    /// Neighbouring floats near the margin are further apart than the tolerance.
    FinerThanFloats,
    /// Each point leads to one with a margin that is smaller by more than the tolerance.
    Falling,
    Stopped(Stop),
}

/// Runs on the current rayon pool. The limits hold for all its searches together.
pub fn bound(
    statement: &Statement,
    tolerance: Tolerance,
    settings: &Settings,
    control: &Control,
) -> Result<LeastMargin> {
    let context = Context::new(settings, control);
    statement.terms.add_up_long_sums(&|| context.deadline.reached().is_some());
    let ends = MarginEnds::new(statement)?;
    let precise = PreciseMargin::new(ends.term().0, ends.term().1);
    let mut bounder = Bounder { statement, ends, precise, tolerance, context, obstacle: None, leaves: 0 };
    let end = bounder.close_in()?;
    let obstacle = bounder.obstacle.take().filter(|_| matches!(end, BoundEnd::Stopped(_)));
    if !matches!(end, BoundEnd::Enclosed | BoundEnd::Vacuous | BoundEnd::Undefined(_)) {
        bounder.climb(&end)?;
    }
    Ok(LeastMargin { ends: bounder.ends, end, obstacle, leaves: bounder.leaves })
}

struct Bounder<'a> {
    statement: &'a Statement,
    ends: MarginEnds,
    precise: PreciseMargin,
    tolerance: Tolerance,
    context: Context<'a>,
    /// That of the last level.
    obstacle: Option<Obstacle>,
    leaves: u64,
}

impl Bounder<'_> {
    fn upper(&self) -> Option<f64> {
        self.ends.upper().map(|upper| upper.0)
    }

    fn is_enclosed(&self) -> bool {
        self.upper().is_some_and(|upper| upper - self.ends.lower() <= self.tolerance.at(upper))
    }

    /// Tries levels until the two ends are within the tolerance.
    fn close_in(&mut self) -> Result<BoundEnd> {
        let mut finding = find_example(self.statement, self.context.settings, self.context.deadline)?;
        if matches!(finding, Finding::Proved(_)) {
            finding = self.try_level(f64::INFINITY, f64::INFINITY, 1.0)?;
        }
        // How far below the best point the last level was, if it was further than the tolerance.
        let mut stride: Option<f64> = None;
        for round in 0..ROUNDS {
            let before = self.upper();
            match &finding {
                Finding::Proved(_) if self.ends.lower() == f64::INFINITY => return Ok(BoundEnd::Vacuous),
                Finding::Proved(_) if stride.is_some() || self.is_enclosed() => {}
                Finding::Proved(_) | Finding::Unknown(Stop::Precision) => return Ok(self.unresolved()),
                Finding::Unknown(stop) => return Ok(BoundEnd::Stopped(*stop)),
                Finding::Fails(witness) if witness.failure() != Failure::False => {
                    return Ok(self.undefined(witness));
                }
                Finding::Fails(witness) => {
                    self.improve_from(witness.location())?;
                    if round > 0 && self.upper() == before && self.context.deadline.reached().is_none() {
                        return Ok(self.unresolved());
                    }
                }
            }
            if self.is_enclosed() {
                return Ok(BoundEnd::Enclosed);
            }
            if let Some(stop) = self.context.deadline.reached() {
                return Ok(BoundEnd::Stopped(stop));
            }
            let Some(upper) = self.upper() else {
                // Without a point where the margin is finite, any level will do to find one, or the reason.
                finding = self.try_level(f64::MAX, f64::MAX, 0.75)?;
                continue;
            };
            if upper < -1e150 {
                break;
            }
            // Where descents keep ending early, as they do on an equation, the levels bisect the gap.
            let tolerance = self.tolerance.at(upper);
            let gain = before.map_or(0.0, |before| before - upper).max(stride.unwrap_or(0.0));
            let longer = f64::min(4.0 * gain, (upper - self.ends.lower()) / 2.0);
            stride = (round >= HOPEFUL_ROUNDS && longer > tolerance).then_some(longer);
            finding = match stride {
                Some(stride) => self.try_level(upper - stride, upper - stride, 0.75)?,
                None => {
                    let level = upper - 0.999 * tolerance;
                    let level = if upper - level > tolerance { level.next_up() } else { level };
                    self.try_level(level, upper - 0.1 * tolerance, 0.75)?
                }
            };
        }
        Ok(BoundEnd::Falling)
    }

    /// An undefined assumption blocks a higher level also where the claim itself is true.
    fn undefined(&self, of_level: &Witness) -> BoundEnd {
        let own = Checker::new(self.statement).confirm_witness_at(of_level.location(), POINT_BITS);
        let own = own.filter(|own| own.failure() != Failure::False);
        own.map_or(BoundEnd::Stopped(Stop::Precision), BoundEnd::Undefined)
    }

    fn unresolved(&self) -> BoundEnd {
        match self.upper() {
            Some(upper) if self.tolerance.at(upper) < 4.0 * spacing(upper) => BoundEnd::FinerThanFloats,
            _ => BoundEnd::Stopped(Stop::Precision),
        }
    }

    /// When the tolerance is missed: a level that one box proves, and then higher ones while the limits last.
    fn climb(&mut self, end: &BoundEnd) -> Result<()> {
        let upper = self.upper().unwrap_or(0.0);
        let least_gap = self.tolerance.at(upper).max(2.0 * spacing(upper));
        // Here the limits are not used up, so the likeliest level comes first.
        let likely = match end {
            BoundEnd::FinerThanFloats if upper != 0.0 => Some(upper - 2.0 * least_gap),
            BoundEnd::Falling if upper > 0.0 => Some(0.0),
            _ => None,
        };
        if let Some(level) = likely
            && matches!(self.try_level(level, level, 0.9)?, Finding::Proved(_))
        {
            return Ok(());
        }
        let least_gap = if upper == 0.0 { least_gap.max(1e-30) } else { least_gap };
        self.evaluate_once()?;
        // The linear bound may succeed where plain intervals are unbounded.
        let mut gap = 4.0 * least_gap;
        let deadline = self.context.deadline.with_grace();
        while self.ends.lower() == f64::NEG_INFINITY && gap < 1e300 && deadline.reached().is_none() {
            self.try_one_box(upper - gap)?;
            gap *= gap.max(4.0).max(gap.recip().sqrt().sqrt());
        }
        let mut gap = upper - self.ends.lower();
        while gap.is_finite() && gap > 3.0 * least_gap && self.context.deadline.reached().is_none() {
            gap /= (gap / least_gap).sqrt().sqrt().max(3.0);
            if !matches!(self.try_level(upper - gap, upper - gap, 1.0)?, Finding::Proved(_)) {
                break;
            }
        }
        Ok(())
    }

    /// The lower end that one evaluation in intervals gives. It is so cheap that even an interrupted run gets it.
    fn evaluate_once(&mut self) -> Result<()> {
        let (statement, margin) = self.ends.term();
        let claim = Checker::new(statement);
        let Some(symbolic) = Symbolic::new(&claim) else { return Ok(()) };
        let range = symbolic.ranges_of(&[margin]).0[0];
        // A level adds its terms in another order, and so rounds in another way.
        for slack in [0.0, 1e-9 * range.inf().abs().max(range.wid().min(1.0))] {
            let level = range.inf() - slack;
            if level > self.ends.lower() && self.try_one_box(level)? {
                break;
            }
        }
        Ok(())
    }

    /// Whether one box proves the level.
    fn try_one_box(&mut self, level: f64) -> Result<bool> {
        let level = self.ends.level(level)?;
        let one_box = Settings { max_boxes: 1, ..Settings::default() };
        let context = Context::new(&one_box, &Control::NONE);
        let attempt = boxes::search(level.checker(), level.checker(), &Start::default(), context);
        let Finding::Proved(proof) = attempt.finding else { return Ok(false) };
        self.ends.raise_lower(&level, &proof);
        Ok(true)
    }

    /// Searches until `share` of the limits is used up, or a margin below `better` turns up. A proof is kept.
    fn try_level(&mut self, level: f64, better: f64, share: f64) -> Result<Finding> {
        let better = (better != level).then(|| self.ends.level(better)).transpose()?;
        let level = self.ends.level(level)?;
        let to_refute = better.as_ref().unwrap_or(&level);
        let attempt = schedule::search(level.checker(), to_refute.checker(), self.context.share(share));
        self.context.spend_boxes(attempt.boxes);
        self.leaves += attempt.leaves;
        self.obstacle = attempt.obstacle;
        if let Finding::Proved(proof) = &attempt.finding {
            self.ends.raise_lower(&level, proof);
        }
        Ok(attempt.finding)
    }

    /// Keeps the best of a feasible point and of what a descent finds from it.
    fn improve_from(&mut self, start: &Location) -> Result<()> {
        self.offer(start)?;
        if self.context.deadline.reached().is_some() {
            return Ok(());
        }
        let floats: Point = start.centre.iter().map(|x| enclose::rational(x).mid()).collect();
        let (level, slack) = (self.ends.level(0.0)?, |margin: f64| 0.005 * self.tolerance.at(margin));
        if let Some(bits) = self.precise.bits_for(&start.centre, slack).filter(|&bits| bits > 53) {
            let lowest =
                self.precise.descend(level.checker(), floats, bits, slack(self.upper().unwrap_or(0.0)));
            return lowest.map_or(Ok(()), |lowest| self.offer(&lowest[..].into()));
        }
        let lowest = descent::in_floats(level.checker(), floats);
        if self.context.deadline.with_grace().reached().is_some() {
            return Ok(());
        }
        let exact: Option<Vec<Exact>> = lowest.iter().map(|&x| nearby_fraction(x)).collect();
        if let Some(margin) = exact.map(|point| self.margin_at(&point[..].into())).transpose()?.flatten() {
            // A point with short digits that is nearly as good.
            let nearly = self.ends.level((margin + slack(margin)).next_up())?;
            if let Some(witness) = Prober::new(nearly.checker()).probe(lowest, 0) {
                self.offer(witness.location())?;
            }
        }
        Ok(())
    }

    fn offer(&mut self, location: &Location) -> Result<()> {
        self.margin_at(location)?.map_or(Ok(()), |margin| self.ends.reduce_upper(margin, location).map(drop))
    }

    /// Rounded up. It is what `eval` shows, unless that is too coarse for the tolerance.
    fn margin_at(&self, location: &Location) -> Result<Option<f64>> {
        let margin = evaluate_at(self.statement, location)?.margin.filter(|margin| margin.is_defined());
        let slack = |margin: f64| 0.005 * self.tolerance.at(margin);
        let upper = margin.map(|margin| {
            let is_coarse = location.roots.is_empty() && margin.range.wid() > slack(margin.range.mig());
            let finer = is_coarse.then(|| self.precise.margin(&location.centre, 1280)).flatten();
            finer.map_or(f64::MAX, |finer| finer.to_interval().sup()).min(margin.range.sup())
        });
        Ok(upper.filter(|&upper| upper < 1e300).map(|upper| upper.max(-1e300)))
    }
}

/// The distance between floats near `x`.
fn spacing(x: f64) -> f64 {
    x.abs().next_up() - x.abs()
}
