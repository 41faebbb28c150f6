//! The exact step as text: `e`, the rounds, `:`, the atoms, `:`, the lines.

use std::fmt::Write;

use dashu_int::UBig;

use super::read_index;
use crate::trusted::{
    base::{exact::Exact, limits},
    checker::exact::{
        Atom, FUNCTIONS, Fuel, Identity, Known, LAWS, Line, MAX_ATOMS, Monomial, Polynomial, Term,
    },
    graph::Signs,
};

/// Bytes in one step, which bounds the memory that reading it takes.
const MAX_LENGTH: usize = 2 << 20;

/// One that ends with another stands before it.
const RELATIONS: [(&str, Signs); 6] = [
    ("<=", Signs::NON_POSITIVE),
    (">=", Signs::NON_NEGATIVE),
    ("!=", Signs::NON_ZERO),
    ("=", Signs::ZERO),
    ("<", Signs::NEGATIVE),
    (">", Signs::POSITIVE),
];

type Read<T> = Result<T, &'static str>;

pub fn write(text: &mut String, identity: &Identity) {
    let atoms: Vec<_> = identity.atoms.iter().map(atom_text).collect();
    let lines: Vec<_> = identity.lines.iter().map(line_text).collect();
    let _ = write!(text, "e{}:{}:{} ", identity.rounds, atoms.join(","), lines.join(";"));
}

fn atom_text(atom: &Atom) -> String {
    match atom {
        Atom::Node(node) => format!("n{node}"),
        Atom::Pi => "pi".into(),
        Atom::Name(a) => format!("name({})", polynomial_text(a)),
        Atom::Inverse(a) => format!("inverse({})", polynomial_text(a)),
        Atom::Apply(function, a) => format!("{}({})", function.name(), polynomial_text(a)),
    }
}

fn line_text(line: &Line) -> String {
    match line {
        Line::Node(node, number) if number.is_zero() => format!("n{node}"),
        Line::Node(node, number) => format!("n{node}@{number}"),
        Line::Domain(node) => format!("d{node}"),
        Line::Range(polynomial) => format!("r{}", polynomial_text(polynomial)),
        Line::Law { law, arguments, premises } => {
            let arguments: Vec<_> = arguments.iter().map(polynomial_text).collect();
            let premises: String = premises.iter().map(|premise| format!("#{premise}")).collect();
            format!("@{}({}){premises}", LAWS[*law].0, arguments.join(","))
        }
        Line::Sum(terms) => format!("={}", terms.iter().map(term_text).collect::<Vec<_>>().join(",")),
        Line::Suppose(Known { polynomial, signs }) => {
            let relation =
                RELATIONS.iter().find(|relation| relation.1 == *signs).map_or("?", |found| found.0);
            format!("?{}{relation}", polynomial_text(polynomial))
        }
        Line::Deny(absurd) => format!("!{absurd}"),
    }
}

fn term_text(term: &Term) -> String {
    let squared = term.squared.iter().map(|base| format!("[{}]", polynomial_text(base)));
    let powers = term.powers.iter().map(|&(line, exponent)| format!("#{line}{}", exponent_text(exponent)));
    Some(polynomial_text(&term.weight)).into_iter().chain(squared).chain(powers).collect()
}

fn exponent_text(exponent: u32) -> String {
    if exponent == 1 { String::new() } else { format!("^{exponent}") }
}

fn polynomial_text(polynomial: &Polynomial) -> String {
    let term = |(monomial, value): &(Monomial, Exact)| {
        let powers = monomial.iter().enumerate().filter(|power| *power.1 > 0);
        let powers = powers.map(|(atom, &exponent)| format!("a{atom}{}", exponent_text(exponent.into())));
        let number = (!value.is_one() || monomial.is_empty()).then(|| value.to_string());
        number.into_iter().chain(powers).collect::<Vec<_>>().join("*")
    };
    let terms: Vec<_> = polynomial.terms().iter().rev().map(term).collect();
    if terms.is_empty() { "0".into() } else { terms.join("+").replace("+-", "-") }
}

pub(super) fn read(word: &str) -> Read<Identity> {
    if word.len() > MAX_LENGTH {
        return Err("an exact step has at most 2 MiB");
    }
    let &[rounds, atoms, lines] = &word.splitn(3, ':').collect::<Vec<_>>()[..] else {
        return Err("an exact step needs rounds, atoms and lines, with colons between them");
    };
    let &[rounds @ b'0'..=b'9'] = rounds.as_bytes() else { return Err("the rounds must be one digit") };
    let mut reader = Reader { fuel: Fuel::STEP };
    Ok(Identity {
        rounds: rounds - b'0',
        atoms: atoms.split_terminator(',').map(|atom| reader.atom(atom)).collect::<Read<_>>()?,
        lines: lines.split_terminator(';').map(|line| reader.line(line)).collect::<Read<_>>()?,
    })
}

struct Reader {
    fuel: Fuel,
}

impl Reader {
    fn atom(&mut self, text: &str) -> Read<Atom> {
        let Some((name, argument)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) else {
            return match text.strip_prefix('n') {
                Some(node) => read_index(node).map(Atom::Node),
                None => (text == "pi").then_some(Atom::Pi).ok_or("there is no such kind of atom"),
            };
        };
        let argument = self.polynomial(argument)?;
        match (name, FUNCTIONS.iter().find(|function| function.name() == name)) {
            ("name", _) => Ok(Atom::Name(argument)),
            ("inverse", _) => Ok(Atom::Inverse(argument)),
            (_, Some(&function)) => Ok(Atom::Apply(function, argument)),
            _ => Err("there is no such kind of atom"),
        }
    }

    fn line(&mut self, text: &str) -> Read<Line> {
        Ok(match text.split_at_checked(1).unwrap_or_default() {
            ("n", rest) => {
                let (node, number) = rest.split_once('@').unwrap_or((rest, "0"));
                Line::Node(read_index(node)?, read_fraction(number)?)
            }
            ("d", node) => Line::Domain(read_index(node)?),
            ("r", polynomial) => Line::Range(self.polynomial(polynomial)?),
            ("@", rest) => {
                let parts = rest.split_once('(').and_then(|(name, rest)| Some((name, rest.split_once(')')?)));
                let (name, (arguments, premises)) = parts.ok_or("a law needs its arguments in brackets")?;
                let premises = read_powers(premises)?.into_iter();
                let premises = premises.map(|(line, exponent)| (exponent == 1).then_some(line));
                Line::Law {
                    law: LAWS.iter().position(|law| law.0 == name).ok_or("there is no such law")?,
                    arguments: arguments
                        .split_terminator(',')
                        .map(|a| self.polynomial(a))
                        .collect::<Read<_>>()?,
                    premises: premises.collect::<Option<_>>().ok_or("a premise has no exponent")?,
                }
            }
            ("=", terms) => Line::Sum(terms.split(',').map(|term| self.term(term)).collect::<Read<_>>()?),
            ("?", rest) => {
                let parts = RELATIONS.iter().find_map(|&(end, signs)| Some((rest.strip_suffix(end)?, signs)));
                let (polynomial, signs) = parts.ok_or("a supposition must end in a relation")?;
                Line::Suppose(Known { polynomial: self.polynomial(polynomial)?, signs })
            }
            ("!", absurd) => Line::Deny(read_index(absurd)? as usize),
            _ => return Err("there is no such kind of line"),
        })
    }

    fn term(&mut self, text: &str) -> Read<Term> {
        let (head, powers) = text.split_at(text.find('#').unwrap_or(text.len()));
        let parts = head.strip_suffix(']').and_then(|head| head.split_once('['));
        Ok(Term {
            weight: self.polynomial(parts.map_or(head, |parts| parts.0))?,
            squared: parts.map(|parts| self.polynomial(parts.1)).transpose()?,
            powers: read_powers(powers)?,
        })
    }

    fn polynomial(&mut self, text: &str) -> Read<Polynomial> {
        let spaced = text.replace('-', "+-");
        let terms = spaced.split('+').skip(usize::from(text.starts_with('-'))).map(read_monomial);
        Polynomial::of(terms.collect::<Read<_>>()?, &mut self.fuel).ok_or("a polynomial is too large")
    }
}

fn read_monomial(text: &str) -> Read<(Monomial, Exact)> {
    let mut factors = text.split('*').peekable();
    let value = factors.next_if(|factor| !factor.starts_with('a')).map_or(Ok(Exact::ONE), read_fraction)?;
    let mut monomial = Monomial::new();
    for factor in factors {
        let (atom, exponent) = read_power(factor.strip_prefix('a').ok_or("a factor must be an atom")?)?;
        if !(monomial.len()..MAX_ATOMS).contains(&atom) {
            return Err("the atoms of a product must rise, and be below 200");
        }
        monomial.resize(atom, 0);
        monomial.push(exponent.try_into().or(Err("an exponent is too large"))?);
    }
    Ok((monomial, value))
}

fn read_powers(text: &str) -> Read<Vec<(usize, u32)>> {
    let mut parts = text.split('#');
    parts.next().filter(|head| head.is_empty()).ok_or("a line is named by # and its index")?;
    parts.map(read_power).collect()
}

fn read_power(text: &str) -> Read<(usize, u32)> {
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    Ok((read_index(base)? as usize, read_index(exponent)?))
}

fn read_fraction(text: &str) -> Read<Exact> {
    let whole = |digits: &str| {
        let is_plain = digits.len() <= limits::DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
        is_plain.then(|| digits.parse::<UBig>().ok())?
    };
    let size = text.strip_prefix('-').unwrap_or(text);
    let (numerator, denominator) = size.split_once('/').unwrap_or((size, "1"));
    let parts = whole(numerator).zip(whole(denominator).filter(|denominator| !denominator.is_zero()));
    let (numerator, denominator) = parts.ok_or("a number must be a fraction of at most 10,000 digits")?;
    let size = Exact::from_parts(numerator.into(), denominator);
    Ok(if text.starts_with('-') { -size } else { size })
}
