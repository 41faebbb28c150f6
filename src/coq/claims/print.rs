//! The text of `Claims.v`.

use std::cmp::Reverse;

use super::{
    Library, Names, comment,
    term::{Binding, Clause, Definition, Infix, Sort, Standard, Statement, Term, Unknowns},
};
use crate::trusted::{graph::Relation, language::syntax::Fold};

const HEAD: &str = include_str!("../project/head.v");
const CHOICE: &str = include_str!("../project/choice.v");
const FOLDS: &str = include_str!("../project/folds.v");
const DERIVE: &str =
    "(* Derive f x is the derivative of f at x. *)\nFrom Coquelicot Require Import Derive.\n";
const FLOOR: &str = "Definition floor (x : R) : R := IZR (Int_part x).\n";

const WIDTH: usize = 110;
/// Coq's levels of an argument, of a call, and of a term that reaches as far right as it can.
const ARGUMENT: u8 = 9;
const CALL: u8 = 10;
const OPEN: u8 = 200;

/// The file, and the name that each statement has in it.
pub fn file(library: &Library, statements: &[&Statement]) -> (String, Vec<String>) {
    let definitions = &library.definitions;
    let (mut is_used, mut helpers) =
        (vec![false; definitions.len()], [(false, CHOICE), (false, FOLDS), (false, FLOOR), (false, DERIVE)]);
    let mut pending: Vec<&Term> = statements.iter().flat_map(|statement| statement.terms()).collect();
    while let Some(term) = pending.pop() {
        term.walk(&mut |term| match *term {
            Term::Call(callee, _) if !std::mem::replace(&mut is_used[callee], true) => {
                pending.push(&definitions[callee].binding.body);
            }
            Term::If(_) => helpers[0].0 = true,
            Term::Fold(..) => helpers[1].0 = true,
            Term::Standard(Standard::Floor, _) => helpers[2].0 = true,
            Term::Derive(_) => helpers[3].0 = true,
            _ => {}
        });
    }
    let used = in_reading_order(definitions, &is_used);

    let mut printer =
        Printer { names: Names::default(), globals: vec![String::new(); definitions.len()], locals: vec![] };
    for &position in &used {
        printer.globals[position] = printer.names.take(&definitions[position].binding.name);
    }
    let labels: Vec<String> =
        statements.iter().map(|statement| printer.names.take_label(&statement.id)).collect();
    let mut passages = vec![HEAD.to_owned()];
    passages.extend(helpers.iter().filter(|helper| helper.0).map(|helper| helper.1.to_owned()));
    for position in used {
        let (definition, name) = (&definitions[position], printer.globals[position].clone());
        let (parameters, body) = printer.function(&definition.binding);
        let head = format!("Definition {name}{parameters} : {} :=", sort_name(definition.binding.sort));
        let gap = if head.len() + body.len() + 2 > WIDTH { "\n  " } else { " " };
        passages.push(comment(&definition.comment) + &wrapped(&format!("{head}{gap}{body}.")));
    }
    for (statement, label) in statements.iter().zip(&labels) {
        let lines: Vec<String> =
            [format!("Claim {}", statement.id)].into_iter().chain(statement.comment.clone()).collect();
        let body = printer.statement(statement).join("\n  ");
        passages.push(comment(&lines) + &wrapped(&format!("Definition {label} : Prop :=\n  {body}.")));
    }
    (passages.join("\n"), labels)
}

/// The built-in ones first, and then file by file as they are written, but each after those that it calls.
fn in_reading_order(definitions: &[Definition], is_used: &[bool]) -> Vec<usize> {
    fn visit(position: usize, definitions: &[Definition], order: &mut Vec<usize>) {
        if !order.contains(&position) {
            definitions[position].binding.body.walk(&mut |term| {
                if let Term::Call(callee, _) = *term {
                    visit(callee, definitions, order);
                }
            });
            order.push(position);
        }
    }
    let mut used: Vec<usize> = (0..definitions.len()).filter(|&position| is_used[position]).collect();
    used.sort_by_cached_key(|&position| {
        let Definition { is_built_in, place: (file, start), .. } = &definitions[position];
        (!is_built_in, definitions.iter().position(|first| first.place.0 == *file), *start)
    });
    let mut order = Vec::new();
    used.into_iter().for_each(|position| visit(position, definitions, &mut order));
    order
}

/// Breaks a long line where the fewest parentheses are open, and there before a loose operator if it can.
fn wrapped(text: &str) -> String {
    let mut result = String::new();
    for mut line in text.lines() {
        while line.len() > WIDTH {
            let mut depth = 0;
            let gaps = line.char_indices().take_while(|&(at, _)| at < WIDTH).filter_map(|(at, c)| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                let words = [" else ", " \\/ ", " /\\ ", " + ", " - ", " * ", " (", " "];
                let looseness = words.iter().position(|word| line[at..].starts_with(word))?;
                (at > WIDTH / 4).then_some((looseness == words.len() - 1, depth, looseness, Reverse(at)))
            });
            let Some((.., Reverse(gap))) = gaps.min() else { break };
            result.extend([&line[..gap], "\n   "]);
            line = &line[gap..];
        }
        result.extend([line, "\n"]);
    }
    result
}

fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Real => "R",
        Sort::Whole => "Z",
        Sort::Prop => "Prop",
    }
}

struct Printer {
    /// No local name hides another name.
    names: Names,
    globals: Vec<String>,
    locals: Vec<String>,
}

impl Printer {
    fn declare(&mut self, name: &str) -> String {
        let name = self.names.take(name);
        self.locals.push(name.clone());
        name
    }

    fn forget_from(&mut self, position: usize) {
        self.locals.drain(position..).for_each(|name| self.names.release(&name));
    }

    fn statement(&mut self, statement: &Statement) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, ends) in &statement.indices {
            let [first, last] = ends
                .each_ref()
                .map(|end| self.term(if let Term::Whole(inner) = end { inner } else { end }, 69));
            let name = self.declare(name);
            lines.push(format!("forall {name} : Z, ({first} <= {name} <= {last})%Z ->"));
        }
        let variables: Vec<String> = statement.variables.iter().map(|name| self.declare(name)).collect();
        let (parameters, unknowns) = variables.split_at(statement.parameters());
        lines.extend((!parameters.is_empty()).then(|| format!("forall {} : R,", parameters.join(" "))));
        let (outer, inner) = statement.outer_and_inner_clauses();
        lines.extend(outer.iter().map(|clause| self.clause(clause)));
        let mut body: Vec<String> = inner.iter().map(|clause| self.clause(clause)).collect();
        body.push(self.term(&statement.conclusion, 94));
        match statement.unknowns {
            None => lines.extend(body),
            Some(Unknowns { is_unique: true, .. }) => lines.extend(self.exactly_one(unknowns, body)),
            Some(_) => lines.extend([format!("exists {} : R,", unknowns.join(" "))].into_iter().chain(body)),
        }
        self.forget_from(0);
        lines
    }

    fn clause(&mut self, clause: &Clause) -> String {
        match clause {
            Clause::Let(binding) => self.binding(binding),
            Clause::Assume(condition) => format!("{} ->", self.term(condition, 94)),
        }
    }

    /// Coq's own `exists! x y` would say less: that just one `x` has just one `y`.
    fn exactly_one(&mut self, unknowns: &[String], body: Vec<String>) -> Vec<String> {
        let solves = self.declare("solves");
        let others: Vec<String> = unknowns.iter().map(|name| self.declare(&format!("{name}'"))).collect();
        let equal: Vec<String> = unknowns.iter().zip(&others).map(|(x, y)| format!("{x} = {y}")).collect();
        let (first, second, equal) = (unknowns.join(" "), others.join(" "), equal.join(" /\\ "));
        let mut lines = vec![format!("let {solves} ({first} : R) : Prop :=")];
        lines.extend(body.into_iter().map(|line| format!("  {line}")));
        lines.push(format!("in exists {first} : R, {solves} {first} /\\"));
        lines.push(format!("  forall {second} : R, {solves} {second} -> {equal}"));
        lines
    }

    /// The parameters, each group after a space, and the body.
    fn function(&mut self, binding: &Binding) -> (String, String) {
        let (outer, mut parameters) = (self.locals.len(), String::new());
        for group in binding.parameters.chunk_by(|a, b| a.1 == b.1) {
            let names: Vec<String> = group.iter().map(|(name, _)| self.declare(name)).collect();
            parameters += &format!(" ({} : {})", names.join(" "), sort_name(group[0].1));
        }
        let body = self.term(&binding.body, OPEN);
        self.forget_from(outer);
        (parameters, body)
    }

    /// Leaves the name in scope.
    fn binding(&mut self, binding: &Binding) -> String {
        let body = self.term(&binding.body, OPEN);
        format!("let {} := {body} in", self.declare(&binding.name))
    }

    /// With parentheses if its own level is above `allowed`.
    fn term(&mut self, term: &Term, allowed: u8) -> String {
        let (level, text) = self.bare(term);
        if level > allowed { format!("({text})") } else { text }
    }

    fn bare(&mut self, term: &Term) -> (u8, String) {
        let outer = self.locals.len();
        let printed = match term {
            Term::Literal(literal) => (0, literal.to_string()),
            Term::Integer(n) => (if *n < 0 { 35 } else { 0 }, n.to_string()),
            Term::Whole(inner) => match **inner {
                Term::Local(..) => self.bare(inner),
                _ => (1, format!("{}%Z", self.term(inner, 0))),
            },
            Term::Local(position) => (0, self.locals[*position].clone()),
            Term::Call(position, arguments) => self.call(self.globals[*position].clone(), arguments),
            Term::Standard(standard, arguments) => self.call(standard_name(*standard).to_owned(), arguments),
            Term::Negative(inner) => (35, format!("-{}", self.term(inner, 30))),
            Term::Not(inner) => (75, format!("~ {}", self.term(inner, CALL))),
            Term::Power(base, n) => (30, format!("{} ^ {n}", self.term(base, CALL))),
            Term::Infix(operator, sides) => self.infix(*operator, sides),
            Term::If(parts) => {
                let [test, a] = [&parts[0], &parts[1]].map(|part| self.term(part, 99));
                (OPEN, format!("If {test} then {a} else {}", self.term(&parts[2], OPEN)))
            }
            Term::Derive(parts) => {
                let x = self.term(&parts[1], ARGUMENT);
                (CALL, format!("Derive (fun {x} => {}) {x}", self.term(&parts[0], OPEN)))
            }
            Term::Fold(fold, index, parts) => {
                let name = match fold {
                    Fold::Sum => "sum",
                    Fold::Product => "prod",
                    Fold::All => "all",
                    Fold::Any => "any",
                };
                let (head, index) = (self.call(name.to_owned(), &parts[..2]).1, self.declare(index));
                (CALL, format!("{head} (fun {index} => {})", self.term(&parts[2], OPEN)))
            }
        };
        self.forget_from(outer);
        printed
    }

    fn call(&mut self, head: String, arguments: &[Term]) -> (u8, String) {
        let level = if arguments.is_empty() { 0 } else { CALL };
        (level, arguments.iter().fold(head, |text, argument| text + " " + &self.term(argument, ARGUMENT)))
    }

    fn infix(&mut self, operator: Infix, [a, b]: &[Term; 2]) -> (u8, String) {
        // Coq has `a <= b < c` for `a <= b /\ b < c`.
        if let (Infix::And, Term::Infix(first, left), Term::Infix(second, right)) = (operator, a, b)
            && [first, second]
                .iter()
                .all(|less| matches!(less, Infix::Compare(Relation::Less | Relation::AtMost)))
            && left[1] == right[0]
        {
            return (70, format!("{} {} {}", self.bare(a).1, symbol(*second).0, self.term(&right[1], 69)));
        }
        let (symbol, level) = symbol(operator);
        let [left, right] = match operator {
            Infix::Add | Infix::Subtract | Infix::Multiply | Infix::Divide => [level, level - 1],
            Infix::And | Infix::Or | Infix::Implies => [level - 1, level],
            _ => [level - 1; 2],
        };
        (level, format!("{} {symbol} {}", self.term(a, left), self.term(b, right)))
    }
}

fn symbol(operator: Infix) -> (&'static str, u8) {
    match operator {
        Infix::Raise => ("^", 30),
        Infix::Multiply => ("*", 40),
        Infix::Divide => ("/", 40),
        Infix::Add => ("+", 50),
        Infix::Subtract => ("-", 50),
        Infix::Compare(Relation::Less) => ("<", 70),
        Infix::Compare(Relation::AtMost) => ("<=", 70),
        Infix::Compare(Relation::Equal) => ("=", 70),
        Infix::Compare(Relation::AtLeast) => (">=", 70),
        Infix::Compare(Relation::Greater) => (">", 70),
        Infix::Differ => ("<>", 70),
        Infix::And => ("/\\", 80),
        Infix::Or => ("\\/", 85),
        Infix::Implies => ("->", 99),
    }
}

fn standard_name(standard: Standard) -> &'static str {
    match standard {
        Standard::True => "True",
        Standard::False => "False",
        Standard::Pi => "PI",
        Standard::Min => "Rmin",
        Standard::Max => "Rmax",
        Standard::Abs => "Rabs",
        Standard::Sqrt => "sqrt",
        Standard::Exp => "exp",
        Standard::Ln => "ln",
        Standard::Sin => "sin",
        Standard::Cos => "cos",
        Standard::Tan => "tan",
        Standard::Asin => "asin",
        Standard::Acos => "acos",
        Standard::Atan => "atan",
        Standard::Sinh => "sinh",
        Standard::Cosh => "cosh",
        Standard::Tanh => "tanh",
        Standard::Asinh => "arcsinh",
        Standard::Floor => "floor",
        Standard::Embed => "IZR",
        Standard::WholePower => "powerRZ",
        Standard::WholeMin => "Z.min",
        Standard::WholeMax => "Z.max",
        Standard::WholeAbs => "Z.abs",
    }
}
