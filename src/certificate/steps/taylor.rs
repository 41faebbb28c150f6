//! The taylor step as text.

use crate::checker::taylor::Expansion;

pub(super) fn read(_: &str) -> Result<Expansion, &'static str> {
    Ok(Expansion {})
}
