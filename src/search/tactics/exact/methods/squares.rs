//! Sums of squares times facts that add up to 0, by a semidefinite program.
//!
//! Where the sides of a claim touch, every square must vanish, so the Gram matrices are singular and no
//! rounding of them is a solution. Their ranges are read off a numerical solution and rounded first. That
//! leaves a smaller program with a solution in its interior, which survives rounding.

use super::products::{Column, count_monomials, monomials};
use crate::{
    search::{
        budget::costs::FLOPS_PER_UNIT,
        numeric::{
            Sparse,
            matrix::Matrix,
            semidefinite::{self, Block},
        },
        tactics::exact::algebra::linear::Rows,
        tactics::exact::{
            algebra::{
                linear::{self, Span},
                numbers::simplest_between,
                owe,
            },
            fact::{Fact, Part},
            prover::{End, Flow, Prover},
            simplify::Rule,
            strategy::Stage,
            system::System,
        },
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial, graph::Signs},
};

const MAX_BASIS: u64 = 130;
const MAX_EQUATIONS: usize = 1_500;

/// A product of facts, times a sum of squares of combinations of the basis.
#[derive(Clone)]
struct Gram {
    factor: Column,
    basis: Vec<Polynomial>,
}

/// What an entry on or above the diagonal of a Gram matrix is multiplied by.
struct Entry {
    gram: usize,
    place: (usize, usize),
    polynomial: Polynomial,
    floats: Sparse,
}

impl Prover<'_, '_> {
    /// The factors are single facts, or also products of two.
    pub fn sums_of_squares(&mut self, system: &System, degree: u32, pairs: bool) -> Flow {
        let (atoms, rules) = (system.atoms(), Rule::all(system));
        let facts: Vec<_> = system.needed().collect();
        if count_monomials(atoms.len(), degree / 2) > MAX_BASIS || (pairs && facts.len() < 2) {
            return Ok(());
        }
        let mut grams = Vec::new();
        for factor in
            self.products_of_facts(&facts, degree, if pairs { 2 + degree as usize % 2 } else { 1 }, &rules)?
        {
            let basis = monomials(&atoms, (degree - factor.degree) / 2, &rules);
            let is_repeated = factor.part.powers.iter().any(|power| power.1 > 1);
            // A square is strictly positive only if it is a number, so that gets a weight of its own.
            if factor.is_strict() && (basis.len() > 1 || is_repeated) {
                grams.push(Gram { factor: factor.clone(), basis: vec![Polynomial::whole(1)] });
            }
            grams.extend((!is_repeated).then_some(Gram { factor, basis }));
        }
        let multiples = self.multiples_of_equations(system, degree, &rules)?.into_iter();
        grams.extend(multiples.map(|factor| Gram { factor, basis: vec![Polynomial::whole(1)] }));
        self.solve_grams(grams, &rules, 4)
    }

    /// A form that is no sum of squares often becomes one when it is multiplied by the sum of the atoms' squares.
    pub fn squares_off_origin(&mut self, system: &System) -> Flow {
        let atoms: Vec<_> = system.atoms().into_iter().map(Polynomial::atom).collect();
        let squares: Vec<_> = atoms.iter().map(|atom| atom * atom).collect();
        self.split(Polynomial::total(&squares), Signs::POSITIVE, &mut |prover, case| {
            if case.signs == Signs::POSITIVE {
                return prover.sums_of_squares(&system.with(case)?, system.degree() + 2, true);
            }
            let mut system = system.clone();
            for atom in &atoms {
                let others = atoms
                    .iter()
                    .filter(|other| *other != atom)
                    .map(|other| Part::square(Exact::NEG_ONE, other.clone()));
                system.add(Fact::sum(others.chain([case.by(1)]).collect()).base_is_zero(atom.clone()))?;
            }
            prover.refute(system, Stage::Glance)
        })
    }

    fn solve_grams(&mut self, mut grams: Vec<Gram>, rules: &[Rule], reductions: u32) -> Flow {
        let (mut entries, equations) = self.entries(&grams, rules)?;
        prune(&mut grams, &mut entries, equations);
        let is_strict =
            |gram: &Gram| gram.factor.is_strict() && matches!(&gram.basis[..], [only] if only.is_constant());
        if !grams.iter().any(is_strict) {
            return Ok(());
        }
        let (blocks, scales, equations) = blocks(&grams, &entries);
        let flops = blocks.iter().map(|b| semidefinite::flops_of_block(b.size, b.entries.len(), equations));
        let flops = flops.sum::<usize>() + equations.pow(3) / 6;
        self.afford(if equations > MAX_EQUATIONS { u64::MAX } else { (10 * flops / FLOPS_PER_UNIT) as u64 })?;
        let mut pay = |flops| self.spend((flops / FLOPS_PER_UNIT) as u64);
        let Some(solution) = semidefinite::solve(blocks, equations, &mut pay)? else { return Ok(()) };

        let pivots = solution.iter().flat_map(|matrix| matrix.clone().echelon(1e-15)).map(|pivot| pivot.0);
        let mut pivots: Vec<f64> = pivots.collect();
        pivots.resize(grams.iter().map(|gram| gram.basis.len()).sum(), 1e-15);
        pivots.sort_by(|a, b| b.total_cmp(a));
        if pivots.last().is_some_and(|&least| least > 1e-8) {
            self.round(&grams, &entries, &solution, &scales, rules)?;
        }
        // The widest gaps between the pivots are the likeliest ends of the range.
        let mut gaps: Vec<_> =
            pivots.windows(2).filter(|pair| pair[1] < 1e-3 && pair[0] > 30.0 * pair[1]).collect();
        gaps.retain(|pair| pair[0] > 1e-8 && reductions > 0);
        gaps.sort_by(|a, b| b[0].total_cmp(&a[0]));
        let mut tried: Vec<Vec<Vec<Polynomial>>> = Vec::new();
        for (pair, tolerance) in
            gaps.iter().take(2).flat_map(|pair| [2e-3, 3e-5, 1e-7].map(|tolerance| (pair, tolerance)))
        {
            let range = |(gram, matrix)| rounded_range(gram, matrix, (pair[0] * pair[1]).sqrt(), tolerance);
            let bases: Vec<_> = grams.iter().zip(&solution).map(range).collect();
            if !tried.contains(&bases) {
                tried.push(bases.clone());
                let smaller =
                    grams.iter().zip(bases).map(|(gram, basis)| Gram { factor: gram.factor.clone(), basis });
                self.solve_grams(
                    smaller.filter(|gram| !gram.basis.is_empty()).collect(),
                    rules,
                    reductions - 1,
                )?;
            }
        }
        Ok(())
    }

    fn entries(&mut self, grams: &[Gram], rules: &[Rule]) -> Flow<(Vec<Entry>, usize)> {
        let size = |gram: &Gram| (gram.basis.len().pow(2) * (2 + gram.factor.polynomial.len())) as u64 / 8;
        self.afford(grams.iter().map(size).sum())?;
        let (mut entries, mut rows) = (Vec::new(), Rows::default());
        for (gram, Gram { factor, basis }) in grams.iter().enumerate() {
            for (column, first) in basis.iter().enumerate() {
                let half = self.product(&factor.polynomial, first)?;
                for (row, second) in basis[..=column].iter().enumerate() {
                    let product = self.product(&half, second)?;
                    let polynomial = self.normal_form(product, rules)?.0;
                    entries.push(Entry {
                        gram,
                        place: (row, column),
                        floats: rows.column(&polynomial),
                        polynomial,
                    });
                }
            }
        }
        Ok((entries, rows.count()))
    }

    /// Rounds the matrices, and lets some entries take up the error exactly.
    fn round(
        &mut self,
        grams: &[Gram],
        entries: &[Entry],
        solution: &[Matrix],
        scales: &[f64],
        rules: &[Rule],
    ) -> Flow {
        let mut order: Vec<_> = (0..entries.len()).collect();
        order.sort_by_key(|&at| entries[at].polynomial.len());
        let mut span = Span::default();
        for at in order {
            span.add(at, &entries[at].polynomial);
            self.spend(0)?;
        }
        for grid in [8.0, 4096.0, 1e10] {
            // An entry off the diagonal stands for its mirror image too.
            let rounded = |entry: &Entry| {
                let twice = if entry.place.0 == entry.place.1 { 1.0 } else { 2.0 };
                let steps = (twice * solution[entry.gram][entry.place] * grid).round();
                Exact::try_from(steps / scales[entry.gram]).unwrap_or_default()
            };
            let mut values: Vec<_> = entries.iter().map(rounded).collect();
            let terms: Vec<_> =
                entries.iter().zip(&values).map(|(entry, value)| entry.polynomial.scaled(value)).collect();
            span.express(&Polynomial::total(&terms))
                .into_iter()
                .flatten()
                .for_each(|(at, error)| values[at] -= error);
            let mut matrices: Vec<_> =
                grams.iter().map(|g| vec![vec![Exact::ZERO; g.basis.len()]; g.basis.len()]).collect();
            for (Entry { gram, place: (row, column), .. }, value) in entries.iter().zip(values) {
                matrices[*gram][*row][*column] = value / Exact::from(if row == column { 1 } else { 2 });
            }
            self.afford(grams.iter().map(|gram| (gram.basis.len() as u64).pow(4) / 50).sum())?;
            let parts = grams.iter().zip(matrices).map(|(gram, matrix)| {
                let squares = linear::squares(matrix, &gram.basis)?.into_iter();
                let part = |(weight, base)| {
                    let Part { weight, squared, .. } = Part::square(weight, base);
                    Part { weight: &weight * &gram.factor.part.weight, squared, ..gram.factor.part.clone() }
                };
                Some(squares.map(part).collect::<Vec<_>>())
            });
            let Some(parts) = parts.collect::<Option<Vec<_>>>() else { continue };
            let sum = self.reduced_sum(parts.concat(), rules)?;
            if sum.is_absurd() {
                return Err(End::Absurd(sum));
            }
        }
        Ok(())
    }
}

/// Where an equation has diagonal entries alone, all of one sign, those are 0, and so are their rows.
fn prune(grams: &mut Vec<Gram>, entries: &mut Vec<Entry>, equations: usize) {
    let mut is_kept: Vec<_> = grams.iter().map(|gram| vec![true; gram.basis.len()]).collect();
    loop {
        let mut signs = vec![Signs::NONE; equations];
        for Entry { place, floats, .. } in entries.iter() {
            for &(row, value) in floats {
                let sign = Signs::POSITIVE.mirrored_if(value < 0.0);
                signs[row] = signs[row] | if place.0 == place.1 { sign } else { Signs::NON_ZERO };
            }
        }
        let before = entries.len();
        for entry in
            entries.iter().filter(|entry| entry.floats.iter().any(|at| signs[at.0] != Signs::NON_ZERO))
        {
            is_kept[entry.gram][entry.place.0] = false;
        }
        entries.retain(|entry| is_kept[entry.gram][entry.place.0] && is_kept[entry.gram][entry.place.1]);
        owe(10 * before as u64);
        if entries.len() == before {
            break;
        }
    }
    let rank = |flags: &[bool], at: usize| flags[..at].iter().filter(|&&is_kept| is_kept).count();
    let is_used: Vec<_> = is_kept.iter().map(|flags| flags.contains(&true)).collect();
    for Entry { gram, place, .. } in entries {
        *place = (rank(&is_kept[*gram], place.0), rank(&is_kept[*gram], place.1));
        *gram = rank(&is_used, *gram);
    }
    for (gram, flags) in grams.iter_mut().zip(is_kept) {
        let mut flags = flags.into_iter();
        gram.basis.retain(|_| flags.next() == Some(true));
    }
    grams.retain(|gram| !gram.basis.is_empty());
}

/// The program, the power of 2 that each block is divided by, and the number of equations that are left.
fn blocks(grams: &[Gram], entries: &[Entry]) -> (Vec<Block>, Vec<f64>, usize) {
    let mut scales = vec![f64::MIN_POSITIVE; grams.len()];
    for entry in entries {
        let sizes = entry.floats.iter().map(|at| f64::from_bits(at.1.to_bits() & f64::INFINITY.to_bits()));
        scales[entry.gram] = sizes.fold(scales[entry.gram], f64::max);
    }
    let mut blocks: Vec<_> =
        grams.iter().map(|gram| Block { size: gram.basis.len(), entries: Vec::new() }).collect();
    let mut rows = rustc_hash::FxHashMap::default();
    for &Entry { gram, place: (row, column), ref floats, .. } in entries {
        for &(equation, value) in floats {
            let next = rows.len();
            let (equation, value) = (*rows.entry(equation).or_insert(next), value / scales[gram]);
            blocks[gram].entries.push((equation, row, column, value));
            blocks[gram].entries.extend((row != column).then_some((equation, column, row, value)));
        }
    }
    (blocks, scales, rows.len())
}

fn rounded_range(gram: &Gram, matrix: &Matrix, least: f64, tolerance: f64) -> Vec<Polynomial> {
    let combination = |(_, row): (f64, Vec<f64>)| {
        let short = row
            .iter()
            .map(|share| simplest_between(share - tolerance, share + tolerance).unwrap_or_default());
        Polynomial::total(
            &gram.basis.iter().zip(short).map(|(base, share)| base.scaled(&share)).collect::<Vec<_>>(),
        )
    };
    matrix.clone().echelon(least).into_iter().map(combination).collect()
}
