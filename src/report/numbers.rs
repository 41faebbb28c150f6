//! Numbers for people. Whatever is certified stays so when it is rounded.

pub use crate::run::rounding::{Towards, assignment, rounded};
use crate::{run::rounding::rounded_exact, trusted::base::exact};

/// Rounded down, so that only full coverage is "100%".
pub fn percent(coverage: f64) -> String {
    if coverage >= 1.0 {
        return "100%".to_owned();
    }
    let hundredths = ((coverage * 10_000.0) as u32).min(9_999);
    format!("{}.{:02}%", hundredths / 100, hundredths % 100)
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.0095 => format!("{:.1} ms", seconds * 1e3),
        ..0.9995 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.1} s"),
    }
}

/// Rounded outward.
pub fn range([low, high]: [f64; 2], digits: usize) -> String {
    let left = if low.is_finite() { '[' } else { '(' };
    let right = if high.is_finite() { ']' } else { ')' };
    format!("{left}{}, {}{right}", rounded(low, digits, Towards::Down), rounded(high, digits, Towards::Up))
}

/// The number itself if the enclosure pins it to these digits, and else its range.
pub fn enclosed(ends: [f64; 2], digits: usize) -> String {
    let low = rounded(ends[0], digits, Towards::Down);
    if low == rounded(ends[1], digits, Towards::Up) { low } else { range(ends, digits) }
}

/// The same for a sentence, where a value that is known to ten digits needs no range.
pub fn about(ends: [f64; 2]) -> String {
    let [low, high] = ends.map(|end| format!("{end:.9e}"));
    match (enclosed(ends, 12), exact::parse(&low)) {
        (pinned, _) if !pinned.contains(',') => pinned,
        (_, Ok(near)) if low == high => format!("about {}", rounded_exact(&near, 10, Towards::Down)),
        (range, _) => format!("in {range}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trusted::base::exact::Exact;

    #[test]
    fn only_full_coverage_is_a_hundred_percent() {
        let shown = [0.0, 0.123_49, 0.999_99, 1f64.next_down(), 1.0].map(percent);
        assert_eq!(shown, ["0.00%", "12.34%", "99.99%", "99.99%", "100%"]);
    }

    #[test]
    fn ranges_are_rounded_outward() {
        assert_eq!(range([0.1, 0.1], 3), "[0.1, 0.101]");
        assert_eq!(range([-1.0 / 3.0, -0.25], 3), "[-0.334, -0.25]");
        assert_eq!(range([5e-324, f64::INFINITY], 2), "[4.9e-324, inf)");
        assert_eq!(range([-9.9999e-11, 9.9999e-11], 3), "[-1e-10, 1e-10]");
        assert_eq!(range([0.0, 999.9], 3), "[0, 1000]");
        let mut random = fastrand::Rng::with_seed(1);
        for x in std::iter::repeat_with(|| f64::from_bits(random.u64(..))).filter(|x| x.is_finite()).take(500)
        {
            let [low, high] =
                [Towards::Down, Towards::Up].map(|to| exact::parse(&rounded(x, 6, to)).unwrap());
            assert!((low..=high).contains(&Exact::try_from(x).unwrap()), "{x:e}");
        }
    }

    #[test]
    fn long_numbers_stay_readable_and_say_when_they_are_not_exact() {
        assert_eq!(assignment("x", "1/3"), "x = 1/3");
        assert_eq!(assignment("x", &format!("0.{}25", "0".repeat(300))), "x = 2.5e-301");
        assert_eq!(assignment("x", &"7".repeat(2000)), "x ≈ 7.7777777777777777777e1999 (2,000 digits)");
    }
}
