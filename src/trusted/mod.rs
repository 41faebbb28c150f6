//! All that a verdict rests on. Nothing here imports from outside this folder.
//!
//! | Module | Job |
//! |---|---|
//! | `base` | exact numbers, users' text, errors and limits |
//! | `enclose` | interval arithmetic in doubles and in any precision |
//! | `function` | each function, with its domain, derivative, enclosures, series and laws |
//! | `graph` | terms, their derivatives, and the tape that they flatten to |
//! | `language`, `smtlib` | from text to a statement |
//! | `checker` | closes regions and judges points; the only source of verdicts |

pub mod base;
pub mod checker;
pub mod enclose;
pub mod function;
pub mod graph;
pub mod language;
pub mod smtlib;
