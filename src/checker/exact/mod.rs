//! The exact step.

use super::{Area, Checker, Workspace};

#[derive(Clone, Debug, PartialEq)]
pub struct Identity {}

impl Checker {
    pub(super) fn identity_clashes(&self, _: &Area, _: &Identity, _: &mut Workspace) -> bool {
        false
    }
}
