//! The terms, the tape and the checker's point evaluation all mean what the text says.

use super::{
    claims::FalseClaim,
    formula::{Formula, Named},
    operations::{Kind, operations},
    oracle::{self, Outcome},
};
use crate::trusted::{
    base::exact::{self, Exact},
    checker::{Checker, Failure, evaluate},
    graph::{Op, Signs, Statement, Tape, Value},
    language::tests::{statement, support::rounds},
};

const POINTS: [[&str; 2]; 7] =
    [["0", "0"], ["1", "1"], ["-1", "0"], ["1/4", "-2"], ["-1/3", "1/3"], ["2", "1"], ["0", "-1e-400"]];

fn at_each_point(write: impl Fn(&mut Formula, &Named, &Named)) {
    for point in POINTS {
        let mut formula = Formula::new();
        let [x, y] = point.map(|value| formula.variable(exact::parse(value).unwrap(), "-2", "2"));
        write(&mut formula, &x, &y);
        check_lets(&formula);
    }
}

fn check_lets(formula: &Formula) {
    let (statement, point) = (statement(&formula.showing("0 = 0")), &formula.point);
    let lets: Vec<Value> = statement.lets.iter().map(|named| named.1).collect();
    let tape = Tape::with_values(&statement, &lets);
    let (terms, nodes) = (oracle::on_terms(&statement, point), oracle::on_tape(&tape, point));
    let evaluation = evaluate(&statement, point).unwrap();
    for (i, (named, text)) in formula.lets.iter().enumerate() {
        let found = [&terms[lets[i].index()], &nodes[tape.values[i] as usize]];
        let context = || format!("{text} is {:?} at {point:?}, after\n{:.700}", named.value, formula.clauses);
        assert!(found.iter().all(|found| found.may_equal(&named.value)), "{found:?}, but {}", context());
        assert!(named.value.fits(evaluation.lets[i]), "{:?}, but {}", evaluation.lets[i], context());
    }
    check_switches(&tape, &nodes);
}

fn check_switches(tape: &Tape, nodes: &[Outcome]) {
    for &op in &tape.ops {
        let (Op::Min(a, b, switch) | Op::Max(a, b, switch)) = op else { continue };
        let difference = oracle::sub(&nodes[a as usize], &nodes[b as usize]);
        if let Some((wanted, found)) = difference.sign().zip(nodes[switch.node as usize].sign()) {
            assert_eq!(found.mirrored_if(switch.mirrored), wanted, "{op:?}");
        }
    }
}

#[test]
fn each_operation_keeps_its_meaning_on_operands_that_invite_a_rewrite() {
    at_each_point(|formula, x, y| {
        let [zero, one, minus_one, two] = [0, 1, -1, 2].map(|n| Named::constant(&Exact::from(n)));
        let (root, quotient) = (formula.write("sqrt(#)", &[x]), formula.write("# / #", &[&one, y]));
        let (gap, opposite) = (formula.write("# - #", &[x, y]), formula.write("# - #", &[y, x]));
        let numbers = [
            formula.write("-#", &[x]),
            formula.write("# * #", &[&two, &opposite]),
            formula.write("# + #", &[&gap, &one]),
            formula.write("# + #", &[&quotient, &one]),
            formula.write("# - #", &[x, x]),
            formula.write("# - #", &[&root, &root]),
            formula.write("# * #", &[&zero, &quotient]),
            // Too long a factor for a linear form.
            formula.write("# * #", &[&Named::constant(&exact::parse("1e-650").unwrap()), x]),
        ];
        let positive = formula.write("# > #", &[&root, &zero]);
        let conditions = [
            formula.write("0 = 0", &[]),
            formula.write("0 = 1", &[]),
            formula.write("# < #", &[x, y]),
            formula.write("not #", &[&positive]),
        ];
        let operands = [x, y, &zero, &one, &minus_one, &two, &root, &quotient, &gap, &positive];
        let operands: Vec<&Named> = operands.into_iter().chain(&numbers).chain(&conditions).collect();
        for operation in operations() {
            let mut tuples: Vec<Vec<&Named>> = vec![Vec::new()];
            for &kind in operation.arguments {
                let fitting = || operands.iter().copied().filter(move |operand| operand.kind == kind);
                tuples = tuples
                    .iter()
                    .flat_map(|head| fitting().map(|last| [&head[..], &[last]].concat()))
                    .collect();
            }
            // The reference is slow, and no rewrite looks at both arguments of `atan2`.
            let stride = if operation.text.starts_with("atan2") { 7 } else { 1 };
            for arguments in tuples.iter().step_by(stride) {
                formula.write(&operation.text, arguments);
            }
        }
    });
}

#[test]
fn an_if_becomes_min_max_or_abs_only_where_it_is_one() {
    at_each_point(|formula, x, y| {
        let operands = [
            x.clone(),
            formula.write("-#", &[x]),
            formula.write("sqrt(#)", &[y]),
            Named::constant(&Exact::ZERO),
        ];
        let pairs = || operands.iter().flat_map(|a| operands.iter().map(move |b| [a, b]));
        for comparison in
            operations().iter().filter(|o| o.result == Kind::Condition && o.arguments == [Kind::Number; 2])
        {
            for sides in pairs() {
                let condition = formula.write(&comparison.text, &sides);
                for [a, b] in pairs() {
                    formula.write("if # then # else #", &[&condition, a, b]);
                }
            }
        }
    });
}

#[test]
fn a_floor_compares_with_a_constant_as_it_is_written() {
    at_each_point(|formula, x, y| {
        let arguments = [x.clone(), formula.write("# / #", &[x, y])];
        let rounded =
            arguments.map(|argument| ["floor(#)", "ceil(#)"].map(|f| formula.write(f, &[&argument])));
        for constant in
            ["-1", "-1/2", "0", "1/8", "1", "2"].map(|c| Named::constant(&exact::parse(c).unwrap()))
        {
            for comparison in ["# < #", "# <= #", "# = #", "# >= #", "# > #"] {
                for side in rounded.iter().flatten() {
                    formula.write(comparison, &[side, &constant]);
                    formula.write(comparison, &[&constant, side]);
                }
            }
        }
    });
}

#[test]
fn powers_and_logarithms_are_exact_where_they_are_rational() {
    for (term, point, expected) in [
        ("exp(y*log(x))", ["4/9", "-3/2"], Some("27/8")),
        ("exp(log(x)*y)", ["2", "0"], Some("1")),
        ("exp(y*log(x))", ["2", "1/2"], None),
        ("exp(y*log(x))", ["-2", "2"], None),
        ("exp(y*log(x))", ["0", "2"], None),
        ("x^0.2", ["32", "0"], Some("2")),
        ("log2(x)", ["1/8", "0"], Some("-3")),
        ("log10(x)", ["20", "0"], None),
        ("log(x)/log(y)", ["1", "1"], None),
    ] {
        let claim = statement(&crate::trusted::language::tests::showing(&format!("0 < 1  let v = {term}")));
        let (tape, point) =
            (Tape::with_values(&claim, &[claim.lets[0].1]), point.map(|x| exact::parse(x).unwrap()));
        let nodes = oracle::on_tape(&tape, &point);
        let value =
            |node: u32| if let Outcome::Exactly(value) = &nodes[node as usize] { Some(value) } else { None };
        let found = tape.ops.iter().find_map(|&op| tape.through_logarithms(op, value, 1_000));
        assert_eq!(found, expected.map(|value| exact::parse(value).unwrap()), "{term}");
    }
}

/// Returns whether the checker confirms a witness.
fn check_evidence(text: &str, statement: &Statement, point: &[Exact]) -> bool {
    let checker = Checker::new(statement);
    let [assumed, claim] = oracle::assumed_and_claim(statement, point);
    let (facts, exact) = checker.values_at(point, checker.tape.ops.len() as u32);
    let nodes = oracle::on_tape(&checker.tape, point);
    check_switches(&checker.tape, &nodes);
    for (node, (value, exact)) in (0..).zip(nodes.iter().zip(exact)) {
        let is_right = exact.is_none_or(|exact| value.may_equal(&Outcome::Exactly(exact)));
        assert!(is_right && value.fits(facts[node]), "node {node} at {point:?} of {text}");
    }

    let evaluation = evaluate(statement, point).unwrap();
    assert!(assumed.sign().is_none_or(|sign| evaluation.assumed.meets(sign)), "{point:?} of {text}");
    if let Some(((greater, lesser), margin)) = statement.sides().zip(evaluation.margin) {
        let terms = oracle::on_terms(statement, point);
        let value = oracle::sub(&terms[greater.index()], &terms[lesser.index()]);
        assert!(value.fits(margin), "{point:?} of {text}");
    }
    if checker.confirm_example_at(&point.into()).is_some() {
        assert!(assumed.may_equal(&Outcome::truth(true)), "a false example {point:?} of {text}");
    }
    let Some(witness) = checker.confirm_witness(point) else { return false };
    let told = if witness.failure() == Failure::False { Outcome::truth(false) } else { Outcome::Undefined };
    assert!(claim.may_equal(&told), "a false witness {point:?} of {text}");
    true
}

#[test]
fn examples_and_witnesses_are_what_they_say() {
    let mut confirmed = 0;
    for mut rng in rounds(300) {
        let FalseClaim { text, statement, mut point, neighbour } = FalseClaim::random(&mut rng);
        confirmed += usize::from(check_evidence(&text, &statement, &point));
        check_evidence(&text, &neighbour, &point);
        point[0] += exact::parse(["1e-30", "-1e-30", "1/7", "-1/2"][rng.usize(..4)]).unwrap();
        check_evidence(&text, &statement, &point);
    }
    assert!(confirmed > 0);
}

#[test]
fn what_floats_cannot_decide_is_no_evidence() {
    let point = [Exact::from(2)];
    for clauses in [
        "assume sqrt(x)*sqrt(3) < sqrt(6) show x < 0",
        "show sqrt(x)*sqrt(3) = sqrt(6)",
        "show sqrt(sqrt(x)*sqrt(3) - sqrt(6)) < 1",
        "show (if sqrt(x)*sqrt(3) < sqrt(6) then 1 else 0) = 0",
        "show (if sqrt(x)*sqrt(3) = sqrt(6) then 1 else 0) = 1",
    ] {
        let checker = Checker::new(statement(&format!("claim \"c\" {{ for x in [0, 3] {clauses} }}")));
        assert!(checker.confirm_witness(&point).is_none(), "{clauses}");
        assert_eq!(
            checker.confirm_example_at(&point[..].into()).is_none(),
            clauses.starts_with("assume"),
            "{clauses}"
        );
    }
    // This one is undefined by a hair, so it must never pass for false.
    let claim =
        statement("claim \"c\" { for x in [0, 3] show 0*sqrt(sqrt(x)*sqrt(3) - sqrt(6) - 1e-30) > 1 }");
    assert!(
        Checker::new(&claim).confirm_witness(&point).is_none_or(|found| found.failure() != Failure::False)
    );
}

#[test]
fn a_point_needs_one_value_for_each_variable() {
    let checker = Checker::new(statement("claim \"c\" { for x in [0, 3] show x < 0 }"));
    for point in [&[][..], &[Exact::ONE, Exact::ONE]] {
        assert!(
            checker.confirm_witness(point).is_none() && checker.confirm_example_at(&point.into()).is_none()
        );
    }
}

#[test]
fn the_margin_is_positive_where_the_inequality_has_room() {
    for show in ["x < 3", "3 >= x", "not x > 3", "not 3 <= x"] {
        let statement = statement(&format!("claim \"c\" {{ for x in [0, 3] show {show} }}"));
        assert_eq!(evaluate(&statement, &[Exact::ONE]).unwrap().margin.unwrap().signs, Signs::POSITIVE);
    }
}

#[test]
fn results_too_long_to_keep_still_count_as_work() {
    let show = "sum(i = 1 to 40, sum(j = 1 to 40, (x^5000 + i)/((x + 0.0001)^4000 + j))) > x^1000";
    let checker = Checker::new(statement(&format!("claim \"c\" {{ for x in [0, 1] show {show} }}")));
    let (_, values) = checker.values_at(&[exact::parse("0.9993").unwrap()], checker.tape.goal_end);
    let last_power = checker.tape.ops.iter().rposition(|op| matches!(op, Op::Apply(..))).unwrap();
    assert!(values[last_power].is_none());
}
