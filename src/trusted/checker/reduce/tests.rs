//! Each step on claims that it must prove, and on false ones that a careless rule would.

use std::sync::atomic::AtomicBool;

use crate::{
    certificate::{
        replay,
        steps::{self, formula},
    },
    trusted::{
        base::exact::{self, Exact},
        checker::{Area, Checker, Split},
        graph::{Signs, Term},
        language::tests::statement,
    },
};

fn claim(clauses: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {clauses} }}")))
}

fn is_accepted(clauses: &str, proof: &str) -> bool {
    replay(&claim(clauses), proof, &AtomicBool::new(false)).is_ok()
}

/// Multiples of 1/4 from -3 to 3, in as many variables as the claim has.
fn grid(claim: &Checker) -> Vec<Vec<Exact>> {
    let values = || (-12..=12).map(|quarters| Exact::from(quarters) / Exact::from(4));
    (0..claim.tape().variables()).fold(vec![Vec::new()], |points, _| {
        points.iter().flat_map(|point| values().map(|x| [&point[..], &[x]].concat())).collect()
    })
}

fn has_bad_point(claim: &Checker) -> bool {
    grid(claim).iter().any(|point| claim.confirm_witness_at(&point[..].into(), 0).is_some())
}

/// Which of the smaller claims are false on the grid, or `None` if the step is refused.
fn false_parts(clauses: &str, word: &str) -> Option<Vec<bool>> {
    let claim = claim(clauses);
    let steps::Step::Reduce(reduction) = steps::read(word).unwrap() else { panic!("{word}") };
    assert!(has_bad_point(&claim), "{clauses}");
    Some(claim.reduce(&Area::whole(&claim), &reduction)?.iter().map(has_bad_point).collect())
}

#[test]
fn the_steps_prove_what_they_are_for() {
    for (clauses, proof) in [
        ("for x in [0, inf)  show sin(x) <= x", "d0+;x0,x0,sin,-;0 35 35 35"),
        ("for x in (-inf, 0]  show sin(x) >= x", "d0-;x0,sin,x0,-;0 35 35 35"),
        ("for x in (0, 1]  show exp(x) > 1 - x", "d0+s;x0,exp,1,x0,-,-;0;1 35 35 35"),
        ("for x in [0, 1]  show exp(x) > -x", "d0+f;x0,exp,x0,neg,-;0;1 35 35 35"),
        ("for y in [0, 1]  for x in [y, 1]  show exp(x) >= exp(y)", "d1+;x1,exp,x0,exp,-;x0 35 35 35"),
        ("for x in [1, inf)  show 1/x > 0", "d0-s;1,x0,/;inf;1 35 35 35"),
        ("for x in (-inf, 0]  show exp(x) > 0", "d0+s;x0,exp;inf;0 35 35 35"),
        ("for x in [0, 1]  show x^2 < 2", "f 35"),
        ("for x in [0, 1]  show x^2 < 2", "htrue;x0,2,-,< 35 35"),
        (
            "for x, y in [0, 1]  show sin(x*y) <= x*y",
            "hx2,>=;x2,x2,sin,-,>=;x0,x1,* d2+;x2,x2,sin,-;0 35 35 35 35",
        ),
    ] {
        assert!(is_accepted(clauses, proof), "{clauses}");
        let (short, long) = (&proof[..proof.len() - 3], format!("{proof} 35"));
        assert!(!is_accepted(clauses, short) && !is_accepted(clauses, &long), "{clauses}");
    }
}

#[test]
fn a_false_claim_leaves_a_false_part() {
    const T: bool = true;
    const F: bool = false;
    let rows: &[(&str, &str, &[bool])] = &[
        // The slope, the face and the rest, each on its own.
        ("for x in [0, 1]  show -x >= 0", "d0+;x0,neg;0;1", &[T, F, F]),
        ("for x in [0, 1]  show x - 1/4 >= 0", "d0+;x0,1/4,-;0;1", &[F, T, F]),
        ("for x in [-1, 1]  show x >= 0", "d0+;x0;0;1", &[F, F, T]),
        ("for x in [0, 3]  show x*(2 - x) >= 0", "d0+;x0,2,x0,-,*;0;1", &[F, F, T]),
        ("for x in [-1, 0]  show x >= 0", "d0-;x0;0;-1", &[T, F, F]),
        ("for x in [0, 1]  show -x >= 0", "d0-;x0,neg;0;1", &[F, F, T]),
        // Strictness has to come from somewhere, and a strict slope gives none at the start.
        ("for x in [0, 1]  show x > 0", "d0+;x0;0;1", &[F, F, T]),
        ("for x in [0, 1]  show x > 0", "d0+s;x0;0;1", &[F, F, T]),
        ("for x in [0, 1]  show x > 0", "d0+f;x0;0;1", &[F, T, F]),
        ("for x in (0, 1]  for y in [0, 1]  show x*y > 0", "d0+s;x0,x1,*;0;1", &[T, F, F]),
        ("for x in (0, 1]  for y in [0, 1]  show x*y > 0", "d0+;x0,x1,*;0;1", &[F, F, T]),
        // A way of no length still has its face.
        ("for x, y in [0, 1]  assume x <= y  show x + y - 1/4 >= 0", "d0+;x0,x1,+,1/4,-;0;x1", &[F, T, F]),
        // A pole on the way, or at the face.
        ("for x in [-1, 1]  assume x != 0  show -1/x >= 0", "d0+;-1,x0,/;-1;1", &[T, F, F]),
        ("for x in (0, 1]  show -1/x >= 0", "d0+;-1,x0,/;0;1", &[F, T, F]),
        ("for x in (0, 1]  show log(x) >= 0", "d0+;x0,log;0;1", &[F, T, F]),
        // A limit that is too low, that is not strict, or that a part lacks.
        ("for x in [1, inf)  show 1/x - 1/2 >= 0", "d0-;1,x0,/,1/2,-;inf;1", &[F, T, F]),
        ("for x in [1, inf)  show 0/x > 0", "d0-f;0,x0,/;inf;1", &[F, T, F]),
        ("for x in (-inf, inf)  show atan(x) + 1 >= 0", "d0+;x0,atan,1,+;inf", &[F, T, F]),
        ("for x in (-inf, inf)  show 1/2 - tanh(x) >= 0", "d0-;1/2,x0,tanh,-;inf", &[F, T, F]),
        ("for x in (-inf, inf)  show exp(x) - 1 >= 0", "d0+;x0,exp,1,-;inf", &[F, T, F]),
        ("for x in [1, inf)  show -1 >= 0", "d0-;-1,1,x0,/,/,x0,/;inf;1", &[F, T, F]),
        // The way leads through points that an assumption on the variable leaves out.
        ("for x in [0, 2]  assume x = 0 or x >= 1  show x*(x - 2) >= 0", "d0+;x0,x0,2,-,*;0;2", &[T, F, F]),
        ("for x in [1, 2]  show x*(x - 2) >= 0", "d0+;x0,x0,2,-,*;0;2", &[T, F, F]),
        ("for x, y in [0, 2]  assume x + y >= 2  show x + y - 3 >= 0", "d0+;x0,x1,+,3,-;0;2", &[F, T, F]),
        // A step cannot use itself, or the denied goal.
        ("for x in [0, 1]  show x >= 1/2", "htrue;x0,1/2,-,>=", &[T, F]),
        ("for x in [0, 1]  show x >= 1/2", "hx0,1/2,-,>=;x0,1/2,-,>=", &[F, T]),
        ("for x in [0, 1]  show x >= 1/2", "hfalse;false", &[F, T]),
        // A new variable takes every value, and what is given has to hold of its instance.
        ("for x in [-1, 1]  show x >= 0", "htrue;x1,>=;x0", &[T, F]),
        ("for x in [-1, 1]  show x >= 0", "hx1,>=;x1,>=;x0", &[F, T]),
        ("for x in [-1, 1]  show sqrt(x) >= 0", "hx1,>=;x1,>=;x0,sqrt", &[F, T]),
        // A decided choice keeps the right side.
        ("for x in [1, 2]  show min(x, 0) > 0", "f", &[T]),
        ("for x in [1, 2]  show max(x, 0) < 1", "f", &[T]),
        // Nothing gains a definition.
        ("for x in [-1, 2]  assume log(x) > 0  show min(-1, log(x)) < 0", "f", &[T]),
        ("for x in [-1, 1]  show min(-1, sqrt(x)) < 0", "f", &[T]),
        ("for x in [-1, 1]  show sqrt(x) > -1", "f", &[T]),
        ("for x in [-1, 1]  for y in [sqrt(x), 2]  show y < 3", "f", &[T]),
        ("for x in [-1, 1]  for y in [0, sqrt(x)]  assume y > 2  show y < 0", "f", &[T]),
    ];
    for (clauses, word, expected) in rows {
        assert_eq!(false_parts(clauses, word).as_deref(), Some(*expected), "{clauses} by {word}");
    }
}

#[test]
fn a_step_that_does_not_fit_is_refused() {
    for word in [
        // Jumps, which the open way would not see at its ends.
        "d0+;x0,floor,neg;0;1",
        "d0+;x0,>,-1,0,if;0;1",
        "d0-;x0,-1,atan2;0;-1",
        "d0+;x0,floor,exp,neg,1,+;0;1",
        // Limits that are infinite, or that the laws do not give.
        "d0-;x0,neg;inf",
        "d0-;x0,x0,1,+,-,atan;inf",
        "d0-;x0,x0,neg,+,atan;inf",
        "d0-;x0,x0,/;inf",
        "d0-;1,x0,/,x0,*,atan;inf",
        "d0-;0,x0,*,atan;inf",
        "d0-;x0,sin;inf",
        "d0-;x0,^0,atan;inf",
        "d0+;x0,sqrt,atan;inf",
        "d0-;1,x0,/,neg,floor;inf",
        // An end with the variable in it, and variables that are not there.
        "d0+;x0;x0;1",
        "d0+;x0;0;x0",
        "d1+;x0;0;1",
        "d0+;x1;0;1",
        "htrue;x1,>=",
        "htrue;x1,>=;x1",
        // A number for a condition, and the other way round.
        "htrue;x0",
        "hx0;true",
        "d0+;true;0",
        "htrue;true,neg,>=",
        "htrue;x0,^4000000000,>=",
    ] {
        assert_eq!(false_parts("for x in [-1, 1]  show x > 0", word), None, "{word}");
    }
    for word in [
        "h",
        "htrue",
        "htrue;",
        "htrue;x0,x0,>=",
        "htrue;+",
        "htrue;@0",
        "d0;x0;0",
        "d0+q;x0;0",
        "d0+;x0",
        "d0+;x0;0;1;2",
        "ff",
    ] {
        assert!(steps::read(word).is_err(), "{word}");
    }
}

#[test]
fn a_limit_has_the_value_that_its_term_has_far_out() {
    let mut claim = statement("claim \"c\" { for x in [0, 1]  show x < 2 }");
    let outer = [
        "atan",
        "tanh",
        "neg,atan",
        "exp,atan",
        "-2,*,atan",
        "^2,atan",
        "^3,atan",
        "5,-,atan",
        "@0,*,atan",
        "^2,sqrt,log,tanh",
    ];
    let inner = [
        "cbrt,atan",
        "sinh,atan",
        "cosh,atan",
        "asinh,tanh",
        "^2,acosh,tanh",
        "@0,+,atan",
        "@0,neg,-,atan",
        "^2,neg,exp",
    ];
    for (tail, is_positive) in outer.into_iter().chain(inner).flat_map(|tail| [(tail, true), (tail, false)]) {
        let (formula, terms) = (formula::read(&format!("x0,{tail}")).unwrap(), &mut claim.terms);
        let (limit, _) = formula.limit(terms, &[None], is_positive, &claim.place).unwrap().unwrap();
        let far = terms.constant(exact::parse(if is_positive { "1e30" } else { "-1e30" }).unwrap()).ok();
        let value = formula.build(terms, &[far], &claim.place).unwrap().number();
        let (gap, small) = (
            terms.sub(value, limit).and_then(|gap| terms.abs(gap)),
            terms.constant(exact::parse("1e-9").unwrap()),
        );
        claim.show =
            terms.compare(crate::trusted::graph::Relation::Less, gap.unwrap(), small.unwrap()).unwrap();
        assert!(replay(&Checker::new(&claim), "00", &AtomicBool::new(false)).is_ok(), "{tail} {is_positive}");
    }
}

#[test]
fn a_focus_has_the_bad_points_of_its_area() {
    let claims = [
        "for x, y in [-2, 2]  show max(x, y) + abs(x) - min(y, sqrt(x + 1)) > abs(y - 1)",
        "for x, y in [-2, 2]  assume x < y or y > 1  show (if x > 0 then 1/y else tan(y)) < 1",
        "for x in [-2, 2]  for y in (x, sqrt(x + 1)]  assume x*y != 1  show y^2 < 1",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for claim in claims.map(claim).iter().cycle().take(18) {
        let mut area = Area::whole(claim);
        for _ in 0..3 {
            let switch = random.u32(..claim.tape().switches.len() as u32);
            let case = Split::Case {
                switch,
                signs: [Signs::NEGATIVE, Signs::NON_POSITIVE, Signs::ZERO][random.usize(..3)],
            };
            let cut = Split::Cut { variable: random.u32(..2), at: f64::from(random.i8(-6..6)) / 4.0 };
            if let (Ok(second), true) =
                (area.split(claim, if random.bool() { case } else { cut }), random.bool())
            {
                area = second;
            }
        }
        let focused = Checker::new(claim.focus(&area).unwrap());
        for point in grid(claim) {
            let facts = claim.values_at(&point, claim.tape().ops.len() as u32).0;
            let in_box =
                area.ranges().iter().zip(&point).all(|(range, x)| range.contains(x.to_f64().value()));
            let is_inside =
                in_box && area.cases().iter().all(|&(node, signs)| facts[node].signs.is_within(signs));
            let [before, after] =
                [claim, &focused].map(|claim| claim.confirm_witness_at(&point[..].into(), 0).is_some());
            assert!(
                !is_inside || before == after,
                "{area:?} at {:?}",
                point.iter().map(exact::format).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn a_focus_drops_what_is_decided() {
    let wide = claim("for x in [1, 2]  show max(x, 0) + abs(-x) + (if x < 0 then sin(x) else 1) > 4");
    let [focused] = claims(&wide, &Area::whole(&wide), "f").unwrap();
    let terms = &focused.statement().terms;
    let is_choice = |term: &Term| matches!(term, Term::Max(..) | Term::If(..) | Term::Apply(..));
    assert!(
        !terms
            .below(focused.statement().show.into())
            .iter()
            .any(|value| is_choice(&terms.list()[value.index()]))
    );
}

#[test]
fn a_formula_is_read_as_it_was_written() {
    let show = "(if x < y then sin(x)^3 else -pi) + min(x, 1/3)*max(y, atan2(x, y))/(x + y) > sin(x)^3 or not x = 0 and tanh(x) <= 2";
    let mut claim = statement(&format!("claim \"c\" {{ for x, y in [0, 1]  show {show} }}"));
    let text = formula::write(&formula::of(&claim.terms, claim.show));
    let variables = [0, 1].map(|position| claim.terms.variable(position).ok());
    let built = formula::read(&text).unwrap().build(&mut claim.terms, &variables, &claim.place).unwrap();
    assert!(text.contains('@'));
    assert_eq!(formula::write(&formula::of(&claim.terms, built)), text);
}

#[test]
fn nested_claims_stop_at_a_limit() {
    let long = claim("for x in [0, 1]  show sum(k = 1 to 2000, sin(k*x)) < 3000");
    let outcome = replay(&long, &format!("{}35", "f ".repeat(4000)), &AtomicBool::new(false));
    assert!(format!("{outcome:?}").contains("2,000,000 terms"));
    let folding = format!("htrue;1e9000{},>= 35 35", ",1,+".repeat(5_000));
    assert!(!is_accepted("for x in [0, 1]  show x < 2", &folding));
}

/// The smaller claims that a step makes of an area, if it is such a step and makes so many.
fn claims<const N: usize>(claim: &Checker, area: &Area, word: &str) -> Option<[Checker; N]> {
    let Ok(steps::Step::Reduce(reduction)) = steps::read(word.trim_end()) else { return None };
    claim.reduce(area, &reduction)?.try_into().ok()
}
