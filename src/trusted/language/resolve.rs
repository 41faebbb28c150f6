//! Finds what each name means, also in text that no claim reaches.
//!
//! A name with an error keeps no meaning, and the rest is still looked at.

use std::{borrow::Cow, rc::Rc, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    advice,
    functions::BuiltIn,
    passage::{Mention, Passage},
    slips::slip,
    spelling::spelled_out,
    syntax::{Bound, Call, Claim, Clause, Definition, Expression, Extent, Form, Meaning, Span},
};
use crate::trusted::base::{
    Error, Faults, Place, Result, Source, Warning, limits,
    text::{counted, likely_name, quoted},
};

/// The definitions that a file sees.
pub type Names = FxHashMap<Rc<str>, Visible>;

#[derive(Clone)]
pub struct Visible {
    pub definition: usize,
    pub arity: usize,
    pub place: Place,
    /// A different definition of the name, from another `use`.
    pub rival: Option<Place>,
}

/// What there is to say about a file and those that it uses.
#[derive(Default)]
pub struct Findings {
    pub faults: Faults,
    pub warnings: Vec<Warning>,
    /// Names that text with an error may have declared. After a failed `use`, that is any name.
    pub lost_names: FxHashSet<String>,
    pub has_lost_use: bool,
}

/// Resolves one definition or claim.
pub struct Resolver<'a> {
    source: &'a Arc<Source>,
    names: &'a Names,
    findings: &'a mut Findings,
    /// The position of each local name in scope.
    locals: FxHashMap<&'a str, usize>,
    /// How many there are, with the hidden ones.
    in_scope: usize,
    mentions: Vec<(Span, Mention)>,
}

impl<'a> Resolver<'a> {
    pub fn new(source: &'a Arc<Source>, names: &'a Names, findings: &'a mut Findings) -> Self {
        Self { source, names, findings, locals: FxHashMap::default(), in_scope: 0, mentions: Vec::new() }
    }

    pub fn definition(mut self, definition: &mut Definition) -> Result<Passage> {
        definition.parameters.iter().try_for_each(|parameter| self.declare(parameter))?;
        self.expression(&mut definition.body)?;
        Ok(self.passage(&definition.extent, &definition.name))
    }

    /// A name is in scope from the clause after its own.
    pub fn claim(mut self, claim: &mut Claim) -> Result<Passage> {
        let (before, after) = claim.clauses.split_at_mut(claim.show_position);
        before.iter_mut().try_for_each(|clause| self.clause(clause))?;
        self.expression(&mut claim.show)?;
        after.iter_mut().try_for_each(|clause| self.clause(clause))?;
        Ok(self.passage(&claim.extent, &claim.id))
    }

    fn passage(self, extent: &Extent, name: &Span) -> Passage {
        let source = Arc::clone(self.source);
        Passage { source, extent: extent.clone(), name: name.clone(), mentions: self.mentions }
    }

    fn clause(&mut self, clause: &mut Clause) -> Result<()> {
        match clause {
            Clause::For(_, [lower, upper]) | Clause::Exists(_, [lower, upper], _) => {
                self.bound(lower, true).and_then(|()| self.bound(upper, false))
            }
            Clause::Family(_, [first, last]) => {
                self.end_of_family(first, true).and_then(|()| self.end_of_family(last, false))
            }
            Clause::Let(_, value) | Clause::Assume(value) | Clause::Have(value) => self.expression(value),
        }?;
        clause.names().iter().try_for_each(|name| self.declare(name))
    }

    /// It has no bracket that could be wrong.
    fn end_of_family(&mut self, end: &mut Bound, is_lower: bool) -> Result<()> {
        end.is_open = self.meaning("inf").is_none();
        let resolved = self.bound(end, is_lower);
        end.is_open = false;
        resolved
    }

    /// For the word `inf`: whether it has a minus sign, and where it stands.
    fn as_infinity(&self, expression: &Expression) -> Option<(bool, Span)> {
        let (is_negative, size) = match &expression.form {
            Form::Negative(size) => (true, &size.form),
            size => (false, size),
        };
        let Form::Call(call) = size else { return None };
        let is_word = call.arguments.is_empty() && matches!(self.text(&call.name), "inf" | "∞");
        is_word.then(|| (is_negative, call.name.clone()))
    }

    /// `inf` is no bound, unless the file has a name `inf` of its own.
    fn bound(&mut self, bound: &mut Bound, is_lower: bool) -> Result<()> {
        let Some((is_negative, ref word)) = self.as_infinity(&bound.value) else {
            return self.expression(&mut bound.value);
        };
        let place = self.source.place(bound.value.span.clone());
        if self.meaning(self.text(word)).is_some() {
            let warning = Warning::at(&place, "this `inf` is the file's own name, so the range has an end");
            self.warn(bound.is_open.then(|| warning.help("rename it to write a range without an end")));
            return self.expression(&mut bound.value);
        }
        // As a built-in that is in use, it is safe from a definition that `show` puts beside it.
        self.mentions.push((word.clone(), Mention::Other(self.text(word).to_owned())));
        bound.is_infinite = true;
        let message = match (is_negative == is_lower, bound.is_open) {
            (true, true) => return Ok(()),
            (true, false) => "a side without an end has a round bracket",
            (false, _) => "a range runs from `-inf` and to `inf`",
        };
        self.findings.faults.note(Error::at(&place, message).help("write `[0, inf)` or `(-inf, 0]`"))
    }

    fn declare(&mut self, name: &Span) -> Result<()> {
        let text = self.text(name);
        if self.locals.insert(text, self.in_scope).is_some() {
            self.findings.faults.note(self.error(name, format!("{} is declared twice", quoted(text))))?;
        }
        self.in_scope += 1;
        Ok(())
    }

    fn each(&mut self, expressions: &mut [Expression]) -> Result<()> {
        expressions.iter_mut().try_for_each(|expression| self.expression(expression))
    }

    fn expression(&mut self, expression: &mut Expression) -> Result<()> {
        let is_declared = |name: &str| self.locals.contains_key(name) || self.names.contains_key(name);
        self.warn(slip(self.source, expression, is_declared));
        match &mut expression.form {
            Form::Number(_) | Form::Superscript(_) => Ok(()),
            Form::Call(call) => {
                let meaning = self.call(call);
                call.meaning = self.findings.faults.keep(meaning)?;
                self.each(&mut call.arguments)
            }
            Form::Negative(inner) | Form::Not(inner) | Form::Bars(inner) => self.expression(inner),
            Form::Power(parts) => self.each(&mut **parts),
            Form::If(parts) => self.each(&mut **parts),
            Form::Chain(first, links) => {
                self.expression(first)?;
                links.iter_mut().try_for_each(|(_, operand)| self.expression(operand))
            }
            Form::Unrolled(unrolled) => {
                self.each(&mut unrolled.ends)?;
                self.with_local(&unrolled.index, &mut unrolled.body)
            }
            Form::Integral(integral) => {
                for (end, infinite) in integral.ends.iter_mut().zip(&mut integral.infinite) {
                    match self.as_infinity(end).filter(|(_, word)| self.meaning(self.text(word)).is_none()) {
                        Some((is_negative, word)) => {
                            self.mentions.push((word.clone(), Mention::Other(self.text(&word).to_owned())));
                            *infinite = Some(!is_negative);
                        }
                        None => self.expression(end)?,
                    }
                }
                self.with_local(&integral.variable, &mut integral.body)
            }
        }
    }

    /// The name hides any other in the body.
    fn with_local(&mut self, name: &Span, body: &mut Expression) -> Result<()> {
        let name = self.text(name);
        let hidden = self.locals.insert(name, self.in_scope);
        self.in_scope += 1;
        self.expression(body)?;
        self.in_scope -= 1;
        self.locals.remove(name);
        self.locals.extend(hidden.map(|position| (name, position)));
        Ok(())
    }

    fn call(&mut self, call: &Call) -> Result<Meaning> {
        let written = self.text(&call.name);
        let name = match self.meaning(written) {
            Some(_) => Cow::Borrowed(written),
            None => Cow::Owned(spelled_out(written)),
        };
        if self.findings.lost_names.contains(&*name) || self.findings.lost_names.contains(written) {
            return Err(Error::noted());
        }
        let meaning = self.meaning(&name).ok_or_else(|| self.unknown(call, &name))?;
        let (arity, mention) = match meaning {
            Meaning::Local(_) if !call.arguments.is_empty() => {
                let message = format!("{} is a value here, not a function", quoted(written));
                return Err(self
                    .error(&call.name, message)
                    .help("a product needs its `*`, as in `x*(y + 1)`"));
            }
            Meaning::Local(_) => (0..=0, (name != written).then(|| Mention::Other(name.into_owned()))),
            Meaning::BuiltIn(built_in) => (built_in.arity(), Some(Mention::Other(name.into_owned()))),
            Meaning::Definition(definition) => {
                let Visible { arity, place, rival, .. } = &self.names[&*name];
                if let Some(rival) = rival {
                    let message = format!("{} is ambiguous: two used files define it", quoted(written));
                    return Err(self.error(&call.name, message).help(format!("see {place} and {rival}")));
                }
                (*arity..=*arity, Some(Mention::Definition(definition)))
            }
        };
        if !arity.contains(&call.arguments.len()) {
            let at_least = if arity.end() > arity.start() { "at least " } else { "" };
            let wanted = counted(*arity.start(), "argument", "arguments");
            let message =
                format!("{} takes {at_least}{wanted}, not {}", quoted(written), call.arguments.len());
            return Err(self.error(&call.name, message));
        }
        self.mentions.extend(mention.map(|mention| (call.name.clone(), mention)));
        Ok(meaning)
    }

    /// A local name hides a definition, which hides a built-in.
    fn meaning(&self, name: &str) -> Option<Meaning> {
        (self.locals.get(name).map(|&position| Meaning::Local(position)))
            .or_else(|| self.names.get(name).map(|visible| Meaning::Definition(visible.definition)))
            .or_else(|| BuiltIn::named(name).map(Meaning::BuiltIn))
    }

    fn unknown(&self, call: &Call, plain: &str) -> Error {
        if plain.is_empty() || self.findings.has_lost_use {
            return Error::noted();
        }
        // Only a name that fits its arguments is likely meant.
        let count = call.arguments.len();
        let locals = self.locals.keys().copied().filter(|_| count == 0);
        let definitions = self.names.iter().filter(|entry| entry.1.arity == count).map(|entry| &**entry.0);
        let built_ins = BuiltIn::all().filter(|entry| entry.1.arity().contains(&count)).map(|entry| entry.0);
        let is_value = |name: &str| self.locals.contains_key(name);
        let advice = advice::on_name(plain).map(str::to_owned).or_else(|| {
            let (primed, (split, _)) = (plain.trim_end_matches(['\'', '′']), plain.char_indices().last()?);
            if primed != plain && count > 0 && self.meaning(primed).is_some() {
                Some(format!("a derivative is written `diff({primed}(x), x)`"))
            } else if count == 0 && is_value(&plain[..split]) && is_value(&plain[split..]) {
                Some(format!("a product needs its `*`: write `{}*{}`", &plain[..split], &plain[split..]))
            } else {
                likely_name(plain, locals.chain(definitions).chain(built_ins))
            }
        });
        let usual = "a name comes from `def`, from `use`, or from an earlier `for` or `let`";
        self.error(&call.name, format!("unknown name {}", quoted(self.text(&call.name))))
            .help(advice.unwrap_or(usual.into()))
    }

    fn warn(&mut self, warning: Option<Warning>) {
        let warnings = &mut self.findings.warnings;
        warnings.extend(warning.filter(|_| warnings.len() < limits::WARNINGS));
    }

    fn text(&self, span: &Span) -> &'a str {
        &self.source.text[span.clone()]
    }

    fn error(&self, span: &Span, message: String) -> Error {
        Error::at(&self.source.place(span.clone()), message)
    }
}
