//! A proof as mathematics, for a person to read. No verdict rests on it.

mod algebra;
pub(crate) mod exact;
mod exists;
mod notation;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use self::notation::Text;
use crate::{
    certificate::steps::{self, Step},
    trusted::{
        base::exact::Exact,
        checker::{
            Area, Checker, Leaf, Split,
            exists::ExistenceChecker,
            integral::{Pieces, Quadrature},
            reduce::{Derivative, Have, Integration, Reduction, Strict},
            taylor::MAX_WORK,
        },
        graph::{Node, Proposition, Signs},
    },
};

/// Beyond this a proof is not short, and the rest of it is left out.
const MAX_LINES: usize = 120;

/// The lines of a proof that the checker has accepted, indented by two spaces for each level.
///
/// `None` if it has only boxes, which make no argument to read.
pub fn proposition(claim: &Proposition, proof: &str) -> Option<Vec<String>> {
    match claim {
        Proposition::Universal(statement) => lines(&Context::new(&Checker::new(statement.clone())), proof),
        Proposition::Existence(existence) => {
            let checker = ExistenceChecker::new(existence).ok()?;
            lines(&Context { existence: Some(&checker), ..Context::new(checker.domain()) }, proof)
        }
    }
}

fn lines(context: &Context, proof: &str) -> Option<Vec<String>> {
    let words: Vec<&str> = proof.split_ascii_whitespace().collect();
    if !words.iter().any(|word| is_argued(word)) {
        return None;
    }
    let mut writer = Writer { words: &words, lines: Vec::new() };
    if writer.proof(context, Area::whole(context.claim), String::new(), 0).is_none() {
        writer.lines.push("… and so on. The certificate has the whole proof.".to_owned());
    }
    Some(writer.lines)
}

fn is_argued(word: &str) -> bool {
    word.starts_with(['u', 'w', 'e', 'h', 'd', 'n', 'i', 'r'])
}

struct Context<'a> {
    claim: &'a Checker,
    /// If `claim` is its domain.
    existence: Option<&'a ExistenceChecker>,
    nodes: Vec<Text>,
}

impl<'a> Context<'a> {
    fn new(claim: &'a Checker) -> Self {
        Self { claim, existence: None, nodes: notation::nodes(claim) }
    }

    fn variables(&self) -> &[Text] {
        &self.nodes[..self.claim.tape().variables()]
    }

    fn goal(&self) -> String {
        self.nodes[self.claim.tape().goal as usize].plain()
    }
}

struct Writer<'a> {
    /// The steps that are still to come.
    words: &'a [&'a str],
    lines: Vec<String>,
}

impl Writer<'_> {
    /// Writes the next subtree under a heading, which may be empty. `None` ends the whole text.
    fn proof(&mut self, context: &Context, area: Area, heading: String, depth: usize) -> Option<()> {
        let (subtree, later) = self.words.split_at(subtree_length(self.words));
        if !subtree.iter().any(|word| is_argued(word)) {
            self.words = later;
            return self.under(&heading, &[numerical(subtree)], depth);
        }
        self.words = &self.words[1..];
        let step = steps::read(subtree[0]).ok()?;
        let smaller = if let Step::Reduce(reduction) = &step {
            context.claim.reduce(&area, reduction)?
        } else {
            Vec::new()
        };
        match &step {
            Step::Leaf(Leaf::Exact(identity)) => {
                let name = |node: Node| context.nodes[node as usize].factor();
                return self.under(&heading, &exact::explain(context.claim, &area, identity, &name), depth);
            }
            Step::Reduce(Reduction::Focus) => return self.claim(&smaller[0], heading, depth),
            Step::Reduce(Reduction::Relax) => {
                let heading = over_the_reals(heading, context.claim, &smaller[0]);
                return self.claim(&smaller[0], heading, depth);
            }
            Step::Leaf(Leaf::Members) => {
                return self.under(&heading, &["by evaluation at each whole point".to_owned()], depth);
            }
            &Step::Split(split) => return self.split(context, area, split, heading, depth),
            _ => {}
        }
        // Of several steps in a row, only the last needs to say what follows from them.
        let is_one_more = heading.starts_with("so ")
            && matches!(step, Step::Reduce(Reduction::Have(_) | Reduction::Integrate(_)));
        let heading = if is_one_more { String::new() } else { heading };
        self.under(&heading, &[], depth)?;
        let depth = depth + usize::from(!heading.is_empty());
        match step {
            Step::Reduce(Reduction::Have(have)) => {
                self.claim(&smaller[0], step_of(&have, context, &smaller[0]), depth)?;
                self.claim(&smaller[1], format!("so {}", context.goal()), depth)
            }
            Step::Reduce(Reduction::Replace(_)) => {
                let (rest, lemmas) = smaller.split_last()?;
                for lemma in lemmas {
                    self.claim(lemma, format!("first, {}", Context::new(lemma).goal()), depth)?;
                }
                self.claim(rest, format!("so it is enough that {}", Context::new(rest).goal()), depth)
            }
            Step::Reduce(Reduction::Derivative(derivative)) => {
                let (statement, [slope, face]) = monotony(&derivative, context, [&smaller[0], &smaller[1]]);
                self.under(&statement, &[], depth)?;
                self.claim(&smaller[0], slope, depth + 1)?;
                self.claim(&smaller[1], face, depth + 1)?;
                // It goes without saying if the function is the goal's own margin.
                match self.words {
                    [word, later @ ..] if steps::parts(word) == 0 && !is_argued(word) => self.words = later,
                    _ => self.claim(&smaller[2], format!("so {}", context.goal()), depth)?,
                }
                Some(())
            }
            Step::Reduce(Reduction::Integrate(step)) => {
                self.under(&enclosure(&step, context, &area, &smaller[0])?, &[], depth)?;
                self.claim(&smaller[0], format!("so {}", context.goal()), depth)
            }
            Step::Exists(step) => self.existence(context, area, &step, depth),
            Step::Leaf(_) | Step::Split(_) | Step::Reduce(Reduction::Focus | Reduction::Relax) => None,
        }
    }

    /// A side that has no point is passed over, and then the other one needs no heading of its own.
    fn split(
        &mut self,
        context: &Context,
        mut area: Area,
        split: Split,
        heading: String,
        mut depth: usize,
    ) -> Option<()> {
        let second = area.split(context.claim, split).ok()?;
        let parts = [area, second];
        let sides = sides(context, split, &parts);
        let has_both = sides.iter().all(Option::is_some);
        if has_both {
            self.under(&heading, &[], depth)?;
            depth += usize::from(!heading.is_empty());
        }
        for (part, side) in parts.into_iter().zip(sides) {
            match side {
                Some(side) if has_both => self.proof(context, part, format!("where {side}"), depth)?,
                Some(_) => self.proof(context, part, heading.clone(), depth)?,
                None => self.words = &self.words[subtree_length(self.words)..],
            }
        }
        Some(())
    }

    fn claim(&mut self, claim: &Checker, heading: String, depth: usize) -> Option<()> {
        self.proof(&Context::new(claim), Area::whole(claim), heading, depth)
    }

    /// A single line shares that of its heading.
    fn under(&mut self, heading: &str, body: &[String], depth: usize) -> Option<()> {
        let indent = "  ".repeat(depth);
        match body {
            _ if heading.is_empty() => self.lines.extend(body.iter().map(|line| format!("{indent}{line}"))),
            [line] => self.lines.push(format!("{indent}{heading}: {line}")),
            _ => {
                self.lines.push(format!("{indent}{heading}:"));
                self.lines.extend(body.iter().map(|line| format!("{indent}  {line}")));
            }
        }
        (self.lines.len() < MAX_LINES || self.words.is_empty()).then_some(())
    }
}

fn subtree_length(words: &[&str]) -> usize {
    let mut open = 1;
    let last = words.iter().position(|word| {
        open = open + steps::parts(word) - 1;
        open == 0
    });
    last.map_or(words.len(), |last| last + 1)
}

fn numerical(words: &[&str]) -> String {
    let method =
        if words.iter().any(|word| word.starts_with(['t', 'c'])) { "Taylor models" } else { "intervals" };
    match words.iter().filter(|word| steps::parts(word) == 0).count() {
        1 => format!("by {method}"),
        leaves => format!("by {method}, on {leaves} boxes"),
    }
}

/// The condition for each part of a split, or `None` if it is plain that no point meets it.
fn sides(context: &Context, split: Split, parts: &[Area; 2]) -> [Option<String>; 2] {
    match split {
        Split::Cut { variable, at } => {
            let variable = variable as usize;
            let name = context.nodes[variable].factor();
            let statement = context.claim.statement();
            if !statement.variables[variable].is_index && !statement.whole_variables().contains(&variable) {
                let at = format!("{at:?}");
                return ["<=", ">="]
                    .map(|relation| Some(format!("{name} {relation} {}", at.trim_end_matches(".0"))));
            }
            // Only the whole values of an index are members of the family.
            parts.each_ref().map(|part| {
                let first = part.ranges()[variable].inf().ceil() + 0.0;
                let last = part.ranges()[variable].sup().floor() + 0.0;
                match first.total_cmp(&last) {
                    Ordering::Less if last.is_infinite() => Some(format!("{name} >= {first}")),
                    Ordering::Less if first.is_infinite() => Some(format!("{name} <= {last}")),
                    Ordering::Less => Some(format!("{first} <= {name} <= {last}")),
                    Ordering::Equal => Some(format!("{name} = {first}")),
                    Ordering::Greater => None,
                }
            })
        }
        Split::Case { switch, signs } => {
            let term = &context.nodes[context.claim.tape().switches[switch as usize] as usize];
            let known = term.as_constant().map_or(Signs::ANY, |value| Signs::of(value.cmp(&Exact::ZERO)));
            [signs, Signs::DEFINED - signs]
                .map(|signs| signs.meets(known).then(|| notation::sign(term, signs).plain()))
        }
    }
}

/// Adds to a heading which whole variables are taken for real ones.
fn over_the_reals(heading: String, claim: &Checker, relaxed: &Checker) -> String {
    let whole = claim.statement().whole_variables().into_iter();
    let varying = whole.filter(|&variable| !relaxed.bounding_box()[variable].is_singleton());
    let names: Vec<&str> =
        varying.map(|variable| claim.statement().variables[variable].name.as_str()).collect();
    match (heading.as_str(), names.join(", ").as_str()) {
        (_, "") => heading,
        ("", names) => format!("for all real {names}"),
        (_, names) => format!("{heading}, for all real {names}"),
    }
}

fn step_of(have: &Have, context: &Context, step: &Checker) -> String {
    let variables: Vec<Text> =
        step.statement().variables.iter().map(|variable| Text::name(&variable.name)).collect();
    let [given, shown] =
        [&have.given, &have.shown].map(|formula| notation::formula(formula, &variables).plain());
    let mut text =
        if given == "true" { format!("first, {shown}") } else { format!("where {given}, {shown}") };
    for (variable, instance) in variables[context.variables().len()..].iter().zip(&have.instances) {
        let name = variable.factor();
        let value = notation::formula(instance, context.variables()).plain();
        text += &format!(", for every {name} and so for {name} = {value}");
    }
    text
}

/// What the step shows of its integral, and on how many pieces.
fn enclosure(step: &Integration, context: &Context, area: &Area, rest: &Checker) -> Option<String> {
    let focus = context.claim.focus(area).ok()?;
    let (integral, _) = focus.terms.integrals().nth(step.integral as usize)?;
    let integral =
        notation::formula(&steps::formula::of(&focus.terms, integral), context.variables()).plain();
    let mut quadrature = Quadrature::new(step.order, step.bits, Pieces::Named(step.pieces.iter()), MAX_WORK)?;
    let (polynomial, error) = step.enclose(&focus, &mut quadrature)?;
    let pieces = step.pieces.iter().filter(|&&is_halved| !is_halved).count();
    let method = format!("by Taylor models of order {} on {pieces} pieces", step.order);
    if error.is_entire() {
        return Some(format!("{integral} has a value, {method}"));
    }
    let names: Vec<_> =
        step.centre.iter().map(|&(x, _)| rest.statement().variables[x as usize].name.as_str()).collect();
    let value = match polynomial.0.values().next() {
        _ if !names.is_empty() => format!("a polynomial in {}", names.join(" and ")),
        constant => constant.map_or(0.0, |value| value.to_interval().mid()).to_string(),
    };
    // The printed value is a float, and the bound has two digits.
    let rounding = if names.is_empty() { value.parse::<f64>().ok()?.abs() * 4e-16 } else { 0.0 };
    Some(format!(
        "{integral} is within {:.1e} of {value}, {method}",
        1.06 * (error.to_interval().mag() + rounding)
    ))
}

/// What the step shows, and the headings of its slope and its face.
fn monotony(step: &Derivative, context: &Context, [slope, face]: [&Checker; 2]) -> (String, [String; 2]) {
    let text = |formula| notation::formula(formula, context.variables()).plain();
    let x = context.nodes[step.variable as usize].factor();
    let infinity = |is_positive: bool| if is_positive { "inf" } else { "-inf" }.to_owned();
    let start = step.start.as_ref().map_or_else(|| infinity(step.is_downward), text);
    let end = step.end.as_ref().map_or_else(|| infinity(!step.is_downward), text);
    let relation = if step.strict == Strict::Neither { ">=" } else { ">" };
    let statement = format!(
        "{} {relation} 0, as it does not fall while {x} goes from {start} to {end}",
        text(&step.function)
    );
    let [slope, face] = [slope, face].map(|claim| Context::new(claim).goal());
    let face = if face == "true" {
        format!("at {x} = {start} it holds")
    } else {
        format!("at {x} = {start}, {face}")
    };
    let slope = if slope == "true" {
        "its derivative is constant".to_owned()
    } else {
        format!("for its derivative, {slope}")
    };
    (statement, [slope, face])
}
