//! A sum of constants that is too long to unroll. To the rules it is one constant, like π.

use std::{
    hash::{Hash, Hasher},
    sync::{Arc, OnceLock, atomic::AtomicBool},
};

use inari::Interval;

use super::{Integrand, Number, Signs, Term, Terms};
use crate::trusted::{
    base::{Place, Result},
    enclose::precise::Precise,
};

/// It has a value if each of its terms has one.
#[derive(Debug)]
pub struct LongSum {
    /// A function of the index alone.
    pub summand: Arc<Integrand>,
    /// The first and the last index.
    pub ends: [i64; 2],
    pub(in crate::trusted) known: Known,
}

/// What the checker has worked out. All claims that are made from one share it.
#[derive(Debug, Default)]
pub(in crate::trusted) struct Known {
    pub in_floats: OnceLock<(Interval, Signs)>,
    pub precisely: OnceLock<Option<Precise>>,
    /// Whether the last try was stopped, so that no other should start unasked.
    pub is_abandoned: AtomicBool,
}

impl LongSum {
    pub fn new(summand: Arc<Integrand>, ends: [i64; 2]) -> Arc<Self> {
        Arc::new(Self { summand, ends, known: Known::default() })
    }

    pub fn length(&self) -> u64 {
        self.ends[1].abs_diff(self.ends[0]) + 1
    }
}

impl PartialEq for LongSum {
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends && self.summand == other.summand
    }
}

impl Eq for LongSum {}

impl Hash for LongSum {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.ends, &self.summand).hash(state);
    }
}

impl Terms {
    pub fn long_sum(&mut self, sum: &Arc<LongSum>, place: &Place) -> Result<Number> {
        self.placed(Term::Sum(sum.clone()), place)
    }

    pub fn long_sums(&self) -> impl Iterator<Item = &Arc<LongSum>> {
        self.list().iter().filter_map(|term| if let Term::Sum(sum) = term { Some(sum) } else { None })
    }
}
