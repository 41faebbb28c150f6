//! Tests that need the packer's own records. `tests/commands/pack.rs` tries the command.

mod agreement;
mod bounds;
mod fuzz;
mod instances;
mod lists;
mod reading;
mod steps;
mod theorem;
mod validator;

use super::{List, Outcome, Radius};
use crate::trusted::base::{
    Result, Source,
    exact::{self, Exact},
};

fn number(text: &str) -> Exact {
    exact::parse(text).unwrap()
}

fn read(bytes: impl AsRef<[u8]>) -> Result<List> {
    List::read(&Source::read("list", bytes.as_ref(), super::FILE_BYTES)?)
}

fn list_of(sides: &[Exact]) -> List {
    read(sides.iter().map(exact::format).collect::<Vec<_>>().join("\n")).unwrap()
}

/// Fails if the validator rejects the packing.
fn in_unit_disk(list: &List) -> Outcome<'_> {
    super::pack(list, Radius::Given(Exact::ONE)).unwrap()
}
