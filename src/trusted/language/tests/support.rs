//! Ways to compare terms, and to damage text.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;

use crate::trusted::{
    base::exact::Exact,
    graph::{Condition, Signs, Statement, Term, Terms},
};

/// For each term, a hash of the tree that it stands for.
pub fn shapes(terms: &Terms) -> Vec<u64> {
    let mut shapes: Vec<u64> = Vec::new();
    for term in terms.list() {
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(term).hash(&mut hasher);
        match term {
            Term::Variable(_) | Term::Constant(_) | Term::Truth(_) => term.hash(&mut hasher),
            Term::Apply(function, _) => function.hash(&mut hasher),
            Term::Compare(relation, ..) => relation.hash(&mut hasher),
            _ => {}
        }
        term.arguments().iter().for_each(|argument| shapes[argument.index()].hash(&mut hasher));
        shapes.push(hasher.finish());
    }
    shapes
}

/// Equal for claims whose ranges, assumptions and `show` are the same trees.
pub fn shape(statement: &Statement) -> Vec<u64> {
    let shapes = shapes(&statement.terms);
    let ends = statement.variables.iter().flat_map(|variable| variable.bounds()).map(|(_, end)| end);
    let conditions = statement.assumptions.iter().chain([&statement.show]);
    ends.map(|end| shapes[end.index()]).chain(conditions.map(|condition| shapes[condition.index()])).collect()
}

/// Whether all conditions hold at a point, in three-valued logic. An irrational value counts as undefined.
pub fn all_hold(terms: &Terms, conditions: &[Condition], point: &[Exact]) -> Option<bool> {
    let mut values: Vec<Option<Exact>> = Vec::new();
    for term in terms.list() {
        let arguments: Vec<_> =
            term.arguments().iter().map(|argument| values[argument.index()].clone()).collect();
        values.push(value(term, &arguments, point));
    }
    conditions.iter().map(|condition| truth(&values[condition.index()])).fold(Some(true), and)
}

pub fn and(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}

pub fn or(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(true) || b == Some(true) { Some(true) } else { a.and(b) }
}

fn truth(value: &Option<Exact>) -> Option<bool> {
    value.as_ref().map(Exact::is_one)
}

/// A condition is 0 or 1.
fn value(term: &Term, arguments: &[Option<Exact>], point: &[Exact]) -> Option<Exact> {
    let argument = |position: usize| arguments[position].clone();
    let bit = |holds: bool| Exact::from(u8::from(holds));
    Some(match term {
        Term::Variable(position) => point[*position as usize].clone(),
        Term::Constant(value) => value.clone(),
        Term::Pi | Term::Sum(_) | Term::Atan2(..) | Term::Integral(_) => return None,
        Term::Neg(_) => -argument(0)?,
        Term::Add(..) => argument(0)? + argument(1)?,
        Term::Sub(..) => argument(0)? - argument(1)?,
        Term::Mul(..) => argument(0)? * argument(1)?,
        Term::Div(..) => argument(0)? / argument(1).filter(|divisor| !divisor.is_zero())?,
        Term::Min(..) => argument(0)?.min(argument(1)?),
        Term::Max(..) => argument(0)?.max(argument(1)?),
        Term::Apply(function, _) => function.rational_value(&argument(0)?, usize::MAX)?,
        Term::If(..) => argument(if truth(&arguments[0])? { 1 } else { 2 })?,
        Term::Truth(holds) => bit(*holds),
        Term::Compare(relation, ..) => {
            bit(relation.signs().meets(Signs::of(argument(0)?.cmp(&argument(1)?))))
        }
        Term::Defined(_) => bit(argument(0).map(|_| true)?),
        Term::Not(_) => bit(!truth(&arguments[0])?),
        Term::And(..) => bit(and(truth(&arguments[0]), truth(&arguments[1]))?),
        Term::Or(..) => bit(or(truth(&arguments[0]), truth(&arguments[1]))?),
    })
}

/// One generator for each round. `BOXPROOF_FUZZ_ROUNDS` overrides their number.
pub fn rounds(quick: u64) -> impl Iterator<Item = Rng> {
    let wanted = std::env::var("BOXPROOF_FUZZ_ROUNDS").ok();
    (0..wanted.map_or(quick, |count| count.parse().expect("a number of rounds"))).map(Rng::with_seed)
}

/// The text with a few stretches cut, copied, or replaced by one of `words` or by any character.
pub fn mutated(rng: &mut Rng, text: &str, words: &[&str]) -> String {
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let stretch = |rng: &mut Rng, longest: usize| {
            let start = rng.usize(..=text.len());
            start..text.len().min(start + rng.usize(..longest))
        };
        let (replaced, new): (_, Vec<char>) = match rng.u8(..16) {
            0 => (stretch(rng, 2_000), Vec::new()),
            1..4 => (stretch(rng, 8), Vec::new()),
            4..7 => (stretch(rng, 1), text[stretch(rng, 60)].to_vec()),
            7 => (stretch(rng, 2), vec![rng.char(..)]),
            8 => (stretch(rng, 2), vec![rng.char(..'\u{2300}')]),
            _ => (stretch(rng, 3), words[rng.usize(..words.len())].chars().collect()),
        };
        text.splice(replaced, new);
    }
    text.into_iter().collect()
}
