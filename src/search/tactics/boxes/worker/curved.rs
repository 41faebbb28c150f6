//! When curved leaves take over from linear ones, and when they hand a region back.

use super::{Fate, Next, Open, Worker};
use crate::{
    search::tactics::boxes::{
        curved::{Advice, Adviser},
        kernel::Code,
    },
    trusted::{checker::Split, graph::Op},
};

/// A claim that takes fewer boxes keeps a proof of format 1.
const LINEAR_BOXES: u64 = 4_000;

impl Worker<'_> {
    /// How many `min`, `max` and `if` the claim has that choose between two values.
    fn kinks(&self) -> usize {
        let choices = self.job.program.choices.iter();
        choices.filter(|step| !matches!(step.code, Code::Op(Op::If(_, a, b)) if a == b)).count()
    }

    /// Functions of long polynomials in many variables, whose linear bounds are costly and weak.
    fn is_heavy(&self) -> bool {
        !self.job.program.tightened.is_empty() && self.job.checker.tape().variables() >= 5 && self.kinks() < 4
    }

    /// Gives models a region that the linear bound has left open, if it is their turn.
    #[expect(clippy::result_large_err, reason = "a box on the heap would cost an allocation per region")]
    pub(super) fn offer_to_models(&mut self, open: Open, stack: &mut Vec<Open>) -> Result<Fate, Open> {
        // Among kinks, only the forecast finds good splits. Models then just try now and then to close a box.
        let may_lead = self.kinks() == 0 || self.is_heavy();
        let is_due = match may_lead {
            true => self.earlier_boxes >= LINEAR_BOXES || self.is_heavy(),
            false => self.earlier_boxes >= 10 * LINEAR_BOXES && open.depth.is_multiple_of(3),
        };
        if !(self.job.settings.curved && is_due) {
            return Err(open);
        }
        let is_case = |split: &Split| matches!(split, Split::Case { .. });
        let wants_case = matches!(&open.next, Next::Split(shortlist) if shortlist.splits.iter().any(is_case));
        self.curved_step(open, may_lead && !wants_case, stack)
    }

    /// Closes the region by a curved leaf, or cuts it if `may_cut` and models look like closing the parts.
    #[expect(clippy::result_large_err, reason = "a box on the heap would cost an allocation per region")]
    pub(super) fn curved_step(
        &mut self,
        mut open: Open,
        may_cut: bool,
        stack: &mut Vec<Open>,
    ) -> Result<Fate, Open> {
        let checker = self.job.checker;
        let Some(adviser) = self.adviser.get_or_insert_with(|| Adviser::new(checker)) else {
            return Err(open);
        };
        let (cut, is_smooth) = match adviser.advise(&open.region, &mut open.spent, &mut self.space) {
            Advice::Close(hint) => {
                return match self.job.obligation.close(open.region, &hint, &mut self.space) {
                    Ok(closure) => Ok(Fate::Closed(hint, closure)),
                    Err(region) => Err(Open { region, ..open }),
                };
            }
            Advice::Open { cut, suspect, is_smooth } => {
                if let Some(point) = suspect.filter(|_| self.witnesses.is_empty()) {
                    self.witnesses.extend(self.prober.probe(point, open.depth / 4));
                }
                (cut, is_smooth)
            }
        };
        // Narrowing, cases and strict signs get their turn where models are lacking, or have long failed.
        let is_linear_turn = open.depth % 4 == 3 && (!is_smooth || open.depth > 60);
        let Some(cut) = cut.filter(|_| may_cut && !is_linear_turn && open.depth < self.max_depth()) else {
            return Err(open);
        };
        let Ok(second) = self.job.obligation.split(&mut open.region, cut) else { return Err(open) };
        let Open { region, depth, program, spent, .. } = open;
        let part =
            |region| Open { region, depth: depth + 1, program: program.clone(), next: Next::Curve, spent };
        stack.extend([second, region].map(part));
        Ok(Fate::Split(cut))
    }
}
