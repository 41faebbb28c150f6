//! Dealing out the holes in the top of a proof.

use crate::certificate::{HOLE, Part, Spool, TO_DO, steps};

/// The top as one part starts from it: the way to each of its own holes, and a plain hole for all else.
///
/// Neighbouring holes cost about the same, so each run of `count` holes goes once round the parts. It starts at a
/// scattered one, lest a part always get the same corner. The part whose `turn` it is keeps the top's leaves.
pub fn deal(top: &str, part: Part, turn: usize) -> Spool {
    let words: Vec<&str> = top.split_ascii_whitespace().collect();
    let mut holes = words.iter().filter(|&&word| word == TO_DO).count();
    // From the end, since a subtree's own subtrees follow it. Each has its end, and whether the part needs it.
    let (mut subtrees, mut later) = (vec![(0, false); words.len()], Vec::<(usize, bool)>::new());
    for (position, &word) in words.iter().enumerate().rev() {
        let is_own = if word == TO_DO {
            holes -= 1;
            let scatter = fastrand::Rng::with_seed((holes / part.count) as u64).u32(..) as usize % part.count;
            part.has_turn(turn + holes + scatter)
        } else {
            steps::parts(word) == 0 && part.has_turn(turn)
        };
        let below = later.drain(later.len().saturating_sub(steps::parts(word))..);
        subtrees[position] =
            below.fold((position + 1, is_own), |all, one| (all.0.max(one.0), all.1 || one.1));
        later.push(subtrees[position]);
    }

    let (mut share, mut position) = (Spool::default(), 0);
    while let Some(&(end, is_needed)) = subtrees.get(position) {
        share.push_word(if is_needed { words[position] } else { HOLE });
        position = if is_needed { position + 1 } else { end };
    }
    share
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::graft;

    #[test]
    fn each_hole_and_each_leaf_goes_to_one_part_and_the_shares_are_even() {
        let (mut random, mut top, mut regions) = (fastrand::Rng::with_seed(1), String::new(), 1);
        for step in 0.. {
            let word = match random.u8(..4) {
                _ if regions == 0 => break,
                kind if step < 900 && (kind < 2 || regions == 1) => format!("x0:{step} "),
                2 => "00 ".to_owned(),
                _ => "?+ ".to_owned(),
            };
            regions = regions - 1 + steps::parts(&word);
            top += &word;
        }
        for count in [1, 2, 7, 1000] {
            let shares: Vec<String> =
                (1..=count).map(|index| deal(&top, Part { index, count }, 5).text().unwrap()).collect();
            let holes = shares.iter().map(|share| share.matches(TO_DO).count());
            assert!(holes.clone().max().unwrap() - holes.clone().min().unwrap() <= 1);
            assert_eq!(holes.sum::<usize>(), top.matches(TO_DO).count());
            let filled: Vec<Spool> =
                shares.iter().map(|share| share.replace(TO_DO, "11").as_str().into()).collect();
            let joined = graft(&filled.iter().collect::<Vec<_>>()).unwrap();
            assert_eq!(joined.text().unwrap(), top.replace(TO_DO, "11").trim_end());
        }
    }
}
