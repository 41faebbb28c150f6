//! The steps that make smaller claims, as text. Semicolons part their formulas.

use super::{formula, integral, read_index, replace};
use crate::trusted::{
    checker::reduce::{Derivative, Have, Reduction, Strict},
    graph::{Condition, Number, Terms},
};

const STRICT: [(&str, Strict); 3] = [("", Strict::Neither), ("f", Strict::Face), ("s", Strict::Slope)];

const INFINITE: &str = "inf";

pub(super) fn read_have(text: &str) -> Result<Have, &'static str> {
    let mut formulas = text.split(';').map(formula::read);
    let mut next = || formulas.next().ok_or("a step needs what is given and what is shown")?;
    Ok(Have { given: next()?, shown: next()?, instances: formulas.collect::<Result<_, _>>()? })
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

/// The step that proves `shown` where `given` holds, and then assumes that.
pub fn have(terms: &Terms, given: Condition, shown: Condition, instances: &[Number]) -> Reduction {
    Reduction::Have(Have {
        given: formula::of(terms, given),
        shown: formula::of(terms, shown),
        instances: instances.iter().map(|&instance| formula::of(terms, instance)).collect(),
    })
}

/// The step that shows that the function starts at 0 or above, and does not fall on the way.
pub fn derivative(terms: &Terms, function: Number, way: Way, strict: Strict) -> Reduction {
    Reduction::Derivative(Derivative {
        variable: way.variable as u32,
        is_downward: way.is_downward,
        strict,
        function: formula::of(terms, function),
        start: way.start.map(|start| formula::of(terms, start)),
        end: way.end.map(|end| formula::of(terms, end)),
    })
}

pub fn write(text: &mut String, reduction: &Reduction) {
    let mut fields = Vec::new();
    match reduction {
        Reduction::Focus => text.push('f'),
        Reduction::Relax => text.push('n'),
        Reduction::Integrate(step) => integral::write(text, step),
        Reduction::Have(Have { given, shown, instances }) => {
            text.push('h');
            fields.extend([given, shown].into_iter().chain(instances).map(formula::write));
        }
        Reduction::Replace(replacements) => replace::write(text, replacements),
        Reduction::Derivative(step) => {
            let direction = if step.is_downward { '-' } else { '+' };
            let strict = STRICT.into_iter().find(|known| known.1 == step.strict).map_or("", |known| known.0);
            fields.push(format!("d{}{direction}{strict}", step.variable));
            fields.push(formula::write(&step.function));
            fields.push(step.start.as_ref().map_or(INFINITE.to_owned(), formula::write));
            fields.extend(step.end.as_ref().map(formula::write));
        }
    }
    text.extend([&fields.join(";"), " "]);
}
