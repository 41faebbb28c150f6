//! The exact step as text.

use crate::checker::exact::Identity;

pub(super) fn read(_: &str) -> Result<Identity, &'static str> {
    Ok(Identity {})
}
