//! Each statement of `Claims.v` has the values of the claim that it came from, on random claims.

use fastrand::Rng;

use super::reader::Claims;
use crate::support::Folder;

/// `N` stands for a number, `C` for a condition and `E` for an exponent. The first row of each has no such letter.
struct Grammar {
    numbers: [&'static str; 2],
    conditions: [&'static str; 2],
    exponents: [&'static str; 2],
}

const DEFINITIONS: &str = "def raised(a, b) = a^b\ndef twice(k) = 2*k\ndef within(a, b) = -b < a < b\n";

const LEMMA: Grammar = Grammar {
    numbers: [
        "x; y; x; y; n; 2; 0.75; pi; e",
        "N + N; N - N; (N)*N; N/(N); -N; (N); (N)^E; (N)^E; x^E; -y^E; raised(N, E); abs(N); min(N, N); max(N, N, 1); \
         (if C then N else N); sum(k = 1 to twice(n), (N)/k); prod(k = 0 to 6/3, N + k); sum(k = n to 1, (N)^k); \
         sqrt(N); root(N); cbrt(N); exp(min(N, 2)); log(N); log2(N); log10(N); sin(N); cos(N); tan(N); asin(N); \
         acos(N); atan(N); atan2(N, N); segment(N); sinh(min(N, 2)); cosh(x); tanh(N); asinh(N); acosh(N); \
         atanh(N); floor(N); ceil(N)",
    ],
    conditions: [
        "x < y; x >= 0; n = 1",
        "N < N; N >= N; N <= N < N; N > N >= N; N != N; not C; C and C; C or C; C implies C; (C); within(N, N); \
         all(k = 1 to n, N < k); any(k = 1 to 2, N > k)",
    ],
    exponents: [
        "2; 3; 0; -1; n; (1 - n); 0.5; 1.5; (2/3); (-1/4); 0.3; y; (4/2); (6/-2); floor(0.1*20); sqrt(9); log2(4); \
         ceil(1.5); cos(0); (y^0); (2^-1*4); floor(-n/2); twice(n); twice(1.5); (if 1 < 2 then 3 else x); (4*n/2)",
        "E",
    ],
};

const SMTLIB: Grammar = Grammar {
    numbers: [
        "x; y; x; y; 2; 0.75; 1/3; (- 1.5); pi; half",
        "(+ N N N); (- N); (- N N N); (* N N); (* x x x); (/ N N); (/ N 3 2); (^ N E); (pow N E); (ite C N N); \
         (let ((x N) (y x)) N); (let ((pi N)) N); (shifted N C); (min N N); (max N N N); (abs N); (sqrt N); \
         (safesqrt N); (cbrt N); (exp (min N 2)); (log N); (sin N); (tan N); (arccos N); (atan2 N N); (tanh y); \
         (cosh x); (atanh N); (marctan N); (to_int N); (to_real N)",
    ],
    conditions: [
        "(< x y); (>= x 0); (> y 0.5)",
        "(< N N); (<= N N N); (> N N); (>= N N); (= N N); (distinct N N N); (not C); (and C C); (or C C C); \
         (=> C C C); (xor C C C); (= C C); (ite C C C)",
    ],
    exponents: ["2; 3; 0; (- 1); 0.5; 1.5; (/ 1 3); (+ 1 1); (* 0.5 4); (- 0.25); y", "E"],
};

impl Grammar {
    fn expand(&self, pattern: &str, depth: u32, random: &mut Rng) -> String {
        let mut text = String::new();
        for letter in pattern.chars() {
            let rows = match letter {
                'N' => self.numbers,
                'C' => self.conditions,
                'E' => self.exponents,
                _ => {
                    text.push(letter);
                    continue;
                }
            };
            let choices: Vec<&str> = rows[usize::from(depth > 0)].split("; ").collect();
            text += &self.expand(choices[random.usize(..choices.len())], depth.saturating_sub(1), random);
        }
        text
    }
}

/// Compares at several points, and returns how many values it could compare.
fn compare(claims: &Claims, label: &str, claim: &boxproof::Claim, random: &mut Rng) -> usize {
    let mut compared = 0;
    for _ in 0..6 {
        let coordinate =
            |name| if name == "n" { random.i32(1..=2).into() } else { f64::from(random.i32(-16..=16)) / 8.0 };
        let point: Vec<(&str, f64)> = claim.variables().zip(claim.variables().map(coordinate)).collect();
        let written: Vec<String> = point.iter().map(|entry| entry.1.to_string()).collect();
        let ours = claim
            .eval(&claim.variables().zip(written.iter().map(String::as_str)).collect::<Vec<_>>())
            .unwrap();
        let (lets, assumed) = claims.evaluate(label, &point);
        if let Some(holds) = ours.assumed.filter(|_| !assumed.is_nan()) {
            assert_eq!(assumed == 1.0, holds, "at {point:?} in {}", claim.text());
            compared += 1;
        }
        for ((name, range), (stated_name, value)) in ours.values.iter().zip(&lets) {
            assert_eq!(name, stated_name);
            if let Some([low, high]) = range.filter(|_| !value.is_nan()) {
                let slack = 1e-6 * (1.0 + value.abs());
                assert!(
                    low - slack <= *value && *value <= high + slack,
                    "{value} at {point:?} in {}",
                    claim.text()
                );
                compared += 1;
            }
        }
    }
    compared
}

#[test]
fn random_lemmas_mean_the_same_in_coq() {
    let mut random = Rng::with_seed(1);
    let mut text = DEFINITIONS.to_owned();
    let body =
        "for n = 1 to 2  for x in [-2, 2]  for y in (-1.5, x + 3]  let value = N  assume C  show 0 < 1";
    for number in 0..300 {
        text += &format!("claim \"{number}\" {{ {} }}\n", LEMMA.expand(body, 1 + number % 3, &mut random));
    }
    let folder = Folder::with("random.lemma", &text);
    let refusals = folder.export("random.lemma").err;
    let stated = Claims::read(&folder.read("out/Claims.v"));
    let mut compared = 0;
    for claim in boxproof::parse("random.lemma", &text).unwrap() {
        if !refusals
            .contains(&format!("`{}` is not exported: an exponent is whole in some places", claim.id()))
        {
            compared += compare(&stated, &format!("claim_{}", claim.id()), &claim, &mut random);
        }
    }
    assert!(compared > 2000, "{compared}");
}

#[test]
fn random_smtlib_problems_mean_the_same_in_coq() {
    let mut random = Rng::with_seed(2);
    let head = "(declare-const x Real) (declare-fun y () Real [-1, 2]) (define-fun half () Real (/ x 2))
        (define-fun shifted ((x Real) (up Bool)) Real (ite up (+ x y) (- x half)))";
    let folder = Folder::new();
    let mut problems = Vec::new();
    for number in 0..100 {
        let name = ["pi", "other"][number as usize % 2];
        let named = SMTLIB.expand(&format!("(assert (> (! N :named {name}) (- 1)))"), 1, &mut random);
        let text = format!("{head} {named} {}", SMTLIB.expand("(assert C)", 1 + number % 3, &mut random));
        // The last assertion makes it provable, and the test then takes it out of the statement.
        folder.write(&format!("p{number}.smt2"), format!("{text} (assert false)"));
        problems.push(boxproof::parse(&format!("p{number}.smt2"), &text).unwrap().remove(0));
    }
    folder.export(&(0..100).map(|number| format!("p{number}.smt2 ")).collect::<String>()).exits(0);
    let stated = Claims::read(&folder.read("out/Claims.v").replace("  False ->\n  False.", "  False."));
    let label = |claim: &boxproof::Claim| format!("claim_{}", claim.id().replace('.', "_"));
    let compared: usize =
        problems.iter().map(|claim| compare(&stated, &label(claim), claim, &mut random)).sum();
    assert!(compared > 400, "{compared}");
}
