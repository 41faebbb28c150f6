//! The proof of an existence claim, as ordinary claims for the checker in Coq and a script that joins them.
//!
//! The script follows the cuts, and uses `coq/Existence.v` at each solution step. It names the theorem of the
//! `k`th ordinary claim `shown_k`, and that claim's tape `tape_k`. `x0`, `s0` and `y0` start the parameters, the
//! variables of the sides and a second solution.

use super::{
    claims::{self, Library, Member, Refusal, Statement},
    project::Shown,
    proof::Proof,
    tape::{Cond, Condition, Function, Goal, Node, Op, Tape, list},
    translate::{Image, translate},
};
use crate::{
    certificate::Tree,
    search::budget::Deadline,
    trusted::{
        base::exact::Exact,
        checker::{
            Area, Checker, Split,
            exists::{ExistenceChecker, Solution, Step},
            reduce::Formula,
        },
        graph::Relation,
    },
};

const NO_SUCH_STEP: &str = "its proof has a step that the checker in Coq does not have";

/// The script goes through all members of the family in turn.
pub fn prove(
    (library, statement): (&Library, &Statement),
    (checker, tree): (&ExistenceChecker, &Tree),
    limits: (u64, Deadline),
) -> Result<Shown, Refusal> {
    let (indices, cuts, shown, script, at_most_one) = Default::default();
    let mut writer =
        Writer { library, statement, checker, limits, indices, cuts, shown, script, at_most_one };
    for indices in claims::members(library, statement)? {
        writer.indices = indices;
        let parameters = names("x", statement.parameters());
        writer.script.extend(parameters.iter().map(|name| format!("  intros {name}.\n")));
        writer.say("up_to_exists");
        writer.walk(Area::whole(checker.domain()), tree)?;
    }
    Ok(Shown { claims: writer.shown, script: Some(writer.script) })
}

struct Writer<'a> {
    library: &'a Library,
    statement: &'a Statement,
    checker: &'a ExistenceChecker,
    limits: (u64, Deadline<'a>),
    /// Those of the member.
    indices: Vec<i64>,
    /// How the parameter at each of these positions compares with a number, in the area at hand.
    cuts: Vec<(usize, Relation, Exact)>,
    shown: Vec<(Goal, Proof)>,
    script: String,
    /// The number of the member's claim that two solutions are equal.
    at_most_one: Option<usize>,
}

/// An ordinary claim in the making.
struct Draft<'a> {
    library: &'a Library,
    member: Member<'a>,
    /// For each variable of our own claims: the indices and parameters in our order, and then the sides'.
    variables: Vec<Node>,
    premises: Vec<Condition>,
    /// The ends of each side.
    ends: Vec<[Node; 2]>,
}

impl<'a> Writer<'a> {
    fn say(&mut self, tactic: &str) {
        self.script += &format!("  {tactic}.\n");
    }

    fn walk(&mut self, mut area: Area, tree: &Tree) -> Result<(), Refusal> {
        let domain = self.checker.domain();
        match tree {
            Tree::Exists(Step::Unique, parts) => {
                self.at_most_one = Some(self.uniqueness(&parts[1])?);
                self.walk(area, &parts[0])
            }
            Tree::Exists(Step::Solution(step), parts) => self.solution(&area, step, parts),
            &Tree::Split(split @ Split::Cut { variable, at }, ref parts) => {
                let (upper, at) = (area.split(domain, split)?, Exact::try_from(at).or(Err(NO_SUCH_STEP))?);
                let (earlier, later) = domain.statement().variables.split_at(variable as usize);
                let position = earlier.iter().filter(|other| other.is_index == later[0].is_index).count();
                if later[0].is_index {
                    let is_lower = Exact::from(self.indices[position]) <= at;
                    return if is_lower { self.walk(area, &parts[0]) } else { self.walk(upper, &parts[1]) };
                }
                let number = match at.denominator().is_one() {
                    true => format!("whole ({})", at.numerator()),
                    false => format!("fraction ({}) {}", at.numerator(), at.denominator()),
                };
                self.say(&format!("apply (cut_at x{position} ({number})); intro"));
                for (area, relation, part) in
                    [(area, Relation::AtMost, &parts[0]), (upper, Relation::AtLeast, &parts[1])]
                {
                    self.cuts.push((position, relation, at.clone()));
                    self.walk(area, part)?;
                    self.cuts.pop();
                }
                Ok(())
            }
            Tree::Split(..) | Tree::Written(_) => Err(NO_SUCH_STEP.to_owned()),
            // No point of the area meets the assumptions.
            Tree::Leaf(_) | Tree::Reduce(..) => {
                let focused = Checker::new(domain.focus(&area).map_err(|error| error.to_string())?);
                let mut draft = self.draft(0, &[])?;
                let never = draft.tape().condition(Cond::Truth(false));
                let number = self.add(draft, never, (&focused, tree))?;
                self.say(&format!("exfalso; by_claim {}", self.theorem(number, &[])));
                Ok(())
            }
        }
    }

    fn uniqueness(&mut self, tree: &Tree) -> Result<usize, Refusal> {
        let claim = Checker::new(self.checker.claim().at_most_one().map_err(|error| error.to_string())?);
        let count = self.checker.claim().unknowns().len();
        let mut draft = self.draft(2 * count, &[])?;
        let copies = draft.member.new.clone();
        let (first, second) = copies.split_at(count);
        draft.premises = vec![draft.member.conclusion(first)?, draft.member.conclusion(second)?];
        let tape = draft.tape();
        let equal: Vec<_> =
            first.iter().zip(second).map(|(&x, &y)| tape.compare(Relation::Equal, x, y)).collect();
        let all = equal.into_iter().rev().reduce(|rest, first| tape.condition(Cond::And(first, rest)));
        self.add(draft, all.ok_or(NO_SUCH_STEP)?, (&claim, tree))
    }

    fn solution(&mut self, area: &Area, step: &Solution, trees: &[Tree]) -> Result<(), Refusal> {
        let claims = self.checker.claims_of(area, step).ok_or(NO_SUCH_STEP)?;
        let parts: Vec<(&Checker, &Tree)> = claims.iter().zip(trees).collect();
        let ends: Vec<&[Formula; 2]> = step.sides.iter().map(|side| &side.ends).collect();
        let sides = names("s", ends.len());

        let mut draft = self.draft(ends.len(), &ends)?;
        draft.assume_sides(None);
        let mut functions = Vec::new();
        for side in &step.sides {
            let (function, zero) = (draft.number(&side.function)?, draft.tape().integer(0));
            let is_zero = draft.tape().compare(Relation::Equal, function, zero);
            draft.premises.push(is_zero);
            functions.push(function);
        }
        let terms = step.terms.iter().map(|term| draft.number(term)).collect::<Result<Vec<_>, _>>()?;
        let (solves, ranges) = (draft.member.conclusion(&terms)?, draft.ends.clone());
        let solved = self.add(draft, solves, parts[0])?;
        let point = self.point(&sides);
        let value = |node: &Node| format!("ltac:(value tape_{solved} {node}%positive ({point}))");

        if !sides.is_empty() {
            let outside = self.point(&vec!["whole 0".to_owned(); sides.len()]);
            let end = |node: Node| format!("ltac:(value tape_{solved} {node}%positive ({outside}))");
            let ranges = list(ranges.iter().map(|&[low, high]| format!("({}, {})", end(low), end(high))));
            let coordinates: String =
                (0..sides.len()).map(|side| format!(" (coordinate {side} s)")).collect();
            let function =
                |node| format!("fun s => (fun {} : real => {}){coordinates}", sides.join(" "), value(node));
            self.say(&format!("solution_step ({ranges}) ({})", list(functions.iter().map(function))));
            self.sides(step, &parts[1..])?;
            let zeros = sides.iter().fold("_".to_owned(), |earlier, _| format!("[{earlier} ?]"));
            self.say(&format!("intros {} ? {zeros}", sides.join(" ? ")));
        }
        let terms: Vec<String> = terms.iter().map(value).collect();
        terms.iter().for_each(|term| self.say(&format!("refine (ex_intro _ {term} _); cbv beta")));
        self.say(&format!("use {}", self.theorem(solved, &sides)));
        let Some(at_most_one) = self.at_most_one else {
            self.say("assumption");
            return Ok(());
        };
        let second = names("y", terms.len());
        self.say(&format!("split; [assumption | intros {} ?]", second.join(" ")));
        self.say(&format!("by_claim {}", self.theorem(at_most_one, &[terms, second].concat())));
        Ok(())
    }

    /// The order of all sides' ends, and then for each side that it is continuous and has the right signs.
    fn sides(&mut self, step: &Solution, parts: &[(&Checker, &Tree)]) -> Result<(), Refusal> {
        let ends: Vec<&[Formula; 2]> = step.sides.iter().map(|side| &side.ends).collect();
        let variables = names("s", ends.len());
        self.say("goals_apart");
        for (side, parts) in parts.chunks(4).enumerate() {
            let mut draft = self.draft(0, &ends)?;
            let [low, high] = draft.ends[side];
            let in_order = draft.tape().compare(Relation::AtMost, low, high);
            let number = self.add(draft, in_order, parts[0])?;
            self.say(&format!("by_claim {}", self.theorem(number, &[])));
        }
        self.say(&format!("intros {} ?; goals_apart", variables.join(" ? ")));
        for (side, parts) in parts.chunks(4).enumerate() {
            let mut draft = self.draft(ends.len(), &ends)?;
            draft.assume_sides(None);
            let function = draft.number(&step.sides[side].function)?;
            if let Some(guards) = draft.guards(function)? {
                let number = self.add(draft, guards, parts[1])?;
                self.say(&format!("use {}; assumptions_apart", self.theorem(number, &variables)));
            }
            self.say("by_operations");

            for face in [0, 1] {
                let mut draft = self.draft(ends.len(), &ends)?;
                draft.assume_sides(Some(side));
                let position = draft.variables.len() - ends.len() + side;
                draft.variables[position] = draft.ends[side][face];
                let mut sides = [draft.number(&step.sides[side].function)?, draft.tape().integer(0)];
                sides.rotate_left(face);
                let has_sign = draft.tape().compare(Relation::AtMost, sides[0], sides[1]);
                let number = self.add(draft, has_sign, parts[2 + face])?;
                let mut point = variables.clone();
                point[side] = "whole 0".to_owned();
                self.say(&format!("intros ->; by_claim {}", self.theorem(number, &point)));
            }
        }
        Ok(())
    }

    /// A claim about the area, with so many variables after the parameters.
    fn draft(&self, new_variables: usize, ends: &[&[Formula; 2]]) -> Result<Draft<'a>, Refusal> {
        let mut member = Member::new(self.library, self.statement, &self.indices, new_variables)?;
        let (mut indices, mut parameters) = (self.indices.iter(), member.parameters.clone().into_iter());
        let ours =
            self.checker.domain().statement().variables.iter().map(|variable| match variable.is_index {
                true => indices.next().map(|&index| member.tape().integer(index)),
                false => parameters.next(),
            });
        let mut variables =
            ours.collect::<Option<Vec<Node>>>().ok_or("Coq's statement has other variables")?;
        variables.extend(&member.new);
        let mut draft =
            Draft { library: self.library, member, variables, premises: Vec::new(), ends: Vec::new() };
        for (position, relation, at) in &self.cuts {
            let mut sides = [draft.member.parameters[*position], draft.tape().fraction(at)];
            sides.rotate_left(usize::from(*relation == Relation::AtLeast));
            let is_inside = draft.tape().compare(Relation::AtMost, sides[0], sides[1]);
            draft.premises.push(is_inside);
        }
        for [low, high] in ends {
            let ends = [draft.number(low)?, draft.number(high)?];
            draft.ends.push(ends);
        }
        Ok(draft)
    }

    /// Translates the proof of our own claim for the draft, and returns its number.
    fn add(
        &mut self,
        draft: Draft,
        conclusion: Condition,
        ours: (&Checker, &Tree),
    ) -> Result<usize, Refusal> {
        let goal = draft.member.goal(&draft.premises, conclusion)?;
        if !goal.derivatives.is_empty() {
            return Err("it has `diff` beside `exists`, which the checker in Coq does not have".to_owned());
        }
        self.shown.push(translate(self.library, ours, goal, self.limits)?);
        Ok(self.shown.len())
    }

    /// The parameters, and these terms after them.
    fn point(&self, later: &[String]) -> String {
        list(names("x", self.statement.parameters()).iter().chain(later))
    }

    fn theorem(&self, number: usize, later: &[String]) -> String {
        format!("(shown_{number} {})", self.point(later))
    }
}

impl Draft<'_> {
    fn tape(&mut self) -> &mut Tape {
        self.member.tape()
    }

    fn number(&mut self, formula: &Formula) -> Result<Node, Refusal> {
        let mut image = Image::new(formula, &self.variables);
        image.number(self.library, self.member.tape(), image.last())
    }

    /// That each side's variable lies between its ends, but for one that is left out.
    fn assume_sides(&mut self, left_out: Option<usize>) {
        for side in (0..self.ends.len()).filter(|&side| Some(side) != left_out) {
            let ([low, high], x, tape) = (self.ends[side], self.member.new[side], self.member.tape());
            let both =
                Cond::And(tape.compare(Relation::AtMost, low, x), tape.compare(Relation::AtMost, x, high));
            self.premises.push(tape.condition(both));
        }
    }

    /// What `by_operations` needs to show that the function is continuous in the sides' variables, if anything.
    fn guards(&mut self, function: Node) -> Result<Option<Condition>, Refusal> {
        let (moving, tape) = (self.member.new.clone(), self.member.tape());
        let (is_fixed, zero) = (tape.fixed(|node| moving.contains(&node)), tape.integer(0));
        let mut all = None;
        for node in tape.below([function]).into_iter().filter(|&node| !is_fixed[node as usize]) {
            let guard = match tape.op(node) {
                Op::Div(_, a) | Op::Apply(Function::Inv, a) if !is_fixed[a as usize] => {
                    let is_zero = tape.compare(Relation::Equal, a, zero);
                    tape.condition(Cond::Not(is_zero))
                }
                Op::Apply(Function::Ln, a) => tape.compare(Relation::Less, zero, a),
                Op::Choose(..) | Op::Apply(Function::Floor, _) => {
                    return Err("its equation has a choice or a `floor`, of which Coq does not see that it is continuous".to_owned());
                }
                _ => continue,
            };
            let others = all.unwrap_or_else(|| tape.condition(Cond::Truth(true)));
            all = Some(tape.condition(Cond::And(guard, others)));
        }
        Ok(all)
    }
}

fn names(letter: &str, count: usize) -> Vec<String> {
    (0..count).map(|position| format!("{letter}{position}")).collect()
}
