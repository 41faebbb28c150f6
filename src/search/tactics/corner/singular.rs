//! A corner in which an operation reaches the edge of its domain, just as an assumption comes to an end.
//!
//! No box around it ever closes. But in a small one all that is left in doubt is whether the goal is defined,
//! and that is a matter of cases and algebra.

use super::{SIZES, SmallBox, Vertex};
use crate::{
    certificate::Tree,
    search::{
        budget::{Budget, costs},
        tactic::{Expect, Task, Unproved},
    },
    trusted::{checker::Workspace, graph::Signs},
};

pub fn prove(
    task: &Task,
    vertex: &Vertex,
    budget: &mut Budget,
) -> Result<Option<(SmallBox, Tree)>, Unproved> {
    let mut space = Workspace::default();
    let mut largest = None;
    // The smallest box comes first, since one look there rules out most claims.
    for small in SIZES.into_iter().rev().filter_map(|size| vertex.small_box(task, size)) {
        budget.spend(costs::one_box(task.claim))?;
        let facts = task.claim.facts_in(&small.area, 0, &mut space);
        if facts.is_none_or(|facts| facts[task.claim.tape().goal].signs != Signs::UNDEFINED) {
            break;
        }
        largest = Some(small);
    }
    let Some(small) = largest else { return Ok(None) };
    let proof = task.solve_area(&small.area, Expect::Easy, budget)?;
    Ok(Some((small, proof)))
}
