//! Which function to differentiate, by which variable, and from where.

use std::f64::consts::FRAC_PI_2;

use super::{
    samples::{self, Point, strict_sign, value},
    step::{Literal, Slope, Step},
};
use crate::{
    coq::{
        exact::{Page, is_algebraic},
        mirror::{Range, Signs},
        tape::{Function, Node, Op},
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

/// A start may be a multiple of 1/2 or of π/2, up to this one.
const MULTIPLES: i32 = 8;

pub enum Plan {
    /// A case, with both parts closed afresh.
    Cut(Literal),
    /// Signs to show one after another, from which an exact step closes the region.
    Lemmas(Vec<Literal>),
    /// The same with the sign of the `margin` last, which the step shows. Its slope is for a positive gap.
    Step { lemmas: Vec<Literal>, margin: Literal, step: Step },
}

/// A polynomial to show at least 0, or above.
pub struct Target {
    pub margin: Polynomial,
    pub is_strict: bool,
    pub variables: Vec<usize>,
    pub points: Vec<Point>,
    /// The variables that literals compare with something, and with what.
    pub bounds: Vec<(usize, Polynomial)>,
}

impl Target {
    /// The latest literal that no sampled point seems to satisfy. One that says "not 0" needs a case first.
    pub fn find(page: &mut Page) -> Option<Result<Self, Plan>> {
        let nodes = page.read_literals();
        let mut literals = Vec::new();
        for node in nodes {
            literals.push((node, page.polynomial(node)?, page.fact(node).signs));
        }
        let bounds: Vec<_> = literals.iter().flat_map(|literal| bounds_in(page, &literal.1)).collect();
        literals.iter().rev().find_map(|(node, polynomial, signs)| {
            let under = page.atoms_under(polynomial);
            under.iter().any(|&atom| page.atoms[atom].call.is_some()).then_some(())?;
            if signs.below && signs.above {
                return (!signs.zero).then_some(Err(Plan::Cut((*node, Signs::POSITIVE))));
            }
            let variables: Vec<_> = under.into_iter().filter(|&atom| page.is_variable(atom)).collect();
            let mut points = samples::points(page, &variables);
            for (_, bound, signs) in
                literals.iter().filter(|literal| literal.1.degree() == 1 && literal.2 != Signs::ZERO)
            {
                let is_pi = |atom: usize| page.atoms[atom].call.is_none() && !page.is_variable(atom);
                if bound.atoms().into_iter().all(|atom| variables.contains(&atom) || is_pi(atom)) {
                    points.retain(|point| samples::signs([value(page, bound, point)]).overlaps(*signs));
                }
            }
            let side = strict_sign(page, polynomial, &points).filter(|side| !side.overlaps(*signs))?;
            let margin = if side.above { polynomial.clone() } else { -polynomial };
            let target = Self { margin, is_strict: signs.zero, variables, points, bounds: bounds.clone() };
            (!target.variables.is_empty()).then_some(Ok(target))
        })
    }

    /// A step for the margin in one of its forms, or a cut after which there may be one.
    pub fn plan(&self, page: &mut Page, margin: &Polynomial, lemmas: &[Literal], x: usize) -> Option<Plan> {
        let slope = Slope::of(page, margin, x)?;
        let (starts, range) = (self.starts(page, x), page.fact(page.atoms[x].node).range);
        let moved = |point: &Point, to: f64| {
            let mut point = point.clone();
            point[x] = to;
            point
        };
        // For each start at which the margin is nowhere negative, whether it touches 0 there.
        let faces = starts.into_iter().filter_map(|start| {
            let points = self.points.iter().take(if self.variables.len() == 1 { 1 } else { usize::MAX });
            let face: Vec<_> =
                points.map(|p| value(page, margin, &moved(p, value(page, &start, p)))).collect();
            let is_near = is_inside(range, value(page, &start, &self.points[0]));
            let touches = (face.contains(&0.0) && is_near) || self.variables.len() > 1;
            face.iter().all(|value| value.is_finite() && *value >= 0.0).then_some((start, touches))
        });
        let mut faces: Vec<_> = faces.collect();
        faces.sort_by_key(|face| !face.1);
        let is_wild = |&end: &f64| {
            end.abs() > 1e9 || !value(page, margin, &moved(&self.points[0], snapped(end))).is_finite()
        };
        let wild = [range.low, range.high].into_iter().find(is_wild);
        let touching = faces.first().filter(|face| face.1).map(|face| value(page, &face.0, &self.points[0]));
        faces.retain(|face| face.1 || (touching.is_none() && wild.is_some()));

        let falls =
            |from: f64, point: &Point| (point[x] - from) * value(page, &slope.polynomial, point) < 0.0;
        let good = faces.iter().find(|(start, _)| {
            self.points.iter().all(|point| {
                let from = value(page, start, point);
                [1.0, 0.3].iter().all(|share| !falls(from, &moved(point, from + share * (point[x] - from))))
            })
        });
        if let Some((start, touches)) = good {
            return self.step(page, (margin, &slope), lemmas, (x, start), *touches);
        }
        (self.variables.len() == 1).then_some(())?;
        // The margin rises away from a touching point, or towards a wild end, for a while.
        let anchor = touching.or(wild)?;
        let wrong = self.points.iter().filter(|point| match touching {
            Some(from) => falls(from, point),
            None => falls(if anchor > point[x] { f64::MIN } else { f64::MAX }, point),
        });
        let distance = |at: &f64| (at - anchor.clamp(-1e9, 1e9)).abs();
        let wrong = wrong.map(|point| point[x]).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let wrong = wrong.unwrap_or(self.points[self.points.len() / 2][x]);
        let way = if anchor.abs() > 1e9 { (wrong.abs() + 1.0).copysign(anchor) } else { anchor - wrong };
        let [near, far] = [0.2, 0.5].map(|share| Exact::try_from(wrong + share * way).ok());
        let at = Polynomial::constant(Exact::simplest_in(near?, far?));
        Some(Plan::Cut((difference(page, x, &at), Signs::NON_NEGATIVE)))
    }

    fn starts(&self, page: &mut Page, x: usize) -> Vec<Polynomial> {
        let range = page.fact(page.atoms[x].node).range;
        let mut starts: Vec<_> = self.bounds_of(x).cloned().collect();
        for multiple in (0..=MULTIPLES).flat_map(|size| [size, -size]).skip(1) {
            let half = Exact::from(multiple) / Exact::from(2);
            if is_inside(range, f64::from(multiple) * FRAC_PI_2) && multiple != 0 {
                starts.extend(page.pi().map(|pi| pi.scaled(&half)));
            }
            starts.extend(is_inside(range, f64::from(multiple) / 2.0).then(|| Polynomial::constant(half)));
        }
        starts
    }

    fn bounds_of(&self, x: usize) -> impl Iterator<Item = &Polynomial> {
        self.bounds.iter().filter(move |bound| bound.0 == x).map(|bound| &bound.1)
    }

    fn step(
        &self,
        page: &mut Page,
        (margin, slope): (&Polynomial, &Slope),
        lemmas: &[Literal],
        (x, start): (usize, &Polynomial),
        touches: bool,
    ) -> Option<Plan> {
        let at_least = |is_strict| if is_strict { Signs::POSITIVE } else { Signs::NON_NEGATIVE };
        let mut ends = Vec::new();
        for divisor in &slope.divisors {
            let signs = strict_sign(page, divisor, &self.points)?;
            ends.push((page.node_of(divisor), signs));
        }
        let function = page.node_of(margin);
        let step = Step {
            gap: difference(page, x, start),
            limits: self
                .bounds_of(x)
                .filter(|&b| b != start)
                .map(|bound| difference(page, x, bound))
                .collect(),
            face: (function, at_least(self.is_strict && !touches)),
            slope: (page.node_of(&slope.polynomial), at_least(self.is_strict && touches)),
            ends,
            guards: slope
                .radicands
                .iter()
                .map(|radicand| (page.node_of(radicand), Signs::POSITIVE))
                .collect(),
            outer: slope.outer.iter().map(|outer| page.node_of(outer)).collect(),
        };
        Some(Plan::Step { lemmas: lemmas.to_vec(), margin: (function, at_least(self.is_strict)), step })
    }
}

fn is_inside(range: Range, at: f64) -> bool {
    range.low - 1e-9 <= at && at <= range.high + 1e-9
}

/// The end of a range, without the float or two by which it was rounded outward.
fn snapped(end: f64) -> f64 {
    let near = (end * 1e6).round() / 1e6;
    if (end - near).abs() < 1e-12 { near } else { end }
}

fn difference(page: &mut Page, x: usize, from: &Polynomial) -> Node {
    let from = page.node_of(from);
    page.tape.push(Op::Sub(page.atoms[x].node, from))
}

/// The variables that the polynomial is a multiple of, less something without them, and that something.
fn bounds_in(page: &Page, polynomial: &Polynomial) -> Vec<(usize, Polynomial)> {
    let is_plain = |&atom: &usize| {
        let is_constant = |a: &Polynomial| page.atoms_under(a).iter().all(|&atom| !page.is_variable(atom));
        page.atoms[atom]
            .call
            .as_ref()
            .is_none_or(|(function, a): &(Function, _)| is_algebraic(*function) && is_constant(a))
    };
    let atoms = polynomial.atoms();
    let linear = atoms
        .iter()
        .filter(|&&x| page.is_variable(x) && polynomial.degree_in(x) == 1 && atoms.iter().all(is_plain));
    let solved = linear.filter_map(|&x| {
        let factor = polynomial.coefficient(x, 1).as_constant()?;
        Some((x, polynomial.coefficient(x, 0).scaled(&-(Exact::ONE / factor))))
    });
    solved.collect()
}
