//! Each rule of the checker in Coq takes the translated proof, and neither a damaged one nor a claim that is false
//! by a hair.

use crate::support::Folder;

/// `slack` is 0, and -1e-30 once `HAIR` is applied to the tape.
const SLACK: &str = "let slack = (70001 - 70000 - 1)/1e30";
const HAIR: [&str; 2] = ["70001", "70000"];

/// The variables, the rest of the claim, and a part of its proof with a damaged form of that.
const RULES: [[&str; 4]; 9] = [
    ["for x in [0, 1]", "show 1 - x*x + slack >= 0", "(After (Sharpen.sharpen []) [Closed])", "Closed"],
    ["for a, b in [0, 9]", "show 2*sqrt(a*b) <= a + b + slack", "law_sqrt ", "law_sqrt_sign "],
    ["for x in [-4, 4]", "show sin(2*x) = 2*sin(x)*cos(x) + slack", "law_sin_sum", "law_cos_sum"],
    [
        "for x in [0, 1]",
        "have sin(x) <= x  show 2*sin(x) <= 2*x + slack",
        "(Implies (Truth true)",
        "(Implies (Truth false)",
    ],
    ["for x in (0, inf)", "show log(1 + x) < x + slack", " false None ", " true None "],
    ["for x in (0, inf)", "show atan(x) + 1/x + slack > pi/2", "Way 1 true", "Way 1 false"],
    ["for x in [1, 2]", "show diff(x^3, x) + slack >= 3", "Apply (Pow 2) 1", "Apply (Pow 3) 1"],
    // The difference is 7.49927e-13.
    [
        "",
        "show 262537412640768744 - exp(pi*sqrt(163)) + 1e13*slack > 7.4992e-13",
        "Precise.leaf 0 160 ",
        "Precise.leaf 0 64 ",
    ],
    [
        "for a, b, c, d, f in [-2, 3]",
        "show 2*(a*a + b*b + c*c + d*d + f*f - a*b - b*c - c*d - d*f) + 1e27*slack > -0.001",
        "Curved.leaf 3 ",
        "(fun _ _ => Curved.leaf 3 [] []) ",
    ],
];

fn exported(folder: &Folder, [variables, rest, ..]: [&str; 4]) -> String {
    folder.write("rule.lemma", format!("claim \"rule\" {{ {variables}  {SLACK}  {rest} }}"));
    folder.export("rule.lemma").exits(0);
    folder.parts().remove(0)
}

#[test]
fn each_step_is_translated() {
    let folder = Folder::new();
    for rule in RULES {
        let part = exported(&folder, rule);
        assert!(folder.read(&format!("out/{part}")).contains(rule[2]), "{rule:?}");
    }
}

/// The file with the proof is made first, so it is the checker that fails and not the comparison of statements.
#[test]
#[ignore = "needs Coq and CoqInterval"]
fn each_rule_rejects_a_damaged_step_and_a_claim_that_is_false_by_a_hair() {
    let folder = Folder::new();
    for rule in RULES {
        let part = exported(&folder, rule);
        folder.is_accepted("Proofs/Statements1.vo");
        let text = folder.read(&format!("out/{part}"));
        for [old, new] in [[rule[2], rule[3]], HAIR] {
            folder.write(&format!("out/{part}"), text.replace(old, new));
            let (succeeds, output) = folder.make("Proofs/Statements1.vo");
            assert!(!succeeds && output.contains("true = true"), "{rule:?} with {new}: {output}");
        }
        folder.write(&format!("out/{part}"), text);
    }

    // No proof loads this theorem.
    folder.is_accepted("Checker/Replace.vo");

    for name in ["touching", "derivatives"] {
        folder.copy(&format!("tests/commands/coq/{name}.lemma"));
        folder.export(&format!("{name}.lemma")).exits(0);
        folder.is_accepted("Theorems.vo");
    }
}
