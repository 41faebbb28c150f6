//! Finds what each name means, also in text that no claim reaches.

use std::{borrow::Cow, rc::Rc, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    functions::{self, BUILT_INS, BuiltIn},
    passage::{Mention, Passage},
    spelling::spelled_out,
    syntax::{Call, Claim, Clause, Definition, Expression, Extent, Form, Meaning, Span},
};
use crate::base::{
    Error, Place, Result, Source,
    text::{counted, quoted, suggestion},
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

/// Resolves one definition or claim.
pub struct Resolver<'a> {
    source: &'a Arc<Source>,
    names: &'a Names,
    /// The position of each local name in scope.
    locals: FxHashMap<&'a str, usize>,
    /// How many there are, with the hidden ones.
    in_scope: usize,
    mentions: Vec<(Span, Mention)>,
}

impl<'a> Resolver<'a> {
    pub fn new(source: &'a Arc<Source>, names: &'a Names) -> Self {
        Self { source, names, locals: FxHashMap::default(), in_scope: 0, mentions: Vec::new() }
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
            Clause::For(name, ends) => self.each(ends).and_then(|()| self.declare(name)),
            Clause::Let(name, value) => self.expression(value).and_then(|()| self.declare(name)),
            Clause::Assume(condition) => self.expression(condition),
        }
    }

    fn declare(&mut self, name: &Span) -> Result<()> {
        if self.locals.insert(self.text(name), self.in_scope).is_some() {
            return Err(self.error(name, format!("{} is declared twice", quoted(self.text(name)))));
        }
        self.in_scope += 1;
        Ok(())
    }

    fn each(&mut self, expressions: &mut [Expression]) -> Result<()> {
        expressions.iter_mut().try_for_each(|expression| self.expression(expression))
    }

    fn expression(&mut self, expression: &mut Expression) -> Result<()> {
        match &mut expression.form {
            Form::Number(_) | Form::Superscript(_) => Ok(()),
            Form::Call(call) => self.call(call).and_then(|()| self.each(&mut call.arguments)),
            Form::Negative(inner) | Form::Not(inner) => self.expression(inner),
            Form::Power(parts) => self.each(&mut **parts),
            Form::If(parts) => self.each(&mut **parts),
            Form::Chain(first, links) => {
                self.expression(first)?;
                links.iter_mut().try_for_each(|(_, operand)| self.expression(operand))
            }
            Form::Unrolled(unrolled) => {
                self.each(&mut unrolled.ends)?;
                let index = self.text(&unrolled.index);
                let hidden = self.locals.insert(index, self.in_scope);
                self.in_scope += 1;
                self.expression(&mut unrolled.body)?;
                self.in_scope -= 1;
                self.locals.remove(index);
                self.locals.extend(hidden.map(|position| (index, position)));
                Ok(())
            }
        }
    }

    fn call(&mut self, call: &mut Call) -> Result<()> {
        let written = self.text(&call.name);
        let name = match self.meaning(written) {
            Some(_) => Cow::Borrowed(written),
            None => Cow::Owned(spelled_out(written)),
        };
        let meaning = self.meaning(&name).ok_or_else(|| self.unknown(&call.name, &name))?;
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
        call.meaning = Some(meaning);
        Ok(())
    }

    /// A local name hides a definition, which hides a built-in.
    fn meaning(&self, name: &str) -> Option<Meaning> {
        (self.locals.get(name).map(|&position| Meaning::Local(position)))
            .or_else(|| self.names.get(name).map(|visible| Meaning::Definition(visible.definition)))
            .or_else(|| BuiltIn::named(name).map(Meaning::BuiltIn))
    }

    fn unknown(&self, span: &Span, plain: &str) -> Error {
        let definitions = self.names.keys().map(|name| &**name);
        let known = self.locals.keys().copied().chain(definitions).chain(BUILT_INS.map(|(name, _)| name));
        let advice = functions::advice(plain).map(str::to_owned).or_else(|| suggestion(plain, known));
        let usual = "a name comes from `def`, from `use`, or from an earlier `for` or `let`";
        self.error(span, format!("unknown name {}", quoted(self.text(span))))
            .help(advice.unwrap_or(usual.into()))
    }

    fn text(&self, span: &Span) -> &'a str {
        &self.source.text[span.clone()]
    }

    fn error(&self, span: &Span, message: String) -> Error {
        Error::at(&self.source.place(span.clone()), message)
    }
}
