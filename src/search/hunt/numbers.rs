//! Short numbers near an approximate one, and the closed form that it may stand for.

use dashu_base::Abs;

use super::dense::{add_multiple, dot};
use crate::{
    base::exact::{self, Exact},
    checker::{Equation, Symbol},
    enclose::{self, precise::Precise},
};

const MAX_DEGREE: usize = 6;

pub fn power_of_ten(exponent: i32) -> Exact {
    Exact::from(10).pow(exponent as isize)
}

/// The exponent of the leading digit.
pub fn decade(size: f64) -> i32 {
    libm::log10(size).floor().clamp(-320.0, 308.0) as i32
}

pub fn float(x: &Exact) -> f64 {
    enclose::rational(x).mid()
}

pub fn exact_value(x: &Precise) -> Option<Exact> {
    let [low, _] = x.ends()?;
    Some(low)
}

/// The nearest multiple of `10^exponent`.
pub fn rounded(x: &Exact, exponent: i32) -> Exact {
    let unit = power_of_ten(exponent);
    Exact::from((x / &unit).round()) * unit
}

/// A fraction within `10^exponent` that is too simple to be so close by chance.
pub fn fraction(x: &Exact, exponent: i32) -> Option<Exact> {
    let tolerance = power_of_ten(exponent);
    if x.clone().abs() <= tolerance {
        return Some(Exact::ZERO);
    }
    // Fewer digits make the continued fraction cheaper.
    let near = rounded(x, exponent - 2);
    let simplest = Exact::simplest_in(&near - &tolerance, &near + &tolerance);
    let odds = Exact::from(simplest.denominator().sqr()) * tolerance;
    (odds < power_of_ten((exponent / 8).min(-1))).then_some(simplest)
}

/// `x` to about so many digits of its size or of `width`, whichever is less. It may snap to 0 or to a fraction.
pub fn short(x: &Exact, width: f64, digits: i32, may_snap: bool) -> Exact {
    let size = float(x).abs();
    let snapped = may_snap.then(|| fraction(x, decade(size.max(1.0).min(width)) - digits)).flatten();
    snapped.unwrap_or_else(|| rounded(x, decade(size.min(width)) - digits))
}

/// A simple equation for the variable, of which `x` is a root to so many digits.
pub fn closed_form(x: &Exact, variable: usize, digits: i32) -> Option<Equation> {
    let own = Symbol::Variable(variable as u32);
    let pi = exact_value(&Precise::pi(4 * digits as u32))?;
    if let Some(turns) = fraction(&(x / pi), -digits).filter(|turns| exact::bits(turns) < 20) {
        return Some(vec![(Exact::ONE, vec![own]), (-turns, vec![Symbol::Pi])]);
    }
    let coefficients =
        (2..=MAX_DEGREE).find_map(|degree| relation(&rounded(x, -digits - 3), degree, digits))?;
    let terms = coefficients.into_iter().enumerate().filter(|term| term.1 != 0);
    Some(terms.rev().map(|(power, coefficient)| (coefficient.into(), vec![own; power])).collect())
}

/// Small whole coefficients of a polynomial that is 0 at `x`, by lattice reduction.
///
/// The weight on the polynomial's value rises a few digits at a time, so that floats can guide each round.
fn relation(x: &Exact, degree: usize, digits: i32) -> Option<Vec<i64>> {
    let powers: Vec<_> =
        (0..=degree).map(|power| (x.pow(power as isize) * power_of_ten(digits)).round()).collect();
    let value = |row: &[f64]| {
        row.iter().zip(&powers).map(|(&c, power)| power * c as i64).sum::<dashu_int::IBig>().to_f64().value()
    };
    let mut rows: Vec<Vec<f64>> =
        (0..=degree).map(|row| (0..=degree + 1).map(|at| f64::from(u8::from(at == row))).collect()).collect();
    for weight in (0..digits - 3).step_by(3) {
        for row in &mut rows {
            row[degree + 1] = value(row) * libm::exp10(f64::from(weight - digits));
        }
        reduce(&mut rows);
        let coefficients = &rows[0][..=degree];
        let height = dot(coefficients, coefficients).sqrt();
        // A relation with larger coefficients would exist by chance.
        if libm::log10(height) * (degree + 1) as f64 > f64::from(digits - 6) || height > 1e12 {
            return None;
        }
        if value(coefficients).abs() <= 10.0 * height * libm::pow(float(x).abs().max(1.0), degree as f64) {
            return Some(coefficients.iter().map(|&c| c as i64).collect());
        }
    }
    None
}

/// The algorithm of Lenstra, Lenstra and Lovász.
fn reduce(rows: &mut [Vec<f64>]) {
    let (mut orthogonal, mut next) = (rows.to_vec(), 1);
    for _ in 0..400 {
        let Some(mut row) = rows.get(next).cloned() else { break };
        orthogonal[0].clone_from(&rows[0]);
        let share = |of: &[f64], along: &[f64]| dot(of, along) / dot(along, along);
        for earlier in (0..next).rev() {
            let multiple = share(&row, &orthogonal[earlier]).round();
            add_multiple(&mut row, -multiple, &rows[earlier]);
        }
        rows[next].clone_from(&row);
        let last = share(&row, &orthogonal[next - 1]);
        for along in &orthogonal[..next] {
            let multiple = share(&row, along);
            add_multiple(&mut row, -multiple, along);
        }
        if dot(&row, &row) < (0.9 - last * last) * dot(&orthogonal[next - 1], &orthogonal[next - 1]) {
            rows.swap(next - 1, next);
            next = (next - 1).max(1);
        } else {
            (orthogonal[next], next) = (row, next + 1);
        }
    }
}
