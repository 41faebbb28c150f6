//! Enclosures against closed forms, on any pieces, and steps that lie.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;

use super::*;
use crate::{
    certificate::replay,
    trusted::{
        base::exact::Exact,
        checker::{Checker, evaluate, reduce::Integration},
        enclose::powi,
        language::tests::{statement, support::rounds},
    },
};

/// For x in [1/2, 1]: the ends, the integrand, and the value.
const CLOSED_FORMS: [(&str, &str, &str); 30] = [
    ("0 to x", "t^3 - t", "x^4/4 - x^2/2"),
    ("x to -1", "cos(3*t)", "-(sin(3) + sin(3*x))/3"),
    ("-x to 2*x", "|t|", "5*x^2/2"),
    ("0 to 1", "min(t, x) + max(t, 2*x)", "x - x^2/2 + 2*x"),
    ("0 to 2", "if t < x or t > 3/2 then 1 else -t", "x + 1/2 - (9/4 - x^2)/2"),
    ("0 to 3*x", "floor(t)", "max(3*x - 1, 6*x - 3)"),
    ("0 to x", "tan(t) + tanh(t)", "log(cosh(x)/cos(x))"),
    ("-1 to 1", "atan2(x, t)", "pi"),
    ("0 to x", "1/sqrt(t) + 1/cbrt(t)", "2*sqrt(x) + 3*cbrt(x)^2/2"),
    ("x to 0", "log(t)", "x - x*log(x)"),
    ("0 to 1", "t^(x - 1) + t^(1 - x)", "1/x + 1/(2 - x)"),
    ("0 to x", "1/sqrt(x^2 - t^2)", "pi/2"),
    ("0 to x", "(t*cos(t) - sin(t))/t^2", "sin(x)/x - 1"),
    ("0 to 1/2", "x/(t*log(t)^2)", "x/log(2)"),
    ("1/3 to 1", "x/sqrt(3*t - 1)", "2*sqrt(2)*x/3"),
    ("pi to pi/2", "x*cos(t)/sqrt(sin(t))", "2*x"),
    ("0 to inf", "exp(-x*t)*sin(t)", "1/(1 + x^2)"),
    ("inf to x", "1/t^2 - 1/t^3", "1/(2*x^2) - 1/x"),
    ("-inf to x", "exp(t)", "exp(x)"),
    ("inf to -inf", "exp(x*t - t^2)", "-sqrt(pi)*exp(x^2/4)"),
    ("-inf to inf", "x/cosh(t)", "pi*x"),
    ("x to inf", "1/sinh(t)", "-log(tanh(x/2))"),
    ("0 to inf", "erfc(x*t)", "1/(x*sqrt(pi))"),
    ("0 to inf", "exp(-sqrt(t))*x", "2*x"),
    ("0 to inf", "log(1 + x^2/t^2)", "pi*x"),
    ("1 to inf", "atan(t)*x/t^2", "x*(pi/4 + log(2)/2)"),
    ("1 to inf", "(t - floor(t))*x/t^2", "x*(1 - euler_gamma)"),
    ("e to inf", "x*log(log(t))/(t*log(t)^3)", "x/4"),
    ("1 to inf", "t^(-1 - x)", "1/x"),
    ("0 to x", "integral(u = t to 1, u*x)", "x^2/2 - x^4/6"),
];

fn step(rng: &mut Rng, ends: &str) -> Integration {
    let mut anchor = |end: &str| {
        let anchors = [None, Some(Anchor::Middle), Some(Anchor::Low), Some(Anchor::High)];
        anchors[rng.usize(..4)].filter(|_| !end.contains("inf"))
    };
    let (from, to) = ends.split_once(" to ").unwrap();
    let anchors = [anchor(from), anchor(to)];
    let centre = rng.choice([vec![], vec![(0, 0.75)], vec![(0, 0.5)], vec![(0, 0.75)]]).unwrap();
    Integration {
        integral: 0,
        order: rng.u32(1..7),
        bits: rng.u32(30..70),
        centre,
        anchors,
        pieces: Vec::new(),
    }
}

#[test]
fn an_enclosure_holds_the_closed_form() {
    for (ends, integrand, value) in CLOSED_FORMS {
        let closed_form =
            statement(&format!("claim \"c\" {{ for x in [0, 1]  let v = {value}  show v > 0 }}"));
        // Halving cannot isolate infinitely many jumps, so their enclosure stays wide.
        let has_endless_jumps = integrand.contains("floor") && ends.contains("inf");
        let widest = if has_endless_jumps { f64::MAX } else { 0.25 };
        let mut enclosures = 0;
        for (round, mut rng) in rounds(6).enumerate() {
            let (low, high) = if round % 2 == 0 { (0.75, 0.765625) } else { (0.5, 1.0) };
            let clauses = format!("for x in [{low}, {high}]  show integral(t = {ends}, {integrand}) > 0");
            let claim = statement(&format!("claim \"c\" {{ {clauses} }}"));
            let mut step = step(&mut rng, ends);
            // Two rounds are sure of fitting steps: a fine one, and a rough one for slow tails.
            let accuracy = [Some(9), None, Some(2)].get(round).copied().flatten();
            if accuracy.is_some() {
                (step.order, step.bits, step.centre, step.anchors) = (5, 64, vec![(0, 0.75)], [None; 2]);
            }
            let halving = match accuracy {
                Some(accuracy) => Halving::new(accuracy, 4),
                None => Halving::new(rng.u32(4..12), 2),
            };
            let pieces = Pieces::Found(halving);
            let mut quadrature = Quadrature::new(step.order, step.bits, pieces, 100_000).unwrap();
            let Some((polynomial, error)) = step.enclose(&claim, &mut quadrature) else { continue };
            enclosures += usize::from(error.to_interval().mag() < widest);
            for x in [low, high, low + (high - low) * rng.f64()] {
                let offset = point(x) - point(step.centre.first().map_or(0.0, |centre| centre.1));
                let terms = polynomial.0.iter().map(|(n, c)| c.to_interval() * powi(offset, n[0].into()));
                let enclosure = terms.fold(error.to_interval(), |sum, term| sum + term);
                let value = evaluate(&closed_form, &[Exact::try_from(x).unwrap()]).unwrap().lets[0].range;
                assert!(!enclosure.disjoint(value), "{clauses} at {x}: {enclosure:?} by {step:?}");
            }
        }
        assert!(enclosures > 0, "{integrand} from {ends} has no narrow enclosure");
    }
}

fn signs_of(integral: &str) -> Signs {
    let claim = statement(&format!("claim \"c\" {{ let v = integral(t = {integral})  show v > 0 }}"));
    let checker = Checker::new(claim);
    let tape = checker.tape();
    let node = tape.ops.iter().position(|op| matches!(op, crate::trusted::graph::Op::Integral(_))).unwrap();
    checker.values_at(&[], tape.goal_end).0[node as u32].signs
}

#[test]
fn an_integral_without_a_value_never_gets_one() {
    let plainly = [
        "-1 to 1, 1/t",
        "0 to 1, 1/(3*t - 1)",
        "-1 to 2, t/t",
        "0 to 2, 0*log(|t - 1|)",
        "-inf to inf, exp(-t^2)*t/t",
        "0 to inf, exp(-t)*(t - 1)/(t - 1)",
        "0 to 1, sqrt(t - 0.001)",
        "1 to 0, 1/t",
        "0 to 1, 1/sin(t)",
        "0 to pi/2, 1/cos(t)",
        "1 to inf, 1/t",
        "3 to inf, 1/(t*log(t))",
        "-inf to inf, t/(1 + t^2)",
        "0 to inf, exp(t)",
        "0 to inf, 1e-30",
        "log(0) to 1, 1",
    ];
    for integral in plainly {
        assert_eq!(signs_of(integral), Signs::UNDEFINED, "{integral}");
    }
    for integral in [
        "0 to 2, tan(t)",
        "1 to inf, sin(t)/t",
        "0 to 2, 1/(t^2 - 2)",
        "0 to 1, if t > 0.5 then 1/(t - 0.5) else 0",
    ] {
        assert!(signs_of(integral).meets(Signs::UNDEFINED), "{integral}");
    }
}

#[test]
fn an_integral_with_a_value_is_never_undefined() {
    let integrals = [
        "0.1 to 1, 1/sqrt(sqrt(t - 0.1))",
        "0 to 1, t^(-0.999)",
        "0 to 1, if t = 1/2 then 0 else 1/sqrt(|t - 1/2|)",
        "1 to inf, 0/t",
        "1 to inf, (sin(t)^2 + cos(t)^2 - 1)/t",
        "sqrt(2) to 2/sqrt(2), 1/(t^2 - 2)",
    ];
    for integral in integrals {
        assert!(signs_of(integral).meets(Signs::DEFINED), "{integral}");
    }
}

#[test]
fn steps_are_accepted_and_rejected() {
    let tail = "0000.....";
    let steps = [
        ("show integral(t = 0 to 1, t^2) < 0.34", "i0/3/64//--/.. 01".to_owned(), true),
        ("show integral(t = 0 to 1, t^2) < 1/3", "i0/3/64//--/.. 01".into(), false),
        ("show integral(t = 0 to 1, t^2) < 0.34", "01".into(), false),
        ("for x in (-inf, inf)  show 0*integral(t = 0 to x, 1/(1 + t^2)) < 1", "01".into(), true),
        ("for x in (-inf, inf)  show 0*integral(t = 0 to x, 1/t^2) < 1", "01".into(), false),
        ("for x in (-inf, inf)  show 0*integral(t = 0 to log(x), t) < 1", "01".into(), false),
        ("show 0*integral(t = 0 to inf, t) < 1", "01".into(), false),
        // Too few pieces, too many, no such integral, and beyond the limits.
        ("show integral(t = 0 to 1, t^2) < 0.34", "i0/3/64//--/. 01".into(), false),
        ("show integral(t = 0 to 1, t^2) < 0.34", "i0/3/64//--/... 01".into(), false),
        ("show integral(t = 0 to 1, t^2) < 0.34", "i1/3/64//--/.. 01".into(), false),
        ("show integral(t = 0 to 1, t^2) < 0.34", "i0/101/64//--/.. 01".into(), false),
        ("show integral(t = 0 to 1, t^2) < 0.34", "i0/3/64/0@1/--/.. 01".into(), false),
        (
            "show integral(t = 0 to 1, t^2) < 0.34",
            format!("i0/3/64//--/{}{} 01", "0".repeat(500), ".".repeat(502)),
            false,
        ),
        // Only the piece at an end is open.
        ("show integral(t = 0 to 1, t/t) < 2", format!("i0/3/64//--/{tail}. 01"), true),
        ("show integral(t = 0 to 1, t/t) < 2", "i0/3/64//--/.. 01".into(), false),
        ("show integral(t = -1 to 1, t/t) < 3", format!("i0/3/64//--/{tail}{tail} 01"), false),
        ("show integral(t = 1 to inf, 1/t^2) < 2", format!("i0/6/64//--/0..{tail} 01"), true),
        ("show integral(t = 1 to inf, 1/t) > 0", format!("i0/6/64//--/0..{tail} 01"), false),
        // The integrand needs a value at an anchor, and the end must not reach a divergence.
        (
            "for x in [1, 2]  show integral(t = 0 to x, (t - 3)/(t - 3)) < 3",
            format!("i0/3/64//-l/{} 01", tail.repeat(4)),
            true,
        ),
        (
            "for x in [1, 2]  show integral(t = 0 to x, (t - 1)/(t - 1)) < 3",
            format!("i0/3/64//-l/{} 01", tail.repeat(4)),
            false,
        ),
        ("for x in (0, 1]  show 0*integral(t = x to 2, 1/t) < 1", format!("i0/3/64//h-/.{tail}.. 11"), true),
        ("for x in [0, 1]  show 0*integral(t = x to 2, 1/t) < 1", format!("i0/3/64//h-/.{tail}.. 11"), false),
        ("for x in [1, inf)  show 0*integral(t = 1 to x, t) < 1", format!("i0/3/64//-l/.{tail}.. 01"), true),
        (
            "for x in [1, inf)  show integral(t = 1 to x, t) < 1e300",
            format!("i0/3/64//-l/.{tail}.. 01"),
            false,
        ),
    ];
    for (clauses, proof, is_accepted) in steps {
        let claim = Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")));
        assert_eq!(
            replay(&claim, &proof, &AtomicBool::new(false)).is_ok(),
            is_accepted,
            "{clauses} by {proof}"
        );
    }
}

#[test]
fn a_derivative_step_takes_an_integral_with_one_moving_end() {
    use crate::{
        certificate::steps::{Step, read},
        trusted::checker::Area,
    };
    let claim = Checker::new(statement("claim \"c\" { for x in [0, 1]  show x >= 0 }"));
    for (function, fits) in
        [("0,x0,ee[x0,exp]", true), ("x0,x0,2,*,ee[1,x0,/]", false), ("0,1,x0,ee[x0,x1,*]", false)]
    {
        let Ok(Step::Reduce(step)) = read(&format!("d0+;{function};0")) else { panic!("{function}") };
        assert_eq!(claim.reduce(&Area::whole(&claim), &step).is_some(), fits, "{function}");
    }
    for function in
        ["0,1,ex[x0]", "0,ee[x0]", "0,1,2,ee[x2]", "0,1,ee[x0,>]", "0,1,ee[0,1,ee[0,1,ee[0,1,ee[x0]]]]"]
    {
        assert!(read(&format!("d0+;{function};0")).is_err(), "{function}");
    }
}
