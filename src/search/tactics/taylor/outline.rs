//! What a Taylor step needs to know of a claim's shape in one area.

use super::places::breadth;
use crate::trusted::{
    checker::{Area, Checker, Facts, Split},
    graph::{Function, Node, Op, Signs, Tape},
};

/// A variable that is this much narrower than the widest, like a rounding error, enters as its range.
const NARROW: f64 = 1e-6;

pub struct Outline {
    /// The switches that are tested, but for the bounds on single variables.
    pub comparisons: Vec<Node>,
    /// The switches worth a model, by their index.
    pub switches: Vec<u32>,
    /// The bounds on single variables, which may say that a variable is not at its centre.
    pub bounds: Vec<u32>,
    /// The variables worth expanding in.
    pub variables: Vec<u32>,
    /// A case that takes a kink or a jump out of the models.
    pub case: Option<Split>,
}

/// What a node's users need of it, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    Range,
    Model,
}

impl Outline {
    pub fn new(checker: &Checker, area: &Area, facts: &Facts) -> Self {
        let tape = checker.tape();
        let mut varies = Vec::with_capacity(tape.ops.len());
        for op in &tape.ops {
            varies.push(*op == Op::Variable || op.arguments().iter().any(|&a| varies[a as usize]));
        }
        let mut needs = vec![Need::Nothing; tape.ops.len()];
        tape.hypotheses.iter().chain([&tape.goal]).for_each(|&root| needs[root as usize] = Need::Range);
        let (mut comparisons, mut bounds, mut kink) = (Vec::new(), Vec::new(), None);
        let mut named: Vec<Node> = area.cases().iter().map(|case| case.0).collect();
        let is_open = |node: Node| Signs::NON_ZERO.is_within(facts[node].signs);

        for node in (0..tape.goal_end).rev() {
            let (op, need) = (tape.op(node), needs[node as usize]);
            let mut arguments = op.arguments();
            match op {
                _ if need == Need::Nothing => continue,
                Op::Test(a, wanted) => {
                    if need == Need::Model && is_open(node) {
                        let signs =
                            if wanted.meets(Signs::POSITIVE) { Signs::DEFINED - wanted } else { wanted };
                        kink = Some((a, signs)).filter(|_| signs != Signs::NONE).or(kink);
                    }
                    if is_bound(tape, &varies, a) {
                        // A bound that is settled has already narrowed the box.
                        if is_open(node) { &mut named } else { &mut bounds }.push(a);
                        continue;
                    }
                    comparisons.push(a);
                    needs[a as usize] = needs[a as usize].max(Need::Range);
                    continue;
                }
                Op::Apply(Function::Abs, a) => {
                    named.push(a);
                    if need == Need::Model && is_open(a) && varies[a as usize] {
                        kink = Some((a, Signs::NON_POSITIVE));
                    }
                }
                Op::Min(a, b, switch) | Op::Max(a, b, switch) => {
                    let overlap = facts[a].range.intersection(facts[b].range);
                    if is_open(switch.node) && overlap.wid() > 0.0 && varies[node as usize] {
                        kink = Some((switch.node, Signs::NON_POSITIVE));
                    }
                }
                Op::If(condition, a, b) => {
                    needs[condition as usize] = Need::Model;
                    let taken = [(Signs::TRUE, a), (Signs::FALSE, b)].into_iter();
                    arguments =
                        taken.filter(|way| facts[condition].signs.meets(way.0)).map(|way| way.1).collect();
                }
                Op::Div(_, a) | Op::Apply(_, a) if !facts[node].is_defined() => named.push(a),
                _ => {}
            }
            // The range of a function of one changing argument follows from that argument's range.
            let passes_on = matches!(op, Op::And(..) | Op::Or(..) | Op::Min(..) | Op::Max(..))
                || arguments.iter().filter(|&&a| varies[a as usize]).count() <= 1;
            for a in arguments {
                needs[a as usize] = needs[a as usize].max(if passes_on { need } else { Need::Model });
            }
        }

        let is_used = |&x: &u32| needs[x as usize] != Need::Nothing && !facts[x].range.is_singleton();
        let mut variables: Vec<u32> = (0..tape.variables() as u32).filter(is_used).collect();
        let widest = variables.iter().map(|&x| breadth(facts[x].range)).fold(0.0, f64::max);
        variables.retain(|&x| breadth(facts[x].range) >= NARROW * widest);
        let indices = |nodes: &[Node]| {
            let nodes: rustc_hash::FxHashSet<Node> = nodes.iter().copied().collect();
            (0..)
                .zip(&tape.switches)
                .filter(|switch| nodes.contains(switch.1))
                .map(|switch| switch.0)
                .collect()
        };
        named.extend(&comparisons);
        let case =
            kink.and_then(|(node, signs)| Some(Split::Case { switch: tape.switch_index(node)?, signs }));
        Self { switches: indices(&named), bounds: indices(&bounds), comparisons, variables, case }
    }
}

/// Whether it compares a variable with a constant.
fn is_bound(tape: &Tape, varies: &[bool], switch: Node) -> bool {
    let is_variable = |node: Node| tape.op(node) == Op::Variable;
    match tape.op(switch) {
        Op::Sub(a, b) => [(a, b), (b, a)].iter().any(|&(x, end)| is_variable(x) && !varies[end as usize]),
        _ => is_variable(switch),
    }
}
