//! What a region says about polynomials.

use rustc_hash::FxHashSet;

use super::page::Page;
use crate::{
    coq::{
        mirror::{Reading, Signs},
        tape::{Cond, Node, Op},
    },
    search::effort::Effort,
    trusted::base::exact::Exact,
};

/// A bound gives away this share of its range, so that it can be a short fraction.
const SLACK: f64 = 1e-3;

impl Page<'_> {
    /// The switches whose signs make the region what it is, the oldest first.
    ///
    /// Call it first: it also finds the [`Page::question`].
    pub fn read_literals(&mut self) -> Vec<Node> {
        let (mut region, mut compared) = (self.region.clone(), FxHashSet::default());
        let mut cases = Vec::new();
        // A case that only passed over one alternative of the claim is of no use for the next.
        region.supposed.retain(|&(condition, _)| match self.tape.cond(condition) {
            Cond::Sign(switch, _) if compared.contains(&switch) => {
                cases.push(switch);
                false
            }
            _ => {
                let mut pending = vec![condition];
                while let Some(condition) = pending.pop() {
                    match (self.tape.cond(condition), self.tape.reading(condition, true)) {
                        (_, Reading::Both(parts) | Reading::Either(parts)) => {
                            pending.extend(parts.map(|part| part.0))
                        }
                        (Cond::Not(inner), _) => pending.push(inner),
                        (Cond::Compare { switch, .. }, _) => compared.extend([switch]),
                        _ => {}
                    }
                }
                true
            }
        });
        let mut literals: Vec<_> =
            region.literals(self.tape).0.into_iter().map(|literal| literal.0).collect();
        for &switch in &literals {
            self.pin(switch);
        }
        literals.retain(|&switch| self.polynomial(switch).is_some());
        literals.extend(cases.into_iter().filter(|switch| self.switches.contains(switch)));
        let mut seen = FxHashSet::default();
        literals.retain(|&switch| seen.insert(switch));
        literals
    }

    /// The signs of the literals, and the laws of the calls in them.
    pub(super) fn add_facts(&mut self, literals: &[Node], effort: &mut Effort) {
        for &switch in literals {
            self.add_sign(switch);
            // An identity says nothing as a polynomial, but its two sides may show different signs.
            if let Op::Sub(left, right) = self.tape.op(switch)
                && self.polynomial(switch).is_some_and(|polynomial| polynomial.is_zero())
            {
                self.add_sign(left);
                self.add_sign(right);
            }
        }
        let atoms = self.atoms_in_facts();
        for (position, &atom) in atoms.iter().enumerate() {
            self.add_definition(atom);
            for &other in &atoms[position..] {
                self.add_sum([atom, other]);
            }
        }
        for atom in self.atoms_in_facts() {
            if self.atoms[atom].call.is_some() {
                self.add_sign(self.atoms[atom].node);
            } else if !self.is_variable(atom) {
                self.add_range(atom);
            }
        }
        for atom in atoms {
            self.add_arch(atom, effort);
        }
    }

    /// What only intervals have shown. It is seldom needed, and makes the search slower.
    pub(super) fn add_ranges(&mut self) {
        for atom in self.atoms_in_facts() {
            self.add_range(atom);
        }
        for switch in self.switches.clone() {
            self.add_sign(switch);
        }
    }

    pub(super) fn add_range(&mut self, atom: usize) {
        let node = self.atoms[atom].node;
        let range = self.fact(node).range;
        for (end, outward, signs) in
            [(range.low, -1.0, Signs::NON_NEGATIVE), (range.high, 1.0, Signs::NON_POSITIVE)]
        {
            let slack =
                SLACK * if range.is_bounded() { range.width().max(SLACK * end.abs()) } else { end.abs() };
            let (Ok(near), Ok(far)) = (Exact::try_from(end), Exact::try_from(end + outward * slack)) else {
                continue;
            };
            let between = if near == far { near.clone() } else { Exact::simplest_in(near.clone(), far) };
            let bound = if near.denominator() < between.denominator() { near } else { between };
            if let Some(term) = self.shifted(node, &bound, signs) {
                self.know(term);
            }
        }
    }

    fn add_sign(&mut self, node: Node) {
        if let Some(term) = self.signed(node) {
            self.know(term);
        }
    }

    fn atoms_in_facts(&self) -> Vec<usize> {
        let mut atoms: Vec<_> =
            self.facts.iter().flat_map(|fact| self.atoms_under(&fact.polynomial)).collect();
        atoms.sort_unstable();
        atoms.dedup();
        atoms
    }
}
