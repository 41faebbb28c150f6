//! `coq/Tight.v` and `coq/Sharpen.v`.

use std::rc::Rc;

use inari::Interval;

use super::{Contradiction, Fact, Range, Region, Signs, narrow::either_side, range::range};
use crate::coq::tape::{Function, Node, Op, Symbol, Tape};

fn long(x: Range) -> Interval {
    Interval::try_from((x.low, x.high)).unwrap_or(Interval::ENTIRE)
}

/// An end that has overflowed or underflowed is dropped.
pub(super) fn short(x: Interval) -> Range {
    let end = |at: f64, none: f64| if at.is_subnormal() || at.abs() >= f64::MAX { none } else { at };
    range(end(x.inf(), f64::NEG_INFINITY), end(x.sup(), f64::INFINITY))
}

fn tight(x: Interval) -> Fact {
    short(x).into()
}

fn quotient(f: Fact, g: Fact) -> Fact {
    let (x, y) = (long(f.range), long(g.range));
    match (g.signs.zero, g.range.signs().zero) {
        (true, _) => Fact::UNKNOWN,
        (_, true) => tight(x * y.recip()),
        _ => tight(x / y),
    }
}

/// Coq multiplies in another order, so only an end that is exact is tight here.
fn power(x: Range, n: u32) -> Range {
    let base = if n.is_multiple_of(2) { x.abs() } else { x };
    let exact = |at: f64| {
        let power = short((0..n).fold(long(Range::ONE), |power, _| power * long(Range::point(at))));
        if n <= 2 || power.width() == 0.0 { power } else { Range::WHOLE }
    };
    range(exact(base.low).low, exact(base.high).high)
}

fn applied(symbol: Symbol, f: Fact) -> Fact {
    use {Function::*, Symbol::*};
    let against = |z: f64| short(long(f.range) - long(Range::point(z))).signs();
    let (one, unit) = (long(Range::ONE), range(-1.0, 1.0));
    match symbol {
        Plain(Inv) => quotient(Range::ONE.into(), f),
        Plain(Sqrt) => tight(long(f.range).sqrt()),
        Plain(Pow(n)) => power(f.range, n).into(),
        Plain(Exp) => tight(one + long(Fact::from(f.signs).settle().map_or(Range::WHOLE, |f| f.range))),
        Plain(Ln) if f.signs.is_within(Signs::POSITIVE) => against(1.0).into(),
        Plain(Sin) if against(3.0).above || against(-3.0).below => unit.into(),
        Plain(Sin) => Fact { range: unit, signs: f.signs },
        Plain(Cos) => if f.signs == Signs::ZERO { Range::ONE } else { unit }.into(),
        Plain(Atan | Asin) | Sinh | Asinh | Cbrt => f.signs.into(),
        Plain(Acos) => if against(1.0).below { Signs::NON_NEGATIVE } else { Signs::ZERO }.into(),
        Cosh => Range::ONE.at_least().into(),
        Tanh => {
            let grown = short(long(f.apply(Exp).range.square()) + one);
            tight(one - long(short(long(Range::TWO) / long(grown))))
        }
        Segment => Signs::NON_NEGATIVE.into(),
        Plain(_) => Fact::UNKNOWN,
    }
}

impl Region {
    pub fn sharpen(&mut self, tape: &Tape) -> Result<(), Contradiction> {
        let watched = Rc::clone(&self.watched);
        watched.iter().try_for_each(|&node| self.ahead(tape, node))?;
        self.hand_all_down(tape)?;
        for &node in watched.iter().rev() {
            let demands = self.demands(tape, node).into_iter().chain(self.tight_demands(tape, node));
            demands.into_iter().try_for_each(|(node, fact)| self.learn(tape, node, fact, 0))?;
        }
        watched.iter().try_for_each(|&node| self.ahead(tape, node))
    }

    fn ahead(&mut self, tape: &Tape, node: Node) -> Result<(), Contradiction> {
        let at = |node| long(self.range(node));
        let fact = match (tape.call(node, |_| true), tape.op(node)) {
            (Some((symbol, a)), _) => applied(symbol, self.fact(a)),
            (_, Op::Add(a, b)) => tight(at(a) + at(b)),
            (_, Op::Sub(a, b)) => tight(at(a) - at(b)),
            (_, Op::Mul(a, b)) => tight(at(a) * at(b)),
            (_, Op::Div(a, b)) => quotient(self.fact(a), self.fact(b)),
            _ => Fact::UNKNOWN,
        };
        self.learn(tape, node, self.image(tape, node).meet(fact), 0)
    }

    fn tight_demands(&self, tape: &Tape, node: Node) -> Vec<(Node, Fact)> {
        use Function::{Exp, Ln, Pow, Sqrt};
        let (f, at) = (self.fact(node), |node| long(self.range(node)));
        let undone = |inverse| applied(Symbol::Plain(inverse), f);
        match tape.op(node) {
            Op::Add(a, b) => vec![(a, tight(at(node) - at(b))), (b, tight(at(node) - at(a)))],
            Op::Sub(a, b) => vec![(a, tight(at(node) + at(b))), (b, tight(at(a) - at(node)))],
            Op::Mul(a, b) => vec![(a, quotient(f, self.fact(b))), (b, quotient(f, self.fact(a)))],
            Op::Div(a, b) if !self.signs(b).zero => {
                vec![(a, tight(at(node) * at(b))), (b, quotient(self.fact(a), f))]
            }
            Op::Apply(Pow(2), a) => vec![(a, either_side(undone(Sqrt), self.fact(a)))],
            Op::Apply(Sqrt, a) if !self.signs(a).below => vec![(a, undone(Pow(2)))],
            Op::Apply(Exp, a) => vec![(a, undone(Ln))],
            Op::Apply(Ln, a) if self.signs(a).is_within(Signs::POSITIVE) => vec![(a, undone(Exp))],
            _ => Vec::new(),
        }
    }
}
