//! The search for a proof or a counterexample. Untrusted: all that it finds goes through the checker.
//!
//! Each module uses only those below it in this table. `docs/design.md` tells how they work together.
//!
//! | Module | Job |
//! |---|---|
//! | `prove`, `bound` | the two questions: is a claim true, and what is its least margin? |
//! | `exists` | solutions of an existence claim, whose smaller claims go to the schedule |
//! | `schedule` | which tactic gets a turn, when, and for how long |
//! | `tactics` | the ways to prove or refute a claim |
//! | `tactic` | the trait that they share |
//! | `symbolic` | building terms and steps from a claim's own |
//! | `room` | where a claim's sides come closest |
//! | `evaluate` | a claim or a term at one point |
//! | `numeric` | algebra and optimisation in floats |
//! | `attempt`, `settings`, `plan` | what a search leaves behind, and what it is given |
//! | `budget` | the unit of work, and the table of costs |

mod attempt;
mod bound;
pub mod budget;
mod evaluate;
mod exists;
pub(crate) mod numeric;
mod plan;
mod prove;
mod room;
mod schedule;
mod settings;
mod symbolic;
pub(crate) mod tactic;
pub(crate) mod tactics;
#[cfg(test)]
mod tests;

pub use attempt::{Attempt, FailedHave, Finding, Obstacle, ObstacleKind, Tile};
pub use bound::{BoundEnd, LeastMargin, Tolerance, bound};
pub use budget::Stop;
pub use plan::{Notebook, Plan};
pub use prove::decide;
#[cfg(test)]
pub use prove::prove;
pub(crate) use schedule::Standalone;
pub use settings::{Control, Instructions, Method, Settings};
