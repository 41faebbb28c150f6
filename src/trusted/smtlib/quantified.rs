//! An existence claim as an SMT-LIB script with quantifiers, which is unsatisfiable if the claim is true.

use std::collections::BTreeSet;

use super::{
    export::{BEYOND_THE_STANDARD, refuse_lacked, symbols},
    writer::{Helper, Reading, Writer},
};
use crate::trusted::{
    base::{Result, text::printable},
    graph::{Existence, Statement},
};

/// It asserts that the parameters meet the hypotheses, and have no solution or else two.
pub fn export_existence(claim: &Existence) -> Result<String> {
    let parameters = claim.parameters();
    let mut domain = claim.domain()?;
    let mut no_solution = claim.no_solution()?;
    no_solution.assumptions.drain(..domain.assumptions.len());
    let mut at_most_one = claim.at_most_one()?;
    at_most_one.assumptions.clear();

    let names = symbols(&at_most_one.variables);
    let mut script = Script { names: &names, helpers: BTreeSet::new(), is_polynomial: true };
    let hypotheses = script.has_bad_point(&mut domain, 0)?;
    let mut failure = format!("(not {})", script.for_some_unknowns(&mut no_solution, parameters)?);
    if claim.is_unique() {
        failure = format!("(or {failure}\n  {})", script.for_some_unknowns(&mut at_most_one, parameters)?);
    }

    let mut text = format!("; Claim {}: `unsat` confirms it.\n", printable(&domain.id));
    text += if script.is_polynomial { "(set-logic NRA)\n" } else { BEYOND_THE_STANDARD };
    text.extend(script.helpers.iter().flat_map(|helper| [helper.command(), "\n"]));
    text.extend(names[..parameters].iter().map(|name| format!("(declare-fun {name} () Real)\n")));
    Ok(format!("{text}(assert {hypotheses})\n(assert {failure})\n(check-sat)\n(exit)\n"))
}

struct Script<'a> {
    names: &'a [String],
    helpers: BTreeSet<Helper>,
    is_polynomial: bool,
}

impl Script<'_> {
    fn for_some_unknowns(&mut self, claim: &mut Statement, parameters: usize) -> Result<String> {
        let unknowns = self.names[parameters..claim.variables.len()].iter();
        let unknowns: Vec<String> = unknowns.map(|name| format!("({name} Real)")).collect();
        Ok(format!("(exists ({}) {})", unknowns.join(" "), self.has_bad_point(claim, parameters)?))
    }

    /// That the variables from `first` on are in their ranges, that the assumptions hold, and that `show` fails.
    fn has_bad_point(&mut self, claim: &mut Statement, first: usize) -> Result<String> {
        let mut all = claim.terms.not(claim.show)?;
        for &assumption in claim.assumptions.iter().rev() {
            all = claim.terms.and(assumption, all)?;
        }
        for (position, variable) in claim.variables.iter().enumerate().skip(first).rev() {
            let x = claim.terms.variable(position)?;
            for (relation, end) in variable.bounds() {
                let is_inside = claim.terms.compare(relation, x, end)?;
                all = claim.terms.and(is_inside, all)?;
            }
        }
        let mut writer = Writer::new(&claim.terms, self.names);
        let body = writer.write(&[all.into()], Reading::AsWritten).swap_remove(all.index());
        refuse_lacked(&writer, claim)?;
        self.helpers.append(&mut writer.helpers);
        self.is_polynomial &= writer.is_polynomial;
        // A `define-fun` cannot see a quantifier's variables.
        let lets: String =
            writer.named.iter().map(|(name, text)| format!("(let (({name} {text}))\n  ")).collect();
        Ok(format!("{lets}{body}{}", ")".repeat(writer.named.len())))
    }
}
