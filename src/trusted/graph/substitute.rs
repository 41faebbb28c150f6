//! Putting a term in the place of a variable, and copying a term.

use rustc_hash::FxHashMap;

use super::{Condition, Function, Number, Term, Terms, Value};
use crate::trusted::base::{Place, Result, exact::Exact};

impl Terms {
    /// Each term, by index, with `value` in the place of `variable`. It has the term's kind.
    pub fn substituted(&mut self, variable: Number, value: Number) -> Result<Vec<Value>> {
        self.substituted_by(|number| (number == variable).then_some(value))
    }

    /// The same for all the variables to which `value_of` gives a value.
    pub fn substituted_by(&mut self, value_of: impl Fn(Number) -> Option<Number>) -> Result<Vec<Value>> {
        let mut image: Vec<Value> = Vec::new();
        for index in 0..self.list().len() {
            let (own, term) = (self.value_at(index), self.list()[index].clone());
            let place = if let Value::Number(number) = own { self.place(number).cloned() } else { None };
            let existing = self.list().len();
            let new = if let Value::Number(number) = own
                && let Some(value) = value_of(number)
            {
                value.into()
            } else if term.arguments().iter().all(|argument| image[argument.index()] == *argument) {
                own
            } else {
                // Leaving the variable in a term is always right.
                self.rebuilt(&term, |argument| image[argument.index()], place.as_ref())?.unwrap_or(own)
            };
            if let (Value::Number(own), Value::Number(new)) = (own, new)
                && new.index() >= existing
            {
                self.note_copy(new, own);
            }
            image.push(new);
        }
        Ok(image)
    }

    /// A copy of a number of other terms, with new values for its variables. Each comparison is made one with 0.
    ///
    /// The order is depth first and left to right.
    pub fn copied(
        &mut self,
        from: &Terms,
        root: Number,
        mut variable: impl FnMut(&mut Terms, u32) -> Result<Number>,
        place: &Place,
    ) -> Result<Number> {
        let mut image = FxHashMap::<Value, Value>::default();
        let mut pending = vec![Value::Number(root)];
        while let Some(&value) = pending.last() {
            let term = &from.list()[value.index()];
            if let Some(missing) = term.arguments().into_iter().find(|argument| !image.contains_key(argument))
            {
                pending.push(missing);
                continue;
            }
            let copy = match *term {
                Term::Variable(position) => variable(self, position)?.into(),
                Term::Compare(relation, a, b) => {
                    let gap = self.sub(image[&a.into()].number(), image[&b.into()].number())?;
                    self.constant(Exact::ZERO).and_then(|zero| self.compare(relation, gap, zero))?.into()
                }
                _ => self.rebuilt(term, |argument| image[&argument], Some(place))?.expect("there is a place"),
            };
            image.insert(value, copy);
            pending.pop();
        }
        Ok(image[&root.into()].number())
    }

    /// The operation on the images of its arguments. `None` for a variable, or a partial operation without a place.
    fn rebuilt(
        &mut self,
        term: &Term,
        image: impl Fn(Value) -> Value,
        place: Option<&Place>,
    ) -> Result<Option<Value>> {
        let n = |x: Number| image(x.into()).number();
        let c = |x: Condition| image(x.into()).condition();
        Ok(Some(match (term.clone(), place) {
            (Term::Constant(value), _) => self.constant(value)?.into(),
            (Term::Pi, _) => self.pi()?.into(),
            (Term::Sum(sum), Some(place)) => self.long_sum(&sum, place)?.into(),
            (Term::Truth(holds), _) => self.truth(holds)?.into(),
            (Term::Neg(a), _) => self.neg(n(a))?.into(),
            (Term::Add(a, b), _) => self.add(n(a), n(b))?.into(),
            (Term::Sub(a, b), _) => self.sub(n(a), n(b))?.into(),
            (Term::Mul(a, b), _) => self.mul(n(a), n(b))?.into(),
            (Term::Min(a, b), _) => self.min(n(a), n(b))?.into(),
            (Term::Max(a, b), _) => self.max(n(a), n(b))?.into(),
            (Term::If(condition, a, b), _) => self.choose(c(condition), n(a), n(b))?.into(),
            (Term::Apply(Function::Square, a), _) => self.mul(n(a), n(a))?.into(),
            (Term::Apply(Function::Abs, a), _) => self.abs(n(a))?.into(),
            (Term::Apply(function, a), Some(place)) => self.apply(function, n(a), place)?.into(),
            (Term::Div(a, b), Some(place)) => self.div(n(a), n(b), place)?.into(),
            (Term::Atan2(y, x), Some(place)) => self.atan2(n(y), n(x), place)?.into(),
            (Term::Compare(relation, a, b), _) => self.compare(relation, n(a), n(b))?.into(),
            (Term::Defined(a), _) => self.defined(n(a))?.into(),
            (Term::Not(a), _) => self.not(c(a))?.into(),
            (Term::And(a, b), _) => self.and(c(a), c(b))?.into(),
            (Term::Or(a, b), _) => self.or(c(a), c(b))?.into(),
            (Term::Integral(integral), Some(place)) => self.integral(integral.map(|&a| n(a)), place)?.into(),
            _ => return Ok(None),
        }))
    }
}

impl Value {
    pub fn number(self) -> Number {
        let Self::Number(number) = self else { unreachable!("a number stays a number") };
        number
    }

    pub fn condition(self) -> Condition {
        let Self::Condition(condition) = self else { unreachable!("a condition stays a condition") };
        condition
    }
}
