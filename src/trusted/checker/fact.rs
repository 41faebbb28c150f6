//! What is known of the nodes at the bad points of a region.

use std::ops::Index;

use inari::{Interval, const_interval};

pub use crate::trusted::enclose::{NON_NEGATIVE, ONE, ZERO};
use crate::trusted::graph::{Node, Signs, Switch};

pub const NON_POSITIVE: Interval = const_interval!(f64::NEG_INFINITY, 0.0);

/// The number itself, or all numbers if it is infinite or NaN.
pub fn point(x: f64) -> Interval {
    Interval::try_from((x, x)).unwrap_or(Interval::ENTIRE)
}

/// The region has no bad point.
#[derive(Debug)]
pub struct Contradiction;

pub type Step = Result<(), Contradiction>;

/// A node has one of these signs, where "undefined" counts as a sign. If it is defined, it is in the range.
///
/// The signs know what a closed range cannot, such as `x > 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fact {
    pub range: Interval,
    pub signs: Signs,
}

impl Fact {
    pub const UNKNOWN: Self = Self { range: Interval::ENTIRE, signs: Signs::ANY };

    /// Both hold, so each may cut the other.
    #[inline(always)]
    pub fn new(range: Interval, signs: Signs) -> Self {
        let (low, high) = (range.inf(), range.sup());
        let in_range = Signs::NEGATIVE.when(low < 0.0)
            | Signs::ZERO.when(low <= 0.0 && 0.0 <= high)
            | Signs::POSITIVE.when(0.0 < high);
        let signs = signs & (in_range | Signs::UNDEFINED);
        if in_range.is_within(signs) {
            return Self { range, signs };
        }
        let allowed = match (signs.meets(Signs::NEGATIVE), signs.meets(Signs::POSITIVE)) {
            (true, true) => Interval::ENTIRE,
            (true, false) => NON_POSITIVE,
            (false, true) => NON_NEGATIVE,
            (false, false) if signs.meets(Signs::ZERO) => ZERO,
            (false, false) => Interval::EMPTY,
        };
        Self { range: range.intersection(allowed), signs }
    }

    pub fn defined(range: Interval) -> Self {
        Self::new(range, Signs::DEFINED)
    }

    pub fn with_signs(signs: Signs) -> Self {
        Self::new(Interval::ENTIRE, signs)
    }

    pub fn is_defined(self) -> bool {
        !self.signs.meets(Signs::UNDEFINED)
    }

    pub fn and(self, other: Self) -> Self {
        Self::new(self.range.intersection(other.range), self.signs & other.signs)
    }

    pub fn or(self, other: Self) -> Self {
        Self { range: self.range.convex_hull(other.range), signs: self.signs | other.signs }
    }

    #[inline(always)]
    fn implies(self, other: Self) -> bool {
        self.signs.is_within(other.signs) && self.range.subset(other.range)
    }
}

/// A fact for each node.
#[derive(Clone, Default)]
pub struct Facts {
    facts: Vec<Fact>,
    /// Whether a node's fact says more than its arguments' do. Narrowing the others would gain nothing.
    has_news: Vec<bool>,
}

impl Facts {
    pub(super) fn unknown(nodes: usize) -> Self {
        Self { facts: vec![Fact::UNKNOWN; nodes], has_news: vec![false; nodes] }
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.facts.clone_from(&other.facts);
        self.has_news.clone_from(&other.has_news);
    }

    /// Adds a fact that follows from the node's arguments.
    #[inline(always)]
    pub(super) fn derive(&mut self, node: Node, fact: Fact) -> Step {
        let known = &mut self.facts[node as usize];
        // A fact that leaves all signs open is not worth keeping.
        let has_news = known.signs != Signs::ANY && !fact.implies(*known);
        self.has_news[node as usize] = has_news;
        *known = if has_news { known.and(fact) } else { fact };
        if known.signs == Signs::NONE { Err(Contradiction) } else { Ok(()) }
    }

    /// Adds a fact from anywhere else.
    pub(super) fn restrict(&mut self, node: Node, fact: Fact) -> Step {
        let known = &mut self.facts[node as usize];
        if !known.implies(fact) {
            *known = known.and(fact);
            self.has_news[node as usize] = true;
        }
        if known.signs == Signs::NONE { Err(Contradiction) } else { Ok(()) }
    }

    pub(super) fn has_news(&self, node: Node) -> bool {
        self.has_news[node as usize]
    }

    /// Which of `a` and `b` is at least the other wherever both are defined, and then the other.
    #[inline(always)]
    pub(super) fn greater_and_lesser(&self, a: Node, b: Node, switch: Switch) -> Option<(Node, Node)> {
        let signs = self[switch.node].signs.mirrored_if(switch.mirrored);
        if !signs.meets(Signs::NEGATIVE) || self[a].range.inf() >= self[b].range.sup() {
            Some((a, b))
        } else if !signs.meets(Signs::POSITIVE) || self[b].range.inf() >= self[a].range.sup() {
            Some((b, a))
        } else {
            None
        }
    }
}

impl Index<Node> for Facts {
    type Output = Fact;
    fn index(&self, node: Node) -> &Fact {
        &self.facts[node as usize]
    }
}

/// The signs of a sum of defined numbers. It has a sign only if a term has, and is 0 only if the terms are
/// both 0 or opposed.
pub fn sum_signs(a: Signs, b: Signs) -> Signs {
    ((a | b) & Signs::NON_ZERO) | Signs::ZERO.when((a - Signs::UNDEFINED).meets(b.mirrored()))
}

/// The signs of a product of defined numbers.
pub fn product_signs(a: Signs, b: Signs) -> Signs {
    let non_zero = a & Signs::NON_ZERO;
    Signs::POSITIVE.when(non_zero.meets(b))
        | Signs::NEGATIVE.when(non_zero.meets(b.mirrored()))
        | ((a | b) & Signs::ZERO)
}

/// The signs of the lesser of two defined numbers, which is the lesser of their signs.
pub fn min_signs(a: Signs, b: Signs) -> Signs {
    let both = |signs| a.meets(signs) && b.meets(signs);
    ((a | b) & Signs::NEGATIVE)
        | ((a | b) & Signs::ZERO).when(both(Signs::NON_NEGATIVE))
        | Signs::POSITIVE.when(both(Signs::POSITIVE))
}

/// Kleene's `and` is the lesser of two values in the order false, undefined, true.
pub fn and_truth(a: Signs, b: Signs) -> Signs {
    let both = |signs| a.meets(signs) && b.meets(signs);
    ((a | b) & Signs::FALSE)
        | ((a | b) & Signs::UNDEFINED).when(both(Signs::TRUE | Signs::UNDEFINED))
        | Signs::TRUE.when(both(Signs::TRUE))
}

/// De Morgan's law holds in Kleene's logic.
pub fn or_truth(a: Signs, b: Signs) -> Signs {
    and_truth(a.mirrored(), b.mirrored()).mirrored()
}

/// Whether a number with one of `signs` has one of `wanted`.
pub fn test_truth(signs: Signs, wanted: Signs) -> Signs {
    Signs::TRUE.when(signs.meets(wanted))
        | Signs::FALSE.when(signs.meets(Signs::DEFINED - wanted))
        | (signs & Signs::UNDEFINED)
}
