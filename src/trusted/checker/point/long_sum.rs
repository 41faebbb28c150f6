//! The value of a long sum: each term is enclosed at its index, and the enclosures are added.
//!
//! Halves are added to halves, so the rounding errors grow only as the logarithm of the length.

use std::sync::atomic::Ordering;

use inari::Interval;

use super::{Location, Values, is_known};
use crate::trusted::{
    base::{Source, exact::Exact},
    checker::{Checker, Fact, Facts, fact::point},
    enclose::precise::Precise,
    graph::{Function, LongSum, Node, Op, Signs, Statement, Tape, Terms, Variable},
};

/// The precisions for a term that floats leave open. The first stands for exact fractions alone.
const RETRIES: [u32; 3] = [0, 128, 384];
/// Terms between two questions whether to stop.
const STRETCH: i64 = 64;
const PRECISE_BITS: u32 = 192;
/// The most terms times operations in that precision, which cannot be interrupted. A function counts 64 times.
const PRECISE_WORK: u64 = 1_000_000;

impl Terms {
    /// Works out the long sums. One that is stopped counts as unknown until this is called again.
    pub fn add_up_long_sums(&self, must_stop: &dyn Fn() -> bool) {
        for sum in self.long_sums() {
            sum.summand.terms.add_up_long_sums(must_stop);
            sum.known.is_abandoned.store(sum.add_up(must_stop).is_none(), Ordering::Relaxed);
        }
    }
}

impl LongSum {
    pub fn fact(&self) -> Fact {
        let is_abandoned = self.known.is_abandoned.load(Ordering::Relaxed);
        self.add_up(&|| is_abandoned).unwrap_or(Fact::UNKNOWN)
    }

    /// An enclosure with more digits, if the sum surely has a value and is short enough.
    pub fn precise(&self) -> Option<&Precise> {
        if !self.fact().is_defined() {
            return None;
        }
        self.known.precisely.get_or_init(|| Summand::new(self)?.precise_total(self)).as_ref()
    }

    fn add_up(&self, must_stop: &dyn Fn() -> bool) -> Option<Fact> {
        if let Some(&(range, signs)) = self.known.in_floats.get() {
            return Some(Fact { range, signs });
        }
        if must_stop() {
            return None;
        }
        let total = Summand::new(self)?.total(self.ends, must_stop)?;
        let _ = self.known.in_floats.set((total.range, total.signs));
        Some(total)
    }
}

struct Summand {
    checker: Checker,
    node: Node,
    /// The comparisons and floors. Floats may leave them open where exact fractions do not.
    jumps: Vec<Node>,
    blank: Facts,
    facts: Facts,
}

impl Summand {
    fn new(sum: &LongSum) -> Option<Self> {
        let body = sum.summand.body;
        let place = Source::new("a sum", "").place(0..0);
        let index = Variable { name: String::new(), place: place.clone(), range: [None; 2], is_index: false };
        let statement = Statement::of_number(sum.summand.terms.clone(), body, vec![index], &place).ok()?;
        let checker = Checker::without_box(Tape::with_values(&statement, &[body.into()]), statement.into());
        let node = checker.tape.values[0];
        let jumps =
            |&node: &Node| matches!(checker.tape.op(node), Op::Test(..) | Op::Apply(Function::Floor, _));
        let jumps = (0..=node).filter(jumps).collect();
        let blank = Facts::unknown(checker.tape.ops.len());
        Some(Self { checker, node, jumps, facts: blank.clone(), blank })
    }

    /// `None` if it is stopped.
    fn total(&mut self, [first, last]: [i64; 2], must_stop: &dyn Fn() -> bool) -> Option<Fact> {
        if first == last {
            return (first % STRETCH != 0 || !must_stop()).then(|| self.term(first));
        }
        let middle = first + (last - first) / 2;
        let lower = self.total([first, middle], must_stop)?;
        let upper = self.total([middle + 1, last], must_stop)?;
        // A term without a value has an empty range, and then so has the sum.
        let undefined = (lower.signs | upper.signs) & Signs::UNDEFINED;
        Some(Fact::new(lower.range + upper.range, Signs::DEFINED | undefined))
    }

    fn term(&mut self, index: i64) -> Fact {
        // A larger index may be no float.
        if index.unsigned_abs() <= 1 << 53 {
            self.facts.copy_from(&self.blank);
            // Nothing is assumed but the index, so nothing can be contradicted.
            let _ = self.facts.restrict(0, Fact::defined(point(index as f64)));
            let _ = self.checker.forward(&mut self.facts, 1..self.node + 1);
            if self.is_settled(&self.facts) {
                return self.facts[self.node];
            }
        }
        let mut fact = Fact::UNKNOWN;
        for bits in RETRIES {
            let facts = self.values(index, bits).facts;
            fact = facts[self.node];
            if self.is_settled(&facts) {
                break;
            }
        }
        fact
    }

    /// Whether more precision would only gain digits.
    fn is_settled(&self, facts: &Facts) -> bool {
        let is_decided = |&node: &Node| match self.checker.tape.op(node) {
            Op::Test(..) => is_known(facts[node].signs),
            _ => facts[node].range.is_singleton() || facts[node].range == Interval::EMPTY,
        };
        let term = facts[self.node];
        let is_finite = term.is_defined() && term.range.is_common_interval();
        term.signs == Signs::UNDEFINED || (is_finite && self.jumps.iter().all(is_decided))
    }

    fn values(&self, index: i64, bits: u32) -> Values {
        self.checker.values_in_box(&Location::from(&[Exact::from(index)][..]), self.node + 1, bits)
    }

    /// Each term has a value.
    fn precise_total(&self, sum: &LongSum) -> Option<Precise> {
        if sum.length().saturating_mul(self.checker.precise_work()) > PRECISE_WORK {
            return None;
        }
        let mut total = Precise::whole(0, PRECISE_BITS);
        for index in sum.ends[0]..=sum.ends[1] {
            let location = Location::from(&[Exact::from(index)][..]);
            let values = self.checker.values(&location, self.node + 1, PRECISE_BITS, None);
            total = &total + &values.precise[self.node as usize];
        }
        Some(total)
    }
}
