//! The steps of an existence claim, as text. A colon starts each side, and semicolons part the formulas.

use super::formula;
use crate::trusted::checker::{
    exists::{Side, Solution, Step},
    reduce::Formula,
};

pub(super) fn parts(word: &str) -> usize {
    if word.starts_with('u') { 2 } else { 1 + 4 * word.matches(':').count() }
}

pub(super) fn read(word: &str) -> Result<Step, &'static str> {
    let Some(text) = word.strip_prefix('w') else {
        return (word == "u").then_some(Step::Unique).ok_or("nothing may follow u");
    };
    let mut groups = text.split(':').map(|group| group.split(';').map(formula::read).collect());
    let terms = groups.next().unwrap_or(Ok(Vec::new()))?;
    let side = |formulas: Result<Vec<Formula>, &'static str>| {
        let [function, low, high] = formulas?.try_into().or(Err("a side needs a function and two ends"))?;
        Ok(Side { function, ends: [low, high] })
    };
    Ok(Step::Solution(Solution { terms, sides: groups.map(side).collect::<Result<_, &str>>()? }))
}

pub fn write(text: &mut String, step: &Step) {
    let Step::Solution(Solution { terms, sides }) = step else { return text.push_str("u ") };
    let mut groups = vec![Vec::from_iter(terms.iter().map(formula::write)).join(";")];
    for Side { function, ends: [low, high] } in sides {
        groups.push([function, low, high].map(formula::write).join(";"));
    }
    text.extend(["w", &groups.join(":"), " "]);
}
