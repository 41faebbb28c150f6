//! Steps that the rule must accept or reject, and the laws at sample points.

use super::{Atom, LAWS, Polynomial, Ring};
use crate::{
    certificate::steps::{self, Step},
    trusted::{
        base::exact::Exact,
        checker::{Area, Checker, Leaf, Workspace},
        graph::{Function, Op, Signs},
        language::tests::statement,
    },
};

fn checker(claim: &str) -> Checker {
    Checker::new(statement(&format!("claim \"c\" {{ {claim} }}")))
}

/// `S` stands for the switch of `show`, `H` for that of the last assumption, and `D` for the first guarded node.
fn closes(claim: &str, step: &str) -> bool {
    let checker = checker(claim);
    let tape = checker.tape();
    let switch = |node| tape.op(node).arguments().first().copied().unwrap_or(0).to_string();
    let step = step
        .replace('S', &switch(tape.goal))
        .replace('H', &tape.hypotheses.last().map(|&node| switch(node)).unwrap_or_default())
        .replace('D', &tape.guards.first().map_or(0, |guard| guard.operation).to_string());
    let (area, mut space) = (Area::whole(&checker), Workspace::default());
    assert!(checker.facts_in(&area, 0, &mut space).is_some(), "intervals alone prove {claim}");
    let Ok(Step::Leaf(leaf)) = steps::read(&step) else { panic!("{step} does not parse") };
    let Leaf::Exact(identity) = &leaf else { panic!("{step} is no exact step") };
    let mut text = String::new();
    steps::exact::write(&mut text, identity);
    assert_eq!(steps::read(text.trim_end()), Ok(Step::Leaf(leaf.clone())));
    checker.closes(&area, &leaf, &mut space).is_some()
}

const TOP: &str = "for x in [0, 1]  show x*(1 - x) <= 1/4";
const FALSE: &str = "for x in [-1, 1]  show x > 0";

#[test]
fn right_steps_close_their_claim_and_not_its_false_twin() {
    for (claim, step, from, to) in [
        (TOP, "e0:n0:n9;=1#0,1[a0-1/2]", "1/4", "0.2499999999999999999999999"),
        (TOP, "e0:n0:nS;=1#0,1[a0-1/2]", "<=", "<"),
        ("for x in [1, 2]  show (x + 1)^2 = x^2 + 2*x + 1", "e0::nS", "2*x", "3*x"),
        ("for x in [0, 1]  show sqrt(x)*sqrt(x + 0*x) = x", "e0:n0:nS;dD;@sqrt(a0)#1;=1#0,-1#2", "[0", "[-1"),
        ("for x in [1, 2]  show x/x = 1", "e0:n0:nS;dD;@inverse(a0)#1;=1#0,-1#2", "[1", "[0"),
        ("for x in [1/2, 2]  show x^2 - x + 1/4 >= 0", "e0:n0:nS;n0@1/2;=-1#0,1#1^2", "1/4", "1/5"),
        ("for x in [1, 3]  show x^2 >= x", "e0:n0:nS;n0@1;n0;=-1#0,1#1#2", "[1,", "[0.999,"),
        ("for x in [1, 3]  show x^2 >= x", "e0:n0:nS;ra0-1;ra0;=-1#0,1#1#2", "[1,", "[0.999,"),
        ("for x in [-1, 1]  show x*(x + 1) >= x", "e0:n0:nS;?a0>;=-1#0,1#1^2;!2;=-1#0,1#3^2", ">=", ">"),
        ("for x in [0, 1]  show abs(x) = x", "e0::nS", "[0", "[-1e-99"),
        ("for x in [0, 1]  show max(x, 0) - min(x, 0) = x", "e0::nS", "[0", "[-1e-99"),
        ("for x in [0, 1]  show (if x >= 0 then 2*x else 1) = x + x", "e0::nS", "[0", "[-1e-99"),
        ("for x in [-1, 1]  show max(x, 0) + min(x, 0) = x", "e0::nS", "min", "max"),
        ("for x in [-9, 9]  show floor(2*floor(x)) = 2*floor(x)", "e0::nS", "2*", "0.5*"),
        ("for x in [-9, 9]  show floor(x*floor(0*x + 1)) = floor(x)", "e0::nS", "= floor(x)", "= x"),
        ("for x in [1, 3]  show x^2 >= x", "e0:n0:nS;n0@1;n0;=-1#0,1#1#2", "[1,", "[0,"),
    ] {
        assert!(closes(claim, step), "{claim}");
        assert!(!closes(&claim.replace(from, to), step), "the twin of {claim}");
    }
}

#[test]
fn steps_that_lie_are_rejected() {
    for (lie, step) in [
        ("no line", "e0::"),
        ("no absurd line", "e0:n0:nS"),
        ("a sum that is only at least 0", "e0:n0:=1[a0],-1[a0]"),
        ("a weight of unknown sign", "e0:n0:=1,a0^2,-1*a0^2-1"),
        ("a square of 0 taken as positive", "e0::=1[0]"),
        ("an odd power taken as positive", "e0::r-1;=1#0^3"),
        ("an open supposition", "e0::?1<"),
        ("a denial of nothing", "e0::r1;!0"),
        ("a denial without an absurd line", "e0::?1>;!0"),
        ("a withdrawn supposition", "e0::?1<;!0;=1#0"),
        ("a withdrawn consequence", "e0::?1<;=1#0;!1;=1#1"),
        ("a line that uses itself", "e0::=1#0"),
        ("a denial that says too much", "e0::?0>;!0"),
        ("a missing premise", "e0::@inverse(0)"),
        ("a premise with other signs", "e0::r0;@inverse(0)#0"),
        ("a premise about something else", "e0::r1;@inverse(0)#0"),
        ("a missing argument", "e0::@circle()"),
        ("a node that is not there", "e0::n999"),
        ("an atom that is not there", "e0::ra0"),
        ("an atom that uses itself", "e0:name(a0+1):@name(a0+1)"),
        ("a root outside its domain", "e0:sqrt(-1):ra0;=1#0,-1#0"),
        ("the inverse of 0", "e0:inverse(0):ra0;=1#0,-1#0"),
    ] {
        assert!(!closes(FALSE, step), "{lie}");
    }
}

#[test]
fn a_valid_step_is_spoilt_by_a_line_or_an_atom_without_meaning() {
    assert!(closes(TOP, "e0:n0,pi:n0;nS;=1#1,1[a0-1/2]"));
    assert!(matches!(checker(TOP).tape().op(3), Op::Test(..)));
    assert!(!closes(TOP, "e0:n0:n3;nS;=1#1,1[a0-1/2]"));
    assert!(!closes(TOP, "e0:n0,n0:n0;nS;=1#1,1[a0-1/2]"));
}

#[test]
fn a_node_that_may_be_undefined_says_nothing() {
    let claim = "for x in [-1, 1]  show sqrt(x) >= 0";
    assert!(!closes(claim, "e0:n0:dD;@sqrt_sign(a0)#0;nS;=1#1,-1#2"));
    let claim = "for x in [-2, -1]  assume sqrt(x) >= 0  show 0 = 1";
    assert!(!closes(claim, "e0:n0:dD;n0;=1#0,-1#1"));

    assert!(!closes("for x in [-1, 1]  show sqrt(x) - sqrt(x) + x*(x + 1) >= x*x + x", "e0::nS"));
}

#[test]
fn polynomials_past_the_limits_are_rejected() {
    let long = "9".repeat(9_999);
    for step in [
        "e0:n0,pi:ra0+a1+1;=1#0^4000000000".to_owned(),
        "e0::r1;=1#0^4000000000".to_owned(),
        format!("e0::r{long};=1#0^100000"),
        "e0:n0:ra0^65535;=1#0^2".to_owned(),
    ] {
        assert!(!closes(TOP, &format!("{step};n9;=1#2,1[a0-1/2]")));
    }
    assert!(closes(TOP, "e0:n0:ra0+1;=1#0^40;n9;=1#2,1[a0-1/2]"));
}

#[test]
fn malformed_steps_name_their_fault() {
    for (word, cause) in [
        ("e", "colons"),
        ("e10::n0", "one digit"),
        ("e0:tan(a0):n0", "kind of atom"),
        ("e0::q", "kind of line"),
        ("e0::;", "kind of line"),
        ("e0::@magic()", "no such law"),
        ("e0::r1/0", "fraction"),
        ("e0::r1e9", "fraction"),
        ("e0::ra1*a0", "must rise"),
        ("e0::ra200", "below 200"),
        ("e0::ra0^65536", "too large"),
        ("e0::?a0", "relation"),
    ] {
        assert!(steps::read(word).unwrap_err().contains(cause), "{word}");
    }
}

/// With the platform's own functions, and 0 outside a domain.
fn float_value(ring: &Ring, polynomial: &Polynomial, x: &[f64]) -> f64 {
    let atom = |index: usize| match &ring.atoms()[index].0 {
        Atom::Node(node) => x[*node as usize],
        Atom::Pi => std::f64::consts::PI,
        Atom::Name(a) => float_value(ring, a, x),
        Atom::Inverse(a) => float_value(ring, a, x).recip(),
        Atom::Apply(function, a) => float_function(*function, float_value(ring, a, x)),
    };
    let total = |index| Some(atom(index)).filter(|value| value.is_finite()).unwrap_or(0.0);
    let product = |monomial: &[u16]| -> f64 {
        monomial
            .iter()
            .enumerate()
            .filter(|power| *power.1 > 0)
            .map(|(at, &n)| total(at).powi(n.into()))
            .product()
    };
    polynomial.terms().iter().map(|(monomial, value)| value.to_f64().value() * product(monomial)).sum()
}

fn float_function(function: Function, a: f64) -> f64 {
    let d = a.clamp(-1.0, 1.0);
    #[rustfmt::skip]
    let values = [
        ("abs", a.abs()), ("sqrt", a.sqrt()), ("cbrt", a.cbrt()), ("floor", a.floor()), ("exp", a.exp()),
        ("log", a.ln()), ("sin", a.sin()), ("cos", a.cos()), ("tan", a.tan()), ("asin", a.asin()),
        ("acos", a.acos()), ("atan", a.atan()), ("sinh", a.sinh()), ("cosh", a.cosh()), ("tanh", a.tanh()),
        ("asinh", a.asinh()), ("acosh", a.acosh()), ("atanh", a.atanh()),
        ("segment", d.acos() - d * (1.0 - d * d).sqrt()),
    ];
    // Arb vouches for these enclosures.
    if !function.is_frozen() {
        let at = crate::trusted::enclose::point(a);
        return if function.is_defined_on(at) { function.image(at).mid() } else { f64::NAN };
    }
    values.iter().find(|value| value.0 == function.name()).expect("a function with a formula").1
}

fn float_sign(value: f64) -> Signs {
    if value.abs() < 1e-9 { Signs::ZERO } else { Signs::POSITIVE.mirrored_if(value < 0.0) }
}

const SAMPLES: [f64; 15] = {
    use std::f64::consts::{FRAC_PI_2, PI};
    [-4.0, -PI, -1.7, -FRAC_PI_2, -1.0, -0.3, 0.0, 0.4, 1.0, 1.3, FRAC_PI_2, 2.0, PI, 3.5, 5.0]
};

#[test]
fn each_law_holds_wherever_its_premises_do() {
    let checker = checker("for a in [-9, 9]  for b in [-9, 9]  show a < b");
    let facts = checker.facts_on_bounding_box();
    for &(name, premises, conclusion) in LAWS.iter() {
        let mut ring = Ring::new(checker.tape(), &facts);
        let arguments = [0, 1].map(|node| ring.node(node).unwrap());
        let sentences = premises.iter().chain([&conclusion]);
        let known: Vec<_> = sentences.map(|&sentence| ring.sentence(sentence, &arguments).unwrap()).collect();
        let mut tried = 0;
        for a in SAMPLES {
            for b in SAMPLES.into_iter().chain([a.tan()].into_iter().filter(|b| b.abs() < 9.0)) {
                let holds = |at: usize| {
                    known[at].signs.meets(float_sign(float_value(&ring, &known[at].polynomial, &[a, b])))
                };
                if (0..premises.len()).all(holds) {
                    // `erfc(5)` is tiny, but far above rounding.
                    let last = &known[premises.len()];
                    let is_tiny = last.signs == Signs::POSITIVE
                        && float_value(&ring, &last.polynomial, &[a, b]) > 1e-12;
                    assert!(holds(premises.len()) || is_tiny, "{name} at {a}, {b}");
                    tried += 1;
                }
            }
        }
        assert!(tried > 0, "{name}");
    }
}

#[test]
fn each_function_has_its_value_and_its_domain() {
    for name in "abs sqrt cbrt log tan asin acos sinh cosh tanh asinh acosh atanh".split(' ') {
        let checker = checker(&format!("for x in [-9, 9]  show {name}(x) < 99"));
        let ops = (0..).zip(&checker.tape().ops);
        let applied =
            ops.filter_map(|(node, op)| if let Op::Apply(f, _) = op { Some((node, *f)) } else { None });
        let (node, function) = applied.last().unwrap();
        let mut facts = checker.facts_on_bounding_box();
        facts.restrict(node, crate::trusted::checker::Fact::with_signs(Signs::DEFINED)).unwrap();
        let mut ring = Ring::new(checker.tape(), &facts);
        let (polynomial, domain) = (ring.node(node).unwrap(), ring.domain(node));
        for x in SAMPLES {
            let expected = float_function(function, x);
            let is_inside =
                domain.iter().all(|d| d.signs.meets(float_sign(float_value(&ring, &d.polynomial, &[x]))));
            assert_eq!(is_inside, expected.abs() < 1e9, "{name} at {x}");
            assert!(
                !is_inside || (float_value(&ring, &polynomial, &[x]) - expected).abs() < 1e-9,
                "{name} at {x}"
            );
        }
        assert!(ring.node_minus(node, &Exact::ZERO).is_some());
    }
}

#[test]
fn the_manual_lists_each_law() {
    let page = include_str!("../../../../docs/certificate/exact.md");
    for (name, _, (formula, _)) in LAWS.iter() {
        assert!(
            page.lines().any(|line| line.starts_with(&format!("| `{name}` |")) && line.contains(formula)),
            "{name}"
        );
    }
}
