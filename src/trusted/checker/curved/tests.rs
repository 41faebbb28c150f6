//! Models against the oracle, and a table of leaves.

use fastrand::Rng;

use super::*;
use crate::{
    certificate::steps::{self, Step as Word},
    trusted::{
        base::exact::Exact,
        checker::{
            Split,
            tests::{claims::FalseClaim, oracle},
        },
        enclose,
        language::tests::{statement, support::rounds},
    },
};

fn exactly(x: f64) -> Exact {
    Exact::try_from(x).unwrap()
}

fn checker(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")))
}

/// Holds each switch's model against its true value at a bad point, exactly. Returns how many have a model.
fn assert_models_hold(
    checker: &Checker,
    area: &Area,
    point: &[Exact],
    order: u8,
    rounds: u8,
    name: &str,
) -> usize {
    let (values, mut space) = (oracle::on_tape(checker.tape(), point), Workspace::default());
    let Some(models) = checker.models(area, order, rounds, &mut space) else { return 0 };
    let facts = models.facts().unwrap_or_else(|| panic!("the facts deny {point:?} in {name}"));
    let place = |(index, &variable): (usize, &u32)| {
        let model = models.basis().variable(index, facts[variable].range)?;
        Some((&point[variable as usize] - exactly(model.terms[0])) / exactly(model.terms[1 + index]))
    };
    let variables = checker.curved_program().unwrap().variables.iter().enumerate();
    let Some(u) = variables.map(place).collect::<Option<Vec<Exact>>>() else { return 0 };
    let power = |factors: &[u8]| factors.iter().fold(Exact::ONE, |product, &i| product * &u[usize::from(i)]);
    let powers: Vec<Exact> = models.basis().monomials().iter().map(|factors| power(factors)).collect();

    let mut count = 0;
    for (switch, &node) in (0..).zip(&checker.tape().switches) {
        let (factor, slot) = models.evaluate(switch).unwrap();
        assert!(models.facts().is_some(), "the models deny {point:?} in {name}");
        let (Some(model), value) = (models.of(slot), &values[node as usize]) else { continue };
        let context = || format!("switch {switch}, order {order}, {area:?} at {point:?} in {name}");
        assert_ne!(value.sign(), Some(Signs::UNDEFINED), "{}", context());
        assert!(value.may_be_in(factor * model.range), "range of {}", context());
        let terms = model.terms.iter().zip(&powers).filter(|pair| *pair.0 != 0.0);
        let middle = terms.fold(Exact::ZERO, |sum, (&term, power)| sum + exactly(term) * power);
        if let (Some([low, high]), true) = (value.ends(), factor.is_common_interval()) {
            let ends = [&middle - exactly(model.error), &middle + exactly(model.error)];
            let ends =
                [factor.inf(), factor.sup()].map(|factor| ends.clone().map(|end| end * exactly(factor)));
            let ends = ends.as_flattened();
            assert!(
                ends.iter().any(|end| *end <= high) && ends.iter().any(|end| *end >= low),
                "{}",
                context()
            );
        }
        count += 1;
    }
    count
}

/// Cuts a side down to about `width`, so that the point is on a face, near one, or inside.
fn shrink(rng: &mut Rng, checker: &Checker, area: &mut Area, point: &[Exact], width: f64) {
    for (variable, x) in (0..).zip(point) {
        let (x, width) = (enclose::rational(x), width * [1.0, 1.0, 1e-3][rng.usize(..3)]);
        let share = [0.0, 1.0, 0.0, 1.0, rng.f64()][rng.usize(..5)];
        let _ = area.split(checker, Split::Cut { variable, at: x.sup() + width * (1.0 - share) });
        if let Ok(upper) = area.split(checker, Split::Cut { variable, at: x.inf() - width * share }) {
            *area = upper;
        }
    }
}

#[test]
fn models_hold_at_the_bad_points_of_random_claims() {
    let mut count = 0;
    for mut rng in rounds(200) {
        let claim = FalseClaim::random(&mut rng);
        let checker = Checker::new(&claim.statement);
        let mut area = Area::whole(&checker);
        for width in [1.0, 0.1, 1e-4] {
            shrink(&mut rng, &checker, &mut area, &claim.point, width);
            count +=
                assert_models_hold(&checker, &area, &claim.point, rng.u8(1..5), rng.u8(..2), &claim.text);
        }
    }
    assert!(count > 1000, "{count}");
}

/// Every point is bad here, and errors are greatest in the corners, so a bound that is too small shows.
#[test]
fn models_hold_in_the_corners_for_each_operation() {
    let functions = "sqrt cbrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs floor";
    let applied = functions.split(' ').flat_map(|name| [format!("{name}(x)"), format!("{name}(x*y + 1)")]);
    let others = [
        "x*y*(x + y)*(x - 2*y)*(y + 1)",
        "(x + y)^7 - x^10*y",
        "(x + 1e8)*(y + 1e8) - 1e8*(x + y)",
        "(exp(20)^2 - exp(40) + 77)*x + y",
        "x/y",
        "1/(x*y + 3)",
        "exp(x)*sin(y)",
        "floor(x)*y + abs(y)/(x + 3)",
        "floor(x)/(y + 3) + y/(abs(x) + 1) + sqrt(floor(y) + 4)",
        "atan2(y, x)",
        "atan2(x*y, sqrt(x + 2) - 2)",
        "min(x, y*y) + 2*max(x*y, y - 1)",
        "(if x < y then x else 3*y) + (if x < 0 and y < 0 then 1 else x)",
        "sqrt(x)^2 + y",
        "sqrt(x) - sqrt(x) + y",
        "(x*y - y*x + x*(y + 1) - x*y - x)*log(y) + x",
        "sqrt(0.1*x + 1) - sqrt(0.10000000000000000001*x + 1)",
        "1e60*x*(1e60*y) + 1e-200*x*(1e-200*y)",
        "1e40*(sqrt(0.1*x + 1) - sqrt(0.10000000000000000001*x + 1))",
    ];
    for formula in applied.chain(others.map(String::from)) {
        let checker = checker(&format!("for x in [-2, 2] for y in [-2, 2] show {formula} = 12345"));
        let mut count = 0;
        for mut rng in rounds(24) {
            let point = [(); 2].map(|()| exactly(f64::from(rng.i32(-32..=32)) / 16.0));
            let (mut area, width) = (Area::whole(&checker), [1.5, 0.5, 0.125, 0.01, 1e-9][rng.usize(..5)]);
            shrink(&mut rng, &checker, &mut area, &point, width);
            count += assert_models_hold(&checker, &area, &point, rng.u8(1..=6), rng.u8(..2), &formula);
        }
        assert!(count > 0, "{formula}");
    }
}

/// `S` stands for the switch of `show`, and `A` for that of the assumption.
#[test]
fn leaves_are_accepted_or_rejected() {
    let bowl = "show x^2 + y^2 - 1.9*x*y + 0.001 > 0";
    for (clauses, word, closes) in [
        (bowl, "c20~0~0,S<1", true),
        (bowl, "c60~0~0,S<7", true),
        (bowl, "c20,S<1", false),
        (bowl, "c10~0~0,S<1", false),
        (bowl, "c00~0~0,S<1", false),
        (bowl, "c70~0~0,S<1", false),
        (bowl, "c20~0,S<1", false),
        (bowl, "c20~0~0~0,S<1", false),
        (bowl, "c20~0~0", false),
        (bowl, "c20~0~0,99<1", false),
        // A valley that falls, by a hair, and one that only touches 0.
        ("show x^2 + y^2 - 2.001001*x*y + 0.001 > 0", "c20~0~0,S<1", false),
        ("show x^2 + y^2 - 2.001001*x*y + 0.001 > 0", "c20~0.0005~0.0005,S<1", false),
        ("show x^2 + y^2 - 2.000999*x*y + 0.001 > 0", "c20~0.0004996~0.0004996,S<1", true),
        ("show x^2 + y^2 - x*y > 0", "c20~0~0,S<1", false),
        ("show x^2 + y^2 - x*y + x > -0.3333", "c20~0~0,S<1", false),
        ("show x^2 + y^2 - x*y + x > -0.3334", "c20~0~0,S<1", true),
        // Terms above the second degree count, and so does the error.
        ("show x^2 + y^2 + 0.9*x^3 + 0.001 > 0", "c30~0~0,S<1", true),
        ("show x^2 + y^2 + 1.1*x^3 + 0.001 > 0", "c30~0~0,S<1", false),
        ("show x^2 + y^2 + 1.1*x^3 + 0.001 > 0", "c20~0~0,S<1", false),
        // A remainder that is small at both ends only, and a coefficient that doubles hardly know.
        ("show cos(6.2832*x) > 0.5", "c10,S<1", false),
        ("show (exp(20)^2 - exp(40))*x + y + 2 > 0", "c10,S<1", false),
        ("show (exp(2)^2 - exp(4))*x + y + 2 > 0", "c10,S<1", true),
        // An angle has a cut, and no value at the origin.
        ("show atan2(y/10 + 0.11, x/10 - 1) > 0", "c30,S<1", true),
        ("show atan2(y/10 + 0.09, x/10 - 1) > 0", "c30,S<1", false),
        ("show atan2(y, x) + 4 > 0", "c30,S<1", false),
        // A sign that the bad points do not have, and weights that cancel.
        ("show x + y > 3", "c10,S>1", false),
        ("assume x^2 <= y show y - x^2 + x/2000 > -0.001", "c20,S<1,A<1", true),
        ("assume x^2 <= y show y - x^2 + x/2000 > -0.001", "c20,S<1,A<2", false),
        ("assume x^2 <= y show y - x^2 > 0", "c20,S<1,A<1", false),
        // What cancels must still be defined.
        ("show sqrt(x) - sqrt(x) + y + 2 > 0", "c20,S<1", false),
        ("show sqrt(x)^2 + 2 > 0", "c20,S<1", false),
        ("show sqrt(x + 1) - sqrt(x + 1) + y + 2 > 0", "c20,S<1", true),
        // A fact about a polynomial reaches its other spellings, but only if it is surely defined.
        ("assume x*(y + 1) >= 0 show sqrt(2*x*y + 2*x) + 9 > 0", "c20,S<1", true),
        ("assume x*(y + 1) + 0*log(x) >= 0 show sqrt(2*x*y + 2*x) + 9 > 0", "c20,S<1", false),
        ("assume x + y <= 0.99 show log(1 - x - y) + 9 > 0", "c20,S<1", true),
        ("assume x + y <= 1.01 show log(1 - x - y) + 9 > 0", "c20,S<1", false),
        ("assume x*(y + 1) <= 0 show sqrt(2*x*y + 2*x) + 9 > 0", "c20,S<1", false),
    ] {
        let checker = checker(&format!("for x in [-1, 1] for y in [-1, 1] {clauses}"));
        let switch = |mut node| loop {
            match checker.tape().op(node) {
                crate::trusted::graph::Op::Test(switch, _) => {
                    break checker.tape().switch_index(switch).unwrap().to_string();
                }
                op => node = op.arguments()[0],
            }
        };
        let word = word.replace('S', &switch(checker.tape().goal));
        let word = word.replace('A', &switch(*checker.tape().hypotheses.last().unwrap()));
        let Ok(Word::Leaf(leaf)) = steps::read(&word) else { panic!("{word} is no leaf") };
        let closure = checker.closes(&Area::whole(&checker), &leaf, &mut Workspace::default());
        assert_eq!(closure.is_some(), closes, "{word} on {clauses}");
    }
    for word in
        ["c", "c2", "c20~", "c20~-1~0,0<1", "c20~nan~0,0<1", "c20~inf~0", "c20,0<0", "c20,0<-1", "cc20"]
    {
        assert!(steps::read(word).is_err(), "{word}");
    }
}

/// The text cannot say these, but a search could.
#[test]
fn negative_weights_and_lifts_are_rejected() {
    for (show, weight, lifts) in [("x > 3", -1.0, vec![]), ("2*x^2 - 0.5 > 0", 1.0, vec![-1.0])] {
        let checker = checker(&format!("for x in [-1, 1] show {show}"));
        for switch in 0..checker.tape().switches.len() as u32 {
            let multipliers = [Multiplier { switch, at_least_zero: false, weight }][..].into();
            let curvature = Some(Curvature { order: 2, lifts: lifts.clone() });
            let hint = Hint { multipliers, curvature, ..Hint::default() };
            assert_eq!(
                checker.refute_bad_points(&Area::whole(&checker), &hint, &mut Workspace::default()),
                None
            );
        }
    }
}

#[test]
fn models_are_not_kept_for_another_claim_area_or_case() {
    let [holds, fails] =
        ["x*x + 2 > 0", "x*x - 0.5 > 0"].map(|show| checker(&format!("for x in [-1, 1] show {show}")));
    let mut space = Workspace::default();
    let mut closes = |checker: &Checker, area: &Area| {
        let multipliers = [Multiplier { switch: 2, at_least_zero: false, weight: 1.0 }][..].into();
        let hint =
            Hint { multipliers, curvature: Some(Curvature { order: 2, lifts: vec![] }), ..Hint::default() };
        checker.refute_bad_points(area, &hint, &mut space).is_some()
    };
    let whole = Area::whole(&fails);
    let right = whole.clone().split(&fails, Split::Cut { variable: 0, at: 0.9 }).unwrap();
    let positive =
        whole.clone().split(&fails, Split::Case { switch: 2, signs: Signs::NON_POSITIVE }).unwrap();
    for (checker, area) in [(&holds, &whole), (&fails, &right), (&fails, &positive)] {
        assert!(closes(checker, area));
        assert!(!closes(&fails, &whole));
    }
}
