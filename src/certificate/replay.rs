//! Handing a stored proof to the checker, a stretch of steps at a time.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::{MAX_DEPTH, Spool, is_hole, steps, stream::Words};
use crate::trusted::{
    base::text::{grouped, quoted},
    checker::{Obligation, Proof, Provable, Region, Workspace},
};

/// A subtree of at most this many steps is one thread's task.
const TASK_STEPS: usize = 64;
/// Tasks that wait at one time, and the text that is read at one time. They bound the memory.
const BATCH: usize = 1024;
const STRETCH_BYTES: usize = 256 << 10;

#[derive(Debug, PartialEq, Eq)]
pub enum Unproved {
    /// The first fault, with its place in the proof.
    Rejected(String),
    Interrupted,
}

/// Is asked before each step whether to give up.
type MustStop<'a> = &'a (dyn Fn() -> bool + Sync);

#[cfg(test)]
pub fn replay(checker: &dyn Provable, proof: &str, cancel: &AtomicBool) -> Result<Proof, Unproved> {
    replay_spool(checker, &proof.into(), cancel)
}

/// Runs on the current rayon pool.
pub fn replay_spool(checker: &dyn Provable, proof: &Spool, cancel: &AtomicBool) -> Result<Proof, Unproved> {
    walk(checker, proof, false, &|| cancel.load(Ordering::Relaxed))?
        .ok_or_else(|| Unproved::Rejected("the proof leaves a region open".into()))
}

/// Checks every step but the holes. There is a proof only if there is no hole.
pub fn replay_around_holes(
    checker: &dyn Provable,
    proof: &Spool,
    must_stop: MustStop,
) -> Result<Option<Proof>, Unproved> {
    walk(checker, proof, true, must_stop)
}

fn walk(
    checker: &dyn Provable,
    proof: &Spool,
    allows_holes: bool,
    must_stop: MustStop,
) -> Result<Option<Proof>, Unproved> {
    let (obligation, whole) = checker.obligation();
    let (mut reader, mut shape, mut pending, mut text) =
        (proof.words(), Shape::default(), vec![whole], String::new());
    loop {
        let is_last = read_stretch(&mut reader, &mut text)
            .map_err(|cause| Unproved::Rejected(format!("it cannot be read: {cause}")))?;
        let words: Vec<&str> = text.split_ascii_whitespace().collect();
        let stretch =
            Stretch { words: &words, before: shape.steps, obligation: &obligation, allows_holes, must_stop };
        let sizes = shape.subtree_sizes(&stretch)?;
        if is_last && (shape.steps == 0 || !shape.above.is_empty()) {
            return Err(Unproved::Rejected("the proof ends early, so a subtree is missing".into()));
        }
        stretch.run(&sizes, &mut pending)?;
        if is_last {
            return Ok(obligation.finish());
        }
    }
}

/// Whether it is the last one.
fn read_stretch(reader: &mut Words, text: &mut String) -> std::io::Result<bool> {
    text.clear();
    while text.len() < STRETCH_BYTES
        && let Some(word) = reader.next()?
    {
        text.extend([word, " "]);
    }
    reader.is_at_end()
}

/// The tree that the steps so far have formed.
#[derive(Default)]
struct Shape {
    steps: u64,
    /// The splits above the next step, and how many of their parts are still to start.
    above: Vec<(u64, usize)>,
}

impl Shape {
    /// The number of steps in the subtree that starts at each step, or the greatest number if it ends in a later
    /// stretch. It fails unless the steps can be part of one tree.
    fn subtree_sizes(&mut self, stretch: &Stretch) -> Result<Vec<usize>, Unproved> {
        let mut sizes = vec![1; stretch.words.len()];
        for (position, word) in stretch.words.iter().enumerate() {
            if self.steps > 0 && self.above.is_empty() {
                return Err(stretch.fault(position, "the proof is complete before this step"));
            }
            self.steps += 1;
            if let Some(later) = steps::parts(word).checked_sub(1) {
                self.above.push((self.steps - 1, later));
                sizes[position] = usize::MAX;
                if self.above.len() > MAX_DEPTH {
                    let cause = format!("splits nest more than {} deep", grouped(MAX_DEPTH as u64));
                    return Err(stretch.fault(position, &cause));
                }
                continue;
            }
            while let Some((split, _)) = self.above.pop_if(|(_, later)| *later == 0) {
                if let Some(start) = split.checked_sub(stretch.before) {
                    sizes[start as usize] = (self.steps - split) as usize;
                }
            }
            self.above.last_mut().into_iter().for_each(|split| split.1 -= 1);
        }
        Ok(sizes)
    }
}

struct Stretch<'a> {
    words: &'a [&'a str],
    /// The number of steps in earlier stretches.
    before: u64,
    obligation: &'a Obligation<'a>,
    allows_holes: bool,
    must_stop: MustStop<'a>,
}

impl Stretch<'_> {
    /// `pending` has the regions that await their proofs, with the next on top.
    fn run(&self, sizes: &[usize], pending: &mut Vec<Region>) -> Result<(), Unproved> {
        let (mut tasks, mut position) = (Vec::new(), 0);
        while let Some(&size) = sizes.get(position)
            && let Some(region) = pending.pop()
        {
            // A waiting task keeps its smaller claim alive, so only those of one path may wait together.
            let makes_claims = size > TASK_STEPS && !steps::is_of_format_1(self.words[position]);
            let step = if size <= TASK_STEPS {
                tasks.push((position, region));
                position += size;
                Ok(())
            } else {
                position += 1;
                self.step(position - 1, region, pending, &mut Workspace::default())
            };
            if makes_claims || tasks.len() >= BATCH || position == sizes.len() || step.is_err() {
                let run = |space: &mut Workspace, (start, region)| self.subtree(start, region, space).err();
                let faults = std::mem::take(&mut tasks)
                    .into_par_iter()
                    .with_max_len(4)
                    .map_init(Workspace::default, run);
                faults.find_map_first(|fault| fault).map_or(step, Err)?;
            }
        }
        Ok(())
    }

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
        let outcome = match self.words[position] {
            _ if (self.must_stop)() => return Err(Unproved::Interrupted),
            // The region is dropped, and so stays open.
            word if is_hole(word) => self.allows_holes.then_some(()).ok_or("this hole is not filled"),
            word => steps::apply(self.obligation, word, region, pending, space),
        };
        outcome.map_err(|cause| self.fault(position, cause))
    }

    fn fault(&self, position: usize, cause: &str) -> Unproved {
        let number = grouped(self.before + position as u64 + 1);
        Unproved::Rejected(format!("step {number}, {}: {cause}", quoted(self.words[position])))
    }
}
