//! A name for what a claim says.

use std::fmt::Write;

use sha2::{Digest, Sha256};

use super::{Extended, Function, Relation, Statement, Term, Terms};

impl Statement {
    /// A hash of the ranges, the assumptions and `show`, with every definition written out.
    pub fn digest(&self) -> String {
        let hashes = hashes_of(&self.terms);
        let mut hasher = Sha256::new();
        for variable in &self.variables {
            hasher.update(match variable.range.map(|end| end.map(|end| end.is_open)) {
                [Some(false), Some(false)] => "for;".to_owned(),
                [None, None] => "free;".to_owned(),
                ends => {
                    let [low, high] =
                        ends.map(|end| end.map_or("none", |open| if open { "open" } else { "closed" }));
                    format!("for {low} {high};")
                }
            });
            hasher.update(if variable.is_index { "index;" } else { "" });
            variable.bounds().for_each(|(_, end)| hasher.update(hashes[end.index()]));
        }
        for assumption in &self.assumptions {
            hasher.update("assume;");
            hasher.update(hashes[assumption.index()]);
        }
        hasher.update("show;");
        hasher.update(hashes[self.show.index()]);
        hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// A hash of each term, by index.
fn hashes_of(terms: &Terms) -> Vec<[u8; 32]> {
    let mut hashes: Vec<[u8; 32]> = Vec::with_capacity(terms.list().len());
    let mut label = String::new();
    for term in terms.list() {
        label.clear();
        write_label(&mut label, term).expect("a string takes any text");
        let mut hasher = Sha256::new_with_prefix(&label);
        if let Term::Sum(sum) = term {
            hasher.update(hashes_of(&sum.summand.terms)[sum.summand.body.index()]);
        }
        if let Term::Integral(integral) = term {
            hasher.update(hashes_of(&integral.integrand.terms)[integral.integrand.body.index()]);
        }
        term.arguments().iter().for_each(|argument| hasher.update(hashes[argument.index()]));
        hashes.push(hasher.finalize().into());
    }
    hashes
}

fn write_label(label: &mut String, term: &Term) -> std::fmt::Result {
    let word = match term {
        Term::Variable(position) => return write!(label, "variable {position};"),
        Term::Constant(value) => {
            return write!(label, "constant {}/{};", value.numerator(), value.denominator());
        }
        Term::Apply(Function::Square, _) => "power 2",
        Term::Apply(Function::Power(exponent), _) => return write!(label, "power {exponent};"),
        Term::Apply(function, _) => function.name(),
        Term::Integral(integral) => {
            let [from, to] = integral.ends.map(|end| match end {
                Extended::Finite(_) => "end",
                Extended::Infinite(true) => "inf",
                Extended::Infinite(false) => "-inf",
            });
            return write!(label, "integral {from} {to};");
        }
        Term::Sum(sum) => return write!(label, "sum {} {};", sum.ends[0], sum.ends[1]),
        Term::Pi => "pi",
        Term::Neg(_) => "neg",
        Term::Add(..) => "+",
        Term::Sub(..) => "-",
        Term::Mul(..) => "*",
        Term::Div(..) => "/",
        Term::Min(..) => "min",
        Term::Max(..) => "max",
        Term::Atan2(..) => "atan2",
        Term::If(..) => "if",
        Term::Truth(true) => "true",
        Term::Truth(false) => "false",
        Term::Compare(Relation::Less, ..) => "<",
        Term::Compare(Relation::AtMost, ..) => "<=",
        Term::Compare(Relation::Equal, ..) => "=",
        Term::Compare(Relation::AtLeast, ..) => ">=",
        Term::Compare(Relation::Greater, ..) => ">",
        Term::Defined(_) => "defined",
        Term::Not(_) => "not",
        Term::And(..) => "and",
        Term::Or(..) => "or",
    };
    write!(label, "{word};")
}
