//! A proof as text: one word for each step, and each step before the proofs of the regions that it makes.
//!
//! A step's first character tells its kind. Every writer ends its word with a space.

mod boxes;
pub mod exact;
pub mod exists;
pub mod formula;
mod integral;
pub mod reduce;
mod replace;
pub mod taylor;

use std::fmt::Write;

pub use boxes::{write_leaf, write_split};

use crate::trusted::checker::{
    Leaf, Obligation, Region, Split, Workspace, exists::Step as ExistsStep, reduce::Reduction,
};

/// The word of [`Leaf::Members`].
pub const MEMBERS: &str = "n*";

#[derive(Debug, PartialEq)]
pub enum Step {
    Split(Split),
    Reduce(Reduction),
    Leaf(Leaf),
    Exists(ExistsStep),
}

/// How many regions the step makes, and so how many proofs follow it.
pub fn parts(word: &str) -> usize {
    match word.as_bytes().first() {
        Some(b'f' | b'i') => 1,
        Some(b'n') => usize::from(word != MEMBERS),
        Some(b'x' | b's' | b'h') => 2,
        Some(b'd') => 3,
        Some(b'u' | b'w') => exists::parts(word),
        Some(b'r') => 1 + word.split('|').count(),
        _ => 0,
    }
}

pub fn is_of_format_1(word: &str) -> bool {
    word.starts_with(|first: char| matches!(first, 'x' | 's' | '0'..='9'))
}

pub fn is_of_format_3(word: &str) -> bool {
    word.starts_with(['n', 'r'])
}

/// An error names the cause.
pub fn read(word: &str) -> Result<Step, &'static str> {
    match word.split_at_checked(1) {
        Some(("e", rest)) => exact::read(rest).map(Leaf::Exact).map(Step::Leaf),
        Some(("t", rest)) => taylor::read(rest).map(Leaf::Taylor).map(Step::Leaf),
        Some(("n", "")) => Ok(Step::Reduce(Reduction::Relax)),
        _ if word == MEMBERS => Ok(Step::Leaf(Leaf::Members)),
        Some(("f", "")) => Ok(Step::Reduce(Reduction::Focus)),
        Some(("h", rest)) => reduce::read_have(rest).map(Reduction::Have).map(Step::Reduce),
        Some(("d", rest)) => reduce::read_derivative(rest).map(Reduction::Derivative).map(Step::Reduce),
        Some(("u" | "w", _)) => exists::read(word).map(Step::Exists),
        Some(("i", rest)) => integral::read(rest).map(Reduction::Integrate).map(Step::Reduce),
        Some(("r", rest)) => replace::read(rest).map(Reduction::Replace).map(Step::Reduce),
        _ => boxes::read(word),
    }
}

/// Hands a step to the checker, and pushes the regions that it makes with the first on top.
pub fn apply(
    obligation: &Obligation,
    word: &str,
    mut region: Region,
    pending: &mut Vec<Region>,
    space: &mut Workspace,
) -> Result<(), &'static str> {
    match read(word)? {
        Step::Split(split) => {
            obligation.split(&mut region, split).map(|second| pending.extend([second, region]))
        }
        Step::Reduce(reduction) => {
            obligation.reduce(region, &reduction).map(|parts| pending.extend(parts.into_iter().rev()))
        }
        Step::Exists(step) => {
            obligation.exists(region, &step).map(|parts| pending.extend(parts.into_iter().rev()))
        }
        Step::Leaf(leaf) => {
            obligation.close_by(region, &leaf, space).map(drop).or(Err("this leaf does not close its box"))
        }
    }
}

/// The shortest digits that read back as the same float.
fn write_number(text: &mut String, x: f64) {
    let _ =
        if x == 0.0 || (1e-4..1e9).contains(&x.abs()) { write!(text, "{x}") } else { write!(text, "{x:e}") };
}

fn read_index(text: &str) -> Result<u32, &'static str> {
    text.parse().ok().filter(|_| !text.starts_with('+')).ok_or("an index must be a whole number")
}

fn read_number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|x: &f64| x.is_finite())
}
