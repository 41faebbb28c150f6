//! The steps of an existence claim, in words.

use super::{Context, Writer, notation, notation::Text};
use crate::{
    certificate::steps,
    trusted::checker::{
        Area, Checker,
        exists::{ExistenceChecker, Solution, Step},
    },
};

impl Writer<'_> {
    /// `context` is that of the claim's domain.
    pub(super) fn existence(
        &mut self,
        context: &Context,
        area: Area,
        step: &Step,
        depth: usize,
    ) -> Option<()> {
        let checker = context.existence?;
        match step {
            Step::Solution(solution) => self.solution(checker, context, &area, solution, depth),
            Step::Unique => {
                self.proof(context, area, "there is a solution".to_owned(), depth)?;
                let at_most_one = Checker::new(checker.claim().at_most_one().ok()?);
                self.claim(&at_most_one, "two solutions are equal".to_owned(), depth)
            }
        }
    }

    fn solution(
        &mut self,
        checker: &ExistenceChecker,
        context: &Context,
        area: &Area,
        step: &Solution,
        depth: usize,
    ) -> Option<()> {
        let claims = checker.claims_of(area, step)?;
        let variables: Vec<Text> =
            claims[0].statement().variables.iter().map(|v| Text::name(&v.name)).collect();
        let text = |formula| notation::formula(formula, &variables).plain();
        let new_variables = &variables[context.variables().len()..];
        // The claim about the terms comes first in the proof, and last in the argument.
        let (own, later) = self.words.split_at(super::subtree_length(self.words));
        self.words = later;

        for ((side, name), claims) in step.sides.iter().zip(new_variables).zip(claims[1..].chunks(4)) {
            let (name, function) = (name.plain(), text(&side.function));
            let [low, high] = side.ends.each_ref().map(text);
            self.under(
                &format!("{function} changes sign while {name} goes from {low} to {high}"),
                &[],
                depth,
            )?;
            let headings = [
                "the ends are in order".to_owned(),
                "it is continuous".to_owned(),
                format!("at {name} = {low} it is at most 0"),
                format!("at {name} = {high} it is at least 0"),
            ];
            for (position, (claim, heading)) in claims.iter().zip(headings).enumerate() {
                match self.words {
                    // It goes without saying for two numbers.
                    [word, later @ ..] if position == 0 && steps::parts(word) == 0 => self.words = later,
                    _ => self.claim(claim, heading, depth + 1)?,
                }
            }
        }
        let values = checker.claim().unknowns().iter().zip(&step.terms);
        let values: Vec<String> =
            values.map(|(unknown, term)| format!("{} = {}", unknown.name, text(term))).collect();
        let lead = match step.sides.len() {
            0 => "",
            1 => "so it is 0 somewhere, and there ",
            _ => "so all are 0 at some point, by Miranda's theorem, and there ",
        };
        let later = std::mem::replace(&mut self.words, own);
        self.claim(&claims[0], format!("{lead}{} is a solution", values.join(", ")), depth)?;
        self.words = later;
        Some(())
    }
}
