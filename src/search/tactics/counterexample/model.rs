//! The constraints to second order around a point, from differences, and the step that this suggests.

use super::iterate::{Active, Iterate, finite};
use crate::search::{
    budget::{Budget, Exhausted},
    evaluate::Real,
    numeric::{
        matrix::Matrix,
        vectors::{Span, add_multiple, combination, dot, largest},
    },
};

/// With more variables, mixed derivatives count as 0.
const MAX_MIXED: usize = 16;

/// Each sample has all constraints.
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

/// How to raise one constraint while others are active.
pub struct NewtonSystem {
    /// The step that takes the active constraints to their values.
    onto: Vec<f64>,
    /// The directions that are left, and the model along them.
    basis: Vec<Vec<f64>>,
    gradient: Vec<f64>,
    hessian: Vec<Vec<f64>>,
    /// For each active constraint, the gain from lowering it by 1.
    pub multipliers: Vec<f64>,
    gain_onto: f64,
}

impl<R: Real> Model<R> {
    pub fn new(iterate: &mut Iterate<R>, budget: &mut Budget) -> Result<Self, Exhausted> {
        let (spacing, scales, size) =
            (iterate.spacing(3), iterate.scales(&iterate.point), iterate.free.len());
        let bits = iterate.evaluator.bits;
        let mut sample = |step: &[(usize, f64)]| {
            iterate.evaluator.values(&iterate.moved(&iterate.point, &scales, step.iter().copied()), budget)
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

    /// To raise `sign` times the constraint `aim`.
    pub fn newton_system(&self, aim: usize, sign: f64, active: &[Active]) -> NewtonSystem {
        let size = self.beside.len();
        let floats = |slopes: &[R]| slopes.iter().map(|slope| finite(slope.float())).collect::<Vec<_>>();
        let rows: Vec<Vec<R>> = active.iter().map(|active| self.slopes(active.0, 1.0)).collect();
        let span = Span::new(&rows.iter().map(|row| floats(row)).collect::<Vec<_>>(), size);

        // Near the best point the slopes cancel, so each round removes the active ones in full precision.
        let (mut slopes, mut multipliers) = (self.slopes(aim, sign), vec![0.0; active.len()]);
        for _ in 0..self.bits.div_ceil(80) {
            let rest = floats(&slopes);
            for ((multiplier, dual), row) in multipliers.iter_mut().zip(&span.duals).zip(&rows) {
                let more = -dot(dual, &rest);
                let factor = R::new(more, self.bits);
                slopes.iter_mut().zip(row).for_each(|(slope, own)| *slope = slope.plus(&factor.times(own)));
                *multiplier += more;
            }
        }
        let mut hessian = vec![vec![0.0; size]; size];
        self.add_hessian(&mut hessian, aim, -sign);
        active
            .iter()
            .zip(&multipliers)
            .for_each(|(active, multiplier)| self.add_hessian(&mut hessian, active.0, -multiplier));

        let gaps: Vec<f64> =
            active.iter().map(|&(constraint, target)| target - self.centre[constraint].float()).collect();
        let (onto, mut slopes) = (span.step(&gaps), floats(&slopes));
        add_multiple(&mut slopes, -1.0, &combination(&onto, &hessian, size));
        let basis = span.complement();
        let along = |vector: &[f64]| basis.iter().map(|direction| dot(direction, vector)).collect::<Vec<_>>();
        let hessian = basis.iter().map(|direction| along(&combination(direction, &hessian, size))).collect();
        NewtonSystem {
            onto,
            gradient: along(&slopes),
            hessian,
            gain_onto: -dot(&multipliers, &gaps),
            multipliers,
            basis,
        }
    }

    fn slopes(&self, constraint: usize, sign: f64) -> Vec<R> {
        let factor = R::new(sign * 0.5 / self.spacing, self.bits);
        self.beside
            .iter()
            .map(|[ahead, behind]| ahead[constraint].minus(&behind[constraint]).times(&factor))
            .collect()
    }

    fn add_hessian(&self, sum: &mut [Vec<f64>], constraint: usize, factor: f64) {
        let (centre, area) = (&self.centre[constraint], self.spacing * self.spacing);
        let second =
            |a: &R, b: &R, c: &R, d: &R| factor * finite(a.minus(b).minus(&c.minus(d)).float() / area);
        for (axis, [ahead, behind]) in self.beside.iter().enumerate() {
            sum[axis][axis] += second(&ahead[constraint], centre, centre, &behind[constraint]);
            for (other, both) in self.across[axis].iter().enumerate() {
                let mixed =
                    second(&both[constraint], &ahead[constraint], &self.beside[other][0][constraint], centre);
                sum[axis][other] += mixed;
                sum[other][axis] += mixed;
            }
        }
    }
}

impl NewtonSystem {
    /// Newton's step, and about what it gains. `damping` shortens it, and is raised until the model has a maximum.
    pub fn step(&self, damping: &mut f64) -> (Vec<f64>, f64) {
        let size = self.hessian.iter().fold(largest(&self.gradient), |size, row| size.max(largest(row)));
        let hessian = Matrix { size: self.gradient.len(), entries: self.hessian.concat() };
        let mut step = self.onto.clone();
        while size > 0.0 && *damping < 1e200 {
            let damped = Matrix::diagonal(self.gradient.len(), *damping * size).plus(1.0, &hessian);
            if let (factor, true) = damped.cholesky(0.0) {
                let mut lengths = self.gradient.clone();
                factor.solve(&mut lengths);
                let share = (2.0 / largest(&lengths)).min(1.0);
                add_multiple(&mut step, share, &combination(&lengths, &self.basis, self.onto.len()));
                return (step, self.gain_onto + share * dot(&lengths, &self.gradient));
            }
            *damping = (*damping * 8.0).max(1e-16);
        }
        (step, self.gain_onto)
    }
}
