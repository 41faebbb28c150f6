//! One suite for all operations: a rule that starts from true facts ends with true facts.

use fastrand::Rng;
use inari::Interval;

use super::{
    operations::{Kind, Meaning, Operation, SWITCH, all_operations},
    oracle::{
        self,
        Outcome::{self, Exactly, Unclear},
    },
    samples::{self, exactly, pick},
};
use crate::trusted::{
    base::exact::Exact,
    checker::{Checker, Fact, Facts, fact::point, linear::Sum, narrow::narrow_arguments},
    graph::{Node, Op, Signs, Switch, Tape},
    language::tests::support::rounds,
};

const RESULT: Node = SWITCH.node + 1;

/// An operation at one point, on a tape of three arguments, a switch and the result.
struct Instance {
    checker: Checker,
    op: Op,
    kinds: Vec<Kind>,
    values: Vec<Outcome>,
}

impl Instance {
    fn random(rng: &mut Rng, operation: &Operation) -> Option<Self> {
        let Meaning::Primitive(op) = operation.meaning else { return None };
        let mut kinds = operation.arguments.to_vec();
        kinds.resize(RESULT as usize, Kind::Number);
        let mut values: Vec<Outcome> = kinds[..3].iter().map(|&kind| samples::outcome(rng, kind)).collect();
        if kinds[0] == kinds[1] && rng.u8(..8) == 0 {
            values[1] = if rng.bool() { values[0].clone() } else { oracle::neg(&values[0]) };
        }
        let switch = Switch { mirrored: rng.bool(), ..SWITCH };
        let op = match op {
            Op::Min(a, b, _) => Op::Min(a, b, switch),
            Op::Max(a, b, _) => Op::Max(a, b, switch),
            _ => op,
        };
        let difference = oracle::sub(&values[0], &values[1]);
        values.push(if switch.mirrored { oracle::neg(&difference) } else { difference });
        values.push(oracle::result(op, |node| &values[node as usize]));
        kinds.push(operation.result);
        let ops = [Op::Variable; RESULT as usize].into_iter().chain([op]).collect();
        let checker = Checker::without_box(
            Tape { ops, ..Tape::default() },
            crate::trusted::language::tests::statement("claim \"c\" { show 0 < 1 }").into(),
        );
        (values[RESULT as usize] != Unclear).then_some(Self { checker, op, kinds, values })
    }

    /// True facts about every node.
    fn facts(&self, rng: &mut Rng) -> Facts {
        let mut facts = Facts::unknown(self.values.len());
        for (node, (&kind, value)) in (0..).zip(self.kinds.iter().zip(&self.values)) {
            if node != SWITCH.node || rng.bool() {
                facts.restrict(node, samples::fact_about(rng, kind, value)).expect("a true fact");
            }
        }
        facts
    }

    fn describe(&self, facts: &Facts) -> String {
        let line = |(node, value): (Node, &Outcome)| {
            let float = value.value().map(|value| value.to_f64().value());
            format!("\n{node}: {float:?} {:?} in {:?}", facts[node].signs, ends(facts[node].range))
        };
        format!("{:?}{}", self.op, (0..).zip(&self.values).map(line).collect::<String>())
    }

    /// Tests the bound on a weighted sum, and returns the weight that each node ends up with.
    fn check_sum(&self, facts: &Facts, terms: &[(Interval, f64, Node)]) -> Vec<Option<Interval>> {
        let mut weights = Vec::new();
        let mut sum = Sum::new(facts, &mut weights, self.values.len());
        let mut most = Exact::ZERO;
        for &(weight, true_weight, node) in terms {
            sum.add(weight, node);
            let ends = self.values[node as usize].ends().expect("only a defined node has a weight");
            most += exactly(true_weight) * &ends[usize::from(true_weight > 0.0)];
        }
        let bound = sum.lower_bound(&self.checker);
        let holds = bound == f64::NEG_INFINITY || Exact::try_from(bound).is_ok_and(|bound| bound <= most);
        assert!(holds, "{bound} is no lower bound on {terms:?} for {}", self.describe(facts));
        weights
    }
}

fn ends(range: Interval) -> [f64; 2] {
    [range.inf(), range.sup()]
}

/// Each point is tried with several sets of facts, since the oracle costs more than the rules.
fn for_each_instance(mut test: impl FnMut(&mut Rng, &Instance, Facts)) {
    let operations = all_operations();
    for mut rng in rounds(300) {
        for operation in &operations {
            let Some(instance) = Instance::random(&mut rng, operation) else { continue };
            for _ in 0..8 {
                let facts = instance.facts(&mut rng);
                test(&mut rng, &instance, facts);
            }
        }
    }
}

#[test]
fn forward_rules_keep_the_true_value() {
    for_each_instance(|_, instance, mut facts| {
        let fact = instance.checker.result(&facts, instance.op);
        let value = &instance.values[RESULT as usize];
        assert!(value.fits(fact), "{fact:?} for {}", instance.describe(&facts));
        assert!(facts.derive(RESULT, fact).is_ok() && value.fits(facts[RESULT]));
    });
}

#[test]
fn narrowing_keeps_the_true_arguments() {
    let mut narrowed = 0;
    for_each_instance(|_, instance, before| {
        let mut facts = before.clone();
        let step = narrow_arguments(&mut facts, instance.op, before[RESULT]);
        let is_kept = (0..).zip(&instance.values).all(|(node, value)| value.fits(facts[node]));
        assert!(
            step.is_ok() && is_kept,
            "{} became {}",
            instance.describe(&before),
            instance.describe(&facts)
        );
        narrowed += usize::from(facts[0] != before[0]);
    });
    assert!(narrowed > 0);
}

#[test]
fn linear_replacements_only_lower_the_sum() {
    let mut replaced = 0;
    for_each_instance(|rng, instance, facts| {
        if instance.kinds[RESULT as usize] == Kind::Condition
            || instance.values[RESULT as usize].value().is_none()
        {
            return;
        }
        let any = samples::float(rng);
        let weight = pick(rng, &[1.0, -1.0, any]);
        let around = samples::range_around(rng, &[exactly(weight), exactly(weight)]);
        let mut terms = vec![(if rng.u8(..4) == 0 { around } else { point(weight) }, weight, RESULT)];
        let weights = instance.check_sum(&facts, &terms);

        // With the slopes taken off again, the bound is all remainder, and is tested at this very point.
        for (node, slope) in (0..3).zip(weights).filter_map(|(node, slope)| Some((node, slope?.mid()))) {
            terms.push((point(-slope), -slope, node));
            replaced += 1;
        }
        instance.check_sum(&facts, &terms);
    });
    assert!(replaced > 0);
}

#[test]
fn domains_slopes_and_bends_fit_the_chords() {
    let functions = all_operations().into_iter().filter_map(|operation| match operation.meaning {
        Meaning::Primitive(Op::Apply(function, _)) => Some(function),
        _ => None,
    });
    for function in functions {
        let mut chords = 0;
        for mut rng in rounds(200) {
            let (start, length) = (samples::float(&mut rng), pick(&mut rng, &[1e-9, 0.01, 0.3, 2.0]));
            let xs = [start, start + length * rng.f64(), start + length];
            let Ok(range) = Interval::try_from((xs[0], xs[2])) else { continue };
            let xs = xs.map(|x| Exactly(exactly(x)));
            let ys = xs.clone().map(|x| oracle::apply(function, &x));
            if !function.is_defined_on(range) {
                continue;
            }
            assert!(!ys.contains(&Outcome::Undefined), "{function:?} is not defined on {range:?}");
            let [first, second] = [0, 1].map(|i| {
                let run = oracle::sub(&xs[i + 1], &xs[i]);
                oracle::mul(&oracle::sub(&ys[i + 1], &ys[i]), &oracle::reciprocal(&run))
            });
            let slopes = function.slopes(range);
            assert!(first.may_be_in(slopes) && second.may_be_in(slopes), "{function:?} on {range:?}");
            if let Some(turn @ (Signs::NEGATIVE | Signs::POSITIVE)) = oracle::sub(&second, &first).sign() {
                assert!(Fact::defined(function.bend(range)).signs.meets(turn), "{function:?} on {range:?}");
                chords += 1;
            }
        }
        assert!(chords > 0, "{function:?}");
    }
}
