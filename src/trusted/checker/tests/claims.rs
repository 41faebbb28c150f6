//! Random claims over all operations, each with a point where it only just fails.

use fastrand::Rng;

use super::{
    formula::{Formula, Named},
    operations::{Kind, operations},
    oracle::{self, Outcome},
    samples::pick,
};
use crate::trusted::{
    base::exact::{self, Exact},
    graph::{Signs, Statement},
    language::tests::statement,
};

pub struct FalseClaim {
    pub text: String,
    pub statement: Statement,
    /// The claim is false or undefined here.
    pub point: Vec<Exact>,
    /// The same claim with a little more room. It is often true.
    pub neighbour: Statement,
}

fn fraction(numerator: i32, denominator: i32) -> Exact {
    Exact::from(numerator) / Exact::from(denominator)
}

/// Simple numbers meet the edges of domains and each other. The others are no floats and are hard to guess.
fn number(rng: &mut Rng) -> Exact {
    match rng.u8(..4) {
        0 => fraction(rng.i32(-1..=1), 1),
        1 => fraction(rng.i32(-6..=6), rng.i32(1..=4)),
        _ => fraction(rng.i32(-20_000..20_000), 9_973),
    }
}

struct Writer<'a> {
    rng: &'a mut Rng,
    formula: Formula,
    variables: Vec<Named>,
    pool: Vec<Named>,
}

impl Writer<'_> {
    /// The point is often at an end of the range, and an end may use an earlier variable or be undefined.
    fn add_variable(&mut self) {
        let value = number(self.rng);
        let [low, high] = [-1, 1].map(|side| {
            let end = &value + fraction(side * self.rng.i32(-3..8).max(0), 7);
            let Some(earlier) = self.variables.last() else { return Named::constant(&end).text };
            let (x, at) = (&earlier.text, earlier.value.value().expect("a variable has a value"));
            let [end, at] = [&end, at].map(|value| Named::constant(value).text);
            match self.rng.u8(..12) {
                0..4 => format!("{end} + {x} - {at}"),
                4 => format!("{end} + sqrt({x} - {at})"),
                _ => end,
            }
        });
        self.variables.push(self.formula.variable(value, &low, &high));
        self.pool.extend(self.variables.last().cloned());
    }

    /// Mostly something recent, so that terms grow deep and share their parts.
    fn operand(&mut self, kind: Kind) -> Named {
        let fitting: Vec<Named> = self.pool.iter().filter(|named| named.kind == kind).cloned().collect();
        match self.rng.u8(..8) {
            0..4 if !fitting.is_empty() => pick(self.rng, &fitting[fitting.len().saturating_sub(2)..]),
            4..7 if !fitting.is_empty() => pick(self.rng, &fitting),
            _ if kind == Kind::Number => Named::constant(&number(self.rng)),
            _ => self.comparison(),
        }
    }

    /// Where it can, it sets a number against the value that it has at the point.
    fn comparison(&mut self) -> Named {
        let left = self.operand(Kind::Number);
        let right = match &left.value {
            Outcome::Exactly(value) if self.rng.bool() && exact::bits(value) < 200 => Named::constant(value),
            _ => self.operand(Kind::Number),
        };
        self.formula.write(pick(self.rng, &["# < #", "# <= #", "# = #", "# >= #", "# > #"]), &[&left, &right])
    }

    fn add_operations(&mut self, count: usize) {
        let table = operations();
        for _ in 0..count {
            // Arithmetic is at the start of the table, and is the more common.
            let end = if self.rng.u8(..3) == 0 { 11 } else { table.len() };
            let operation = &table[self.rng.usize(..end)];
            let arguments: Vec<Named> = operation.arguments.iter().map(|&kind| self.operand(kind)).collect();
            let named = self.formula.write(&operation.text, &arguments.iter().collect::<Vec<_>>());
            let is_tame =
                named.value.value().is_some_and(|x| exact::bits(x) < 400 && x.sqr() < Exact::from(2500));
            if is_tame || (named.value == Outcome::Undefined && self.rng.u8(..4) == 0) {
                self.pool.push(named);
            }
        }
    }

    /// The text of a condition that is undefined at the point, or else has this truth value.
    fn condition(&mut self, holds: bool) -> Option<String> {
        let condition = if self.rng.bool() { self.comparison() } else { self.operand(Kind::Condition) };
        let is_opposite = condition.value.sign()? == Signs::TRUE.mirrored_if(holds);
        Some(format!("({}{})", if is_opposite { "not " } else { "" }, condition.text))
    }

    /// A `show` that fails at the point, and one with more room.
    fn shows(&mut self) -> Option<[String; 2]> {
        let mut number = self.pool.iter().rfind(|named| named.kind == Kind::Number)?.clone();
        let (other, pattern) = (self.operand(Kind::Number), pick(self.rng, &["# + #", "# - #"]));
        number = self.formula.write(pattern, &[&number, &other]);
        if self.rng.bool() {
            number = self.formula.write("-#", &[&number]);
        }
        // A funnel makes the point the worst one, so that the regions around it can be closed.
        let (steepness, shape) =
            (pick(self.rng, &[3, 20, 200]), pick(self.rng, &["abs(#)", "abs(#)", "(#)^2"]));
        let away = self.variables.iter().zip(&self.formula.point);
        let away =
            away.map(|(x, at)| shape.replace('#', &format!("{} - {}", x.text, Named::constant(at).text)));
        let funnel = format!("{steepness}*({})", away.collect::<Vec<_>>().join(" + "));
        let left = format!("{} + {funnel}", number.text);

        let (near, room) = (fraction(1, 1_000_000_000), pick(self.rng, &["1e-3", "1e-6", "3e-9"]));
        let (relation, level) = match &number.value {
            Outcome::Unclear => return None,
            Outcome::Undefined => (">", Exact::from(-100)),
            Outcome::Exactly(value) if self.rng.bool() => (">", value.clone()),
            Outcome::Exactly(value) | Outcome::Nearly(value, _) => {
                (">=", Exact::from((value / near.sqr()).ceil()) * near.sqr() + near)
            }
        };
        let level = Named::constant(&level).text;
        let rest =
            if self.rng.u8(..4) == 0 { format!(" or {}", self.condition(false)?) } else { String::new() };
        Some(match self.rng.u8(..8) {
            // Undefined at the point alone.
            0 => ["0", room].map(|gap| format!("{left} + 0/({funnel} + {gap}) > {level} - 1{rest}")),
            _ => ["0", room].map(|room| format!("{left} {relation} {level} - {room}{rest}")),
        })
    }
}

impl FalseClaim {
    pub fn random(rng: &mut Rng) -> Self {
        std::iter::repeat_with(|| Self::attempt(rng)).flatten().next().expect("the attempts never end")
    }

    fn attempt(rng: &mut Rng) -> Option<Self> {
        let (variables, operations, assumptions) = (rng.usize(1..=3), rng.usize(1..12), rng.usize(..3));
        let mut writer = Writer { rng, formula: Formula::new(), variables: Vec::new(), pool: Vec::new() };
        (0..variables).for_each(|_| writer.add_variable());
        writer.add_operations(operations);
        for _ in 0..assumptions {
            let condition = writer.condition(true)?;
            writer.formula.clauses += &format!("assume {condition}\n");
        }
        let [text, neighbour] = writer.shows()?.map(|show| writer.formula.showing(&show));
        let (neighbour, statement, point) = (statement(&neighbour), statement(&text), writer.formula.point);
        let [_, claim] = oracle::assumed_and_claim(&statement, &point);
        assert_ne!(claim, Outcome::truth(true), "the terms do not say what the text does: {text}");
        (claim != Outcome::Unclear).then_some(Self { text, statement, point, neighbour })
    }
}
