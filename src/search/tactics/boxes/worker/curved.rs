//! When curved leaves take over from linear ones, and when they hand a region back.

use super::{Fate, Next, Open, Worker};
use crate::{
    search::tactics::boxes::{
        curved::{Advice, Adviser},
        kernel::Code,
    },
    trusted::{
        checker::{Hint, Split},
        graph::Op,
    },
};

/// A claim that takes fewer boxes keeps a proof of format 1.
const LINEAR_BOXES: u64 = 4_000;
/// In many variables, a claim that outlasts so many takes thousands more, and a few dozen curved leaves.
const LINEAR_BOXES_IN_MANY_VARIABLES: u64 = 400;

impl Worker<'_> {
    /// How many `min` and `max` the claim has. Models find the cases that an `if` needs, but not those of these.
    fn kinks(&self) -> usize {
        self.job.program.choices.iter().filter(|step| !matches!(step.code, Code::Op(Op::If(..)))).count()
    }

    fn has_seams(&self) -> bool {
        self.job.program.choices.iter().any(|step| matches!(step.code, Code::Op(Op::If(_, a, b)) if a != b))
    }

    fn has_many_variables(&self) -> bool {
        self.job.checker.tape().variables() >= 5
    }

    /// Functions of long polynomials in many variables, whose linear bounds are costly and weak.
    fn is_heavy(&self) -> bool {
        !self.job.program.tightened.is_empty() && self.has_many_variables() && self.kinks() < 4
    }

    fn boxes_before_models(&self) -> u64 {
        match self.has_many_variables() {
            _ if self.is_heavy() => 0,
            true if !self.has_seams() => LINEAR_BOXES_IN_MANY_VARIABLES,
            _ => LINEAR_BOXES,
        }
    }

    /// Gives models a region that the linear bound has left open, if it is their turn.
    #[expect(clippy::result_large_err, reason = "a box on the heap would cost an allocation per region")]
    pub(super) fn offer_to_models(&mut self, open: Open, stack: &mut Vec<Open>) -> Result<Fate, Open> {
        // Among kinks, only the forecast finds good splits. Models then just try now and then to close a box.
        let may_lead = self.kinks() == 0 || self.is_heavy();
        let is_due = match may_lead {
            true => self.earlier_boxes >= self.boxes_before_models(),
            false => self.earlier_boxes >= 10 * LINEAR_BOXES && open.depth.is_multiple_of(3),
        };
        if !(self.job.settings.curved && is_due) {
            return Err(open);
        }
        let is_case = |split: &Split| matches!(split, Split::Case { .. });
        let wants_case = matches!(&open.next, Next::Split(shortlist) if shortlist.splits.iter().any(is_case));
        self.curved_step(open, may_lead && (!wants_case || self.has_seams()), stack)
    }

    /// The hint of an interval leaf, if the forecast is that one closes the region.
    fn linear_hint(&mut self, open: &Open) -> Option<Hint> {
        let program = open.program.as_deref().unwrap_or(&self.job.program);
        self.forecast.run(program, &open.region, &[]);
        self.forecast.lanes[0].is_closed.then(|| self.forecast.hint(program, 0))
    }

    /// Closes the region by a curved leaf, or splits it if `may_split` and models look like closing the parts.
    #[expect(clippy::result_large_err, reason = "a box on the heap would cost an allocation per region")]
    pub(super) fn curved_step(
        &mut self,
        mut open: Open,
        may_split: bool,
        stack: &mut Vec<Open>,
    ) -> Result<Fate, Open> {
        let checker = self.job.checker;
        let Some(adviser) = self.adviser.get_or_insert_with(|| Adviser::new(checker)) else {
            return Err(open);
        };
        let (split, is_smooth) = match adviser.advise(&open.region, &mut open.spent, &mut self.space) {
            Advice::Close(hint) => {
                return match self.job.obligation.close(open.region, &hint, &mut self.space) {
                    Ok(closure) => Ok(Fate::Closed(hint, closure)),
                    Err(region) => Err(Open { region, ..open }),
                };
            }
            Advice::Open { split, suspect, is_smooth } => {
                if let Some(point) = suspect.filter(|_| self.witnesses.is_empty()) {
                    self.witnesses.extend(self.prober.probe(point, open.depth / 4));
                }
                (split, is_smooth)
            }
        };
        // Narrowing, cases and strict signs get their turn where models are lacking, or have long failed.
        let is_linear_turn = open.depth % 4 == 3 && (!is_smooth || open.depth > 60);
        let Some(split) = split.filter(|_| may_split && !is_linear_turn && open.depth < self.max_depth())
        else {
            return Err(open);
        };
        // Ranges alone may close a region that an open `if` leaves without a model.
        if let Split::Case { .. } = split
            && let Some(hint) = self.linear_hint(&open)
        {
            match self.job.obligation.close(open.region, &hint, &mut self.space) {
                Ok(closure) => return Ok(Fate::Closed(hint, closure)),
                Err(region) => open.region = region,
            }
        }
        let Ok(second) = self.job.obligation.split(&mut open.region, split) else { return Err(open) };
        let Open { region, depth, program, spent, .. } = open;
        let part =
            |region| Open { region, depth: depth + 1, program: program.clone(), next: Next::Curve, spent };
        stack.extend([second, region].map(part));
        Ok(Fate::Split(split))
    }
}
