//! Where in a range to sample, to centre a model, and to cut.

use inari::Interval;

/// The width, in units of the numbers' size where that is over 1.
pub fn breadth(range: Interval) -> f64 {
    if range.is_common_interval() { range.wid().min(f64::MAX) / range.mag().max(1.0) } else { 2.0 }
}

/// `share` says how far along each side.
pub fn point_in(ranges: &[Interval], mut share: impl FnMut() -> f64) -> Vec<f64> {
    let along = |range: &Interval| {
        let share = share();
        match range.is_common_interval() {
            true => (range.inf() * (1.0 - share) + range.sup() * share).clamp(range.inf(), range.sup()),
            false if range.is_entire() => share,
            false => cutting_point(*range) * (1.0 + share),
        }
    };
    ranges.iter().map(along).collect()
}

/// A point that is unlikely to be special.
pub fn ordinary_point(ranges: &[Interval]) -> Vec<f64> {
    let mut turn = 0.0;
    point_in(ranges, || {
        turn += 0.413_771;
        0.3 + f64::fract(turn) * 0.4
    })
}

/// A number with few binary digits, within one of so many parts of the range from its middle.
pub fn short_middle(range: Interval, parts: f64) -> f64 {
    let unit = libm::exp2(libm::log2(range.wid() / parts).floor());
    Some((range.mid() / unit).round() * unit + 0.0)
        .filter(|&short| range.contains(short))
        .unwrap_or(range.mid())
}

pub fn spans_powers(range: Interval) -> bool {
    range.mig() > 0.0 && range.mag() > 8.0 * range.mig()
}

/// Functions tend to be singular at 0, so a range over many powers of two is cut by its exponents.
pub fn cutting_point(range: Interval) -> f64 {
    let (near, far) = (range.mig(), range.mag());
    let side = if range.sup() > -range.inf() { 1.0 } else { -1.0 };
    match range.is_common_interval() {
        false => side * (4.0 * near).max(1.0),
        true if spans_powers(range) => {
            side * libm::exp2(((libm::log2(near) + libm::log2(far)) / 2.0).round())
        }
        true => short_middle(range, 8.0),
    }
}
