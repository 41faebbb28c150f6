//! No certificate proves a false claim or causes a panic. `BOXPROOF_FUZZ_ROUNDS` asks for a longer run.

use std::{num::NonZeroUsize, slice};

use boxproof::{Certificate, Claim, Options, Verdict};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Folder, text};

/// A claim with `LEVEL` in it, a level at which it is true, and one at which it is just false.
const FAMILIES: [[&str; 3]; 5] = [
    ["for x in [0, 1]  for y in [0, 1]  show x^2 - x*y + y^2 - x > LEVEL", "-0.34", "-0.333333333"],
    ["for x in [0, 2]  for y in [0, 2]  assume x*y >= 1  show x + y > LEVEL", "1.99", "2"],
    ["for x in [0, 2]  show (if x > 1 then x else 3 - x) + min(x, 1/2) > LEVEL", "1.4", "1.500000001"],
    ["for x in [-1, 3]  for y in [x, 3]  show exp(x) - x + abs(y - 2) > LEVEL", "0.99", "1.000000001"],
    ["for x in [0, 1]  show sqrt(x^2 - x + LEVEL) >= 0", "0.26", "0.249999999"],
];
const NUMBERS: [&str; 12] = ["0", "-0", "1", "-1", "2", "0.5", "1e308", "5e-324", "1e999", "NaN", "inf", ""];

struct Family {
    true_claim: Claim,
    false_claim: Claim,
    certificate: String,
}

fn options() -> Options {
    let mut options = Options::default();
    (options.threads, options.keep_proofs) = (Some(NonZeroUsize::MIN), true);
    options
}

fn source(body: &str, level: &str) -> String {
    format!(r#"claim "a" {{ {} }}"#, body.replace("LEVEL", level))
}

fn family([body, true_level, false_level]: [&str; 3]) -> Family {
    let claim = |level| boxproof::parse("a.lemma", &source(body, level)).unwrap().remove(0);
    let verify = |claim: &Claim| boxproof::verify(slice::from_ref(claim), &options()).unwrap();
    let (true_claim, false_claim) = (claim(true_level), claim(false_level));
    assert!(verify(&false_claim).claims()[0].witness().is_some(), "{body}");
    let certificate = verify(&true_claim).certificate().unwrap().to_string();
    Family { true_claim, false_claim, certificate }
}

fn number(random: &mut Rng) -> String {
    match random.u8(..10) {
        0 => NUMBERS[random.usize(..NUMBERS.len())].to_owned(),
        1..5 => (f64::from(random.u8(1..24)) / 8.0).to_string(),
        _ => random.f64().to_string(),
    }
}

fn split(random: &mut Rng) -> String {
    match random.u8(..3) {
        0 => format!("s{}{}", random.u8(..6), ["<", "<=", "="][random.usize(..3)]),
        _ => format!("x{}:{}", random.u8(..5) / 3, number(random)),
    }
}

fn leaf(random: &mut Rng) -> String {
    let mut leaf = format!("{}{}", random.u8(..10), random.u8(..10));
    while random.u8(..4) == 0 {
        leaf += &format!("~{}", random.u8(..6));
    }
    while random.u8(..3) == 0 {
        leaf += &format!(",{}{}{}", random.u8(..6), if random.bool() { '<' } else { '>' }, number(random));
    }
    leaf
}

fn tree(depth: u32, random: &mut Rng) -> String {
    match random.u32(..=depth) {
        0 => leaf(random),
        _ => [split(random), tree(depth - 1, random), tree(depth - 1, random)].join(" "),
    }
}

fn with_other_steps(proof: &str, random: &mut Rng) -> String {
    let mut steps: Vec<String> = proof.split(' ').map(str::to_owned).collect();
    for _ in 0..random.u8(1..4) {
        let (at, other) = (random.usize(..steps.len()), random.usize(..steps.len()));
        let is_split = steps[at].starts_with(['x', 's']);
        match random.u8(..8) {
            0 => steps[at].clear(),
            1 => steps.swap(at, other),
            2 => steps[at] = format!("{} {} {}", split(random), leaf(random), steps[at]),
            _ if is_split => steps[at] = split(random),
            3 => steps[at] = tree(3, random),
            _ => steps[at] = leaf(random),
        }
    }
    steps.join(" ")
}

fn with_other_bytes(certificate: &str, random: &mut Rng) -> Vec<u8> {
    let mut bytes = certificate.as_bytes().to_vec();
    for _ in 0..random.u8(1..4) {
        let (at, other) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
        match random.u8(..8) {
            0 => bytes.truncate(at + 1),
            1 => drop(bytes.drain(at.min(other)..at.max(other))),
            2 => bytes.insert(at, bytes[other]),
            3 => bytes[at] = random.u8(..),
            4 => bytes[at] ^= 1 << random.u8(..7),
            _ => bytes[at] = bytes[other],
        }
    }
    bytes
}

/// The digest is the false claim's, as a forger would make it.
fn forged(family: &Family, kind: u64, random: &mut Rng) -> Vec<u8> {
    let certificate = family.certificate.replace(family.true_claim.digest(), family.false_claim.digest());
    let mut json: Value = serde_json::from_str(&certificate).unwrap();
    let proof = &mut json["claims"][0]["proof"];
    *proof = match kind {
        0 => return with_other_bytes(&certificate, random),
        1 => json!(with_other_steps(text(proof), random)),
        _ => json!(tree(4, random)),
    };
    json.to_string().into_bytes()
}

#[test]
fn mutated_and_generated_certificates_never_prove_a_false_claim() {
    let rounds = std::env::var("BOXPROOF_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    let families = FAMILIES.map(family);
    let mut true_claims_proved = [0; 3];
    for round in 0..rounds {
        let (mut random, kind) = (Rng::with_seed(round), round % 3);
        let family = &families[random.usize(..families.len())];
        let forged = String::from_utf8_lossy(&forged(family, kind, &mut random)).into_owned();
        let Ok(certificate) = Certificate::parse("c.json", &forged) else { continue };
        let verdict =
            |claim| boxproof::check(slice::from_ref(claim), &certificate, &options()).unwrap().verdict();
        assert_eq!(verdict(&family.false_claim), Verdict::Rejected, "round {round}: {forged}");
        true_claims_proved[kind as usize] += u64::from(verdict(&family.true_claim) == Verdict::Proved);
    }
    // Forgeries of each kind get far enough to prove what is true.
    assert!(rounds < 3000 || true_claims_proved.iter().all(|&count| count > 0), "{true_claims_proved:?}");
}

#[test]
fn the_command_answers_a_mutated_certificate_with_exit_1_or_2() {
    let (family, mut random) = (family(FAMILIES[0]), Rng::with_seed(1));
    let folder = Folder::with("a.lemma", source(FAMILIES[0][0], FAMILIES[0][2]));
    for round in 0..120 {
        folder.write("c.json", forged(&family, round % 2, &mut random));
        match folder.run("check c.json a.lemma") {
            run if run.exit == 2 => run.refuses("c.json"),
            run => run.exits(1).prints("rejected: 1 of 1 claim"),
        };
    }
}
