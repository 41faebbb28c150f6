//! The claim at one point, with as many digits as it takes. It tells how much cancels there.

use crate::{
    search::effort::{Effort, Exhausted},
    trusted::{
        base::exact::{self, Exact},
        checker::Checker,
        enclose::precise::Precise,
        function::precise_atan2,
        graph::{Function, Node, Op, Signs, Tape},
    },
};

const PRECISIONS: [u32; 4] = [128, 320, 1280, 4000];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Good,
    Bad,
    /// Two sides agree to the last digit, and may be equal.
    Unclear,
}

pub struct Sample {
    pub standing: Standing,
    /// The most bits that a comparison loses to cancellation.
    pub lost_bits: u32,
    /// The precision that settled it.
    pub bits: u32,
    /// Whether a comparison is undefined, or its sides are exactly equal.
    pub is_singular: bool,
}

/// `comparisons` are the switches that matter.
pub fn sample(
    checker: &Checker,
    comparisons: &[Node],
    point: &[Exact],
    effort: &mut Effort,
) -> Result<Sample, Exhausted> {
    let tape = checker.tape();
    let mut sample = Sample { standing: Standing::Unclear, lost_bits: 0, bits: 0, is_singular: false };
    for bits in PRECISIONS {
        effort.spend(cost(tape, bits))?;
        let values = Values::at(tape, point, bits);
        let escapes = tape.hypotheses.iter().map(|&node| values.truth[node as usize].mirrored());
        let escapes: Vec<Signs> = escapes.chain([values.truth[tape.goal as usize]]).collect();
        let compared = || comparisons.iter().map(|&node| values.numbers[node as usize].as_ref());
        sample.lost_bits = compared().flatten().map(lost_bits).max().unwrap_or(0);
        sample.bits = bits;
        sample.is_singular = compared().any(|value| value.is_none_or(Precise::is_zero));
        if escapes.contains(&Signs::TRUE) {
            return Ok(Sample { standing: Standing::Good, ..sample });
        }
        if !escapes.iter().any(|escape| escape.meets(Signs::TRUE)) {
            return Ok(Sample { standing: Standing::Bad, ..sample });
        }
    }
    Ok(sample)
}

/// The point with the fewest decimal digits, near this one, that `keeps` accepts.
pub fn shortened<E>(
    point: &[f64],
    mut keeps: impl FnMut(&[Exact]) -> Result<bool, E>,
) -> Result<Option<Vec<Exact>>, E> {
    for places in [0, 1, 2, 3, 4, 5, 7, 10, 13, 16] {
        let rounded: Option<Vec<Exact>> =
            point.iter().map(|x| exact::parse(&format!("{x:.places$e}")).ok()).collect();
        if let Some(rounded) = rounded
            && keeps(&rounded)?
        {
            return Ok(Some(rounded));
        }
    }
    Ok(None)
}

pub fn exactly(point: &[f64]) -> Vec<Exact> {
    point.iter().map(|&x| Exact::try_from(x).unwrap_or_default()).collect()
}

fn lost_bits(value: &Precise) -> u32 {
    if value.signs().meets(Signs::ZERO) {
        return 0;
    }
    let right_bits = value.magnitude() - (value - &value.middle()).magnitude();
    (i64::from(value.bits()) - right_bits).max(0) as u32
}

/// In units of effort.
pub fn cost(tape: &Tape, bits: u32) -> u64 {
    let words = u64::from(bits / 128);
    let of = |op: &Op| match op {
        Op::Apply(Function::Abs | Function::Square | Function::Floor, _) => 1,
        Op::Apply(Function::Sqrt | Function::Power(_), _) => 2 * words,
        Op::Apply(..) | Op::Atan2(..) | Op::Pi => 30 * words + 5 * words * words,
        _ => 1 + words / 4,
    };
    tape.ops.iter().map(of).sum()
}

/// A number that may be undefined is `None`.
pub struct Values {
    pub numbers: Vec<Option<Precise>>,
    pub truth: Vec<Signs>,
}

impl Values {
    pub fn at(tape: &Tape, point: &[Exact], bits: u32) -> Self {
        let numbers = point.iter().map(|x| Some(Precise::from_exact(x, bits))).collect();
        let mut values = Self { numbers, truth: vec![Signs::ANY; point.len()] };
        for &op in &tape.ops[point.len()..] {
            // A point at an end of its range has to count as inside, also if the end has no binary digits.
            let exact = |node: Node| match tape.op(node) {
                Op::Constant(index) => Some(&tape.constants[index as usize]),
                _ => point.get(node as usize),
            };
            let number = match op {
                Op::Sub(a, b) if let Some((a, b)) = exact(a).zip(exact(b)) => {
                    Some(Precise::from_exact(&(a - b), bits))
                }
                _ => values.number(tape, op, bits),
            };
            let truth = values.condition(op);
            values.numbers.push(number);
            values.truth.push(truth);
        }
        values
    }

    fn number(&self, tape: &Tape, op: Op, bits: u32) -> Option<Precise> {
        let of = |node: Node| self.numbers[node as usize].as_ref();
        Some(match op {
            Op::Constant(index) => Precise::from_exact(&tape.constants[index as usize], bits),
            Op::Pi => Precise::pi(bits),
            Op::Neg(a) => of(a).map(|a| -a)?,
            Op::Add(a, b) => of(a)? + of(b)?,
            Op::Sub(a, b) => of(a)? - of(b)?,
            Op::Scale(a, b) | Op::Mul(a, b) => of(a)? * of(b)?,
            Op::Div(_a, b) if of(b)?.is_zero() => return None,
            Op::Div(a, b) => of(a)?.divide(of(b)?).unwrap_or(Precise::entire(bits)),
            Op::Min(a, b, _) => of(a)?.min(of(b)?),
            Op::Max(a, b, _) => of(a)?.max(of(b)?),
            Op::Apply(function, a) => {
                let (a, is_inside) = (of(a)?, |end: &Exact| function.is_defined_at(end));
                let may_be_inside = || a.ends().is_none_or(|ends| ends.iter().any(is_inside));
                function.precise(a).or_else(|| may_be_inside().then(|| Precise::entire(bits)))?
            }
            Op::Atan2(y, x) => precise_atan2(of(y)?, of(x)?)?,
            Op::If(condition, a, b) => match self.truth[condition as usize] {
                Signs::TRUE => of(a)?.clone(),
                Signs::FALSE => of(b)?.clone(),
                Signs::UNDEFINED => return None,
                _ => of(a)?.hull(of(b)?),
            },
            Op::Variable | Op::Truth(_) | Op::Test(..) | Op::Not(_) | Op::And(..) | Op::Or(..) => {
                return None;
            }
        })
    }

    fn condition(&self, op: Op) -> Signs {
        let of = |node: Node| self.truth[node as usize];
        let and = |a: Signs, b: Signs| match (a, b) {
            (Signs::FALSE, _) | (_, Signs::FALSE) => Signs::FALSE,
            (Signs::TRUE, other) | (other, Signs::TRUE) => other,
            _ => a | b,
        };
        match op {
            Op::Truth(holds) => Signs::TRUE.mirrored_if(!holds),
            Op::Test(a, wanted) => self.numbers[a as usize].as_ref().map_or(Signs::UNDEFINED, |a| {
                Signs::TRUE.when(a.signs().meets(wanted)) | Signs::FALSE.when(!a.signs().is_within(wanted))
            }),
            Op::Not(a) => of(a).mirrored(),
            Op::And(a, b) => and(of(a), of(b)),
            Op::Or(a, b) => and(of(a).mirrored(), of(b).mirrored()).mirrored(),
            _ => Signs::ANY,
        }
    }
}
