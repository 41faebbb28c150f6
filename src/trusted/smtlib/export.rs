//! A claim as an SMT-LIB script, which is unsatisfiable if the claim is true.

use std::collections::HashSet;

use super::{
    operators,
    writer::{Helper, Reading, Writer},
};
use crate::trusted::{
    base::{
        Error, Result,
        text::{is_unprintable, printable, quoted},
    },
    graph::{Statement, Value, Variable},
};

/// Words of an export itself and of solvers, beside those that the reader knows.
const RESERVED: [&str; 33] = [
    "minimum",
    "maximum",
    "magnitude",
    "segment",
    "cube.root",
    "euler",
    "rem",
    "if",
    "lambda",
    "select",
    "store",
    "concat",
    "sec",
    "csc",
    "cot",
    "Real",
    "Int",
    "Bool",
    "assert",
    "echo",
    "exit",
    "push",
    "pop",
    "reset",
    "BINARY",
    "DECIMAL",
    "HEXADECIMAL",
    "NUMERAL",
    "STRING",
    "RNE",
    "RNA",
    "RTZ",
    "NaN",
];

pub const BEYOND_THE_STANDARD: &str = "\
; This needs functions outside the standard, which Z3 5.5 reads. Z3 4 has no `exp` or `log`:
; it skips each assertion with one and may answer `sat`. Trust no answer that follows an error.
(set-logic ALL)
";

/// Fails if the claim has a function that solvers lack, and that no formula in theirs defines.
pub fn export(statement: &Statement) -> Result<String> {
    let names = symbols(&statement.variables);
    let partial = statement.terms.might_be_undefined();
    let variables = || statement.variables.iter().zip(&names);
    let ends = |variable: &Variable| variable.bounds().map(|(_, end)| Value::Number(end));
    let is_doubtful = |variable: &Variable| ends(variable).any(|end| partial[end.index()]);
    let doubtful_ends: Vec<Value> =
        statement.variables.iter().filter(|v| is_doubtful(v)).flat_map(ends).collect();
    let conditions = statement.assumptions.iter().chain([&statement.show]).map(|&c| Value::Condition(c));
    let roots = statement.variables.iter().flat_map(ends).chain(conditions).chain(doubtful_ends.clone());

    let mut writer = Writer::new(&statement.terms, &names);
    let texts = writer.write(&roots.collect::<Vec<_>>(), Reading::AsWritten);
    refuse_lacked(&writer, statement)?;
    let mut assertions = String::new();
    for (variable, name) in variables() {
        for (side, end) in variable.range.iter().enumerate().filter_map(|(side, end)| Some((side, (*end)?))) {
            let (sign, end) = (if end.is_open { "<" } else { "<=" }, &texts[end.value.index()]);
            let (lesser, greater) = if side == 0 { (end, name) } else { (name, end) };
            assertions += &format!("(assert ({sign} {lesser} {greater}))\n");
        }
    }
    for assumption in &statement.assumptions {
        assertions += &format!("(assert {})\n", texts[assumption.index()]);
    }
    let (mut goal, mut clamped) = (texts[statement.show.index()].clone(), None);
    // Where an end is undefined, so is the claim, and its variable needs bounds of another kind.
    for (variable, name) in variables().filter(|(variable, _)| is_doubtful(variable)) {
        let [Some(lower), Some(upper)] = variable.range else { continue };
        writer.helpers.extend([Helper::Minimum, Helper::Maximum]);
        let clamped = clamped.get_or_insert_with(|| writer.write(&doubtful_ends, Reading::Clamped));
        let both = format!("{} {}", clamped[lower.value.index()], clamped[upper.value.index()]);
        assertions += "; Implied by the range wherever its ends are defined.\n";
        assertions += &format!("(assert (<= (minimum {both}) {name} (maximum {both})))\n");
    }
    if !doubtful_ends.is_empty() {
        let ends = doubtful_ends.iter().filter(|end| partial[end.index()]);
        let defined: String = ends.map(|end| format!(" (= {0} {0})", texts[end.index()])).collect();
        goal = format!("(and {goal}{defined})");
    }

    let mut script = format!("; Claim {}: `unsat` confirms it.\n", printable(&statement.id));
    script += if writer.is_polynomial { "(set-logic QF_NRA)\n" } else { BEYOND_THE_STANDARD };
    script.extend(writer.helpers.iter().flat_map(|helper| [helper.command(), "\n"]));
    script.extend(names.iter().map(|name| format!("(declare-fun {name} () Real)\n")));
    Ok(format!("{script}{}{assertions}(assert (not {goal}))\n(check-sat)\n(exit)\n", writer.definitions))
}

pub fn refuse_lacked(writer: &Writer, statement: &Statement) -> Result<()> {
    let Some(function) = writer.lacked else { return Ok(()) };
    let message = format!(
        "claim {} uses `{}`, which SMT-LIB and its solvers do not have",
        quoted(&statement.id),
        function
    );
    Err(Error::at(&statement.place, message))
}

/// Bars do not set a variable apart from a word of SMT-LIB, so such a variable gets a `_` at its end.
pub fn symbols(variables: &[Variable]) -> Vec<String> {
    let reserved: HashSet<&str> =
        operators::STANDARD.into_iter().chain(operators::names()).chain(RESERVED).collect();
    let mut taken: HashSet<String> = variables.iter().map(|variable| variable.name.clone()).collect();
    let symbol = |variable: &Variable| {
        let mut name = variable.name.replace(|c| matches!(c, '|' | '\\') || is_unprintable(c), "_");
        if name != variable.name || name.is_empty() || reserved.contains(&*name) {
            while reserved.contains(&*name) || !taken.insert(name.clone()) {
                name.push('_');
            }
        }
        let is_simple = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '.'));
        if is_simple { name } else { format!("|{name}|") }
    };
    variables.iter().map(symbol).collect()
}
