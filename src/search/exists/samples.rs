//! Points of the parameters in an area, at which a guess is tested before it is put to the checker.

use fastrand::Rng;

use crate::{
    search::{
        evaluate::{FloatPoint, functions::Range},
        numeric::fractions::{float, simplest_in},
        room::inner,
    },
    trusted::{
        base::exact::Exact,
        checker::{Area, Checker},
    },
};

/// How many random points join the centre, the simplest point and the corners. More are drawn if they are not feasible.
const RANDOM: usize = 8;
const DRAWS: usize = 120;
const MAX_CORNERS: usize = 16;

/// Those that seem to meet the domain's hypotheses, the most central first.
pub fn feasible(domain: &Checker, area: &Area) -> Vec<Vec<f64>> {
    let sides = area.ranges()[..domain.tape().variables()].iter();
    let sides: Vec<Range> = sides.map(|range| [range.inf(), range.sup()]).collect();
    let (mut floats, mut random) = (FloatPoint::new(domain), Rng::with_seed(0));
    let mut found: Vec<Vec<f64>> = Vec::new();
    let mut offer = |point: Vec<f64>| {
        // A variable may be assumed to be whole.
        let whole = point.iter().map(|x| x.round()).collect();
        for mut point in [point, whole] {
            let is_feasible = floats.assume(&mut point) > 0.0;
            if is_feasible && point.iter().zip(&sides).all(|(x, [low, high])| low <= x && x <= high) {
                found.extend((!found.contains(&point)).then_some(point));
                break;
            }
        }
        found.len()
    };
    offer(sides.iter().map(|&side| inner(side)).collect());
    let mut count = offer(sides.iter().map(|&side| simplest_in(side)).collect());
    // The points beside the corners stand in for those that an open end leaves out.
    for inset in [0.0, 1e-6] {
        for corner in 0..(1usize << sides.len().min(20)).min(MAX_CORNERS) {
            let pattern = if 1 << sides.len().min(20) > MAX_CORNERS { random.usize(..) } else { corner };
            let is_upper = |at: usize| pattern.rotate_right(at as u32) & 1 == 1;
            let share = |at: usize| if is_upper(at) { 1.0 - inset } else { inset };
            count = offer(sides.iter().enumerate().map(|(at, &side)| along(side, share(at))).collect());
        }
    }
    for _ in 0..DRAWS {
        if offer(sides.iter().map(|&side| along(side, random.f64())).collect()) >= count + RANDOM {
            break;
        }
    }
    found
}

/// The point at this share of a range. An infinite side is crossed by orders of magnitude, up to about a million.
pub fn along([low, high]: Range, share: f64) -> f64 {
    let stretch = |share: f64| libm::expm1(14.0 * share.powi(3)) + 3.0 * share;
    match (low.is_finite(), high.is_finite()) {
        (true, true) if share == 1.0 => high,
        (true, true) => low + share * (high - low),
        (true, false) => low + stretch(share) * (1.0 + low.abs()),
        (false, true) => high - stretch(1.0 - share) * (1.0 + high.abs()),
        (false, false) => stretch((2.0 * share - 1.0).abs()).copysign(share - 0.5),
    }
}

pub fn floats(point: &[Exact]) -> Vec<f64> {
    point.iter().map(float).collect()
}
