//! The search composes: a verdict depends neither on how a range is cut, nor on the coordinate.

use fastrand::Rng;

use crate::{
    search::{Control, Finding, Settings, prove},
    trusted::language::tests::{statement, support::rounds},
};

/// True claims in `x`, with the ends of its range. Most are hard at two places, and in different ways.
const CLAIMS: [(f64, f64, &str); 8] = [
    (0.0, 1.0, "x*(1 - x) <= sin(pi*x)/pi"),
    (1.0, 3.0, "log(x) >= 2*(x - 1)/(x + 1)"),
    (0.0, 8.0, "log(1 + x) <= 0.8047424*sqrt(x)"),
    (0.0, 1.0, "x*pi/4 <= atan(x) <= x"),
    (-1.0, 1.0, "x^2/2 - x^4/24 <= 1 - cos(x)"),
    (0.0, 2.0, "exp(x) >= 1 + x + x^2/2 and x*exp(1 - x) <= 1"),
    (0.0, 2.0, "floor(x) + floor(x + 1/2) = floor(2*x)"),
    (0.0, 2.0, "exp(x - floor(x)) >= 1 + x - floor(x)"),
];

/// `Some(true)` for a proof, and `Some(false)` for a witness.
fn verdict(clauses: &str) -> Option<bool> {
    let settings = Settings { max_boxes: 20_000, timeout: std::time::Duration::MAX, ..Settings::default() };
    let claim = statement(&format!("claim \"c\" {{ {clauses} }}"));
    match prove(&claim.into(), &settings, &Control::NONE).unwrap().finding {
        Finding::Proved(_) => Some(true),
        Finding::Fails(_) => Some(false),
        Finding::Unknown(_) => None,
    }
}

/// Each claim in turn, with random numbers of its own.
fn each_claim() -> impl Iterator<Item = (Rng, (f64, f64, &'static str))> {
    rounds(CLAIMS.len() as _).zip(CLAIMS.into_iter().cycle())
}

#[test]
fn where_the_parts_are_proved_the_whole_is() {
    for (mut rng, (low, high, show)) in each_claim() {
        let cut = format!("{:.3}", low + (high - low) * rng.f64());
        for range in [format!("[{low}, {cut}]"), format!("[{cut}, {high}]"), format!("[{low}, {high}]")] {
            assert_eq!(verdict(&format!("for x in {range} show {show}")), Some(true), "{show} on {range}");
        }
    }
}

#[test]
fn stretching_shifting_and_mirroring_change_no_verdict() {
    for (mut rng, (low, high, show)) in each_claim() {
        let stretch = format!("{}e{}", rng.u32(1..10), rng.i32(-4..=4));
        let shift = format!("({}/7)", rng.i32(-700..700));
        let (sign, ends) = if rng.bool() { ("-", [high, low]) } else { ("", [low, high]) };
        let [first, last] = ends.map(|end| format!("({end} - {shift})/({sign}{stretch})"));
        let head = format!("for u in [{first}, {last}] let x = {sign}{stretch}*u + {shift}");
        assert_eq!(verdict(&format!("{head} show {show}")), Some(true), "{head} show {show}");
        let twin = format!("{head} show ({show}) and x < {high}");
        assert_eq!(verdict(&twin), Some(false), "{twin}");
    }
}
