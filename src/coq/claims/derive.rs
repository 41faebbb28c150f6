//! `diff` as Coquelicot's `Derive`.
//!
//! `diff(a, x)` looks through every `let` and parameter, and `Derive (fun x => a) x` does not. So inside a `Derive` each
//! `let` is written out, and so is each call of a definition that has one.

use super::{
    Library, Refusal,
    term::{Clause, Statement, Term},
    unfold::{MAX_SIZE, too_long},
};

/// What a name in scope stands for.
#[derive(Clone, Copy)]
enum Name<'a> {
    /// The name with this position in the result.
    Kept(usize),
    /// A `let` of the claim, whose scope is the names before it.
    Let(&'a Term),
    /// A parameter, with the scope of its call.
    Argument(&'a Term, &'a [Name<'a>]),
}

struct Writer<'a> {
    library: &'a Library,
    steps: u64,
}

pub fn write_out(library: &Library, statement: &mut Statement) -> Result<(), Refusal> {
    let mut writer = Writer { library, steps: 0 };
    if !statement.terms().any(|term| library.has_derivative(term)) {
        return Ok(());
    }
    let written: Vec<Term> = statement.terms().skip(2 * statement.indices.len()).cloned().collect();
    let mut scope: Vec<Name> =
        (0..statement.indices.len() + statement.variables.len()).map(Name::Kept).collect();
    let clauses = statement.clauses.iter_mut().map(|clause| match clause {
        Clause::Let(binding) => (&mut binding.body, true),
        Clause::Assume(term) => (term, false),
    });
    for ((result, is_let), term) in clauses.chain([(&mut statement.conclusion, false)]).zip(&written) {
        *result = writer.term(term, &scope, scope.len(), false)?;
        scope.extend(is_let.then_some(Name::Let(term)));
    }
    Ok(())
}

impl Library {
    pub(super) fn has_derivative(&self, term: &Term) -> bool {
        let mut has_one = false;
        term.walk(&mut |term| match *term {
            Term::Derive(_) => has_one = true,
            Term::Call(callee, _) => has_one |= self.definitions[callee].has_derivative,
            _ => {}
        });
        has_one
    }
}

impl Writer<'_> {
    /// `depth` is the number of names in scope in the result.
    fn term(&mut self, term: &Term, scope: &[Name], depth: usize, is_inside: bool) -> Result<Term, Refusal> {
        self.steps += 1;
        if self.steps > MAX_SIZE {
            return Err(too_long());
        }
        let library = self.library;
        match *term {
            Term::Local(position) => match scope[position] {
                Name::Kept(position) => Ok(Term::Local(position)),
                Name::Let(_) if !is_inside => Ok(Term::Local(position)),
                Name::Let(value) => self.term(value, &scope[..position], depth, true),
                Name::Argument(value, outer) => self.term(value, outer, depth, is_inside),
            },
            Term::Call(callee, ref arguments) if library.definitions[callee].has_derivative => {
                let inner: Vec<Name> =
                    arguments.iter().map(|argument| Name::Argument(argument, scope)).collect();
                self.term(&library.definitions[callee].binding.body, &inner, depth, is_inside)
            }
            _ => {
                let mut result = term.clone();
                for (position, (part, written)) in result.parts_mut().iter_mut().zip(term.parts()).enumerate()
                {
                    *part = match term {
                        Term::Fold(..) if position == 2 => {
                            self.term(written, &[scope, &[Name::Kept(depth)]].concat(), depth + 1, is_inside)
                        }
                        _ => self.term(written, scope, depth, is_inside || matches!(term, Term::Derive(_))),
                    }?;
                }
                Ok(result)
            }
        }
    }
}
