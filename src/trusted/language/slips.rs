//! Valid text that likely does not say what its author meant. No verdict rests on this.

use std::sync::Arc;

use super::syntax::{Expression, Form, Operator, Span};
use crate::trusted::{
    base::{Source, Warning, text::quoted},
    graph::Signs,
};

/// The slip at the top of an expression, if there is one. `is_declared` knows the file's own names.
pub fn slip(
    source: &Arc<Source>,
    expression: &Expression,
    is_declared: impl Fn(&str) -> bool,
) -> Option<Warning> {
    match &expression.form {
        Form::Number(digits) => number(source, digits, is_declared),
        Form::Chain(first, links) => {
            let lefts = [&**first].into_iter().chain(links.iter().map(|link| &link.1));
            let halved = lefts.zip(links).find_map(|(left, link)| halved_exponent(source, left, link));
            halved.or_else(|| links.windows(2).find_map(|pair| chain(source, first, &pair[0], &pair[1])))
        }
        _ => None,
    }
}

type Link = (Operator, Expression);

fn number(source: &Arc<Source>, digits: &Span, is_declared: impl Fn(&str) -> bool) -> Option<Warning> {
    let (before, text) = (&source.text[..digits.start], &source.text[digits.clone()]);
    let warning = |message: String| Warning::at(&source.place(digits.clone()), message);
    let follows_digits =
        before.strip_suffix(',').is_some_and(|rest| rest.ends_with(|c: char| c.is_ascii_digit()));
    if follows_digits && text.starts_with('0') && text[1..].starts_with(|c: char| c.is_ascii_digit()) {
        let message = format!("the comma before {} separates two numbers", quoted(text));
        return Some(warning(message).help("write `1000` or `1.05`, with no comma inside a number"));
    }
    let (factor, rest) = text.split_at(text.find(['e', 'E']).filter(|_| !text.contains(['x', 'X']))?);
    let name = rest.split(['+', '-', '−']).next()?;
    // Nobody writes the factor 1.
    (factor != "1" && is_declared(name)).then(|| {
        warning(format!("{} is one number with a power of ten, and does not use `{name}`", quoted(text)))
            .help(format!(
                "write `{factor}*{rest}` for the product, or `{factor}*10^{}` for the number",
                &rest[1..]
            ))
    })
}

/// `x^1/2`.
fn halved_exponent(source: &Arc<Source>, left: &Expression, (operator, right): &Link) -> Option<Warning> {
    let Form::Power(parts) = &left.form else { return None };
    let exponent = &parts[1].span;
    let is_slip = *operator == Operator::Divide && &source.text[exponent.start..left.span.end] == "1";
    is_slip.then(|| {
        Warning::at(&source.place(exponent.start..right.span.end), "only the 1 is the exponent here")
            .help("a fraction in an exponent needs parentheses, as in `x^(1/2)`")
    })
}

/// Two comparisons that share the operand `middle`.
fn chain(
    source: &Arc<Source>,
    first: &Expression,
    (one, middle): &Link,
    (other, _): &Link,
) -> Option<Warning> {
    let signs = |operator: &Operator| match operator {
        Operator::Compare(relation) => Some(relation.signs() - Signs::ZERO),
        Operator::Differ => Some(Signs::NON_ZERO),
        _ => None,
    };
    let (one, other) = (signs(one)?, signs(other)?);
    if one == Signs::NON_ZERO && other == Signs::NON_ZERO {
        let warning =
            Warning::at(&source.place(middle.span.clone()), "`a != b != c` does not say that `a != c`");
        return Some(warning.help("join the comparisons that you mean with `and`"));
    }
    let Form::Chain(head, terms) = &middle.form else { return None };
    let text = &source.text;
    let indentation = |at: usize| {
        let line = text[..at].chars().rev().take(400).take_while(|&c| c != '\n');
        line.fold(0, |blanks, c| if c.is_whitespace() { blanks + 1 } else { 0 })
    };
    // Parentheses around the operand say that it is one.
    let lefts = [&**head].into_iter().chain(terms.iter().map(|term| &term.1));
    let (_, (_, term)) = lefts.zip(terms).find(|(left, (operator, term))| {
        let Some((_, line)) = text[left.span.end..term.span.start].rsplit_once('\n') else { return false };
        let sign = line.trim_start();
        // A sum that goes on is indented, has a blank after its sign, and keeps the chain's direction.
        let is_a_new_line = sign.chars().count() == 1
            || (one | other) == Signs::NON_ZERO
            || (*operator == Operator::Subtract
                && indentation(term.span.start) <= indentation(first.span.start));
        matches!(operator, Operator::Add | Operator::Subtract)
            && head.span.start == middle.span.start
            && !sign.is_empty()
            && is_a_new_line
    })?;
    let message = "this line goes on with the sum in the line above, so the two comparisons are one chain";
    let advice = "start it with `and` or `assume`, or end the line above with the sign if it is one sum";
    Some(Warning::at(&source.place(term.span.clone()), message).help(advice))
}
