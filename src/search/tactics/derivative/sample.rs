//! A term in floats, with an estimate of its rounding error.

use crate::{
    search::tactics::boxes::curves,
    trusted::graph::{Function, Signs, Term, Terms, Value},
};

/// NaN where the term is undefined, or may be within rounding. A condition is 1 or -1.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub value: f64,
    pub error: f64,
}

impl Sample {
    const UNDEFINED: Self = Self { value: f64::NAN, error: 0.0 };

    fn rounded(value: f64, carried: f64) -> Self {
        Self { value, error: if value.is_infinite() { 0.0 } else { carried + value.abs() * f64::EPSILON } }
    }

    /// Whether it is positive, if rounding leaves no doubt that it is not 0.
    pub fn sign(self) -> Option<bool> {
        (self.value.abs() > 8.0 * self.error).then_some(self.value > 0.0)
    }

    pub fn is_zero(self) -> bool {
        self.sign().is_none() && !self.value.is_nan()
    }
}

pub struct Sampler {
    steps: Vec<Step>,
    samples: Vec<Sample>,
}

/// A term, the positions of its arguments among the steps, and its value if it is a constant.
struct Step(Term, [usize; 3], f64);

impl Sampler {
    pub fn new(terms: &Terms, root: impl Into<Value>) -> Self {
        let below = terms.below(root.into());
        let mut positions = vec![0; terms.list().len()];
        let step = |(position, value): (usize, &Value)| {
            positions[value.index()] = position;
            let (term, mut arguments) = (&terms.list()[value.index()], [0; 3]);
            arguments
                .iter_mut()
                .zip(term.arguments())
                .for_each(|(slot, argument)| *slot = positions[argument.index()]);
            Step(term.clone(), arguments, terms.constant_of(*value).map_or(0.0, |x| x.to_f64().value()))
        };
        Self {
            steps: below.iter().enumerate().map(step).collect(),
            samples: vec![Sample::UNDEFINED; below.len()],
        }
    }

    /// Effort for so many samples.
    pub fn cost(&self, samples: usize) -> u64 {
        (self.steps.len() * samples / 60) as u64
    }

    pub fn at(&mut self, point: &[f64]) -> Sample {
        for (position, Step(term, arguments, constant)) in self.steps.iter().enumerate() {
            let [a, b, c] = arguments.map(|argument| self.samples[argument]);
            let truth = |holds: bool| Sample { value: if holds { 1.0 } else { -1.0 }, error: 0.0 };
            self.samples[position] = match *term {
                Term::Variable(position) => Sample::rounded(point[position as usize], 0.0),
                Term::Constant(_) => Sample::rounded(*constant, 0.0),
                Term::Pi => Sample::rounded(std::f64::consts::PI, 0.0),
                Term::Truth(holds) => truth(holds),
                Term::And(..) if a.value < 0.0 || b.value < 0.0 => truth(false),
                Term::Or(..) if a.value > 0.0 || b.value > 0.0 => truth(true),
                _ if a.value.is_nan() => Sample::UNDEFINED,
                Term::Neg(_) | Term::Not(_) => Sample { value: -a.value, ..a },
                Term::Defined(_) => truth(true),
                Term::If(..) => {
                    if a.value > 0.0 {
                        b
                    } else {
                        c
                    }
                }
                Term::Apply(function, _) => apply(function, a),
                _ if b.value.is_nan() => Sample::UNDEFINED,
                Term::And(..) | Term::Or(..) => b,
                Term::Add(..) => Sample::rounded(a.value + b.value, a.error + b.error),
                Term::Sub(..) => Sample::rounded(a.value - b.value, a.error + b.error),
                Term::Mul(..) => Sample::rounded(
                    a.value * b.value,
                    a.error * (b.value.abs() + b.error) + b.error * a.value.abs(),
                ),
                Term::Div(..) if b.is_zero() => Sample::UNDEFINED,
                Term::Div(..) => {
                    let quotient = a.value / b.value;
                    Sample::rounded(quotient, (a.error + b.error * quotient.abs()) / b.value.abs())
                }
                Term::Min(..) => {
                    if a.value <= b.value {
                        a
                    } else {
                        b
                    }
                }
                Term::Max(..) => {
                    if a.value >= b.value {
                        a
                    } else {
                        b
                    }
                }
                Term::Atan2(..) => Sample::rounded(
                    curves::angle(a.value, b.value),
                    (a.error + b.error) / a.value.hypot(b.value),
                ),
                Term::Compare(relation, ..) => {
                    let sign = Sample::rounded(a.value - b.value, a.error + b.error).sign();
                    truth(relation.signs().meets(
                        sign.map_or(Signs::ZERO, |is_positive| Signs::NEGATIVE.mirrored_if(is_positive)),
                    ))
                }
            };
        }
        self.samples[self.steps.len() - 1]
    }
}

fn apply(function: Function, x: Sample) -> Sample {
    let reach = 4.0 * x.error;
    let [value, below, above] = [0.0, -reach, reach].map(|shift| curves::value(function, x.value + shift));
    // A domain that includes its edge is taken to reach as far as rounding does.
    let is_closed = matches!(function, Function::Sqrt | Function::Asin | Function::Acos | Function::Acosh);
    if !is_closed && (below.is_nan() || above.is_nan()) {
        return Sample::UNDEFINED;
    }
    let value = [value, below, above].into_iter().find(|value| !value.is_nan()).unwrap_or(f64::NAN);
    Sample::rounded(value, (below - value).abs().max((above - value).abs()).max(0.0) / 2.0)
}
