//! The demands to second order around a point, from differences, and the step that this suggests.

use super::{
    dense::{Span, add_multiple, combination, dot, largest, solve_definite},
    real::Real,
    walker::{Held, Walker, finite},
};
use crate::search::effort::{Effort, Exhausted};

/// With more variables, mixed derivatives count as 0.
const MAX_MIXED: usize = 16;

/// Each sample has all demands.
pub struct Model<R> {
    bits: u32,
    spacing: f64,
    pub scales: Vec<f64>,
    centre: Vec<R>,
    /// Ahead and behind, along each free variable.
    beside: Vec<[Vec<R>; 2]>,
    /// Ahead along a variable and along each earlier one.
    across: Vec<Vec<Vec<R>>>,
}

/// How to raise one demand while others are held.
pub struct Plan {
    /// The step that takes the held demands to their values.
    onto: Vec<f64>,
    /// The directions that are left, and the model along them.
    basis: Vec<Vec<f64>>,
    rise: Vec<f64>,
    bend: Vec<Vec<f64>>,
    /// For each held demand, the gain from lowering it by 1.
    pub prices: Vec<f64>,
    gain_onto: f64,
}

impl<R: Real> Model<R> {
    pub fn new(walker: &mut Walker<R>, effort: &mut Effort) -> Result<Self, Exhausted> {
        let (spacing, scales, size) = (walker.spacing(3), walker.scales(&walker.point), walker.free.len());
        let bits = walker.gauge.bits;
        let mut sample = |step: &[(usize, f64)]| {
            walker.gauge.values(&walker.moved(&walker.point, &scales, step.iter().copied()), effort)
        };
        let (centre, mut beside, mut across) = (sample(&[])?, Vec::new(), Vec::new());
        for axis in 0..size {
            beside.push([sample(&[(axis, spacing)])?, sample(&[(axis, -spacing)])?]);
            let others = 0..if size <= MAX_MIXED { axis } else { 0 };
            across.push(
                others.map(|other| sample(&[(axis, spacing), (other, spacing)])).collect::<Result<_, _>>()?,
            );
        }
        Ok(Self { bits, spacing, scales, centre, beside, across })
    }

    /// To raise `sign` times the demand `aim`.
    pub fn plan(&self, aim: usize, sign: f64, held: &[Held]) -> Plan {
        let size = self.beside.len();
        let floats = |slopes: &[R]| slopes.iter().map(|slope| finite(slope.float())).collect::<Vec<_>>();
        let rows: Vec<Vec<R>> = held.iter().map(|held| self.slopes(held.0, 1.0)).collect();
        let span = Span::new(&rows.iter().map(|row| floats(row)).collect::<Vec<_>>(), size);

        // Near the best point the slopes cancel, so each round removes the held ones in full precision.
        let (mut slopes, mut prices) = (self.slopes(aim, sign), vec![0.0; held.len()]);
        for _ in 0..self.bits.div_ceil(80) {
            let rest = floats(&slopes);
            for ((price, dual), row) in prices.iter_mut().zip(&span.duals).zip(&rows) {
                let more = -dot(dual, &rest);
                let factor = R::new(more, self.bits);
                slopes.iter_mut().zip(row).for_each(|(slope, own)| *slope = slope.plus(&factor.times(own)));
                *price += more;
            }
        }
        let mut bend = vec![vec![0.0; size]; size];
        self.add_bend(&mut bend, aim, -sign);
        held.iter().zip(&prices).for_each(|(held, price)| self.add_bend(&mut bend, held.0, -price));

        let gaps: Vec<f64> =
            held.iter().map(|&(demand, target)| target - self.centre[demand].float()).collect();
        let (onto, mut slopes) = (span.step(&gaps), floats(&slopes));
        add_multiple(&mut slopes, -1.0, &combination(&onto, &bend, size));
        let basis = span.complement();
        let along = |vector: &[f64]| basis.iter().map(|direction| dot(direction, vector)).collect::<Vec<_>>();
        let bend = basis.iter().map(|direction| along(&combination(direction, &bend, size))).collect();
        Plan { onto, rise: along(&slopes), bend, gain_onto: -dot(&prices, &gaps), prices, basis }
    }

    fn slopes(&self, demand: usize, sign: f64) -> Vec<R> {
        let factor = R::new(sign * 0.5 / self.spacing, self.bits);
        self.beside
            .iter()
            .map(|[ahead, behind]| ahead[demand].minus(&behind[demand]).times(&factor))
            .collect()
    }

    fn add_bend(&self, sum: &mut [Vec<f64>], demand: usize, factor: f64) {
        let (centre, area) = (&self.centre[demand], self.spacing * self.spacing);
        let second =
            |a: &R, b: &R, c: &R, d: &R| factor * finite(a.minus(b).minus(&c.minus(d)).float() / area);
        for (axis, [ahead, behind]) in self.beside.iter().enumerate() {
            sum[axis][axis] += second(&ahead[demand], centre, centre, &behind[demand]);
            for (other, both) in self.across[axis].iter().enumerate() {
                let mixed = second(&both[demand], &ahead[demand], &self.beside[other][0][demand], centre);
                sum[axis][other] += mixed;
                sum[other][axis] += mixed;
            }
        }
    }
}

impl Plan {
    /// Newton's step, and about what it gains. `damping` shortens it, and is raised until the model has a top.
    pub fn step(&self, damping: &mut f64) -> (Vec<f64>, f64) {
        let size = self.bend.iter().fold(largest(&self.rise), |size, row| size.max(largest(row)));
        let mut step = self.onto.clone();
        while size > 0.0 && *damping < 1e200 {
            if let Some(lengths) = solve_definite(&self.bend, *damping * size, &self.rise) {
                let share = (2.0 / largest(&lengths)).min(1.0);
                add_multiple(&mut step, share, &combination(&lengths, &self.basis, self.onto.len()));
                return (step, self.gain_onto + share * dot(&lengths, &self.rise));
            }
            *damping = (*damping * 8.0).max(1e-16);
        }
        (step, self.gain_onto)
    }
}
