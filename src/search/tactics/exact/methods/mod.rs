//! Ways to find a contradiction in a system. Each is a method of the prover.
//!
//! | File | Suits |
//! |---|---|
//! | `line`, `tower` | one unknown, and square roots of it: this decides them |
//! | `quadratic` | a polynomial that its part of degree 2 gives a sign |
//! | `products` | a weighted sum of products of the facts, by a linear program |
//! | `elimination` | roots, and unknowns of degree 1 or 2 |
//! | `powers` | roots of products of variables, which it substitutes away |
//! | `symmetry` | variables that can change places, which it puts in order |
//! | `centre` | a touching point with long numbers, which it moves to the origin |
//! | `cones` | sides that touch at rational points, also with roots, quotients and an equation |
//! | `squares` | sums of squares, by a semidefinite program |

mod centre;
pub mod cones;
pub mod elimination;
mod line;
mod powers;
mod products;
mod quadratic;
mod squares;
mod symmetry;
mod tower;
