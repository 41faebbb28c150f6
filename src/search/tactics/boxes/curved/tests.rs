//! Claims in many variables, on both sides of their least value.

use std::sync::{Arc, atomic::AtomicBool};

use crate::{
    certificate::replay,
    search::{Attempt, Finding, Instructions, Settings, tactics::boxes::alone as search},
    trusted::{checker::Checker, language::tests::statement},
};

/// 144 times the squared volume of a tetrahedron with these squared edges, and the angle at its first edge.
const TETRAHEDRON: &str = "
    def volume(a, b, c, d, f, g) = a*d*(b + c + f + g - a - d) + b*f*(a + c + d + g - b - f)
        + c*g*(a + b + d + f - c - g) - b*c*d - a*c*f - a*b*g - d*f*g
    def angle(a, b, c, d, f, g) = pi/2 + atan2(b*c + a*d - b*f - c*g + f*g - a*(b + c + f + g - a - d),
        sqrt(4*a*volume(a, b, c, d, f, g)))";

/// Variables, their range, the rest of the claim, and the most boxes. The least value is at `HAIR = 0`.
const CLAIMS: [(&str, &str, &str, u64); 5] = [
    // In a corner.
    ("a b c d f g", "[4, 6]", "show sqrt(volume(a, b, c, d, f, g)) > sqrt(128) + HAIR", 2_000),
    // In a corner, with a disjunct that leaves nothing else.
    (
        "a b c d f g",
        "[4, 6]",
        "show angle(a, b, c, d, f, g) + a + b + c + d + f + g > acos(1/3) + 24 + HAIR or a*b*c > 100",
        2_000,
    ),
    // Inside, in a long valley.
    (
        "a b c d f g",
        "[-36, 36]",
        "show (a - 1)^2 + (b - 1)^2 + (c - 1)^2 + (d - 1)^2 + (f - 1)^2 + (g - 1)^2
            - a*b - b*c - c*d - d*f - f*g > -50 + HAIR",
        12_000,
    ),
    (
        "a b c d",
        "[0, 2]",
        "show 5*sin(2*pi/5) - sin(a) - sin(b) - sin(c) - sin(d) - sin(2*pi - a - b - c - d) > HAIR",
        12_000,
    ),
    // On a curved constraint.
    (
        "a b c d f g",
        "[0, 1]",
        "assume a^2 + b^2 + c^2 + d^2 + f^2 + g^2 <= 1 show cos(pi/7) - a*b - b*c - c*d - d*f - f*g > HAIR",
        12_000,
    ),
];

fn claim(index: usize, hair: &str) -> Checker {
    let (names, range, rest, _) = CLAIMS[index];
    let ranges: String = names.split(' ').map(|name| format!("for {name} in {range}\n")).collect();
    Checker::new(Arc::new(statement(&format!(
        "{TETRAHEDRON} claim \"c\" {{ {ranges} {} }}",
        rest.replace("HAIR", hair)
    ))))
}

/// Boxes alone, without the other rules.
fn text(attempt: Attempt) -> Option<String> {
    attempt.spool?.text().ok()
}

#[test]
fn a_hair_decides_between_a_proof_and_a_witness() {
    for (index, &(.., rest, max_boxes)) in CLAIMS.iter().enumerate() {
        let [holds, fails] = ["(-1e-6)", "1e-6"].map(|hair| claim(index, hair));
        let settings = || Settings { max_boxes, ..Settings::default() };
        let proof = text(search(&holds, settings())).unwrap_or_else(|| panic!("no proof of {rest}"));
        assert!(proof.contains(" c"), "{rest}");
        assert!(replay(&holds, &proof, &AtomicBool::new(false)).is_ok(), "{rest}");
        assert!(replay(&fails, &proof, &AtomicBool::new(false)).is_err(), "{rest}");
        assert!(matches!(search(&fails, settings()).finding, Finding::Fails(_)), "{rest}");
    }
}

#[test]
fn the_proof_is_the_same_for_all_threads_and_instructions() {
    let checker = claim(1, "(-1e-6)");
    let [one, three] =
        [(1, Instructions::Vector), (3, Instructions::Portable)].map(|(threads, instructions)| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| text(search(&checker, Settings { instructions, ..Settings::default() })).unwrap())
        });
    assert_eq!(one, three);
}

#[test]
fn a_setting_keeps_a_proof_to_format_1() {
    let checker = claim(0, "(-0.5)");
    let has_curved =
        |curved| text(search(&checker, Settings { curved, ..Settings::default() })).unwrap().contains(" c");
    assert_eq!([true, false].map(has_curved), [true, false]);
}

/// Cuts that follow the models' errors miss the cases that such claims need.
#[test]
fn models_do_not_take_over_a_claim_with_kinks() {
    let checker = claim(2, "max(a - 6, b - 10)/100 - 0.001");
    let leaves = |curved| search(&checker, Settings { curved, max_boxes: 6_000, ..Settings::default() });
    let [with, without] = [true, false].map(leaves).map(|attempt| (attempt.boxes, attempt.leaves));
    assert!(with == without && with.0 > 5_000, "{with:?} {without:?}");
}
