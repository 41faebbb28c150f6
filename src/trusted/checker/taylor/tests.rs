use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use inari::Interval;

use super::*;
use crate::{
    certificate::replay,
    trusted::{
        base::exact::Exact,
        checker::{
            Split,
            tests::{claims::FalseClaim, oracle},
        },
        enclose::{self, precise::Precise},
        language::tests::{statement, support::rounds},
    },
};

fn claim(body: &str) -> Checker {
    Checker::new(statement(&format!("claim \"a\" {{ {body} }}")))
}

/// In a proof, `*` stands for all the switches.
fn accepts(body: &str, proof: &str) -> bool {
    let checker = claim(body);
    let all: Vec<String> = (0..checker.tape.switches.len()).map(|switch| switch.to_string()).collect();
    replay(&checker, &proof.replace('*', &all.join(",")), &AtomicBool::new(false)).is_ok()
}

/// The greatest error, at x = 1, is 0.21828…
const EXP: &str = "for x in [0, 1] show abs(exp(x) - 1 - x - x^2/2) <=";

#[test]
fn a_step_proves_a_claim_and_not_its_false_neighbour() {
    let ratio = "(x - x^3/6)/sin(x)";
    for (start, holds, fails, step) in [
        (EXP, "0.21828183", "0.21828182", "t14/64/0@0.5/*/0.0.."),
        ("show 262537412640768744 - exp(pi*sqrt(163)) <", "7.4993e-13", "7.4992e-13", "t0/160//*/."),
        ("show abs(tan(10^30)) <", "0.091", "0.09", "t0/128//*/."),
        ("show 0*tan(pi/2 +", "1e-30) < 1", "0) < 1", "t0/128//*/."),
        ("show exp(-1000) <", "5.08e-435", "5.07e-435", "t0/64//*/."),
        ("for x in [0, 1] show sin(x)^2 + cos(x)^2 <", "1 + 1e-30", "1", "t30/128/0@0.5/*/."),
        (
            "for x in [0, 1] show sin(x)^2 + cos(x)^2",
            "> 1 - 1e-30",
            "> 1 - 1e-30 and x < 1",
            "t30/128/0@0.5/*/.",
        ),
        // Sides that touch at the centre.
        ("for x in [0, 1] show sin(x)", "<= x", "< x", "t5/64/0@0/*/."),
        ("for x in [0, 1] show sin(x) < x", "or x = 0", "or x = 1", "t5/64/0@0/*/."),
        ("for x in [-1, 1] show", "x*sin(x) <= x^2", "sin(x) <= x", "t7/64/0@0/*/0.."),
        // A model does not make its node defined.
        (&format!("for x in [0, 0.01] show abs({ratio} - 1) < 1e-10"), "or x = 0", "", "t8/96/0@0/*/."),
        ("for x in [0, 1] show sin(x)^2 + cos(x)^2 + 0*log(x +", "1) < 2", "0) < 2", "t9/64/0@0.5/*/."),
        // The variable that is not expanded counts with its whole range.
        (
            "for x in [0, 1] for d in [-1e-20, 1e-20] show (1 + d)*exp(x)*exp(-x) - 1 <",
            "4e-20",
            "0.99e-20",
            "t25/128/0@0.5/*/.",
        ),
        (
            "for x in [0, 1] for y in [0, 1] show exp(x + y) - exp(x)*exp(y) + 1e-9*x*y <",
            "1.01e-9",
            "0.99e-9",
            "t16/96/0@0.5,1@0.5/*/0.1..",
        ),
    ] {
        assert!(accepts(&format!("{start} {holds}"), step), "{start} {holds}");
        assert!(!accepts(&format!("{start} {fails}"), step), "{start} {fails}");
    }
}

#[test]
fn a_step_that_is_too_weak_malformed_or_over_a_limit_is_rejected() {
    let body = format!("{EXP} 0.22");
    // The example of docs/certificate/taylor.md.
    assert!(accepts(&body, "t9/64/0@0.5/3/0.."));
    for step in [
        "t1/64/0@0.5/*/0..",
        "t9/8/0@0.5/*/0..",
        "t9/64/0@1e300/*/0..",
        "t9/64//*/.",
        "t9/64/0@0.5/0/0..",
        // The pieces are no tree.
        "t9/64/0@0.5/*/",
        "t9/64/0@0.5/*/0.",
        "t9/64/0@0.5/*/0...",
        "t9/64/0@0.5/*/1..",
        "t9/64/1@0.5/*/0..",
        "t9/64/0@0.5/*,99/0..",
        "t101/64/0@0.5/*/0..",
        "t9/4097/0@0.5/*/0..",
        "t9/0/0@0.5/*/0..",
        "t9/64/0@0.5,0@0.5,0@0.5,0@0.5/*/0..",
    ] {
        assert!(!accepts(&body, step), "{step}");
    }
    let dense =
        "for x in [0, 1] for y in [0, 1] for z in [0, 1] show exp(x + y + z) < 1 + exp(x)*exp(y)*exp(z)";
    assert!(accepts(dense, "t9/64/0@0.5,1@0.5,2@0.5/*/."));
    assert!(!accepts(dense, "t100/4096/0@0.5,1@0.5,2@0.5/*/."));
}

/// Each is smooth for x from 0.25 to 0.75, and y from 1 to 2.
const SMOOTH: &str = "exp(x) log(x) sqrt(x) cbrt(x) cbrt(-x) sin(3*x) cos(3*x) tan(x) asin(x) acos(x) atan(2*x) \
    sinh(x) cosh(x) tanh(x) asinh(2*x) acosh(1+x) atanh(x) segment(x) x^7 1/x pi*x-x^2 exp(sin(x))/(1+x^2) \
    atan2(x,1) atan2(1,x-0.5) atan2(-1,-x) abs(x-1) abs(x)*x min(x,x+1) max(x^2,1-x/9) floor(x)+x sin(x)/x \
    log(x+y)*y x/y";
const ROUGH: &str = "abs(x-0.5)*x min(x,0.9-x)*x max(x,1.1-x)*x floor(4*x)*x \
    segment(2*x) sqrt(x-0.5) cbrt(x-0.5) 1/(x-0.5) tan(3*x) asin(2*x) log(x-0.4) atan2(x-0.5,-1) atan2(x-0.5,y-1.5) \
    sin(x-0.5)/(x-0.5) x/(x-0.5) (x-0.5)^3/(1-cos(x-0.5)) (x-0.5)*(y-1.5)";
const BRANCHING: [&str; 3] =
    ["(if x < 0.5 then x else 2)*x", "(if x < 1 then x else 2)*x", "(if x > 1 then x else 2)*x"];

/// The piece that holds the point after so many halvings.
fn piece_at(models: &Models, point: &[Exact], halvings: usize) -> Piece {
    let (mut piece, mut offsets) = (models.whole().unwrap(), models.ring.offsets.clone());
    for side in (0..offsets.len()).cycle().take(halvings) {
        let [low, high] = offsets[side].with_bits(300).each_end();
        let (middle, (x, centre)) = ((&low + &high).scaled(-1), &models.centre[side]);
        let beyond = &(&Precise::from_exact(&point[*x as usize], 300) - centre) - &middle;
        let is_upper = beyond.signs() == Signs::POSITIVE;
        offsets[side] = middle.hull(if is_upper { &high } else { &low });
        piece = models.halves(&piece, side).unwrap()[usize::from(is_upper)].clone();
    }
    piece
}

/// Checks every model at a bad point, and returns the greatest width that one has there.
fn width_at(models: &Models, point: &[Exact], halvings: usize) -> f64 {
    let (values, id) = (oracle::on_tape(&models.checker.tape, point), &models.checker.statement.id);
    let piece = piece_at(models, point, halvings);
    assert!(!models.excludes(&piece), "{id} at {point:?}");
    for (&node, patches) in models.named.iter().zip(&piece) {
        let fact = models.fact(node, patches).and(models.facts[node]);
        assert!(values[node as usize].fits(fact), "{fact:?} is false of node {node} of {id} at {point:?}");
    }
    let offset = |(x, at): &(Node, Precise)| &Precise::from_exact(&point[*x as usize], 200) - at;
    let here: Vec<Precise> = models.centre.iter().map(offset).collect();
    let mut widest: f64 = 0.0;
    for (&node, model) in &models.of {
        let term = |(monomial, c): (&polynomial::Monomial, &Precise)| {
            here.iter().zip(monomial).fold(c.clone(), |term, (t, &n)| &term * &t.power(n.into()))
        };
        let held = model.0.iter().map(term).fold(Precise::whole(0, 200), |sum, term| &sum + &term);
        if let Some(value) = values[node as usize].value() {
            let miss = (&held - &Precise::from_exact(value, 200)).to_interval();
            assert!(miss.mig() < 1e-45, "the model of node {node} of {id} misses by {miss:?} at {point:?}");
            widest = widest.max(miss.wid());
        }
    }
    widest
}

fn models_of<'a>(checker: &'a Checker, area: &Area, order: u32, bits: u32, centre: &[f64]) -> Models<'a> {
    let facts = checker.facts_in(area, 1, &mut Workspace::default()).unwrap().clone();
    let (centre, switches) =
        ((0..).zip(centre.to_vec()).collect(), (0..checker.tape.switches.len() as u32).collect());
    Models::new(checker, facts, &Expansion { order, bits, centre, switches, pieces: Vec::new() }, MAX_WORK)
        .unwrap()
}

/// Every point is bad, so the models hold everywhere.
fn always_false(term: &str, ranges: &str) -> Checker {
    Checker::new(statement(&format!("claim \"{term}\" {{ {ranges} show {term} > 1e6 }}")))
}

#[test]
fn a_model_holds_its_node_whatever_the_order_precision_and_centre() {
    let mut rng = Rng::with_seed(1);
    for term in SMOOTH.split(' ').chain(ROUGH.split(' ')).chain(BRANCHING) {
        let checker = always_false(term, "for x in [0.25, 0.75] for y in [1, 2]");
        for round in 0..8 {
            let centre = [[0.5, 1.5], [0.25 + rng.f64() / 2.0, 1.0], [0.875, 3.0]][[0, 0, 1, 2][round % 4]];
            let (order, bits) = (rng.u32(..6), [10, 30, 100][rng.usize(..3)]);
            let models = models_of(&checker, &Area::whole(&checker), order, bits, &centre[..1 + round / 4]);
            for x in [0.25, 0.75, 0.5, 0.25 + rng.f64() / 2.0] {
                let point = [x, 1.0 + f64::from(rng.u8(..3)) / 2.0];
                width_at(&models, &point.map(|x| Exact::try_from(x).unwrap()), rng.usize(..6));
            }
        }
    }
}

#[test]
fn the_model_of_a_smooth_term_is_narrow() {
    for term in SMOOTH.split(' ') {
        let checker = always_false(term, "for x in [0.374, 0.376] for y in [1.499, 1.501]");
        let models = models_of(&checker, &Area::whole(&checker), 11, 128, &[0.375, 1.5]);
        let point = [Exact::from(376) / Exact::from(1000), Exact::from(1499) / Exact::from(1000)];
        assert!(width_at(&models, &point, 3) < 1e-22, "{term}");
    }
}

#[test]
fn no_step_excludes_a_bad_point_of_a_random_claim() {
    let mut neighbours_excluded = 0;
    for mut rng in rounds(150) {
        let FalseClaim { statement, point, .. } = FalseClaim::random(&mut rng);
        let checker = Checker::new(statement);
        let near: Vec<Interval> = point.iter().map(enclose::rational).collect();
        let (mut area, reach) = (Area::whole(&checker), [0.5, 1e-2, 1e-5][rng.usize(..3)]);
        for (variable, x) in (0..).zip(&near) {
            let _ = area.split(&checker, Split::Cut { variable, at: x.sup() + reach * rng.f64() });
            let cut = Split::Cut { variable, at: x.inf() - reach * rng.f64() };
            area = area.split(&checker, cut).unwrap_or(area);
        }
        let centre = near.iter().take(rng.usize(1..4)).map(|x| x.mid() + [0.0, reach][rng.usize(..2)]);
        let centre: Vec<f64> = centre.collect();
        let models = models_of(&checker, &area, rng.u32(..5), [12, 64, 128][rng.usize(..3)], &centre);
        width_at(&models, &point, rng.usize(..8));
        let beside: Vec<Exact> = point.iter().map(|x| x + Exact::from(1)).collect();
        neighbours_excluded += usize::from(models.excludes(&piece_at(&models, &beside, 6)));
    }
    assert!(neighbours_excluded > 20, "{neighbours_excluded}");
}
