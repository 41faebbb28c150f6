//! Handing a stored proof to the checker, step by step.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::{MAX_DEPTH, steps};
use crate::{
    base::text::{grouped, quoted},
    checker::{Checker, Obligation, Proof, Region, Workspace},
};

/// A subtree of at most this many steps is one thread's task.
const TASK_STEPS: usize = 64;
/// Tasks that wait at one time, which bounds the memory.
const BATCH: usize = 1024;

#[derive(Debug, PartialEq, Eq)]
pub enum Unproved {
    /// The first fault, with its place in the proof.
    Rejected(String),
    Interrupted,
}

/// Runs on the current rayon pool.
pub fn replay(checker: &Checker, proof: &str, cancel: &AtomicBool) -> Result<Proof, Unproved> {
    let words: Vec<&str> = proof.split_ascii_whitespace().collect();
    let sizes = subtree_sizes(&words)?;
    let (obligation, whole) = Obligation::new(checker);
    let walk = Walk { words: &words, obligation: &obligation, cancel };

    let (mut pending, mut tasks, mut position) = (vec![whole], Vec::new(), 0);
    while let Some(region) = pending.pop() {
        let size = sizes[position] as usize;
        let step = if size <= TASK_STEPS {
            tasks.push((position, region));
            position += size;
            Ok(())
        } else {
            position += 1;
            walk.step(position - 1, region, &mut pending, &mut Workspace::default())
        };
        if tasks.len() >= BATCH || pending.is_empty() || step.is_err() {
            let run = |space: &mut Workspace, (start, region)| walk.subtree(start, region, space).err();
            let faults =
                std::mem::take(&mut tasks).into_par_iter().with_max_len(4).map_init(Workspace::default, run);
            faults.find_map_first(|fault| fault).map_or(step, Err)?;
        }
    }
    obligation.finish().ok_or_else(|| Unproved::Rejected("the proof leaves a region open".into()))
}

/// The number of steps in the subtree that starts at each step. It fails unless the steps form one tree.
fn subtree_sizes(words: &[&str]) -> Result<Vec<u32>, Unproved> {
    let mut sizes = vec![1; words.len()];
    // The splits above the current step, and how many of their parts are still to start.
    let mut above: Vec<(usize, usize)> = Vec::new();
    for (position, word) in words.iter().enumerate() {
        if position > 0 && above.is_empty() {
            return Err(fault(words, position, "the proof is complete before this step"));
        }
        if let Some(later) = steps::parts(word).checked_sub(1) {
            above.push((position, later));
            if above.len() > MAX_DEPTH {
                return Err(fault(
                    words,
                    position,
                    &format!("splits nest more than {} deep", grouped(MAX_DEPTH as u64)),
                ));
            }
            continue;
        }
        while let Some((split, _)) = above.pop_if(|(_, later)| *later == 0) {
            sizes[split] = u32::try_from(position + 1 - split).unwrap_or(u32::MAX);
        }
        above.last_mut().into_iter().for_each(|split| split.1 -= 1);
    }
    match words.is_empty() || !above.is_empty() {
        true => Err(Unproved::Rejected("the proof ends early, so a subtree is missing".into())),
        false => Ok(sizes),
    }
}

fn fault(words: &[&str], position: usize, cause: &str) -> Unproved {
    Unproved::Rejected(format!("step {}, {}: {cause}", grouped(position as u64 + 1), quoted(words[position])))
}

struct Walk<'a> {
    words: &'a [&'a str],
    obligation: &'a Obligation<'a>,
    cancel: &'a AtomicBool,
}

impl Walk<'_> {
    fn subtree(&self, start: usize, region: Region, space: &mut Workspace) -> Result<(), Unproved> {
        let (mut pending, mut position) = (vec![region], start);
        while let Some(region) = pending.pop() {
            self.step(position, region, &mut pending, space)?;
            position += 1;
        }
        Ok(())
    }

    fn step(
        &self,
        position: usize,
        region: Region,
        pending: &mut Vec<Region>,
        space: &mut Workspace,
    ) -> Result<(), Unproved> {
        if self.cancel.load(Ordering::Relaxed) {
            return Err(Unproved::Interrupted);
        }
        let outcome = steps::apply(self.obligation, self.words[position], region, pending, space);
        outcome.map_err(|cause| fault(self.words, position, cause))
    }
}
