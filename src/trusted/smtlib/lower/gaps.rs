//! Values that SMT-LIB leaves unspecified, such as that of a division by zero.
//!
//! In a model, each such operation is some total function that agrees with the usual one on its domain. By default
//! the result outside is undefined here, which decides only what holds for every such function. On request, each
//! application gets a new variable for its value outside the domain, and two applications of one operation to equal
//! arguments are assumed to have equal variables (Ackermann's reduction). The values of a model's functions meet
//! these assumptions, and values that meet them extend to such functions. So both problems have a model or neither has.

use super::Lowering;
use crate::trusted::{
    base::{Place, Result, exact::Exact},
    graph::{Number, Relation, Signs, Value},
    smtlib::{Sort, operators},
};

/// The option that chooses among [`OutsideDomains`].
pub const OPTION: &str = ":outside-domains";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum OutsideDomains {
    #[default]
    Undefined,
    /// Every argument is assumed to lie in its domain.
    Excluded,
    Unspecified,
}

impl OutsideDomains {
    pub const ALL: [Self; 3] = [Self::Undefined, Self::Excluded, Self::Unspecified];

    pub fn word(self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Excluded => "excluded",
            Self::Unspecified => "unspecified",
        }
    }
}

/// One application of an operation that has a domain.
pub struct Gap {
    /// The same for all spellings of the operation.
    operation: &'static str,
    /// Of a division only the dividend, since outside the domain the divisor is always 0.
    argument: Number,
    variable: Number,
}

impl Lowering<'_> {
    /// The result of a built-in operation, given its `usual` one, which is undefined outside its domain.
    pub(super) fn filled(
        &mut self,
        name: &str,
        arguments: &[Value],
        usual: Value,
        place: &Place,
    ) -> Result<Value> {
        if self.stand_ins.is_some()
            || (self.outside_domains == OutsideDomains::Undefined && self.gaps.is_empty())
        {
            return Ok(usual);
        }
        let (operation, argument, inside) = match (name, arguments, operators::function(name)) {
            ("/" | "div" | "mod", &[Value::Number(dividend), Value::Number(divisor)], _) => {
                let operation =
                    ["/", "div", "mod"].into_iter().find(|known| *known == name).unwrap_or_default();
                let zero = self.terms.constant(Exact::ZERO)?;
                let is_zero = self.terms.compare(Relation::Equal, divisor, zero)?;
                (operation, dividend, self.terms.not(is_zero)?)
            }
            (_, &[Value::Number(argument)], Some(function)) if !function.domain().has_poles() => {
                let mut inside = self.terms.truth(true)?;
                for edge in function.domain().edges() {
                    let at = self.terms.constant(edge.at.into())?;
                    let holds = self.terms.compare(relation_with(edge.inside), argument, at)?;
                    inside = self.terms.and(inside, holds)?;
                }
                (function.name(), argument, inside)
            }
            _ => return Ok(usual),
        };
        if self.terms.as_truth(inside) == Some(true) {
            return Ok(usual);
        }
        let known = self.gaps.iter().find(|gap| gap.operation == operation && gap.argument == argument);
        let variable = match (known, self.outside_domains) {
            (Some(gap), _) => gap.variable,
            (None, OutsideDomains::Unspecified) => self.add_gap(operation, argument, place)?,
            (None, OutsideDomains::Excluded) => {
                self.side_conditions.push(inside);
                return Ok(usual);
            }
            (None, OutsideDomains::Undefined) => return Ok(usual),
        };
        self.terms.choose(inside, usual.number(), variable).map(Value::Number)
    }

    fn add_gap(&mut self, operation: &'static str, argument: Number, place: &Place) -> Result<Number> {
        let sort = if matches!(operation, "div" | "mod") { Sort::Int } else { Sort::Real };
        // No symbol has a bar in it.
        let variable = self.add_variable(&format!("{operation}|{}", self.gaps.len() + 1), sort, place)?;
        for other in self.gaps.iter().filter(|gap| gap.operation == operation) {
            let same_arguments = self.terms.compare(Relation::Equal, other.argument, argument)?;
            let other_arguments = self.terms.not(same_arguments)?;
            let same_values = self.terms.compare(Relation::Equal, other.variable, variable)?;
            let congruence = self.terms.or(other_arguments, same_values)?;
            self.side_conditions.push(congruence);
        }
        self.gaps.push(Gap { operation, argument, variable });
        Ok(variable)
    }
}

/// How an argument on the inside compares with an edge of the domain.
fn relation_with(inside: Signs) -> Relation {
    match inside {
        Signs::POSITIVE => Relation::Greater,
        Signs::NON_NEGATIVE => Relation::AtLeast,
        Signs::NEGATIVE => Relation::Less,
        _ => Relation::AtMost,
    }
}
