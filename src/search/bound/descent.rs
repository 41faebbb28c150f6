//! From a feasible point to one nearby with a smaller margin.

use inari::Interval;

use crate::{
    search::{
        budget::costs,
        evaluate::{FloatPoint, PrecisePoint, Real},
        numeric::fractions::{exactly, shortened},
        room,
        tactics::boxes::probe::Point,
    },
    trusted::{
        base::exact::Exact,
        checker::Checker,
        enclose::precise::Precise,
        graph::{Number, Signs, Statement, Tape, Value},
    },
};

const FLOAT_STEPS: u64 = 4000;

/// An index stays with its member of the family.
fn moves(checker: &Checker, position: usize) -> bool {
    !checker.statement().variables[position].is_index
}

pub fn in_floats(checker: &Checker, point: Point) -> Point {
    let mut floats = FloatPoint::new(checker);
    let height = |point: &mut [f64]| if floats.assume(point) > 0.0 { floats.goal() } else { f64::NAN };
    room::descend(checker, point.to_vec(), |position| moves(checker, position), FLOAT_STEPS, height).into()
}

/// The margin with many digits, for where floats lose it in their rounding.
pub struct PreciseMargin(Tape);

impl PreciseMargin {
    pub fn new(statement: &Statement, margin: Number) -> Self {
        Self(Tape::with_values(statement, &[Value::Number(margin)]))
    }

    fn cost(&self, bits: u32) -> u64 {
        costs::evaluation(self.0.ops.iter().copied(), bits.max(64))
    }

    /// `None` unless the point is feasible, and so many digits take only a moment.
    pub fn margin(&self, point: &[Exact], bits: u32) -> Option<Precise> {
        if self.cost(bits) > costs::LONGEST_WALK {
            return None;
        }
        let values = PrecisePoint::new(&self.0, point, bits);
        let is_feasible = self.0.hypotheses.iter().all(|&node| values[node].signs() == Signs::TRUE);
        values[self.0.values[0]].0.clone().filter(|margin| is_feasible && !margin.is_entire())
    }

    /// A precision at which rounding costs less than `allowed` of the margin's value. 53 stands for floats.
    pub fn bits_for(&self, point: &[Exact], allowed: impl Fn(f64) -> f64) -> Option<u32> {
        let is_enough = |margin: Precise| {
            let range: Interval = margin.to_interval();
            (&margin - &margin.middle()).to_interval().wid() <= allowed(range.mig())
        };
        [53, 128, 320, 1280].into_iter().find(|&bits| self.margin(point, bits).is_some_and(is_enough))
    }

    /// Tries a step each way along each axis, and halves the steps when none helps. The result has short
    /// digits, and is at most `slack` worse for that.
    pub fn descend(&self, checker: &Checker, mut point: Point, bits: u32, slack: f64) -> Option<Vec<Exact>> {
        let height = |point: &[Exact]| self.margin(point, bits).map(|margin| margin.middle());
        let is_below = |a: &Precise, b: &Precise| (a - b).signs() == Signs::NEGATIVE;
        let (mut lowest, reach) =
            (height(&exactly(&point)), room::reach(checker, &point, |position| moves(checker, position)));
        let mut size = 1.0 / 16.0;
        for _ in 0..=costs::LONGEST_WALK / (1 + 2 * point.len() as u64 * self.cost(bits)) {
            let before = point.clone();
            for (x, sign) in (0..point.len()).flat_map(|x| [(x, 1.0), (x, -1.0)]) {
                let mut next = point.clone();
                next[x] += sign * size * reach[x];
                if let Some(lower) = height(&exactly(&next))
                    && lowest.as_ref().is_none_or(|lowest| is_below(&lower, lowest))
                {
                    (point, lowest) = (next, Some(lower));
                }
            }
            size *= if point == before { 0.5 } else { 1.0 };
            if size < 1e-13 {
                break;
            }
        }
        let limit = &lowest? + &Precise::from_interval(Interval::try_from((slack, slack)).ok()?, bits);
        let short = shortened(&point, |short| height(short).is_some_and(|it| is_below(&it, &limit)));
        Some(short.unwrap_or_else(|| exactly(&point)))
    }
}
