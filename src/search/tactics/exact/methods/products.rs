//! Products of facts and simple squares that add up to 0, by a linear program.

use crate::{
    search::{
        budget::costs::FLOPS_PER_UNIT,
        numeric::least_squares,
        tactics::exact::algebra::linear::Rows,
        tactics::exact::{
            algebra::{
                linear::Span,
                numbers::{binomial, float, fraction},
            },
            fact::{Fact, Part},
            prover::{End, Flow, Prover},
            simplify::Rule,
            system::System,
        },
    },
    trusted::{
        base::exact::Exact,
        checker::exact::{Monomial, Polynomial},
        graph::Signs,
    },
};

/// Which bounds the memory.
const MAX_COLUMNS: usize = 40_000;

/// A term that is at least 0.
#[derive(Clone)]
pub struct Column {
    pub part: Part,
    /// In normal form.
    pub polynomial: Polynomial,
    /// Before it was brought into that form.
    pub degree: u32,
    pub factors: usize,
}

impl Column {
    fn new(part: Part) -> Self {
        let polynomial = part.polynomial();
        Self { degree: polynomial.degree(), polynomial, part, factors: 1 }
    }

    pub fn is_strict(&self) -> bool {
        self.part.signs() == Signs::POSITIVE
    }
}

/// The monomials in these atoms up to a degree that no rule reduces, the lower degrees first.
pub fn monomials(atoms: &[usize], degree: u32, rules: &[Rule]) -> Vec<Polynomial> {
    let mut found = vec![(Monomial::new(), 0)];
    for &atom in atoms {
        let limit =
            rules.iter().find(|rule| rule.atom == atom).map_or(u32::MAX, |rule| rule.degree as u32 - 1);
        for (mut monomial, used) in found.clone() {
            monomial.resize(atom + 1, 0);
            for exponent in 1..=(degree - used).min(limit) {
                monomial[atom] = exponent as u16;
                found.push((monomial.clone(), used + exponent));
            }
        }
    }
    found.sort_by_key(|monomial| monomial.1);
    found.iter().map(|monomial| Polynomial::monomial(&monomial.0)).collect()
}

/// How many monomials there are at most.
pub fn count_monomials(atoms: usize, degree: u32) -> u64 {
    float(&binomial(atoms + degree as usize, atoms)) as u64
}

impl Prover<'_, '_> {
    /// 1, and the products of at most so many inequalities, up to a degree.
    pub fn products_of_facts(
        &mut self,
        facts: &[&Fact],
        degree: u32,
        most: usize,
        rules: &[Rule],
    ) -> Flow<Vec<Column>> {
        let mut columns = vec![Column { factors: 0, ..Column::new(Part::number(Exact::ONE)) }];
        for fact in facts.iter().filter(|fact| fact.signs != Signs::ZERO) {
            let exponent = if fact.signs == Signs::NON_ZERO { 2 } else { 1 };
            let factor = Column::new(Part::number(Exact::ONE).times_power(fact, exponent));
            let mut at = 0;
            while let Some(column) = columns.get(at) {
                at += 1;
                if column.degree + factor.degree <= degree && column.factors < most {
                    let product = self.product(&column.polynomial, &factor.polynomial)?;
                    let mut part = column.part.clone().times_power(fact, exponent);
                    part.powers.dedup_by(|next, last| {
                        let is_same = next.0.address() == last.0.address();
                        last.1 += next.1 * u32::from(is_same);
                        is_same
                    });
                    let (degree, factors) = (column.degree + factor.degree, column.factors + 1);
                    columns.push(Column {
                        part,
                        polynomial: self.normal_form(product, rules)?.0,
                        degree,
                        factors,
                    });
                    self.afford(if columns.len() > MAX_COLUMNS { u64::MAX } else { 0 })?;
                }
            }
        }
        columns.sort_by_key(|column| (column.factors, column.degree));
        Ok(columns)
    }

    /// Both signs of the multiples of the equations that are no rules.
    pub fn multiples_of_equations(
        &mut self,
        system: &System,
        degree: u32,
        rules: &[Rule],
    ) -> Flow<Vec<Column>> {
        let mut columns = Vec::new();
        for equation in system.equations().filter(|equation| Rule::new(equation).is_none()) {
            let Some(room) = degree.checked_sub(equation.polynomial.degree()) else { continue };
            self.afford(count_monomials(system.atoms().len(), room).saturating_mul(20))?;
            for weight in
                monomials(&system.atoms(), room, rules).into_iter().flat_map(|weight| [-&weight, weight])
            {
                let mut column = Column::new(Part::of(weight).times(equation));
                column.polynomial = self.normal_form(column.polynomial, rules)?.0;
                columns.push(column);
            }
        }
        Ok(columns)
    }

    pub fn products(&mut self, system: &System, degree: u32, with_spare: bool) -> Flow {
        let (atoms, rules) = (system.atoms(), Rule::all(system));
        let is_wanted = |fact: &Fact| fact.polynomial.atoms().iter().all(|atom| atoms.contains(atom));
        let facts = system.all().iter().filter(|c| !c.is_spare || (with_spare && is_wanted(&c.fact)));
        let facts: Vec<_> =
            facts.map(|c| &c.fact).filter(|fact| fact.polynomial.degree() <= degree).collect();
        let linear = facts.iter().filter(|fact| fact.polynomial.degree() == 1).count();
        self.afford(count_monomials(linear.max(atoms.len()), degree).saturating_mul(2))?;
        let mut columns = self.products_of_facts(&facts, degree, usize::MAX, &rules)?;
        let plain = columns.len();
        for base in simple_bases(&atoms, &facts, degree, &rules) {
            let square = &base * &base;
            for at in 0..plain {
                let Column { part, polynomial, degree: own, factors } = &columns[at];
                if own + square.degree() <= degree && *factors <= 2 && columns.len() < MAX_COLUMNS {
                    let (part, product) = (
                        Part { squared: Some(base.clone()), ..part.clone() },
                        self.product(polynomial, &square)?,
                    );
                    columns.push(Column {
                        part,
                        polynomial: self.normal_form(product, &rules)?.0,
                        degree,
                        factors: 0,
                    });
                }
            }
        }
        columns.extend(self.multiples_of_equations(system, degree, &rules)?);
        self.cancel(&columns, &rules)
    }

    fn cancel(&mut self, columns: &[Column], rules: &[Rule]) -> Flow {
        let mut rows = Rows::default();
        let floats = columns.iter().map(|column| rows.column(&column.polynomial)).collect();
        let is_strict: Vec<_> = columns.iter().map(Column::is_strict).collect();
        let mut pay = |flops| self.spend((flops / FLOPS_PER_UNIT) as u64 + 1);
        let Some(support) = least_squares::cancelling(floats, &is_strict, rows.count(), &mut pay)? else {
            return Ok(());
        };
        let mut span = Span::default();
        for &at in &support[1..] {
            span.add(at, &columns[at].polynomial);
            self.spend(0)?;
        }
        let Some(weights) = span.express(&-&columns[support[0]].polynomial) else { return Ok(()) };
        let weights =
            [(support[0], Exact::ONE)].into_iter().chain(weights).filter(|weight| !weight.1.is_zero());
        let sum = self.reduced_sum(
            weights.map(|(at, weight)| columns[at].part.clone().scaled(&weight)).collect(),
            rules,
        )?;
        if sum.is_absurd() { Err(End::Absurd(sum)) } else { Ok(()) }
    }
}

/// Monomials, sums and differences of two, and the slopes of the quadratic facts.
fn simple_bases(atoms: &[usize], facts: &[&Fact], degree: u32, rules: &[Rule]) -> Vec<Polynomial> {
    if degree < 2 {
        return Vec::new();
    }
    let half = (1..=degree / 2).rev().find(|&half| count_monomials(atoms.len(), half) <= 30).unwrap_or(1);
    let singles = monomials(atoms, half, rules);
    let mut bases = singles[1..].to_vec();
    for (at, a) in singles.iter().enumerate().filter(|_| singles.len() <= 30) {
        for b in &singles[..at] {
            let ratios = [(1, 1), (-1, 1), (2, 1), (-2, 1), (1, 2), (-1, 2)];
            let count = if singles.len() <= 5 { 6 } else { 2 };
            bases
                .extend(ratios[..count].iter().map(|&(above, below)| a + &b.scaled(&fraction(above, below))));
        }
    }
    for fact in facts.iter().filter(|fact| fact.polynomial.degree() == 2) {
        for slope in fact.polynomial.atoms().into_iter().map(|atom| fact.polynomial.derivative(atom)) {
            let slope = (slope.len() > 1).then(|| slope.scaled(&(Exact::ONE / slope.leading())));
            bases.extend(slope.filter(|slope| !bases.contains(slope)));
        }
    }
    bases
}
