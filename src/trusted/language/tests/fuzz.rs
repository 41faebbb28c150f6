//! Damaged and random text gives claims or an error that can be printed, and never a panic.

use super::{
    files::assert_stands_alone,
    read, showing,
    support::{mutated, rounds},
    trees::Grower,
};
use crate::trusted::language::BUILT_IN;

const WORDS: &str = "( ) [ ] { } , + - * / ^ < <= = > \" “ # \n x y i s1 0 1 .5 1e99 9^9 ² ⁻ σ − and or not if then \
    else def f claim for in let assume show use \"bounds.lemma\" sum( all( to sqrt( min( pi T( sigma \u{2028} \
    | != implies have inf ∞ e diff( prod( any( 0x1.8p-3 floor( \\frac //";

#[test]
fn no_text_breaks_the_reader() {
    let words: Vec<&str> = WORDS.split(' ').chain([" "]).collect();
    let (mut accepted, mut rejected) = (0, 0);
    for mut rng in rounds(2_000) {
        let text = match rng.u8(..4) {
            0 => {
                let soup: Vec<&str> = (0..rng.usize(..12)).map(|_| words[rng.usize(..words.len())]).collect();
                showing(&soup.join(" "))
            }
            1 => {
                let file = BUILT_IN[rng.usize(..BUILT_IN.len())].1;
                mutated(&mut rng, file, &words)
            }
            _ => {
                let mut grower = Grower::new(rng.fork());
                let claim =
                    showing(&format!("sum(i = 1 to 2, f(i, y)) < 1 or {}", grower.condition(2).lemma));
                mutated(&mut rng, &format!("def f(x, y) = {} # f\n{claim}", grower.number(2).lemma), &words)
            }
        };
        match read(&text) {
            Ok(claims) => {
                assert_stands_alone(&claims);
                accepted += 1;
            }
            Err(error) => {
                assert!(error.to_string().contains(".lemma:"), "{text}\n{error}");
                rejected += 1;
            }
        }
    }
    assert!(accepted > 0 && rejected > 0);
}
