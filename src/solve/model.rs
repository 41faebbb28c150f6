//! The values of terms in a model, spelled as SMT-LIB spells them.

use std::{collections::HashMap, sync::Arc};

use dashu_base::Abs;

use super::{
    parse, read_all,
    stack::{Stack, Symbol},
};
use crate::trusted::{
    base::{
        Error, Result, Source,
        exact::{self, Exact},
    },
    checker::{self, Location},
    graph::{Signs, Terms, Value},
    smtlib::{
        Sort,
        syntax::{Expression, Form},
    },
};

/// A witness that the checker has confirmed, and the file that it is a witness of.
pub struct Model {
    pub text: String,
    pub location: Location,
}

impl Model {
    /// The response to `get-model`.
    pub fn definitions(&self, stack: &Stack) -> Result<String> {
        let variables: Vec<_> = stack.symbols().filter(|symbol| symbol.is_variable).collect();
        let names: Vec<&str> = variables.iter().map(|variable| variable.spelling.as_str()).collect();
        let source = Source::new("the variables", &names.join(" "));
        let values = self.values(&source, &parse(&source)?, stack)?;
        let define = |(variable, value): (&&Symbol, String)| {
            format!("  (define-fun {} () {:?} {value})\n", variable.spelling, variable.sort)
        };
        Ok(format!("(\n{})", variables.iter().zip(values).map(define).collect::<String>()))
    }

    /// The response to `get-value`, on one line.
    pub fn pairs(&self, source: &Arc<Source>, terms: &[Expression], stack: &Stack) -> Result<String> {
        let values = self.values(source, terms, stack)?;
        let pair = |(term, value)| format!("({} {value})", spelled(source, term));
        Ok(format!("({})", terms.iter().zip(values).map(pair).collect::<Vec<_>>().join(" ")))
    }

    fn values(&self, source: &Arc<Source>, terms: &[Expression], stack: &Stack) -> Result<Vec<String>> {
        let problem = Source::new("the problem", &self.text);
        let commands = parse(&problem)?;
        let mut script = read_all(&problem, &commands)?;
        let values = terms.iter().map(|term| script.term(source, term)).collect::<Result<Vec<_>>>()?;
        let mut statement = script.into_statement("model")?;
        // A constant may grow too long to fold. Then the values are only enclosed.
        let folded = self.folded(&mut statement.terms).unwrap_or_default();
        let values: Vec<Value> =
            values.iter().map(|value| *folded.get(value.index()).unwrap_or(value)).collect();
        statement.lets = values.iter().map(|&value| (String::new(), value)).collect();
        let facts = checker::evaluate_at(&statement, &self.location)?.lets;

        let sorts = stack.symbols().map(|symbol| (symbol.name.as_str(), symbol.sort == Sort::Int)).collect();
        let mut texts = Vec::new();
        for ((term, value), fact) in terms.iter().zip(values).zip(facts) {
            let has_no_value = |cause| Error::at(&source.place(term.span.clone()), cause);
            let is_int = is_int(term, &sorts);
            texts.push(match (value, fact.signs, statement.terms.constant_of(value)) {
                (_, _, Some(constant)) => numeral(constant, is_int),
                (Value::Condition(_), Signs::TRUE, _) => "true".to_owned(),
                (Value::Condition(_), Signs::FALSE, _) => "false".to_owned(),
                _ if !fact.is_defined() => {
                    return Err(has_no_value("the model leaves this value unspecified"));
                }
                (Value::Number(_), ..) if let Some(near) = approximation(fact.range, is_int) => {
                    numeral(&near, is_int)
                }
                _ => return Err(has_no_value("this value cannot be told from the model's enclosure")),
            });
        }
        Ok(texts)
    }

    /// Each term with the exact coordinates put in, which makes it a constant as far as it is rational.
    fn folded(&self, terms: &mut Terms) -> Result<Vec<Value>> {
        let mut constants = HashMap::new();
        for (position, coordinate) in self.location.centre.iter().enumerate() {
            if !self.location.roots.contains_key(&position) {
                constants.insert(terms.variable(position)?, terms.constant(coordinate.clone())?);
            }
        }
        terms.substituted_by(|number| constants.get(&number).copied())
    }
}

/// The shortest decimal for the middle of a narrow range.
fn approximation(range: inari::Interval, is_int: bool) -> Option<Exact> {
    let is_narrow = if is_int { range.is_singleton() } else { range.wid() <= 1e-6 * range.mag().max(1e-6) };
    (range.is_common_interval() && is_narrow).then(|| exact::parse(&format!("{:e}", range.mid())).ok())?
}

/// As in `3`, `(- 0.5)` and `(/ 1.0 3.0)`.
fn numeral(value: &Exact, is_int: bool) -> String {
    let text = exact::format(&value.clone().abs());
    let size = match text.split_once('/') {
        Some((above, below)) => format!("(/ {above}.0 {below}.0)"),
        None if is_int || text.contains('.') => text,
        None => text + ".0",
    };
    if *value < Exact::ZERO { format!("(- {size})") } else { size }
}

/// Whether a term has the sort Int. The reader does not say, since it takes every number for a real.
///
/// `names` has the answer for each name in scope.
fn is_int<'a>(term: &Expression<'a>, names: &HashMap<&'a str, bool>) -> bool {
    match (&term.form, term.application()) {
        (Form::Number(digits), _) => digits.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()),
        (Form::Symbol(name), _) => names.get(name) == Some(&true),
        (_, Some((name, _))) if names.contains_key(name) => names[name],
        (_, Some(("to_int" | "div" | "mod", _))) => true,
        (_, Some(("+" | "-" | "*" | "abs" | "min" | "max", parts) | ("ite", [_, parts @ ..]))) => {
            parts.iter().all(|part| is_int(part, names))
        }
        (_, Some(("!", [inner, ..]))) => is_int(inner, names),
        (_, Some(("let", [bindings, body]))) => {
            let bindings = bindings.list().unwrap_or_default().iter().filter_map(Expression::application);
            let bound: Vec<_> = bindings
                .map(|(name, value)| (name, value.iter().all(|value| is_int(value, names))))
                .collect();
            let mut inner = names.clone();
            inner.extend(bound);
            is_int(body, &inner)
        }
        _ => false,
    }
}

/// A term on one line, without its comments.
pub fn spelled(source: &Source, term: &Expression) -> String {
    match term.list() {
        Some(items) => {
            format!("({})", items.iter().map(|item| spelled(source, item)).collect::<Vec<_>>().join(" "))
        }
        None => source.text[term.span.clone()].to_owned(),
    }
}
