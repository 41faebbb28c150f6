//! Whole numbers. Coq cannot compute with its reals, so whatever counts terms or factors has the type `Z`.

use super::{
    Refusal,
    lemma::{Translation, infix},
    readings::as_whole,
    term::{Infix, Sort, Standard, Term},
};
use crate::trusted::{
    base::{
        exact::{self, Exact},
        text::quoted,
    },
    graph::Function,
    language::{
        functions::BuiltIn,
        syntax::{Call, Expression, Form, Meaning, Operator},
    },
};

impl Translation<'_> {
    /// A number that has to be whole.
    pub fn count(&mut self, expression: &Expression) -> Result<Term, Refusal> {
        let read = self.constant(expression).as_ref().and_then(as_whole);
        let whole = self.whole(expression).or(read.map(Term::Integer));
        whole.map(|term| Term::Whole(Box::new(term))).ok_or_else(|| {
            let text = quoted(&self.source.text[expression.span.clone()]);
            format!("{text} is a count that varies, but is not built from whole numbers alone")
        })
    }

    /// The value that the front end has found for an exponent or a count. A definition keeps its parameters,
    /// also if this claim gives them one value only.
    pub fn constant(&mut self, expression: &Expression) -> Option<Exact> {
        let mut is_used = vec![false; self.parameters];
        self.mark_counting(expression, true, &mut is_used);
        if is_used.contains(&true) {
            return None;
        }
        self.library.readings.constant(self.source, &expression.span).cloned()
    }

    /// The expression as a whole number, if its form shows it to be one.
    pub fn whole(&mut self, expression: &Expression) -> Option<Term> {
        Some(match &expression.form {
            Form::Number(digits) => {
                let value = exact::parse_literal(&self.source.text[digits.clone()]).ok()?;
                Term::Integer(as_whole(&value)?)
            }
            Form::Superscript(n) => Term::Integer((*n).into()),
            Form::Negative(inner) => Term::Negative(Box::new(self.whole(inner)?)),
            Form::Bars(inner) => Standard::WholeAbs.of([self.whole(inner)?]),
            Form::Power(parts) => match (self.whole(&parts[0])?, self.whole(&parts[1])?) {
                (_, Term::Negative(_) | Term::Integer(..0)) => return None,
                (base, exponent) => Infix::Raise.of(base, exponent),
            },
            Form::Chain(first, links) => self.whole_chain(first, links)?,
            Form::Call(call) => self.whole_call(call)?,
            Form::Not(_) | Form::If(_) | Form::Unrolled(_) | Form::Integral(_) => return None,
        })
    }

    fn whole_chain(&mut self, first: &Expression, links: &[(Operator, Expression)]) -> Option<Term> {
        links.iter().try_fold(self.whole(first)?, |left, (operator, right)| {
            let is_whole = matches!(operator, Operator::Add | Operator::Subtract | Operator::Multiply);
            is_whole.then(|| self.whole(right))?.map(|right| infix(*operator).of(left, right))
        })
    }

    fn whole_call(&mut self, call: &Call) -> Option<Term> {
        if let (Meaning::BuiltIn(BuiltIn::Function(Function::Floor)), [argument]) =
            (call.meaning?, &call.arguments[..])
            && let Form::Chain(first, links) = &argument.form
            && let [dividend @ .., (Operator::Divide, divisor)] = &links[..]
        {
            return Some(Infix::Divide.of(self.whole_chain(first, dividend)?, self.whole(divisor)?));
        }
        let arguments: Vec<Term> =
            call.arguments.iter().map(|argument| self.whole(argument)).collect::<Option<_>>()?;
        match call.meaning? {
            Meaning::Local(position) => match &self.locals[position] {
                local if local.sort == Sort::Whole => Some(Term::Local(local.position)),
                local => local.whole.clone(),
            },
            Meaning::Definition(position) => {
                let (file, sorts) = ((self.file, self.is_built_in), vec![Sort::Whole; arguments.len()]);
                Some(Term::Call(self.library.definition(file, position, sorts, true).ok()?, arguments))
            }
            Meaning::BuiltIn(BuiltIn::Min) => Some(Standard::WholeMin.of_all(arguments)),
            Meaning::BuiltIn(BuiltIn::Max) => Some(Standard::WholeMax.of_all(arguments)),
            Meaning::BuiltIn(BuiltIn::Function(Function::Abs)) => Some(Standard::WholeAbs.of(arguments)),
            Meaning::BuiltIn(_) => None,
        }
    }

    /// Which of a definition's parameters come to stand in an exponent or at the end of a `sum`.
    pub fn counting_parameters(&mut self, definition: usize) -> Vec<bool> {
        let key = (self.is_built_in, definition);
        if let Some(known) = self.library.counting.get(&key) {
            return known.clone();
        }
        let syntax = self.file.definition(definition).syntax;
        let mut counting = vec![false; syntax.parameters.len()];
        self.mark_counting(&syntax.body, false, &mut counting);
        self.library.counting.insert(key, counting.clone());
        counting
    }

    fn mark_counting(&mut self, expression: &Expression, counts: bool, parameters: &mut [bool]) {
        let parts: Vec<(&Expression, bool)> = match &expression.form {
            Form::Number(_) | Form::Superscript(_) => Vec::new(),
            Form::Negative(inner) | Form::Not(inner) | Form::Bars(inner) => vec![(inner, counts)],
            Form::Power(parts) => vec![(&parts[0], counts), (&parts[1], true)],
            Form::If(parts) => parts.iter().map(|part| (part, false)).collect(),
            Form::Integral(integral) => {
                integral.ends.iter().chain([&integral.body]).map(|part| (part, false)).collect()
            }
            Form::Unrolled(fold) => vec![(&fold.ends[0], true), (&fold.ends[1], true), (&fold.body, false)],
            Form::Chain(first, links) => [&**first]
                .into_iter()
                .chain(links.iter().map(|link| &link.1))
                .map(|part| (part, counts))
                .collect(),
            Form::Call(call) => {
                let inner = match call.meaning {
                    Some(Meaning::Definition(callee)) => self.counting_parameters(callee),
                    Some(Meaning::Local(position)) if position < parameters.len() => {
                        return parameters[position] |= counts;
                    }
                    _ => vec![false; call.arguments.len()],
                };
                call.arguments
                    .iter()
                    .zip(inner)
                    .map(|(argument, inner)| (argument, counts || inner))
                    .collect()
            }
        };
        parts.into_iter().for_each(|(part, counts)| self.mark_counting(part, counts, parameters));
    }
}
