//! A forecast of what the checker will find, for eight regions at once in vector registers.

mod lanes;
mod linear;
mod machine;
mod portable;
mod program;
mod ranges;
mod span;

pub use lanes::{Floats, LANES};
use machine::Machine;
use portable::Portable;
pub use program::{Code, Program};

use crate::{
    search::{evaluate::functions::Range, settings::Instructions},
    trusted::{
        checker::{Area, Checker, Split},
        graph::{Node, Op},
    },
};

/// The rounds of a hint: over the hypotheses, and over the whole claim.
pub type Rounds = (u8, u8);
/// More rounds save a few leaves, and cost more time than that gains.
pub const ROUNDS: Rounds = (1, 1);

/// A linear lower bound on a switch, or on its negative, that is at most 0 at bad points.
pub struct Row {
    pub switch: u32,
    pub at_least_zero: bool,
    /// The lanes in which that holds, and the bound is finite.
    pub lanes: u8,
    /// The lanes in which the switch cannot be 0.
    pub strict: u8,
    /// The value at the centre of the narrowed box.
    pub centre: Floats,
    /// How far it rises from there at most.
    pub reach: Floats,
    /// The number of nodes that the switch depends on.
    pub cost: u32,
}

#[derive(Default)]
pub struct Survey {
    /// The rounds after which a lane met an empty range.
    pub closed: [Option<Rounds>; LANES],
    pub rows: Vec<Row>,
    /// For each row and then each variable, the rise from the centre of the narrowed box to its face.
    pub rises: Vec<Floats>,
}

/// The linear bound for chosen multipliers, and the causes of its error.
#[derive(Default)]
pub struct Weighing {
    pub bounds: Floats,
    pub blames: Vec<Floats>,
    /// The error and the node of the worst open `min`, `max` or `if`.
    pub worst_choice: (Floats, Floats),
}

pub trait Kernel: Send {
    /// Lanes `2i` and `2i + 1` are the parts of split `i`. With no split, lane 0 is the region itself.
    fn survey(&mut self, program: &Program, region: &Area, splits: &[Split], out: &mut Survey);
    /// After a survey, with a signed weight on each of some switches.
    fn weigh(&mut self, program: &Program, weights: &[(u32, Floats)], out: &mut Weighing);
    fn range(&self, node: Node, lane: usize) -> Range;
    /// The lanes in which a `min`, `max` or `if` surely takes each branch.
    fn taken(&self, op: Op) -> [(u8, Node); 2];
}

pub fn new<'a>(checker: &'a Checker, instructions: Instructions) -> Box<dyn Kernel + 'a> {
    if instructions == Instructions::Vector {
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = pulp::x86::V3::try_new() {
            return Machine::boxed(checker, lanes::Lanes::<_, 2>::zero(simd));
        }
        #[cfg(target_arch = "aarch64")]
        if let Some(simd) = pulp::aarch64::Neon::try_new() {
            return Machine::boxed(checker, lanes::Lanes::<_, 4>::zero(simd));
        }
    }
    Machine::boxed(checker, Portable([0.0; LANES]))
}
