//! Guessing the simple equation of which an approximate number is a root.

use dashu_int::IBig;

use crate::{
    search::{
        budget::{Budget, Exhausted},
        evaluate::{Enclosure, Real},
        numeric::{
            fractions::{float, power_of_ten, rounded},
            vectors::{add_multiple, dot},
        },
    },
    trusted::{
        base::exact::Exact,
        checker::{Equation, Symbol},
    },
};

const MAX_DEGREE: usize = 6;

/// An equation for a coordinate that is known to so many digits. `earlier` has those of earlier ones.
///
/// One that ties it to π or to an earlier coordinate is best, since the checker finds no such ties itself.
pub fn closed_form(
    point: &[Exact],
    variable: usize,
    earlier: &[(usize, Equation)],
    digits: i32,
    budget: &mut Budget,
) -> Result<Option<Equation>, Exhausted> {
    let power = |variable: usize, exponent: usize| {
        (
            rounded(&point[variable], -digits - 3).pow(exponent as isize),
            vec![Symbol::Variable(variable as u32); exponent],
        )
    };
    let pi = (Enclosure::pi(4 * digits as u32).exact().unwrap_or_default(), vec![Symbol::Pi]);
    let mut choices = Vec::new();
    for (other, equation) in earlier {
        let degree = equation.iter().map(|term| term.1.len()).max().filter(|&degree| degree > 1);
        let powers = |degree| {
            (0..degree).map(|exponent| power(*other, exponent)).chain([power(variable, 1)]).collect()
        };
        choices.extend(degree.map(powers));
    }
    choices.push(vec![power(variable, 0), pi, power(variable, 1)]);
    choices.extend(
        (2..=MAX_DEGREE)
            .map(|degree| (0..=degree).map(|exponent| power(variable, exponent)).collect::<Vec<_>>()),
    );
    for terms in choices {
        budget.spend(digits as u64 * (terms.len() as u64).pow(2) / 3)?;
        let (values, products): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        if let Some(weights) = relation(&values, digits).filter(|weights| weights.last() != Some(&0)) {
            let terms = weights.into_iter().zip(products).filter(|term| term.0 != 0);
            return Ok(Some(terms.rev().map(|(weight, product)| (weight.into(), product)).collect()));
        }
    }
    Ok(None)
}

/// Small whole weights with which the values add up to 0, by lattice reduction.
///
/// The sum counts for a few digits more in each round, so that floats can guide it.
fn relation(values: &[Exact], digits: i32) -> Option<Vec<i64>> {
    let (size, largest) =
        (values.len(), values.iter().fold(1.0, |largest: f64, x| largest.max(float(x).abs())));
    let values: Vec<IBig> = values.iter().map(|value| (value * power_of_ten(digits)).round()).collect();
    let sum = |row: &[f64]| {
        row.iter().zip(&values).map(|(&weight, value)| value * weight as i64).sum::<IBig>().to_f64().value()
    };
    let mut rows: Vec<Vec<f64>> =
        (0..size).map(|row| (0..=size).map(|at| f64::from(u8::from(at == row))).collect()).collect();
    for counted in (0..digits - 3).step_by(3) {
        for row in &mut rows {
            row[size] = sum(row) * libm::exp10(f64::from(counted - digits));
        }
        reduce(&mut rows);
        let weights = &rows[0][..size];
        let height = dot(weights, weights).sqrt();
        // A relation with larger weights would exist by chance.
        if libm::log10(height) * size as f64 > f64::from(digits - 6) || height > 1e12 {
            return None;
        }
        if sum(weights).abs() <= 10.0 * height * largest {
            return Some(weights.iter().map(|&weight| weight as i64).collect());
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
