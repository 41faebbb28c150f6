//! The search for proofs by derivatives, where sides touch or a range is open or unbounded.
//!
//! Each move trades a claim for smaller ones, which boxes, the exact step or further moves then prove.
//!
//! | File | Moves |
//! |---|---|
//! | `shape` | cases and steps that leave one inequality between smooth, defined terms |
//! | `line` | in one variable: away from a touching point, or towards a singular or infinite end |
//! | `space` | in several: along one variable, or along the rays from a touching point |
//! | `rewrite` | to a numerator, to a lone logarithm, or to the logarithms of both sides |
//!
//! Floats choose the moves: `sample` evaluates, and `special` guesses the number that a float stands for.

mod desk;
mod fraction;
mod line;
mod rewrite;
mod sample;
mod shape;
mod space;
mod special;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::desk::{Desk, Goal};
use super::{
    exact,
    taylor::{self, Found},
};
use crate::{
    certificate::steps::{self, reduce},
    search::{Finding, Settings, effort::Effort, outlook::Outlook},
    trusted::{
        checker::{Area, Checker, Hint, Leaf, Split, Workspace},
        graph::{Function, Op},
    },
};

/// Moves above any one claim. Each order of contact takes one, and so does each case.
const MAX_DEPTH: u32 = 40;
/// A derivative of a longer claim is beyond what boxes and the exact step can finish.
const MAX_NODES: usize = 1_500;

/// The units for one of several moves. The first is the likeliest, and may be a long chain of such choices.
fn lions_share(effort: &Effort) -> u64 {
    effort.left() / 6 * 5
}

/// The steps of a proof of the claim.
pub fn attempt(claim: &Checker, effort: &mut Effort) -> Option<String> {
    let mut prover = Prover { known: FxHashMap::default(), glance: 8 * effort.left().isqrt() };
    (is_transcendental(claim) && claim.tape().ops.len() <= MAX_NODES / 4).then_some(())?;
    let [focused] = smaller(claim, &Area::whole(claim), reduce::FOCUS, effort)?;
    Some(reduce::FOCUS.to_owned() + &prover.by_moves(&focused, Path::default(), effort)?)
}

struct Prover {
    /// Proofs by the digests of their claims. The same side condition comes up under many derivatives.
    known: FxHashMap<String, String>,
    /// The units for a try that is likely to fail.
    glance: u64,
}

/// What the moves above a claim have done, so that none undoes another.
#[derive(Clone, Copy, Default)]
struct Path {
    depth: u32,
    /// The rewrites since the last derivative step.
    rewritten: rewrite::Stage,
    has_rays: bool,
}

impl Prover {
    fn prove(&mut self, claim: &Checker, path: Path, effort: &mut Effort) -> Option<String> {
        if let Some(leaf) = leaf(claim, &Area::whole(claim)) {
            return Some(leaf);
        }
        let digest = claim.statement().digest();
        if let Some(proof) = self.known.get(&digest) {
            return Some(proof.clone());
        }
        let proof = match boxes(claim, 24, effort) {
            Boxes::Proved(proof) => proof,
            Boxes::False => return None,
            Boxes::Open => self.beyond_few_boxes(claim, path, effort)?,
        };
        self.known.insert(digest, proof.clone());
        Some(proof)
    }

    fn beyond_few_boxes(&mut self, claim: &Checker, path: Path, effort: &mut Effort) -> Option<String> {
        let outlook = Outlook::new(claim, &[], 150);
        effort.spend(20 + claim.tape().ops.len() as u64).ok()?;
        if !outlook.is_tight() && claim.bounding_box().iter().all(|range| range.is_common_interval()) {
            match boxes(claim, self.glance / 16, effort) {
                Boxes::Proved(proof) => return Some(proof),
                Boxes::False => return None,
                Boxes::Open => {}
            }
        }
        let units = if is_transcendental(claim) { self.glance / 2 } else { 8 * self.glance };
        by_exact_steps(claim, &Area::whole(claim), &[outlook.point], units, effort)
            .or_else(|| self.by_moves(claim, path, effort))
    }

    fn by_moves(&mut self, claim: &Checker, path: Path, effort: &mut Effort) -> Option<String> {
        let path = Path { depth: path.depth + 1, ..path };
        (path.depth <= MAX_DEPTH && claim.tape().ops.len() <= MAX_NODES).then_some(())?;
        effort.spend(50 + 4 * claim.tape().ops.len() as u64).ok()?;
        let mut desk = Desk::new(claim);
        if let Some(shaped) = self.by_shape(&mut desk, path, effort) {
            return shaped;
        }
        let goal = Goal::of(&mut desk)?;
        match desk.variables_in(goal.margin)[..] {
            [] => self.finish(claim, effort),
            [variable] => self.on_line(&mut desk, goal, variable, path, effort),
            _ => self.in_space(&mut desk, goal, path, effort),
        }
    }

    /// For a claim that needs no more moves.
    fn finish(&mut self, claim: &Checker, effort: &mut Effort) -> Option<String> {
        let whole = Area::whole(claim);
        leaf(claim, &whole)
            .or_else(|| boxes(claim, 12, effort).proof())
            .or_else(|| by_exact_steps(claim, &whole, &[], 8 * self.glance, effort))
            .or_else(|| boxes(claim, self.glance / 4, effort).proof())
    }

    /// For a claim that has room, though a few boxes did not finish it.
    fn with_room(&mut self, claim: &Checker, effort: &mut Effort) -> Option<String> {
        let whole = Area::whole(claim);
        match effort.within(4 * self.glance, |effort| taylor::attempt(claim, &whole, effort)) {
            Found::Steps(proof) => Some(ended(proof)),
            Found::Suspects(_) => boxes(claim, 4 * self.glance, effort).proof(),
        }
    }

    /// Proves the area as a claim of its own.
    fn part(&mut self, claim: &Checker, area: &Area, path: Path, effort: &mut Effort) -> Option<String> {
        leaf(claim, area).or_else(|| {
            let [focused] = smaller(claim, area, reduce::FOCUS, effort)?;
            Some(reduce::FOCUS.to_owned() + &self.prove(&focused, path, effort)?)
        })
    }

    /// Proves each of these `have` steps, and then finishes the claim with them.
    fn with_steps(
        &mut self,
        claim: &Checker,
        area: &Area,
        words: &[String],
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (word, later) = words.split_first()?;
        let [step, rest] = smaller(claim, area, word, effort)?;
        // The end comes first, since it is quick and all is in vain without it.
        let end = match later {
            [] => self.finish(&rest, effort)?,
            _ => self.with_steps(&rest, &Area::whole(&rest), later, path, effort)?,
        };
        Some([word.as_str(), &self.prove(&step, path, effort)?, &end].concat())
    }

    /// The same for derivative steps.
    fn with_derivatives(
        &mut self,
        claim: &Checker,
        area: &Area,
        words: &[String],
        path: Path,
        effort: &mut Effort,
    ) -> Option<String> {
        let (word, later) = words.split_first()?;
        let [slope, face, rest] = smaller(claim, area, word, effort)?;
        let below = Path { rewritten: rewrite::Stage::default(), ..path };
        let (face, slope) = (self.prove(&face, below, effort)?, self.prove(&slope, below, effort)?);
        let end = match later {
            [] => self.finish(&rest, effort)?,
            _ => self.with_derivatives(&rest, &Area::whole(&rest), later, path, effort)?,
        };
        Some([word.as_str(), &slope, &face, &end].concat())
    }
}

/// Splits the area, and proves the part that `first` picks before the other.
fn by_split(
    claim: &Checker,
    area: &Area,
    split: Split,
    first: usize,
    mut prove: impl FnMut(usize, &Area) -> Option<String>,
) -> Option<String> {
    let mut lower = area.clone();
    let upper = lower.split(claim, split).ok()?;
    let (parts, mut proofs, mut text) = ([lower, upper], [String::new(), String::new()], String::new());
    for side in [first, 1 - first] {
        proofs[side] = prove(side, &parts[side])?;
    }
    steps::write_split(&mut text, split);
    Some(text + &proofs.concat())
}

fn smaller<const N: usize>(
    claim: &Checker,
    area: &Area,
    word: &str,
    effort: &mut Effort,
) -> Option<[Checker; N]> {
    let claims = reduce::claims(claim, area, word)?;
    effort
        .spend(claims.iter().map(|claim| 20 + 3 * claim.statement().terms.list().len() as u64).sum())
        .ok()?;
    Some(claims)
}

fn leaf(claim: &Checker, area: &Area) -> Option<String> {
    let (hint, mut text) = (Hint { hypothesis_rounds: 3, full_rounds: 5, ..Hint::default() }, String::new());
    steps::write_leaf(&mut text, &hint);
    claim.closes(area, &Leaf::Boxes(hint), &mut Workspace::default()).map(|_| text)
}

fn by_exact_steps(
    claim: &Checker,
    area: &Area,
    near: &[Vec<f64>],
    units: u64,
    effort: &mut Effort,
) -> Option<String> {
    effort.within(units, |effort| exact::attempt(claim, area, near, effort)).map(ended)
}

enum Boxes {
    Proved(String),
    False,
    Open,
}

impl Boxes {
    fn proof(self) -> Option<String> {
        if let Self::Proved(proof) = self { Some(proof) } else { None }
    }
}

fn boxes(claim: &Checker, most: u64, effort: &mut Effort) -> Boxes {
    let cost = 6 + claim.tape().ops.len() as u64 / 8;
    let settings = Settings { keep_proof: true, ..Settings::default() };
    let context =
        crate::search::settings::Context::aside(&settings, effort.deadline(), most.min(effort.left() / cost));
    let attempt = super::boxes::search(claim, claim, &Default::default(), context);
    let _ = effort.spend(30 + cost * attempt.boxes);
    match attempt.finding {
        Finding::Fails(_) => Boxes::False,
        _ => attempt
            .spool
            .and_then(|proof| proof.text().ok())
            .map_or(Boxes::Open, |proof| Boxes::Proved(ended(proof))),
    }
}

/// With one space after the last step.
fn ended(proof: String) -> String {
    proof.trim_end().to_owned() + " "
}

/// Whether the claim has a function that the exact step knows only in part.
pub fn is_transcendental(claim: &Checker) -> bool {
    use Function::{Abs, Cbrt, Floor, Power, Sqrt, Square};
    claim.tape().ops.iter().any(|op| matches!(op, Op::Apply(function, _) if !matches!(function, Square | Power(_) | Abs | Sqrt | Cbrt | Floor)))
}
