//! One claim's proof from the shares that the parts of a run have written.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    sync::atomic::{AtomicBool, Ordering},
};

use super::Claim;
use crate::{
    certificate::{Entry, Misfit, Part, Spool, Unproved, graft, replay_around_holes, replay_spool},
    trusted::checker::{Proof, Provable},
};

/// How many parts one message names.
const PARTS_NAMED: usize = 20;

/// `entries` are those of the claim that have a part. Each count of parts is tried by itself, the most complete
/// first, and needs all of its parts. A rejection names what to run again.
pub fn join(
    claim: &Claim,
    checker: &dyn Provable,
    entries: &[&Entry],
    cancel: &AtomicBool,
) -> Result<Proof, Unproved> {
    let mut runs: BTreeMap<usize, Run> = BTreeMap::new();
    for (entry, Part { index, count }) in entries.iter().filter_map(|entry| Some((entry, entry.part?))) {
        let run = runs.entry(count).or_insert_with(|| Run { count, ..Run::default() });
        match entry.digest.as_deref() == Some(claim.digest()) {
            true => drop(run.shares.insert(index, &entry.proof)),
            false => run.has_stale = true,
        }
    }
    let mut runs: Vec<Run> = runs.into_values().collect();
    runs.sort_by_key(|run| (run.count - run.shares.len(), Reverse(run.count)));
    let mut first_fault = None;
    for run in &runs {
        match run.join(checker, cancel) {
            Err(Unproved::Rejected(fault)) => first_fault.get_or_insert(fault),
            outcome => return outcome,
        };
    }
    let others =
        runs.get(1).map(|other| format!("; parts of a run in {} do not fit with these", other.count));
    Err(Unproved::Rejected(first_fault.unwrap_or_default() + &others.unwrap_or_default()))
}

#[derive(Default)]
struct Run<'a> {
    count: usize,
    shares: BTreeMap<usize, &'a Spool>,
    has_stale: bool,
}

impl Run<'_> {
    fn join(&self, checker: &dyn Provable, cancel: &AtomicBool) -> Result<Proof, Unproved> {
        let missing: Vec<usize> = (1..=self.count).filter(|index| !self.shares.contains_key(index)).collect();
        if !missing.is_empty() {
            let cause = match self.has_stale {
                true => "a part is missing, or was made for another version of this claim",
                false => "a part is missing",
            };
            return Err(self.again(cause, &missing));
        }
        let shares: Vec<&Spool> = self.shares.values().copied().collect();
        let joined = graft(&shares).map_err(|misfit| match misfit {
            Misfit::Broken(share) => self.again("a part's proof is cut short or damaged", &[share + 1]),
            Misfit::Differ(a, b) => {
                self.again("two parts differ, as they do with another version or `--method`", &[a + 1, b + 1])
            }
        })?;
        let fault = match replay_spool(checker, &joined, cancel) {
            Err(Unproved::Rejected(fault)) => fault,
            outcome => return outcome,
        };
        for (index, share) in (1..).zip(shares) {
            match replay_around_holes(checker, share, &|| cancel.load(Ordering::Relaxed)) {
                Err(Unproved::Rejected(fault)) => {
                    return Err(self.again(&format!("a part fails at {fault}"), &[index]));
                }
                outcome => outcome?,
            };
        }
        let advice = format!("run all {} parts again, with the same targets", self.count);
        Err(Unproved::Rejected(format!("the parts together fail at {fault}; {advice}")))
    }

    fn again(&self, cause: &str, indices: &[usize]) -> Unproved {
        let flags = indices.iter().take(PARTS_NAMED).map(|index| format!("`--part {index}/{}`", self.count));
        let more = indices.len().checked_sub(PARTS_NAMED).filter(|&more| more > 0);
        let flags: Vec<String> = flags.chain(more.map(|more| format!("{more} more"))).collect();
        Unproved::Rejected(format!("{cause}; run `verify` again with {}", flags.join(", ")))
    }
}
