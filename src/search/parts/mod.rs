//! Proofs with holes: a share of a proof for one of several machines, and a proof that a later run takes up.
//!
//! Every part makes the same `top` of the tree, and `deal` gives it some of the holes. A `notebook` keeps the proof
//! so far. Either is a `start` for the boxes, which add their `fragments`.

mod deal;
mod fragments;
mod notebook;
mod start;
mod top;

use std::time::Instant;

pub(super) use fragments::Fragments;
pub use notebook::{Notebook, Page};
pub(super) use start::Opened;
pub use start::Start;
pub use top::Top;

use super::{Attempt, Control, Finding, Settings, Stop, tactics::boxes::rounds};
use crate::{
    certificate::{HOLE, Part, Spool, TO_DO, Unproved, is_hole, replay_around_holes},
    trusted::checker::Checker,
};

/// A claim's place in a larger piece of work. With a plan, the proof is in [`Attempt::spool`].
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub part: Option<Part>,
    /// The parts take turns with what only one of them has to do.
    pub turn: usize,
    /// Whether the claim goes uncut to the part whose turn it is.
    pub is_dealt_whole: bool,
    pub notebook: Option<Notebook>,
}

impl Plan {
    /// The part, if the claim is cut.
    pub(super) fn share(&self) -> Option<Part> {
        self.part.filter(|part| part.count > 1 && !self.is_dealt_whole)
    }

    pub(super) fn has_turn(&self) -> bool {
        self.part.is_none_or(|part| part.has_turn(self.turn))
    }

    /// A family with a member for each part has them dealt whole. What came whole to this part stays here.
    pub(super) fn for_smaller_claims(&self, members: f64) -> Self {
        let part = self.share();
        Self { part, is_dealt_whole: part.is_some_and(|part| members >= part.count as f64), ..self.clone() }
    }

    /// The result for a claim that another part proves whole.
    pub(super) fn leave(&self, claim: &Checker) -> Option<Attempt> {
        let (finding, spool) = (Finding::Unknown(Stop::Elsewhere), Some(HOLE.into()));
        (self.is_dealt_whole && !self.has_turn()).then(|| Attempt { finding, spool, ..Attempt::new(claim) })
    }
}

/// Carries out the settings' plan. `search` is the whole search on the claim, which goes on from a start.
pub(super) fn search(
    claim: &Checker,
    settings: &Settings,
    control: &Control,
    search: impl Fn(&Settings) -> Attempt,
) -> Attempt {
    let Some(plan) = &settings.plan else { return search(settings) };
    let page = plan.notebook.as_ref().map(|notebook| notebook.page(claim.statement().digest()));
    let work = Work { claim, settings, control, page, search: &search };
    let saved = work.page.as_ref().and_then(Page::read);
    // The checker may reject what was saved. Then the claim starts afresh.
    let attempt = plan.leave(claim).or_else(|| work.go_on(saved?, true)).unwrap_or_else(|| work.begin(plan));
    if let Some((page, proof)) = work.page.zip(attempt.spool.clone()) {
        page.write(proof);
    }
    attempt
}

struct Work<'a> {
    claim: &'a Checker,
    settings: &'a Settings,
    control: &'a Control<'a>,
    page: Option<Page>,
    search: &'a dyn Fn(&Settings) -> Attempt,
}

impl Work<'_> {
    fn begin(&self, plan: &Plan) -> Attempt {
        let Some(part) = plan.share() else {
            return self.fill(TO_DO.into());
        };
        // The top ends by itself, so that it is the same whatever limit on boxes each part has.
        let (began, start) =
            (Instant::now(), Some(Start { top: Some(Top::new(part.count)), ..Start::default() }));
        let settings = Settings { start, max_boxes: u64::MAX, ..self.settings.clone() };
        let top = rounds::search(self.claim, self.claim, &settings, self.control, &mut |_| false);
        let text = match (&top.finding, &top.spool) {
            (Finding::Proved(_), _) => return top,
            (Finding::Unknown(Stop::Precision | Stop::Memory), Some(text)) => text.text().ok(),
            _ => None,
        };
        let Some(text) = text else { return Attempt { spool: None, ..top } };
        let timeout = self.settings.timeout.saturating_sub(began.elapsed());
        let settings = &Settings { timeout, ..self.settings.clone() };
        let own =
            Work { settings, page: self.page.clone(), ..*self }.fill(deal::deal(&text, part, plan.turn));
        Attempt { boxes: top.boxes + own.boxes, work: top.work + own.work, span: top.span + own.span, ..own }
    }

    fn fill(&self, proof: Spool) -> Attempt {
        self.go_on(proof, false).unwrap_or_else(|| self.stopped(Stop::Memory, None))
    }

    /// Fills the holes that are to do. `None` if the checker rejects the result.
    fn go_on(&self, proof: Spool, is_from_disk: bool) -> Option<Attempt> {
        let mut attempt = if proof.has_word(|word| word == TO_DO).ok()? {
            let start = Some(Start { proof, page: self.page.clone(), top: None });
            (self.search)(&Settings { start, ..self.settings.clone() })
        } else {
            self.stopped(Stop::Elsewhere, Some(proof))
        };
        attempt.spool = attempt.steps.take().map(|steps| steps.as_str().into()).or(attempt.spool);
        let Finding::Unknown(Stop::Elsewhere) = attempt.finding else { return Some(attempt) };
        let proof = attempt.spool.as_ref()?;
        attempt.obstacle = None;
        if self.is_cut() && !is_from_disk && proof.has_word(is_hole).ok()? {
            return Some(attempt);
        }
        match replay_around_holes(self.claim, proof, self.control.cancel) {
            Ok(Some(proof)) => {
                (attempt.coverage, attempt.leaves) = (1.0, proof.leaves());
                attempt.finding = Finding::Proved(proof);
            }
            Ok(None) if self.is_cut() && !proof.has_word(|word| word == TO_DO).ok()? => {}
            Ok(None) | Err(Unproved::Rejected(_)) => return None,
            Err(Unproved::Interrupted) => attempt.finding = Finding::Unknown(Stop::Interrupted),
        }
        Some(attempt)
    }

    fn is_cut(&self) -> bool {
        self.settings.plan.as_ref().and_then(Plan::share).is_some()
    }

    fn stopped(&self, stop: Stop, spool: Option<Spool>) -> Attempt {
        Attempt { finding: Finding::Unknown(stop), spool, ..Attempt::new(self.claim) }
    }
}
