//! Exact algebra that knows nothing of claims or proofs.

pub mod factor;
pub mod linear;
pub mod numbers;
mod polynomial;
pub mod univariate;

use std::cell::Cell;

use crate::{search::budget::costs::FUEL_PER_UNIT, trusted::checker::exact::Fuel};

thread_local! {
    /// Fuel burnt and not yet paid for. It is kept here so that formulas can be written with operators.
    static OWED: Cell<u64> = const { Cell::new(0) };
}

pub fn owe(fuel: u64) {
    OWED.set(OWED.get().saturating_add(fuel));
}

/// Takes the whole units of work that are owed.
pub fn collect_debt() -> u64 {
    OWED.replace(OWED.get() % FUEL_PER_UNIT) / FUEL_PER_UNIT
}

/// One search must not pay for another, or its result would depend on the thread.
pub fn forgive_debt() {
    OWED.set(0);
}

fn metered<T>(work: impl FnOnce(&mut Fuel) -> Option<T>) -> T {
    let mut fuel = Fuel(u64::MAX);
    let result = work(&mut fuel).expect("the search keeps its degrees far below the limit");
    owe(40 + (u64::MAX - fuel.0));
    result
}
