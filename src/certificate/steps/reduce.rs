//! The steps that make smaller claims, as text. Semicolons part their formulas.

use super::{Step, formula, read, read_index};
use crate::trusted::{
    checker::{
        Area, Checker,
        reduce::{Derivative, Have, Strict},
    },
    graph::{Condition, Number, Terms},
};

const STRICT: [(&str, Strict); 3] = [("", Strict::Neither), ("f", Strict::Face), ("s", Strict::Slope)];

const INFINITE: &str = "inf";

pub const FOCUS: &str = "f ";

/// The smaller claims that a step makes of an area, if it is such a step and makes so many.
pub fn claims<const N: usize>(claim: &Checker, area: &Area, word: &str) -> Option<[Checker; N]> {
    let Ok(Step::Reduce(reduction)) = read(word.trim_end()) else { return None };
    claim.reduce(area, &reduction)?.try_into().ok()
}

pub(super) fn read_have(text: &str) -> Result<Have, &'static str> {
    let mut formulas = text.split(';').map(formula::read);
    let mut next = || formulas.next().ok_or("a step needs what is given and what is shown")?;
    Ok(Have { given: next()?, shown: next()?, instances: formulas.collect::<Result<_, _>>()? })
}

pub fn write_have(terms: &Terms, given: Condition, shown: Condition, instances: &[Number]) -> String {
    let instances: String =
        instances.iter().map(|&instance| format!(";{}", formula::write(terms, instance))).collect();
    format!("h{};{}{instances} ", formula::write(terms, given), formula::write(terms, shown))
}

pub(super) fn read_derivative(text: &str) -> Result<Derivative, &'static str> {
    let parts: Vec<&str> = text.splitn(5, ';').collect();
    let ([head, function, start] | [head, function, start, _]) = parts[..] else {
        return Err("a derivative step needs a function and one or two ends");
    };
    let (variable, strict) = head.split_once(['+', '-']).ok_or("a derivative step needs + or -")?;
    Ok(Derivative {
        variable: read_index(variable)?,
        is_downward: head.contains('-'),
        strict: STRICT
            .into_iter()
            .find(|known| known.0 == strict)
            .ok_or("only f or s may follow the direction")?
            .1,
        function: formula::read(function)?,
        start: (start != INFINITE).then(|| formula::read(start)).transpose()?,
        end: parts.get(3).map(|end| formula::read(end)).transpose()?,
    })
}

/// The way that a derivative step takes along a variable.
#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub variable: usize,
    pub is_downward: bool,
    /// `None` is an infinite end.
    pub start: Option<Number>,
    pub end: Option<Number>,
}

pub fn write_derivative(terms: &Terms, function: Number, way: Way, strict: Strict) -> String {
    let strict = STRICT.into_iter().find(|known| known.1 == strict).map_or("", |known| known.0);
    let write = |number| formula::write(terms, number);
    let start = way.start.map_or(INFINITE.to_owned(), write);
    let end = way.end.map(|end| format!(";{}", write(end))).unwrap_or_default();
    let direction = if way.is_downward { '-' } else { '+' };
    format!("d{}{direction}{strict};{};{start}{end} ", way.variable, write(function))
}
