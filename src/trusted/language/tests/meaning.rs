//! What accepted text means.

use super::{
    read, showing, statement,
    support::{all_hold, rounds, shape},
    trees::Grower,
};
use crate::trusted::{
    base::{Source, exact, limits},
    checker::{
        Checker,
        tests::oracle::{self, Outcome},
    },
    graph::{Signs, Term, Value},
    language::load,
};

#[test]
fn operators_bind_as_documented() {
    for (text, expected) in [
        ("-2^2", "-4"),
        ("2 - 3 - 4", "-5"),
        ("12/2/3", "2"),
        ("1/2*4", "2"),
        ("2 + 3*4", "14"),
        ("2^3^2", "512"),
        ("2^-3^2", "0.001953125"),
        ("2^-2*8", "2"),
        ("2^-1 - 1", "-0.5"),
        ("8/5^2", "0.32"),
        ("6/-2*3", "-9"),
        ("2*-3^2", "-18"),
        ("1 - -1 + +1", "3"),
        ("-(1 - 3)^3", "8"),
        ("0^0", "1"),
        ("-3² + 2⁻¹ + 2¹⁰", "1015.5"),
        ("1e-3 + .5 + 2. + 1E+1 + 1e−1", "12.601"),
        ("2*if 1 < 2 then 3 else 4 + 100", "6"),
        ("2*if 1 > 2 then 3 else 4 + 100", "208"),
        ("if 1 > 2 then 1 else if 2 > 3 then 2 else 3", "3"),
        ("if 1 < 2 then if 2 > 3 then 1 else 2 else 3", "2"),
        ("if not 1 > 2 and 1 > 2 then 1 else 0", "0"),
        ("if 1 < 2 or 1 < 2 and 1 > 2 then 1 else 0", "1"),
        ("if 3 > 2 > 1 = 1 <= 5 then 1 else 0", "1"),
        ("if 1 < 3 < 2 then 1 else 0", "0"),
        ("sum(i = -1 to 1 + 2, i^2)", "15"),
        ("sum(i = 1 to 3, sum(i = 1 to i, i) + i)", "16"),
        ("sum(i = 1 to 0, 1/0)", "0"),
        ("if all(i = 1 to 0, 1 > 2) then 1 else 0", "1"),
        ("sum(i = 0 to 2, if i = 0 then 0 else 2^(2/i))", "6"),
        ("0x1.8p-3 + 0XfF + 0x.8 + 0x1P+1", "257.6875"),
        ("prod(i = 1 to 5, i) + prod(i = 1 to 0, 1/0)", "121"),
        ("if any(i = 1 to 0, 1 < 2) then 1 else if any(i = 1 to 3, i = 2) then 2 else 3", "2"),
        ("||-3| - |2 - 7|| * |-2|^2", "8"),
        ("floor(-1.5) + 10*ceil(-1.5) + 100*ceil(1.5) + floor(3)", "191"),
        ("log2(1/8) + log10(1e30) + log2(1) + ln(1)", "27"),
        ("cbrt(-27/8) + 8^(2/3) + 32^-0.2 + 0^0.3 + 0^1.5 + 4^1.5", "11"),
        ("sinh(0) + cosh(0) + tanh(0) + asinh(0) + acosh(1) + atanh(0)", "1"),
        ("if 1 > 2 implies 1 > 2 implies 1 > 2 then 1 else 0", "1"),
        ("if 1 < 2 or 1 < 2 implies 1 != 1 then 1 else 0", "0"),
        ("min(3, 1, 2) + max(1, 5, 2) + abs(-1) + sqrt(9/4) + root(-1)", "8.5"),
    ] {
        let claim = statement(&format!("claim \"c\" {{ let v = {text} show 0 < 1 }}"));
        assert_eq!(claim.terms.constant_of(claim.lets[0].1).map(exact::format).unwrap(), expected, "{text}");
    }
}

#[test]
fn random_expressions_have_their_exact_values() {
    for rng in rounds(1_000) {
        let mut grower = Grower::new(rng);
        let (number, condition) = (grower.number(4), grower.condition(3));
        let value = number.value.as_ref().map_or("0".to_owned(), exact::format);
        let equation = (format!("{} = {value}", number.lemma), number.value.map(|_| true));
        for (text, expected) in [equation, (condition.lemma, condition.value)] {
            let claim = statement(&showing(&text));
            assert_eq!(all_hold(&claim.terms, &[claim.show], &grower.point), expected, "{text}");
        }
    }
}

#[test]
fn these_say_the_same() {
    for (definitions, condition, plain) in [
        ("", "0 <= x < y = 1", "(0 <= x and x < y) and y = 1"),
        ("", "if x < 0 then 1 else y + 2 > 0", "(if x < 0 then 1 else (y + 2)) > 0"),
        ("", "0 < if x < 0 then 1 else y and x > 1", "0 < (if x < 0 then 1 else y) and x > 1"),
        ("", "−x·y × 2 ≤ π ÷ 2 ≥ x² – 1", "-x*y*2 <= pi/2 >= x^2 - 1"),
        ("", "¬\u{a0}x\u{200b} <\u{2009}1 ∧ 𝑦 ⩽ 2 ∨ x > 3", "not x < 1 and y <= 2 or x > 3"),
        ("", "x > 0 # comment\u{2028} and y > 0", "x > 0 and y > 0"),
        ("", "all(i = 1 to 2, x^i > i)", "x > 1 and x^2 > 2"),
        ("def f(a) = g(a) + 1  def g(a) = 2*a", "f(y) > 0", "2*y + 1 > 0"),
        ("def f(y, x) = y - x", "f(x, y) > f(y, x)", "x - y > y - x"),
        ("def k = 2  def f(a) = k*a", "sum(k = 5 to 5, f(x) + k) > 0", "2*x + 5 > 0"),
        ("def x = 1  def c() = 3", "x > c + c()", "x > 6"),
        ("def sqrt(a) = a + 1  def pi = 3", "sqrt(x) > pi", "x + 1 > 3"),
        ("def sum(a, b) = a + b  def to = 2", "sum(x, y) > sum(i = to to to, i)", "x + y > 2"),
        ("def small(a) = abs(a) < 1  def no(c) = not c", "no(small(x))", "not abs(x) < 1"),
        ("def sigma(s1) = s₁ + 1  def Delta = 4", "σ(x) > Δ", "x + 1 > 4"),
        ("", "x != y < 1 implies x ≠ 2 ⇒ y > 0", "not (not x = y and y < 1) or (x = 2 or y > 0)"),
        ("", "e^x + ln(y) > e", "exp(x) + log(y) > exp(1)"),
        ("def abs(a) = 0  def f(a) = a^2", "|x| > diff(f(x)*y, x)", "(if x > 0 then x else -x) > 2*(x*y)"),
        ("def e = 2  def inf = 3  def have = 4  def implies = 5", "x*e + inf > have*implies", "x*2 + 3 > 20"),
        ("def diff(a, b) = a - b  def prod(a) = a  def floor = 1", "diff(prod(x), y) > floor", "x - y > 1"),
        (
            "def have = 1  def implies = x0 > 0  def x0 = 1",
            "implies implies x > have  have have > 0",
            "x > 1",
        ),
        ("def sigma = 1  def σ = 2", "x*σ > sigma", "x*2 > 1"),
        ("use “geometry.lemma”  def Tinv(s) = 7", "Tinv(x) > pocket_floor(0)", "7 > 0"),
    ] {
        let claim = statement(&format!("{definitions}\n{}", showing(condition)));
        assert_eq!(shape(&claim), shape(&statement(&showing(plain))), "{condition}");
    }
}

#[test]
fn clauses_stand_in_any_order() {
    let claim = statement(
        "claim “a b” { let top = 2  for x ∈ [0, top]  let big = x > 1  show big  for y in [0, x]  assume y > 1 }",
    );
    let plain = statement("claim \"c\" { for x in [0, 2]  for y in [0, x]  assume y > 1  show x > 1 }");
    assert_eq!(shape(&claim), shape(&plain));
    assert_eq!(claim.id, "a b");
    assert_eq!(claim.lets[1], ("big".to_owned(), Value::Condition(claim.show)));
}

#[test]
fn a_partial_operation_knows_its_place() {
    let claim = statement("def f(a) = 1 + 2*a/a\nclaim \"c\" { for x in [0, 1]  show f(x) > 0 }");
    let (sum, _) = claim.sides().unwrap();
    let Term::Add(_, quotient) = claim.terms[sum] else { panic!("{:?}", claim.terms[sum]) };
    let place = claim.terms.place(quotient).unwrap();
    assert_eq!((place.to_string().as_str(), place.text()), ("test.lemma:1:16", "2*a/a"));
}

#[test]
fn a_file_may_have_no_claim() {
    for text in ["", "# only a comment", "def a = 1"] {
        assert!(read(text).unwrap().is_empty());
    }
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = "# Größe\nclaim “é” {\n  for x in [0, 1] # µ\n  show 2·x² – x × 3 < 1\n}\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(to_bytes).collect();
    let marked = format!("\u{feff}{text}");
    let files: [Vec<u8>; 7] = [
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, text),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
    ];
    let plain = statement("claim \"c\" { for x in [0, 1]  show 2*x^2 - x*3 < 1 }");
    for bytes in files {
        let claims = load(&Source::read("f", &bytes[..], limits::FILE_BYTES).unwrap(), None).unwrap();
        assert_eq!((claims[0].statement().id.as_str(), shape(claims[0].statement())), ("é", shape(&plain)));
    }
}

#[test]
fn a_range_has_the_ends_that_are_written() {
    for (head, range, expected) in [
        ("", "(0, 1]", [Some(true), Some(false)]),
        ("", "[0, 1)", [Some(false), Some(true)]),
        ("", "((0), (1))", [Some(true); 2]),
        ("", "[0, +inf)", [Some(false), None]),
        ("", "(−∞, ∞)", [None; 2]),
        ("def inf = 7", "(-inf, inf)", [Some(true); 2]),
    ] {
        let claim = statement(&format!("{head} claim \"c\" {{ for x, y in {range}  show x < y }}"));
        let found = claim.variables.iter().map(|variable| variable.range.map(|end| Some(end?.is_open)));
        assert_eq!(found.collect::<Vec<_>>(), [expected; 2], "{range}");
    }
}

#[test]
fn a_step_is_no_part_of_the_claim() {
    let [plain, stepped] =
        ["x > y", "x > y  have sin(x) > 2  have 1/y > x"].map(|text| statement(&showing(text)));
    assert_eq!(plain.digest(), stepped.digest());
    let steps: Vec<&str> = stepped.haves.iter().map(|have| have.place.text()).collect();
    assert_eq!(steps, ["sin(x) > 2", "1/y > x"]);
}

#[test]
fn a_real_power_has_one_meaning_however_it_is_built() {
    use crate::trusted::graph::Function::{Exp, Log};
    let number = |text: &str| exact::parse(text).unwrap();
    for y in ["1/2", "-3/2", "1/3", "-2/3", "5/6", "4/9", "1/16", "0.3", "-0.3", "1/32", "2", "0", "-1"] {
        for x in ["-8", "-1", "0", "1", "1/7", "64"] {
            let (base, exponent) = (Outcome::Exactly(number(x)), Outcome::Exactly(number(y)));
            let expected = match x == "0" && number(y) > number("0") {
                true => base,
                false => oracle::apply(Exp, &oracle::mul(&exponent, &oracle::apply(Log, &base))),
            };
            let forms = ["x^y".to_owned(), format!("({x})^y"), format!("x^({y})"), format!("({x})^({y})")];
            // A constant whole exponent is another operation.
            for form in &forms[..if number(y).denominator().is_one() { 2 } else { 4 }] {
                let claim = statement(&showing(&format!("0 < 1  let v = {form}")));
                let found = &oracle::on_terms(&claim, &[number(x), number(y)])[claim.lets[0].1.index()];
                assert!(found.may_equal(&expected) && *found != Outcome::Unclear, "{form} at {x}, {y}");
            }
        }
    }
}

#[test]
fn constants_of_any_size_are_compared_exactly() {
    for (condition, holds) in [
        ("10^700 < 10^701", true),
        ("10^701 < 10^700", false),
        ("10^-700 > 10^-701", true),
        ("3^2000 + 1 <= 3^2000", false),
        ("1 + 10^-700 > 1", true),
    ] {
        let claim = statement(&format!("claim \"c\" {{ show {condition} }}"));
        let facts = Checker::new(&claim).facts_on_bounding_box();
        let goal = crate::trusted::graph::Tape::new(&claim).goal;
        assert_eq!(facts[goal].signs, Signs::TRUE.mirrored_if(!holds), "{condition}");
    }
}
