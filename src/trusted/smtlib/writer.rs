//! Terms as SMT-LIB text, in the forms that the reader turns back into the same terms.

use std::collections::{BTreeSet, HashSet};

use dashu_base::Abs;

use crate::trusted::{
    base::exact::{self, Exact},
    function::Domain,
    graph::{Function, Relation, Term, Terms, Value},
};

/// A longer term gets a name, which bounds the length and the depth of every line.
const LONGEST_INLINE: usize = 160;
/// A term that is used twice gets a name unless it is as short as this.
const LONGEST_REPEATED: usize = 12;
/// A higher power is written with `^`, which QF_NRA lacks.
const LONGEST_PRODUCT: u32 = 32;

/// A command that an export starts with if it needs it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    Minimum,
    Maximum,
    Magnitude,
    Segment,
    CubeRoot,
    PiBounds,
}

impl Helper {
    pub fn command(self) -> &'static str {
        match self {
            Self::Minimum => "(define-fun minimum ((a Real) (b Real)) Real (ite (<= a b) a b))",
            Self::Maximum => "(define-fun maximum ((a Real) (b Real)) Real (ite (>= a b) a b))",
            Self::Magnitude => "(define-fun magnitude ((a Real)) Real (ite (>= a 0.0) a (- a)))",
            Self::Segment => super::SEGMENT,
            Self::CubeRoot => super::CUBE_ROOT,
            Self::PiBounds => super::PI_BOUNDS,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    AsWritten,
    /// The same value where the term is defined, and some value near it elsewhere.
    Clamped,
}

pub struct Writer<'a> {
    terms: &'a Terms,
    /// The symbol of each variable.
    variables: &'a [String],
    taken: HashSet<&'a str>,
    numbered: usize,
    /// Each term that has got a name, with its text.
    pub named: Vec<(String, String)>,
    pub definitions: String,
    pub helpers: BTreeSet<Helper>,
    pub is_polynomial: bool,
    /// The first function that has no spelling. The text is then of no use.
    pub lacked: Option<&'static str>,
}

impl<'a> Writer<'a> {
    pub fn new(terms: &'a Terms, variables: &'a [String]) -> Self {
        let taken = variables.iter().map(String::as_str).collect();
        let (definitions, helpers) = Default::default();
        Self {
            terms,
            variables,
            taken,
            numbered: 0,
            named: Vec::new(),
            definitions,
            helpers,
            is_polynomial: true,
            lacked: None,
        }
    }

    /// The text of each term that the roots need, by index. Arguments come first, so nothing recurses.
    pub fn write(&mut self, roots: &[Value], reading: Reading) -> Vec<String> {
        let list = self.terms.list();
        let mut uses = vec![0usize; list.len()];
        roots.iter().for_each(|root| uses[root.index()] += 1);
        for (index, term) in list.iter().enumerate().rev() {
            if uses[index] > 0 {
                let is_repeated = matches!(
                    term,
                    Term::Apply(Function::Square | Function::Power(_) | Function::Sinc(_), _)
                        | Term::Defined(_)
                );
                term.arguments()
                    .iter()
                    .for_each(|argument| uses[argument.index()] += 1 + usize::from(is_repeated));
            }
        }
        let mut texts = vec![String::new(); list.len()];
        for (index, term) in list.iter().enumerate().filter(|&(index, _)| uses[index] > 0) {
            let arguments: Vec<&str> =
                term.arguments().iter().map(|argument| &*texts[argument.index()]).collect();
            let clamped = if reading == Reading::Clamped { self.clamped(term, &arguments) } else { None };
            let text = clamped.unwrap_or_else(|| self.text(term, &arguments));
            let is_shared = uses[index] > 1 && !matches!(term, Term::Constant(_) | Term::Variable(_));
            let longest = if is_shared { LONGEST_REPEATED } else { LONGEST_INLINE };
            texts[index] = if text.len() > longest { self.define(term, &text) } else { text };
        }
        texts
    }

    fn define(&mut self, term: &Term, text: &str) -> String {
        let name = loop {
            self.numbered += 1;
            let name = format!("t.{}", self.numbered);
            if !self.taken.contains(&*name) {
                break name;
            }
        };
        let sort = match term {
            Term::Truth(_)
            | Term::Compare(..)
            | Term::Defined(_)
            | Term::Not(_)
            | Term::And(..)
            | Term::Or(..) => "Bool",
            _ => "Real",
        };
        self.named.push((name.clone(), text.to_owned()));
        self.definitions += &format!("(define-fun {name} () {sort} {text})\n");
        name
    }

    fn text(&mut self, term: &Term, arguments: &[&str]) -> String {
        let head = match *term {
            Term::Variable(position) => return self.variables[position as usize].clone(),
            Term::Constant(ref value) => return constant(value),
            Term::Truth(holds) => return holds.to_string(),
            Term::Pi => return self.extension("pi").to_owned(),
            Term::Defined(_) => return format!("(= {0} {0})", arguments[0]),
            Term::Apply(Function::Sqrt, _) => {
                return format!("({} {} 0.5)", self.extension("^"), arguments[0]);
            }
            Term::Apply(Function::Abs, _) => self.helper(Helper::Magnitude, "magnitude"),
            Term::Apply(Function::Segment, _) => {
                self.helpers.insert(Helper::Segment);
                self.extension("segment")
            }
            Term::Apply(Function::Cbrt, _) => {
                self.helpers.insert(Helper::CubeRoot);
                self.extension("cube.root")
            }
            Term::Apply(Function::Floor, _) => {
                return format!("(to_real ({} {}))", self.extension("to_int"), arguments[0]);
            }
            Term::Apply(Function::Sinc(0), _) => {
                return format!(
                    "(ite (= {0} 0.0) 1.0 (/ ({1} {0}) {0}))",
                    arguments[0],
                    self.extension("sin")
                );
            }
            Term::Apply(function, _) if !function.is_frozen() && function.row().smtlib.is_empty() => {
                self.lacked.get_or_insert(function.name())
            }
            Term::Apply(function, _) => match function.exponent() {
                Some(n @ ..=LONGEST_PRODUCT) => {
                    return format!("(* {})", [arguments[0]].repeat(n as usize).join(" "));
                }
                Some(n) => return format!("({} {} {n}.0)", self.extension("^"), arguments[0]),
                None => self.extension(function.name()),
            },
            Term::Sum(_) => self.lacked.get_or_insert("sum"),
            Term::Integral(_) => self.lacked.get_or_insert("integral"),
            Term::Atan2(..) => self.extension("atan2"),
            Term::Min(..) => self.helper(Helper::Minimum, "minimum"),
            Term::Max(..) => self.helper(Helper::Maximum, "maximum"),
            Term::Neg(_) | Term::Sub(..) => "-",
            Term::Add(..) => "+",
            Term::Mul(..) => "*",
            Term::Div(..) => "/",
            Term::If(..) => "ite",
            Term::Compare(Relation::Less, ..) => "<",
            Term::Compare(Relation::AtMost, ..) => "<=",
            Term::Compare(Relation::Equal, ..) => "=",
            Term::Compare(Relation::AtLeast, ..) => ">=",
            Term::Compare(Relation::Greater, ..) => ">",
            Term::Not(_) => "not",
            Term::And(..) => "and",
            Term::Or(..) => "or",
        };
        format!("({head} {})", arguments.join(" "))
    }

    /// The text of a partial operation that is made total.
    fn clamped(&mut self, term: &Term, arguments: &[&str]) -> Option<String> {
        let first = arguments.first()?;
        let outside = match *term {
            Term::Apply(function, _) => match function.domain() {
                Domain::AtLeast(edge) => {
                    return Some(
                        self.text(term, &[&format!("(maximum {first} {})", constant(&edge.into()))]),
                    );
                }
                Domain::ClosedUnit => {
                    return Some(self.text(term, &[&format!("(minimum (maximum {first} (- 1.0)) 1.0)")]));
                }
                Domain::Above(edge) => format!("(<= {first} {})", constant(&edge.into())),
                Domain::OpenUnit => format!("(not (< (- 1.0) {first} 1.0))"),
                Domain::Everywhere | Domain::NonZeroCosine | Domain::NoWholeUpToZero => return None,
            },
            Term::Div(..) => format!("(= {} 0.0)", arguments[1]),
            Term::Atan2(..) => format!("(= {first} 0.0 {})", arguments[1]),
            _ => return None,
        };
        Some(format!("(ite {outside} 0.0 {})", self.text(term, arguments)))
    }

    fn helper(&mut self, helper: Helper, name: &'static str) -> &'static str {
        self.helpers.insert(helper);
        name
    }

    /// A word that QF_NRA lacks.
    fn extension(&mut self, name: &'static str) -> &'static str {
        self.is_polynomial = false;
        // A solver brings π in for every trigonometric function.
        if !matches!(name, "^" | "exp" | "log" | "cube.root" | "to_int") {
            self.helpers.insert(Helper::PiBounds);
        }
        name
    }
}

/// Every literal has a point, because `1` is an integer in a logic that has integers.
fn constant(value: &Exact) -> String {
    let size = value.clone().abs();
    let decimal =
        (exact::bits(&size) <= 128).then(|| exact::format(&size)).filter(|text| !text.contains('/'));
    let text = match decimal {
        _ if size.denominator().is_one() => format!("{}.0", size.numerator()),
        Some(decimal) => decimal,
        None => format!("(/ {}.0 {}.0)", size.numerator(), size.denominator()),
    };
    if *value < Exact::ZERO { format!("(- {text})") } else { text }
}
