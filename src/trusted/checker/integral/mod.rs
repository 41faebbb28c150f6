//! Encloses an integral in a polynomial of its arguments, and shows on the way that it has a value.
//!
//! The range is taken apart into *arms*, each the image of `0 < s ≤ 1` with an end of the range at `s = 0`.
//! An arm is halved into *pieces*. On each, the integrand has a Taylor model in `s` and the other offsets,
//! which is integrated term by term. Only the piece at `s = 0` is open, so only there may the integrand be
//! unbounded or lack a value on the boundary.
//!
//! | File | Job |
//! |---|---|
//! | `growth` | powers, logarithms and exponentials of `s`, and their integrals from 0 |
//! | `model`, `functions`, `terms` | the integrand's model on a piece |
//! | `zeros` | the terms that are exactly 0 at an end |
//! | `halving` | finds pieces where no certificate names them |
//! | `point` | an integral at one point |

mod functions;
mod growth;
mod halving;
mod model;
mod point;
mod terms;
#[cfg(test)]
mod tests;
mod zeros;

use std::cell::Cell;

use inari::Interval;

pub use halving::Halving;
pub use model::Model;
pub use point::Finding;
pub use terms::Known;
pub use zeros::Zeros;

use super::taylor::{MAX_BITS, MAX_ORDER, MAX_VARIABLES, MIN_BITS, Polynomial, Ring};
use crate::trusted::{
    enclose::{ONE, ZERO, point, precise::Precise},
    graph::{Extended, Integral, Integrand, Signs},
};
use growth::{Gauges, Growth, Mass, NEAR};
use model::Space;

/// Halvings above a piece, with those of the integrals around it. It bounds the stack.
const MAX_DEPTH: u32 = 160;

/// Where the pieces come from.
pub enum Pieces<'a> {
    /// For each arm a tree, each item before those below it: true to halve, and false for a piece.
    Named(std::slice::Iter<'a, bool>),
    Found(Halving),
}

/// Why an integral has no enclosure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// The integral of the integrand's size is infinite, for all values of the arguments.
    Diverges,
    Unknown,
}

type Outcome = Result<Polynomial, Failure>;

/// A point of an end's range, up to which the integral is taken apart from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Low,
    Middle,
    High,
}

pub struct Quadrature<'a> {
    pub(super) space: Space,
    pub pieces: Pieces<'a>,
    depth: u32,
    /// The values of the variable of integration on the last piece that had no model.
    trouble: Option<Precise>,
    /// For each end with an anchor at one side of its range, the other side. The integral need not converge up to there.
    pub(super) far_sides: Vec<(usize, f64)>,
}

/// An integrand, and the models of its terms that do not need the variable of integration.
type Prepared<'a> = (&'a Integrand, Known);

/// The integral over `0 < s ≤ 1` of `weight·f(origin + step·s)`, or of `weight·f(origin + step/s)/s²`.
struct Arm<'a> {
    integrand: &'a Prepared<'a>,
    origin: Model,
    zeros: Option<&'a Zeros>,
    step: Model,
    weight: Model,
    is_infinite: bool,
    /// Whether the integral may stop short of `s = 0`, so that the piece there only has to have a model.
    stops_short: bool,
}

/// The points `low ≤ s ≤ high` of an arm, without `s = 0`.
#[derive(Clone, Copy)]
struct Span {
    low: f64,
    high: f64,
}

impl Span {
    fn middle(self) -> f64 {
        (self.low + self.high) / 2.0
    }

    fn halves(self) -> Option<[Self; 2]> {
        let middle = self.middle();
        (self.low < middle && middle < self.high)
            .then_some([Self { high: middle, ..self }, Self { low: middle, ..self }])
    }
}

impl<'a> Quadrature<'a> {
    /// `None` if the order or the precision is over its limit.
    pub fn new(order: u32, bits: u32, pieces: Pieces<'a>, work: u64) -> Option<Self> {
        let fits = (1..=MAX_ORDER).contains(&order) && (MIN_BITS..=MAX_BITS).contains(&bits);
        let ring = Ring { order, bits, offsets: Vec::new(), work_left: Cell::new(work) };
        let space = Space { ring, is_open: false, gauges: Gauges::up_to(NEAR) };
        fits.then_some(Self { space, pieces, depth: 0, trouble: None, far_sides: Vec::new() })
    }

    pub fn work_left(&self) -> u64 {
        self.space.ring.work_left.get()
    }

    fn model_from(&self, polynomial: Polynomial) -> Option<Model> {
        self.space.model(Growth::NONE, polynomial, Precise::entire(self.space.ring.bits))
    }

    /// A polynomial that holds the integral, which has a value at every point of the offsets' ranges.
    ///
    /// With an anchor, an end is first taken to be there. From the middle, the rest runs to the true end. From one
    /// side of the range it runs to the other, with the integrand times 1 as far as the true end and 0 beyond.
    pub fn integral(
        &mut self,
        integral: &Integral<Model>,
        anchors: [Option<Anchor>; 2],
        zeros: &[Option<Zeros>; 2],
    ) -> Outcome {
        // The arguments have no gauges, so they mean the same in the arms.
        let was_open = std::mem::replace(&mut self.space.is_open, false);
        let Integral { integrand, ends, parameters } = integral;
        let variables: Vec<_> = [None].into_iter().chain(parameters.iter().cloned().map(Some)).collect();
        let fixed = self.evaluate(&integrand.terms, integrand.body, &variables, Known::default());
        let integrand = (&**integrand, fixed.unwrap_or_default());
        let arms = self.arms(&integrand, ends.clone(), anchors, zeros).ok_or(Failure::Unknown);
        let sum = arms.and_then(|arms| self.sum_of(&arms));
        self.space.is_open = was_open;
        sum
    }

    fn sum_of(&mut self, arms: &[Arm]) -> Outcome {
        match &mut self.pieces {
            Pieces::Named(_) => arms.iter().try_fold(Polynomial::default(), |sum, arm| {
                Ok(sum.plus(&self.follow(arm, Span { low: 0.0, high: 1.0 })?))
            }),
            Pieces::Found(_) => self.find_pieces(arms),
        }
    }

    fn arms<'i>(
        &mut self,
        integrand: &'i Prepared,
        mut ends: [Extended<Model>; 2],
        anchors: [Option<Anchor>; 2],
        zeros: &'i [Option<Zeros>; 2],
    ) -> Option<Vec<Arm<'i>>> {
        let mut arms = Vec::new();
        // The points at which two ranges are joined. The integrand needs a value there too.
        let mut joints = Vec::new();
        for (side, anchor) in anchors.into_iter().enumerate() {
            let Some(anchor) = anchor else { continue };
            let end = ends[side].clone();
            let range = self.space.values(end.finite()?);
            let finite = |at: f64| self.space.any_of(point(at)).filter(|_| at.is_finite());
            let sign = if side == 0 { -ONE } else { ONE };
            let (near, far) = match anchor {
                Anchor::Low => (finite(range.inf())?, Some(range.sup())),
                Anchor::Middle => (finite(range.mid())?, None),
                Anchor::High => (finite(range.sup())?, Some(range.inf())),
            };
            if let Some(far) = far {
                let end = finite(far).map_or(Extended::Infinite(far > 0.0), Extended::Finite);
                let share = self.space.any_of(sign.convex_hull(ZERO))?;
                let [first, second] = self.between(integrand, &near, &end, &share)?;
                arms.extend([first, Arm { stops_short: true, ..second }]);
                self.far_sides.push((side, far));
            } else {
                arms.extend(self.between(integrand, &near, &end, &self.space.any_of(sign)?)?);
            }
            ends[side] = Extended::Finite(near.clone());
            joints.push(near);
        }
        let (forward, backward) = (self.space.whole(1)?, self.space.whole(-1)?);
        let [at_from, at_to] = [0, 1].map(|side| zeros[side].as_ref().filter(|_| anchors[side].is_none()));
        match &ends {
            [Extended::Finite(from), to] => {
                let [first, second] = self.between(integrand, from, to, &forward)?;
                arms.extend([Arm { zeros: at_from, ..first }, Arm { zeros: at_to, ..second }]);
            }
            [from, Extended::Finite(to)] => {
                let [first, second] = self.between(integrand, to, from, &backward)?;
                arms.extend([Arm { zeros: at_to, ..first }, second]);
            }
            [from, to] => {
                let zero = self.space.whole(0)?;
                arms.extend(self.between(integrand, &zero, from, &backward)?);
                arms.extend(self.between(integrand, &zero, to, &forward)?);
                joints.push(zero);
            }
        }
        joints.into_iter().try_for_each(|joint| self.height(integrand.0, &joint, &integrand.1).map(drop))?;
        Some(arms)
    }

    /// The two arms of `factor` times the integral: the one at `from`, and the one at `to`. They meet at `s = 1`.
    fn between<'i>(
        &self,
        integrand: &'i Prepared,
        from: &Model,
        to: &Extended<Model>,
        factor: &Model,
    ) -> Option<[Arm<'i>; 2]> {
        let space = &self.space;
        let step = match to {
            Extended::Finite(to) => space.over(&space.minus(to, from)?, &space.whole(2)?)?,
            Extended::Infinite(is_positive) => space.whole(if *is_positive { 1 } else { -1 })?,
        };
        let weight = space.times(factor, &step)?;
        let arm = |origin: &Model, step: Model, is_infinite| Arm {
            integrand,
            origin: origin.clone(),
            zeros: None,
            step,
            weight: weight.clone(),
            is_infinite,
            stops_short: false,
        };
        let second = match to {
            Extended::Finite(to) => arm(to, step.negated(), false),
            Extended::Infinite(_) => arm(from, step.clone(), true),
        };
        Some([arm(from, step, false), second])
    }

    /// The integrand's model, where its variable has this one.
    fn height(&mut self, integrand: &Integrand, variable: &Model, known: &Known) -> Option<Model> {
        let height = self.model_of(&integrand.terms, integrand.body, &[Some(variable.clone())], known);
        if height.is_none() {
            self.trouble = self.space.plain(variable).map(|variable| variable.range);
        }
        height
    }

    /// The sum over the pieces that the certificate names.
    fn follow(&mut self, arm: &Arm, span: Span) -> Outcome {
        let Pieces::Named(items) = &mut self.pieces else { return Err(Failure::Unknown) };
        if !*items.next().ok_or(Failure::Unknown)? {
            return self.piece(arm, span);
        }
        let [first, second] = span.halves().filter(|_| self.depth < MAX_DEPTH).ok_or(Failure::Unknown)?;
        self.depth += 1;
        let sum = self.follow(arm, first).and_then(|first| Ok(first.plus(&self.follow(arm, second)?)));
        self.depth -= 1;
        sum
    }

    /// The arm's integral over one piece. Meanwhile `s`, less a centre, is one more offset.
    fn piece(&mut self, arm: &Arm, span: Span) -> Outcome {
        if self.space.ring.offsets.len() == MAX_VARIABLES {
            return Err(Failure::Unknown);
        }
        let is_open = span.low == 0.0 && span.high <= NEAR;
        let centre = if is_open { 0.0 } else { span.middle() };
        let number = |x: f64| self.space.number(point(x));
        let reach = [span.low, span.high].map(|end| &number(end) - &number(centre));

        let outer = (self.space.is_open, self.space.gauges);
        self.space.ring.offsets.push(reach[0].hull(&reach[1]));
        self.space.is_open = is_open;
        if is_open {
            self.space.gauges = Gauges::up_to(span.high);
        }
        let density = self.density(arm, centre).ok_or(Failure::Unknown);
        let sum = density.and_then(|density| self.integrated(&density, &reach, arm.stops_short));
        self.space.ring.offsets.pop();
        (self.space.is_open, self.space.gauges) = outer;
        sum
    }

    /// The model of what is integrated over `s`.
    fn density(&mut self, arm: &Arm, centre: f64) -> Option<Model> {
        let space = &self.space;
        let s = space.variable(space.ring.offsets.len() - 1, centre)?;
        let (distance, weight) = if arm.is_infinite {
            let far = space.over(&space.whole(1)?, &s)?;
            (far.clone(), space.times(&arm.weight, &space.times(&far, &far)?)?)
        } else {
            (s, arm.weight.clone())
        };
        let distance = space.times(&arm.step, &distance)?;
        let variable = space.plus(&arm.origin, &distance)?;
        let (integrand, known) = arm.integrand;
        let height = self.height(integrand, &variable, known).or_else(|| {
            let mut known = known.clone();
            self.add_zeros(arm.zeros.filter(|_| self.space.is_open)?, &variable, &distance, &mut known)?;
            self.height(integrand, &variable, &known)
        })?;
        self.space.times(&height, &weight)
    }

    /// Term by term, over the last offset from `reach[0] ≤ 0` to `reach[1] ≥ 0`.
    ///
    /// A coefficient may differ from point to point. It can still be taken out of an integral on one side of the
    /// centre, since the rest of its term has one sign there.
    fn integrated(&self, density: &Model, reach: &[Precise; 2], stops_short: bool) -> Outcome {
        let space = &self.space;
        let last = space.ring.offsets.len() - 1;
        let plain = space.plain(density);
        let mut sum = Polynomial::default();
        for (&monomial, c) in &plain.as_ref().unwrap_or(density).polynomial.0 {
            space.ring.spend(12).ok_or(Failure::Unknown)?;
            let n = monomial[last];
            let integral = if plain.is_some() {
                let [below, above] = reach.each_ref().map(|end| c * &end.power(u32::from(n) + 1));
                (&above - &below).divide(&c.like(i64::from(n) + 1)).ok_or(Failure::Unknown)?
            } else if !space.is_open {
                return Err(Failure::Unknown);
            } else {
                match space.gauges.mass(density.growth + Growth::of_power(n.into())) {
                    Mass::Finite(mass) => c * &space.number(mass),
                    // Each part that stays away from `s = 0` is bounded.
                    Mass::Infinite if stops_short => space.number(Interval::ENTIRE),
                    // No later power of `s` has a greater mass than `s⁰`, which bounds the size from below.
                    Mass::Infinite if !density.signs().meets(Signs::ZERO) => return Err(Failure::Diverges),
                    Mass::Infinite | Mass::Unknown => return Err(Failure::Unknown),
                }
            };
            sum = sum.with(std::array::from_fn(|j| if j == last { 0 } else { monomial[j] }), integral);
        }
        Ok(sum)
    }
}
