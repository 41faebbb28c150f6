//! Joining proofs with holes into one. The checker replays the result like any other proof.

use std::io;

use super::{HOLE, MAX_DEPTH, Spool, is_hole, steps, stream::Words};

/// Proofs are known by their position.
#[derive(Debug, PartialEq, Eq)]
pub enum Misfit {
    /// Its steps do not form one tree.
    Broken(usize),
    /// They cut one region in different ways, and neither closes it.
    Differ(usize, usize),
}

/// A region keeps its hole only if every proof has one there.
pub fn graft(proofs: &[&Spool]) -> Result<Spool, Misfit> {
    let mut readers: Vec<Words> = proofs.iter().map(|proof| proof.words()).collect();
    let mut joined = Spool::default();
    // For each step above: the proofs that took it, and how many of its regions are still to come.
    let mut above = vec![((0..proofs.len()).collect::<Vec<usize>>(), 1)];
    while let Some((present, regions)) = above.last_mut() {
        if *regions == 0 {
            above.pop();
            continue;
        }
        *regions -= 1;
        let mut taken: Vec<(usize, String)> = Vec::new();
        for &proof in &*present {
            let word = readers[proof].next().ok().flatten().ok_or(Misfit::Broken(proof))?;
            taken.extend((!is_hole(word)).then(|| (proof, word.to_owned())));
        }
        let Some((first, word)) = taken.first() else {
            joined.push_word(HOLE);
            continue;
        };
        let other = taken.iter().find(|other| other.1 != *word);
        if other.is_none() && taken.len() > 1 && above.len() <= MAX_DEPTH {
            joined.push_word(word);
            above.push((taken.iter().map(|(proof, _)| *proof).collect(), steps::parts(word)));
            continue;
        }
        // A part may have closed the whole region by a rule that needs no cut.
        let is_closed = |(proof, word): &&(usize, String)| {
            let mut has_hole = false;
            pass(&mut readers[*proof].clone(), word, |word| has_hole |= is_hole(word)).is_ok() && !has_hole
        };
        let chosen = match other {
            Some(other) => taken.iter().find(is_closed).ok_or(Misfit::Differ(*first, other.0))?.0,
            None => *first,
        };
        for (proof, word) in &taken {
            let copy =
                |word: &str| if *proof == chosen { joined.push_word(word) } else { Default::default() };
            pass(&mut readers[*proof], word, copy).or(Err(Misfit::Broken(*proof)))?;
        }
    }
    let unfinished =
        readers.iter_mut().position(|reader| !reader.is_at_end().is_ok_and(|is_at_end| is_at_end));
    unfinished.map_or(Ok(joined), |proof| Err(Misfit::Broken(proof)))
}

/// Visits a step that has been read, and the proofs of the regions that it makes.
fn pass(reader: &mut Words, first: &str, mut visit: impl FnMut(&str)) -> io::Result<()> {
    visit(first);
    let mut regions = steps::parts(first);
    while regions > 0 {
        let word = reader.next()?.ok_or(io::ErrorKind::UnexpectedEof)?;
        visit(word);
        regions = regions - 1 + steps::parts(word);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn proofs_fill_each_others_holes_or_the_misfit_is_named() {
        for (proofs, joined) in [
            (&["x0:1 x1:2 00 ? ?", "x0:1 x1:2 ? 11 ?", "x0:1 ? f 22"][..], Ok("x0:1 x1:2 00 11 f 22")),
            (&["?", "x0:1 00 ?+"], Ok("x0:1 00 ?+")),
            (&["x0:1 00 ?", "x0:1 11 22"], Ok("x0:1 00 22")),
            (&["x0:1 x1:2 00 ? ?", "x0:1 d 1 2 3 ?", "x0:1 ? 33"], Ok("x0:1 d 1 2 3 33")),
            (&["?", "x0:1 00 ?", "x0:2 ? 00"], Err(Misfit::Differ(1, 2))),
            (&["x0:1 00 ?", "x0:1 ? x1:2 00"], Err(Misfit::Broken(1))),
            (&["x0:1 00 ? 00", "x0:1 ? 00"], Err(Misfit::Broken(0))),
            (&["00", ""], Err(Misfit::Broken(1))),
        ] {
            let spools: Vec<Spool> = proofs.iter().map(|&proof| proof.into()).collect();
            let found = graft(&spools.iter().collect::<Vec<_>>()).map(|spool| spool.text().unwrap());
            assert_eq!(found, joined.map(str::to_owned), "{proofs:?}");
        }
    }
}
