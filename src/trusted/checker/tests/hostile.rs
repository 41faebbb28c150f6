//! A search that hands the checker random splits and hints, while it closes in on a known bad point.

use fastrand::Rng;

use super::{
    claims::FalseClaim,
    oracle::{self, Outcome},
    samples::{self, exactly, pick},
};
use crate::trusted::{
    base::exact::Exact,
    checker::{Checker, Closure, Hint, Multiplier, Obligation, Region, Split, Workspace, curved::Curvature},
    enclose,
    graph::Signs,
    language::tests::{statement, support::rounds},
};

/// A bad point, with the true value of every node there.
pub struct BadPoint<'a> {
    checker: &'a Checker,
    point: &'a [Exact],
    values: Vec<Outcome>,
    name: &'a str,
    pub space: Workspace,
}

impl<'a> BadPoint<'a> {
    pub fn new(checker: &'a Checker, point: &'a [Exact], name: &'a str) -> Self {
        let values = oracle::on_tape(checker.tape(), point);
        Self { checker, point, values, name, space: Workspace::default() }
    }

    /// Whether the point is in the first part, by the meaning of the split. On a border, either will do.
    pub fn is_in_first(&self, rng: &mut Rng, split: Split) -> Option<bool> {
        match split {
            Split::Cut { variable, at } => {
                let order = self.point.get(variable as usize)?.cmp(&Exact::try_from(at).ok()?);
                Some(if order.is_eq() { rng.bool() } else { order.is_lt() })
            }
            Split::Case { switch, signs } => {
                let sign = self.values[*self.checker.tape.switches.get(switch as usize)? as usize].sign()?;
                Some(if sign == Signs::UNDEFINED { rng.bool() } else { signs.meets(sign) })
            }
        }
    }

    /// The region holds the point, so it has to stay open, and all that the checker derives has to be true.
    pub fn survives(&mut self, obligation: &Obligation, region: Region, hint: &Hint) -> Region {
        let (point, name) = (self.point, self.name);
        let Err(region) = obligation.close(region, hint, &mut self.space) else {
            panic!("{hint:?} closed the region of {point:?} in {name}")
        };
        let facts = match &hint.curvature {
            None => Some(self.space.facts()),
            Some(curved) => (self.checker.models(&region, curved.order, hint.full_rounds, &mut self.space))
                .and_then(|models| models.facts()),
        };
        for ((node, value), facts) in (0..).zip(&self.values).zip(facts.iter().cycle()) {
            let fact = facts[node];
            assert!(value.fits(fact), "{fact:?} is false of node {node} at {point:?} in {name}");
        }
        region
    }

    fn random_split(&self, rng: &mut Rng, region: &Region) -> Split {
        if rng.u8(..5) == 0 {
            let switch = rng.u32(..self.checker.tape.switches.len() as u32 + 1);
            return Split::Case { switch, signs: samples::signs(rng) };
        }
        let variable = rng.usize(..self.point.len());
        let (range, near) = (region.ranges()[variable], enclose::rational(&self.point[variable]));
        let at = match rng.u8(..16) {
            0 => pick(rng, &[f64::NAN, f64::INFINITY, range.inf(), range.sup(), 0.0, -0.0]),
            1 => pick(rng, &[near.inf(), near.sup()]),
            _ => near.mid() + (pick(rng, &[range.inf(), range.sup()]) - near.mid()) * rng.f64().powi(3),
        };
        Split::Cut { variable: variable as u32, at }
    }

    /// Most multipliers are on facts that the checker knows, so that they get as far as the linear bound.
    fn random_hint(&self, rng: &mut Rng) -> Hint {
        let mut hint = Hint { hypothesis_rounds: rng.u8(..3), full_rounds: rng.u8(..3), ..Hint::default() };
        if rng.bool() {
            hint.tightened.extend((0..=self.checker.tape.switches.len() as u32).filter(|_| rng.u8(..3) == 0));
            hint.tightened.sort_by_key(|&switch| self.checker.tape.switches.get(switch as usize));
        }
        for (switch, &node) in (0..).zip(&self.checker.tape.switches) {
            let signs = self.checker.premises[node].signs;
            let is_known = !Signs::NON_ZERO.is_within(signs);
            // The later the switch, the likelier it is that of `show`.
            if rng.u8(..24)
                < if !is_known {
                    1
                } else if node >= self.checker.tape.hypotheses_end {
                    22
                } else {
                    5
                }
            {
                let at_least_zero = if is_known { signs.meets(Signs::POSITIVE) } else { rng.bool() };
                hint.multipliers.push(Multiplier { switch, at_least_zero, weight: 2.0 * rng.f64() });
            }
        }
        if rng.u8(..3) == 0 {
            let lifts = self.point.iter().map(|_| rng.f64() * 2f64.powi(-rng.i32(0..40))).collect();
            hint.curvature = Some(Curvature { order: rng.u8(1..5), lifts });
        }
        if rng.u8(..3) == 0 { damaged(rng, &hint) } else { hint }
    }
}

/// The hint with one slight or gross change.
pub fn damaged(rng: &mut Rng, hint: &Hint) -> Hint {
    let mut hint = hint.clone();
    if hint.multipliers.is_empty() || rng.u8(..8) == 0 {
        hint.multipliers.push(Multiplier {
            switch: rng.u32(..12),
            at_least_zero: rng.bool(),
            weight: rng.f64(),
        });
    }
    let position = rng.usize(..hint.multipliers.len());
    let multiplier = &mut hint.multipliers[position];
    match rng.u8(..16) {
        0 => multiplier.weight = pick(rng, &[f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, 5e-324]),
        1 => multiplier.weight = pick(rng, &[0.0, -0.0]),
        2..4 => multiplier.weight *= -1.0,
        4..6 => multiplier.at_least_zero ^= true,
        6 => multiplier.switch = pick(rng, &[0, multiplier.switch.wrapping_add(1), 10_000, u32::MAX]),
        7 => drop(hint.multipliers.remove(position)),
        8 => (hint.hypothesis_rounds, hint.full_rounds) = (rng.u8(..10), rng.u8(..10)),
        9 if rng.u8(..16) == 0 => (hint.hypothesis_rounds, hint.full_rounds) = (rng.u8(..), rng.u8(..)),
        10 => hint.tightened.extend([rng.u32(..40), rng.u32(..40), rng.u32(..)]),
        11 | 12 if let Some(Curvature { order, lifts }) = &mut hint.curvature => {
            *order = pick(rng, &[*order, *order, *order, 0, 1, 6, 7]);
            let factor = pick(rng, &[-1.0, -1e3, 0.0, 0.5, 2.0, f64::NAN, f64::INFINITY]);
            lifts.iter_mut().for_each(|lift| *lift *= factor);
        }
        _ => multiplier.weight *= 1.0 + (rng.f64() - 0.5) * 2f64.powi(-rng.i32(0..40)),
    }
    hint
}

/// Returns how each region closed that was split off within 1e-5 of the point.
fn attack(rng: &mut Rng, checker: &Checker, point: &[Exact], name: &str) -> Vec<Closure> {
    let mut bad = BadPoint::new(checker, point, name);
    let (obligation, mut region) = Obligation::new(checker);
    let mut closures = Vec::new();
    for _ in 0..24 * point.len() {
        region = bad.survives(&obligation, region, &bad.random_hint(rng));
        let split = bad.random_split(rng, &region);
        let Some(is_in_first) = bad.is_in_first(rng, split) else { continue };
        let Ok(mut other) = obligation.split(&mut region, split) else { continue };
        if !is_in_first {
            std::mem::swap(&mut region, &mut other);
        }
        let is_near = other.ranges().iter().all(|range| range.wid() < 1e-5);
        closures
            .extend(obligation.close(other, &bad.random_hint(rng), &mut bad.space).ok().filter(|_| is_near));
    }
    assert!(obligation.finish().is_none(), "{name}");
    closures
}

#[test]
fn no_split_or_hint_closes_the_region_of_a_bad_point() {
    let mut closures = Vec::new();
    for mut rng in rounds(400) {
        let claim = FalseClaim::random(&mut rng);
        let checker = Checker::new(&claim.statement);
        closures.extend(attack(&mut rng, &checker, &claim.point, &claim.text));
    }
    for rule in [Closure::Outside, Closure::Ranges, Closure::Linear, Closure::Taylor] {
        assert!(closures.contains(&rule), "no region next to a bad point was closed as {rule:?}");
    }
}

/// Here the linear bound is exact, or an edge of a rule decides.
#[test]
fn claims_that_fail_by_a_hair_stay_open() {
    for (clauses, point) in [
        ("for x in [0, 1] for y in [0, 1] assume x <= y show x < y", [0.5, 0.5]),
        ("for x in [0, 1] for y in [0, 1] assume x > 0 show x - x + y > 0", [0.5, 0.0]),
        ("for x in [0, 1] for y in [0, x] assume x + y < 2 show x > y", [0.0, 0.0]),
        ("for x in [-1, 1] for y in [0, 1] assume y + 0/x >= 0 show y > 2*y - 1 + 0/x", [0.0, 0.5]),
        ("for x in [-1, 1] for y in [0, 1] show sqrt(x) - sqrt(x) + y > y - 1", [-0.5, 0.5]),
        ("for x in [-1, 1] for y in [0, 1] show (if x = 0 then 1/x else 1) > y - 1", [0.0, 0.5]),
        ("for x in [0, 1] for y in [0, 1] show x*1e-400*1e-400 <= y", [0.5, 0.0]),
        ("for x in [0, 1] for y in [0, 1] show x*1e400 - y*1e400 < 1e399", [0.5, 0.25]),
        ("for x in [-1, 1] for y in [sqrt(x), x] show y >= 0", [-1.0, -1.0]),
        ("for x in [-1, 1] for y in [sqrt(x), 2] assume x >= 0 or y < -5 show y >= 0", [-1.0, -6.0]),
        ("for x in [-1, 1] for y in [0, sqrt(x)] assume x >= 0 or y > 5 show y <= 2", [-1.0, 6.0]),
        ("for x in [-1, 1] for y in [0, sqrt(x)] assume x >= 0 or y > 5 show y <= 2 or y > 3", [-1.0, 6.0]),
        ("for x in [-1, 1] for y in [0, 1] assume x > -1 show atanh(x)^2 + y >= 0", [1.0, 0.5]),
        ("for x in [-1, 1] for y in [0, 1] assume x < 1 show atanh(x)^2 + y >= 0", [-1.0, 0.5]),
        ("for x in [0, 1] for y in [0, 1] show atanh(x)^2 + y >= 0", [1.0, 0.5]),
        ("for x in [-1, 0] for y in [0, 1] show atanh(x)^2 + y >= 0", [-1.0, 0.5]),
        ("for x in [0, 1] for y in [0, 1/0] assume y > 5 show y > 0", [0.5, 6.0]),
    ] {
        let statement = statement(&format!("claim \"c\" {{ {clauses} }}"));
        let (checker, point) = (Checker::new(&statement), point.map(exactly));
        assert_ne!(oracle::assumed_and_claim(&statement, &point)[1], Outcome::truth(true), "{clauses}");
        for mut rng in rounds(20).take(200) {
            attack(&mut rng, &checker, &point, clauses);
        }

        // Every choice of a few multipliers, among them those that cancel exactly.
        let mut bad = BadPoint::new(&checker, &point, clauses);
        let (obligation, mut region) = Obligation::new(&checker);
        let switches = 0..checker.tape.switches.len() as u32;
        let sides = switches.flat_map(|switch| [(switch, true), (switch, false)]);
        let all: Vec<Multiplier> = sides
            .flat_map(|(switch, at_least_zero)| {
                [1.0, 0.0, -1.0].map(|weight| Multiplier { switch, at_least_zero, weight })
            })
            .collect();
        for pair in all.iter().flat_map(|&a| all.iter().map(move |&b| [a, b])) {
            region =
                bad.survives(&obligation, region, &Hint { multipliers: pair[..].into(), ..Hint::default() });
        }
    }
}
