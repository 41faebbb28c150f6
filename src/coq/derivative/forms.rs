//! Other margins with the same sign, whose derivatives get simpler.

use super::{
    plans::{Plan, Target},
    samples::strict_sign,
    step::Literal,
};
use crate::{
    coq::{
        exact::{Page, is_algebraic},
        mirror::Signs,
        tape::Function,
    },
    trusted::{base::exact::Exact, checker::exact::Polynomial},
};

/// A margin, and the signs of the factors by which it differs from the target's.
pub type Form = (Polynomial, Vec<Literal>);

impl Target {
    /// The most promising first.
    pub fn forms(&self, page: &mut Page) -> Vec<Form> {
        let own = Some((self.margin.clone(), Vec::new()));
        let mut forms: Vec<_> =
            [self.isolated(page), self.cleared(page), own].into_iter().flatten().collect();
        if forms.len() > 1 && forms[0].0 == self.margin {
            forms.pop();
        }
        forms
    }

    /// Divided by the factor of a logarithm or an inverse angle, which one derivative then removes.
    fn isolated(&self, page: &mut Page) -> Option<Form> {
        let is_lone = |&atom: &usize| {
            let function = page.atoms[atom].call.as_ref().map(|call| call.0);
            matches!(function, Some(Function::Ln | Function::Atan | Function::Asin | Function::Acos))
        };
        let atom =
            self.margin.atoms().into_iter().rfind(is_lone).filter(|&a| self.margin.degree_in(a) == 1)?;
        let factor = self.margin.coefficient(atom, 1);
        if factor.is_constant() {
            return Some((self.margin.clone(), Vec::new()));
        }
        let signs = strict_sign(page, &factor, &self.points)?;
        let margin = &Polynomial::atom(atom)
            + &(&self.margin.coefficient(atom, 0) * &page.call(Function::Inv, &factor)?);
        Some((if signs.above { margin } else { -&margin }, vec![(page.node_of(&factor), signs)]))
    }

    /// Multiplied by the denominators that have a variable.
    fn cleared(&self, page: &mut Page) -> Option<Form> {
        let (mut margin, mut lemmas) = (self.margin.clone(), Vec::new());
        for atom in page.atoms_under(&self.margin).into_iter().rev() {
            let Some((Function::Inv, divisor)) = page.atoms[atom].call.clone() else { continue };
            let degree = margin.degree_in(atom);
            if degree == 0 || !page.atoms_under(&divisor).iter().any(|&atom| page.is_variable(atom)) {
                continue;
            }
            let signs = strict_sign(page, &divisor, &self.points)?;
            (margin.len() <= 200 && divisor.len() * degree <= 24).then_some(())?;
            let terms: Vec<_> =
                (0..=degree).map(|n| &margin.coefficient(atom, n) * &divisor.pow(degree - n)).collect();
            margin = Polynomial::total(&terms);
            if signs.below && degree % 2 == 1 {
                margin = -&margin;
            }
            lemmas.push((page.node_of(&divisor), signs));
        }
        (!lemmas.is_empty()).then_some((margin, lemmas))
    }

    /// In several variables: Taylor bounds at 0 for the functions of one, which leave a polynomial problem.
    pub fn taylor_bounds(&self, page: &mut Page) -> Option<Plan> {
        let mut bounds = Vec::new();
        for atom in self.margin.atoms() {
            let Some((function, a)) = page.atoms[atom].call.clone().filter(|call| !is_algebraic(call.0))
            else {
                continue;
            };
            (page.atoms_under(&a).iter().filter(|&&atom| page.is_variable(atom)).count() == 1)
                .then_some(())?;
            let (own, square) = (Polynomial::atom(atom), a.pow(2));
            let over = |p: &Polynomial, divisor: i32| p.scaled(&(Exact::ONE / Exact::from(divisor)));
            match function {
                Function::Sin | Function::Atan => bounds.push(&square - &own.pow(2)),
                Function::Cos => {
                    let rest = (&own + &over(&square, 2)).plus(&Exact::NEG_ONE);
                    bounds.extend([&over(&square.pow(2), 24) - &rest, rest]);
                }
                Function::Exp => bounds.push((&own - &a).plus(&Exact::NEG_ONE)),
                Function::Ln => bounds.push((&a - &own).plus(&Exact::NEG_ONE)),
                _ => return None,
            }
        }
        let lemmas: Vec<_> = bounds.iter().map(|bound| (page.node_of(bound), Signs::NON_NEGATIVE)).collect();
        (self.variables.len() > 1 && !lemmas.is_empty()).then_some(Plan::Lemmas(lemmas))
    }
}
