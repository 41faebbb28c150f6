//! Which nodes say something about an area's bad points, and which case would make them say more.

use rustc_hash::FxHashSet;

use crate::{
    search::symbolic::case,
    trusted::{
        checker::{Area, Facts, Split, exact::Ring},
        graph::{Function, Node, Op, Signs, Tape},
    },
};

pub struct Survey<'a> {
    tape: &'a Tape,
    facts: &'a Facts,
    /// Defined nodes whose signs are what it means to be a bad point here.
    pub switches: Vec<Node>,
    /// The operations in those, which are defined.
    pub operations: Vec<Node>,
    /// Open cases. Of each kind, the first is best.
    domains: Vec<(Node, Split)>,
    alternatives: Vec<Split>,
    kinks: Vec<(Node, Split)>,
    /// The switches of comparisons, and of the choices and domains inside them.
    compared: FxHashSet<Node>,
    inner: FxHashSet<Node>,
}

impl<'a> Survey<'a> {
    pub fn new(ring: &Ring<'a>, area: &Area) -> Self {
        let (tape, facts) = (ring.tape, ring.facts);
        let (switches, operations, domains, alternatives, kinks) = Default::default();
        let (compared, inner) = Default::default();
        let mut survey =
            Self { tape, facts, switches, operations, domains, alternatives, kinks, compared, inner };
        let hypotheses = tape.hypotheses.iter().map(|&node| (node, Signs::TRUE));
        let roots = survey.comparisons(hypotheses.chain([(tape.goal, Signs::FALSE)]).collect());
        let mut seen = FxHashSet::default();
        survey.look_into(ring, roots, &mut seen);
        // A case that only passed over one alternative is not needed for the next.
        let cases = area.cases().iter().map(|case| case.0);
        let cases =
            cases.filter(|node| survey.inner.contains(node) || !survey.compared.contains(node)).collect();
        survey.look_into(ring, cases, &mut seen);
        survey
    }

    /// A comparison that may be undefined says nothing yet, and with many open kinks one more case seldom helps.
    pub fn is_worth_a_glance(&self, area: &Area) -> bool {
        self.domains.is_empty() && (self.kinks.len() <= 4 || area.cases().is_empty())
    }

    pub fn next_case(&self) -> Option<Split> {
        let innermost =
            |splits: &[(Node, Split)]| splits.iter().min_by_key(|split| split.0).map(|split| split.1);
        innermost(&self.domains).or(self.alternatives.first().copied()).or(innermost(&self.kinks))
    }

    /// The switches of the comparisons that have the given truth or are undefined.
    fn comparisons(&mut self, mut pending: Vec<(Node, Signs)>) -> Vec<Node> {
        let (mut roots, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((node, truth)) = pending.pop() {
            match self.tape.op(node) {
                _ if !seen.insert(node) => {}
                Op::Test(switch, _) => roots.push(switch),
                Op::Not(a) => pending.push((a, truth.mirrored())),
                op @ (Op::And(a, b) | Op::Or(a, b)) => {
                    let may =
                        |part: Node, truth: Signs| self.facts[part].signs.meets(truth | Signs::UNDEFINED);
                    let is_sure = |part: Node| !self.facts[part].signs.meets(truth.mirrored());
                    if matches!(op, Op::And(..)) == (truth == Signs::TRUE) {
                        pending.extend([(b, truth), (a, truth)]);
                    } else if let Some(part) = [a, b].into_iter().find(|&part| is_sure(part)) {
                        pending.push((part, truth));
                    } else if !may(a, truth) || !may(b, truth) {
                        pending.push((if may(a, truth) { a } else { b }, truth));
                    } else {
                        self.alternatives.extend(self.open_comparison(node));
                    }
                }
                _ => {}
            }
        }
        let tests = self
            .tape
            .ops
            .iter()
            .filter_map(|op| if let Op::Test(switch, _) = op { Some(*switch) } else { None });
        self.compared.extend(tests);
        roots.reverse();
        roots
    }

    fn open_comparison(&self, condition: Node) -> Option<Split> {
        let is_open = |node: &Node| (Signs::TRUE | Signs::FALSE).is_within(self.facts[*node].signs);
        let mut node = condition;
        loop {
            node = match self.tape.op(node) {
                Op::Test(switch, signs) => return self.split(switch, signs),
                op => op.arguments().into_iter().find(is_open)?,
            };
        }
    }

    /// The case on these signs, if the switch may have one of them and may have another.
    fn split(&self, switch: Node, signs: Signs) -> Option<Split> {
        let known = self.facts[switch].signs;
        (known.meets(signs) && known.meets(Signs::DEFINED - signs)).then(|| case(self.tape, switch, signs))?
    }

    fn look_into(&mut self, ring: &Ring, roots: Vec<Node>, seen: &mut FxHashSet<Node>) {
        let mut pending = roots.clone();
        for root in roots {
            if ring.defined(root).is_some() && !self.switches.contains(&root) {
                self.switches.push(root);
            }
        }
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            let (op, (formula, used)) = (self.tape.op(node), ring.formula_of(node));
            let is_defined = self.facts[node].is_defined();
            for guard in self.tape.guards.iter().filter(|guard| guard.operation == node) {
                self.inner.insert(guard.switch);
                let open = self.split(guard.switch, guard.inside).filter(|_| !is_defined);
                self.domains.extend(open.map(|split| (node, split)));
            }
            let choice = match op {
                Op::Min(.., switch) | Op::Max(.., switch) => Some(switch.node),
                Op::Apply(Function::Abs, a) => Some(a),
                Op::Test(switch, signs) if signs != Signs::DEFINED => Some(switch),
                _ => None,
            };
            self.inner.extend(choice);
            match op {
                Op::If(condition, ..) => {
                    let open = formula.is_none().then(|| self.open_comparison(condition)).flatten();
                    if is_defined { &mut self.kinks } else { &mut self.domains }
                        .extend(open.map(|split| (node, split)));
                    self.note_comparisons(condition);
                    pending.extend(
                        used.into_iter().chain((!is_defined || formula.is_none()).then_some(condition)),
                    );
                    continue;
                }
                Op::Min(.., switch) | Op::Max(.., switch) if used.len() > 1 => {
                    self.kinks
                        .extend(self.split(switch.node, Signs::NON_POSITIVE).map(|split| (node, split)));
                }
                Op::Apply(Function::Abs, a) if formula.is_none() => {
                    self.kinks.extend(self.split(a, Signs::NEGATIVE).map(|split| (node, split)));
                }
                Op::Div(..) | Op::Apply(..) if is_defined => self.operations.push(node),
                _ => {}
            }
            pending.extend(if is_defined { used } else { op.arguments() });
        }
    }

    fn note_comparisons(&mut self, condition: Node) {
        let mut pending = vec![condition];
        while let Some(node) = pending.pop() {
            match self.tape.op(node) {
                _ if !self.inner.insert(node) => {}
                Op::Test(switch, _) => drop(self.inner.insert(switch)),
                op => pending.extend(op.arguments()),
            }
        }
    }
}
