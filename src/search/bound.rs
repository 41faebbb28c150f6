//! Enclosing a claim's least margin: a good feasible point from above, and a proof from below.

use std::time::Instant;

use super::{
    Control, Finding, Settings, Stop, find_example,
    probe::{FloatPoint, Point, Prober, nearby_fraction},
    strategy,
};
use crate::{
    base::{Error, Result, exact::Exact, text::quoted},
    checker::{Checker, Example, Failure, Proof, Witness, evaluate},
    enclose,
    graph::{Number, Relation, Statement},
};

const DESCENT_STEPS: usize = 4000;

#[derive(Debug)]
pub struct LeastMargin {
    /// A number that no feasible point's margin is below, and the checker's proof of that.
    pub lower: Option<(f64, Proof)>,
    /// A number that the margin at this feasible point is not above.
    pub upper: Option<(f64, Example)>,
    pub end: BoundEnd,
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
    Stopped(Stop),
}

/// Fails unless `show` is one inequality.
pub fn check_has_margin(statement: &Statement) -> Result<(Number, Number)> {
    statement.sides().ok_or_else(|| {
        let message =
            format!("claim {} has no margin, as it shows no single inequality", quoted(&statement.id));
        Error::at(&statement.place, message)
            .help("`bound` needs a `show` of the form a < b, a <= b, a > b or a >= b")
    })
}

/// Runs on the current rayon pool. The limits hold for all its searches together.
pub fn bound(
    statement: &Statement,
    tolerance: f64,
    settings: &Settings,
    control: &Control,
) -> Result<LeastMargin> {
    let (greater, lesser) = check_has_margin(statement)?;
    let mut statement = statement.clone();
    let margin = statement.terms.sub(greater, lesser)?;
    let result = LeastMargin { lower: None, upper: None, end: BoundEnd::Enclosed, leaves: 0 };
    let mut bounder =
        Bounder { statement, margin, tolerance, settings, control, start: Instant::now(), boxes: 0, result };
    bounder.result.end = bounder.close_in()?;
    if matches!(bounder.result.end, BoundEnd::Stopped(_)) {
        bounder.climb()?;
    }
    Ok(bounder.result)
}

struct Bounder<'a> {
    statement: Statement,
    margin: Number,
    tolerance: f64,
    settings: &'a Settings,
    control: &'a Control<'a>,
    start: Instant,
    boxes: u64,
    result: LeastMargin,
}

impl Bounder<'_> {
    /// Tries to prove that the best point is within the tolerance, and starts over from any better one.
    fn close_in(&mut self) -> Result<BoundEnd> {
        let mut finding = find_example(&self.statement, self.settings, self.control)?;
        loop {
            let upper = match finding {
                Finding::Unknown(stop) => return Ok(BoundEnd::Stopped(stop)),
                Finding::Proved(_) => return Ok(BoundEnd::Vacuous),
                Finding::Fails(witness) if witness.failure() != Failure::False => {
                    // An undefined assumption blocks a higher level also where the claim itself is true.
                    let own = Checker::new(&self.statement).confirm_witness(witness.point());
                    let own = own.filter(|own| own.failure() != Failure::False);
                    return Ok(own.map_or(BoundEnd::Stopped(Stop::Precision), BoundEnd::Undefined));
                }
                Finding::Fails(witness) => self.improve_from(witness.point())?,
            };
            // Without a point where the margin is finite, any level will do to find one, or the reason.
            let level = upper.map_or(f64::MAX, |upper| upper - 0.999 * self.tolerance);
            let better = upper.map_or(f64::MAX, |upper| upper - 0.1 * self.tolerance);
            finding = match self.try_level(level, better, 0.75)? {
                Some(Finding::Fails(witness))
                    if witness.failure() == Failure::False && upper.is_none() && self.boxes > 100 =>
                {
                    Finding::Unknown(Stop::Precision)
                }
                Some(other) => other,
                None if upper.is_some_and(|upper| upper - level <= self.tolerance) => {
                    return Ok(BoundEnd::Enclosed);
                }
                None => Finding::Unknown(Stop::Precision),
            };
        }
    }

    /// After a limit: a level that one box proves, and then higher ones with what the limits have left.
    fn climb(&mut self) -> Result<()> {
        let upper = self.result.upper.as_ref().map_or(0.0, |upper| upper.0);
        let one_box = Settings { max_boxes: 1, ..Settings::default() };
        let mut gap = 4.0 * self.tolerance;
        while self.result.lower.is_none() && gap < 1e300 {
            let checker = self.at_least(upper - gap)?;
            match strategy::search(&checker, &checker, &one_box, &Control::NONE).finding {
                Finding::Proved(proof) => self.result.lower = Some((upper - gap, proof)),
                _ => gap *= gap.max(4.0),
            }
        }
        while self.result.lower.is_some() && gap > 3.0 * self.tolerance {
            gap /= 3.0;
            if self.try_level(upper - gap, upper - gap, 1.0)?.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// Searches until `share` of the limits is used up. `None` means that the level is proved and kept.
    fn try_level(&mut self, level: f64, better: f64, share: f64) -> Result<Option<Finding>> {
        let settings = Settings {
            timeout: self
                .settings
                .timeout
                .saturating_sub(self.settings.timeout.mul_f64(0.999 * (1.0 - share)))
                .saturating_sub(self.start.elapsed()),
            max_boxes: ((self.settings.max_boxes as f64 * share).ceil() as u64).saturating_sub(self.boxes),
            ..self.settings.clone()
        };
        let attempt =
            strategy::search(&self.at_least(level)?, &self.at_least(better)?, &settings, self.control);
        self.boxes += attempt.boxes;
        self.result.leaves += attempt.leaves;
        Ok(match attempt.finding {
            Finding::Proved(proof) => {
                self.result.lower = Some((level, proof));
                None
            }
            other => Some(other),
        })
    }

    /// The claim that the margin is at least `level`, which is exactly that float.
    fn at_least(&self, level: f64) -> Result<Checker> {
        let mut claim = self.statement.clone();
        let level = claim
            .terms
            .constant(Exact::try_from(level).map_err(|_| Error::new("the margin is too large to bound"))?)?;
        claim.show = claim.terms.compare(Relation::AtLeast, self.margin, level)?;
        Ok(Checker::new(claim))
    }

    /// Keeps the best of a feasible point and of what a descent finds from it, and returns the upper end.
    fn improve_from(&mut self, start: &[Exact]) -> Result<Option<f64>> {
        let checker = self.at_least(0.0)?;
        self.offer(&checker, start)?;
        let lowest = descend(&checker, start.iter().map(|x| enclose::rational(x).mid()).collect());
        let exact: Option<Vec<Exact>> = lowest.iter().map(|&x| nearby_fraction(x)).collect();
        if let Some(margin) = exact.map(|point| self.margin_at(&point)).transpose()?.flatten() {
            // A point with short digits that is nearly as good.
            let nearly = self.at_least(margin + 0.005 * self.tolerance)?;
            if let Some(witness) = Prober::new(&nearly).probe(lowest, 0) {
                self.offer(&checker, witness.point())?;
            }
        }
        Ok(self.result.upper.as_ref().map(|upper| upper.0))
    }

    fn offer(&mut self, checker: &Checker, point: &[Exact]) -> Result<()> {
        if let Some((margin, example)) = self.margin_at(point)?.zip(checker.confirm_example(point))
            && self.result.upper.as_ref().is_none_or(|best| margin < best.0)
        {
            self.result.upper = Some((margin, example));
        }
        Ok(())
    }

    /// Rounded up.
    fn margin_at(&self, point: &[Exact]) -> Result<Option<f64>> {
        let margin = evaluate(&self.statement, point)?.margin.filter(|margin| margin.is_defined());
        Ok(margin.map(|margin| margin.range.sup()).filter(|margin| margin.abs() < 1e300))
    }
}

/// A random walk that takes every feasible step downhill, and repeats a step that worked.
fn descend(checker: &Checker, mut point: Point) -> Point {
    let mut floats = FloatPoint::new(checker);
    let mut height = |point: &mut Point| if floats.assume(point) > 0.0 { floats.goal() } else { f64::NAN };
    let mut random = fastrand::Rng::with_seed(0);
    let (mut lowest, mut step) = (height(&mut point).min(f64::MAX), Point::new());
    for _ in 0..DESCENT_STEPS.min(100_000_000 / checker.tape().ops.len()) {
        if step.is_empty() {
            let size = libm::exp2(-16.0 * random.f64());
            let mut along =
                |width: f64| if random.bool() { size * width * (random.f64() - 0.5) } else { 0.0 };
            step.extend(checker.bounding_box().iter().map(|range| along(range.wid().min(f64::MAX))));
        }
        let mut next: Point = point.iter().zip(&step).map(|(x, step)| x + step).collect();
        match height(&mut next) {
            lower if lower < lowest => {
                (point, lowest) = (next, lower);
                step.iter_mut().for_each(|step| *step *= 2.0);
            }
            _ => step.clear(),
        }
    }
    point
}
