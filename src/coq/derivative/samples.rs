//! Floats at points of a region. They only choose the moves.

use std::f64::consts::PI;

use crate::{
    coq::{
        exact::Page,
        mirror::{Range, Signs},
        tape::Function,
    },
    trusted::checker::exact::Polynomial,
};

/// A sum below this share of its terms counts as 0.
const NOISE: f64 = 1e-11;
const POINTS: usize = 256;
/// How far the points go into an unbounded range. Further out, `exp` overflows.
const FAR: f64 = 500.0;
/// Narrowing can leave a range so close to a touching point that all signs in it are noise.
const NARROW: f64 = 1.0 / 64.0;

/// A value for each variable, by its atom.
pub type Point = Vec<f64>;

/// Points of the variables' ranges, in order if there is one variable. They are denser towards the ends.
pub fn points(page: &Page, variables: &[usize]) -> Vec<Point> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = |index: usize| {
        let mut point = vec![0.0; page.atoms.len()];
        for &atom in variables {
            let share =
                if variables.len() == 1 { (index as f64 + 0.5) / POINTS as f64 } else { random.f64() };
            point[atom] = spread(page.fact(page.atoms[atom].node).range, share * share * (3.0 - 2.0 * share));
        }
        point
    };
    (0..POINTS).map(&mut point).collect()
}

fn spread(Range { low, high }: Range, share: f64) -> f64 {
    let room = if high - low < NARROW { NARROW } else { 0.0 };
    let (low, high) = (low - room, high + room);
    let out = |share: f64| libm::pow(FAR, share) - 1.0;
    match (low > -1e9, high < 1e9) {
        (true, true) => low + share * (high - low),
        (true, false) => low + out(share),
        (false, true) => high - out(1.0 - share),
        (false, false) => out((2.0 * share - 1.0).abs()).copysign(share - 0.5),
    }
}

/// It is exactly 0 where the terms cancel, and not finite outside a domain.
pub fn value(page: &Page, polynomial: &Polynomial, point: &Point) -> f64 {
    let (mut sum, mut size) = (0.0, 0.0);
    for (monomial, coefficient) in polynomial.terms() {
        let powers = monomial.iter().enumerate().filter(|power| *power.1 > 0);
        let factors =
            powers.map(|(atom, &exponent)| libm::pow(atom_value(page, atom, point), exponent.into()));
        let term = coefficient.to_f64().value() * factors.product::<f64>();
        (sum, size) = (sum + term, size + term.abs());
    }
    if sum.is_finite() && sum.abs() <= NOISE * size { 0.0 } else { sum }
}

fn atom_value(page: &Page, atom: usize, point: &Point) -> f64 {
    let Some((function, argument)) = &page.atoms[atom].call else {
        return if page.is_variable(atom) { point[atom] } else { PI };
    };
    let x = value(page, argument, point);
    let without_noise = |y: f64| if y.abs() <= NOISE * x.abs() { 0.0 } else { y };
    match function {
        Function::Inv => 1.0 / x,
        Function::Sqrt => x.sqrt(),
        Function::Exp => libm::exp(x),
        Function::Ln => libm::log(x),
        Function::Sin => without_noise(libm::sin(x)),
        Function::Cos => without_noise(libm::cos(x)),
        Function::Atan => libm::atan(x),
        Function::Asin => libm::asin(x),
        Function::Acos => libm::acos(x),
        Function::Floor | Function::Neg | Function::Abs | Function::Pow(_) => f64::NAN,
    }
}

/// The signs that the numbers have.
pub fn signs(values: impl IntoIterator<Item = f64>) -> Signs {
    let sign = |x: f64| Signs { below: x < 0.0, zero: x == 0.0, above: x > 0.0 };
    values.into_iter().map(sign).fold(Signs::ANY.others(), Signs::join)
}

/// The one sign other than 0 that a polynomial has at the points.
pub fn strict_sign(page: &Page, polynomial: &Polynomial, points: &[Point]) -> Option<Signs> {
    let seen = signs(points.iter().map(|point| value(page, polynomial, point)));
    (seen.below != seen.above).then_some(Signs { zero: false, ..seen })
}
