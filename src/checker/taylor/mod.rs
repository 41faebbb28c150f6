//! Taylor models.

use super::{Area, Checker, Workspace};

#[derive(Clone, Debug, PartialEq)]
pub struct Expansion {}

impl Checker {
    pub(super) fn models_clash(&self, _: &Area, _: &Expansion, _: &mut Workspace) -> bool {
        false
    }
}
