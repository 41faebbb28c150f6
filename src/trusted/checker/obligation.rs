//! Coverage by construction.
//!
//! A [`Region`] cannot be copied or made outside this file. There is one at the start, the bounding box. A
//! step uses one up and makes others, one of which has a bad point if it had. So there is a [`Proof`] exactly
//! when as many regions are used up as were made. A region that is dropped stays open.

use std::{
    ops::Deref,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use super::{
    Area, Checker, Closure, Example, Hint, Location, Split, Workspace,
    exact::Identity,
    exists::{self, ExistenceChecker},
    reduce::Reduction,
    taylor::Expansion,
};
use crate::trusted::{
    base::{exact, float_mode},
    graph::{Proposition, Statement, Term},
};

/// Bounds the memory that the claims of open regions take.
const MAX_LOAD: usize = 2_000_000;

/// A long constant counts as one term for each 256 bits.
fn weight(term: &Term) -> usize {
    1 + if let Term::Constant(value) = term { exact::bits(value) / 256 } else { 0 }
}

/// Evidence that a claim is true.
#[derive(Debug)]
pub struct Proof {
    claim: Proposition,
    leaves: u64,
}

impl Proof {
    /// Whether it proves this very statement. One that is shared cannot be changed.
    pub fn is_of(&self, statement: &Arc<Statement>) -> bool {
        self.claim.universal().is_some_and(|own| Arc::ptr_eq(own, statement))
    }

    pub fn claim(&self) -> &Proposition {
        &self.claim
    }

    pub fn leaves(&self) -> u64 {
        self.leaves
    }
}

/// An area that is still to be closed.
pub struct Region {
    owner: u64,
    /// The smaller claim that it is part of, if it is not part of the obligation's own.
    claim: Option<Arc<Checker>>,
    /// The terms of all smaller claims that were made on the way here.
    load: usize,
    aim: Aim,
    area: Area,
}

/// What is to be shown at each point of a region.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// That the point is no bad point of the region's checker. For an existence claim, that is its domain.
    NoBadPoint,
    OneSolution,
    SomeSolution,
}

/// A claim of either kind, ready to be checked.
pub trait Provable: Sync {
    fn obligation(&self) -> (Obligation<'_>, Region);
    fn example_at(&self, location: &Location) -> Option<Example>;
}

impl Provable for Checker {
    fn obligation(&self) -> (Obligation<'_>, Region) {
        Obligation::new(self)
    }

    fn example_at(&self, location: &Location) -> Option<Example> {
        self.confirm_example_at(location)
    }
}

impl Deref for Region {
    type Target = Area;
    fn deref(&self) -> &Area {
        &self.area
    }
}

impl std::fmt::Debug for Region {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.area.fmt(f)
    }
}

/// A reason why an area has no bad point.
#[derive(Clone, Debug, PartialEq)]
pub enum Leaf {
    Boxes(Hint),
    Exact(Identity),
    Taylor(Expansion),
    /// The claim is true at each whole point.
    Members,
}

impl Checker {
    /// The rule that shows that the area has no bad point, if the leaf is right.
    pub fn closes(&self, area: &Area, leaf: &Leaf, space: &mut Workspace) -> Option<Closure> {
        match leaf {
            Leaf::Boxes(hint) => self.refute_bad_points(area, hint, space),
            Leaf::Exact(identity) => self.identity_clashes(area, identity, space).then_some(Closure::Exact),
            Leaf::Taylor(expansion) => self.models_clash(area, expansion, space).then_some(Closure::Taylor),
            Leaf::Members => self.evaluate_members(area).is_ok().then_some(Closure::Ranges),
        }
    }
}

/// The task of proving one claim. Threads can share it.
pub struct Obligation<'a> {
    checker: &'a Checker,
    /// If the claim is an existence claim. Then `checker` is its domain.
    existence: Option<&'a ExistenceChecker>,
    id: u64,
    /// How many more regions the steps have made than used up, leaves aside.
    added: AtomicU64,
    leaves: AtomicU64,
}

impl<'a> Obligation<'a> {
    pub fn new(checker: &'a Checker) -> (Self, Region) {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        let whole =
            Region { owner: id, claim: None, load: 0, aim: Aim::NoBadPoint, area: Area::whole(checker) };
        (Self { checker, existence: None, id, added: AtomicU64::new(0), leaves: AtomicU64::new(0) }, whole)
    }

    pub(super) fn of_existence(existence: &'a ExistenceChecker) -> (Self, Region) {
        let (obligation, whole) = Self::new(existence.domain());
        let aim = if existence.claim().is_unique() { Aim::OneSolution } else { Aim::SomeSolution };
        (Self { existence: Some(existence), ..obligation }, Region { aim, ..whole })
    }

    /// The claim that the region is part of. An error names the cause.
    pub fn claim_of<'r>(&'r self, region: &'r Region) -> Result<&'r Checker, &'static str> {
        // Every step starts here.
        float_mode::assert_standard();
        let is_own = region.owner == self.id;
        is_own
            .then(|| region.claim.as_deref().unwrap_or(self.checker))
            .ok_or("the region belongs to another claim")
    }

    /// Shrinks the region to its first part and returns the second. An error names the cause.
    pub fn split(&self, region: &mut Region, split: Split) -> Result<Region, &'static str> {
        self.claim_of(region)?;
        let area = region.area.split(region.claim.as_deref().unwrap_or(self.checker), split)?;
        self.added.fetch_add(1, Ordering::Relaxed);
        Ok(Region { owner: self.id, claim: region.claim.clone(), load: region.load, aim: region.aim, area })
    }

    /// Trades the region for the whole of each smaller claim. An error names the cause.
    pub fn reduce(&self, region: Region, reduction: &Reduction) -> Result<Vec<Region>, &'static str> {
        let claims =
            self.claim_of(&region)?.reduce(&region, reduction).ok_or("this step does not fit its claim")?;
        self.trade(region, claims)
    }

    /// Takes a step of an existence claim, and returns the regions that it makes. An error names the cause.
    pub fn exists(&self, region: Region, step: &exists::Step) -> Result<Vec<Region>, &'static str> {
        self.claim_of(&region)?;
        match (self.existence, region.aim, step) {
            (Some(existence), Aim::SomeSolution, exists::Step::Solution(solution)) => {
                let claims =
                    existence.claims_of(&region, solution).ok_or("this step does not fit its claim")?;
                self.trade(region, claims)
            }
            (Some(existence), Aim::OneSolution, exists::Step::Unique) => {
                let at_most_one =
                    existence.claim().at_most_one().or(Err("two copies of the claim are too large"))?;
                let some =
                    Region { aim: Aim::SomeSolution, claim: None, area: region.area.clone(), ..region };
                let mut regions = self.trade(region, vec![Checker::new(at_most_one)])?;
                self.added.fetch_add(1, Ordering::Relaxed);
                regions.insert(0, some);
                Ok(regions)
            }
            (_, Aim::OneSolution, _) => Err("a solution alone does not prove `exists unique`"),
            _ => Err("this step needs another kind of claim"),
        }
    }

    fn trade(&self, region: Region, claims: Vec<Checker>) -> Result<Vec<Region>, &'static str> {
        let load = region.load
            + claims.iter().flat_map(|claim| claim.statement.terms.list()).map(weight).sum::<usize>();
        if load > MAX_LOAD {
            return Err("the smaller claims above this step have more than 2,000,000 terms");
        }
        self.added.fetch_add(claims.len() as u64 - 1, Ordering::Relaxed);
        let whole = |claim| Region {
            owner: self.id,
            area: Area::whole(&claim),
            claim: Some(Arc::new(claim)),
            load,
            aim: Aim::NoBadPoint,
        };
        Ok(claims.into_iter().map(whole).collect())
    }

    /// Takes the region if the hint shows that it has no bad point, and else hands it back.
    #[expect(clippy::result_large_err, reason = "a box on the heap would cost an allocation per region")]
    pub fn close(&self, region: Region, hint: &Hint, space: &mut Workspace) -> Result<Closure, Region> {
        self.close_if(region, |claim, area| claim.refute_bad_points(area, hint, space))
    }

    /// The same for a leaf of any kind.
    #[expect(clippy::result_large_err, reason = "as for `close`")]
    pub fn close_by(&self, region: Region, leaf: &Leaf, space: &mut Workspace) -> Result<Closure, Region> {
        self.close_if(region, |claim, area| claim.closes(area, leaf, space))
    }

    #[expect(clippy::result_large_err, reason = "as for `close`")]
    fn close_if(
        &self,
        region: Region,
        rule: impl FnOnce(&Checker, &Area) -> Option<Closure>,
    ) -> Result<Closure, Region> {
        let closure = self.claim_of(&region).ok().and_then(|claim| rule(claim, &region)).ok_or(region)?;
        self.leaves.fetch_add(1, Ordering::Relaxed);
        Ok(closure)
    }

    /// Taking `self` means that no other thread is still at work.
    pub fn finish(self) -> Option<Proof> {
        let leaves = self.leaves.into_inner();
        let universal = || Proposition::Universal(self.checker.statement.clone());
        let claim = self.existence.map_or_else(universal, ExistenceChecker::proposition);
        (leaves == self.added.into_inner() + 1).then_some(Proof { claim, leaves })
    }
}
