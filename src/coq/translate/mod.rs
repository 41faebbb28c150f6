//! From a finished proof to one for the checker in Coq.
//!
//! The walk keeps two views of one region: our checker's `Area`, and what Coq will know there, by the
//! mirror. Cuts, cases, smaller claims and exact leaves carry over step by step.
//!
//! | File | Job |
//! |---|---|
//! | `image` | the nodes of Coq's tape that stand for ours |
//! | `leaves`, `exact`, `reduce` | each kind of step |
//! | `ring` | the polynomials that Coq will find for its nodes |
//! | `gaps` | what our checker knows and Coq has yet to be shown |

mod exact;
mod gaps;
mod image;
mod leaves;
mod reduce;
mod ring;

use std::ops::ControlFlow::{self, Break, Continue};

use self::image::Claim;
pub use self::image::Image;
use super::{
    boxes::{self, Boxes, Look},
    claims::{Library, Refusal},
    mirror::{Contradiction, Region, Signs},
    proof::{Proof, Step},
    tape::{Cond, Condition, Goal, Node},
};
use crate::{
    certificate::Tree,
    search::{Stop, budget::Deadline},
    trusted::{
        base::{exact::Exact, text::grouped},
        checker::{Area, Checker, Split},
    },
};

/// It breaks with the proof once the region is closed, so `?` ends the work there.
type Flow<T = ()> = ControlFlow<Proof, T>;

/// A region, and the steps that have led to it. Each lacks the part at the given position.
struct Path {
    region: Region,
    steps: Vec<(Proof, usize)>,
}

impl Path {
    fn take(&mut self, step: Step, outcome: Result<(), Contradiction>) -> Flow {
        self.steps.push((step.then([]), 0));
        outcome.map_or(Break(Proof::CLOSED), Continue)
    }
}

struct Translator<'a> {
    library: &'a Library,
    claim: &'a Checker,
    /// It has the tape.
    boxes: Boxes<'a>,
    /// How many more regions the boxes may look at in all.
    regions: u64,
    /// Whether the proof has so few curved leaves that boxes are quicker than compiling their rule.
    avoids_curves: bool,
    /// Whether the proof has put smooth functions in the place of some by cases, which Coq keeps.
    has_stand_ins: bool,
    /// How many gaps that the search has filled are being translated, one inside the other.
    nesting: usize,
    /// The first step of the proof itself that did not carry over.
    cause: Option<Refusal>,
}

/// The proof of one member of the claim's family. The boxes get `regions` for the interval leaves.
pub fn translate(
    library: &Library,
    (claim, tree): (&Checker, &Tree),
    mut goal: Goal,
    (regions, deadline): (u64, Deadline),
) -> Result<(Goal, Proof), Refusal> {
    let stated = goal.tape.variables[..goal.stated].to_vec();
    let (mut indices, mut stated) = (goal.indices.iter(), stated.into_iter());
    let variables = claim.statement().variables.iter().map(|variable| match variable.is_index {
        true => indices.next().map(|&index| goal.tape.integer(index)),
        false => stated.next(),
    });
    let variables = variables.collect::<Option<Vec<Node>>>().ok_or("Coq's statement has other variables")?;

    let boxes = Boxes::new(std::mem::take(&mut goal.tape), deadline);
    let avoids_curves = leaves::curved_in(tree) < leaves::FEW_CURVED;
    let mut translator = Translator {
        library,
        claim,
        boxes,
        regions,
        avoids_curves,
        has_stand_ins: false,
        nesting: 0,
        cause: None,
    };
    let proof =
        translator.branch(&Region::start(goal.claim), |this, path| this.enter(path, claim, variables, tree));
    goal.tape = translator.boxes.tape;
    match (proof, deadline.reached()) {
        _ if goal.tape.has_huge_constant => Err(super::claims::too_large()),
        (Some(proof), _) => Ok((goal, proof)),
        (_, Some(Stop::Interrupted)) => Err("the export was interrupted".to_owned()),
        (_, Some(_)) => Err("the time ran out in the translation of its proof".to_owned()),
        _ if translator.regions == 0 => {
            Err(format!("its proof for Coq needs more than {} boxes", grouped(regions)))
        }
        _ => Err(translator.cause.unwrap_or_else(|| "its proof does not carry over".to_owned())),
    }
}

impl Translator<'_> {
    /// The proof of the region, if the work closes it.
    fn branch(&mut self, region: &Region, work: impl FnOnce(&mut Self, &mut Path) -> Flow) -> Option<Proof> {
        if self.boxes.deadline.reached().is_some() {
            return None;
        }
        let mut path = Path { region: region.clone(), steps: Vec::new() };
        let last = work(self, &mut path).break_value()?;
        Some(path.steps.into_iter().rfold(last, |proof, (mut above, position)| {
            above.parts.insert(position, proof);
            above
        }))
    }

    /// Leaves the path as it is unless the work closes it.
    fn attempt(&mut self, path: &Path, work: impl FnOnce(&mut Self, &mut Path) -> Flow) -> Flow {
        self.branch(&path.region, work).map_or(Continue(()), Break)
    }

    fn give_up(&mut self, cause: impl Into<Refusal>) -> Flow {
        let cause = cause.into();
        tracing::debug!(cause, depth = self.nesting);
        if self.nesting == 0 {
            self.cause.get_or_insert(cause);
        }
        Continue(())
    }

    /// Translates the proof of a whole claim, whose variables are these nodes.
    fn enter(&mut self, path: &mut Path, checker: &Checker, variables: Vec<Node>, tree: &Tree) -> Flow {
        self.watch(path, &[])?;
        self.look(path, boxes::ROOT_ROUNDS)?;
        let mut claim = Claim::new(checker, variables, &path.region);
        self.walk(path, &mut claim, Area::whole(checker), tree)
    }

    fn walk(&mut self, path: &mut Path, claim: &mut Claim, mut area: Area, tree: &Tree) -> Flow {
        let (split, parts) = match tree {
            Tree::Split(split, parts) => (*split, parts),
            Tree::Leaf(leaf) => return self.leaf(path, claim, &area, leaf),
            Tree::Reduce(reduction, parts) => return self.reduce(path, claim, &area, reduction, parts),
            Tree::Written(_) | Tree::Exists(..) => {
                unreachable!("it is read from text, and its claim is stated")
            }
        };
        let Ok(second) = area.split(claim.checker, split) else { return Continue(()) };
        let areas = [area, second];
        let step = match split {
            Split::Cut { variable, at } => {
                let node = claim.image.variables[variable as usize];
                // A family's index has one value, and another variable may be narrowed to one side.
                let (index, range) = (self.boxes.tape.constant(node), path.region.range(node));
                let is_below =
                    index.map_or(range.high <= at, |n| Exact::try_from(at).is_ok_and(|at| *n <= at));
                if is_below || index.is_some() || at <= range.low {
                    let side = usize::from(!is_below);
                    return self.walk(path, claim, areas[side].clone(), &parts[side]);
                }
                Step::Cut(node, at)
            }
            Split::Case { switch, signs } => {
                let (node, ratio) = match self.switch(claim, switch) {
                    Ok(twin) => twin,
                    Err(cause) => return self.give_up(cause),
                };
                if !path.region.watched.contains(&node) {
                    self.watch(path, &[node])?;
                }
                let signs = Signs::from(signs.mirrored_if(ratio < 0.0));
                Step::Suppose(self.boxes.tape.condition(Cond::Sign(node, signs)))
            }
        };
        // A leaf is refined anyway, so a cut just above one needs no refinement of its own.
        let is_last_cut =
            matches!(step, Step::Cut(..)) && parts.iter().any(|part| matches!(part, Tree::Leaf(_)));
        if is_last_cut && path.steps.is_empty() {
            self.by_boxes(path, 1)?
        } else {
            self.look(path, 1)?
        }
        if path.region.prune(&self.boxes.tape) {
            path.take(Step::Prune, Ok(()))?;
        }
        let mut proofs = Vec::new();
        for (side, area) in areas.into_iter().enumerate() {
            let proof = self.branch(&path.region, |this, path| {
                path.region.enter(&this.boxes.tape, &step, side).map_or(Break(Proof::CLOSED), Continue)?;
                this.walk(path, claim, area, &parts[side])
            });
            let Some(proof) = proof else { return Continue(()) };
            proofs.push(proof);
        }
        Break(step.then(proofs))
    }

    fn watch(&mut self, path: &mut Path, nodes: &[Node]) -> Flow {
        path.region.watch(&self.boxes.tape, nodes);
        path.take(Step::Watch(nodes.to_vec()), Ok(()))
    }

    fn refine(&mut self, path: &mut Path) -> Flow {
        let outcome = path.region.refine(&self.boxes.tape);
        path.take(Step::Refine, outcome)
    }

    /// Refines the region at most so often, and tries the linear bound.
    fn look(&mut self, path: &mut Path, rounds: usize) -> Flow {
        let outlook = match self.boxes.look(path.region.clone(), rounds) {
            Look::Closed(proof) => return Break(proof),
            Look::Open(outlook) => outlook,
        };
        path.region = outlook.region;
        (0..outlook.rounds).try_for_each(|_| path.take(Step::Refine, Ok(())))
    }

    /// Tries to close the region by boxes, within so many looks.
    fn by_boxes(&mut self, path: &Path, looks: u64) -> Flow {
        let budget = looks.min(self.regions);
        self.boxes.budget = budget;
        let proof = self.boxes.close(path.region.clone());
        self.regions -= budget - self.boxes.budget;
        proof.map_or(Continue(()), Break)
    }

    /// If the work closes the part where the condition has this truth value, the path goes on in the other.
    fn exclude(
        &mut self,
        path: &mut Path,
        (condition, value): (Condition, bool),
        work: impl FnOnce(&mut Self, &mut Path) -> Flow,
    ) -> Flow<bool> {
        let excluded = self.branch(&path.region, |this, path| {
            path.region.suppose(&this.boxes.tape, condition, value).map_or(Break(Proof::CLOSED), Continue)?;
            work(this, path)
        });
        let Some(excluded) = excluded else { return Continue(false) };
        path.steps.push((Step::Suppose(condition).then([excluded]), usize::from(value)));
        path.region
            .suppose(&self.boxes.tape, condition, !value)
            .map_or(Break(Proof::CLOSED), |()| Continue(true))
    }
}
