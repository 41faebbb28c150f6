//! Damaged and random text gives a claim or an error that can be printed, and never a panic.

use super::{read, script, statement};
use crate::trusted::{
    language::tests::{
        support::{mutated, rounds},
        trees::Grower,
    },
    smtlib::{SEGMENT, export},
};

const WORDS: &str = "( ) ) () [ ] , | \" ; \n x y f 0 1 -1 0.5 .0 1e99 pi true Real Bool :named (let (! (ite (xor (=> \
    (= (distinct (< (+ (- (* (/ (^ (min (sqrt (tanh (f (assert (define-fun (declare-const (check-sat) (exit) σ";

#[test]
fn no_text_breaks_the_reader() {
    let words: Vec<&str> = WORDS.split(' ').chain([" "]).collect();
    let (mut accepted, mut rejected) = (0, 0);
    for mut rng in rounds(2_000) {
        let text = if rng.u8(..3) == 0 {
            let soup: Vec<&str> = (0..rng.usize(..10)).map(|_| words[rng.usize(..words.len())]).collect();
            let soup = soup.join(" ");
            let open = soup.matches('(').count().saturating_sub(soup.matches(')').count());
            script(&format!("(assert (< 0 {soup}{}))", ")".repeat(open)))
        } else {
            let mut grower = Grower::new(rng.fork());
            let (body, assertion) = (grower.number(2).smt, grower.condition(3).smt);
            let whole = script(&format!(
                "(set-info :source |a|) (declare-fun z () Real [0, 1]) {} ; note\n\
                 (define-fun f ((x Real)) Real {body}) (assert (let ((y (f z))) (! {assertion} :named a)))",
                if rng.u8(..4) == 0 { SEGMENT } else { "" }
            ));
            mutated(&mut rng, &whole, &words)
        };
        match read(&text) {
            Ok(claim) => {
                assert_eq!(statement(&export(&claim).unwrap()).variables.len(), claim.variables.len());
                accepted += 1;
            }
            Err(error) => {
                assert!(error.to_string().contains("test.smt2"), "{text}\n{error}");
                rejected += 1;
            }
        }
    }
    assert!(accepted > 0 && rejected > 0);
}
