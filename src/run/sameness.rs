//! Whether two claims say the same. This compares their terms, so that no verdict rests on a digest.

use std::mem::discriminant;

use crate::trusted::graph::{Proposition, Statement, Term};

pub fn mean_the_same(a: &Proposition, b: &Proposition) -> bool {
    match (a, b) {
        (Proposition::Universal(a), Proposition::Universal(b)) => say_the_same(a, b),
        (Proposition::Existence(a), Proposition::Existence(b)) => {
            let have_same_solutions =
                matches!((a.no_solution(), b.no_solution()), (Ok(a), Ok(b)) if say_the_same(&a, &b));
            a.parameters() == b.parameters() && a.is_unique() == b.is_unique() && have_same_solutions
        }
        _ => false,
    }
}

/// Names, comments, `let`s and `have`s are no part of what a claim says.
pub fn say_the_same(a: &Statement, b: &Statement) -> bool {
    let shape = |statement: &Statement| {
        let ends = statement.variables.iter().map(|v| v.range.map(|end| end.map(|end| end.is_open)));
        (ends.collect::<Vec<_>>(), statement.assumptions.len())
    };
    if shape(a) != shape(b) {
        return false;
    }
    // Each term is stored once, so it has one partner at most.
    let mut partners = vec![None; a.terms.list().len()];
    let mut pending: Vec<(usize, usize)> = roots(a).zip(roots(b)).collect();
    while let Some((ours, theirs)) = pending.pop() {
        let term = &a.terms.list()[ours];
        let other = &b.terms.list()[theirs];
        match partners[ours].replace(theirs) {
            Some(partner) if partner == theirs => {}
            None if are_one_operation(term, other) => {
                let arguments = term.arguments().into_iter().zip(other.arguments());
                pending.extend(arguments.map(|(x, y)| (x.index(), y.index())));
            }
            _ => return false,
        }
    }
    true
}

fn roots(statement: &Statement) -> impl Iterator<Item = usize> {
    let ends = statement.variables.iter().flat_map(|variable| variable.bounds()).map(|(_, end)| end.index());
    ends.chain(statement.assumptions.iter().chain([&statement.show]).map(|condition| condition.index()))
}

fn are_one_operation(a: &Term, b: &Term) -> bool {
    use Term::*;
    match (a, b) {
        (Apply(f, _), Apply(g, _)) => f == g,
        (Integral(a), Integral(b)) => a.map(|_| ()) == b.map(|_| ()),
        (Compare(r, ..), Compare(s, ..)) => r == s,
        (Neg(_) | Add(..) | Sub(..) | Mul(..) | Div(..) | Min(..) | Max(..) | Atan2(..) | If(..), _)
        | (Defined(_) | Not(_) | And(..) | Or(..), _) => discriminant(a) == discriminant(b),
        _ => a == b,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_change_of_meaning_makes_another_claim() {
        let text = "claim \"a\" { for x in [0, 1]  for y in [0, x]  assume y >= 1/4  show sin(x) + y > y*x }";
        let read = |text: &str| crate::parse("a", text).unwrap().remove(0);
        for (old, new, is_same) in [
            ("x", "z", true),
            ("1/4", "0.25", true),
            ("assume", "let p = y*x  let q = exp(y)  assume", true),
            ("1/4", "0.2500000000000000000000001", false),
            ("[0, x]", "[0, 1]", false),
            ("assume y >= 1/4", "", false),
            (">=", ">", false),
            ("sin", "cos", false),
            ("sin(x)", "sin(y)", false),
            ("+", "-", false),
            ("y*x", "y*y", false),
            ("assume", "for z in [0, 1]  assume", false),
        ] {
            let a = read(text);
            let b = read(&text.replace(old, new));
            let both_ways = [(&a, &b), (&b, &a)].map(|(a, b)| say_the_same(a.statement(), b.statement()));
            assert_eq!(both_ways, [is_same; 2], "{old} as {new}");
        }
    }
}
