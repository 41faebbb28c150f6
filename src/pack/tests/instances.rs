//! Seeded lists of squares, largest first.

use dashu_base::SquareRoot;
use dashu_int::UBig;
use fastrand::Rng;

use crate::trusted::base::exact::Exact;

pub type Shape = fn(&mut Rng) -> Vec<f64>;

/// Each gives the proportions of a list. Together they reach every case of the proof.
pub const SHAPES: [Shape; 8] =
    [equal, few_large, geometric, many_tiny, plateaus, two_halves, four_quarters, large_and_equal];

fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

fn equal(rng: &mut Rng) -> Vec<f64> {
    vec![1.0; rng.usize(1..80)]
}

fn few_large(rng: &mut Rng) -> Vec<f64> {
    (0..rng.usize(2..10)).map(|_| between(rng, 0.3, 1.0)).collect()
}

fn geometric(rng: &mut Rng) -> Vec<f64> {
    let ratio = between(rng, 0.5, 0.99);
    (0..rng.i32(2..60)).map(|power| ratio.powi(power)).collect()
}

fn many_tiny(rng: &mut Rng) -> Vec<f64> {
    let mut sides: Vec<_> = (0..rng.usize(100..400)).map(|_| between(rng, 0.01, 0.08)).collect();
    sides.extend((0..rng.usize(0..3)).map(|_| between(rng, 0.2, 1.2)));
    sides
}

fn plateaus(rng: &mut Rng) -> Vec<f64> {
    let mut sides = vec![1.0];
    for _ in 0..rng.usize(1..6) {
        let side = sides[sides.len() - 1] * between(rng, 0.45, 1.0);
        sides.extend(vec![side; rng.usize(1..=(3.0 / side) as usize)]);
    }
    sides
}

/// Near the worst case, where Lemma 15 has no room to spare.
fn two_halves(rng: &mut Rng) -> Vec<f64> {
    vec![1.0, 1.0 - 0.1f64.powi(rng.i32(1..20))]
}

/// Near the tight case of Lemma 14: four squares of area 39/25, and two that fill the last container.
fn four_quarters(rng: &mut Rng) -> Vec<f64> {
    let (first, spread) = (between(rng, 0.39, 0.5), 0.1f64.powi(rng.i32(2..18)));
    let mut areas = vec![first];
    areas.extend([(1.56 + spread - first) / 3.0; 3]);
    areas.extend([0.02 - spread / 2.0; 2]);
    areas.into_iter().map(f64::sqrt).collect()
}

fn large_and_equal(rng: &mut Rng) -> Vec<f64> {
    let large = between(rng, 0.3, 1.26);
    let count = rng.usize(1..50);
    let mut sides = vec![((1.6 - large * large) / count as f64).sqrt(); count];
    sides.push(large);
    sides
}

/// Sides that fall in steps, gently or steeply, until their area is more than the disk's.
pub fn overflowing(rng: &mut Rng) -> Vec<Exact> {
    let (mut side, smallest) = (between(rng, 0.2, 1.265), between(rng, 0.08, 0.2));
    let (steepest, stays) = (between(rng, 0.3, 1.0), rng.f64());
    let (mut sides, mut area) = (Vec::new(), 0.0);
    while area < 3.2 {
        sides.push(Exact::from_parts(((side * 1e9) as u32).into(), 1_000_000_000u32.into()));
        area += side * side;
        if rng.f64() > stays {
            side = (side * between(rng, steepest, 1.0)).max(smallest);
        }
    }
    sides
}

/// Scales the sides to an area of 8/5 and cuts them to `digits` places. With `fill`, further squares make
/// up exactly what the cutting lost.
pub fn of_critical_area(proportions: &[f64], digits: usize, fill: bool) -> Vec<Exact> {
    let scale = UBig::from(10u8).pow(digits);
    let weights: Vec<_> = proportions.iter().map(|side| UBig::from((side * 1e18) as u128).sqr()).collect();
    let (whole, total) = (scale.sqr() * 8u8 / 5u8, weights.iter().sum::<UBig>());
    let mut sides: Vec<_> = weights.iter().map(|weight| (weight * &whole / &total).sqrt()).collect();
    let mut missing = whole - sides.iter().map(UBig::sqr).sum::<UBig>();
    while fill && !missing.is_zero() {
        sides.push(missing.sqrt());
        missing -= missing.sqrt().sqr();
    }
    sides.retain(|side| !side.is_zero());
    sides.sort_by(|a, b| b.cmp(a));
    sides.into_iter().map(|side| Exact::from_parts(side.into(), scale.clone())).collect()
}
