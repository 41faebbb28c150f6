//! Exact linear algebra: dependences among polynomials, and quadratic forms as sums of squares.

use rustc_hash::FxHashMap;

use super::{numbers::float, owe};
use crate::{
    search::numeric::Sparse,
    trusted::{
        base::exact::{self, Exact},
        checker::exact::{Monomial, Polynomial},
    },
};

/// The span of some columns, in echelon form.
#[derive(Default)]
pub struct Span {
    /// Each is a column less multiples of earlier rows.
    rows: Vec<Row>,
    row_of_lead: FxHashMap<Monomial, usize>,
}

struct Row {
    polynomial: Polynomial,
    column: usize,
    taken: Vec<(usize, Exact)>,
}

impl Span {
    /// A column that depends on the earlier ones is left out.
    pub fn add(&mut self, column: usize, polynomial: &Polynomial) {
        let (polynomial, taken) = self.reduced(polynomial);
        if let Some((lead, _)) = polynomial.terms().last() {
            self.row_of_lead.insert(lead.clone(), self.rows.len());
            self.rows.push(Row { polynomial, column, taken });
        }
    }

    fn reduced(&self, polynomial: &Polynomial) -> (Polynomial, Vec<(usize, Exact)>) {
        let (mut rest, mut taken) = (polynomial.clone(), Vec::new());
        while let Some(&row) = rest.terms().last().and_then(|lead| self.row_of_lead.get(&lead.0)) {
            let factor = rest.leading() / self.rows[row].polynomial.leading();
            rest = &rest + &self.rows[row].polynomial.scaled(&-&factor);
            taken.push((row, factor));
        }
        (rest, taken)
    }

    /// Columns and their weights, which add up to the polynomial.
    pub fn express(&self, polynomial: &Polynomial) -> Option<Vec<(usize, Exact)>> {
        let (rest, taken) = self.reduced(polynomial);
        rest.is_zero().then_some(())?;
        let mut weights = vec![Exact::ZERO; self.rows.len()];
        taken.into_iter().for_each(|(row, factor)| weights[row] = factor);
        for (index, row) in self.rows.iter().enumerate().rev() {
            let weight = weights[index].clone();
            owe(row.taken.len() as u64 * cost(&weight));
            row.taken.iter().for_each(|(earlier, factor)| weights[*earlier] -= &weight * factor);
        }
        Some(self.rows.iter().map(|row| row.column).zip(weights).collect())
    }
}

fn cost(number: &Exact) -> u64 {
    let words = exact::bits(number) as u64 / 32;
    50 + 32 * words + words * words
}

/// Positive weights and polynomials whose squares add up to the form `basis' * matrix * basis`, by LDL'.
///
/// It is `None` unless the symmetric matrix is positive semidefinite.
pub fn squares(mut matrix: Vec<Vec<Exact>>, basis: &[Polynomial]) -> Option<Vec<(Exact, Polynomial)>> {
    let mut squares = Vec::new();
    for pivot in 0..matrix.len() {
        let row = std::mem::take(&mut matrix[pivot]);
        if row[pivot] <= Exact::ZERO {
            row[pivot..].iter().all(Exact::is_zero).then_some(())?;
            continue;
        }
        let mut parts = vec![basis[pivot].clone()];
        for below in (pivot + 1..row.len()).filter(|&below| !row[below].is_zero()) {
            let factor = &row[below] / &row[pivot];
            owe((row.len() - below) as u64 * cost(&factor));
            (below..row.len()).for_each(|column| matrix[below][column] -= &factor * &row[column]);
            parts.push(basis[below].scaled(&factor));
        }
        squares.push((row[pivot].clone(), Polynomial::total(&parts)));
    }
    Some(squares)
}

/// The same for a polynomial of degree 2.
pub fn quadratic_as_squares(polynomial: &Polynomial) -> Option<Vec<(Exact, Polynomial)>> {
    let atoms = polynomial.atoms();
    let mut matrix = vec![vec![Exact::ZERO; atoms.len() + 1]; atoms.len() + 1];
    for (monomial, value) in polynomial.terms() {
        let exponents = atoms.iter().map(|&atom| usize::from(*monomial.get(atom).unwrap_or(&0)));
        let mut places = exponents.enumerate().flat_map(|(place, n)| std::iter::repeat_n(place, n));
        let [row, column] = [(); 2].map(|()| places.next().unwrap_or(atoms.len()));
        places.next().is_none().then_some(())?;
        matrix[row][column] = if row == column { value.clone() } else { value / Exact::from(2) };
    }
    let basis: Vec<_> = atoms.into_iter().map(Polynomial::atom).chain([Polynomial::whole(1)]).collect();
    squares(matrix, &basis)
}

/// Gives each monomial a row.
#[derive(Default)]
pub struct Rows(FxHashMap<Monomial, usize>);

impl Rows {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn column(&mut self, polynomial: &Polynomial) -> Sparse {
        owe(30 * polynomial.len() as u64);
        let entry = |(monomial, value): &(Monomial, _)| {
            let next = self.0.len();
            (*self.0.entry(monomial.clone()).or_insert(next), float(value))
        };
        polynomial.terms().iter().map(entry).collect()
    }
}
