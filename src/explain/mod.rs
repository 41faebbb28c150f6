//! A proof as mathematics, for a person to read. No verdict rests on it.

pub(crate) mod exact;
mod notation;
#[cfg(test)]
mod tests;

use self::notation::Text;
use crate::{
    certificate::steps::{self, Step},
    trusted::{
        checker::{
            Area, Checker, Leaf, Split,
            reduce::{Derivative, Have, Reduction, Strict},
        },
        graph::{Node, Signs},
    },
};

/// Beyond this a proof is not short, and the rest of it is left out.
const MAX_LINES: usize = 120;

/// The lines of a proof that the checker has accepted, indented by two spaces for each level.
///
/// `None` if it has only boxes, which make no argument to read.
pub fn lines(claim: &Checker, proof: &str) -> Option<Vec<String>> {
    let words: Vec<&str> = proof.split_ascii_whitespace().collect();
    words.iter().any(|word| is_argued(word)).then_some(())?;
    let mut writer = Writer { words: &words, lines: Vec::new() };
    if writer.proof(&Context::new(claim), Area::whole(claim), String::new(), 0).is_none() {
        writer.lines.push("… and so on. The certificate has the whole proof.".to_owned());
    }
    Some(writer.lines)
}

fn is_argued(word: &str) -> bool {
    word.starts_with(['e', 'h', 'd'])
}

struct Context<'a> {
    claim: &'a Checker,
    nodes: Vec<Text>,
}

impl<'a> Context<'a> {
    fn new(claim: &'a Checker) -> Self {
        Self { claim, nodes: notation::nodes(claim) }
    }

    fn variables(&self) -> &[Text] {
        &self.nodes[..self.claim.tape().variables()]
    }

    fn goal(&self) -> String {
        self.nodes[self.claim.tape().goal as usize].clone().plain()
    }
}

struct Writer<'a> {
    /// The steps that are still to come.
    words: &'a [&'a str],
    lines: Vec<String>,
}

impl Writer<'_> {
    /// Writes the next subtree under a heading, which may be empty. `None` ends the whole text.
    fn proof(&mut self, context: &Context, mut area: Area, heading: String, depth: usize) -> Option<()> {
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
            _ => {}
        }
        self.under(&heading, &[], depth)?;
        let depth = depth + usize::from(!heading.is_empty());
        match step {
            Step::Split(split) => {
                let second = area.split(context.claim, split).ok()?;
                let mut parts = [area, second].into_iter().zip(sides(context, split));
                parts.try_for_each(|(part, side)| self.proof(context, part, format!("where {side}"), depth))
            }
            Step::Reduce(Reduction::Have(have)) => {
                self.claim(&smaller[0], step_of(&have, context, &smaller[0]), depth)?;
                self.claim(&smaller[1], format!("so {}", context.goal()), depth)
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
            Step::Leaf(_) | Step::Reduce(Reduction::Focus) => None,
        }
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

fn sides(context: &Context, split: Split) -> [String; 2] {
    match split {
        Split::Cut { variable, at } => ["<=", ">="].map(|relation| {
            format!("{} {relation} {at:?}", context.nodes[variable as usize].factor())
                .trim_end_matches(".0")
                .to_owned()
        }),
        Split::Case { switch, signs } => {
            let (tape, node) = (context.claim.tape(), context.claim.tape().switches[switch as usize]);
            [signs, Signs::DEFINED - signs]
                .map(|signs| notation::sign(node, signs, &context.nodes, Some(tape.op(node))).plain())
        }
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
        let (name, value) = (variable.factor(), notation::formula(instance, context.variables()).plain());
        text += &format!(", for every {name} and so for {name} = {value}");
    }
    text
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
    (
        statement,
        [
            if slope == "true" {
                "its derivative is constant".to_owned()
            } else {
                format!("for its derivative, {slope}")
            },
            face,
        ],
    )
}
