//! Functions of a model. There is a result only if the function is defined on the model's whole range.

use inari::Interval;

use super::{Basis, Model};
use crate::trusted::{
    checker::{
        fact::{ONE, ZERO, point},
        linear::line,
    },
    enclose::powi,
    function::atan2,
    graph::Function,
};

impl Basis {
    /// Of the models that hold, the one with the least error.
    pub(super) fn apply(&self, function: Function, a: &Model) -> Option<Model> {
        if !function.is_defined_on(a.range) {
            return None;
        }
        let values = function.image(a.range);
        let close = if function == Function::Sqrt { self.root(a) } else { self.expansion(function, a) };
        if close.as_ref().is_some_and(|close| 16.0 * close.error < close.reach()) {
            return Some(close?.inside(values));
        }
        let straight =
            if function == Function::Sqrt { self.chord(a, values) } else { self.band(function, a) };
        let models = [close, straight, self.constant(values)].into_iter().flatten();
        Some(models.min_by(|a, b| a.error.total_cmp(&b.error))?.inside(values))
    }

    /// Taylor's theorem at the centre, with Lagrange's remainder.
    fn expansion(&self, function: Function, a: &Model) -> Option<Model> {
        let (centre, order) = (point(a.terms[0]), self.order());
        let between = a.range.convex_hull(centre);
        let rule = function.row().coefficient?;
        let coefficient = |k, x| rule(function, k, x);
        let next = coefficient(order + 1, between)?;
        let own: Vec<Interval> = (0..=order).map(|k| coefficient(k, centre)).collect::<Option<_>>()?;
        let mut rest = next * powi(a.range - centre, order as i32 + 1);
        // The remainder's slope has the same form. So if `next` has one sign, it is monotone on each side.
        if next.mig() > 0.0 && next.mig() < next.mag() / 2.0 {
            let series = |x: Interval| own.iter().rfold(ZERO, |sum, &c| sum.mul_add(x - centre, c));
            let at = |x: f64| function.image(point(x)) - series(point(x));
            rest = rest.intersection(at(between.inf()).convex_hull(at(between.sup())).convex_hull(ZERO));
        }
        self.horner(&a.clone().plus(-centre)?, order, |k| own[k])?.plus(rest)
    }

    fn horner(&self, h: &Model, degree: usize, coefficient: impl Fn(usize) -> Interval) -> Option<Model> {
        let top = self.sum(coefficient(degree - 1), [Some((coefficient(degree), h))])?;
        (0..degree - 1).try_rfold(top, |sum, k| self.product(&sum, h)?.plus(coefficient(k)))
    }

    /// Between the lines that the linear bound puts below the function and above it.
    fn band(&self, function: Function, a: &Model) -> Option<Model> {
        let [below, above] = [line(function, a.range, true)?, line(function, a.range, false)?];
        let slope = point((below.0 + above.0).mid() / 2.0);
        let rest = |(own, remainder): (Interval, Interval)| (own - slope).mul_add(a.range, remainder);
        self.sum(rest(below).convex_hull(rest(above)), [Some((slope, a))])
    }

    /// For any s > 0, √x - sx is concave, so it is least at an end, and it is at most 1/4s. This holds down to 0.
    fn chord(&self, a: &Model, roots: Interval) -> Option<Model> {
        let slope = point(1.0 / (roots.inf() + roots.sup()));
        let rest = |x: f64| point(x).sqrt() - slope * point(x);
        let rests = rest(a.range.inf()).convex_hull(rest(a.range.sup())).convex_hull(point(0.25) / slope);
        self.sum(rests, [Some((slope, a))])
    }

    pub(super) fn atan2(&self, y: &Model, x: &Model) -> Option<Model> {
        let is_defined = !(y.range.contains(0.0) && x.range.contains(0.0));
        let close = self.turned(y, x);
        if !is_defined || close.as_ref().is_some_and(|close| close.error < close.reach()) {
            return close;
        }
        let models = [close, self.constant(atan2(y.range, x.range))];
        models.into_iter().flatten().min_by(|a, b| a.error.total_cmp(&b.error))
    }

    /// The angle of the centre, plus the angle from there. That is atan t if the point is ahead of the origin,
    /// as seen along the centre's direction. The sum is the point's own angle if it stays off the cut at ±π.
    fn turned(&self, y: &Model, x: &Model) -> Option<Model> {
        let (y0, x0) = (point(y.terms[0]), point(x.terms[0]));
        let ahead = self.sum(ZERO, [Some((x0, x)), Some((y0, y))]).filter(|ahead| ahead.range.inf() > 0.0)?;
        let t = self.quotient(&self.sum(ZERO, [Some((x0, y)), Some((-y0, x))])?, &ahead)?;
        let angle = atan2(y0, x0);
        ((angle + t.range.convex_hull(ZERO)).mag() < Interval::PI.inf()).then_some(())?;
        // The series of atan t is off by at most its next term, as that of its slope 1/(1 + t²) is.
        let degree = (self.order() - 1) | 1;
        let coefficient = |k: usize| [ZERO, ONE, ZERO, -ONE][k % 4] / point(k.max(1) as f64);
        let rest = (coefficient(degree + 2) * powi(t.range, degree as i32 + 2)).convex_hull(ZERO);
        self.horner(&t, degree, coefficient)?.plus(angle + rest)
    }

    /// The greater is `a` plus the positive part of `b - a`, and the lesser is `a` plus its negative part.
    pub(super) fn extreme(&self, is_max: bool, a: &Model, b: &Model) -> Option<Model> {
        let pick = |x: Interval, y: Interval| if is_max { x.max(y) } else { x.min(y) };
        let gap = self.sum(ZERO, [Some((ONE, b)), Some((-ONE, a))])?.range.intersection(b.range - a.range);
        let (to_a, to_b) = (pick(gap, ZERO), pick(-gap, ZERO));
        let model = if to_a.mag() <= to_b.mag() { a.clone().plus(to_a) } else { b.clone().plus(to_b) };
        Some(model?.inside(pick(a.range, b.range)))
    }
}
